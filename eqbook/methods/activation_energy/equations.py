"""The Arrhenius line, y = intercept + slope × x with x = 1/T and y = ln(hours), and its limits."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqbook.methods.shared.equations import Floats, Number, exp

LEAST_SCATTER = 1e-6
"""Scatter in ln(time) below this is round-off, and no limit can rest on it."""

SIGNIFICANCE = 0.05
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def arrhenius_fit(
    kelvin: ArrayLike, hours: ArrayLike, counts: ArrayLike = 1
) -> tuple[float, float]:
    """Return the slope in K and the intercept of ln(hours) against 1/T, by least squares.

    Bornt, Figure 1. A point with a count stands for that many points.

    >>> slope, _ = arrhenius_fit(
    ...     [378, 398, 423, 443, 463, 483], [62000, 35000, 15800, 8700, 4800, 2500]
    ... )
    >>> f"{slope:.2f}"
    '5556.00'
    """
    x, y = 1 / np.asarray(kelvin, float), np.log(np.asarray(hours, float))
    weights = np.broadcast_to(np.asarray(counts, float), x.shape)
    x_mean, y_mean = np.average(x, weights=weights), np.average(y, weights=weights)
    slope = float(weights * (x - x_mean) @ (y - y_mean) / (weights @ (x - x_mean) ** 2))
    return slope, float(y_mean - slope * x_mean)


def expected_life(slope: Number, intercept: Number, kelvin: Number) -> Number:
    """Return the hours to failure at a constant temperature. Park (neoprene), Equation 1.

    >>> f"{expected_life(7527.4, -14.627, 329):.4f}"
    '3837.7259'
    """
    return exp(slope / kelvin + intercept)


def x_at(hours: float, slope: float, intercept: float) -> float:
    """Return the 1/T at which the line gives this life."""
    return (math.log(hours) - intercept) / slope


def margin_of_line(distance: Floats, spread: float, points: int, sum_squares: float) -> Floats:
    """Return how far the lower limit is below the line, at a distance from X bar.

    `spread` is Student's t times σ.
    """
    return spread * np.sqrt(1 / points + distance**2 / sum_squares)


def lower_limit_distance(
    height: float, slope: float, spread: float, points: int, sum_squares: float
) -> float:
    """Return the distance from X bar at which the lower limit is `height` above Y bar.

    It is the root of a quadratic.
    """
    margin = spread / math.sqrt(sum_squares)
    leading = (slope - margin) * (slope + margin)
    root = math.hypot(height * margin, spread * math.sqrt(leading / points))
    return (slope * height + root) / leading


class Terms(NamedTuple):
    """Each specimen's log-likelihood on the scale of z, and minus its two derivatives by z."""

    term: Floats
    weight: Floats
    curvature: Floats


def lognormal_terms(z: Floats, is_failure: NDArray[np.bool_]) -> Terms:
    """Return the terms of the lognormal likelihood, for failures and survivors."""
    from scipy.special import log_ndtr  # Only a fit pays for loading SciPy.

    log_density, log_survival = -(z**2) / 2 - _LOG_ROOT_TWO_PI, log_ndtr(-z)
    hazard = np.exp(log_density - log_survival)
    return Terms(
        np.where(is_failure, log_density, log_survival),
        np.where(is_failure, z, hazard),
        np.where(is_failure, 1.0, hazard * (hazard - z)),
    )


def weibull_terms(z: Floats, is_failure: NDArray[np.bool_]) -> Terms:
    """Return the terms of the Weibull likelihood. ln(life) has the smallest extreme value law."""
    return Terms(is_failure * z - np.exp(z), np.exp(z) - is_failure, np.exp(z))


def median_intercept(weibull_intercept: float, deviation: float) -> float:
    """Convert the intercept of the 63 % life to that of the median life.

    >>> f"{median_intercept(-13.31683, 0.70698):.4f}"
    '-13.5759'
    """
    return weibull_intercept + deviation * math.log(math.log(2))
