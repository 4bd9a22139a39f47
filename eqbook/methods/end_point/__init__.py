"""The time at which a measured property reaches its end point, in each oven."""

from eqbook.inputs.schema import WHAT_ENERGY, Template
from eqbook.methods.end_point.calculation.crossings import calculate
from eqbook.methods.end_point.display import display
from eqbook.methods.end_point.formulas.crossings import declare
from eqbook.methods.end_point.table import PROPERTY
from eqbook.methods.shared.method import Method
from eqbook.methods.shared.symbols import symbols

_ABOUT = "Activation energy from a property, such as elongation, measured against time"
_SYMBOLS = symbols("""
    value v, mean v_m, unaged v_0, end_point EP, end v_end, hours t, time_before t_1,
    time_after t_2, mean_before v_1, mean_after v_2, time_to_end_point t_end,
    length t_last, along u, root u_end, c0 c_0, c1 c_1, c2 c_2, c3 c_3, residual e, at_root v_root
""")

METHOD = Method(
    [PROPERTY],
    lambda inputs, _: calculate(inputs[PROPERTY]),
    lambda inputs, _: declare(inputs[PROPERTY]),
    display,
    templates={
        "property-data": Template(
            _ABOUT, [PROPERTY.requiring("temperature", "end_point")], question=WHAT_ENERGY
        )
    },
    symbols=_SYMBOLS,
)
