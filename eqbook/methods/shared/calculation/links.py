"""What the methods share: their results so far, and the small steps that several take."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Entry, Inputs, InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.problems import Finding, InputError, refuse, steady

Number = Any
"""A float, or a NumPy array or pandas Series of them."""

TOLERANCE = 1e-9
TEN_DEGREE_ENERGY = 0.8
QUALIFIED, NOT_QUALIFIED = "qualified", "not qualified"
NOT_AVAILABLE, NOT_LIMITING = "not available", "not limiting"
MOST_FORMULAS = 5_000_000
_LARGEST_EXPONENT = 600
_LEAST_SLOPE = 10


@dataclass
class Fit:
    """One material's fit: its rows of Aging data, its single values, and the line to draw."""

    first: int
    points: pd.DataFrame
    values: dict[str, Any]
    line: pd.DataFrame


@dataclass
class Workings:
    """Every number of a calculation, in tables by name. A link is a row number, from 1."""

    inputs: Inputs
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    fits: list[Fit] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)

    @property
    def settings(self) -> dict[str, float]:
        return self.inputs.settings

    def add(self, name: str, frame: pd.DataFrame) -> pd.DataFrame:
        frame["number"] = np.arange(1, len(frame) + 1)
        self.tables[name] = frame
        return frame

    def warn(self, code: str, entry: Entry, key: str, message: str) -> None:
        self.warnings.append(Finding(code, entry.where(key), message))

    def celsius(self, kelvin: Number) -> Number:
        return kelvin - self.settings["Kelvin_offset"]

    def slope(self, energy: Number) -> Number:
        return energy / self.settings["Boltzmann_constant"]


def meets(value: Number, limit: Number) -> Number:
    """Whether a value reaches a limit, round-off forgiven.

    >>> bool(meets(11.0, 1.25 * 8.8))
    True
    """
    return value >= limit - TOLERANCE * np.abs(limit)


def verdict(is_qualified: Number) -> Any:
    return np.where(is_qualified, QUALIFIED, NOT_QUALIFIED).astype(object)


def or_text(values: "pd.Series[Any]", is_text: Number, text: str) -> "pd.Series[Any]":
    return values.astype(object).mask(is_text, text)


def row_numbers(names: "pd.Series[Any]", targets: Iterable[str]) -> "pd.Series[float]":
    """The link to each name, or NaN."""
    numbers = {name: float(number) for number, name in enumerate(targets, 1)}
    return pd.Series([numbers.get(name, np.nan) for name in names.tolist()], index=names.index)


def follow(column: "pd.Series[Any]", links: "pd.Series[Any]") -> "pd.Series[Any]":
    """The values that links point at, and NaN where there is no link."""
    rows = links.fillna(0).astype(int) - 1
    return column.reindex(rows).set_axis(links.index)


def groups(names: "pd.Series[Any]") -> pd.DataFrame:
    """Each name of a column that has equal names together, with its first and last row."""
    starts = np.flatnonzero(names.ne(names.shift()))
    lasts = [*starts[1:], len(names)]
    return pd.DataFrame({"item": names.iloc[starts].tolist(), "first": starts + 1, "last": lasts})


def expand(first: "pd.Series[Any]", last: "pd.Series[Any]", what: str) -> tuple[Any, Any]:
    """For each row number from each `first` to its `last`: the link back, and the number."""
    counts = (last - first + 1).fillna(0).astype(int).to_numpy()
    if counts.sum() > MOST_FORMULAS / 5:
        raise InputError(
            f"The record would need {counts.sum():,} rows of {what}. The limits are 1 million rows "
            "to a sheet and 5 million formulas. Split the calculation, or use fewer steps."
        )
    owners = np.repeat(np.arange(len(counts)), counts)
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return owners + 1, first.to_numpy()[owners].astype(int) + within


def row_ranges(owners: "pd.Series[Any]", count: int) -> tuple[Any, Any]:
    """The first and last row that links back to each of `count` owners."""
    rows = pd.Series(np.arange(1, len(owners) + 1)).groupby(owners.to_numpy())
    ends = rows.agg(["min", "max"]).reindex(range(1, count + 1))
    return ends["min"].to_numpy(), ends["max"].to_numpy()


def flagged(entries: Sequence[Entry], mask: Number) -> list[tuple[int, Entry]]:
    return [(index, entries[index]) for index in np.flatnonzero(mask).tolist()]


def refuse_rows(entries: Sequence[Entry], mask: Number, key: str, message: str) -> None:
    refuse(f"{entry.place(key)}: {message}" for _, entry in flagged(entries, mask))


def refuse_extremes(entries: Sequence[Entry], key: str, slope: Number, coldest: Number) -> None:
    """Refuse what would overflow or lose its digits in a spreadsheet, as no real material does."""
    refuse_rows(
        entries,
        (slope > _LARGEST_EXPONENT * coldest) | (slope < _LEAST_SLOPE),
        key,
        "with this energy and these temperatures the Arrhenius term is beyond what a spreadsheet "
        "can hold. Check both, and their units.",
    )


def energies(
    workings: Workings, numbers: "pd.Series[float]", names: "pd.Series[Any]"
) -> pd.DataFrame:
    """Each row's `energy` in eV, whether typed or named, and its link to a `fit`."""
    fits = workings.tables.get("fits", pd.DataFrame({"item": [], "activation_energy": []}))
    link = row_numbers(names, fits["item"])
    linked = follow(fits["activation_energy"], link).mask(
        names == TEN_DEGREE_RULE, TEN_DEGREE_ENERGY
    )
    return pd.DataFrame({"fit": link, "energy": numbers.fillna(linked)})


def table_energies(workings: Workings, table: InputTable) -> pd.DataFrame:
    frame = energies(workings, table.base("energy"), table.frame["energy_name"])
    frame["slope"] = workings.slope(frame["energy"])
    return frame


def warn_if_unsourced(workings: Workings, table: InputTable) -> None:
    for _, entry in flagged(
        table.entries, table.frame["energy"].notna() & table.frame["source"].isna()
    ):
        name = entry.values[table.schema.fields[0].key]
        workings.warn(
            "no-source",
            entry,
            "energy",
            f"{name}: the activation energy has no source. Name one under Source.",
        )


def warn_of_extrapolation(
    workings: Workings, entries: Sequence[Entry], key: str, rows: pd.DataFrame
) -> None:
    """`rows` has an `item`, its link to a `fit`, and the `service_kelvin` at which it is used."""
    if not workings.fits:
        return
    fits = workings.tables["fits"]
    below = follow(fits["coolest"], rows["fit"]) - rows["service_kelvin"]
    is_far = below.notna() & ~meets(workings.settings["Extrapolation_limit"], below)
    for index, entry in flagged(entries, is_far):
        material = fits["item"][rows["fit"][index] - 1]
        workings.warn(
            "extrapolation",
            entry,
            key,
            f"{rows['item'][index]}: the fit of {material} is used {steady(below[index]):.0f} "
            "°C below its coolest test. If another aging mechanism governs there, the life is "
            "overstated.",
        )
