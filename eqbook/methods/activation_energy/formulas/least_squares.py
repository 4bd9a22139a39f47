"""A sheet for each material, after Figure 1 of Bornt's paper."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from eqbook.layout.model import COLUMN, Block, Cells, Formula, Heading, Line, Result, Sheet, Table
from eqbook.layout.numbers import number_text
from eqbook.methods.activation_energy.calculation.fitting import Fit, Fits
from eqbook.methods.activation_energy.calculation.likelihood import OPTIMUM_TOLERANCE
from eqbook.methods.activation_energy.equations import LEAST_SCATTER
from eqbook.methods.activation_energy.formulas import likelihood, points, statistics
from eqbook.methods.activation_energy.formulas.energies import lookup
from eqbook.methods.activation_energy.formulas.points import FOUR, METHOD, THREE, TWO, bornt
from eqbook.methods.shared.formulas.columns import WHOLE
from eqbook.methods.shared.formulas.sections import (
    Constant,
    Digest,
    Presentation,
    equations,
    titled,
)
from eqbook.problems import drop_noise
from eqbook.xlsx.text_equality import equality_key, spelling_counts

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
_X_MEAN = _small("x_mean", "X bar", "1/K", "{sum_x} / {points}")
_Y_MEAN = _of_y("y_mean", "Y bar", "", "{sum_y} / {points}")
_COUNTS = (
    "A row with a count is counted that many times, in every sum and in the degrees of freedom."
)
_EQUATION = (
    "With X = 1/T and Y = ln(hours): slope = Σ(X − X bar)(Y − Y bar) / Σ(X − X bar)², and the "
    "activation energy is slope × Boltzmann constant. The layout is that of Bornt, Figure 1."
)
_SHOWN = (
    "points slope activation_energy activation_energy_lower activation_energy_coolest r_squared "
    "temperature_index"
)


def present(fits: Fits) -> Presentation:
    scopes, rows = [f"fit {number}" for number in range(1, len(fits.in_order) + 1)], fits.rows
    sheets = list(map(_sheet, scopes, _with_namesakes(fits)))
    shown = [name for name in _SHOWN.split() if name in rows]
    digest = Digest("Activation energy", "", rows, shown, _sentence, scopes=scopes)
    return Presentation(sheets, [digest], lookup=lookup(fits))


def _with_namesakes(fits: Fits) -> Iterator[Fit]:
    """Yield each fit, marked where a formula's `=` may take another's name for its own."""
    spellings = spelling_counts(fit.given.material for fit in fits.in_order)
    for fit in fits.in_order:
        has_namesake = spellings[equality_key(fit.given.material)] > 1
        yield replace(fit, values=fit.values | {"has_namesake": has_namesake})


def _sheet(scope: str, fit: Fit) -> Sheet:
    build = _as_in_the_paper if len(fit.points) <= _FITS_ON_A_PAGE else _with_one_long_table
    blocks = (build if fit.ranks is None else likelihood.blocks)(scope, fit)
    material = fit.values["item"]
    title = f"Activation energy of {material}"
    return titled(material, title, blocks, widths=(13,) * 11, named_by_user=True)


class _Sums(NamedTuple):
    points: Formula
    x: Formula
    y: Formula
    squares: Formula
    products: Formula


def _sums(fit: Fit) -> _Sums:
    total = partial(points.total, fit)
    return _Sums(
        bornt("points", "Number of data points", "", total(), look=WHOLE, reported=True),
        _small("sum_x", "Sum X", "1/K", total("x")),
        _of_y("sum_y", "Sum Y", "", total("y")),
        _small("sum_squares", "Sum of squares Sxx", "1/K²", total("square")),
        _small("sum_products", "Sum of products Sxy", "1/K", total("product")),
    )


def _results(fit: Fit) -> list[Formula]:
    intercept = "{y_mean} - {slope} * {x_mean}"
    explained = f"{{slope}} * {{sum_products}} / {points.total(fit, 'y_deviation', 'y_deviation')}"
    results = [
        bornt("slope", "Slope", "K", "{sum_products} / {sum_squares}", look=TWO, reported=True),
        points.ENERGY,
        _fitted("intercept", "Intercept, for hours", "", intercept, scale="intercept_scale"),
        _fitted("r_squared", "R²", "", explained, scale=1),
    ]
    if not fit.given.has_counts:  # SLOPE() cannot weight the points.
        again = "SLOPE({y:all}, {x:all})"
        results.append(
            Formula("slope_check", "Slope by SLOPE()", "K", again, source="Cross-check", look=TWO)
        )
    return results


def _as_in_the_paper(scope: str, fit: Fit) -> list[Block]:
    """Declare a sheet with the two tables of Bornt's Figure 1, for a few points."""
    data, sums = points.data_columns(fit), _sums(fit)
    x, y = len(data) - 2, len(data) - 1
    figure: list[Block] = [
        points.identification(fit, len(data)),
        Cells(scope, fit.values, [sums.points], 2, METHOD),
        Table(scope, fit.points, data),
        Line(scope, fit.values, "Sum X, Sum Y", {x: sums.x, y: sums.y}),
        Line(scope, fit.values, "X bar, Y bar", {x: _X_MEAN, y: _Y_MEAN}),
        Table(scope, fit.points, _DEVIATIONS),
        Line(scope, fit.values, "Sum", {1: sums.squares, 3: sums.products}),
        Cells(scope, fit.values, _results(fit), 2, METHOD),
    ]
    return [
        *equations(_EQUATION, _COUNTS if fit.given.has_counts else ""),
        points.arrhenius_chart(scope, fit, figure, len(data)),
        Heading("How good is the fit? Residuals"),
        *equations(statistics.RESIDUALS),
        points.table_with_proof(scope, fit, statistics.columns(fit)),
        *statistics.blocks(scope, fit),
        *points.line_blocks(scope, fit),
    ]


def _with_one_long_table(scope: str, fit: Fit) -> list[Block]:
    """Declare a sheet for many points. Their table comes last, so its header can repeat."""
    sums = _sums(fit)
    cells = [*sums[:3], _X_MEAN, _Y_MEAN, *sums[3:], *_results(fit)]
    figure: list[Block] = [
        points.identification(fit, 5),
        Cells(scope, fit.values, cells, 2, METHOD),
    ]
    columns = [*points.data_columns(fit), *_DEVIATIONS, *statistics.columns(fit)]
    return [
        *equations(_EQUATION, _COUNTS if fit.given.has_counts else ""),
        points.arrhenius_chart(scope, fit, figure, 5),
        *statistics.blocks(scope, fit),
        *points.line_blocks(scope, fit),
        Heading("The points, with their deviations and residuals"),
        *equations(statistics.RESIDUALS),
        points.table_with_proof(scope, fit, columns),
    ]


def _sentence(row: Mapping[str, Any]) -> str:
    lower = row.get("activation_energy_lower")
    has_limit = isinstance(lower, float) and lower > 0
    limit = f", lower limit {drop_noise(lower or 0):.2f} eV" if has_limit else ""
    how = "" if row["how"] == "least squares" else f", by {row['how']}"
    return (
        f"{row['item']}: activation energy {drop_noise(row['activation_energy']):.2f} eV{limit}; "
        f"slope {drop_noise(row['slope']):.2f} K from {number_text(row['points'])} points{how}."
    )
