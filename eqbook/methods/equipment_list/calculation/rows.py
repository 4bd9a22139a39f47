"""Putting each type's rows together with the conditions of each piece of that type.

The result is the tables that an engineer would otherwise type out. The other methods calculate
from those, and know nothing of zones.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

from eqbook.inputs.model import Entry, Inputs, InputTable, TypedIn
from eqbook.inputs.schema import Schema
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment_list.calculation.pieces import DOSES, Piece, in_units
from eqbook.methods.equipment_list.calculation.types import NumberedRow, Replaced, Types
from eqbook.methods.equipment_list.table import ZONES
from eqbook.methods.equipment_list.units import units_of_conditions
from eqbook.methods.equipment_list.words import APPLIES
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.table import ASSESSMENTS, PERIODS
from eqbook.methods.type_test.table import TYPE_TESTS

_Values = dict[str, Any]


@dataclass(frozen=True)
class Deriver:
    """Makes the derived tables. Besides its columns, each row has links under `piece` and `row`."""

    inputs: Inputs
    pieces: Sequence[Piece]
    types: Types
    replacements: Mapping[tuple[str, str], Replaced]

    def tables(self) -> dict[Schema, InputTable]:
        """Return all the tables, with a derived one in place of each that has a type's rows."""
        tables = dict(self.inputs.tables)
        for schema in self.types.schemas:
            if entries := _grouped(schema, [*self._listed(schema), *self._unlisted(schema)]):
                tables[schema] = self._table(schema, entries)
            else:
                del tables[schema]
        if assessed := list(self._assessments(tables.get(QUALIFIED_LIFE))):
            tables[ASSESSMENTS] = self._table(
                ASSESSMENTS, [*assessed, *self._unlisted(ASSESSMENTS)]
            )
        elif ASSESSMENTS not in tables and any("periods" in zone for zone in self._zones()):
            del tables[PERIODS]  # Only zones without items use them.
        return tables

    def _zones(self) -> Iterator[Mapping[str, Any]]:
        return (entry.values for entry in self.inputs[ZONES].entries)

    @cached_property
    def _units(self) -> dict[str, str]:
        return units_of_conditions(self.inputs)

    def _units_in(self, schema: Schema) -> dict[str, str]:
        """Return the units of a table's conditions. A service of Remaining life is only a name."""
        keys = (field.key for field in schema.fields if field.unit)
        return {key: self._units[key] for key in keys if key in self._units}

    def _table(self, schema: Schema, entries: list[Entry]) -> InputTable:
        typed = table.units if (table := self.inputs.get(schema)) else {}
        units = typed | self._units_in(schema)
        return InputTable(schema, entries, units, self.inputs.settings, is_derived=True)

    def _own_values(self, schema: Schema, row: NumberedRow) -> _Values:
        return in_units(row.entry, self.inputs[schema], self._units_in(schema)) | {
            "row": row.number
        }

    def _unlisted(self, schema: Schema) -> Iterator[Entry]:
        """Yield the rows that are of no listed type. They keep their own values."""
        for number, entry in enumerate(
            table.entries if (table := self.inputs.get(schema)) else (), 1
        ):
            if not entry.listed_type:
                values = self._own_values(schema, NumberedRow(number, entry))
                yield replace(entry, values=values, typed_in={"": TypedIn(entry, "")})

    def _listed(self, schema: Schema) -> Iterator[Entry]:
        """Yield each row of each piece's type, with that piece's conditions."""
        of_the_tables: dict[Schema, Callable[[Piece, _Values], _Values]] = {
            QUALIFIED_LIFE: self._of_an_item,
            PARTS: self._of_a_part,
            TYPE_TESTS: self._of_a_test,
            COMPARISON: self._of_a_comparison,
        }
        conditions = of_the_tables.get(schema, _no_conditions)
        of_the_rows = {
            row: (self._own_values(schema, row), TypedIn(row.entry, row.entry.name_in(schema)))
            for rows in self.types.rows[schema].values()
            for row in rows
        }
        for piece in self.pieces:
            if schema is COMPARISON and piece.zone.accident != APPLIES:
                continue
            for row in self.types.rows[schema].get(piece.type, ()):
                evidence, typed = of_the_rows[row]
                values: _Values = (
                    evidence
                    | conditions(piece, evidence)
                    | {"component": piece.name, "piece": piece.number}
                )
                places = {key: at for key, at in piece.typed_in.items() if key not in evidence}
                if replaced := values.pop("replaced", None):
                    places["installed"] = TypedIn(replaced.latest, "", "replaced")
                yield replace(
                    row.entry,
                    values={key: value for key, value in values.items() if value is not None},
                    listed_type="",
                    typed_in=places | {"": typed, "component": piece.typed_in["component"]},
                )

    def _in_service(self, piece: Piece, evidence: _Values, member: str) -> _Values:
        """Return the conditions that items and parts take alike."""
        values = {
            "service": piece.zone.values["service"],
            "installed": piece.values.get("installed"),
        }
        if "heat_rise" in evidence:
            values["energized"] = evidence.get("energized", piece.values.get("energized"))
        if replaced := self.replacements.get((piece.name, member)):
            values |= {
                "replaced": replaced,
                "installed": replaced.latest.values["replaced"],
                "first_replacement": replaced.first,
                "last_replacement": replaced.last,
            }
        values["required_life"] = piece.values.get("required_life")
        if until := piece.values.get("until"):
            values["required_life"] = self._years(values["installed"], until)
        return values

    def _years(self, start: date, end: date) -> float:
        return (end - start).days * 24 / self.inputs.settings.hours_per_year

    def _of_an_item(self, piece: Piece, evidence: _Values) -> _Values:
        """Return an item's name, conditions and doses in one piece."""
        has_radiation = piece.zone.radiation == APPLIES
        return self._in_service(piece, evidence, evidence["item"]) | {
            "item": f"{piece.name} / {evidence['item']}",
            "dose_rate": piece.zone.values["dose_rate"] if has_radiation else None,
            "accident_dose": piece.whole_dose,
            "test_dose": evidence.get("test_dose") if has_radiation else None,
        }

    def _of_a_part(self, piece: Piece, evidence: _Values) -> _Values:
        """Return a part's conditions, doses and accident in one piece."""
        values = self._in_service(piece, evidence, evidence["part"]) | {
            **{key: piece.zone.values.get(key) for key in DOSES},
            "enclosed": evidence.get("enclosed", piece.values.get("enclosed")),
            "mission": None,
        }
        if piece.zone.accident == APPLIES:
            values["profile"] = piece.zone.values["profile"]
            values["mission"] = evidence.get("mission", piece.values.get("mission"))
        return values

    def _of_a_test(self, piece: Piece, evidence: _Values) -> _Values:
        return (
            {"aged_life": f"{piece.name} / {evidence['aged_life']}"}
            if "aged_life" in evidence
            else {}
        )

    def _of_a_comparison(self, piece: Piece, evidence: _Values) -> _Values:
        """Return a comparison's name, and the plant's side of it, for one piece."""
        return {
            "item": f"{piece.name} / {evidence['item']}",
            "plant": piece.zone.values["profile"],
            "mission": piece.values["mission"],
            "plant_dose": piece.whole_dose,
            "test_dose": evidence.get("test_dose") if piece.zone.radiation == APPLIES else None,
        }

    def _assessments(self, items: InputTable | None) -> Iterator[Entry]:
        """Yield a row of Remaining life for each item whose zone names a service."""
        for number, item in enumerate(items.entries if items else (), 1):
            piece = self.pieces[item.values["piece"] - 1] if "piece" in item.values else None
            if piece and "periods" in piece.zone.values:
                values = {
                    "item": item.values["item"],
                    "service": piece.zone.values["periods"],
                    "assessed": self.inputs.identification["Prepared on"],
                    "until": piece.values["until"],
                    "piece": piece.number,
                    "aged_item": number,
                }
                zone = piece.typed_in["service"]._replace(key="periods")
                yield replace(item, values=values, typed_in={**item.typed_in, "service": zone})


def _no_conditions(piece: Piece, evidence: _Values) -> _Values:
    return {}


def _grouped(schema: Schema, entries: Sequence[Entry]) -> list[Entry]:
    """Put the rows of each group next to each other, as in a table that was read."""
    groups: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    for entry in entries:
        groups[tuple(entry.values[key] for key in schema.group)].append(entry)
    return [entry for group in groups.values() for entry in group]
