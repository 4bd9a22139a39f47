"""The weighted average temperature of a history, by both of Choi's methods."""

from eqbook.inputs.schema import Template
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.method import Method
from eqbook.methods.weighted_temperature.calculation import calculate
from eqbook.methods.weighted_temperature.formulas import present
from eqbook.methods.weighted_temperature.table import HISTORY

METHOD = Method(
    [HISTORY],
    lambda inputs, earlier: calculate(inputs[HISTORY], inputs.named_in(HISTORY), earlier.get(Fits)),
    present,
    {"weighted-temperature": Template("The weighted average temperature of a history", [HISTORY])},
)
