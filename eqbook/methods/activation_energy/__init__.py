"""The activation energy of each material, from its aging data (Bornt)."""

from eqbook.inputs.schema import WHAT_ENERGY, Template
from eqbook.methods.activation_energy.calculation.fitting import calculate
from eqbook.methods.activation_energy.display import display
from eqbook.methods.activation_energy.formulas.least_squares import CONSTANTS, declare
from eqbook.methods.activation_energy.plot import ARRHENIUS_PLOT
from eqbook.methods.activation_energy.table import AGING
from eqbook.methods.end_point.calculation.crossings import EndPoints
from eqbook.methods.end_point.table import PROPERTY
from eqbook.methods.shared.method import Method, ResultNames
from eqbook.methods.shared.symbols import symbols

_ABOUT = "Activation energy from oven temperatures and times to failure"
_SYMBOLS = symbols("""
    points n, x X, y Y, temperature θ, time t, hours t_h, sum_x S_x, sum_y S_y, x_mean X_m,
    y_mean Y_m, x_deviation ΔX, y_deviation ΔY, square q, product p, sum_squares S_xx,
    sum_products S_xy, r_squared R², slope_check s_check, fitted Y_fit, residual e, share w,
    group_mean Y_rep, pure e_rep, lack e_fit, freedom ν, residual_squares S_e, residual_sd σ,
    t t_ν, slope_margin Δs, activation_energy_lower E_low, index_x X_i, half_x X_half,
    temperature_index TI, halving_interval HIC, index_distance y_i, leading a, index_x_lower X_low,
    temperature_index_lower TI_low, temperatures m, pure_squares S_rep, lack_squares S_fit,
    linearity_f F, linearity_p p_F, failures n_f, log_likelihood ℓ, z z, term ℓ_i, weight w,
    by_intercept g_b, by_slope g_s, by_deviation g_σ, count c, event δ, curvature h,
    weibull_shape β, weibull_intercept b_63, information_bb I_bb, information_bs I_bs,
    information_bd I_bσ, information_ss I_ss, information_sd I_sσ, information_dd I_σσ,
    slope_information I_s, activation_energy_error σ_E, normal_quantile z_C,
    activation_energy_coolest E_cool
""")
METHOD = Method(
    [AGING],
    lambda inputs, earlier: calculate(inputs, earlier.get(EndPoints)),
    lambda inputs, _: declare(inputs),
    display,
    templates={"activation-energy": Template(_ABOUT, [AGING], question=WHAT_ENERGY)},
    constants=CONSTANTS,
    gathers=[PROPERTY],
    settings=["Extrapolation_limit", "Index_time", "Confidence"],
    symbols=_SYMBOLS,
    results=ResultNames("activation-energy", ["activation_energy"]),
    charts=[ARRHENIUS_PLOT],
)
