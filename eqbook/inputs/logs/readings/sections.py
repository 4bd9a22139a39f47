"""Judging each header that stands between a log's rows, wherever it is.

It repeats the log's header, or starts a section of something else, or makes the log unreadable.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise, starmap
from typing import NamedTuple

import numpy as np

from eqbook.inputs.logs.layout.blocks import Block, Texts
from eqbook.inputs.logs.layout.columns import parse_cell
from eqbook.inputs.logs.layout.finding import NEW_HEADER
from eqbook.inputs.logs.layout.words import (
    REMARK,
    TIME_WORD,
    Meaning,
    names_a_measure,
    names_a_temperature,
    words_of,
)
from eqbook.inputs.logs.readings.arrays import Readings
from eqbook.inputs.model import Origin
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import InputError

_NEAR, _FEW = 10.0, 5
"""Readings may go on after a header, if a few numbers on its two sides are so many degrees near."""
_Rows = dict[int, Texts]


class OtherSection(NamedTuple):
    """The rows of the file from a header of something else up to the next header, or the end."""

    rows: range
    may_be_readings: bool


class _Header(NamedTuple):
    """A later header: its rows, and how much of the log's own header it repeats."""

    rows: _Rows
    is_the_logs: bool = False
    is_a_repeat: bool = False

    @property
    def start(self) -> int:
        return min(self.rows)

    def over(self, column: int) -> list[str]:
        return [texts[column] for texts in self.rows.values() if column in texts]


def other_sections(block: Block, readings: Readings, origin: Origin) -> list[OtherSection]:
    """Return the sections that are not the log's. Refuse one that has other temperatures."""
    return list(_Divider(block, readings, origin).sections()) if readings.untimed else []


class _Divider:
    def __init__(self, block: Block, readings: Readings, origin: Origin) -> None:
        self.block, self.readings, self.origin = block, readings, origin
        self.rows = readings.row_numbers()
        self.end = int(self.rows[-1]) + 1
        self.first_header = {row: texts for row, texts in block.above.items() if row >= block.top}

    def sections(self) -> Iterator[OtherSection]:
        headers = [header for header in self._headers() if header.is_the_logs or self._ends(header)]
        edges = pairwise([*(header.start for header in headers), self.end])
        for header, rows in zip(headers, starmap(range, edges), strict=True):
            if not header.is_the_logs:
                yield OtherSection(rows, self._may_be_readings(header, rows))

    def _headers(self) -> Iterator[_Header]:
        """Yield the header of each run of rows with no time, if it has one and times follow."""
        untimed, timed = self.readings.untimed, self.rows[self.readings.is_timed]
        above = dict(zip(untimed, np.searchsorted(timed, list(untimed)).tolist(), strict=True))
        for count, run in groupby(untimed, above.__getitem__):
            rows = {row: untimed[row] for row in run}
            if count < len(timed) and (header := self._repeat_in(rows) or self._new_in(rows)):
                yield header

    def _repeat_in(self, rows: _Rows) -> _Header | None:
        """Return the last of some rows that repeats a row of the log's header, at least in part."""
        for row in reversed(rows):
            for place, original in reversed(self.first_header.items()):
                if _may_repeat(rows[row], original, self.block.times):
                    return self._compared(rows, row, place)
        return None

    def _compared(self, rows: _Rows, row: int, place: int) -> _Header:
        """Return the header whose `row` repeats the row `place`, with any of its other rows."""
        firsts = {row + at - place: texts for at, texts in self.first_header.items()}
        again = {
            at: rows[at] for at in firsts if at == row or len(rows.get(at, ())) == len(firsts[at])
        }
        is_same = not any(self._differs(again[at], firsts[at]) for at in again)
        return _Header(again, is_the_logs=is_same, is_a_repeat=True)

    def _differs(self, again: Texts, original: Texts) -> bool:
        """Whether a row has other words than the header, over a column that matters."""
        changed = (at for at, text in again.items() if key_of(text) != key_of(original.get(at, "")))
        return any(
            self.block[at].meaning not in (Meaning.OTHER, Meaning.LABEL)
            or names_a_temperature(again[at])
            for at in changed
        )

    def _new_in(self, rows: _Rows) -> _Header | None:
        """Return the last row that is like a header, and is not one of the log's titles."""
        for row, texts in reversed(rows.items()):
            if is_like_a_header(texts) and not self.block.has_above_it(texts):
                return _Header({at: rows[at] for at in rows if at >= row})
        return None

    def _ends(self, header: _Header) -> bool:
        """Whether another header ends the log. A row such as "Time sync, OK" may be only a note."""
        texts = [text for row in header.rows.values() for text in row.values()]
        if any(map(names_a_temperature, texts)):
            raise InputError(f"{self.origin}: {NEW_HEADER.format(header.start + 1)}.")
        is_plain = header.is_a_repeat or any(map(_ends_in_a_time_word, texts))
        return is_plain or not self._readings_go_on(header.start, self.end)

    def _may_be_readings(self, header: _Header, rows: range) -> bool:
        """Whether a section has numbers in a channel, which have no name or go on from its own."""
        inside = slice(*np.searchsorted(self.rows, [rows.start, rows.stop]))
        names = [
            header.over(column.index)
            for column, values in self.readings.values.items()
            if np.isfinite(values[inside][self.readings.is_timed[inside]]).any()
        ]
        are_named = all(names_a_measure(it) or REMARK.search(" ".join(it)) for it in names)
        return bool(names) and (not are_named or self._readings_go_on(rows.start, rows.stop))

    def _readings_go_on(self, start: int, stop: int) -> bool:
        """Whether a channel's first numbers in some rows are near its last ones before them."""
        at, end = np.searchsorted(self.rows, [start, stop])
        sides = ((values[:at][::-1], values[at:end]) for values in self.readings.values.values())
        steps = (np.subtract.outer(*map(_first_numbers, both)) for both in sides)
        return any((np.abs(step) <= _NEAR).any() for step in steps)


def _first_numbers(values: Floats) -> Floats:
    start = values[: 100 * _FEW]
    return start[np.isfinite(start)][:_FEW]


def _may_repeat(row: Texts, header: Texts, times: int) -> bool:
    """Whether a row repeats the header of the times, or every other cell of that header row."""
    has_the_others = row.keys() == header.keys() and row == {**header, times: row.get(times)}
    has_the_times = times in header and header[times].casefold() in map(str.casefold, row.values())
    return len(row) > 1 and (has_the_others or has_the_times)


def is_like_a_header(row: Texts) -> bool:
    """Whether a row has only words, in several cells, and one of them names a time."""
    if len(row) < 2 or not any(map(TIME_WORD.search, row.values())):
        return False
    cells = map(parse_cell, row.values())
    return all(it.number is None and it.clock is None and not it.is_stamp for it in cells)


def _ends_in_a_time_word(text: str) -> bool:
    """Whether a text is a header such as "Event time (UTC)"."""
    return any(map(TIME_WORD.search, words_of(text.partition("(")[0])[-1:]))
