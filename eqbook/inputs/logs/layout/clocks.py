"""Finding which columns of a log give a time, and how.

A clock is either an elapsed time, or a date with its time of day. Any form of a date goes with any
form of a time of day.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from enum import StrEnum
from itertools import compress

from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.words import names_a_temperature, pattern
from eqbook.inputs.notation.dates import has_time_of_day
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.headers import key_of

_FIRST_DAY, _LAST_DAY = 25_000, 80_000
_ELAPSED = pattern(r"zeit|time|elapsed|x_value|tiempo|temps\b|시간|时间|時間")
_SYMBOL = pattern(r"^t\b|^t_|^x$")
_NO_CLOCK = pattern(r"fail|life|duration|interval|mission|hold|time at|step|end point|transient")
_BASIC_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[012])[0-3]\d(\d{4}|\d{6})?")
_BASIC_TIME = re.compile(r"[012]?\d[0-5]\d[0-5]\d")
_DATE_WORD = pattern(r"date|datum|stamp|fecha|serial|day|日期|일시")


class Part(StrEnum):
    """What a column adds to a row's time."""

    STAMP = "time stamp"
    UNIX = "Unix time"
    DAY_NUMBER = "Excel's day number"
    BASIC_DATE = "date, in digits only"
    YEAR = "year"
    MONTH = "month"
    DAY = "day"
    DAY_OF_YEAR = "day of the year"
    TIME_OF_DAY = "time of day"
    HALF_OF_DAY = "AM or PM"
    HOUR = "hour"
    HOUR_AND_MINUTE = "hour and minute"
    BASIC_TIME = "hour, minute and second"
    MINUTE = "minute"
    SECOND = "second"
    CLOCK = "clock"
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
_OF_A_DATE = (Part.YEAR, Part.MONTH, Part.DAY, Part.DAY_OF_YEAR)
_OF_A_DAY = (Part.HOUR, Part.MINUTE, Part.SECOND)
_FOLLOWS = {Part.MINUTE: Part.HOUR, Part.SECOND: Part.MINUTE}


@dataclass(eq=False)
class Clock:
    """The columns that together give a time.

    unit: that of an elapsed time, if it is stated.
    is_coarse: whether it has dates with no time of day.
    is_alike: whether it has the same header as the log's first clock, but for a channel's name.
    is_ignored: whether --ignore-column names it. A channel with no other clock still uses it.
    """

    parts: dict[int, Part]
    unit: str | None = None
    is_coarse: bool = False
    is_alike: bool = True
    is_ignored: bool = False

    def __post_init__(self) -> None:
        self.start = min(self.parts)
        self.has_stamps = not {Part.STAMP, Part.UNIX}.isdisjoint(self.parts.values())
        self.is_dated = not {*self.parts.values()} <= {Part.ELAPSED, Part.CLOCK}

    def moments_in(self, block: Block) -> int:
        """Count the different times in a log's first rows."""
        lines = (line for line in block.lines if self.start in line)
        return len({tuple(map(line.get, self.parts)) for line in lines})


def stamp_clock(block: Block, dates: LogColumn) -> Clock:
    """Return the clock of a column of dates that are written out, or of Unix times."""
    part = Part.UNIX if in_most_rows(dates.numbers, dates) else Part.STAMP
    return _dated_clock(block, {dates.index: part})


def numbered_clock(block: Block, times: LogColumn) -> Clock | None:
    """Return the clock of a column of numbers, or None if they are not times."""
    date = _date_in_numbers(block, times)
    return _dated_clock(block, date) if date else elapsed_clock(times)


def _date_in_numbers(block: Block, times: LogColumn) -> dict[int, Part]:
    """Return the columns whose numbers give a date, if there are any."""
    parts = _named_parts(block, _OF_A_DATE)
    named = set(parts.values())
    if {Part.YEAR, Part.MONTH, Part.DAY} <= named or {Part.YEAR, Part.DAY_OF_YEAR} <= named:
        return parts
    if any(map(_NO_CLOCK.search, times.texts)):
        return {}
    for dates in (times, *block.columns.values()):
        if _has_day_numbers(dates, times):
            return {dates.index: Part.DAY_NUMBER}
        if dates.names_time and in_most_rows(map(_BASIC_DATE.fullmatch, dates.written), dates):
            return {dates.index: Part.BASIC_DATE}
    return {}


def _dated_clock(block: Block, date: dict[int, Part]) -> Clock:
    """Return the clock of a date. If it has no time of day, other columns may give that."""
    dates = block[max(date)]
    # A number has a time of day if it has a fraction, or more digits than 20240314.
    is_timed = any(number % 1 or number > 1e8 for number in dates.numbers)
    if is_timed or any(has_time_of_day(str(cell.raw)) for cell in dates.cells):
        return Clock(date)
    of_day = _time_of_day(block, dates, taken=date)
    return Clock(date | of_day, is_coarse=not of_day)


def _time_of_day(block: Block, dates: LogColumn, taken: Collection[int]) -> dict[int, Part]:
    """Return the columns that give the time of day for a column of dates."""
    clocks = [at for at, column in block.columns.items() if _has_times_of_day(column, dates)]
    if not clocks:
        return _named_parts(block, _OF_A_DAY, taken)
    at = min(clocks, key=lambda at: abs(at - dates.index - 0.1))
    halves = (text.casefold() in ("am", "pm") for text in block[at + 1].written)
    half = {at + 1: Part.HALF_OF_DAY} if in_most_rows(halves, dates) else {}
    return {at: Part.TIME_OF_DAY} | half


def _has_times_of_day(column: LogColumn, dates: LogColumn) -> bool:
    """Whether a column holds times such as 06:00, or 0.25 as Excel stores them."""
    is_beside = column.index == dates.index + 1 and column.names_time
    return (is_beside and _has_shares_of_a_day(column)) or column.clock_times * 2 > len(dates.cells)


def _has_shares_of_a_day(column: LogColumn) -> bool:
    numbers = column.numbers
    if is_in_hours(column) and any(number >= 1 for number in numbers):
        return False
    has_others = column.has_many(not 0 <= number <= 1 for number in numbers)
    return any(0 < number < 1 for number in numbers) and not has_others


def elapsed_clock(times: LogColumn) -> Clock | None:
    """Return the clock of a column of elapsed times, or None if it holds something else."""
    if any(map(_NO_CLOCK.search, times.texts)):
        return None
    if times.clock_times * 2 > len(times.cells):
        return Clock({times.index: Part.CLOCK})
    unit = "s" if times.heading == "X_Value" else _time_unit(times)
    is_named = names_an_elapsed_time(times) or _SYMBOL.search(times.heading)
    if is_named and (unit or not names_a_temperature(*times.texts)):
        return Clock({times.index: Part.ELAPSED}, unit)
    return None


def names_an_elapsed_time(column: LogColumn) -> bool:
    """Whether a column's header has a word such as "time", or is a unit such as "Hours"."""
    heading = column.heading
    return bool(_ELAPSED.search(heading) or (len(heading) > 1 and parse_unit(heading, "time")))


def in_most_rows(hits: Iterable[object], times: LogColumn) -> bool:
    """Whether there are hits in more than half of the rows that have a time."""
    return sum(map(bool, hits)) * 2 > len(times.cells)


def is_in_hours(column: LogColumn) -> bool:
    """Whether a header is one such as Time (h), which suits a time of day too."""
    return _name(column) in _NAMES[Part.HOUR].split("|") and _time_unit(column) == "h"


def _named_parts(
    block: Block, wanted: Iterable[Part], taken: Collection[int] = ()
) -> dict[int, Part]:
    """Return the columns whose headers name a part of a date, such as Year or Hour."""
    parts: dict[int, Part] = {}
    for index, column in block.columns.items():
        left = (part for part in wanted if part not in parts.values())
        part = next((part for part in left if _name(column) in _NAMES[part].split("|")), None)
        is_in_order = part not in _FOLLOWS or _FOLLOWS[part] in parts.values()
        if part and column.numbers and is_in_order and index not in taken:
            parts[index] = _kind_of_hours(column) if part is Part.HOUR else part
    return parts


def _name(column: LogColumn) -> str:
    """Return a column's header without its unit, in the spelling of `_NAMES`."""
    return key_of(column.heading.partition("(")[0])


def _kind_of_hours(column: LogColumn) -> Part:
    """Return whether a column of hours has the minutes and the seconds too, as in 063000."""
    # A log that starts at midnight and ends soon after has only a few large numbers.
    enough = any if column.never_falls else column.has_many
    has_minutes = enough(number > 24 for number in column.numbers)
    are_long = [_BASIC_TIME.fullmatch(text) for text in column.written]
    if enough(are_long) or (has_minutes and any(are_long)):
        return Part.BASIC_TIME
    is_said = _name(column) in ("hhmm", "hourminute")
    return Part.HOUR_AND_MINUTE if has_minutes or is_said else Part.HOUR


def _has_day_numbers(column: LogColumn, times: LogColumn) -> bool:
    """Whether a column holds dates as Excel's plain day numbers."""
    are_days = [_FIRST_DAY < number < _LAST_DAY for number in column.numbers]
    values = list(compress(column.numbers, are_days))
    if not in_most_rows(are_days, times) or column.has_many(not it for it in are_days):
        return False
    is_close = max(values) < 1.02 * min(values) and any(value % 1 for value in values)
    is_time = is_close and column.names_time and not _time_unit(column)
    return is_time or any(map(_DATE_WORD.search, column.texts))


def _time_unit(column: LogColumn) -> str | None:
    """Return the unit of time that a column's header names, or None."""
    alone_in_brackets = re.findall(r"[(\[] ?([a-z]|[A-Za-z]{2,}) ?[)\]]", column.whole_header)
    for text in (*reversed(alone_in_brackets), *column.texts):
        words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", text.replace("X_Value", ""))
        if "ms" in map(str.casefold, words) or "millis" in text.casefold():
            return "ms"
        units = (parse_unit(word, "time") for word in reversed(words) if word not in "ay")
        if unit := next(filter(None, units), None):
            return unit
    return None
