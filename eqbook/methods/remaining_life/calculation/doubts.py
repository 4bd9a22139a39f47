"""The questions and notes about remaining lives and service periods."""

import pandas as pd

from eqbook.inputs.model import Doubt
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import (
    by_the_coolest,
    curvatures,
    extrapolations,
)
from eqbook.methods.qualified_life.calculation.doubts import bold_rules
from eqbook.methods.qualified_life.calculation.lives import AgedItems
from eqbook.methods.qualified_life.calculation.ovens import recalculated_lives
from eqbook.methods.remaining_life.calculation.item_periods import thermal_lives_with
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, per_owner
from eqbook.methods.shared.equations import Column, misses
from eqbook.methods.ten_degree_rule.equations import rule_factor
from eqbook.methods.weighted_temperature.calculation import Histories


def about_assessments(
    check: Checker, item_periods: pd.DataFrame, items: AgedItems, histories: Histories | None
) -> list[Doubt]:
    """Return the doubts about each life over its periods, each with the life that it would give."""
    rows, owner, settings = check.rows, item_periods["owner"], items.table.settings
    of_the_item = ["ovens", "oven_kelvin", "fit_cool_energy", "fit_cool_intercept", "rule_kelvin"]
    periods = item_periods.join(follow(items.rows[of_the_item], item_periods["aged_item"]))

    def lives_of(changed: pd.DataFrame) -> Column:
        lives = recalculated_lives(changed, histories, settings)["life"]
        return thermal_lives_with(periods, lives)

    coolest = per_owner(periods["service_kelvin"].where(periods["lived"] > 0), owner, "min")
    cooler = rows.assign(service_kelvin=coolest.where(misses(coolest, rows["original_kelvin"])))
    hours = rule_factor(periods["service_kelvin"], periods["rule_kelvin"]) * periods["aging_hours"]
    by_the_rule = thermal_lives_with(periods, hours / settings.hours_per_year)
    # A share that the item's own row gives has been asked about there.
    is_new = service.is_seldom_energized(periods) & (periods["duty"] != follow(rows["duty"], owner))
    duties = rows.assign(duty=per_owner(periods["duty"].where(is_new), owner, "min"))
    return [
        *extrapolations(Checker(check.entries, cooler), settings),
        *curvatures(
            check, "item", coolest, lesser_life=lives_of(by_the_coolest(periods, settings))
        ),
        *bold_rules(check, "item", misses(by_the_rule, rows["thermal_life"]), by_the_rule),
        *service.small_duties(
            Checker(check.entries, duties), lives_of(service.as_fractions(periods))
        ),
        *_against_the_item(check, follow(items.rows, rows["aged_item"])),
    ]


def _against_the_item(check: Checker, item: pd.DataFrame) -> list[Doubt]:
    """Ask where Remaining life has another date than the item's own row, or asks for less."""
    rows = check.rows
    other_date = (
        "Remaining life says that it was installed on {installed}, but Qualified life says "
        "{original}. Its life is counted from {installed}. Give the same date in both."
    )
    shorter = (
        "Qualified life requires {asked:.4g} years, but Required until is only "
        "{required_years:.4g} years after it was installed. The shorter time is used. Correct one "
        "of them."
    )
    is_other = item["installed"].notna() & (item["installed"] != rows["installed"])
    return [
        *check.warn("differs", is_other, "installed", other_date, original=item["installed"]),
        *check.warn(
            "differs",
            misses(rows["required_years"], item["asked_years"]),
            "until",
            shorter,
            stake="its life is {qualified_life:,.4g} years",
            asked=item["asked_years"],
        ),
    ]


def about_doses(check: Checker, item_periods: pd.DataFrame, periods: pd.DataFrame) -> list[Doubt]:
    """Warn about each item that has no doses, although its service has a dose rate."""
    rates = follow(periods["dose_rate"], item_periods["period"])
    is_dosed = per_owner(rates > 0, item_periods["owner"], "any")
    text = (
        "its service has a dose rate, but the item has no doses, so radiation aging is not "
        "assessed. Give all three in Qualified life."
    )
    return check.warn("no-radiation", is_dosed & ~check.rows["has_doses"], "service", text)


def about_periods(check: Checker, histories: Histories | None, settings: Settings) -> list[Doubt]:
    """Ask about periods whose temperature is implausible, or is a history that is too short."""
    return [
        *service.short_histories(check, "temperature", histories),
        *service.cold_rooms(check, "temperature", check.rows["room"], settings),
    ]
