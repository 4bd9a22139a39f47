"""Parsing a sheet's cells, each with its formula, saved value and style, through openpyxl."""

import math
from collections.abc import Iterator, Sequence
from typing import IO, Any, NamedTuple
from xml.etree.ElementTree import Element, iterparse

from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import DATA_TAG, FORMULA_TAG, ROW_TAG, VALUE_TAG, WorkSheetParser

from eqbook.xlsx.addresses import Position, address
from eqbook.xlsx.values import ErrorValue, Value, to_serial

ARRAYS = ("array", "dataTable")
# What the schema allows and openpyxl does not take.
_RESPELT = {"true": "1", "false": "0", "INF": "1e999", "-INF": "1e999", "NaN": "1e999"}


class RichText(str):
    """A text whose `pieces` have fonts of their own, or which has a phonetic guide."""

    pieces: list[tuple[str, Element | None]]
    has_guide: bool


def text_of(item: Element) -> str:
    """Return the text of a string element, without the phonetic guide that Asian Excel adds."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return unescape(item[0].text or "")
    runs = [run for run in (item, *item.iterfind("{*}r")) if run.find("{*}t") is not None]
    pieces = [(unescape(run.findtext("{*}t") or ""), run.find("{*}rPr")) for run in runs]
    text = RichText("".join(piece for piece, _ in pieces))
    text.pieces, text.has_guide = pieces, item.find("{*}rPh") is not None
    return text


class Cell(NamedTuple):
    value: Value
    formula: str | None
    style: int


Row = tuple[int, dict[int, Cell]]


class RowStream:
    """Yields the number and the XML element of each row. `outline` is the sheet without its rows.

    The standard XML parser is safe here, because the package has refused XML entities.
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
        """Return a row with its number. A row that states none follows the one before."""
        self.number = int(row.get("r", self.number + 2)) - 1
        return self.number, row


class CellParser:
    def __init__(self, strings: Sequence[str], from_1904: bool) -> None:
        self.strings, self.from_1904 = strings, from_1904
        self.arrays: set[Position] = set()
        self.parser: Any = WorkSheetParser(None, strings, data_only=True)  # type: ignore[arg-type]

    def line(self, row: Element, number: int) -> dict[int, Cell]:
        """Return the cells of one row that hold anything, by column."""
        self.parser.row_counter, self.parser.col_counter = number + 1, 0
        cells = map(self._cell, row)
        return {
            column: cell
            for column, cell in cells
            if cell.formula is not None or (cell.value is not None and cell.value != "")
        }

    def _cell(self, element: Element) -> tuple[int, Cell]:
        """Return a cell's column, and its value, formula and style."""
        column, value = self._parsed(element)
        formula = None
        if (written := element.find(FORMULA_TAG)) is not None:
            if written.get("t") in ARRAYS:
                self.arrays.add((self.parser.row_counter - 1, column))
            element.set("r", address(self.parser.row_counter - 1, column))  # It may be left out.
            found = self.parser.parse_formula(element)
            formula = (found if isinstance(found, str) else getattr(found, "text", "="))[1:]
        return column, Cell(value, formula, int(element.get("s") or 0))

    def _parsed(self, element: Element) -> tuple[int, Value]:
        """Return a cell's column and its saved value, as openpyxl parses them."""
        kind, saved = element.get("t", "n"), element.find(VALUE_TAG)
        if saved is not None and kind in ("n", "b"):
            saved.text = _RESPELT.get(saved.text or "", saved.text)
        parsed = self.parser.parse_cell(element)
        if kind == "inlineStr" and (inline := element.find("{*}is")) is not None:
            return parsed["column"] - 1, text_of(inline)
        value = "" if kind == "str" and saved is not None and not saved.text else parsed["value"]
        return parsed["column"] - 1, self._value(value, kind)

    def _value(self, value: Any, kind: str) -> Value:
        """Convert openpyxl's value to ours, by the cell's type."""
        if value is None or kind in ("s", "b"):
            return value  # type: ignore[no-any-return]
        if kind == "n":
            return float(value) if math.isfinite(value) else ErrorValue("#NUM!")
        if kind == "d":
            return to_serial(value, from_1904=self.from_1904)
        return ErrorValue(value) if kind == "e" else unescape(value)
