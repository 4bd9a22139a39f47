"""Converting a log's time columns to seconds."""

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import partial, reduce
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.logs.layout.clocks import Clock, Part
from eqbook.inputs.logs.layout.columns import UNIX_TIMES, reading_of
from eqbook.inputs.logs.layout.words import ABOVE_RANGE
from eqbook.inputs.notation.dates import parse_date, split_stamp, stopwatch, time_of_day
from eqbook.inputs.notation.numbers import Floats

FAULT, TOO_HIGH = -np.inf, np.inf
"""These stand for status words. An empty cell, as in an event row, is NaN."""
_UNIX_DAY, _EXCEL_UNIX_DAY, DAY = date(1970, 1, 1).toordinal(), 25569, 86400.0
_MOST_DAYS = 1e5
_NUMBERS: dict[Part, tuple[float, float, Callable[[Floats], Floats]]] = {
    Part.UNIX: (0, 1e19, lambda numbers: _unix(numbers)),
    Part.DAY_NUMBER: (1, _MOST_DAYS, lambda days: ((days - _EXCEL_UNIX_DAY) * DAY).round(3)),
    Part.BASIC_DATE: (0, 1e14, lambda digits: for_each_text(digits, _basic_date, float)),
    Part.HOUR: (0, 60, lambda hours: hours * 3600),
    Part.HOUR_AND_MINUTE: (0, 2400, lambda digits: _basic_time(digits * 100)),
    Part.BASIC_TIME: (0, 240_000, lambda digits: _basic_time(digits)),
    Part.MINUTE: (0, 60, lambda minutes: minutes * 60),
    Part.SECOND: (0, 60, lambda seconds: seconds),
    Part.ELAPSED: (-1e12, 1e12, lambda elapsed: elapsed),
}
"""For each part that is a number: its lowest and highest value, and the seconds that it adds."""
_ADDED = {*_NUMBERS, Part.TIME_OF_DAY, Part.CLOCK}
_ISO_PARTS = np.dtype(
    {
        "names": ["year", "day", "clock"],
        "formats": ["u8"] * 3,
        "offsets": [0, 3, 11],
        "itemsize": 20,
    }
)
"""The bytes of an ISO stamp as three numbers, which compare much faster than texts."""


def times_of(chunk: pd.DataFrame, clock: Clock) -> tuple[Floats, Floats]:
    """Return each row's time, read with the day first and with the month first.

    An elapsed time stays in its own unit. If the order makes no difference, both are the same
    array.
    """
    parts = {part: chunk[index] for index, part in clock.parts.items()}
    if Part.HALF_OF_DAY in parts:
        parts[Part.TIME_OF_DAY] += " " + parts.pop(Part.HALF_OF_DAY)
    rest = [_seconds(part, column) for part, column in parts.items() if part in _ADDED]
    if Part.YEAR in parts:
        rest.append(_calendar(parts))
    dates = _stamps(parts[Part.STAMP].to_numpy()) if Part.STAMP in parts else (rest.pop(),) * 2
    day_first = reduce(np.add, rest, dates[0])
    return day_first, day_first if dates[0] is dates[1] else reduce(np.add, rest, dates[1])


def for_each_text(column: Any, function: Callable[[Any], Any], dtype: Any) -> NDArray[Any]:
    """Apply a function to a column, calling it only once for each distinct text."""
    codes, texts = pd.factorize(np.asarray(column), use_na_sentinel=False)
    return np.array([function(text) for text in texts], dtype=dtype)[codes]


def numbers_of_a_log(column: "pd.Series[Any]", units: dict[str, str] | None = None) -> Floats:
    """Convert a column to numbers. An empty cell gives NaN, and other texts FAULT or TOO_HIGH.

    Each unit of temperature that a cell states is added to `units`, with such a cell.
    """
    if column.dtype.kind == "b":
        return np.full(len(column), FAULT)
    try:
        numbers = column.to_numpy().astype(float, copy=False)
    except (ValueError, OverflowError):
        return for_each_text(column, partial(_number_in, {} if units is None else units), float)
    is_number = np.isfinite(numbers)
    return numbers if is_number.all() else np.where(is_number, numbers, FAULT)


def _number_in(units: dict[str, str], cell: object) -> float:
    text = tidy(str(cell))
    number, unit = reading_of(text)
    if unit:
        units.setdefault(unit, text)
    if number is not None:
        return number
    if not text:
        return np.nan
    return TOO_HIGH if ABOVE_RANGE.search(text) else FAULT


def _seconds(part: Part, column: "pd.Series[Any]") -> Floats:
    """Return the seconds that one column adds to each row's time."""
    if part in _NUMBERS:
        lowest, highest, in_seconds = _NUMBERS[part]
        return in_seconds(_within(column, lowest, highest))
    return for_each_text(column, partial(_clock_time, part), float)


def _clock_time(part: Part, cell: object) -> float:
    """Return a stopwatch's time or a time of day, in seconds. Excel stores either as days."""
    text, is_stopwatch = tidy(str(cell)), part is Part.CLOCK
    if (days := reading_of(text)[0]) is None:
        return stopwatch(text) if is_stopwatch else time_of_day(text or "0:00")
    return round(days * DAY, 3) if 0 <= days <= (_MOST_DAYS if is_stopwatch else 1) else np.nan


def _within(column: "pd.Series[Any]", lowest: float, highest: float) -> Floats:
    """Return a column's numbers. One outside the range gives NaN."""
    numbers = numbers_of_a_log(column)
    return np.where((lowest <= numbers) & (numbers <= highest), numbers, np.nan)


def _basic_time(digits: Floats) -> Floats:
    """Return the seconds since midnight of numbers such as 63000, which is 06:30:00."""
    return digits // 10_000 * 3600 + digits // 100 % 100 * 60 + digits % 100


def _basic_date(number: float) -> float:
    """Return the Unix time of a number such as 20240314 or 20240314063000."""
    digits = f"{number:.0f}"
    return _written_time(f"{digits[:8]}T{digits[8:] or '0000'}")[0]


def _calendar(parts: Mapping[Part, "pd.Series[Any]"]) -> Floats:
    """Return the Unix times of dates that are given in several columns."""
    year = _within(parts[Part.YEAR], 0, 9999)
    days = {"year": year + np.select([year < 69, year < 100], [2000, 1900]), "month": 1, "day": 1}
    later: Floats | float = 0
    if {Part.MONTH, Part.DAY} <= parts.keys():
        days |= {"month": _within(parts[Part.MONTH], 1, 12), "day": _within(parts[Part.DAY], 1, 31)}
    else:
        later = _within(parts[Part.DAY_OF_YEAR], 1, 366) - 1
    return _in_seconds(pd.to_datetime(pd.DataFrame(days) // 1, errors="coerce")) + later * DAY


def _in_seconds(moments: Any) -> Floats:
    """Return the Unix times of pandas' moments."""
    return np.array((moments.to_numpy("M8[us]") - np.datetime64(0, "s")) / np.timedelta64(1, "s"))


def _stamps(stamps: NDArray[Any]) -> tuple[Floats, Floats]:
    """Convert time stamps to Unix time, with the day first and with the month first."""
    if stamps.dtype.kind == "S":
        for parse in (_parse_by_day_and_clock, _parse_plain_iso):
            if (known := parse(stamps)) is not None:
                return known, known
        stamps = np.strings.decode(stamps, "utf-8", "replace").astype(object)
    is_iso = re.match(r"\s*\d{4}-\d\d-\d\d", str(stamps[len(stamps) // 2]))
    dmy, mdy = (_parse_any_iso(stamps),) * 2 if is_iso else _date_then_clock(stamps)
    if len(rest := np.flatnonzero(np.isnan(dmy) & np.isnan(mdy))):
        mdy = mdy.copy()
        dmy[rest], mdy[rest] = for_each_text(stamps[rest], _written_time, float).T
    return dmy, dmy if np.array_equal(dmy, mdy, equal_nan=True) else mdy


def _parse_by_day_and_clock(stamps: NDArray[np.bytes_]) -> Floats | None:
    """Parse stamps such as 2024-03-14 06:00:00, each day and each time of day only once."""
    if stamps.itemsize != _ISO_PARTS.itemsize or not len(stamps):
        return None
    parts = np.ascontiguousarray(stamps).view(_ISO_PARTS)
    year, day = parts["year"], parts["day"]
    starts = np.flatnonzero(np.append(True, (year[1:] != year[:-1]) | (day[1:] != day[:-1])))
    codes, clocks = pd.factorize(parts["clock"])
    of_day = _parse_plain_iso(np.strings.add(b"1970-01-01 ", clocks.view("S8")))
    firsts = _parse_plain_iso(stamps[starts])
    if of_day is None or firsts is None:
        return None
    seconds = of_day[codes]
    return seconds + np.repeat(firsts - seconds[starts], np.diff(starts, append=len(stamps)))


def _parse_plain_iso(stamps: NDArray[np.bytes_]) -> Floats | None:
    """Parse ISO stamps straight from their bytes. Return None unless all are alike and valid."""
    lengths = np.strings.str_len(stamps)
    longest = int(lengths.max())
    if longest < len("2024-03-14 06:00") or ((lengths < longest) & (lengths > 0)).any():
        return None
    try:
        with warnings.catch_warnings(action="error"):  # NumPy only warns of a time zone.
            moments = stamps.astype("M8[us]")
    except (ValueError, Warning):
        return None
    return np.where(lengths > 0, moments.view(np.int64) / 1e6, np.nan)


def _parse_any_iso(stamps: NDArray[Any]) -> Floats:
    """Parse ISO stamps, which may have offsets. Any other stamp gives NaN."""
    moments = pd.to_datetime(stamps, format="ISO8601", errors="coerce", utc=True)
    # pandas also takes "now", "today", and a year or a month alone. All are shorter than a date.
    lengths = np.fromiter(map(len, map(str.strip, stamps)), int, len(stamps))
    return np.where(lengths < len("20240314"), np.nan, _in_seconds(moments.tz_localize(None)))


def _date_then_clock(stamps: NDArray[Any]) -> tuple[Floats, Floats]:
    """Parse "date time" stamps. Each distinct date and time of day is parsed only once."""
    dates, _, clocks = zip(*(str(stamp).partition(" ") for stamp in stamps.tolist()), strict=True)
    days = for_each_text(np.array(dates, object), lambda text: _midnights(parse_date(text)), float)
    seconds = for_each_text(np.array(clocks, object), time_of_day, float)
    return days[:, 0] + seconds, days[:, 1] + seconds


def _unix(numbers: Floats) -> Floats:
    """Return Unix times in seconds, given in s, ms, µs or ns. Other numbers give NaN."""
    seconds = np.full(len(numbers), np.nan)
    for counts, (low, high) in UNIX_TIMES.items():
        np.divide(numbers, counts, out=seconds, where=(low < numbers) & (numbers < high))
    return seconds


def _midnights(days: Iterable[date | None]) -> list[float]:
    """Return the start of each day in seconds since 1970."""
    return [(day.toordinal() - _UNIX_DAY) * DAY if day else np.nan for day in days]


def _written_time(cell: object) -> list[float]:
    """Parse one stamp of any form. This is the slow way, for what the others could not read."""
    days, seconds = split_stamp(tidy(str(cell)))
    return [midnight + seconds for midnight in _midnights(days)]
