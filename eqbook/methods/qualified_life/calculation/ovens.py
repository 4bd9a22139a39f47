"""Weighting an item's ovens, and working out its thermal life again with other inputs."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.qualified_life.equations import qualified_life
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, links_to
from eqbook.methods.shared.equations import misses
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.equations import temperature_of_rate


def ovens_of(table: InputTable, histories: Histories | None) -> pd.DataFrame:
    """Return each row's oven temperature or link to a history of ovens, and its aging hours."""
    known = (histories.rows if histories else pd.DataFrame()).reindex(
        columns=["item", "total_time"]
    )
    link = links_to(known["item"], table.frame["aging_temperature_name"])
    typed, kelvin = table.base("aging_time"), table.base("aging_temperature")
    total = follow(known["total_time"], link)
    Checker(table.entries, pd.DataFrame({"typed": typed, "total": total})).refuse(
        misses(total, typed),
        "aging_time",
        "Aging time is {typed:,.6g} h, but its history lasts only {total:,.6g} h. Leave it blank "
        "to take the history's total.",
    )
    coldest = kelvin.fillna(histories.spans["kelvin"].min()) if histories else kelvin
    return pd.DataFrame({"ovens": link, "oven_kelvin": kelvin, "coldest_oven": coldest}).assign(
        aging_hours=typed.fillna(total)
    )


def effective_oven(rows: pd.DataFrame, histories: Histories | None) -> pd.DataFrame:
    """Return the one aging temperature that is equivalent to each row's ovens."""
    slope = rows["slope"]
    rate = histories.mean_rate(rows["ovens"], slope, slope * 0) if histories else slope * np.nan
    kelvin = rows["oven_kelvin"].fillna(temperature_of_rate(slope, rate))
    return pd.DataFrame({"oven_rate": rate, "aging_kelvin": kelvin})


def recalculated_lives(
    rows: pd.DataFrame, histories: Histories | None, settings: Settings
) -> pd.DataFrame:
    """Return the thermal lives for changed inputs, with the service and ovens weighted again."""
    rows = rows.assign(
        **service.effective_temperature(rows, histories), **effective_oven(rows, histories)
    )
    moved = rows["service_kelvin"] + rows.get("temperature_step", 0)
    hours = qualified_life(rows["slope"], moved, rows["aging_kelvin"], rows["aging_hours"])
    return rows.assign(life=hours / settings.hours_per_year)
