"""One conclusion for each piece of equipment, from the results of all the other methods."""

from eqbook.methods.accident_comparison.calculation.margins import Comparisons
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment.calculation.conclusions import calculate
from eqbook.methods.equipment.description import CONCLUSION, EQUIPMENT, LIFE, caveat
from eqbook.methods.equipment.formulas import declare
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.calculation.lives import final_results
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.type_test.calculation import TypeTests
from eqbook.methods.type_test.table import TYPE_TESTS
from eqbook.result_names import VERDICT

_SYMBOLS = symbols("""
    members.life L, equipment.life L_eq
""")
METHOD = Method(
    [],
    lambda inputs, earlier: calculate(
        inputs,
        earlier.get(DesignLives),
        earlier.get(TypeTests),
        final_results(earlier),
        earlier.get(Comparisons),
    ),
    declare,
    gathers=[QUALIFIED_LIFE, PARTS, TYPE_TESTS, COMPARISON],
    symbols=_SYMBOLS,
    results=ResultNames(
        EQUIPMENT,
        main=[LIFE.name, VERDICT],
        lives=[LIFE.name],
        caveat=caveat,
        shown_as={VERDICT: CONCLUSION.name},
    ),
)
