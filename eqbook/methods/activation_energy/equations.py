"""The Arrhenius line, y = intercept + slope × x with x = 1/T and y = ln(hours), and its limits."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqbook.methods.shared.equations import Floats, Number, exp

LEAST_SCATTER = 1e-6
"""Scatter in ln(time) below this is round-off, and no limit can rest on it."""

SIGNIFICANCE = 0.05
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def arrhenius_fit(kelvin: ArrayLike, hours: ArrayLike) -> tuple[float, float]:
    """The slope in K and the intercept of ln(hours) against 1/T, by least squares.

    Bornt, Figure 1.

    >>> slope, _ = arrhenius_fit(
    ...     [378, 398, 423, 443, 463, 483], [62000, 35000, 15800, 8700, 4800, 2500]
    ... )
    >>> f"{slope:.2f}"
    '5556.00'
    """
    x, y = 1 / np.asarray(kelvin, float), np.log(np.asarray(hours, float))
    slope = float((x - x.mean()) @ (y - y.mean()) / ((x - x.mean()) ** 2).sum())
    return slope, float(y.mean() - slope * x.mean())


def expected_life(slope: Number, intercept: Number, kelvin: Number) -> Number:
    """The hours to failure at a steady temperature. Park (neoprene gasket), Equation 1.

    >>> f"{expected_life(7527.4, -14.627, 329):.4f}"
    '3837.7259'
    """
    return exp(slope / kelvin + intercept)


def x_at(hours: float, slope: float, intercept: float) -> float:
    """The 1/T at which the line gives this life."""
    return (math.log(hours) - intercept) / slope


def margin_of_line(distance: Floats, spread: float, points: int, sum_squares: float) -> Floats:
    """How far the lower limit lies under the line, at a distance from X bar. `spread` is t σ."""
    return spread * np.sqrt(1 / points + distance**2 / sum_squares)


def lower_limit_distance(
    height: float, slope: float, spread: float, points: int, sum_squares: float
) -> float:
    """The distance from X bar at which the lower limit stands `height` above Y bar: a quadratic's
    root.
    """
    margin = spread / math.sqrt(sum_squares)
    leading = (slope - margin) * (slope + margin)
    root = math.hypot(height * margin, spread * math.sqrt(leading / points))
    return (slope * height + root) / leading


def lognormal_terms(z: Floats, is_failure: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """Each specimen's log-likelihood on the scale of z, and minus its derivative by z."""
    from scipy.special import log_ndtr  # Only a fit pays for loading SciPy.

    log_density, log_survival = -(z**2) / 2 - _LOG_ROOT_TWO_PI, log_ndtr(-z)
    hazard = np.exp(log_density - log_survival)
    return np.where(is_failure, log_density, log_survival), np.where(is_failure, z, hazard)
