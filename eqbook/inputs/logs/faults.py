"""Finding the readings that are impossible, and those that are suspicious."""

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.notation.numbers import Floats

SENSOR_RANGE = (-200.0, 1000.0)
LEAP = 30.0
"""In °C."""
_NINES = [sign * nines for nines in (999, 999.9, 999.99) for sign in (1, -1)]
FAULT_CODES = (
    *(-99, -99.9, -99.99, -199.9, *_NINES),
    *(-88, -88.8, 888, 888.8, -888, -888.8),
    *(-127, -128, -196.6, 327.67, -327.67, -327.68, 655.35),
)
"""As loggers write them, in whatever unit: nines, eights, and the ends of a binary range."""


def is_valid(typed: Floats, celsius: Floats) -> NDArray[np.bool_]:
    """Return which readings are valid.

    A value that equals a fault code is valid only if the log's other readings are near it.
    """
    low, high = SENSOR_RANGE
    valid = (celsius > low) & (celsius < high)
    large = np.flatnonzero(valid & (np.abs(typed) >= min(map(abs, FAULT_CODES))))
    codes = large[np.isin(typed[large], FAULT_CODES)]
    if len(codes):
        valid[codes] = False
        if valid.any():
            valid[codes] = np.abs(celsius[codes] - np.median(celsius[valid])) <= LEAP
    return valid


def spikes(celsius: Floats) -> NDArray[np.intp]:
    """Return the indices of single readings that are far above or below both neighbours."""
    steps = np.diff(celsius)
    leaps = np.flatnonzero(np.abs(steps[:-1]) > LEAP)
    return leaps[steps[leaps + 1] * np.sign(steps[leaps]) < -LEAP] + 1


def shared_among_equal_stamps(intervals: Floats) -> Floats:
    """Split each interval equally among the readings that have the same stamp before it."""
    if intervals.all():
        return intervals
    ends = np.flatnonzero(intervals)
    counts = np.diff(ends, prepend=-1)
    shares = np.repeat(intervals[ends] / counts, counts)
    return np.pad(shares, (0, len(intervals) - len(shares)))
