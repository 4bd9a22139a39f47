"""Finding the rows that describe a type of equipment, and checking what they leave out.

An equipment list installs a type in many zones. The type's rows then have only its evidence, and
the conditions come from the zone and from the list.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.model import Entry
from eqbook.inputs.schema import Schema
from eqbook.problems import suggest
from eqbook.xlsx.text_equality import equality_key

_MOST_SUGGESTIONS = 50
_CURES = {"Zones": " For a hot spot, add a zone of its own."}


@cache
def with_optional_conditions(schema: Schema) -> Schema:
    """Return a table's declaration for use with an equipment list, which gives some columns."""
    if not any(field.given_by for field in schema.fields):
        return schema
    fields = (
        replace(field, required=False) if field.given_by else field for field in schema.fields
    )
    return replace(schema, fields=tuple(fields))


def name_key(schema: Schema, entry: Entry) -> str:
    """Return the column that names a row's type or equipment. If blank, that is its own name."""
    key = "type" if schema.lists_types else "component"
    return key if entry.values.get(key) else schema.fields[0].key


def settle_types(entries: Mapping[Schema, list[Entry]], feedback: Feedback) -> None:
    """Mark the rows of each listed type, and check that each condition is typed in one place."""
    listed = [
        (schema, entry) for schema in entries if schema.lists_types for entry in entries[schema]
    ]
    if not listed:
        return
    types: dict[str, str] = {}
    for schema, entry in listed:
        name = entry.values.get(name_key(schema, entry)) or ""
        types.setdefault(equality_key(name), name)
    described = [
        (schema, entry) for schema in entries if schema.of_types for entry in entries[schema]
    ]
    for schema, entry in (*listed, *described):
        _mark(entry, name_key(schema, entry), types, feedback)
    evidence = {
        entry.values.get(name_key(schema, entry)) or "": None for schema, entry in described
    }
    _check_evidence(listed, evidence, feedback)
    for schema, entry in described:
        _check_conditions(schema, entry, feedback)


def _mark(entry: Entry, key: str, types: Mapping[str, str], feedback: Feedback) -> None:
    """Give a row its type, in the spelling that the list has first. Letter case is ignored."""
    name = entry.values.get(key) or ""
    if not (listed := types.get(equality_key(name))):
        return
    if listed.lower() != name.lower():
        message = (
            f'Excel may take "{name}" for the type "{listed}". Spell them the same, or rename one.'
        )
        feedback.refuse(entry.place(key), message)
    entry.listed_type = listed
    if key in ("type", "component"):
        entry.values[key] = listed


def _check_evidence(
    listed: Collection[tuple[Schema, Entry]], evidence: Collection[str], feedback: Feedback
) -> None:
    """Refuse each listed type that has no rows, so that no equipment is passed over."""
    known, refused = set(map(str.lower, evidence)), set[str]()
    for schema, entry in listed:
        if (name := entry.listed_type) and name.lower() not in known and name not in refused:
            refused.add(name)
            nearest = suggest(name, evidence) if len(refused) <= _MOST_SUGGESTIONS else ""
            cure = nearest or " Add its evidence, with that name under Component."
            message = (
                f'no row in Qualified life, Parts or the other tables is of the type "{name}".'
            )
            feedback.refuse(entry.place(name_key(schema, entry)), message + cure)


def _check_conditions(schema: Schema, entry: Entry, feedback: Feedback) -> None:
    """Refuse a condition in a listed type's row, and a missing one in any other row."""
    name = entry.values.get(name_key(schema, entry))
    for field in (field for field in schema.fields if field.given_by):
        if entry.listed_type and field.key in entry.values:
            message = (
                f'"{name}" is a type in Equipment list, so its {field.label} comes from '
                f"{field.given_by}. Delete it here.{_CURES.get(field.given_by, '')}"
            )
            feedback.refuse(entry.place(field.key), message)
        elif field.required and not entry.listed_type and field.key not in entry.values:
            message = (
                f'{field.label} is not given, and "{name}" is no type in Equipment list. List a '
                f"piece of that type, correct the name, or give this row its own {field.label}."
            )
            feedback.refuse(entry.place(field.key), message)
