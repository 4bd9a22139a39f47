"""Making the templates, blank or filled in, from the declarations of the input tables."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from eqbook import sheet_names
from eqbook.inputs.notation.units import UNITS
from eqbook.inputs.schema import (
    ASSUMPTIONS,
    QUESTIONS_OF_JOBS,
    WHOLE_PLANT,
    Field,
    Schema,
    Template,
)
from eqbook.inputs.settings import IDENTIFICATION_FIELDS, SETTINGS, Setting
from eqbook.layout.model import (
    DATE,
    GENERAL,
    TEXT,
    Cells,
    Heading,
    Input,
    Kind,
    Look,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.layout.writer import write_sheets
from eqbook.methods.equipment.table import REQUIREMENTS
from eqbook.methods.questions.table import ANSWERS
from eqbook.methods.registry import METHODS
from eqbook.record.input_sheets import look_of
from eqbook.record.instructions import instructions
from eqbook.record.validation import cell_rule, setting_rule

_ROWS = 24
_HOW = (
    "Fill in the yellow cells, and go on below them if you need more rows. Columns with a pale "
    "header are optional. To use another unit, pick it in the header. Then save it, and "
    "drop it on eqbook's page or run: eqbook calc FILE"
)
_IN_EVERY_JOB = ("Kelvin_offset", "Rankine_offset", "Boltzmann_constant", "Hours_per_year")


@dataclass(frozen=True)
class Filling:
    """What an example types into a template. Each table is a row of field keys, then its rows.

    Each of the `logs` is a sheet of times with their temperatures in °C.
    """

    tables: Mapping[str, Sequence[Sequence[Any]]] = field(default_factory=dict)
    units: Mapping[tuple[str, str], str] = field(default_factory=dict)
    labels: Mapping[str, Any] = field(default_factory=dict)
    logs: Mapping[str, Mapping[str, float]] = field(default_factory=dict)


TEMPLATES = {name: template for method in METHODS for name, template in method.templates.items()}
TEMPLATES["qualification"] = Template(
    "A whole qualification, with every table",
    [],
    [table for method in METHODS for table in method.tables],
    WHOLE_PLANT,
)


def templates_by_question() -> dict[str, dict[str, Template]]:
    """Group the templates by the question that they answer."""
    groups: dict[str, dict[str, Template]] = {question: {} for question in QUESTIONS_OF_JOBS}
    for name, template in TEMPLATES.items():
        groups.setdefault(template.question, {})[name] = template
    return groups


def template_bytes(template: Template, filling: Filling | None = None) -> bytes:
    """Return a template as a workbook. Without a filling it is blank, and opens on instructions."""
    first = [] if filling else [instructions(template)]
    filling, given = filling or Filling(), [*template.tables, *template.optional]
    has_equipment = any(table.of_types for table in given)
    more = [*([REQUIREMENTS] if has_equipment else []), ASSUMPTIONS, ANSWERS]
    tables = [table for table in given if table not in more]
    sheets = [
        *first,
        *(_table_sheet(schema, filling) for schema in (*tables, *more)),
        *(_log_sheet(name, readings) for name, readings in filling.logs.items()),
        _identification_sheet(filling),
        _settings_sheet(settings_for(tables), filling),
    ]
    return write_sheets(sheets, template.about)


def filled_sheets_bytes(tables: Sequence[Schema], filling: Filling) -> bytes:
    """Return only a template's filled rows. It is read as the whole would be, and sooner."""
    sheets = [_table_sheet(schema, filling, least_rows=0) for schema in tables]
    return write_sheets([*sheets, _identification_sheet(filling)], "")


def settings_for(tables: Sequence[Schema]) -> set[str]:
    """Return the settings that can apply to a calculation from these tables."""
    names = {table.name for table in tables}
    methods = (
        method
        for method in METHODS
        if any(table.name in names for table in (*method.tables, *method.gathers))
    )
    return {*_IN_EVERY_JOB, *(key for method in methods for key in method.settings)}


def _table_sheet(table: Schema, filling: Filling, least_rows: int = _ROWS) -> Sheet:
    keys, *rows = filling.tables.get(table.name, [()])
    values = {
        field.key: [row[keys.index(field.key)] if field.key in keys else None for row in rows]
        for field in table.fields
    }
    columns = [
        Input(
            field.key,
            field.label,
            filling.units.get((table.name, field.key), field.unit),
            # As text, a name such as 1-2 or 007 is not turned into a date or a number.
            look=replace(look_of(field), digits=TEXT) if field.kind == "name" else look_of(field),
            rule=cell_rule(field),
            header_rule=_unit_list(field),
            optional=not field.required,
        )
        for field in table.fields
    ]
    blocks = (
        Heading(table.name, Role.TITLE),
        Text(table.help),
        Text(_HOW),
        Table(
            table.name,
            values,
            columns,
            spare_rows=max(least_rows - len(rows), 3),
            name_columns=_name_columns(table),
        ),
    )
    return Sheet(
        table.name,
        blocks,
        widths=[column.look.width * (1.3 if len(columns) < 6 else 1) for column in columns],
        protected=False,
        kind=Kind.INPUT,
    )


def _name_columns(table: Schema) -> int:
    """Return how many columns name a row: two for a part of a component, and otherwise one."""
    return 2 if table.fields[1].key in (*table.unique, *table.group) else 1


def _log_sheet(name: str, readings: Mapping[str, float]) -> Sheet:
    columns = [
        Input("time", "Time", look=Look(TEXT)),
        Input("temperature", "Temperature", "°C", look=Look(GENERAL)),
    ]
    table = Table(name, {"time": list(readings), "temperature": list(readings.values())}, columns)
    return Sheet(name, [table], widths=(20, 18), portrait=True, protected=False, kind=Kind.INPUT)


def _unit_list(field: Field) -> dict[str, Any] | None:
    """Return the drop-down list of units for a column's header, or None if it has one unit."""
    units = [
        unit
        for unit in UNITS.get(field.kind, ())
        if "/" not in unit or field.kind == "energy" or unit.split("/")[0] in ("rad", "Gy")
    ][:8]
    if len(units) < 2:
        return None
    return {
        "validate": "list",
        "source": [f"{field.label} ({unit})" for unit in units],
        "show_error": False,
    }


def _identification_sheet(filling: Filling) -> Sheet:
    cells = [
        Input(label, label, look=Look(DATE if field.kind == "date" else TEXT))
        for label, field in IDENTIFICATION_FIELDS.items()
    ]
    text = "All optional. What you leave blank of the sign-off can be filled in on the record."
    return _labelled(sheet_names.IDENTIFICATION, text, cells, filling, (24, 70))


def _settings_sheet(shown: Collection[str], filling: Filling) -> Sheet:
    def cell(key: str, setting: Setting) -> Input:
        """Declare the input cell of one setting, with its default and its help."""
        source = f"Default {setting.default:g}. {setting.field.help}"
        return Input(
            key,
            setting.field.heading,
            source=source,
            look=Look(GENERAL),
            rule=setting_rule(setting),
        )

    text = (
        "Leave a value blank for its default. Margins and limits are only customary: your "
        "plant's own basis governs."
    )
    cells = [
        cell(key, setting)
        for key, setting in SETTINGS.items()
        if key in shown or key in filling.labels
    ]
    return _labelled(sheet_names.SETTINGS, text, cells, filling, (32, 14, 58))


def _labelled(
    name: str, text: str, cells: list[Input], filling: Filling, widths: Sequence[float]
) -> Sheet:
    """Declare a sheet that has a label and a value in each row."""
    values = {cell.name: filling.labels.get(cell.name) for cell in cells}
    blocks = (Heading(name, Role.TITLE), Text(text), Cells(name, values, cells))
    return Sheet(name, blocks, widths=widths, portrait=True, protected=False, kind=Kind.INPUT)
