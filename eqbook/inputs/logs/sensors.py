"""Splitting a log that has a row for each sensor or quantity at each time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.logs.channels import Channel
from eqbook.inputs.logs.columns import SENSOR_WORD, LogColumn
from eqbook.inputs.logs.readings import CodedTexts, Readings
from eqbook.inputs.logs.words import Meaning, named_quantity
from eqbook.inputs.notation.numbers import Floats

Selection = slice | NDArray[np.bool_]
MOST_SENSORS = 500
_Marks = Mapping[LogColumn, CodedTexts]


@dataclass(frozen=True)
class Split:
    """The rows of each sensor by its name, and the columns that tell the sensors apart.

    labels: the words that all rows have in a column, where the rows are of one sensor.
    """

    sensors: dict[str, Selection]
    keys: Sequence[LogColumn] = ()
    labels: Mapping[LogColumn, str] | None = None


def split(channels: Sequence[Channel], readings: Readings) -> Split:
    """Group by sensor the rows of some channels that have the same clock."""
    columns = dict.fromkeys(column for channel in channels for column in channel.marks)
    if not columns:
        return Split({"": slice(None)})
    times = np.fmax(*readings.times[channels[0].clock])
    has_value = [np.isfinite(readings.values[channel.column.index]) for channel in channels]
    is_read = ~np.isnan(times) & np.logical_or.reduce(has_value)
    every = {column: readings.texts[column.index] for column in columns}
    marks = {column: CodedTexts(codes[is_read], texts) for column, (codes, texts) in every.items()}
    keys = _keys(marks, times[is_read])
    if not keys:
        labels = {
            column: texts[codes[0]]
            for column, (codes, texts) in marks.items()
            if column.meaning in (Meaning.SENSOR, Meaning.LABEL) and len(codes)
        }
        return Split({"": slice(None)}, labels=labels)
    found = pd.DataFrame({key.index: marks[key].codes for key in keys}).drop_duplicates()
    sensors: dict[str, Selection] = {}
    for row in islice(found.itertuples(index=False), MOST_SENSORS + 1):
        pairs = [(every[key], code) for key, code in zip(keys, row, strict=True)]
        name = " ".join(column.texts[code] for column, code in pairs)
        sensors[name] = np.logical_and.reduce([column.codes == code for column, code in pairs])
    return Split(sensors, keys)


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
