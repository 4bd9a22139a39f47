"""Calculating effective service temperatures, required lives and replacement dates."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.service.equations import mean_rate, replacement_date
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import Column, aging_rate, meets, misses
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.equations import temperature_of_rate

CONDITIONS = ["room", "history", "rise", "duty", "coldest"]
_MOST_OF_A_YEAR = 330
_COLDEST_ROOM, _LEAST_DUTY = -40.0, 0.01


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


def short_histories(check: Checker, key: str, histories: Histories | None) -> list[Doubt]:
    """Warn about each row whose `history` is too short to cover all seasons."""
    text = (
        "the history {shown} covers only {days:,.4g} of the 365 days in a year, and so misses a "
        "season. Give a whole year, or a temperature that bounds it."
    )
    used = _histories_used(check, histories)
    return check.warn(
        "short-history", misses(used["days"], _MOST_OF_A_YEAR), key, text, cause="{name}", **used
    )


def history_warnings(
    check: Checker, table: InputTable, histories: Histories | None, dated: Collection[str] = ()
) -> list[Doubt]:
    """Warn about histories that are too short, or so long that repeating them is doubtful.

    The items in `dated` have service periods, so their history is not repeated.
    """
    text = (
        "the history {shown} covers {days:,.0f} days, and is taken to repeat from the date "
        "installed. If the future differs from the past, use Service periods."
    )
    used = _histories_used(check, histories)
    repeats = misses(2 * table.settings.hours_per_year / 24, used["days"])
    repeats &= table.frame["installed"].notna() & ~check.rows["item"].isin(dated)
    return [
        *short_histories(check, "service", histories),
        *check.warn("history-repeats", repeats, "service", text, cause="{name}", **used),
    ]


def cold_rooms(check: Checker, key: str, kelvin: Column, settings: Settings) -> list[Doubt]:
    """Ask about each service temperature that is too low for a room in a plant."""
    celsius = settings.celsius(kelvin)
    text = (
        "its service temperature is {celsius:.4g} °C, which gives a very long life. Check the "
        "number and its unit."
    )
    return check.warn("implausible", misses(celsius, _COLDEST_ROOM), key, text, celsius=celsius)


def is_seldom_energized(rows: pd.DataFrame) -> Column:
    """Whether each row has a heat rise for so small a share that a fraction may have been meant."""
    return (rows["rise"] > 0) & (rows["duty"] > 0) & meets(_LEAST_DUTY, rows["duty"])


def small_duties(check: Checker, lives: Column) -> list[Doubt]:
    """Ask about each such row. `lives` are the thermal lives if a fraction was meant."""
    text = (
        "it is energized for only {percent:.3g} % of the time. If you meant {meant:.3g} %, type "
        "that."
    )
    duty = check.rows["duty"]
    return check.warn(
        "implausible", is_seldom_energized(check.rows), "energized", text,
        stake="at {meant:.3g} % the thermal life is {lesser_life:,.4g} years",
        percent=100 * duty, meant=10_000 * duty, lesser_life=lives,
    )  # fmt: skip


def as_fractions(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the rows with each very small share energized read as a fraction."""
    return rows.assign(duty=rows["duty"].mask(is_seldom_energized(rows), 100 * rows["duty"]))


def _histories_used(check: Checker, histories: Histories | None) -> dict[str, Any]:
    """Return the name of each row's history, that name with its sensor, and its length in days."""
    known = (histories.rows if histories else pd.DataFrame()).reindex(
        columns=["item", "full_name", "total_time"]
    )
    history = follow(known, check.rows["history"])
    days = history["total_time"] / 24
    return {"name": history["item"], "shown": history["full_name"], "days": days}


def effective_temperature(rows: pd.DataFrame, histories: Histories | None) -> pd.DataFrame:
    """Return the constant temperature that ages each row as fast as its real conditions."""
    slope, room, rise = rows["slope"], rows["room"], rows["rise"]

    def rate(added: Column) -> Column:
        """Return the mean aging rate in the room or over its history, with `added` kelvins."""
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
