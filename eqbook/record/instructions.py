"""The sheet on which a blank template opens: which tables to fill in, with example rows."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from eqbook import sheet_names
from eqbook.inputs.schema import Schema, Template
from eqbook.layout.model import Block, Form, Heading, Kind, Role, Sheet, Text

_ACROSS = 8
_FIRST = "Fill in these sheets, in this order. Columns with a dark header are required."
_ANY = "Fill in the sheets that you need, and leave the others blank."
_LAST = (
    "Record takes the calculation's number, title and dates. Settings is needed only to change a "
    "default. Assumptions and Requirements are optional. Leave Answers blank until eqbook asks.",
    "Select a cell to see what it takes, and give each value's source: a reviewer will ask. A name "
    "in place of a number is a live link. For example, a service temperature may name a history, "
    "or a logger's file that you give with this one.",
    "Save the file, and drop it on eqbook's page or run: eqbook calc FILE",
)
_BUILT = date(2010, 4, 1)
_STEPS = ("Baseline", "Thermal aging", "Radiation aging", "Accident radiation", "DBE")
_EXAMPLES: dict[str, Sequence[Sequence[Any]]] = {
    "Aging data": [
        ("material", "temperature", "time"),
        *(("EPR", *point) for point in ((120, 15400), (135, 4900), (150, 1700))),
    ],
    "Property data": [
        ("material", "temperature", "time", "value", "end_point"),
        ("EPR", None, 0, 300, 50),
        ("EPR", 135, 3000, 200, None),
        ("EPR", 135, 6000, 120, None),
        ("EPR", 150, 1000, 200, None),
        ("EPR", 150, 2000, 120, None),
    ],
    "Ten-degree rule": [("study", "lowest", "highest", "energy"), ("Plant rooms", 40, 60, 0.8)],
    "Temperature history": [
        ("history", "temperature", "duration", "energy"),
        ("Pump room", 35, 6000, 1.0),
        ("Pump room", 48, 2760, None),
    ],
    "Zones": [
        ("zone", "service", "dose_rate", "accident_dose", "profile"),
        ("Room 12", 45, 0, 0, "none"),
    ],
    "Equipment list": [
        ("equipment", "type", "zone", "installed", "required_life"),
        ("SV-1", "Valve V7", "Room 12", _BUILT, 40),
    ],
    "Qualified life": [
        (
            "component", "item", "energy", "service", "aging_temperature", "aging_time",
            "required_life", "installed",
        ),
        ("Valve V7", "Coil", 1.0, 45, 125, 1000, 40, _BUILT),
    ],
    "Service periods": [
        ("service", "start", "temperature"),
        ("Room 12", _BUILT, 45),
        ("Room 12", date(2020, 1, 1), 50),
    ],
    "Remaining life": [
        ("item", "service", "assessed", "until"),
        ("Coil", "Room 12", date(2025, 6, 2), date(2050, 4, 1)),
    ],
    "Materials": [("material", "energy", "intercept"), ("EPDM", 0.95, -18.2)],
    "Parts": [
        ("component", "part", "material", "service", "required_life"),
        ("Valve V7", "Gasket", "EPDM", 45, 40),
    ],
    "Accident curves": [
        ("profile", "elapsed", "temperature"),
        ("LOCA", 0, 45),
        ("LOCA", 20, 138),
        ("LOCA", 3600, 90),
        ("LOCA", 86_400, 60),
        ("Chamber", 0, 60),
        ("Chamber", 15, 165),
        ("Chamber", 432_000, 110),
    ],
    "Accident comparison": [
        ("item", "energy", "plant", "test", "mission"),
        ("Valve V7", 0.9, "LOCA", "Chamber", 24),
    ],
    "Type tests": [
        ("component", "part", "step", "function_test", "aged_life"),
        *(("Valve V7", "Seal", step, "pass", 40 if "aging" in step else None) for step in _STEPS),
    ],
}  # fmt: skip
"""Invented rows that fit together, under their columns' keys."""


def instructions(template: Template) -> Sheet:
    blocks: list[Block] = [
        Heading(template.about, Role.TITLE),
        Text(_FIRST if template.tables else _ANY),
        Text(sheet_names.EXAMPLES_NOTE),
    ]
    for number, table in enumerate(template.tables, 1):
        blocks += [Heading(f"{number}. {table.name}"), Text(table.help), *_example(table)]
    if not template.tables:  # Nothing is required, so the simplest job stands for all.
        simplest = next(table for table in template.optional if table.name == "Qualified life")
        blocks += [Heading(f"For example: {simplest.name}"), *_example(simplest)]
    if template.optional:
        rows = [
            [(table.name, Role.LABEL, 2), (table.help, Role.NOTE, _ACROSS - 2)]
            for table in template.optional
        ]
        blocks += [Heading("Sheets that you may need"), Form(rows)]
    blocks += [Heading("Then"), *map(Text, _LAST)]
    return Sheet(sheet_names.INSTRUCTIONS, blocks, widths=[15] * _ACROSS, kind=Kind.SUMMARY)


def _example(table: Schema) -> Iterator[Form]:
    """Yield a table's example rows, under the headers that its own sheet has."""
    keys, *rows = _EXAMPLES.get(table.name, [()])
    fields = [field for field in table.fields if field.key in keys]
    header = [
        (field.heading, Role.HEADER if field.required else Role.OPTIONAL_HEADER, 1)
        for field in fields
    ]
    if rows:
        cells = ([(row[keys.index(field.key)], Role.LINK, 1) for field in fields] for row in rows)
        yield Form([header, *cells])
