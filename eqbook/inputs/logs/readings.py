"""Reading a log's columns in bulk, a chunk at a time, into arrays of numbers."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.formats.grid import Delimited, Grid, tidy
from eqbook.inputs.logs.clocks import Part
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.times import DAY, for_each_text, numbers_of_a_log, times_of
from eqbook.inputs.logs.words import Meaning
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import UNITS, parse_unit
from eqbook.problems import InputError, progress

MOST_READINGS = 20_000_000
FAULT = np.inf
"""Stands for a status word. An empty cell, as in an event row, is NaN."""

NO_UNIT, OTHER_UNIT = -1, -2
_CHUNK, _SHORT = 250_000, 50_000
_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T][\d:.]+")
_BAD_QUALITY = re.compile(r"bad|fail|fault|error|invalid|questionable|uncertain", re.IGNORECASE)


class CodedTexts(NamedTuple):
    """A column that repeats a few texts. `codes` has each row's index into `texts`."""

    codes: NDArray[np.int32]
    texts: list[str]


@dataclass
class Readings:
    """A log's rows as arrays.

    `times` has the seconds twice: as read with the day first, and as read with the month first.
    """

    rows: NDArray[np.int32]
    times: tuple[Floats, Floats]
    values: list[Floats]
    units: NDArray[np.int8] | None
    labels: dict[int, CodedTexts]


def read_readings(grid: Grid, layout: LogLayout) -> Readings:
    """Read all the rows of a log. A long text file goes through pandas, which is faster."""
    # pandas fails on a column that no row reaches, and counts rows its own way after odd quotes.
    source = grid.delimited
    is_long = source and source.path.stat().st_size > _SHORT
    chunks = _bulk_chunks(grid, source, layout) if source and is_long else _chunks(grid, layout)
    parts: dict[object, list[Any]] = {}
    texts: dict[int, dict[str, int]] = {
        column.index: {} for column in layout.having(Meaning.SENSOR, Meaning.LABEL)
    }
    count = 0
    for chunk in chunks:
        count += len(chunk)
        if count * len(layout.channels) > MOST_READINGS:
            raise _too_many(grid.origin.file)
        progress.info("Reading %s: %s rows", grid.origin.file, f"{count:,}")
        for key, array in _convert(chunk, layout, texts):
            parts.setdefault(key, []).append(array)
    if not count:
        raise InputError(f"{grid.origin}: the rows of this log cannot be read. Export it again.")

    def joined(key: object) -> Any:
        """Join the chunks of one column, and free them."""
        return np.concatenate(parts.pop(key)) if key in parts else None

    is_one_order = all(a is b for a, b in zip(parts["dmy"], parts["mdy"], strict=True))
    if is_one_order:
        del parts["mdy"]
    dmy = joined("dmy")
    return Readings(
        joined("rows"),
        (dmy, dmy if is_one_order else joined("mdy")),
        [joined(channel.index) for channel in layout.channels],
        joined("units"),
        {index: CodedTexts(joined(index), list(distinct)) for index, distinct in texts.items()},
    )


def _convert(
    chunk: pd.DataFrame, layout: LogLayout, texts: dict[int, dict[str, int]]
) -> Iterator[tuple[object, Any]]:
    """Yield one chunk's arrays, each under its key. New label texts are added to `texts`."""

    def code(known: dict[str, int], text: object) -> int:
        """Return a number for a text. A new text gets the next number."""
        return known.setdefault(tidy(str(text))[:80], len(known))

    yield "rows", chunk.index.to_numpy(np.int32)
    yield from zip(("dmy", "mdy"), times_of(chunk, layout.clock), strict=True)
    for channel in layout.channels:
        values = numbers_of_a_log(chunk[channel.index], FAULT)
        for column in layout.having(Meaning.QUALITY)[:1]:
            is_bad = for_each_text(chunk[column.index], _is_bad_quality, bool)
            values[is_bad] = FAULT
        yield channel.index, values
    for column in layout.having(Meaning.UNIT)[:1]:
        yield "units", for_each_text(chunk[column.index], _unit_code, np.int8)
    for index, known in texts.items():
        yield index, for_each_text(chunk[index], partial(code, known), np.int32)


def _is_bad_quality(cell: object) -> bool:
    return bool(_BAD_QUALITY.search(str(cell)))


def _unit_code(cell: object) -> int:
    """Return the number that stands for the unit in a cell."""
    unit = parse_unit(text := str(cell), "temperature")
    if unit:
        return UNITS["temperature"].index(unit)
    return OTHER_UNIT if text.strip() else NO_UNIT


def _used(layout: LogLayout) -> list[int]:
    """Return the columns that must be read."""
    return [column.index for column in layout.columns if column.meaning is not Meaning.OTHER]


def _bulk_chunks(grid: Grid, source: Delimited, layout: LogLayout) -> Iterator[pd.DataFrame]:
    """Yield a text file in chunks. pandas converts plain numbers and ISO stamps itself."""
    block, stamps = layout.block, layout.clock.columns(Part.STAMP)
    is_iso = len(stamps) == 1 and bool(_PLAIN_ISO.fullmatch(str(block.lines[0][stamps[0]])))
    inferred = {channel.index for channel in layout.channels} | layout.clock.parts.keys()
    if len(stamps) > 1:  # A date and a time in separate columns are joined as text.
        inferred -= set(stamps)
    used = {f"column {index}": index for index in _used(layout)}
    _refuse_early_if_too_long(source, layout)
    try:
        with pd.read_csv(
            source.path,
            sep=source.delimiter,
            encoding=source.encoding,
            encoding_errors="replace",
            compression=None,
            header=None,
            names=[f"column {index}" for index in range(max(used.values()) + 1)],
            usecols=list(used),
            index_col=False,
            skiprows=block.first_row,
            nrows=None if layout.stop is None else layout.stop - block.first_row,
            skip_blank_lines=False,
            skipinitialspace=True,
            dtype={name: object for name, index in used.items() if index not in inferred},
            parse_dates=[f"column {stamps[0]}"] if is_iso else False,
            date_format="ISO8601",
            na_filter=False,
            low_memory=False,
            chunksize=_CHUNK,
        ) as reader:
            for chunk in filter(len, reader):
                yield chunk.rename(columns=used).set_axis(chunk.index + block.first_row)
    except ValueError as error:
        raise InputError(
            f"{source.path.name}: the rows of this log do not all have the same columns "
            f"({tidy(str(error))}). Export it again."
        ) from None


def _refuse_early_if_too_long(source: Delimited, layout: LogLayout) -> None:
    if source.path.stat().st_size < 10 * MOST_READINGS:
        return
    with source.path.open("rb") as stream:
        lines = sum(block.count(b"\n") for block in iter(lambda: stream.read(2**24), b""))
    if lines - layout.block.first_row > MOST_READINGS:
        raise _too_many(source.path.name)


def _chunks(grid: Grid, layout: LogLayout) -> Iterator[pd.DataFrame]:
    """Yield any grid in chunks, with every cell as text."""
    first, stop = layout.block.first_row, layout.stop or math.inf
    rows = (row for row in grid.rows() if first <= row[0] < stop)
    is_clock_apart = len(layout.clock.parts) > 1
    while batch := list(islice(rows, _CHUNK // 5)):
        columns = {
            index: [_text(line.get(index), is_clock_apart) for _, line in batch]
            for index in _used(layout)
        }
        yield pd.DataFrame(columns, index=[row for row, _ in batch], dtype=object)


def _text(raw: object, is_clock_apart: bool) -> str:
    """Return a cell as the text that a CSV file would have for it."""
    if isinstance(raw, timedelta):
        minutes, seconds = divmod(
            round(raw.total_seconds() % DAY if is_clock_apart else raw.total_seconds(), 3), 60
        )
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(raw, datetime):
        return raw.date().isoformat() if is_clock_apart else raw.isoformat(" ")
    return "" if raw is None else str(raw)


def _too_many(file: str) -> InputError:
    """Return the error for a log that is over the limit."""
    return InputError(
        f"{file}: the log has more than {MOST_READINGS:,} readings, which is the limit. Export a "
        "shorter period, fewer channels or longer intervals."
    )
