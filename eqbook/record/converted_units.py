"""The sheet that proves each value which was converted to its column's unit on reading."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import pandas as pd

from eqbook.inputs.model import Inputs
from eqbook.inputs.notation.units import to_base
from eqbook.layout.model import (
    GENERAL,
    Block,
    Fill,
    Formula,
    Kind,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
)
from eqbook.methods.shared.formulas.columns import link
from eqbook.methods.shared.formulas.conversions import BASE_UNITS, in_base
from eqbook.methods.shared.formulas.proofs import proof, yes_if_all
from eqbook.methods.shared.formulas.sections import equations, titled
from eqbook.record.verification_sheet import copy_name

_TEXT = (
    "These values were given in a different unit from the rest of their column. The input sheet "
    "shows them converted. Here the typed value and the converted value are put into one unit, "
    "and must agree."
)


def sheets(inputs: Inputs) -> list[Sheet]:
    """Declare the sheet, if any value was converted."""
    rows = sorted(_rows(inputs), key=lambda row: row["formulas"])
    if not rows:
        return []
    counts = [(texts, len(list(same))) for texts, same in groupby(row["formulas"] for row in rows)]
    given, stored = ([Fill(texts[side], count) for texts, count in counts] for side in (0, 1))
    agree = "ABS({stored} - {given}) <= {Tolerance} * ABS({given})"
    columns = [
        Quantity("sheet", "Sheet", look=Look(width=20)),
        Quantity("column", "Column", look=Look(width=26)),
        link("entry", "Its row no."),
        Quantity("value", "Given as", look=Look(GENERAL, role=Role.LINK)),
        Quantity("unit", "Its unit"),
        Formula("given", "As given", "", given, source="Unit conversion"),
        Formula("stored", "As in the column", "", stored, source="Unit conversion"),
        Quantity("base", "Both in"),
        proof(yes_if_all(agree), label="They agree"),
    ]
    table = Table("conversions", pd.DataFrame(rows).assign(proof="yes"), columns)
    blocks: list[Block] = [*equations(_TEXT), table]
    return [titled("Converted units", "Units converted on reading", blocks, kind=Kind.CHECK)]


def _rows(inputs: Inputs) -> Iterator[dict[str, Any]]:
    """Yield a row for each converted value, with the two formulas that must agree."""
    for schema, table in inputs.tables.items():
        for number, entry in enumerate(table.entries, 1):
            for key in entry.converted.keys() & entry.values.keys():
                (value, unit), usual, kind = (
                    entry.converted[key],
                    table.units[key],
                    schema[key].kind,
                )
                cell = f"{{{copy_name(schema.name)}.{key}@entry}}"
                yield {
                    "sheet": schema.name,
                    "column": f"{schema[key].label} ({usual})",
                    "entry": number,
                    "value": value,
                    "unit": unit,
                    "given": to_base(value, kind, unit, inputs.settings),
                    "stored": to_base(entry.values[key], kind, usual, inputs.settings),
                    "base": BASE_UNITS[kind],
                    "formulas": (in_base("{value}", kind, unit), in_base(cell, kind, usual)),
                }
