"""Calculating effective service temperatures, required lives and replacement dates."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.service.equations import mean_rate, replacement_date
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import Column, aging_rate, meets, misses
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.equations import temperature_of_rate
from eqbook.problems import Finding

CONDITIONS = ["room", "history", "rise", "duty", "coldest"]
_MOST_OF_A_YEAR = 330


def conditions(table: InputTable, histories: Histories | None) -> pd.DataFrame:
    """Return each row's `room` temperature or `history`, heat `rise`, `duty` and requirement."""
    room, names = table.base("service"), histories.rows["item"] if histories else ()
    return pd.DataFrame(
        {
            "room": room,
            "history": links_to(names, table.frame["service_name"]),
            "rise": table.base("heat_rise").fillna(0),
            "duty": table.base("energized").fillna(100) / 100,
            "coldest": room.fillna(histories.spans["kelvin"].min()) if histories else room,
            "installed": table.frame["installed"],
        }
    ).join(requirement(table.years("required_life"), table.years("interval")))


def requirement(asked: Column, interval: Column) -> pd.DataFrame:
    """Return the required life, which a shorter replacement interval takes the place of.

    Where it does, that interval is also `replaced_every`.
    """
    return pd.DataFrame({"asked_years": asked, "interval": interval}).assign(
        required_years=np.fmin(asked, interval),
        replaced_every=interval.mask(meets(interval, asked)),
    )


def short_histories(check: Checker, key: str, histories: Histories | None) -> list[Finding]:
    """Warn about each row whose `history` is too short to cover all seasons."""
    text = (
        "the history {name} covers only {days:,.4g} of a year's days, and so misses a season. "
        "Give a whole year, or a temperature that bounds it."
    )
    used = _histories_used(check, histories)
    return check.warn("short-history", misses(used["days"], _MOST_OF_A_YEAR), key, text, **used)


def history_warnings(
    check: Checker, table: InputTable, histories: Histories | None, dated: Collection[str] = ()
) -> list[Finding]:
    """Warn about histories that are too short, or so long that repeating them is doubtful.

    The items in `dated` have service periods, so their history is not repeated.
    """
    text = (
        "the history {name} covers {days:,.0f} days, and is taken to repeat from the date "
        "installed. If the future differs from the past, use Service periods."
    )
    used = _histories_used(check, histories)
    repeats = misses(2 * table.settings.hours_per_year / 24, used["days"])
    repeats &= table.frame["installed"].notna() & ~check.rows["item"].isin(dated)
    return [
        *short_histories(check, "service", histories),
        *check.warn("history-repeats", repeats, "service", text, **used),
    ]


def _histories_used(check: Checker, histories: Histories | None) -> dict[str, Column]:
    known = (histories.rows if histories else pd.DataFrame()).reindex(
        columns=["item", "total_time"]
    )
    history = follow(known, check.rows["history"])
    return {"name": history["item"], "days": history["total_time"] / 24}


def effective_temperature(rows: pd.DataFrame, histories: Histories | None) -> pd.DataFrame:
    """Return the constant temperature that ages each row as fast as its real conditions."""
    slope, room, rise = rows["slope"], rows["room"], rows["rise"]

    def rate(added: Column) -> Column:
        steady = aging_rate(slope, room + added)
        return (
            steady.fillna(histories.mean_rate(rows["history"], slope, added))
            if histories
            else steady
        )

    cold = rate(rise * 0)
    hot = rate(rise) if rise.any() else cold
    mean = mean_rate(cold, hot, rows["duty"])
    kelvin = room.where(room.notna() & (rise == 0), temperature_of_rate(slope, mean))
    return pd.DataFrame(
        {"cold_rate": cold, "hot_rate": hot, "rate": mean, "service_kelvin": kelvin}
    )


def replacement_dates(rows: pd.DataFrame, lives: Column, settings: Settings) -> Column:
    """Return each row's replacement date, which is at most one `interval` after `installed`."""
    year, installed = settings.hours_per_year, rows["installed"]
    lives = lives.mask(rows["interval"] < lives, rows["interval"])
    dates = [
        replacement_date(day, years, year) if pd.notna(day) and pd.notna(years) else None
        for day, years in zip(installed.tolist(), lives.tolist(), strict=True)
    ]
    return pd.Series(dates, dtype=object)
