"""A record's input sheets. They have the template's headers, so a record is also an input."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from eqbook import sheet_names
from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import ORIGIN_HEADER, SOURCE, Field
from eqbook.inputs.settings import FIXED_CONSTANTS, IDENTIFICATION, SETTINGS, SIGN_OFF
from eqbook.layout.model import (
    DATE,
    GENERAL,
    Block,
    Cells,
    Form,
    Heading,
    Input,
    Kind,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.methods.registry import METHODS
from eqbook.methods.shared.formulas import conversions
from eqbook.methods.shared.formulas.columns import TOLERANCE
from eqbook.methods.shared.formulas.sections import Constant
from eqbook.methods.shared.symbols import SHARED_SYMBOLS
from eqbook.record.validation import cell_rule, setting_rule

CONSTANTS = (
    TOLERANCE,
    *(constant for method in METHODS for constant in method.constants),
    *conversions.CONSTANTS,
)
_BASIS = (
    "Margins and limits are customary values, not those of any standard. The plant's own basis "
    "governs."
)


def look_of(field: Field) -> Look:
    """Return the number format and the width of an input column."""
    width = {"text": 28 if field is SOURCE else 48, "name": 18}.get(
        field.kind, 14 if field.links else 12.5
    )
    return Look(DATE if field.kind == "date" else GENERAL, width=width)


def input_table(table: InputTable) -> Table:
    """Declare the columns that hold anything, and one that says where each row came from."""
    fields = [field for field in table.schema.fields if table.has(field.key)]
    values = {field.key: table.typed(field.key) for field in fields}
    values["origin"] = [entry.provenance for entry in table.entries]
    columns = [
        Input(
            field.key,
            field.label,
            table.units.get(field.key, ""),
            look=look_of(field),
            rule=cell_rule(field),
        )
        for field in fields
    ]
    origin = Quantity("origin", ORIGIN_HEADER, look=Look(width=42))
    return Table(table.schema.name, values, [*columns, origin])


def input_sheet(table: Table) -> Sheet:
    widths = [column.look.width for column in table.columns]
    return Sheet(
        table.name,
        [table],
        "Input, as typed",
        widths,
        portrait=sum(widths) <= 115,
        protected=False,
        kind=Kind.INPUT,
    )


def settings_sheet(
    values: Mapping[str, float], origins: Mapping[str, str], used: Collection[str]
) -> Sheet:
    def setting(key: str) -> Quantity:
        """Declare the input cell of one setting."""
        field, rule = SETTINGS[key].field, setting_rule(SETTINGS[key])
        source = f"{field.help} Set by: {origins.get(key, 'default')}."
        return Input(
            key, field.heading, source=source, look=Look(GENERAL), defined_name=key, rule=rule
        )

    def constant(declared: Constant) -> Quantity:
        """Declare the cell of one constant, which cannot be changed."""
        look = Look(GENERAL, role=Role.WORKING)
        return Quantity(
            declared.name,
            declared.label,
            source=declared.meaning,
            look=look,
            defined_name=declared.name,
        )

    settings = Cells("settings", values, list(map(setting, values)))
    blocks: list[Block] = [Heading(sheet_names.SETTINGS, Role.TITLE), Text(_BASIS), settings]
    if constants := [constant(declared) for declared in CONSTANTS if declared.name in used]:
        fixed = {constant.name: constant.value for constant in CONSTANTS}
        blocks += [Heading(FIXED_CONSTANTS), Cells("constants", fixed, constants)]
    purpose = "The settings and constants that are used"
    return Sheet(
        sheet_names.SETTINGS,
        blocks,
        purpose,
        (32, 16, 56),
        portrait=True,
        protected=False,
        kind=Kind.INPUT,
        symbols=SHARED_SYMBOLS,
    )


def identification_sheet(given: Mapping[str, str | date]) -> Sheet:
    def rows(labels: tuple[str, ...], role: Role) -> list[list[tuple[Any, Role, int]]]:
        """Return a row for each label, with the value that was given."""
        return [[(label, Role.LABEL, 1), (given.get(label), role, 1)] for label in labels]

    name, purpose = (
        sheet_names.IDENTIFICATION,
        ("Identification, which the next revision will read"),
    )
    form = Form([*rows(IDENTIFICATION, Role.INPUT), *rows(SIGN_OFF, Role.SIGNATURE)], name=name)
    return Sheet(
        name, [Heading(name, Role.TITLE), form], purpose, (24, 70), portrait=True, kind=Kind.INPUT
    )
