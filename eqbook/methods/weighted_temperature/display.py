"""The histories in the summary, and their charts."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.axes import linear_axis
from eqbook.layout.model import (
    Axis,
    Block,
    Chart,
    Formula,
    Heading,
    Kind,
    Quantity,
    Role,
    Series,
    Sheet,
)
from eqbook.layout.numbers import number_text
from eqbook.methods.shared.display import Digest, Display, drawn_rows, row_range
from eqbook.methods.shared.formulas.columns import celsius, link
from eqbook.methods.shared.formulas.sections import equations
from eqbook.methods.weighted_temperature.calculation import CHARTS, MOST_DRAWN, Histories
from eqbook.problems import drop_noise


def display(histories: Histories) -> Display:
    """Return the summary's table of histories, and the sheet of their charts."""
    table, rows = histories.table, histories.rows
    shown = ["total_time", "mean_temperature", "activation_energy", "weighted_temperature"]
    digest = Digest("Temperature histories", "histories", rows, shown, _sentence)
    return Display([digest], [_charts(table, histories.trace, table.has("energy"))])


def _charts(table: InputTable, trace: pd.DataFrame, is_weighted: bool) -> Sheet:
    """Return the sheet that charts each history with its mean and weighted temperature."""
    name, unit = "history trace", table.units["duration"]
    time = "SUM({spans.duration@first:span}) - {is_start} * {spans.duration@span}"
    levels = [("Plain mean", "mean_temperature", "dots")]
    levels += [("Weighted temperature", "weighted_temperature", "dashes")] if is_weighted else []
    columns: list[Quantity] = [
        link("owner", "History no."),
        link("first", "First interval"),
        link("span", "Interval no."),
        link("is_start", "1 at the interval's start"),
        Formula("time", "Time so far", unit, time, scale="total"),
        celsius("temperature", "Temperature", "{spans.kelvin@span} - {Kelvin_offset}"),
        *(celsius(key, label, f"{{histories.{key}@owner}}") for label, key, _ in levels),
    ]
    charts = []
    for item, points in trace.groupby("item", sort=False):
        series = [
            Series(label, f"{name}.time", f"{name}.{key}", look, row_range(points))
            for label, key, look in (("History", "temperature", "line"), *levels)
            if points[key].notna().all()
        ]
        across = Axis(f"Time, summed in the order of the intervals ({unit})")
        upwards = linear_axis("Temperature (°C)", points["temperature"])
        charts.append(Chart(f"History: {item}", across, upwards, series))
    text = equations(
        f"The first {CHARTS} histories are drawn. A history of over {MOST_DRAWN} intervals is "
        "drawn from a sample of them. The intervals of a log are sorted from coolest to hottest. "
        "No result depends on this sheet."
    )
    title = Heading("Temperature histories", Role.TITLE)
    drawn = drawn_rows(name, trace, "History", columns)
    blocks: list[Block] = [title, *text, *charts, drawn]
    return Sheet(
        "History charts", blocks, "Charts of the histories", portrait=True, kind=Kind.CHARTS
    )


def _sentence(row: Mapping[str, Any]) -> str:
    """Return one history's result in words."""
    weighted, mean = (drop_noise(row[f"{kind}_temperature"]) for kind in ("weighted", "mean"))
    lead = (
        f"weighted temperature {weighted:z.2f} °C at {number_text(row['activation_energy'])} eV; "
    )
    return (
        f"{row['item']}: {lead if pd.notna(weighted) else ''}plain mean {mean:z.2f} °C over "
        f"{number_text(row['total_time'])} h."
    )
