"""Calculating each piece of equipment's life, its verdict and its conclusion."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import Entry, Inputs
from eqbook.inputs.settings import Settings
from eqbook.methods.accident_comparison.calculation.margins import Comparisons
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.equipment.calculation import conflicts, doubts, end_dates, verdicts, zones
from eqbook.methods.equipment.calculation.differences import differences
from eqbook.methods.equipment.calculation.members import (
    Sources,
    all_members,
    rows_of_items,
    rows_of_parts,
)
from eqbook.methods.equipment.calculation.named_items import NamedItems, named_items
from eqbook.methods.equipment.calculation.requirements import requirements_of
from eqbook.methods.equipment.table import REQUIREMENTS
from eqbook.methods.equipment.words import NO_REQUIREMENT, OPEN_QUESTIONS
from eqbook.methods.equipment_list.calculation.listed import ListedEquipment
from eqbook.methods.equipment_list.words import APPLIES, DOES_NOT_APPLY
from eqbook.methods.questions.answers import Answers
from eqbook.methods.questions.review import review
from eqbook.methods.remaining_life.calculation.lives import final_results
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import first_where, follow, groups, links_to, per_owner
from eqbook.methods.shared.calculation.verdicts import is_shortest, verdict
from eqbook.methods.shared.equations import Column
from eqbook.methods.shared.method import Outcomes
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED, QUALIFIED
from eqbook.methods.type_test.calculation import TypeTests
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.problems import CalculationWarning

REQUIREMENT = "required life"
_RESULTS = (
    "life", "governing", "required_life", "required_until", "replace_by", "replaced_every",
    "ramp_allowance", "verdict", "reason", "not_assessed", "open_questions", "conclusion",
    "type", "zone",
)  # fmt: skip
_NO_REQUIREMENTS = pd.DataFrame({"item": [], "owner": [], "is_met": []})


@dataclass(frozen=True)
class Equipment:
    """The conclusions. `warnings` are those of the whole calculation, with their answers."""

    rows: pd.DataFrame
    members: pd.DataFrame
    named: NamedItems | None
    requirements: pd.DataFrame
    warnings: list[CalculationWarning]

    @property
    def tables(self) -> Tables:
        tables = {
            "equipment": Computed(self.rows, _RESULTS),
            "members": Computed(self.members),
            "requirements": Computed(self.requirements),
        }
        if named := self.named:
            tables |= {"test steps": Computed(named.steps), "type tests": Computed(named.tests)}
        return tables


def calculate(inputs: Inputs, earlier: Outcomes) -> Equipment:
    """Judge each piece of equipment as a whole, and conclude on it with its open questions."""
    sources, raised = _sources(earlier), earlier.warnings
    listed, table = earlier.get(ListedEquipment), inputs.get(REQUIREMENTS)
    members = all_members(sources, [piece.name for piece in listed.pieces] if listed else [])
    rows = (
        groups(members["owner_name"]) if len(members) else pd.DataFrame({"item": []}, dtype=object)
    )
    requirements = requirements_of(table, rows["item"]) if table else _NO_REQUIREMENTS
    if members.empty:
        return Equipment(rows, members, None, requirements, review(inputs, raised, {}, {}))
    rows = rows.join(zones.from_the_list(rows["item"], listed))
    members["owner"] = links_to(rows["item"], members["owner_name"])
    rows["required_until"] = end_dates.required_until(members, members["owner"], rows["until"])
    members = _in_their_equipment(members, rows["required_until"], sources, inputs.settings)
    check = Checker(members["entry"].tolist(), members)
    found = conflicts.find_conflicts(
        check, sources, Answers(inputs, set(rows["item"])), inputs.settings
    )
    members = members.join(found.members)
    check = Checker(check.entries, members)
    raised = [
        *found.questions,
        *differences(check, sources, inputs.settings),
        *zones.about_services(check, rows, sources, inputs, earlier.get(Histories)),
        *end_dates.date_questions(check, inputs),
        *doubts.similar_equipment(rows, members, inputs),
        *(doubts.left_out(sources.items, rows, members) if sources.items else ()),
        *raised,
        *doubts.without_requirement(check),
    ]
    warnings = review(inputs, raised, _input_rows(members, sources), _needed(members, sources))
    rows = rows.join(_lives(members, rows["required_until"]))
    rows = rows.join(verdicts.judged(members, requirements, rows["accident"] == APPLIES))
    rows = rows.join(_conclusions(rows, members, warnings))
    return Equipment(rows, members, sources.named, requirements, warnings)


def _sources(earlier: Outcomes) -> Sources:
    """Gather the earlier methods' outcomes from which members come."""
    analysis, tests, items = (
        earlier.get(DesignLives),
        earlier.get(TypeTests),
        final_results(earlier),
    )
    named = named_items(tests, items, analysis, earlier.get(Histories)) if tests else None
    return Sources(analysis, tests, named, items, earlier.get(Comparisons))


def _in_their_equipment(
    members: pd.DataFrame, until: Column, sources: Sources, settings: Settings
) -> pd.DataFrame:
    """Add what each member is to its equipment. `needed` are the years that it must last."""
    is_aged = members["life"].notna() & members["named_by"].isna()
    members = members.assign(
        verdict=verdict(members["reason"]),
        governs=is_shortest(members["life"], members["owner"]),
        lacks_requirement=is_aged & members["required_years"].isna(),
        replace_by=end_dates.member_dates(members, settings),
    )
    members = members.join(end_dates.at_the_end_date(members, until, settings))
    to_the_end = members[["years_to_end", "interval"]].astype(float).min(axis=1)
    members["needed"] = np.fmax(
        members["required_years"], to_the_end.where(members["lasts"].notna())
    )
    return members.join(conflicts.doses_of(members, sources, settings)).join(
        verdicts.failing_lives(members)
    )


def _lives(members: pd.DataFrame, until: Column) -> pd.DataFrame:
    """Return each piece's life, what is required of it, and the conditions of a pass."""
    owner = members["owner"]
    shortest = first_where(members["governs"] == "yes", owner)
    member = follow(members[["item", "basis", "life_scale", "required_years"]], shortest)
    return pd.DataFrame({"replace_by": end_dates.equipment_dates(members)}).assign(
        life=per_owner(members["life"], owner, "min"),
        shortest=shortest,
        governing=member["item"],
        basis=member["basis"],
        life_scale=member["life_scale"],
        required_life=member["required_years"].where(until.isna()),
        plant_dose=per_owner(members["plant_dose"], owner, "max"),
        ramp_allowance=per_owner(
            members["ramp_allowance"].where(members["ramp_allowance"] > 0), owner, "max"
        ),
        replaced_every=per_owner(members["replaced_every"], owner, "min"),
    )


def _input_rows(members: pd.DataFrame, sources: Sources) -> dict[str, list[Entry]]:
    """Return the input rows of each piece's members. A tested part has its row in Parts too."""
    found: dict[str, list[Entry]] = {}
    of_parts = rows_of_parts(members, sources, "entry")["entry"]
    for name, *entries in zip(members["owner_name"], members["entry"], of_parts, strict=True):
        found.setdefault(name, []).extend(entry for entry in entries if isinstance(entry, Entry))
    return found


def _needed(members: pd.DataFrame, sources: Sources) -> dict[Entry, float]:
    """Return the years that the part or item in each input row must last, for whatever uses it."""
    years = members["needed"]
    pairs = [
        (members["entry"], years),
        (rows_of_parts(members, sources, "entry")["entry"], years),
        (rows_of_items(members["aged_item"], sources, "entry")["entry"], years),
    ]
    if sources.named and sources.items:
        steps = sources.named.steps
        by_test = follow(per_owner(years, members["test"], "max"), steps["test"])
        by_test = pd.Series(np.fmax(by_test, steps["item_required"]))
        pairs.append((rows_of_items(steps["aging_item"], sources, "entry")["entry"], by_test))
        pairs.append((follow(sources.items.rows["entry"], steps["aging_item"]), by_test))
    needed: dict[Entry, float] = {}
    for entries, lives in pairs:
        for entry, life in zip(entries.tolist(), lives.fillna(0).tolist(), strict=True):
            if isinstance(entry, Entry):
                needed[entry] = max(life, needed.get(entry, 0.0))
    return needed


def _conclusions(
    rows: pd.DataFrame, members: pd.DataFrame, warnings: Sequence[CalculationWarning]
) -> pd.DataFrame:
    """Return what was not assessed, how many questions are open, and the conclusion."""
    counts = Counter(name for warning in warnings if warning.is_open for name in warning.equipment)
    open_questions = pd.Series([counts[name] for name in rows["item"]])
    gaps = _gaps(members, rows)
    in_order = {
        NOT_QUALIFIED: rows["verdict"] != QUALIFIED,
        OPEN_QUESTIONS: open_questions > 0,
        NO_REQUIREMENT: gaps[REQUIREMENT],
    }
    return pd.DataFrame({"open_questions": open_questions}).assign(
        not_assessed=[", ".join(gaps.columns[row]) or NONE for row in gaps.to_numpy()],
        has_requirement=either(~gaps[REQUIREMENT]),
        conclusion=np.select(list(in_order.values()), list(in_order), QUALIFIED).tolist(),
    )


def _gaps(members: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Return, for each piece of equipment, which matters no evidence covers."""

    def has(mask: Column) -> Column:
        return per_owner(mask, members["owner"], "any")

    is_aged, is_compared = has(members["comparison"].isna()), has(members["comparison"].notna())
    has_doses, lacks_radiation = has(members["has_doses"]), has(members["lacks_radiation"])
    has_radiation, has_accident = (rows[key] != DOES_NOT_APPLY for key in ("radiation", "accident"))
    return pd.DataFrame(
        {
            REQUIREMENT: has(members["lacks_requirement"]),
            "thermal aging": ~is_aged,
            "radiation": has_radiation & ~has_doses & (~is_aged | lacks_radiation),
            "normal radiation": has_doses & lacks_radiation,
            "accident": has_accident & ~is_compared & has(members["lacks_accident"]),
        }
    )
