import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.service.equations import mean_rate, replacement_date
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import Column, aging_rate, misses
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.equations import temperature_of_rate
from eqbook.problems import Finding

CONDITIONS = ["room", "history", "rise", "duty", "coldest"]
_MOST_OF_A_YEAR = 330


def conditions(table: InputTable, histories: Histories | None) -> pd.DataFrame:
    """Each row's fixed `room` temperature or link to a `history`, its heat `rise` and `duty`."""
    room, names = table.base("service"), histories.rows["item"] if histories else ()
    return pd.DataFrame(
        {
            "room": room,
            "history": links_to(names, table.frame["service_name"]),
            "rise": table.base("heat_rise").fillna(0),
            "duty": table.base("energized").fillna(100) / 100,
            "coldest": room.fillna(histories.spans["kelvin"].min()) if histories else room,
            "installed": table.frame["installed"],
            "required_years": table.years("required_life"),
        }
    )


def history_doubts(check: Checker, table: InputTable, histories: Histories | None) -> list[Finding]:
    """For the rows of a table, each with its link to a `history`."""
    if not histories:
        return []
    history = follow(histories.rows, check.rows["history"])
    name, days = history["item"], history["total_time"] / 24
    short = (
        "the history {name} covers only {days:,.4g} days, and so misses a season. Give a whole "
        "year, or a temperature that bounds it."
    )
    long = (
        "the history {name} covers {days:,.0f} days, and is taken to repeat from the date "
        "installed. If the future differs from the past, use Service periods."
    )
    repeats = (
        misses(2 * table.settings.hours_per_year / 24, days) & table.frame["installed"].notna()
    )
    return [
        *check.warn(
            "short-history", misses(days, _MOST_OF_A_YEAR), "service", short, name=name, days=days
        ),
        *check.warn("history-repeats", repeats, "service", long, name=name, days=days),
    ]


def effective_temperature(rows: pd.DataFrame, histories: Histories | None) -> pd.DataFrame:
    """The steady temperature that ages as fast as each row's conditions, at its own `slope`."""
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


def replacement_dates(installed: Column, lives: Column, settings: Settings) -> Column:
    year = settings.hours_per_year
    dates = [
        replacement_date(day, years, year) if pd.notna(day) and pd.notna(years) else None
        for day, years in zip(installed.tolist(), lives.tolist(), strict=True)
    ]
    return pd.Series(dates, dtype=object)
