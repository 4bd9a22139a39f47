"""Reading a log's columns in bulk, a chunk at a time, into arrays of numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.formats.grid import Delimited, Grid, tidy
from eqbook.inputs.logs.layout import UNIX_SECONDS, LogLayout, reading_of
from eqbook.inputs.notation.dates import split_stamp
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import UNITS, parse_unit
from eqbook.problems import InputError, progress

MOST_READINGS = 20_000_000
FAULT = np.inf
"""Stands for a status word. An empty cell, as in an event row, is NaN."""

NO_UNIT, OTHER_UNIT = -1, -2
_CHUNK = 250_000
_UNIX_DAY = date(1970, 1, 1).toordinal()
_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T][\d:.]+")
_BAD_QUALITY = re.compile(r"bad|fail|fault|error|invalid|questionable|uncertain", re.IGNORECASE)


@dataclass
class Readings:
    """The rows of a log. Times are in seconds: if the day comes first, and if the month does."""

    rows: NDArray[np.int32]
    times: tuple[Floats, Floats]
    values: list[Floats]
    units: NDArray[np.int8] | None
    tags: NDArray[np.int32] | None
    tag_names: list[str]


def read_readings(grid: Grid, layout: LogLayout) -> Readings:
    chunks = _bulk_chunks(grid, grid.delimited, layout) if grid.delimited else _chunks(grid, layout)
    parts: dict[object, list[Any]] = {}
    tag_names: dict[str, int] = {}
    count = 0
    for chunk in chunks:
        count += len(chunk)
        if count * max(len(layout.channels), 1) > MOST_READINGS:
            raise _too_many(grid.origin.file)
        progress.info("Reading %s: %s rows", grid.origin.file, f"{count:,}")
        for key, array in _convert(chunk, layout, tag_names):
            parts.setdefault(key, []).append(array)

    def joined(key: object) -> Any:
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
        joined("tags"),
        list(tag_names),
    )


def _convert(
    chunk: pd.DataFrame, layout: LogLayout, tag_names: dict[str, int]
) -> Iterator[tuple[object, Any]]:
    yield "rows", chunk.index.to_numpy(np.int32)
    stamps = chunk[layout.time_columns[0]].to_numpy()
    for column in layout.time_columns[1:]:
        stamps = stamps + " " + chunk[column].to_numpy()
    yield from zip(("dmy", "mdy"), _times(stamps), strict=True)
    for channel in layout.channels:
        values = _temperatures(chunk[channel.index])
        if layout.quality_column is not None:
            is_bad = _each(chunk[layout.quality_column], _BAD_QUALITY.search, bool)
            values[is_bad] = FAULT
        yield channel.index, values
    if layout.unit_column is not None:
        yield "units", _each(chunk[layout.unit_column], _unit_code, np.int8)
    if layout.tag_column is not None:
        number = lambda tag: tag_names.setdefault(tidy(tag), len(tag_names))  # noqa: E731
        yield "tags", _each(chunk[layout.tag_column], number, np.int32)


def _each(column: "pd.Series[Any]", function: Any, dtype: Any) -> NDArray[Any]:
    """A log repeats a few texts many times, so each is looked at once."""
    codes, texts = pd.factorize(column.to_numpy())
    return np.array([function(text) for text in texts], dtype=dtype)[codes]


def _unit_code(text: str) -> int:
    unit = parse_unit(text, "temperature")
    return UNITS["temperature"].index(unit) if unit else OTHER_UNIT if text.strip() else NO_UNIT


def _temperatures(column: "pd.Series[Any]") -> Floats:
    def value(cell: object) -> float:
        text = tidy(str(cell))
        reading = reading_of(text)
        return reading[0] if reading else FAULT if text else np.nan

    if column.dtype.kind == "b":
        return np.full(len(column), FAULT)
    try:
        numbers = column.to_numpy().astype(float)
    except ValueError:
        return _each(column, value, float)
    return np.where(np.isfinite(numbers), numbers, FAULT)


def _times(stamps: NDArray[Any]) -> tuple[Floats, Floats]:
    if stamps.dtype.kind in "Mif":
        is_dated = stamps.dtype.kind == "M"
        known = (
            (stamps - np.datetime64(0, "s")) / np.timedelta64(1, "s") if is_dated else _unix(stamps)
        )
        return known, known
    stamps = stamps if isinstance(stamps[0], str) else stamps.astype(str).astype(object)
    sample = stamps[len(stamps) // 2].strip()
    times = np.full(len(stamps), np.nan)
    if re.match(r"\d{4}-\d\d-\d\d", sample):
        moments = pd.to_datetime(stamps, format="ISO8601", errors="coerce", utc=True)
        seconds = (moments - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(seconds=1)
        times = np.array(seconds, dtype=float)
    elif re.fullmatch(r"[\d.]{9,}", sample):
        times = _unix(np.array(pd.to_numeric(stamps, errors="coerce"), dtype=float))
    rest = np.flatnonzero(np.isnan(times))
    if not len(rest):
        return times, times
    both = np.fromiter(map(_written_time, map(str, stamps[rest])), np.dtype((float, 2)), len(rest))
    other = times.copy()
    times[rest], other[rest] = both.T
    return times, times if np.array_equal(times, other, equal_nan=True) else other


def _unix(numbers: Any) -> Any:
    low, high = UNIX_SECONDS
    seconds = np.where(numbers > high, numbers / 1000, numbers)
    return np.where((low < seconds) & (seconds < high), seconds, np.nan)


def _written_time(text: str) -> tuple[float, float]:
    (dmy, mdy), seconds = split_stamp(text if text.isascii() else tidy(text))
    if not (dmy or mdy):
        reading = reading_of(text.strip())
        return (float(_unix(reading[0])) if reading else np.nan,) * 2
    return (
        (dmy.toordinal() - _UNIX_DAY) * 86400 + seconds if dmy else np.nan,
        (mdy.toordinal() - _UNIX_DAY) * 86400 + seconds if mdy else np.nan,
    )


def _bulk_chunks(grid: Grid, source: Delimited, layout: LogLayout) -> Iterator[pd.DataFrame]:
    """pandas converts plain numbers and ISO stamps itself. What it cannot, it leaves as text."""
    first = next(line for row, line in grid.head if row == layout.first_row)
    column, *clock = layout.time_columns
    is_iso = not clock and bool(_PLAIN_ISO.fullmatch(str(first[column])))
    inferred = {*(each.index for each in layout.channels), *([] if clock else [column])}
    _refuse_early_if_too_long(source, layout)
    try:
        with pd.read_csv(
            source.path,
            sep=source.delimiter,
            encoding=source.encoding,
            encoding_errors="replace",
            compression=None,
            header=None,
            names=range(max(layout.columns) + 1),
            usecols=layout.columns,
            index_col=False,
            skiprows=layout.first_row,
            skip_blank_lines=False,
            skipinitialspace=True,
            dtype=dict.fromkeys(set(layout.columns) - inferred, object),
            parse_dates=[column] if is_iso else False,
            date_format="ISO8601",
            na_filter=False,
            low_memory=False,
            chunksize=_CHUNK,
        ) as reader:
            for chunk in reader:
                yield chunk.set_axis(chunk.index + layout.first_row)
    except ValueError as error:
        raise InputError(
            f"{source.path.name}: the rows of this log are not of one shape ({error}). "
            "Export it again."
        ) from None


def _refuse_early_if_too_long(source: Delimited, layout: LogLayout) -> None:
    if source.path.stat().st_size < 10 * MOST_READINGS:
        return
    with source.path.open("rb") as stream:
        lines = sum(block.count(b"\n") for block in iter(lambda: stream.read(2**24), b""))
    if lines - layout.first_row > MOST_READINGS:
        raise _too_many(source.path.name)


def _chunks(grid: Grid, layout: LogLayout) -> Iterator[pd.DataFrame]:
    rows = (row for row in grid.rows() if row[0] >= layout.first_row)
    is_clock_apart = len(layout.time_columns) > 1
    while batch := list(islice(rows, _CHUNK // 5)):
        columns = {
            index: [_text(line.get(index), is_clock_apart) for _, line in batch]
            for index in layout.columns
        }
        yield pd.DataFrame(columns, index=[row for row, _ in batch], dtype=object)


def _text(raw: object, is_clock_apart: bool) -> str:
    if isinstance(raw, timedelta):
        return (
            (datetime(2000, 1, 1) + raw + timedelta(microseconds=500))
            .time()
            .isoformat("milliseconds")
        )
    if isinstance(raw, datetime):
        return raw.date().isoformat() if is_clock_apart else raw.isoformat(" ")
    return "" if raw is None else str(raw)


def _too_many(file: str) -> InputError:
    return InputError(
        f"{file}: the log has more than {MOST_READINGS:,} readings, which is the limit. "
        "Export a shorter span, fewer channels or longer intervals."
    )
