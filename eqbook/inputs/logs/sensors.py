"""Splitting a log that has a row for each sensor or quantity at each time."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.logs.channels import Channel
from eqbook.inputs.logs.columns import SENSOR_WORD, LogColumn
from eqbook.inputs.logs.readings import CodedTexts, Readings
from eqbook.inputs.logs.sources import Source
from eqbook.inputs.logs.words import Meaning, named_quantity
from eqbook.inputs.notation.numbers import Floats

MOST_SENSORS = 500
_Marks = Mapping[LogColumn, CodedTexts]


def sources_of(channels: Sequence[Channel], readings: Readings) -> list[Source]:
    """Return each sensor of each channel. Channels that share a clock share their sensors too."""
    clocks = dict.fromkeys(channel.clock for channel in channels)
    groups = ([channel for channel in channels if channel.clock is clock] for clock in clocks)
    return [source for group in groups for source in _by_sensor(group, readings)]


def _by_sensor(channels: Sequence[Channel], readings: Readings) -> Iterator[Source]:
    columns = dict.fromkeys(column for channel in channels for column in channel.marks)
    if not columns:
        yield from (Source(channel, readings, slice(None)) for channel in channels)
        return
    times = np.fmax(*readings.times[channels[0].clock])
    has_value = [np.isfinite(readings.values[channel.column]) for channel in channels]
    is_read = ~np.isnan(times) & np.logical_or.reduce(has_value)
    marks = {column: readings.texts[column].only(is_read) for column in columns}
    if not (keys := _keys(marks, times[is_read])):
        yield from (_only_sensor(channel, readings, marks) for channel in channels)
        return
    found = pd.DataFrame({key.index: marks[key].codes for key in keys}).drop_duplicates()
    for row in islice(found.itertuples(index=False), MOST_SENSORS + 1):
        pairs = [(readings.texts[key], code) for key, code in zip(keys, row, strict=True)]
        name = " ".join(column.texts[code] for column, code in pairs)
        rows = np.logical_and.reduce([column.codes == code for column, code in pairs])
        # A column that only numbers the sensors is no channel.
        measuring = (channel for channel in channels if channel.column not in keys)
        yield from (Source(channel, readings, rows, keys, name) for channel in measuring)


def _only_sensor(channel: Channel, readings: Readings, marks: _Marks) -> Source:
    """Return a whole channel as one source, with the names that stand beside its first reading."""
    labels = {
        column: texts[codes[0]]
        for column, (codes, texts) in marks.items()
        if column.meaning in (Meaning.SENSOR, Meaning.LABEL) and len(codes)
    }
    tags = [text for column, text in labels.items() if column.meaning is Meaning.SENSOR]
    sensor = "" if channel.is_stated else " ".join(labels.values())
    return Source(channel, readings, slice(None), sensor=sensor, tags=tags)


def _keys(marks: _Marks, times: Floats) -> list[LogColumn]:
    """Return the columns that name the sensors: by their header, or by how the times run."""
    varied = {column: _names(texts) for column, texts in marks.items()}
    candidates = [column for column, names in varied.items() if 1 < len(names) < len(times)]
    keys = [
        column
        for column in candidates
        if _says_so(column, varied[column], len(times))
        or (_is_filled(marks[column]) and _starts_again(marks[column].codes, times))
    ]
    others = [column for column in candidates if column not in keys and _is_filled(marks[column])]
    if others:
        others.sort(key=lambda column: not SENSOR_WORD.search(column.heading))
        rows = pd.DataFrame({-1: times} | {c.index: marks[c].codes for c in (*keys, *others)})
        keys += _explaining_repeats(rows, keys, others)
    return sorted(keys, key=lambda column: column.index)


def _names(column: CodedTexts) -> list[str]:
    """Return the different texts in a column, without the empty one."""
    return [column.texts[code] for code in pd.unique(column.codes) if column.texts[code]]


def _is_filled(column: CodedTexts) -> bool:
    """Whether nearly every row has a text, unlike in a column of events."""
    return bool(column.each(bool, bool).mean() >= 0.8)


def _says_so(column: LogColumn, names: list[str], rows: int) -> bool:
    """Whether a column's header says that it names sensors, or its words name quantities."""
    if column.meaning not in (Meaning.SENSOR, Meaning.LABEL):
        return False
    meanings = {named_quantity([name])[0] for name in names[:MOST_SENSORS]}
    if column.meaning is Meaning.SENSOR:
        return len(names) * 2 <= rows or len(meanings) > 1
    return Meaning.TEMPERATURE in meanings and len(meanings) > 1


def _starts_again(codes: NDArray[np.int32], times: Floats) -> bool:
    """Whether time goes far back where the text changes, as when one sensor follows another."""
    steps = np.diff(times)
    forward = 1 if (steps > 0).sum() >= (steps < 0).sum() else -1
    return bool((steps[np.diff(codes) != 0] * forward < -np.ptp(times) / 4).mean() > 0.5)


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
