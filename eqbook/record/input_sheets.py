"""A record's inputs, under the names and headers that make it an input again."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from eqbook.inputs.model import Inputs, InputTable
from eqbook.inputs.notation import units
from eqbook.inputs.schema import ORIGIN_HEADER, Field
from eqbook.inputs.settings import (
    FIXED_CONSTANTS,
    IDENTIFICATION,
    RECORD_SHEET,
    SETTINGS,
    SETTINGS_SHEET,
    SIGN_OFF,
)
from eqbook.layout.model import (
    DATE,
    GENERAL,
    Block,
    Cells,
    Form,
    Heading,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.methods.activation_energy.calculation.statistics import LEAST_SCATTER
from eqbook.methods.activation_energy.calculation.survivors import OPTIMUM_TOLERANCE
from eqbook.methods.service.calculation import HORIZON_YEARS
from eqbook.methods.shared.calculation.links import TEN_DEGREE_ENERGY, TOLERANCE
from eqbook.methods.ten_degree_rule.calculation import BAND

CONSTANTS = {
    "Tolerance": (
        TOLERANCE,
        "A value meets a limit when it falls short by no more than this share.",
    ),
    "Least_scatter": (LEAST_SCATTER, "Scatter in ln(time) below this is round-off."),
    "Optimum_tolerance": (OPTIMUM_TOLERANCE, "A scaled derivative below this counts as zero."),
    "Ten_degree_energy": (TEN_DEGREE_ENERGY, "In eV. Choi's energy for the ten-degree rule."),
    "Band": (BAND, "In K. The rule halves life over this."),
    "Horizon": (HORIZON_YEARS, "In years. A longer life gets no replacement date."),
    "Rad_per_gray": (100.0, "By definition."),
    "Kilojoules_per_eV": (units.KILOJOULES_PER_EV, "kJ/mol for 1 eV."),
    "Kilojoules_per_kilocalorie": (units.KILOJOULES_PER_KILOCALORIE, "The thermochemical calorie."),
    "Bar_per_psi": (units.BAR_PER_PSI, "By definition."),
}
_BASIS = (
    "Margins and limits are customary values, not those of any standard. The plant's own basis "
    "governs."
)


def column_width(field: Field) -> float:
    if field.kind == "text":
        return 28 if field.key == "source" else 48
    return 18 if field.kind == "name" else 14 if field.links else 12.5


def input_table(table: InputTable) -> Table:
    """The columns that hold anything, and where each row came from."""
    fields = [each for each in table.schema.fields if table.has(each.key)]
    values = {each.key: table.typed(each.key) for each in fields}
    values["origin"] = [entry.provenance for entry in table.entries]
    columns = [
        Quantity(
            each.key,
            each.label,
            table.units.get(each.key, ""),
            digits=DATE if each.kind == "date" else GENERAL,
            role=Role.INPUT,
            width=column_width(each),
        )
        for each in fields
    ]
    return Table(table.schema.name, values, [*columns, Quantity("origin", ORIGIN_HEADER, width=42)])


def input_sheet(table: Table) -> Sheet:
    widths = [column.width for column in table.columns]
    return Sheet(
        table.name, [table], "Input, as typed", widths, portrait=sum(widths) <= 115, protected=False
    )


def settings_sheet(inputs: Inputs, used: Collection[str]) -> Sheet:
    settings = [
        Quantity(
            key,
            each.field.heading,
            "",
            None,
            f"{each.field.help} Set by: {inputs.setting_origins.get(key, 'default')}.",
            GENERAL,
            Role.INPUT,
            defined_name=key,
        )
        for key, each in SETTINGS.items()
        if key in used or key in inputs.setting_origins
    ]
    constants = [
        Quantity(
            name,
            name.replace("_", " "),
            "",
            None,
            meaning,
            GENERAL,
            Role.WORKING,
            defined_name=name,
        )
        for name, (_, meaning) in CONSTANTS.items()
        if name in used
    ]
    blocks: list[Block] = [
        Heading("Settings", Role.TITLE),
        Text(_BASIS),
        Cells("settings", inputs.settings, settings),
    ]
    if constants:
        values = {name: value for name, (value, _) in CONSTANTS.items()}
        blocks += [Heading(FIXED_CONSTANTS), Cells("constants", values, constants)]
    return Sheet(
        SETTINGS_SHEET,
        blocks,
        "The settings and constants that are used",
        (32, 16, 56),
        portrait=True,
        protected=False,
    )


def record_sheet(record: Mapping[str, str | date]) -> Sheet:
    def rows(labels: tuple[str, ...], role: Role) -> list[list[tuple[Any, Role, int]]]:
        return [[(label, Role.LABEL, 1), (record.get(label), role, 1)] for label in labels]

    blocks: list[Block] = [
        Heading("Record", Role.TITLE),
        Form([*rows(IDENTIFICATION, Role.INPUT), *rows(SIGN_OFF, Role.SIGNATURE)]),
    ]
    return Sheet(
        RECORD_SHEET,
        blocks,
        "Identification, as the next revision will read it",
        (24, 70),
        portrait=True,
    )
