"""The weighted average temperature of a history, by both of Choi's methods."""

from eqbook.inputs.schema import HOW_HOT, Template
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import symbols
from eqbook.methods.weighted_temperature.calculation import calculate
from eqbook.methods.weighted_temperature.display import display
from eqbook.methods.weighted_temperature.formulas import declare
from eqbook.methods.weighted_temperature.table import HISTORY

_SYMBOLS = symbols("""
    total t_sum, total_time t_h, mean_temperature θ_mean, duration t, share w, time_1 t_P1,
    time_2 t_P2, term a, sum_time_1 S_1, sum_time_2 S_2, sum_term S_a, weighted_temperature θ_w,
    weighted_temperature_method_1 θ_w1, method_1_again θ_w2
""")
METHOD = Method(
    [HISTORY],
    lambda inputs, earlier: calculate(inputs, earlier.get(Fits)),
    lambda inputs, _: declare(inputs[HISTORY]),
    display,
    templates={
        "weighted-temperature": Template(
            "The weighted average temperature of a history",
            [HISTORY.requiring("energy")],
            question=HOW_HOT,
        )
    },
    settings=["Pre_equivalent_temperature_1", "Pre_equivalent_temperature_2"],
    symbols=_SYMBOLS,
    results=ResultNames("weighted-temperature", main=["weighted_temperature"], other_name="sensor"),
)
