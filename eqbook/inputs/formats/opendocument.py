"""Grids from .ods workbooks.

calamine reads their error values as empty cells and their per cent cells as fractions, and either
would pass unnoticed, so the cells are read here.
"""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from eqbook.inputs.formats.grid import (
    Extras,
    Grid,
    Line,
    Percent,
    Raw,
    Row,
    Unusable,
    error_value,
    line_of,
)
from eqbook.inputs.model import Origin
from eqbook.problems import InputError
from eqbook.xlsx.addresses import LAST_COLUMN, LAST_ROW
from eqbook.xlsx.package import Package

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SPACES = {f"{_TEXT}{name}" for name in ("s", "tab", "line-break")}
_ASIDES = {f"{_OFFICE}annotation", f"{_TEXT}note", f"{_TEXT}ruby-text"}
_MOST_CELLS = 5_000_000


def grids(package: Package) -> list[Grid]:
    """Return a grid of cells for each sheet of an .ods file."""
    found: list[Grid] = []
    rows: list[Row] = []
    extras = Extras()
    number = cells = 0
    with package.reading(), package.archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                repeats = min(int(element.get(f"{_TABLE}number-rows-repeated", 1)), LAST_ROW)
                if line := line_of(_cells(element, number, extras)):
                    cells += repeats * len(line)
                    _add(line, range(number, number + repeats), element, rows, extras)
                if cells > _MOST_CELLS:
                    raise InputError(f"{package.name}: it has too many cells. Save a log as CSV.")
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                origin = Origin(package.name, element.get(f"{_TABLE}name", ""))
                known = partial(Extras, extras.hidden_rows, extras.merges)
                found.append(Grid(origin, rows.__iter__, known, how="OpenDocument workbook"))
                rows, extras, number = [], Extras(), 0
    return found


def _add(line: Line, numbers: range, element: Element, rows: list[Row], extras: Extras) -> None:
    """Add a row once for each time that it repeats, and note whether it is hidden."""
    rows.extend((number, line) for number in numbers)
    if element.get(f"{_TABLE}visibility", "visible") != "visible":
        extras.hidden_rows.update(numbers)


def _cells(row: Element, number: int, extras: Extras) -> Iterator[tuple[int, Raw]]:
    """Yield the filled cells of a row with their columns, and note merged cells."""
    column = 0
    for cell in row:
        repeats = min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), LAST_COLUMN)
        if cell.tag == f"{_TABLE}table-cell" and (raw := _raw(cell)) != "":
            yield from ((column + step, raw) for step in range(repeats))
            if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                extras.merges += [
                    ((number, column + step), (number + height - 1, column + step))
                    for step in range(repeats)
                ]
        column += repeats


def _raw(cell: Element) -> Raw:
    """Return the value of one cell."""
    text = " ".join(_text(paragraph) for paragraph in cell.iterfind(f"{_TEXT}p"))
    if cell.get(_KIND) == "error":
        return error_value(text)
    match cell.get(f"{_OFFICE}value-type"):
        case "float" | "currency":
            return float(cell.attrib[f"{_OFFICE}value"])
        case "percentage":
            return Percent(float(cell.attrib[f"{_OFFICE}value"]))
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        case "date":
            return datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
        case "time":
            return _duration(cell.attrib[f"{_OFFICE}time-value"])
        case None if cell.get(f"{_TABLE}formula") and cell.find(f"{_TEXT}p") is None:
            return Unusable("holds a formula with no saved value. Open the file and save it again")
        case "string":
            return cell.get(f"{_OFFICE}string-value", text)
    return text


def _text(element: Element) -> str:
    """Return the text of a paragraph, without its comments."""
    if element.tag in _SPACES:
        return " "
    inner = (_text(child) + (child.tail or "") for child in element)
    return "" if element.tag in _ASIDES else (element.text or "") + "".join(inner)


def _duration(text: str) -> timedelta:
    """Parse an ISO 8601 duration, such as PT1H30M."""
    parts = {unit: float(size) for size, unit in re.findall(r"([\d.]+)([DHMS])", text)}
    days, hours, minutes, seconds = (parts.get(unit, 0) for unit in "DHMS")
    length = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return -length if text.startswith("-") else length
