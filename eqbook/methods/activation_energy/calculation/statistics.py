"""How good a least-squares fit is: confidence limits, indices and the test of linearity."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from eqbook.methods.shared.calculation.links import NOT_AVAILABLE

LEAST_SCATTER = 1e-6
"""Scatter in ln(time) below this is round-off, and no limit can rest on it."""

AVAILABLE = "available"
TWO_POINTS = "two points only"
NO_SCATTER = "no scatter"
NOT_SIGNIFICANT = "slope not significant"
FEW_TEMPERATURES = "under three temperatures"
NO_REPLICATES = "no scatter among replicates"


def indices(slope: float, intercept: float, settings: Mapping[str, float]) -> dict[str, Any]:
    """The temperature at which the line gives the index time, and how much hotter halves it."""
    index_x = (math.log(settings["Index_time"]) - intercept) / slope
    half_x = index_x - math.log(2) / slope
    return {
        "index_x": index_x,
        "half_x": half_x,
        "temperature_index": _temperature(index_x, settings),
        "halving_interval": 1 / half_x - 1 / index_x if half_x > 0 else NOT_AVAILABLE,
    }


def limits(
    fit: Mapping[str, Any], residuals: "pd.Series[float]", settings: Mapping[str, float]
) -> dict[str, Any]:
    """The lower confidence limits of the energy and of the temperature index."""
    freedom, slope = fit["points"] - 2, fit["slope"]
    values: dict[str, Any] = {
        "freedom": freedom,
        "residual_squares": float(residuals @ residuals),
        "index_distance": math.log(settings["Index_time"]) - fit["y_mean"],
        "limits_status": TWO_POINTS,
    }
    unknown = ("residual_sd", "t", "slope_margin", "leading", "index_x_lower")
    values |= dict.fromkeys(
        (*unknown, "activation_energy_lower", "temperature_index_lower"), NOT_AVAILABLE
    )
    if not freedom:
        return values
    from scipy.special import stdtrit  # Only a fit pays for loading SciPy.

    deviation = math.sqrt(values["residual_squares"] / freedom)
    t = float(stdtrit(freedom, settings["Confidence"] / 100))
    margin = t * deviation / math.sqrt(fit["sum_squares"])
    values |= {"residual_sd": deviation, "t": t, "slope_margin": margin}
    if deviation <= LEAST_SCATTER or slope <= margin:
        return values | {
            "limits_status": NO_SCATTER if deviation <= LEAST_SCATTER else NOT_SIGNIFICANT
        }
    leading, distance = (slope - margin) * (slope + margin), values["index_distance"]
    root = math.hypot(distance * margin, t * deviation * math.sqrt(leading / fit["points"]))
    lower_x = fit["x_mean"] + (slope * distance + root) / leading
    return values | {
        "limits_status": AVAILABLE,
        "leading": leading,
        "index_x_lower": lower_x,
        "activation_energy_lower": (slope - margin) * settings["Boltzmann_constant"],
        "temperature_index_lower": _temperature(lower_x, settings),
    }


def lower_line(fit: Mapping[str, Any], x: Any, fitted: Any) -> Any:
    """The lower confidence limit of ln(time) at each x."""
    if fit.get("limits_status") != AVAILABLE:
        return np.nan
    leverage = 1 / fit["points"] + (x - fit["x_mean"]) ** 2 / fit["sum_squares"]
    return fitted - fit["t"] * fit["residual_sd"] * np.sqrt(leverage)


def linearity(points: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The lack-of-fit test: its columns, and its single values."""
    _, group, sizes = np.unique(points["temperature"], return_inverse=True, return_counts=True)
    means = (np.bincount(group, points["y"]) / sizes)[group]
    pure, lack = points["y"] - means, means - points["fitted"]
    columns = {"share": 1 / sizes[group], "group_mean": means, "pure": pure, "lack": lack}
    values: dict[str, Any] = {
        "temperatures": len(sizes),
        "pure_squares": float(pure @ pure),
        "lack_squares": float(lack @ lack),
        "linearity_status": FEW_TEMPERATURES if len(sizes) < 3 else NO_REPLICATES,
        "linearity_f": NOT_AVAILABLE,
        "linearity_p": NOT_AVAILABLE,
    }
    if len(sizes) >= 3 and values["pure_squares"] > LEAST_SCATTER**2:
        from scipy.special import fdtrc

        between, within = len(sizes) - 2, len(group) - len(sizes)
        ratio = values["lack_squares"] / between / (values["pure_squares"] / within)
        p_value = float(fdtrc(between, within, ratio))
        values |= {"linearity_status": AVAILABLE, "linearity_f": ratio, "linearity_p": p_value}
    return columns, values


def _temperature(x: float, settings: Mapping[str, float]) -> float | str:
    return 1 / x - settings["Kelvin_offset"] if x > 0 else NOT_AVAILABLE
