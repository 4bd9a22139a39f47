"""Finding the activation energy of other tables' rows, whether typed or linked to a fit."""

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.activation_energy.calculation.lines import OF_A_LINE, lines
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import RULE_ENERGY, Column, misses
from eqbook.methods.shared.table import COOLEST, LOWER_LIMIT
from eqbook.problems import Finding, drop_noise

OF_THE_FIT = ["fit", *OF_A_LINE.values()]
_LACKS = {
    LOWER_LIMIT: "has no lower limit above 0",
    COOLEST: "has no energy above 0 for its coolest ovens, which needs least squares on three "
    "temperatures",
}


def energies(table: InputTable, fits: Fits | None, names: "Column | None" = None) -> pd.DataFrame:
    """Return each row's `activation_energy` and `slope`, and the facts of its `fit` if linked."""
    names = table.frame["energy_name"] if names is None else names
    known = fits.lines if fits else lines([], ())
    link = links_to(known["item"], names)
    fit = follow(known, link).infer_objects()
    fitted = fit["activation_energy"].astype(float)
    Checker(table.entries, fit.assign(lacks=fit["ending"].map(_LACKS))).refuse(
        link.notna() & ~(fitted > 0),
        "energy",
        "the fit of {name} {lacks}. Test more specimens, or link the fit itself.",
    )
    energy = table.base("energy").fillna(fitted.mask(names == TEN_DEGREE_RULE, RULE_ENERGY))
    said = fit[list(OF_A_LINE)].rename(columns=OF_A_LINE)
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
        """Return a sentence with the life that the lower energy would give."""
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
