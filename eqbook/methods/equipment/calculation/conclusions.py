"""Calculating each piece of equipment's life, verdict, and what was not assessed."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import pandas as pd

from eqbook.inputs.model import Inputs
from eqbook.inputs.tables.headers import key_of
from eqbook.methods.accident_comparison.calculation.margins import Comparisons
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.equipment.calculation.members import all_members
from eqbook.methods.remaining_life.calculation.final_results import FinalResults
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import first_where, follow, groups, links_to, per_owner
from eqbook.methods.shared.calculation.verdicts import is_shortest, judge_by_members, verdict
from eqbook.methods.shared.equations import Column
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED, QUALIFIED
from eqbook.methods.type_test.calculation import TypeTests
from eqbook.problems import Finding, drop_noise, short_list

REQUIREMENT = "required life"
CONDITIONS = ("allowance", "replaced_every")
LIFE_ONLY = "no required life to judge by"


@dataclass(frozen=True)
class Equipment:
    rows: pd.DataFrame
    members: pd.DataFrame
    warnings: list[Finding]

    @property
    def tables(self) -> Tables:
        results = ["life", "governing", "replace_by", "not_assessed", "verdict", "reason"]
        return {"equipment": Computed(self.rows, results), "members": Computed(self.members)}


def calculate(
    inputs: Inputs,
    analysis: DesignLives | None,
    tests: TypeTests | None,
    items: FinalResults | None,
    comparisons: Comparisons | None,
) -> Equipment:
    members = all_members(analysis, tests, items, comparisons)
    if members.empty:
        return Equipment(pd.DataFrame(), members, [])
    rows = groups(members["owner_name"])
    owner = links_to(rows["item"], members["owner_name"])
    members = members.assign(
        owner=owner, verdict=verdict(members["reason"]), governs=is_shortest(members["life"], owner)
    )
    shortest = first_where(members["governs"] == "yes", owner)
    due = members["replace_by"].map(lambda day: day.toordinal() if isinstance(day, date) else None)
    rows = rows.join(judge_by_members(members["item"], members["reason"], owner)).assign(
        life=per_owner(members["life"], owner, "min"),
        shortest=shortest,
        governing=follow(members["item"], shortest),
        basis=follow(members["basis"], shortest),
        life_scale=follow(members["life_scale"], shortest),
        replace_by=per_owner(due.astype(float), owner, "min").map(_day),
        allowance=per_owner(members["allowance"], owner, "max"),
        replaced_every=per_owner(members["replaced_every"], owner, "min"),
        not_assessed=_not_assessed(members),
    )
    rows = rows.join(_conclusions(rows, members))
    warnings = [*_member_doubts(members, inputs), *_similar_names(rows, members)]
    return Equipment(rows, members, warnings + (_left_out(items, rows) if items else []))


def _day(ordinal: float) -> date | None:
    return date.fromordinal(int(ordinal)) if ordinal > 0 else None


def _conclusions(rows: pd.DataFrame, members: pd.DataFrame) -> pd.DataFrame:
    """Return the `claim`, which is what a pass means, and the `conclusion` that is shown."""
    replaced = members.dropna(subset="replaced_every").groupby("owner")["item"].agg(list).to_dict()

    claims = pd.Series(
        _claim(row, replaced.get(number, []))
        for number, row in enumerate(rows.to_dict("records"), 1)
    )
    stated = {f"stated_{key}": rows[key].fillna(0).map(drop_noise) for key in CONDITIONS}
    return pd.DataFrame({"claim": claims, **stated}).assign(
        conclusion=claims.where(rows["verdict"] == QUALIFIED, NOT_QUALIFIED)
    )


def _claim(row: Mapping[Any, Any], replaced: list[str]) -> str:
    """Return the words for a pass. `replaced` are the members that pass only if replaced."""
    words = LIFE_ONLY if REQUIREMENT in row["not_assessed"] else QUALIFIED
    if replaced:
        every = drop_noise(row["replaced_every"])
        words += " if" if words == QUALIFIED else ", and only if"
        words += f" replaced every {every:g} {'year' if every == 1 else 'years'}"
        if row["last"] > row["first"]:
            names = (name.removeprefix(f"{row['item']} / ") for name in replaced)
            words += f" ({short_list(names, 3)})"
    if row["allowance"] > 0:
        words += f", with a ramp allowance of {drop_noise(row['allowance']):g} s"
    return words


def _not_assessed(members: pd.DataFrame) -> list[str]:
    """Return, for each piece of equipment, the matters that no evidence covers."""

    def has(mask: Column) -> Column:
        return per_owner(mask, members["owner"], "any")

    is_aged, is_compared = has(members["comparison"].isna()), has(members["comparison"].notna())
    gaps = pd.DataFrame(
        {
            REQUIREMENT: has(members["lacks_requirement"]),
            "thermal aging": ~is_aged,
            "radiation": ~has(members["has_doses"]) & (~is_aged | has(members["lacks_radiation"])),
            "accident": ~is_compared & has(members["lacks_accident"]),
        }
    )
    return [", ".join(gaps.columns[row]) or NONE for row in gaps.to_numpy()]


def _member_doubts(members: pd.DataFrame, inputs: Inputs) -> list[Finding]:
    """Warn about each member that has no required life, or is overdue for replacement."""
    check = Checker(members["entry"].tolist(), members)
    prepared = inputs.identification.get("Prepared on")
    text = (
        "no required life is given, so the record says how long it lasts, but not whether that is "
        "long enough."
    )
    warnings = check.warn("no-required-life", members["lacks_requirement"], "required_life", text)
    if isinstance(prepared, date):
        is_due = members["replace_by"].map(lambda day: isinstance(day, date) and day < prepared)
        text = (
            f"it was to be replaced by {{replace_by}}, and this record is prepared on {prepared}."
        )
        warnings += check.warn("overdue", is_due, "installed", text)
    return warnings


def _similar_names(rows: pd.DataFrame, members: pd.DataFrame) -> list[Finding]:
    """Warn about nearly equal names. A typing slip could part a failed test from its equipment."""
    alike = rows["item"].groupby(rows["item"].map(key_of)).transform("first")
    check = Checker(members["entry"].tolist(), members).at(rows["first"], rows)
    text = (
        'it has a separate conclusion from "{alike}". If they are the same equipment, spell their '
        "names the same."
    )
    return check.warn("similar-names", alike != rows["item"], "component", text, alike=alike)


def _left_out(items: FinalResults, rows: pd.DataFrame) -> list[Finding]:
    """Warn about each item that has no aging test, and so is not a member of its equipment."""
    owner = items.table.frame["component"].fillna(items.rows["item"])
    is_left = items.rows["life"].isna() & owner.str.lower().isin(rows["item"].str.lower())
    text = (
        "it has no aging test, so it does not count in the conclusion on {owner}. Give its aging "
        "temperature and time."
    )
    return Checker(items.table.entries, items.rows).warn(
        "not-aged", is_left, "aging_time", text, owner=owner
    )
