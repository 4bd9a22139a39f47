"""The sheets of the accident profiles, and their charts."""

from collections.abc import Callable, Sequence

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.axes import linear_axis, logarithmic_axis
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
from eqbook.methods.profiles.calculation import EARLIEST_DRAWN, ENVELOPE, Profiles
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, celsius, if_any, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import belongs, is_unique, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import (
    Presentation,
    Section,
    arrange,
    equations,
    titled,
)

_STEPS = (
    "Each point of a curve starts a step that ends at the next point. The plant's aging takes the "
    "hotter end of each step, and a test gets credit for the cooler."
)
_COUNT = Look("0", width=7)
_Text = str | Callable[[InputTable], str]
Line = tuple[int, str, str]
"""A line's number in its trace, its label and its look."""


def present(profiles: Profiles) -> Presentation:
    has_pressure = bool(profiles.steps["pressure"].notna().any())
    peak = if_any("MAX", "steps.pressure@first:last")
    curves = int(profiles.rows["is_curve"].sum())
    ends = [Fill("{last}", len(profiles.rows) - curves), Fill("{last} - 1", curves)]
    columns = [
        link("first", "First step"),
        link("last", "Last step"),
        Formula("last_step", "Last with a length", "", ends, look=WHOLE, auxiliary=True),
        Formula("length", "Length", "h", "{steps.end@last}"),
        Formula("last_kelvin", "Last temperature", "K", "{steps.kelvin@last}"),
        Formula("peak_kelvin", "Peak temperature", "K", "MAX({steps.kelvin@first:last})"),
        Formula("peak_pressure", "Peak pressure", "bar", peak) if has_pressure else None,
        proof(yes_if_all(owns("steps.profile"), is_unique(profiles.rows))),
    ]
    whole = Section("Profiles", [], rows_of("profiles", profiles.rows, "Profile", columns))
    sections = [whole, _steps(profiles, has_pressure)]
    sheets = arrange("Profiles", "Accident profiles as steps", sections)
    return Presentation(sheets, lookup=_gradients(profiles, has_pressure) if curves else None)


def _gradients(profiles: Profiles, has_pressure: bool) -> Presentation:
    """Declare the slope of each curve between its points, which only the envelope reads."""

    def gradient(name: str, label: str, unit: str) -> Formula:
        here, there = f"{{steps.{name}}}", f"{{steps.{name}:next}}"
        line = f"({there} - {here}) / {{steps.duration}}"
        if name == "pressure":
            line = f"IF(ISNUMBER({there}), {line}, {DASH})"
        text, when = f"IF({sloped}, {line}, 0)", [f"steps.{name}"]
        return Formula(f"{name}_gradient", label, unit, text, when=when, scale=f"{name}_scale")

    sloped = "{steps.duration} > 0"
    if profiles.stepped:
        sloped = f"AND({{number}} > ROWS({{{profiles.stepped.schema.name}.profile:all}}), {sloped})"
    columns = [
        gradient("kelvin", "Temperature gradient", "K/h"),
        gradient("pressure", "Pressure gradient", "bar/h") if has_pressure else None,
    ]
    text = "A curve is straight from each point to the next. A step, and the last point, are level."
    section = Section("Gradients", [text], rows_of("gradients", profiles.steps, "Profile", columns))
    return Presentation(arrange("Profile gradients", "The lines between the points", [section]))


def _steps(profiles: Profiles, has_pressure: bool) -> Section:
    def column(name: str, label: str, unit: str, *texts: _Text, scale: str | float = 0) -> Formula:
        """Declare a column whose first formula is for typed steps, and whose last is for curves."""
        pairs = ((profiles.stepped, texts[0]), (profiles.curved, texts[-1]))
        fills = [
            Fill(text if isinstance(text, str) else text(table), len(table))
            for table, text in pairs
            if table
        ]
        return Formula(name, label, unit, fills, source="Enveloping steps", scale=scale)

    def converting(key: str) -> _Text:
        return lambda table: conversion(table, key)

    def pressure(table: InputTable) -> str:
        text = f"IF(ISNUMBER({typed(table, 'pressure')}), {conversion(table, 'pressure')}, {DASH})"
        return text if table.has("pressure") else DASH

    def in_order(table: InputTable) -> str:
        return yes_if_all(
            belongs(typed(table, "profile"), "profile", "profiles"), "{duration} >= 0"
        )

    def end_of_step(function: str) -> str:
        return f"IF({{step}} = {{count}}, {{kelvin}}, {function}({{kelvin}}, {{kelvin:next}}))"

    columns = [
        link("profile", "Profile no."),
        Formula("step", "Step", "", "{number} - {profiles.first@profile} + 1", look=_COUNT),
        Formula(
            "count", "Of", "", "{profiles.last@profile} - {profiles.first@profile} + 1", look=_COUNT
        ),
        column("kelvin", "Temperature", "K", converting("temperature")),
        column("start", "Start", "h", "IF({step} = 1, 0, {end:previous})", converting("elapsed")),
        column("duration", "Duration", "h", converting("duration"), "{end} - {start}", scale="end"),
        column(
            "end", "End", "h", "{start} + {duration}", "IF({step} = {count}, {start}, {start:next})"
        ),
        column("hotter", "Hotter end", "K", "{kelvin}", end_of_step("MAX")),
        column("cooler", "Cooler end", "K", "{kelvin}", end_of_step("MIN")),
        column("pressure", "Pressure", "bar", pressure) if has_pressure else None,
        proof(column("", "", "", in_order).text),
    ]
    table = rows_of("steps", profiles.steps, "Profile", columns)
    return Section("Profile steps", [_STEPS if profiles.curved else ""], table)


def chart_sheet(
    name: str, title: str, trace: pd.DataFrame, charts: Sequence[tuple[str, Sequence[Line]]]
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
    blocks: list[Block] = [*text, *drawn, rows_of(name, trace, "Profile", columns)]
    return titled(name, title, blocks, portrait=True, kind=Kind.CHARTS)


def _chart(table: str, title: str, lines: Sequence[Line], trace: pd.DataFrame) -> Chart:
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
    across = logarithmic_axis("Elapsed time (s)", shown["seconds"])
    return Chart(title, across, linear_axis("Temperature (°C)", shown["temperature"]), series)
