"""Finding the headers that stand between a log's rows, and comparing them with its first one."""

import re
from collections.abc import Iterator
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from eqbook.inputs.logs.layout.blocks import Block, Texts
from eqbook.inputs.logs.layout.words import (
    TIME_WORD,
    Meaning,
    names_a_temperature,
    pattern,
    words_of,
)
from eqbook.inputs.logs.readings.arrays import Readings
from eqbook.inputs.tables.headers import key_of

_ONLY_TIME_WORDS = pattern(f"(?:{TIME_WORD.pattern})+")
_Rows = dict[int, Texts]


class LaterHeader(NamedTuple):
    """Some rows that may be a header.

    is_the_logs: whether they are the log's own header again.
    is_plain: whether they plainly head the column of times. "Time sync, OK" may be only a note.
    """

    rows: _Rows
    is_the_logs: bool
    is_plain: bool

    @property
    def start(self) -> int:
        return min(self.rows)

    @property
    def texts(self) -> list[str]:
        return [text for row in self.rows.values() for text in row.values()]

    def over(self, column: int) -> list[str]:
        return [row[column] for row in self.rows.values() if column in row]


def later_headers(block: Block, readings: Readings) -> Iterator[LaterHeader]:
    """Yield the header of each run of rows with no time, if it has one and times follow it."""
    if not (untimed := readings.untimed):
        return
    timed = readings.row_numbers[readings.is_timed]
    timed_above = dict(zip(untimed, np.searchsorted(timed, list(untimed)).tolist(), strict=True))
    first = {row: texts for row, texts in block.above.items() if row >= block.top}
    for count, run in groupby(untimed, timed_above.__getitem__):
        rows = {row: untimed[row] for row in run}
        if count < len(timed) and (header := _repeat(rows, first, block) or _new(rows, block)):
            yield header


def _repeat(rows: _Rows, first: _Rows, block: Block) -> LaterHeader | None:
    """Return the last of some rows that repeats a row of the `first` header, at least in part.

    The header's other rows are compared too, if they are repeated with it.
    """
    for row, place in product(reversed(rows), reversed(first)):
        if _may_repeat(rows[row], first[place], block.times):
            old = {row + at - place: texts for at, texts in first.items()}
            new = {at: rows[at] for at in old if at == row or len(rows.get(at, ())) == len(old[at])}
            is_same = not any(_differs(new[at], old[at], block) for at in new)
            return LaterHeader(new, is_the_logs=is_same, is_plain=True)
    return None


def _may_repeat(row: Texts, header: Texts, times: int) -> bool:
    """Whether a row repeats the header of the times, or every other cell of that header row."""
    has_the_others = row.keys() == header.keys() and row == {**header, times: row.get(times)}
    has_the_times = times in header and header[times].casefold() in map(str.casefold, row.values())
    return len(row) > 1 and (has_the_others or has_the_times)


def _differs(row: Texts, header: Texts, block: Block) -> bool:
    """Whether a row has other words than a header, over a column that matters."""
    changed = (at for at, text in row.items() if key_of(text) != key_of(header.get(at, "")))
    return any(
        block[at].meaning not in (Meaning.OTHER, Meaning.LABEL) or names_a_temperature(row[at])
        for at in changed
    )


def _new(rows: _Rows, block: Block) -> LaterHeader | None:
    """Return the last row of words that names a time and is no title, with any units below it."""
    for row, texts in reversed(rows.items()):
        names_time = len(texts) > 1 and any(map(TIME_WORD.search, texts.values()))
        if names_time and not (_has_a_number(texts) or block.has_above_it(texts)):
            below = {at: it for at, it in rows.items() if at > row and it.keys() != {0}}
            last_word = "".join(words_of(texts.get(block.times, "").partition("(")[0])[-1:])
            is_plain = bool(_ONLY_TIME_WORDS.fullmatch(last_word)) and max(texts) > block.times
            return LaterHeader({row: texts} | below, is_the_logs=False, is_plain=is_plain)
    return None


def _has_a_number(row: Texts) -> bool:
    return any(re.match(r"[-+]?\d", text) for text in row.values())
