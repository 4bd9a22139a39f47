"""Calculating each type test's life and verdict, and comparing it with the analysis."""

from dataclasses import dataclass

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.remaining_life.calculation.final_results import FinalResults
from eqbook.methods.service.calculation import replacement_dates, requirement
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import (
    first_where,
    follow,
    groups,
    links_to,
    numbers_of,
    per_owner,
)
from eqbook.methods.shared.calculation.settings import relaxed_setting
from eqbook.methods.shared.calculation.verdicts import Condition, judge, long_enough
from eqbook.methods.shared.equations import Column, meets, misses
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED
from eqbook.methods.type_test.table import (
    ACCIDENT_RADIATION,
    BASELINE,
    BOTH_RADIATIONS,
    DBE,
    RADIATION,
    THERMAL,
)
from eqbook.methods.type_test.words import FAILED, ITEM_FAILS, LATE, MISSING, NO_THERMAL_LIFE
from eqbook.problems import refuse

REQUIRED_STEPS = (BASELINE, THERMAL, RADIATION, ACCIDENT_RADIATION, DBE)
AGING_STEPS = (THERMAL, RADIATION, BOTH_RADIATIONS)


@dataclass(frozen=True)
class TypeTests:
    table: InputTable
    rows: pd.DataFrame
    steps: pd.DataFrame
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        results = ["required_test_pressure", "qualified_life", "analysis_life", "replace_by"]
        return {
            "test steps": Computed(self.steps),
            "type tests": Computed(self.rows, [*results, "verdict", "reason"]),
        }


def names_of(step: str) -> list[str]:
    """Return the step names that count as this required step."""
    return [step, BOTH_RADIATIONS] if step in (RADIATION, ACCIDENT_RADIATION) else [step]


def calculate(
    table: InputTable, items: FinalResults | None, analysis: DesignLives | None
) -> TypeTests:
    """Judge each part's type test by its steps, and set it beside the analysis."""
    steps = _steps(table, items)
    rows = _findings(steps).join(_of_the_part(groups(steps["item"]), analysis))
    by_steps = per_owner(steps["required_years"], steps["test"], "max")
    asked = pd.concat([by_steps, rows["part_required"]], axis=1).max(axis=1)
    rows = rows.join(requirement(asked, rows["part_interval"]))
    rows = rows.join(_judged(rows, steps))
    life, analysed = rows["qualified_life"], rows["analysis_life"]
    rows = rows.assign(
        replace_by=replacement_dates(rows, life, table.settings),
        ratio=life / analysed.where(analysed > 0),
        lost_to_factor=rows["thermal_life"] * (table.settings.safety_factor - 1),
    )
    check = Checker(table.entries, steps).at(rows["first"], rows)
    return TypeTests(table, rows, steps, _warnings(check, table.settings))


def _warnings(check: Checker, settings: Settings) -> list[Doubt]:
    """Warn about a short life, an analysis that says otherwise, and relaxed pressure tests."""
    rows = check.rows
    short = "its life by test is {qualified_life:.4g} yr, and {required_years:.4g} yr are required."
    is_short = (rows["qualified_life"] > 0) & (rows["long_enough"] == "no")
    contrary = (
        "it passes its type test with {qualified_life:,.4g} years, but fails its analysis. The "
        "test governs. Say why the library's data do not apply to this part."
    )
    analysis_fails = rows["analysis_verdict"] == NOT_QUALIFIED
    analysis_fails |= misses(rows["analysis_life"], rows["required_years"])
    has_pressure = rows["required_test_pressure"].notna()
    return [
        *check.warn("short-of-required", is_short, "part", short),
        *check.warn(
            "analysis-fails", analysis_fails & (rows["reason"] == NONE), "part", contrary,
            stake="by analysis the life is {lesser_life:,.4g} years",
            lesser_life=rows["analysis_life"],
        ),
        *relaxed_setting(check, settings, "Pressure_factor", has_pressure),
        *relaxed_setting(check, settings, "Minimum_hold_time", has_pressure),
    ]  # fmt: skip


def _steps(table: InputTable, items: FinalResults | None) -> pd.DataFrame:
    """Return each step with its outcome, its aged life, and the item that it names."""
    typed, settings = table.frame, table.settings
    check = Checker(table.entries, typed)
    _check_pressures(check, table)
    required = table.base("service_pressure") * settings.pressure_factor
    pressure, hold = table.base("test_pressure"), table.base("hold") * 60
    is_held = meets(pressure, required) & meets(hold, settings.minimum_hold_time)
    held = either(is_held, "pass", "fail").where(pressure.notna())
    named = ["item", "life", "reason"]
    known = (items.rows if items else pd.DataFrame()).reindex(columns=named)
    link = links_to(known["item"], typed["aged_life_name"])
    item, name = follow(known, link), typed["component"] + " / " + typed["part"]
    check.refuse(
        link.notna() & item["life"].isna(),
        "aged_life",
        "that item has no qualified life. Give it an aging temperature and an aging time.",
    )
    after_event = (typed["step"] == DBE).groupby(name).cumsum() > 0
    return typed[["step", "function_test"]].assign(
        item=name,
        test=links_to(name.unique(), name),
        first=numbers_of(typed) - typed.groupby(name).cumcount(),
        required_pressure=required,
        test_pressure=pressure,
        hold=hold,
        pressure_test=held,
        outcome=typed["function_test"].mask(held == "fail", "fail"),
        is_late=either(after_event).where(typed["step"].isin(AGING_STEPS)),
        aging_item=link,
        item_name=item["item"],
        item_passes=either(item["reason"] == NONE).where(link.notna()),
        aged_life=table.years("aged_life").fillna(item["life"]),
        required_years=table.years("required_life"),
    )


def _check_pressures(check: Checker, table: InputTable) -> None:
    """Refuse a step that has only a part of a pressure test."""
    has_pressure = table.frame[["service_pressure", "test_pressure"]].notna().any(axis=1)
    cure = "A pressure test needs a service pressure, a test pressure and a hold time."
    refuse(
        problem
        for key in ("service_pressure", "test_pressure", "hold")
        for problem in check.problems(
            has_pressure & table.frame[key].isna(),
            key,
            f"{table.schema[key].label} is empty. {cure}",
        )
    )


def _findings(steps: pd.DataFrame) -> pd.DataFrame:
    """Return what each test's steps show. A `*_row` links to the first step with that fault."""
    owner, step, has_life = steps["test"], steps["step"], steps["aged_life"].notna()

    def count(mask: Column) -> Column:
        return per_owner(mask, owner, "sum")

    counts = {name: count(step.isin(names_of(name))) for name in REQUIRED_STEPS}
    absent = pd.DataFrame(counts) == 0
    return groups(steps["item"]).assign(
        **{f"count_{number}": count for number, count in enumerate(counts.values())},
        missing=absent.idxmax(axis=1).where(absent.any(axis=1), NONE),
        failed_row=first_where(steps["outcome"] == "fail", owner),
        late_row=first_where(steps["is_late"] == "yes", owner),
        item_row=first_where(steps["item_passes"] == "no", owner),
        has_thermal_life=count((step == THERMAL) & has_life) > 0,
        has_radiation_life=count(step.isin(names_of(RADIATION)) & has_life) > 0,
        required_test_pressure=per_owner(steps["required_pressure"], owner, "max"),
    )


def _judged(tests: pd.DataFrame, steps: pd.DataFrame) -> pd.DataFrame:
    """Return each test's conditions, verdict and life. An unsound test has a life of 0."""

    def none_at(row: str, name: str, ending: str) -> Condition:
        return Condition(tests[row].isna(), follow(steps[name], tests[row]).astype(str) + ending)

    sound = {
        "complete": Condition(tests["missing"] == NONE, tests["missing"] + MISSING),
        "passed": none_at("failed_row", "step", FAILED),
        "aged": Condition(tests["has_thermal_life"], NO_THERMAL_LIFE),
        "in_order": none_at("late_row", "step", LATE),
    }
    is_sound = judge(**sound)["reason"] == NONE
    life = per_owner(steps["aged_life"], steps["test"], "min").where(is_sound, 0)
    names_items = pd.Series(steps["aging_item"].notna().any(), tests.index)
    return judge(
        **sound,
        long_enough=long_enough(life, tests["required_years"]),
        items_pass=none_at("item_row", "item_name", ITEM_FAILS)._replace(applies=names_items),
    ).assign(qualified_life=life)


def _of_the_part(tests: pd.DataFrame, analysis: DesignLives | None) -> pd.DataFrame:
    """Return each tested part's results by analysis. Case is ignored if no name matches exactly."""
    kept = {
        **{name: name for name in ("item", "thermal_life", "first_case", "last_case", "installed")},
        **{name: name for name in ("life_scale", "expected_life", "best_thermal_life")},
        "design_life": "analysis_life",
        "verdict": "analysis_verdict",
        "asked_years": "part_required",
        "interval": "part_interval",
    }
    parts = (analysis.parts if analysis else pd.DataFrame()).reindex(columns=list(kept))
    names, wanted = parts["item"].astype(str), tests["item"]
    link = links_to(names, wanted).fillna(links_to(names.str.lower(), wanted.str.lower()))
    part = follow(parts, link).rename(columns=kept).drop(columns="item")
    return part.assign(part=link, lost_to_dataset=part["best_thermal_life"] - part["thermal_life"])
