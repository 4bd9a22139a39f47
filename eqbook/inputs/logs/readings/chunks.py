"""Reading some columns of a log, a chunk of rows at a time."""

import csv
import io
import math
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from datetime import timedelta
from functools import partial
from itertools import chain, islice, takewhile
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.background import in_background
from eqbook.files import open_file
from eqbook.inputs.formats.grid import Delimited, Grid, Row, line_of
from eqbook.inputs.formats.text import swallows_rows
from eqbook.inputs.logs.layout.channels import Channel
from eqbook.inputs.logs.layout.clocks import Part
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.readings.times import DAY, times_of

_BLOCK, _SHORT, _PARSERS, _BATCH = 2**21, 50_000, 2, 50_000
_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T][\d:.]+")
_FIRST_BYTE = "S1"


class Chunk(NamedTuple):
    """Some rows of a log, indexed by their numbers in the file.

    cells: the wanted columns.
    whole_rows: gives all the cells of the rows at some positions. It is slow.
    """

    cells: pd.DataFrame
    whole_rows: Callable[[Iterable[int]], Iterable[Row]]


class Wanted:
    """The columns that some channels need.

    watched: the columns for which it is enough to know which rows fill them.
    """

    def __init__(self, channels: Sequence[Channel], layout: LogLayout) -> None:
        self.clocks = {clock for channel in channels for clock in channel.clocks}
        self.parts = {index: part for clock in self.clocks for index, part in clock.parts.items()}
        self.values = [channel.column for channel in channels]
        described = ((*channel.qualities, channel.units, *channel.marks) for channel in channels)
        self.texts = set(filter(None, chain(*described, layout.idle_columns)))
        self.watched = {column.index for column in (layout.last_filled, *layout.blank_columns)}
        self.read = {*self.parts, *(column.index for column in (*self.values, *self.texts))}
        self.every = sorted(self.read | self.watched)


def chunks_in_bulk(grid: Grid, layout: LogLayout, wanted: Wanted) -> Iterator[Chunk] | None:
    """Return the chunks of a long text file, or None for any other log.

    Taking them raises ParserError or csv.Error on odd quotation marks, and on a quoted text that
    spans two blocks.
    """
    if (source := grid.delimited) and source.path.stat().st_size > _SHORT and layout.stop is None:
        return _bulk_chunks(source, layout, wanted)
    return None


def _bulk_chunks(source: Delimited, layout: LogLayout, wanted: Wanted) -> Iterator[Chunk]:
    """Yield a text file in chunks. pandas parses the next ones meanwhile, on other cores."""
    parse = partial(_parse, source.delimiter, wanted.every, _kinds(layout, wanted))
    row, waiting = layout.block.first_row, deque[tuple[bytes, Future[pd.DataFrame]]]()
    for text in chain(_blocks(source, row), [b""] * _PARSERS):
        if text:
            waiting.append((text, in_background(partial(parse, text))))
        if len(waiting) > _PARSERS or (waiting and not text):
            block, parsed = waiting.popleft()
            cells = parsed.result()
            yield Chunk(cells.set_axis(cells.index + row), partial(_rows_in, block, source, row))
            row += len(cells)


def _kinds(layout: LogLayout, wanted: Wanted) -> dict[int, Any]:
    """Return the types in which pandas is to read the columns that hold no numbers."""
    kinds: dict[int, Any] = dict.fromkeys(wanted.watched - wanted.read, _FIRST_BYTE)
    kinds |= {column.index: object for column in wanted.texts}
    for index, part in wanted.parts.items():
        if part is Part.STAMP:  # ISO stamps are read as bytes, with one to spare.
            first = _PLAIN_ISO.fullmatch(str(layout.block[index].cells[0].raw))
            kinds[index] = f"S{len(first[0]) + 1}" if first else object
    return kinds


def _rows_in(block: bytes, source: Delimited, first: int, positions: Iterable[int]) -> list[Row]:
    """Return some whole rows of a block of text, which starts with the file's row `first`."""
    rows, wanted = enumerate(_fields(block, source.delimiter)), {*positions}
    return [(first + at, line_of(enumerate(fields))) for at, fields in rows if at in wanted]


def _fields(block: bytes, delimiter: str) -> Iterator[list[str]]:
    lines = io.StringIO(block.decode(errors="replace"), newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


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
    has_joined_lines = b'"' in text and len(frame) < len(text.splitlines())
    if has_joined_lines and any(swallows_rows(row, delimiter) for row in _fields(text, delimiter)):
        raise csv.Error
    frame = frame.set_axis(columns, axis="columns")
    cut = [at for at in kinds if kinds[at] != _FIRST_BYTE and _may_be_cut(frame[at].to_numpy())]
    return _parse(delimiter, columns, kinds | dict.fromkeys(cut, object), text) if cut else frame


def _may_be_cut(cells: NDArray[Any]) -> bool:
    """Whether a column of bytes has a cell that fills its fixed width."""
    if cells.dtype.kind != "S":
        return False
    return bool(np.ascontiguousarray(cells).view(np.uint8).reshape(-1, cells.itemsize)[:, -1].any())


def chunks_by_row(grid: Grid, layout: LogLayout, wanted: Wanted) -> Iterator[Chunk]:
    """Yield any grid in chunks, with every cell as text."""
    first, stop = layout.block.first_row, layout.stop or math.inf
    rows = (row for row in takewhile(lambda row: row[0] < stop, grid.rows()) if row[0] >= first)
    while batch := list(islice(rows, _BATCH)):
        columns = {
            index: [_text(line.get(index), wanted.parts.get(index)) for _, line in batch]
            for index in wanted.every
        }
        cells = pd.DataFrame(columns, index=[row for row, _ in batch], dtype=object)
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
