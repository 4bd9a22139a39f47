"""The fitted lines that other tables can take an energy from."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import pandas as pd

from eqbook.methods.activation_energy.words import AVAILABLE
from eqbook.methods.shared.equations import misses
from eqbook.methods.shared.table import COOLEST, LOWER_LIMIT

OF_A_LINE = {
    "name": "fit_name",
    "intercept": "fit_intercept",
    "coolest": "fit_coolest",
    "hottest": "fit_hottest",
    "weakness": "fit_weakness",
    "cool_energy": "fit_cool_energy",
    "cool_intercept": "fit_cool_intercept",
}
"""Each fact about a line, and the name of its column in a table that links to the line."""

_STRAIGHT = 0.9


def lines(fits: Sequence[Mapping[str, Any]], linked: Collection[str]) -> pd.DataFrame:
    """Return each fit's line, and then the variants of them that the names in `linked` ask for."""
    by_name = {fit["item"]: fit for fit in fits}
    rows = [_line(fit, "") for fit in fits] + [
        _line(by_name[name.removesuffix(ending)], ending)
        for name in sorted(set(linked) - by_name.keys())
        for ending in (LOWER_LIMIT, COOLEST)
        if name.endswith(ending)
    ]
    return pd.DataFrame(rows, columns=["item", "ending", "activation_energy", *OF_A_LINE])


def _line(fit: Mapping[str, Any], ending: str) -> dict[str, Any]:
    """Return a fit's best line, its lower limit or its coolest ovens' line, by the name's ending.

    The lower limit's line is the best line turned about the mean X of the failures.
    """
    best, intercept = fit["activation_energy"], fit["intercept"]
    energy, cool = best, fit.get("activation_energy_coolest", math.nan)
    if ending == COOLEST:
        energy, intercept = cool, fit.get("intercept_coolest", math.nan)
    elif ending == LOWER_LIMIT:
        energy = fit["activation_energy_lower"] if fit["limits_status"] == AVAILABLE else math.nan
        intercept += fit["slope"] * (1 - energy / best) * fit["x_mean"]
    is_weak = fit["points"] >= 3 and fit["limits_status"] != AVAILABLE
    is_curved = bool(misses(cool, min(_STRAIGHT * best, energy)))
    return {
        "item": fit["item"] + ending,
        "ending": ending,
        "activation_energy": energy,
        "name": fit["item"],
        "intercept": intercept,
        "coolest": fit["coolest"],
        "hottest": fit["hottest"],
        "weakness": fit["limits_status"] if is_weak else None,
        "cool_energy": cool if is_curved else math.nan,
        "cool_intercept": fit.get("intercept_coolest", math.nan),
    }
