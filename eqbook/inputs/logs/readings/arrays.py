"""Reading a log's columns in bulk, a chunk at a time, into arrays of numbers."""

import csv
import io
import math
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from itertools import chain, islice, takewhile
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.background import in_background
from eqbook.files import open_file
from eqbook.inputs.formats.grid import Delimited, Grid, tidy
from eqbook.inputs.logs.layout.channels import Channel
from eqbook.inputs.logs.layout.clocks import Clock, Part
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.quality import grades_of
from eqbook.inputs.logs.layout.words import Meaning
from eqbook.inputs.logs.readings.times import DAY, for_each_text, numbers_of_a_log, times_of
from eqbook.inputs.notation.numbers import Floats
from eqbook.problems import InputError, progress

MOST_READINGS = 20_000_000
_BLOCK, _SHORT, _PARSERS, _BATCH, _GROWTH = 2**21, 50_000, 2, 50_000, 16
_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T][\d:.]+")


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
    """

    rows: list["pd.Index[int]"]
    times: dict[Clock, tuple[Floats, Floats]]
    values: dict[LogColumn, Floats]
    texts: dict[LogColumn, CodedTexts]

    def __post_init__(self) -> None:
        qualities = {it: self.texts[it].texts for it in self.texts if it.meaning is Meaning.QUALITY}
        self.grades = {column: np.array(grades_of(column, qualities)) for column in qualities}
        """The grade of each different text in each column of quality."""


class _Wanted:
    """The columns that some channels need."""

    def __init__(self, channels: Sequence[Channel]) -> None:
        self.clocks = {clock for channel in channels for clock in channel.clocks}
        self.values = [channel.column for channel in channels]
        described = ((*channel.qualities, channel.units, *channel.marks) for channel in channels)
        self.texts = set(filter(None, chain.from_iterable(described)))
        times = (index for clock in self.clocks for index in clock.parts)
        self.every = sorted({*times, *(column.index for column in (*self.values, *self.texts))})


def read_readings(grid: Grid, layout: LogLayout, channels: Sequence[Channel]) -> Readings:
    """Read all the rows of a log. A long text file goes through pandas, which is faster."""
    wanted = _Wanted(channels)
    if (source := grid.delimited) and source.path.stat().st_size > _SHORT and layout.stop is None:
        try:
            return _joined(_bulk_chunks(source, layout, wanted), wanted, grid)
        except pd.errors.ParserError:
            pass  # It fails on odd quotation marks, and on a quoted text that spans two blocks.
    return _joined(_chunks(grid, layout, wanted), wanted, grid)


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


def _joined(chunks: Iterable[pd.DataFrame], wanted: _Wanted, grid: Grid) -> Readings:
    """Convert each chunk to arrays, and join those."""
    most, empty = MOST_READINGS // max(len(wanted.values), 1), np.empty(0)
    rows: list[pd.Index[int]] = []
    day_first = {clock: _Growing(most, empty) for clock in wanted.clocks}
    month_first: dict[Clock, _Growing] = {}
    values = {column: _Growing(most, empty) for column in wanted.values}
    texts = {column: (list[NDArray[np.int32]](), dict[str, int]()) for column in wanted.texts}
    for chunk in chunks:
        rows.append(chunk.index)
        if (count := sum(map(len, rows))) > most:
            raise InputError(
                f"{grid.origin.file}: the log has more than {MOST_READINGS:,} readings, which is "
                "the limit. Export a shorter period, fewer channels or longer intervals."
            )
        progress.info("Reading %s: %s rows", grid.origin.file, f"{count:,}")
        for clock, earlier in day_first.items():
            dmy, mdy = times_of(chunk, clock)
            if dmy is not mdy and clock not in month_first:  # Until here both orders agree.
                month_first[clock] = _Growing(most, earlier.filled)
            if clock in month_first:
                month_first[clock].extend(mdy)
            earlier.extend(dmy)
        for column, earlier in values.items():
            earlier.extend(numbers_of_a_log(chunk[column.index]))
        for column, (codes, known) in texts.items():
            codes.append(for_each_text(chunk[column.index], partial(_code, known), np.int32))
    if not rows:
        raise InputError(f"{grid.origin}: the rows of this log cannot be read. Export it again.")
    return Readings(
        rows,
        {clock: (it.filled, month_first.get(clock, it).filled) for clock, it in day_first.items()},
        {column: numbers.filled for column, numbers in values.items()},
        {
            column: CodedTexts(np.concatenate(codes), list(known))
            for column, (codes, known) in texts.items()
        },
    )


def _code(known: dict[str, int], cell: object) -> int:
    """Return a number for a text. A new text gets the next number."""
    return known.setdefault(tidy(str(cell))[:80], len(known))


def _bulk_chunks(source: Delimited, layout: LogLayout, wanted: _Wanted) -> Iterator[pd.DataFrame]:
    """Yield a text file in chunks. pandas parses the next ones meanwhile, on other cores."""
    block = layout.block
    kinds: dict[int, Any] = {column.index: object for column in wanted.texts}
    for index, part in (item for clock in wanted.clocks for item in clock.parts.items()):
        if part is Part.STAMP:  # ISO stamps are read as bytes, with one to spare.
            first = _PLAIN_ISO.fullmatch(str(block[index].cells[0].raw))
            kinds[index] = f"S{len(first[0]) + 1}" if first else object
    parse = partial(_parse, source.delimiter, wanted.every, kinds)
    row, waiting = block.first_row, deque[Future[pd.DataFrame]]()
    for text in chain(_blocks(source, row), [b""] * _PARSERS):
        if text:
            waiting.append(in_background(partial(parse, text)))
        if len(waiting) > _PARSERS or (waiting and not text):
            chunk = waiting.popleft().result()
            yield chunk.set_axis(chunk.index + row)
            row += len(chunk)


def _blocks(source: Delimited, first_row: int) -> Iterator[bytes]:
    """Yield a file's whole lines from a row on, in large blocks of UTF-8."""
    with io.TextIOWrapper(open_file(source.path), source.encoding, "replace", newline="") as stream:
        lines = iter(stream.readline, "")
        rows = csv.reader(lines, delimiter=source.delimiter, skipinitialspace=True)
        deque(islice(rows, first_row), maxlen=0)
        # Decoding takes time, so UTF-8 is passed on as it is if its lines end in the usual way.
        is_usual = stream.newlines in ("\n", "\r\n") and stream.tell() <= source.path.stat().st_size
        if source.encoding.startswith("utf-8") and is_usual:
            stream.buffer.seek(stream.tell())
            while block := stream.buffer.read(_BLOCK):
                yield block + stream.buffer.readline()
        else:
            while text := stream.read(_BLOCK):
                yield (text + stream.readline()).encode(errors="replace")


def _parse(delimiter: str, columns: list[int], kinds: dict[int, Any], text: bytes) -> pd.DataFrame:
    """Parse some columns of a block. It gets a header, since no row may reach the last of them."""
    header = delimiter.join(map(str, range(columns[-1] + 1)))
    frame = pd.read_csv(
        io.BytesIO(f"{header}\n".encode() + text),
        encoding_errors="replace",
        sep=delimiter,
        usecols=columns,
        index_col=False,
        skip_blank_lines=False,
        skipinitialspace=True,
        dtype={str(index): kind for index, kind in kinds.items()},
        na_filter=False,
        low_memory=False,
    )
    frame = frame.set_axis(columns, axis="columns")
    cut = [index for index in kinds if _may_be_cut(frame[index].to_numpy())]
    return _parse(delimiter, columns, kinds | dict.fromkeys(cut, object), text) if cut else frame


def _may_be_cut(cells: NDArray[Any]) -> bool:
    """Whether a column of bytes has a cell that fills its fixed width."""
    if cells.dtype.kind != "S":
        return False
    return bool(np.ascontiguousarray(cells).view(np.uint8).reshape(-1, cells.itemsize)[:, -1].any())


def _chunks(grid: Grid, layout: LogLayout, wanted: _Wanted) -> Iterator[pd.DataFrame]:
    """Yield any grid in chunks, with every cell as text."""
    first, stop = layout.block.first_row, layout.stop or math.inf
    rows = (row for row in takewhile(lambda row: row[0] < stop, grid.rows()) if row[0] >= first)
    parts = {index: part for clock in wanted.clocks for index, part in clock.parts.items()}
    while batch := list(islice(rows, _BATCH)):
        columns = {
            index: [_text(line.get(index), parts.get(index)) for _, line in batch]
            for index in wanted.every
        }
        yield pd.DataFrame(columns, index=[row for row, _ in batch], dtype=object)


def sampled_times(layout: LogLayout) -> list[float]:
    """Return the seconds of a log's first rows, in the order of day and month that runs best."""
    block, clock = layout.block, layout.clocks[0]
    cells = {
        at: [_text(cell.raw, clock.parts[at]) for cell in block[at].sample] for at in clock.parts
    }
    both = times_of(pd.DataFrame(cells, dtype=object), clock)
    return list(min(both, key=lambda times: np.nan_to_num(np.abs(np.diff(times)), nan=1e12).sum()))


def _text(raw: object, part: Part | None) -> str:
    """Return a cell as the text that a CSV file would have for it."""
    if isinstance(raw, timedelta):
        seconds = raw.total_seconds() % DAY if part is Part.TIME_OF_DAY else raw.total_seconds()
        minutes, seconds = divmod(round(seconds, 3), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(raw, float):
        return repr(raw).removesuffix(".0")
    return "" if raw is None else str(raw)
