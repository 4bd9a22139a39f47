"""The sheets of the items' qualified lives."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import TEN_DEGREE_RULE
from eqbook.layout.model import Formula, Look, Quantity, Result, Table
from eqbook.layout.numbers import number_text, years
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.qualified_life.calculation.lives import AgedItems
from eqbook.methods.qualified_life.calculation.mechanisms import CYCLES, DOSES, THERMAL, USED_UP
from eqbook.methods.qualified_life.formulas import mechanisms
from eqbook.methods.qualified_life.formulas.mechanisms import is_limited_otherwise, thermal_name
from eqbook.methods.qualified_life.formulas.ovens import has_ovens, oven_section
from eqbook.methods.qualified_life.formulas.sensitivity import sensitivity
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.equations import NOT_LIMITING, NOT_REACHABLE, RULE_ENERGY
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import DASH, accelerated, celsius, rows_of
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.proofs import is_named, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Digest, Presentation, Section, arrange
from eqbook.methods.shared.formulas.verdicts import requirement_phrase
from eqbook.methods.ten_degree_rule.formulas import CHOI
from eqbook.problems import drop_noise

_EQUATION = f"{CHOI}, Eq. 6"
_RESULTS = (
    "Acceleration factor AF = exp(s (1/T service − 1/T aging)). Life = AF × aging time. "
    "Required aging time = required life / AF.",
    "With the shift ln(required life / aging time) / s: 1/T for aging = 1/T service − shift, and "
    "1/T for the hottest effective service = 1/T aging + shift.",
)
_RULE = (
    f"An energy typed as {TEN_DEGREE_RULE} is Choi's {RULE_ENERGY} eV. It holds only if the "
    "equipment passed its aging test, and it is not always conservative.",
    "The rule's own factor is 2^((T aging − T service) / 10). The energy that equals it is "
    "k ln 2 T service T aging / 10.",
)
_BLANKS = "A blank is not read as 0: an item fails if only some of its doses or cycles are given."
_ORIGINAL = (
    "If an item is also in the table Remaining life, this is only its original verdict. The "
    "verdict on its remaining life governs."
)
_SHOWN = "activation_energy service_temperature qualified_life required_years reason"
_PLANNED = ("required_aging_time", "required_aging_temperature")

_solved = partial(Result, source=_EQUATION)


def present(items: AgedItems) -> Presentation:
    table, rows = items.table, items.rows
    sections = [
        _conditions(table, rows),
        oven_section(table, rows),
        _results(table, rows),
        *_other_lives(table, rows),
        _verdicts(table, rows, is_assessed=items.is_assessed),
        _ten_degree_rule(table, rows),
    ]
    sheets = arrange("Life by aging", "Qualified life from accelerated aging", sections)
    planned = _PLANNED if rows["qualified_life"].isna().any() else ()
    shown = [name for name in (*planned, *_SHOWN.split()) if rows[name].notna().any()]
    if is_limited_otherwise(table, rows):
        shown.append("governed_by")
    shown.sort(key=lambda name: (name == "reason", name in planned))
    digest = Digest("Qualified life", "aged items", rows, shown, _sentence, "qualified_life")
    return Presentation([*sheets, *sensitivity(items)], [digest], ["Minimum_aging_time"])


def _table(rows: pd.DataFrame, columns: Sequence[Quantity | None]) -> Table:
    """Declare a table of items, without the columns that no row has a value for."""
    allowed = (column for column in columns if column and rows[column.name].notna().any())
    return rows_of("aged items", rows, "Item", allowed, "qualified-life")


def _conditions(table: InputTable, rows: pd.DataFrame) -> Section:
    effective = "{service_kelvin} - {Kelvin_offset}"
    columns = [
        *energy_columns(table, rows, reported=True),
        SLOPE,
        *service.condition_columns(table),
        *service.weighting_columns(service.Varies.of(table)),
        celsius("service_temperature", "Effective service temperature", effective, reported=True),
        proof(
            yes_if_all(
                is_named("item", table=table),
                energy_link_test(table, rows),
                service.history_link_test(table, rows),
            )
        ),
    ]
    text = "The slope s is the activation energy over the Boltzmann constant."
    conditions = rows_of("aged items", rows, "Item", columns, "qualified-life")
    return Section(
        "Life conditions", [text, service.weighting_equation(service.Varies.of(table))], conditions
    )


def _other_lives(table: InputTable, rows: pd.DataFrame) -> Iterator[Section]:
    def section(name: str, text: list[str], columns: Sequence[Quantity | None]) -> Section:
        return Section(name, text, rows_of("aged items", rows, "Item", columns, "qualified-life"))

    if table.has(*DOSES):
        yield section("Life by dose", [mechanisms.BY_DOSE], mechanisms.radiation_columns(table))
    if table.has(*CYCLES):
        yield section("Life by wear", [mechanisms.BY_WEAR], mechanisms.wear_columns(table))
    if is_limited_otherwise(table, rows):
        text = [mechanisms.SHORTEST, service.REPLACEMENT if table.has("installed") else ""]
        shortest = mechanisms.shortest_columns(mechanisms.other_lives(table))
        due = service.replacement_column(table, "qualified_life")
        yield section("Shortest life", text, [*shortest, due])
    if table.has("interval"):
        yield section("Life required", [service.INTERVAL_RULE], service.requirement_columns(table))


def _results(table: InputTable, rows: pd.DataFrame) -> Section | None:
    def temperature(name: str, inverse: str, beyond: str, when: list[str]) -> Formula:
        text = f'IF({inverse} > 0, 1 / ({inverse}) - {{Kelvin_offset}}, "{beyond}")'
        label = name.replace("_", " ").capitalize()
        return celsius(name, label, text, source=_EQUATION, when=when, reported=True)

    factor = "acceleration_factor"
    oven = "aging_kelvin"
    hours = "aging_hours"
    required = "required_years"
    name, is_all = thermal_name(table, rows), not is_limited_otherwise(table, rows)
    ratio = accelerated("slope", "service_kelvin", oven)
    life = "{acceleration_factor} * {aging_hours} / {Hours_per_year}"
    needed = "{required_years} * {Hours_per_year} / {acceleration_factor}"
    shift = "LN({required_years} * {Hours_per_year} / {aging_hours}) / {slope}"
    columns = [
        None if has_ovens(rows) else converted(table, "aging_temperature", oven),
        None if has_ovens(rows) else converted(table, "aging_time", hours),
        *([] if table.has("interval") else service.requirement_columns(table)),
        Result(factor, "Acceleration factor", "", ratio, source=f"{CHOI}, Eq. 7", when=[oven]),
        _solved(name, name.replace("_", " ").capitalize(), "yr", life, when=[factor, hours]),
        _solved("required_aging_time", "Required aging time", "h", needed, when=[factor, required]),
        Formula(
            "shift", "Shift", "1/K", shift,
            source=_EQUATION, look=Look("0.000E+00"), when=[required, hours], scale=1e-3,
        ),
        temperature(
            "required_aging_temperature", "1 / {service_kelvin} - {shift}", NOT_REACHABLE, ["shift"]
        ),
        temperature(
            "maximum_service_temperature", "1 / {aging_kelvin} + {shift}", NOT_LIMITING,
            ["shift", oven],
        ),
        service.replacement_column(table, name) if is_all else None,
    ]  # fmt: skip
    text = [*_RESULTS, service.REPLACEMENT if is_all and table.has("installed") else ""]
    results = _table(rows, columns)
    return Section("Life results", text, results) if results.columns[2:] else None


def _verdicts(table: InputTable, rows: pd.DataFrame, *, is_assessed: bool) -> Section | None:
    if rows["reason"].isna().all():
        return None
    life, conditions = "qualified_life", list(mechanisms.evidence(table))
    text = f"{_BLANKS} {verdicts.HOW}" if conditions else verdicts.HOW
    if table.has(*DOSES):
        reason, skipped = verdicts.text_literal(USED_UP), verdicts.lacks(life, "dose_left")
        conditions.append(
            verdicts.ConditionFormula(
                "survives", "Life is above 0", f"{{{life}}} > 0", reason, skipped
            )
        )
    is_judged = rows["verdict"].notna().any()
    conditions += [verdicts.long_enough(life, life)] if is_judged else []
    skipped = verdicts.lacks(life) if rows[life].isna().any() else ""
    columns = [
        *(condition.column for condition in conditions),
        verdicts.verdict_column([life, "required_years"]) if is_judged else None,
        verdicts.reason_column(rows, verdicts.first_unmet(conditions), skipped),
    ]
    judged = rows_of("aged items", rows, "Item", columns, "qualified-life")
    return Section("Item verdicts", [text, _ORIGINAL if is_assessed else ""], judged)


def _ten_degree_rule(table: InputTable, rows: pd.DataFrame) -> Section | None:
    if TEN_DEGREE_RULE not in table.typed("energy"):
        return None
    aging = f'IF({typed(table, "energy")} = "{TEN_DEGREE_RULE}", {{aging_kelvin}}, {DASH})'
    factor = "2 ^ (({rule_kelvin} - {service_kelvin}) / {Band})"
    life = "{rule_factor} * {aging_hours} / {Hours_per_year}"
    energy = "{Boltzmann_constant} * LN(2) * {service_kelvin} * {rule_kelvin} / {Band}"
    rule = partial(Result, source=f"{CHOI}, Eq. 3", when=["rule_kelvin"])
    columns: list[Quantity | None] = [
        Formula("rule_kelvin", "Aging temperature, by the rule", "K", aging),
        rule("rule_factor", "The rule's factor", "", factor, reported=False),
        rule(
            "ten_degree_life", "Life by the rule", "yr", life, when=["rule_factor", "aging_hours"]
        ),
        rule(
            "ten_degree_equivalent_energy",
            "Energy equal to the rule",
            "eV",
            energy,
            source=f"{CHOI}, Eq. 9",
        ),
    ]
    return Section("Life by the rule", _RULE, _table(rows, columns))


def _sentence(row: Mapping[str, Any]) -> str:
    lead, at = f"{row['item']}: ", f"at {drop_noise(row['service_temperature']):z.1f} °C"
    if pd.notna(life := row["qualified_life"]):
        how = (
            f"by aging, {at}"
            if row["governed_by"] == THERMAL
            else f"by aging ({row['governed_by']})"
        )
        return f"{lead}life {years(life)} {how}{requirement_phrase(row)}."
    phrases = {
        "required_aging_time": "required aging time {} h",
        "required_aging_temperature": "required aging temperature (°C) {}",
        "acceleration_factor": "acceleration factor {}",
        "activation_energy": "activation energy {} eV",
    }
    name = next(name for name in phrases if pd.notna(row[name]))
    return f"{lead}{phrases[name].format(number_text(row[name]))}, for service {at}."
