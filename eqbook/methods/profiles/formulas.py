"""The sheets of the accident profiles."""

from collections.abc import Callable, Sequence

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Fill, Formula, Look
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, if_any, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import belongs, is_unique, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section

_STEPS = (
    "Each point of a curve starts a step that ends at the next point. The plant's aging takes the "
    "hotter end of each step, and a test gets credit for the cooler."
)
_COUNT = Look("0", width=7)
_Text = str | Callable[[InputTable], str]


def declare(stepped: InputTable | None, curved: InputTable | None) -> Formulas:
    tables = [table for table in (stepped, curved) if table]
    has_pressure = any(table.has("pressure") for table in tables)
    names = [name for table in tables for name in table.names("profile")]
    curves = len(curved.names("profile")) if curved else 0
    sections = [_profiles(names, curves, has_pressure), _steps(stepped, curved, has_pressure)]
    return Formulas(
        [Chapter("Profiles", "Accident profiles as steps", sections)],
        row_counts={"profiles": len(names), "steps": sum(map(len, tables))},
        lookup=_gradients(stepped, has_pressure) if curved else None,
    )


def _profiles(names: Sequence[str], curves: int, has_pressure: bool) -> Section:
    """Declare each profile's length and peaks. The last `curves` of the names are curves."""
    peak = if_any("MAX", "steps.pressure@first:last")
    ends = [Fill("{last}", len(names) - curves), Fill("{last} - 1", curves)]
    columns = [
        link("first", "First step"),
        link("last", "Last step"),
        Formula("last_step", "Last with a length", "", ends, look=WHOLE, auxiliary=True),
        Formula("length", "Length", "h", "{steps.end@last}"),
        Formula("last_kelvin", "Last temperature", "K", "{steps.kelvin@last}"),
        Formula("peak_kelvin", "Peak temperature", "K", "MAX({steps.kelvin@first:last})"),
        Formula("peak_pressure", "Peak pressure", "bar", peak) if has_pressure else None,
        proof(yes_if_all(owns("steps.profile"), is_unique(names))),
    ]
    return Section("Profiles", [], rows_of("profiles", "Profile", columns))


def _gradients(stepped: InputTable | None, has_pressure: bool) -> Formulas:
    """Declare the slope of each curve between its points, which only the envelope reads."""

    def gradient(name: str, label: str, unit: str) -> Formula:
        here, there = f"{{steps.{name}}}", f"{{steps.{name}:next}}"
        line = f"({there} - {here}) / {{steps.duration}}"
        if name == "pressure":
            line = f"IF(ISNUMBER({there}), {line}, {DASH})"
        text, when = f"IF({sloped}, {line}, 0)", [f"steps.{name}"]
        return Formula(f"{name}_gradient", label, unit, text, when=when, scale=f"{name}_scale")

    sloped = "{steps.duration} > 0"
    if stepped:
        sloped = f"AND({{number}} > ROWS({{{stepped.schema.name}.profile:all}}), {sloped})"
    columns = [
        gradient("kelvin", "Temperature gradient", "K/h"),
        gradient("pressure", "Pressure gradient", "bar/h") if has_pressure else None,
    ]
    text = "A curve is straight from each point to the next. A step, and the last point, are level."
    section = Section("Gradients", [text], rows_of("gradients", "Profile", columns))
    return Formulas([Chapter("Profile gradients", "The lines between the points", [section])])


def _steps(stepped: InputTable | None, curved: InputTable | None, has_pressure: bool) -> Section:
    """Declare each step's times, temperatures and pressure."""

    def column(name: str, label: str, unit: str, *texts: _Text, scale: str | float = 0) -> Formula:
        """Declare a column whose first formula is for typed steps, and whose last is for curves."""
        pairs = ((stepped, texts[0]), (curved, texts[-1]))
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
    table = rows_of("steps", "Profile", columns)
    return Section("Profile steps", [_STEPS if curved else ""], table)
