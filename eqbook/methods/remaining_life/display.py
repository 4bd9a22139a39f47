"""The assessed items in the summary, and the charts of their life used against the date."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import pandas as pd

from eqbook.layout.axes import date_axis, linear_axis
from eqbook.layout.model import (
    Block,
    Chart,
    Fill,
    Formula,
    Kind,
    Look,
    Quantity,
    Role,
    Series,
    Sheet,
)
from eqbook.layout.numbers import number_text, years
from eqbook.methods.qualified_life.calculation.mechanisms import CYCLES, DOSES
from eqbook.methods.remaining_life.calculation.lives import RemainingLives
from eqbook.methods.remaining_life.calculation.trace import CHARTS, MARKS
from eqbook.methods.remaining_life.formulas.item_periods import day
from eqbook.methods.shared.display import Digest, Display, drawn_rows, row_range
from eqbook.methods.shared.formulas.columns import DASH, link
from eqbook.methods.shared.formulas.sections import equations, titled
from eqbook.methods.shared.words import NONE

_SHOWN = "original_life qualified_life life_used remaining_life maximum_future_temperature reason"
_LINES = {
    "thermal": ("Heat", "line"),
    "radiation": ("Radiation", "long dashes"),
    "cycles": ("Wear", "dash-dots"),
}
_MARKS = dict(zip(MARKS, ("dashes", "dots", "rule"), strict=True))


def display(lives: RemainingLives) -> Display:
    title = "Remaining life (it governs over the qualified life)"
    digest = Digest(title, "assessments", lives.rows, _SHOWN.split(), _sentence, "remaining_life")
    return Display([digest], [_chart_sheet(lives)])


def _chart_sheet(lives: RemainingLives) -> Sheet:
    points, marks = lives.trace
    text = (
        f"The {CHARTS} items with the least life to spare at issue are drawn. No result depends "
        "on this sheet."
    )
    ends = [
        link("owner", "Assessment no.", 12),
        Quantity("mark", "Line", look=Look(role=Role.LINK, width=16)),
        day("day", "Date", "", [Fill(f"{{assessments.{key}@owner}}") for key in marks["key"]]),
        Quantity("used", "Life used", "%", look=Look("0", role=Role.LINK)),
    ]
    blocks: list[Block] = [
        *equations(text),
        *(
            _chart(item_points, marks[marks["owner"] == owner])
            for owner, item_points in points.groupby("owner", sort=False)
        ),
        drawn_rows("life trace", points, "Item", _columns(lives)),
        drawn_rows("life marks", marks, "Item", ends),
    ]
    return titled("Life charts", "Charts of the life used", blocks, portrait=True, kind=Kind.CHARTS)


def _columns(lives: RemainingLives) -> list[Quantity]:
    def used(name: str, amount: str, whole: str = "") -> Formula:
        text = f"100 * {{is_end}} * SUM({{stints.{amount}@first_stint:stint}})"
        text = f"IF(N({whole}) > 0, {text} / {whole}, {DASH})" if whole else text
        return Formula(name, _LINES[name][0], "%", text)

    end = "MIN({stints.end@stint}, {assessments.until@owner})"
    columns = [
        link("owner", "Assessment no.", 12),
        link("first_stint", "First row"),
        link("stint", "Row"),
        link("is_end", "1 at the period's end"),
        day("day", "Date", "", f"IF({{is_end}} = 1, {end}, {{assessments.installed@owner}})"),
        used("thermal", "used_at_end"),
    ]
    if lives.items.table.has(*DOSES):
        columns.append(used("radiation", "dose_at_end", "{stints.dose_left@stint}"))
    if lives.items.table.has(*CYCLES):
        columns.append(used("cycles", "years_at_end", "{assessments.cycle_life@owner}"))
    return columns


def _chart(points: pd.DataFrame, marks: pd.DataFrame) -> Chart:
    drawn = [name for name in _LINES if points[name].notna().all()]
    series = [
        Series(
            _LINES[name][0],
            "life trace.day",
            f"life trace.{name}",
            _LINES[name][1],
            row_range(points),
        )
        for name in drawn
    ]
    series += [
        Series(
            name, "life marks.day", "life marks.used", look, row_range(marks[marks["mark"] == name])
        )
        for name, look in _MARKS.items()
    ]
    days: list[date] = points["day"].tolist()
    upwards = linear_axis("Life used (%)", [0, 100, *points[drawn].max()])
    return Chart(f"Life used: {points['item'].iloc[0]}", date_axis(days), upwards, series)


def _sentence(row: Mapping[str, Any]) -> str:
    left, used = row["remaining_life"], row["life_used"]
    state = f"{years(left)} left" if left >= 0 else f"overdue by {years(-left)}"
    share = "" if isinstance(used, str) else f"{number_text(used)} % used and "
    short = "" if row["reason"] == NONE else f". It falls short: {row['reason']}"
    return (
        f"{row['item']}: life {years(row['qualified_life'])} over its periods "
        f"({row['governed_by']}), originally {number_text(row['original_life'])}; "
        f"{share}{state} on {row['assessed']}; required until {row['until']}{short}."
    )
