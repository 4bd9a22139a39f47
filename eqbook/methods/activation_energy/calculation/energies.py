"""The energies of other tables, whether typed or linked to a fit."""

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.activation_energy.calculation.statistics import AVAILABLE
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import RULE_ENERGY, Column, misses
from eqbook.problems import Finding

_LINKED = ["item", "activation_energy", "intercept", "coolest", "points", "limits_status"]
OF_THE_FIT = ["fit", "fit_name", "fit_coolest", "fit_weakness"]


def energies(table: InputTable, fits: Fits | None, names: "Column | None" = None) -> pd.DataFrame:
    """Each row's `activation_energy` and `slope`, its link to a `fit`, and what that fit says."""
    names = table.frame["energy_name"] if names is None else names
    known = (fits.rows if fits else pd.DataFrame()).reindex(columns=_LINKED)
    link = links_to(known["item"], names)
    fit = follow(known, link)
    named = fit["activation_energy"].mask(names == TEN_DEGREE_RULE, RULE_ENERGY)
    energy = table.base("energy").fillna(named)
    return pd.DataFrame(
        {
            "activation_energy": energy,
            "slope": table.settings.slope(energy),
            "fit": link,
            "fit_name": fit["item"],
            "fit_intercept": fit["intercept"],
            "fit_coolest": fit["coolest"],
            "fit_weakness": fit["limits_status"].where(
                (fit["points"] >= 3) & (fit["limits_status"] != AVAILABLE)
            ),
        }
    )


def unsourced(table: InputTable, check: Checker) -> list[Finding]:
    is_bare = table.frame["energy"].notna() & table.frame["source"].isna()
    text = "the activation energy has no source. Name one under Source."
    return check.warn("no-source", is_bare, "energy", text)


def weak_fits(check: Checker, key: str) -> list[Finding]:
    text = (
        "the fit of {fit_name} has no lower limit above 0 ({fit_weakness}), so its energy is not "
        "established. Test more specimens, or take the energy from another source."
    )
    return check.warn("weak-fit", check.rows["fit_weakness"].notna(), key, text)


def extrapolations(check: Checker, settings: Settings) -> list[Finding]:
    """For rows that use their energy at `service_kelvin`."""
    below = check.rows["fit_coolest"] - check.rows["service_kelvin"]
    text = (
        "the fit of {fit_name} is used {below:.0f} °C below its coolest test. If another aging "
        "mechanism governs there, the life is overstated."
    )
    is_far = misses(settings.extrapolation_limit, below)
    return check.warn("extrapolation", is_far, "service", text, below=below)
