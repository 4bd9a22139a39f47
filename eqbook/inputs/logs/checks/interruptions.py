"""Accounting for a log's rows that have no time: further headers, notes and unread readings.

The layout comes from the first rows alone. These checks test it against all the others.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.formats.grid import Grid, Line
from eqbook.inputs.logs.checks import jumps
from eqbook.inputs.logs.layout.columns import reading_of
from eqbook.inputs.logs.layout.finding import NEW_HEADER, LogLayout
from eqbook.inputs.logs.layout.words import Meaning, names_a_measure, names_a_temperature
from eqbook.inputs.logs.readings.arrays import Readings
from eqbook.inputs.logs.readings.traces import LogTrace
from eqbook.inputs.tables.cells import as_text
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import InputError

_TIME_AND_NUMBER = re.compile(r"(\b(19|20)\d\d|\d:\d\d).*[\s;,|]-?\d+[.,]\d")
_FEW_NOTES, _LONGEST_ROW = 10, 300
_Texts = Mapping[int, str]


class Interruptions:
    """The rows of a log that have no time. `above` are those before its first reading."""

    def __init__(self, grid: Grid, layout: LogLayout, readings: Readings) -> None:
        self.origin, self.layout, self.readings = grid.origin, layout, readings
        first_row = layout.block.first_row
        self.above = {row: _texts(line) for row, line in grid.head if row < first_row}
        self.rows = {row: _texts(line) for row, line in readings.untimed}
        self.titles = set(map(_without_digits, self.above.values()))
        self.header = {row: texts for row, texts in self.above.items() if row >= layout.block.top}
        read = readings.rows_with_readings(bool(self.rows))
        counts = zip(self.rows, np.searchsorted(read, list(self.rows)).tolist(), strict=True)
        self.between = {row: count for row, count in counts if count < len(read)}
        """The rows that have readings below them, each with the count of readings above it."""

    @cached_property
    def notes(self) -> dict[int, _Texts]:
        """The rows between the readings that say something new, each with its new cells."""
        if not self.between:
            return {}
        values = {text for column in self.layout.block.columns.values() for text in column.written}
        above = {(at, key_of(it)) for texts in self.above.values() for at, it in texts.items()}

        def is_new(at: int, text: str) -> bool:
            return text not in values and (at, key_of(text)) not in above

        new = {
            row: {at: text for at, text in self.rows[row].items() if is_new(at, text)}
            for row in self.between
            if self._is_a_title(row) or not self._has_a_reading(row)
        }
        return {row: texts for row, texts in new.items() if texts}

    def about_the_log(self) -> Warnings:
        """Refuse a header that changes. Ask about rows that may be a header, or unread readings."""
        if (row := next(self._changed_headers(), None)) is not None:
            raise InputError(f"{self.origin}: {NEW_HEADER.format(row + 1)}.")
        if found := next(self._other_quantities(), None):
            row, text = found
            yield (
                GUESSED,
                f'row {row + 1} says "{text[:80]}", but the rows after it are read under the '
                "first header. If their columns differ, save each part as a separate file.",
            )
        lost = list(self.rows if self.readings.has_too_many_untimed else self._unread_readings())
        if len(lost) > _FEW_NOTES:
            yield (
                GUESSED,
                f"at least {len(lost):,} rows are not used, because their time cannot be read. The "
                f"first is row {lost[0] + 1}. If they are readings, write them as the other rows "
                "are written. If not, delete them.",
            )

    def about_jumps(self, trace: LogTrace) -> Iterator[str]:
        """Yield a question if the temperature jumps at a note, which may start another logger."""
        if not (notes := list(self.notes)):
            return
        notes_above = np.searchsorted(notes, trace.row_numbers())
        counts, parts = np.unique(notes_above, return_inverse=True)
        if (part := jumps.odd_one_out(trace.celsius, parts.astype(np.int32))) is not None:
            note = notes[counts[max(part, 1)] - 1]  # The first part has a note only at its end.
            yield (
                f'the temperature jumps after the note "{" ".join(self.rows[note].values())[:80]}" '
                f"in row {note + 1}, but all readings are used as one sensor's. If another sensor "
                "starts there, save each part as a separate file."
            )

    def _changed_headers(self) -> Iterator[int]:
        """Yield each row that repeats the header, with other words over a column that matters.

        Only the last such row before some readings counts. The header's other rows are compared
        too, if they are repeated with it.
        """
        repeats = {
            readings_above: (row, place)
            for row, readings_above in self.between.items()
            for place, original in self.header.items()
            if _may_repeat(self.rows[row], original, self.layout.block.times)
        }
        for row, place in repeats.values():
            for at, original in self.header.items():
                again = self.rows.get(row + at - place, {})
                if (at == place or len(again) == len(original)) and self._differs(again, original):
                    yield row

    def _differs(self, again: _Texts, original: _Texts) -> bool:
        changed = (at for at, text in again.items() if key_of(text) != key_of(original.get(at, "")))
        return any(
            self.layout.block[at].meaning not in (Meaning.OTHER, Meaning.LABEL)
            or names_a_temperature(again[at])
            for at in changed
        )

    def _other_quantities(self) -> Iterator[tuple[int, str]]:
        """Yield each note that names a temperature, or another quantity in a channel's column."""
        channels = {column.index for column in self.readings.values}
        for row, texts in self.notes.items():
            for at, text in () if self._is_a_title(row) else texts.items():
                if names_a_temperature(text) or (at in channels and names_a_measure([text])):
                    yield row, text

    def _unread_readings(self) -> Iterator[int]:
        """Yield the rows that look like readings, except those that a history counts as dropped."""
        has_header = any(column.names_time for column in self.layout.block.columns.values())
        for row, texts in (self.rows if has_header else self.above | self.rows).items():
            is_counted = row in self.between and self._has_a_reading(row)
            is_like_one = _TIME_AND_NUMBER.search(" ".join(texts.values())[:_LONGEST_ROW])
            if is_like_one and not (is_counted or (has_header and self._is_a_title(row))):
                yield row

    def _is_a_title(self, row: int) -> bool:
        """Whether a row repeats one above the log, perhaps with another page number or date."""
        return _without_digits(self.rows[row]) in self.titles

    def _has_a_reading(self, row: int) -> bool:
        cells = (self.rows[row].get(column.index) for column in self.readings.values)
        return any(reading_of(cell)[0] is not None for cell in cells)


def _texts(line: Line) -> dict[int, str]:
    return {index: as_text(raw) for index, raw in line.items()}


def _without_digits(texts: _Texts) -> str:
    return re.sub(r"\d+", "", "|".join(texts.values()))


def _may_repeat(row: _Texts, header: _Texts, times: int) -> bool:
    """Whether a row repeats the header of the times, or every other cell of that header row."""
    has_the_others = row.keys() == header.keys() and row == {**header, times: row.get(times)}
    return len(row) > 1 and (has_the_others or header.get(times) in row.values())
