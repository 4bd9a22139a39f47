"""Finding which columns of a log give a time, and how."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from eqbook.inputs.logs.blocks import Block
from eqbook.inputs.logs.columns import LogColumn
from eqbook.inputs.logs.words import TIME_WORD, Meaning, named_quantity, pattern
from eqbook.inputs.notation.dates import find_clock
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.headers import key_of

_DAY_NUMBERS = (25_000, 80_000)
_ELAPSED = pattern(r"zeit|time|elapsed|x_value|tiempo|temps\b|시간|时间|時間")
_SYMBOL = pattern(r"^t\b|^t_|^x$")
_NO_CLOCK = pattern(r"fail|life|duration|interval|mission|hold|time at|step|end point|transient")
_OF_AN_EVENT = pattern(r"m(ax|in)(imum)?|t?m[xn]|peak|alarm|end")
_BASIC_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[012])[0-3]\d(\d{4}|\d{6})?")
_BASIC_TIME = re.compile(r"[012]?\d[0-5]\d[0-5]\d")
_DATE_WORD = pattern(r"date|datum|stamp|fecha|serial|day|日期|일시")


class Part(StrEnum):
    """What a column adds to a row's time."""

    STAMP = "time stamp"
    DAY_NUMBER = "Excel's day number"
    BASIC_DATE = "date, in digits only"
    YEAR = "year"
    MONTH = "month"
    DAY = "day"
    DAY_OF_YEAR = "day of the year"
    CLOCK = "clock"
    HOUR = "hour"
    HOUR_AND_MINUTE = "hour and minute"
    BASIC_TIME = "hour, minute and second"
    MINUTE = "minute"
    SECOND = "second"
    ELAPSED = "elapsed time"


_NAMES = {
    Part.YEAR: "year|yr|yy|yyyy|jahr|année|año",
    Part.MONTH: "month|mon|mo|mm|monat|mois|mes",
    Part.DAY: "day|dy|dd|dayofmonth|tag|jour|día",
    Part.DAY_OF_YEAR: "doy|dayofyear|julianday|jday",
    Part.HOUR: "hour|hr|hh|h|stunde|heure|hora|time|hhmm|hourminute|hhmmss",
    Part.MINUTE: "minute|min|mn|mi|mm",
    Part.SECOND: "second|sec|ss|s|sekunde",
}
_OF_A_DAY = (Part.HOUR, Part.MINUTE, Part.SECOND)
_FOLLOWS = {Part.MINUTE: Part.HOUR, Part.SECOND: Part.MINUTE}


@dataclass(eq=False)
class Clock:
    """The columns that together give a time.

    unit: that of an elapsed time, if it is stated.
    is_alike: whether it has the same header as the log's first clock, but for a channel's name.
    is_ignored: whether --ignore-column names it. A channel with no other clock still uses it.
    """

    parts: dict[int, Part]
    unit: str | None = None
    is_alike: bool = True
    is_ignored: bool = False

    def __post_init__(self) -> None:
        self.start = min(self.parts)
        self.stamps = [index for index, part in self.parts.items() if part is Part.STAMP]
        self.is_dated = not {*self.parts.values()} <= {Part.ELAPSED, Part.CLOCK}


def stamp_clock(block: Block, dates: LogColumn) -> Clock:
    """Return the clock of a column of dates, whose time of day may be in another column."""
    parts, written = {dates.index: Part.STAMP}, (str(cell.raw) for cell in dates.cells)
    if dates.numbers or any(find_clock(text) and "00:00:00" not in text for text in written):
        return Clock(parts)
    if (beside := _clock_beside(block, dates)) is None:
        return Clock(parts | _named_parts(block, _OF_A_DAY))
    halves = (cell.text.casefold() in ("am", "pm") for cell in block[beside + 1].cells)
    clock_columns = [beside, beside + 1] if _in_most_rows(halves, dates) else [beside]
    return Clock(parts | dict.fromkeys(clock_columns, Part.STAMP))


def numbered_clock(block: Block, times: LogColumn) -> Clock | None:
    """Return the clock of a column of numbers, or None if they are not times."""
    parts, beside = _named_parts(block, _NAMES), _clock_beside(block, times)
    clock = {} if beside is None else {beside: Part.CLOCK}
    named = set(parts.values())
    if {Part.YEAR, Part.MONTH, Part.DAY} <= named or {Part.YEAR, Part.DAY_OF_YEAR} <= named:
        return Clock(
            {at: part for at, part in parts.items() if not (clock and part in _OF_A_DAY)} | clock
        )
    if any(map(_NO_CLOCK.search, times.texts)):
        return None
    for dates in (times, *block.columns.values()):
        if _has_day_numbers(dates, times):
            share = _share_of_a_day(block[dates.index + 1])
            return Clock({dates.index: Part.DAY_NUMBER} | (clock or share))
        if dates.names_time and _has_basic_dates(dates):
            return Clock((clock or _named_parts(block, _OF_A_DAY)) | {dates.index: Part.BASIC_DATE})
    return _elapsed_clock(times)


def _elapsed_clock(times: LogColumn) -> Clock | None:
    """Return the clock of a column of elapsed times, or None if it holds something else."""
    if any(map(_NO_CLOCK.search, times.texts)):
        return None
    if times.clock_times * 2 > len(times.cells):
        return Clock({times.index: Part.CLOCK})
    unit = "s" if times.heading == "X_Value" else _time_unit(times)
    is_named = _names_an_elapsed_time(times) or _SYMBOL.search(times.heading)
    if is_named and (unit or named_quantity(times.texts)[0] is not Meaning.TEMPERATURE):
        return Clock({times.index: Part.ELAPSED}, unit)
    return None


def all_clocks(block: Block, first: Clock) -> list[Clock]:
    """Return a log's first clock, and the others of its kind: all have dates, or none has."""
    clocks, taken = [first], set(first.parts)
    for index, column in block.columns.items():
        clock = None if index in taken else _further_clock(block, column, first)
        if not clock or index not in clock.parts or not taken.isdisjoint(clock.parts):
            continue
        moments = {tuple(map(line.get, clock.parts)) for line in block.lines if index in line}
        if len(moments) > 1 and clock.is_dated == first.is_dated:
            clocks.append(clock)
            taken |= clock.parts.keys()
    return clocks


def _further_clock(block: Block, column: LogColumn, first: Clock) -> Clock | None:
    """Return the clock of a column, or None. The time of a maximum or of an alarm is no clock."""
    if first.is_dated and any(map(_OF_AN_EVENT.fullmatch, column.words)):
        return None
    is_alike = _own_words(block, column.index) == _own_words(block, first.start)
    is_alike |= column.texts == block[first.start].texts
    clock = None
    if first.stamps:
        stamps = (cell.is_stamp and (is_alike or not cell.number) for cell in column.cells)
        clock = stamp_clock(block, column) if _in_most_rows(stamps, column) else None
    elif is_alike or _names_an_elapsed_time(column):
        clock = numbered_clock(block, column) if first.is_dated else _elapsed_clock(column)
    return clock and replace(clock, is_alike=is_alike)


def _own_words(block: Block, index: int) -> set[str]:
    """Return the words over a column of times, without numbers and the name of its channel."""
    words = block[index].words - block[index + 1].words
    return {word for word in words if len(word) > 1 and word.isalpha()}


def _names_an_elapsed_time(column: LogColumn) -> bool:
    """Whether a column's header has a word such as "time", or is a unit such as "Hours"."""
    heading = column.heading
    return bool(_ELAPSED.search(heading) or (len(heading) > 1 and parse_unit(heading, "time")))


def _in_most_rows(hits: Iterable[object], times: LogColumn) -> bool:
    """Whether there are hits in more than half of the rows that have a time."""
    return sum(map(bool, hits)) * 2 > len(times.cells)


def _has_basic_dates(column: LogColumn) -> bool:
    """Whether a column holds dates such as 20240314, or times such as 20240314063000."""
    return _in_most_rows((_BASIC_DATE.fullmatch(cell.text) for cell in column.cells), column)


def _clock_beside(block: Block, times: LogColumn) -> int | None:
    """Return the nearest column that mostly holds times of day, or None."""
    clocks = (at for at, it in block.columns.items() if it.clock_times * 2 > len(times.cells))
    return min(clocks, key=lambda at: abs(at - times.index - 0.1), default=None)


def _named_parts(block: Block, wanted: Iterable[Part]) -> dict[int, Part]:
    """Return the columns whose headers name a part of a date, such as Year or Hour."""
    parts: dict[int, Part] = {}
    for index, column in block.columns.items():
        name = key_of(column.heading.partition("(")[0])
        left = (part for part in wanted if part not in parts.values())
        part = next((part for part in left if name in _NAMES[part].split("|")), None)
        is_in_order = part not in _FOLLOWS or _FOLLOWS[part] in parts.values()
        if part and column.numbers and is_in_order:
            parts[index] = _kind_of_hours(column, name) if part is Part.HOUR else part
    return parts


def _kind_of_hours(column: LogColumn, name: str) -> Part:
    """Return whether a column of hours has the minutes and the seconds too, as in 063000."""
    if any(_BASIC_TIME.fullmatch(cell.text) for cell in column.cells):
        return Part.BASIC_TIME
    has_minutes = max(column.numbers) > 24 or name in ("hhmm", "hourminute")
    return Part.HOUR_AND_MINUTE if has_minutes else Part.HOUR


def _has_day_numbers(column: LogColumn, times: LogColumn) -> bool:
    """Whether a column holds dates as Excel's plain day numbers."""
    values, (low, high) = column.numbers, _DAY_NUMBERS
    if len(values) * 2 <= len(times.cells) or not low < min(values) <= max(values) < high:
        return False
    is_close = max(values) < 1.02 * min(values) and any(value % 1 for value in values)
    is_time = is_close and column.names_time and not _time_unit(column)
    return is_time or any(map(_DATE_WORD.search, column.texts))


def _share_of_a_day(column: LogColumn) -> dict[int, Part]:
    """Return the column as a clock if it holds times of day as fractions, as Excel stores them."""
    is_share = column.numbers and all(0 <= value < 1 for value in column.numbers)
    return {column.index: Part.CLOCK} if is_share and TIME_WORD.search(column.heading) else {}


def _time_unit(column: LogColumn) -> str | None:
    """Return the unit of time that a column's header names, or None."""
    for text in column.texts:
        words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", text.replace("X_Value", ""))
        if "ms" in map(str.casefold, words) or "millis" in text.casefold():
            return "ms"
        units = (parse_unit(word, "time") for word in reversed(words) if word not in "ay")
        if unit := next(filter(None, units), None):
            return unit
    return None
