"""The formulas for each assessed item's life used, its life left, and its verdict."""

from collections.abc import Sequence
from functools import partial

from eqbook.inputs.model import Inputs, InputTable
from eqbook.layout.model import Formula, Look, Quantity, Result, Role
from eqbook.methods.qualified_life.formulas import mechanisms
from eqbook.methods.qualified_life.formulas.mechanisms import CYCLES, DOSES
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.remaining_life.formulas import item_periods
from eqbook.methods.remaining_life.formulas.final_results import final_results_section
from eqbook.methods.remaining_life.formulas.item_periods import day, years_of
from eqbook.methods.remaining_life.table import ASSESSMENTS, PERIODS
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import DASH, celsius, first_of, link, rows_of
from eqbook.methods.shared.formulas.conversions import typed
from eqbook.methods.shared.formulas.proofs import is_named, owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Declared, Formulas, Section
from eqbook.methods.shared.words import NOT_AVAILABLE, NOT_LIMITING, NOT_REACHABLE

_number = partial(Formula, look=Look("0", width=8), auxiliary=True)


def declare(inputs: Inputs, earlier: Declared) -> Formulas:
    table, periods, items = inputs[ASSESSMENTS], inputs[PERIODS], inputs[QUALIFIED_LIFE]
    sections = [
        _assessments(table, items),
        *item_periods.sections(periods, items),
        _used(items),
        _left(items),
        _verdicts(items),
        final_results_section(items, earlier),
    ]
    row_counts = {
        "assessments": len(table),
        "periods": len(periods),
        "services": len(periods.names("service")),
    }
    return Formulas(
        [Chapter("Life over the periods", "Remaining life over dated periods", sections)],
        row_counts=row_counts,
    )


def _section(name: str, text: Sequence[str], columns: Sequence[Quantity | None]) -> Section:
    return Section(name, text, rows_of("assessments", "Item", columns, "remaining-life"))


def _of_the_item(name: str) -> str:
    return f"{{aged items.{name}@aged_item}}"


def _over_its_periods(name: str) -> str:
    return f"{{stints.{name}@first_stint:last_stint}}"


def _assessments(table: InputTable, items: InputTable) -> Section:
    """Declare each assessed item's links, its dates and the time that it has served."""
    sources = [typed(table, "installed")] if table.has("installed") else []
    if items.has("installed"):
        sources.append(typed(items, "installed", "aged_item"))
    tests = [
        is_named("item", table=table),
        f"EXACT({{item}}, {_of_the_item('item')}), {_of_the_item('assessment')} = {{number}}",
        f"EXACT({typed(table, 'service')}, {{services.item@service}})",
        owns("stints.owner", "first_stint", "last_stint"),
        "{last_stint} - {first_stint} = {services.last@service} - {first_period}",
    ]
    in_order = "{installed} >= {periods.start@first_period}, {served} >= 0, {until} > {assessed}"
    installed = first_of([(source, source) for source in sources], None)
    columns = [
        link("aged_item", "Item no."),
        link("service", "Service no."),
        _number("first_period", "First period", "", "{services.first@service}"),
        link("first_stint", "Its first row"),
        link("last_stint", "Its last row"),
        day("installed", "Installed", "", installed, source="Input"),
        day("assessed", "Assessed on", "", typed(table, "assessed"), source="Input"),
        day("until", "Required until", "", typed(table, "until"), source="Input"),
        Formula("served", "Time served", "yr", years_of("({assessed} - {installed})")),
        Formula("required_years", "Required life", "yr", years_of("({until} - {installed})")),
        proof(yes_if_all(*tests)),
        proof(yes_if_all(in_order), "dates_proof", "Dates in order"),
    ]
    text = "Time counts from the date installed, in days of 24 h."
    return _section("Assessments", [text], columns)


def _used(items: InputTable) -> Section:
    """Declare the share of its life that each item has used, now and at the required end."""
    left = _of_the_item("dose_left")
    columns: list[Quantity] = []
    if items.has(*CYCLES):
        columns.append(Result("cycle_life", "Cycle life", "yr", _of_the_item("cycle_life")))
    for when, time, name, ending in (
        ("now", "served", "life_used", ""),
        ("at_end", "required_years", "life_used_at_end", " at the end"),
    ):
        shares = {"thermal": f"SUM({_over_its_periods(f'used_{when}')})"}
        if items.has(*DOSES):
            dose = f"SUM({_over_its_periods(f'dose_{when}')})"
            spent = f'IF(AND({left} = 0, {dose} = 0), 0, "{NOT_AVAILABLE}")'
            share = f"IF({left} > 0, {dose} / {left}, {spent})"
            shares["radiation"] = f"IF(ISNUMBER({left}), {share}, {DASH})"
        if items.has(*CYCLES):
            unlimited = f"IF({{cycle_life}} = {DASH}, {DASH}, 0)"
            shares["cycles"] = (
                f"IF(ISNUMBER({{cycle_life}}), {{{time}}} / {{cycle_life}}, {unlimited})"
            )
        largest = f"100 * MAX({', '.join(f'{{{share}_{when}}}' for share in shares)})"
        if "radiation" in shares:
            largest = f'IF({{radiation_{when}}} = "{NOT_AVAILABLE}", "{NOT_AVAILABLE}", {largest})'
        columns += (
            Formula(
                f"{share_name}_{when}", f"{share_name.capitalize()} share used{ending}", "", text
            )
            for share_name, text in shares.items()
        )
        columns.append(Result(name, f"Life used{ending}", "%", largest))
    text = (
        "The life used is that of the most used mechanism: heat, radiation or wear. It is given "
        "at Assessed on and at Required until."
    )
    return _section("Life used", [text], columns)


def _left(items: InputTable) -> Section:
    """Declare each item's new qualified life, what remains of it, and when to replace it."""
    lived = _over_its_periods("dose_lived")
    by_dose = f'IF(COUNTIF({lived}, "{NOT_LIMITING}") > 0, "{NOT_LIMITING}", SUM({lived}))'
    by_dose = f"IF(ISNUMBER({_of_the_item('dose_left')}), {by_dose}, {DASH})"
    columns = [
        Formula(
            "original_life", "Original life", "yr", _of_the_item("qualified_life"),
            look=Look(role=Role.RESULT), scale="original_scale",
        ),
        Result("thermal_life", "Thermal life", "yr", f"SUM({_over_its_periods('lived')})"),
        Result("radiation_life", "Radiation life", "yr", by_dose, scale="radiation_scale")
        if items.has(*DOSES)
        else None,
        *mechanisms.shortest_columns(mechanisms.other_lives(items), "New qualified life"),
        Result(
            "remaining_life", "Remaining life", "yr", "{qualified_life} - {served}",
            scale="remaining_scale",
        ),
        Formula("interval", "Replacement interval", "yr", _of_the_item("interval"))
        if items.has("interval")
        else None,
        service.replace_by("installed", "qualified_life", has_interval=items.has("interval")),
        *_hottest(),
    ]  # fmt: skip
    text = [
        "The new life runs from the date installed until heat, radiation or wear has used up its "
        "whole life. The remaining life counts from Assessed on. It is below 0 if replacement is "
        "overdue.",
        "The hottest future temperature is the effective temperature that uses the rest of the "
        "thermal life between Assessed on and Required until. It includes any heat rise.",
    ]
    return _section("Life left", text, columns)


def _hottest() -> list[Formula]:
    """Declare the highest future temperature at which the thermal life lasts as required."""
    future = "({required_years} - {served}) * {Hours_per_year}"
    ratio = f"{future} / ((1 - {{thermal_now}}) * {_of_the_item('aging_hours')})"
    shift = (
        f"IF(1 - {{thermal_now}} > {{Tolerance}}, LN({ratio}) / {_of_the_item('slope')}, {DASH})"
    )
    inverse = f"1 / {_of_the_item('aging_kelvin')} + {{shift}}"
    hottest = f'IF({inverse} > 0, 1 / ({inverse}) - {{Kelvin_offset}}, "{NOT_LIMITING}")'
    hottest = f'IF(ISNUMBER({{shift}}), {hottest}, "{NOT_REACHABLE}")'
    return [
        Formula("shift", "Shift", "1/K", shift, look=Look("0.000E+00"), scale=1e-3),
        celsius("maximum_future_temperature", "Hottest future", hottest, reported=True),
    ]


def _verdicts(items: InputTable) -> Section:
    """Declare each assessment's conditions, its verdict and the reason."""
    conditions = [
        condition._replace(
            test=f'{_of_the_item(condition.name)} = "yes"',
            skipped=f"{_of_the_item(condition.name)} = {DASH}",
        )
        for condition in mechanisms.evidence(items)
    ]
    conditions.append(verdicts.long_enough("qualified_life"))
    return _section("Assessment verdicts", [verdicts.HOW], verdicts.verdict_columns(conditions))
