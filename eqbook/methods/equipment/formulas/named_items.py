"""The formulas for what a type test takes from the items that its steps name."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from eqbook.inputs.model import Inputs
from eqbook.layout.model import DATE, Formula, Look, Quantity
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.formulas.final_results import final_column_names
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas.columns import (
    DASH,
    WHOLE,
    first_of,
    if_any,
    number_or_dash,
    reaches,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.sections import Constant, Declared, Section

TEMPERATURE_TOLERANCE = Constant(
    "Temperature_tolerance",
    1.0,
    "In K. A test's item may be for service this much cooler than its part.",
    "K",
)
_FACTS = (
    "A tested part takes its dates, its interval and its required life from its own rows or from "
    "Parts. What is not there, it takes from the items that its test names."
)
_SERVICE = (
    "An item's aged life holds for the item's service temperature. So the tested part may be at "
    "most the Temperature tolerance hotter than that. Both are weighted with the item's energy. An "
    "item that is in Remaining life is not compared."
)
_SHOWN = ("item", "service_kelvin", "item_kelvin", "is_as_hot")
_TAKEN = {
    "installed": ("Installed", "", "installed", "MIN"),
    "until": ("Required until", "", "until", "MAX"),
    "interval": ("Replacement interval", "yr", "interval", "MIN"),
    "required": ("Required life", "yr", "required_years", "MAX"),
}
"""Each fact's label and unit, its column in a tested part's row, and how to choose an item's."""


def item_result(name: str, link: str, inputs: Inputs, earlier: Declared) -> str:
    """Return the formula for a linked item's final result, or "" if no item has that result."""
    column = final_column_names(earlier).get(name, name)
    if ("aged items", column) in earlier:
        return f"{{aged items.{column}@{link}}}"
    if name == "installed" and inputs.has(QUALIFIED_LIFE, name):
        return number_or_dash(typed(inputs[QUALIFIED_LIFE], name, link))
    return ""


def named_item_sections(inputs: Inputs, earlier: Declared) -> list[Section]:
    """Declare the facts of each step's item, and what each tested part takes from them."""
    if ("test steps", "aging_item") not in earlier:
        return []
    facts, compared = list(_facts(inputs, earlier)), _temperatures(inputs, earlier)
    taken = list(_of_the_tests({column.name for column in (*facts, *compared)}, earlier))
    sections: list[tuple[str, str, str, Sequence[Quantity]]] = [
        ("Items that tests name", _FACTS, "test steps", facts),
        ("Service of tested parts", _SERVICE, "test steps", compared),
        ("Tested parts", "", "type tests", taken),
    ]
    return [
        Section(
            name,
            [text],
            replace(rows_of(table, "Part", columns), exhibit=_SHOWN if text == _SERVICE else ()),
        )
        for name, text, table, columns in sections
        if columns
    ]


def _facts(inputs: Inputs, earlier: Declared) -> Iterator[Formula]:
    """Declare the dates, the requirement and the dose of the item that each step names."""
    of_the_item = partial(Formula, when=["aging_item"])
    every = {"every": ("Only if replaced every", "yr", "replaced_every", "")}
    has_requirement = False
    for name, (label, unit, column, _) in (_TAKEN | every).items():
        if text := item_result(column, "aging_item", inputs, earlier):
            yield of_the_item(
                f"item_{name}", label, unit, text, look=Look() if unit else Look(DATE)
            )
            has_requirement |= name == "required"
    if inputs.has(COMPARISON, "plant_dose") and ("aged items", "dose_left") in earlier:
        lives = ["0", *(["{item_required}"] if has_requirement else [])]
        if ("type tests", "required_years") in earlier:
            lives.append("{type tests.required_years@test}")
        left, dose, rate = (
            f"{{aged items.{name}@aging_item}}"
            for name in ("dose_left", "accident_dose", "dose_rate")
        )
        text = f"IF(ISNUMBER({left}), {dose} + {rate} * MAX({', '.join(lives)}), {DASH})"
        yield of_the_item("item_allows", "Dose allowed for", "rad", text)


def _temperatures(inputs: Inputs, earlier: Declared) -> list[Quantity]:
    """Declare the part's effective temperature beside that of each item that its test names."""
    if ("type tests", "analysis_life") not in earlier:
        return []
    part = "{type tests.part@test}"
    if ("aged items", "assessment") in earlier:
        part = f"IF(ISNUMBER({{aged items.assessment@aging_item}}), {DASH}, {part})"
    compared = partial(Formula, when=["part"])
    weighting = service.weighting_columns(service.Varies.of(inputs[PARTS]), "{parts.%s@part}")
    is_as_hot = reaches("{item_kelvin} + {Temperature_tolerance}", "{service_kelvin}")
    return [
        Formula("part", "Part no.", "", part, look=WHOLE, when=["aging_item"]),
        compared("slope", "Slope of the item", "K", "{aged items.slope@aging_item}"),
        *(replace(column, when=["part"]) for column in weighting),
        compared(
            "item_kelvin", "Temperature of the item", "K", "{aged items.service_kelvin@aging_item}"
        ),
        compared(
            "is_as_hot",
            "Item is as hot",
            "",
            f'IF({is_as_hot}, "yes", "no")',
            look=Look(alarm="no"),
        ),
    ]


def _of_the_tests(of_steps: set[str], earlier: Declared) -> Iterator[Formula]:
    """Declare each tested part's own facts, or else those of its items."""
    for name, (label, unit, of_the_part, function) in _TAKEN.items():
        if f"item_{name}" in of_steps:
            choices = (
                [(f"{{{of_the_part}}}",) * 2] if ("type tests", of_the_part) in earlier else []
            )
            text = first_of(choices, if_any(function, f"test steps.item_{name}@first:last"))
            yield Formula(f"member_{name}", label, unit, text, look=Look() if unit else Look(DATE))
    if "item_every" in of_steps:
        cells = "{test steps.item_every@first:last}"
        cells += ", {replaced_every}" if ("type tests", "replaced_every") in earlier else ""
        text = f"IF(COUNT({cells}) > 0, MIN({cells}), {DASH})"
        yield Formula("member_every", "Only if replaced every", "yr", text)
    if "item_allows" in of_steps:
        least = if_any("MIN", "test steps.item_allows@first:last")
        yield Formula("item_allows", "Dose that its items allow for", "rad", least)
    if "is_as_hot" in of_steps:
        marks, count = "{test steps.is_as_hot@first:last}", "{last} - {first} + 1"
        skipped = f"COUNTIF({marks}, {DASH})"
        text = f'IF(COUNTIF({marks}, "yes") + {skipped} = {count}, "yes", "no")'
        text = f"IF({skipped} = {count}, {DASH}, {text})"
        yield Formula("is_as_hot", "Its items are as hot", "", text, look=Look(alarm="no"))
