"""How good a least-squares fit is: confidence limits, indices and the test of linearity."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.specimens import Points
from eqbook.methods.activation_energy.equations import LEAST_SCATTER, lower_limit_distance, x_at
from eqbook.methods.activation_energy.words import (
    AVAILABLE,
    FEW_TEMPERATURES,
    NO_REPLICATES,
    NO_SCATTER,
    NOT_SIGNIFICANT,
    TWO_POINTS,
)
from eqbook.methods.shared.words import NOT_AVAILABLE

_OF_THE_COOLEST = ("coolest_row", "next_row", "activation_energy_coolest", "intercept_coolest")


def indices(slope: float, intercept: float, settings: Settings) -> dict[str, Any]:
    """Return the temperature index and the halving interval."""
    index_x, half_x = (x_at(settings.index_time / part, slope, intercept) for part in (1, 2))
    return {
        "index_x": index_x,
        "half_x": half_x,
        "temperature_index": _temperature(index_x, settings),
        "halving_interval": 1 / half_x - 1 / index_x if half_x > 0 else NOT_AVAILABLE,
    }


def limits(fit: Mapping[str, Any], points: Points, settings: Settings) -> dict[str, Any]:
    """Return the lower confidence limits of the energy and of the temperature index."""
    from scipy.special import stdtrit

    freedom, slope = fit["points"] - 2, fit["slope"]
    height = math.log(settings.index_time) - fit["y_mean"]
    unknown = ("residual_sd", "t", "slope_margin", "leading", "index_x_lower")
    values: dict[str, Any] = {
        "freedom": freedom,
        "residual_squares": float(points["count"] @ points["residual"] ** 2),
        "index_distance": height,
        "limits_status": TWO_POINTS,
        **dict.fromkeys(
            (*unknown, "activation_energy_lower", "temperature_index_lower"), NOT_AVAILABLE
        ),
    }
    if not freedom:
        return values
    deviation = math.sqrt(values["residual_squares"] / freedom)
    t = float(stdtrit(freedom, settings.confidence / 100))
    margin = t * deviation / math.sqrt(fit["sum_squares"])
    values |= {"residual_sd": deviation, "t": t, "slope_margin": margin}
    if deviation <= LEAST_SCATTER or slope <= margin:
        status = NO_SCATTER if deviation <= LEAST_SCATTER else NOT_SIGNIFICANT
        return values | {"limits_status": status}
    distance = lower_limit_distance(height, slope, t * deviation, fit["points"], fit["sum_squares"])
    return values | {
        "limits_status": AVAILABLE,
        "leading": (slope - margin) * (slope + margin),
        "index_x_lower": fit["x_mean"] + distance,
        "activation_energy_lower": (slope - margin) * settings.boltzmann_constant,
        "temperature_index_lower": _temperature(fit["x_mean"] + distance, settings),
    }


def linearity(points: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the columns and the single values of the lack-of-fit test."""
    group, count = np.unique(points["temperature"], return_inverse=True)[1], points["count"]
    sizes = np.bincount(group, count)
    means = (np.bincount(group, count * points["y"]) / sizes)[group]
    pure, lack = points["y"] - means, means - points["fitted"]
    columns = {"share": count / sizes[group], "group_mean": means, "pure": pure, "lack": lack}
    values: dict[str, Any] = {
        "temperatures": len(sizes),
        "pure_squares": float(count @ pure**2),
        "lack_squares": float(count @ lack**2),
        "linearity_status": FEW_TEMPERATURES if len(sizes) < 3 else NO_REPLICATES,
        "linearity_f": NOT_AVAILABLE,
        "linearity_p": NOT_AVAILABLE,
    }
    if len(sizes) >= 3 and values["pure_squares"] > LEAST_SCATTER**2:
        from scipy.special import fdtrc

        between, within = len(sizes) - 2, count.sum() - len(sizes)
        ratio = values["lack_squares"] / between / (values["pure_squares"] / within)
        p_value = float(fdtrc(between, within, ratio))
        values |= {"linearity_status": AVAILABLE, "linearity_f": ratio, "linearity_p": p_value}
    return columns, values


def coolest_ovens(points: Points, settings: Settings) -> dict[str, Any]:
    """Return the line through the two coolest ovens' mean ln(hours), given three ovens or more."""
    rows = np.unique(points["temperature"], return_index=True)[1]
    if len(rows) < 3:
        return dict.fromkeys(_OF_THE_COOLEST, math.nan)
    x, y = points["x"][rows[:2]], points["group_mean"][rows[:2]]
    slope = (y[0] - y[1]) / (x[0] - x[1])
    return {
        "coolest_row": rows[0] + 1,
        "next_row": rows[1] + 1,
        "activation_energy_coolest": slope * settings.boltzmann_constant,
        "intercept_coolest": y[0] - slope * x[0],
    }


def _temperature(x: float, settings: Settings) -> float | str:
    """Return the temperature in °C whose reciprocal in kelvin is x."""
    return settings.celsius(1 / x) if x > 0 else NOT_AVAILABLE
