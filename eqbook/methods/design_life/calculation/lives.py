"""The design life of parts and components, by the System 1000 practice (Park).

A case is one part under one record of its material. A term is one accident step of one case.
"""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import PARTS
from eqbook.methods.profiles import calculation as profiles
from eqbook.methods.qualified_life.calculation import acceleration_factor
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.links import (
    NOT_LIMITING,
    QUALIFIED,
    TOLERANCE,
    Number,
    Workings,
    expand,
    flagged,
    follow,
    groups,
    meets,
    or_text,
    refuse_extremes,
    refuse_rows,
    row_numbers,
    row_ranges,
    verdict,
    warn_of_extrapolation,
)

CHARTS = 4
_LARGEST_LOG_LIFE = 600


def expected_life(slope: Number, intercept: Number, kelvin: Number) -> Number:
    """The hours to failure at a steady temperature.

    Park (neoprene gasket), Equations 1.

    >>> f"{expected_life(7527.4, -14.627, 329):.4f}"
    '3837.7259'
    """
    return np.exp(slope / kelvin + intercept)


def calculate(workings: Workings) -> None:
    table = workings.inputs.tables[PARTS.name]
    parts = workings.add("parts", service.conditions(workings, table))
    parts["item"] = table.frame["component"] + " / " + table.frame["part"]
    materials = groups(workings.tables["library"]["item"])
    material = row_numbers(table.frame["material"], materials["item"])
    parts["material"] = table.frame["material"]
    parts["first_record"], parts["last_record"] = (
        follow(materials[end], material) for end in ("first", "last")
    )
    cases = _cases(parts, table, workings)
    cases["accident_equivalent"] = 0.0
    if table.has("profile"):
        _add_accident(cases, parts, table, workings)
    for index, entry in flagged(
        table.entries, table.frame["mission"].notna() & table.frame["profile"].isna()
    ):
        workings.warn(
            "no-profile",
            entry,
            "mission",
            f"{parts['item'][index]}: it has a mission time but no accident profile, so no "
            "accident aging is counted.",
        )
    _add_thermal_life(cases, parts, workings)
    _add_radiation_life(parts, table, material, workings)
    _add_design_life(parts, table, workings)
    _add_components(parts, table, workings)


def _cases(parts: pd.DataFrame, table: InputTable, workings: Workings) -> pd.DataFrame:
    library = workings.tables["library"]
    part, record = expand(parts["first_record"], parts["last_record"], "parts by records")
    cases = pd.DataFrame({"part": part, "record": record})
    cases = workings.add(
        "cases", cases[follow(library["slope"], cases["record"]).notna()].reset_index(drop=True)
    )
    for column in ("item", *service.CONDITIONS):
        cases[column] = follow(parts[column], cases["part"])
    for column in ("slope", "intercept", "fit"):
        cases[column] = follow(library[column], cases["record"])
    entries = [table.entries[part - 1] for part in cases["part"]]
    steps = workings.tables.get("steps")
    coldest = service.coldest(workings, cases).clip(
        upper=None if steps is None else steps["kelvin"].min()
    )
    refuse_extremes(entries, "material", cases["slope"], coldest)
    service.add_effective_temperature(workings, cases)
    is_extreme = (
        cases["slope"] / cases["service_kelvin"] + cases["intercept"]
    ).abs() > _LARGEST_LOG_LIFE
    refuse_rows(
        entries,
        is_extreme,
        "material",
        "a record of this material gives a life beyond what a spreadsheet can hold. Check its "
        "intercept.",
    )
    cases["expected_hours"] = expected_life(
        cases["slope"], cases["intercept"], cases["service_kelvin"]
    )
    cases["expected_life"] = cases["expected_hours"] / workings.settings["Hours_per_year"]
    warn_of_extrapolation(workings, entries, "service", cases)
    return cases


def _add_accident(
    cases: pd.DataFrame, parts: pd.DataFrame, table: InputTable, workings: Workings
) -> None:
    known = workings.tables["profiles"]
    parts["profile"] = row_numbers(table.frame["profile"], known["item"])
    length = follow(known["length"], parts["profile"])
    parts["mission"] = table.base("mission").fillna(length).where(length.notna())
    parts["held"] = profiles.hours_held(parts["mission"], length)
    parts["held_kelvin"] = follow(known["last_kelvin"], parts["profile"])
    profiles.warn_if_extended(workings, table.entries, parts, "profile")
    for column in ("profile", "mission", "held", "held_kelvin"):
        cases[column] = follow(parts[column], cases["part"])
    terms = _terms(cases, workings)
    cases["first_term"], cases["last_term"] = row_ranges(terms["case"], len(cases))
    cases["step_hours"] = (
        terms.groupby("case")["equivalent"].sum().reindex(cases["number"]).to_numpy()
    )
    factor = acceleration_factor(cases["slope"], cases["service_kelvin"], cases["held_kelvin"])
    cases["held_hours"], cases["held_scale"] = (
        cases["held"] * factor,
        cases["mission"] * factor * (cases["held"] > 0),
    )
    hours = (cases["step_hours"] + cases["held_hours"]).fillna(0)
    cases["accident_equivalent"] = hours / workings.settings["Hours_per_year"]
    drawn = [int(profile) for profile in parts["profile"].dropna().unique()[:CHARTS]]
    lines = [
        (profile, how)
        for profile in drawn
        for how in ("envelope", "as typed")[: 1 + known["is_curve"][profile - 1]]
    ]
    profiles.add_trace(workings, "accident trace", lines)


def _terms(cases: pd.DataFrame, workings: Workings) -> pd.DataFrame:
    steps = workings.tables["steps"]
    case, step = profiles.expand_steps(workings, cases["profile"])
    terms = workings.add("terms", pd.DataFrame({"case": case, "step": step}))
    start, duration, kelvin = (
        steps[key].to_numpy()[step - 1] for key in ("start", "duration", "hotter")
    )
    mission, slope, reference = (
        cases[key].to_numpy()[case - 1] for key in ("mission", "slope", "service_kelvin")
    )
    factor = acceleration_factor(slope, reference, kelvin)
    terms["item"] = follow(cases["item"], terms["case"]).where(terms["case"].diff() != 0)
    terms["kelvin"] = kelvin
    terms["hours"] = np.where(meets(start, mission), 0.0, np.minimum(duration, mission - start))
    terms["equivalent"] = terms["hours"] * factor
    # Round-off in the cut is that of the elapsed time, and matters only for a late, brief step.
    terms["hours_scale"] = np.where(start > 1e4 * terms["hours"], start * (terms["hours"] > 0), 0)
    terms["equivalent_scale"] = terms["hours_scale"] * factor
    return terms


def _is_least(values: "pd.Series[float]", least: "pd.Series[float]") -> Number:
    """Values that differ by round-off alone tie, and the first of them governs."""
    return np.where(meets(least, values), "yes", "no")


def _first_yes(flags: "pd.Series[str]", owners: "pd.Series[float]") -> Number:
    return (flags == "yes").groupby(owners).idxmax().to_numpy() + 1


def _add_thermal_life(cases: pd.DataFrame, parts: pd.DataFrame, workings: Workings) -> None:
    cases["thermal_life"] = (
        cases["expected_life"] - cases["accident_equivalent"]
    ) / workings.settings["Safety_factor"]
    parts["first_case"], parts["last_case"] = row_ranges(cases["part"], len(parts))
    parts["thermal_life"] = cases.groupby("part")["thermal_life"].min().to_numpy()
    cases["governs"] = _is_least(
        cases["thermal_life"], follow(parts["thermal_life"], cases["part"])
    )

    parts["case"] = _first_yes(cases["governs"], cases["part"])
    for column in ("record", "expected_life", "accident_equivalent"):
        parts[column] = follow(cases[column], parts["case"])
    parts["record_name"] = follow(workings.tables["library"]["record"], parts["record"])


def _add_radiation_life(
    parts: pd.DataFrame, table: InputTable, material: "pd.Series[float]", workings: Workings
) -> None:
    lowest = workings.tables["library"].groupby("item", sort=False)["dose_limit"].min()
    limit = parts["dose_limit"] = follow(lowest.reset_index(drop=True), material)
    rate = parts["dose_rate"] = table.base("dose_rate").fillna(0)
    parts["accident_dose"] = table.base("accident_dose").fillna(0)
    parts["beta_dose"] = table.base("beta_dose").fillna(0).mask(table.frame["enclosed"] == "yes", 0)
    dose = parts["dose"] = parts["accident_dose"] + parts["beta_dose"]
    refuse_rows(
        table.entries,
        limit.isna() & (rate + dose > 0),
        "material",
        "the part gets a dose, but no record of its material has a Dose limit. Add one in "
        "Materials.",
    )
    left = parts["dose_left"] = (limit - dose).mask((limit - dose).abs() <= TOLERANCE * limit, 0)
    parts["radiation_years"] = (left / rate.where(rate > 0)).mask((rate == 0) & (left < 0), 0)
    parts["radiation_life"] = or_text(
        parts["radiation_years"], parts["radiation_years"].isna(), NOT_LIMITING
    )
    for index, entry in flagged(
        table.entries, table.frame[["dose_rate", "accident_dose", "beta_dose"]].isna().all(axis=1)
    ):
        workings.warn(
            "no-radiation",
            entry,
            "part",
            f"{parts['item'][index]}: no dose is given, so radiation aging is not assessed.",
        )


def _add_design_life(parts: pd.DataFrame, table: InputTable, workings: Workings) -> None:
    thermal, radiation = parts["thermal_life"], parts["radiation_years"]
    is_thermal = radiation.isna() | meets(radiation, thermal)
    life = parts["design_life"] = thermal.clip(upper=radiation).clip(lower=0)
    parts["governed_by"] = np.where(is_thermal, "thermal", "radiation")
    parts["life_scale"] = parts["expected_life"].where(is_thermal, 0)
    required = parts["required_years"] = service.required_years(workings, table)
    parts["verdict"] = verdict((life > 0) & meets(life, required.fillna(0)))
    service.add_replacement(workings, table, parts, "design_life")


def _add_components(parts: pd.DataFrame, table: InputTable, workings: Workings) -> None:
    components = workings.add("components", groups(table.frame["component"]))
    owner = parts["component"] = row_numbers(table.frame["component"], components["item"])
    components["design_life"] = parts["design_life"].groupby(owner).min().to_numpy()
    parts["governs"] = _is_least(parts["design_life"], follow(components["design_life"], owner))
    components["part"] = _first_yes(parts["governs"], owner)
    components["governing_part"] = follow(table.frame["part"], components["part"])
    components["life_scale"] = follow(parts["life_scale"], components["part"])
    components["verdict"] = verdict((parts["verdict"] == QUALIFIED).groupby(owner).all())
