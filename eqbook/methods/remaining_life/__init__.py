"""What is left of an item's qualified life, over dated periods of service."""

from dataclasses import replace

from eqbook.inputs.schema import HOW_LONG, Template
from eqbook.methods.qualified_life.calculation.lives import AgedItems
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.calculation.lives import calculate
from eqbook.methods.remaining_life.display import display
from eqbook.methods.remaining_life.formulas.lives import declare
from eqbook.methods.remaining_life.table import ASSESSMENTS, PERIODS
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.methods.weighted_temperature.table import HISTORY

_ABOUT = "What is left of a qualified life, over dated periods of service"
_AGED = replace(
    QUALIFIED_LIFE.requiring("aging_temperature", "aging_time", "installed"),
    help="One row per item, with its aging test and the service that it was first qualified for.",
)
_SYMBOLS = symbols("""
    aging_kelvin T_a, aging_hours t_a, original_life L_0, served t_now, stints.thermal_life L_i,
    length t_i, years_now t_1, years_at_end t_2, used_now u_1, used_at_end u_2, used_before u_0,
    lived t_th, dose_now D_1, dose_at_end D_2, dose_before D_0, dose_lived t_rad, thermal_now U_th1,
    thermal_at_end U_th2, radiation_now U_rad1, radiation_at_end U_rad2, cycles_now U_cyc1,
    cycles_at_end U_cyc2, life_used U_1, life_used_at_end U_2, remaining_life L_left, shift δ,
    maximum_future_temperature θ_max
""")
METHOD = Method(
    [PERIODS, ASSESSMENTS],
    lambda inputs, earlier: calculate(inputs, earlier.get(AgedItems), earlier.get(Histories)),
    declare,
    display,
    templates={
        "remaining-life": Template(_ABOUT, [_AGED, PERIODS, ASSESSMENTS], [HISTORY], HOW_LONG)
    },
    symbols=_SYMBOLS,
    results=ResultNames(
        "remaining-life", main=["remaining_life"], lives=["qualified_life", "remaining_life"]
    ),
)
