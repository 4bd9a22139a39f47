"""The histories' charts: a log against its dates, and a typed history interval by interval."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.axes import linear_axis, moment_axis
from eqbook.layout.model import (
    Axis,
    Block,
    Chart,
    Formula,
    Heading,
    Kind,
    Look,
    Quantity,
    Role,
    Series,
    Sheet,
)
from eqbook.methods.shared.calculation.links import follow
from eqbook.methods.shared.display import drawn_rows, row_range
from eqbook.methods.shared.formulas.columns import celsius, link
from eqbook.methods.shared.formulas.sections import equations
from eqbook.methods.weighted_temperature.calculation import Histories
from eqbook.xlsx.values import to_serial

_MOST_TYPED, _MOST_LOGS, _MOST_DRAWN = 6, 12, 40
_TRACE, _TIMES, _ENDS = "history trace", "log times", "log ends"
_MOMENT = Look("yyyy-mm-dd hh:mm", width=17)
_READINGS = (("Highest", "highest", "thin"), ("Mean", "mean", "line"), ("Lowest", "lowest", "thin"))
_LEVELS = (
    ("Plain mean", "mean_temperature", "dots"),
    ("Weighted temperature", "weighted_temperature", "dashes"),
)
_ABOUT_LOGS = (
    "A log is drawn from the sheet Log outline, which has the lowest, mean and highest reading of "
    f"each interval. A break in the line is a gap. Up to {_MOST_LOGS} histories are drawn so, "
    "first those that other tables use."
)
_ABOUT_TYPED = (
    f"Up to {_MOST_TYPED} histories are drawn interval by interval. One of over {_MOST_DRAWN} "
    "intervals is drawn from a sample of them."
)


def chart_sheet(histories: Histories) -> Sheet:
    """Return the sheet that charts each history with its mean and weighted temperature."""
    rows, outline = histories.rows.assign(owner=histories.rows.index + 1), histories.outline
    levels = _LEVELS if histories.table.has("energy") else _LEVELS[:1]
    is_logged = rows["item"].isin(
        outline.names("history") if outline and _is_whole(outline) else ()
    )
    blocks: list[Block] = []
    if outline and is_logged.any():
        logs = rows[is_logged].sort_values("is_used", ascending=False, kind="stable")
        blocks += _of_logs(outline, logs.head(_MOST_LOGS), levels)
    if not is_logged.all():
        blocks += _of_intervals(histories, rows[~is_logged].head(_MOST_TYPED), levels)
    about = [_ABOUT_LOGS] if is_logged.any() else []
    about += [] if is_logged.all() else [_ABOUT_TYPED]
    blocks.sort(key=lambda block: not isinstance(block, Chart))
    blocks[:0] = [
        Heading("Temperature histories", Role.TITLE),
        *equations(" ".join([*about, "No result depends on this sheet."])),
    ]
    return Sheet(
        "History charts", blocks, "Charts of the histories", portrait=True, kind=Kind.CHARTS
    )


_Lines = tuple[tuple[str, str, str], ...]
"""The label, the column and the look of each line."""


def _is_whole(outline: InputTable) -> bool:
    """Whether an outline still has the columns and the unit that eqbook gave it."""
    keys = [key for _, key, _ in _READINGS]
    return outline.has(*keys) and all(outline.units[key] == "°C" for key in keys)


def _of_logs(outline: InputTable, logs: pd.DataFrame, levels: _Lines) -> Iterator[Block]:
    """Yield a chart of each log, and the tables of their times and levels.

    `ends` has each log's first and last point, between which its level lines are drawn.
    """
    name, typed = outline.schema.name, outline.frame
    days = typed["day"].map(to_serial, na_action="ignore").astype(float)
    times = typed.assign(
        item=typed["history"], time=(days + typed["hour"] / 24).fillna(typed["hour"])
    )
    ends = logs.loc[logs.index.repeat(2)].reset_index(drop=True)
    ends["point"] = [
        at + 1 for item in logs["item"] for at in times.index[times["item"] == item][[0, -1]]
    ]
    ends["time"] = follow(times["time"], ends["point"])
    for _, both in ends.groupby("item", sort=False):
        log = both.iloc[0].to_dict()
        points = times[times["item"] == log["item"]]
        is_each_reading = points["lowest"].equals(points["highest"])
        series = [
            Series(label, f"{_TIMES}.time", f"{name}.{key}", look, row_range(points))
            for label, key, look in (
                [("Reading", "mean", "line")] if is_each_reading else _READINGS
            )
        ]
        is_dated = points["day"].notna().all()
        across = moment_axis(points["time"]) if is_dated else linear_axis("Hours", points["time"])
        upwards = linear_axis("Temperature (°C)", [*points["lowest"], *points["highest"]])
        yield Chart(_title(log), across, upwards, series + _level_series(_ENDS, both, levels))
    hour, day = f"{{{name}.hour}}", f"{{{name}.day}}"
    moment = f"IF(ISNUMBER({day}), {day} + {hour} / 24, {hour})" if outline.has("day") else hour
    look = _MOMENT if typed["day"].notna().all() else Look()
    columns = [link("owner", "History no."), link("point", "Point no.")]
    columns += [Formula("time", "Time", "", f"{{{_TIMES}.time@point}}", look=look)]
    yield drawn_rows(_ENDS, ends, "History", [*columns, *_level_columns(levels)])
    yield drawn_rows(_TIMES, times, "History", [Formula("time", "Time", "", moment, look=look)])


def _of_intervals(histories: Histories, rows: pd.DataFrame, levels: _Lines) -> Iterator[Block]:
    """Yield a chart of each history by its intervals, and the table of their points."""
    trace, unit = _trace(histories, rows), histories.table.units["duration"]
    for _, points in trace.groupby("item", sort=False):
        history = points.iloc[0].to_dict()
        line = Series(
            "History", f"{_TRACE}.time", f"{_TRACE}.temperature", "line", row_range(points)
        )
        order = (
            "from the coolest reading to the hottest"
            if history["log"]
            else "in the order of the intervals"
        )
        upwards = linear_axis("Temperature (°C)", points["temperature"])
        series = [line, *_level_series(_TRACE, points, levels)]
        yield Chart(_title(history), Axis(f"Time, summed {order} ({unit})"), upwards, series)
    time = "SUM({spans.duration@first:span}) - {is_start} * {spans.duration@span}"
    columns: list[Quantity] = [
        link("owner", "History no."),
        link("first", "First interval"),
        link("span", "Interval no."),
        link("is_start", "1 at the interval's start"),
        Formula("time", "Time so far", unit, time, scale="total"),
        celsius("temperature", "Temperature", "{spans.kelvin@span} - {Kelvin_offset}"),
    ]
    yield drawn_rows(_TRACE, trace, "History", [*columns, *_level_columns(levels)])


def _trace(histories: Histories, rows: pd.DataFrame) -> pd.DataFrame:
    """Return the chart's points: both ends of each span, or an even sample of a long history."""
    spans = histories.spans
    elapsed = spans.groupby("owner")["duration"].cumsum()
    pieces = []
    for owner, first, last in rows[["owner", "first", "last"]].to_numpy():
        row_numbers = np.arange(first, last + 1)
        if len(row_numbers) <= _MOST_DRAWN:
            ends = {
                "span": np.repeat(row_numbers, 2),
                "is_start": np.tile([1, 0], len(row_numbers)),
            }
        else:
            times = elapsed[row_numbers - 1]
            even = np.searchsorted(times, np.linspace(0, times.iloc[-1], _MOST_DRAWN)) + first
            hottest = first + spans["kelvin"][row_numbers - 1].argmax()
            ends = {"span": np.unique([*even.clip(max=last), hottest]), "is_start": np.array(0)}
        pieces.append(pd.DataFrame({"owner": owner, **ends}))
    trace = pd.concat(pieces, ignore_index=True)
    span = follow(spans, trace["span"])
    return trace.join(follow(histories.rows, trace["owner"])).assign(
        time=follow(elapsed, trace["span"]) - trace["is_start"] * span["duration"],
        temperature=histories.table.settings.celsius(span["kelvin"]),
    )


def _title(history: Mapping[Any, Any]) -> str:
    """Return a chart's title. The report finds the history's name after the colon."""
    sensor = str(history["sensor"]).replace(": ", " ")
    return f"History{f' of {sensor}' if pd.notna(history['sensor']) else ''}: {history['item']}"


def _level_columns(levels: _Lines) -> list[Formula]:
    return [celsius(key, label, f"{{histories.{key}@owner}}") for label, key, _ in levels]


def _level_series(table: str, points: pd.DataFrame, levels: _Lines) -> list[Series]:
    """Return the level lines that a history has values for."""
    return [
        Series(label, f"{table}.time", f"{table}.{key}", look, row_range(points))
        for label, key, look in levels
        if points[key].notna().all()
    ]
