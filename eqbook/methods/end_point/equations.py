"""Finding where a property's curve against time reaches its end value."""

import math
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial

from eqbook.inputs.notation.numbers import Floats, Number

UNAGED = 100.0
"""In per cent, where no unaged specimen was measured."""
DEGREE = 3
_REAL = 1e-7


def interpolated_time(
    end: Number, times: tuple[Number, Number], values: tuple[Number, Number]
) -> Number:
    """Return the time at which the straight line between two points reaches `end`.

    >>> interpolated_time(75.0, (1500.0, 3000.0), (58.0, 83.0))
    2520.0
    """
    return times[0] + (times[1] - times[0]) * (end - values[0]) / (values[1] - values[0])


def cubic(along: Floats, values: Floats) -> Floats:
    """Fit a cubic by least squares, and return its coefficients from the constant upwards.

    Fewer than four points give a lower degree.
    """
    found = polynomial.polyfit(along, values, min(DEGREE, len(along) - 1))
    return np.pad(found, (0, DEGREE + 1 - len(found)))


def first_root(coefficients: Floats, end: float) -> float:
    """Return the lowest u from 0 to 1 at which the polynomial equals `end`, or NaN.

    >>> round(first_root(np.array([100.0, -200.0, 160.0, 0.0]), 50.0), 4)
    0.3455
    """
    from scipy.optimize import brentq

    def excess(along: float) -> float:
        """Return the cubic minus the end value, with round-off taken as 0."""
        found = float(polynomial.polyval(along, coefficients)) - end
        return 0.0 if abs(found) < 1e-12 * np.abs(coefficients).sum() else found

    # Between its turning points it is monotonic, and so has one root at most.
    turns = polynomial.polyroots(polynomial.polyder(coefficients))
    inside = sorted(turn.real for turn in turns if abs(turn.imag) < _REAL and 0 < turn.real < 1)
    for low, high in pairwise([0.0, *inside, 1.0]):
        if excess(low) * excess(high) <= 0:
            return float(brentq(excess, low, high, xtol=1e-15))
    return math.nan
