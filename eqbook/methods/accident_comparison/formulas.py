from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Look, Quantity, Sheet, Table
from eqbook.methods.accident_comparison.calculation import MARGINS, SIDES, Comparisons
from eqbook.methods.activation_energy.formulas.energies import SLOPE, energy_columns
from eqbook.methods.profiles.formulas import chart_sheet
from eqbook.methods.shared.formulas.columns import (
    ABSOLUTE_ZERO,
    DASH,
    accelerated,
    celsius,
    link,
    reaches,
    rows_of,
    verdict,
)
from eqbook.methods.shared.formulas.conversions import converted
from eqbook.methods.shared.formulas.sections import Digest, Presentation, Section, arrange

_TERMS = {
    "plant": "From the transient time to the mission time, each step at its hotter end.",
    "test": "From the transient time to the end of the test, each step at its cooler end.",
}

_bornt = partial(Formula, source="Bornt, introduction")


def present(comparisons: Comparisons) -> Presentation:
    table, rows = comparisons.table, comparisons.rows
    margins = [each for each in MARGINS if each == "time" or rows[f"{each}_margin"].notna().any()]
    sections = [
        _conditions(table, rows),
        *(_terms(side, table, terms) for side, terms in comparisons.terms.items()),
        _equivalents(table, rows),
        _peaks(table, rows, margins),
        _margins(rows, margins),
    ]
    sheets = arrange("Accident margins", "The test's accident against the plant's", sections)
    shown = [*(f"{margin}_margin" for margin in margins), "verdict"]
    digest = Digest("Accident comparison", "comparisons", rows, shown, _sentence)
    return Presentation([*sheets, _charts(comparisons.trace)], [digest])


def _table(rows: pd.DataFrame, columns: Sequence[Quantity | None]) -> Table:
    return rows_of("comparisons", rows, "Item", columns, "accident-comparison")


def _conditions(table: InputTable, rows: pd.DataFrame) -> Section:
    columns = [
        *energy_columns(table, rows),
        SLOPE,
        converted(table, "reference"),
        converted(table, "mission"),
        converted(table, "transient", blank="0") if table.has("transient") else None,
        *(link(side, f"{side.title()} profile no.") for side in SIDES),
    ]
    text = (
        "Each span of either profile equals time × exp(s (1/T reference − 1/T)) at the reference "
        "temperature."
    )
    return Section("Comparison conditions", [text], _table(rows, columns))


def _terms(side: str, table: InputTable, terms: pd.DataFrame) -> Section:
    start, end, kelvin = "{steps.start@step}", "{steps.end@step}", "{steps.cooler@step}"
    if table.has("transient"):
        start = f"MAX({start}, {{comparisons.transient@owner}})"
    if side == "plant":
        end, kelvin = f"MIN({end}, {{comparisons.mission@owner}})", "{steps.hotter@step}"
    hours = f"IF({reaches('{start}', '{end}')}, 0, {{end}} - {{start}})"
    factor = accelerated("comparisons.slope@owner", "comparisons.reference@owner", "kelvin")
    columns = [
        link("owner", "Item no."),
        link("step", "Step no."),
        Formula("kelvin", "Step temperature", "K", kelvin),
        Formula("start", "Counted from", "h", start),
        Formula("end", "Counted to", "h", end),
        Formula("hours", "Time counted", "h", hours, scale="end"),
        _bornt(
            "equivalent", "Equivalent time", "h", f"{{hours}} * {factor}", scale="equivalent_scale"
        ),
    ]
    name = f"{side} terms"
    return Section(name.capitalize(), [_TERMS[side]], rows_of(name, terms, "Item", columns))


def _equivalents(table: InputTable, rows: pd.DataFrame) -> Section:
    length = "{profiles.length@plant}"
    start = f"MAX({length}, {{transient}})" if table.has("transient") else length
    held = f"IF({reaches('{held_from}', '{mission}')}, 0, {{mission}} - {{held_from}})"
    hours = "{held} * " + accelerated("slope", "reference", "profiles.last_kelvin@plant")
    columns: list[Quantity] = [
        Formula("held_from", "Plant held from", "h", start),
        Formula("held", "Time held", "h", held, scale="mission"),
        _bornt("held_hours", "Equivalent of the time held", "h", hours, scale="plant_equivalent"),
    ]
    for side, more in zip(SIDES, (" + {held_hours}", ""), strict=True):
        total = f"SUM({{{side} terms.equivalent@first_{side}:last_{side}}}){more}"
        columns += [
            link(f"first_{side}", f"First {side} term"),
            link(f"last_{side}", f"Last {side} term"),
            _bornt(f"{side}_equivalent", f"{side.title()} equivalent", "h", total, reported=True),
        ]
    text = (
        "The plant's last temperature is held to the end of the mission. The test is never "
        "extended."
    )
    return Section("Equivalent times", [text], _table(rows, columns))


def _peaks(table: InputTable, rows: pd.DataFrame, margins: list[str]) -> Section:
    def temperature(side: str) -> Formula:
        text = f"{{profiles.peak_kelvin@{side}}} - {{Kelvin_offset}}"
        return celsius(f"{side}_peak", f"{side.title()} peak temperature", text)

    def pressure(side: str) -> Formula:
        text = f"{{profiles.peak_pressure@{side}}}"
        return Formula(f"{side}_pressure", f"{side.title()} peak pressure", "bar", text)

    columns = [*map(temperature, SIDES), *map(pressure, SIDES if "pressure" in margins else ())]
    columns += [converted(table, f"{side}_dose") for side in SIDES if "dose" in margins]
    return Section("Peaks and doses", [], _table(rows, columns))


def _margins(rows: pd.DataFrame, margins: list[str]) -> Section:
    columns = []
    for margin in margins:
        name, setting = f"{margin}_margin", f"{{{margin.title()}_margin}}"
        found = partial(_bornt, name, f"{margin.title()} margin", look=Look("0.0"), reported=True)
        plant, test = (f"{side}_{'equivalent' if margin == 'time' else margin}" for side in SIDES)
        ratio = f"IF({{{plant}}} > 0, 100 * ({{{test}}} / {{{plant}}} - 1), {DASH})"
        met = f'IF({{{name}}} >= {setting} - {{Tolerance}} * MAX({setting}, 1), "yes", "no")'
        label, look = f"{margin.title()} met", Look(alarm="no")
        columns += [
            found("K", "{test_peak} - {plant_peak}", scale=ABSOLUTE_ZERO)
            if margin == "temperature"
            else found("%", ratio, when=[plant, test], scale=100),
            Formula(f"{margin}_met", label, "", met, source="Settings", when=[name], look=look),
        ]
    columns.append(verdict(f'COUNTIF({{{columns[1].name}}}:{{{columns[-1].name}}}, "no") = 0'))
    text = (
        "Each margin is the test's excess over the plant's. The verdict needs every margin that "
        "has data to meet its setting."
    )
    return Section("Accident margins", [text], _table(rows, columns))


def _charts(trace: pd.DataFrame) -> Sheet:
    names = trace.drop_duplicates("line")["item"].tolist()
    charts = [
        (
            f"{names[line + 1]} against {names[line]}",
            [(line, "Plant", "line"), (line + 1, "Test", "dashes")],
        )
        for line in range(0, len(names), 2)
    ]
    return chart_sheet("Comparison charts", "Charts of test against plant", trace, charts)


def _sentence(row: Mapping[str, Any]) -> str:
    short = [margin for margin in MARGINS if row[f"{margin}_met"] == "no"]
    reason = (
        f"Its test lacks margin in {', '.join(short)}"
        if short
        else "Its test has every margin that has data"
    )
    return f"{row['item']}: {row['verdict']} for the accident. {reason}."
