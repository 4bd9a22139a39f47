"""Accident profiles, whether typed as steps or as curves, as one table of steps."""

from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Entry, InputTable
from eqbook.inputs.schema import CURVES, STEPS
from eqbook.methods.shared.calculation.links import (
    Number,
    Workings,
    expand,
    flagged,
    follow,
    groups,
    meets,
    refuse_rows,
)
from eqbook.problems import steady

EARLIEST_DRAWN = 1.0
"""In seconds. A logarithmic axis has no zero."""


def calculate(workings: Workings) -> None:
    tables, pieces = workings.inputs.tables, []
    if STEPS.name in tables:
        pieces.append(_from_steps(tables[STEPS.name]))
    if CURVES.name in tables:
        pieces.append(_from_curves(tables[CURVES.name], workings))
    steps = workings.add("steps", pd.concat(pieces, ignore_index=True))
    profiles = workings.add("profiles", groups(steps["item"]))
    by_profile = steps.groupby("item", sort=False)
    steps["step"] = by_profile.cumcount() + 1
    steps["count"] = by_profile["kelvin"].transform("size")
    profiles["is_curve"] = follow(steps["is_curve"], profiles["last"])
    profiles["last_step"] = (
        profiles["last"] - profiles["is_curve"]
    )  # A curve's last point has no length.
    profiles["length"] = follow(steps["end"], profiles["last"])
    profiles["last_kelvin"] = follow(steps["kelvin"], profiles["last"])
    profiles["peak_kelvin"] = by_profile["kelvin"].max().to_numpy()
    profiles["peak_pressure"] = by_profile["pressure"].max().to_numpy()


def hours_held(mission: Number, length: Number) -> Number:
    """How long the mission outlasts the profile."""
    return (mission - length).mask(meets(length, mission), 0.0)


def expand_steps(workings: Workings, links: "pd.Series[float]") -> tuple[Any, Any]:
    """For each step of each linked profile: the link back, and the step's number."""
    known = workings.tables["profiles"]
    return expand(
        follow(known["first"], links), follow(known["last_step"], links), "accident steps"
    )


def warn_if_extended(
    workings: Workings, entries: list[Entry], rows: pd.DataFrame, link: str
) -> None:
    profiles = workings.tables["profiles"]
    for index, entry in flagged(entries, rows["held"] > 0):
        profile = int(rows[link][index]) - 1
        workings.warn(
            "profile-extended",
            entry,
            "mission",
            f"{rows['item'][index]}: the mission outlasts the profile "
            f"{profiles['item'][profile]}, so its "
            f"last temperature is held for {steady(rows['held'][index]):,.6g} h.",
        )


def add_trace(workings: Workings, name: str, lines: list[tuple[int, str]]) -> None:
    """The points that draw profiles: each given by its number, `as typed` or as its `envelope`."""
    profiles, steps = workings.tables["profiles"], workings.tables["steps"]
    pieces = []
    for number, (profile, drawn) in enumerate(lines):
        row: Any = profiles.loc[profile - 1]
        if row["is_curve"] and drawn == "as typed":
            ends: Any = {"step": np.arange(row["first"], row["last"] + 1), "edge": "start"}
        else:
            rows = np.arange(row["first"], row["last_step"] + 1)
            ends = {"step": np.repeat(rows, 2), "edge": ["start", "end"] * len(rows)}
        pieces.append(pd.DataFrame({"line": number, "item": row["item"], "drawn": drawn, **ends}))
    trace = workings.add(name, pd.concat(pieces, ignore_index=True))
    start, end, kelvin, hotter = (
        follow(steps[key], trace["step"]) for key in ("start", "end", "kelvin", "hotter")
    )
    trace["seconds"] = (start.where(trace["edge"] == "start", end) * 3600).clip(
        lower=EARLIEST_DRAWN
    )
    trace["temperature"] = workings.celsius(hotter.where(trace["drawn"] == "envelope", kelvin))


def _common(table: InputTable) -> pd.DataFrame:
    columns = {"kelvin": table.base("temperature"), "pressure": table.base("pressure")}
    return pd.DataFrame({"item": table.frame["profile"], **columns})


def _from_steps(table: InputTable) -> pd.DataFrame:
    steps = _common(table).assign(is_curve=False, duration=table.base("duration"))
    steps["end"] = steps.groupby("item")["duration"].cumsum()
    steps["start"] = steps.groupby("item")["end"].shift(fill_value=0)
    return steps.assign(hotter=steps["kelvin"], cooler=steps["kelvin"])


def _from_curves(table: InputTable, workings: Workings) -> pd.DataFrame:
    steps = _common(table).assign(is_curve=True, start=table.base("elapsed"))
    by_profile = steps.groupby("item")
    start, since = steps["start"], by_profile["start"].diff()
    refuse_rows(
        table.entries,
        since < 0,
        "elapsed",
        "Elapsed time is earlier than in the row before. Put the curve's points in order.",
    )
    is_first = since.isna()
    refuse_rows(
        table.entries,
        is_first & (by_profile["start"].transform("max") == start),
        "elapsed",
        "a curve needs points at two times or more. Add one, or check the spelling of its name.",
    )
    for index, entry in flagged(table.entries, is_first & (start > 0)):
        workings.warn(
            "profile-start",
            entry,
            "elapsed",
            f"{steps['item'][index]}: the curve starts after time 0, and the time before it is "
            "not counted. Add a point at 0.",
        )
    following = by_profile[["start", "kelvin"]].shift(-1).fillna(steps[["start", "kelvin"]])
    return steps.assign(
        end=following["start"],
        duration=following["start"] - start,
        hotter=np.maximum(steps["kelvin"], following["kelvin"]),
        cooler=np.minimum(steps["kelvin"], following["kelvin"]),
    )
