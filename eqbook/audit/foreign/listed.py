"""Finding each formula of a workbook, the cells that it fills, and a label for it."""

import re
from dataclasses import dataclass
from itertools import takewhile

from eqbook.xlsx.addresses import Position, area, position, quote
from eqbook.xlsx.cells import Cell
from eqbook.xlsx.formulas import sheet_of, tokens
from eqbook.xlsx.values import Value
from eqbook.xlsx.workbook import Worksheet

_LABEL_REACH = 200


@dataclass(frozen=True)
class Listed:
    """A formula, and the cells that it fills."""

    sheet: str
    first: Position
    last: Position
    quantity: str
    formula: str
    words: str
    value: Value

    @property
    def cells(self) -> str:
        return area(self.first, self.last)

    @property
    def where(self) -> str:
        return f"{quote(self.sheet)}!{self.cells}"


def listed_on(sheet: Worksheet, forms: dict[Position, str]) -> list[Listed]:
    """Return the listing's rows for a sheet: one for each range that a formula fills."""
    return [_listed(sheet, first, last) for first, last in _filled_ranges(forms)]


def _filled_ranges(forms: dict[Position, str]) -> list[tuple[Position, Position]]:
    """Return the rectangles of cells that hold the same formula, filled down and to the right."""
    ranges: dict[tuple[int, int, int, str], tuple[Position, Position]] = {}
    for row, column in sorted(forms, key=lambda place: place[::-1]):
        form, last = forms[row, column], row
        if forms.get((row - 1, column)) == form:
            continue
        while forms.get((last + 1, column)) == form:
            last += 1
        first, _ = ranges.pop((row, last, column - 1, form), ((row, column), None))
        ranges[row, last, column, form] = first, (last, column)
    return sorted(ranges.values())


def _listed(sheet: Worksheet, first: Position, last: Position) -> Listed:
    """Return the listing's row for one range."""
    cell = sheet.cells[first]
    formula = cell.formula or ""
    label = _label(sheet, first)
    return Listed(sheet.name, first, last, label, f"={formula}", _words(sheet, formula), cell.value)


def _label(sheet: Worksheet, place: Position) -> str:
    """Guess a cell's label: the text to its left if it stands alone, or else its header."""
    row, column = place
    cells = sheet.cells
    left = (cells.get((row, column - step)) for step in range(1, 4))
    beside = _text(next(filter(None, left), None))
    right = cells.get((row, column + 1))
    if beside and (right is None or _text(right)):
        return beside
    above = takewhile(bool, (cells.get((row - step, column)) for step in range(1, _LABEL_REACH)))
    return next(filter(None, map(_text, above)), beside)


def _text(cell: Cell | None) -> str:
    """Return the text of a cell that could be a label, or else an empty text."""
    is_text = cell is not None and cell.formula is None and isinstance(cell.value, str)
    return str(cell.value).strip(" =:")[:60] if cell and is_text else ""


def _words(sheet: Worksheet, formula: str) -> str:
    """Return a formula with each cell address replaced by that cell's label."""
    pieces: list[str] = []
    source: Worksheet | None = sheet
    for kind, text in tokens(formula):
        if kind == "sheet":
            source = sheet.book.sheets.get(sheet_of(text))
        elif kind == "cell" and source:
            label = _label(source, position(text))
            text = f"[{label}]" if label else text
        if kind not in ("sheet", "cell") and text != ":":
            source = sheet
        pieces.append(text)
    return re.sub(r"(\[[^\]]*\]):\1", r"all \1", "".join(pieces))
