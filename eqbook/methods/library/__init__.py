"""The material library. Each row has one source's constants for one material.

Users call such a row a library record. The code calls it a dataset.
"""

from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.library.calculation import calculate
from eqbook.methods.library.formulas import declare
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.shared.method import Method

METHOD = Method(
    [MATERIALS],
    lambda inputs, earlier: calculate(inputs[MATERIALS], earlier.get(Fits)),
    lambda inputs, _: declare(inputs),
)
