"""Splitting a log that has a row for each sensor or quantity at each time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.logs.columns import CHOSEN, LogColumn
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.readings import NO_UNIT, OTHER_UNIT, CodedTexts, Readings
from eqbook.inputs.logs.words import Meaning, named_quantity, pattern, unit_in
from eqbook.inputs.model import Options
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.tables.headers import key_of

Selection = slice | NDArray[np.bool_]
MOST_SENSORS = 500
_STATES = pattern(r"on|off|open|closed|yes|no|true|false|ok|good|bad|high|low|normal|[ap]m")


@dataclass(frozen=True)
class Sensor:
    """One sensor's rows. `is_stated` says if its name, unit or the user calls it a temperature."""

    name: str
    rows: Selection
    is_stated: bool = False
    unit: str | None = None


@dataclass(frozen=True)
class Split:
    """A log's sensors. `keys` are the columns that name them, and `others` are not read."""

    keys: list[LogColumn]
    sensors: list[Sensor]
    others: list[str]


def split(layout: LogLayout, readings: Readings, options: Options, matched: set[str]) -> Split:
    """Group a log's rows by sensor, and choose the sensors that measure temperature."""
    times = np.fmax(*readings.times)
    is_read = ~np.isnan(times) & np.logical_or.reduce(
        [np.isfinite(column) for column in readings.values]
    )
    keys = [
        column
        for column in layout.having(Meaning.SENSOR, Meaning.LABEL)
        if _tells_apart(column, readings.labels[column.index], times, is_read)
    ]
    groups: dict[str, Selection] = {"": slice(None)}
    if keys:
        codes = pd.DataFrame({column.index: readings.labels[column.index].codes for column in keys})
        texts = [readings.labels[column.index].texts for column in keys]
        groups = {
            " ".join(labels[code] for labels, code in zip(texts, row, strict=True)): (codes == row)
            .all(axis=1)
            .to_numpy()
            for row in map(list, codes[is_read].drop_duplicates().to_numpy()[: MOST_SENSORS + 1])
        }
    elif not layout.having(Meaning.TEMPERATURE):
        names = (
            readings.labels[column.index] for column in layout.having(Meaning.SENSOR, Meaning.LABEL)
        )
        groups = {" ".join(name.texts[name.codes[is_read.argmax()]] for name in names): slice(None)}
    sensors = _temperatures(groups, layout, readings, options, matched)
    return Split(
        keys, sensors, [name for name in groups if name not in {sensor.name for sensor in sensors}]
    )


def _tells_apart(
    column: LogColumn, labels: CodedTexts, times: Floats, is_read: NDArray[np.bool_]
) -> bool:
    """Whether a column of words names different sensors.

    Sensors take turns, or each one's times start again. A state such as Heating changes only now
    and then.
    """
    codes, steps = labels.codes[is_read], np.diff(times[is_read])
    names = [labels.texts[code] for code in pd.unique(codes)]
    is_mixed = len({named_quantity([name])[0] for name in names[:MOST_SENSORS]}) > 1
    if not 1 < len(names) <= max(len(codes) / 2, len(codes) - 1 if is_mixed else 0):
        return False
    if column.meaning is Meaning.SENSOR:
        return True
    changes = np.diff(codes) != 0
    forward = 1 if (steps > 0).sum() >= (steps < 0).sum() else -1
    is_state = all(map(_STATES.fullmatch, names))
    return not is_state and bool(
        changes.mean() > 0.4 or (steps[changes] * forward <= 0).mean() > 0.5
    )


def _temperatures(
    groups: dict[str, Selection],
    layout: LogLayout,
    readings: Readings,
    options: Options,
    matched: set[str],
) -> list[Sensor]:
    """Return the groups of rows that are temperatures, after --column and --ignore-column."""

    def named(wanted: Sequence[str]) -> set[str]:
        """Return the sensors that have these names."""
        found = {
            asked: name
            for asked in wanted
            for name in groups
            if key_of(name) == key_of(asked) != ""
        }
        matched.update(found)
        return set(found.values())

    ignored, chosen = named(options.ignore_columns), named(options.columns)
    is_headed = bool(layout.having(Meaning.TEMPERATURE))
    sensors = []
    for name, rows in groups.items():
        meaning = named_quantity([name])[0]
        units = np.array([NO_UNIT]) if readings.units is None else readings.units[rows]
        if (units >= 0).any() or (is_headed and len(groups) == 1):
            meaning = Meaning.TEMPERATURE
        elif (units == OTHER_UNIT).any():
            meaning = Meaning.OTHER
        elif any(column.evidence != CHOSEN for column in layout.having(Meaning.TEMPERATURE)):
            meaning = Meaning.TEMPERATURE
        if name in chosen or not (chosen or name in ignored or meaning is Meaning.OTHER):
            sensors.append(
                Sensor(
                    name, rows, name in chosen or meaning is Meaning.TEMPERATURE, unit_in([name])
                )
            )
    return [sensor for sensor in sensors if sensor.is_stated] or sensors
