"""The design life of parts and components, by the System 1000 practice (Park)."""

from eqbook.inputs.schema import HOW_LONG, Template
from eqbook.methods.design_life.calculation.lives import calculate
from eqbook.methods.design_life.display import display
from eqbook.methods.design_life.formulas.lives import declare
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.library.calculation import Library
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.shared.method import Method, ResultNames, no_requirement_caveat
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.weighted_temperature.calculation import Histories

_ABOUT = "Design life of parts, from a material library"
_LIBRARY = MATERIALS.requiring("energy", "intercept")
_SYMBOLS = symbols("""
    held_kelvin T_last, expected_hours t_e, expected_life L_e, hotter T_hot, hours t,
    equivalent t_eq, step_hours t_steps, held_hours t_tail, accident_equivalent L_acc,
    parts.thermal_life L_worst, beta_dose D_β, dose_left D_left, design_life L_d,
    components.design_life L_c, aging a, rest t_rest, rest_kelvin T_rest
""")
METHOD = Method(
    [PARTS],
    lambda inputs, earlier: calculate(
        inputs, earlier[Library], earlier.get(Histories), earlier.get(Profiles)
    ),
    lambda inputs, _: declare(inputs),
    display,
    templates={"design-life": Template(_ABOUT, [_LIBRARY, PARTS], [STEPS, CURVES], HOW_LONG)},
    settings=["Safety_factor"],
    symbols=_SYMBOLS,
    results=ResultNames(
        "design-life", main=["design_life"], lives=["design_life"], caveat=no_requirement_caveat
    ),
)
