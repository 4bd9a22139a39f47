from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Look, Quantity, Table
from eqbook.layout.numbers import in_words
from eqbook.methods.shared.equations import NOT_QUALIFIED
from eqbook.methods.shared.formulas.columns import (
    DASH,
    WHOLE,
    first_of,
    if_any,
    link,
    reaches,
    rows_of,
    verdict,
)
from eqbook.methods.shared.formulas.conversions import conversion, converted, typed
from eqbook.methods.shared.formulas.sections import Digest, Presentation, Section, arrange
from eqbook.methods.type_test.calculation import NONE, TypeTests
from eqbook.methods.type_test.table import REQUIRED_STEPS

_PASS_OR_FAIL = Look(alarm="fail")

_park = partial(Formula, source="Park (neoprene), section 2.3")


def present(tests: TypeTests) -> Presentation:
    table, rows = tests.table, tests.rows
    is_compared = "part" in rows and bool(rows["part"].notna().any())
    sections = [_steps(table, tests.steps), _completeness(rows), _results(table, rows)]
    shown = ["qualified_life", "verdict", "missing", "failed"]
    if is_compared:
        sections, shown = (
            [*sections, _comparison(rows)],
            [*shown, "analysis_life", "analysis_verdict"],
        )
    digest = Digest("Type tests", "type tests", rows, shown, _sentence, "qualified_life")
    return Presentation(
        arrange("Life by type test", "Qualified life by type test", sections), [digest]
    )


def _table(tests: pd.DataFrame, columns: list[Quantity | None]) -> Table:
    return rows_of("type tests", tests, "Part", columns, "type-test")


def _steps(table: InputTable, steps: pd.DataFrame) -> Section:
    def as_typed(key: str, look: Look) -> Quantity:
        return Formula(
            key, table.schema[key].label, "", typed(table, key), source="Input", look=look
        )

    columns = [as_typed("step", Look(width=17)), as_typed("function_test", _PASS_OR_FAIL)]
    passes = '{function_test} = "pass"'
    if table.has("test_pressure"):
        required = f"{conversion(table, 'service_pressure')} * {{Pressure_factor}}"
        high, long = (
            reaches("{test_pressure}", "{required_pressure}"),
            reaches("{hold}", "{Minimum_hold_time}"),
        )
        held, given = (
            f'IF(AND({high}, {long}), "pass", "fail")',
            f"{table.schema.name}.service_pressure",
        )
        passes = f'AND({passes}, {{pressure_test}} <> "fail")'
        columns += [
            _park("required_pressure", "Required pressure", "bar", required, when=[given]),
            converted(table, "test_pressure"),
            converted(table, "hold", unit="min"),
            _park(
                "pressure_test",
                "Pressure and hold",
                "",
                held,
                when=["test_pressure"],
                look=_PASS_OR_FAIL,
            ),
        ]
    columns.append(
        _park("outcome", "Outcome", "", f'IF({passes}, "pass", "fail")', look=_PASS_OR_FAIL)
    )
    if table.has("aged_life"):
        choices = [(typed(table, "aged_life"), conversion(table, "aged_life", unit="yr"))]
        if steps["aging_item"].notna().any():
            columns.append(link("aging_item", "Aging item no."))
            choices.append(("{aging_item}", "{aged items.qualified_life@aging_item}"))
        life = first_of(choices, DASH)
        columns.append(Formula("aged_life", "Aged life", "yr", life, source="As typed, or linked"))
    text = (
        "Each step ends with a function test. Where pressures are given, it must also hold "
        "Pressure factor × the service pressure for the Minimum hold time."
    )
    return Section("Test steps", [text], rows_of("test steps", steps, "Part", columns))


def _completeness(tests: pd.DataFrame) -> Section:
    steps = "{test steps.step@first:last}"
    counts = [
        _park(f"count_{number}", f"Steps of {name}", "", f'COUNTIF({steps}, "{name}")', look=WHOLE)
        for number, name in enumerate(REQUIRED_STEPS)
    ]
    row = f"{{{counts[0].name}}}:{{{counts[-1].name}}}"
    names = ", ".join(f'"{name}"' for name in REQUIRED_STEPS)
    first = f'IF(MIN({row}) > 0, "{NONE}", CHOOSE(MATCH(0, {row}, 0), {names}))'
    missing = _park("missing", "First missing step", "", first)
    table = _table(
        tests, [link("first", "First step"), link("last", "Last step"), *counts, missing]
    )
    return Section("Test completeness", ["All five steps must be there."], table)


def _results(table: InputTable, tests: pd.DataFrame) -> Section:
    outcomes = "{test steps.outcome@first:last}"
    row = (
        f'IF(COUNTIF({outcomes}, "fail") > 0, {{first}} + MATCH("fail", {outcomes}, 0) - 1, {DASH})'
    )
    failed = f'IF(ISNUMBER({{failed_row}}), {{test steps.step@failed_row}}, "{NONE}")'
    aged = "MIN({test steps.aged_life@first:last})" if table.has("aged_life") else "0"
    life = f'IF(AND({{missing}} = "{NONE}", NOT(ISNUMBER({{failed_row}}))), {aged}, 0)'
    highest = if_any("MAX", "test steps.required_pressure@first:last")
    pressure = _park(
        "required_test_pressure", "Required test pressure", "bar", highest, reported=True
    )
    columns: list[Quantity | None] = [
        Formula("failed_row", "No. of the first failed step", "", row, look=WHOLE),
        Formula("failed", "First failed step", "", failed),
        pressure if table.has("test_pressure") else None,
        _park("qualified_life", "Life by test", "yr", life, reported=True),
        verdict("{qualified_life} > 0"),
    ]
    text = (
        "If no step is missing and none failed, the life is the shortest aged life. Otherwise it "
        "is 0."
    )
    return Section("Life by type test", [text], _table(tests, columns))


def _comparison(tests: pd.DataFrame) -> Section:
    of_part = partial(Formula, source="Park (neoprene), section 3", when=["part"])
    thermal = partial(of_part, scale="expected_life")
    ratio = f"IF({{analysis_life}} > 0, {{qualified_life}} / {{analysis_life}}, {DASH})"
    to_factor = "{thermal_life} * ({Safety_factor} - 1)"
    to_dataset = "MAX({part cases.thermal_life@first_case:last_case}) - {thermal_life}"
    life, judged = "{parts.design_life@part}", Look(alarm=NOT_QUALIFIED)
    columns: list[Quantity | None] = [
        link("part", "Part no."),
        of_part("test_life", "Tested life", "yr", "{qualified_life}"),
        of_part("analysis_life", "Life by analysis", "yr", life, scale="life_scale", reported=True),
        of_part("analysis_verdict", "Verdict by analysis", "", "{parts.verdict@part}", look=judged),
        of_part("ratio", "Test over analysis", "", ratio),
        link("first_case", "First case"),
        link("last_case", "Last case"),
        thermal("thermal_life", "Thermal life", "yr", "{parts.thermal_life@part}"),
        thermal("lost_to_factor", "Given up to the safety factor", "yr", to_factor),
        thermal("lost_to_dataset", "Given up to the worst record", "yr", to_dataset),
    ]
    text = (
        "The two verdicts stand apart. The analysis gives up thermal life to the safety factor, "
        "and to taking the worst record in place of the best."
    )
    return Section("Test against analysis", [text], _table(tests, columns))


def _sentence(row: Mapping[str, Any]) -> str:
    lead = f"{row['item']}: {row['verdict']} by type test"
    if pd.notna(row["failed_row"]):
        return f"{lead}, because the step {row['failed']} failed."
    if row["missing"] != NONE:
        return f"{lead}, because the step {row['missing']} is missing."
    return f"{lead}, for {in_words(row['qualified_life'])} years."
