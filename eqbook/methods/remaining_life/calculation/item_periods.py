"""Calculating how much life each item uses up in each period of its service."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.qualified_life.calculation.mechanisms import infinite_as_text
from eqbook.methods.qualified_life.equations import qualified_life
from eqbook.methods.remaining_life.calculation.dates import check_periods, dates, days
from eqbook.methods.service.calculation import effective_temperature
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import expand, follow, links_to, per_owner
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Column
from eqbook.methods.weighted_temperature.calculation import Histories

_OF_THE_ITEM = ["item", "aged_item", "slope", "rise", "aging_kelvin", "aging_hours", "dose_left"]


def periods_of(table: InputTable, histories: Histories | None) -> pd.DataFrame:
    """Return each period of service with its dates and conditions."""
    typed, room = table.frame, table.base("temperature")
    rows = pd.DataFrame({"item": typed["service"], "start": typed["start"], "room": room}).assign(
        service=links_to(typed["service"].unique(), typed["service"]),
        end=typed["start"].groupby(typed["service"]).shift(-1),
        history=links_to(histories.rows["item"] if histories else (), typed["temperature_name"]),
        coldest=room.fillna(histories.spans["kelvin"].min()) if histories else room,
        dose_rate=table.base("dose_rate"),
        duty=table.base("energized") / 100,
    )
    check_periods(Checker(table.entries, rows))
    return rows


def item_periods_of(
    check: Checker, periods: pd.DataFrame, histories: Histories | None, year: float
) -> pd.DataFrame:
    """Return a row for each item in each period. `check` has the assessments, `year` hours."""
    rows = check.rows
    owner, link = expand(rows["first_period"], rows["last_period"], "items by periods")
    item, period = follow(rows, owner), follow(periods, link)
    item_periods = (
        item[_OF_THE_ITEM].join(period[["room", "history"]]).assign(owner=owner, period=link)
    )
    item_periods["duty"] = period["duty"].fillna(item["duty"])
    item_periods["dose_rate"] = (
        period["dose_rate"].fillna(item["dose_rate"]).where(item["has_doses"])
    )
    check.at(owner, item_periods).refuse_extremes(
        "service", item_periods["slope"], period["coldest"]
    )
    item_periods = item_periods.join(effective_temperature(item_periods, histories))
    aging = (
        item_periods[name] for name in ("slope", "service_kelvin", "aging_kelvin", "aging_hours")
    )
    item_periods["thermal_life"] = qualified_life(*aging) / year
    item_periods = item_periods.join(_times(item, period, year / 24))
    return item_periods.join(_by_heat(item_periods)).join(_by_dose(item_periods))


def _times(item: pd.DataFrame, period: pd.DataFrame, year: float) -> pd.DataFrame:
    """Return the years in each period: in all, up to the assessment, and up to the required end."""
    installed = days(item["installed"])
    start, end = (np.maximum(days(period[key]), installed) for key in ("start", "end"))

    def up_to(key: str) -> Column:
        return pd.Series(np.fmin(end, days(item[key])) - start).clip(lower=0) / year

    return pd.DataFrame({"start": dates(pd.Series(start)), "end": dates(pd.Series(end))}).assign(
        length=(end - start) / year, years_now=up_to("assessed"), years_at_end=up_to("until")
    )


def _before(amounts: Column, owner: Column) -> Column:
    """Return the sum of the amounts in each item's earlier periods."""
    return amounts.groupby(owner).shift(fill_value=0.0).groupby(owner).cumsum()


def _by_heat(item_periods: pd.DataFrame) -> pd.DataFrame:
    """Return the share of the thermal life that each period uses, and the years lived in it."""
    life, length = item_periods["thermal_life"], item_periods["length"]
    before = _before(length / life, item_periods["owner"])
    return pd.DataFrame({"used_before": before}).assign(
        used_now=item_periods["years_now"] / life,
        used_at_end=item_periods["years_at_end"] / life,
        lived=pd.Series(np.fmin(length, (1 - before) * life)).clip(lower=0),
    )


def thermal_lives_with(item_periods: pd.DataFrame, lives: Column) -> Column:
    """Return each item's thermal life over its periods, if each period had one of these lives."""
    lived = _by_heat(item_periods.assign(thermal_life=lives))["lived"]
    return per_owner(lived.where(lives.notna()), item_periods["owner"], "sum")


def _by_dose(item_periods: pd.DataFrame) -> pd.DataFrame:
    """Return each period's dose, and the years lived in it before the dose is used up."""
    rate, left, length = (
        item_periods["dose_rate"],
        item_periods["dose_left"],
        item_periods["length"].fillna(np.inf),
    )
    before = _before(item_periods["length"] * rate, item_periods["owner"]).where(rate.notna())
    lived = np.minimum(length, ((left - before) / rate).where(rate > 0, np.inf))
    years = pd.Series(lived).mask(before > left * (1 - LIMIT_TOLERANCE), 0).where(rate.notna())
    return pd.DataFrame({"dose_before": before, "dose_years": years}).assign(
        dose_now=item_periods["years_now"] * rate,
        dose_at_end=item_periods["years_at_end"] * rate,
        dose_lived=infinite_as_text(years),
        dose_scale=(left / rate).where(rate > 0, 0),
    )
