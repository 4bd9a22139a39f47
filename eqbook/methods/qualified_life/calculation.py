"""Qualified life from an aging test, and what a test would need (Bornt, Choi)."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import QUALIFIED_LIFE, TEN_DEGREE_RULE
from eqbook.methods.service import calculation as service
from eqbook.methods.shared.calculation.links import (
    NOT_LIMITING,
    Number,
    Workings,
    flagged,
    follow,
    meets,
    or_text,
    refuse_extremes,
    table_energies,
    verdict,
    warn_if_unsourced,
    warn_of_extrapolation,
)
from eqbook.methods.ten_degree_rule.calculation import BAND, equivalent_energy
from eqbook.problems import steady

NOT_REACHABLE = "not reachable"
_VARIANTS = pd.DataFrame({"energy_step": [-0.05, 0.05, 0, 0], "temperature_step": [0.0, 0, -5, 5]})
_LEAST_ENERGY = 0.001


def acceleration_factor(slope: Number, service: Number, aging: Number) -> Number:
    """How many hours at the service temperature equal one at the aging temperature.

    Choi (ten-degree rule), Equation 7. His Table 1 has 2.502 for 0.8 eV from 40 to 50 °C.

    >>> f"{acceleration_factor(0.8 / 8.617e-5, 313.15, 323.15):.2f}"
    '2.50'
    """
    return np.exp(slope * (aging - service) / (service * aging))


def calculate(workings: Workings) -> None:
    table = workings.inputs.tables[QUALIFIED_LIFE.name]
    items = pd.concat(
        [table_energies(workings, table), service.conditions(workings, table)], axis=1
    )
    workings.add("items", items)
    items["item"] = table.frame["item"]
    items["aging_kelvin"] = table.base("aging_temperature")
    items["aging_hours"] = table.base("aging_time")
    items["required_years"] = service.required_years(workings, table)
    lowest = np.fmin(service.coldest(workings, items), items["aging_kelvin"])
    refuse_extremes(table.entries, "energy", items["slope"], lowest - 10)
    service.add_effective_temperature(workings, items)
    items["service_temperature"] = workings.celsius(items["service_kelvin"])
    _add_results(items, workings)
    _add_ten_degree_rule(items, table, workings)
    service.add_replacement(workings, table, items, "qualified_life")
    _add_sensitivity(items, workings)
    _warn(items, table, workings)


def _add_results(items: pd.DataFrame, workings: Workings) -> None:
    year = workings.settings["Hours_per_year"]
    factor = acceleration_factor(items["slope"], items["service_kelvin"], items["aging_kelvin"])
    required = items["required_years"] * year
    items["acceleration_factor"] = factor
    items["qualified_life"] = factor * items["aging_hours"] / year
    items["required_aging_time"] = required / factor
    shift = items["shift"] = (np.log(required) - np.log(items["aging_hours"])) / items["slope"]
    for name, inverse, text in (
        ("required_aging_temperature", 1 / items["service_kelvin"] - shift, NOT_REACHABLE),
        ("maximum_service_temperature", 1 / items["aging_kelvin"] + shift, NOT_LIMITING),
    ):
        items[name] = or_text(workings.celsius(1 / inverse), inverse <= 0, text)
    items["verdict"] = verdict(meets(items["qualified_life"], items["required_years"]))
    items["verdict"] = items["verdict"].where((items["qualified_life"] * required).notna())


def _add_ten_degree_rule(items: pd.DataFrame, table: InputTable, workings: Workings) -> None:
    settings = workings.settings
    aging = items["rule_kelvin"] = items["aging_kelvin"].where(
        table.frame["energy_name"] == TEN_DEGREE_RULE
    )
    items["rule_factor"] = 2 ** ((aging - items["service_kelvin"]) / BAND)
    items["ten_degree_life"] = (
        items["rule_factor"] * items["aging_hours"] / settings["Hours_per_year"]
    )
    items["ten_degree_equivalent_energy"] = equivalent_energy(
        items["service_kelvin"], aging, settings["Boltzmann_constant"]
    )


def _add_sensitivity(items: pd.DataFrame, workings: Workings) -> None:
    """The life again for each variant. Another energy also weights the service afresh."""
    kept = ["number", "item", "energy", "aging_kelvin", "aging_hours", *service.CONDITIONS]
    rows = items.loc[items["qualified_life"].notna(), kept].rename(columns={"number": "owner"})
    rows = rows.merge(_VARIANTS, how="cross")
    rows = rows[rows["energy"] + rows["energy_step"] >= _LEAST_ENERGY].reset_index(drop=True)
    if rows.empty:
        return
    rows["slope"] = workings.slope(rows["energy"] + rows["energy_step"])
    service.add_effective_temperature(workings, rows)
    moved = rows["service_kelvin"] + rows["temperature_step"]
    factor = acceleration_factor(rows["slope"], moved, rows["aging_kelvin"])
    rows["life"] = factor * rows["aging_hours"] / workings.settings["Hours_per_year"]
    rows["change"] = 100 * (rows["life"] / follow(items["qualified_life"], rows["owner"]) - 1)
    workings.add("variants", rows)


def _warn(items: pd.DataFrame, table: InputTable, workings: Workings) -> None:
    def warn(code: str, mask: Number, key: str, message: str) -> None:
        for index, entry in flagged(table.entries, mask):
            row = items.loc[index].map(
                lambda each: steady(each) if isinstance(each, float) else each
            )
            workings.warn(code, entry, key, f"{row['item']}: {message.format(**row)}")

    least = workings.settings["Minimum_aging_time"]
    items["hours"] = items["aging_hours"].fillna(items["required_aging_time"])
    warn(
        "short-aging",
        items["hours"].notna() & ~meets(items["hours"], least),
        "aging_time",
        f"{{hours:.4g}} h of aging is under the minimum of {least:g} h. Age for longer, at a "
        "lower temperature.",
    )
    warn(
        "no-acceleration",
        items["acceleration_factor"].notna() & ~meets(items["acceleration_factor"], 1),
        "aging_temperature",
        "the oven is cooler than the service, so the test accelerates nothing. Check both "
        "temperatures.",
    )
    warn(
        "ten-degree-not-conservative",
        items["rule_factor"].notna() & ~meets(items["rule_factor"], items["acceleration_factor"]),
        "energy",
        "0.8 eV gives an acceleration factor of {acceleration_factor:.4g}, and the ten-degree "
        "rule itself only {rule_factor:.4g}. The life claimed is longer than the rule supports.",
    )
    warn_if_unsourced(workings, table)
    warn_of_extrapolation(workings, table.entries, "service", items)
