"""A log's outline: its course in time, in few enough rows to be kept in the record and drawn."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np

from eqbook.inputs.logs.readings.timeline import HOUR, Timeline
from eqbook.inputs.logs.readings.traces import LogTrace
from eqbook.inputs.model import Entry, Origin
from eqbook.inputs.schema import Field, Schema
from eqbook.problems import drop_noise

OUTLINE = Schema(
    "Log outline",
    (
        Field("history", "Outline of", "name", "", "The history that was made from the log."),
        Field(
            "day", "Middle date", "date", "", "The date in the middle of an interval of the log.",
            required=False,
        ),
        Field(
            "hour", "Middle hour", "number", "",
            "The hour of that day. With no date, it is the hours since the start.", sign="any",
        ),
        *(
            Field(
                key, f"{key.capitalize()} reading", "temperature", "°C",
                f"The {key} of the interval's readings. In a gap it is empty.", required=False,
                sign="any",
            )
            for key in ("lowest", "mean", "highest")
        ),
    ),
    "eqbook writes this table into a record, to draw each log against its dates. No result depends "
    "on it.",
    group=("history",),
    known_by=("history",),
)  # fmt: skip

MOST_INTERVALS, _FEWEST_INTERVALS, _ROWS_OF_A_LOG = 160, 8, 3200
_YEARS = range(1950, 2200)
"""A logger whose dates are outside these has no real calendar, so its outline has only hours."""


def outline_of(trace: LogTrace, name: str, origin: Origin, histories: int) -> list[Entry]:
    """Return the outline of one of a log's histories. The more there are, the coarser it is."""
    most = min(max(_ROWS_OF_A_LOG // histories, _FEWEST_INTERVALS), MOST_INTERVALS)
    units = dict.fromkeys(("lowest", "mean", "highest"), "°C")
    return [Entry({"history": name} | row, origin, 0, {}, units) for row in _rows(trace, most)]


def _rows(trace: LogTrace, most: int) -> Iterator[dict[str, Any]]:
    """Yield a row for each of about `most` equal intervals, and an empty row for each long gap."""
    line, count, elapsed = trace.line, len(trace.celsius), trace.line.elapsed
    width = (elapsed[-1] - elapsed[0]) / most
    gaps = line.gaps[line.intervals[line.gaps] > width]
    gaps = gaps[np.argsort(-line.intervals[gaps], kind="stable")[: most // 4]]
    even = np.searchsorted(elapsed, elapsed[0] + width * np.arange(most))
    starts = np.arange(count) if count <= most else np.union1d(even, gaps + 1)
    ends = np.append(starts[1:], count) - 1
    lowest, total, highest = (
        function.reduceat(trace.celsius, starts) for function in (np.minimum, np.add, np.maximum)
    )
    for at, (first, last) in enumerate(zip(starts, ends, strict=True)):
        readings = _rounded([lowest[at], total[at] / (last - first + 1), highest[at]])
        yield _when(line, (line.stamps[first] + line.stamps[last]) / 2) | readings
        if last in gaps:
            # A second point, since a line through a single one would not be seen.
            yield _when(line, line.stamps[last] + line.usual) | readings
            yield _when(line, line.stamps[last] + line.intervals[last] / 2)


def _rounded(celsius: Sequence[float]) -> dict[str, float]:
    values = (round(drop_noise(value), 2) + 0.0 for value in celsius)
    return dict(zip(("lowest", "mean", "highest"), values, strict=True))


def _when(line: Timeline, stamp: float) -> dict[str, Any]:
    """Return the cells that say when a stamp is."""
    years = (int(1970 + end / (365.25 * 24 * HOUR)) for end in line.stamps[[0, -1]])
    if line.is_dated and all(year in _YEARS for year in years):
        days, seconds = divmod(float(stamp), 24 * HOUR)
        return {"day": date(1970, 1, 1) + timedelta(days), "hour": round(seconds / HOUR, 4)}
    start = line.stamps[0] if line.is_dated else 0
    return {"hour": round(float(stamp - start) / HOUR, 6) + 0.0}
