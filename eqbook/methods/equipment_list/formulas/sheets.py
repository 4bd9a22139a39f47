"""Which sheets an equipment list needs, and how many rows each must have."""

from collections import Counter

from eqbook.inputs.model import Inputs, derived_name
from eqbook.inputs.schema import Schema
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.equipment_list.formulas import pieces
from eqbook.methods.equipment_list.formulas.cells import PIECES, TYPES, ZONE_STATES
from eqbook.methods.equipment_list.formulas.rows import RENEWED, RowFormulas, replacements
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST, NO_ACCIDENT, REPLACEMENTS, ZONES
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.table import ASSESSMENTS
from eqbook.methods.shared.formulas.sections import Chapter, Formulas


def declare(inputs: Inputs) -> Formulas:
    """Declare the sheets from the inputs as they were read, and never from the derived tables."""
    if not inputs.get(EQUIPMENT_LIST):
        return Formulas([])
    of_types = [
        schema
        for schema, table in inputs.tables.items()
        if schema.of_types and any(entry.listed_type for entry in table.entries)
    ]
    counts = _row_counts(inputs, of_types)
    conditions = pieces.conditions(inputs)
    of_pieces = {column.name for column in conditions.table.columns}
    replaced = inputs.get(REPLACEMENTS)
    sections = [
        pieces.zones(inputs[ZONES]),
        pieces.types(inputs, of_types),
        conditions,
        pieces.rows_of_pieces(list(counts)),
        replacements(inputs, [schema for schema in RENEWED if schema in counts])
        if replaced
        else None,
    ]
    rows = [RowFormulas(inputs, schema, of_pieces).section() for schema in counts]
    listed = inputs[EQUIPMENT_LIST].entries
    return Formulas(
        [
            Chapter("Listed equipment", "The conditions of each listed piece", sections),
            Chapter("Listed rows", "Each type's rows, for each piece of that type", rows),
        ],
        row_counts={
            ZONE_STATES: len(inputs[ZONES]),
            TYPES: len({entry.listed_type for entry in listed}),
            PIECES: len(listed),
            "replacements": len(replaced or ()),
            **{derived_name(schema): count for schema, count in counts.items()},
        },
    )


def _row_counts(inputs: Inputs, of_types: list[Schema]) -> dict[Schema, int]:
    """Return the number of rows of each derived table. One that would have none is left out."""
    zones = {entry.values["zone"]: entry.values for entry in inputs[ZONES].entries}
    placed = [
        (entry.listed_type, zones[entry.values["zone"]]) for entry in inputs[EQUIPMENT_LIST].entries
    ]
    counts = {}
    for schema in of_types:
        rows = Counter(entry.listed_type for entry in inputs[schema].entries)
        counts[schema] = rows[""] + sum(
            rows[name]
            for name, zone in placed
            if schema is not COMPARISON or zone.get("profile") not in (None, NO_ACCIDENT)
        )
        if schema is QUALIFIED_LIFE:
            assessed = sum(rows[name] for name, zone in placed if zone.get("periods"))
            counts[ASSESSMENTS] = assessed and assessed + len(inputs.get(ASSESSMENTS) or ())
    return {schema: count for schema, count in counts.items() if count}
