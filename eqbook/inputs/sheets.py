"""Deciding what one sheet holds: labels, tables, a log, or nothing of use."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from eqbook import sheet_names
from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Grid, Raw
from eqbook.inputs.kinds import Undecided, numbered_log, stamped_log
from eqbook.inputs.logs.layout.finding import LogFinder, LogLayout
from eqbook.inputs.model import Options
from eqbook.inputs.schema import Field, Schemas
from eqbook.inputs.tables.finding import FoundTable, find_tables
from eqbook.inputs.tables.headers import key_of
from eqbook.inputs.tables.labels import Labelled, label_sheet, labelled_values
from eqbook.inputs.tables.ovens import oven_tables
from eqbook.inputs.tables.ranges import as_steps
from eqbook.problems import InputError


@dataclass(eq=False)
class FoundSheet:
    """A sheet or a text file, with the one kind of content that it has.

    labels, labelled: which sheet of labels it is, such as Settings, and its values.
    mute_log: times and numbers that nothing calls temperatures. They are not used unless asked for.
    """

    grid: Grid
    labels: str = ""
    labelled: Sequence[Labelled] = ()
    tables: Sequence[FoundTable] = ()
    log: LogLayout | Undecided | None = None
    mute_log: LogLayout | None = None

    @property
    def is_used(self) -> bool:
        return bool(self.labels or self.tables or self.log)


def sheet_of(
    grid: Grid, schemas: Schemas, options: Options, feedback: Feedback, *, is_alone: bool
) -> FoundSheet:
    """Return what a sheet holds. Among other sheets, a log must speak of temperatures."""
    top = (" ".join(map(str, line.values())) for _, line in grid.head[:4])
    if any(sheet_names.EXAMPLES_NOTE in text for text in top):
        return FoundSheet(grid)
    labels = label_sheet(grid)
    if labels and key_of(grid.title) == key_of(labels):
        return FoundSheet(grid, labels, list(labelled_values(grid, labels, feedback)))
    may_be_mute = (is_alone and not labels) or bool(options.columns) or options.read_as == "log"
    finder = LogFinder(grid.head)
    stamped = stamped_log(grid, finder, schemas, options)
    if stamped and (stamped.is_stated or may_be_mute):
        return FoundSheet(grid, log=stamped)
    tables = _tables(grid, schemas, options.ignore_columns)
    if numbered := numbered_log(grid, finder, tables, options, may_be_mute=may_be_mute):
        return FoundSheet(grid, log=numbered)
    if labels and all(it.header.missing and len(it.header.columns) < 3 for it in tables):
        return FoundSheet(grid, labels, list(labelled_values(grid, labels, feedback)))
    if tables or grid.origin.sheet == sheet_names.INSTRUCTIONS:
        return FoundSheet(grid, tables=tables)
    _refuse_if_named_as_a_table(grid, schemas)
    layout = stamped or finder.numbered
    return FoundSheet(grid, mute_log=layout if layout and layout.candidates else None)


def cells_of(
    tables: Sequence[FoundTable], labelled: Sequence[Labelled]
) -> Iterator[tuple[Field, Raw | None]]:
    """Yield every cell that was found, with the field that it belongs to."""
    for table in tables:
        for column in table.header.columns.values():
            yield from ((column.field, line.get(column.index)) for _, line in table.rows)
    yield from ((value.column.field, value.raw) for value in labelled)


def _refuse_if_named_as_a_table(grid: Grid, schemas: Schemas) -> None:
    for schema in schemas:
        if schema.name == grid.origin.sheet and not schema.known_by:
            headings = ", ".join(field.heading for field in schema.fields if field.required)
            raise InputError(f"{grid.origin}: no header row was found. It needs: {headings}.")


def _tables(grid: Grid, schemas: Schemas, ignored: Sequence[str]) -> list[FoundTable]:
    """Return a sheet's complete tables.

    A table that lacks a column is returned too where it is clearly meant as one, so that it can be
    refused by name.
    """
    tables = [as_steps(table, schemas) for table in find_tables(grid, schemas, ignored)]
    if any(not table.header.missing for table in tables):
        return [table for table in tables if not table.header.missing or _has_data(table)]
    if (by_oven := oven_tables(grid, schemas, ignored)) or not tables:
        return by_oven
    best = max(tables, key=lambda table: len(table.header.columns))
    if best.header.schema.known_by:
        is_known = best.header.columns.keys() & set(best.header.schema.known_by)
        return [best] if is_known and len(best.header.columns) > 1 else []
    is_meant = len(best.header.columns) > len(best.header.missing) or not grid.origin.sheet
    return [best] if is_meant or best.header.is_titled else []


def _has_data(table: FoundTable) -> bool:
    """Whether a table has most of its columns, and rows that fill three of them."""
    is_filled = any(len(table.used(line)) > 2 for _, line in table.rows)
    return is_filled and len(table.header.columns) > 2 * len(table.header.missing)
