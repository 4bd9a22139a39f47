"""Accident profiles, whether typed as steps or as curves, as one table of steps."""

from eqbook.methods.profiles.calculation import calculate
from eqbook.methods.profiles.formulas import present
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.shared.method import Method

METHOD = Method(
    [STEPS, CURVES], lambda inputs, _: calculate(inputs.get(STEPS), inputs.get(CURVES)), present
)
