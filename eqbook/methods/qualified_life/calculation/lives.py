"""Calculating each item's qualified life, and the test that its required life needs."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import energies
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.qualified_life.calculation import mechanisms
from eqbook.methods.qualified_life.calculation.doubts import doubts_about
from eqbook.methods.qualified_life.calculation.ovens import (
    effective_oven,
    ovens_of,
    recalculated_lives,
)
from eqbook.methods.qualified_life.equations import inverse_shift, qualified_life
from eqbook.methods.qualified_life.words import BY_REMAINING_LIFE, USED_UP
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.checks import Checker, either, or_text
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import numbers_of
from eqbook.methods.shared.calculation.verdicts import Condition, judge, long_enough
from eqbook.methods.shared.equations import acceleration_factor, meets
from eqbook.methods.shared.words import NOT_LIMITING, NOT_REACHABLE
from eqbook.methods.ten_degree_rule.equations import equivalent_energy, rule_factor
from eqbook.methods.weighted_temperature.calculation import Histories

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
    warnings: list[Doubt]

    @property
    def has_other_lives(self) -> bool:
        """With heat alone, the thermal life is the qualified life and has no column of its own."""
        return self.table.has(*mechanisms.DOSES) or self.table.has(*mechanisms.CYCLES)

    @property
    def tables(self) -> Tables:
        results = [*_RESULTS, *(["thermal_life", "governed_by"] if self.has_other_lives else [])]
        return {"aged items": Computed(self.rows, results), "variants": Computed(self.variants)}


def calculate(
    table: InputTable, fits: Fits | None, histories: Histories | None, dated: Collection[str]
) -> AgedItems:
    """Calculate all items. `dated` are the names of those that also have a remaining life."""
    rows = energies(table, fits).join(service.conditions(table, histories))
    rows = rows.assign(item=table.frame["item"]).join(ovens_of(table, histories))
    coldest = np.fmin(rows["coldest"], rows["coldest_oven"]) - 2 * _TEMPERATURE_STEP
    Checker(table.entries, rows).refuse_extremes("energy", rows["slope"], pd.Series(coldest))
    rows = rows.join(service.effective_temperature(rows, histories))
    rows = rows.join(effective_oven(rows, histories)).join(mechanisms.other_lives(table))
    rows = rows.join(_thermal(rows, table))
    rows = rows.join(mechanisms.shortest(rows)).join(_by_the_rule(rows, table))
    rows = rows.join(_judged(rows, table))
    rows["replace_by"] = service.replacement_dates(rows, rows["qualified_life"], table.settings)
    rows["superseded_by"] = pd.Series(BY_REMAINING_LIFE, rows.index).where(rows["item"].isin(dated))
    warnings = doubts_about(Checker(table.entries, rows), table, histories, dated)
    return AgedItems(table, rows, _variants(rows, histories, table.settings), warnings)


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
    """Return each thermal life again, with a slightly changed energy or temperature."""
    kept = ["item", "activation_energy", "ovens", "oven_kelvin", "aging_hours", "thermal_life"]
    kept += ["required_years", "radiation_years", "cycle_years"]
    rows = items[[*kept, *service.CONDITIONS]].assign(owner=numbers_of(items))
    rows = rows.dropna(subset="thermal_life").merge(_VARIANTS, how="cross")
    energy = rows["activation_energy"] + rows["energy_step"]
    rows = rows.assign(slope=settings.slope(energy))[energy >= _LEAST_ENERGY].reset_index(drop=True)
    rows = recalculated_lives(rows, histories, settings)
    shortest, required = (
        rows[["life", "radiation_years", "cycle_years"]].min(axis=1),
        rows["required_years"],
    )
    return rows.assign(
        temperature=settings.celsius(rows["service_kelvin"] + rows["temperature_step"]),
        change=100 * (rows["life"] / rows["thermal_life"] - 1),
        meets=either(meets(shortest, required)).where(required.notna()),
    )
