"""Calculating each part's thermal and radiation life, and the part that governs a component."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, Inputs, InputTable
from eqbook.methods.design_life.calculation import doubts, thermal
from eqbook.methods.design_life.calculation.accident import Accident, accident_of, mission_cuts
from eqbook.methods.design_life.equations import radiation_life, thermal_life
from eqbook.methods.design_life.size import shares_terms
from eqbook.methods.design_life.table import PARTS, is_tested
from eqbook.methods.design_life.words import (
    BY_EQUIPMENT,
    BY_TYPE_TEST,
    NO_ACCIDENT_DOSE,
    NO_LIMIT,
    NO_RATE,
    USED_UP,
)
from eqbook.methods.library.calculation import Library
from eqbook.methods.profiles.calculation import AS_TYPED, CHARTS, ENVELOPE, Profiles, hours_held
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker, either, or_text
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import (
    first_where,
    follow,
    groups,
    links_to,
    per_owner,
    row_ranges,
)
from eqbook.methods.shared.calculation.verdicts import (
    Condition,
    is_shortest,
    judge,
    judge_by_members,
    long_enough,
)
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, meets
from eqbook.methods.shared.words import NOT_LIMITING, RADIATION, THERMAL
from eqbook.methods.weighted_temperature.calculation import Histories

DOSES = ("dose_rate", "accident_dose", "beta_dose")
_RESULTS = (
    "expected_life", "accident_equivalent", "thermal_life", "radiation_life", "design_life",
    "governed_by", "replace_by", "verdict", "reason",
)  # fmt: skip


@dataclass(frozen=True)
class DesignLives:
    """The results for parts and components. With no accident profile, `accident` is None."""

    table: InputTable
    parts: pd.DataFrame
    cases: pd.DataFrame
    accident: Accident | None
    components: pd.DataFrame
    trace: pd.DataFrame
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        of_components = ["design_life", "governing_part", "verdict", "reason"]
        return {
            "parts": Computed(self.parts, _RESULTS),
            "part cases": Computed(self.cases),
            "components": Computed(self.components, of_components),
            **({"accident terms": Computed(self.accident.terms)} if self.accident else {}),
        }


def calculate(
    inputs: Inputs, library: Library, histories: Histories | None, profiles: Profiles | None
) -> DesignLives:
    """Calculate each part's design life under every record of its material, and judge it."""
    table = inputs[PARTS]
    settings, parts = table.settings, _conditions(table, library, histories, profiles)
    check = Checker(table.entries, parts)
    tried = thermal.expected_lives(check, library, histories)
    cases = tried.rows
    if profiles and table.has("profile"):
        accident = accident_of(
            cases, profiles, settings.hours_per_year, shared=shares_terms(inputs)
        )
        cases, trace = cases.join(accident.cases), _trace(parts, profiles, table)
    else:
        cases, accident, trace = cases.assign(accident_equivalent=0.0), None, pd.DataFrame()
    life = thermal_life(
        cases["expected_life"], cases["accident_equivalent"], settings.safety_factor
    )
    cases = cases.assign(thermal_life=life, governs=is_shortest(life, cases["part"]))
    parts = parts.join(_worst_case(cases, len(parts), library)).join(_radiation(check, table))
    parts = parts.join(_design_life(parts, table))
    parts = parts.join(_judged(parts, table))
    components = _components(parts, table)
    tested = pd.Series(is_tested(inputs))
    parts["superseded_by"] = pd.Series(BY_TYPE_TEST, parts.index).where(tested)
    has_test = per_owner(tested, parts["component"], "any")
    components["superseded_by"] = pd.Series(BY_EQUIPMENT, components.index).where(has_test)
    warnings = [
        *doubts.about_cases(Checker(tried.entries, cases), histories, profiles, settings),
        *doubts.about_parts(Checker(table.entries, parts), table, histories, profiles),
    ]
    return DesignLives(table, parts, cases, accident, components, trace, warnings)


def _conditions(
    table: InputTable, library: Library, histories: Histories | None, profiles: Profiles | None
) -> pd.DataFrame:
    """Return each part's service conditions, material and accident profile."""
    typed = table.frame
    parts = service.conditions(table, histories).join(library.of_materials(typed["material"]))
    parts = parts.assign(
        item=typed["component"] + " / " + typed["part"],
        material_name=typed["material"],
        component=links_to(typed["component"].unique(), typed["component"]),
    )
    if not profiles:
        return parts.assign(mission=np.nan, peak_kelvin=np.nan)
    link = profiles.links(typed["profile"])
    profile = follow(profiles.rows, link)
    mission = table.base("mission").fillna(profile["length"]).where(link.notna())
    parts = parts.assign(
        coldest=parts["coldest"].clip(upper=profiles.steps["kelvin"].min()),
        profile=link,
        first_step=profile["first"],
        last_step=profile["last_step"],
        mission=mission,
        held=hours_held(mission, profile["length"]),
        held_kelvin=profile["last_kelvin"],
        peak_kelvin=profile["peak_kelvin"],
    )
    return parts.join(mission_cuts(parts, profiles))


def _trace(parts: pd.DataFrame, profiles: Profiles, table: InputTable) -> pd.DataFrame:
    """Return the points that draw the first few profiles in use."""
    drawn, is_curve = parts["profile"].dropna().unique()[:CHARTS], profiles.rows["is_curve"]
    lines = []
    for profile in map(int, drawn):
        lines.append((profile, ENVELOPE))
        if is_curve[profile - 1]:
            lines.append((profile, AS_TYPED))
    return profiles.trace(lines, table.settings)


def _worst_case(cases: pd.DataFrame, count: int, library: Library) -> pd.DataFrame:
    """Return, for each part, the library record that gives it the shortest thermal life."""
    case = first_where(cases["governs"] == "yes", cases["part"])
    worst = follow(cases[["dataset", "expected_life", "accident_equivalent"]], case)
    return worst.join(row_ranges(cases["part"], count, "case")).assign(
        case=case,
        thermal_life=per_owner(cases["thermal_life"], cases["part"], "min"),
        best_thermal_life=per_owner(cases["thermal_life"], cases["part"], "max"),
        lowest_slope=per_owner(cases["slope"], cases["part"], "min"),
        service_kelvin=follow(cases["service_kelvin"], case),
        dataset_title=follow(library.rows["title"], worst["dataset"]),
    )


def _radiation(check: Checker, table: InputTable) -> pd.DataFrame:
    """Return each part's doses, the dose left for service, and its radiation life."""
    limit = check.rows["dose_limit"]
    rate, gamma, beta = (table.base(key).fillna(0) for key in DOSES)
    beta = beta.mask(table.frame["enclosed"] == "yes", 0)
    check.refuse(
        limit.isna() & (rate + gamma + beta > 0),
        "material",
        "the part gets a dose, but no record of its material has a Dose limit. Add one in "
        "Materials.",
    )
    left = limit - (gamma + beta)
    left = left.mask(left.abs() <= LIMIT_TOLERANCE * limit, 0)
    years = radiation_life(left, rate.where(rate > 0)).mask((rate == 0) & (left < 0), 0)
    return pd.DataFrame({"dose_rate": rate, "accident_dose": gamma, "beta_dose": beta}).assign(
        dose_left=left,
        radiation_years=years,
        radiation_life=or_text(years, years.isna(), NOT_LIMITING),
    )


def _design_life(parts: pd.DataFrame, table: InputTable) -> pd.DataFrame:
    """Return the shorter of the thermal and the radiation life, and which one that is."""
    by_heat, by_dose = parts["thermal_life"], parts["radiation_years"]
    is_thermal = by_dose.isna() | meets(by_dose, by_heat)
    life = pd.Series(np.fmin(by_heat, by_dose)).clip(lower=0)
    return pd.DataFrame({"design_life": life}).assign(
        governed_by=either(is_thermal, THERMAL, RADIATION),
        life_scale=parts["expected_life"].where(is_thermal, 0),
        replace_by=service.replacement_dates(parts, life, table.settings),
        governs=is_shortest(life, parts["component"]),
    )


def _judged(parts: pd.DataFrame, table: InputTable) -> pd.DataFrame:
    """Return each part's conditions, its verdict and the reason."""
    given, life = table.frame.notna(), parts["design_life"]
    has_doses = given[list(DOSES)].any(axis=1)
    has_accident = has_doses & (given["profile"] | given["beta_dose"])
    has_limit = parts["dose_limit"].notna()
    # If every material has a dose limit, this condition cannot fail and is left out.
    needs_limit = (parts[list(DOSES)].sum(axis=1) > 0) & (not has_limit.all())
    return judge(
        rate_given=Condition(given["dose_rate"], NO_RATE, has_doses),
        dose_given=Condition(given["accident_dose"], NO_ACCIDENT_DOSE, has_accident),
        limit_given=Condition(has_limit, NO_LIMIT, needs_limit),
        survives=Condition(life > 0, parts["governed_by"].map(USED_UP)),
        long_enough=long_enough(life, parts["required_years"]),
    ).assign(has_doses=has_doses)


def _components(parts: pd.DataFrame, table: InputTable) -> pd.DataFrame:
    """Return each component's shortest life by analysis, and its verdict."""
    owner = parts["component"]
    part = first_where(parts["governs"] == "yes", owner)
    judged = judge_by_members(table.frame["part"], parts["reason"], owner)
    return (
        groups(table.frame["component"])
        .join(judged)
        .assign(
            design_life=per_owner(parts["design_life"], owner, "min"),
            part=part,
            governing_part=follow(table.frame["part"], part),
            life_scale=follow(parts["life_scale"], part),
        )
    )
