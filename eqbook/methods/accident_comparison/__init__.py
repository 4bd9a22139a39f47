"""Whether a test chamber's accident profile covers the plant's, and with what margins."""

from eqbook.inputs.schema import WILL_IT_SURVIVE, Template
from eqbook.methods.accident_comparison.calculation.margins import calculate
from eqbook.methods.accident_comparison.display import display
from eqbook.methods.accident_comparison.formulas.margins import declare
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.profiles.calculation import Profiles
from eqbook.methods.profiles.table import CURVES, STEPS
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import symbols

_ABOUT = "Margins of a test profile over the plant's"
_SYMBOLS = symbols("""
    reference T_ref, transient t_tr, allowance t_ramp, start t_from, end t_to, hours t,
    equivalent t_eq, plant terms.kelvin T_hot, test terms.kelvin T_cool, held_from t_h,
    held_hours t_tail, plant_equivalent t_plant, test_equivalent t_test, plant_peak θ_plant,
    test_peak θ_test, plant_pressure p_plant, test_pressure p_test, plant_dose D_plant,
    test_dose D_test, test_length t_len, peak_end t_peak,
    kelvin_peak_until t_hot, pressure_peak_until t_high,
    since t_first, until t_last, wanted_from t_due,
    plant_kelvin T_plant, test_kelvin T_test, kelvin_excess e_T, pressure_excess e_p,
    moments.plant_pressure p_P, moments.test_pressure p_T, temperature_margin M_T,
    pressure_margin M_p, dose_margin M_D, time_margin M_t, envelope_margin E_T,
    pressure_envelope_margin E_p
""")
METHOD = Method(
    [COMPARISON],
    lambda inputs, earlier: calculate(inputs[COMPARISON], earlier[Profiles], earlier.get(Fits)),
    lambda inputs, _: declare(inputs),
    display,
    templates={
        "accident-comparison": Template(_ABOUT, [CURVES, COMPARISON], [STEPS], WILL_IT_SURVIVE)
    },
    settings=[
        "Minimum_aging_time",
        "Temperature_margin",
        "Pressure_margin",
        "Dose_margin",
        "Time_margin",
    ],
    symbols=_SYMBOLS,
    results=ResultNames("accident-comparison", main=["verdict"]),
)
