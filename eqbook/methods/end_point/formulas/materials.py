"""What is typed for each material of Property data, which decides the columns of its sheets."""

from collections.abc import Sequence
from typing import NamedTuple

from eqbook.inputs.model import Entry, InputTable
from eqbook.methods.end_point.table import LINEAR


class MeasuredMaterial(NamedTuple):
    name: str
    entries: Sequence[Entry]
    curve: str
    ovens: int


def measured_materials(table: InputTable) -> list[MeasuredMaterial]:
    found = []
    for name, entries in table.grouped("material").items():
        rows = [entry.values for entry in entries]
        curve = next(filter(None, (row.get("curve") for row in rows)), LINEAR)
        ovens = {row["temperature"] for row in rows if row["time"] > 0}
        found.append(MeasuredMaterial(name, entries, curve, len(ovens)))
    return found
