"""Reading some columns of a log, a chunk of rows at a time."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from datetime import timedelta
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from eqbook.background import in_background
from eqbook.files import open_file
from eqbook.inputs.formats.grid import Delimited, Grid, Line
from eqbook.inputs.logs.layout.channels import Channel
from eqbook.inputs.logs.layout.clocks import Part
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.readings.bulk import BlockParser
from eqbook.inputs.logs.readings.times import DAY, times_of

_BLOCK, _SHORT, _PARSERS, _BATCH = 3 * 2**20, 50_000, 2, 50_000
_STRAYS = -1
"""One column that stands for all those outside the layout, since they may be very many."""
_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T][\d:.]+")


class Chunk(NamedTuple):
    """Some rows of a log, indexed by their numbers in the file.

    cells: the wanted columns. It may have others too, and has all that are outside the layout.
    whole_rows: gives all the cells of the rows with some numbers. It is slow.
    """

    cells: pd.DataFrame
    whole_rows: Callable[[Iterable[int]], Iterable[Line]]


class Wanted:
    """The columns that some channels need. Of the `last`, it is enough to know if it is filled."""

    def __init__(self, channels: Sequence[Channel], layout: LogLayout) -> None:
        self.clocks = {clock for channel in channels for clock in channel.clocks}
        self.parts = {index: part for clock in self.clocks for index, part in clock.parts.items()}
        self.values = [channel.column for channel in channels]
        described = ((*channel.qualities, channel.units) for channel in channels)
        self.texts = set(filter(None, chain(*described, layout.marks)))
        self.columns, self.last = layout.block.columns.keys(), layout.last_filled.index
        self.read = {*self.parts, *(column.index for column in (*self.values, *self.texts))}
        self.every = sorted({*self.read, self.last})


def chunks_in_bulk(grid: Grid, layout: LogLayout, wanted: Wanted) -> Iterator[Chunk] | None:
    """Return the chunks of a long text file, or None for any other log.

    Taking them raises ParserError or csv.Error on odd quotation marks, on a quoted text that spans
    two blocks, and on a row that is far too wide.
    """
    if (source := grid.delimited) and source.path.stat().st_size > _SHORT:
        return _bulk_chunks(source, layout, wanted)
    return None


def _bulk_chunks(source: Delimited, layout: LogLayout, wanted: Wanted) -> Iterator[Chunk]:
    """Yield a text file in chunks. pandas parses the next ones meanwhile, on other cores."""
    parser = BlockParser(source.delimiter, _kinds(layout, wanted), wanted.columns)
    row, waiting = layout.block.first_row, deque[tuple[bytes, Future[pd.DataFrame]]]()
    for text in chain(_blocks(source, row), [b""] * _PARSERS):
        if text:
            waiting.append((text, in_background(partial(parser.parse, text))))
        if len(waiting) > _PARSERS or (waiting and not text):
            block, parsed = waiting.popleft()
            cells = parsed.result()
            yield Chunk(cells.set_axis(cells.index + row), partial(parser.rows_in, block, row))
            row += len(cells)


def _kinds(layout: LogLayout, wanted: Wanted) -> dict[int, Any]:
    """Return the type in which pandas is to read each column that is read. None lets it choose."""
    kinds: dict[int, Any] = dict.fromkeys(wanted.read)
    kinds |= {column.index: object for column in wanted.texts}
    for index, part in wanted.parts.items():
        if part is Part.STAMP:  # ISO stamps are read as bytes, with one to spare.
            first = _PLAIN_ISO.fullmatch(str(layout.block[index].cells[0].raw))
            kinds[index] = f"S{len(first[0]) + 1}" if first else object
    return kinds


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


def chunks_by_row(grid: Grid, layout: LogLayout, wanted: Wanted) -> Iterator[Chunk]:
    """Yield any grid in chunks, with every cell as text."""
    rows = (row for row in grid.rows() if row[0] >= layout.block.first_row)
    while batch := dict(islice(rows, _BATCH)):
        columns = {
            index: [_text(line.get(index), wanted.parts.get(index)) for line in batch.values()]
            for index in wanted.every
        }
        columns[_STRAYS] = ["" if line.keys() <= wanted.columns else "x" for line in batch.values()]
        cells = pd.DataFrame(columns, index=list(batch), dtype=object)
        yield Chunk(cells, partial(map, batch.__getitem__))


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
