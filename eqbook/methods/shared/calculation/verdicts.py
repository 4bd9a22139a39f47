"""Verdicts in Python. A verdict is a list of conditions, and the first unmet is its reason."""

from typing import NamedTuple

import pandas as pd

from eqbook.methods.shared.calculation.checks import either
from eqbook.methods.shared.calculation.links import first_where, follow
from eqbook.methods.shared.equations import Column, meets
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED, QUALIFIED, TOO_SHORT

CONDITION = pd.CategoricalDtype(["yes", "no"])
"""The type of a condition's column. Reconciliation finds Python's conditions by it."""


class Condition(NamedTuple):
    """One condition for each row. Where `applies` is false, it is not judged."""

    is_met: Column
    reason: "str | Column"
    applies: "Column | None" = None


def long_enough(life: Column, required: Column) -> Condition:
    """Return the condition that a life meets the required life, where both are known."""
    return Condition(meets(life, required), TOO_SHORT, life.notna() & required.notna())


def judge(**conditions: Condition) -> pd.DataFrame:
    """Return each condition as "yes", "no" or blank, with the `reason` and the `verdict`."""
    marks = {
        name: either(condition.is_met)
        if condition.applies is None
        else either(condition.is_met).where(condition.applies)
        for name, condition in conditions.items()
    }
    rows = pd.DataFrame(marks).astype(CONDITION)
    reason = pd.Series(NONE, rows.index, object)
    for name, condition in reversed(conditions.items()):
        reason = reason.mask(rows[name] == "no", condition.reason)
    return rows.assign(reason=reason, verdict=verdict(reason))


def verdict(reason: Column) -> Column:
    return either(reason == NONE, QUALIFIED, NOT_QUALIFIED)


def judge_by_members(names: Column, reasons: Column, owners: Column) -> pd.DataFrame:
    """Judge things that consist of members. Returns `failing`, `reason` and `verdict`."""
    failing = first_where(reasons != NONE, owners)
    reason = follow(names + ": " + reasons, failing).fillna(NONE)
    return pd.DataFrame({"failing": failing, "reason": reason, "verdict": verdict(reason)})


def is_shortest(lives: Column, owners: Column) -> Column:
    """Mark the shortest life of each owner with "yes". Lives within round-off of it tie."""
    return either(meets(lives.groupby(owners).transform("min"), lives)).where(lives.notna())
