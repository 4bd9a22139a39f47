"""Turning the chunks of a log into arrays of numbers."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial, reduce
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.formats.grid import Grid, tidy
from eqbook.inputs.logs.layout.blocks import Texts
from eqbook.inputs.logs.layout.channels import Channel
from eqbook.inputs.logs.layout.clocks import Clock
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.quality import grades_of
from eqbook.inputs.logs.layout.words import Meaning
from eqbook.inputs.logs.readings.bulk import is_filled
from eqbook.inputs.logs.readings.chunks import Chunk, Wanted, chunks_by_row, chunks_in_bulk
from eqbook.inputs.logs.readings.times import for_each_text, numbers_of_a_log, times_of
from eqbook.inputs.model import Origin
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.tables.cells import as_text
from eqbook.problems import InputError, progress

MOST_READINGS, MOST_UNTIMED = 20_000_000, 200_000
_GROWTH = 16


class CodedTexts(NamedTuple):
    """A column that repeats a few texts. `codes` has each row's index into `texts`."""

    codes: NDArray[np.int32]
    texts: list[str]

    def at(self, rows: slice | NDArray[Any]) -> "CodedTexts":
        return self._replace(codes=self.codes[rows])

    def distinct(self) -> list[str]:
        """Return the texts that its rows have, in their order and without the empty one."""
        return [self.texts[code] for code in pd.unique(self.codes) if self.texts[code]]


@dataclass
class Readings:
    """A log's rows as arrays.

    rows: the rows' numbers in the file, chunk by chunk.
    times: each clock's seconds twice, as read with the day first and with the month first.
    values, texts: the channels, and the columns that describe them.
    cell_units: the units that each channel's cells state, each with such a cell.
    is_whole: which rows have a cell in the log's last column of numbers.
    stray: the row and column of the first cell beside a reading that is in no column of the log.
    untimed: the texts of the rows that have no time. About MOST_UNTIMED are kept.
    """

    rows: list["pd.Index[int]"]
    times: dict[Clock, tuple[Floats, Floats]]
    values: dict[LogColumn, Floats]
    texts: dict[LogColumn, CodedTexts]
    cell_units: dict[LogColumn, dict[str, str]]
    is_whole: NDArray[np.bool_]
    stray: tuple[int, int] | None
    untimed: dict[int, Texts]

    def __post_init__(self) -> None:
        qualities = {it: self.texts[it].texts for it in self.texts if it.meaning is Meaning.QUALITY}
        self.grades = {column: np.array(grades_of(column, qualities)) for column in qualities}
        """The grade of each different text in each column of quality."""

    def __len__(self) -> int:
        return len(self.is_whole)

    @property
    def has_too_many_untimed(self) -> bool:
        return len(self.untimed) >= MOST_UNTIMED

    @cached_property
    def row_numbers(self) -> NDArray[np.intp]:
        """Each row's number in the file, counted from 0."""
        return np.concatenate(self.rows)

    @cached_property
    def is_timed(self) -> NDArray[np.bool_]:
        """Which rows have a time on some clock."""
        return _any_number(chain(*self.times.values()))

    @cached_property
    def last_reading(self) -> int:
        """The number of the last row that has a reading, or -1."""
        return int(self.rows_with_readings().max(initial=-1))

    def rows_with_readings(self, among: NDArray[np.bool_] | bool = True) -> NDArray[np.intp]:
        """Return the numbers of the rows that have a time, and a number in some channel."""
        if not np.any(among):
            return np.empty(0, np.intp)
        return self.row_numbers[self.is_timed & _any_number(self.values.values()) & among]


def read_readings(
    grid: Grid, layout: LogLayout, channels: Sequence[Channel], left_out: Sequence[range] = ()
) -> Readings:
    """Read a log's rows, except those `left_out`. A long text goes through pandas, for speed."""
    wanted = Wanted(channels, layout)
    if chunks := chunks_in_bulk(grid, layout, wanted):
        with suppress(pd.errors.ParserError, csv.Error):
            return _Collector(wanted, grid.origin).collect(_without(left_out, chunks))
    chunks = chunks_by_row(grid, layout, wanted)
    return _Collector(wanted, grid.origin).collect(_without(left_out, chunks))


def _without(left_out: Sequence[range], chunks: Iterable[Chunk]) -> Iterator[Chunk]:
    """Yield the chunks without some rows. The ranges are in order, and do not overlap."""
    edges = [edge for rows in left_out for edge in (rows.start, rows.stop)]
    for cells, whole_rows in chunks:
        kept = cells[np.searchsorted(edges, cells.index, "right") % 2 == 0] if edges else cells
        if len(kept):
            yield Chunk(kept, whole_rows)


class _Growing:
    """An array that grows in a few large steps, because each step copies it.

    It reserves room for at most `most` numbers, and never writes into the array `start`.
    """

    def __init__(self, most: int, start: Floats) -> None:
        self.most, self.filled = most, start
        self._room = start

    def extend(self, more: Floats) -> None:
        start, end = len(self.filled), len(self.filled) + len(more)
        if end > len(self._room):
            self._room = np.empty(max(end, min(_GROWTH * start, self.most)))
            self._room[:start] = self.filled
        self._room[start:end] = more
        self.filled = self._room[:end]


class _Collector:
    """Converts each chunk to arrays, and joins those."""

    def __init__(self, wanted: Wanted, origin: Origin) -> None:
        self.origin, self.most = origin, MOST_READINGS // max(len(wanted.values), 1)
        self.rows: list[pd.Index[int]] = []
        self.day_first = {clock: _Growing(self.most, np.empty(0)) for clock in wanted.clocks}
        self.month_first: dict[Clock, _Growing] = {}
        self.values = {column: _Growing(self.most, np.empty(0)) for column in wanted.values}
        self.texts = {it: (list[NDArray[np.int32]](), dict[str, int]()) for it in wanted.texts}
        self.cell_units = {column: dict[str, str]() for column in wanted.values}
        self.last, self.is_whole = wanted.last, list[NDArray[np.bool_]]()
        self.columns = wanted.columns
        self.stray: tuple[int, int] | None = None
        self.untimed: dict[int, Texts] = {}

    def collect(self, chunks: Iterable[Chunk]) -> Readings:
        for chunk in chunks:
            self._add(chunk)
        if not self.rows:
            raise InputError(
                f"{self.origin}: the rows of this log cannot be read. Export it again."
            )
        times = {
            clock: (dmy.filled, self.month_first.get(clock, dmy).filled)
            for clock, dmy in self.day_first.items()
        }
        values = {column: numbers.filled for column, numbers in self.values.items()}
        texts = {
            column: CodedTexts(np.concatenate(codes), list(known))
            for column, (codes, known) in self.texts.items()
        }
        is_whole = np.concatenate(self.is_whole)
        return Readings(
            self.rows, times, values, texts, self.cell_units, is_whole, self.stray, self.untimed
        )

    def _add(self, chunk: Chunk) -> None:
        cells = chunk.cells
        self._count(cells.index)
        times = [time for clock in self.day_first for time in self._add_times(cells, clock)]
        for column, earlier in self.values.items():
            earlier.extend(numbers_of_a_log(cells[column.index], self.cell_units[column]))
        for column, (codes, known) in self.texts.items():
            codes.append(for_each_text(cells[column.index], partial(_code, known), np.int32))
        self.is_whole.append(is_filled(cells[self.last]))
        self._keep_odd_rows(chunk, _any_number(times))

    def _keep_odd_rows(self, chunk: Chunk, is_timed: NDArray[np.bool_]) -> None:
        """Keep all cells of the rows that have no time, and of the first with a stray cell."""
        cells, rows = chunk.cells, chunk.cells.index
        is_stray = np.any([is_filled(cells[at]) for at in cells if at not in self.columns], axis=0)
        if len(self.untimed) < MOST_UNTIMED and not is_timed.all():
            untimed = rows[~is_timed].tolist()
            for row, line in zip(untimed, chunk.whole_rows(untimed), strict=True):
                if line:
                    self.untimed[row] = {index: as_text(raw) for index, raw in line.items()}
        if not self.stray and is_stray.any():
            has_number = _any_number(it.filled[-len(rows) :] for it in self.values.values())
            found = rows[is_stray & is_timed & has_number].tolist()
            lines = zip(found, chunk.whole_rows(found), strict=True)
            # To pandas, a cell of blanks is not empty.
            strays = ((row, at) for row, line in lines for at in line if at not in self.columns)
            self.stray = next(strays, None)

    def _count(self, rows: "pd.Index[int]") -> None:
        self.rows.append(rows)
        if (count := sum(map(len, self.rows))) > self.most:
            raise InputError(
                f"{self.origin.file}: the log has more than {MOST_READINGS:,} readings, which is "
                "the limit. Export a shorter period, fewer channels or longer intervals."
            )
        progress.info("Reading %s: %s rows", self.origin.file, f"{count:,}")

    def _add_times(self, cells: pd.DataFrame, clock: Clock) -> tuple[Floats, Floats]:
        dmy, mdy = times_of(cells, clock)
        if dmy is not mdy and clock not in self.month_first:  # Until here both orders agree.
            self.month_first[clock] = _Growing(self.most, self.day_first[clock].filled)
        if clock in self.month_first:
            self.month_first[clock].extend(mdy)
        self.day_first[clock].extend(dmy)
        return dmy, mdy


def _any_number(columns: Iterable[Floats]) -> NDArray[np.bool_]:
    """Return which rows have a number in at least one of some columns."""
    return reduce(np.logical_or, map(np.isfinite, columns))


def _code(known: dict[str, int], cell: object) -> int:
    """Return a number for a text. A new text gets the next number."""
    return known.setdefault(tidy(str(cell))[:80], len(known))
