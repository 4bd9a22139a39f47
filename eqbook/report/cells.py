"""A record's cells as its seal describes them, with the values that their formulas give."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from eqbook.layout.model import DATE, FINGERPRINT, NOT_APPLICABLE
from eqbook.layout.numbers import shown
from eqbook.methods.registry import UNITS_OF_NAMES
from eqbook.record.seal import Seal, SealedRun
from eqbook.result_names import SOURCE
from eqbook.xlsx.addresses import corners, located
from eqbook.xlsx.engine import Engine
from eqbook.xlsx.formulas import filler, sheet_of


@dataclass(eq=False)
class Column:
    """A run of the seal, with its values. `sentences` are the texts above its table."""

    sheet: str
    run: SealedRun
    sentences: tuple[str, ...]
    engine: Engine

    @cached_property
    def values(self) -> list[Any]:
        """Return the column's values. Those of formulas come from the engine."""
        run = self.run
        if run.formula:
            return self.engine.column(self.sheet, run.row, run.column, run.count)
        return [
            float(value) if type(value) is int else value
            for value in run.values or [None] * run.count
        ]

    @cached_property
    def label_and_unit(self) -> tuple[str, str]:
        """The label and the unit. A setting's unit is taken out of its label."""
        if self.run.defined_name and (match := re.fullmatch(r"(.*) \((.*)\)", self.run.label)):
            return match[1], match[2]
        return self.run.label, UNITS_OF_NAMES.get(self.run.defined_name) or self.run.unit

    def as_issued(self) -> "Column":
        """Return the same column with the values that Python gave it at issue."""
        column = replace(self)
        column.values = [float(value) if type(value) is int else value for value in self.run.values]
        return column

    def __iter__(self) -> Iterator["SealedCell"]:
        return (SealedCell(self, offset) for offset in range(self.run.count))


@dataclass(frozen=True)
class SealedCell:
    """One cell of a record, by its column and its offset in that column."""

    column: Column
    offset: int

    @property
    def run(self) -> SealedRun:
        return self.column.run

    @property
    def value(self) -> Any:
        return self.column.values[self.offset]

    @property
    def formula(self) -> str:
        return filler(self.run.formula)(self.offset, 0) if self.run.formula else ""

    @property
    def label(self) -> str:
        return self.column.label_and_unit[0]

    @property
    def unit(self) -> str:
        return self.column.label_and_unit[1]

    @property
    def where(self) -> str:
        return located(self.column.sheet, self.run.row + self.offset, self.run.column)

    @property
    def row(self) -> "Row":
        """Return the cell's table and its row there. A single cell has no row."""
        return self.run.table, None if self.run.single else self.run.first + self.offset

    @property
    def quantity(self) -> tuple[str, str]:
        """Return the names of the cell's table and column."""
        return self.run.table, self.run.name

    @property
    def is_number(self) -> bool:
        return type(self.value) is float

    @property
    def is_date(self) -> bool:
        return self.is_number and self.run.format_at(self.offset) == DATE

    @property
    def is_row_number(self) -> bool:
        """Whether the cell holds only a link or a count, which the report does not work through."""
        return self.run.format_at(self.offset) == "0" and not (self.run.symbol or self.run.items)

    @property
    def applies(self) -> bool:
        """Return whether the cell has a value, and not the dash for "does not apply"."""
        return self.value not in (None, NOT_APPLICABLE)


Row = tuple[str, int | None]
"""A table and one of its rows, or None for its single cells."""


class SealedRecord:
    """A record's cells, found by address or by table and name."""

    def __init__(self, seal: Seal, engine: Engine) -> None:
        self.seal = seal
        self.columns = list(self._columns(engine))
        self.tables: dict[str, list[Column]] = {}
        self._down: dict[tuple[str, int], list[Column]] = {}
        for column in self.columns:
            self.tables.setdefault(column.run.table, []).append(column)
            self._down.setdefault((column.sheet, column.run.column), []).append(column)
        for columns in self._down.values():
            columns.sort(key=lambda column: column.run.row)

    def _columns(self, engine: Engine) -> Iterator[Column]:
        """Yield each run of the seal, with the equations that are written above it."""
        for sheet in self.seal.sheets:
            sentences: tuple[str, ...] = ()
            for role, same in groupby(sheet.runs, key=lambda run: run.role):
                runs = list(same)
                if role in ("equation", "heading"):
                    sentences = tuple(run.values[0] for run in runs if role == "equation")
                yield from (Column(sheet.name, run, sentences, engine) for run in runs)

    def at(self, sheet: str, row: int, column: int) -> SealedCell:
        """Return the cell at a position."""
        columns = self._down[sheet, column]
        found = columns[bisect_right(columns, row, key=lambda column: column.run.row) - 1]
        return SealedCell(found, row - found.run.row)

    def area(self, reference: str, sheet: str) -> tuple[str, range, range]:
        """Return the sheet, rows and columns that a reference or name means on `sheet`."""
        prefix, mark, cells = self.seal.names.get(reference, reference).rpartition("!")
        (top, left), (bottom, right) = corners(cells)
        return sheet_of(prefix) if mark else sheet, range(top, bottom + 1), range(left, right + 1)

    def cells(self, sheet: str, rows: range, columns: range) -> list[SealedCell]:
        """Return the cells of a range, row by row."""
        return [self.at(sheet, row, column) for row in rows for column in columns]

    def in_row(self, row: Row) -> dict[str, SealedCell]:
        """Return the cells of one row of a table by name, from all the sheets that show it."""
        table, index = row
        found: dict[str, SealedCell] = {}
        for column in self.tables[table]:
            offset = (index or 0) - column.run.first
            if column.run.single == (index is None) and 0 <= offset < column.run.count:
                found.setdefault(column.run.name, SealedCell(column, offset))
        return found

    def values_in(self, row: Row) -> dict[str, Any]:
        """Return the values that apply in a row, by name, with dates as ISO text."""
        return {
            name: shown(cell.value, cell.run.format_at(cell.offset))
            for name, cell in self.in_row(row).items()
            if cell.applies
        }

    def table(self, name: str) -> dict[str, list[SealedCell]]:
        """Return each column of a table by name. It is empty if the record has no such table."""
        found: dict[str, dict[int, SealedCell]] = {}
        for column in (column for column in self.tables.get(name, ()) if not column.run.single):
            for cell in column:
                found.setdefault(column.run.name, {}).setdefault(
                    column.run.first + cell.offset, cell
                )
        return {key: list(cells.values()) for key, cells in found.items()}

    def rows_of(self, name: str) -> list[dict[str, Any]]:
        """Return each row of a table, as the values that apply by their names."""
        table = self.table(name)
        return [
            {
                key: cell.value
                for key, cell in zip(table, row, strict=True)
                if cell.value not in (None, "")
            }
            for row in zip(*table.values(), strict=True)
        ]

    def source_of(self, cell: SealedCell) -> str:
        """Return the source that the user gave for an input cell's row, or ""."""
        source = self.in_row(cell.row).get(SOURCE) if cell.run.role == "input" else None
        return str(source.value or "") if source else ""

    def texts(self, topic: str) -> list[list[SealedCell]]:
        """Return the rows of the record's fixed text on a topic."""
        in_topic = (column for column in self.tables[""] if column.run.topic == topic)
        return [
            [SealedCell(column, 0) for column in row]
            for _, row in groupby(in_topic, key=lambda column: column.run.row)
        ]

    def identification(self, topic: str) -> dict[str, str]:
        """Return the labels and values of the summary's form on a topic."""
        return {
            label.value: str(text.value).replace(FINGERPRINT, self.seal.fingerprint)
            for label, text in self.texts(topic)
        }
