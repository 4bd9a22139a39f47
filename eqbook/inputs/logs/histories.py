"""Turning a sensor's readings into the hours at each temperature."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.logs import faults
from eqbook.inputs.logs.outline import outline_of
from eqbook.inputs.logs.sources import Source
from eqbook.inputs.logs.timeline import HOUR
from eqbook.inputs.logs.traces import LogTrace
from eqbook.inputs.model import Entry, Origin, SourceFile
from eqbook.inputs.notation.numbers import Floats, significant
from eqbook.problems import drop_noise

MOST_DISTINCT = 5000
ROUNDED = f"It has more than {MOST_DISTINCT:,} different values, so they are rounded up to 0.01 °C."
_MOST_OUTLINE_ROWS, _BLOCK = 20_000, 2**17
_ORDER_WORDS = {"dmy": "day before month", "mdy": "month before day"}


@dataclass(frozen=True)
class History:
    """What is kept of one sensor: its rows of the tables Temperature history and Log outline.

    unit, range, span, note: what the account says of it.
    """

    name: str
    sensor: str
    source: Source
    rows: list[Entry]
    outline: list[Entry]
    is_rounded: bool
    unit: str
    range: str
    span: str
    note: str


def history_of(trace: LogTrace, name: str, origin: Origin, file: SourceFile, count: int) -> History:
    """Return the history of one of a log's `count` sources. Each reading lasts until the next.

    If there are very many different values, they are rounded up. That is the safe side.
    """
    source, lasting = trace.source, faults.shared_among_equal_stamps(trace.intervals)
    seconds = _totals(trace.values[:-1], lasting)
    if is_rounded := len(seconds) > MOST_DISTINCT:
        seconds = _totals(np.ceil(np.round(trace.celsius[:-1] * 100, 6)) / 100, lasting)
    rows = [
        {"history": name, "temperature": significant(value), "duration": significant(time / HOUR)}
        for value, time in zip(seconds.index.tolist(), seconds.tolist(), strict=True)
        if time > 0
    ]
    sensor = source.name or (str(source.channel.column) if count > 1 else "")
    rows[0] |= {"sensor": sensor} if sensor else {}
    rows[0]["source"] = f"Log {file.name}, SHA-256 {file.sha256}: {trace.facts}"
    units = {"temperature": "°C" if is_rounded else trace.unit, "duration": "h"}
    low, high = (drop_noise(value) for value in (trace.values.min(), trace.values.max()))
    return History(
        name,
        sensor,
        source,
        [Entry(row, origin, 0, {}, units) for row in rows],
        outline_of(trace, name, origin, count),
        is_rounded,
        trace.unit,
        f"{low:g} to {high:g}",
        trace.span,
        _note(name, trace, is_rounded=is_rounded),
    )


def _note(name: str, trace: LogTrace, *, is_rounded: bool) -> str:
    sentences = (
        f'History "{name}" is {trace.source}: {trace.facts}.',
        f"Dates are read {_ORDER_WORDS[trace.line.order]}." if trace.line.order else "",
        "Rows run newest first." if trace.line.newest_first else "",
        ROUNDED if is_rounded else "",
    )
    return " ".join(filter(None, sentences))


def _totals(values: Floats, seconds: Floats) -> "pd.Series[float]":
    """Return the seconds at each different value, in order. Small blocks are faster to count."""
    totals: list[pd.Series[float]] = []
    for start in range(0, len(values), _BLOCK):
        codes, distinct = pd.factorize(values[start : start + _BLOCK])
        totals.append(pd.Series(np.bincount(codes, seconds[start : start + _BLOCK]), distinct))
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
