"""Finding which columns of a log give the time, and how."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from eqbook.inputs.logs.blocks import Block, is_clock, is_stamp
from eqbook.inputs.logs.words import (
    TIME_WORD,
    Meaning,
    named_quantity,
    pattern,
    reading_of,
    words_of,
)
from eqbook.inputs.notation.dates import find_clock
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.cells import as_text
from eqbook.inputs.tables.headers import key_of

_DAY_NUMBERS = (25_000, 80_000)
_ELAPSED = pattern(r"^t\b|^t_|zeit|time|elapsed|x_value|tiempo|temps\b|^x$|시간|时间|時間")
_NO_CLOCK = pattern(r"fail|life|duration|interval|mission|hold|time at|step|end point|transient")
_OF_AN_EVENT = {
    "max",
    "min",
    "maximum",
    "minimum",
    "mx",
    "mn",
    "tmx",
    "tmn",
    "peak",
    "alarm",
    "end",
}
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


@dataclass(frozen=True, eq=False)
class Clock:
    """The columns that give a log's time. `unit` is that of an elapsed time, if it is stated."""

    parts: dict[int, Part]
    unit: str | None = None

    @property
    def is_dated(self) -> bool:
        return not {*self.parts.values()} <= {Part.ELAPSED, Part.CLOCK}

    def columns(self, part: Part) -> list[int]:
        """Return the columns that hold this part of the time."""
        return [index for index, held in self.parts.items() if held is part]


def stamp_clock(block: Block) -> Clock:
    """Return the clock of a block of dates, whose time of day may be in another column."""
    dates, parts = block.cells(block.column), {block.column: Part.STAMP}
    if any(
        reading_of(raw) or (find_clock(str(raw)) and "00:00:00" not in str(raw)) for raw in dates
    ):
        return Clock(parts)
    if (beside := _clock_beside(block)) is None:
        return Clock(parts | _named_parts(block, _OF_A_DAY))
    halves = (line.get(beside + 1) for line in block.lines)
    has_halves = _mostly(str(raw).casefold() in ("am", "pm") for raw in halves)
    clock_columns = [beside, beside + 1] if has_halves else [beside]
    return Clock(parts | dict.fromkeys(clock_columns, Part.STAMP))


def numbered_clock(block: Block) -> Clock | None:
    """Return the clock of a block of numbers, or None if they are not times."""
    column, texts = block.column, block.headings.get(block.column, [])
    parts, beside = _named_parts(block, _NAMES), _clock_beside(block)
    clock = {} if beside is None else {beside: Part.CLOCK}
    named = set(parts.values())
    if {Part.YEAR, Part.MONTH, Part.DAY} <= named or {Part.YEAR, Part.DAY_OF_YEAR} <= named:
        return Clock(
            {at: part for at, part in parts.items() if not (clock and part in _OF_A_DAY)} | clock
        )
    if any(map(_NO_CLOCK.search, texts)):
        return None
    for at in sorted(block.headings, key=lambda at: at != column):
        if _has_day_numbers(block, at):
            return Clock({at: Part.DAY_NUMBER} | (clock or _share_of_a_day(block, at + 1)))
        if _has_basic_dates(block, at):
            return Clock((clock or _named_parts(block, _OF_A_DAY)) | {at: Part.BASIC_DATE})
    if column == beside:
        return Clock(clock)
    unit = next(filter(None, map(_time_unit, texts)), None)
    is_bare_unit = any(parse_unit(text, "time") for text in texts[:1] if len(text) > 1)
    is_named = any(map(_ELAPSED.search, texts[:1])) or is_bare_unit
    if is_named and (unit or named_quantity(texts)[0] is not Meaning.TEMPERATURE):
        return Clock({column: Part.ELAPSED}, "s" if texts[0] == "X_Value" else unit)
    return None


def own_clocks(block: Block, first: Clock) -> list[Clock]:
    """Return the further clocks of a log that has a column of times for each channel."""
    clocks = [first]
    for index in sorted({index for line in block.lines for index in line}):
        if not any(index in clock.parts for clock in clocks):
            clock = _clock_like(replace(block, column=index), first)
            if clock and not any(clock.parts.keys() & other.parts.keys() for other in clocks):
                clocks.append(clock)
    return clocks[1:]


def _clock_like(block: Block, first: Clock) -> Clock | None:
    """Return the clock of the block's column, if it is of the same kind as the log's first one.

    The time of a maximum or of an alarm is no clock.
    """
    index, cells = block.column, block.cells(block.column)
    if (
        _OF_AN_EVENT.intersection(words_of(" ".join(block.headings.get(index, ()))))
        and first.is_dated
    ):
        return None
    block = replace(block, lines=[line for line in block.lines if index in line])
    is_alike = _own_words(block, index) == _own_words(block, min(first.parts))
    if not first.columns(Part.STAMP):
        clock = numbered_clock(block) if is_alike else None
    elif _mostly(is_stamp(raw) and (is_alike or not reading_of(raw)) for raw in cells):
        clock = stamp_clock(block)
    else:
        return None
    if not clock or index not in clock.parts:
        return None
    moments = {tuple(map(line.get, clock.parts)) for line in block.lines}
    return clock if len(moments) > 1 else None


def _own_words(block: Block, index: int) -> set[str]:
    """Return the words over a column of times, without numbers and the name of its channel."""
    above, beside = (
        set(words_of(" ".join(block.headings.get(at, ())))) for at in (index, index + 1)
    )
    return {word for word in above - beside if len(word) > 1 and word.isalpha()}


def _texts(block: Block, index: int) -> list[str]:
    return list(map(as_text, block.cells(index)))


def _has_basic_dates(block: Block, index: int) -> bool:
    """Whether a column holds dates such as 20240314, or times such as 20240314063000."""
    is_named = any(map(TIME_WORD.search, block.headings[index]))
    return is_named and _mostly(bool(_BASIC_DATE.fullmatch(text)) for text in _texts(block, index))


def _mostly(hits: Iterable[bool]) -> bool:
    """Return whether more than half of the values are true."""
    found = list(hits)
    return sum(found) * 2 > len(found)


def _clock_beside(block: Block) -> int | None:
    """Return the nearest column that mostly holds times of day, or None."""
    nearest = sorted(block.lines[0], key=lambda index: abs(index - block.column - 0.1))
    return next(
        (at for at in nearest if _mostly(is_clock(line.get(at)) for line in block.lines)), None
    )


def _named_parts(block: Block, wanted: Iterable[Part]) -> dict[int, Part]:
    """Return the columns whose headers name a part of a date, such as Year or Hour."""
    parts: dict[int, Part] = {}
    for index in sorted(block.headings):
        name = key_of(block.heading(index).partition("(")[0])
        values = block.numbers(index)
        left = (part for part in wanted if part not in parts.values())
        part = next((part for part in left if name in _NAMES[part].split("|")), None)
        is_in_order = (
            part not in (Part.MINUTE, Part.SECOND)
            or _OF_A_DAY[_OF_A_DAY.index(part) - 1] in parts.values()
        )
        if part and values and is_in_order:
            is_hhmm = part is Part.HOUR and (max(values) > 24 or name in ("hhmm", "hourminute"))
            parts[index] = Part.HOUR_AND_MINUTE if is_hhmm else part
            if part is Part.HOUR and any(map(_BASIC_TIME.fullmatch, _texts(block, index))):
                parts[index] = Part.BASIC_TIME
    return parts


def _has_day_numbers(block: Block, index: int) -> bool:
    """Whether a column holds dates as Excel's plain day numbers."""
    texts, values = block.headings[index], block.numbers(index)
    low, high = _DAY_NUMBERS
    if len(values) * 2 <= len(block.lines) or not low < min(values) <= max(values) < high:
        return False
    is_close = max(values) < 1.02 * min(values) and any(value % 1 for value in values)
    is_time = is_close and any(map(TIME_WORD.search, texts)) and not any(map(_time_unit, texts))
    return is_time or any(map(_DATE_WORD.search, texts))


def _share_of_a_day(block: Block, index: int) -> dict[int, Part]:
    """Return the column as a clock if it holds times of day as fractions, as Excel stores them."""
    values = block.numbers(index)
    is_share = (
        values and 0 <= min(values) <= max(values) < 1 and TIME_WORD.search(block.heading(index))
    )
    return {index: Part.CLOCK} if is_share else {}


def _time_unit(text: str) -> str | None:
    """Return the unit of time that a header names, or None."""
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+", text.replace("X_Value", ""))
    if "ms" in map(str.casefold, words) or re.search("millis", text, re.IGNORECASE):
        return "ms"
    return next(
        filter(None, (parse_unit(word, "time") for word in reversed(words) if word not in "ay")),
        None,
    )
