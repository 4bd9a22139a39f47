"""Finding names that were replaced by others, so that a rename counts as one change."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from eqbook.inputs.model import Entry, Inputs
from eqbook.inputs.schema import Field, Schema

_ALIKE = 0.7
_MOST_WEIGHED = 10_000

_Uses = dict[str, Counter[tuple[Any, ...]]]


@dataclass(frozen=True)
class Renames:
    """`names` maps each old name to its new one, and `columns` to the column that has it.

    A part may be renamed as a whole name, such as "Valve / Seat".
    """

    names: dict[str, str]
    columns: dict[str, str]

    def of(self, name: str) -> str:
        """Return the new name for an old one, or the same name if it was not renamed."""
        if name in self.names:
            return self.names[name]
        pieces = " / ".join(self.names.get(word, word) for word in name.split(" / "))
        return self.names.get(pieces, pieces)

    def within(self, text: Any) -> Any:
        """Replace the old names inside a text, such as a reason."""
        if not (isinstance(text, str) and self.names):
            return text
        return self._pattern.sub(lambda found: self.names[found[0]], text)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        """Return a pattern that finds any renamed name in a text."""
        names = "|".join(map(re.escape, sorted(self.names, key=len, reverse=True)))
        return re.compile(rf"(?<!\w)(?:{names})(?!\w)")


def find_renames(old: Inputs, new: Inputs) -> Renames:
    """Pair each name that is gone with a new name that stands in the same or similar rows."""
    before, after = _names(old), _names(new)
    gone, come = _uses(old, before.keys() - after.keys()), _uses(new, after.keys() - before.keys())
    twins: dict[frozenset[Any], list[str]] = {}
    for name, uses in come.items():
        twins.setdefault(frozenset(uses.items()), []).append(name)
    found = {
        name: same.pop(0)
        for name, uses in gone.items()
        if (same := twins.get(frozenset(uses.items())))
    }
    left = [
        [name for name in side if name not in taken]
        for side, taken in ((gone, found), (come, {*found.values()}))
    ]
    pairs = product(*left) if len(left[0]) * len(left[1]) <= _MOST_WEIGHED else ()
    for likeness, first, second in sorted(
        ((_likeness(gone[a], come[b]), a, b) for a, b in pairs), reverse=True
    ):
        if likeness >= _ALIKE and first not in found and second not in found.values():
            found[first] = second
    # An answer names "Valve / Seat", which changes with the valve and is no second change.
    simple = Renames({name: found[name] for name in found if " / " not in name}, {})
    found = {
        name: to for name, to in found.items() if name in simple.names or simple.of(name) != to
    }
    return Renames(found, {name: before[name] for name in found})


def _likeness(first: Counter[Any], second: Counter[Any]) -> float:
    """Return the share of cells that two names' rows have in common."""
    return (first & second).total() / (first | second).total()


def _named_cells(inputs: Inputs) -> Iterator[tuple[Schema, Field, Entry, str]]:
    """Yield each input cell that holds a name or a link."""
    for schema, table in inputs.tables.items():
        for field in (field for field in schema.fields if field.kind == "name" or field.links):
            for entry in table.entries:
                if isinstance(name := entry.values.get(field.key), str) and not name.endswith(
                    field.endings
                ):
                    yield schema, field, entry, name


def _names(inputs: Inputs) -> dict[str, str]:
    """Map each name to the first column that has it."""
    cells = reversed(list(_named_cells(inputs)))
    return {name: f"{schema.name}: {field.label}" for schema, field, _, name in cells}


def _uses(inputs: Inputs, names: Collection[str]) -> _Uses:
    """Count, for each name, the cells of the rows that have it. Other changed names are blanked."""
    uses: _Uses = {}
    for schema, field, entry, name in _named_cells(inputs):
        if name in names:
            cells = (
                (key, None if value in names else value) for key, value in entry.values.items()
            )
            uses.setdefault(name, Counter()).update(
                (schema.name, field.key, *cell) for cell in cells
            )
    return uses
