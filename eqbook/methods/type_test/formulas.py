"""The sheets of the type tests."""

from collections.abc import Sequence
from functools import partial

from eqbook.inputs.model import Entry, Inputs, InputTable
from eqbook.layout.model import DATE, Formula, Look, Quantity, Table
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.remaining_life.formulas.final_results import final_column_names
from eqbook.methods.service.formulas import INTERVAL_RULE, interval_columns, replace_by
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import (
    DASH,
    WHOLE,
    first_of,
    if_any,
    link,
    number_or_dash,
    reaches,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import conversion, converted, typed
from eqbook.methods.shared.formulas.proofs import (
    belongs,
    has_no_namesake,
    is_named,
    links_by_name,
    owns,
    proof,
    yes_if_all,
)
from eqbook.methods.shared.formulas.sections import Chapter, Declared, Formulas, Section
from eqbook.methods.shared.formulas.verdicts import ConditionFormula, lacks, text_literal
from eqbook.methods.shared.words import NONE, NOT_QUALIFIED
from eqbook.methods.type_test import words
from eqbook.methods.type_test.table import (
    ACCIDENT_RADIATION,
    BASELINE,
    BOTH_RADIATIONS,
    DBE,
    RADIATION,
    THERMAL,
    TYPE_TESTS,
)

_REQUIRED_STEPS = (BASELINE, THERMAL, RADIATION, ACCIDENT_RADIATION, DBE)
_AGING_STEPS = (THERMAL, RADIATION, BOTH_RADIATIONS)
_PASS_OR_FAIL = Look(alarm="fail")
_STEPS = "{test steps.step@first:last}"

_park = partial(Formula, source="Park (neoprene), section 2.3")


def declare(inputs: Inputs, earlier: Declared) -> Formulas:
    table, tested = inputs[TYPE_TESTS], _tested_parts(inputs)
    sections = [
        _steps(table),
        _aging(table, earlier),
        _completeness(table),
        _findings(inputs),
        _verdicts(inputs),
        _comparison(tested, inputs[PARTS]) if tested else None,
    ]
    return Formulas(
        [Chapter("Life by type test", "Qualified life by type test", sections)],
        row_counts={"test steps": len(table), "type tests": len(set(_names(table)))},
    )


def _names(table: InputTable) -> list[str]:
    return table.joined("component", "part")


def _tested_parts(inputs: Inputs) -> list[Entry]:
    """Return the rows of Parts that have a type test. Letter case is ignored."""
    if not (parts := inputs.get(PARTS)):
        return []
    tested = set(map(str.lower, _names(inputs[TYPE_TESTS])))
    rows = zip(_names(parts), parts.entries, strict=True)
    return [entry for name, entry in rows if name.lower() in tested]


def _table(columns: Sequence[Quantity | None]) -> Table:
    return rows_of("type tests", "Part", columns, "type-test")


def _steps(table: InputTable) -> Section:
    """Declare each step's function test, its pressure test and its outcome."""

    def as_typed(key: str, look: Look) -> Quantity:
        return Formula(
            key, table.schema[key].label, "", typed(table, key), source="Input", look=look
        )

    columns = [as_typed("step", Look(width=17)), as_typed("function_test", _PASS_OR_FAIL)]
    passes = '{function_test} = "pass"'
    if table.has("test_pressure"):
        required = f"{conversion(table, 'service_pressure')} * {{Pressure_factor}}"
        high = reaches("N({test_pressure})", "{required_pressure}")
        held = f'IF(AND({high}, {reaches("N({hold})", "{Minimum_hold_time}")}), "pass", "fail")'
        held = f"IF(COUNT({{required_pressure}}, {{test_pressure}}) = 0, {DASH}, {held})"
        passes = f'AND({passes}, {{pressure_test}} <> "fail")'
        given = f"{table.name}.service_pressure"
        columns += [
            _park("required_pressure", "Required pressure", "bar", required, when=[given]),
            converted(table, "test_pressure"),
            converted(table, "hold", unit="min"),
            _park("pressure_test", "Pressure and hold", "", held, look=_PASS_OR_FAIL),
        ]
    columns += [
        _park("outcome", "Outcome", "", f'IF({passes}, "pass", "fail")', look=_PASS_OR_FAIL),
        link("test", "Test no."),
        proof(
            yes_if_all(
                is_named("component", "part", table=table), belongs("{item}", "test", "type tests")
            )
        ),
    ]
    text = (
        "Each step ends with a function test. Where pressures are given, it must also hold "
        "Pressure factor × the service pressure for the Minimum hold time."
    )
    return Section("Test steps", [text], rows_of("test steps", "Part", columns))


def _aging(table: InputTable, earlier: Declared) -> Section:
    """Declare each step's aged life, and whether it came after the accident."""
    names_items = bool(table.names("aged_life"))
    ages = ", ".join(f'{{step}} = "{name}"' for name in _AGING_STEPS)
    late = f'IF(OR({ages}), IF(COUNTIF({{step@first:number}}, "{DBE}") > 0, "yes", "no"), {DASH})'
    columns: list[Quantity | None] = [
        Formula("first", "Its first step", "", "{type tests.first@test}", look=WHOLE),
        Formula("is_late", f"Aging after {DBE}", "", late, look=Look(alarm="yes")),
        converted(table, "required_life", "required_years", unit="yr")
        if table.has("required_life")
        else None,
    ]
    if table.has("aged_life"):
        choices = [(typed(table, "aged_life"), conversion(table, "aged_life", unit="yr"))]
        if names_items:
            names = final_column_names(earlier)
            choices.append(("{aging_item}", f"{{aged items.{names['life']}@aging_item}}"))
            passes = f'IF({{aged items.{names["reason"]}@aging_item}} = "{NONE}", "yes", "no")'
            columns += [
                link("aging_item", "Aging item no."),
                Formula(
                    "item_passes",
                    "That item passes",
                    "",
                    passes,
                    when=["aging_item"],
                    look=Look(alarm="no"),
                ),
            ]
        named = links_by_name(table, "aged_life", "aging_item", "aged items", is_linked=names_items)
        life = Formula(
            "aged_life", "Aged life", "yr", first_of(choices, DASH), source="As typed, or linked"
        )
        columns += [life, proof(yes_if_all(named), "item_proof")]
    return Section("Aging steps", [], rows_of("test steps", "Part", columns))


def _completeness(table: InputTable) -> Section:
    """Declare how often each test has each required step, and the first that is missing."""

    def count(step: str) -> str:
        has_both = step in (RADIATION, ACCIDENT_RADIATION) and BOTH_RADIATIONS in typed_steps
        names = [step, BOTH_RADIATIONS] if has_both else [step]
        return " + ".join(f'COUNTIF({_STEPS}, "{name}")' for name in names)

    typed_steps = table.names("step")
    counts = [
        _park(f"count_{number}", f"Steps of {name}", "", count(name), look=WHOLE)
        for number, name in enumerate(_REQUIRED_STEPS)
    ]
    row, names = (
        f"{{{counts[0].name}}}:{{{counts[-1].name}}}",
        ", ".join(map(text_literal, _REQUIRED_STEPS)),
    )
    first = f'IF(MIN({row}) > 0, "{NONE}", CHOOSE(MATCH(0, {row}, 0), {names}))'
    columns = [link("first", "First step"), link("last", "Last step"), *counts]
    columns += [
        _park("missing", "First missing step", "", first),
        proof(yes_if_all(owns("test steps.test"))),
    ]
    return Section("Test completeness", ["All five steps must be there."], _table(columns))


def _first_step(name: str, label: str, column: str, faulty: str, sound: str) -> Formula:
    """Declare the number of the first step with a fault."""
    return verdicts.first_with_fault(name, label, f"test steps.{column}", faulty, sound)


def _findings(inputs: Inputs) -> Section:
    """Declare the first step with each kind of fault, and the required life."""
    table = inputs[TYPE_TESTS]
    highest = if_any("MAX", "test steps.required_pressure@first:last")
    pressure = _park(
        "required_test_pressure", "Required test pressure", "bar", highest, reported=True
    )
    columns: list[Quantity | None] = [
        pressure if table.has("test_pressure") else None,
        _first_step("failed_row", "No. of the first failed step", "outcome", "fail", "pass"),
        _first_step("late_row", "No. of the first late aging", "is_late", "yes", "no"),
    ]
    if table.names("aged_life"):
        columns.append(
            _first_step("item_row", "No. of the first whose item fails", "item_passes", "no", "yes")
        )
    if parts := inputs.get(PARTS):
        same = "EXACT(LOWER({item}), LOWER({parts.item@part}))"
        alone = has_no_namesake("parts", _names(parts), _names(table))
        columns += [
            link("part", "Part no."),
            proof(yes_if_all(f"IF(ISNUMBER({{part}}), {same}, {alone})"), "part_proof"),
        ]
    required = _requirement(inputs)
    text = ["The required life is the longest that this table or Parts gives for the part."]
    if inputs.has(PARTS, "interval"):
        text.append(INTERVAL_RULE)
    return Section("Test findings", text if required else [], _table(columns + required))


def _requirement(inputs: Inputs) -> list[Quantity | None]:
    """Declare the required life: the longest in this table or in Parts, or the interval."""
    has_interval, of_part = inputs.has(PARTS, "interval"), partial(Formula, when=["part"])
    name, label = (
        ("asked_years", "Life asked for") if has_interval else ("required_years", "Required life")
    )
    asked = (
        ["{test steps.required_years@first:last}"]
        if inputs.has(TYPE_TESTS, "required_life")
        else []
    )
    columns: list[Quantity | None] = []
    if inputs.has(PARTS, "required_life"):
        asked.append("{part_required}")
        columns.append(
            of_part("part_required", "Required in Parts", "yr", f"{{parts.{name}@part}}")
        )
    if cells := ", ".join(asked):
        columns.append(Formula(name, label, "yr", f"IF(COUNT({cells}) > 0, MAX({cells}), {DASH})"))
    if has_interval:
        columns.append(of_part("interval", "Replacement interval", "yr", "{parts.interval@part}"))
        columns += interval_columns(bool(asked))
    return columns


def _verdicts(inputs: Inputs) -> Section:
    """Declare each test's life, its conditions, its verdict and the reason."""

    def none_at(name: str, label: str, row: str, subject: str, ending: str) -> ConditionFormula:
        return ConditionFormula(
            name, label, lacks(row), f"{{{subject}@{row}}} & {text_literal(ending)}"
        )

    table, lives = inputs[TYPE_TESTS], "{test steps.aged_life@first:last}"
    aged = f'COUNTIFS({_STEPS}, "{THERMAL}", {lives}, ">=0") > 0' if table.has("aged_life") else ""
    missing = f"{{missing}} & {text_literal(words.MISSING)}"
    conditions = [
        ConditionFormula("complete", "All steps are there", f'{{missing}} = "{NONE}"', missing),
        none_at("passed", "All steps pass", "failed_row", "test steps.step", words.FAILED),
        ConditionFormula(
            "aged", f"{THERMAL} has a life", aged, text_literal(words.NO_THERMAL_LIFE)
        ),
        none_at("in_order", f"Aged before {DBE}", "late_row", "test steps.step", words.LATE),
    ]
    sound = f'COUNTIF({{complete}}:{{in_order}}, "yes") = {len(conditions)}'
    life = f"IF({sound}, {f'MIN({lives})' if aged else 0}, 0)"
    if _requirement(inputs):
        conditions.append(verdicts.long_enough("qualified_life"))
    if table.names("aged_life"):
        item = f"{table.name}.aged_life"
        conditions.append(
            none_at("items_pass", "Its items pass", "item_row", item, words.ITEM_FAILS)
        )
    columns = [
        _park("qualified_life", "Life by test", "yr", life, reported=True),
        *verdicts.verdict_columns(conditions),
    ]
    text = (
        "The life is the shortest aged life if the first four conditions are met, and otherwise 0."
    )
    return Section("Life by type test", [f"{text} {verdicts.HOW}"], _table(columns))


def _comparison(tested_parts: Sequence[Entry], parts: InputTable) -> Section:
    """Declare each tested part's life by analysis, and why that differs from the test's."""
    of_part = partial(Formula, source="Park (neoprene), section 3", when=["part"])
    thermal = partial(of_part, scale="expected_life")
    ratio = f"IF({{analysis_life}} > 0, {{qualified_life}} / {{analysis_life}}, {DASH})"
    to_factor = "{thermal_life} * ({Safety_factor} - 1)"
    to_dataset = "MAX({part cases.thermal_life@first_case:last_case}) - {thermal_life}"
    life, judged = "{parts.design_life@part}", Look(alarm=NOT_QUALIFIED)
    columns: list[Quantity | None] = [
        of_part("analysis_life", "Life by analysis", "yr", life, scale="life_scale", reported=True),
        of_part("analysis_verdict", "Verdict by analysis", "", "{parts.verdict@part}", look=judged),
        of_part("ratio", "Test over analysis", "", ratio),
        of_part(
            "first_case", "First row in Thermal life", "", "{parts.first_case@part}", look=WHOLE
        ),
        of_part("last_case", "Last row in Thermal life", "", "{parts.last_case@part}", look=WHOLE),
        thermal("thermal_life", "Thermal life", "yr", "{parts.thermal_life@part}"),
        thermal("lost_to_factor", "Life lost to the safety factor", "yr", to_factor),
        thermal("lost_to_dataset", "Life lost to the worst record", "yr", to_dataset),
    ]
    if any(part.values.get("installed") for part in tested_parts):
        day = number_or_dash(typed(parts, "installed", "part"))
        installed = of_part("installed", "Installed", "", day, look=Look(DATE), source="Input")
        columns += [
            installed,
            replace_by("installed", "qualified_life", has_interval=parts.has("interval")),
        ]
    text = (
        "The test governs, even if it fails. The analysis loses thermal life in two ways: by the "
        "safety factor, and by using the worst library record instead of the best."
    )
    return Section("Test against analysis", [text], _table(columns))
