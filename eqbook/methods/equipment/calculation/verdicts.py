"""Judging each piece of equipment: by its members, and by whether they fit together."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from eqbook.methods.equipment import words
from eqbook.methods.shared.calculation.checks import either
from eqbook.methods.shared.calculation.links import first_where, follow, per_owner, row_ranges
from eqbook.methods.shared.calculation.verdicts import Condition, is_shortest, judge
from eqbook.methods.shared.equations import Column
from eqbook.methods.shared.words import NONE


def failing_lives(members: pd.DataFrame) -> pd.DataFrame:
    """Return the life of each member that fails, and whether that is its equipment's shortest."""
    life = members["life"].where(members["reason"] != NONE)
    return pd.DataFrame({"failing_life": life, "is_worst": is_shortest(life, members["owner"])})


def judged(members: pd.DataFrame, requirements: pd.DataFrame, in_accident: Column) -> pd.DataFrame:
    """Return each piece's conditions, verdict and reason. A `*_row` links to what fails first.

    `in_accident` says which pieces are in a zone that has an accident.
    """
    owner, count = members["owner"], int(members["owner"].max())

    def of_members(row: Column, mark: str, reason: "str | Column") -> Condition:
        applies = per_owner(members[mark].notna(), owner, "any")
        return Condition(row.isna(), follow(members["item"] + ": " + reason, row), applies)

    worst = first_where(members["is_worst"] == "yes", owner)
    links = {
        "failing": worst.fillna(first_where(members["reason"] != NONE, owner)),
        "expiring_row": first_where(members["lasts"] == "no", owner),
        "dose_row": first_where(members["dose_agrees"] == "no", owner),
        "service_row": first_where(members["service_agrees"] == "no", owner),
        "unmet_row": first_where(requirements["is_met"] == "no", requirements["owner"], count),
    }
    ranges = row_ranges(requirements["owner"], count, "requirement")
    expires = either(members["installed"].notna(), words.EXPIRES, words.UNDATED)
    unmet = follow(requirements["item"], links["unmet_row"]).astype(str) + f": {words.NOT_MET}"
    is_compared = per_owner(members["comparison"].notna(), owner, "any")
    is_tested = per_owner(members[["test", "aged_item"]].notna().any(axis=1), owner, "any")
    conditions = judge(
        members_pass=of_members(links["failing"], "reason", members["reason"]),
        all_last=of_members(links["expiring_row"], "lasts", expires),
        doses_agree=of_members(links["dose_row"], "dose_agrees", words.LOWER_DOSE),
        services_agree=of_members(links["service_row"], "service_agrees", words.COOLER_SERVICE),
        accident_tested=Condition(is_compared, words.NO_COMPARISON, in_accident & is_tested),
        requirements_met=Condition(
            links["unmet_row"].isna(), unmet, ranges["first_requirement"].notna()
        ),
    )
    least = per_owner(members["failing_life"], owner, "min")
    scale = follow(members["life_scale"], worst)
    return conditions.join(ranges).assign(**links, least_failing=least, failing_scale=scale)


def all_failures(
    equipment: pd.DataFrame, members: pd.DataFrame, requirements: pd.DataFrame
) -> Iterator[tuple[int, str]]:
    """Yield everything that fails, as its equipment's number and the text of its reason."""
    expires = either(members["installed"].notna(), words.EXPIRES, words.UNDATED)
    passes = members["reason"] == NONE
    faults: list[tuple[pd.DataFrame, Column, Any]] = [
        (members, ~passes, members["reason"]),
        (members, passes & (members["lasts"] == "no"), expires),
        (members, members["dose_agrees"] == "no", words.LOWER_DOSE),
        (members, members["service_agrees"] == "no", words.COOLER_SERVICE),
        (requirements, requirements["is_met"] == "no", words.NOT_MET),
    ]
    for rows, fails, reason in faults:
        if fails.any():
            texts = rows["item"].astype(str) + ": " + reason
            yield from zip(rows["owner"][fails].astype(int), texts[fails], strict=True)
    for at in np.flatnonzero(equipment["accident_tested"] == "no").tolist():
        yield at + 1, words.NO_COMPARISON
