"""What a piece of equipment takes from the equipment list, and the doubts about its zone."""

from typing import Any

import pandas as pd

from eqbook.inputs.model import Doubt, Inputs
from eqbook.methods.equipment.calculation.members import Sources, rows_of_items, rows_of_parts
from eqbook.methods.equipment_list.calculation.listed import ListedEquipment
from eqbook.methods.questions.table import DIFFERS
from eqbook.methods.remaining_life.calculation.item_periods import periods_of
from eqbook.methods.remaining_life.table import PERIODS
from eqbook.methods.service.calculation import effective_temperature
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import expand, follow, groups, links_to, per_owner
from eqbook.methods.shared.equations import Column, misses
from eqbook.methods.weighted_temperature.calculation import Histories

_OF_THE_PIECE = ["type", "zone", "radiation", "accident", "until", "periods"]


def from_the_list(names: Column, listed: ListedEquipment | None) -> pd.DataFrame:
    """Return each name's link to its `piece` in the list, and what the list says of it."""
    pieces = (listed.rows if listed else pd.DataFrame()).reindex(columns=["item", *_OF_THE_PIECE])
    listed_names = pieces["item"].astype(str)
    link = links_to(listed_names, names)
    # Another spelling is the same piece, unless a table keeps the two apart.
    others = listed_names.str.lower().mask(listed_names.isin(names))
    link = link.fillna(links_to(others, names.str.lower()))
    return follow(pieces[_OF_THE_PIECE], link).assign(piece=link)


def about_services(
    check: Checker,
    placed: pd.DataFrame,
    sources: Sources,
    inputs: Inputs,
    histories: Histories | None,
) -> list[Doubt]:
    """Return the doubts where a zone and its service periods differ. `check` has the members."""
    members, service = check.rows, follow(placed["periods"], check.rows["owner"])
    if service.isna().all():
        return []
    settings, periods = inputs.settings, periods_of(inputs.as_read[PERIODS], histories)
    part = rows_of_parts(members, sources, "room", "history", "lowest_slope", "dose_rate", "entry")
    item = rows_of_items(members["aged_item"], sources, "room", "history", "slope", "entry")
    zone = part.rename(columns={"lowest_slope": "slope"}).combine_first(item)
    zone["slope"] = zone["slope"].astype(float).where(service.notna())
    kelvin = _without_heat_rise(zone, histories)
    hottest, rate = _harshest(periods, service, zone["slope"], histories)
    values: dict[str, Any] = {
        "zone": follow(placed["zone"], members["owner"]),
        "service": service,
        "own": settings.celsius(kelvin),
        "hottest": settings.celsius(hottest),
    }
    hotter = (
        'the zone "{zone}" has {own:.4g} °C, but its service "{service}" has a period at '
        "{hottest:.4g} °C. A part's life is calculated for the zone's temperature alone. Give the "
        "zone the hotter one, or say why not."
    )
    higher = (
        'the service "{service}" has a period with a higher dose rate than the zone "{zone}". A '
        "part's life is calculated for the zone's rate alone. Give the zone the higher one, or say "
        "why not."
    )
    cooler = (
        'the zone "{zone}" has {own:.4g} °C, but its remaining life is for the service '
        '"{service}", which has at most {hottest:.4g} °C. If the zone has become hotter, add a '
        "period."
    )
    of_members, is_part = Checker(zone["entry"].tolist(), members), members["part"].notna()
    return [
        *of_members.warn(DIFFERS, is_part & misses(kelvin, hottest), "service", hotter, **values),
        *of_members.warn(
            DIFFERS, misses(part["dose_rate"].astype(float), rate), "dose_rate", higher, **values
        ),
        *of_members.warn(
            "cooler-periods", ~is_part & misses(hottest, kelvin), "service", cooler, **values
        ),
    ]


def _without_heat_rise(rows: pd.DataFrame, histories: Histories | None) -> Column:
    """Return the effective temperature of each row's room or history."""
    conditions = rows[["room", "history", "slope"]].astype(float).assign(rise=0.0, duty=1.0)
    return effective_temperature(conditions, histories)["service_kelvin"]


def _harshest(
    periods: pd.DataFrame, service: Column, slope: Column, histories: Histories | None
) -> tuple[Column, Column]:
    """Return the highest temperature and dose rate in each named service, weighted by `slope`."""
    services = groups(periods["item"])
    ends = follow(services, links_to(services["item"], service.where(slope.notna())))
    owner, link = expand(ends["first"], ends["last"], "members by periods")
    rows = follow(periods, link).assign(slope=follow(slope, owner))
    return (
        per_owner(_without_heat_rise(rows, histories), owner, "max", len(service)),
        per_owner(rows["dose_rate"], owner, "max", len(service)),
    )
