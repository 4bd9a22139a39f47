"""The lognormal Arrhenius model by maximum likelihood, for tests that some specimens survived."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqbook.inputs.notation.numbers import significant
from eqbook.methods.activation_energy.equations import lognormal_terms
from eqbook.methods.shared.equations import Floats

OPTIMUM_TOLERANCE = 1e-6
AT_OPTIMUM = "proved"
_LEAST_DEVIATION = 1e-3


class NoOptimumError(ValueError):
    """The likelihood of these data has no finite maximum."""


def maximum_likelihood(
    kelvin: ArrayLike, hours: ArrayLike, failed: ArrayLike
) -> tuple[float, float, float]:
    """The slope in K, the intercept and the deviation σ of ln(hours).

    The search runs in (intercept, slope, 1) / σ, where the log-likelihood is concave.
    """
    from scipy.optimize import minimize

    x, y = 1 / np.asarray(kelvin, float), np.log(np.asarray(hours, float))
    is_failure = np.asarray(failed, bool)
    _check_bounded(x, is_failure)
    design = np.column_stack([-np.ones_like(x), -(x - x.mean()) / x.std(), y - y.mean()])

    def derivatives(point: Any) -> tuple[float, Any, Any]:
        if point[2] <= 0:
            return math.inf, np.zeros(3), np.eye(3)
        z, count = design @ point, is_failure.sum()
        terms, weights = lognormal_terms(z, is_failure)
        curvature = np.where(is_failure, 1.0, weights * (weights - z))
        gradient = design.T @ weights - [0, 0, count / point[2]]
        hessian = (design.T * curvature) @ design + np.diag([0, 0, count / point[2] ** 2])
        return -terms.sum() - count * math.log(point[2]), gradient, hessian

    point: Any = minimize(  # type: ignore[call-overload]
        lambda point: derivatives(point)[0],
        np.array([0.0, 0.0, 1.0]),
        jac=lambda point: derivatives(point)[1],
        hess=lambda point: derivatives(point)[2],
        method="trust-exact",
    ).x
    for _ in range(20):  # Newton's steps take the last digits that the optimiser leaves.
        _, gradient, hessian = derivatives(point)
        step = np.linalg.lstsq(hessian, gradient, rcond=None)[0]
        point = point - step
    if not (0 < point[2] < 1 / _LEAST_DEVIATION and np.abs(step).max() < 1e-7):
        raise NoOptimumError(
            "its failures lie on one line and no survivor outlasts it, so they show no scatter"
        )
    slope = point[1] / point[2] / x.std()
    return (
        float(slope),
        float(y.mean() + point[0] / point[2] - slope * x.mean()),
        float(1 / point[2]),
    )


def fit_with_survivors(points: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The columns and the single values that state the fit and prove its optimum."""
    is_failure = points["failed"] == "yes"
    fitted = maximum_likelihood(points["kelvin"], points["hours"], is_failure)
    slope, intercept, deviation = map(significant, fitted)
    z = (points["y"] - intercept - slope * points["x"]) / deviation
    terms, weights = lognormal_terms(z, is_failure)
    terms = terms - is_failure * np.log(deviation * points["hours"])
    values = {
        "points": len(z),
        "failures": int(is_failure.sum()),
        "x_mean": points["x"].mean(),
        "slope": slope,
        "intercept": intercept,
        "residual_sd": deviation,
        "log_likelihood": terms.sum(),
        "by_intercept": weights.sum() / deviation,
        "by_slope": weights @ points["x"] / deviation,
        "by_deviation": (weights @ z - is_failure.sum()) / deviation,
        "derivative_scale": len(z) / deviation,
        "optimum": AT_OPTIMUM,
    }
    return {"z": z, "term": terms, "weight": weights}, values


def _check_bounded(x: Floats, is_failure: NDArray[np.bool_]) -> None:
    failed_at = np.unique(x[is_failure])
    if not len(failed_at):
        raise NoOptimumError("no specimen failed, so nothing bounds the life")
    if len(failed_at) == 1 and not x.min() < failed_at[0] < x.max():
        raise NoOptimumError(
            "specimens failed at one temperature only, so nothing bounds the slope"
        )
