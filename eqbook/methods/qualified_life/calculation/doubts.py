"""The questions and notes about aged items."""

from collections.abc import Callable, Collection

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import (
    by_the_coolest,
    curvatures,
    extrapolations,
    high_energies,
    unsourced,
    weak_fits,
)
from eqbook.methods.activation_energy.equations import expected_life
from eqbook.methods.qualified_life.calculation.ovens import recalculated_lives
from eqbook.methods.qualified_life.equations import qualified_life
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.links import follow, per_owner
from eqbook.methods.shared.calculation.settings import relaxed_setting
from eqbook.methods.shared.equations import RULE_ENERGY, Column, meets, misses
from eqbook.methods.weighted_temperature.calculation import Histories

_HOTTEST_USUAL_OVEN = 200.0


def doubts_about(
    check: Checker, table: InputTable, histories: Histories | None, dated: Collection[str]
) -> list[Doubt]:
    """Return all warnings. The items in `dated` have a remaining life, which has its own too."""
    rows, settings = check.rows, table.settings

    def lives_if(is_asked: Column, change: Callable[[pd.DataFrame], pd.DataFrame]) -> Column:
        """Return the lives with changed inputs, unless no row can be asked about."""
        if not is_asked.any():
            return rows["thermal_life"]
        return recalculated_lives(change(rows), histories, settings)["life"]

    undated = ~rows["item"].isin(dated)
    cool_lives = lives_if(rows["fit_cool_energy"].notna(), lambda it: by_the_coolest(it, settings))
    duty_lives = lives_if(service.is_seldom_energized(rows), service.as_fractions)
    return [
        *_aging_doubts(check, settings),
        *bold_rules(
            check,
            "energy",
            undated & misses(rows["rule_factor"], rows["acceleration_factor"]),
            rows["ten_degree_life"],
        ),
        *unsourced(table, check),
        *extrapolations(check, settings),
        *weak_fits(check, "energy"),
        *curvatures(check, "energy", rows["service_kelvin"].where(undated), lesser_life=cool_lives),
        *service.history_warnings(check, table, histories, dated),
        *_hot_ovens(check, histories, settings),
        *service.cold_rooms(
            check, "service", rows["room"].fillna(rows["service_kelvin"]), settings
        ),
        *high_energies(check, "energy", rows["activation_energy"]),
        *service.small_duties(check, duty_lives),
        *relaxed_setting(check, settings, "Minimum_aging_time", rows["qualified_life"].notna()),
        *relaxed_setting(check, settings, "Dose_margin", rows["dose_left"].notna()),
        *relaxed_setting(check, settings, "Cycle_margin", rows["cycle_years"].notna()),
    ]


def bold_rules(check: Checker, key: str, is_bold: Column, lives: Column) -> list[Doubt]:
    """Warn where Choi's energy gives a longer life than the ten-degree rule's own `lives`."""
    text = (
        f"{RULE_ENERGY} eV gives a longer life than the ten-degree rule itself supports. Type the "
        "material's own energy, if it is known."
    )
    stake = "by the rule itself the thermal life is {lesser_life:,.4g} years"
    return check.warn(
        "ten-degree-not-conservative", is_bold, key, text, stake=stake, lesser_life=lives
    )


def _aging_doubts(check: Checker, settings: Settings) -> list[Doubt]:
    """Ask about aging that is too short, too cool, or longer than the material lasts."""
    rows, least = check.rows, settings.minimum_aging_time
    hours = rows["aging_hours"].fillna(rows["required_aging_time"])
    short = (
        f"{{hours:.4g}} h of aging is under the minimum of {least:g} h. So short a test may not "
        "age the material as service does. Age for longer, at a lower temperature."
    )
    cool = (
        "the oven is cooler than the service, so the test accelerates nothing. Check both "
        "temperatures."
    )
    failure = expected_life(rows["slope"], rows["fit_intercept"], rows["aging_kelvin"])
    overaged = (
        "it was aged for {aging_hours:,.5g} h, but the fit of {fit_name} gives a life of only "
        "{failure:,.5g} h in that oven. Check that the fit is of this material and failure."
    )
    return [
        *check.warn("short-aging", misses(hours, least), "aging_time", short, hours=hours),
        *check.warn(
            "no-acceleration", misses(rows["acceleration_factor"], 1), "aging_temperature", cool
        ),
        *check.warn(
            "beyond-failure",
            misses(failure, rows["aging_hours"]),
            "aging_time",
            overaged,
            stake="by the fit the thermal life is {lesser_life:,.4g} years",
            failure=failure,
            lesser_life=rows["thermal_life"] * failure / rows["aging_hours"],
        ),
    ]


def _hot_ovens(check: Checker, histories: Histories | None, settings: Settings) -> list[Doubt]:
    """Ask about each oven that is so hot that its number may be in °F."""
    rows, hottest = check.rows, check.rows["oven_kelvin"]
    if histories:
        peaks = per_owner(histories.spans["kelvin"], histories.spans["owner"], "max")
        hottest = hottest.fillna(follow(peaks, rows["ovens"]))
    meant = (settings.celsius(rows["oven_kelvin"]) + settings.rankine_offset) / 1.8
    lives = qualified_life(rows["slope"], rows["service_kelvin"], meant, rows["aging_hours"])
    text = (
        "it was aged at {celsius:.4g} °C. Few materials stand such an oven. Check that the number "
        "is not in °F."
    )
    celsius = settings.celsius(hottest)
    return check.warn(
        "implausible",
        meets(celsius, _HOTTEST_USUAL_OVEN),
        "aging_temperature",
        text,
        stake="at {celsius:.4g} °F the thermal life is {lesser_life:,.4g} years",
        celsius=celsius,
        lesser_life=lives / settings.hours_per_year,
    )
