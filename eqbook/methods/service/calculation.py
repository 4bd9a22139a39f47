import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.service.equations import mean_rate, replacement_date
from eqbook.methods.shared.calculation.links import links_to
from eqbook.methods.shared.equations import Column, aging_rate
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.equations import temperature_of_rate

CONDITIONS = ["room", "history", "rise", "duty", "coldest"]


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
            "required_years": table.years("required_life"),
        }
    )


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


def replacement_dates(table: InputTable, lives: Column) -> Column:
    year = table.settings.hours_per_year
    dates = [
        replacement_date(installed, years, year) if installed and pd.notna(years) else None
        for installed, years in zip(table.typed("installed"), lives.tolist(), strict=True)
    ]
    return pd.Series(dates, dtype=object)
