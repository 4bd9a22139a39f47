"""The formulas that fetch one input cell for a listed piece or for one of its rows."""

from collections.abc import Mapping

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import Field, Schema
from eqbook.layout.model import DATE, Formula, Look
from eqbook.methods.shared.formulas.columns import ABSOLUTE_ZERO, DASH, EMPTY
from eqbook.methods.shared.formulas.conversions import in_base, typed

PIECES, TYPES, ZONE_STATES = "pieces", "types", "zones"


def key_of(schema: Schema) -> str:
    """Return a table's name as a part of a column's name."""
    return schema.name.lower().replace(" ", "_")


def fetched(table: InputTable, key: str, link: str, units: Mapping[str, str]) -> str:
    """Return the formula for an input cell in its wanted unit, with a dash for an empty one.

    It is "" if the table has no such column.
    """
    if not table.has(key):
        return ""
    cell, given = typed(table, key, link), table.units.get(key, "")
    text, unit = cell, units.get(key, given)
    if given and given != unit:
        text = in_base(cell, table.schema[key].kind, given, unit if unit == "yr" else "")
        if table.schema[key].links:
            text = f"IF(ISNUMBER({cell}), {text}, {cell})"
    return f"IF({cell} = {EMPTY}, {DASH}, {text})" if None in table.typed(key) else text


def column(field: Field, unit: str, text: str) -> Formula | None:
    """Declare a column that looks like an input's, or None if it has no formula."""
    if not text:
        return None
    look = Look(DATE) if field.kind == "date" else Look(width=15 if field.kind == "name" else 12)
    scale = ABSOLUTE_ZERO if field.kind == "temperature" else 0.0
    return Formula(field.key, field.label, unit, text, source="Input", look=look, scale=scale)


def own_or(first: str, otherwise: str) -> str:
    """Return the formula that takes a row's own value if it has one. Either may be missing."""
    return (
        f"IF({first} = {DASH}, {otherwise}, {first})" if first and otherwise else first or otherwise
    )


def only_if(test: str, text: str) -> str:
    """Return the formula that gives a dash unless the test is true, or "" if there is no text."""
    return text and f"IF({test}, {text}, {DASH})"
