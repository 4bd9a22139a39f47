"""Qualification by type test, and its comparison with the analysis (Park)."""

from eqbook.inputs.schema import Template
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.qualified_life.calculation import AgedItems
from eqbook.methods.shared.method import Method
from eqbook.methods.type_test.calculation import calculate
from eqbook.methods.type_test.formulas import present
from eqbook.methods.type_test.table import TYPE_TESTS

METHOD = Method(
    [TYPE_TESTS],
    lambda inputs, earlier: calculate(
        inputs[TYPE_TESTS], earlier.get(AgedItems), earlier.get(DesignLives)
    ),
    present,
    {"type-test": Template("Qualified life from a type test", [TYPE_TESTS])},
)
