"""Cell addresses. Rows and columns count from 0 everywhere but in the text of an address."""

import re
from functools import cache

LAST_ROW = 1_048_575
LAST_COLUMN = 16_383

Position = tuple[int, int]


@cache
def column_letters(column: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def area(first: Position, last: Position) -> str:
    """
    >>> area((0, 0), (2, 1)), area((0, 0), (0, 0))
    ('A1:B3', 'A1')
    """
    return address(*first) if first == last else f"{address(*first)}:{address(*last)}"


def position(text: str) -> Position:
    match = re.fullmatch(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})", text)
    if not match:
        raise ValueError(f"{text!r} is not a cell address")
    return int(match[2]) - 1, column_number(match[1])


def corners(text: str) -> tuple[Position, Position]:
    first, _, last = text.partition(":")
    return position(first), position(last or first)


def quote(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def located(sheet: str, row: int, column: int) -> str:
    """
    >>> located("O'Ring", 2, 1)
    "'O''Ring'!B3"
    """
    return f"{quote(sheet)}!{address(row, column)}"
