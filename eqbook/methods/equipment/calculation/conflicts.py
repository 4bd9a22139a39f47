"""Finding members that contradict each other, in their doses or their service temperatures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt
from eqbook.inputs.notation.units import convert
from eqbook.inputs.settings import Settings
from eqbook.methods.equipment.calculation.members import Sources, rows_of_items, rows_of_parts
from eqbook.methods.equipment.words import ANSWERED
from eqbook.methods.qualified_life.equations import qualified_life
from eqbook.methods.questions.answers import Answers
from eqbook.methods.questions.table import CONFLICT
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.links import first_where, follow
from eqbook.methods.shared.equations import Column, meets

DOSE_TOLERANCE = 1.0
"""In per cent: how much more than a member allows for the plant dose may be."""


@dataclass(frozen=True)
class Conflicts:
    """`members` has the columns that say whether each member agrees, and any answer's row."""

    members: pd.DataFrame
    questions: list[Doubt]


def doses_of(members: pd.DataFrame, sources: Sources, settings: Settings) -> pd.DataFrame:
    """Return each member's doses, and the plant dose that it allows for.

    `capacity` is the dose that it stands, and `factor` is the margin on its accident dose.
    """
    typed = pd.DataFrame(columns=["accident_dose", "beta_dose"], dtype=float)
    if sources.analysis:
        typed = pd.DataFrame({key: sources.analysis.table.base(key) for key in typed.columns})
    part = follow(typed, members["part"]).join(
        rows_of_parts(members, sources, "dose_rate", "dose_limit")
    )
    own_items = members["aged_item"].where(members["named_by"].isna())
    item = rows_of_items(own_items, sources, "accident_dose", "dose_rate", "dose_left", "test_dose")
    accident = part["accident_dose"].fillna(item["accident_dose"].where(item["dose_left"].notna()))
    rate = part["dose_rate"].fillna(item["dose_rate"]).where(accident.notna())
    beta = part["beta_dose"].fillna(0).where(accident.notna())
    by_its_row = accident + beta + rate * members["required_years"].fillna(0)
    return pd.DataFrame({"accident_dose": accident, "beta_dose": beta, "dose_rate": rate}).assign(
        own_allows=by_its_row,
        allowed_dose=np.fmin(by_its_row, members["item_allows"]),
        capacity=part["dose_limit"].where(members["test"].isna()).fillna(item["test_dose"]),
        factor=np.where(own_items.notna(), 1 + settings.dose_margin / 100, 1.0),
    )


def lives_at_dose(members: pd.DataFrame, accident_dose: Column) -> Column:
    """Return each member's life if it had this accident dose. A type test's is not known."""
    left = members["capacity"] - accident_dose * members["factor"]
    years = (left / members["dose_rate"]).mask(left < 0, 0)
    return years.clip(upper=members["life"])


def find_conflicts(
    check: Checker, sources: Sources, answers: Answers, settings: Settings
) -> Conflicts:
    """Return whether each member agrees with the others, and a question for each conflict."""
    members = check.rows
    plant = members["plant_dose"].groupby(members["owner"]).transform("max")
    allowed = members["allowed_dose"]
    is_enough = either(meets(allowed * (1 + DOSE_TOLERANCE / 100), plant))
    marks = {
        "dose": is_enough.where(plant.notna() & allowed.notna()),
        "service": members["is_as_hot"],
    }
    questions = {
        "dose": _dose_questions(check, marks["dose"] == "no", plant, sources),
        "service": _service_questions(check, sources, settings),
    }
    columns: dict[str, Column] = {}
    for kind, mark in marks.items():
        answer = _answer_rows(members["owner_name"], mark == "no", questions[kind], answers)
        columns |= {
            f"{kind}_answer": answer,
            f"{kind}_agrees": mark.astype(object).mask(answer.notna(), ANSWERED),
        }
    return Conflicts(pd.DataFrame(columns), [*questions["dose"], *questions["service"]])


def _answer_rows(
    owners: Column, is_asked: Column, questions: Sequence[Doubt], answers: Answers
) -> Column:
    """Return the first row of Answers that answers each member's question, if any does."""
    rows = np.full(len(owners), np.nan)
    for at, question in zip(np.flatnonzero(is_asked), questions, strict=True):
        rows[at] = min(answers.rows_for(question, owners.iloc[at]), default=np.nan)
    return pd.Series(rows, owners.index)


def _dose_questions(
    check: Checker, is_less: Column, plant: Column, sources: Sources
) -> list[Doubt]:
    """Ask about each member that allows for less than the plant dose."""
    if not (sources.comparisons and is_less.any()):
        return []
    members, table = check.rows, sources.comparisons.table
    unit = table.units["plant_dose"]
    rad = convert(1.0, "dose", unit, "rad", table.settings)
    highest = members["item"].where(members["plant_dose"] == plant)
    text = (
        f"it allows for a dose of {{allowed:,.4g}} {unit}, but the comparison {{compared}} gives "
        f"the plant dose as {{plant:,.4g}} {unit}. Correct one of them, or say why it gets less."
    )
    return check.warn(
        CONFLICT,
        is_less,
        "accident_dose",
        text,
        cause="{compared}",
        stake=f"with {{plant:,.4g}} {unit} in the accident its life is {{lesser_life:,.4g}} years",
        allowed=members["allowed_dose"] / rad,
        plant=plant / rad,
        compared=highest.groupby(members["owner"]).transform("first"),
        lesser_life=lives_at_dose(members, plant),
    )


def _service_questions(check: Checker, sources: Sources, settings: Settings) -> list[Doubt]:
    """Ask about each tested part whose aged life comes from an item with a cooler service."""
    if not sources.named:
        return []
    members, steps = check.rows, sources.named.steps
    first = first_where(steps["is_as_hot"] == "no", steps["test"])
    step = follow(steps, follow(first, members["test"]))
    item = rows_of_items(step["aging_item"], sources, "slope", "aging_kelvin", "aging_hours")
    hours = qualified_life(
        item["slope"], step["service_kelvin"], item["aging_kelvin"], item["aging_hours"]
    )
    text = (
        "its test takes an aged life from {named}, which is for service at {cool:.4g} °C. But "
        "Parts gives the part an effective {hot:.4g} °C. Correct one of them, or say why the "
        "cooler one holds."
    )
    return check.warn(
        CONFLICT,
        members["is_as_hot"] == "no",
        "aged_life",
        text,
        cause="{named}",
        stake="at {hot:.4g} °C that aging is worth {lesser_life:,.4g} years",
        named=step["item_name"],
        cool=settings.celsius(step["item_kelvin"]),
        hot=settings.celsius(step["service_kelvin"]),
        lesser_life=hours / settings.hours_per_year,
    )
