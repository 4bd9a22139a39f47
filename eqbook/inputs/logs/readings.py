"""Reading a log's columns in bulk, a chunk at a time, into arrays of numbers."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike, NDArray

from eqbook.inputs.formats.grid import Delimited, Grid, Line, tidy
from eqbook.inputs.logs.channels import Channel
from eqbook.inputs.logs.clocks import Clock, Part
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.times import DAY, for_each_text, numbers_of_a_log, times_of
from eqbook.inputs.notation.numbers import Floats
from eqbook.problems import InputError, progress

MOST_READINGS = 20_000_000
FAULT = np.inf
"""Stands for a status word. An empty cell, as in an event row, is NaN."""

_CHUNK, _SHORT = 250_000, 50_000
_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T][\d:.]+")
_STAMP_AS_BYTES = "S40"


class CodedTexts(NamedTuple):
    """A column that repeats a few texts. `codes` has each row's index into `texts`."""

    codes: NDArray[np.int32]
    texts: list[str]

    def each(self, function: Callable[[str], Any], dtype: DTypeLike) -> NDArray[Any]:
        """Return a function's value for each row."""
        return np.array(list(map(function, self.texts)), dtype)[self.codes]


@dataclass
class Readings:
    """A log's rows as arrays.

    rows: each row's number in the file.
    times: each clock's seconds twice, as read with the day first and with the month first.
    values, texts: the channels, and the columns that describe them, by their place in the file.
    """

    rows: NDArray[np.int32]
    times: dict[Clock, tuple[Floats, Floats]]
    values: dict[int, Floats]
    texts: dict[int, CodedTexts]


class _Wanted(NamedTuple):
    """The columns that must be read."""

    clocks: list[Clock]
    values: list[int]
    texts: list[int]

    @property
    def every(self) -> list[int]:
        times = (index for clock in self.clocks for index in clock.parts)
        return sorted({*times, *self.values, *self.texts})


def read_readings(grid: Grid, layout: LogLayout, channels: Sequence[Channel]) -> Readings:
    """Read all the rows of a log. A long text file goes through pandas, which is faster."""
    wanted = _Wanted(
        list(dict.fromkeys(channel.clock for channel in channels)),
        [channel.column.index for channel in channels],
        sorted({column.index for channel in channels for column in channel.described_by}),
    )
    if (source := grid.delimited) and source.path.stat().st_size > _SHORT:
        _refuse_early_if_too_long(source, layout)
        try:
            return _joined(_bulk_chunks(source, layout, wanted), wanted, grid)
        except pd.errors.ParserError:
            pass  # It fails on a column that no row reaches, and on odd quotation marks.
    return _joined(_chunks(grid, layout, wanted), wanted, grid)


def _joined(chunks: Iterable[pd.DataFrame], wanted: _Wanted, grid: Grid) -> Readings:
    """Convert each chunk to arrays, and join those."""
    parts: dict[object, list[Any]] = defaultdict(list)
    texts: dict[int, dict[str, int]] = {index: {} for index in wanted.texts}
    count = 0
    for chunk in chunks:
        count += len(chunk)
        if count * len(wanted.values) > MOST_READINGS:
            raise _too_many(grid.origin.file)
        progress.info("Reading %s: %s rows", grid.origin.file, f"{count:,}")
        parts["rows"].append(chunk.index.to_numpy(np.int32))
        for clock in wanted.clocks:
            parts[clock].append(times_of(chunk, clock))
        for index in wanted.values:
            parts["values", index].append(numbers_of_a_log(chunk[index], FAULT))
        for index, known in texts.items():
            parts[index].append(for_each_text(chunk[index], partial(_code, known), np.int32))
    if not count:
        raise InputError(f"{grid.origin}: the rows of this log cannot be read. Export it again.")
    return Readings(
        np.concatenate(parts.pop("rows")),
        {clock: _in_both_orders(parts.pop(clock)) for clock in wanted.clocks},
        {index: np.concatenate(parts.pop(("values", index))) for index in wanted.values},
        {at: CodedTexts(np.concatenate(parts.pop(at)), list(known)) for at, known in texts.items()},
    )


def _code(known: dict[str, int], cell: object) -> int:
    """Return a number for a text. A new text gets the next number."""
    return known.setdefault(tidy(str(cell))[:80], len(known))


def _in_both_orders(chunks: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """Join the times of all chunks. If the order of a date never matters, both are one array."""
    day_first = np.concatenate([dmy for dmy, _ in chunks])
    if all(dmy is mdy for dmy, mdy in chunks):
        return day_first, day_first
    return day_first, np.concatenate([mdy for _, mdy in chunks])


def _bulk_chunks(source: Delimited, layout: LogLayout, wanted: _Wanted) -> Iterator[pd.DataFrame]:
    """Yield a text file in chunks. pandas converts plain numbers itself."""
    block = layout.block
    kinds: dict[int, Any] = dict.fromkeys(wanted.texts, object)
    for stamps in (clock.columns(Part.STAMP) for clock in wanted.clocks):
        if len(stamps) > 1:  # A date and a time in separate columns are joined as text.
            kinds |= dict.fromkeys(stamps, object)
        elif stamps and _PLAIN_ISO.fullmatch(str(block.cells(stamps[0])[0])):
            kinds[stamps[0]] = _STAMP_AS_BYTES
    names = {f"column {index}": index for index in wanted.every}
    with pd.read_csv(
        source.path,
        sep=source.delimiter,
        encoding=source.encoding,
        encoding_errors="replace",
        compression=None,
        header=None,
        names=[f"column {index}" for index in range(wanted.every[-1] + 1)],
        usecols=list(names),
        index_col=False,
        skiprows=block.first_row,
        nrows=None if layout.stop is None else layout.stop - block.first_row,
        skip_blank_lines=False,
        skipinitialspace=True,
        dtype={f"column {index}": kind for index, kind in kinds.items()},
        na_filter=False,
        low_memory=False,
        chunksize=_CHUNK,
    ) as reader:
        for chunk in filter(len, reader):
            yield chunk.rename(columns=names).set_axis(chunk.index + block.first_row)


def _refuse_early_if_too_long(source: Delimited, layout: LogLayout) -> None:
    shortest = min(sum(len(str(raw)) + 1 for raw in line.values()) for line in layout.block.lines)
    if source.path.stat().st_size < shortest * MOST_READINGS:
        return
    with source.path.open("rb") as stream:
        lines = sum(block.count(b"\n") for block in iter(lambda: stream.read(2**24), b""))
    if lines - layout.block.first_row > MOST_READINGS:
        raise _too_many(source.path.name)


def _chunks(grid: Grid, layout: LogLayout, wanted: _Wanted) -> Iterator[pd.DataFrame]:
    """Yield any grid in chunks, with every cell as text."""
    first, stop = layout.block.first_row, layout.stop or math.inf
    rows = (row for row in grid.rows() if first <= row[0] < stop)
    apart = {index for clock in wanted.clocks if len(clock.parts) > 1 for index in clock.parts}
    while batch := list(islice(rows, _CHUNK // 5)):
        columns = {
            index: [_text(line.get(index), index in apart) for _, line in batch]
            for index in wanted.every
        }
        yield pd.DataFrame(columns, index=[row for row, _ in batch], dtype=object)


def sampled_times(lines: Sequence[Line], clock: Clock) -> list[float]:
    """Return the seconds of a log's first rows, in the order of day and month that runs best."""
    is_apart = len(clock.parts) > 1
    cells = {at: [_text(line.get(at), is_apart) for line in lines] for at in clock.parts}
    both = times_of(pd.DataFrame(cells, dtype=object), clock)
    return list(min(both, key=lambda times: np.nan_to_num(np.abs(np.diff(times)), nan=1e12).sum()))


def _text(raw: object, is_clock_apart: bool) -> str:
    """Return a cell as the text that a CSV file would have for it."""
    if isinstance(raw, timedelta):
        minutes, seconds = divmod(
            round(raw.total_seconds() % DAY if is_clock_apart else raw.total_seconds(), 3), 60
        )
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(raw, datetime):
        return raw.date().isoformat() if is_clock_apart else raw.isoformat(" ")
    if isinstance(raw, float):
        return repr(raw).removesuffix(".0")
    return "" if raw is None else str(raw)


def _too_many(file: str) -> InputError:
    """Return the error for a log that is over the limit."""
    return InputError(
        f"{file}: the log has more than {MOST_READINGS:,} readings, which is the limit. Export a "
        "shorter period, fewer channels or longer intervals."
    )
