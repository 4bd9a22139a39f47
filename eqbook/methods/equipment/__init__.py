"""One conclusion for each piece of equipment, from the results of all the other methods."""

from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment.calculation.conclusions import calculate
from eqbook.methods.equipment.description import CONCLUSION, EQUIPMENT, LIFE, caveat
from eqbook.methods.equipment.formulas.conclusions import declare
from eqbook.methods.equipment.formulas.members import DOSE_TOLERANCE
from eqbook.methods.equipment.formulas.named_items import TEMPERATURE_TOLERANCE
from eqbook.methods.equipment.table import REQUIREMENTS
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.type_test.table import TYPE_TESTS
from eqbook.result_names import VERDICT

_SYMBOLS = symbols("""
    members.life L, equipment.life L_eq
""")
METHOD = Method(
    [REQUIREMENTS],
    calculate,
    declare,
    constants=[DOSE_TOLERANCE, TEMPERATURE_TOLERANCE],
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
