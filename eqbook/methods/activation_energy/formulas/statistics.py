"""The section of a material's sheet that says how good its fit is."""

from typing import Any

from eqbook.layout.model import Block, Cells, Heading, Quantity
from eqbook.methods.activation_energy.calculation import statistics as words
from eqbook.methods.shared.calculation.links import NOT_AVAILABLE, Fit
from eqbook.methods.shared.formulas.columns import celsius, equations, result

RESIDUALS = (
    "Residual = Y − fitted Y. Each splits into the scatter among replicates (Y − their mean) and "
    "the lack of fit (their mean − fitted Y)."
)
_LIMITS = (
    "σ = √(Σ residual² / (n − 2)). The lower limit of the energy is k (slope − t σ / √Sxx), with "
    "Student's one-sided t at the Confidence setting.",
    "The temperature index is where the line gives the Index time, and the halving interval is how "
    "much hotter it gives half that. The lower index is where Y − t σ √(1/n + (X − X bar)² / Sxx) "
    "gives the Index time. An index is not available where its X is not above 0.",
)
_LINEARITY = (
    "With m temperatures, F = (Σ lack of fit² / (m − 2)) / (Σ scatter² / (n − m)). A p below 0.05 "
    "means that the points curve."
)
_LIMIT, _INDEX, _TEST = "Confidence limit", "Temperature index", "Lack-of-fit test"
_SQUARES_SCALE = 1e-6


def _if(condition: str, formula: str) -> str:
    return f'IF({condition}, {formula}, "{NOT_AVAILABLE}")'


def _residual(name: str, label: str, formula: str, source: str) -> Quantity:
    return Quantity(name, label, "", formula, source, "0.000", scale=1)


def _status(name: str, label: str, obstacles: list[tuple[str, str]], **options: Any) -> Quantity:
    formula = f'"{words.AVAILABLE}"'
    for condition, reason in reversed(obstacles):
        formula = f'IF({condition}, "{reason}", {formula})'
    return Quantity(name, label, "", formula, span=2, **options)


COLUMNS = (
    _residual("fitted", "Fitted Y", "{y_mean} + {slope} * {x_deviation}", "Least squares"),
    _residual("residual", "Residual", "{y} - {fitted}", "Least squares"),
    _residual("share", "1 / replicates", "1 / COUNTIF({temperature:all}, {temperature})", _TEST),
    _residual(
        "group_mean",
        "Mean Y of replicates",
        "AVERAGEIF({temperature:all}, {temperature}, {y:all})",
        _TEST,
    ),
    _residual("pure", "Scatter", "{y} - {group_mean}", _TEST),
    _residual("lack", "Lack of fit", "{group_mean} - {fitted}", _TEST),
)
INDEX_CELLS = (
    Quantity(
        "index_x",
        "X at the Index time",
        "1/K",
        "(LN({Index_time}) - {intercept}) / {slope}",
        _INDEX,
        "0.000E+00",
        scale="x_mean",
    ),
    Quantity(
        "half_x",
        "X at half the Index time",
        "1/K",
        "(LN({Index_time} / 2) - {intercept}) / {slope}",
        _INDEX,
        "0.000E+00",
        scale="x_mean",
    ),
    result(
        celsius(
            "temperature_index",
            "Temperature index",
            _if("{index_x} > 0", "1 / {index_x} - {Kelvin_offset}"),
            _INDEX,
        )
    ),
    result(
        Quantity(
            "halving_interval",
            "Halving interval",
            "K",
            _if("{half_x} > 0", "1 / {half_x} - 1 / {index_x}"),
            _INDEX,
            "0.00",
            scale=1,
        )
    ),
)
_HAS_FREEDOM = "{freedom} > 0"
_HAS_LIMITS = f'{{limits_status}} = "{words.AVAILABLE}"'
_HAS_TEST = f'{{linearity_status}} = "{words.AVAILABLE}"'
_LOWER_X = (
    "{x_mean} + ({slope} * {index_distance} + {t} * {residual_sd} * "
    "SQRT({index_distance} ^ 2 / {sum_squares} + {leading} / {points})) / {leading}"
)
_LIMIT_CELLS = (
    Quantity("freedom", "Degrees of freedom", "", "{points} - 2", "", "0"),
    Quantity(
        "residual_squares",
        "Sum of squared residuals",
        "",
        "SUMSQ({residual:all})",
        scale=_SQUARES_SCALE,
    ),
    result(
        Quantity(
            "residual_sd",
            "Residual deviation σ",
            "",
            _if(_HAS_FREEDOM, "SQRT({residual_squares} / {freedom})"),
            scale=1e-3,
        )
    ),
    Quantity(
        "t",
        "Student's t",
        "",
        _if(_HAS_FREEDOM, "TINV(2 * (1 - {Confidence} / 100), {freedom})"),
        "One-sided",
    ),
    Quantity(
        "slope_margin",
        "Margin on the slope",
        "K",
        _if(_HAS_FREEDOM, "{t} * {residual_sd} / SQRT({sum_squares})"),
        _LIMIT,
        scale="slope",
    ),
    _status(
        "limits_status",
        "Lower limits: available, or why not",
        [
            ("{freedom} < 1", words.TWO_POINTS),
            ("{residual_sd} <= {Least_scatter}", words.NO_SCATTER),
            ("{slope} <= {slope_margin}", words.NOT_SIGNIFICANT),
        ],
    ),
    result(
        Quantity(
            "activation_energy_lower",
            "Lower limit of the energy",
            "eV",
            _if(_HAS_LIMITS, "({slope} - {slope_margin}) * {Boltzmann_constant}"),
            _LIMIT,
            "0.0000",
            scale="activation_energy",
        )
    ),
    *INDEX_CELLS,
    Quantity(
        "index_distance",
        "ln(Index time) − Y bar",
        "",
        "LN({Index_time}) - {y_mean}",
        _INDEX,
        scale=1,
    ),
    Quantity(
        "leading",
        "Slope² − margin²",
        "K²",
        _if(_HAS_LIMITS, "{slope} ^ 2 - {slope_margin} ^ 2"),
        _LIMIT,
    ),
    Quantity(
        "index_x_lower",
        "X at the lower index",
        "1/K",
        _if(_HAS_LIMITS, _LOWER_X),
        "Root of the quadratic",
        "0.000E+00",
        scale="x_mean",
    ),
    result(
        celsius(
            "temperature_index_lower",
            "Lower temperature index",
            _if("N({index_x_lower}) > 0", "1 / {index_x_lower} - {Kelvin_offset}"),
            _LIMIT,
        )
    ),
)
_LINEARITY_CELLS = (
    Quantity("temperatures", "Distinct temperatures m", "", "ROUND(SUM({share:all}), 0)", "", "0"),
    Quantity(
        "pure_squares",
        "Sum of squared scatter",
        "",
        "SUMSQ({pure:all})",
        _TEST,
        scale=_SQUARES_SCALE,
    ),
    Quantity(
        "lack_squares",
        "Sum of squared lack of fit",
        "",
        "SUMSQ({lack:all})",
        _TEST,
        scale=_SQUARES_SCALE,
    ),
    _status(
        "linearity_status",
        "The test: available, or why not",
        [
            ("{temperatures} < 3", words.FEW_TEMPERATURES),
            ("SQRT({pure_squares}) <= {Least_scatter}", words.NO_REPLICATES),
        ],
    ),
    result(
        Quantity(
            "linearity_f",
            "Linearity F",
            "",
            _if(
                _HAS_TEST,
                "({lack_squares} / ({temperatures} - 2)) / ({pure_squares} / ({points} - "
                "{temperatures}))",
            ),
            _TEST,
            scale=1,
        )
    ),
    result(
        Quantity(
            "linearity_p",
            "Linearity p",
            "",
            _if(_HAS_TEST, "FDIST({linearity_f}, {temperatures} - 2, {points} - {temperatures})"),
            _TEST,
            scale=1e-3,
        )
    ),
)


def blocks(scope: str, fit: Fit, method: str) -> list[Block]:
    return [
        Heading("Confidence limits and temperature index"),
        *equations(*_LIMITS),
        Cells(scope, fit.values, _LIMIT_CELLS, 3, method),
        Heading("Is the line straight?"),
        *equations(_LINEARITY),
        Cells(scope, fit.values, _LINEARITY_CELLS, 3, method),
    ]
