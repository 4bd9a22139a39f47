"""The accident profiles as one table of steps, and their charts."""

from collections.abc import Callable, Sequence

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import CURVES, STEPS
from eqbook.layout.axes import linear_axis, logarithmic_axis
from eqbook.layout.model import Block, Chart, Fill, Heading, Quantity, Role, Series, Sheet
from eqbook.methods.shared.calculation.links import Workings
from eqbook.methods.shared.formulas.columns import (
    DASH,
    Presentation,
    Section,
    arrange,
    celsius,
    equations,
    link,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import conversion, typed

_STEPS = (
    "Each point of a curve starts a step that ends at the next point. The plant's aging takes the "
    "hotter end of each step, and a test gets credit for the cooler."
)
Formula = str | Callable[[InputTable], str]


def present(workings: Workings) -> Presentation:
    tables = [workings.inputs.tables.get(schema.name) for schema in (STEPS, CURVES)]

    def column(
        name: str, label: str, unit: str, stepped: Formula, curved: Formula, scale: str | float = 0
    ) -> Quantity:
        fills = [
            Fill(formula if isinstance(formula, str) else formula(table), len(table))
            for table, formula in zip(tables, (stepped, curved), strict=True)
            if table
        ]
        return Quantity(name, label, unit, fills, "Park, enveloping steps", scale=scale)

    def converting(key: str) -> Formula:
        return lambda table: conversion(table, key)

    def pressure(table: InputTable) -> str:
        if not table.has("pressure"):
            return DASH
        return f"IF(ISNUMBER({typed(table, 'pressure')}), {conversion(table, 'pressure')}, {DASH})"

    def end_of_step(function: str) -> str:
        return f"IF({{step}} = {{count}}, {{kelvin}}, {function}({{kelvin}}, {{kelvin:next}}))"

    has_pressure = bool(workings.tables["steps"]["pressure"].notna().any())
    steps = [
        link("step", "Step"),
        link("count", "Of"),
        column("kelvin", "Temperature", "K", converting("temperature"), converting("temperature")),
        column("start", "Start", "h", "IF({step} = 1, 0, {end:previous})", converting("elapsed")),
        column("duration", "Duration", "h", converting("duration"), "{end} - {start}", "end"),
        column(
            "end", "End", "h", "{start} + {duration}", "IF({step} = {count}, {start}, {start:next})"
        ),
        column("hotter", "Hotter end", "K", "{kelvin}", end_of_step("MAX")),
        column("cooler", "Cooler end", "K", "{kelvin}", end_of_step("MIN")),
        column("pressure", "Pressure", "bar", pressure, pressure) if has_pressure else None,
    ]
    peak = (
        f"IF(COUNT({{steps.pressure@first:last}}) > 0, MAX({{steps.pressure@first:last}}), {DASH})"
    )
    profiles = [
        link("first", "First step"),
        link("last", "Last step"),
        Quantity("length", "Length", "h", "{steps.end@last}"),
        Quantity("last_kelvin", "Last temperature", "K", "{steps.kelvin@last}"),
        Quantity("peak_kelvin", "Peak temperature", "K", "MAX({steps.kelvin@first:last})"),
        Quantity("peak_pressure", "Peak pressure", "bar", peak) if has_pressure else None,
    ]
    sections = [
        Section(
            "Profiles", [], rows_of("profiles", workings.tables["profiles"], "Profile", profiles)
        ),
        Section(
            "Profile steps",
            [_STEPS if tables[1] else ""],
            rows_of("steps", workings.tables["steps"], "Profile", steps),
        ),
    ]
    return Presentation(arrange("Profiles", "Accident profiles as steps", sections))


def chart_sheet(
    name: str,
    purpose: str,
    trace: str,
    charts: Sequence[tuple[str, Sequence[tuple[int, str, str]]]],
    workings: Workings,
) -> Sheet:
    """`charts` gives each chart's title, and the number, label and look of each of its lines."""
    points = workings.tables[trace]
    seconds = 'MAX(1, 3600 * IF({edge} = "start", {steps.start@step}, {steps.end@step}))'
    temperature = (
        'IF({drawn} = "envelope", {steps.hotter@step}, {steps.kelvin@step}) - {Kelvin_offset}'
    )
    columns = [
        Quantity("drawn", "Drawn", role=Role.LINK),
        link("step", "Step no."),
        Quantity("edge", "At its", role=Role.LINK),
        Quantity("seconds", "Time", "s", seconds),
        celsius("temperature", "Temperature", temperature),
    ]
    drawn = []
    for title, lines in charts:
        rows = [points.index[points["line"] == line] for line, _, _ in lines]
        shown = points.loc[rows[0][0] : rows[-1][-1]]
        series = [
            Series(
                label, f"{trace}.seconds", f"{trace}.temperature", look, range(own[0], own[-1] + 1)
            )
            for own, (_, label, look) in zip(rows, lines, strict=True)
        ]
        drawn.append(
            Chart(
                title,
                logarithmic_axis("Elapsed time (s)", shown["seconds"]),
                linear_axis("Temperature (°C)", shown["temperature"]),
                series,
            )
        )
    text = (
        "The first few profiles in use are drawn. The time axis starts at 1 s. No result depends "
        "on this sheet."
    )
    blocks: list[Block] = [
        Heading(purpose, Role.TITLE),
        *equations(text),
        *drawn,
        rows_of(trace, points, "Profile", columns),
    ]
    return Sheet(name, blocks, purpose, portrait=True)
