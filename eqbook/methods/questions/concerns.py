"""Finding the equipment that a warning concerns: all that uses its row, directly or by links."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product

from eqbook.inputs.model import Doubt, Entry, Inputs, Origin
from eqbook.inputs.schema import Schema
from eqbook.problems import Finding

_Group = tuple[str, str]
"""A table's name, and the name of some of its rows."""


class Concerns:
    """An index of the equipment by the input rows that it uses.

    `equipment` has the input rows of each piece's own members.
    """

    def __init__(self, inputs: Inputs, equipment: Mapping[str, Sequence[Entry]]) -> None:
        self._names = list(equipment)
        self._groups_of: dict[Entry | Origin, set[_Group]] = defaultdict(set)
        self._links: dict[_Group, set[_Group]] = defaultdict(set)
        for schema, table in inputs.tables.items() if equipment else ():
            for entry in table.entries:
                group = schema.name, schema.name_of(entry.values)
                for source in {entry, *(typed.entry for typed in entry.typed_in.values())}:
                    self._groups_of[source].add(group)
                    self._groups_of[source.origin].add(group)
                self._links[group].update(_targets(schema, entry))
        self._reach = cache(self._with_all_links)
        self._users: dict[_Group, set[int]] = defaultdict(set)
        for number, entries in enumerate(equipment.values()):
            for start in {group for entry in entries for group in self._groups_of[entry]}:
                for group in self._reach(start):
                    self._users[group].add(number)

    def equipment_of(self, warning: Finding) -> list[str]:
        """Return the names of the equipment that a warning concerns."""
        if not isinstance(warning, Doubt):
            return []
        if not warning.concerns:
            return list(self._names)
        groups = (group for concerned in warning.concerns for group in self._groups_of[concerned])
        numbers = set().union(*(self._users[group] for group in groups))
        return [self._names[number] for number in sorted(numbers)]

    def _with_all_links(self, group: _Group) -> set[_Group]:
        """Return a group of rows, and all that it links to directly or through others."""
        return {group}.union(*map(self._reach, self._links.get(group, ())))


def _targets(schema: Schema, entry: Entry) -> Iterator[_Group]:
    """Yield the groups of rows that an input row links to."""
    yield from ((table, entry.values[schema.fields[0].key]) for table in schema.draws_on)
    for field in schema.fields:
        # What a history says once is its own energy, with which no other row weights it.
        if field.links and isinstance(name := entry.values.get(field.key), str) and not field.once:
            yield from product(field.links, {name, *map(name.removesuffix, field.endings)})
