"""The sheet Equipment: each piece's members, its life, and its conclusion."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from eqbook.inputs.schema import Schema
from eqbook.layout.model import DATE, GENERAL, Formula, Look, Quantity, Role, Table
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.equipment.calculation.conclusions import CONDITIONS, Equipment
from eqbook.methods.equipment.description import (
    CONCLUSION,
    EQUIPMENT,
    GOVERNING,
    LIFE,
    MEMBERS,
    NOT_ASSESSED,
    OWNER,
    REPLACEMENT,
)
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.formulas.final_results import final_column_names
from eqbook.methods.shared.equations import NOT_QUALIFIED, QUALIFIED
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import (
    DASH,
    WHOLE,
    first_of,
    if_any,
    link,
    long_text,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.proofs import Proof, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Presentation, Section, arrange
from eqbook.methods.type_test.table import TYPE_TESTS

_TABLES = {
    "test": "type tests",
    "part": "parts",
    "aged_item": "aged items",
    "comparison": "comparisons",
}
_LIVES = {"test": "qualified_life", "part": "design_life", "aged_item": "qualified_life"}
_INTERVALS = {"test": PARTS, "part": PARTS, "aged_item": QUALIFIED_LIFE}
_LABELS = {
    "test": "Test no.",
    "part": "Part no.",
    "aged_item": "Item no.",
    "comparison": "Comparison no.",
}
_MEMBERS = (
    "The members of a piece of equipment are its parts, aged items and accident comparisons. A "
    "part takes the life and verdict of its type test if it has one, even a failed one, and "
    "otherwise those of its analysis."
)
OTHER_CONDITIONS = "its conditions have changed: run eqbook again"
_LIFE = "The life of a piece of equipment is the shortest life of its members."
_VERDICT = (
    "The equipment is qualified only if all its members are. The texts on what was not assessed "
    "and on what a pass means are fixed at issue. They limit the claim."
)


def present(equipment: Equipment) -> Presentation:
    if equipment.rows.empty:
        return Presentation([])
    links = [name for name in _TABLES if equipment.members[name].notna().any()]
    sections = [_members(equipment, links), _lives(equipment, links), _conclusions(equipment)]
    return Presentation(
        arrange("Equipment", "One conclusion for each piece of equipment", sections)
    )


def _members(equipment: Equipment, links: list[str]) -> Section:
    members = equipment.members

    names = final_column_names(equipment.items) if equipment.items else {}

    def linked(quantity: str, operands: Mapping[str, str]) -> str:
        """Return the formula for a member's quantity, from the first table that it links to."""

        def operand(name: str) -> str:
            column_name = names.get(quantity) if name == "aged_item" else operands.get(name)
            has_it = bool(members[quantity][members[name].notna()].notna().any())
            if quantity == "replaced_every":
                has_it = name != "comparison" and _has(equipment, _INTERVALS[name], "interval")
            return f"{{{_TABLES[name]}.{column_name}@{name}}}" if column_name and has_it else DASH

        return first_of([(f"{{{name}}}", operand(name)) for name in links], None)

    reason = linked("reason", dict.fromkeys(links, "reason"))
    due = linked("replace_by", dict.fromkeys(_LIVES, "replace_by"))
    every = linked("replaced_every", dict.fromkeys(_LIVES, "replaced_every"))
    allowance = "{comparisons.allowance@comparison} * 3600"
    columns = [
        link(OWNER, "Equipment no.", 11),
        Quantity("basis", "By", look=Look(role=Role.LINK)),
        *(link(name, _LABELS[name], 11) for name in links),
        link("named_by", "Named by step no.") if members["named_by"].notna().any() else None,
        Formula("life", "Life", "yr", linked("life", _LIVES), scale="life_scale"),
        verdicts.is_shortest("life", "{equipment.life@owner}"),
        Formula("replace_by", "Replace by", "", due, look=Look(DATE)),
        Formula("replaced_every", "Only if replaced every", "yr", every),
        Formula("allowance", "Ramp allowance", "s", allowance, when=["comparison"]),
        replace(verdicts.verdict_column(), reported=False),
        Formula("reason", "What fails", "", reason, look=long_text(members)),
        proof(yes_if_all(*_in_its_place(equipment, links))),
    ]
    stated = _conditions(equipment)

    def is_needed(column: Quantity) -> bool:
        if column.name in CONDITIONS:
            return column.name in stated
        return isinstance(column, Proof) or bool(members[column.name].notna().any())

    present = filter(is_needed, filter(None, columns))
    return Section("Members", [_MEMBERS], rows_of(MEMBERS, members, "Member", present))


def _has(equipment: Equipment, schema: Schema, key: str) -> bool:
    table = equipment.inputs.get(schema)
    return bool(table and table.has(key))


def _conditions(equipment: Equipment) -> dict[str, Formula]:
    """Declare the numbers that a conclusion may state as its conditions."""
    found = {}
    if any(_has(equipment, schema, "interval") for schema in _INTERVALS.values()):
        least = if_any("MIN", "members.replaced_every@first:last")
        found["replaced_every"] = Formula("replaced_every", "Only if replaced every", "yr", least)
    if _has(equipment, COMPARISON, "allowance"):
        most = if_any("MAX", "members.allowance@first:last")
        found["allowance"] = Formula("allowance", "Ramp allowance", "s", most)
    return found


def _in_its_place(equipment: Equipment, links: list[str]) -> list[str]:
    """Return the tests that a member is the row it links to, and is under the right equipment."""
    tests = ["{number} >= {equipment.first@owner}", "{number} <= {equipment.last@owner}"]
    for name in links:
        same_name = _alike("{item}", f"{{{_TABLES[name]}.item@{name}}}")
        same_owner = _alike(*_owner_as_linked_and_as_typed(equipment, name))
        tests.append(f"IF(ISNUMBER({{{name}}}), AND({same_name}, {same_owner}), TRUE)")
    return tests


def _owner_as_linked_and_as_typed(equipment: Equipment, link: str) -> tuple[str, str]:
    """Return two formulas for the name of a member's equipment, which must give the same text."""
    linked = "{equipment.item@owner}"
    if link == "test":  # A test's name is "Component / Part".
        return f'{linked} & " / "', f"LEFT({{item}}, LEN({linked}) + 3)"
    if link == "part":
        return linked, f"{{{PARTS.name}.component@part}}"
    if link == "comparison":
        return linked, _typed_component(equipment, COMPARISON, link)
    component = _typed_component(equipment, QUALIFIED_LIFE, link)
    if equipment.members["named_by"].isna().all():
        return linked, component
    # An item with no component belongs to the equipment of the test step that names it.
    is_named = "{test steps.aging_item@named_by} = {aged_item}"
    of_the_step = f'IF({is_named}, {{{TYPE_TESTS.name}.component@named_by}}, "")'
    return linked, f"IF(ISNUMBER({{named_by}}), {of_the_step}, {component})"


def _typed_component(equipment: Equipment, schema: Schema, link: str) -> str:
    """Return the formula for a linked row's Component, or for its own name if that is blank."""
    if not _has(equipment, schema, "component"):
        return "{item}"
    cell = typed(equipment.inputs[schema], "component", link)
    return f'IF({cell} = "", {{item}}, {cell})'


def _alike(first: str, second: str) -> str:
    """Return the test that two names are equal apart from letter case."""
    return f"EXACT(LOWER({first}), LOWER({second}))"


def _lives(equipment: Equipment, links: list[str]) -> Section:
    rows = equipment.rows
    shortest = '{first} + MATCH("yes", {members.governs@first:last}, 0) - 1'
    due = if_any("MIN", "members.replace_by@first:last")
    lives = [
        LIFE.formula(if_any("MIN", "members.life@first:last"), scale="life_scale"),
        Formula("shortest", "No. of the shortest", "", shortest, look=WHOLE, when=["life"]),
        GOVERNING.formula("{members.item@shortest}", when=["life"]),
        REPLACEMENT.formula(due),
    ]
    columns = [
        link("first", "First member"),
        link("last", "Last member"),
        *(live for live in lives if rows[live.name].notna().any()),
        *_conditions(equipment).values(),
        proof(
            yes_if_all(
                owns("members.owner"),
                f"IF({{number}} = 1, AND({_none_left_out(equipment, links)}), TRUE)",
            )
        ),
    ]
    return Section("Equipment life", [_LIFE], _table(rows, columns))


def _table(rows: pd.DataFrame, columns: Sequence[Quantity | None]) -> Table:
    return rows_of(EQUIPMENT, rows, "Equipment", columns, EQUIPMENT)


def _conclusions(equipment: Equipment) -> Section:
    rows, conditions = equipment.rows, _conditions(equipment)
    span = long_text(rows).span - 1 or 1
    fixed = replace(NOT_ASSESSED.look, span=span)
    claim, stated = "{claim}", Look(GENERAL, role=Role.LINK)
    # The claim's words are fixed, so they must not stand once their numbers are typed over.
    for key in conditions:
        is_same = f"ABS(N({{{key}}}) - {{stated_{key}}}) <= {{Tolerance}} * {{stated_{key}}}"
        claim = f'IF({is_same}, {claim}, "{OTHER_CONDITIONS}")'
    text = f'IF({{verdict}} = "{QUALIFIED}", {claim}, "{NOT_QUALIFIED}")'
    columns = [
        *verdicts.verdict_by_members(rows, "members", "members.item"),
        Quantity(NOT_ASSESSED.name, NOT_ASSESSED.label, reported=True, look=fixed),
        *(
            Quantity(f"stated_{key}", f"{condition.label}, as stated", condition.unit, look=stated)
            for key, condition in conditions.items()
        ),
        Quantity("claim", "What a pass means", look=fixed),
        CONCLUSION.formula(text, look=replace(CONCLUSION.look, span=span), reported=False),
    ]
    return Section("Equipment", [_VERDICT], _table(rows, columns))


def _none_left_out(equipment: Equipment, links: list[str]) -> str:
    """Return the test that the members link to every row of the other tables exactly once.

    It compares the count, the sum and the sum of squares of the row numbers.
    """
    tests = []
    for name, schema in zip(_TABLES, (TYPE_TESTS, PARTS, QUALIFIED_LIFE, COMPARISON), strict=True):
        if not equipment.inputs.get(schema) or (name == "aged_item" and name not in links):
            continue
        table = _TABLES[name]
        has_life = f"({{{table}.qualified_life:all}} <> {DASH}) * " if name == "aged_item" else ""
        for power, function in enumerate(("COUNT", "SUM", "SUMSQ")):
            expected = f"SUMPRODUCT({has_life}{{{table}.number:all}} ^ {power})"
            tests.append(f"{function}({{members.{name}:all}}) = {expected}")
    return ", ".join(tests)
