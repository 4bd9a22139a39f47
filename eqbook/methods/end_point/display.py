"""The end points in the summary, and the charts of each oven's curve."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import pandas as pd

from eqbook.layout.axes import linear_axis
from eqbook.layout.model import (
    SHAPES,
    Block,
    Chart,
    Formula,
    Kind,
    Look,
    Quantity,
    Role,
    Series,
    Sheet,
)
from eqbook.layout.numbers import number_text
from eqbook.methods.end_point.calculation.crossings import EndPoints
from eqbook.methods.end_point.formulas.cubics import cubic_at
from eqbook.methods.end_point.table import CUBIC
from eqbook.methods.shared.calculation.links import numbers_of, per_owner
from eqbook.methods.shared.display import Digest, Display, drawn_rows, row_range
from eqbook.methods.shared.formulas.columns import link
from eqbook.methods.shared.formulas.sections import equations, titled
from eqbook.xlsx.values import show


def display(points: EndPoints) -> Display:
    """Return the summary's table of end points, and the sheet of their charts."""
    shown = ["end", "time_to_end_point"]
    digest = Digest("Time to the end point", "end points", points.ovens, shown, _sentence)
    return Display([digest], [_chart_sheet(points)])


def _chart_sheet(points: EndPoints) -> Sheet:
    ovens, unit = points.ovens, points.table.units["value"]
    longest = per_owner(points.means["hours"], points.means["material"], "max")
    ends = points.materials.assign(material=numbers_of(points.materials), longest=longest)
    ends = ends.merge(pd.DataFrame({"is_last": [0, 1]}), how="cross")
    ends = ends.assign(hours=ends["longest"] * ends["is_last"])
    line = [
        link("material", "Material no."),
        Quantity("hours", "Time", "h", look=Look(role=Role.LINK)),
        Formula("end", "End value", unit, "{properties.end@material}", scale="size"),
    ]
    cubic = cubic_at("{along}", "{end points.%s@oven}")
    drawn = [
        link("oven", "Oven no."),
        Quantity("along", "u", look=Look("0.0000", role=Role.LINK)),
        Formula("hours", "Time", "h", "{along} * {end points.length@oven}"),
        Formula("value", "Cubic", unit, cubic, scale="size"),
    ]
    blocks: list[Block] = [
        *equations("No result depends on this sheet."),
        *(_chart(points, material_ovens) for _, material_ovens in ovens.groupby("material")),
        drawn_rows("end lines", ends, "Material", line),
        *([] if points.trace.empty else [drawn_rows("cubic trace", points.trace, "Oven", drawn)]),
    ]
    return titled(
        "Property charts", "Charts of the property", blocks, portrait=True, kind=Kind.CHARTS
    )


def _chart(points: EndPoints, ovens: pd.DataFrame) -> Chart:
    """Return the chart of one material's property against time."""
    number, units = int(ovens["material"].iloc[0]), points.table.units
    material, series = points.materials.iloc[number - 1], []
    means = points.means[points.means["material"] == number]
    for (oven, oven_means), shape in zip(
        means.groupby("oven", sort=False), cycle(SHAPES), strict=False
    ):
        label = f"{show(oven_means['temperature'].iloc[0])} {units['temperature']}"
        is_cubic = material["curve"] == CUBIC
        look = shape if is_cubic else f"joined {shape}"
        series.append(Series(label, "means.hours", "means.mean", look, row_range(oven_means)))
        if is_cubic:
            drawn = row_range(points.trace[points.trace["oven"] == oven])
            series.append(
                Series(f"Cubic at {label}", "cubic trace.hours", "cubic trace.value", "thin", drawn)
            )
    counted = row_range(ovens[ovens["counts"] == "yes"])
    series += [
        Series(
            "End value",
            "end lines.hours",
            "end lines.end",
            "dashes",
            range(2 * number - 2, 2 * number),
        ),
        Series("Crossings", "end points.time_to_end_point", "end points.end", "crosses", counted),
    ]
    heights = [*means["mean"], material["end"]]
    upwards = linear_axis(
        f"Mean value ({units['value']})" if units["value"] else "Mean value", heights
    )
    title = f"Property by the {material['curve']} curve: {material['item']}"
    return Chart(title, linear_axis("Time (h)", means["hours"]), upwards, series)


def _sentence(row: Mapping[str, Any]) -> str:
    """Return one oven's result in words."""
    if pd.isna(hours := row["time_to_end_point"]):
        return f"{row['item']}: the end value {number_text(row['end'])} is not reached."
    return (
        f"{row['item']}: {number_text(hours)} h to the end value {number_text(row['end'])}, by the "
        f"{row['curve']} curve."
    )
