"""Asking where two tables say different things about the same equipment."""

from typing import Literal

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt
from eqbook.inputs.settings import Settings
from eqbook.methods.accident_comparison.calculation.doubts import OTHER_MARGIN
from eqbook.methods.accident_comparison.calculation.margins import Comparisons, time_margins_with
from eqbook.methods.equipment.calculation.conflicts import lives_at_dose
from eqbook.methods.equipment.calculation.members import Sources, rows_of_items, rows_of_parts
from eqbook.methods.equipment.calculation.named_items import TEMPERATURE_TOLERANCE
from eqbook.methods.equipment.words import ANSWERED
from eqbook.methods.remaining_life.calculation.dates import days
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import first_where, follow, per_owner
from eqbook.methods.shared.equations import Column, meets, misses
from eqbook.methods.shared.words import NONE

_DIFFERS = "differs"
_AGREEMENT = 1.01


def differences(check: Checker, sources: Sources, settings: Settings) -> list[Doubt]:
    """Return the questions. `check` has the members."""
    found = [*_required_lives(check, settings), *_accident_doses(check)]
    if sources.comparisons:
        found += _energies(check, sources, sources.comparisons, settings)
        found += _accidents(check, sources, sources.comparisons, settings)
    if sources.tests and sources.named and sources.items:
        found += _items_of_tests(
            check.rows, Checker(sources.tests.table.entries, sources.named.steps), sources
        )
    return found


def _extreme(members: pd.DataFrame, values: Column, how: Literal["min", "max"]) -> pd.DataFrame:
    """Return, beside each member, the "min" or "max" `value` in its equipment, and whose it is."""
    value = values.groupby(members["owner"]).transform(how)
    link = follow(first_where(values == value, members["owner"]), members["owner"])
    return follow(members[["item", "installed"]], link).assign(value=value)


def _required_lives(check: Checker, settings: Settings) -> list[Doubt]:
    """Ask about each member that passes, but does not last as long as another one must."""
    members = check.rows
    longest = _extreme(members, members["required_years"], "max")
    later = (days(members["installed"]) - days(longest["installed"])) * 24 / settings.hours_per_year
    years = longest["value"] - later.fillna(0).clip(lower=0)
    is_open = members["required_years"].notna() & (members["reason"] == NONE)
    is_open &= members["lasts"].isna() & ~meets(members["life"], members["interval"])
    text = (
        "its life is {life:,.4g} years, but {owner_name} must serve for {years:.4g} years "
        "({other}). Give it that required life, or a Replacement interval."
    )
    is_short = is_open & misses(members["life"], years)
    return check.warn(_DIFFERS, is_short, "required_life", text, years=years, other=longest["item"])


def _accident_doses(check: Checker) -> list[Doubt]:
    """Ask about each member that would fail with the accident dose that another one has."""
    members = check.rows
    highest = _extreme(members, members["accident_dose"], "max")
    own, life = (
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
        _DIFFERS,
        is_open & would_fail & misses(_AGREEMENT * own, highest["value"]),
        "accident_dose",
        text,
        stake="with the higher dose its life is {lesser_life:,.4g} years",
        own=own,
        other=highest["item"],
        dose=highest["value"],
        lesser_life=life,
    )


def _energies(
    check: Checker, sources: Sources, comparisons: Comparisons, settings: Settings
) -> list[Doubt]:
    """Ask about each comparison whose energy is above the lowest of its items and parts."""
    members, link = check.rows, check.rows["comparison"]
    slopes = rows_of_parts(members, sources, "lowest_slope")["lowest_slope"]
    slopes = slopes.fillna(rows_of_items(members["aged_item"], sources, "slope")["slope"])
    lowest, own = _extreme(members, slopes, "min"), follow(comparisons.rows["slope"], link)
    if not (is_higher := misses(_AGREEMENT * lowest["value"], own)).any():
        return []
    margins = time_margins_with(
        per_owner(lowest["value"], link, "min"), comparisons.rows, comparisons.profiles
    )
    text = (
        "the comparison uses {own:.3g} eV, but {other} has only {lowest:.3g} eV. A higher energy "
        "gives a hot test more credit. Use the lowest, or say why not."
    )
    return check.warn(
        _DIFFERS,
        is_higher,
        "energy",
        text,
        stake=OTHER_MARGIN,
        own=own * settings.boltzmann_constant,
        other=lowest["item"],
        lowest=lowest["value"] * settings.boltzmann_constant,
        margin=follow(margins, link),
        least=pd.Series(settings.time_margin, members.index),
    )


def _accidents(
    check: Checker, sources: Sources, comparisons: Comparisons, settings: Settings
) -> list[Doubt]:
    """Ask about each part whose accident is shorter or cooler than that of a comparison."""
    members = check.rows
    part = rows_of_parts(members, sources, "mission", "peak_kelvin", "entry")
    compared = follow(comparisons.rows[["mission", "plant_peak"]], members["comparison"])
    longest, hottest = (_extreme(members, compared[key], "max") for key in compared.columns)
    of_parts = Checker(part["entry"].tolist(), members)
    shorter = (
        "its mission time is {mission:,.5g} h, but that of the comparison {other} is "
        "{longest:,.5g} h. Only {mission:,.5g} h of the accident count against its life. Correct "
        "one of them, or say why it is needed for less."
    )
    cooler = (
        "its accident profile peaks at {peak:.4g} °C, but the plant profile of the comparison "
        "{other} peaks at {hottest:.4g} °C. Correct one of them, or say why it stays cooler."
    )
    peak = settings.celsius(part["peak_kelvin"])
    return [
        *of_parts.warn(
            _DIFFERS,
            misses(part["mission"], longest["value"]),
            "mission",
            shorter,
            cause="{other}",
            mission=part["mission"],
            other=longest["item"],
            longest=longest["value"],
        ),
        *of_parts.warn(
            _DIFFERS,
            peak + TEMPERATURE_TOLERANCE < hottest["value"],
            "profile",
            cooler,
            cause="{other}",
            peak=peak,
            other=hottest["item"],
            hottest=hottest["value"],
        ),
    ]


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
        *check.warn(
            _DIFFERS, is_first & is_foreign, "aged_life", foreign, other=item["owner_name"]
        ),
        *check.warn(
            _DIFFERS, is_first & is_later, "aged_life", earlier, installed=test["installed"]
        ),
    ]


def _member_links(links: Column) -> Column:
    """Turn the members' links to a table around: return the member for each row of that table."""
    return first_where(links.notna(), links, int(np.nan_to_num(links.max())))
