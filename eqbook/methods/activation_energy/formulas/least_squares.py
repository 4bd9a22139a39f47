"""A sheet for each material, after Figure 1 of Bornt's paper."""

from functools import partial
from typing import NamedTuple

from eqbook.inputs.model import Inputs
from eqbook.layout.model import (
    COLUMN,
    FROM_PYTHON,
    Block,
    Cells,
    Formula,
    Heading,
    Line,
    Result,
    Sheet,
    Table,
)
from eqbook.methods.activation_energy.formulas import likelihood, points, statistics
from eqbook.methods.activation_energy.formulas.energies import lookup
from eqbook.methods.activation_energy.formulas.materials import Material, materials_of
from eqbook.methods.activation_energy.formulas.points import FOUR, METHOD, THREE, TWO, bornt
from eqbook.methods.activation_energy.table import AGING
from eqbook.methods.shared.formulas.columns import WHOLE
from eqbook.methods.shared.formulas.decisions import LIKELIHOOD
from eqbook.methods.shared.formulas.sections import (
    Constant,
    Formulas,
    chart_place,
    equations,
    titled,
)

CONSTANTS = (
    Constant("Least_scatter", 1e-6, "Scatter in ln(time) below this is round-off."),
    Constant("Optimum_tolerance", 1e-6, "A scaled derivative below this counts as zero."),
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
_X_MEAN = _small("x_mean", "X bar", "1/K", "{sum_x} / {points}")
_Y_MEAN = _of_y("y_mean", "Y bar", "", "{sum_y} / {points}")
_COUNTS = (
    "A row with a count is counted that many times, in every sum and in the degrees of freedom."
)
_EQUATION = (
    "With X = 1/T and Y = ln(hours): slope = Σ(X − X bar)(Y − Y bar) / Σ(X − X bar)², and the "
    "activation energy is slope × Boltzmann constant. The layout is that of Bornt, Figure 1."
)


def declare(inputs: Inputs) -> Formulas:
    """Declare a sheet of formulas for each fitted material."""
    materials = materials_of(inputs)
    return Formulas(
        list(map(_sheet, materials)),
        row_counts={fit.scope: fit.points for fit in materials if not fit.curve},
        python_decides=[LIKELIHOOD] if any(fit.is_by_likelihood for fit in materials) else [],
        lookup=lookup(materials, inputs.named_in(AGING)),
    )


def _sheet(fit: Material) -> Sheet:
    """Declare the sheet of one material."""
    build = _as_in_the_paper if fit.points <= _FITS_ON_A_PAGE else _with_one_long_table
    blocks = (likelihood.blocks if fit.is_by_likelihood else build)(fit)
    title = f"Activation energy of {fit.name}"
    return titled(fit.name, title, blocks, widths=(13,) * 11, named_by_user=True)


class _Sums(NamedTuple):
    points: Formula
    x: Formula
    y: Formula
    squares: Formula
    products: Formula


def _sums(fit: Material) -> _Sums:
    """Declare the count and the sums of a least-squares fit."""
    total = partial(points.total, fit)
    return _Sums(
        bornt("points", "Number of data points", "", total(), look=WHOLE, reported=True),
        _small("sum_x", "Sum X", "1/K", total("x")),
        _of_y("sum_y", "Sum Y", "", total("y")),
        _small("sum_squares", "Sum of squares Sxx", "1/K²", total("square")),
        _small("sum_products", "Sum of products Sxy", "1/K", total("product")),
    )


def _results(fit: Material) -> list[Formula]:
    """Declare the slope, the energy, the intercept and R²."""
    intercept = "{y_mean} - {slope} * {x_mean}"
    explained = f"{{slope}} * {{sum_products}} / {points.total(fit, 'y_deviation', 'y_deviation')}"
    results = [
        bornt("slope", "Slope", "K", "{sum_products} / {sum_squares}", look=TWO, reported=True),
        points.ENERGY,
        _fitted("intercept", "Intercept, for hours", "", intercept, scale="intercept_scale"),
        _fitted("r_squared", "R²", "", explained, scale=1),
    ]
    if not fit.has_counts:  # SLOPE() cannot weight the points.
        again = "SLOPE({y:all}, {x:all})"
        results.append(
            Formula("slope_check", "Slope by SLOPE()", "K", again, source="Cross-check", look=TWO)
        )
    return results


def _as_in_the_paper(fit: Material) -> list[Block]:
    """Declare a sheet with the two tables of Bornt's Figure 1, for a few points."""
    data, sums = points.data_columns(fit), _sums(fit)
    x, y = len(data) - 2, len(data) - 1
    figure: list[Block] = [
        points.identification(fit, len(data)),
        Cells(fit.scope, FROM_PYTHON, [sums.points], 2, METHOD),
        Table(fit.scope, FROM_PYTHON, data),
        Line(fit.scope, FROM_PYTHON, "Sum X, Sum Y", {x: sums.x, y: sums.y}),
        Line(fit.scope, FROM_PYTHON, "X bar, Y bar", {x: _X_MEAN, y: _Y_MEAN}),
        Table(fit.scope, FROM_PYTHON, _DEVIATIONS),
        Line(fit.scope, FROM_PYTHON, "Sum", {1: sums.squares, 3: sums.products}),
        Cells(fit.scope, FROM_PYTHON, _results(fit), 2, METHOD),
    ]
    return [
        *equations(_EQUATION, _COUNTS if fit.has_counts else ""),
        chart_place(fit.scope, figure, len(data)),
        Heading("How good is the fit? Residuals"),
        *equations(statistics.RESIDUALS),
        points.table_with_proof(fit, statistics.columns(fit)),
        *statistics.blocks(fit),
        *points.line_blocks(fit),
    ]


def _with_one_long_table(fit: Material) -> list[Block]:
    """Declare a sheet for many points. Their table comes last, so its header can repeat."""
    sums = _sums(fit)
    cells = [*sums[:3], _X_MEAN, _Y_MEAN, *sums[3:], *_results(fit)]
    figure: list[Block] = [
        points.identification(fit, 5),
        Cells(fit.scope, FROM_PYTHON, cells, 2, METHOD),
    ]
    columns = [*points.data_columns(fit), *_DEVIATIONS, *statistics.columns(fit)]
    return [
        *equations(_EQUATION, _COUNTS if fit.has_counts else ""),
        chart_place(fit.scope, figure, 5),
        *statistics.blocks(fit),
        *points.line_blocks(fit),
        Heading("The points, with their deviations and residuals"),
        *equations(statistics.RESIDUALS),
        points.table_with_proof(fit, columns),
    ]
