"""Finding XML in a workbook that programs read in different ways.

A file may state one thing twice, such as a cell's value. Some programs then take the first, and
some the last. No spreadsheet program writes such a file.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar
from xml.etree.ElementTree import Element

from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG
from openpyxl.xml.constants import SHEET_MAIN_NS

from eqbook.xlsx.addresses import column_number

_Key = TypeVar("_Key", bound=Hashable)
_MAIN = f"{{{SHEET_MAIN_NS}}}"
_CELL, _INLINE = f"{_MAIN}c", f"{_MAIN}is"
_CELL_CONTENTS = {
    (),
    (VALUE_TAG,),
    (FORMULA_TAG,),
    (FORMULA_TAG, VALUE_TAG),
    (_INLINE,),
    (FORMULA_TAG, _INLINE),
}
_MAY_REPEAT = {
    "workbook": {"fileRecoveryPr", "AlternateContent"},
    "worksheet": {"cols", "conditionalFormatting", "AlternateContent"},
    **{name: {"r", "rPh"} for name in ("si", "is")},
    **{
        name: set[str]()
        for name in [
            "styleSheet",
            "font",
            "rPr",
            "r",
            "fill",
            "patternFill",
            "xf",
            "dxf",
            "headerFooter",
            "sheetPr",
        ]
    },
}
"""The elements in which each child may stand once, with the children that may stand more often."""
_OF_ONE_KIND = {"sst": "si", "fonts": "font", "fills": "fill", "cellXfs": "xf", "dxfs": "dxf"}
"""The lists whose members are used by their position."""
_ONLY_TEXT = {"t", "definedName", "formula", "oddHeader", "oddFooter"}
_MOST_SHAPES = 1000
_KEYS = {
    "sheets": ("name",),
    "definedNames": ("name", "localSheetId"),
    "numFmts": ("numFmtId",),
    "Relationships": ("Id",),
}


class RowChecker:
    """Checks the rows of one sheet, in the order in which they are stored."""

    def __init__(self) -> None:
        self.faults: list[tuple[str, str]] = []
        self._last_row = -1
        self._sound_shapes: set[Hashable] = set()

    def check(self, row: Element, number: int) -> None:
        """Add the address and a description of each ambiguity in a row to `faults`."""
        digits = str(number + 1)
        if number <= self._last_row:
            self.faults.append((f"{digits}:{digits}", "The row stands twice, or out of order"))
        self._last_row = number
        if (shape := _shape(row, digits)) in self._sound_shapes:
            return
        if faults := list(_in_cells(row, digits)):
            self.faults += faults
        elif len(self._sound_shapes) < _MOST_SHAPES:
            self._sound_shapes.add(shape)


def _shape(row: Element, digits: str) -> Hashable:
    """Return all that `_in_cells` looks at, but the row's number. A table's rows have few shapes.

    No XML can hold the two control characters, so no address can imitate them.
    """
    parts = list(row.iter())
    addresses = "\1".join([cell.get("r", "") for cell in row]).replace(digits, "\0")
    kinds = [cell.get("t") for cell in row]
    return addresses, *kinds, *[part.tag for part in parts], *map(len, parts)


def _in_cells(row: Element, digits: str) -> Iterator[tuple[str, str]]:
    """Yield the address and a description of each ambiguity in a row's cells."""
    last = -1
    for cell in row:
        address = cell.get("r", "")
        letters = address.removesuffix(digits)
        is_in_place = not address or (letters.isalpha() and letters != address)
        column = column_number(letters) if address and is_in_place else last + 1
        if cell.tag != _CELL or not is_in_place or column <= last:
            yield address, "The cell stands twice, or out of order"
        elif len(cell) and not _has_one_value(cell):
            yield address, "The cell has more than one value or formula"
        last = column


def _has_one_value(cell: Element) -> bool:
    tags = tuple([part.tag for part in cell])
    if tags not in _CELL_CONTENTS or (tags[-1] == _INLINE) != (cell.get("t") == "inlineStr"):
        return tags == (FORMULA_TAG,) and not len(cell[0])
    if tags[-1] == _INLINE:
        return not any(in_part(cell[-1]))
    return not (len(cell[0]) or len(cell[-1]))


def in_part(root: Element) -> Iterator[str]:
    """Yield a description of each ambiguity in a part's XML, apart from a sheet's rows."""
    for element in root.iter():
        if not len(element):
            continue
        name = _name(element)
        if name in _ONLY_TEXT or name == "sheetData":
            yield f"There are elements inside <{name}> that some programs do not read"
        elif name in _MAY_REPEAT:
            children = (_name(child) for child in element if _name(child) not in _MAY_REPEAT[name])
            yield from (f"<{child}> stands twice in <{name}>" for child in _repeated(children))
            if name in ("si", "is", "r") and not all(
                child.tag.startswith(_MAIN) for child in element
            ):
                yield "A text has parts that some programs do not read"
        elif name in _OF_ONE_KIND and any(
            child.tag != _MAIN + _OF_ONE_KIND[name] for child in element
        ):
            yield f"<{name}> has a member that some programs do not count"
        elif name in _KEYS:
            keys = (
                tuple(child.get(key, "").casefold() for key in _KEYS[name]) for child in element
            )
            yield from (f'"{key[0]}" stands twice in <{name}>' for key in _repeated(keys))


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _repeated(keys: Iterable[_Key]) -> list[_Key]:
    return [key for key, count in Counter(keys).items() if count > 1]
