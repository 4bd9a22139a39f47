"""What qualified life and design life share: the effective temperature and replacement date."""

from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.shared.calculation.links import (
    NOT_LIMITING,
    TOLERANCE,
    Number,
    Workings,
    row_numbers,
)

HORIZON_YEARS = 200.0
CONDITIONS = ["room", "history", "rise", "duty"]
_BLOCK = 2_000_000


def conditions(workings: Workings, table: InputTable) -> pd.DataFrame:
    """Each row's fixed `room` temperature or link to a `history`, its heat `rise` and `duty`."""
    histories = workings.tables.get("histories")
    return pd.DataFrame(
        {
            "room": table.base("service"),
            "history": row_numbers(
                table.frame["service_name"], [] if histories is None else histories["item"]
            ),
            "rise": table.base("heat_rise").fillna(0),
            "duty": table.base("energized").fillna(100) / 100,
        }
    )


def coldest(workings: Workings, rows: pd.DataFrame) -> "pd.Series[float]":
    """The lowest temperature that each row's formulas meet."""
    spans = workings.tables.get("spans")
    return rows["room"] if spans is None else rows["room"].fillna(spans["kelvin"].min())


def add_effective_temperature(workings: Workings, rows: pd.DataFrame) -> None:
    """The steady temperature that ages as fast as the real service, at each row's own `slope`."""
    rows["cold_rate"] = _rate(workings, rows, rows["rise"] * 0)
    rows["hot_rate"] = (
        _rate(workings, rows, rows["rise"]) if rows["rise"].any() else rows["cold_rate"]
    )
    rows["rate"] = rows["duty"] * rows["hot_rate"] + (1 - rows["duty"]) * rows["cold_rate"]
    is_steady = rows["room"].notna() & (rows["rise"] == 0)
    rows["service_kelvin"] = rows["room"].where(is_steady, -rows["slope"] / np.log(rows["rate"]))


def _rate(workings: Workings, rows: pd.DataFrame, rise: "pd.Series[float]") -> Number:
    rates = np.exp(-rows["slope"] / (rows["room"] + rise)).to_numpy(copy=True)
    for history, users in rows.groupby("history").indices.items():
        spans = workings.tables["spans"]
        kelvin, share = spans.loc[spans["owner"] == history, ["kelvin", "share"]].to_numpy().T
        for block in np.array_split(users, len(users) * len(kelvin) // _BLOCK + 1):
            slopes, rises = (each.to_numpy()[block, None] for each in (rows["slope"], rise))
            rates[block] = np.exp(-slopes / (kelvin + rises)) @ share
    return rates


def add_replacement(workings: Workings, table: InputTable, rows: pd.DataFrame, life: str) -> None:
    """The date installed plus the life in whole days."""
    days_a_year = workings.settings["Hours_per_year"] / 24

    def replace_by(installed: Any, years: float) -> Any:
        if installed is None or np.isnan(years):
            return None
        if years > HORIZON_YEARS * (1 + TOLERANCE):
            return NOT_LIMITING
        return installed + timedelta(days=int(years * days_a_year * (1 + TOLERANCE)))

    dates = map(replace_by, table.typed("installed"), rows[life].tolist())
    rows["replace_by"] = pd.Series(list(dates), dtype=object)


def required_years(workings: Workings, table: InputTable) -> "pd.Series[float]":
    return table.base("required_life") / workings.settings["Hours_per_year"]
