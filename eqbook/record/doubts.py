"""Finding the warnings that concern a row: its own, and those of every row that it uses."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from eqbook.inputs.model import Doubt, Entry, Inputs, Origin
from eqbook.inputs.schema import ASSUMPTIONS, Schema
from eqbook.problems import Finding

_SAID_OTHERWISE = {"no-required-life", "no-radiation", "short-of-required"}
"""A conclusion's own words say these."""

_Group = tuple[str, str]
"""A table's name, and the name of some of its rows."""


def open_assumptions(inputs: Inputs) -> list[Finding]:
    """Return a warning for each assumption that needs confirmation."""
    table = inputs.get(ASSUMPTIONS)
    return [
        Doubt(
            "open-assumption",
            entry.place("unconfirmed").where,
            f"Assumption {number} needs confirmation: {entry.values['assumption']}",
        )
        for number, entry in enumerate(table.entries if table else (), 1)
        if entry.values.get("unconfirmed") == "yes"
    ]


class Doubts:
    """An index of the warnings by the input rows that they concern."""

    def __init__(self, inputs: Inputs, warnings: Sequence[Finding]) -> None:
        self._warnings = warnings
        self._about: dict[Entry | Origin | None, set[int]] = {None: set()}
        for number, finding in enumerate(warnings):
            if isinstance(finding, Doubt) and finding.code not in _SAID_OTHERWISE:
                self._about.setdefault(finding.about, set()).add(number)
        self._group_of: dict[Entry, _Group] = {}
        self._groups: dict[_Group, tuple[Schema, list[Entry]]] = {}
        for schema, table in inputs.tables.items():
            for entry in table.entries:
                name = " / ".join(entry.values[key] for key in schema.unique or schema.group)
                self._group_of[entry] = schema.name, name
                self._groups.setdefault((schema.name, name), (schema, []))[1].append(entry)
        self._of_group = cache(self._warnings_of_group)

    def of(self, entries: Sequence[Entry]) -> list[Finding]:
        """Return the warnings that concern any of these input rows, in their original order."""
        found = self._about[None].union(
            *(self._of_group(self._group_of[entry]) for entry in entries)
        )
        return [self._warnings[number] for number in sorted(found)]

    def _warnings_of_group(self, group: _Group) -> set[int]:
        """Return the numbers of the warnings on a group of rows, and on all that it links to."""
        if group not in self._groups:
            return set()
        schema, entries = self._groups[group]
        direct = (self._about.get(key, ()) for entry in entries for key in (entry, entry.origin))
        linked = {target for entry in entries for target in _targets(schema, entry)}
        return set().union(*direct, *map(self._of_group, linked))


def _targets(schema: Schema, entry: Entry) -> Iterator[_Group]:
    """Yield the groups of rows that an input row links to."""
    yield from ((table, entry.values[schema.fields[0].key]) for table in schema.draws_on)
    for field in schema.fields:
        # What a history says once is its own energy, with which no other row weights it.
        if isinstance(name := entry.values.get(field.key), str) and not field.once:
            yield from product(field.links, {name, *map(name.removesuffix, field.endings)})
