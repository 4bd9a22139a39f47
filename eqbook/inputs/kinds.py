"""Telling a temperature log from a table. The two can have exactly the same headers."""

import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from eqbook.inputs.formats.grid import Grid, Line
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogFinder, LogLayout
from eqbook.inputs.logs.readings.chunks import sampled_times
from eqbook.inputs.logs.readings.times import DAY
from eqbook.inputs.model import Options
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.schema import Schemas
from eqbook.inputs.tables.finding import FoundTable, ignored_in
from eqbook.inputs.tables.headers import Header, best_header, key_of

_FEW, _MANY = 3, 10
_LIFE = re.compile("li[fv]e|fail|ag(e?)ing", re.IGNORECASE)


@dataclass(frozen=True)
class Undecided:
    """A sheet of times and temperatures that could be either a log or a table."""

    grid: Grid
    layout: LogLayout
    tables: list[FoundTable]


def even_steps(steps: list[float]) -> int:
    """Return the number of forward steps if nearly all have the same length, and otherwise 0."""
    forward = [step for step in steps if step > 0]
    usual = statistics.median(forward or [0])
    alike = sum(abs(step - usual) <= 0.02 * usual for step in forward)
    return len(forward) if alike >= 0.8 * len(forward) else 0


def times_in(column: LogColumn) -> list[float]:
    """Return each row's number, or the seconds of a time such as 1:30:00, or else NaN."""
    both = ((cell.number, cell.clock) for cell in column.sample)
    return [next((time for time in times if time is not None), math.nan) for times in both]


def stamped_log(
    grid: Grid, finder: LogFinder, schemas: Schemas, options: Options
) -> LogLayout | None:
    """Return the layout of a log with time stamps, unless the stamps belong to an input table."""
    dated = (schema for schema in schemas if any(field.kind == "date" for field in schema.fields))
    if key_of(grid.title) in (key_of(schema.name) for schema in dated):
        return None
    if not (layout := finder.stamped):
        return None
    if not layout.candidates and finder.numbered and finder.numbered.is_stated:
        return None  # The stamps are those of notes above or below the readings.
    above = (line for row, line in grid.head if row < layout.block.first_row)
    rival = next(
        filter(None, (_table_in(line, grid.title, schemas, layout) for line in above)), None
    )
    if not rival or _lists_readings(rival, grid):
        return layout
    dates = layout.block[layout.block.times]
    is_ignored = ignored_in({dates.index: dates.heading}, options.ignore_columns)
    if (
        is_ignored
        or rival.is_titled
        or options.read_as == "aging"
        or not (rival.schema.bare and "temperature" in rival.columns)
    ):
        return None
    return _log_unless_table(rival, layout, is_stated=options.read_as == "log")


def _lists_readings(table: Header, grid: Grid) -> bool:
    """Whether a table has only times and values, and its rows give a unit of temperature."""
    if not table.columns.keys() | table.given.keys() <= {"time", "value"}:
        return False
    cells = (str(raw) for _, line in grid.head for raw in line.values())
    return sum(bool(parse_unit(cell, "temperature")) for cell in cells) >= _FEW


def _table_in(line: Line, title: str, schemas: Schemas, layout: LogLayout) -> Header | None:
    """Return the table whose header a row above a log's stamps is, or None."""
    header = best_header(line, title, schemas)
    if header and header.schema.known_by and not _has_the_clock(header, layout):
        header = best_header(line, title, tuple(known for known in schemas if not known.known_by))
    if not header or len(header.columns) < 2:
        return None
    columns = header.columns.values()
    times = {column.index for column in columns if column.field.kind == "time"}
    is_whole = not header.missing and not (header.schema.bare and times & {*layout.clocks[0].parts})
    is_table = is_whole and (len(columns) > 2 or header.schema.bare)
    return header if is_table or len(columns) > 3 else None


def _log_unless_table(table: Header, layout: LogLayout, *, is_stated: bool) -> LogLayout | None:
    """Decide on a sheet that has both stamps and a table's headers. Return None for a table."""
    indices = (cell.index for cell in table.columns.values() if cell.field.kind == "time")
    column = next(map(layout.block.__getitem__, indices), None)
    if is_stated or not column or not column.cells:
        return layout if is_stated or column else None
    stamps = sampled_times(layout)
    steps = _forward_steps(stamps)
    is_even = even_steps(steps) > 1
    if not _are_a_loggers(stamps) or _lists_specimens(table, layout, column, is_even=is_even):
        return None
    times = times_in(column)
    if len(set(times)) == 1:  # The logger's interval.
        return layout
    if _are_in_proportion(times[:-1], steps):  # Durations, of which the dates lack the last.
        return None
    if _are_in_proportion(np.abs(np.diff(times)).tolist(), steps):  # The time since the start.
        return layout
    return replace(layout, doubt=_unused_times(table, layout, column)) if is_even else None


def _forward_steps(stamps: list[float]) -> list[float]:
    """Return the steps between stamps, in the direction in which they mostly run."""
    steps: list[float] = np.diff(stamps).tolist()
    return steps if sum(steps) > 0 else [-step for step in steps]


def _are_a_loggers(stamps: list[float]) -> bool:
    """Whether stamps are in order, and are evenly spaced or have a time of day.

    A table may have a date in each row too, but such dates are seldom like that.
    """
    steps = _forward_steps(stamps)
    is_ordered = sum(step < 0 for step in steps) * _MANY < len(steps)
    return is_ordered and (even_steps(steps) > 1 or any(stamp % DAY for stamp in stamps))


def _unused_times(table: Header, layout: LogLayout, times: LogColumn) -> str:
    """Return the question on a column of times that the stamps do not explain."""
    dates = layout.block[layout.block.times]
    return (
        f'the dates make this a log, so "{times.heading}" is not used. If it is the table '
        f"{table.schema.name}, give --ignore-column {dates.option}. To confirm the log, give "
        "--as log."
    )


def _lists_specimens(table: Header, layout: LogLayout, times: LogColumn, *, is_even: bool) -> bool:
    """Whether dated rows are aging data: they name a material or lives, or have a few ovens."""
    ovens = layout.block[table.columns["temperature"].index].cells
    is_said = table.schema.fields[0].key in table.columns or _LIFE.search(times.heading)
    return table.schema.pools and bool(
        is_said or (not is_even and len(set(ovens)) * 2 <= len(ovens))
    )


def _are_in_proportion(first: Sequence[float], second: Sequence[float]) -> bool:
    """Whether two lists of times are the same but for their unit, in most rows."""
    ratios = [a / b for a, b in zip(first, second, strict=True) if b]
    return bool(ratios) and even_steps(ratios) >= 0.8 * len(ratios)


def _has_the_clock(header: Header, layout: LogLayout) -> bool:
    """Whether a log's times stand in columns that the header gives to a table."""
    return any(column.index in layout.clocks[0].parts for column in header.columns.values())


def numbered_log(
    grid: Grid,
    finder: LogFinder,
    tables: Sequence[FoundTable],
    options: Options,
    *,
    may_be_mute: bool,
) -> LogLayout | Undecided | None:
    """Return a log whose times are numbers, if there is one. If it may be a table, it is undecided.

    With `may_be_mute`, it need not speak of temperatures.
    """
    rivals = [
        table
        for table in filter(_may_rival_a_log, tables)
        if not _has_dates_for_times(table.header, finder, options)
    ]
    if any(_is_surely_a_table(table.header, options) for table in rivals):
        return None
    layout = finder.numbered
    whole = [table for table in rivals if not table.header.missing]
    if not (layout and (layout.is_stated or (may_be_mute and not whole))):
        return None
    return Undecided(grid, layout, whole) if whole and not layout.clocks[0].is_dated else layout


def _may_rival_a_log(table: FoundTable) -> bool:
    """Whether a table says enough to be no log. A log may well have a zone and a temperature."""
    header = table.header
    says_enough = not header.schema.known_by or header.is_titled or len(header.columns) > 2
    return says_enough and not _lists_readings(header, table.grid)


def _has_dates_for_times(header: Header, finder: LogFinder, options: Options) -> bool:
    """Whether a table's times have no unit because they are a logger's dates, such as 45364.25."""
    cells = header.columns.values()
    bare = [cell.index for cell in cells if cell.field.kind == "time" and not cell.unit]
    if not bare or header.is_titled or options.time_unit or options.read_as == "aging":
        return False
    if not ((layout := finder.numbered) and layout.clocks[0].is_dated):
        return False
    return layout.clocks[0].start in bare and _are_a_loggers(sampled_times(layout))


def _is_surely_a_table(header: Header, options: Options) -> bool:
    """Whether a table has columns that no log has, or lacks the temperatures that a log needs."""
    schema, columns = header.schema, header.columns.keys()
    is_no_log = "ranges" in schema.also_from or "temperature" not in columns | header.given.keys()
    if (is_no_log and not header.missing) or (header.given and "value" not in columns):
        return True
    is_named = schema.fields[0].key in columns and "log" not in schema.also_from
    is_fuller = is_named or not schema.bare or bool(columns & {"failed", *schema.needs_one_of})
    return options.read_as != "log" and (header.is_titled or (is_fuller and len(columns) > 2))
