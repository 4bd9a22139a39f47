"""Choi's two methods for the weighted average temperature."""

import numpy as np
from numpy.typing import ArrayLike

from eqbook.methods.shared.equations import Number, log


def temperature_of_rate(slope: Number, rate: Number) -> Number:
    """Return the constant temperature that gives this aging rate."""
    return -slope / log(rate)


def weighted_temperature(slope: float, kelvin: ArrayLike, durations: ArrayLike) -> float:
    """Return the constant temperature that ages as fast as a history. Durations have any unit.

    Choi (weighted average temperature), Equation 8, with its sign and time weights restored.

    >>> celsius = np.array([10, 15, 25, 35, 45, 35, 25, 15, 10])
    >>> minutes = [25, 15, 25, 5, 10, 15, 10, 20, 5]
    >>> round(weighted_temperature(0.8 / 8.617e-5, celsius + 273.15, minutes) - 273.15, 2)
    28.06
    """
    rates = np.exp(-slope / np.asarray(kelvin, float))
    mean = np.average(rates, weights=np.asarray(durations, float))
    return float(temperature_of_rate(slope, float(mean)))


def by_pre_equivalent(slope: Number, chosen: float, time: Number, time_there: Number) -> Number:
    """Return the weighted temperature from the equivalent time at a `chosen` temperature.

    Choi (weighted average temperature), Equation 6.
    """
    return 1 / (1 / chosen + log(time / time_there) / slope)
