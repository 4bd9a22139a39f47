"""Finding the rows of each listed type, and the replacements of each piece's members."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from eqbook.inputs.model import Entry, Inputs
from eqbook.inputs.schema import Schema
from eqbook.methods.equipment_list.table import REPLACEMENTS


class NumberedRow(NamedTuple):
    """An input row with its number, counted from 1."""

    number: int
    entry: Entry


class Replaced(NamedTuple):
    """The rows of Replacements for one member, and the one that has the latest date."""

    first: int
    last: int
    latest: Entry


class Types:
    """`rows` has each type's rows, for each table that has any."""

    def __init__(self, inputs: Inputs) -> None:
        self.rows: dict[Schema, dict[str, list[NumberedRow]]] = {}
        for schema, table in inputs.tables.items():
            for number, entry in enumerate(table.entries if schema.of_types else (), 1):
                if entry.listed_type:
                    of_the_table = self.rows.setdefault(schema, defaultdict(list))
                    of_the_table[entry.listed_type].append(NumberedRow(number, entry))

    @property
    def schemas(self) -> list[Schema]:
        return list(self.rows)

    def entries(self, type_name: str, schema: Schema) -> list[Entry]:
        return [row.entry for row in self.rows.get(schema, {}).get(type_name, ())]

    def names(self, type_name: str, schema: Schema, key: str) -> list[str]:
        """Return the names that a type's rows have in a column."""
        return [entry.values[key] for entry in self.entries(type_name, schema)]


def replacements_of(inputs: Inputs) -> dict[tuple[str, str], Replaced]:
    """Return the replacements by the names of the piece and of its member."""
    table, found = inputs.get(REPLACEMENTS), {}
    for names, group in groupby(enumerate(table.entries if table else (), 1), _names_of):
        numbers, entries = zip(*group, strict=True)
        found[names] = Replaced(numbers[0], numbers[-1], _latest(entries))
    return found


def _names_of(row: tuple[int, Entry]) -> tuple[str, str]:
    return row[1].values["equipment"], row[1].values["part"]


def _latest(entries: Iterable[Entry]) -> Entry:
    return max(entries, key=lambda entry: entry.values["replaced"])
