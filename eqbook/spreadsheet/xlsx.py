"""Streaming the cells of an .xlsx workbook, each with its formula, saved value and style.

The usual readers each lose something that a check depends on: one gives formulas or values but
not both and loads strict OOXML as empty, and another reads an error value as an empty cell.
"""

import math
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

from eqbook.problems import InputError
from eqbook.spreadsheet.addresses import Position, column_number, corners
from eqbook.spreadsheet.formulas import filler
from eqbook.spreadsheet.package import LARGEST_WHOLE_PART, Package
from eqbook.spreadsheet.styles import Style, read_conditional_styles, read_styles
from eqbook.spreadsheet.values import ErrorValue, Value, to_serial

_CHUNK = 2**20
_NARROWEST_COLUMN = 1
_LOWEST_ROW = 4
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


class Cell(NamedTuple):
    value: Value
    formula: str | None
    style: int


Row = tuple[int, dict[int, Cell]]


class Workbook:
    """An .xlsx or .xlsm file. Its sheets are read when they are asked for."""

    def __init__(self, package: Package) -> None:
        self.package = package
        main = self.related("", "officeDocument")
        if not main or not main[0].endswith(".xml") or "workbook" not in package.xml(main[0]).tag:
            raise InputError(f"{package.name}: this is not an .xlsx workbook. Save it as one.")
        self.part = main[0]
        self.root = package.xml(self.part)
        targets = {key: target for key, _, target in self.relations(self.part)}
        with package.reading():
            self.sheets = {
                item.attrib["name"]: Worksheet(
                    self,
                    item.attrib["name"],
                    next(targets[key] for name, key in item.items() if name.endswith("}id")),
                    hidden=item.get("state", "visible") != "visible",
                )
                for item in self.root.iterfind("{*}sheets/*")
                if any(name.endswith("}id") for name in item.attrib)
            }

    def relations(self, part: str) -> list[tuple[str, str, str]]:
        """The id, kind and target of each thing that a part refers to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self.package.parts:
            return []
        return [
            (
                item.get("Id", ""),
                item.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, item.get("Target", ""))).lstrip("/"),
            )
            for item in self.package.xml(listing)
        ]

    def related(self, part: str, kind: str) -> list[str]:
        return [target for _, found, target in self.relations(part) if found == kind]

    def option(self, element: str, attribute: str) -> str:
        found = self.root.find("{*}" + element)
        return "" if found is None else found.get(attribute, "")

    @property
    def from_1904(self) -> bool:
        return self.option("workbookPr", "date1904") in _TRUE

    @cached_property
    def names(self) -> dict[tuple[str, str], str]:
        """Each defined name, by its sheet (empty for the whole workbook) and itself."""
        scopes = {str(number): sheet for number, sheet in enumerate(self.sheets)}
        return {
            (scopes.get(item.get("localSheetId", ""), ""), item.get("name", "")): item.text or ""
            for item in self.root.iterfind("{*}definedNames/*")
        }

    @cached_property
    def _style_root(self) -> Element:
        parts = self.related(self.part, "styles")
        return self.package.xml(parts[0]) if parts else Element("styleSheet")

    @cached_property
    def styles(self) -> list[Style]:
        with self.package.reading():
            return read_styles(self._style_root)

    @cached_property
    def conditional_styles(self) -> list[Style]:
        with self.package.reading():
            return read_conditional_styles(self._style_root)

    def style(self, cell: Cell) -> Style:
        return self.styles[cell.style] if 0 <= cell.style < len(self.styles) else Style()

    @cached_property
    def strings(self) -> list[str]:
        parts = [p for p in self.related(self.part, "sharedStrings") if p in self.package.parts]
        return [_text(item) for item in self.package.xml(parts[0])] if parts else []


@dataclass
class Worksheet:
    """One sheet. `hidden_rows` and `outline` are complete once `rows()` has run to its end."""

    book: Workbook
    name: str
    part: str
    hidden: bool
    hidden_rows: set[int] = field(default_factory=set)
    outline: Element = field(default_factory=lambda: Element("worksheet"))

    @cached_property
    def cells(self) -> dict[Position, Cell]:
        return {(row, column): cell for row, line in self.rows() for column, cell in line.items()}

    @property
    def merges(self) -> list[tuple[Position, Position]]:
        with self.book.package.reading():
            return [
                corners(item.attrib["ref"]) for item in self.outline.iterfind("{*}mergeCells/*")
            ]

    @property
    def hidden_columns(self) -> set[int]:
        with self.book.package.reading():
            return {
                column
                for item in self.outline.iterfind("{*}cols/*")
                if item.get("hidden") in _TRUE or float(item.get("width", 9)) < _NARROWEST_COLUMN
                for column in range(
                    int(item.attrib["min"]) - 1, min(int(item.attrib["max"]), 2**14)
                )
            }

    def rows(self) -> Iterator[Row]:
        """Each row that holds something. The sheet's own dimension tag is not trusted."""
        shared: dict[str, tuple[str, Position]] = {}
        number = -1
        with self.book.package.reading():
            for batch in self._batches():
                if isinstance(batch, int):
                    number += batch
                    continue
                for element in batch:
                    number = int(element.get("r", number + 2)) - 1
                    if self._is_hidden(element):
                        self.hidden_rows.add(number)
                    if line := self._line(element, number, shared):
                        yield number, line

    @cached_property
    def _usual_row(self) -> dict[str, str]:
        found = self.outline.find("{*}sheetFormatPr")
        return {} if found is None else found.attrib

    def _is_hidden(self, row: Element) -> bool:
        height = row.get("ht") or self._usual_row.get("defaultRowHeight") or "15"
        return row.get("hidden") in _TRUE or float(height) < _LOWEST_ROW

    def _batches(self) -> Iterator[Element | int]:
        """The rows, a megabyte at a time. Of rows that hold only formatting, just their count.

        The package has refused entities, so the standard parser is safe here.
        """
        with self.book.package.archive.open(self.part) as stream:
            pending = stream.read(_CHUNK)
            if pending[:2] in (b"\xff\xfe", b"\xfe\xff"):
                pending = re.sub(
                    r"<\?xml.*?\?>", "", (pending + stream.read()).decode("utf-16")
                ).encode()
            start = re.search(rb"<(\w+:)?sheetData\s*>", pending)
            root = re.search(rb"<((?:\w+:)?worksheet)\b[^>]*>", pending)
            if not (start and root):
                self.outline = fromstring(pending + stream.read(LARGEST_WHOLE_PART))
                return
            prefix, closing = start[1] or b"", b"</" + root[1] + b">"
            head, pending = pending[: start.start()], pending[start.end() :]
            self.outline = fromstring(head + closing)
            row_tag, end_tag = b"<" + prefix + b"row", b"</" + prefix + b"sheetData>"
            while True:
                rows, ended, tail = pending.partition(end_tag)
                cut = len(rows) if ended else max(rows.rfind(row_tag), 0)
                whole = rows[:cut]
                if any(b"</" + prefix + tag in whole for tag in (b"v>", b"is>", b"f>")):
                    yield fromstring(root[0] + whole + closing)
                else:
                    yield whole.count(row_tag)
                if ended:
                    self.outline = fromstring(head + tail + stream.read(LARGEST_WHOLE_PART))
                    return
                more = stream.read(_CHUNK)
                if not more or len(rows) > LARGEST_WHOLE_PART:
                    raise EOFError
                pending = rows[cut:] + more

    def _line(
        self, row: Element, number: int, shared: dict[str, tuple[str, Position]]
    ) -> dict[int, Cell]:
        line = {}
        column = -1
        for element in row:
            letters = element.get("r", "").rstrip("0123456789")
            column = column_number(letters) if letters else column + 1
            value: Value = None
            formula = None
            for child in element:
                if child.tag.endswith("}v"):
                    value = self._value(child.text, element.get("t"))
                elif child.tag.endswith("}f"):
                    formula = _formula(child, (number, column), shared)
                elif child.tag.endswith("}is"):
                    value = _text(child)
            if formula is not None or (value is not None and value != ""):
                line[column] = Cell(value, formula, int(element.get("s", 0)))
        return line

    def _value(self, text: str | None, kind: str | None) -> Value:
        if text is None:
            return "" if kind == "str" else None
        match kind:
            case None | "n":
                number = float(text)
                return number if math.isfinite(number) else ErrorValue("#NUM!")
            case "s":
                return self.book.strings[int(text)]
            case "b":
                return text in _TRUE
            case "e":
                return ErrorValue(text)
            case "d":
                return _iso_serial(text, self.book.from_1904)
        return _unescape(text)


def _formula(element: Element, here: Position, shared: dict[str, tuple[str, Position]]) -> str:
    if element.get("t") != "shared":
        return element.text or ""
    key = element.get("si", "")
    if element.text:
        shared[key] = element.text, here
    text, (row, column) = shared[key]
    return filler(text)(here[0] - row, here[1] - column)


def _iso_serial(text: str, from_1904: bool) -> float:
    if "-" not in text:
        hours, minutes, seconds = (float(part) for part in text.strip("TZ").split(":"))
        return (hours + minutes / 60 + seconds / 3600) / 24
    epoch = to_serial(datetime(1904, 1, 1)) if from_1904 else 0
    return to_serial(datetime.fromisoformat(text)) - epoch


def _text(item: Element) -> str:
    """The text of a string, without the phonetic guides that East Asian Excel adds."""
    pieces = (
        child if child.tag.endswith("}t") else child.find("{*}t")
        for child in item
        if not child.tag.endswith("}rPh")
    )
    return _unescape("".join(piece.text or "" for piece in pieces if piece is not None))


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text
