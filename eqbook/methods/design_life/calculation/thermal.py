"""Calculating the expected life of each case, which is one part under one library record."""

import pandas as pd

from eqbook.inputs.notation.numbers import Column
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import OF_THE_FIT
from eqbook.methods.activation_energy.equations import expected_life
from eqbook.methods.design_life.calculation.accident import accident_of
from eqbook.methods.design_life.equations import thermal_life
from eqbook.methods.library.calculation import Library
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import LARGEST_EXPONENT, Checker
from eqbook.methods.shared.calculation.links import expand, follow
from eqbook.methods.weighted_temperature.calculation import Histories


def expected_lives(parts: Checker, library: Library, histories: Histories | None) -> Checker:
    """Return a checker whose rows are the cases, each with its conditions and expected life."""
    rows = parts.rows
    part, dataset = expand(rows["first_dataset"], rows["last_dataset"], "parts by records")
    constants = follow(library.rows[["slope", "intercept", *OF_THE_FIT]], dataset)
    cases = follow(rows, part).join(constants).assign(part=part, dataset=dataset)
    cases = cases.dropna(subset="slope").reset_index(drop=True)
    check, slope, intercept = parts.at(cases["part"], cases), cases["slope"], cases["intercept"]
    check.refuse_extremes("material", slope, cases["coldest"])
    cases = cases.join(service.effective_temperature(cases, histories))
    check.refuse(
        (slope / cases["service_kelvin"] + intercept).abs() > LARGEST_EXPONENT,
        "material",
        "a record of this material gives a life beyond what a spreadsheet can hold. Check its "
        "intercept.",
    )
    hours = expected_life(slope, intercept, cases["service_kelvin"])
    year = library.table.settings.hours_per_year
    return Checker(check.entries, cases.assign(expected_hours=hours, expected_life=hours / year))


def recalculated_lives(
    cases: pd.DataFrame, histories: Histories | None, profiles: Profiles | None, settings: Settings
) -> Column:
    """Return the thermal lives of cases whose slope and intercept were changed."""
    cases = cases.assign(
        service_kelvin=service.effective_temperature(cases, histories)["service_kelvin"]
    )
    year = settings.hours_per_year
    expected = expected_life(cases["slope"], cases["intercept"], cases["service_kelvin"]) / year
    used = expected * 0
    if profiles and cases["profile"].notna().any():
        # These terms are not shown, so the smaller layout will do.
        used = accident_of(cases, profiles, year, shared=True).cases["accident_equivalent"]
    return thermal_life(expected, used, settings.safety_factor).clip(lower=0)
