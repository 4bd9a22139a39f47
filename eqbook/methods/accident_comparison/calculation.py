"""Whether a test chamber's accident profile covers the plant's, and with what margins."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import COMPARISON
from eqbook.methods.profiles import calculation as profiles
from eqbook.methods.qualified_life.calculation import acceleration_factor
from eqbook.methods.shared.calculation.links import (
    TOLERANCE,
    Workings,
    flagged,
    follow,
    meets,
    refuse_extremes,
    row_numbers,
    row_ranges,
    table_energies,
    verdict,
    warn_if_unsourced,
)
from eqbook.problems import some, steady

CHARTS = 4
MARGINS = ("temperature", "pressure", "dose", "time")
SIDES = ("plant", "test")


def calculate(workings: Workings) -> None:
    table, known = workings.inputs.tables[COMPARISON.name], workings.tables["profiles"]
    rows = workings.add("comparisons", table_energies(workings, table))
    rows["item"] = table.frame["item"]
    rows["reference"], rows["mission"] = table.base("reference"), table.base("mission")
    rows["transient"] = table.base("transient").fillna(0)
    refuse_extremes(
        table.entries,
        "energy",
        rows["slope"],
        rows["reference"].clip(upper=workings.tables["steps"]["kelvin"].min()),
    )
    for side in SIDES:
        rows[side] = row_numbers(table.frame[side], known["item"])
        rows[f"{side}_peak"] = workings.celsius(follow(known["peak_kelvin"], rows[side]))
        rows[f"{side}_pressure"] = follow(known["peak_pressure"], rows[side])
        rows[f"{side}_dose"] = table.base(f"{side}_dose")
        _add_terms(rows, side, workings)
    _add_margins(rows, workings)
    pairs = list(dict.fromkeys(zip(rows["plant"], rows["test"], strict=True)))[:CHARTS]
    profiles.add_trace(
        workings, "comparison trace", [(int(each), "as typed") for pair in pairs for each in pair]
    )
    _warn(rows, table, workings)


def _add_terms(rows: pd.DataFrame, side: str, workings: Workings) -> None:
    """The plant's steps take their hotter end and stop with the mission. The test's, the cooler."""
    steps = workings.tables["steps"]
    owner, step = profiles.expand_steps(workings, rows[side])
    terms = workings.add(f"{side} terms", pd.DataFrame({"owner": owner, "step": step}))
    own = rows.loc[owner - 1].reset_index(drop=True)
    terms["item"] = own["item"]
    terms["kelvin"] = follow(steps["hotter" if side == "plant" else "cooler"], terms["step"])
    terms["from"] = np.maximum(follow(steps["start"], terms["step"]), own["transient"])
    terms["to"] = follow(steps["end"], terms["step"]).clip(
        upper=own["mission"] if side == "plant" else None
    )
    terms["hours"] = (terms["to"] - terms["from"]).mask(meets(terms["from"], terms["to"]), 0.0)
    factor = acceleration_factor(own["slope"], own["reference"], terms["kelvin"])
    terms["equivalent"], terms["equivalent_scale"] = (
        terms["hours"] * factor,
        terms["to"] * factor * (terms["hours"] > 0),
    )
    rows[f"first_{side}"], rows[f"last_{side}"] = row_ranges(terms["owner"], len(rows))
    rows[f"{side}_equivalent"] = terms.groupby("owner")["equivalent"].sum().to_numpy()


def _add_margins(rows: pd.DataFrame, workings: Workings) -> None:
    known = workings.tables["profiles"]
    rows["held_from"] = np.maximum(follow(known["length"], rows["plant"]), rows["transient"])
    rows["held"] = profiles.hours_held(rows["mission"], rows["held_from"])
    factor = acceleration_factor(
        rows["slope"], rows["reference"], follow(known["last_kelvin"], rows["plant"])
    )
    rows["held_hours"] = rows["held"] * factor
    rows["plant_equivalent"] += rows["held_hours"]
    rows["temperature_margin"] = rows["test_peak"] - rows["plant_peak"]
    for margin, quantity in (("pressure", "pressure"), ("dose", "dose"), ("time", "equivalent")):
        plant = rows[f"plant_{quantity}"]
        rows[f"{margin}_margin"] = 100 * (rows[f"test_{quantity}"] - plant) / plant.where(plant > 0)
    for margin in MARGINS:
        found, least = rows[f"{margin}_margin"], workings.settings[f"{margin.title()}_margin"]
        is_met = found >= least - TOLERANCE * max(least, 1)
        rows[f"{margin}_met"] = pd.Series(np.where(is_met, "yes", "no")).where(found.notna())
    rows["verdict"] = verdict(~(rows[[f"{margin}_met" for margin in MARGINS]] == "no").any(axis=1))


def _warn(rows: pd.DataFrame, table: InputTable, workings: Workings) -> None:
    warn_if_unsourced(workings, table)
    profiles.warn_if_extended(workings, table.entries, rows, "plant")
    lacking: dict[str, Any] = {
        "pressure": (rows["plant_pressure"] > 0) | rows["test_pressure"].notna(),
        "dose": (rows["plant_dose"] > 0) | rows["test_dose"].notna(),
        "time": True,
    }
    for margin, is_expected in lacking.items():
        for index, entry in flagged(table.entries, rows[f"{margin}_margin"].isna() & is_expected):
            workings.warn(
                "margin-not-assessed",
                entry,
                "item",
                f"{rows['item'][index]}: the plant or the test gives no {margin} to compare, so "
                "the verdict does not cover that margin.",
            )
    for index, entry in flagged(table.entries, rows["transient"] > 0):
        plant, test = (_outline(int(rows[side][index]), workings) for side in SIDES)
        if spans := cooler_spans(
            plant, test, min(rows["transient"][index], rows["mission"][index])
        ):
            listed = some(
                (f"{steady(start):.4g} to {steady(end):.4g} h" for start, end in spans), 3
            )
            workings.warn(
                "not-enveloped",
                entry,
                "test",
                f"{rows['item'][index]}: in the transient the test is cooler than the plant from "
                f"{listed}. The margins do not show this; justify it separately.",
            )


def _outline(profile: int, workings: Workings) -> tuple[Any, Any]:
    """The corners of a profile as it was typed: their hours, and their temperatures."""
    row: Any = workings.tables["profiles"].loc[profile - 1]
    steps = workings.tables["steps"].iloc[row["first"] - 1 : row["last"]]
    if row["is_curve"]:
        return steps["start"].to_numpy(), steps["kelvin"].to_numpy()
    return steps[["start", "end"]].to_numpy().ravel(), steps["kelvin"].to_numpy().repeat(2)


def cooler_spans(
    plant: tuple[Any, Any], test: tuple[Any, Any], until: float
) -> list[tuple[float, float]]:
    """The spans in which the test is cooler, or is not running. The plant's last value holds.

    >>> cooler_spans(([0, 10], [400, 400]), ([0, 4, 10], [300, 500, 500]), until=10)
    [(0.0, 2.0)]
    """
    spans: list[tuple[float, float]] = []
    corners = np.unique(
        np.clip([*plant[0], *test[0], float(until)], min(plant[0][0], until), until)
    )
    for start, end in pairwise(corners.tolist()):
        # Both are straight between corners. Points inside keep clear of the jumps at the ends.
        inside = [start + (end - start) / 4, end - (end - start) / 4]
        near, far = np.interp(inside, *test, left=0, right=0) - np.interp(inside, *plant)
        first, last = 1.5 * near - 0.5 * far, 1.5 * far - 0.5 * near
        if min(first, last) > -1e-6 or end - start <= TOLERANCE * end:
            continue
        if max(first, last) > 0:
            crossing = float(start + (end - start) * first / (first - last))
            start, end = (start, crossing) if first < 0 else (crossing, end)
        joins = bool(spans) and start - spans[-1][1] <= TOLERANCE * end
        spans.append((spans.pop()[0] if joins else start, end))
    return spans
