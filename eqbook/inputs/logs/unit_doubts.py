"""The questions on a log's units: a factor that is not applied, or two units that disagree."""

from collections.abc import Iterator

import pandas as pd

from eqbook.inputs.logs.clocks import Clock, Part
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.sensors import Source
from eqbook.inputs.logs.traces import LogTrace, LogTracer
from eqbook.inputs.logs.words import pattern, unit_in, words_of
from eqbook.inputs.notation.units import DEGREE, parse_unit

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


def about_units(trace: LogTrace, layout: LogLayout, tracer: LogTracer) -> Iterator[str]:
    """Yield the questions on the units of one source's readings and times."""
    source = trace.source
    yield from _about_factors(source, layout)
    yield from _about_a_stopwatch(source.channel.clocks[0], layout)
    by_row = _units_of_its_rows(source, tracer)
    if source.channel.stated_unit:
        others = {cell.unit: f'the cell "{cell.text}"' for cell in source.channel.column.cells}
        others |= dict.fromkeys(by_row, "the column of units")
        others[unit_in([source.sensor, *source.tags], plainly=True)] = "the sensor's name"
        if unit := next((unit for unit in others if unit and unit != trace.unit), None):
            yield (
                f"the readings are used as {trace.unit}, but {others[unit]} says {unit}. Give "
                "their unit in one place only: in the header, or in a column Unit."
            )
    if not by_row and (name := _with_a_doubtful_letter(trace, layout, tracer)):
        yield (
            f'the last letter of "{name[:80]}" is read as the unit {trace.unit}, but it may be '
            "part of the sensor's name. Write the right unit after it, in brackets."
        )


def _about_factors(source: Source, layout: LogLayout) -> Iterator[str]:
    """Yield a question on a factor in the unit of the readings, or in that of the times."""
    channel, clock = source.channel, source.channel.clocks[0]
    above = (text for text in map(" ".join, layout.block.preamble) if unit_in([text]))
    texts = [*channel.column.texts, source.sensor, *source.tags]
    texts += () if channel.stated_unit else above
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


def _units_of_its_rows(source: Source, tracer: LogTracer) -> list[str]:
    """Return what a column of units says, unless that column may belong to another channel."""
    column, units = source.channel.column, source.channel.units
    if not units or (source.channel.stated_unit and units.index != column.index + 1):
        return []
    codes, texts = tracer.readings.texts[units]
    found = (parse_unit(texts[code], "temperature") for code in pd.unique(codes[source.rows]))
    return list(filter(None, found))


def _with_a_doubtful_letter(trace: LogTrace, layout: LogLayout, tracer: LogTracer) -> str:
    """Return the name whose last letter gave the unit, if that letter may be no unit.

    Temp F is in doubt if the whole log is said to be in °C, or if there is a Temp E too.
    """
    source = trace.source
    texts = source.channel.column.texts if source.channel.stated_unit else [source.sensor]
    name = next((text for text in texts if unit_in([text])), "")
    if unit_in(texts, plainly=True) or tracer.unit == trace.unit or not name:
        return ""
    names = [column.heading for column in layout.block.columns.values()]
    names += (text for key in source.keys for text in tracer.readings.texts[key].texts)
    letter_before = chr(ord(trace.unit[-1].casefold()) - 1)
    is_in_a_series = any(words_of(it.partition("(")[0])[-1:] == [letter_before] for it in names)
    return name if tracer.unit or is_in_a_series else ""
