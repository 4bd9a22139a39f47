"""The sheets of the zones, the types and the listed pieces."""

from collections.abc import Sequence
from dataclasses import replace

from eqbook.inputs.model import Inputs, InputTable, derived_name
from eqbook.inputs.schema import Schema
from eqbook.layout.model import Formula, Look, Quantity, Role
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.equipment_list.formulas.cells import (
    PIECES,
    TYPES,
    ZONE_STATES,
    column,
    fetched,
    key_of,
    only_if,
)
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST, NO_ACCIDENT, ZONES
from eqbook.methods.equipment_list.units import units_of_conditions
from eqbook.methods.equipment_list.words import APPLIES, DOES_NOT_APPLY, NOT_ASSESSED
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.table import ASSESSMENTS
from eqbook.methods.shared.formulas.columns import DASH, EMPTY, WHOLE, link, rows_of
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.proofs import (
    alike,
    is_named,
    is_unique,
    owns,
    proof,
    yes_if_all,
)
from eqbook.methods.shared.formulas.sections import Section

_DOSES = ("dose_rate", "accident_dose", "beta_dose")
_OF_THE_PIECE = ("installed", "required_life", "until", "mission", "energized", "enclosed")
_STATE = Look(role=Role.LINK, width=15)
_STATES = (
    "In a zone with no doses, radiation is not assessed. With doses of 0 it does not apply. The "
    f"same holds for a blank accident profile, and for the profile {NO_ACCIDENT}. This decides "
    "what is calculated, so a change from one case to another needs a new run of eqbook."
)
_CONDITIONS = (
    "Each piece takes its conditions from its zone. The whole accident dose = accident dose + beta "
    "dose, unless the piece is metal enclosed."
)


def zones(table: InputTable) -> Section:
    """Declare whether radiation and an accident apply in each zone, with the proof of that."""
    radiation = accident = f'"{NOT_ASSESSED}"'
    if doses := ", ".join(typed(table, key) for key in _DOSES if table.has(key)):
        given = f'IF(SUM({doses}) > 0, "{APPLIES}", "{DOES_NOT_APPLY}")'
        radiation = f"IF(COUNT({doses}) = 0, {radiation}, {given})"
    if table.has("profile"):
        profile = typed(table, "profile")
        given = f'IF(EXACT({profile}, "{NO_ACCIDENT}"), "{DOES_NOT_APPLY}", "{APPLIES}")'
        accident = f"IF({profile} = {EMPTY}, {accident}, {given})"
    tests = (
        is_named("zone", table=table),
        f"{{radiation}} = {radiation}",
        f"{{accident}} = {accident}",
    )
    columns = [
        Quantity("radiation", "Radiation", look=_STATE),
        Quantity("accident", "Accident", look=_STATE),
        proof(yes_if_all(*tests), label="As in Zones"),
    ]
    return Section("What applies in zones", [_STATES], rows_of(ZONE_STATES, "Zone", columns))


def types(inputs: Inputs, schemas: Sequence[Schema]) -> Section:
    """Declare how many rows each type has in each table."""
    names = {entry.listed_type for entry in inputs[EQUIPMENT_LIST].entries}
    columns: list[Quantity] = [
        Formula(
            key_of(schema), f"Rows in {schema.name}", "", _count_of_rows(inputs[schema]),
            look=WHOLE, auxiliary=True,
        )
        for schema in schemas
    ]  # fmt: skip
    columns.append(proof(yes_if_all(is_unique(names))))
    return Section("Types", [], rows_of(TYPES, "Type", columns))


def _count_of_rows(table: InputTable) -> str:
    """Return the formula that counts a type's rows. A blank Component is the row's own name."""
    component, names = (f"{{{table.name}.{key}:all}}" for key in ("component", "item"))
    if not table.has("component"):
        return f"SUMPRODUCT(--({names} = {{item}}))"
    count = f"SUMPRODUCT(--({component} = {{item}}))"
    if None in table.typed("component"):
        count += f" + SUMPRODUCT(({component} = {EMPTY}) * ({names} = {{item}}))"
    return count


def conditions(inputs: Inputs) -> Section:
    """Declare the conditions of each piece, which its rows take."""
    listed, zoned, units = inputs[EQUIPMENT_LIST], inputs[ZONES], units_of_conditions(inputs)

    def of(table: InputTable, key: str, row: str = "") -> Formula | None:
        unit = units.get(key, table.units.get(key, ""))
        return column(table.schema[key], unit, fetched(table, key, row, units))

    named = typed(listed, "equipment")
    if listed.has("type"):
        named = f"IF({typed(listed, 'type')} = {EMPTY}, {named}, {typed(listed, 'type')})"
    tests = [
        is_named("equipment", table=listed),
        f"EXACT({{zone}}, {typed(listed, 'zone')})",
        alike("{type}", named),
    ]
    profile = of(zoned, "profile", "zone_row")
    columns = [
        link("type_row", "Type no."),
        Formula("type", "Type", "", "{types.item@type_row}", look=Look(width=16)),
        link("zone_row", "Zone no."),
        Formula("zone", "Zone", "", "{zones.item@zone_row}", look=Look(width=16)),
        Formula("radiation", "Radiation", "", "{zones.radiation@zone_row}"),
        Formula("accident", "Accident", "", "{zones.accident@zone_row}"),
        *(of(zoned, key, "zone_row") for key in ("service", *_DOSES)),
        _whole_dose(inputs, units["accident_dose"]),
        profile
        and replace(
            profile,
            text=only_if(f'{{accident}} = "{APPLIES}"', typed(zoned, "profile", "zone_row")),
        ),
        of(zoned, "periods", "zone_row"),
        *(of(listed, key) for key in _OF_THE_PIECE),
        proof(yes_if_all(*tests)),
    ]
    return Section("Conditions of each piece", [_CONDITIONS], rows_of(PIECES, "Equipment", columns))


def _whole_dose(inputs: Inputs, unit: str) -> Formula | None:
    """Declare the accident dose with any beta dose that counts."""
    if not inputs.has(ZONES, "accident_dose"):
        return None
    text = "{accident_dose}"
    if inputs.has(ZONES, "beta_dose"):
        counts = ["ISNUMBER({beta_dose})"]
        counts += ['{enclosed} <> "yes"'] if inputs.has(EQUIPMENT_LIST, "enclosed") else []
        text = f"IF(AND({', '.join(counts)}), {text} + {{beta_dose}}, {text})"
    return Formula(
        "whole_dose", "Whole accident dose", unit, only_if(f'{{radiation}} = "{APPLIES}"', text)
    )


def rows_of_pieces(schemas: Sequence[Schema]) -> Section:
    """Declare where each piece's rows are, and prove that it has all those of its type."""
    columns: list[Quantity] = []
    tests = []
    for schema in schemas:
        first, last = (f"{end}_{key_of(schema)}" for end in ("first", "last"))
        columns += [
            link(first, f"First in {schema.name}", 12),
            link(last, f"Last in {schema.name}", 12),
        ]
        wanted = f"{{types.{key_of(QUALIFIED_LIFE if schema is ASSESSMENTS else schema)}@type_row}}"
        if schema is COMPARISON:
            wanted = f'IF({{accident}} = "{APPLIES}", {wanted}, 0)'
        elif schema is ASSESSMENTS:
            wanted = f"IF({{periods}} = {DASH}, 0, {wanted})"
        are_its_own = owns(f"{derived_name(schema)}.piece", first, last)
        are_all = f"AND({are_its_own}, {{{last}}} - {{{first}}} + 1 = {wanted})"
        tests.append(f"IF(ISNUMBER({{{first}}}), {are_all}, {wanted} = 0)")
    columns.append(proof(yes_if_all(*tests), "rows_proof", "No row is left out"))
    return Section("Rows of each piece", [], rows_of(PIECES, "Equipment", columns))
