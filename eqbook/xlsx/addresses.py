"""Cell addresses. Rows and columns count from 0 everywhere but in the text of an address."""

from openpyxl.utils import column_index_from_string, coordinate_to_tuple, get_column_letter
from openpyxl.utils import quote_sheetname as quote
from openpyxl.xml.constants import MAX_COLUMN, MAX_ROW

__all__ = ["quote"]

LAST_ROW, LAST_COLUMN = MAX_ROW - 1, MAX_COLUMN - 1

Position = tuple[int, int]


def column_letters(column: int) -> str:
    return get_column_letter(column + 1)


def column_number(letters: str) -> int:
    return column_index_from_string(letters) - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def area(first: Position, last: Position) -> str:
    """Return the address of the range between two cells.

    >>> area((0, 0), (2, 1)), area((0, 0), (0, 0))
    ('A1:B3', 'A1')
    """
    return address(*first) if first == last else f"{address(*first)}:{address(*last)}"


def position(text: str) -> Position:
    """Return the row and the column of an address such as B3, counted from 0."""
    row, column = coordinate_to_tuple(text.replace("$", ""))
    return row - 1, column - 1


def corners(text: str) -> tuple[Position, Position]:
    """Return the first and the last cell of a range such as "A1:B3"."""
    first, _, last = text.partition(":")
    return position(first), position(last or first)


def located(sheet: str, row: int, column: int) -> str:
    """Return a cell's address with its sheet.

    >>> located("O'Ring", 2, 1)
    "'O''Ring'!B3"
    """
    return f"{quote(sheet)}!{address(row, column)}"
