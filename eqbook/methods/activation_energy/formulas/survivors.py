"""A material's sheet where some specimens survived: the fit, and the live proof of its optimum."""

from dataclasses import replace

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Block, Cells, Heading, Quantity, Role, Table
from eqbook.methods.activation_energy.calculation.survivors import AT_OPTIMUM
from eqbook.methods.activation_energy.formulas.points import (
    arrhenius_chart,
    data_columns,
    energy_cell,
    identification,
    line_blocks,
)
from eqbook.methods.activation_energy.formulas.statistics import INDEX_CELLS
from eqbook.methods.shared.calculation.links import Fit
from eqbook.methods.shared.formulas.columns import equations, link, result
from eqbook.methods.shared.formulas.conversions import typed

RERUN = "NOT PROVED: rerun eqbook"
_SOURCE = "Lognormal likelihood"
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
    return result(
        Quantity(name, label, unit, None, "Fitted in Python", digits, Role.FITTED, computed=True)
    )


def _derivative(name: str, label: str, total: str) -> Quantity:
    formula = f"{total} / {{residual_sd}}"
    return Quantity(
        name,
        f"Derivative by {label}",
        "",
        formula,
        "Must be 0",
        "0.00000000",
        scale="derivative_scale",
    )


_LARGEST = "MAX(ABS({by_intercept}), ABS({by_slope}) / {x_mean}, ABS({by_deviation}))"
_CELLS = (
    result(Quantity("points", "Number of specimens", "", "COUNT({y:all})", "", "0")),
    Quantity("failures", "Number of failures", "", 'COUNTIF({failed:all}, "yes")', "", "0"),
    Quantity("x_mean", "X bar", "1/K", "AVERAGE({x:all})", "", "0.00E+00"),
    _fitted("slope", "Slope", "K", "0.00"),
    _fitted("intercept", "Intercept, for hours", "", "0.0000"),
    _fitted("residual_sd", "Deviation σ", "", "0.0000"),
    energy_cell(),
    result(
        Quantity(
            "log_likelihood",
            "Log-likelihood",
            "",
            "SUM({term:all})",
            _SOURCE,
            "0.0000",
            scale="points",
        )
    ),
    _derivative("by_intercept", "intercept", "SUM({weight:all})"),
    _derivative("by_slope", "slope", "SUMPRODUCT({weight:all}, {x:all})"),
    _derivative("by_deviation", "σ", "(SUMPRODUCT({weight:all}, {z:all}) - {failures})"),
    Quantity(
        "optimum",
        "The optimum is",
        "",
        f'IF({_LARGEST} * {{residual_sd}} <= {{Optimum_tolerance}}, "{AT_OPTIMUM}", "{RERUN}")',
        role=Role.RESULT,
        alarm=RERUN,
        span=3,
    ),
    *INDEX_CELLS,
)
_LOG_DENSITY = "-({z} ^ 2) / 2 - LN(SQRT(2 * PI()))"
_COLUMNS = (
    Quantity(
        "z",
        "z",
        "",
        "({y} - {intercept} - {slope} * {x}) / {residual_sd}",
        _SOURCE,
        "0.0000",
        scale=1,
    ),
    Quantity(
        "term",
        "Term of the log-likelihood",
        "",
        f'IF({{failed}} = "yes", {_LOG_DENSITY} - LN({{residual_sd}}) - {{y}}, '
        f"LN(NORMSDIST(-{{z}})))",
        _SOURCE,
        "0.0000",
        scale=1,
    ),
    Quantity(
        "weight",
        "Weight",
        "",
        f'IF({{failed}} = "yes", {{z}}, EXP({_LOG_DENSITY}) / NORMSDIST(-{{z}}))',
        _SOURCE,
        "0.0000",
        scale=1,
    ),
)


def blocks(scope: str, fit: Fit, table: InputTable, method: str) -> list[Block]:
    failed = Quantity(
        "failed", "Failed", "", f'IF({typed(table, "failed", "row")} = "no", "no", "yes")', "Input"
    )
    figure: list[Block] = [identification(fit, 5), Cells(scope, fit.values, _CELLS, 2, method)]
    columns = [
        link("row", "No. in Aging data"),
        failed,
        *data_columns(fit, table, "row"),
        *_COLUMNS,
    ]
    return [
        *equations(*_EQUATIONS),
        replace(arrhenius_chart(scope, fit), beside=figure, column=5),
        *line_blocks(scope, fit),
        Heading("The specimens, failures first"),
        *equations(_TERMS),
        Table(scope, fit.points, columns),
    ]
