"""Verdicts in Python. A verdict is a list of conditions, and the first unmet is its reason."""

from typing import NamedTuple

import numpy as np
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
    index = next(iter(conditions.values())).is_met.index
    marks, reasons = {}, np.full(len(index), NONE, object)
    for name, (is_met, reason, applies) in conditions.items():
        is_judged = True if applies is None else applies.to_numpy(bool)
        fails = ~is_met.to_numpy(bool) & is_judged
        marks[name] = pd.Categorical.from_codes(np.where(is_judged, fails, -1), dtype=CONDITION)
        reasons = np.where(fails & (reasons == NONE), np.asarray(reason, object), reasons)
    first_reason = pd.Series(reasons, index, object)
    return pd.DataFrame({**marks, "reason": first_reason, "verdict": verdict(first_reason)}, index)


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
