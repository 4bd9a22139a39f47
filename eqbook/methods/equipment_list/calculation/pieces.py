"""Finding the conditions of each listed piece of equipment, from its row and its zone."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from eqbook.inputs.model import Entry, Inputs, InputTable, TypedIn
from eqbook.inputs.notation.units import convert
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST, NO_ACCIDENT, ZONES
from eqbook.methods.equipment_list.units import units_of_conditions
from eqbook.methods.equipment_list.words import APPLIES, DOES_NOT_APPLY, NOT_ASSESSED

DOSES = ("dose_rate", "accident_dose", "beta_dose")


@dataclass(frozen=True, eq=False)
class Zone:
    """One zone. `values` are its conditions, in the units in which they are shown."""

    number: int
    entry: Entry
    values: Mapping[str, Any]

    @property
    def name(self) -> str:
        return str(self.values["zone"])

    @cached_property
    def radiation(self) -> str:
        doses = [self.values[key] for key in DOSES if key in self.values]
        return APPLIES if any(doses) else DOES_NOT_APPLY if doses else NOT_ASSESSED

    @cached_property
    def accident(self) -> str:
        states = {None: NOT_ASSESSED, NO_ACCIDENT: DOES_NOT_APPLY}
        return states.get(self.values.get("profile"), APPLIES)


@dataclass(frozen=True, eq=False)
class Piece:
    """One row of Equipment list. `values` are in the units in which they are shown."""

    number: int
    entry: Entry
    values: Mapping[str, Any]
    zone: Zone

    @property
    def name(self) -> str:
        return str(self.values["equipment"])

    @property
    def type(self) -> str:
        return self.entry.listed_type

    @cached_property
    def whole_dose(self) -> float | None:
        """The accident dose, with the beta dose unless metal encloses the piece."""
        if self.zone.radiation != APPLIES:
            return None
        is_enclosed = self.values.get("enclosed") == "yes"
        beta = 0.0 if is_enclosed else self.zone.values.get("beta_dose", 0.0)
        return float(self.zone.values["accident_dose"] + beta)

    @cached_property
    def typed_in(self) -> dict[str, TypedIn]:
        """Where each condition that its members take from it was typed."""
        zone = TypedIn(self.zone.entry, self.zone.name)
        return {
            **dict.fromkeys(("service", "profile", *DOSES), zone),
            "plant": zone._replace(key="profile"),
            "plant_dose": zone._replace(key="accident_dose"),
            **dict.fromkeys(
                ("component", "installed", "required_life", "until", "mission", "energized"),
                TypedIn(self.entry, self.name),
            ),
        }


def zones_of(inputs: Inputs) -> dict[str, Zone]:
    table, units = inputs[ZONES], units_of_conditions(inputs)
    return {
        entry.values["zone"]: Zone(number, entry, in_units(entry, table, units))
        for number, entry in enumerate(table.entries, 1)
    }


def pieces_of(inputs: Inputs) -> list[Piece]:
    table, zones, units = inputs[EQUIPMENT_LIST], zones_of(inputs), units_of_conditions(inputs)
    return [
        Piece(number, entry, in_units(entry, table, units), zones[entry.values["zone"]])
        for number, entry in enumerate(table.entries, 1)
    ]


def in_units(entry: Entry, table: InputTable, units: Mapping[str, str]) -> dict[str, Any]:
    """Return the values that a row has, with its conditions converted to the given units."""
    values = {key: value for key, value in entry.values.items() if value is not None}
    for key in values.keys() & units.keys():
        if isinstance(values[key], float) and table.units[key] != units[key]:
            kind = table.schema[key].kind
            values[key] = convert(values[key], kind, table.units[key], units[key], table.settings)
    return values
