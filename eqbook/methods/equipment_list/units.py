"""The units in which the conditions of listed equipment are shown.

Both sides of the calculation must agree on them. Each has its own way to convert.
"""

from eqbook.inputs.model import Inputs
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST, ZONES

_DOSES = ("accident_dose", "beta_dose", "plant_dose")
_MIXED = {("service",): "K", ("dose_rate",): "rad/yr", _DOSES: "rad", ("mission",): "h"}
"""The columns that must share a unit, and that unit if they were typed in several."""


def units_of_conditions(inputs: Inputs) -> dict[str, str]:
    """Return each condition's unit. It is the typed one, unless the tables differ in it."""
    tables = [
        table
        for schema, table in inputs.tables.items()
        if schema.of_types or schema in (ZONES, EQUIPMENT_LIST)
    ]
    units = {"required_life": "yr"}
    for keys, if_mixed in _MIXED.items():
        typed = {
            table.units[key]
            for table in tables
            for key in keys
            if any(isinstance(value, float) for value in table.typed(key))
        }
        units |= dict.fromkeys(keys, typed.pop() if len(typed) == 1 else if_mixed)
    return units
