"""Finding the unit of a sensor's readings, and converting them."""

import numpy as np

from eqbook.inputs.logs.layout.words import unit_in
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.logs.readings.times import FAULT
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.settings import Settings


def in_one_unit(
    source: Source, values: Floats, default: str | None, settings: Settings
) -> tuple[str | None, Floats]:
    """Return the readings' unit of temperature if anything gives it, and the readings in that unit.

    It comes from the header, or else from each row, the sensor's name or the `default`.
    """
    channel, by_row = source.channel, source.temperature_units
    if channel.column.unit or not (channel.units and by_row):
        return channel.column.unit or unit_in([source.sensor]) or default, values
    codes, texts = source.texts(channel.units)
    units = [parse_unit(text, "temperature") for text in texts]
    has_unit = {unit: np.array([it == unit for it in units])[codes] for unit in (*by_row, None)}
    # Among rows of other quantities, one with no unit is no temperature either.
    if not all(parse_unit(text, "temperature") for text in source.row_units):
        values = np.where(has_unit[None], np.nan, values)
    if len(by_row) == 1:
        return by_row[0], values
    celsius = np.where(np.isnan(values), np.nan, FAULT)
    for unit in by_row:
        celsius[has_unit[unit]] = in_celsius(values[has_unit[unit]], unit, settings)
    return "°C", celsius


def in_celsius(values: Floats, unit: str, settings: Settings) -> Floats:
    if unit == "°F":
        values = (values + settings["Rankine_offset"]) / 1.8
    return values if unit == "°C" else (values - settings["Kelvin_offset"]).round(9)
