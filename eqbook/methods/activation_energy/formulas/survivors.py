"""A material's sheet where some specimens survived: the fit, and the live proof of its optimum."""

from functools import partial

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Block, Cells, Formula, Heading, Look, Quantity, Result, Role
from eqbook.methods.activation_energy.calculation.fitting import Fit
from eqbook.methods.activation_energy.calculation.survivors import AT_OPTIMUM
from eqbook.methods.activation_energy.formulas import points
from eqbook.methods.activation_energy.formulas.statistics import INDEX_CELLS
from eqbook.methods.shared.formulas.columns import WHOLE, link
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.proofs import Proof
from eqbook.methods.shared.formulas.sections import equations

RERUN = "NOT PROVED: rerun eqbook"
_EQUATIONS = (
    "Some specimens had not failed, so least squares does not apply. The model is ln(hours) = "
    "intercept + slope / T + σ z, with z standard normal, fitted by maximum likelihood.",
    "The three fitted parameters are constants from Python, and do not move with the inputs. The "
    "live cells prove them: at the optimum, the three derivatives of the log-likelihood are zero.",
    "R², the lower limits and the test of linearity are not available: they rest on least squares.",
)
_TERMS = (
    "z = (Y − intercept − slope X) / σ. A failure adds ln(φ(z) / (σ hours)) to the log-likelihood "
    "and has the weight z. A survivor adds ln(1 − Φ(z)) and has the weight φ(z) / (1 − Φ(z))."
)


def _fitted(name: str, label: str, unit: str, digits: str) -> Quantity:
    look = Look(digits, role=Role.FITTED)
    return Quantity(
        name, label, unit, source="Fitted in Python", look=look, reported=True, computed=True
    )


def _derivative(name: str, label: str, total: str) -> Formula:
    label, text, look = f"Derivative by {label}", f"{total} / {{residual_sd}}", Look("0.00000000")
    return Formula(name, label, "", text, source="Must be 0", look=look, scale="derivative_scale")


_lognormal = partial(Formula, source="Lognormal likelihood", look=points.FOUR, scale=1)
_LARGEST = "MAX(ABS({by_intercept}), ABS({by_slope}) / {x_mean}, ABS({by_deviation}))"
_PROOF = f'IF({_LARGEST} * {{residual_sd}} <= {{Optimum_tolerance}}, "{AT_OPTIMUM}", "{RERUN}")'
_PROVED = Look(role=Role.RESULT, alarm=RERUN, span=3)
_CELLS = (
    Result("points", "Number of specimens", "", "COUNT({y:all})", look=WHOLE),
    Formula("failures", "Number of failures", "", 'COUNTIF({failed:all}, "yes")', look=WHOLE),
    Formula("x_mean", "X bar", "1/K", "AVERAGE({x:all})", look=points.SCIENTIFIC),
    _fitted("slope", "Slope", "K", "0.00"),
    _fitted("intercept", "Intercept, for hours", "", "0.0000"),
    _fitted("residual_sd", "Deviation σ", "", "0.0000"),
    points.ENERGY,
    _lognormal(
        "log_likelihood", "Log-likelihood", "", "SUM({term:all})", scale="points", reported=True
    ),
    _derivative("by_intercept", "intercept", "SUM({weight:all})"),
    _derivative("by_slope", "slope", "SUMPRODUCT({weight:all}, {x:all})"),
    _derivative("by_deviation", "σ", "(SUMPRODUCT({weight:all}, {z:all}) - {failures})"),
    Proof(
        "optimum", "The optimum is", "", _PROOF, look=_PROVED, expected=AT_OPTIMUM, auxiliary=False
    ),
    *INDEX_CELLS,
)
_LOG_DENSITY = "-({z} ^ 2) / 2 - LN(SQRT(2 * PI()))"
_TERM = (
    f'IF({{failed}} = "yes", {_LOG_DENSITY} - LN({{residual_sd}}) - {{y}}, LN(NORMSDIST(-{{z}})))'
)
_WEIGHT = f'IF({{failed}} = "yes", {{z}}, EXP({_LOG_DENSITY}) / NORMSDIST(-{{z}}))'
_COLUMNS = (
    _lognormal("z", "z", "", "({y} - {intercept} - {slope} * {x}) / {residual_sd}"),
    _lognormal("term", "Term of the log-likelihood", "", _TERM),
    _lognormal("weight", "Weight", "", _WEIGHT),
)


def blocks(scope: str, fit: Fit, table: InputTable) -> list[Block]:
    failed = f'IF({typed(table, "failed", "row")} = "no", "no", "yes")'
    columns = [
        link("row", "No. in Aging data"),
        Formula("failed", "Failed", "", failed, source="Input"),
        *points.data_columns(fit, table, "row"),
        *_COLUMNS,
    ]
    cells = Cells(scope, fit.values, _CELLS, 2, points.METHOD)
    return [
        *equations(*_EQUATIONS),
        points.arrhenius_chart(scope, fit, [points.identification(fit, 5), cells], 5),
        *points.line_blocks(scope, fit, table),
        Heading("The specimens, failures first"),
        *equations(_TERMS),
        points.proved(scope, fit, table, columns, "row"),
    ]
