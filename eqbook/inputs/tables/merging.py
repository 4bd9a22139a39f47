"""Merging entries into tables, and checking what no single cell shows: names and links."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from eqbook.inputs.feedback import Report
from eqbook.inputs.model import Entry, InputTable
from eqbook.inputs.notation.numbers import significant
from eqbook.inputs.notation.units import convert
from eqbook.inputs.schema import (
    AGING,
    CURVES,
    MATERIALS,
    MOST_ROWS,
    ONCE_PER_GROUP,
    REQUIRED_STEPS,
    SCHEMAS,
    STEPS,
    TEN_DEGREE_RULE,
    TYPE_TESTS,
    Field,
    Schema,
)
from eqbook.inputs.tables.finding import too_many_rows
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import suggest
from eqbook.xlsx.values import show

_STEP_NAMES = {key_of(step): step for step in REQUIRED_STEPS} | {
    "designbasisevent": "DBE",
    "dbedesignbasisevent": "DBE",
    "designbasiseventdbe": "DBE",
}
_MOST_SUGGESTIONS = 50


def build_table(
    schema: Schema, entries: list[Entry], settings: Mapping[str, float], report: Report
) -> InputTable:
    if len(entries) > MOST_ROWS:
        raise too_many_rows(str(entries[-1].origin))
    units = _one_unit_a_column(schema, entries, settings)
    if schema is TYPE_TESTS:
        for entry in entries:
            step = entry.values.get("step")
            entry.values["step"] = _STEP_NAMES.get(key_of(step or ""), step)
    groups = _grouped(entries, schema.group)
    _check_unique(schema, entries, report)
    _check_groups(schema, groups, report)
    entries = [entry for group in groups for entry in group]
    _warn_of_similar_names(schema, entries, report)
    return InputTable(schema, entries, units, settings)


def resolve_links(entries: Mapping[str, list[Entry]], report: Report) -> None:
    """Respell each linking name as its table has it, and refuse a name that nothing has."""
    for table, rows in entries.items():
        for field in (each for each in SCHEMAS[table].fields if each.links):
            _resolve(field, rows, entries, report)
    stepped = set(_names(entries, [STEPS.name]))
    for name, entry in _names(entries, [CURVES.name]).items():
        if name in stepped:
            message = f'the profile "{name}" is in {STEPS.name} too. Rename one of them.'
            report.refuse(entry.place("profile"), message)


def _resolve(
    field: Field, rows: list[Entry], entries: Mapping[str, list[Entry]], report: Report
) -> None:
    known = [*_names(entries, field.links), *([TEN_DEGREE_RULE] if field.kind == "energy" else [])]
    spellings: dict[str, list[str]] = {}
    for name in known:
        spellings.setdefault(name.casefold(), []).append(name)

    @cache
    def complaint(name: str) -> str:
        noun = SCHEMAS[field.links[0]].fields[0].label.lower()
        # Finding the nearest name is slow, and a wrong column can have thousands.
        nearest = (
            suggest(name, known) if complaint.cache_info().currsize < _MOST_SUGGESTIONS else ""
        )
        if field.links == (MATERIALS.name,) and name in _names(entries, [AGING.name]):
            nearest = f" To use its aging data, add a row with its name to {MATERIALS.name}."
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
            report.refuse(entry.place(field.key), complaint(typed))


def _names(entries: Mapping[str, list[Entry]], tables: Iterable[str]) -> dict[str, Entry]:
    names: dict[str, Entry] = {}
    for table in tables:
        for entry in entries.get(table, ()):
            if name := entry.values.get(SCHEMAS[table].fields[0].key):
                names.setdefault(name, entry)
    return names


def _one_unit_a_column(
    schema: Schema, entries: list[Entry], settings: Mapping[str, float]
) -> dict[str, str]:
    """The first unit typed stands for its column. What differs is converted, and says so."""
    units: dict[str, str] = {}
    for field in (each for each in schema.fields if each.unit):
        for entry in entries:
            value = entry.values.get(field.key)
            if not isinstance(value, float):
                continue
            unit = entry.units[field.key]
            usual = units.setdefault(field.key, unit)
            if unit != usual:
                entry.remarks.append(f"{field.label} given as {show(value)} {unit}")
                entry.values[field.key] = significant(
                    convert(value, field.kind, unit, usual, settings)
                )
        units.setdefault(field.key, field.unit)
    return units


def _key(entry: Entry, keys: Sequence[str]) -> tuple[str, ...]:
    return tuple(entry.values.get(key) or "" for key in keys)


def _grouped(entries: list[Entry], keys: Sequence[str]) -> list[list[Entry]]:
    groups: dict[tuple[str, ...], list[Entry]] = {}
    for entry in entries:
        groups.setdefault(_key(entry, keys), []).append(entry)
    return list(groups.values())


def _check_unique(schema: Schema, entries: list[Entry], report: Report) -> None:
    seen: dict[str, Entry] = {}
    for entry in entries if schema.unique else ():
        key = _key(entry, schema.unique)
        name, last = " / ".join(key), schema.unique[-1]
        if all(key) and seen.setdefault(name, entry) is not entry:
            message = f'"{name}" is a duplicate of {seen[name].place(last)}. Rename or delete one.'
            report.refuse(entry.place(last), message)


def _check_groups(schema: Schema, groups: list[list[Entry]], report: Report) -> None:
    for group in groups:
        for key in ONCE_PER_GROUP.get(schema.name, ()):
            _check_once(schema[key], group, report)
        stranger = next((entry for entry in group if entry.origin != group[0].origin), None)
        if stranger and schema.bare:
            name = group[0].values.get(schema.group[0])
            message = f'"{name}" is in {group[0].origin} too.'
            if schema is AGING:
                report.warn(
                    "merged-name", stranger.where("material"), f"{message} Both are fitted as one."
                )
            else:
                report.refuse(stranger.place(schema.group[0]), f"{message} Rename one of them.")


def _check_once(field: Field, group: list[Entry], report: Report) -> None:
    given = [entry for entry in group if entry.values.get(field.key) is not None]
    if field.required and not given:
        report.refuse(group[0].place(field.key), f"{field.label} needs a number. Fill it in.")
    for entry in given[1:]:
        # A repeat is dropped, since in the record it would be a cell that moves nothing.
        if entry.values.pop(field.key) != given[0].values[field.key]:
            message = f"{field.label} differs from {given[0].place(field.key)}. Give it once."
            report.refuse(entry.place(field.key), message)


def _warn_of_similar_names(schema: Schema, entries: list[Entry], report: Report) -> None:
    for key in schema.group:
        first: dict[str, str] = {}
        for name, entry in {entry.values.get(key) or "": entry for entry in entries}.items():
            other = first.setdefault(name.casefold(), name)
            if other != name:
                message = f'"{other}" and "{name}" differ only in case, and are kept apart.'
                report.warn("similar-names", entry.where(key), message)
