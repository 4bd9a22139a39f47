"""Calculating the points for the charts of the life used."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from eqbook.methods.remaining_life.calculation.dates import dates, days
from eqbook.methods.shared.calculation.links import follow, numbers_of
from eqbook.problems import drop_noise

CHARTS = 6
MARKS = {
    "Life is used up": (("installed", 1), ("until", 1)),
    "Assessed on": (("assessed", 0), ("assessed", 1)),
    "Required until": (("until", 0), ("until", 1)),
}
"""The ends of each straight line: a date, and a share of the life."""


class Trace(NamedTuple):
    points: pd.DataFrame
    marks: pd.DataFrame


def trace_of(rows: pd.DataFrame, item_periods: pd.DataFrame) -> Trace:
    """Return the points for the items with the least life to spare: one at each period's end."""
    spare = (rows["qualified_life"] - rows["required_years"]).map(drop_noise)
    drawn = numbers_of(rows)[spare.sort_values(kind="stable").index[:CHARTS]]
    ends = pd.DataFrame(
        (owner, max(item_period, first), first, int(item_period >= first))
        for owner, first, last in zip(
            drawn, *(follow(rows[end], drawn) for end in ("first_stint", "last_stint")), strict=True
        )
        for item_period in range(first - 1, last + 1)
    ).set_axis(["owner", "stint", "first_stint", "is_end"], axis=1)
    return Trace(_points(ends, rows, item_periods), _marks(drawn.tolist(), rows))


def _points(ends: pd.DataFrame, rows: pd.DataFrame, item_periods: pd.DataFrame) -> pd.DataFrame:
    """Return the share of its life that each mechanism has used at the end of each period."""
    item, owner = follow(rows, ends["owner"]), item_periods["owner"]

    def so_far(name: str) -> "pd.Series[float]":
        return follow(item_periods[name].groupby(owner).cumsum(), ends["stint"]) * ends["is_end"]

    end = np.fmin(days(follow(item_periods["end"], ends["stint"])), days(item["until"]))
    return ends.assign(
        item=item["item"],
        day=dates(pd.Series(end).where(ends["is_end"] == 1, days(item["installed"]))),
        thermal=100 * so_far("used_at_end"),
        radiation=100 * so_far("dose_at_end") / item["dose_left"].where(item["dose_left"] > 0),
        cycles=100 * so_far("years_at_end") / item["cycle_years"].replace(np.inf, np.nan),
    )


def _marks(drawn: list[int], rows: pd.DataFrame) -> pd.DataFrame:
    """Return the ends of the straight lines in each chart."""
    return pd.DataFrame(
        {
            "item": rows["item"][owner - 1],
            "owner": owner,
            "mark": mark,
            "key": key,
            "day": rows[key][owner - 1],
            "used": 100 * share,
        }
        for owner in drawn
        for mark, ends in MARKS.items()
        for key, share in ends
    )
