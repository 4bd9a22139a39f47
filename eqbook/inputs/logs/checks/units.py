"""The questions on a log whose units are in doubt."""

from collections.abc import Iterator

from eqbook.inputs.logs.layout.clocks import Clock, Part
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import pattern, unit_in, words_of
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.notation.units import DEGREE

_LETTERS = {"c": "°C", "\N{CYRILLIC SMALL LETTER ES}": "°C", "cel": "°C", "f": "°F"}
_FACTOR = (
    r"(?:(?<![a-z])x|(?<=°[CF])x|[×*]|(?:°[CF]|[(\[][a-z ]+) ?/)[ _]?(?:10+|0[.,]0*1)(?![\d.,])"
    r"|10\^-?\d|\b(?:tenths?|hundredths?|hundreds|thousands?|zehntel)\b"
)
_BEFORE_A_UNIT = r"(?:^|(?<=[(\[])|(?<=, )|(?<=\bin )|(?<=unit: ))"
FACTOR_OF_TEMPERATURE = pattern(
    rf"{_FACTOR}|(?<![^\W_])(?:[dcm]°|(?:m|deci|centi|milli)[ -]?(?:deg|kelvin))"
    rf"|{_BEFORE_A_UNIT}(?:0[.,]0*1|1/10+|1e-\d)(?= ?(?:{DEGREE}|℃|℉|[CFK]\b))"
)
"""Such as in Temp (0.1 °C) or Temp_C_x10."""
FACTOR_OF_TIME = pattern(
    rf"{_FACTOR}|{_BEFORE_A_UNIT}(?!1 ?[a-df-z])\d[\d.,/e-]*(?= ?(?:m?s|min|[hdwy])[a-z]*\W*$)"
    r"|[µμ]s"
)
"""Such as in Time (1000 h)."""
NOT_FROM_HOURS = pattern(r"(?<![\w:])(?:m+|mins?|minutes|d+|days?):[hs]")
"""Such as in Time (mm:ss)."""


def about_units(source: Source, used: str, default: str | None, layout: LogLayout) -> Iterator[str]:
    """Yield the questions on a source's units. `used` is the unit taken for its readings."""
    yield from _about_factors(source, layout)
    yield from _about_a_stopwatch(source.channel.clocks[0], layout)
    if found := next(((unit, by) for unit, by in _stated_units(source) if unit != used), None):
        unit, place = found
        yield (
            f"the readings are used as {used}, but {place} says {unit}. Give their unit in one "
            "place only: in the header, or in a column Unit."
        )
    by_row = source.temperature_units and not source.channel.column.unit
    is_stated = source.channel.column.unit or by_row
    if not is_stated and (hint := _other_unit_in_its_header(source, used, layout)):
        yield (
            f"the readings are used as {used}, but its header may say {hint}. Write the right "
            "unit into the header, in brackets."
        )
    name = "" if by_row or used == default else _with_a_letter_for_a_unit(source)
    if name and (default or _is_in_a_series(used[-1], source, layout)):
        yield (
            f'the last letter of "{name[:80]}" is read as the unit {used}, but it may be part of '
            "the sensor's name. Write the right unit after it, in brackets."
        )


def _stated_units(source: Source) -> Iterator[tuple[str, str]]:
    """Yield each further unit that is stated for a source, with the place that states it."""
    column, units = source.channel.column, source.channel.units
    if column.unit or not source.temperature_units:
        cells = source.readings.cell_units[column]
        yield from ((unit, f'the cell "{text[:80]}"') for unit, text in cells.items())
    if column.unit:
        if units and units.index == column.index + 1:  # Any other may be another channel's.
            yield from ((unit, "the column of units") for unit in source.temperature_units)
        if unit := unit_in([source.sensor, *source.tags], plainly=True):
            yield unit, "the sensor's name"


def _about_factors(source: Source, layout: LogLayout) -> Iterator[str]:
    """Yield a question on a factor in the unit of the readings, or in that of the times."""
    channel, clock = source.channel, source.channel.clocks[0]
    above = (text for text in map(" ".join, layout.block.preamble) if unit_in([text]))
    texts = [*channel.column.texts, source.sensor, *source.tags]
    texts += () if channel.column.unit else above
    with_factor = [*filter(FACTOR_OF_TEMPERATURE.search, texts)][:1]
    if clock.parts[clock.start] is Part.ELAPSED:
        with_factor += filter(FACTOR_OF_TIME.search, layout.block[clock.start].texts)
    for text in with_factor:
        yield (
            f'"{text[:80]}" may give a factor with the unit, but the numbers are used as they '
            "are. If they need that factor, convert them. Then write the unit without it."
        )


def _about_a_stopwatch(clock: Clock, layout: LogLayout) -> Iterator[str]:
    """Yield a question if the header says that times such as 01:30 do not start with hours."""
    if clock.parts[clock.start] is not Part.CLOCK:
        return
    for text in filter(NOT_FROM_HOURS.search, layout.block[clock.start].texts):
        yield (
            f'the times under "{text[:80]}" are read as h:mm or h:mm:ss. If they are not, write '
            "them in that form."
        )


def _other_unit_in_its_header(source: Source, used: str, layout: LogLayout) -> str:
    """Return a unit that a header has in a form that is not read, as in Temp_C_avg, or ""."""
    hints = (_LETTERS.get(word, used) for word in sorted(source.channel.column.words))
    others = (it for it in hints if it != used and not _is_in_a_series(it[-1], source, layout))
    return next(others, "")


def _with_a_letter_for_a_unit(source: Source) -> str:
    """Return the name whose last letter gave a source its unit, as in Temp F, or ""."""
    texts = source.channel.column.texts if source.channel.column.unit else [source.sensor]
    return "" if unit_in(texts, plainly=True) else next((it for it in texts if unit_in([it])), "")


def _is_in_a_series(letter: str, source: Source, layout: LogLayout) -> bool:
    """Whether another name ends in the letter before, as Temp E does beside Temp F."""
    names = [column.heading for column in layout.block.columns.values()]
    names += (text for key in source.keys for text in source.readings.texts[key].texts)
    letter_before = chr(ord(letter.casefold()) - 1)
    return any(words_of(name.partition("(")[0])[-1:] == [letter_before] for name in names)
