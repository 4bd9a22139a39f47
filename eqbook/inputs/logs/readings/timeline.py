"""Turning a log's time stamps into time that runs forward."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.notation.dates import ORDERS
from eqbook.inputs.notation.numbers import Floats
from eqbook.problems import InputError, drop_noise

HOUR = 3600.0
GAP = 10
"""An interval of more than this many usual ones is a gap."""

_LATEST_CLOCK_CHANGE = 4 * HOUR
_SAMPLE, _GOLDEN_RATIO = 200_000, (1 + 5**0.5) / 2
"""Steps of that ratio spread evenly, and never keep time with a pattern in the log."""


@dataclass
class Timeline:
    """A sensor's rows in order of time.

    rows: the rows that have a stamp, oldest first.
    elapsed: their times in seconds, without the changes of the clock that `stamps` have.
    clock_changes: the stamps after which the clock goes back.
    backwards: the steps back in time that no clock change explains.
    order: that of day and month, if it matters.
    """

    rows: NDArray[np.intp] | slice
    stamps: Floats
    elapsed: Floats
    intervals: Floats
    clock_changes: Floats
    backwards: NDArray[np.intp]
    is_dated: bool = True
    order: str = ""
    newest_first: bool = False

    def __post_init__(self) -> None:
        self.usual = usual_interval(self.intervals)
        self.gaps = np.flatnonzero(self.intervals > GAP * self.usual)

    def only(self, kept: NDArray[np.bool_]) -> "Timeline":
        """Return the timeline of some of its rows."""
        rows = np.flatnonzero(kept) if isinstance(self.rows, slice) else self.rows[kept]
        stamps, elapsed = self.stamps[kept], self.elapsed[kept]
        return replace(self, rows=rows, stamps=stamps, elapsed=elapsed, intervals=np.diff(elapsed))

    def moment(self, seconds: float) -> str:
        """Format a stamp for a message."""
        if not self.is_dated:
            return f"{drop_noise(seconds / HOUR):,.6g} h"
        return str(np.datetime64(round(seconds), "s")).replace("T", " ")


def usual_interval(intervals: Floats) -> float:
    """Return the median of the forward intervals, or 0 if there is none. A long log is sampled."""
    if len(intervals) > _SAMPLE:
        sample = intervals[(np.arange(_SAMPLE) * _GOLDEN_RATIO % 1 * len(intervals)).astype(int)]
        intervals = sample if (sample > 0).any() else intervals
    forward = intervals[intervals > 0]
    return float(np.median(forward, overwrite_input=True)) if len(forward) else 0.0


def elapsed_timeline(seconds: Floats, *, is_clock: bool) -> Timeline:
    """Return the timeline of elapsed times. A clock with no date starts again at midnight."""
    rows = np.flatnonzero(~np.isnan(seconds))
    elapsed = seconds[rows]
    if is_clock and len(rows) and elapsed.max() <= 24 * HOUR:
        elapsed = elapsed + 24 * HOUR * np.cumsum(np.diff(elapsed, prepend=0) < -12 * HOUR)
    steps = np.diff(elapsed)
    backwards = np.flatnonzero(steps < 0)
    return Timeline(rows, elapsed, elapsed, steps, steps[:0], backwards, is_dated=False)


def choose_timeline(times: tuple[Floats, Floats], stated: str | None, place: str) -> Timeline:
    """Return the timeline of dates, in the order of day and month that the log or user gives."""
    if times[0] is times[1]:
        return _timeline(times[0], "")
    line = _steadiest(times, stated, place)
    days = line.intervals[line.gaps] / 86400
    # Every gap is a year long when 24-03-15 is misread with the year last.
    if not stated and len(days) and (np.abs(days - 365.5) < 1.5).all():
        raise InputError(
            f"{place}: its dates jump by whole years. This happens when a two-digit year comes "
            "first. Export it with four-digit years. If the jumps are real, give --date-order dmy "
            "or mdy."
        )
    return line


def _steadiest(times: tuple[Floats, Floats], stated: str | None, place: str) -> Timeline:
    """Choose the order of day and month that gives fewer steps back and fewer gaps."""
    unread = dict(zip(ORDERS, (int(np.isnan(time).sum()) for time in times), strict=True))
    possible = [order for order in ORDERS if unread[order] == min(unread.values())]
    if stated and stated not in possible:
        raise InputError(f"{place}: its dates do not fit --date-order {stated}. Try {possible[0]}.")
    lines = [
        _timeline(times[ORDERS.index(order)], order) for order in ([stated] if stated else possible)
    ]
    if len(lines) == 1:
        return lines[0]
    dmy, mdy = ((len(line.backwards), len(line.gaps)) for line in lines)
    if dmy != mdy:
        return lines[1] if mdy < dmy else lines[0]
    if dmy[0] or np.array_equal(lines[0].intervals, lines[1].intervals):
        return lines[0]
    spans = [
        f"{line.moment(line.stamps[0])[:10]} to {line.moment(line.stamps[-1])[:10]}"
        for line in lines
    ]
    raise InputError(
        f"{place}: its dates may run from {spans[0]} or from {spans[1]}, and the results differ. "
        "Say which with --date-order dmy or --date-order mdy."
    )


def _timeline(times: Floats, order: str) -> Timeline:
    """Put the readings in time order, and allow for changes of the clock."""
    is_unread = np.isnan(times)
    rows = np.flatnonzero(~is_unread) if is_unread.any() else slice(None)
    stamps = times[rows]
    steps = np.diff(stamps)
    suspects = np.flatnonzero(steps <= 0)
    if newest_first := bool((steps[suspects] < 0).sum() > len(steps) - len(suspects)):
        rows, stamps, steps = np.arange(len(times))[rows][::-1], stamps[::-1], -steps[::-1]
        suspects = np.flatnonzero(steps <= 0)
    usual = usual_interval(steps) if len(suspects) else 0
    is_change = _is_clock_change(steps[suspects], stamps[suspects], usual)
    changes, backwards = suspects[is_change], suspects[~is_change & (steps[suspects] < 0)]
    elapsed = stamps.copy() if len(changes) else stamps
    for change in changes:
        elapsed[change + 1 :] += HOUR
    steps[changes] += HOUR
    return Timeline(
        rows, stamps, elapsed, steps, stamps[changes], backwards, True, order, newest_first
    )


def _is_clock_change(steps: Floats, before: Floats, usual: float) -> NDArray[np.bool_]:
    """Return which backward steps are the clock going back by an hour.

    In an hourly log such a step has length 0, like a repeated row. So there it counts only in the
    small hours, and only if stamps are not repeated at other times.
    """
    true_interval = steps + HOUR
    at_night = before % 86400 <= _LATEST_CLOCK_CHANGE
    fits = (true_interval >= 0) & (true_interval <= np.where(at_night, GAP, 1.5) * usual)
    repeats = steps == 0
    are_rare = (repeats & ~at_night).sum() <= 2 and (
        np.diff(before[repeats & at_night]) > 86400
    ).all()
    alone = (np.abs(usual - HOUR) < 60) & at_night & are_rare
    return np.where(repeats, alone, fits)
