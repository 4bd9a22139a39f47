"""The few numbers that only the summary shows."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import pandas as pd

from eqbook.inputs.settings import Settings
from eqbook.methods.shared.equations import NOT_QUALIFIED
from eqbook.problems import steady


def in_fahrenheit(celsius: Iterable[Any], settings: Settings) -> list[Any]:
    return [
        (value + settings.kelvin_offset) * 1.8 - settings.rankine_offset
        if isinstance(value, float)
        else value
        for value in celsius
    ]


def count_not_qualified(rows: pd.DataFrame) -> int:
    return int((rows["verdict"] == NOT_QUALIFIED).sum())


def most_pressing(rows: pd.DataFrame, life: str | None) -> pd.DataFrame:
    """What is not qualified first, and then the shortest lives."""
    keys = pd.DataFrame(
        {
            "passes": rows["verdict"] != NOT_QUALIFIED if "verdict" in rows else True,
            "life": rows[life].map(steady) if life else 0,
        },
        index=rows.index,
    )
    return rows.loc[keys.sort_values(["passes", "life"], kind="stable").index]


def earliest_due(rows: pd.DataFrame) -> pd.DataFrame:
    dated = rows[rows["replace_by"].map(lambda due: isinstance(due, date))]
    return dated.sort_values("replace_by", kind="stable")
