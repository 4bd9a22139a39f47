"""The test chamber's profile against the plant's: equivalent times, margins and a verdict."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import COMPARISON
from eqbook.layout.model import Quantity, Sheet
from eqbook.methods.accident_comparison.calculation import MARGINS, SIDES
from eqbook.methods.profiles.formulas import chart_sheet
from eqbook.methods.shared.calculation.links import Workings
from eqbook.methods.shared.formulas.columns import (
    DASH,
    SLOPE,
    Digest,
    Presentation,
    Section,
    arrange,
    celsius,
    energy_columns,
    link,
    reaches,
    result,
    rows_of,
    verdict,
)
from eqbook.methods.shared.formulas.conversions import converted

METHOD = "accident-comparison"
_BORNT = "Bornt, introduction"
_TERMS = {
    "plant": "From the transient time to the mission time, each step at its hotter end.",
    "test": "From the transient time to the end of the test, each step at its cooler end.",
}


def present(workings: Workings) -> Presentation:
    table, rows = workings.inputs.tables[COMPARISON.name], workings.tables["comparisons"]
    margins = [
        margin for margin in MARGINS if margin == "time" or rows[f"{margin}_margin"].notna().any()
    ]
    sections = [
        _conditions(table, rows),
        *(_terms(side, workings) for side in SIDES),
        _equivalents(table, rows),
        _peaks(table, rows, margins),
        _margins(rows, margins),
    ]
    sheets = arrange("Accident margins", "The test's accident against the plant's", sections)
    digest = Digest(
        "Accident comparison",
        "comparisons",
        rows,
        [*(f"{margin}_margin" for margin in margins), "verdict"],
        _sentence,
    )
    return Presentation([*sheets, _charts(workings)], [digest])


def _conditions(table: InputTable, rows: pd.DataFrame) -> Section:
    columns = [
        *energy_columns(table, rows),
        SLOPE,
        converted(table, "reference", "reference"),
        converted(table, "mission", "mission"),
        converted(table, "transient", "transient", blank="0") if table.has("transient") else None,
        *(link(side, f"{side.title()} profile no.") for side in SIDES),
    ]
    text = (
        "Each span of either profile equals time × exp(s (1/T reference − 1/T)) at the reference "
        "temperature."
    )
    return Section("Comparison conditions", [text], rows_of("comparisons", rows, "Item", columns))


def _terms(side: str, workings: Workings) -> Section:
    has_transient = workings.inputs.tables[COMPARISON.name].has("transient")
    start = (
        "MAX({steps.start@step}, {comparisons.transient@owner})"
        if has_transient
        else "{steps.start@step}"
    )
    end = (
        "MIN({steps.end@step}, {comparisons.mission@owner})"
        if side == "plant"
        else "{steps.end@step}"
    )
    equivalent = (
        "{hours} * EXP({comparisons.slope@owner} * (1 / {comparisons.reference@owner} - 1 / "
        "{kelvin}))"
    )
    columns = [
        link("owner", "Item no."),
        link("step", "Step no."),
        Quantity(
            "kelvin",
            "Step temperature",
            "K",
            f"{{steps.{'hotter' if side == 'plant' else 'cooler'}@step}}",
        ),
        Quantity("from", "Counted from", "h", start),
        Quantity("to", "Counted to", "h", end),
        Quantity(
            "hours",
            "Time counted",
            "h",
            f"IF({reaches('{from}', '{to}')}, 0, {{to}} - {{from}})",
            scale="to",
        ),
        Quantity(
            "equivalent", "Equivalent time", "h", equivalent, _BORNT, scale="equivalent_scale"
        ),
    ]
    name = f"{side} terms"
    return Section(
        name.capitalize(), [_TERMS[side]], rows_of(name, workings.tables[name], "Item", columns)
    )


def _equivalents(table: InputTable, rows: pd.DataFrame) -> Section:
    length = "{profiles.length@plant}"
    held = "{held} * EXP({slope} * (1 / {reference} - 1 / {profiles.last_kelvin@plant}))"
    columns = [
        Quantity(
            "held_from",
            "Plant held from",
            "h",
            f"MAX({length}, {{transient}})" if table.has("transient") else length,
        ),
        Quantity(
            "held",
            "Time held",
            "h",
            f"IF({reaches('{held_from}', '{mission}')}, 0, {{mission}} - {{held_from}})",
            scale="mission",
        ),
        Quantity(
            "held_hours", "Equivalent of the time held", "h", held, _BORNT, scale="plant_equivalent"
        ),
    ]
    for side, more in zip(SIDES, (" + {held_hours}", ""), strict=True):
        total = f"SUM({{{side} terms.equivalent@first_{side}:last_{side}}}){more}"
        columns += [
            link(f"first_{side}", f"First {side} term"),
            link(f"last_{side}", f"Last {side} term"),
            result(
                Quantity(f"{side}_equivalent", f"{side.title()} equivalent", "h", total, _BORNT)
            ),
        ]
    text = (
        "The plant's last temperature is held to the end of the mission. The test is never "
        "extended."
    )
    return Section(
        "Equivalent times", [text], rows_of("comparisons", rows, "Item", columns, METHOD)
    )


def _peaks(table: InputTable, rows: pd.DataFrame, margins: list[str]) -> Section:
    columns = [
        celsius(
            f"{side}_peak",
            f"{side.title()} peak temperature",
            f"{{profiles.peak_kelvin@{side}}} - {{Kelvin_offset}}",
        )
        for side in SIDES
    ]
    if "pressure" in margins:
        columns += [
            Quantity(
                f"{side}_pressure",
                f"{side.title()} peak pressure",
                "bar",
                f"{{profiles.peak_pressure@{side}}}",
            )
            for side in SIDES
        ]
    if "dose" in margins:
        columns += [converted(table, f"{side}_dose", f"{side}_dose") for side in SIDES]
    return Section("Peaks and doses", [], rows_of("comparisons", rows, "Item", columns))


def _margins(rows: pd.DataFrame, margins: list[str]) -> Section:
    columns = []
    for margin in margins:
        name, setting = f"{margin}_margin", f"{{{margin.title()}_margin}}"
        if margin == "temperature":
            found = Quantity(
                name,
                "Temperature margin",
                "K",
                "{test_peak} - {plant_peak}",
                _BORNT,
                "0.0",
                scale=273,
            )
        else:
            plant, test = (
                f"{side}_{'equivalent' if margin == 'time' else margin}" for side in SIDES
            )
            formula = f"IF({{{plant}}} > 0, 100 * ({{{test}}} / {{{plant}}} - 1), {DASH})"
            found = Quantity(
                name,
                f"{margin.title()} margin",
                "%",
                formula,
                _BORNT,
                "0.0",
                when=[plant, test],
                scale=100,
            )
        is_met = f'IF({{{name}}} >= {setting} - {{Tolerance}} * MAX({setting}, 1), "yes", "no")'
        columns += [
            result(found),
            Quantity(
                f"{margin}_met",
                f"{margin.title()} met",
                "",
                is_met,
                "Settings",
                when=[name],
                alarm="no",
            ),
        ]
    columns.append(verdict(f'COUNTIF({{{columns[1].name}}}:{{{columns[-1].name}}}, "no") = 0'))
    text = (
        "Each margin is the test's excess over the plant's. The verdict needs every margin that "
        "has data to meet its setting."
    )
    return Section(
        "Accident margins", [text], rows_of("comparisons", rows, "Item", columns, METHOD)
    )


def _charts(workings: Workings) -> Sheet:
    names = workings.tables["comparison trace"].drop_duplicates("line")["item"].tolist()
    charts = [
        (
            f"{names[line + 1]} against {names[line]}",
            [(line, "Plant", "line"), (line + 1, "Test", "dashes")],
        )
        for line in range(0, len(names), 2)
    ]
    return chart_sheet(
        "Comparison charts", "Charts of test against plant", "comparison trace", charts, workings
    )


def _sentence(row: Mapping[str, Any]) -> str:
    short = [margin for margin in MARGINS if row[f"{margin}_met"] == "no"]
    reason = (
        f"Its test lacks margin in {', '.join(short)}"
        if short
        else "Its test has every margin that has data"
    )
    return f"{row['item']}: {row['verdict']} for the accident. {reason}."
