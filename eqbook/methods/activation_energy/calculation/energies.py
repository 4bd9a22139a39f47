"""Finding the activation energy of other tables' rows, whether typed or linked to a fit."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.activation_energy.calculation.statistics import AVAILABLE
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import RULE_ENERGY, Column, misses
from eqbook.methods.shared.table import COOLEST, LOWER_LIMIT
from eqbook.problems import Finding, drop_noise

_OF_A_LINE = {
    "name": "fit_name",
    "intercept": "fit_intercept",
    "coolest": "fit_coolest",
    "weakness": "fit_weakness",
    "cool_energy": "fit_cool_energy",
    "cool_intercept": "fit_cool_intercept",
}
OF_THE_FIT = ["fit", *_OF_A_LINE.values()]
_STRAIGHT = 0.9
_LACKS = {
    LOWER_LIMIT: "has no lower limit above 0",
    COOLEST: "has no energy above 0 for its coolest ovens, which needs least squares on three "
    "temperatures",
}


def lines(fits: Fits | None) -> pd.DataFrame:
    """Return the lines that can be linked to: each fit, then its variants that are in use."""
    fit_numbers = {
        fit.given.material: number for number, fit in enumerate(fits.in_order if fits else (), 1)
    }
    wanted = [(name, "") for name in fit_numbers] + [
        (name.removesuffix(ending), ending)
        for name in sorted(set(fits.linked if fits else ()) - fit_numbers.keys())
        for ending in _LACKS
        if name.endswith(ending)
    ]
    rows = [
        _line(fits.in_order[fit_numbers[name] - 1].values, ending) | {"owner": fit_numbers[name]}
        for name, ending in wanted
        if fits
    ]
    return pd.DataFrame(rows, columns=["item", "owner", "ending", "activation_energy", *_OF_A_LINE])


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
        "weakness": fit["limits_status"] if is_weak else None,
        "cool_energy": cool if is_curved else math.nan,
        "cool_intercept": fit.get("intercept_coolest", math.nan),
    }


def energies(table: InputTable, fits: Fits | None, names: "Column | None" = None) -> pd.DataFrame:
    """Return each row's `activation_energy` and `slope`, and the facts of its `fit` if linked."""
    names = table.frame["energy_name"] if names is None else names
    known = lines(fits)
    link = links_to(known["item"], names)
    fit = follow(known, link).infer_objects()
    fitted = fit["activation_energy"].astype(float)
    Checker(table.entries, fit.assign(lacks=fit["ending"].map(_LACKS))).refuse(
        link.notna() & ~(fitted > 0),
        "energy",
        "the fit of {name} {lacks}. Test more specimens, or link the fit itself.",
    )
    energy = table.base("energy").fillna(fitted.mask(names == TEN_DEGREE_RULE, RULE_ENERGY))
    said = fit[list(_OF_A_LINE)].rename(columns=_OF_A_LINE)
    numbers = ("fit_intercept", "fit_coolest", "fit_cool_energy", "fit_cool_intercept")
    return said.astype(dict.fromkeys(numbers, float)).assign(
        activation_energy=energy, slope=table.settings.slope(energy), fit=link
    )


def unsourced(table: InputTable, check: Checker) -> list[Finding]:
    """Warn about each typed energy that has no source."""
    is_bare = table.frame["energy"].notna() & table.frame["source"].isna()
    text = "the activation energy has no source. Name one under Source."
    return check.warn("no-source", is_bare, "energy", text)


def weak_fits(check: Checker, key: str) -> list[Finding]:
    """Warn about each row whose fit has no lower limit above 0."""
    text = (
        "the fit of {fit_name} has no lower limit above 0 ({fit_weakness}), so its energy is not "
        "established. Test more specimens, or take the energy from another source."
    )
    return check.warn("weak-fit", check.rows["fit_weakness"].notna(), key, text)


def extrapolations(check: Checker, settings: Settings) -> list[Finding]:
    """Warn about each row whose `service_kelvin` is far below its fit's coolest oven."""
    below = check.rows["fit_coolest"] - check.rows["service_kelvin"]
    text = (
        "the fit of {fit_name} is used {below:.0f} °C below its coolest test. If another aging "
        "mechanism governs there, the life is overstated."
    )
    is_far = misses(settings.extrapolation_limit, below)
    return check.warn("extrapolation", is_far, "service", text, below=below)


def by_the_coolest(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Return the rows with the slope and intercept of their fit's two coolest ovens."""
    energy = rows["fit_cool_energy"]
    return rows.assign(
        slope=settings.slope(energy.where(energy > 0)), intercept=rows["fit_cool_intercept"]
    )


def curvatures(
    check: Checker, key: str, kelvin: Column, lives: "Column | None" = None, life: str = ""
) -> list[Finding]:
    """Warn about each row that uses a curved fit at `kelvin`, below its coolest oven.

    `lives` are the lives that the coolest ovens' energy would give, and `life` is their name.
    """

    def effect(years: float) -> str:
        if pd.isna(years):
            return ""
        return f" With that energy the {life} would be {drop_noise(years):.4g} years."

    rows = check.rows
    is_curved = rows["fit_cool_energy"].notna() & misses(kelvin, rows["fit_coolest"])
    would = pd.Series("", rows.index) if lives is None else lives.where(is_curved).map(effect)
    text = (
        "the line of {fit_name} bends: its two coolest ovens give only {fit_cool_energy:.3g} eV."
        f'{{would}} To use that energy, link "{{fit_name}}{COOLEST}".'
    )
    return check.warn("curved", is_curved, key, text, would=would)
