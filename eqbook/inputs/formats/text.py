"""Grids from text files, delimited or aligned with spaces."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from eqbook.files import open_file
from eqbook.inputs.formats.encodings import detect_encoding
from eqbook.inputs.formats.grid import Delimited, Grid, Line, Row, line_of
from eqbook.inputs.model import Origin
from eqbook.problems import InputError

_SAMPLE = 2**24
_LONGEST_LINE = 2**20
_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_WIDE_GAPS = re.compile(r"\S+(?: \S+)*")
_ANY_GAPS = re.compile(
    r'"[^"]*"|(?i:date time)|\S+(?: +(?:\([^)]*\)|\[[^\]]*\]|\d\d?:\d\d\S*(?: [AP]M)?))?'
)
_STAMP_AND_READINGS = re.compile(r"\s*(?:\S+ )?\S*\d:\d\d\S*(?: [AP]M)?(?: -?[\d.,]+){2}")
"""A stamp and two readings, parted by single spaces. There, a wide gap is an empty cell."""


def encoding_of(path: Path, stated: str | None) -> str:
    """Return the file's encoding. A file that is not text is refused."""
    with open_file(path) as stream:
        sample = stream.read(_SAMPLE)
    encoding = detect_encoding(sample, path.name, stated)
    _refuse_if_not_a_table(sample[:_LONGEST_LINE].decode(encoding, "replace"), path.name)
    return encoding


def grids(path: Path, encoding: str) -> Iterator[Grid]:
    """Yield each way in which the file might be split into cells, the most likely first."""
    origin, how = Origin(path.name), f"text in {encoding.removesuffix('-sig')}, parted by"
    lines = list(islice(filter(str.strip, text_lines(path, encoding)), 400))
    counts = {mark: sum(mark in line for line in lines) for mark in _DELIMITERS}
    # A comma is tried last among the frequent marks, since it also stands inside numbers.
    for mark in sorted(_DELIMITERS, key=lambda mark: counts[mark] < max(counts.values()) / 2):
        if counts[mark]:
            source = Delimited(path, encoding, mark)
            rows = partial(_delimited_rows, source)
            yield Grid(origin, rows, how=f"{how} {_DELIMITERS[mark]}", delimited=source)
    if sum(bool(_STAMP_AND_READINGS.match(line)) for line in lines) < len(lines) / 10:
        yield Grid(origin, partial(_aligned_rows, path, encoding), how=f"{how} aligned spaces")
    rows = partial(_spaced_rows, path, encoding)
    yield Grid(origin, rows, how=f"{how} spaces", keeps_blanks=False)


def text_lines(path: Path, encoding: str) -> Iterator[str]:
    with io.TextIOWrapper(open_file(path), encoding, "replace", newline="") as stream:
        while line := stream.readline(_LONGEST_LINE):
            yield line


def _refuse_if_not_a_table(start: str, name: str) -> None:
    text = start.strip("\0\x1a\ufeff \t\r\n")
    if not text.strip():
        raise InputError(f"{name}: the file is empty. Save or copy it again.")
    if text.startswith("%PDF") or len(re.findall("[\0-\b\x0e-\x19]", text[:4000])) > 3:
        raise InputError(
            f"{name}: this is neither a workbook nor a text table. Save the table as .xlsx or CSV."
        )
    if re.match(r"<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(f"{name}: this is a web page or XML. Open it in Excel and save as .xlsx.")


def _delimited_rows(source: Delimited) -> Iterator[Row]:
    """Yield the rows of a CSV file that are not empty, with their numbers."""
    lines = text_lines(source.path, source.encoding)
    reader = csv.reader(lines, delimiter=source.delimiter, skipinitialspace=True)
    read = 0
    try:
        for row, fields in enumerate(reader):
            if reader.line_num > read + 1 and swallows_rows(fields, source.delimiter):
                raise csv.Error
            read = reader.line_num
            if line := line_of(enumerate(fields)):
                yield row, line
    except csv.Error:
        raise InputError(
            f"{source.path.name}, line {read + 1}: a quotation mark is never closed, or the line "
            "is too long. Correct that line."
        ) from None


def cells_in_row(source: Delimited, row: int) -> int:
    """Count the cells in a row of a CSV file, with the empty ones."""
    lines = text_lines(source.path, source.encoding)
    reader = csv.reader(lines, delimiter=source.delimiter, skipinitialspace=True)
    return len(next(islice(reader, row, None)))


def swallows_rows(fields: list[str], delimiter: str) -> bool:
    """Whether a quoted field of several lines seems to hold further rows of the table."""
    later = [line for field in fields for line in field.splitlines()[1:]]
    return any(len(re.findall(rf"{re.escape(delimiter)}\s*[-+]?\d", line)) >= 1 for line in later)


def _aligned_rows(path: Path, encoding: str) -> Iterator[Row]:
    """Split lines at wide gaps. A line with missing cells is aligned with the fullest line."""
    start = (_cells_with_positions(line) for line in islice(text_lines(path, encoding), 400))
    columns = max(start, key=len)
    for row, text in enumerate(text_lines(path, encoding)):
        spans = _cells_with_positions(text)
        line: Line = {}
        for index, (left, right, cell) in enumerate(spans):
            if len(spans) < len(columns):
                overlaps = [min(right, end) - max(left, begin) for begin, end, _ in columns]
                index = max(overlaps.index(max(overlaps)), max(line, default=-1) + 1)
            line[index] = cell
        if (line := line_of(line.items())) and text.strip("-=_+| \r\n"):
            yield row, line


def _cells_with_positions(line: str) -> list[tuple[int, int, str]]:
    """Split a line at wide gaps, and return each cell's start, end and text."""
    return [(*match.span(), match[0]) for match in _WIDE_GAPS.finditer(line.expandtabs())]


def _spaced_rows(path: Path, encoding: str) -> Iterator[Row]:
    """Yield the rows of a file whose cells are separated by spaces."""
    for row, text in enumerate(text_lines(path, encoding)):
        if line := line_of(enumerate(cell.strip('"') for cell in _ANY_GAPS.findall(text))):
            yield row, line
