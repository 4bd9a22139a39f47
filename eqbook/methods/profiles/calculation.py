"""Turning accident steps and curves into one table of steps."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import expand, follow, groups, links_to
from eqbook.methods.shared.equations import Column, meets

CHARTS = 4
_VALUES = ("kelvin", "pressure")
AS_TYPED, ENVELOPE = "as typed", "envelope"
EARLIEST_DRAWN = 1
"""In seconds. A logarithmic axis has no zero."""


@dataclass(frozen=True)
class Profiles:
    """All accident profiles. `rows` has one row for each, and `steps` has their steps."""

    rows: pd.DataFrame
    steps: pd.DataFrame
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        steps = Computed(self.steps)
        return {"profiles": Computed(self.rows), "steps": steps, "gradients": steps}

    def links(self, names: Column) -> Column:
        return links_to(self.rows["item"], names)

    def steps_of(self, profile: Column, last: str = "last_step") -> pd.DataFrame:
        """Return each `step` of each linked profile, with a link back to its `owner`.

        With `last="last"`, a curve's final point is included as a step of no length.
        """
        linked = follow(self.rows, profile)
        owner, step = expand(linked["first"], linked[last], "accident steps")
        columns = ["start", "duration", "end", "hotter", "cooler"]
        return follow(self.steps[columns], step).assign(owner=owner, step=step)

    def step_at(self, profile: Column, hours: Column) -> Column:
        """Return the link to the step that each linked profile is in at the given time."""
        return follow(self.rows["first"], profile) - 1 + self._count("start", profile, hours)

    def steps_ended(self, profile: Column, hours: Column) -> Column:
        """Return how many steps of each linked profile have ended by the given time."""
        steps = follow(self.rows["last_step"] - self.rows["first"] + 1, profile)
        return self._count("end", profile, hours).clip(upper=steps)

    def _count(self, edge: str, profile: Column, hours: Column) -> Column:
        """Count the steps of each linked profile whose start or end is at or before the time."""
        found = np.full(len(profile), np.nan)
        for link, users in hours.groupby(profile.where(hours.notna())).indices.items():
            edges = self.steps.loc[self.steps["profile"] == link, edge]
            found[users] = np.searchsorted(edges, hours.iloc[users], "right")
        return pd.Series(found, profile.index)

    def value_at(self, name: str, step: Column, hours: Column) -> Column:
        """Return the "kelvin" or "pressure" at a time within each linked step."""
        current = follow(self.steps, step)
        return current[name] + current[f"{name}_gradient"] * (hours - current["start"])

    def extensions(self, check: Checker, profile: Column) -> list[Doubt]:
        """Warn about each row whose mission is longer than its profile."""
        text = (
            "the mission outlasts the profile {name}, so its last temperature is held for "
            "{held:,.6g} h."
        )
        names = follow(self.rows["item"], profile)
        return check.warn("profile-extended", check.rows["held"] > 0, "mission", text, name=names)

    def trace(self, lines: Sequence[tuple[int, str]], settings: Settings) -> pd.DataFrame:
        """Return the points that draw some profiles, each as typed or as its enveloping steps."""
        pieces = []
        for number, (profile, drawn) in enumerate(lines):
            row: Any = self.rows.loc[profile - 1]
            if row["is_curve"] and drawn == AS_TYPED:
                ends: Any = {"step": np.arange(row["first"], row["last"] + 1), "edge": "start"}
            else:
                step_numbers = np.arange(row["first"], row["last_step"] + 1)
                ends = {
                    "step": np.repeat(step_numbers, 2),
                    "edge": ["start", "end"] * len(step_numbers),
                }
            pieces.append(
                pd.DataFrame({"line": number, "item": row["item"], "drawn": drawn, **ends})
            )
        trace = pd.concat(pieces, ignore_index=True)
        step = follow(self.steps, trace["step"])
        hours = step["start"].where(trace["edge"] == "start", step["end"])
        kelvin = step["hotter"].where(trace["drawn"] == ENVELOPE, step["kelvin"])
        seconds = (hours * 3600).clip(lower=EARLIEST_DRAWN)
        return trace.assign(seconds=seconds, temperature=settings.celsius(kelvin))


def hours_held(mission: Column, length: Column) -> Column:
    """Return by how many hours the mission is longer than the profile, or 0."""
    return (mission - length).mask(meets(length, mission), 0.0)


def calculate(stepped: InputTable | None, curved: InputTable | None) -> Profiles:
    """Put the accident steps and curves into one table of steps, and find each peak."""
    warnings = _check_curves(curved) if curved else []
    pieces = [
        make(table) for make, table in ((_from_steps, stepped), (_from_curves, curved)) if table
    ]
    steps = pd.concat(pieces, ignore_index=True)
    by_profile, named = steps.groupby("item", sort=False), groups(steps["item"])
    last = follow(steps, named["last"])
    rows = named.assign(
        is_curve=last["is_curve"],
        last_step=named["last"] - last["is_curve"],  # A curve's last point has no length.
        start=by_profile["start"].first().to_numpy(),
        length=last["end"],
        last_kelvin=last["kelvin"],
        peak_kelvin=by_profile["kelvin"].max().to_numpy(),
        peak_pressure=by_profile["pressure"].max().to_numpy(),
    )
    steps = steps.assign(
        profile=links_to(named["item"], steps["item"]),
        step=by_profile.cumcount() + 1,
        count=by_profile["kelvin"].transform("size"),
    )
    return Profiles(rows, steps, warnings)


def _common(table: InputTable) -> pd.DataFrame:
    columns = {"kelvin": table.base("temperature"), "pressure": table.base("pressure")}
    return pd.DataFrame({"item": table.frame["profile"], **columns})


def _from_steps(table: InputTable) -> pd.DataFrame:
    """Return typed steps with their start and end times."""
    steps, duration = _common(table), table.base("duration")
    end = duration.groupby(steps["item"]).cumsum()
    steps = steps.assign(start=end.groupby(steps["item"]).shift(fill_value=0), end=end)
    level = {f"{name}_gradient": steps[name] * 0 for name in _VALUES}
    return steps.assign(
        is_curve=False, duration=duration, hotter=steps["kelvin"], cooler=steps["kelvin"], **level
    )


def _from_curves(table: InputTable) -> pd.DataFrame:
    """Return a step from each point of a curve to the next, with its gradients."""
    steps = _common(table).assign(is_curve=True, start=table.base("elapsed"))
    point, is_last = steps[["start", *_VALUES]], steps["item"] != steps["item"].shift(-1)
    following = point.shift(-1).mask(is_last, point)
    end, duration = following["start"], following["start"] - steps["start"]
    lines = {}
    for name in _VALUES:
        gradient = ((following[name] - point[name]) / duration).where(duration > 0, point[name] * 0)
        lines[f"{name}_gradient"] = gradient
        lines[f"{name}_scale"] = ((gradient.abs() * end + point[name].abs()) / duration).where(
            duration > 0
        )
    return steps.assign(
        end=end,
        duration=duration,
        hotter=np.maximum(steps["kelvin"], following["kelvin"]),
        cooler=np.minimum(steps["kelvin"], following["kelvin"]),
        **lines,
    )


def _check_curves(table: InputTable) -> list[Doubt]:
    """Refuse a curve that is out of order or has no length. Warn if it starts after time 0."""
    check, elapsed = Checker(table.entries, _common(table)), table.base("elapsed")
    by_profile = elapsed.groupby(table.frame["profile"])
    disorder = "Elapsed time is earlier than in the row before. Put the curve's points in order."
    instant = (
        "a curve needs points at two times or more. Add one, or check the spelling of its name."
    )
    late = "the curve starts after time 0, and the time before it is not counted. Add a point at 0."
    is_first = by_profile.diff().isna()
    check.refuse(by_profile.diff() < 0, "elapsed", disorder)
    check.refuse(is_first & (by_profile.transform("max") == elapsed), "elapsed", instant)
    return check.warn("profile-start", is_first & (elapsed > 0), "elapsed", late)
