"""A case is one part under one dataset of its material. A term is one accident step of one case."""

import numpy as np
import pandas as pd

from eqbook.inputs.notation.numbers import Column
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import OF_THE_FIT
from eqbook.methods.activation_energy.equations import expected_life
from eqbook.methods.design_life.equations import thermal_life
from eqbook.methods.library.calculation import Library
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import LARGEST_EXPONENT, Checker
from eqbook.methods.shared.calculation.links import expand, follow, per_owner, row_ranges
from eqbook.methods.shared.equations import acceleration_factor, meets
from eqbook.methods.weighted_temperature.calculation import Histories


def expected_lives(parts: Checker, library: Library, histories: Histories | None) -> Checker:
    """Each case, with its part's conditions and its expected life."""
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


def accident_terms(cases: pd.DataFrame, profiles: Profiles) -> pd.DataFrame:
    steps = profiles.steps_of(cases["profile"])
    case = follow(cases[["item", "mission", "slope", "service_kelvin"]], steps["owner"])
    start, mission = steps["start"], case["mission"]
    hours = steps["duration"].clip(upper=mission - start).mask(meets(start, mission), 0.0)
    factor = acceleration_factor(case["slope"], case["service_kelvin"], steps["hotter"])
    # Round-off in the cut is that of the elapsed time, and matters only for a late, brief step.
    scale = np.where(start > 1e4 * hours, start * (hours > 0), 0)
    return steps[["owner", "step", "hotter"]].assign(
        item=case["item"].where(steps["owner"].diff() != 0),
        hours=hours,
        equivalent=hours * factor,
        hours_scale=scale,
        equivalent_scale=scale * factor,
    )


def accident_equivalents(cases: pd.DataFrame, terms: pd.DataFrame, year: float) -> pd.DataFrame:
    factor = acceleration_factor(cases["slope"], cases["service_kelvin"], cases["held_kelvin"])
    steps = per_owner(terms["equivalent"], terms["owner"], "sum", len(cases))
    return row_ranges(terms["owner"], len(cases), "term").assign(
        step_hours=steps,
        held_hours=cases["held"] * factor,
        held_scale=cases["mission"] * factor * (cases["held"] > 0),
        accident_equivalent=(steps + cases["held"] * factor).fillna(0) / year,
    )


def lives_again(
    cases: pd.DataFrame, histories: Histories | None, profiles: Profiles | None, settings: Settings
) -> Column:
    """The thermal lives of cases whose slope and intercept were changed."""
    cases = cases.assign(
        service_kelvin=service.effective_temperature(cases, histories)["service_kelvin"]
    )
    year = settings.hours_per_year
    expected = expected_life(cases["slope"], cases["intercept"], cases["service_kelvin"]) / year
    used = expected * 0
    if profiles and cases["profile"].notna().any():
        used = accident_equivalents(cases, accident_terms(cases, profiles), year)[
            "accident_equivalent"
        ]
    return thermal_life(expected, used, settings.safety_factor).clip(lower=0)
