"""Whether a test chamber's accident profile covers the plant's, and with what margins."""

from eqbook.inputs.schema import Template
from eqbook.methods.accident_comparison.calculation.margins import calculate
from eqbook.methods.accident_comparison.formulas.margins import present
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.shared.method import Method

_ABOUT = "Margins of a test profile over the plant's"
METHOD = Method(
    [COMPARISON],
    lambda inputs, earlier: calculate(inputs[COMPARISON], earlier[Profiles], earlier.get(Fits)),
    present,
    {"accident-comparison": Template(_ABOUT, [COMPARISON, CURVES, STEPS])},
)
