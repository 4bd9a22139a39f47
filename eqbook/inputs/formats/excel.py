"""Grids from .xlsx and .xlsm workbooks, strict OOXML included."""

import math
from collections.abc import Iterator
from functools import cached_property, partial

from eqbook.inputs.formats.grid import (
    Extras,
    Grid,
    Raw,
    Row,
    Unusable,
    error_value,
    formatted,
    line_of,
)
from eqbook.inputs.model import Origin
from eqbook.xlsx.cells import Cell
from eqbook.xlsx.engine import Engine, EngineError, obstacle
from eqbook.xlsx.package import Package
from eqbook.xlsx.values import ErrorValue, Value, show
from eqbook.xlsx.workbook import Workbook, Worksheet


def grids(package: Package) -> list[Grid]:
    """Return a grid of cells for each sheet of an .xlsx file."""
    reader = _Reader(Workbook(package))
    return [
        Grid(
            Origin(package.name, sheet.name),
            partial(reader.rows, sheet),
            partial(_extras, sheet),
            how="Excel workbook",
            hidden=sheet.hidden,
        )
        for sheet in reader.book.sheets.values()
    ]


def _extras(sheet: Worksheet) -> Extras:
    """Return the hidden rows and the merged cells of a sheet."""
    return Extras(sheet.hidden_rows, sheet.merges)


class _Reader:
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.from_1904 = book.from_1904

    @cached_property
    def engine(self) -> Engine | None:
        """Return the engine that recalculates this workbook, or None if it cannot."""
        try:
            return Engine(self.book.package.data, from_1904=self.book.from_1904)
        except EngineError:
            return None

    def rows(self, sheet: Worksheet) -> Iterator[Row]:
        """Yield the rows of a sheet that are not empty, with their numbers."""
        for row, cells in sheet.rows():
            raws = ((column, self._raw(sheet, row, column, cells[column])) for column in cells)
            if line := line_of(raws):
                yield row, line

    def _raw(self, sheet: Worksheet, row: int, column: int, cell: Cell) -> Raw | None:
        """Return a cell's value. Its number format can make it a date, a time or a percentage."""
        value = cell.value if cell.formula is None else self._true_value(sheet, row, column, cell)
        if isinstance(value, ErrorValue):
            return error_value(value)
        if isinstance(value, float) and cell.style:
            number_format = self.book.number_formats.get(cell.style, "General")
            return formatted(value, number_format, from_1904=self.from_1904)
        return value

    def _true_value(self, sheet: Worksheet, row: int, column: int, cell: Cell) -> Value | Unusable:
        """Evaluate a formula cell, since some programs save 0 or nothing for it.

        The cell is unusable if it cannot be evaluated, or if its saved value is different.
        """
        reason = obstacle(cell.formula or "")
        if reason is None:
            try:
                value = self.engine.value(sheet.name, row, column) if self.engine else None
            except EngineError:
                value = None
            if value is None:
                reason = "it cannot be evaluated here"
            elif not cell.value or _same(value, cell.value):
                return value
            else:
                reason = f"it gives {show(value)} but was saved with {show(cell.value)}"
        return Unusable(f"holds a formula, and {reason}. Type its value in its place")


def _same(first: Value, second: Value) -> bool:
    """Return whether two values are equal, apart from round-off."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-9)
    return first == second
