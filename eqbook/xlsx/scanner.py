"""A faster reader for the cells of a large sheet. A property test compares it with openpyxl.

It handles only the forms that fill a large record, and leaves all others to its base classes.
"""

import math
import re
from collections.abc import Iterator, Sequence
from typing import IO
from xml.etree.ElementTree import Element, fromstring

from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG

from eqbook.xlsx.addresses import Position, column_number
from eqbook.xlsx.cells import ARRAYS, Cell, CellParser, RowStream
from eqbook.xlsx.formulas import filler
from eqbook.xlsx.package import LARGEST_WHOLE_PART
from eqbook.xlsx.values import Value

LARGE_SHEET = 2**19
"""In bytes of XML. openpyxl reads this much in a tenth of a second."""

_CHUNK = 2**20
_START, _END, _ROW = b"<sheetData>", b"</sheetData>", b"<row"


class ScannedRows(RowStream):
    """Parses a megabyte at a time. It `skips` long runs of rows that hold only formatting."""

    def __init__(self, stream: IO[bytes], *, skips: bool = True) -> None:
        super().__init__(stream)
        self.skips = skips

    def __iter__(self) -> Iterator[tuple[int, Element]]:
        head, started, pending = self.stream.read(_CHUNK).partition(_START)
        root = re.search(rb"<worksheet\b[^>]*>", head)
        if not (started and root and head.isascii()) or b"<!--" in head:
            self.stream.seek(0)
            yield from super().__iter__()
            return
        self.outline = fromstring(head + b"</worksheet>")
        while True:
            rows, ended, tail = pending.partition(_END)
            cut = len(rows) if ended else max(rows.rfind(_ROW), 0)
            if not self.skips or any(tag in rows[:cut] for tag in (b"v>", b"is>", b"f>", b"<f ")):
                yield from map(self._numbered, fromstring(root[0] + rows[:cut] + b"</worksheet>"))
            else:
                self.number += rows.count(_ROW, 0, cut)
            if ended:
                self.outline = fromstring(
                    head + b"<sheetData/>" + tail + self.stream.read(LARGEST_WHOLE_PART)
                )
                return
            more = self.stream.read(_CHUNK)
            if not more or len(rows) > LARGEST_WHOLE_PART:
                raise EOFError
            pending = rows[cut:] + more


class CellScanner(CellParser):
    def __init__(self, strings: Sequence[str], from_1904: bool) -> None:
        super().__init__(strings, from_1904)
        self.shared: dict[str, tuple[str, Position]] = {}

    def line(self, row: Element, number: int) -> dict[int, Cell]:
        """Return the filled cells of a row, by their columns."""
        line = {}
        column = -1
        for element in row:
            letters = element.get("r", "").rstrip("0123456789")
            column = column_number(letters) if letters else column + 1
            if not len(element):
                continue
            value, found = self._saved(element), element.find(FORMULA_TAG)
            formula = None if found is None else self._formula(found, (number, column))
            if formula is not None or (value is not None and value != ""):
                line[column] = Cell(value, formula, int(element.get("s") or 0))
        return line

    def _saved(self, element: Element) -> Value:
        """Return the value that is saved in a cell."""
        kind, text = element.get("t", "n"), element.findtext(VALUE_TAG)
        if text and kind == "n" and math.isfinite(number := float(text)):
            return number
        if text and kind in ("s", "str"):
            return self.strings[int(text)] if kind == "s" else unescape(text)
        return self._parsed(element)[1]

    def _formula(self, element: Element, here: Position) -> str:
        """Return a cell's formula. A shared formula is written out for this cell."""
        if (kind := element.get("t")) != "shared":
            if kind in ARRAYS:
                self.arrays.add(here)
            return element.text or ""
        text, (row, column) = self.shared.setdefault(
            element.get("si", ""), (element.text or "", here)
        )
        return filler(text)(here[0] - row, here[1] - column)
