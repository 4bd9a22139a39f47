"""Asking where two tables say different things about the same equipment."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt
from eqbook.inputs.settings import Settings
from eqbook.methods.equipment.calculation.accidents import against_comparisons
from eqbook.methods.equipment.calculation.conflicts import lives_at_dose
from eqbook.methods.equipment.calculation.members import (
    AGREEMENT,
    OVER_PERIODS,
    Sources,
    extreme,
    rows_of_items,
    rows_of_parts,
)
from eqbook.methods.equipment.words import ANSWERED
from eqbook.methods.questions.table import DIFFERS
from eqbook.methods.remaining_life.calculation.dates import days
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import first_where, follow
from eqbook.methods.shared.equations import Column, meets, misses
from eqbook.methods.shared.words import NONE

_SAME_NUMBER = 0.01


def differences(check: Checker, sources: Sources, settings: Settings) -> list[Doubt]:
    """Return the questions. `check` has the members."""
    found: list[Doubt] = []
    if not check.rows["owner"].is_unique:  # A member that is alone has none to differ from.
        found += (*_required_lives(check, settings), *_accident_doses(check), *_dose_rates(check))
        found += _rooms(check, sources, settings)
    if sources.comparisons:
        found += against_comparisons(check, sources, sources.comparisons, settings)
    if sources.tests and sources.named and sources.items:
        found += _items_of_tests(
            check.rows, Checker(sources.tests.table.entries, sources.named.steps), sources
        )
    return found


def _required_lives(check: Checker, settings: Settings) -> list[Doubt]:
    """Ask about each member that passes, but does not last as long as another one must."""
    members = check.rows
    longest = extreme(members, members["required_years"], "max")
    later = (days(members["installed"]) - days(longest["installed"])) * 24 / settings.hours_per_year
    years = longest["value"] - later.fillna(0).clip(lower=0)
    is_open = members["required_years"].notna() & (members["reason"] == NONE)
    is_open &= members["lasts"].isna() & ~meets(members["life"], members["interval"])
    text = (
        "its life is {life:,.4g} years, but {owner_name} must serve for {years:.4g} years "
        "({other}). Give it that required life, or a Replacement interval."
    )
    is_short = is_open & misses(members["life"], years)
    return check.warn(DIFFERS, is_short, "required_life", text, years=years, other=longest["item"])


def _accident_doses(check: Checker) -> list[Doubt]:
    """Ask about each member that would fail with the accident dose that another one has."""
    members = check.rows
    highest = extreme(members, members["accident_dose"], "max")
    total, life = (
        members["accident_dose"] + members["beta_dose"],
        lives_at_dose(members, highest["value"]),
    )
    would_fail = (life <= 0) | misses(life, members["needed"])
    is_open = (members["reason"] == NONE) & ~members["dose_agrees"].isin(["no", ANSWERED])
    text = (
        "its accident dose is {own:.4g} rad, but that of {other} is {dose:.4g} rad. Correct one "
        "of them, or say why it gets less."
    )
    return check.warn(
        DIFFERS,
        is_open & would_fail & misses(AGREEMENT * total, highest["value"]),
        "accident_dose",
        text,
        stake="with the higher dose its life is {lesser_life:,.4g} years",
        own=total,
        other=highest["item"],
        dose=highest["value"],
        lesser_life=life,
    )


def _dose_rates(check: Checker) -> list[Doubt]:
    """Ask about each member that would fail with the normal dose rate that another one has."""
    members = check.rows
    highest = extreme(members, members["dose_rate"], "max")
    life = lives_at_dose(members.assign(dose_rate=highest["value"]), members["accident_dose"])
    is_open = (members["reason"] == NONE) & (members["basis"] != OVER_PERIODS)
    is_open &= misses(AGREEMENT * members["dose_rate"], highest["value"])
    text = (
        "its normal dose rate is {dose_rate:.4g} rad/yr, but that of {other} is {rate:.4g} rad/yr. "
        "Correct one of them, or say why it gets less."
    )
    return check.warn(
        DIFFERS,
        is_open & misses(life, members["needed"]),
        "dose_rate",
        text,
        stake="with the higher rate its life is {lesser_life:,.4g} years",
        other=highest["item"],
        rate=highest["value"],
        lesser_life=life,
    )


def _rooms(check: Checker, sources: Sources, settings: Settings) -> list[Doubt]:
    """Ask where a member's service temperature in °F is the number that another one has in °C."""
    members = check.rows
    room = rows_of_parts(members, sources, "room")["room"].where(members["test"].isna())
    room = room.fillna(rows_of_items(members["aged_item"], sources, "room")["room"])
    hottest = extreme(members, settings.celsius(room), "max")
    fahrenheit = room * 1.8 - settings.rankine_offset
    is_same_number = meets(_SAME_NUMBER, (fahrenheit - hottest["value"]).abs())
    text = (
        "its service temperature is {fahrenheit:.4g} °F, but that of {other} is {hottest:.4g} °C. "
        "Check the unit in the header."
    )
    return check.warn(
        DIFFERS,
        is_same_number & misses(settings.celsius(room), hottest["value"]),
        "service",
        text,
        fahrenheit=fahrenheit,
        other=hottest["item"],
        hottest=hottest["value"],
    )


def _items_of_tests(members: pd.DataFrame, check: Checker, sources: Sources) -> list[Doubt]:
    """Ask where a test names an item of other equipment, or one that was installed earlier."""
    steps = check.rows
    test = follow(members, follow(_member_links(members["test"]), steps["test"]))
    item = follow(members, follow(_member_links(members["aged_item"]), steps["aging_item"]))
    is_first = steps["aging_item"].notna() & ~steps.duplicated(["test", "aging_item"])
    is_foreign = item["named_by"].isna() & (item["owner"] != test["owner"])
    foreign = (
        "its test takes an aged life from {item_name}, which belongs to {other}. Check that this "
        "is the right item, and that its conditions hold here too."
    )
    earlier = (
        "Parts says that it was installed on {installed}, but its aged item {item_name} has "
        "{item_installed}. Its life is counted from the later date. Give the same date in both."
    )
    is_later = days(test["installed"]) > days(steps["item_installed"])
    return [
        *check.warn(DIFFERS, is_first & is_foreign, "aged_life", foreign, other=item["owner_name"]),
        *check.warn(
            DIFFERS, is_first & is_later, "aged_life", earlier, installed=test["installed"]
        ),
    ]


def _member_links(links: Column) -> Column:
    """Turn the members' links to a table around: return the member for each row of that table."""
    return first_where(links.notna(), links, int(np.nan_to_num(links.max())))
