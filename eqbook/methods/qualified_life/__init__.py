"""Qualified life from an aging test, and what a test would need (Bornt, Choi)."""

from eqbook.inputs.schema import HOW_LONG, Template
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.qualified_life.calculation.lives import calculate
from eqbook.methods.qualified_life.display import display
from eqbook.methods.qualified_life.formulas.lives import declare
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE, REMAINING_LIFE
from eqbook.methods.service.formulas import HORIZON
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.weighted_temperature.calculation import Histories

_ABOUT = "Qualified life from an aging test, or the test that a life needs"
_SYMBOLS = symbols("""
    service_temperature θ_s, aging_kelvin T_a, aging_hours t_a, acceleration_factor AF,
    required_aging_time t_req, shift δ, required_aging_temperature θ_req,
    maximum_service_temperature θ_max, rule_kelvin T_a, rule_factor AF_10, ten_degree_life L_10,
    ten_degree_equivalent_energy E_10, oven_rate r_a, test_dose D_test, test_cycles N_test,
    cycle_rate N
""")
METHOD = Method(
    [QUALIFIED_LIFE],
    lambda inputs, earlier: calculate(
        inputs[QUALIFIED_LIFE],
        earlier.get(Fits),
        earlier.get(Histories),
        inputs.named_in(QUALIFIED_LIFE, by=REMAINING_LIFE),
    ),
    lambda inputs, _: declare(inputs),
    display,
    templates={"qualified-life": Template(_ABOUT, [QUALIFIED_LIFE], question=HOW_LONG)},
    constants=[HORIZON],
    settings=["Minimum_aging_time", "Dose_margin", "Cycle_margin"],
    symbols=_SYMBOLS,
    results=ResultNames(
        "qualified-life",
        main=["qualified_life", "required_aging_time", "activation_energy"],
        lives=["qualified_life"],
    ),
)
