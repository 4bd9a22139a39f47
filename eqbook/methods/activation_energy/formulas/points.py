"""The parts of a material's sheet that every kind of fit has: data, chart and line."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from eqbook.layout.axes import linear_axis
from eqbook.layout.model import (
    GENERAL,
    Block,
    Cells,
    Chart,
    Fill,
    Form,
    Formula,
    Heading,
    Look,
    Quantity,
    Role,
    Series,
    Table,
)
from eqbook.methods.activation_energy.calculation.fitting import Fit
from eqbook.methods.activation_energy.calculation.statistics import AVAILABLE
from eqbook.methods.activation_energy.plot import ARRHENIUS_PLOT
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, celsius, link
from eqbook.methods.shared.formulas.conversions import in_base
from eqbook.methods.shared.formulas.proofs import proof, yes_if_all

METHOD = "activation-energy"
TWO, THREE, FOUR, SCIENTIFIC = map(Look, ("0.00", "0.000", "0.0000", "0.00E+00"))
FINE_X = Look("0.000E+00")

bornt = partial(Formula, source="Bornt, Figure 1")
logarithm = partial(Formula, look=THREE, scale=1)
"""For ln(hours) and its differences, whose round-off is absolute."""

_OF_END_POINTS = {"material": "fitted_as", "time": "time_to_end_point"}
_ENERGY = "{slope} * {Boltzmann_constant}"
ENERGY = bornt("activation_energy", "Activation energy", "eV", _ENERGY, look=FOUR, reported=True)


def total(fit: Fit, *names: str) -> str:
    """Return the formula that sums a product of columns over the points, weighted by any counts."""
    factors = ("count", *names) if fit.given.has_counts else names
    columns = [f"{{{name}:all}}" for name in factors]
    if not columns:
        return "COUNT({y:all})"
    if len(columns) == 2 and columns[0] == columns[1]:
        return f"SUMSQ({columns[0]})"
    return f"{'SUMPRODUCT' if columns[1:] else 'SUM'}({', '.join(columns)})"


def given(fit: Fit, key: str, row: str = "") -> str:
    """Return the operand for a fitted input, in the matching row or in the one that `row` gives."""
    key = _OF_END_POINTS.get(key, key) if fit.given.curve else key
    return f"{{{fit.given.source}.{key}@{row}}}" if row else f"{{{fit.given.source}.{key}}}"


def filled(fit: Fit, formula: str) -> list[Fill]:
    """Return a formula filled down over the material's own rows of its input table."""
    return [Fill(formula, len(fit.points), fit.given.first)]


def identification(fit: Fit, columns: int) -> Form:
    rows = [("Material", fit.values["item"]), ("Ref", fit.values["source"] or "none given")]
    if fit.given.curve:
        rows.append(("Fitted by", fit.values["how"]))
    return Form([[(label, Role.LABEL, 1), (text, Role.LABEL, columns - 1)] for label, text in rows])


def data_columns(fit: Fit, row: str = "") -> list[Quantity]:
    """Declare the points as typed, and then as X and Y. `row` is the link to their input rows."""

    def as_typed(key: str, label: str) -> Quantity:
        look = Look() if fit.given.curve and key == "time" else Look(GENERAL)
        return Formula(
            key, label, units[key], filled(fit, given(fit, key, row)), source="Input", look=look
        )

    units, count = fit.given.units, given(fit, "count", row)
    in_hours, hours = units["time"] == "h", in_base("{time}", "time", units["time"])
    kelvin = in_base("{temperature}", "temperature", units["temperature"])
    counts = filled(fit, f"IF(ISNUMBER({count}), {count}, 1)")
    columns = [as_typed("temperature", "Temp"), as_typed("time", "Time")]
    if fit.given.has_counts:
        columns.insert(0, Formula("count", "Count", "", counts, source="Input", look=WHOLE))
    if not in_hours:
        columns.append(Formula("hours", "Time in hours", "h", hours, source="Unit conversion"))
    y = "LN({time})" if in_hours else "LN({hours})"
    return [
        *columns,
        bornt("kelvin", "Absolute temp", "K", kelvin, look=TWO),
        bornt("x", "X = inv temp", "1/K", "1 / {kelvin}", look=SCIENTIFIC),
        bornt("y", "Y = ln(time)", "", y, look=THREE, scale=1),
    ]


def arrhenius_chart(scope: str, fit: Fit, beside: list[Block], column: int) -> Chart:
    count = len(fit.points)
    failures = int((fit.points["failed"] == "yes").sum())
    x, y, line_x = (f"{scope}.{name}" for name in ("x", "y", "line_x"))
    series = [
        Series("Fitted line", line_x, f"{scope}.line_y", "line"),
        Series("Failures", x, y, "points", range(failures)),
    ]
    if failures < count:
        series += [Series("Survivors (life is longer)", x, y, "triangles", range(failures, count))]
    if fit.line["line_lower"].notna().any():
        series += [Series("Lower confidence limit", line_x, f"{scope}.line_lower", "dashes")]
    heights = [*fit.points["y"], *fit.line["line_y"], *fit.line["line_lower"]]
    across = linear_axis("X = 1/T (1/K)", fit.points["x"], "0.00000")
    return Chart(
        "Arrhenius plot",
        across,
        linear_axis("Y = ln(time in hours)", heights),
        series,
        beside,
        column,
        kind=ARRHENIUS_PLOT.kind,
    )


def table_with_proof(scope: str, fit: Fit, columns: Sequence[Quantity], row: str = "") -> Table:
    """Declare the table of points, with a proof that each belongs to this material.

    With `row`, it also proves that no input row is there twice.
    """
    is_same_material = f"EXACT({given(fit, 'material', row)}, {{item}})"
    once, whole = f"COUNTIF({{{row}:all}}, {{{row}}}) = 1", "{count} = INT({count})"
    text = yes_if_all(is_same_material, once if row else "", whole if fit.given.has_counts else "")
    column = proof(filled(fit, text), label="Is of this material")
    return Table(scope, fit.points.assign(proof=column.expected), [*columns, column])


def _completeness(scope: str, fit: Fit) -> Cells:
    """Declare the proof that no input row of this material is left out."""
    # `=` also counts the rows of a material whose name differs only in case or the like.
    has_namesake = fit.values["has_namesake"]
    named = f"SUMPRODUCT(--({given(fit, 'material')[:-1]}:all}} = {{item}}))"
    whole = proof(
        yes_if_all(f"{named} {'>=' if has_namesake else '='} ROWS({{y:all}})"),
        "whole",
        "No row of it is left out",
    )
    cells = [Quantity("item", "Material", look=Look(role=Role.LINK, span=3)), whole]
    return Cells(scope, fit.values | {whole.name: whole.expected}, cells, 3)


def line_blocks(scope: str, fit: Fit) -> list[Block]:
    """Declare the points of the chart's lines, and the proof of completeness."""
    along = (
        "MIN({x:all}) + (MAX({x:all}) - MIN({x:all})) * ({number} - 1) / (ROWS({number:all}) - 1)"
    )
    line = "{intercept} + {slope} * {line_x}"
    columns = [
        link("number", "Point"),
        Formula("line_x", "X on the line", "1/K", along, source="Evenly spaced", look=FINE_X),
        celsius("line_temperature", "Temperature", "1 / {line_x} - {Kelvin_offset}"),
        logarithm("line_y", "Y on the line", "", line, source="Fitted line"),
    ]
    if fit.ranks is None:
        root = "SQRT(1 / {points} + ({line_x} - {x_mean}) ^ 2 / {sum_squares})"
        lower = (
            f'IF({{limits_status}} = "{AVAILABLE}", {{line_y}} - {{t}} * {{residual_sd}} * '
            f"{root}, {DASH})"
        )
        source = "Confidence limit of the mean"
        columns.append(logarithm("line_lower", "Lower limit of Y", "", lower, source=source))
    drawn = Table(scope, fit.line, [replace(column, auxiliary=True) for column in columns])
    return [Heading("The lines in the chart"), drawn, _completeness(scope, fit)]
