"""Calculating each item's qualified life, and the test that its required life needs."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import (
    by_the_coolest,
    curvatures,
    energies,
    extrapolations,
    unsourced,
    weak_fits,
)
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.activation_energy.equations import expected_life
from eqbook.methods.qualified_life.calculation import mechanisms
from eqbook.methods.qualified_life.equations import inverse_shift, qualified_life
from eqbook.methods.qualified_life.words import USED_UP
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker, or_text
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import follow, links_to, numbers_of
from eqbook.methods.shared.calculation.verdicts import Condition, judge, long_enough
from eqbook.methods.shared.equations import RULE_ENERGY, acceleration_factor, misses
from eqbook.methods.shared.words import NOT_LIMITING, NOT_REACHABLE
from eqbook.methods.ten_degree_rule.equations import equivalent_energy, rule_factor
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.equations import temperature_of_rate
from eqbook.problems import Finding

_ENERGY_STEP, _TEMPERATURE_STEP = 0.05, 5.0
_VARIANTS = pd.DataFrame(
    [(-_ENERGY_STEP, 0), (_ENERGY_STEP, 0), (0, -_TEMPERATURE_STEP), (0, _TEMPERATURE_STEP)],
    columns=["energy_step", "temperature_step"],
)
_LEAST_ENERGY = 0.001
_RESULTS = (
    "activation_energy", "service_temperature", "acceleration_factor", "required_aging_time",
    "required_aging_temperature", "maximum_service_temperature", "radiation_life", "cycle_life",
    "qualified_life", "replace_by", "ten_degree_life", "ten_degree_equivalent_energy", "verdict",
    "reason",
)  # fmt: skip


@dataclass(frozen=True)
class AgedItems:
    """The items' results. `variants` has each life again with a changed energy or temperature."""

    table: InputTable
    rows: pd.DataFrame
    variants: pd.DataFrame
    warnings: list[Finding]

    @property
    def tables(self) -> Tables:
        results = list(_RESULTS)
        # With heat alone, the thermal life is the qualified life and needs no column of its own.
        if self.table.has(*mechanisms.DOSES) or self.table.has(*mechanisms.CYCLES):
            results += ["thermal_life", "governed_by"]
        return {"aged items": Computed(self.rows, results), "variants": Computed(self.variants)}


def calculate(
    table: InputTable, fits: Fits | None, histories: Histories | None, dated: Collection[str]
) -> AgedItems:
    """Calculate all items. `dated` are the names of those that also have a remaining life."""
    rows = energies(table, fits).join(service.conditions(table, histories))
    rows = rows.assign(item=table.frame["item"]).join(_ovens(table, histories))
    coldest = np.fmin(rows["coldest"], rows["coldest_oven"]) - 2 * _TEMPERATURE_STEP
    Checker(table.entries, rows).refuse_extremes("energy", rows["slope"], pd.Series(coldest))
    rows = rows.join(service.effective_temperature(rows, histories))
    rows = rows.join(_effective_oven(rows, histories)).join(mechanisms.other_lives(table))
    rows = rows.join(_thermal(rows, table))
    rows = rows.join(mechanisms.shortest(rows)).join(_by_the_rule(rows, table))
    rows = rows.join(_judged(rows, table))
    rows["replace_by"] = service.replacement_dates(rows, rows["qualified_life"], table.settings)
    check = Checker(table.entries, rows)
    warnings = _warnings(check, table) + service.history_warnings(check, table, histories, dated)
    if rows["fit_cool_energy"].notna().any():
        lives = _recalculated_lives(by_the_coolest(rows, table.settings), histories, table.settings)
        warnings += curvatures(
            check, "energy", rows["service_kelvin"], lives["life"], "thermal life"
        )
    return AgedItems(table, rows, _variants(rows, histories, table.settings), warnings)


def _ovens(table: InputTable, histories: Histories | None) -> pd.DataFrame:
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


def _effective_oven(rows: pd.DataFrame, histories: Histories | None) -> pd.DataFrame:
    """Return the one aging temperature that is equivalent to each row's ovens."""
    slope = rows["slope"]
    rate = histories.mean_rate(rows["ovens"], slope, slope * 0) if histories else slope * np.nan
    kelvin = rows["oven_kelvin"].fillna(temperature_of_rate(slope, rate))
    return pd.DataFrame({"oven_rate": rate, "aging_kelvin": kelvin})


def _thermal(rows: pd.DataFrame, table: InputTable) -> pd.DataFrame:
    """Return the aging equation solved for the life, the aging time and both temperatures."""
    year, celsius = table.settings.hours_per_year, table.settings.celsius
    slope, kelvin, aging = rows["slope"], rows["service_kelvin"], rows["aging_kelvin"]
    factor, required = acceleration_factor(slope, kelvin, aging), rows["required_years"]
    shift = inverse_shift(slope, required * year, rows["aging_hours"])
    oven, room = 1 / kelvin - shift, 1 / aging + shift
    return pd.DataFrame(
        {
            "service_temperature": celsius(kelvin),
            "acceleration_factor": factor,
            "thermal_life": qualified_life(slope, kelvin, aging, rows["aging_hours"]) / year,
            "required_aging_time": required * year / factor,
            "shift": shift,
            "required_aging_temperature": or_text(celsius(1 / oven), oven <= 0, NOT_REACHABLE),
            "maximum_service_temperature": or_text(celsius(1 / room), room <= 0, NOT_LIMITING),
        }
    )


def _judged(rows: pd.DataFrame, table: InputTable) -> pd.DataFrame:
    """Judge each item that has a life. Only one that has a required life gets a verdict."""
    life, required = rows["qualified_life"], rows["required_years"]
    evidence = mechanisms.evidence(table)
    if life.isna().all():  # Nothing is judged then, so no condition applies.
        evidence = {name: given._replace(applies=life.notna()) for name, given in evidence.items()}
    judged = judge(
        **evidence,
        survives=Condition(life > 0, USED_UP, life.notna() & rows["dose_left"].notna()),
        long_enough=long_enough(life, required),
    )
    return judged.assign(
        reason=judged["reason"].where(life.notna()),
        verdict=judged["verdict"].where(life.notna() & required.notna()),
    )


def _by_the_rule(rows: pd.DataFrame, table: InputTable) -> pd.DataFrame:
    """Return the ten-degree rule's own factor and life, for the items that use the rule."""
    settings, kelvin = table.settings, rows["service_kelvin"]
    aging = rows["aging_kelvin"].where(table.frame["energy_name"] == TEN_DEGREE_RULE)
    factor = rule_factor(kelvin, aging)
    return pd.DataFrame({"rule_kelvin": aging, "rule_factor": factor}).assign(
        ten_degree_life=factor * rows["aging_hours"] / settings.hours_per_year,
        ten_degree_equivalent_energy=equivalent_energy(kelvin, aging, settings.boltzmann_constant),
    )


def _variants(items: pd.DataFrame, histories: Histories | None, settings: Settings) -> pd.DataFrame:
    kept = ["item", "activation_energy", "ovens", "oven_kelvin", "aging_hours", "thermal_life"]
    rows = items[[*kept, *service.CONDITIONS]].assign(owner=numbers_of(items))
    rows = rows.dropna(subset="thermal_life").merge(_VARIANTS, how="cross")
    energy = rows["activation_energy"] + rows["energy_step"]
    rows = rows.assign(slope=settings.slope(energy))[energy >= _LEAST_ENERGY].reset_index(drop=True)
    rows = _recalculated_lives(rows, histories, settings)
    return rows.assign(change=100 * (rows["life"] / rows["thermal_life"] - 1))


def _recalculated_lives(
    rows: pd.DataFrame, histories: Histories | None, settings: Settings
) -> pd.DataFrame:
    """Return the thermal lives for changed slopes, with the service and ovens weighted again."""
    rows = rows.assign(
        **service.effective_temperature(rows, histories), **_effective_oven(rows, histories)
    )
    moved = rows["service_kelvin"] + rows.get("temperature_step", 0)
    hours = qualified_life(rows["slope"], moved, rows["aging_kelvin"], rows["aging_hours"])
    return rows.assign(life=hours / settings.hours_per_year)


def _warnings(check: Checker, table: InputTable) -> list[Finding]:
    rows, least = check.rows, table.settings.minimum_aging_time
    hours = rows["aging_hours"].fillna(rows["required_aging_time"])
    factor = rows["acceleration_factor"]
    short = (
        f"{{hours:.4g}} h of aging is under the minimum of {least:g} h. Age for longer, at a lower "
        "temperature."
    )
    cool = (
        "the oven is cooler than the service, so the test accelerates nothing. Check both "
        "temperatures."
    )
    bold = (
        f"{RULE_ENERGY} eV gives an acceleration factor of {{acceleration_factor:.4g}}, and the "
        "ten-degree rule itself only {rule_factor:.4g}. The life claimed is longer than the rule "
        "supports."
    )
    failure = expected_life(rows["slope"], rows["fit_intercept"], rows["aging_kelvin"])
    overaged = (
        "it was aged for {aging_hours:,.5g} h, but the fit of {fit_name} gives a life of only "
        "{failure:,.5g} h in that oven. Check that the fit is of this material and failure."
    )
    return [
        *check.warn("short-aging", misses(hours, least), "aging_time", short, hours=hours),
        *check.warn("no-acceleration", misses(factor, 1), "aging_temperature", cool),
        *check.warn(
            "ten-degree-not-conservative", misses(rows["rule_factor"], factor), "energy", bold
        ),
        *unsourced(table, check),
        *extrapolations(check, table.settings),
        *weak_fits(check, "energy"),
        *check.warn(
            "beyond-failure",
            misses(failure, rows["aging_hours"]),
            "aging_time",
            overaged,
            failure=failure,
        ),
    ]
