"""The sheet Equipment: each piece's members, its life, and its conclusion."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from eqbook.inputs.model import Inputs, InputTable
from eqbook.layout.model import DATE, GENERAL, Formula, Look, Quantity, Role, Table
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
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
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import (
    DASH,
    LONG_TEXT,
    WHOLE,
    first_of,
    if_any,
    link,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.decisions import CLAIMS, SPELLINGS
from eqbook.methods.shared.formulas.proofs import owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Declared, Formulas, Section
from eqbook.methods.shared.words import NOT_QUALIFIED, QUALIFIED
from eqbook.methods.type_test.table import TYPE_TESTS


class _Source(NamedTuple):
    """A table whose rows are members. `link` names a member's link to it, and `life` its column."""

    link: str
    label: str
    table: str
    life: str = ""


_TESTS = _Source("test", "Test no.", "type tests", "qualified_life")
_PARTS = _Source("part", "Part no.", "parts", "design_life")
_ITEMS = _Source("aged_item", "Item no.", "aged items", "qualified_life")
_COMPARISONS = _Source("comparison", "Comparison no.", "comparisons")
_SOURCES = (_TESTS, _PARTS, _ITEMS, _COMPARISONS)
"""A member takes its results from the first of these that it links to."""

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


def declare(inputs: Inputs, earlier: Declared) -> Formulas:
    sources = [source for source in _SOURCES if (source.table, "reason") in earlier]
    if not sources:
        return Formulas([])
    members = _members(inputs, sources, earlier)
    of_members = {column.name for column in members.table.columns}
    sections = [members, _lives(sources, of_members), _conclusions(of_members)]
    return Formulas(
        [Chapter("Equipment", "One conclusion for each piece of equipment", sections)],
        python_decides=[CLAIMS, SPELLINGS],
    )


def _members(inputs: Inputs, sources: Sequence[_Source], earlier: Declared) -> Section:
    def taken(name: str, label: str, unit: str, **options: Any) -> Formula | None:
        """Declare a column that takes a result from each member's source, if any source has it."""
        cells = [_result_of(source, name, earlier) for source in sources]
        choices = [
            (f"{{{source.link}}}", cell) for source, cell in zip(sources, cells, strict=True)
        ]
        column = Formula(name, label, unit, first_of(choices, None), **options)
        return column if set(cells) != {DASH} else None

    life = taken("life", "Life", "yr", scale="life_scale")
    allowance = "{comparisons.allowance@comparison} * 3600"
    columns = [
        link(OWNER, "Equipment no.", 11),
        Quantity("basis", "By", look=Look(role=Role.LINK)),
        *(link(source.link, source.label, 11) for source in sources),
        link("named_by", "Named by step no.") if _has_items_of_tests(inputs) else None,
        life,
        verdicts.is_shortest("life", "{equipment.life@owner}") if life else None,
        taken("replace_by", "Replace by", "", look=Look(DATE)),
        taken("replaced_every", "Only if replaced every", "yr"),
        Formula("allowance", "Ramp allowance", "s", allowance, when=["comparison"])
        if inputs.has(COMPARISON, "allowance")
        else None,
        replace(verdicts.verdict_column(), reported=False),
        taken("reason", "What fails", "", look=LONG_TEXT),
        proof(yes_if_all(*_in_its_place(inputs, sources))),
    ]
    return Section("Members", [_MEMBERS], rows_of(MEMBERS, "Member", columns))


def _result_of(source: _Source, name: str, earlier: Declared) -> str:
    """Return the operand for a linked row's result, or a dash if its table has no such column."""
    column = source.life if name == "life" else name
    if source == _ITEMS:
        column = final_column_names(earlier)[name]
    is_there = (source.table, column) in earlier
    return f"{{{source.table}.{column}@{source.link}}}" if is_there else DASH


def _has_items_of_tests(inputs: Inputs) -> bool:
    """Whether a type test names an item that has no Component of its own."""
    items, named = inputs.get(QUALIFIED_LIFE), inputs.named_in(QUALIFIED_LIFE, by=TYPE_TESTS.name)
    rows = (entry.values for entry in items.entries) if items else ()
    return any(row["item"] in named and row.get("component") is None for row in rows)


def _conditions(of_members: Collection[str]) -> list[Formula]:
    """Declare the numbers that a conclusion may state as its conditions."""
    least = if_any("MIN", "members.replaced_every@first:last")
    most = if_any("MAX", "members.allowance@first:last")
    possible = [
        Formula("replaced_every", "Only if replaced every", "yr", least),
        Formula("allowance", "Ramp allowance", "s", most),
    ]
    return [condition for condition in possible if condition.name in of_members]


def _in_its_place(inputs: Inputs, sources: Sequence[_Source]) -> list[str]:
    """Return the tests that a member is the row it links to, and is under the right equipment."""
    tests = ["{number} >= {equipment.first@owner}", "{number} <= {equipment.last@owner}"]
    for source in sources:
        same_name = _alike("{item}", f"{{{source.table}.item@{source.link}}}")
        same_owner = _alike(*_owner_as_linked_and_as_typed(inputs, source))
        tests.append(f"IF(ISNUMBER({{{source.link}}}), AND({same_name}, {same_owner}), TRUE)")
    if _TESTS in sources and _PARTS in sources:
        # A tested part is no member of its own. Of two tests of one part, only one links to it.
        tested = "{type tests.part@test}"
        is_its_part = (
            f"IF({{part}} = {tested}, TRUE, COUNTIF({{type tests.part:all}}, {tested}) > 1)"
        )
        tests.append(f"IF(ISNUMBER({{test}}), {is_its_part}, TRUE)")
    return tests


def _owner_as_linked_and_as_typed(inputs: Inputs, source: _Source) -> tuple[str, str]:
    """Return two formulas for the name of a member's equipment, which must give the same text."""
    linked = "{equipment.item@owner}"
    if source == _TESTS:  # A test's name is "Component / Part".
        return f'{linked} & " / "', f"LEFT({{item}}, LEN({linked}) + 3)"
    if source == _PARTS:
        return linked, f"{{{PARTS.name}.component@part}}"
    if source == _COMPARISONS:
        return linked, _typed_component(inputs[COMPARISON], source.link)
    if not _has_items_of_tests(inputs):
        return linked, _typed_component(inputs[QUALIFIED_LIFE], source.link)
    # An item with no component belongs to the equipment of the test step that names it.
    is_named = "{test steps.aging_item@named_by} = {aged_item}"
    of_the_step = f'IF({is_named}, {{{TYPE_TESTS.name}.component@named_by}}, "")'
    alone = 'IF(COUNTIF({test steps.aging_item:all}, {aged_item}) = 0, {item}, "")'
    component = _typed_component(inputs[QUALIFIED_LIFE], source.link, alone)
    return linked, f"IF(ISNUMBER({{named_by}}), {of_the_step}, {component})"


def _typed_component(table: InputTable, link: str, blank: str = "{item}") -> str:
    """Return the formula for a linked row's Component, or for `blank` if it has none."""
    if not table.has("component"):
        return blank
    cell = typed(table, "component", link)
    return f'IF({cell} = "", {blank}, {cell})'


def _alike(first: str, second: str) -> str:
    """Return the test that two names are equal apart from letter case."""
    return f"EXACT(LOWER({first}), LOWER({second}))"


def _lives(sources: Sequence[_Source], of_members: Collection[str]) -> Section:
    shortest = '{first} + MATCH("yes", {members.governs@first:last}, 0) - 1'
    lives = [
        LIFE.formula(if_any("MIN", "members.life@first:last"), scale="life_scale"),
        Formula("shortest", "No. of the shortest", "", shortest, look=WHOLE, when=["life"]),
        GOVERNING.formula("{members.item@shortest}", when=["life"]),
    ]
    due = REPLACEMENT.formula(if_any("MIN", "members.replace_by@first:last"))
    is_complete = f"IF({{number}} = 1, AND({_none_left_out(sources)}), TRUE)"
    columns = [
        link("first", "First member"),
        link("last", "Last member"),
        *(lives if "life" in of_members else ()),
        due if "replace_by" in of_members else None,
        *_conditions(of_members),
        proof(yes_if_all(owns("members.owner"), is_complete)),
    ]
    return Section("Equipment life", [_LIFE], _table(columns))


def _table(columns: Sequence[Quantity | None]) -> Table:
    return rows_of(EQUIPMENT, "Equipment", columns, EQUIPMENT)


def _conclusions(of_members: Collection[str]) -> Section:
    fixed, stated = replace(NOT_ASSESSED.look, span=2), Look(GENERAL, role=Role.LINK)
    claim, as_stated = "{claim}", []
    # The claim's words are fixed, so they must not stand once their numbers are typed over.
    for condition in _conditions(of_members):
        live, name = condition.name, f"stated_{condition.name}"
        is_same = f"ABS(N({{{live}}}) - {{{name}}}) <= {{Tolerance}} * {{{name}}}"
        claim = f'IF({is_same}, {claim}, "{OTHER_CONDITIONS}")'
        as_stated.append(
            Quantity(name, f"{condition.label}, as stated", condition.unit, look=stated)
        )
    text = f'IF({{verdict}} = "{QUALIFIED}", {claim}, "{NOT_QUALIFIED}")'
    columns = [
        *verdicts.verdict_by_members("members", "members.item"),
        Quantity(NOT_ASSESSED.name, NOT_ASSESSED.label, reported=True, look=fixed),
        *as_stated,
        Quantity("claim", "What a pass means", look=fixed),
        CONCLUSION.formula(text, look=replace(CONCLUSION.look, span=2), reported=False),
    ]
    return Section("Equipment", [_VERDICT], _table(columns))


def _none_left_out(sources: Sequence[_Source]) -> str:
    """Return the test that the members link to every row of the other tables exactly once.

    It compares the count, the sum and the sum of squares of the row numbers.
    """
    tests = []
    for source in sources:
        table = source.table
        has_life = f"({{{table}.qualified_life:all}} <> {DASH}) * " if source == _ITEMS else ""
        for power, function in enumerate(("COUNT", "SUM", "SUMSQ")):
            expected = f"SUMPRODUCT({has_life}{{{table}.number:all}} ^ {power})"
            tests.append(f"{function}({{members.{source.link}:all}}) = {expected}")
    return ", ".join(tests)
