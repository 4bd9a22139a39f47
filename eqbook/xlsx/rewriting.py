"""Making a copy of a workbook in which some cells are changed, for the engine to load.

Changing cells in the loaded engine takes longer with each one, so that thousands take minutes.
"""

import io
import zipfile
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

from openpyxl.xml.constants import SHEET_MAIN_NS

from eqbook.xlsx.addresses import Position, position
from eqbook.xlsx.cells import Cell
from eqbook.xlsx.values import ErrorValue
from eqbook.xlsx.workbook import Workbook

Rewrites = Mapping[str, Mapping[Position, Cell]]
"""The new cells of each sheet. A cell with a formula needs no value."""


def rewritten(book: Workbook, rewrites: Rewrites) -> bytes:
    """Return the workbook with these cells in place of its own."""
    package = book.package
    by_part = {book.sheets[sheet].part: cells for sheet, cells in rewrites.items() if cells}
    if not by_part:
        return package.data
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for part in package.archive.namelist():
            content = package.read(part)
            copy.writestr(part, _sheet(content, by_part[part]) if part in by_part else content)
    return buffer.getvalue()


def _sheet(content: bytes, cells: Mapping[Position, Cell]) -> bytes:
    root = fromstring(content)  # The package has refused XML entities.
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{SHEET_MAIN_NS}}}")
    root.set("xmlns", SHEET_MAIN_NS)
    for place, element in _cells(root):
        if place in cells:
            _fill(element, cells[place])
    return tostring(root)


def _cells(root: Element) -> Iterator[tuple[Position, Element]]:
    """Yield each cell with its position. One that states none follows the one before."""
    row = -1
    for line in root.iterfind("sheetData/row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        for element in line.iterfind("c"):
            column = position(element.attrib["r"])[1] if "r" in element.attrib else column + 1
            yield (row, column), element


def _fill(element: Element, cell: Cell) -> None:
    old, value = element.find("f"), cell.value
    element[:] = []
    element.attrib.pop("t", None)
    if cell.formula is not None or isinstance(value, ErrorValue):
        is_array = cell.formula and old is not None and old.get("t") == "array"
        attributes = old.attrib if is_array and old is not None else {}
        SubElement(element, "f", attributes).text = cell.formula or str(value)
    elif isinstance(value, str):
        element.set("t", "inlineStr")
        text = "".join(filter(lambda letter: letter >= " " or letter in "\t\n", value))
        kept = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
        SubElement(SubElement(element, "is"), "t", kept).text = text
    elif value is not None:
        element.set("t", "b" if isinstance(value, bool) else "n")
        SubElement(element, "v").text = str(int(value) if isinstance(value, bool) else value)
