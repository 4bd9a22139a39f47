"""An .xlsx workbook: its sheets, names and styles, each read when it is asked for.

openpyxl's own loader is not used. It gives formulas or saved values but not both, and refuses a
whole file for one odd font or filter.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import repeat
from xml.etree.ElementTree import Element

from openpyxl.xml.constants import SHEET_MAIN_NS

from eqbook.problems import InputError
from eqbook.xlsx import ambiguity
from eqbook.xlsx.addresses import Position, corners
from eqbook.xlsx.cells import Cell, CellParser, Row, RowStream, text_of
from eqbook.xlsx.colours import Palette
from eqbook.xlsx.package import Package, damaged
from eqbook.xlsx.scanner import LARGE_SHEET, CellScanner, ScannedRows
from eqbook.xlsx.styles import (
    Appearance,
    Style,
    attributes,
    read_conditional_styles,
    read_number_formats,
    read_styles,
)

_NARROWEST_COLUMN = 1
_LOWEST_ROW = 4
_TRUE = ("1", "true")
_MICROSOFT = "{http://schemas.microsoft.com/"  # As of a sheet of macros.


class Workbook:
    """A workbook. If it `is_strict`, its sheets also note what programs may read differently."""

    def __init__(self, package: Package, *, is_strict: bool = False) -> None:
        self.is_strict = is_strict
        self.package = package = package.in_usual_form()
        main = self.package.related("", "officeDocument")
        if not main or not main[0].endswith(".xml") or "workbook" not in package.xml(main[0]).tag:
            raise InputError(f"{package.name}: this is not an .xlsx workbook. Save it as one.")
        self.part = main[0]
        self.root = package.xml(self.part)
        targets = {key: target for key, _, target in self.package.relations(self.part)}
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

    def ambiguities(self) -> Iterator[str]:
        """Yield what programs may read differently, in the parts that are not sheets."""
        package = self.package
        listings = (part for part in sorted(package.parts) if part.endswith(".rels"))
        kinds = ("sharedStrings", "styles")
        used = [
            [part for part in package.related(self.part, kind) if part in package.parts]
            for kind in kinds
        ]
        if any(len(parts) > 1 for parts in (*used, package.related("", "officeDocument"))):
            yield "It has two workbooks, two lists of texts or two lists of styles"
        for part in (self.part, *listings, *(part for parts in used for part in parts)):
            yield from ambiguity.in_part(package.xml(part))

    def option(self, element: str, attribute: str) -> str:
        """Return an attribute of one of the workbook's elements, or "" if it is not set."""
        found = self.root.find("{*}" + element)
        return "" if found is None else found.get(attribute, "")

    @property
    def from_1904(self) -> bool:
        """Return whether the workbook counts its dates from 1904."""
        return self.option("workbookPr", "date1904") in _TRUE

    @cached_property
    def names(self) -> dict[tuple[str, str], str]:
        """The target of each defined name, by (sheet, name). The sheet is "" for a global name."""
        scopes = {str(number): sheet for number, sheet in enumerate(self.sheets)}
        return {
            (scopes.get(item.get("localSheetId", ""), ""), item.get("name", "")): item.text or ""
            for item in self.root.iterfind("{*}definedNames/*")
        }

    @cached_property
    def _style_root(self) -> Element:
        parts = self.package.related(self.part, "styles")
        return self.package.xml(parts[0]) if parts else Element("styleSheet")

    @cached_property
    def number_formats(self) -> dict[int, str]:
        with self.package.reading():
            return dict(enumerate(read_number_formats(self._style_root)))

    @cached_property
    def _theme(self) -> Element:
        parts = [p for p in self.package.related(self.part, "theme") if p in self.package.parts]
        return self.package.xml(parts[0]) if parts else Element("theme")

    @cached_property
    def palette(self) -> Palette:
        return Palette(self._style_root, self._theme)

    @cached_property
    def normal_fonts(self) -> list[tuple[str, float]]:
        """The name and size of each font in which a program may measure the columns' widths.

        That is the first font or the Normal style's, or the theme's face where they refer to it.
        """
        normal = self._style_root.find("{*}cellStyles/*[@builtinId='0']")
        base_styles = self._style_root.findall("{*}cellStyleXfs/*")
        fonts = self._style_root.findall("{*}fonts/*")
        base = {} if normal is None else base_styles[int(normal.get("xfId", 0))].attrib
        found = []
        for font in (fonts[0], fonts[int(base.get("fontId", 0))]):
            size = float(attributes(font, "sz").get("val", Appearance.size))
            found.append((attributes(font, "name").get("val", Appearance.font), size))
            if (scheme := attributes(font, "scheme").get("val")) in ("major", "minor"):
                faces = self._theme.iterfind(f".//{{*}}{scheme}Font/{{*}}latin")
                found += ((face.get("typeface", ""), size) for face in faces)
        return list(dict.fromkeys(found))

    @cached_property
    def styles(self) -> list[Style]:
        with self.package.reading():
            return read_styles(self._style_root, self.palette)

    @cached_property
    def conditional_styles(self) -> list[Style]:
        with self.package.reading():
            return read_conditional_styles(self._style_root, self.palette)

    def style(self, cell: Cell) -> Style:
        return self.styles[cell.style] if 0 <= cell.style < len(self.styles) else Style()

    @cached_property
    def strings(self) -> list[str]:
        """Return the workbook's table of shared strings."""
        parts = [
            p for p in self.package.related(self.part, "sharedStrings") if p in self.package.parts
        ]
        return [text_of(item) for item in self.package.xml(parts[0])] if parts else []


@dataclass
class Worksheet:
    """One sheet. The fields after `hidden` are complete only when `rows()` has run to its end.

    `arrays` are the cells that hold array formulas or data tables. In a strict workbook,
    `ambiguous` has the address and a description of what programs may read differently.
    """

    book: Workbook
    name: str
    part: str
    hidden: bool
    hidden_rows: set[int] = field(default_factory=set)
    heights: dict[int, float] = field(default_factory=dict)
    arrays: set[Position] = field(default_factory=set)
    outline: Element = field(default_factory=lambda: Element("worksheet"))
    ambiguous: list[tuple[str, str]] = field(default_factory=list)
    _columns: dict[tuple[int, int, int], list[Cell | None]] = field(default_factory=dict)

    @cached_property
    def cells(self) -> dict[Position, Cell]:
        return {(row, column): cell for row, line in self.rows() for column, cell in line.items()}

    def forget_cells(self) -> None:
        """Free the memory of the cells. They are read again if they are needed."""
        vars(self).pop("cells", None)
        self._columns.clear()

    def column(self, row: int, column: int, count: int) -> Sequence[Cell | None]:
        """Return `count` cells, from one downwards. Several checks ask for the same ones."""
        if (key := (row, column, count)) not in self._columns:
            places = zip(range(row, row + count), repeat(column))
            self._columns[key] = list(map(self.cells.get, places))
        return self._columns[key]

    @property
    def merges(self) -> list[tuple[Position, Position]]:
        """Return the corners of each merged range."""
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

    @cached_property
    def widths(self) -> dict[int, float]:
        """Each column's width. openpyxl can give a column two, and then the smaller one counts."""
        stated = (
            (float(item.get("width", self._usual_width)), column)
            for item in self.outline.iterfind("{*}cols/*")
            for column in range(int(item.attrib["min"]) - 1, min(int(item.attrib["max"]), 2**14))
        )
        return {column: width for width, column in sorted(stated, reverse=True)}

    def width(self, column: int) -> float:
        """Return a column's width in characters of the Normal font, with its padding."""
        return self.widths.get(column, self._usual_width)

    def height(self, row: int) -> float:
        return self.heights.get(row, self._usual_height)

    @cached_property
    def _usual_height(self) -> float:
        return float(self._usual_row.get("defaultRowHeight") or 15)

    @property
    def _usual_width(self) -> float:
        """Return the width of a column that states none."""
        usual = self._usual_row
        return float(usual.get("defaultColWidth") or float(usual.get("baseColWidth", 8)) + 1)

    def rows(self) -> Iterator[Row]:
        """Yield each row that holds something. The sheet's dimension tag is not trusted."""
        package = self.book.package
        checker, is_strict = ambiguity.RowChecker(), self.book.is_strict
        is_large = package.size(self.part) > LARGE_SHEET
        parser = (CellScanner if is_large else CellParser)(self.book.strings, self.book.from_1904)
        with package.reading(), package.archive.open(self.part) as stream:
            rows = ScannedRows(stream, skips=not is_strict) if is_large else RowStream(stream)
            for number, element in rows:
                self.outline = rows.outline
                if is_strict:
                    checker.check(element, number)
                if self._is_hidden(element):
                    self.hidden_rows.add(number)
                if height := element.get("ht"):
                    self.heights[number] = float(height)
                if line := parser.line(element, number):
                    yield number, line
            self.outline, self.arrays = rows.outline, parser.arrays
            if is_strict:
                self.ambiguous = checker.faults + [
                    ("", fault) for fault in ambiguity.in_part(self.outline)
                ]
        if not self.outline.tag.startswith((f"{{{SHEET_MAIN_NS}}}", _MICROSOFT)):
            raise damaged(package.name)

    @cached_property
    def _usual_row(self) -> dict[str, str]:
        """Return the sheet's default sizes."""
        found = self.outline.find("{*}sheetFormatPr")
        return {} if found is None else found.attrib

    def _is_hidden(self, row: Element) -> bool:
        """Return whether a row is hidden, or too low to read."""
        height = row.get("ht") or self._usual_height
        return row.get("hidden") in _TRUE or float(height) < _LOWEST_ROW
