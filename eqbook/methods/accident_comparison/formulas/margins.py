"""The sheets of the accident comparisons."""

from collections.abc import Sequence
from functools import partial

from eqbook.inputs.model import Inputs, InputTable
from eqbook.layout.model import Formula, Look, Quantity, Table
from eqbook.methods.accident_comparison import words
from eqbook.methods.accident_comparison.formulas import envelope
from eqbook.methods.accident_comparison.formulas.envelope import LEAST_EXCESS, SIDES
from eqbook.methods.accident_comparison.table import COMPARISON
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.profiles.table import CURVES, STEPS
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
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section
from eqbook.methods.shared.formulas.verdicts import ConditionFormula, lacks, text_literal

_MARGINS = ("temperature", "pressure", "dose", "time")
_TERMS = {
    "plant": "From the transient time to the mission time, each step at its hotter end.",
    "test": "From the transient time to the end of the test, each step at its cooler end.",
}

_bornt = partial(Formula, source="Bornt, introduction")


def declare(inputs: Inputs) -> Formulas:
    """Declare the comparisons' sheets, with only the margins that the inputs allow."""
    table = inputs[COMPARISON]
    has_pressure = inputs.has(STEPS, "pressure") or inputs.has(CURVES, "pressure")
    given = {"pressure": has_pressure, "dose": table.has("plant_dose", "test_dose")}
    margins = [margin for margin in _MARGINS if given.get(margin, True)]
    values = [name for name in LEAST_EXCESS if given.get(name, True)]
    sections = [
        _conditions(table),
        *(_terms(side, table) for side in SIDES),
        _equivalents(table),
        envelope.peak_section(values),
        _peaks(table, margins, values),
        *envelope.sections(values, is_sloped=CURVES in inputs.tables),
        _margins(table, margins, values),
        _verdicts(table, margins),
    ]
    return Formulas(
        [Chapter("Accident margins", "The test's accident against the plant's", sections)],
        row_counts={"comparisons": len(table)},
    )


def _table(columns: Sequence[Quantity | None]) -> Table:
    return rows_of("comparisons", "Item", columns, "accident-comparison")


def _conditions(table: InputTable) -> Section:
    """Declare each comparison's energy, its times and the links to its two profiles."""
    named = (f"EXACT({typed(table, side)}, {{profiles.item@{side}}})" for side in SIDES)
    columns = [
        *energy_columns(table),
        SLOPE,
        _reference(table),
        converted(table, "mission"),
        converted(table, "transient", blank="0") if table.has("transient") else None,
        *(link(side, f"{side.title()} profile no.") for side in SIDES),
        *(
            envelope.step_end(side, end, f"profiles.{end}@{side}")
            for side in SIDES
            for end in envelope.ENDS
        ),
        proof(yes_if_all(is_named("item", table=table), energy_link_test(table), *named)),
    ]
    text = (
        "Each step of either profile equals time × exp(s (1/T reference − 1/T)) at the reference "
        "temperature."
    )
    return Section("Comparison conditions", [text], _table(columns))


def _reference(table: InputTable) -> Formula:
    """Declare the reference temperature. If it is blank, it is the plant's last."""
    last = "{profiles.last_kelvin@plant}"
    if not table.has("reference"):
        return Formula("reference", "Reference temperature", "K", last)
    return converted(table, "reference", blank=last if None in table.typed("reference") else "")


def _terms(side: str, table: InputTable) -> Section:
    """Declare the equivalent time of each step of the "plant" or the "test" profile."""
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
    return Section(name.capitalize(), [_TERMS[side]], rows_of(name, "Item", columns))


def _equivalents(table: InputTable) -> Section:
    """Declare both sides' total equivalent times."""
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
    return Section("Equivalent times", [text], _table(columns))


def _peaks(table: InputTable, margins: list[str], values: list[str]) -> Section:
    """Declare both sides' peaks and doses, and the times between which they are compared."""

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
        "Peaks and doses", [], _table([*columns, *doses, length, *envelope.window(table, values)])
    )


def _margins(table: InputTable, margins: list[str], values: list[str]) -> Section:
    """Declare the margins in temperature, pressure, dose and time, and those of the envelope."""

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
    return Section("Accident margins", [text], _table([*columns, *envelope.least_excess(values)]))


def _verdicts(table: InputTable, margins: list[str]) -> Section:
    """Declare each comparison's conditions, its verdict and the reason."""

    def margin(name: str) -> ConditionFormula:
        """Return the condition that a margin is at least its setting."""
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
        """Return the condition that the test has a dose or a pressure, if the plant has."""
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
        enveloped("hot_enough", "Always as hot", LEAST_EXCESS["kelvin"], words.COOLER),
        enveloped("high_enough", "Always at the pressure", LEAST_EXCESS["pressure"], words.LOWER)
        if has_pressure
        else None,
        ConditionFormula(
            "outlasts_peak",
            "Test outlasts the peak",
            reaches("{test_length}", "{peak_end}"),
            text_literal(words.ENDS_EARLY),
        ),
    ]
    columns = verdicts.verdict_columns(list(filter(None, conditions)))
    return Section("Accident verdicts", [verdicts.HOW], _table(columns))
