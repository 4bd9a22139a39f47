"""Turning a sensor's readings into the hours at each temperature."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from eqbook.background import in_background
from eqbook.inputs.logs.outline import outline_of
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.logs.readings.timeline import HOUR
from eqbook.inputs.logs.readings.traces import LogTrace
from eqbook.inputs.model import Entry, Origin, SourceFile
from eqbook.inputs.notation.numbers import Floats, significant
from eqbook.problems import counted, drop_noise

MOST_DISTINCT = 5000
ROUNDED = f"It has more than {MOST_DISTINCT:,} different values, so they are rounded up to 0.01 °C."
_MOST_OUTLINE_ROWS, _BLOCK = 20_000, 2**19
_ORDER_WORDS = {"dmy": "day before month", "mdy": "month before day"}


@dataclass(frozen=True)
class History:
    """What is kept of one sensor: its rows of the tables Temperature history and Log outline.

    span, extremes: the first and last times of its readings, and their range in `unit`, as text.
    note: what the record says of it.
    """

    name: str
    source: Source
    sensor: str
    rows: list[Entry]
    outline: list[Entry]
    is_rounded: bool
    span: str
    extremes: str
    unit: str
    note: str

    @property
    def full_name(self) -> str:
        return with_sensor(self.name, self.sensor)


def with_sensor(history: str, sensor: str) -> str:
    """Return a history's name as it is shown, with its sensor if it has one."""
    return f"{history} [{sensor}]" if sensor else history


def full_names(rows: Iterable[Entry]) -> dict[str, str]:
    """Return the names of the histories whose first rows give a sensor, each with that sensor."""
    sensors: dict[str, str] = {}
    for row in rows:
        sensors.setdefault(row.values.get("history", ""), row.values.get("sensor") or "")
    return {name: with_sensor(name, sensor) for name, sensor in sensors.items() if sensor}


def history_of(trace: LogTrace, name: str, origin: Origin, file: SourceFile, count: int) -> History:
    """Return the history of one of a log's `count` sources. Each reading lasts until the next.

    If there are very many different values, they are rounded up. That is the safe side.
    """
    outline = in_background(partial(outline_of, trace, name, origin, count))
    source, line, lasting = trace.source, trace.line, _durations(trace.line.intervals)
    seconds = _totals(trace.values[:-1], lasting)
    if is_rounded := len(seconds) > MOST_DISTINCT:
        seconds = _totals(np.ceil(np.round(trace.celsius[:-1] * 100, 6)) / 100, lasting)
    rows = [
        {"history": name, "temperature": significant(value), "duration": significant(time / HOUR)}
        for value, time in zip(seconds.index.tolist(), seconds.tolist(), strict=True)
        if time > 0
    ]
    span = f"{line.moment(line.stamps[0])} to {line.moment(line.stamps[-1])}"
    longest = drop_noise(line.intervals.max() / HOUR)
    facts = f"{counted(len(line.stamps), 'reading')} from {span}, longest gap {longest:.4g} h"
    sensor = source.name or (source.channel.column.label if count > 1 else "")
    rows[0] |= {"sensor": sensor} if sensor else {}
    rows[0]["source"] = f"Log {file.name}, SHA-256 {file.sha256}: {facts}"
    units = {"temperature": "°C" if is_rounded else trace.unit, "duration": "h"}
    sentences = (
        f'History "{name}" is {source.label}: {facts}.',
        f"Dates are read {_ORDER_WORDS[line.order]}." if line.order else "",
        "Rows run newest first." if line.newest_first else "",
        ROUNDED if is_rounded else "",
    )
    entries = [Entry(row, origin, 0, {}, units) for row in rows]
    note = " ".join(filter(None, sentences))
    extremes = f"{drop_noise(trace.values.min()):g} to {drop_noise(trace.values.max()):g}"
    return History(
        name,
        source,
        sensor,
        entries,
        outline.result(),
        is_rounded,
        span,
        extremes,
        trace.unit,
        note,
    )


def _durations(intervals: Floats) -> Floats:
    """Return how long each reading lasts. Those with one stamp share the interval after it."""
    if intervals.all():
        return intervals
    ends = np.flatnonzero(intervals)
    counts = np.diff(ends, prepend=-1)
    shares = np.repeat(intervals[ends] / counts, counts)
    return np.pad(shares, (0, len(intervals) - len(shares)))


def _totals(values: Floats, seconds: Floats) -> "pd.Series[float]":
    """Return the seconds at each different value, in order.

    It is faster to count small blocks, and to compare the values' bits as whole numbers.
    """
    totals: list[pd.Series[float]] = []
    for start in range(0, len(values), _BLOCK):
        block = slice(start, start + _BLOCK)
        codes, distinct = pd.factorize(values[block].view(np.int64), size_hint=MOST_DISTINCT)
        totals.append(pd.Series(np.bincount(codes, seconds[block]), distinct.view(float)))
    return pd.concat(totals).groupby(level=0).sum()


def log_digest(source: str) -> str:
    """Return the SHA-256 of the log that a history's source names, or ""."""
    found = re.match("Log .*, SHA-256 ([0-9a-f]{64})", source)
    return found[1] if found else ""


def current_outlines(outlines: Sequence[Entry], histories: Sequence[Entry]) -> list[Entry]:
    """Return the outlines whose histories are still there. A revision may have replaced a log."""
    logs = {
        (entry.values.get("history"), entry.origin.file)
        for entry in histories
        if log_digest(entry.values.get("source") or "")
    }
    kept = [row for row in outlines if (row.values.get("history"), row.origin.file) in logs]
    too_late = {row.values["history"] for row in kept[_MOST_OUTLINE_ROWS:]}
    return [row for row in kept if row.values["history"] not in too_late]
