"""Finding the activation energy of other tables' rows, whether typed or linked to a fit."""

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.activation_energy.calculation.lines import OF_A_LINE, lines
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import RULE_ENERGY, Column, misses
from eqbook.methods.shared.table import COOLEST, LOWER_LIMIT

OF_THE_FIT = ["fit", *OF_A_LINE.values()]
_HIGHEST_USUAL_ENERGY = 2.0
_LESSER_LIFE = "with that energy the thermal life is {lesser_life:,.4g} years"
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
    numbers = (
        "fit_intercept",
        "fit_coolest",
        "fit_hottest",
        "fit_cool_energy",
        "fit_cool_intercept",
    )
    return said.astype(dict.fromkeys(numbers, float)).assign(
        activation_energy=energy, slope=table.settings.slope(energy), fit=link
    )


def unsourced(table: InputTable, check: Checker) -> list[Doubt]:
    """Warn about each typed energy that has no source."""
    is_bare = table.frame["energy"].notna() & table.frame["source"].isna()
    text = "the activation energy has no source. Name one under Source."
    return check.warn("no-source", is_bare, "energy", text)


def weak_fits(check: Checker, key: str) -> list[Doubt]:
    """Warn about each row whose fit has no lower limit above 0."""
    text = (
        "the fit of {fit_name} has no lower limit above 0 ({fit_weakness}), so its energy is not "
        "established. Test more specimens, or take the energy from another source."
    )
    return check.warn("weak-fit", check.rows["fit_weakness"].notna(), key, text, cause="{fit_name}")


def extrapolations(check: Checker, settings: Settings) -> list[Doubt]:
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
    check: Checker, key: str, kelvin: Column, stake: str = _LESSER_LIFE, **more: Column
) -> list[Doubt]:
    """Warn about each row that uses a curved fit at `kelvin`, below its coolest oven.

    `more` has what the coolest ovens' energy would give: by default, the `lesser_life`.
    """
    is_curved = check.rows["fit_cool_energy"].notna() & misses(kelvin, check.rows["fit_coolest"])
    text = (
        "the line of {fit_name} bends: its two coolest ovens give only {fit_cool_energy:.3g} eV. "
        f'To use that energy, link "{{fit_name}}{COOLEST}".'
    )
    return check.warn("curved", is_curved, key, text, cause="{fit_name}", stake=stake, **more)


def high_energies(check: Checker, key: str, energy: Column) -> list[Doubt]:
    """Ask about each energy that is higher than those of real materials."""
    text = (
        f"its activation energy is {{energy:.3g}} eV. One over {_HIGHEST_USUAL_ENERGY:g} eV is "
        "rare, and gives a very long life. Check the number and its unit."
    )
    return check.warn(
        "implausible", misses(_HIGHEST_USUAL_ENERGY, energy), key, text, energy=energy
    )


def hot_extrapolations(check: Checker, key: str, peak: Column, settings: Settings) -> list[Doubt]:
    """Ask about each row whose accident has a `peak` far above its fit's hottest oven."""
    above = peak - check.rows["fit_hottest"]
    text = (
        "the fit of {fit_name} is used in an accident that is {above:.0f} °C hotter than its "
        "hottest oven. The material may melt there, or age in another way. Say what shows that it "
        "does not."
    )
    is_far = misses(settings.extrapolation_limit, above)
    return check.warn("implausible", is_far, key, text, cause="{fit_name}", above=above)
