"""A sheet for each material, after Figure 1 of Bornt's paper."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from eqbook.inputs.model import InputTable
from eqbook.layout.model import (
    COLUMN,
    Block,
    Cells,
    Fill,
    Formula,
    Heading,
    Line,
    Result,
    Sheet,
    Table,
)
from eqbook.layout.numbers import in_words
from eqbook.methods.activation_energy.calculation.fitting import Fit, Fits
from eqbook.methods.activation_energy.calculation.survivors import OPTIMUM_TOLERANCE
from eqbook.methods.activation_energy.equations import LEAST_SCATTER
from eqbook.methods.activation_energy.formulas import points, statistics, survivors
from eqbook.methods.activation_energy.formulas.points import FOUR, METHOD, THREE, TWO, bornt
from eqbook.methods.shared.formulas.columns import WHOLE, rows_of
from eqbook.methods.shared.formulas.proofs import holds, proof
from eqbook.methods.shared.formulas.sections import (
    Constant,
    Digest,
    Presentation,
    Section,
    arrange,
    equations,
    titled,
)
from eqbook.problems import steady

CONSTANTS = (
    Constant("Least_scatter", LEAST_SCATTER, "Scatter in ln(time) below this is round-off."),
    Constant(
        "Optimum_tolerance", OPTIMUM_TOLERANCE, "A scaled derivative below this counts as zero."
    ),
)
_FITS_ON_A_PAGE = 14

_small = partial(bornt, look=points.SCIENTIFIC)
_of_y = partial(bornt, look=THREE, scale=1)
_fitted = partial(Result, source="Least squares", look=FOUR)
_DEVIATIONS = (
    _small("x_deviation", "X − X bar", "1/K", "{x} - {x_mean}", scale=COLUMN),
    _small("square", "(X − X bar)²", "1/K²", "{x_deviation} * {x_deviation}", scale=COLUMN),
    _of_y("y_deviation", "Y − Y bar", "", "{y} - {y_mean}"),
    _small("product", "(X−X bar) × (Y−Y bar)", "1/K", "{x_deviation} * {y_deviation}", scale="x"),
)
_POINTS = bornt("points", "Number of data points", "", "COUNT({y:all})", look=WHOLE, reported=True)
_SUM_X = _small("sum_x", "Sum X", "1/K", "SUM({x:all})")
_SUM_Y = _of_y("sum_y", "Sum Y", "", "SUM({y:all})")
_X_MEAN = _small("x_mean", "X bar", "1/K", "{sum_x} / {points}")
_Y_MEAN = _of_y("y_mean", "Y bar", "", "{sum_y} / {points}")
_SUM_SQUARES = _small("sum_squares", "Sum of squares Sxx", "1/K²", "SUM({square:all})")
_SUM_PRODUCTS = _small("sum_products", "Sum of products Sxy", "1/K", "SUM({product:all})")
_RESULTS = (
    bornt("slope", "Slope", "K", "{sum_products} / {sum_squares}", look=TWO, reported=True),
    points.ENERGY,
    _fitted(
        "intercept",
        "Intercept, for hours",
        "",
        "{y_mean} - {slope} * {x_mean}",
        scale="intercept_scale",
    ),
    _fitted("r_squared", "R²", "", "{slope} * {sum_products} / SUMSQ({y_deviation:all})", scale=1),
    Formula(
        "slope_check",
        "Slope by SLOPE()",
        "K",
        "SLOPE({y:all}, {x:all})",
        source="Cross-check",
        look=TWO,
    ),
)
_EQUATION = (
    "With X = 1/T and Y = ln(hours): slope = Σ(X − X bar)(Y − Y bar) / Σ(X − X bar)², and the "
    "activation energy is slope × Boltzmann constant. The layout is that of Bornt, Figure 1."
)
_SHOWN = "points slope activation_energy activation_energy_lower r_squared temperature_index"


def present(fits: Fits) -> Presentation:
    scopes, rows = [f"fit {number}" for number in range(1, len(fits.each) + 1)], fits.rows
    sheets = [_sheet(scope, fit, fits.table) for scope, fit in zip(scopes, fits.each, strict=True)]
    shown = [name for name in _SHOWN.split() if name in rows]
    digest = Digest("Activation energy", "", rows, shown, _sentence, scopes=scopes)
    return Presentation(sheets, [digest], lookup=_lookup(scopes, fits))


def _sheet(scope: str, fit: Fit, table: InputTable) -> Sheet:
    build = _as_in_the_paper if len(fit.points) <= _FITS_ON_A_PAGE else _with_one_long_table
    blocks = (survivors.blocks if "log_likelihood" in fit.values else build)(scope, fit, table)
    material = fit.values["item"]
    title = f"Activation energy of {material}"
    return titled(material, title, blocks, widths=(13,) * 11, named_by_user=True)


def _as_in_the_paper(scope: str, fit: Fit, table: InputTable) -> list[Block]:
    data = points.data_columns(fit, table)
    x, y = len(data) - 2, len(data) - 1
    figure: list[Block] = [
        points.identification(fit, len(data)),
        Cells(scope, fit.values, [_POINTS], 2, METHOD),
        Table(scope, fit.points, data),
        Line(scope, fit.values, "Sum X, Sum Y", {x: _SUM_X, y: _SUM_Y}),
        Line(scope, fit.values, "X bar, Y bar", {x: _X_MEAN, y: _Y_MEAN}),
        Table(scope, fit.points, _DEVIATIONS),
        Line(scope, fit.values, "Sum", {1: _SUM_SQUARES, 3: _SUM_PRODUCTS}),
        Cells(scope, fit.values, _RESULTS, 2, METHOD),
    ]
    return [
        *equations(_EQUATION),
        points.arrhenius_chart(scope, fit, figure, len(data)),
        Heading("How good is the fit? Residuals"),
        *equations(statistics.RESIDUALS),
        points.proved(scope, fit, table, statistics.COLUMNS),
        *statistics.blocks(scope, fit),
        *points.line_blocks(scope, fit, table),
    ]


def _with_one_long_table(scope: str, fit: Fit, table: InputTable) -> list[Block]:
    """Many points go last, in one table, so that its headings repeat on every page."""
    cells = [_POINTS, _SUM_X, _SUM_Y, _X_MEAN, _Y_MEAN, _SUM_SQUARES, _SUM_PRODUCTS, *_RESULTS]
    figure: list[Block] = [
        points.identification(fit, 5),
        Cells(scope, fit.values, cells, 2, METHOD),
    ]
    columns = [*points.data_columns(fit, table), *_DEVIATIONS, *statistics.COLUMNS]
    return [
        *equations(_EQUATION),
        points.arrhenius_chart(scope, fit, figure, 5),
        *statistics.blocks(scope, fit),
        *points.line_blocks(scope, fit, table),
        Heading("The points, with their deviations and residuals"),
        *equations(statistics.RESIDUALS),
        points.proved(scope, fit, table, columns),
    ]


def _lookup(scopes: list[str], fits: Fits) -> Presentation:
    def of_each(name: str) -> list[Fill]:
        return [Fill(f"{{{scope}.{name}}}") for scope in scopes]

    columns = [
        Formula("activation_energy", "Fitted energy", "eV", of_each("activation_energy")),
        Formula("intercept", "Fitted intercept", "", of_each("intercept"), scale=100),
        proof(
            [
                Fill(holds(f"EXACT({{item}}, {{{scope}.item}})", "{activation_energy} > 0"))
                for scope in scopes
            ]
        ),
    ]
    text = ["Other sheets take a fit from this table by its number."]
    section = Section("Fits", text, rows_of("fits", fits.rows, "Material", columns))
    sheets = arrange("Fits", "Fits that other sheets use", [section])
    return Presentation(sheets, settings=["Extrapolation_limit"])


def _sentence(row: Mapping[str, Any]) -> str:
    lower = row.get("activation_energy_lower")
    has_limit = isinstance(lower, float) and lower > 0
    limit = f", lower limit {steady(lower or 0):.2f} eV" if has_limit else ""
    return (
        f"{row['item']}: activation energy {steady(row['activation_energy']):.2f} eV{limit}; "
        f"slope {steady(row['slope']):.2f} K from {in_words(row['points'])} points."
    )
