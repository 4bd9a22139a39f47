"""Each part's thermal and radiation life, and which part governs its component."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.activation_energy.calculation.energies import extrapolations
from eqbook.methods.design_life.calculation import thermal
from eqbook.methods.design_life.equations import radiation_life, thermal_life
from eqbook.methods.library.calculation import Library
from eqbook.methods.profiles.calculation import AS_TYPED, CHARTS, ENVELOPE, Profiles, hours_held
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker, either, or_text, verdict
from eqbook.methods.shared.calculation.links import (
    first_where,
    follow,
    groups,
    links_to,
    per_owner,
    row_ranges,
)
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, NOT_LIMITING, QUALIFIED, Column, meets
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.problems import Finding


@dataclass(frozen=True)
class DesignLives:
    """`terms` and `trace` are empty where no part has an accident profile."""

    table: InputTable
    parts: pd.DataFrame
    cases: pd.DataFrame
    terms: pd.DataFrame
    components: pd.DataFrame
    trace: pd.DataFrame
    warnings: list[Finding]


def calculate(
    table: InputTable, library: Library, histories: Histories | None, profiles: Profiles | None
) -> DesignLives:
    settings, parts = table.settings, _conditions(table, library, histories, profiles)
    check = Checker(table.entries, parts)
    tried = thermal.expected_lives(check, library, histories)
    cases, warnings = tried.rows, extrapolations(tried, settings)
    if profiles and table.has("profile"):
        terms, trace = thermal.accident_terms(cases, profiles), _trace(parts, profiles, table)
        cases = cases.join(thermal.accident_equivalents(cases, terms, settings.hours_per_year))
        warnings += profiles.extensions(check, parts["profile"])
    else:
        cases, terms, trace = cases.assign(accident_equivalent=0.0), pd.DataFrame(), pd.DataFrame()
    life = thermal_life(
        cases["expected_life"], cases["accident_equivalent"], settings.safety_factor
    )
    cases = cases.assign(thermal_life=life, governs=_is_shortest(life, cases["part"]))
    parts = parts.join(_worst_case(cases, len(parts), library)).join(_radiation(check, table))
    parts = parts.join(_design_life(parts, table))
    components = _components(parts, table)
    return DesignLives(
        table, parts, cases, terms, components, trace, warnings + _warnings(check, table)
    )


def _conditions(
    table: InputTable, library: Library, histories: Histories | None, profiles: Profiles | None
) -> pd.DataFrame:
    typed = table.frame
    parts = service.conditions(table, histories).join(library.of_materials(typed["material"]))
    parts = parts.assign(
        item=typed["component"] + " / " + typed["part"],
        material=typed["material"],
        component=links_to(typed["component"].unique(), typed["component"]),
    )
    if not profiles:
        return parts
    link = profiles.links(typed["profile"])
    profile = follow(profiles.rows, link)
    mission = table.base("mission").fillna(profile["length"]).where(link.notna())
    return parts.assign(
        coldest=parts["coldest"].clip(upper=profiles.steps["kelvin"].min()),
        profile=link,
        mission=mission,
        held=hours_held(mission, profile["length"]),
        held_kelvin=profile["last_kelvin"],
    )


def _trace(parts: pd.DataFrame, profiles: Profiles, table: InputTable) -> pd.DataFrame:
    drawn, is_curve = parts["profile"].dropna().unique()[:CHARTS], profiles.rows["is_curve"]
    lines = [
        (int(each), how) for each in drawn for how in (ENVELOPE, AS_TYPED)[: 1 + is_curve[each - 1]]
    ]
    return profiles.trace(lines, table.settings)


def _is_shortest(lives: Column, owners: Column) -> Column:
    """Lives that differ by round-off alone tie, and the first of them governs."""
    return either(meets(lives.groupby(owners).transform("min"), lives))


def _worst_case(cases: pd.DataFrame, count: int, library: Library) -> pd.DataFrame:
    case = first_where(cases["governs"] == "yes", cases["part"])
    worst = follow(cases[["dataset", "expected_life", "accident_equivalent"]], case)
    return worst.join(row_ranges(cases["part"], count, "case")).assign(
        case=case,
        thermal_life=per_owner(cases["thermal_life"], cases["part"], "min"),
        best_thermal_life=per_owner(cases["thermal_life"], cases["part"], "max"),
        dataset_title=follow(library.rows["title"], worst["dataset"]),
    )


def _radiation(check: Checker, table: InputTable) -> pd.DataFrame:
    limit = check.rows["dose_limit"]
    rate, gamma, beta = (
        table.base(key).fillna(0) for key in ("dose_rate", "accident_dose", "beta_dose")
    )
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
    by_heat, by_dose = parts["thermal_life"], parts["radiation_years"]
    is_thermal = by_dose.isna() | meets(by_dose, by_heat)
    life = pd.Series(np.fmin(by_heat, by_dose)).clip(lower=0)
    return pd.DataFrame({"design_life": life}).assign(
        governed_by=either(is_thermal, "thermal", "radiation"),
        life_scale=parts["expected_life"].where(is_thermal, 0),
        verdict=verdict((life > 0) & meets(life, parts["required_years"].fillna(0))),
        replace_by=service.replacement_dates(table, life),
        governs=_is_shortest(life, parts["component"]),
    )


def _components(parts: pd.DataFrame, table: InputTable) -> pd.DataFrame:
    owner = parts["component"]
    part = first_where(parts["governs"] == "yes", owner)
    return groups(table.frame["component"]).assign(
        design_life=per_owner(parts["design_life"], owner, "min"),
        part=part,
        governing_part=follow(table.frame["part"], part),
        life_scale=follow(parts["life_scale"], part),
        verdict=verdict(per_owner(parts["verdict"] == QUALIFIED, owner, "all")),
    )


def _warnings(check: Checker, table: InputTable) -> list[Finding]:
    is_blank = table.frame.isna()
    no_profile = "it has a mission time but no accident profile, so no accident aging is counted."
    no_dose = "no dose is given, so radiation aging is not assessed."
    has_no_dose = is_blank[["dose_rate", "accident_dose", "beta_dose"]].all(axis=1)
    return [
        *check.warn(
            "no-profile", is_blank["profile"] & ~is_blank["mission"], "mission", no_profile
        ),
        *check.warn("no-radiation", has_no_dose, "part", no_dose),
    ]
