"""Qualified life from an aging test, and what a test would need (Bornt, Choi)."""

from eqbook.inputs.schema import Template
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.qualified_life.calculation import calculate
from eqbook.methods.qualified_life.formulas import present
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.service.formulas import HORIZON
from eqbook.methods.shared.method import Method
from eqbook.methods.weighted_temperature.calculation import Histories

_ABOUT = "Qualified life from an aging test, or the test that a life needs"
METHOD = Method(
    [QUALIFIED_LIFE],
    lambda inputs, earlier: calculate(
        inputs[QUALIFIED_LIFE], earlier.get(Fits), earlier.get(Histories)
    ),
    present,
    {"qualified-life": Template(_ABOUT, [QUALIFIED_LIFE])},
    [HORIZON],
)
