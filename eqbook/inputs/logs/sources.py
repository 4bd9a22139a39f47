"""Choosing which channels and sensors of a log are temperatures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.logs.channels import CHOSEN, Channel
from eqbook.inputs.logs.readings import Readings
from eqbook.inputs.logs.sensors import Selection, Split
from eqbook.inputs.logs.words import Meaning, named_quantity, words_of
from eqbook.inputs.model import Options
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import UNITS, parse_unit
from eqbook.inputs.tables.headers import key_of

NO_UNIT, OTHER_UNIT = -1, -2
_LONGEST_NAME = 120
_PLAIN_WORDS = {
    "temperature",
    "temperatur",
    "temp",
    "t",
    "value",
    "var",
    "deg",
    "degc",
    "celsius",
    "fahrenheit",
    "degf",
    *"cfk",
}


@dataclass(frozen=True, eq=False)
class Source:
    """The rows of one sensor in one channel.

    sensor: the name that its rows give it, or "".
    units: each row's unit as a position in the list of temperature units, if a column gives them.
    """

    channel: Channel
    split: Split
    sensor: str
    rows: Selection
    units: NDArray[np.int8] | None

    @property
    def meaning(self) -> Meaning:
        """What it holds, by its units, else by its column's header, else by its name."""
        if self.units is not None and (self.units >= 0).any():
            return Meaning.TEMPERATURE
        if self.channel.is_stated and not self.split.keys:
            return Meaning.TEMPERATURE
        if self.units is not None and (self.units == OTHER_UNIT).any():
            return Meaning.OTHER
        if self.channel.is_stated and self.channel.column.evidence != CHOSEN:
            return Meaning.TEMPERATURE
        return named_quantity([self.sensor])[0]

    @property
    def name(self) -> str:
        """The name by which the plant knows it: its tag and its header. It may have none."""
        labels = (self.split.labels or {}).items()
        tags = [text for column, text in labels if column.meaning is Meaning.SENSOR]
        heading = self.channel.column.heading
        is_name = bool(set(words_of(heading)) - _PLAIN_WORDS)
        names = filter(None, [*(tags or [self.sensor]), heading if is_name else ""])
        return ", ".join(names)[:_LONGEST_NAME]

    def __str__(self) -> str:
        return f"{self.channel.column}{f' for {self.sensor}' if self.sensor else ''}"


def sources_of(channels: Sequence[Channel], found: Split, readings: Readings) -> Iterator[Source]:
    """Yield each sensor of each channel. A channel that only numbers the sensors is left out."""
    measuring = [channel for channel in channels if channel.column not in found.keys]
    units = {
        channel: readings.texts[channel.units.index].each(_unit_code, np.int8)
        for channel in measuring
        if channel.units
    }
    for (sensor, rows), channel in product(found.sensors.items(), measuring):
        name = sensor if channel.is_stated else sensor or " ".join((found.labels or {}).values())
        yield Source(channel, found, name, rows, units[channel][rows] if channel.units else None)


def _unit_code(cell: str) -> int:
    """Return the number that stands for the unit in a cell."""
    if unit := parse_unit(cell, "temperature"):
        return UNITS["temperature"].index(unit)
    return OTHER_UNIT if cell else NO_UNIT


def is_flag(channel: Channel, values: Floats) -> bool:
    """Whether a channel holds only 0 and 1, has no unit of its own and was not chosen by the user.

    A column of units proves nothing, because it may belong to another column.
    """
    if channel.column.unit or channel.column.evidence == CHOSEN:
        return False
    numbers = values[np.isfinite(values)]
    return len(numbers) > 2 and bool(np.isin(numbers, (0, 1)).all())


def temperatures_among(
    sources: Sequence[Source], options: Options, matched: set[str]
) -> dict[Source, bool]:
    """Return the sources to read, and for each whether it is known to be a temperature.

    The names in --column and --ignore-column that some sensor has are added to `matched`.
    """

    def named(wanted: Sequence[str]) -> set[Source]:
        """Return the sources whose sensors have these names."""
        pairs = [
            (name, source)
            for name, source in product(wanted, sources)
            if key_of(source.sensor) == key_of(name) != ""
        ]
        matched.update(name for name, _ in pairs)
        return {source for _, source in pairs}

    ignored, chosen = named(options.ignore_columns), named(options.columns)
    if chosen:
        return {source: True for source in sources if source in chosen}
    meanings = {source: source.meaning for source in sources if source not in ignored}
    stated = [source for source in meanings if meanings[source] is Meaning.TEMPERATURE]
    guessed = [source for source in meanings if meanings[source] is Meaning.POSSIBLE]
    return dict.fromkeys(stated or guessed, bool(stated))
