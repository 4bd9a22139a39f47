"""The material library: each record's slope, intercept and dose limit."""

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import MATERIALS
from eqbook.methods.shared.calculation.links import Workings, energies, flagged, follow
from eqbook.problems import refuse, steady

_MISMATCH = 0.005


def calculate(workings: Workings) -> None:
    table = workings.inputs.tables[MATERIALS.name]
    typed = table.frame
    is_blank = typed[["energy", "energy_name", "slope", "intercept"]].isna().all(axis=1)
    names = typed["energy_name"].mask(is_blank, _fitted_names(typed["material"], workings))
    library = workings.add("library", energies(workings, table.base("energy"), names))
    library["item"] = typed["material"]
    numbers = typed.groupby("material").cumcount() + 1
    library["record"] = [
        f"{number}: {source[:120] if source else 'no source'}"
        for number, source in zip(numbers, table.typed("source"), strict=True)
    ]
    library["slope"] = typed["slope"].fillna(workings.slope(library["energy"]))
    library["intercept"] = typed["intercept"]
    if workings.fits:
        fitted = follow(workings.tables["fits"]["intercept"], library["fit"])
        library["intercept"] = typed["intercept"].fillna(fitted.where(typed["slope"].isna()))
    library["dose_limit"] = table.base("dose_limit")
    _check(library, table, is_blank)
    _warn(library, table, workings)


def _fitted_names(materials: "pd.Series[str]", workings: Workings) -> "pd.Series[str]":
    """The aging data of the same name, in any letter case if no name is just the same."""
    names = [fit.values["item"] for fit in workings.fits]
    spelt = {name.casefold(): name for name in names}
    return materials.map(lambda name: name if name in names else spelt.get(name.casefold(), ""))


def _check(library: pd.DataFrame, table: InputTable, is_blank: "pd.Series[bool]") -> None:
    is_thermal = library["slope"].notna()
    has_thermal = is_thermal.groupby(library["item"]).transform("any")
    is_dose_only = is_blank & has_thermal & library["dose_limit"].notna()
    faults = (
        (
            ~is_thermal & ~is_dose_only,
            "energy",
            "this record has no slope or energy, and Aging data has no material of its name. "
            "Give one or the other.",
        ),
        (
            is_thermal & library["intercept"].isna(),
            "intercept",
            "Intercept is empty. Fill it in, or leave the slope and energy empty too, to take "
            "all three from Aging data.",
        ),
    )
    refuse(
        f"{entry.place(key)}: {message}"
        for mask, key, message in faults
        for _, entry in flagged(table.entries, mask)
    )


def _warn(library: pd.DataFrame, table: InputTable, workings: Workings) -> None:
    typed = table.frame
    has_values = typed[["energy", "slope", "intercept", "dose_limit"]].notna().any(axis=1)
    for index, entry in flagged(table.entries, has_values & typed["source"].isna()):
        workings.warn(
            "no-source",
            entry,
            "material",
            f"{library['item'][index]}: this library record has no source. Name one under Source.",
        )
    implied = workings.slope(library["energy"])
    for index, entry in flagged(table.entries, (implied / library["slope"] - 1).abs() > _MISMATCH):
        workings.warn(
            "slope-mismatch",
            entry,
            "slope",
            f"{library['item'][index]}: the slope is {steady(library['slope'][index]):,.1f} K, "
            f"but the energy gives {steady(implied[index]):,.1f} K. The slope is used.",
        )
    for index, entry in flagged(table.entries, library["slope"].isna()):
        workings.warn(
            "dose-only",
            entry,
            "material",
            f"{library['item'][index]}: this record has no thermal data, and counts for its dose "
            "limit only.",
        )
