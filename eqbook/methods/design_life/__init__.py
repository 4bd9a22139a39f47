"""The design life of parts and components, by the System 1000 practice (Park)."""

from eqbook.inputs.schema import Template
from eqbook.methods.design_life.calculation.lives import calculate
from eqbook.methods.design_life.formulas.lives import present
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.library.calculation import Library
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.shared.method import Method
from eqbook.methods.weighted_temperature.calculation import Histories

_ABOUT = "Design life of parts, from a material library"
METHOD = Method(
    [PARTS],
    lambda inputs, earlier: calculate(
        inputs[PARTS], earlier[Library], earlier.get(Histories), earlier.get(Profiles)
    ),
    present,
    {"design-life": Template(_ABOUT, [PARTS, MATERIALS, STEPS, CURVES])},
)
