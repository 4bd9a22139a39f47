"""Deciding from the words in a header what a log's column holds."""

import re
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from eqbook.inputs.model import NOT_READ
from eqbook.inputs.notation.units import DEGREE, parse_unit


def pattern(text: str) -> re.Pattern[str]:
    """Compile a pattern that ignores letter case."""
    return re.compile(text, re.IGNORECASE)


def _whole(words: str) -> str:
    """Return a pattern that matches these words, but not as part of a longer word."""
    return rf"(?<![a-z])(?:{words})(?![a-z])"


TIME_WORD = pattern(
    r"date|time|datum|zeit|fecha|hora|heure|stamp|epoch|unix|utc|^ts$|elapsed|x_value|시간|일시|时间|時間|日期"
)
DURATION = pattern(r"elapsed|run.?time|[(\[]\s*(s|sec|min|h|hrs?|hours|d|days)\s*[)\]]")
_TEMPERATURE_WORD = pattern(
    r"(?<!at)temp(?!s\b|o\b|lat|ora)|thermo|celsius|fahrenheit|온도|温度|溫度|^t\d?$|^t\d? ?[(\[]"
)
UNCERTAINTY = pattern(r"(uncertainty|accuracy|tolerance)(?!\W*\d)")
"""With a number after it, such a word only describes the temperatures in its column."""
_OTHER_TEMPERATURE = pattern(
    r"dew|taupunkt|ros[ée]e|set[ _-]?point|limit|delta|wet.?bulb|std|target|sollwert|offset|Δ"
    r"|deviation|differen|colou?r|heat.?index|wind.?chill|humidex|apparent|feel|perceived|gefühlt"
    r"|ressenti|体感|체감|anomal|(above|over).amb|"
    rf"{UNCERTAINTY.pattern}|" + _whole("dp|sp|set|sv|diff|rise|rate|raw|felt|wbgt|ths?w")
)
_MARK = pattern(r"alarm|status|quality|flag|[<>≤≥] ?\d|" + _whole("error"))
_OTHER_QUANTITY = pattern(
    r"humid|feucht|press|druck|volt|batt|flow|level|dose|illumin|intensity|co2|co₂|current|power"
    r"|energy|speed|signal|rssi|noise|count|conduct|oxygen|depth|output|duty|position|freq|strain"
    r"|füllstand|pegel|weight|moist|resist|radia|vibra|occup|motion|latitude|longitude|altitude|湿度|습도|"
    + _whole(
        "rh|hum|lux|light|uv|baro|ppm|ppb|t?voc|pm|ph|do|rpm|wind|rain|load|heater|fan|mv|ma|adc"
        "|lvl"
    )
)
_ALSO_IN_NAMES = pattern(
    rf"limit|delta|target|differential|dewater|offset|alarm|status|quality|{_OTHER_QUANTITY.pattern}|"
    + _whole("dp|sp|set(?!.?point)|sv|diff|rate|raw")
)
"""Words that rule a column out, but may also be part of a name, as in Limit switch."""
PLAIN_WORDS = {
    *("temperature", "temperatur", "temp", "t", "value", "var"),
    *("deg", "degc", "degf", "celsius", "fahrenheit", "c", "f", "k"),
}
_OTHER_UNITS = (
    r"[mµuk]?(?:v|a|w|wh|pa|hz|g|m|s|l|ohms?|Ω)|volts?|amps?|watts?|%\s?(?:rh|span|fs)?|°r"
    r"|rh|lux|lx|lum\S*"
    r"|pp[mb]|hpa|m?bar|psi\w?|inhg|mmhg|rpm|dbm?|counts?|bits?|raw|\S{1,4}/\S{1,4}"
)
OTHER_UNIT_NAME = pattern(_OTHER_UNITS)
_OTHER_UNIT = pattern(rf"[(\[]\s*(?:{_OTHER_UNITS})\s*[)\]]|(?:, |_| in )(?:m?v|m?a|ohms?|%)$")
_UNIT_IN_TEXT = (
    pattern(rf"{DEGREE}[ _]?([CFK])(?![a-z/])"),
    pattern(r"(℃|℉|celsius|centigrade|fahrenheit|kelvin)"),
    pattern(r"[(\[]\s*([CFK]|oC)\s*[)\]]"),
)
_UNIT_BY_A_LETTER = pattern(r"(?:^|temp[a-z]*[ _,.]*|units?\s*[:=,]?\s*|_)([CFK])$")
SENSOR_WORD = pattern(
    r"tag|point|sensor|channel|name|location|room|entity|device|probe|node|mote|logger|serial|s/n"
    r"|station|site|zone|area|transmitter|instrument|parameter|variable|metric|quantity|field"
    r"|measurement|series|signal|topic|source|" + _whole("ch|id")
)
PLAINLY_A_SENSOR = pattern(
    rf"(?:^|(?<![a-z])(?<!time.)(?<!set.)(?!name|id|source))(?:{SENSOR_WORD.pattern})"
    rf"(?>{SENSOR_WORD.pattern}|ch|id|no|nr|number|code|[\W_\d])*$"
)
"""Such as Tag name or Plant location, but not Stage, Room door, Time zone or Batch ID."""
REMARK = pattern(
    r"note|comment|remark|event|message|status|state|mode|phase|step|alarm|flag|operator|user"
    r"|person|initials|shift|\bby$"
)
COUNTER = pattern(r"\W+|no\.?|nr\.?|id|index|record|row|sample|scan|n")
"""A whole header over row numbers."""
ABOVE_RANGE = pattern(
    r"^(?!-)(>|\+{3}|\W*(over|ovr|ol)\W*$|[\d.,]*\W*(h|hh|hi|high)\W*$|.*over.?(range|load|flow))"
)
"""What a logger writes in place of a reading that is too high, such as +OVER, >85 or 44.5H."""


class Meaning(StrEnum):
    TIME = "time"
    TEMPERATURE = "temperature"
    POSSIBLE = "temperature, by a guess"
    UNIT = "each row's unit"
    SENSOR = "each row's sensor"
    LABEL = "text"
    QUALITY = "each row's quality"
    OTHER = NOT_READ


class ColumnRole(NamedTuple):
    """What a column holds, and how eqbook knows that."""

    meaning: Meaning
    evidence: str


CHOSEN = ColumnRole(Meaning.TEMPERATURE, "--column")
IGNORED = ColumnRole(Meaning.OTHER, "--ignore-column")
UNKNOWN = ColumnRole(Meaning.POSSIBLE, "nothing says what it holds")
PASSED_OVER = UNKNOWN._replace(meaning=Meaning.OTHER)
"""The role of an unknown column, if another is more likely to hold the temperatures."""
HEADLESS = ColumnRole(Meaning.OTHER, "it has no header")
EMPTY = ColumnRole(Meaning.OTHER, "its first rows are empty")
WORDS, REMARKS = (
    ColumnRole(Meaning.LABEL, "it holds words"),
    ColumnRole(Meaning.OTHER, "it holds remarks"),
)


def named_quantity(texts: Sequence[str]) -> ColumnRole:
    """Return whether some texts name a temperature, something else or nothing."""
    for test in (_OTHER_TEMPERATURE, _MARK, _OTHER_UNIT):
        if found := _last(test, texts):
            return ColumnRole(Meaning.OTHER, f'it says "{found[0].strip()}"')
    if unit := unit_in(texts):
        return ColumnRole(Meaning.TEMPERATURE, f"it says {unit}")
    if other := next(filter(OTHER_UNIT_NAME.fullmatch, texts[1:]), None):
        return ColumnRole(Meaning.OTHER, f'its unit is "{other}"')
    # Of "Battery temperature" and "Temperature probe voltage", the last word tells.
    warm, cold = (_last(test, [" ".join(texts)]) for test in (_TEMPERATURE_WORD, _OTHER_QUANTITY))
    warm = warm or _last(_TEMPERATURE_WORD, texts)
    if cold and not (warm and warm.end() > cold.end()):
        return ColumnRole(Meaning.OTHER, f'it says "{cold[0]}"')
    if warm:
        return ColumnRole(Meaning.TEMPERATURE, f'it says "{warm[0].strip(" ([")}"')
    return UNKNOWN


def names_a_temperature(*texts: str) -> bool:
    return named_quantity(texts).meaning is Meaning.TEMPERATURE


def names_a_measure(texts: Sequence[str]) -> bool:
    """Whether some texts name a measured or set quantity that is not a log's temperature."""
    return named_quantity(texts).meaning is Meaning.OTHER and not _last(_MARK, texts)


def may_name_a_place(texts: Sequence[str]) -> bool:
    """Whether texts say temperature, and the word that rules it out may be part of a longer name.

    >>> [may_name_a_place([it]) for it in ("MG set room (°C)", "Temp fan room", "High limit (°C)")]
    [True, True, False]
    """
    whole = " ".join(texts)
    if (
        not (last := _last(_ALSO_IN_NAMES, [whole]))
        or named_quantity(texts).meaning is not Meaning.OTHER
    ):
        return False
    further_words = words_of(re.sub(r"^[^\W_]*", "", whole[last.end() :]))
    without = [_ALSO_IN_NAMES.sub("", text) for text in texts]
    return names_a_temperature(*without) and bool({*further_words} - PLAIN_WORDS)


def words_of(text: str) -> list[str]:
    """Split a header into its words and numbers.

    >>> words_of("TE101.IsGood (°C)")
    ['te', '101', 'is', 'good', 'c']
    """
    return re.findall(
        r"\d+|[^\W\d_]+",
        re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", text).casefold(),
    )


def _last(test: re.Pattern[str], texts: Iterable[str]) -> re.Match[str] | None:
    """Return the last match of a pattern in any of the texts."""
    return next(reversed([found for text in texts for found in test.finditer(text)]), None)


def unit_in(texts: Iterable[str], *, plainly: bool = False) -> str | None:
    """Return the unit of temperature that some texts name, if they name exactly one.

    With `plainly`, a bare letter does not count: Temp F may be the sensor after Temp E.
    """
    tests = _UNIT_IN_TEXT if plainly else (*_UNIT_IN_TEXT, _UNIT_BY_A_LETTER)
    found = (match for text in texts for test in tests for match in test.findall(text))
    units = {parse_unit(match, "temperature") for match in found}
    return units.pop() if len(units) == 1 else None
