"""Splitting a log's channels by sensor, and choosing the sensors of temperature."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.logs.layout.channels import Channel, is_flag
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.words import (
    CHOSEN,
    PLAIN_WORDS,
    PLAINLY_A_SENSOR,
    SENSOR_WORD,
    ColumnRole,
    Meaning,
    named_quantity,
    words_of,
)
from eqbook.inputs.logs.readings.arrays import CodedTexts, Readings
from eqbook.inputs.logs.readings.timeline import HOUR
from eqbook.inputs.model import Options, Origin
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import InputError, short_list

_MOST_SENSORS, _LONGEST_NAME = 500, 120
_SHORTEST_PERIOD = 3
"""In rows. Texts that change more often take turns, as the names of sensors do."""
_FLAG = ColumnRole(Meaning.OTHER, "it holds only 0 and 1, as a flag does")
_KEY = ColumnRole(Meaning.SENSOR, "its values, and the times beside them")
_PERIODS = ColumnRole(Meaning.LABEL, "it names periods, and not sensors")
_Marks = Mapping[LogColumn, CodedTexts]


@dataclass(eq=False)
class Source:
    """One sensor in one channel: some `rows` of a log's `readings`.

    keys: the columns that tell it from other sensors.
    sensor: the name that its rows give it, or "".
    tags: what the columns for sensors say, where they say the same in every row.
    is_guess: whether it is read although nothing calls it a temperature.
    """

    channel: Channel
    readings: Readings
    rows: slice | NDArray[np.intp]
    keys: Sequence[LogColumn] = ()
    sensor: str = ""
    tags: Sequence[str] = ()
    is_guess: bool = False

    def __post_init__(self) -> None:
        column = self.channel.column
        self.label = f"{column.label} for {self.sensor}" if self.sensor else column.label
        is_name = bool(set(words_of(column.heading)) - PLAIN_WORDS)
        names = [*(self.tags or [self.sensor]), column.heading if is_name else ""]
        self.name = ", ".join(filter(None, names))[:_LONGEST_NAME]
        """The name by which the plant knows it: its tag and its header. It may have none."""
        self.row_units = self.texts(self.channel.units).distinct() if self.channel.units else []
        """What its rows say in the column of units. These may be units of anything."""
        found = (parse_unit(text, "temperature") for text in self.row_units)
        self.temperature_units = list(dict.fromkeys(filter(None, found)))

    def needs(self, column: LogColumn) -> bool:
        """Whether a column gives its values, times, quality, unit or name."""
        channel = self.channel
        described_by = (channel.column, *channel.qualities, channel.units, *self.keys)
        return column in described_by or column.index in channel.clocks[0].parts

    def texts(self, column: LogColumn) -> CodedTexts:
        """Return its cells in a column that describes its channel."""
        return self.readings.texts[column].at(self.rows)


def sources_of(channels: Sequence[Channel], readings: Readings) -> list[Source]:
    """Return each sensor of each channel. Channels that share a clock share their sensors too."""
    groups: dict[object, list[Channel]] = {}
    for channel in channels:
        column = channel.column
        if is_flag(column, readings.values[column]):
            column.role = _FLAG
        else:
            groups.setdefault(channel.clocks[0], []).append(channel)
    return [source for group in groups.values() for source in _by_sensor(group, readings)]


def _by_sensor(channels: Sequence[Channel], readings: Readings) -> Iterator[Source]:
    """Yield the sources of channels that share a clock, in the order of their first readings."""
    columns = dict.fromkeys(column for channel in channels for column in channel.marks)
    if not columns:
        yield from (Source(channel, readings, slice(None)) for channel in channels)
        return
    times = np.fmax(*readings.times[channels[0].clocks[0]])
    has_value = [np.isfinite(readings.values[channel.column]) for channel in channels]
    is_read = ~np.isnan(times) & np.logical_or.reduce(has_value)
    texts = {column: readings.texts[column] for column in columns}
    marks = {column: it.at(is_read) for column, it in texts.items()}
    if not (keys := _keys(marks, times[is_read])):
        yield from (_only_sensor(channel, readings, marks) for channel in channels)
        return
    for key in (key for key in keys if key.meaning is not Meaning.SENSOR):
        key.role = _KEY
    codes = pd.DataFrame({key.index: texts[key].codes for key in keys})
    sensors = codes.groupby(list(codes)).ngroup()
    rows_of = sensors.groupby(sensors).indices
    for number in islice(pd.unique(sensors[is_read]), _MOST_SENSORS + 1):
        rows = np.asarray(rows_of[number], np.intp)
        name = " ".join(texts[key].texts[texts[key].codes[rows[0]]] for key in keys)
        measured = (channel for channel in channels if channel.column not in keys)
        yield from (Source(channel, readings, rows, keys, name) for channel in measured)


def _only_sensor(channel: Channel, readings: Readings, marks: _Marks) -> Source:
    """Return a whole channel as one source, with the names that stand beside its first reading."""
    labels = {
        column: texts[codes[0]]
        for column, (codes, texts) in marks.items()
        if column.meaning in (Meaning.SENSOR, Meaning.LABEL) and len(codes)
    }
    tags = [text for column, text in labels.items() if column.meaning is Meaning.SENSOR]
    sensor = "" if channel.column.meaning is Meaning.TEMPERATURE else " ".join(labels.values())
    return Source(channel, readings, slice(None), sensor=sensor, tags=tags)


def _keys(marks: _Marks, times: Floats) -> list[LogColumn]:
    """Return the columns that name the sensors: by their header, or by how the times run."""
    keys, others = [], []
    for column, (codes, texts) in marks.items():
        names = marks[column].distinct()
        if not 1 < len(names) < len(times):
            continue
        if column.meaning is Meaning.SENSOR and _names_periods(column, codes, times):
            column.role = _PERIODS
        is_filled = np.array(list(map(bool, texts)))[codes].mean() >= 0.8  # Unlike one of events.
        if _says_so(column, names, len(times)) or (is_filled and _starts_again(codes, times)):
            keys.append(column)
        elif is_filled:
            others.append(column)
    if others:
        others.sort(key=lambda column: not SENSOR_WORD.search(column.heading))
        rows = pd.DataFrame({-1: times} | {it.index: marks[it].codes for it in (*keys, *others)})
        keys += _explaining_repeats(rows, keys, others)
    return sorted(keys, key=lambda column: column.index)


def _says_so(column: LogColumn, names: list[str], rows: int) -> bool:
    """Whether a column's header says that it names sensors, or its words name quantities."""
    if column.meaning not in (Meaning.SENSOR, Meaning.LABEL):
        return False
    meanings = {named_quantity([name]).meaning for name in names[:_MOST_SENSORS]}
    if column.meaning is Meaning.SENSOR:
        return len(names) * 2 <= rows or len(meanings) > 1
    return Meaning.TEMPERATURE in meanings and len(meanings) > 1


def _names_periods(column: LogColumn, codes: NDArray[np.int32], times: Floats) -> bool:
    """Whether a header is vague, and each text lasts for some rows until time goes on with another.

    The clock may go back an hour between two of them.
    """
    runs = np.diff([-1, *np.flatnonzero(np.diff(codes)), len(codes) - 1])
    is_in_turn = (runs < _SHORTEST_PERIOD).mean() > 0.4
    goes_on = (_steps_where_it_changes(codes, times) >= -HOUR).all()
    return bool(goes_on and not is_in_turn and not PLAINLY_A_SENSOR.search(column.heading))


def _starts_again(codes: NDArray[np.int32], times: Floats) -> bool:
    """Whether time goes far back where the text changes, as when one sensor follows another."""
    return bool((_steps_where_it_changes(codes, times) < -np.ptp(times) / 4).mean() > 0.5)


def _steps_where_it_changes(codes: NDArray[np.int32], times: Floats) -> Floats:
    """Return the step in time at each change of text. It is negative against the log's order."""
    steps = np.diff(times)
    at_changes: Floats = steps[np.diff(codes) != 0]
    return at_changes if (steps > 0).sum() >= (steps < 0).sum() else -at_changes


def _explaining_repeats(
    rows: pd.DataFrame, keys: list[LogColumn], others: list[LogColumn]
) -> list[LogColumn]:
    """Return those of the `others` that together tell apart the rows with the same stamp.

    `rows` has the stamps in the column -1.
    """

    def repeats(columns: list[LogColumn]) -> int:
        """Count the rows that agree with an earlier one in their stamp and in these columns."""
        return int(rows.duplicated([-1, *(column.index for column in (*keys, *columns))]).sum())

    found: list[LogColumn] = []
    left = at_first = repeats([])
    for column in others if at_first > 1 else ():
        fewer = repeats([*found, column])
        if left - fewer > at_first / 10 and _is_in_step(rows[-1], rows[column.index]):
            found, left = [*found, column], fewer
    return found if left <= at_first / 10 else []


def _is_in_step(times: "pd.Series[float]", codes: "pd.Series[int]") -> bool:
    """Whether the same few values come back together, stamp after stamp.

    A humidity differs between two rows with one stamp too, and so does the name of the time zone
    when the clock goes back. But neither does so throughout the log.
    """
    together, counts = codes.groupby(times).transform("nunique"), codes.value_counts()
    is_shared = together[codes != counts.index[0]] > 1
    return bool(
        is_shared.mean() >= 0.5 and len(counts) <= 2 * together.max() and counts.median() > 1
    )


def temperatures_among(
    sources: Sequence[Source], origin: Origin, options: Options, matched: set[str]
) -> list[Source]:
    """Return the sources to read: the temperatures, or else those that may be temperatures.

    The names in --column and --ignore-column that some sensor has are added to `matched`.
    """

    def named(names: Sequence[str]) -> list[Source]:
        found = {
            name: [it for it in sources if key_of(name) and key_of(it.sensor) == key_of(name)]
            for name in names
        }
        matched.update(filter(found.get, names))
        return [source for source in sources if any(source in its for its in found.values())]

    ignored = named(options.ignore_columns)
    meanings = {source: _meaning(source) for source in sources if source not in ignored}
    known = named(options.columns) or [s for s in meanings if meanings[s] is Meaning.TEMPERATURE]
    used = known or [source for source in meanings if meanings[source] is Meaning.POSSIBLE]
    if max(Counter(source.channel for source in sources).values(), default=0) > _MOST_SENSORS:
        raise InputError(
            f"{origin}: its rows come from more than {_MOST_SENSORS} sensors. Export only those "
            "that the calculation needs."
        )
    if not used:
        names = short_list(dict.fromkeys(source.sensor or source.label for source in sources))
        raise InputError(
            f"{origin}: its rows come from these sensors: {names}. Name the temperature sensors "
            "with --column, or export only those."
        )
    for source in used:
        source.is_guess = not known
    return used


def _meaning(source: Source) -> Meaning:
    """Return what a source holds: by its units, else by its column's header, else by its name."""
    column = source.channel.column
    is_stated = column.meaning is Meaning.TEMPERATURE
    if source.temperature_units or (is_stated and not source.keys):
        return Meaning.TEMPERATURE
    if source.row_units:
        return Meaning.OTHER
    is_named = is_stated and column.role != CHOSEN
    return Meaning.TEMPERATURE if is_named else named_quantity([source.sensor]).meaning
