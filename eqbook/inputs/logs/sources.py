"""Sources, each the rows of one sensor in one channel, and choosing those of temperatures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.logs import quality
from eqbook.inputs.logs.channels import CHOSEN, Channel
from eqbook.inputs.logs.columns import LogColumn
from eqbook.inputs.logs.readings import FAULT, CodedTexts, Readings
from eqbook.inputs.logs.words import Meaning, named_quantity, words_of
from eqbook.inputs.model import Options
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import UNITS, parse_unit
from eqbook.inputs.tables.headers import key_of

NO_UNIT, OTHER_UNIT = -1, -2
_LONGEST_NAME = 120
_PLAIN_WORDS = {
    *("temperature", "temperatur", "temp", "t", "value", "var"),
    *("deg", "degc", "degf", "celsius", "fahrenheit", "c", "f", "k"),
}


@dataclass(frozen=True, eq=False)
class Source:
    """The rows of one sensor in one channel.

    keys: the columns that tell it from other sensors.
    sensor: the name that its rows give it, or "".
    tags: what the columns for sensors say, where they say the same in every row.
    is_known: whether it is surely a temperature.
    """

    channel: Channel
    readings: Readings
    rows: slice | NDArray[np.bool_]
    keys: Sequence[LogColumn] = ()
    sensor: str = ""
    tags: Sequence[str] = ()
    is_known: bool = False

    def cells(self, column: LogColumn) -> CodedTexts:
        """Return its cells in a column that describes it."""
        return self.readings.texts[column].only(self.rows)

    def grades(self, column: LogColumn) -> list[quality.Grade]:
        """Return the grade of each different text in a column of quality."""
        header, texts = column.whole_header, self.readings.texts
        is_opc = any(
            quality.has_opc_codes(texts[other].texts)
            for other in texts
            if other.meaning is Meaning.QUALITY
            and quality.kind_of(other.whole_header) == quality.kind_of(header)
        )
        return [quality.grade(header, text, is_opc=is_opc) for text in texts[column].texts]

    def values(self) -> Floats:
        """Return its readings. One with a bad quality is a fault."""
        values = self.readings.values[self.channel.column][self.rows]
        for column in self.channel.qualities:
            grades = np.array(self.grades(column))[self.cells(column).codes]
            values = np.where(grades == quality.Grade.BAD, FAULT, values)
        return values

    @cached_property
    def units(self) -> NDArray[np.int8]:
        """Each row's unit, as its place among the units of temperature, if a column gives them."""
        column = self.channel.units
        return self.cells(column).each(_unit_code, np.int8) if column else np.empty(0, np.int8)

    @property
    def meaning(self) -> Meaning:
        """What it holds, by its units, else by its column's header, else by its name."""
        if (self.units >= 0).any() or (self.channel.is_stated and not self.keys):
            return Meaning.TEMPERATURE
        if (self.units == OTHER_UNIT).any():
            return Meaning.OTHER
        if self.channel.is_stated and self.channel.column.evidence != CHOSEN:
            return Meaning.TEMPERATURE
        return named_quantity([self.sensor])[0]

    @property
    def name(self) -> str:
        """The name by which the plant knows it: its tag and its header. It may have none."""
        heading = self.channel.column.heading
        is_name = bool(set(words_of(heading)) - _PLAIN_WORDS)
        names = filter(None, [*(self.tags or [self.sensor]), heading if is_name else ""])
        return ", ".join(names)[:_LONGEST_NAME]

    def __str__(self) -> str:
        return f"{self.channel.column}{f' for {self.sensor}' if self.sensor else ''}"


def _unit_code(cell: str) -> int:
    if unit := parse_unit(cell, "temperature"):
        return UNITS["temperature"].index(unit)
    return OTHER_UNIT if cell else NO_UNIT


def temperatures_among(
    sources: Sequence[Source], options: Options, matched: set[str]
) -> list[Source]:
    """Return the sources to read: the chosen ones, else the temperatures, else those that may be.

    The names in --column and --ignore-column that some sensor has are added to `matched`.
    """

    def named(wanted: Sequence[str]) -> list[Source]:
        sensors = {key_of(source.sensor) for source in sources} - {""}
        matched.update(name for name in wanted if key_of(name) in sensors)
        keys = sensors.intersection(map(key_of, wanted))
        return [source for source in sources if key_of(source.sensor) in keys]

    ignored = named(options.ignore_columns)
    rest = [source for source in sources if source not in ignored]
    known = named(options.columns) or [s for s in rest if s.meaning is Meaning.TEMPERATURE]
    guessed = (source for source in rest if source.meaning is Meaning.POSSIBLE)
    return [replace(source, is_known=True) for source in known] or list(guessed)
