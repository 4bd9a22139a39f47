"""The energies of other tables, whether typed or linked to a fit."""

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import RULE_ENERGY, Column, misses
from eqbook.problems import Finding

_LINKED = ["item", "activation_energy", "intercept", "coolest"]
OF_THE_FIT = ["fit", "fit_name", "fit_coolest"]


def energies(table: InputTable, fits: Fits | None, names: "Column | None" = None) -> pd.DataFrame:
    """Each row's `activation_energy` and `slope`, its link to a `fit`, and what that fit says."""
    names = table.frame["energy_name"] if names is None else names
    known = fits.rows[_LINKED] if fits else pd.DataFrame(columns=_LINKED, dtype=float)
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
        }
    )


def unsourced(table: InputTable, check: Checker) -> list[Finding]:
    is_bare = table.frame["energy"].notna() & table.frame["source"].isna()
    text = "the activation energy has no source. Name one under Source."
    return check.warn("no-source", is_bare, "energy", text)


def extrapolations(check: Checker, settings: Settings) -> list[Finding]:
    """For rows that use their energy at `service_kelvin`."""
    below = check.rows["fit_coolest"] - check.rows["service_kelvin"]
    text = (
        "the fit of {fit_name} is used {below:.0f} °C below its coolest test. If another aging "
        "mechanism governs there, the life is overstated."
    )
    is_far = misses(settings.extrapolation_limit, below)
    return check.warn("extrapolation", is_far, "service", text, below=below)
