from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.qualified_life.calculation import AgedItems
from eqbook.methods.shared.calculation.checks import Checker, either, verdict
from eqbook.methods.shared.calculation.links import first_where, follow, groups, links_to, per_owner
from eqbook.methods.shared.equations import meets, misses
from eqbook.methods.type_test.table import REQUIRED_STEPS
from eqbook.problems import Finding, refuse

NONE = "none"


@dataclass(frozen=True)
class TypeTests:
    table: InputTable
    rows: pd.DataFrame
    steps: pd.DataFrame
    warnings: list[Finding]


def calculate(
    table: InputTable, items: AgedItems | None, analysis: DesignLives | None
) -> TypeTests:
    steps = _steps(table, items)
    rows = _tests(steps)
    rows = rows.join(_against_analysis(rows, analysis)) if analysis else rows
    check, life = Checker(table.entries, steps).at(rows["first"], rows), rows["qualified_life"]
    check.refuse(
        life.isna(),
        "aged_life",
        "no step of this part has an Aged life, so the test shows no life. Give it for the "
        "aging steps.",
    )
    text = (
        "the test qualifies it for {qualified_life:.4g} years, but Parts requires "
        "{required_years:.4g}."
    )
    is_short = (life > 0) & misses(life, rows["required_years"] if analysis else 0)
    return TypeTests(table, rows, steps, check.warn("short-of-required", is_short, "part", text))


def _steps(table: InputTable, items: AgedItems | None) -> pd.DataFrame:
    typed, settings = table.frame, table.settings
    check = Checker(table.entries, typed)
    _check_pressures(check, table)
    required = table.base("service_pressure") * settings.pressure_factor
    pressure, hold = table.base("test_pressure"), table.base("hold") * 60
    is_held = meets(pressure, required) & meets(hold, settings.minimum_hold_time)
    held = either(is_held, "pass", "fail").where(pressure.notna())
    link = links_to(items.rows["item"] if items else (), typed["aged_life_name"])
    linked = follow(items.rows["qualified_life"], link) if items else link
    check.refuse(
        link.notna() & linked.isna(),
        "aged_life",
        "that item has no qualified life. Give it an aging temperature and an aging time.",
    )
    return typed[["step", "function_test"]].assign(
        item=typed["component"] + " / " + typed["part"],
        required_pressure=required,
        test_pressure=pressure,
        hold=hold,
        pressure_test=held,
        outcome=typed["function_test"].mask(held == "fail", "fail"),
        aging_item=link,
        aged_life=table.years("aged_life").fillna(linked),
    )


def _check_pressures(check: Checker, table: InputTable) -> None:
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


def _tests(steps: pd.DataFrame) -> pd.DataFrame:
    named = groups(steps["item"])
    owner = links_to(named["item"], steps["item"])
    counts = pd.DataFrame(
        {
            f"count_{n}": per_owner(steps["step"] == name, owner, "sum")
            for n, name in enumerate(REQUIRED_STEPS)
        }
    )
    absent, failed = (counts == 0).to_numpy(), first_where(steps["outcome"] == "fail", owner)
    missing = np.where(absent.any(axis=1), np.array(REQUIRED_STEPS)[absent.argmax(axis=1)], NONE)
    life = per_owner(steps["aged_life"], owner, "min").where((missing == NONE) & failed.isna(), 0)
    return named.join(counts).assign(
        missing=missing,
        failed_row=failed,
        failed=follow(steps["step"], failed).fillna(NONE),
        required_test_pressure=per_owner(steps["required_pressure"], owner, "max"),
        qualified_life=life,
        verdict=verdict(life > 0),
    )


def _against_analysis(tests: pd.DataFrame, analysis: DesignLives) -> pd.DataFrame:
    names, wanted, life = analysis.parts["item"], tests["item"], tests["qualified_life"]
    link = links_to(names, wanted).fillna(links_to(names.str.casefold(), wanted.str.casefold()))
    part = follow(analysis.parts, link)
    kept = [
        "thermal_life",
        "first_case",
        "last_case",
        "life_scale",
        "expected_life",
        "required_years",
    ]
    return part[kept].assign(
        part=link,
        test_life=life.where(link.notna()),
        analysis_life=part["design_life"],
        analysis_verdict=part["verdict"],
        ratio=life / part["design_life"].where(part["design_life"] > 0),
        lost_to_factor=part["thermal_life"] * (analysis.table.settings.safety_factor - 1),
        lost_to_dataset=part["best_thermal_life"] - part["thermal_life"],
    )
