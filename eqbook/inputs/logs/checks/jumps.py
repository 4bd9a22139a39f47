"""Finding the jumps in a sensor's readings that a real temperature would not make."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.logs.readings.timeline import GAP
from eqbook.inputs.logs.readings.traces import LEAP
from eqbook.inputs.notation.numbers import Floats

_LEAST_JUMP, _MOST_MARKS, _NEAR = 3.0, 40, 5
_BLOCK, _MOST_LEAPS = 2**15, 10_000
_FEWEST_ROUNDS = 5
_CONVERSIONS: dict[tuple[str, str], Callable[[float], float]] = {
    ("°F", "°C"): lambda fahrenheit: (fahrenheit - 32) / 1.8,
    ("K", "°C"): lambda kelvin: kelvin - 273.15,
}


def spikes(celsius: Floats) -> NDArray[np.intp]:
    """Return the indices of single readings that are far above or below both neighbours."""
    leaps = _leaps(celsius[:-1])
    rises, falls = celsius[leaps] - celsius[leaps - 1], celsius[leaps] - celsius[leaps + 1]
    return leaps[falls * np.sign(rises) > LEAP]


def stuck_cold(celsius: Floats) -> slice | None:
    """Return the first run of equal readings, at or below 0 °C, that is far from those around it.

    A logger writes 0 or the bottom of its range while its probe is unplugged.

    >>> stuck_cold(np.array([24.0, 25.0, 0.0, 0.0, 24.5]))
    slice(2, 4, None)
    """
    edges = _leaps(celsius, LEAP / 2)[:_MOST_LEAPS].tolist() if celsius.min() <= 0 else []
    for start, end in pairwise([0, *edges, len(celsius)] if edges else ()):
        if end - start > 1 and celsius[start] <= 0 and not np.ptp(celsius[start:end]):
            return slice(start, end)
    return None


def _leaps(values: Floats, least: float = LEAP) -> NDArray[np.intp]:
    """Return the readings that are far from the one before. Small blocks are faster to search."""
    blocks = (
        (start, values[start : start + _BLOCK + 1]) for start in range(0, len(values) or 1, _BLOCK)
    )
    return np.concatenate(
        [np.flatnonzero(np.abs(np.diff(block)) > least) + start + 1 for start, block in blocks]
    )


def change_of_unit(values: Floats) -> tuple[int, str, str] | None:
    """Return the first reading after a lasting jump that fits a change of unit, and both units.

    >>> change_of_unit(np.array([104.0, 105.8, 41.5, 42.0, 41.0]))
    (2, '°F', '°C')
    """
    for at in _leaps(values)[:_MOST_LEAPS]:
        before, after = values[max(at - _NEAR, 0) : at], values[at : at + _NEAR]
        middle = (before[-1] + after[0]) / 2
        sides = (
            (before[-3:] - middle) * (before[-1] - middle),
            (after[:3] - middle) * (after[0] - middle),
        )
        if min(len(before), len(after)) < 2 or any((side < 0).any() for side in sides):
            continue
        drift = np.median(np.abs(np.concatenate([np.diff(before), np.diff(after)])))
        low, high = sorted((before[-1], after[0]))
        for units, in_celsius in _CONVERSIONS.items():
            if abs(in_celsius(high) - low) <= _NEAR + min(drift, _NEAR):
                old, new = units if before[-1] == high else units[::-1]
                return int(at), old, new
    return None


def jump_within_rounds(celsius: Floats, intervals: Floats) -> float | None:
    """Return the usual jump between readings that are taken together, if it suggests two sensors.

    A logger reads its sensors in rounds. The temperature then jumps within a round, by far more
    than it changes from one round to the next. Only the log's first readings are looked at.
    """
    celsius, intervals = celsius[: _BLOCK + 1], intervals[:_BLOCK]
    is_together = intervals < intervals.mean() / GAP
    starts = np.flatnonzero(np.concatenate([[True], ~is_together]))
    if len(starts) < _FEWEST_ROUNDS:
        return None
    steps = np.append(np.abs(np.diff(celsius)) * is_together, 0)
    jump = float(np.median(np.maximum.reduceat(steps, starts)))
    usual = np.median(np.abs(np.diff(celsius[starts])))
    return jump if jump > max(_LEAST_JUMP, 3 * usual) else None


def odd_one_out(celsius: Floats, marks: NDArray[np.int32]) -> int | None:
    """Return a mark whose readings differ from the rest, or None.

    They differ if the temperature jumps where the mark starts or ends, by far more than it changes
    between readings with the same mark. A heater's state has its own level too, but no jump.
    """
    counts = np.bincount(marks)
    present = np.flatnonzero(counts)
    if not 1 < len(present) <= min(_MOST_MARKS, len(marks) / 2):
        return None
    usual = np.median(np.abs(np.concatenate([np.diff(celsius[marks == mark]) for mark in present])))
    steps = np.abs(np.diff(celsius))
    for mark in sorted(present, key=lambda mark: counts[mark])[:-1]:
        is_marked = marks == mark
        if not is_marked[1:].any():
            continue  # Some loggers write their serial number beside the first reading.
        jump = steps[np.diff(is_marked)].mean()
        apart = abs(celsius[is_marked].mean() - celsius[~is_marked].mean())
        if jump > max(_LEAST_JUMP, 3 * usual) and apart > _LEAST_JUMP:
            return int(mark)
    return None
