"""The parts of a material's sheet that every kind of fit has: its data and its line."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from eqbook.layout.model import (
    FROM_PYTHON,
    GENERAL,
    Block,
    Cells,
    Form,
    Formula,
    Heading,
    Look,
    Quantity,
    Role,
    Table,
)
from eqbook.methods.activation_energy.formulas.materials import Material
from eqbook.methods.activation_energy.words import AVAILABLE, by_end_points, sources_of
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


def total(fit: Material, *names: str) -> str:
    """Return the formula that sums a product of columns over the points, weighted by any counts."""
    factors = ("count", *names) if fit.has_counts else names
    columns = [f"{{{name}:all}}" for name in factors]
    if not columns:
        return "COUNT({y:all})"
    if len(columns) == 2 and columns[0] == columns[1]:
        return f"SUMSQ({columns[0]})"
    return f"{'SUMPRODUCT' if columns[1:] else 'SUM'}({', '.join(columns)})"


def given(fit: Material, key: str, row: str = "") -> str:
    """Return the operand for a fitted input, in the matching row or in the one that `row` gives."""
    key = _OF_END_POINTS.get(key, key) if fit.curve else key
    return f"{{{fit.source}.{key}@{row}}}" if row else f"{{{fit.source}.{key}}}"


def identification(fit: Material, columns: int) -> Form:
    """Return the lines that name the material and the source of its data."""
    rows = [("Material", fit.name), ("Ref", sources_of(fit.entries) or "none given")]
    if fit.curve:
        rows.append(("Fitted by", by_end_points(fit.curve)))
    return Form([[(label, Role.LABEL, 1), (text, Role.LABEL, columns - 1)] for label, text in rows])


def data_columns(fit: Material, row: str = "") -> list[Quantity]:
    """Declare the points as typed, and then as X and Y. `row` is the link to their input rows."""

    def as_typed(key: str, label: str) -> Quantity:
        """Declare a column that repeats an input column in its own unit."""
        look = Look() if fit.curve and key == "time" else Look(GENERAL)
        return Formula(
            key, label, units[key], given(fit, key, row), source="Input", look=look, first=fit.first
        )

    units, count = fit.units, given(fit, "count", row)
    in_hours, hours = units["time"] == "h", in_base("{time}", "time", units["time"])
    kelvin = in_base("{temperature}", "temperature", units["temperature"])
    counts = f"IF(ISNUMBER({count}), {count}, 1)"
    columns = [as_typed("temperature", "Temp"), as_typed("time", "Time")]
    if fit.has_counts:
        columns.insert(
            0, Formula("count", "Count", "", counts, source="Input", look=WHOLE, first=fit.first)
        )
    if not in_hours:
        columns.append(Formula("hours", "Time in hours", "h", hours, source="Unit conversion"))
    y = "LN({time})" if in_hours else "LN({hours})"
    return [
        *columns,
        bornt("kelvin", "Absolute temp", "K", kelvin, look=TWO),
        bornt("x", "X = inv temp", "1/K", "1 / {kelvin}", look=SCIENTIFIC),
        bornt("y", "Y = ln(time)", "", y, look=THREE, scale=1),
    ]


def table_with_proof(fit: Material, columns: Sequence[Quantity], row: str = "") -> Table:
    """Declare the table of points, with a proof that each belongs to this material.

    With `row`, it also proves that no input row is there twice.
    """
    is_same_material = f"EXACT({given(fit, 'material', row)}, {{item}})"
    once, whole = f"COUNTIF({{{row}:all}}, {{{row}}}) = 1", "{count} = INT({count})"
    text = yes_if_all(is_same_material, once if row else "", whole if fit.has_counts else "")
    column = replace(proof(text, label="Is of this material"), first=fit.first)
    return Table(fit.scope, FROM_PYTHON, [*columns, column])


def _completeness(fit: Material) -> Cells:
    """Declare the proof that no input row of this material is left out."""
    # `=` also counts the rows of a material whose name differs only in case or the like.
    named = f"SUMPRODUCT(--({given(fit, 'material')[:-1]}:all}} = {{item}}))"
    whole = proof(
        yes_if_all(f"{named} {'>=' if fit.has_namesake else '='} ROWS({{y:all}})"),
        "whole",
        "No row of it is left out",
    )
    cells = [Quantity("item", "Material", look=Look(role=Role.LINK, span=3)), whole]
    return Cells(fit.scope, FROM_PYTHON, cells, 3)


def line_blocks(fit: Material) -> list[Block]:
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
    if not fit.is_by_likelihood:
        root = "SQRT(1 / {points} + ({line_x} - {x_mean}) ^ 2 / {sum_squares})"
        lower = (
            f'IF({{limits_status}} = "{AVAILABLE}", {{line_y}} - {{t}} * {{residual_sd}} * '
            f"{root}, {DASH})"
        )
        source = "Confidence limit of the mean"
        columns.append(logarithm("line_lower", "Lower limit of Y", "", lower, source=source))
    drawn = Table(fit.scope, FROM_PYTHON, [replace(column, auxiliary=True) for column in columns])
    return [Heading("The lines in the chart"), drawn, _completeness(fit)]
