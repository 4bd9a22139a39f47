"""A sheet or text file as rows of raw cells, whatever its format."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from itertools import islice
from pathlib import Path

from eqbook.inputs.model import Origin
from eqbook.xlsx.addresses import Position
from eqbook.xlsx.values import format_kind, from_serial

_HEAD_ROWS = 400
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Percent:
    """A cell formatted as per cent. It shows 25 % and holds 0.25."""

    fraction: float

    def __str__(self) -> str:
        return f"{self.fraction * 100:.15g}%"


@dataclass(frozen=True)
class Unusable:
    """A cell whose value cannot be trusted. `reason` continues a sentence about its column."""

    reason: str
    error_code: str = ""


Raw = float | str | bool | datetime | timedelta | Percent | Unusable
Line = dict[int, Raw]
Row = tuple[int, Line]


@dataclass(frozen=True)
class Delimited:
    """What is needed to read a long text file in bulk."""

    path: Path
    encoding: str
    delimiter: str


@dataclass
class Extras:
    """A sheet's hidden rows and merges. They are complete only after its rows have been read."""

    hidden_rows: set[int] = field(default_factory=set)
    merges: list[tuple[Position, Position]] = field(default_factory=list)


@dataclass
class Grid:
    """One sheet or text file. `rows` yields each row with content, and may be called again.

    `how` says how it was read. `knows_formats` is False if the reader cannot see number formats.
    `keeps_blanks` is False if the cells after an empty one move left.
    """

    origin: Origin
    rows: Callable[[], Iterator[Row]]
    extras: Callable[[], Extras] = Extras
    how: str = ""
    delimited: Delimited | None = None
    hidden: bool = False
    knows_formats: bool = True
    keeps_blanks: bool = True

    @cached_property
    def head(self) -> list[Row]:
        """The first few hundred rows, from which the layout is worked out."""
        return list(islice(self.rows(), _HEAD_ROWS))

    def first(self, count: int) -> list[Row]:
        """Return the first rows. A short sheet is not read again."""
        return list(islice(self.head if len(self.head) < _HEAD_ROWS else self.rows(), count))

    @property
    def stem(self) -> str:
        return Path(self.origin.file).stem

    @property
    def title(self) -> str:
        """The sheet's name, or the file's if the sheet has a default name such as Sheet1."""
        sheet = self.origin.sheet
        generic = re.fullmatch(r"(sheet|tabelle|feuil|hoja|foglio|blad|table)?\s*\d*", sheet, re.I)
        return tidy(self.stem if generic else sheet) or "Unnamed"


def tidy(text: str) -> str:
    """Return text on one line, without extra spaces or control characters."""
    if text.isprintable():
        return " ".join(text.split())
    return " ".join(_CONTROL.sub(" ", _INVISIBLE.sub("", text)).split())


def line_of(cells: Iterable[tuple[int, Raw | None]]) -> Line:
    """Return a row's cells by column, tidied and without the empty ones."""
    tidied = ((column, tidy(raw) if isinstance(raw, str) else raw) for column, raw in cells)
    return {column: raw for column, raw in tidied if raw is not None and raw != ""}


def error_value(code: object) -> Unusable:
    """Return the stand-in for a cell that holds an error such as #N/A."""
    return Unusable(
        f"holds the error value {code}. Type the value, or correct its formula", str(code)
    )


def formatted(number: float, number_format: str, *, from_1904: bool) -> Raw:
    """Return a stored number as the date, duration or per cent that its format shows."""
    kind = format_kind(number_format)
    if kind == "percent":
        return Percent(number)
    if kind == "number" or not abs(number) < 2_900_000:
        return number
    if kind == "duration":
        return timedelta(days=number)
    return from_serial(number, from_1904=from_1904) if number >= 0 else number
