"""Choosing and converting the rows that the summary shows."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import pandas as pd

from eqbook.inputs.settings import Settings
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED
from eqbook.problems import drop_noise

_PASSES_SHOWN = 12


def in_fahrenheit(celsius: Iterable[Any], settings: Settings) -> list[Any]:
    return [
        (value + settings.kelvin_offset) * 1.8 - settings.rankine_offset
        if isinstance(value, float)
        else value
        for value in celsius
    ]


def count_not_qualified(rows: pd.DataFrame) -> int:
    return int((rows["verdict"] == NOT_QUALIFIED).sum())


def by_urgency(rows: pd.DataFrame, life: str | None) -> pd.DataFrame:
    """Sort the rows: failures, then those with open questions, and the shortest lives first."""
    if len(rows) < 2:
        return rows
    keys = {
        "passes": _passes(rows),
        "is_settled": rows["open_questions"] == 0 if "open_questions" in rows else True,
        "life": rows[life].map(drop_noise) if life else 0,
    }
    return rows.loc[pd.DataFrame(keys).sort_values(list(keys), kind="stable").index]


def most_pressing(rows: pd.DataFrame, life: str | None) -> pd.DataFrame:
    """Return all rows that fail and a few that pass, in order of urgency."""
    return by_urgency(rows, life).head(int((~_passes(rows)).sum()) + _PASSES_SHOWN)


def _passes(rows: pd.DataFrame) -> "pd.Series[bool]":
    """Return which rows have no reason to fail."""
    return rows["reason"].fillna(NONE) == NONE if "reason" in rows else pd.Series(True, rows.index)


def earliest_due(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the rows that have a replacement date, the earliest first."""
    dated = rows[rows["replace_by"].map(lambda due: isinstance(due, date))]
    return dated.sort_values("replace_by", kind="stable")
