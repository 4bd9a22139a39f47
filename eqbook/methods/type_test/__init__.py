"""Qualification by type test, and its comparison with the analysis (Park)."""

from eqbook.inputs.schema import HOW_LONG, Template
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.remaining_life.calculation.lives import final_results
from eqbook.methods.shared.method import Method, ResultNames, no_requirement_caveat
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.type_test.calculation import calculate
from eqbook.methods.type_test.display import display
from eqbook.methods.type_test.formulas import declare
from eqbook.methods.type_test.table import TYPE_TESTS

_SYMBOLS = symbols("""
    required_pressure p_req, test_pressure p_test, hold t_hold, aged_life L_aged,
    required_test_pressure p_max, qualified_life L_test, analysis_life L_d, ratio ρ,
    lost_to_factor L_SF, lost_to_dataset L_rec
""")
METHOD = Method(
    [TYPE_TESTS],
    lambda inputs, earlier: calculate(
        inputs[TYPE_TESTS], final_results(earlier), earlier.get(DesignLives)
    ),
    declare,
    display,
    templates={
        "type-test": Template(
            "Qualified life from a type test",
            [TYPE_TESTS.requiring("aged_life")],
            question=HOW_LONG,
        )
    },
    settings=["Pressure_factor", "Minimum_hold_time"],
    symbols=_SYMBOLS,
    results=ResultNames(
        "type-test", main=["qualified_life"], lives=["qualified_life"], caveat=no_requirement_caveat
    ),
)
