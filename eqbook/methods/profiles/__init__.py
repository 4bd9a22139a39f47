"""Accident profiles, whether typed as steps or as curves, as one table of steps."""

from eqbook.methods.profiles.calculation import calculate
from eqbook.methods.profiles.formulas import declare
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.shared.method import Method
from eqbook.methods.shared.symbols import symbols

_SYMBOLS = symbols("""
    length t_p, last_kelvin T_last, peak_kelvin T_peak, peak_pressure p_peak, start t_0, end t_1,
    duration Δt, hotter T_hot, cooler T_cool, pressure p, kelvin_gradient G_T,
    pressure_gradient G_p
""")
METHOD = Method(
    [STEPS, CURVES],
    lambda inputs, _: calculate(inputs.get(STEPS), inputs.get(CURVES)),
    lambda inputs, _: declare(inputs.get(STEPS), inputs.get(CURVES)),
    symbols=_SYMBOLS,
)
