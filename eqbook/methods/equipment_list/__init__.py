"""A plant's equipment list: each type's evidence, under the conditions of each piece's zone."""

from dataclasses import replace

from eqbook.inputs.schema import WHOLE_PLANT, Schema, Template
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment_list.calculation.listed import calculate, derive
from eqbook.methods.equipment_list.formulas.sheets import declare
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST, REPLACEMENTS, ZONES
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.table import PERIODS
from eqbook.methods.shared.method import Method
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.shared.table import name
from eqbook.methods.type_test.table import TYPE_TESTS
from eqbook.methods.weighted_temperature.table import HISTORY

_TYPE = name("component", "Component", "The type, as Equipment list names it.")


def _of_a_type(schema: Schema, help: str) -> Schema:
    """Return a table for the template: the type comes first, and there are no conditions."""
    evidence = (field for field in schema.fields if not field.given_by and field.key != _TYPE.key)
    return replace(schema, fields=(_TYPE, *evidence), help=help)


_TEMPLATE = Template(
    "A plant's equipment list, with its zones and the evidence for its types",
    [
        ZONES,
        EQUIPMENT_LIST.requiring("type"),
        _of_a_type(
            QUALIFIED_LIFE.requiring("aging_temperature", "aging_time"),
            "One row for each item of a type that was aged in an oven. A type that was not needs "
            "rows in Parts or Type tests.",
        ),
    ],
    [
        _of_a_type(COMPARISON, "One row for each accident test of a type."),
        _of_a_type(PARTS, "One row for each part of a type that is judged from library data."),
        _of_a_type(TYPE_TESTS, f"{TYPE_TESTS.help} Under Aged life, name an item of the type."),
        *(MATERIALS, STEPS, CURVES, REPLACEMENTS, PERIODS, HISTORY),
    ],
    WHOLE_PLANT,
)
METHOD = Method(
    [ZONES, EQUIPMENT_LIST, REPLACEMENTS],
    lambda inputs, _: calculate(inputs),
    lambda inputs, _: declare(inputs.as_read),
    derive=derive,
    templates={"equipment-list": _TEMPLATE},
    symbols=symbols("whole_dose D_whole, beta_dose D_β"),
)
