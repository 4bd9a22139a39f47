"""Finding the time and the temperatures in a log, past any preamble."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from eqbook.inputs.formats.grid import Line, Raw, Row
from eqbook.inputs.notation.dates import CLOCK, split_stamp
from eqbook.inputs.notation.numbers import parse_number
from eqbook.inputs.notation.units import DEGREE, parse_unit

UNIX_SECONDS = (6e8, 4.2e9)
_LONG_ENOUGH = 5


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


_TIME_WORD = _pattern(r"date|time|datum|zeit|fecha|hora|heure|stamp|epoch|unix|utc|^ts$|시간|일시")
_TEMPERATURE_WORD = _pattern(r"temp(?!s\b|o\b)|thermo|celsius|fahrenheit|온도|^t\d?$|^t\d? ?[(\[]")
_NOT_A_READING = _pattern(
    r"dew|taupunkt|ros[ée]e|\bdp\b|alarm|set ?point|limit|delta|wet.?bulb|heat index|wind ?chill"
    r"|std|^units?$|status|quality|flag|[(\[]\s*(m?v|volts?|ohms?|%\s?(rh)?|ma)\s*[)\]]"
)
_COUNTER = _pattern(r"^(#|no\.?|nr\.?|id|index|record|row|sample|scan)$|serial|s/n")
_VALUE = _pattern(r"^(value|reading|wert|messwert|pv|val|average|avg)\b")
_TAG = _pattern(r"^(tag|tag ?name|point|point ?name|sensor|sensor ?id|channel|name|location|room)$")
_QUALITY = _pattern(r"^(quality|status|opc ?quality)$")
_UNIT_IN_TEXT = (
    _pattern(rf"{DEGREE}[ _]?([CFK])(?![a-z/])"),
    _pattern(r"(℃|℉|celsius|centigrade|fahrenheit|kelvin)"),
    _pattern(r"[(\[]\s*([CFK]|oC)\s*[)\]]"),
    _pattern(r"(?:^|temp[a-z]*[ _,.]*|units?\s*[:=,]?\s*|_)([CFK])$"),
)


@dataclass(frozen=True)
class Channel:
    """A column of temperatures. `unit` is what its header says."""

    index: int
    heading: str
    unit: str | None


@dataclass(frozen=True)
class LogLayout:
    first_row: int
    header_width: int
    time_columns: tuple[int, ...]
    channels: list[Channel]
    is_stated: bool
    preamble_unit: str | None
    unit_column: int | None
    tag_column: int | None
    quality_column: int | None
    unused: list[str]

    @property
    def columns(self) -> list[int]:
        others = (self.unit_column, self.tag_column, self.quality_column)
        indices = (channel.index for channel in self.channels)
        return sorted(
            {*self.time_columns, *indices, *(each for each in others if each is not None)}
        )


def find_layout(head: list[Row]) -> LogLayout | None:
    """The layout, if the first rows hold a column of time stamps with numbers beside it."""
    date_column = _date_column(head)
    start = None if date_column is None else _first_reading(head, date_column)
    if date_column is None or start is None:
        return None
    data = [line for _, line in head[start:] if _is_stamp(line.get(date_column))]
    top = _header_row(head[:start])
    headings: dict[int, list[str]] = {}
    for _, line in head[top:start]:
        for index, raw in line.items():
            headings.setdefault(index, []).append(str(raw))
    time_columns = _time_columns(data, date_column)
    unit_column = _column_of_units(data)
    others = {
        index: headings.get(index, [])
        for index in sorted({*headings, *(index for line in data for index in line)})
        if index not in (*time_columns, unit_column)
    }
    stated, possible = _channels(others, data)
    channels = stated or [each for each in possible if _VALUE.search(each.heading)] or possible
    tag, quality = (_column_named(others, pattern) for pattern in (_TAG, _QUALITY))
    taken = {tag, quality, *(channel.index for channel in channels)}
    return LogLayout(
        head[start][0],
        max(headings, default=-1) + 1,
        time_columns,
        channels,
        bool(stated) or unit_column is not None,
        _unit_in(" ".join(map(str, line.values())) for _, line in head[:top]),
        unit_column,
        tag,
        quality,
        [texts[0] for index, texts in others.items() if texts and index not in taken],
    )


def reading_of(raw: Raw | None) -> tuple[float, str | None] | None:
    """A cell's number and any unit typed with it. No temperature is grouped in thousands."""
    if isinstance(raw, float):
        return raw, None
    typed = parse_number(raw) if isinstance(raw, str) else None
    unit = parse_unit(typed.unit, "temperature") if typed and typed.unit else None
    if not typed or (typed.unit and not unit):
        return None
    return min(typed.readings.values(), key=abs), unit


def _is_stamp(raw: Raw | None) -> bool:
    if isinstance(raw, str) and any(split_stamp(raw)[0]) and not raw.isdecimal():
        return True
    reading = reading_of(raw)
    low, high = UNIX_SECONDS
    is_unix = reading and any(low < reading[0] / scale < high for scale in (1, 1000))
    return isinstance(raw, datetime) or bool(is_unix)


def _date_column(head: list[Row]) -> int | None:
    """Of the columns that are mostly stamps, the one with the most different ones."""
    columns: dict[int, list[Raw]] = {}
    for _, line in head:
        for index, raw in line.items():
            columns.setdefault(index, []).append(raw)
    stamps = {index: _stamps_among(cells) for index, cells in sorted(columns.items())}
    most = max(map(len, stamps.values()), default=0)
    frequent = [index for index, found in stamps.items() if len(found) * 2 > most]
    return max(frequent, key=lambda index: len(set(stamps[index])), default=None)


def _stamps_among(cells: list[Raw]) -> list[Raw]:
    """Unix times lie close together, unlike long lives in seconds, and differ, unlike a serial."""
    stamps = list(filter(_is_stamp, cells))
    unix = sorted(reading[0] for reading in map(reading_of, stamps) if reading)
    is_most = len(unix) > 0.6 * sum(bool(reading_of(raw)) for raw in cells)
    are_unix = is_most and unix[0] < unix[-1] < 1.1 * unix[0]
    return stamps if are_unix else [raw for raw in stamps if not reading_of(raw)]


def _first_reading(head: list[Row], column: int) -> int | None:
    """Where the first long streak of stamped rows starts. A preamble may hold a short one."""
    streaks: list[list[int]] = [[]]
    for index, (_, line) in enumerate(head):
        if _is_stamp(line.get(column)):
            streaks[-1].append(index)
        elif len(line) > 1 and (not streaks[-1] or _names_time(line)):
            streaks.append([])
    needed = max(min(max(map(len, streaks)), _LONG_ENOUGH), 2)
    return next((streak[0] for streak in streaks if len(streak) >= needed), None)


def _names_time(line: Line) -> bool:
    return any(isinstance(raw, str) and _TIME_WORD.search(raw) for raw in line.values())


def _header_row(above: list[Row]) -> int:
    """The first row of the header: the nearest one that names the time, or else the nearest."""
    wide = [
        index for index in range(max(len(above) - 8, 0), len(above)) if len(above[index][1]) > 1
    ]
    named = [index for index in wide if _names_time(above[index][1])]
    return (named or wide or [len(above)])[-1]


def _time_columns(data: list[Line], date_column: int) -> tuple[int, ...]:
    def most(index: int, pattern: re.Pattern[str]) -> bool:
        cells = (line.get(index) for line in data)
        hits = (isinstance(raw, timedelta) or pattern.fullmatch(str(raw)) for raw in cells)
        return sum(map(bool, hits)) * 2 > len(data)

    dates = [line[date_column] for line in data]
    if any(
        reading_of(raw) or (CLOCK.search(str(raw)) and "00:00:00" not in str(raw)) for raw in dates
    ):
        return (date_column,)
    nearest = sorted(data[0], key=lambda index: abs(index - date_column - 0.1))
    clock = next((index for index in nearest if most(index, CLOCK)), None)
    if clock is None:
        return (date_column,)
    return (date_column, clock, *([clock + 1] if most(clock + 1, _pattern("[ap]m")) else []))


def _column_of_units(data: list[Line]) -> int | None:
    units = Counter(
        index
        for line in data
        for index, raw in line.items()
        if isinstance(raw, str) and parse_unit(raw, "temperature")
    )
    return next((index for index, count in units.most_common(1) if count * 10 > len(data)), None)


def _column_named(headings: dict[int, list[str]], pattern: re.Pattern[str]) -> int | None:
    return next(
        (index for index, texts in headings.items() if any(map(pattern.search, texts))), None
    )


def _channels(
    headings: dict[int, list[str]], data: list[Line]
) -> tuple[list[Channel], list[Channel]]:
    """The columns that say they hold temperatures, and the others that can."""
    possible, stated = [], []
    for index, texts in headings.items():
        if any(map(_NOT_A_READING.search, texts)):
            continue
        readings = list(filter(None, (reading_of(line.get(index)) for line in data)))
        unit = _unit_in(texts) or next((unit for _, unit in readings if unit), None)
        channel = Channel(index, texts[0] if texts else "", unit)
        is_words = not readings and all(index in line for line in data) and not unit
        if (unit or any(map(_TEMPERATURE_WORD.search, texts))) and not is_words:
            stated.append(channel)
        elif readings and not _is_something_else(texts, [value for value, _ in readings]):
            possible.append(channel)
    return stated, possible


def _is_something_else(texts: list[str], values: list[float]) -> bool:
    counts_up = (
        len(values) > 2
        and values[0] <= 1
        and values == [values[0] + step for step in range(len(values))]
    )
    other = _pattern(r"[(\[%]|humid|\brh\b|press|volt|batt|flow|level|dose")
    return counts_up or any(_COUNTER.search(text) or other.search(text) for text in texts)


def _unit_in(texts: Iterable[str]) -> str | None:
    """The unit of temperature that some texts name, if they name just one."""
    found = (
        match for text in texts for pattern in _UNIT_IN_TEXT for match in pattern.findall(text)
    )
    units = {parse_unit(match, "temperature") for match in found}
    return units.pop() if len(units) == 1 else None
