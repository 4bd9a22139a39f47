"""The section of a material's sheet that says how good its fit is."""

from functools import partial

from eqbook.layout.model import FROM_PYTHON, Block, Cells, Formula, Heading, Look, Result
from eqbook.methods.activation_energy import words
from eqbook.methods.activation_energy.formulas.materials import Material
from eqbook.methods.activation_energy.formulas.points import (
    FINE_X,
    FOUR,
    METHOD,
    TWO,
    logarithm,
    total,
)
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, celsius
from eqbook.methods.shared.formulas.sections import equations
from eqbook.methods.shared.words import NOT_AVAILABLE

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
    "With m temperatures, F = (Σ lack of fit² / (m − 2)) / (Σ scatter² / (n − m)). A p below "
    "0.05 means that the points curve."
)
_LIMIT, _INDEX, _TEST = "Confidence limit", "Temperature index", "Lack-of-fit test"
_x = partial(Formula, source=_INDEX, look=FINE_X, scale="x_mean")
_of_line, _of_test = (partial(logarithm, source=heading) for heading in ("Least squares", _TEST))


def _if(condition: str, text: str) -> str:
    """Return a formula that gives `text` if the condition is true, and "not available" if not."""
    return f'IF({condition}, {text}, "{NOT_AVAILABLE}")'


def _status(name: str, label: str, obstacles: dict[str, str]) -> Formula:
    """Declare a cell that gives "available", or the reason of the first obstacle that applies."""
    text = f'"{words.AVAILABLE}"'
    for condition, reason in reversed(obstacles.items()):
        text = f'IF({condition}, "{reason}", {text})'
    return Formula(name, label, "", text, look=Look(span=2))


_if_free = partial(_if, "{freedom} > 0")
_if_limited = partial(_if, f'{{limits_status}} = "{words.AVAILABLE}"')
_if_tested = partial(_if, f'{{linearity_status}} = "{words.AVAILABLE}"')

_CURVATURE = (
    "Polymers often age with a lower energy when they are cool. So an energy is also calculated "
    "from the mean Y of only the two coolest ovens."
)
_AT_INDEX = _if("{index_x} > 0", "1 / {index_x} - {Kelvin_offset}")
_HALVING = _if("{half_x} > 0", "1 / {half_x} - 1 / {index_x}")
INDEX_CELLS = (
    _x("index_x", "X at the Index time", "1/K", "(LN({Index_time}) - {intercept}) / {slope}"),
    _x(
        "half_x",
        "X at half the Index time",
        "1/K",
        "(LN({Index_time} / 2) - {intercept}) / {slope}",
    ),
    celsius("temperature_index", "Temperature index", _AT_INDEX, source=_INDEX, reported=True),
    Result("halving_interval", "Halving interval", "K", _HALVING, source=_INDEX, look=TWO, scale=1),
)

_DEVIATION = _if_free("SQRT({residual_squares} / {freedom})")
_T = _if_free("TINV(2 * (1 - {Confidence} / 100), {freedom})")
_MARGIN = _if_free("{t} * {residual_sd} / SQRT({sum_squares})")
_NO_LIMITS = {
    "{freedom} < 1": words.TWO_POINTS,
    "{residual_sd} <= {Least_scatter}": words.NO_SCATTER,
    "{slope} <= {slope_margin}": words.NOT_SIGNIFICANT,
}
_LOWER_ENERGY = _if_limited("({slope} - {slope_margin}) * {Boltzmann_constant}")
_HEIGHT, _LEADING = "LN({Index_time}) - {y_mean}", _if_limited("{slope} ^ 2 - {slope_margin} ^ 2")
_LOWER_X = _if_limited(
    "{x_mean} + ({slope} * {index_distance} + {t} * {residual_sd} * "
    "SQRT({index_distance} ^ 2 / {sum_squares} + {leading} / {points})) / {leading}"
)
_LOWER_INDEX = _if("N({index_x_lower}) > 0", "1 / {index_x_lower} - {Kelvin_offset}")
_FREEDOM = Formula("freedom", "Degrees of freedom", "", "{points} - 2", look=WHOLE)
_LIMIT_CELLS = (
    Result("residual_sd", "Residual deviation σ", "", _DEVIATION, scale=1e-3),
    Formula("t", "Student's t", "", _T, source="One-sided"),
    Formula("slope_margin", "Margin on the slope", "K", _MARGIN, source=_LIMIT, scale="slope"),
    _status("limits_status", "Lower limits: available, or why not", _NO_LIMITS),
    Result(
        "activation_energy_lower", "Lower limit of the energy", "eV", _LOWER_ENERGY,
        source=_LIMIT, look=FOUR, scale="activation_energy",
    ),
    *INDEX_CELLS,
    Formula("index_distance", "ln(Index time) − Y bar", "", _HEIGHT, source=_INDEX, scale=1),
    Formula("leading", "Slope² − margin²", "K²", _LEADING, source=_LIMIT),
    _x("index_x_lower", "X at the lower index", "1/K", _LOWER_X, source="Root of the quadratic"),
    celsius(
        "temperature_index_lower", "Lower temperature index", _LOWER_INDEX,
        source=_LIMIT, reported=True,
    ),
)  # fmt: skip

_NO_TEST = {
    "{temperatures} < 3": words.FEW_TEMPERATURES,
    "SQRT({pure_squares}) <= {Least_scatter}": words.NO_REPLICATES,
}
_F = "({lack_squares} / ({temperatures} - 2)) / ({pure_squares} / ({points} - {temperatures}))"
_P = "FDIST({linearity_f}, {temperatures} - 2, {points} - {temperatures})"
_DISTINCT = "ROUND(SUM({share:all}), 0)"
_TEST_CELLS = (
    _status("linearity_status", "The test: available, or why not", _NO_TEST),
    Result("linearity_f", "Linearity F", "", _if_tested(_F), source=_TEST, scale=1),
    Result("linearity_p", "Linearity p", "", _if_tested(_P), source=_TEST, scale=1e-3),
)
_LEAST = "MIN({temperature:all})"
_NEXT = f"SMALL({{temperature:all}}, COUNTIF({{temperature:all}}, {_LEAST}) + 1)"
_COOL_ENERGY = (
    "{Boltzmann_constant} * ({group_mean@coolest_row} - {group_mean@next_row}) / "
    "({x@coolest_row} - {x@next_row})"
)
_COOL_INTERCEPT = (
    "{group_mean@coolest_row} - {activation_energy_coolest} / {Boltzmann_constant} * "
    "{x@coolest_row}"
)


def _coolest_cells(fit: Material) -> list[Formula]:
    """Declare the line through the two coolest ovens. It needs three ovens that count."""

    def row_at(name: str, label: str, temperature: str) -> Formula:
        """Declare the first row that has a temperature."""
        text = f"MATCH({temperature}, {{temperature:all}}, 0)"
        text = f"IF({{temperatures}} < 3, {DASH}, {text})" if fit.curve else text
        return Formula(name, label, "", text, look=WHOLE)

    return [
        row_at("coolest_row", "A point of the coolest oven", _LEAST),
        row_at("next_row", "A point of the next oven", _NEXT),
        Result(
            "activation_energy_coolest", "Energy of the coolest ovens", "eV", _COOL_ENERGY,
            look=FOUR, scale="activation_energy", when=["next_row"],
        ),
        Formula(
            "intercept_coolest", "Their intercept", "", _COOL_INTERCEPT,
            look=FOUR, scale="intercept_scale", when=["next_row"],
        ),
    ]  # fmt: skip


def columns(fit: Material) -> list[Formula]:
    """Declare each point's residual, and its split into scatter and lack of fit."""
    share = "1 / COUNTIF({temperature:all}, {temperature})"
    mean = "AVERAGEIF({temperature:all}, {temperature}, {y:all})"
    if fit.has_counts:
        share = "{count} / SUMIF({temperature:all}, {temperature}, {count:all})"
        mean = "SUMPRODUCT(({temperature:all} = {temperature}) * {share:all} * {y:all})"
    return [
        _of_line("fitted", "Fitted Y", "", "{y_mean} + {slope} * {x_deviation}"),
        _of_line("residual", "Residual", "", "{y} - {fitted}"),
        _of_test("share", "Share of its replicates", "", share),
        _of_test("group_mean", "Mean Y of replicates", "", mean),
        _of_test("pure", "Scatter", "", "{y} - {group_mean}"),
        _of_test("lack", "Lack of fit", "", "{group_mean} - {fitted}"),
    ]


def blocks(fit: Material) -> list[Block]:
    """Declare the statistics of a least-squares fit."""

    def squares(name: str, label: str, column: str, source: str = _TEST) -> Formula:
        """Declare the sum of the squares of a column."""
        return Formula(name, label, "", total(fit, column, column), source=source, scale=1e-6)

    residuals = squares("residual_squares", "Sum of squared residuals", "residual", "")
    test = [
        Formula("temperatures", "Distinct temperatures m", "", _DISTINCT, look=WHOLE),
        squares("pure_squares", "Sum of squared scatter", "pure"),
        squares("lack_squares", "Sum of squared lack of fit", "lack"),
        *_TEST_CELLS,
    ]
    coolest: list[Block] = [
        *equations(_CURVATURE),
        Cells(fit.scope, FROM_PYTHON, _coolest_cells(fit), 3, METHOD),
    ]
    return [
        Heading("Confidence limits and temperature index"),
        *equations(*_LIMITS),
        Cells(fit.scope, FROM_PYTHON, [_FREEDOM, residuals, *_LIMIT_CELLS], 3, METHOD),
        Heading("Is the line straight?"),
        *equations(_LINEARITY),
        Cells(fit.scope, FROM_PYTHON, test, 3, METHOD),
        *(coolest if fit.ovens >= 3 else []),
    ]
