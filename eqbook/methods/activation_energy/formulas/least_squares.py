"""A sheet for each material, after Figure 1 of Bornt's paper."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import AGING
from eqbook.layout.model import (
    COLUMN,
    Block,
    Cells,
    Fill,
    Heading,
    Line,
    Quantity,
    Role,
    Sheet,
    Table,
)
from eqbook.layout.numbers import in_words
from eqbook.methods.activation_energy.formulas import statistics, survivors
from eqbook.methods.activation_energy.formulas.points import (
    BORNT,
    SHEET_WIDTHS,
    arrhenius_chart,
    data_columns,
    energy_cell,
    identification,
    line_blocks,
)
from eqbook.methods.shared.calculation.links import Fit, Workings
from eqbook.methods.shared.formulas.columns import (
    Digest,
    Presentation,
    Section,
    arrange,
    equations,
    result,
    rows_of,
)
from eqbook.problems import steady

METHOD = "activation-energy"
_SCIENTIFIC = "0.00E+00"
_FITS_ON_A_PAGE = 14

_DEVIATIONS = (
    Quantity("x_deviation", "X − X bar", "1/K", "{x} - {x_mean}", BORNT, _SCIENTIFIC, scale=COLUMN),
    Quantity(
        "square",
        "(X − X bar)²",
        "1/K²",
        "{x_deviation} * {x_deviation}",
        BORNT,
        _SCIENTIFIC,
        scale=COLUMN,
    ),
    Quantity("y_deviation", "Y − Y bar", "", "{y} - {y_mean}", BORNT, "0.000", scale=1),
    Quantity(
        "product",
        "(X−X bar) × (Y−Y bar)",
        "1/K",
        "{x_deviation} * {y_deviation}",
        BORNT,
        _SCIENTIFIC,
        scale="x",
    ),
)
_POINTS = result(Quantity("points", "Number of data points", "", "COUNT({y:all})", BORNT, "0"))
_SUM_X = Quantity("sum_x", "Sum X", "1/K", "SUM({x:all})", BORNT, _SCIENTIFIC)
_SUM_Y = Quantity("sum_y", "Sum Y", "", "SUM({y:all})", BORNT, "0.000", scale=1)
_X_MEAN = Quantity("x_mean", "X bar", "1/K", "{sum_x} / {points}", BORNT, _SCIENTIFIC)
_Y_MEAN = Quantity("y_mean", "Y bar", "", "{sum_y} / {points}", BORNT, "0.000", scale=1)
_SUM_SQUARES = Quantity(
    "sum_squares", "Sum of squares Sxx", "1/K²", "SUM({square:all})", BORNT, _SCIENTIFIC
)
_SUM_PRODUCTS = Quantity(
    "sum_products", "Sum of products Sxy", "1/K", "SUM({product:all})", BORNT, _SCIENTIFIC
)
_RESULTS = (
    result(Quantity("slope", "Slope", "K", "{sum_products} / {sum_squares}", BORNT, "0.00")),
    energy_cell(),
    result(
        Quantity(
            "intercept",
            "Intercept, for hours",
            "",
            "{y_mean} - {slope} * {x_mean}",
            "Least squares",
            "0.0000",
            scale="intercept_scale",
        )
    ),
    result(
        Quantity(
            "r_squared",
            "R²",
            "",
            "{slope} * {sum_products} / SUMSQ({y_deviation:all})",
            "Least squares",
            "0.0000",
            scale=1,
        )
    ),
    Quantity(
        "slope_check", "Slope by SLOPE()", "K", "SLOPE({y:all}, {x:all})", "Cross-check", "0.00"
    ),
)
_EQUATION = (
    "With X = 1/T and Y = ln(hours): slope = Σ(X − X bar)(Y − Y bar) / Σ(X − X bar)², and the "
    "activation energy is slope × Boltzmann constant. The layout is that of Bornt, Figure 1."
)


def present(workings: Workings) -> Presentation:
    table = workings.inputs.tables[AGING.name]
    scopes = [f"fit {number}" for number in range(1, len(workings.fits) + 1)]
    sheets = [_sheet(scope, fit, table) for scope, fit in zip(scopes, workings.fits, strict=True)]
    if any("fit" in rows and rows["fit"].notna().any() for rows in workings.tables.values()):
        sheets += _linked_fits(scopes, workings)
    rows = pd.DataFrame([fit.values for fit in workings.fits])
    shown = (
        "points",
        "slope",
        "activation_energy",
        "activation_energy_lower",
        "r_squared",
        "temperature_index",
    )
    digest = Digest(
        "Activation energy",
        "",
        rows,
        [name for name in shown if name in rows],
        _sentence,
        scopes=scopes,
    )
    return Presentation(sheets, [digest])


def _sheet(scope: str, fit: Fit, table: InputTable) -> Sheet:
    material = fit.values["item"]
    if "log_likelihood" in fit.values:
        blocks = survivors.blocks(scope, fit, table, METHOD)
    elif len(fit.points) <= _FITS_ON_A_PAGE:
        blocks = _as_in_the_paper(scope, fit, table)
    else:
        blocks = _with_one_long_table(scope, fit, table)
    title = f"Activation energy of {material}"
    return Sheet(
        material, [Heading(title, Role.TITLE), *blocks], title, SHEET_WIDTHS, named_by_user=True
    )


def _as_in_the_paper(scope: str, fit: Fit, table: InputTable) -> list[Block]:
    data = data_columns(fit, table)
    x, y = len(data) - 2, len(data) - 1
    figure: list[Block] = [
        identification(fit, len(data)),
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
        replace(arrhenius_chart(scope, fit), beside=figure, column=len(data)),
        Heading("How good is the fit? Residuals"),
        *equations(statistics.RESIDUALS),
        Table(scope, fit.points, statistics.COLUMNS),
        *statistics.blocks(scope, fit, METHOD),
        *line_blocks(scope, fit),
    ]


def _with_one_long_table(scope: str, fit: Fit, table: InputTable) -> list[Block]:
    """Many points go last, in one table, so that its headings repeat on every page."""
    cells = [_POINTS, _SUM_X, _SUM_Y, _X_MEAN, _Y_MEAN, _SUM_SQUARES, _SUM_PRODUCTS, *_RESULTS]
    figure: list[Block] = [identification(fit, 5), Cells(scope, fit.values, cells, 2, METHOD)]
    return [
        *equations(_EQUATION),
        replace(arrhenius_chart(scope, fit), beside=figure, column=5),
        *statistics.blocks(scope, fit, METHOD),
        *line_blocks(scope, fit),
        Heading("The points, with their deviations and residuals"),
        *equations(statistics.RESIDUALS),
        Table(scope, fit.points, [*data_columns(fit, table), *_DEVIATIONS, *statistics.COLUMNS]),
    ]


def _linked_fits(scopes: list[str], workings: Workings) -> list[Sheet]:
    columns = (
        Quantity(name, label, unit, [Fill(f"{{{scope}.{name}}}") for scope in scopes], scale=scale)
        for name, label, unit, scale in (
            ("activation_energy", "Fitted energy", "eV", 0),
            ("intercept", "Fitted intercept", "", 100),
        )
    )
    table = rows_of("fits", workings.tables["fits"], "Material", columns)
    text = ["Other sheets take a fit from this table by its number."]
    return arrange("Fits", "Fits that other sheets use", [Section("Fits", text, table)])


def _sentence(row: Mapping[str, Any]) -> str:
    lower = row.get("activation_energy_lower")
    limit = (
        f", lower limit {steady(lower):.2f} eV" if isinstance(lower, float) and lower > 0 else ""
    )
    return (
        f"{row['item']}: activation energy {steady(row['activation_energy']):.2f} eV{limit}; "
        f"slope {steady(row['slope']):.2f} K from {in_words(row['points'])} points."
    )
