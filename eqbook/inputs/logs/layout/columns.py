"""A log's columns, each with its header, its first cells and its role. A cell is parsed once."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from eqbook.inputs.formats.grid import Raw
from eqbook.inputs.logs.layout.words import EMPTY, TIME_WORD, ColumnRole, Meaning, words_of
from eqbook.inputs.notation.dates import split_stamp, stopwatch
from eqbook.inputs.notation.numbers import parse_number
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.cells import as_text
from eqbook.xlsx.addresses import column_letters

UNIX_TIMES = {1.0: (6e8, 4.2e9), 1e3: (6e11, 4.2e12), 1e6: (1e15, 4.2e15), 1e9: (1e18, 4.2e18)}
"""The lowest and highest Unix time, by the counts in a second. The ticks of .NET fit none."""


class LogCell(NamedTuple):
    """One cell of a log's first rows.

    number, unit: its number, and any unit of temperature after it.
    is_stamp: whether it is a date, a date with a time, or a number that may be a Unix time.
    clock: its seconds, if it is a time of day or a stopwatch time.
    """

    raw: Raw
    text: str
    number: float | None = None
    unit: str | None = None
    is_stamp: bool = False
    clock: float | None = None


BLANK = LogCell("", "")


@lru_cache(maxsize=65536, typed=True)
def parse_cell(raw: Raw) -> LogCell:
    """Return all that a cell may be."""
    text, (number, unit) = as_text(raw), reading_of(raw)
    if number is not None:
        is_unix = any(low < number < high for low, high in UNIX_TIMES.values())
        return LogCell(raw, text, number, unit, is_unix)
    if isinstance(raw, timedelta):
        return LogCell(raw, text, clock=raw.total_seconds())
    if not isinstance(raw, str):
        return LogCell(raw, text, is_stamp=isinstance(raw, datetime))
    seconds = stopwatch(raw)
    clock = None if math.isnan(seconds) else seconds
    return LogCell(raw, text, is_stamp=any(split_stamp(raw)[0]), clock=clock)


def reading_of(raw: Raw | None) -> tuple[float | None, str | None]:
    """Return a cell's number and the unit of temperature after it. Either may be None.

    Of the two ways to read "1,250", it takes the smaller, since no temperature has thousands.
    """
    if isinstance(raw, float):
        return raw, None
    typed = parse_number(raw) if isinstance(raw, str) else None
    unit = parse_unit(typed.unit, "temperature") if typed and typed.unit else None
    if not typed or (typed.unit and not unit):
        return None, None
    return min(typed.readings.values(), key=abs), unit


@dataclass(eq=False)
class LogColumn:
    """One column of a log.

    texts: its cells in the rows of the header.
    sample: its cell in each of the first rows, which may be BLANK.
    role: its header and its sample give the first one. The options, or all the rows, may change it.
    unit: the unit of temperature that its header or its cells state.
    """

    index: int
    texts: Sequence[str]
    sample: Sequence[LogCell]
    role: ColumnRole = EMPTY
    unit: str | None = None

    @property
    def meaning(self) -> Meaning:
        return self.role.meaning

    def __post_init__(self) -> None:
        self.heading, self.whole_header = next(iter(self.texts), ""), " ".join(self.texts)
        self.words = set(words_of(self.whole_header))
        self.names_time = any(map(TIME_WORD.search, self.texts))
        self.letters = column_letters(self.index)
        named = f' ("{self.heading[:80]}")' if self.heading else ""
        self.label = f"column {self.letters}{named}"
        self.option = str(self.index + 1)
        """Its name in --column and --ignore-column. That is its header, if that is unique."""

        self.cells = [cell for cell in self.sample if cell is not BLANK]
        self.written = [cell.text for cell in self.cells]
        self.numbers = [cell.number for cell in self.cells if cell.number is not None]
        self.clock_times = sum(cell.clock is not None for cell in self.cells)
        steps = {later - earlier for earlier, later in pairwise(self.numbers)}
        self.never_falls = len(set(self.numbers)) > 2 and min(steps) >= 0
        self.counts_rows = self.never_falls and steps == {1} and self.numbers[0] <= 1
        self.has_fractions = self.has_many(number % 1 for number in self.numbers)

    def has_many(self, hits: Iterable[object]) -> bool:
        """Whether over a tenth of its cells are hits. A few odd cells must not decide its role."""
        return sum(map(bool, hits)) * 10 > len(self.cells)
