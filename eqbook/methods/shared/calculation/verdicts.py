"""A verdict is a list of conditions. Its reason is the first that is not met."""

from typing import NamedTuple

import pandas as pd

from eqbook.methods.shared.calculation.checks import either
from eqbook.methods.shared.calculation.links import first_where, follow
from eqbook.methods.shared.equations import NONE, NOT_QUALIFIED, QUALIFIED, TOO_SHORT, Column, meets


class Condition(NamedTuple):
    is_met: Column
    reason: "str | Column"
    applies: "Column | None" = None


def long_enough(life: Column, required: Column) -> Condition:
    return Condition(meets(life, required), TOO_SHORT, life.notna() & required.notna())


def judge(**conditions: Condition) -> pd.DataFrame:
    """Each condition as "yes", "no" or blank, then the `reason` and the `verdict`."""
    marks = {
        name: either(each.is_met)
        if each.applies is None
        else either(each.is_met).where(each.applies)
        for name, each in conditions.items()
    }
    rows = pd.DataFrame(marks)
    reason = pd.Series(NONE, rows.index, object)
    for name, each in reversed(conditions.items()):
        reason = reason.mask(rows[name] == "no", each.reason)
    return rows.assign(reason=reason, verdict=verdict(reason))


def verdict(reason: Column) -> Column:
    return either(reason == NONE, QUALIFIED, NOT_QUALIFIED)


def judge_wholes(names: Column, reasons: Column, owners: Column) -> pd.DataFrame:
    """For what is made of members: the link to its first `failing` one, and its verdict."""
    failing = first_where(reasons != NONE, owners)
    reason = follow(names + ": " + reasons, failing).fillna(NONE)
    return pd.DataFrame({"failing": failing, "reason": reason, "verdict": verdict(reason)})


def is_shortest(lives: Column, owners: Column) -> Column:
    """Lives that differ by round-off alone tie, and the first of them governs."""
    return either(meets(lives.groupby(owners).transform("min"), lives)).where(lives.notna())
