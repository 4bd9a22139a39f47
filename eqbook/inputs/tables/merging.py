"""Merging entries into tables, and checking the names and links between their rows."""

import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from itertools import product

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.model import Doubt, Entry, InputTable
from eqbook.inputs.notation.numbers import significant
from eqbook.inputs.notation.units import convert
from eqbook.inputs.schema import MOST_ROWS, TEN_DEGREE_RULE, Field, Schema
from eqbook.inputs.settings import Settings
from eqbook.inputs.tables.finding import too_many_rows
from eqbook.inputs.tables.types import settle_types
from eqbook.problems import suggest
from eqbook.xlsx.values import show

_MOST_SUGGESTIONS = 50

Entries = Mapping[Schema, list[Entry]]


def build_tables(
    entries: Entries, settings: Settings, feedback: Feedback
) -> dict[Schema, InputTable]:
    """Make each table that has rows. A table that is refused is left out."""
    tables = {}
    for schema, rows in entries.items():
        with feedback.collecting():
            if rows:
                tables[schema] = _table(schema, rows, settings, feedback)
    return tables


def _table(
    schema: Schema, entries: list[Entry], settings: Settings, feedback: Feedback
) -> InputTable:
    """Make one table from the rows of all files, and check its names and groups."""
    if len(entries) > MOST_ROWS:
        raise too_many_rows(str(entries[-1].origin))
    units = _one_unit_a_column(schema, entries, settings)
    groups = _grouped(entries, schema.group)
    measures = (field for field in schema.fields if field.kind == "measure")
    units |= {field.key: _unit_of_a_measure(field, groups, feedback) for field in measures}
    _check_unique(schema, entries, feedback)
    _check_groups(schema, groups, feedback)
    entries = [entry for group in groups for entry in group]
    _warn_of_similar_names(schema, entries, feedback)
    return InputTable(schema, entries, units, settings)


def unify_spellings(entries: Entries) -> None:
    """Give one spelling to names that differ only in how an accent is encoded, as on a Mac."""
    first: dict[str, str] = {}
    for schema, rows in entries.items():
        keys = [field.key for field in schema.fields if field.kind == "name" or field.links]
        for entry, key in product(rows, keys):
            name = entry.values.get(key)
            if isinstance(name, str) and not name.isascii():
                entry.values[key] = first.setdefault(unicodedata.normalize("NFC", name), name)


def resolve_links(entries: Entries, feedback: Feedback) -> None:
    """Spell each link as its target is spelt, and refuse a link to a name that does not exist.

    The types of an equipment list are such names too.
    """
    linking = [
        (field, rows) for schema, rows in entries.items() for field in schema.fields if field.links
    ]
    for field, rows in linking:
        _resolve(field, rows, entries, feedback)
    for first, *others in dict.fromkeys(field.links for field, _ in linking):
        taken, key = _names(entries, [first]), _schema(entries, first).fields[0].key
        for name, entry in _names(entries, others).items():
            if name in taken:
                message = f'the {key} "{name}" is in {first} too. Rename one of them.'
                feedback.refuse(entry.place(key), message)
    settle_types(entries, feedback)


def _schema(entries: Entries, name: str) -> Schema:
    """Return the declaration of the table that has this name."""
    return next(schema for schema in entries if schema.name == name)


def _resolve(field: Field, rows: list[Entry], entries: Entries, feedback: Feedback) -> None:
    """Resolve the links in one column. Letter case is ignored where only one name matches."""
    names = _names(entries, field.links)
    known = [*names, *field.choices, *([TEN_DEGREE_RULE] if field.kind == "energy" else [])]
    taken = set(map(str.casefold, known))
    longer = (name + ending for name in names for ending in field.endings)
    known += (name for name in longer if name.casefold() not in taken)
    target = _schema(entries, field.links[0])
    spellings: dict[str, list[str]] = {}
    for name in dict.fromkeys(known):
        spellings.setdefault(name.casefold(), []).append(name)

    @cache
    def complaint(name: str) -> str:
        """Return the message for a link to a name that does not exist."""
        noun = target.fields[0].label.lower()
        # Finding the nearest name is slow, and a wrong column can have thousands.
        nearest = (
            suggest(name, known) if complaint.cache_info().currsize < _MOST_SUGGESTIONS else ""
        )
        if name in _names(entries, target.draws_on):
            nearest = f" To use its fit, add a row with its name to {target.name}."
        cure = "Type a number, or add it there" if field.is_number else "Add it there"
        return f'there is no {noun} "{name}" in {" or ".join(field.links)}.{nearest or f" {cure}."}'

    for entry in rows:
        typed = entry.values.get(field.key)
        if not isinstance(typed, str):
            continue
        matches = spellings.get(typed.casefold(), [])
        if len(matches) == 1:
            entry.values[field.key] = matches[0]
        elif typed not in matches:
            feedback.refuse(entry.place(field.key), complaint(typed))


def _names(entries: Entries, tables: Collection[str]) -> dict[str, Entry]:
    """Map each name in some tables to the first row that has it."""
    names: dict[str, Entry] = {}
    for schema in (schema for schema in entries if schema.name in tables):
        for entry in entries[schema]:
            if name := entry.values.get(schema.fields[0].key):
                names.setdefault(name, entry)
    return names


def _one_unit_a_column(schema: Schema, entries: list[Entry], settings: Settings) -> dict[str, str]:
    """Convert each column to the first unit typed in it, and return the columns' units."""
    units: dict[str, str] = {}
    for field in (field for field in schema.fields if field.unit):
        for entry in entries:
            value = entry.values.get(field.key)
            if not isinstance(value, float):
                continue
            unit = entry.units[field.key]
            usual = units.setdefault(field.key, unit)
            if unit != usual:
                entry.remarks.append(f"{field.label} given as {show(value)} {unit}")
                entry.converted.setdefault(field.key, (value, unit))
                entry.values[field.key] = significant(
                    convert(value, field.kind, unit, usual, settings)
                )
        units.setdefault(field.key, field.unit)
    return units


def _unit_of_a_measure(field: Field, groups: list[list[Entry]], feedback: Feedback) -> str:
    """Return the unit of a measured property, which is never converted.

    If materials have different units, the column has none and each row says its own.
    """
    units = {
        entry: entry.units.get(field.key, "")
        for group in groups
        for entry in group
        if field.key in entry.values
    }
    for group in groups:
        with_unit = [entry for entry in group if entry in units]
        if other := next(
            (entry for entry in with_unit if units[entry] != units[with_unit[0]]), None
        ):
            first = with_unit[0].place(field.key)
            message = f"{field.label} is not in the unit of {first}. Use one unit."
            feedback.refuse(other.place(field.key), message)
    if len(set(units.values())) < 2:
        return next(iter(units.values()), "")
    for entry in filter(units.get, units):
        entry.remarks.append(f"{field.label} given in {units[entry]}")
    return ""


def _key(entry: Entry, keys: Sequence[str]) -> tuple[str, ...]:
    """Return the names in these columns of a row."""
    return tuple(entry.values.get(key) or "" for key in keys)


def _grouped(entries: list[Entry], keys: Sequence[str]) -> list[list[Entry]]:
    """Group the rows that have the same names in these columns."""
    groups: dict[tuple[str, ...], list[Entry]] = {}
    for entry in entries:
        groups.setdefault(_key(entry, keys), []).append(entry)
    return list(groups.values())


def _check_unique(schema: Schema, entries: list[Entry], feedback: Feedback) -> None:
    seen: dict[str, Entry] = {}
    for entry in entries if schema.unique else ():
        name, last = entry.name_in(schema), schema.unique[-1]
        if all(_key(entry, schema.unique)) and seen.setdefault(name, entry) is not entry:
            message = f'"{name}" is a duplicate of {seen[name].place(last)}. Rename or delete one.'
            feedback.refuse(entry.place(last), message)


def _check_groups(schema: Schema, groups: list[list[Entry]], feedback: Feedback) -> None:
    """Check the values that a group has only once, and groups that span several files."""
    for group in groups:
        for field in (field for field in schema.fields if field.once):
            _check_once(field, group, feedback)
        stranger = next((entry for entry in group if entry.origin != group[0].origin), None)
        if stranger and schema.bare:
            name = group[0].values.get(schema.group[0])
            place = stranger.place(schema.group[0])
            message = f'"{name}" is in {group[0].origin} too.'
            if schema.pools:
                feedback.warn("merged-name", place, f"{message} Both are fitted as one.")
            else:
                feedback.refuse(place, f"{message} Rename one of them.")


def _check_once(field: Field, group: list[Entry], feedback: Feedback) -> None:
    """Check that a group has one value in a column, and remove its repeats."""
    given = [entry for entry in group if entry.values.get(field.key) is not None]
    if field.required and not given:
        feedback.refuse(group[0].place(field.key), f"{field.label} needs a number. Fill it in.")
    for entry in given[1:]:
        # A repeat is dropped, since in the record it would be a cell that moves nothing.
        if entry.values.pop(field.key) != given[0].values[field.key]:
            message = f"{field.label} differs from {given[0].place(field.key)}. Give it once."
            feedback.refuse(entry.place(field.key), message)


def _warn_of_similar_names(schema: Schema, entries: list[Entry], feedback: Feedback) -> None:
    """Warn about two groups of rows whose names differ only in upper and lower case."""
    for key in schema.group:
        first: dict[str, Entry] = {}
        for name, entry in {entry.values.get(key) or "": entry for entry in entries}.items():
            if (other := first.setdefault(name.casefold(), entry)) is not entry:
                message = (
                    f'"{other.values[key]}" and "{name}" differ only in upper and lower case, and '
                    "are kept apart. If they are the same, spell them the same."
                )
                where = entry.place(key).where
                feedback.warnings.append(
                    Doubt("similar-names", where, message, (other, entry), name, other.values[key])
                )
