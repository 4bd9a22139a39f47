"""The sheets of the accident comparisons."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Look, Quantity, Sheet, Table
from eqbook.methods.accident_comparison.calculation import margins as words
from eqbook.methods.accident_comparison.calculation.envelope import SIDES, VALUES
from eqbook.methods.accident_comparison.calculation.margins import MARGINS, Comparisons
from eqbook.methods.accident_comparison.formulas import envelope
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.profiles.formulas import chart_sheet
from eqbook.methods.shared.equations import NONE
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import (
    ABSOLUTE_ZERO,
    DASH,
    accelerated,
    celsius,
    link,
    reaches,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.proofs import is_named, owns, proof, runs_through, yes_if_all
from eqbook.methods.shared.formulas.sections import Digest, Presentation, Section, arrange
from eqbook.methods.shared.formulas.verdicts import ConditionFormula, lacks, text_literal

_TERMS = {
    "plant": "From the transient time to the mission time, each step at its hotter end.",
    "test": "From the transient time to the end of the test, each step at its cooler end.",
}

_bornt = partial(Formula, source="Bornt, introduction")


def present(comparisons: Comparisons) -> Presentation:
    table, rows = comparisons.table, comparisons.rows
    has_pressure = bool(comparisons.profiles.steps["pressure"].notna().any())
    given = {"pressure": has_pressure, "dose": table.has("plant_dose", "test_dose")}
    margins = [margin for margin in MARGINS if given.get(margin, True)]
    values = [value_name for value_name in VALUES if given.get(value_name, True)]
    sections = [
        _conditions(table, rows),
        *(_terms(side, table, terms) for side, terms in comparisons.terms.items()),
        _equivalents(table, rows),
        _peaks(table, rows, margins),
        *envelope.sections(comparisons, values),
        _margins(table, rows, margins, values),
        _verdicts(table, rows, margins),
    ]
    sheets = arrange("Accident margins", "The test's accident against the plant's", sections)
    shown = [
        f"{condition}_margin"
        for condition in (*margins, "envelope")
        if rows[f"{condition}_margin"].notna().any()
    ]
    digest = Digest("Accident margins", "comparisons", rows, [*shown, "reason"], _sentence)
    return Presentation([*sheets, _charts(comparisons.trace)], [digest])


def _table(rows: pd.DataFrame, columns: Sequence[Quantity | None]) -> Table:
    return rows_of("comparisons", rows, "Item", columns, "accident-comparison")


def _conditions(table: InputTable, rows: pd.DataFrame) -> Section:
    named = (f"EXACT({typed(table, side)}, {{profiles.item@{side}}})" for side in SIDES)
    columns = [
        *energy_columns(table, rows),
        SLOPE,
        converted(table, "reference"),
        converted(table, "mission"),
        converted(table, "transient", blank="0") if table.has("transient") else None,
        *(link(side, f"{side.title()} profile no.") for side in SIDES),
        *(
            envelope.step_end(side, end, f"profiles.{end}@{side}")
            for side in SIDES
            for end in envelope.ENDS
        ),
        proof(yes_if_all(is_named("item", table=table), energy_link_test(table, rows), *named)),
    ]
    text = (
        "Each step of either profile equals time × exp(s (1/T reference − 1/T)) at the reference "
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
    tests = []
    for side, more in zip(SIDES, (" + {held_hours}", ""), strict=True):
        total = f"SUM({{{side} terms.equivalent@first_{side}:last_{side}}}){more}"
        columns += [
            link(f"first_{side}", f"First {side} step"),
            link(f"last_{side}", f"Last {side} step"),
            _bornt(f"{side}_equivalent", f"{side.title()} equivalent", "h", total, reported=True),
        ]
        ends = (f"{{{side}_first}}", f"{{profiles.last_step@{side}}}")
        tests += [owns(f"{side} terms.owner", f"first_{side}", f"last_{side}")]
        tests += [runs_through(f"{side} terms.step", f"first_{side}:last_{side}", *ends)]
    columns.append(proof(yes_if_all(*tests), "terms_proof"))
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
    doses = [converted(table, f"{side}_dose") for side in SIDES if table.has(f"{side}_dose")]
    length = Formula("test_length", "Length of the test", "h", "{profiles.length@test}")
    return Section(
        "Peaks and doses", [], _table(rows, [*columns, *doses, length, *envelope.window(table)])
    )


def _margins(
    table: InputTable, rows: pd.DataFrame, margins: list[str], values: list[str]
) -> Section:
    def percent(plant: str, test: str) -> str:
        return f"IF({{{plant}}} > 0, 100 * ({{{test}}} / {{{plant}}} - 1), {DASH})"

    time = percent("plant_equivalent", "test_equivalent")
    if table.has("transient"):
        time = (
            f"IF({reaches('{transient}', '{mission}')}, 100 * ({{test_length}} / {{mission}} - "
            f"1), {time})"
        )
    texts = {"temperature": "{test_peak} - {plant_peak}", "time": time}
    columns: list[Quantity] = []
    for margin in margins:
        both = [f"{side}_{margin}" for side in SIDES]
        text = texts.get(margin) or f"IF({lacks(*both)}, {DASH}, {percent(*both)})"
        unit, scale = ("K", ABSOLUTE_ZERO) if margin == "temperature" else ("%", 100)
        name, label = f"{margin}_margin", f"{margin.title()} margin"
        columns.append(
            _bornt(name, label, unit, text, look=Look("0.0"), scale=scale, reported=True)
        )
    text = (
        "Each margin is the test's excess over the plant's. Where the transient covers the whole "
        "mission, the time margin is the test's length over the mission time."
    )
    return Section(
        "Accident margins", [text], _table(rows, [*columns, *envelope.least_excess(values)])
    )


def _verdicts(table: InputTable, rows: pd.DataFrame, margins: list[str]) -> Section:
    def margin(name: str) -> ConditionFormula:
        found, setting = f"{name}_margin", f"{{{name.title()}_margin}}"
        test = f"{{{found}}} >= {setting} - {{Tolerance}} * MAX({setting}, 1)"
        reason = text_literal(words.TOO_SMALL.format(name))
        return ConditionFormula(
            f"{name}_met", f"{name.title()} margin is met", test, reason, lacks(found)
        )

    def enveloped(name: str, label: str, least: str, reason: str) -> ConditionFormula:
        return ConditionFormula(
            name, label, f"{{{least}}} >= -{{Tolerance}}", text_literal(reason), lacks(least)
        )

    def given(name: str, test: str, reason: str) -> ConditionFormula:
        return ConditionFormula(
            f"{name}_given",
            f"Test has the {name}",
            test,
            text_literal(reason),
            f"N({{plant_{name}}}) <= 0",
        )

    dose = "ISNUMBER({test_dose})" if table.has("test_dose") else ""
    pressure = "AND(ISNUMBER({test_pressure}), {unmatched} = 0)"
    covered = f"AND({reaches('{wanted_from}', '{since}')}, ISNUMBER({{envelope_margin}}))"
    has_pressure = "pressure" in margins
    conditions = [
        given("dose", dose, words.NO_DOSE) if table.has("plant_dose") else None,
        given("pressure", pressure, words.NO_PRESSURE) if has_pressure else None,
        *map(margin, margins),
        ConditionFormula("covered", "Test covers the start", covered, text_literal(words.LATE)),
        enveloped("hot_enough", "Always as hot", VALUES["kelvin"], words.COOLER),
        enveloped("high_enough", "Always at the pressure", VALUES["pressure"], words.LOWER)
        if has_pressure
        else None,
    ]
    columns = verdicts.verdict_columns(rows, list(filter(None, conditions)))
    return Section("Accident verdicts", [verdicts.HOW], _table(rows, columns))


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
    if row["reason"] == NONE:
        return f"{row['item']}: the test covers the plant's accident."
    return f"{row['item']}: the accident test falls short: {row['reason']}."
