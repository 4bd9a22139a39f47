"""Qualification by type test, and its comparison with the analysis (Park)."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import REQUIRED_STEPS, TYPE_TESTS
from eqbook.methods.shared.calculation.links import (
    Workings,
    flagged,
    follow,
    groups,
    meets,
    refuse_rows,
    row_numbers,
    verdict,
)
from eqbook.problems import refuse, steady

NONE = "none"


def calculate(workings: Workings) -> None:
    table = workings.inputs.tables[TYPE_TESTS.name]
    steps = _steps(table, workings)
    tests = workings.add("tests", groups(steps["item"]))
    owner = row_numbers(steps["item"], tests["item"])
    counts = [f"count_{number}" for number in range(len(REQUIRED_STEPS))]
    for column, name in zip(counts, REQUIRED_STEPS, strict=True):
        tests[column] = (steps["step"] == name).groupby(owner).sum().to_numpy()
    absent = (tests[counts] == 0).to_numpy()
    tests["missing"] = np.where(
        absent.any(axis=1), np.array(REQUIRED_STEPS)[absent.argmax(axis=1)], NONE
    )
    tests["failed_row"] = (
        steps["number"].where(steps["outcome"] == "fail").groupby(owner).min().to_numpy()
    )
    tests["failed"] = follow(steps["step"], tests["failed_row"]).fillna(NONE)
    tests["required_test_pressure"] = steps["required_pressure"].groupby(owner).max().to_numpy()
    passed = (tests["missing"] == NONE) & tests["failed_row"].isna()
    tests["qualified_life"] = pd.Series(steps["aged_life"].groupby(owner).min().to_numpy()).where(
        passed, 0
    )
    firsts = [table.entries[first - 1] for first in tests["first"]]
    refuse_rows(
        firsts,
        tests["qualified_life"].isna(),
        "aged_life",
        "no step of this part has an Aged life, so the test shows no life. Give it for the "
        "aging steps.",
    )
    tests["verdict"] = verdict(tests["qualified_life"] > 0)
    if "parts" in workings.tables:
        _compare_with_analysis(tests, workings)
        required = follow(workings.tables["parts"]["required_years"], tests["part"])
        life = tests["qualified_life"]
        for index, entry in flagged(firsts, (life > 0) & required.notna() & ~meets(life, required)):
            workings.warn(
                "short-of-required",
                entry,
                "part",
                f"{tests['item'][index]}: the test qualifies it for {steady(life[index]):.4g} "
                f"years, but Parts requires {steady(required[index]):.4g}.",
            )


def _steps(table: InputTable, workings: Workings) -> pd.DataFrame:
    typed, settings = table.frame, workings.settings
    _check_pressures(table)
    steps = workings.add("test steps", typed[["step", "function_test"]].copy())
    steps["item"] = typed["component"] + " / " + typed["part"]
    steps["required_pressure"] = table.base("service_pressure") * settings["Pressure_factor"]
    steps["test_pressure"] = table.base("test_pressure")
    steps["hold"] = table.base("hold") * 60
    is_held = meets(steps["test_pressure"], steps["required_pressure"]) & meets(
        steps["hold"], settings["Minimum_hold_time"]
    )
    steps["pressure_test"] = pd.Series(np.where(is_held, "pass", "fail")).where(
        steps["test_pressure"].notna()
    )
    steps["outcome"] = typed["function_test"].mask(steps["pressure_test"] == "fail", "fail")
    items = workings.tables.get("items", pd.DataFrame({"item": [], "qualified_life": []}))
    steps["aging_item"] = row_numbers(typed["aged_life_name"], items["item"])
    linked = follow(items["qualified_life"], steps["aging_item"])
    refuse_rows(
        table.entries,
        steps["aging_item"].notna() & linked.isna(),
        "aged_life",
        "that item has no qualified life. Give it an aging temperature and an aging time.",
    )
    steps["aged_life"] = (table.base("aged_life") / settings["Hours_per_year"]).fillna(linked)
    return steps


def _check_pressures(table: InputTable) -> None:
    has_pressure = table.frame[["service_pressure", "test_pressure"]].notna().any(axis=1)
    refuse(
        f"{entry.place(key)}: {table.schema[key].label} is empty. A pressure test needs a service "
        "pressure, a test pressure and a hold time."
        for key in ("service_pressure", "test_pressure", "hold")
        for _, entry in flagged(table.entries, has_pressure & table.frame[key].isna())
    )


def _compare_with_analysis(tests: pd.DataFrame, workings: Workings) -> None:
    parts, cases = workings.tables["parts"], workings.tables["cases"]
    exact = row_numbers(tests["item"], parts["item"])
    link = tests["part"] = exact.fillna(
        row_numbers(tests["item"].str.casefold(), parts["item"].str.casefold())
    )
    tests["test_life"] = tests["qualified_life"].where(link.notna())
    tests["analysis_life"] = follow(parts["design_life"], link)
    tests["analysis_verdict"] = follow(parts["verdict"], link)
    tests["ratio"] = tests["qualified_life"] / tests["analysis_life"].where(
        tests["analysis_life"] > 0
    )
    for column in ("thermal_life", "first_case", "last_case", "life_scale", "expected_life"):
        tests[column] = follow(parts[column], link)
    best = follow(cases.groupby("part")["thermal_life"].max().reset_index(drop=True), link)
    tests["lost_to_factor"] = tests["thermal_life"] * (workings.settings["Safety_factor"] - 1)
    tests["lost_to_record"] = best - tests["thermal_life"]
