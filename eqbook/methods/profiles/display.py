"""The charts of accident profiles, which the design life and the comparison both show."""

from collections.abc import Sequence

import pandas as pd

from eqbook.layout.axes import linear_axis, logarithmic_axis
from eqbook.layout.model import Block, Chart, Formula, Kind, Look, Quantity, Role, Series, Sheet
from eqbook.methods.profiles.calculation import EARLIEST_DRAWN, ENVELOPE
from eqbook.methods.shared.display import drawn_rows
from eqbook.methods.shared.formulas.columns import celsius, link
from eqbook.methods.shared.formulas.sections import equations, titled

ChartLine = tuple[int, str, str]
"""A line's number in its trace, its label and its look."""

TIME_AXIS = "Elapsed time (s)"


def chart_sheet(
    name: str, title: str, trace: pd.DataFrame, charts: Sequence[tuple[str, Sequence[ChartLine]]]
) -> Sheet:
    """Declare a sheet of profile charts. `charts` has each chart's title and lines."""
    hours = 'IF({edge} = "start", {steps.start@step}, {steps.end@step})'
    kelvin = f'IF({{drawn}} = "{ENVELOPE}", {{steps.hotter@step}}, {{steps.kelvin@step}})'
    columns = [
        Quantity("drawn", "Drawn", look=Look(role=Role.LINK)),
        link("step", "Step no."),
        Quantity("edge", "Start or end", look=Look(role=Role.LINK)),
        Formula("seconds", "Time", "s", f"MAX({EARLIEST_DRAWN}, 3600 * {hours})"),
        celsius("temperature", "Temperature", f"{kelvin} - {{Kelvin_offset}}"),
    ]
    text = equations(
        f"The first few profiles in use are drawn. The time axis starts at {EARLIEST_DRAWN} s. No "
        "result depends on this sheet."
    )
    drawn = (_chart(name, heading, lines, trace) for heading, lines in charts)
    blocks: list[Block] = [*text, *drawn, drawn_rows(name, trace, "Profile", columns)]
    return titled(name, title, blocks, portrait=True, kind=Kind.CHARTS)


def _chart(table: str, title: str, lines: Sequence[ChartLine], trace: pd.DataFrame) -> Chart:
    rows = [trace.index[trace["line"] == line] for line, _, _ in lines]
    shown = trace.loc[rows[0][0] : rows[-1][-1]]
    series = [
        Series(
            label,
            f"{table}.seconds",
            f"{table}.temperature",
            look,
            range(positions[0], positions[-1] + 1),
        )
        for positions, (_, label, look) in zip(rows, lines, strict=True)
    ]
    across = logarithmic_axis(TIME_AXIS, shown["seconds"])
    return Chart(title, across, linear_axis("Temperature (°C)", shown["temperature"]), series)
