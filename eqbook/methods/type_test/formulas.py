"""The type test step by step, and side by side with the analysis."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import REQUIRED_STEPS, TYPE_TESTS
from eqbook.layout.model import Quantity
from eqbook.layout.numbers import in_words
from eqbook.methods.shared.calculation.links import NOT_QUALIFIED, Workings
from eqbook.methods.shared.formulas.columns import (
    DASH,
    Digest,
    Presentation,
    Section,
    arrange,
    first_of,
    link,
    reaches,
    result,
    rows_of,
    verdict,
)
from eqbook.methods.shared.formulas.conversions import conversion, converted, typed
from eqbook.methods.type_test.calculation import NONE

METHOD = "type-test"
_PARK = "Park (neoprene), section 2.3"


def present(workings: Workings) -> Presentation:
    table, tests = workings.inputs.tables[TYPE_TESTS.name], workings.tables["tests"]
    is_compared = "part" in tests and bool(tests["part"].notna().any())
    sections = [
        _steps(table, workings.tables["test steps"]),
        _completeness(tests),
        _results(table, tests),
        _comparison(tests) if is_compared else None,
    ]
    shown = [
        "qualified_life",
        "verdict",
        "missing",
        "failed",
        *(["analysis_life", "analysis_verdict"] if is_compared else []),
    ]
    digest = Digest("Type tests", "tests", tests, shown, _sentence, "qualified_life")
    return Presentation(
        arrange("Life by type test", "Qualified life by type test", sections), [digest]
    )


def _steps(table: InputTable, steps: pd.DataFrame) -> Section:
    columns = [
        Quantity("step", "Step", "", typed(table, "step"), "Input", width=17),
        Quantity(
            "function_test",
            "Function test",
            "",
            typed(table, "function_test"),
            "Input",
            alarm="fail",
        ),
    ]
    passes = '{function_test} = "pass"'
    if table.has("test_pressure"):
        required = f"{conversion(table, 'service_pressure')} * {{Pressure_factor}}"
        held = (
            f"AND({reaches('{test_pressure}', '{required_pressure}')}, "
            f"{reaches('{hold}', '{Minimum_hold_time}')})"
        )
        passes = f'AND({passes}, {{pressure_test}} <> "fail")'
        columns += [
            Quantity(
                "required_pressure",
                "Required pressure",
                "bar",
                required,
                _PARK,
                when=[f"{table.schema.name}.service_pressure"],
            ),
            converted(table, "test_pressure", "test_pressure"),
            converted(table, "hold", "hold", unit="min"),
            Quantity(
                "pressure_test",
                "Pressure and hold",
                "",
                f'IF({held}, "pass", "fail")',
                _PARK,
                when=["test_pressure"],
                alarm="fail",
            ),
        ]
    columns.append(
        Quantity("outcome", "Outcome", "", f'IF({passes}, "pass", "fail")', _PARK, alarm="fail")
    )
    if table.has("aged_life"):
        choices = [(typed(table, "aged_life"), conversion(table, "aged_life", unit="yr"))]
        if steps["aging_item"].notna().any():
            columns.append(link("aging_item", "Aging item no."))
            choices.append(("{aging_item}", "{items.qualified_life@aging_item}"))
        columns.append(
            Quantity("aged_life", "Aged life", "yr", first_of(choices, DASH), "As typed, or linked")
        )
    text = (
        "Each step ends with a function test. Where pressures are given, it must also hold "
        "Pressure factor × the service pressure for the Minimum hold time."
    )
    return Section("Test steps", [text], rows_of("test steps", steps, "Part", columns))


def _completeness(tests: pd.DataFrame) -> Section:
    counts = [
        Quantity(
            f"count_{number}",
            f"Steps of {name}",
            "",
            f'COUNTIF({{test steps.step@first:last}}, "{name}")',
            _PARK,
            "0",
        )
        for number, name in enumerate(REQUIRED_STEPS)
    ]
    row = f"{{{counts[0].name}}}:{{{counts[-1].name}}}"
    names = ", ".join(f'"{name}"' for name in REQUIRED_STEPS)
    missing = Quantity(
        "missing",
        "First missing step",
        "",
        f'IF(MIN({row}) > 0, "{NONE}", CHOOSE(MATCH(0, {row}, 0), {names}))',
        _PARK,
    )
    columns = [link("first", "First step"), link("last", "Last step"), *counts, missing]
    return Section(
        "Test completeness",
        ["All five steps must be there."],
        rows_of("tests", tests, "Part", columns),
    )


def _results(table: InputTable, tests: pd.DataFrame) -> Section:
    outcomes, pressures = (
        "{test steps.outcome@first:last}",
        "{test steps.required_pressure@first:last}",
    )
    failed_row = (
        f'IF(COUNTIF({outcomes}, "fail") > 0, {{first}} + MATCH("fail", {outcomes}, 0) - 1, {DASH})'
    )
    aged = "MIN({test steps.aged_life@first:last})" if table.has("aged_life") else "0"
    pressure = f"IF(COUNT({pressures}) > 0, MAX({pressures}), {DASH})"
    columns = [
        Quantity("failed_row", "No. of the first failed step", "", failed_row, "", "0"),
        Quantity(
            "failed",
            "First failed step",
            "",
            f'IF(ISNUMBER({{failed_row}}), {{test steps.step@failed_row}}, "{NONE}")',
        ),
        result(Quantity("required_test_pressure", "Required test pressure", "bar", pressure, _PARK))
        if table.has("test_pressure")
        else None,
        result(
            Quantity(
                "qualified_life",
                "Life by test",
                "yr",
                f'IF(AND({{missing}} = "{NONE}", NOT(ISNUMBER({{failed_row}}))), {aged}, 0)',
                _PARK,
            )
        ),
        verdict("{qualified_life} > 0"),
    ]
    text = (
        "If no step is missing and none failed, the life is the shortest aged life. Otherwise it "
        "is 0."
    )
    return Section("Life by type test", [text], rows_of("tests", tests, "Part", columns, METHOD))


def _comparison(tests: pd.DataFrame) -> Section:
    def of_part(name: str, label: str, unit: str, formula: str, **options: Any) -> Quantity:
        return Quantity(
            name, label, unit, formula, "Park (neoprene), section 3", when=["part"], **options
        )

    columns = [
        link("part", "Part no."),
        of_part("test_life", "Tested life", "yr", "{qualified_life}"),
        result(
            of_part(
                "analysis_life",
                "Life by analysis",
                "yr",
                "{parts.design_life@part}",
                scale="life_scale",
            )
        ),
        of_part(
            "analysis_verdict",
            "Verdict by analysis",
            "",
            "{parts.verdict@part}",
            alarm=NOT_QUALIFIED,
        ),
        of_part(
            "ratio",
            "Test over analysis",
            "",
            f"IF({{analysis_life}} > 0, {{qualified_life}} / {{analysis_life}}, {DASH})",
        ),
        link("first_case", "First case"),
        link("last_case", "Last case"),
        of_part(
            "thermal_life", "Thermal life", "yr", "{parts.thermal_life@part}", scale="expected_life"
        ),
        of_part(
            "lost_to_factor",
            "Given up to the safety factor",
            "yr",
            "{thermal_life} * ({Safety_factor} - 1)",
            scale="expected_life",
        ),
        of_part(
            "lost_to_record",
            "Given up to the worst record",
            "yr",
            "MAX({cases.thermal_life@first_case:last_case}) - {thermal_life}",
            scale="expected_life",
        ),
    ]
    text = (
        "The two verdicts stand apart. The analysis gives up thermal life to the safety factor, "
        "and to taking the worst record in place of the best."
    )
    return Section(
        "Test against analysis", [text], rows_of("tests", tests, "Part", columns, METHOD)
    )


def _sentence(row: Mapping[str, Any]) -> str:
    lead = f"{row['item']}: {row['verdict']} by type test"
    if pd.notna(row["failed_row"]):
        return f"{lead}, because the step {row['failed']} failed."
    if row["missing"] != NONE:
        return f"{lead}, because the step {row['missing']} is missing."
    return f"{lead}, for {in_words(row['qualified_life'])} years."
