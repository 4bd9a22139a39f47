"""Fitting the Arrhenius model by maximum likelihood, for survivors and for Weibull lives."""

import math
from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.notation.numbers import significant
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.specimens import Points
from eqbook.methods.activation_energy.equations import (
    Terms,
    lognormal_terms,
    median_intercept,
    weibull_terms,
)
from eqbook.methods.activation_energy.table import WEIBULL
from eqbook.methods.activation_energy.words import AVAILABLE, NOT_SIGNIFICANT
from eqbook.methods.shared.calculation.links import numbers_of
from eqbook.methods.shared.equations import Floats
from eqbook.methods.shared.words import NOT_AVAILABLE

PARAMETERS = "bsd"
"""The height of the line, its slope and the deviation."""
_LEAST_DEVIATION = 1e-3

Distribution = Callable[[Floats, NDArray[np.bool_]], Terms]


class NoOptimumError(ValueError):
    """The likelihood of these data has no finite maximum."""


def maximum_likelihood(points: Points, terms_of: Distribution) -> tuple[float, float, float]:
    """Return the slope in K, the intercept, and the scale σ of ln(hours).

    The search runs in (intercept, slope, 1) / σ, where the log-likelihood is concave.
    """
    from scipy.optimize import minimize

    x, y, count, is_failure = points["x"], points["y"], points["count"], points["failed"] == "yes"
    _check_bounded(x, is_failure)
    design = np.column_stack([-np.ones_like(x), -(x - x.mean()) / x.std(), y - y.mean()])
    shares = count / (count @ is_failure)

    def derivatives(point: Any) -> tuple[float, Any, Any]:
        """Return minus the log-likelihood, with its gradient and its Hessian."""
        terms = terms_of(design @ point, is_failure)
        if point[2] <= 0 or not np.abs(terms).max() < 1e100:
            return math.inf, np.zeros(3), np.eye(3)
        gradient = design.T @ (shares * terms.weight) - [0, 0, 1 / point[2]]
        hessian = (design.T * shares * terms.curvature) @ design + np.diag([0, 0, point[2] ** -2])
        return -shares @ terms.term - math.log(point[2]), gradient, hessian

    point: Any = minimize(  # type: ignore[call-overload]
        lambda point: derivatives(point)[0],
        np.array([0.0, 0.0, 1 / max(y.std(), 1)]),
        jac=lambda point: derivatives(point)[1],
        hess=lambda point: derivatives(point)[2],
        method="trust-exact",
    ).x
    for _ in range(20):  # Newton's steps take the last digits that the optimiser leaves.
        height, gradient, hessian = derivatives(point)
        step = np.linalg.lstsq(hessian, gradient, rcond=None)[0]
        point = point - step
    is_settled = math.isfinite(height) and np.abs(step).max() < 1e-7
    if not (is_settled and 0 < point[2] < 1 / _LEAST_DEVIATION):
        raise NoOptimumError(
            "its failures lie on one line and no survivor outlasts it, so they show no scatter"
        )
    slope = point[1] / point[2] / x.std()
    return (
        float(slope),
        float(y.mean() + point[0] / point[2] - slope * x.mean()),
        float(1 / point[2]),
    )


def fit_by_likelihood(
    points: Points, distribution: str, settings: Settings
) -> tuple[Points, dict[str, Any]]:
    """Return the columns and single values that state the fit and prove its optimum."""
    is_failure, count = points["failed"] == "yes", points["count"]
    terms_of = weibull_terms if distribution == WEIBULL else lognormal_terms
    slope, intercept, deviation = map(significant, maximum_likelihood(points, terms_of))
    z = (points["y"] - intercept - slope * points["x"]) / deviation
    terms, failures = terms_of(z, is_failure), count @ is_failure
    x_mean = (count * is_failure) @ points["x"] / failures
    columns = terms._asdict() | {
        "z": z,
        "event": is_failure.astype(int),
        "term": terms.term - is_failure * np.log(deviation * points["hours"]),
        "x_deviation": points["x"] - x_mean,
    }
    values = {
        "points": int(count.sum()),
        "failures": failures,
        "x_mean": x_mean,
        "slope": slope,
        "intercept": intercept,
        "residual_sd": deviation,
        "log_likelihood": count @ columns["term"],
        "by_intercept": count @ terms.weight / deviation,
        "by_slope": count * terms.weight @ points["x"] / deviation,
        "by_deviation": (count * terms.weight @ z - failures) / deviation,
        "derivative_scale": count.sum() / deviation,
    }
    if distribution == WEIBULL:
        values |= {
            "weibull_intercept": intercept,
            "weibull_shape": 1 / deviation,
            "intercept": median_intercept(intercept, deviation),
        }
    return columns, values | _limits(points | columns, values, settings)


def _limits(points: Points, fit: dict[str, Any], settings: Settings) -> dict[str, Any]:
    """Return the energy's standard error and lower limit, from the observed information.

    The matrix is σ² times that information, for the line's height at X bar, its slope and σ.
    """
    from scipy.special import ndtri

    factors = np.array([np.ones_like(points["z"]), points["x_deviation"], points["z"]])
    information = (factors * points["count"] * points["curvature"]) @ factors.T
    information[2, 2] += fit["failures"]
    sizes = np.sqrt(information.diagonal())
    share = 1 / np.linalg.inv(information / np.outer(sizes, sizes))[1, 1]
    error = fit["residual_sd"] / (sizes[1] * math.sqrt(share)) * settings.boltzmann_constant
    quantile = float(ndtri(settings.confidence / 100))
    lower = fit["slope"] * settings.boltzmann_constant - quantile * error
    values: dict[str, Any] = {}
    for (row, first), (column, second) in combinations_with_replacement(enumerate(PARAMETERS), 2):
        values[f"information_{first}{second}"] = information[row, column]
        values[f"size_{first}{second}"] = sizes[row] * sizes[column]
    return values | {
        "slope_information": share * information[1, 1],
        "activation_energy_error": error,
        "normal_quantile": quantile,
        "limits_status": AVAILABLE if lower > 0 else NOT_SIGNIFICANT,
        "activation_energy_lower": lower if lower > 0 else NOT_AVAILABLE,
    }


def ranks(points: Points, distribution: str) -> pd.DataFrame:
    """Return the failures in order of z, each at the middle of its Kaplan–Meier step."""
    from scipy.special import ndtri

    rows = pd.DataFrame({key: points[key] for key in ("z", "count", "failed")})
    rows = rows.assign(specimen=numbers_of(rows), order=rows["z"].round(8))
    rows = rows.sort_values(["order", "failed"], ascending=[True, False], kind="stable")
    rows = rows.assign(at_risk=rows["count"][::-1].cumsum())[rows["failed"] == "yes"]
    after = (1 - rows["count"] / rows["at_risk"]).cumprod()
    share = 1 - (after + after.shift(fill_value=1.0)) / 2
    expected = np.log(-np.log1p(-share)) if distribution == WEIBULL else ndtri(share)
    rows = rows.assign(surviving=after, share=share, expected=expected).reset_index(drop=True)
    return rows.assign(number=numbers_of(rows))


def _check_bounded(x: Floats, is_failure: NDArray[np.bool_]) -> None:
    """Raise NoOptimumError if the failures cannot fix both the life and the slope."""
    failed_at = np.unique(x[is_failure])
    if not len(failed_at):
        raise NoOptimumError("no specimen failed, so nothing bounds the life")
    if len(failed_at) == 1 and not x.min() < failed_at[0] < x.max():
        raise NoOptimumError(
            "specimens failed at one temperature only, so nothing bounds the slope"
        )
