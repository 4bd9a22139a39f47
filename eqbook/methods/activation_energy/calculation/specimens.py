"""Collecting each material's points to fit: rows of Aging data, or times to an end point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import Entry, InputTable
from eqbook.inputs.notation.numbers import Column
from eqbook.methods.activation_energy.table import LOGNORMAL
from eqbook.methods.end_point.calculation.crossings import EndPoints
from eqbook.methods.shared.calculation.links import follow, groups, numbers_of

Points = dict[str, Any]
"""Columns of one length."""


@dataclass(frozen=True)
class Specimens:
    """One material's points.

    `curve` is the kind of curve that gave the end points, or "" for Aging data.
    """

    material: str
    entries: Sequence[Entry]
    points: Points
    distribution: str = LOGNORMAL
    curve: str = ""


def of_aging_data(table: InputTable) -> Iterator[Specimens]:
    """Yield each material's points from Aging data."""
    typed = table.frame
    columns = _points(
        typed["temperature"], table.base("temperature"), typed["time"], table.base("time")
    )
    columns |= {
        "failed": typed["failed"].fillna("yes").to_numpy(str),
        "count": typed["count"].fillna(1).to_numpy(),
    }
    for material, first, last in groups(typed["material"]).itertuples(index=False):
        # Failures come first, so that a chart can draw them apart from the survivors.
        rows = first - 1 + np.argsort(columns["failed"][first - 1 : last] == "no", kind="stable")
        entries = table.entries[first - 1 : last]
        named = (entry.values.get("distribution") for entry in entries)
        points = {name: column[rows] for name, column in columns.items()}
        yield Specimens(material, entries, points, next(filter(None, named), LOGNORMAL))


def of_end_points(found: EndPoints) -> Iterator[Specimens]:
    """Yield each material's points from the times to its end point."""
    table, ovens = found.table, found.ovens
    hours, kelvin = ovens["time_to_end_point"], follow(table.base("temperature"), ovens["row"])
    columns = _points(ovens["temperature"], kelvin, hours, hours)
    for number, material in enumerate(found.materials.to_dict("records"), 1):
        rows = np.flatnonzero((ovens["material"] == number) & hours.notna())
        entries = table.entries[material["first"] - 1 : material["last"]]
        points = {name: column[rows] for name, column in columns.items()}
        yield Specimens(material["item"], entries, points, curve=material["curve"])


def _points(temperature: Column, kelvin: Column, time: Column, hours: Column) -> Points:
    """Return the columns of the points to fit, where each is one failed specimen."""
    rows = pd.DataFrame(
        {"temperature": temperature, "kelvin": kelvin, "time": time, "hours": hours}
    )
    rows = rows.assign(row=numbers_of(rows), failed="yes", count=1.0, x=1 / kelvin, y=np.log(hours))
    return {str(name): column.to_numpy() for name, column in rows.items()}
