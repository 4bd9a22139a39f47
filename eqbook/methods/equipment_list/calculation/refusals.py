"""Refusing an equipment list that is incomplete, or that contradicts itself."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from eqbook.inputs.model import Entry, Inputs, InputTable
from eqbook.inputs.schema import Schema
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment_list.calculation.pieces import DOSES, Piece, Zone
from eqbook.methods.equipment_list.calculation.types import Replaced, Types
from eqbook.methods.equipment_list.table import NO_ACCIDENT, ZONES
from eqbook.methods.equipment_list.words import APPLIES, DOES_NOT_APPLY
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.table import ASSESSMENTS, PERIODS
from eqbook.methods.shared.calculation.links import LIMITS, MOST_SHEET_ROWS
from eqbook.methods.type_test.table import TYPE_TESTS
from eqbook.problems import suggest

Problems = Iterator[str]


def in_zones(inputs: Inputs, zones: Sequence[Zone]) -> Problems:
    """Yield a problem for each zone whose doses are half given or differ from its service's."""
    periods = table.grouped("service") if (table := inputs.get(PERIODS)) else {}
    for zone in zones:
        if any(key in zone.values for key in DOSES):
            for key in (key for key in ("dose_rate", "accident_dose") if key not in zone.values):
                yield (
                    f"{zone.entry.place(key)}: {ZONES[key].label} is empty, but the zone has "
                    "another dose. Give it, or type 0 for none."
                )
        service = periods.get(zone.values.get("periods", ""), ())
        if zone.radiation == DOES_NOT_APPLY and any(row.values.get("dose_rate") for row in service):
            yield (
                f"{zone.entry.place('dose_rate')}: the zone has no radiation, but its service "
                f'"{zone.values["periods"]}" has a dose rate. Give the highest of those rates here.'
            )
    for profiles in filter(None, map(inputs.get, (STEPS, CURVES))):
        named = profiles.grouped("profile").get(NO_ACCIDENT)
        if named and any(zone.accident == DOES_NOT_APPLY for zone in zones):
            yield (
                f'{named[0].place("profile")}: in Zones, "{NO_ACCIDENT}" means that there is no '
                "accident. Give this profile another name."
            )


def in_the_list(inputs: Inputs, pieces: Sequence[Piece], types: Types) -> Problems:
    """Yield a problem for each piece whose name, requirement or mission cannot be used."""
    first: dict[str, Piece] = {}
    for piece in pieces:
        if (other := first.setdefault(piece.name.lower(), piece)) is not piece:
            yield (
                f'{piece.entry.place("equipment")}: "{piece.name}" differs from '
                f"{other.entry.place('equipment')} only in upper and lower case. Rename one."
            )
        yield from _requirement(piece)
        if piece.zone.accident == APPLIES and _lacks_mission(piece, types):
            yield (
                f"{piece.entry.place('mission')}: Mission time is empty, but the zone "
                f'"{piece.zone.name}" has an accident. Say how long it must work in that.'
            )
        if "periods" in piece.zone.values and types.entries(piece.type, QUALIFIED_LIFE):
            yield from _assessment(piece, inputs.identification.get("Prepared on"))
    for schema, rows in types.rows.items():
        if (count := sum(len(rows.get(piece.type, ())) for piece in pieces)) > MOST_SHEET_ROWS:
            yield f"The list would need {count:,} rows of {schema.name}. {LIMITS} Split the list."


def _requirement(piece: Piece) -> Problems:
    """Yield a problem if a piece's Required until cannot be used."""
    installed, until = piece.values.get("installed"), piece.values.get("until")
    place = piece.entry.place
    if until and "required_life" in piece.values:
        yield f"{place('until')}: both Required life and Required until are given. Delete one."
    elif until and not installed:
        yield (
            f"{place('installed')}: Installed is empty, but Required until counts from it. Give "
            "the date, or give a Required life instead."
        )
    elif until and installed and until <= installed:
        yield (
            f"{place('until')}: Required until is {until}, but must be after Installed, "
            f"{installed}. Correct one of the dates."
        )


def _lacks_mission(piece: Piece, types: Types) -> bool:
    """Whether a piece has no mission time, and more than parts that each have their own."""
    others = (
        types.entries(piece.type, table) for table in (QUALIFIED_LIFE, TYPE_TESTS, COMPARISON)
    )
    parts = types.entries(piece.type, PARTS)
    is_needed = any(others) or any("mission" not in part.values for part in parts)
    return is_needed and "mission" not in piece.values


def _assessment(piece: Piece, prepared: str | date | None) -> Problems:
    """Yield what keeps a piece's remaining life from being assessed."""
    zone, until = piece.zone, piece.values.get("until")
    if not isinstance(prepared, date):
        yield (
            f"{zone.entry.place('periods')}: a remaining life is assessed on the record's date, "
            "and there is none. Fill in Prepared on, on the sheet Record."
        )
    elif not until:
        yield (
            f'{piece.entry.place("until")}: Required until is empty, but the zone "{zone.name}" '
            "names a service, so a remaining life is needed. Give that date in place of a "
            "Required life."
        )
    elif until <= prepared:
        yield (
            f"{piece.entry.place('until')}: Required until is {until}, but must be after Prepared "
            f"on, {prepared}. Correct one of the dates."
        )
    elif piece.values.get("installed", prepared) > prepared:
        yield _in_the_future(piece.entry, "installed", prepared)


def _in_the_future(entry: Entry, key: str, prepared: date) -> str:
    return (
        f"{entry.place(key)}: {entry.values[key]} is after Prepared on, {prepared}, from which "
        "the remaining life is counted. Correct one of the dates."
    )


def in_links_to_items(inputs: Inputs, types: Types) -> Problems:
    """Yield a problem for each aged life or assessment that names an item which it cannot use."""
    items = table.entries if (table := inputs.get(QUALIFIED_LIFE)) else []
    owners = {(entry.values["item"], entry.listed_type) for entry in items}
    for entry in tests.entries if (tests := inputs.get(TYPE_TESTS)) else ():
        life, place = entry.values.get("aged_life"), entry.place("aged_life")
        if life is None or (life, entry.listed_type) in owners:
            continue
        if entry.listed_type:
            names = types.names(entry.listed_type, QUALIFIED_LIFE, "item")
            cause = (
                f'"{life}" is no item of the type "{entry.listed_type}".{suggest(life, names)}'
                if isinstance(life, str)
                else "a number holds for one temperature only, and a type may be in any zone."
            )
            yield (
                f"{place}: {cause} Name the row of Qualified life that has this type's oven "
                "temperature and time."
            )
        elif isinstance(life, str):
            yield (
                f'{place}: "{life}" is an item of a listed type, but "{entry.values["component"]}" '
                "is no such type. Spell the Component as in Equipment list, or name another item."
            )
    for entry in assessed.entries if (assessed := inputs.get(ASSESSMENTS)) else ():
        if (entry.values["item"], "") not in owners:
            yield (
                f'{entry.place("item")}: "{entry.values["item"]}" is an item of a listed type. '
                "Delete this row, and name the Service in Zones."
            )


def in_replacements(
    inputs: Inputs,
    pieces: Sequence[Piece],
    types: Types,
    replacements: Mapping[tuple[str, str], Replaced],
) -> Problems:
    """Yield a problem for each replacement of an unknown member, or on an impossible date."""
    by_name, prepared = (
        {piece.name: piece for piece in pieces},
        inputs.identification.get("Prepared on"),
    )
    for (name, member), replaced in replacements.items():
        piece, entry = by_name[name], replaced.latest
        day, until = entry.values["replaced"], piece.values.get("until")
        items = types.names(piece.type, QUALIFIED_LIFE, "item")
        parts = [
            name for table in (PARTS, TYPE_TESTS) for name in types.names(piece.type, table, "part")
        ]
        if member not in (*items, *parts):
            cure = suggest(member, [*items, *parts]) or " Correct the name."
            yield f'{entry.place("part")}: "{piece.type}" has no item or part "{member}".{cure}'
        elif until and until <= day:
            yield (
                f"{entry.place('replaced')}: Replaced on is {day}, but must be before Required "
                f"until, {until}. Correct one of the dates."
            )
        elif member in items and "periods" in piece.zone.values and isinstance(prepared, date):
            yield from [_in_the_future(entry, "replaced", prepared)] if day > prepared else []


def in_names(tables: Mapping[Schema, InputTable]) -> Problems:
    """Yield a problem for each row that has the name which a listed piece's row gets."""
    for schema, table in tables.items():
        first: dict[str, Entry] = {}
        for entry in (
            table.entries if table.is_derived and (schema.unique or schema.ordered) else ()
        ):
            name = entry.name_in(schema)
            other = first.setdefault(name.lower() if schema.group else name, entry)
            if other.values.get("piece") != entry.values.get("piece"):
                key = (schema.unique or schema.group)[-1]
                yield (
                    f'{entry.place(key)}: "{name}" is also the name that {other.place(key)} gets '
                    "from Equipment list. Rename or delete one."
                )


def without_members(pieces: Sequence[Piece], tables: Mapping[Schema, InputTable]) -> Problems:
    """Yield a problem for each piece on which nothing would be concluded."""

    def has_a_life(item: Entry) -> bool:
        oven = item.values.get("aging_temperature")
        return isinstance(oven, str) or (oven is not None and "aging_time" in item.values)

    judged = {
        entry.values.get("piece")
        for schema in (QUALIFIED_LIFE, PARTS, TYPE_TESTS, COMPARISON)
        for entry in (tables[schema].entries if schema in tables else ())
        if schema is not QUALIFIED_LIFE or has_a_life(entry)
    }
    for piece in (piece for piece in pieces if piece.number not in judged):
        yield (
            f'{piece.entry.place("type")}: the type "{piece.type}" has no aging test, part or type '
            f'test, and no accident comparison that applies in the zone "{piece.zone.name}". So '
            "there is nothing to conclude from. Add its evidence, or take the piece off the list."
        )
