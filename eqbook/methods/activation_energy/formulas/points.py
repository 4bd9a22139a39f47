"""What a material's sheet has, whichever way it is fitted: its data, its chart and its line."""

from dataclasses import replace

from eqbook.inputs.model import InputTable
from eqbook.layout.axes import linear_axis
from eqbook.layout.model import (
    GENERAL,
    Block,
    Chart,
    Fill,
    Form,
    Heading,
    Quantity,
    Role,
    Series,
    Table,
)
from eqbook.methods.activation_energy.calculation.statistics import AVAILABLE
from eqbook.methods.shared.calculation.links import Fit
from eqbook.methods.shared.formulas.columns import DASH, celsius, link, result
from eqbook.methods.shared.formulas.conversions import conversion, typed

BORNT = "Bornt, Figure 1"
SHEET_WIDTHS = (13,) * 11


def identification(fit: Fit, columns: int) -> Form:
    rows = (("Material", fit.values["item"]), ("Ref", fit.values["source"] or "none given"))
    return Form([[(label, Role.LABEL, 1), (text, Role.LABEL, columns - 1)] for label, text in rows])


def energy_cell() -> Quantity:
    return result(
        Quantity(
            "activation_energy",
            "Activation energy",
            "eV",
            "{slope} * {Boltzmann_constant}",
            BORNT,
            "0.0000",
        )
    )


def data_columns(fit: Fit, table: InputTable, row: str = "") -> list[Quantity]:
    """The points as typed, then as X and Y. With `row`, each is found through that link."""

    def as_typed(key: str, label: str) -> Quantity:
        fill = Fill(typed(table, key, row), len(fit.points), fit.first)
        return Quantity(key, label, table.units[key], [fill], "Input", GENERAL)

    in_hours = table.units["time"] == "h"
    hours = Quantity(
        "hours", "Time in hours", "h", conversion(table, "time", "{time}"), "Unit conversion"
    )
    return [
        as_typed("temperature", "Temp"),
        as_typed("time", "Time"),
        *([] if in_hours else [hours]),
        Quantity(
            "kelvin",
            "Absolute temp",
            "K",
            conversion(table, "temperature", "{temperature}"),
            BORNT,
            "0.00",
        ),
        Quantity("x", "X = inv temp", "1/K", "1 / {kelvin}", BORNT, "0.00E+00"),
        Quantity(
            "y",
            "Y = ln(time)",
            "",
            f"LN({{{'time' if in_hours else 'hours'}}})",
            BORNT,
            "0.000",
            scale=1,
        ),
    ]


def arrhenius_chart(scope: str, fit: Fit) -> Chart:
    count = len(fit.points)
    failures, x, y = fit.values.get("failures", count), f"{scope}.x", f"{scope}.y"
    series = [
        Series("Fitted line", f"{scope}.line_x", f"{scope}.line_y", "line"),
        Series("Failures", x, y, "points", range(failures)),
    ]
    if failures < count:
        series.append(
            Series("Survivors (life is longer)", x, y, "triangles", range(failures, count))
        )
    if fit.values.get("limits_status") == AVAILABLE:
        series.append(
            Series("Lower confidence limit", f"{scope}.line_x", f"{scope}.line_lower", "dashes")
        )
    return Chart(
        "Arrhenius plot",
        linear_axis("X = 1/T (1/K)", fit.points["x"], "0.00000"),
        linear_axis(
            "Y = ln(time in hours)",
            [*fit.points["y"], *fit.line["line_y"], *fit.line["line_lower"]],
        ),
        series,
    )


def line_blocks(scope: str, fit: Fit) -> list[Block]:
    along = (
        "MIN({x:all}) + (MAX({x:all}) - MIN({x:all})) * ({number} - 1) / (ROWS({number:all}) - 1)"
    )
    line = Quantity(
        "line_y",
        "Y on the line",
        "",
        "{intercept} + {slope} * {line_x}",
        "Fitted line",
        "0.000",
        scale=1,
    )
    columns = [
        link("number", "Point"),
        Quantity("line_x", "X on the line", "1/K", along, "Evenly spaced", "0.000E+00"),
        celsius("line_temperature", "Temperature", "1 / {line_x} - {Kelvin_offset}"),
        line,
    ]
    if "limits_status" in fit.values:
        spread = (
            "{t} * {residual_sd} * SQRT(1 / {points} + ({line_x} - {x_mean}) ^ 2 / {sum_squares})"
        )
        formula = f'IF({{limits_status}} = "{AVAILABLE}", {{line_y}} - {spread}, {DASH})'
        columns.append(
            replace(
                line,
                name="line_lower",
                label="Lower limit of Y",
                formula=formula,
                source="Confidence limit of the mean",
            )
        )
    return [Heading("The lines in the chart"), Table(scope, fit.line, columns)]
