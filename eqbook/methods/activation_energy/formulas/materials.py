"""What is typed for each fitted material, which decides what its sheet has."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from eqbook.inputs.model import Entry, Inputs, InputTable
from eqbook.methods.activation_energy.table import AGING, LOGNORMAL, WEIBULL
from eqbook.methods.end_point.formulas.materials import measured_materials
from eqbook.methods.end_point.table import PROPERTY
from eqbook.xlsx.text_equality import equality_key, spelling_counts


@dataclass(frozen=True)
class Material:
    """One material to fit. Its points stand in the table `source`, from row `first` on.

    points: how many points it has. For Property data, this counts ovens that are left out too.
    curve: the kind of curve that gives the end points, or "" for Aging data.
    scope: the name of its tables in the record.
    has_namesake: whether a formula's `=` may take another material's name for its own.
    """

    name: str
    entries: Sequence[Entry]
    source: str
    first: int
    points: int
    ovens: int
    units: Mapping[str, str]
    curve: str = ""
    distribution: str = LOGNORMAL
    has_survivors: bool = False
    has_counts: bool = False
    scope: str = ""
    has_namesake: bool = False

    @property
    def is_by_likelihood(self) -> bool:
        return self.has_survivors or self.distribution == WEIBULL


def materials_of(inputs: Inputs) -> list[Material]:
    """Return the materials of Aging data, and then those of Property data."""
    aged, measured = inputs.get(AGING), inputs.get(PROPERTY)
    found = [*(_aged(aged) if aged else ()), *(_measured(measured) if measured else ())]
    spellings = spelling_counts(material.name for material in found)
    return [
        replace(
            material, scope=f"fit {number}", has_namesake=spellings[equality_key(material.name)] > 1
        )
        for number, material in enumerate(found, 1)
    ]


def _aged(table: InputTable) -> Iterator[Material]:
    """Yield each material of Aging data."""
    first, has_counts = 0, table.has("count")
    for name, entries in table.grouped("material").items():
        rows = [entry.values for entry in entries]
        yield Material(
            name,
            entries,
            AGING.name,
            first,
            points=len(rows),
            ovens=len({row["temperature"] for row in rows}),
            units=table.units,
            distribution=next(filter(None, (row.get("distribution") for row in rows)), LOGNORMAL),
            has_survivors=any(row.get("failed") == "no" for row in rows),
            has_counts=has_counts,
        )
        first += len(rows)


def _measured(table: InputTable) -> Iterator[Material]:
    """Yield the materials whose points are ovens. Those that count come first in their table."""
    first, units = 0, {"temperature": table.units["temperature"], "time": "h"}
    for name, entries, curve, ovens in measured_materials(table):
        yield Material(name, entries, "end points", first, ovens, ovens, units, curve)
        first += ovens
