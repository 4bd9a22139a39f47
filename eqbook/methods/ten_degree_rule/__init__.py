"""The activation energy that the ten-degree rule stands for (Choi)."""

from eqbook.inputs.schema import WHAT_ENERGY, Template
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.method import Method
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.ten_degree_rule.calculation import calculate
from eqbook.methods.ten_degree_rule.display import display
from eqbook.methods.ten_degree_rule.formulas import CONSTANTS, declare
from eqbook.methods.ten_degree_rule.table import TEN_DEGREE

_ABOUT = "The activation energy that the ten-degree rule stands for"
_SYMBOLS = symbols("""
    lowest T_low, highest T_high, minimum_energy_at_lowest E_low, minimum_energy_at_highest E_high,
    start T, minimum E_min
""")
METHOD = Method(
    [TEN_DEGREE],
    lambda inputs, earlier: calculate(inputs[TEN_DEGREE], earlier.get(Fits)),
    lambda inputs, _: declare(inputs[TEN_DEGREE]),
    display,
    templates={"ten-degree-rule": Template(_ABOUT, [TEN_DEGREE], question=WHAT_ENERGY)},
    constants=CONSTANTS,
    symbols=_SYMBOLS,
)
