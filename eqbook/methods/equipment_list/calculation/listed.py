"""Deriving the tables from an equipment list, and Python's values for its sheets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from eqbook.inputs.model import Doubt, Inputs, InputTable
from eqbook.methods.equipment_list.calculation import doubts, refusals
from eqbook.methods.equipment_list.calculation.pieces import DOSES, Piece, pieces_of, zones_of
from eqbook.methods.equipment_list.calculation.rows import Deriver
from eqbook.methods.equipment_list.calculation.types import Types, replacements_of
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST, REPLACEMENTS
from eqbook.methods.equipment_list.words import APPLIES
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import links_to, row_ranges
from eqbook.problems import refuse

_OF_THE_PIECE = ("installed", "required_life", "until", "mission", "energized", "enclosed")
_LINKS = ("piece", "row", "aged_item", "first_replacement", "last_replacement")


@dataclass(frozen=True)
class ListedEquipment:
    """The listed pieces. `rows` has each one's conditions, and is empty if only zones are given."""

    pieces: Sequence[Piece]
    rows: pd.DataFrame
    tables: Tables
    warnings: list[Doubt]


def derive(inputs: Inputs) -> Inputs:
    """Return the inputs with each listed type's rows repeated for every piece of that type."""
    if not inputs.get(EQUIPMENT_LIST):
        return inputs
    pieces, types, replacements = pieces_of(inputs), Types(inputs), replacements_of(inputs)
    refuse(
        [
            *refusals.in_zones(inputs, list(zones_of(inputs).values())),
            *refusals.in_the_list(inputs, pieces, types),
            *refusals.in_links_to_items(inputs, types),
            *refusals.in_replacements(inputs, pieces, types, replacements),
        ]
    )
    tables = Deriver(inputs, pieces, types, replacements).tables()
    refuse([*refusals.in_names(tables), *refusals.without_members(pieces, tables)])
    return replace(inputs, tables=tables, before_deriving=inputs)


def calculate(inputs: Inputs) -> ListedEquipment:
    """Return the values of the sheets that show how the tables were derived."""
    read = inputs.as_read
    if not read.get(EQUIPMENT_LIST):
        return ListedEquipment([], pd.DataFrame(), {}, doubts.unused_zones(read))
    pieces, types = pieces_of(read), Types(read)
    derived = {table.name: _derived(table) for table in inputs.tables.values() if table.is_derived}
    of_types, rows = _types(pieces, types), _pieces(pieces)
    rows["type_row"] = links_to(of_types["item"], rows["type"])
    for name, frame in derived.items():
        rows = rows.join(row_ranges(frame["piece"], len(rows), _key(name)))
    frames = {"zones": _zones(read), "types": of_types, "pieces": rows, **derived}
    if replacements := read.get(REPLACEMENTS):
        frames["replacements"] = _replacements(replacements, derived)
    tables = {name: Computed(frame) for name, frame in frames.items()}
    return ListedEquipment(pieces, rows, tables, doubts.about_the_list(inputs, pieces, types))


def _key(table: str) -> str:
    """Return a table's name as a part of a column's name."""
    return table.removeprefix("listed ").lower().replace(" ", "_")


def _zones(inputs: Inputs) -> pd.DataFrame:
    rows = [(zone.name, zone.radiation, zone.accident) for zone in zones_of(inputs).values()]
    return pd.DataFrame(rows, columns=["item", "radiation", "accident"])


def _types(pieces: Sequence[Piece], types: Types) -> pd.DataFrame:
    """Return each listed type with the number of its rows in each table."""
    names = list(dict.fromkeys(piece.type for piece in pieces))
    counts = {
        _key(schema.name): [len(types.entries(name, schema)) for name in names]
        for schema in types.schemas
    }
    return pd.DataFrame({"item": names, **counts})


def _pieces(pieces: Sequence[Piece]) -> pd.DataFrame:
    """Return each piece with the conditions that its members take from it."""
    rows = [
        {
            "item": piece.name,
            "type": piece.type,
            "zone_row": piece.zone.number,
            "zone": piece.zone.name,
            "radiation": piece.zone.radiation,
            "accident": piece.zone.accident,
            **{key: piece.zone.values.get(key) for key in ("service", *DOSES, "periods")},
            "whole_dose": piece.whole_dose,
            "profile": piece.zone.values["profile"] if piece.zone.accident == APPLIES else None,
            **{key: piece.values.get(key) for key in _OF_THE_PIECE},
        }
        for piece in pieces
    ]
    return pd.DataFrame(rows, dtype=object)


def _derived(table: InputTable) -> pd.DataFrame:
    """Return a derived table's columns as they stand in its sheet, with its links."""
    columns = {field.key: table.typed(field.key) for field in table.schema.fields}
    columns["item"] = [table.schema.name_of(entry.values) for entry in table.entries]
    links = {key: pd.Series(table.typed(key), dtype=float) for key in _LINKS}
    return pd.DataFrame(columns, dtype=object).assign(**links)


def _replacements(table: InputTable, derived: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Return each replacement with links to the item and to the part that it renews."""
    names = pd.Series(table.joined("equipment", "part"))
    links = {
        f"{_key(name)}_row": links_to(
            frame["item"].where(frame["first_replacement"].notna()), names
        )
        for name, frame in derived.items()
    }
    return pd.DataFrame({"item": names, **links})
