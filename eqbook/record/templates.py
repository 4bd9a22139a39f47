"""The templates, blank or filled in, from the schema of the input tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from eqbook.inputs import schema
from eqbook.inputs.notation.units import UNITS
from eqbook.inputs.schema import REQUIRED_STEPS, Field, Schema
from eqbook.inputs.settings import RECORD_FIELDS, RECORD_SHEET, SETTINGS, SETTINGS_SHEET
from eqbook.inputs.survey import INSTRUCTIONS_SHEET
from eqbook.layout.model import (
    DATE,
    GENERAL,
    TEXT,
    Block,
    Cells,
    Heading,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.layout.writer import write_sheets
from eqbook.record.input_sheets import column_width

_ROWS = 24
_HOW = (
    "Fill in the yellow cells, and go on below them if you need more rows. Columns with a pale "
    "header are optional. To use another unit, pick it in the header. Then run: eqbook calc FILE"
)
_LINKS = (
    "Fill in the sheets that you need, and leave the others blank.",
    "A name in place of a number is a live link. An activation energy may name a material in Aging "
    "data, or be 10-degree rule. A service temperature may name a history, or a logger's file that "
    "is given with this one. An aged life may name an item in Qualified life.",
    "Select a cell to see what it takes. Give each value's source: a reviewer will ask.",
)


@dataclass(frozen=True)
class Template:
    about: str
    tables: Sequence[Schema]


@dataclass(frozen=True)
class Filling:
    """What an example types into a template. Each table is a row of field keys, then its rows."""

    tables: Mapping[str, Sequence[Sequence[Any]]] = field(default_factory=dict)
    units: Mapping[tuple[str, str], str] = field(default_factory=dict)
    labels: Mapping[str, Any] = field(default_factory=dict)


TEMPLATES = {
    "activation-energy": Template(
        "Activation energy from oven temperatures and times to failure", [schema.AGING]
    ),
    "qualified-life": Template(
        "Qualified life from an aging test, or the test that a life needs", [schema.QUALIFIED_LIFE]
    ),
    "ten-degree-rule": Template(
        "The activation energy that the ten-degree rule stands for", [schema.TEN_DEGREE]
    ),
    "weighted-temperature": Template(
        "The weighted average temperature of a history", [schema.HISTORY]
    ),
    "design-life": Template(
        "Design life of parts, from a material library",
        [schema.PARTS, schema.MATERIALS, schema.STEPS, schema.CURVES],
    ),
    "type-test": Template("Qualified life from a type test", [schema.TYPE_TESTS]),
    "accident-comparison": Template(
        "Margins of a test profile over the plant's",
        [schema.COMPARISON, schema.CURVES, schema.STEPS],
    ),
    "qualification": Template(
        "A whole qualification, with every table",
        [each for each in schema.SCHEMAS.values() if each is not schema.ASSUMPTIONS],
    ),
}


def template_bytes(template: Template, filling: Filling | None = None) -> bytes:
    filling = filling or Filling()
    sheets = [_table_sheet(each, filling) for each in (*template.tables, schema.ASSUMPTIONS)]
    if len(template.tables) > 4:
        blocks: list[Block] = [Heading(template.about, Role.TITLE), *map(Text, _LINKS)]
        sheets.insert(0, Sheet(INSTRUCTIONS_SHEET, blocks, portrait=True))
    return write_sheets([*sheets, _record_sheet(filling), _settings_sheet(filling)], template.about)


def _table_sheet(table: Schema, filling: Filling) -> Sheet:
    keys, *rows = filling.tables.get(table.name, [()])
    values = {
        each.key: [row[keys.index(each.key)] if each.key in keys else None for row in rows]
        for each in table.fields
    }
    columns = [
        Quantity(
            each.key,
            each.label,
            filling.units.get((table.name, each.key), each.unit),
            digits=_digits(each),
            role=Role.INPUT,
            width=column_width(each),
            validation=_validation(each),
            header_validation=_unit_list(each),
            optional=not each.required,
        )
        for each in table.fields
    ]
    blocks = (
        Heading(table.name, Role.TITLE),
        Text(table.help),
        Text(_HOW),
        Table(table.name, values, columns, max(_ROWS - len(rows), 3)),
    )
    return Sheet(
        table.name,
        blocks,
        widths=[each.width * (1.3 if len(columns) < 6 else 1) for each in columns],
        protected=False,
    )


def _digits(each: Field) -> str:
    """As text, a name such as 1-2 or 007 is not turned into a date or a number."""
    return {"date": DATE, "name": TEXT}.get(each.kind, GENERAL)


def _validation(each: Field) -> dict[str, Any]:
    rule: dict[str, Any] = {"validate": "any"}
    if " or " in each.kind:
        rule = {
            "validate": "list",
            "source": each.kind.split(" or "),
            "error_message": f"Choose {each.kind}.",
        }
    elif each.key == "step":
        rule = {"validate": "list", "source": list(REQUIRED_STEPS), "show_error": False}
    elif each.kind == "date":
        rule = {
            "validate": "decimal",
            "criteria": ">",
            "value": 14_000,
            "error_message": "Type a date, such as 2024-03-15.",
        }
    elif each.is_number and not each.links:
        criteria, least, wanted = {
            "positive": (">", 0, " above 0"),
            "not negative": (">=", 0, " of 0 or more"),
            "any": (">", -1e9, ""),
        }[each.sign]
        rule = {
            "validate": "decimal",
            "criteria": criteria,
            "value": least,
            "error_message": f"Type a number{wanted}, in the unit of the header.",
        }
    return rule | {
        "input_title": each.label[:32],
        "input_message": each.help,
        "error_title": each.label[:32],
    }


def _unit_list(each: Field) -> dict[str, Any] | None:
    units = [
        unit
        for unit in UNITS.get(each.kind, ())
        if "/" not in unit or each.kind == "energy" or unit.split("/")[0] in ("rad", "Gy")
    ][:6]
    if len(units) < 2:
        return None
    return {
        "validate": "list",
        "source": [f"{each.label} ({unit})" for unit in units],
        "show_error": False,
    }


def _record_sheet(filling: Filling) -> Sheet:
    cells = [
        Quantity(label, label, digits=DATE if each.kind == "date" else TEXT, role=Role.INPUT)
        for label, each in RECORD_FIELDS.items()
    ]
    values = {label: filling.labels.get(label) for label in RECORD_FIELDS}
    text = Text(
        "All optional. What you leave blank of the sign-off can be filled in on the record."
    )
    return Sheet(
        RECORD_SHEET,
        [Heading(RECORD_SHEET, Role.TITLE), text, Cells("record", values, cells)],
        widths=(24, 70),
        portrait=True,
        protected=False,
    )


def _settings_sheet(filling: Filling) -> Sheet:
    cells = [
        Quantity(
            key,
            each.field.heading,
            source=f"Default {each.default:g}. {each.field.help}",
            digits=GENERAL,
            role=Role.INPUT,
            validation={
                "validate": "decimal",
                "criteria": "between",
                "minimum": each.lowest,
                "maximum": each.highest,
                "error_message": f"Type a number from {each.lowest:g} to {each.highest:g}.",
            },
        )
        for key, each in SETTINGS.items()
    ]
    values = {key: filling.labels.get(key) for key in SETTINGS}
    text = Text(
        "Leave a value blank for its default. Margins and limits are only customary: your "
        "plant's own basis governs."
    )
    return Sheet(
        SETTINGS_SHEET,
        [Heading(SETTINGS_SHEET, Role.TITLE), text, Cells("settings", values, cells)],
        widths=(32, 14, 58),
        portrait=True,
        protected=False,
    )
