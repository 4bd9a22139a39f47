"""The sheets of the items' qualified lives."""

from collections.abc import Iterator, Sequence
from functools import partial

from eqbook.inputs.model import Inputs, InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.layout.model import Formula, Look, Quantity, Result
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.qualified_life.formulas import mechanisms
from eqbook.methods.qualified_life.formulas.evidence import (
    DATE_INSTALLED,
    LIFE,
    OVEN,
    REQUIREMENT,
    RULE,
    TIME,
    Evidence,
)
from eqbook.methods.qualified_life.formulas.mechanisms import (
    CYCLES,
    DOSES,
    is_limited_otherwise,
    thermal_name,
)
from eqbook.methods.qualified_life.formulas.ovens import has_ovens, oven_section
from eqbook.methods.qualified_life.formulas.sensitivity import sensitivity
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE, REMAINING_LIFE
from eqbook.methods.qualified_life.words import USED_UP
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import DASH, accelerated, celsius, rows_of
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.proofs import is_named, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section
from eqbook.methods.shared.words import NOT_LIMITING, NOT_REACHABLE
from eqbook.methods.ten_degree_rule.formulas import CHOI, TEN_DEGREE_ENERGY

_EQUATION = f"{CHOI}, Eq. 6"
_RESULTS = (
    "Acceleration factor AF = exp(s (1/T service − 1/T aging)). Life = AF × aging time. "
    "Required aging time = required life / AF.",
    "With the shift ln(required life / aging time) / s: 1/T for aging = 1/T service − shift, and "
    "1/T for the hottest effective service = 1/T aging + shift.",
)
_RULE = (
    f"An energy typed as {TEN_DEGREE_RULE} is Choi's {TEN_DEGREE_ENERGY.value} eV. It holds "
    "only if the equipment passed its aging test, and it is not always conservative.",
    "The rule's own factor is 2^((T aging − T service) / 10). The energy that equals it is "
    "k ln 2 T service T aging / 10.",
)
_BLANKS = "A blank is not read as 0: an item fails if only some of its doses or cycles are given."
_ORIGINAL = (
    "If an item is also in the table Remaining life, this is only its original verdict. The "
    "verdict on its remaining life governs."
)

_solved = partial(Result, source=_EQUATION)


def declare(inputs: Inputs) -> Formulas:
    """Declare the items' sheets, with only the results that their evidence allows."""
    table = inputs[QUALIFIED_LIFE]
    given = Evidence(table)
    is_assessed = bool(inputs.named_in(QUALIFIED_LIFE, by=REMAINING_LIFE))
    sections = [
        _conditions(table),
        oven_section(table),
        _results(given),
        *_other_lives(given),
        _verdicts(given, is_assessed=is_assessed) if given.in_any(*LIFE) else None,
        _ten_degree_rule(given) if given.in_any(RULE, OVEN) else None,
    ]
    chapters = [Chapter("Life by aging", "Qualified life from accelerated aging", sections)]
    if given.in_any(*LIFE):
        chapters.append(sensitivity(given))
    return Formulas(
        chapters, row_counts={"aged items": len(table)}, settings=["Minimum_aging_time"]
    )


def _section(name: str, text: Sequence[str], columns: Sequence[Quantity | None]) -> Section:
    return Section(name, text, rows_of("aged items", "Item", columns, "qualified-life"))


def _conditions(table: InputTable) -> Section:
    """Declare each item's energy and its effective service temperature."""
    effective, varies = "{service_kelvin} - {Kelvin_offset}", service.Varies.of(table)
    tests = is_named("item", table=table), energy_link_test(table), service.history_link_test(table)
    columns = [
        *energy_columns(table, reported=True),
        SLOPE,
        *service.condition_columns(table),
        *service.weighting_columns(varies),
        celsius("service_temperature", "Effective service temperature", effective, reported=True),
        proof(yes_if_all(*tests)),
    ]
    text = "The slope s is the activation energy over the Boltzmann constant."
    return _section("Life conditions", [text, service.weighting_equation(varies)], columns)


def _other_lives(given: Evidence) -> Iterator[Section]:
    """Yield the sections on radiation, wear, the shortest life and replacement intervals."""
    table = given.table
    if table.has(*DOSES):
        yield _section("Life by dose", [mechanisms.BY_DOSE], mechanisms.radiation_columns(table))
    if table.has(*CYCLES):
        yield _section("Life by wear", [mechanisms.BY_WEAR], mechanisms.wear_columns(table))
    if is_limited_otherwise(given):
        text = [mechanisms.SHORTEST, service.REPLACEMENT if table.has("installed") else ""]
        shortest = mechanisms.shortest_columns(mechanisms.other_lives(table))
        due = service.replacement_column(table, "qualified_life")
        yield _section("Shortest life", text, [*shortest, due])
    if table.has("interval"):
        yield _section("Life required", [service.INTERVAL_RULE], service.requirement_columns(table))


def _results(given: Evidence) -> Section | None:
    """Declare each result that some row has the evidence for."""
    table, life = given.table, thermal_name(given)
    columns: list[Quantity | None] = []
    if not has_ovens(table):
        as_typed = {"aging_temperature": "aging_kelvin", "aging_time": "aging_hours"}
        columns += (converted(table, key, name) for key, name in as_typed.items() if table.has(key))
    if not table.has("interval"):
        columns += service.requirement_columns(table)
    columns += (formula for needs, formula in _solutions(life) if given.in_any(*needs))
    is_final = not is_limited_otherwise(given)
    if is_final and given.in_any(*LIFE, DATE_INSTALLED):
        columns.append(service.replacement_column(table, life))
    text = [*_RESULTS, service.REPLACEMENT if is_final and table.has("installed") else ""]
    return _section("Life results", text, columns) if columns else None


def _solutions(life: str) -> list[tuple[Sequence[str], Formula]]:
    """Return the aging equation solved for each of its terms, with the evidence that each needs."""

    def temperature(name: str, inverse: str, beyond: str, when: list[str]) -> Formula:
        text = f'IF({inverse} > 0, 1 / ({inverse}) - {{Kelvin_offset}}, "{beyond}")'
        return celsius(name, label(name), text, source=_EQUATION, when=when, reported=True)

    def label(name: str) -> str:
        return name.replace("_", " ").capitalize()

    factor, oven = "acceleration_factor", "aging_kelvin"
    hours, required = "aging_hours", "required_years"
    ratio = accelerated("slope", "service_kelvin", oven)
    years = "{acceleration_factor} * {aging_hours} / {Hours_per_year}"
    needed = "{required_years} * {Hours_per_year} / {acceleration_factor}"
    shift = "LN({required_years} * {Hours_per_year} / {aging_hours}) / {slope}"
    inverse_oven = "1 / {service_kelvin} - {shift}"
    inverse_room = "1 / {aging_kelvin} + {shift}"
    return [
        ([OVEN], Result(factor, label(factor), "", ratio, source=f"{CHOI}, Eq. 7", when=[oven])),
        (LIFE, _solved(life, label(life), "yr", years, when=[factor, hours])),
        ([OVEN, REQUIREMENT], _solved(
            "required_aging_time", "Required aging time", "h", needed, when=[factor, required]
        )),
        ([TIME, REQUIREMENT], Formula(
            "shift", "Shift", "1/K", shift,
            source=_EQUATION, look=Look("0.000E+00"), when=[required, hours], scale=1e-3,
        )),
        ([TIME, REQUIREMENT], temperature(
            "required_aging_temperature", inverse_oven, NOT_REACHABLE, ["shift"]
        )),
        ([*LIFE, REQUIREMENT], temperature(
            "maximum_service_temperature", inverse_room, NOT_LIMITING, ["shift", oven]
        )),
    ]  # fmt: skip


def _verdicts(given: Evidence, *, is_assessed: bool) -> Section:
    """Declare each item's conditions, its verdict and the reason."""
    life, conditions = "qualified_life", list(mechanisms.evidence(given.table))
    text = f"{_BLANKS} {verdicts.HOW}" if conditions else verdicts.HOW
    if given.table.has(*DOSES):
        reason, skipped = verdicts.text_literal(USED_UP), verdicts.lacks(life, "dose_left")
        conditions.append(
            verdicts.ConditionFormula(
                "survives", "Life is above 0", f"{{{life}}} > 0", reason, skipped
            )
        )
    is_judged = given.in_any(*LIFE, REQUIREMENT)
    conditions += [verdicts.long_enough(life, life)] if is_judged else []
    skipped = "" if given.in_all(*LIFE) else verdicts.lacks(life)
    columns = [
        *(condition.column for condition in conditions),
        verdicts.verdict_column([life, "required_years"]) if is_judged else None,
        verdicts.reason_column(verdicts.first_unmet(conditions), skipped),
        verdicts.SUPERSEDED if is_assessed else None,
    ]
    return _section("Item verdicts", [text, _ORIGINAL if is_assessed else ""], columns)


def _ten_degree_rule(given: Evidence) -> Section:
    """Declare the ten-degree rule's own factor and life, for the items that use it."""
    aging = f'IF({typed(given.table, "energy")} = "{TEN_DEGREE_RULE}", {{aging_kelvin}}, {DASH})'
    factor = "2 ^ (({rule_kelvin} - {service_kelvin}) / {Band})"
    years = "{rule_factor} * {aging_hours} / {Hours_per_year}"
    energy = "{Boltzmann_constant} * LN(2) * {service_kelvin} * {rule_kelvin} / {Band}"
    rule = partial(Result, source=f"{CHOI}, Eq. 3", when=["rule_kelvin"])
    life = rule(
        "ten_degree_life", "Life by the rule", "yr", years, when=["rule_factor", "aging_hours"]
    )
    columns: list[Quantity | None] = [
        Formula("rule_kelvin", "Aging temperature, by the rule", "K", aging),
        rule("rule_factor", "The rule's factor", "", factor, reported=False),
        life if given.in_any(RULE, *LIFE) else None,
        rule(
            "ten_degree_equivalent_energy",
            "Energy equal to the rule",
            "eV",
            energy,
            source=f"{CHOI}, Eq. 9",
        ),
    ]
    return _section("Life by the rule", _RULE, columns)
