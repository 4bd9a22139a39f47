"""Telling a temperature log from a table. The two can have exactly the same headers."""

import math
import statistics
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise
from typing import Literal

from eqbook.inputs.formats.grid import Grid, Raw
from eqbook.inputs.logs.layout import LogLayout, numbered_layout, stamped_layout
from eqbook.inputs.logs.words import Meaning, numbers_in
from eqbook.inputs.model import Options
from eqbook.inputs.notation.dates import stopwatch
from eqbook.inputs.schema import Form, Schemas
from eqbook.inputs.tables.finding import FoundTable
from eqbook.inputs.tables.headers import Header, best_header, key_of

Kind = Literal["log", "table", "doubt"]
_FEW, _MANY = 3, 10
_OVENS_APART = 2.0


@dataclass(frozen=True)
class Undecided:
    """A sheet of times and temperatures that could be either a log or a table."""

    grid: Grid
    layout: LogLayout
    tables: list[FoundTable]

    @property
    def times(self) -> list[float]:
        """Return the numbers in the column of times."""
        lines, (column,) = self.layout.block.lines, self.layout.clock.parts
        return numbers_in(lines, column) or [_seconds(line[column]) for line in lines]

    @property
    def leaning(self) -> Kind:
        """Guess the kind from the values alone.

        Lives are above 0 and unevenly spaced, and come from ovens at clearly different
        temperatures.
        """
        header, times = self.tables[0].header, self.times
        steps = [later - earlier for earlier, later in pairwise(times)]
        backwards, even = sum(step < 0 for step in steps), _even_steps(steps)
        if header.given:
            return "log" if self._are_near_their_headers() else "table"
        if header.repeated and not backwards:
            return "log"
        if backwards * _MANY > len(steps) and not self.layout.having(Meaning.SENSOR):
            return "table"
        if min(times) <= 0 or even >= _MANY:
            has_names = header.schema.fields[0].key in header.columns
            has_values = "value" in map(key_of, map(str, self.tables[0].line.values()))
            if has_values:
                return "table"
            return "doubt" if has_names and min(times) > 0 else "log"
        return (
            "doubt"
            if not backwards and (even >= _FEW or self._has_drifting_temperatures())
            else "table"
        )

    def _has_drifting_temperatures(self) -> bool:
        """Whether its temperatures are too many or too close together to be those of ovens."""
        column = self.tables[0].header.columns["temperature"].index
        ovens = sorted(set(numbers_in(self.layout.block.lines, column)))
        close = sum(high - low < _OVENS_APART for low, high in pairwise(ovens))
        return len(ovens) > 2 * _MANY or close * 2 > len(ovens)

    def _are_near_their_headers(self) -> bool:
        """Whether the values under a header such as "130 °C" are near 130, as in an oven's log."""
        lines = self.layout.block.lines
        return all(
            math.isclose(
                statistics.median(numbers_in(lines, table.header.columns["value"].index) or [0]),
                table.header.given["temperature"].value,
                rel_tol=0.03,
            )
            for table in self.tables
        )


def _even_steps(steps: list[float]) -> int:
    """Return the number of forward steps if nearly all have the same length, and otherwise 0."""
    forward = [step for step in steps if step > 0]
    usual = statistics.median(forward or [0])
    alike = sum(abs(step - usual) <= 0.02 * usual for step in forward)
    return len(forward) if alike >= 0.8 * len(forward) else 0


def _seconds(raw: Raw) -> float:
    """Return a duration, or a text such as 1:30:00, in seconds."""
    return raw.total_seconds() if isinstance(raw, timedelta) else stopwatch(str(raw))


def stamped_log(grid: Grid, schemas: Schemas) -> LogLayout | None:
    """Return the layout of a log with time stamps, unless the stamps belong to an input table."""
    dated = (schema for schema in schemas if any(field.kind == "date" for field in schema.fields))
    if key_of(grid.title) in (key_of(schema.name) for schema in dated):
        return None
    if not (layout := stamped_layout(grid.head)):
        return None
    for row, line in grid.head:
        header = best_header(line, grid.title, schemas) if row < layout.block.first_row else None
        if header and header.schema.known_by and not _has_the_clock(header, layout):
            earlier = tuple(schema for schema in schemas if not schema.known_by)
            header = best_header(line, grid.title, earlier)
        if header and len(header.columns) > 1:
            columns = header.columns.values()
            times = {column.index for column in columns if column.field.kind == "time"}
            is_table = not header.missing and not (
                header.schema.bare and times & {*layout.clock.parts}
            )
            if (is_table and (len(columns) > 2 or header.schema.bare)) or len(columns) > 3:
                return None
    return layout


def _has_the_clock(header: Header, layout: LogLayout) -> bool:
    """Whether a log's times stand in columns that the header gives to a table."""
    return not {column.index for column in header.columns.values()}.isdisjoint(layout.clock.parts)


def numbered_log(grid: Grid, tables: Sequence[FoundTable], options: Options) -> LogLayout | None:
    """Return the layout of a log without stamps, unless the sheet is clearly an input table."""
    if any(_is_surely_a_table(table, options) for table in tables):
        return None
    return numbered_layout(grid.head)


def _is_surely_a_table(table: FoundTable, options: Options) -> bool:
    schema, columns = table.header.schema, table.header.columns.keys()
    if ("ranges" in schema.also_from and not table.header.missing) or (
        table.header.given and "value" not in columns
    ):
        return True
    if not table.header.missing and "temperature" not in columns | table.header.given.keys():
        return True
    is_named = schema.fields[0].key in columns and "log" not in schema.also_from
    is_fuller = is_named or not schema.bare or bool(columns & {"failed", *schema.needs_one_of})
    is_titled = key_of(table.grid.title) == key_of(schema.name)
    return options.read_as != "log" and (is_titled or (is_fuller and len(columns) > 2))


def decide(sheet: Undecided, named: Collection[Form], options: Options, *, is_alone: bool) -> Kind:
    """Decide whether a sheet is a log, a table or in doubt.

    `named` are the forms of the tables in which other tables look up its name. `is_alone` says that
    there is no other input.
    """
    forms = sheet.tables[0].header.schema.also_from
    if "elapsed log" in named or "lives by oven" in named:
        return "table"
    if "elapsed log" in forms:
        return "log" if "log" in named or is_alone or options.activation_energy else "table"
    return "log" if "log" in named and "log" not in forms else sheet.leaning


def doubt_about(sheet: Undecided) -> str:
    """Return the message that asks the user which kind a sheet is."""
    if "log" in sheet.tables[0].header.schema.also_from:
        return (
            "its times may be the times of a log, or durations. For a log, give --as log. For "
            "durations, name the column Duration."
        )
    return (
        "this may be a temperature log by elapsed time, or aging data with a life in each row. Say "
        "which with --as log or --as aging."
    )
