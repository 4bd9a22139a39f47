"""The names of the zones, materials, histories, services and profiles that a record uses."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from eqbook.inputs.model import Entry, Inputs
from eqbook.methods.equipment_list.table import ZONES
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.profiles.table import PROFILES
from eqbook.methods.registry import SCHEMAS
from eqbook.methods.remaining_life.table import PERIODS
from eqbook.methods.shared.table import FITTED
from eqbook.methods.weighted_temperature.table import HISTORY

LIBRARY_MATERIAL, TESTED_MATERIAL = "material", "tested material"
KINDS = {
    ZONES.name: "zone",
    HISTORY.name: "history",
    MATERIALS.name: LIBRARY_MATERIAL,
    **dict.fromkeys(FITTED, TESTED_MATERIAL),
    PERIODS.name: "service",
    **dict.fromkeys(PROFILES, "profile"),
}
"""What the names in each of these tables are. Tables of one kind share their names."""

TABLES = {schema.name: schema for schema in SCHEMAS}
_WITH_OWN_RESULTS = {HISTORY.name, *FITTED}

Rows = Mapping[str, Sequence[Entry]]
"""Input rows, by the name of their table."""


class Name(NamedTuple):
    kind: str
    text: str

    def __str__(self) -> str:
        return f'{self.kind} "{self.text}"'

    @property
    def key(self) -> "Name":
        """The name in a form that matches whatever its letter case is."""
        return Name(self.kind, folded(self.text))


class Named(NamedTuple):
    """The rows that have one name, and their table."""

    table: str
    entries: list[Entry]


def folded(text: str) -> str:
    """Return a text without the differences that do not make another name."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def rows_of(inputs: Inputs) -> Rows:
    return {schema.name: table.entries for schema, table in inputs.tables.items()}


def name_of(table: str, entry: Entry) -> Name:
    return Name(KINDS[table], entry.values[TABLES[table].fields[0].key])


def by_name(rows: Rows) -> dict[Name, Named]:
    """Group the rows of the tables that give names."""
    groups: dict[Name, Named] = {}
    for table in (table for table in rows if table in KINDS):
        for entry in rows[table]:
            groups.setdefault(name_of(table, entry), Named(table, [])).entries.append(entry)
    return groups


def used_in(rows: Rows) -> set[Name]:
    """Return the names on which a result rests. A zone with no equipment in it is not one."""
    groups = by_name(rows)
    starts = [name for name, named in groups.items() if named.table in _WITH_OWN_RESULTS]
    for table in (table for table in rows if table not in KINDS):
        starts += links_from(table, rows[table])
    return reached_from(starts, groups)


def reached_from(starts: Iterable[Name], groups: Mapping[Name, Named]) -> set[Name]:
    """Return the names in `groups` that are among `starts`, or that their rows lead to."""
    spellings: dict[Name, list[Name]] = {}
    for name in groups:
        spellings.setdefault(name.key, []).append(name)
    reached, waiting = set[Name](), set(starts)
    while waiting:
        wanted = waiting.pop()
        for name in [wanted] if wanted in groups else spellings.get(wanted.key, ()):
            if name not in reached:
                reached.add(name)
                waiting.update(links_from(*groups[name]))
    return reached


def links_from(table: str, entries: Sequence[Entry]) -> Iterator[Name]:
    """Yield the names that some rows may refer to."""
    schema = TABLES[table]
    for field in schema.fields:
        targets = schema.draws_on if field is schema.fields[0] and schema.draws_on else field.links
        kinds = {KINDS[target] for target in targets if target in KINDS}
        texts = {entry.values.get(field.key) for entry in entries} if kinds else set()
        for text in (text for text in texts if isinstance(text, str)):
            bare = {text, *(text.removesuffix(ending) for ending in field.endings)}
            yield from (Name(kind, spelt) for kind in kinds for spelt in bare)
