"""What a reader cannot see in any workbook: hidden content, macros and links to other files."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from eqbook.problems import Finding
from eqbook.xlsx.addresses import column_letters, quote
from eqbook.xlsx.workbook import Workbook, Worksheet

_PARTS = (
    ("macro", ("vbaproject", "macrosheets/", "activex/"), "The workbook holds macros or controls."),
    (
        "external-link",
        ("externallinks/", "connections.xml"),
        "The workbook links to other files or data.",
    ),
)


def in_workbook(book: Workbook) -> Iterator[Finding]:
    """Yield a finding if the workbook has macros, or links to other files."""
    for code, marks, message in _PARTS:
        if any(mark in part.lower() for part in book.package.parts for mark in marks):
            yield Finding(code, "workbook", message)


def in_sheet(sheet: Worksheet) -> Iterator[Finding]:
    """Yield a finding if the sheet, or any of its rows or columns in use, is hidden."""
    name, places = quote(sheet.name), sheet.cells
    if sheet.hidden:
        yield Finding("hidden-sheet", name, "This sheet is hidden.")
    last_row, last_column = (max(map(itemgetter(axis), places), default=-1) for axis in (0, 1))
    for first, last in consecutive_ranges(row for row in sheet.hidden_rows if row <= last_row):
        yield Finding(
            "hidden-row", f"{name}!{first + 1}:{last + 1}", "Hidden, or not tall enough to read."
        )
    for first, last in consecutive_ranges(
        column for column in sheet.hidden_columns if column <= last_column
    ):
        cells = f"{column_letters(first)}:{column_letters(last)}"
        yield Finding("hidden-column", f"{name}!{cells}", "Hidden, or too narrow to read.")


def consecutive_ranges(numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    """Yield the first and the last number of each run of consecutive numbers.

    >>> list(consecutive_ranges([5, 1, 2]))
    [(1, 2), (5, 5)]
    """
    for _, pairs in groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0]):
        span = [number for _, number in pairs]
        yield span[0], span[-1]
