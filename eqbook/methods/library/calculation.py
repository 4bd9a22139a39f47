"""Working out each library record's slope, intercept and dose limit."""

from dataclasses import dataclass

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import energies, high_energies
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import follow, groups, links_to, per_owner
from eqbook.methods.shared.equations import Column
from eqbook.problems import refuse

_MISMATCH = 0.005


@dataclass(frozen=True)
class Library:
    table: InputTable
    rows: pd.DataFrame
    materials: pd.DataFrame
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        return {"library": Computed(self.rows), "materials": Computed(self.materials)}

    def of_materials(self, names: Column) -> pd.DataFrame:
        """Return each material's link, its first and last dataset, and their lowest dose limit."""
        link = links_to(self.materials["item"], names)
        found = follow(self.materials[["first", "last", "dose_limit"]], link).assign(material=link)
        return found.rename(columns={"first": "first_dataset", "last": "last_dataset"})


def calculate(table: InputTable, fits: Fits | None) -> Library:
    """Return the slope and intercept of each library record, and each lowest dose limit."""
    typed = table.frame
    is_blank = typed[["energy", "energy_name", "slope", "intercept"]].isna().all(axis=1)
    names = typed["energy_name"].mask(is_blank, _fitted_names(typed["material"], fits))
    given, numbers = energies(table, fits, names), typed.groupby("material").cumcount() + 1
    rows = given.assign(
        item=typed["material"],
        title=numbers.astype(str) + ": " + typed["source"].fillna("no source").str[:120],
        implied=given["slope"],
        slope=typed["slope"].fillna(given["slope"]),
        intercept=typed["intercept"].fillna(given["fit_intercept"].where(typed["slope"].isna())),
        dose_limit=table.base("dose_limit"),
    )
    check = Checker(table.entries, rows)
    _check(check, is_blank)
    materials = groups(rows["item"])
    link = links_to(materials["item"], rows["item"])
    materials = materials.assign(dose_limit=per_owner(rows["dose_limit"], link, "min"))
    return Library(
        table, rows.assign(material=link), materials, _warnings(check, typed, table.settings)
    )


def _fitted_names(materials: Column, fits: Fits | None) -> Column:
    """Return the fit with each material's name, or "". Case is ignored if none matches exactly."""
    names = fits.rows["item"].tolist() if fits else []
    spelt = {name.lower(): name for name in names}
    return materials.map(lambda name: name if name in names else spelt.get(name.lower(), ""))


def _check(check: Checker, is_blank: Column) -> None:
    """Refuse a record with no slope or no intercept, unless it only gives a dose limit."""
    rows = check.rows
    is_thermal = rows["slope"].notna()
    has_thermal = is_thermal.groupby(rows["item"]).transform("any")
    is_dose_only = is_blank & has_thermal & rows["dose_limit"].notna()
    no_slope = (
        "this record has no slope or energy, and no material of its name is fitted. Give one "
        "or the other."
    )
    no_intercept = (
        "Intercept is empty. Fill it in, or leave the slope and energy empty too, to take all "
        "three from the fit of the same name."
    )
    refuse(
        check.problems(~is_thermal & ~is_dose_only, "energy", no_slope)
        + check.problems(is_thermal & rows["intercept"].isna(), "intercept", no_intercept)
    )


def _warnings(check: Checker, typed: pd.DataFrame, settings: Settings) -> list[Doubt]:
    """Warn about records with no source, no thermal data, or a slope that does not fit."""
    slope, implied = check.rows["slope"], check.rows["implied"]
    has_values = typed[["energy", "slope", "intercept", "dose_limit"]].notna().any(axis=1)
    unsourced = "this library record has no source. Name one under Source."
    mismatch = (
        "the slope is {slope:,.1f} K, but the energy gives {implied:,.1f} K. The slope is used. "
        "If it is wrong, so is the life of every part of this material. Correct one of them."
    )
    dose_only = "this record has no thermal data, and counts for its dose limit only."
    return [
        *check.warn("no-source", has_values & typed["source"].isna(), "material", unsourced),
        *check.warn("slope-mismatch", (implied / slope - 1).abs() > _MISMATCH, "slope", mismatch),
        *high_energies(check, "energy", slope * settings.boltzmann_constant),
        *check.warn("dose-only", slope.isna(), "material", dose_only),
    ]
