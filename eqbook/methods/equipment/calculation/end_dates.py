"""Holding all members of a piece of equipment to one end date, and finding when to replace them."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, Inputs
from eqbook.inputs.settings import Settings
from eqbook.methods.remaining_life.calculation.dates import dates, days
from eqbook.methods.service.calculation import replacement_dates
from eqbook.methods.service.equations import HORIZON_YEARS
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.links import follow, per_owner
from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Column, meets
from eqbook.methods.shared.words import NOT_AVAILABLE


def required_until(members: pd.DataFrame, owner: Column, listed: Column) -> Column:
    """Return the latest Required until of each piece's members and of its row in the list."""
    return dates(pd.Series(np.fmax(per_owner(days(members["until"]), owner, "max"), days(listed))))


def at_the_end_date(members: pd.DataFrame, until: Column, settings: Settings) -> pd.DataFrame:
    """Return whether each member lasts to the date `until`, which each piece of equipment has.

    `reaches_end` says whether it does without being replaced, and `lasts` whether it does at all.
    """
    life = members["life"]
    end = follow(days(until), members["owner"])
    is_judged = end.notna() & life.notna() & members["named_by"].isna()
    years = ((end - days(members["installed"])) * 24 / settings.hours_per_year).where(is_judged)
    reaches = meets(life, years) | ~_is_limiting(life)
    is_replaced = is_judged & ~reaches & meets(life, members["interval"])
    return pd.DataFrame({"years_to_end": years}).assign(
        reaches_end=either(reaches).where(is_judged),
        lasts=either(reaches | is_replaced).where(is_judged),
        replaced_every=members["own_every"].mask(is_replaced, members["interval"]),
    )


def _is_limiting(years: Column) -> Column:
    """Whether each life is short enough to get a replacement date."""
    return years <= HORIZON_YEARS * (1 + LIMIT_TOLERANCE)


def member_dates(members: pd.DataFrame, settings: Settings) -> Column:
    """Return each member's replacement date. It is "not available" if Installed is missing."""
    years = pd.Series(np.fmin(members["life"], members["interval"]))
    is_undated = members["installed"].isna() & members["named_by"].isna() & _is_limiting(years)
    return replacement_dates(members, members["life"], settings).mask(is_undated, NOT_AVAILABLE)


def equipment_dates(members: pd.DataFrame) -> Column:
    """Return the earliest of each piece of equipment's replacement dates."""
    owner = members["owner"]
    is_dated = per_owner(members["installed"].notna(), owner, "any")
    is_unknown = per_owner(members["replace_by"] == NOT_AVAILABLE, owner, "any")
    earliest = dates(per_owner(days(members["replace_by"]), owner, "min"))
    return earliest.mask(is_dated & is_unknown, NOT_AVAILABLE)


def date_questions(check: Checker, inputs: Inputs) -> list[Doubt]:
    """Ask about members whose dates are missing, have passed, or have not yet come."""
    members, owner = check.rows, check.rows["owner"]
    if not (is_dated := members["installed"].notna()).any():
        return []
    prepared = days(pd.Series([inputs.identification.get("Prepared on")] * len(members)))
    assessed = days(members["assessed"]).groupby(owner).transform("max")
    today = pd.Series(np.fmax(prepared, assessed))
    unjudged = (
        "there is an Installed date, but the record has no date. So nobody can tell whether a "
        "replacement is overdue. Fill in Prepared on, on the sheet Record."
    )
    unknown = (
        "it has no Installed date, although another member of {owner_name} has one. So there is "
        "no date by which to replace {owner_name}. Give its date."
    )
    future = "it is installed on {installed}, which is after Prepared on. Check both dates."
    late = (
        "it was to be replaced by {replace_by}, and this calculation is for {today}. If it has "
        "been replaced, give that date under Installed."
    )
    lacks_date = (members["replace_by"] == NOT_AVAILABLE) & is_dated.groupby(owner).transform("any")
    is_unjudged = is_dated & prepared.isna() & members["assessed"].isna()
    return [
        *check.warn("undated", is_unjudged, "installed", unjudged, cause="Prepared on"),
        *check.warn(
            "undated",
            lacks_date,
            "installed",
            unknown,
            cause="{owner_name}",
            stake="its life is {life:,.4g} years",
        ),
        *check.warn("implausible", days(members["installed"]) > prepared, "installed", future),
        *check.warn(
            "overdue", days(members["replace_by"]) < today, "installed", late, today=dates(today)
        ),
    ]
