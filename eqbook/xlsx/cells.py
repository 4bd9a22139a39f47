"""The cells of a sheet, each with its formula, saved value and style, as openpyxl parses them."""

import math
from collections.abc import Iterator, Sequence
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element, iterparse

from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import DATA_TAG, FORMULA_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser

from eqbook.xlsx.addresses import address
from eqbook.xlsx.values import ErrorValue, Value, to_serial

# What the schema allows and openpyxl does not take.
_RESPELT = {"true": "1", "false": "0", "INF": "1e999", "-INF": "1e999", "NaN": "1e999"}


class Cell(NamedTuple):
    value: Value
    formula: str | None
    style: int


Row = tuple[int, dict[int, Cell]]


class RowStream:
    """The number and the element of each row. `outline` is the sheet's XML without its rows.

    The package has refused entities, so the standard parser is safe here.
    """

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream, self.outline, self.number = stream, Element("worksheet"), -1

    def __iter__(self) -> Iterator[tuple[int, Element]]:
        events = iterparse(self.stream, ("start", "end"))
        _, self.outline = next(events)
        rows = Element(DATA_TAG)
        for event, element in events:
            if element.tag == DATA_TAG:
                rows = element
            elif event == "end" and element.tag == ROW_TAG:
                yield self._numbered(element)
                rows.clear()

    def _numbered(self, row: Element) -> tuple[int, Element]:
        self.number = int(row.get("r", self.number + 2)) - 1
        return self.number, row


class CellParser:
    def __init__(self, strings: Sequence[str], from_1904: bool) -> None:
        self.strings, self.from_1904 = strings, from_1904
        self.parser: Any = WorkSheetParser(None, strings, data_only=True)  # type: ignore[arg-type]

    def line(self, row: Element, number: int) -> dict[int, Cell]:
        self.parser.row_counter, self.parser.col_counter = number + 1, 0
        cells = map(self._cell, row)
        return {
            column: cell
            for column, cell in cells
            if cell.formula is not None or (cell.value is not None and cell.value != "")
        }

    def _cell(self, element: Element) -> tuple[int, Cell]:
        column, value = self._parsed(element)
        formula = None
        if element.find(FORMULA_TAG) is not None:
            element.set("r", address(self.parser.row_counter - 1, column))  # It may be left out.
            found = self.parser.parse_formula(element)
            formula = (found if isinstance(found, str) else getattr(found, "text", "="))[1:]
        return column, Cell(value, formula, int(element.get("s") or 0))

    def _parsed(self, element: Element) -> tuple[int, Value]:
        kind, saved = element.get("t", "n"), element.find(VALUE_TAG)
        if saved is not None and kind in ("n", "b"):
            saved.text = _RESPELT.get(saved.text or "", saved.text)
        parsed = self.parser.parse_cell(element)
        value = "" if kind == "str" and saved is not None and not saved.text else parsed["value"]
        return parsed["column"] - 1, self._value(value, kind)

    def _value(self, value: Any, kind: str) -> Value:
        if value is None or kind in ("s", "b"):
            return value  # type: ignore[no-any-return]
        if kind == "n":
            return float(value) if math.isfinite(value) else ErrorValue("#NUM!")
        if kind == "d":
            return to_serial(value, from_1904=self.from_1904)
        return ErrorValue(value) if kind == "e" else unescape(value)
