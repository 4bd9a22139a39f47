"""The activation energy of each material, from its aging data (Bornt)."""

from eqbook.inputs.schema import Template
from eqbook.methods.activation_energy.calculation.fitting import calculate
from eqbook.methods.activation_energy.formulas.least_squares import CONSTANTS, present
from eqbook.methods.activation_energy.table import AGING
from eqbook.methods.shared.method import Method

_ABOUT = "Activation energy from oven temperatures and times to failure"
METHOD = Method(
    [AGING],
    lambda inputs, _: calculate(inputs[AGING]),
    present,
    {"activation-energy": Template(_ABOUT, [AGING])},
    CONSTANTS,
)
