"""The tables that members come from, and the proofs that each member is in its place."""

from collections.abc import Sequence
from typing import NamedTuple

from eqbook.inputs.model import Inputs, InputTable
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.shared.formulas.columns import DASH
from eqbook.methods.shared.formulas.conversions import is_filled, typed
from eqbook.methods.shared.formulas.proofs import alike
from eqbook.methods.type_test.table import TYPE_TESTS


class MemberSource(NamedTuple):
    """A table whose rows are members. `link` names a member's link to it, and `life` its column."""

    link: str
    label: str
    table: str
    life: str = ""


TESTED = MemberSource("test", "Test no.", "type tests", "qualified_life")
ANALYSED = MemberSource("part", "Part no.", "parts", "design_life")
AGED_ITEMS = MemberSource("aged_item", "Item no.", "aged items", "qualified_life")
COMPARED = MemberSource("comparison", "Comparison no.", "comparisons")
SOURCES = (TESTED, ANALYSED, AGED_ITEMS, COMPARED)
"""A member takes its results from the first of these that it links to."""


def has_items_of_tests(inputs: Inputs) -> bool:
    """Whether a type test names an item that has no Component of its own."""
    items, named = inputs.get(QUALIFIED_LIFE), inputs.named_in(QUALIFIED_LIFE, by=TYPE_TESTS.name)
    rows = (entry.values for entry in items.entries) if items else ()
    return any(row["item"] in named and row.get("component") is None for row in rows)


def in_its_place(inputs: Inputs, sources: Sequence[MemberSource]) -> list[str]:
    """Return the tests that a member is the row it links to, and is under the right equipment."""
    tests = ["{number} >= {equipment.first@owner}", "{number} <= {equipment.last@owner}"]
    for source in sources:
        same_name = alike("{item}", f"{{{source.table}.item@{source.link}}}")
        same_owner = alike(*_owner_as_linked_and_as_typed(inputs, source))
        tests.append(f"IF(ISNUMBER({{{source.link}}}), AND({same_name}, {same_owner}), TRUE)")
    if TESTED in sources and ANALYSED in sources:
        # A tested part is no member of its own. Of two tests of one part, only one links to it.
        tested = "{type tests.part@test}"
        is_its_part = (
            f"IF({{part}} = {tested}, TRUE, COUNTIF({{type tests.part:all}}, {tested}) > 1)"
        )
        tests.append(f"IF(ISNUMBER({{test}}), {is_its_part}, TRUE)")
    return tests


def _owner_as_linked_and_as_typed(inputs: Inputs, source: MemberSource) -> tuple[str, str]:
    """Return two formulas for the name of a member's equipment, which must give the same text."""
    linked = "{equipment.item@owner}"
    if source == TESTED:  # A test's name is "Component / Part".
        return f'{linked} & " / "', f"LEFT({{item}}, LEN({linked}) + 3)"
    if source == ANALYSED:
        return linked, typed(inputs[PARTS], "component", "part")
    if source == COMPARED:
        return linked, _typed_component(inputs[COMPARISON], source.link)
    if not has_items_of_tests(inputs):
        return linked, _typed_component(inputs[QUALIFIED_LIFE], source.link)
    # An item with no component belongs to the equipment of the test step that names it.
    is_named = "{test steps.aging_item@named_by} = {aged_item}"
    of_the_step = f'IF({is_named}, {typed(inputs[TYPE_TESTS], "component", "named_by")}, "")'
    alone = 'IF(COUNTIF({test steps.aging_item:all}, {aged_item}) = 0, {item}, "")'
    component = _typed_component(inputs[QUALIFIED_LIFE], source.link, alone)
    return linked, f"IF(ISNUMBER({{named_by}}), {of_the_step}, {component})"


def _typed_component(table: InputTable, link: str, blank: str = "{item}") -> str:
    """Return the formula for a linked row's Component, or for `blank` if it has none."""
    if not table.has("component"):
        return blank
    return f"IF({is_filled(table, 'component', link)}, {typed(table, 'component', link)}, {blank})"


def none_left_out(sources: Sequence[MemberSource]) -> str:
    """Return the test that the members link to every row of the other tables exactly once.

    It compares the count, the sum and the sum of squares of the row numbers.
    """
    tests = []
    for source in sources:
        table = source.table
        has_life = f"({{{table}.qualified_life:all}} <> {DASH}) * " if source == AGED_ITEMS else ""
        for power, function in enumerate(("COUNT", "SUM", "SUMSQ")):
            expected = f"SUMPRODUCT({has_life}{{{table}.number:all}} ^ {power})"
            tests.append(f"{function}({{members.{source.link}:all}}) = {expected}")
    return ", ".join(tests)
