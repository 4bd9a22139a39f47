"""Qualified life: its conditions, its results, and how it moves with the energy and the room."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import QUALIFIED_LIFE, TEN_DEGREE_RULE
from eqbook.layout.model import Quantity, Role, Sheet
from eqbook.layout.numbers import in_words
from eqbook.methods.qualified_life.calculation import NOT_REACHABLE
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.calculation.links import NOT_LIMITING, Workings
from eqbook.methods.shared.formulas.columns import (
    DASH,
    SLOPE,
    Digest,
    Presentation,
    Section,
    arrange,
    celsius,
    energy_columns,
    link,
    reaches,
    result,
    rows_of,
    verdict,
)
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.problems import steady

METHOD = "qualified-life"
_CHOI = "Choi (ten-degree rule)"
_EQUATION = f"{_CHOI}, Eq. 6"
_RESULTS = (
    "Acceleration factor AF = exp(s (1/T service − 1/T aging)). Qualified life = AF × aging time. "
    "Required aging time = required life / AF.",
    "With the shift ln(required life / aging time) / s: 1/T for aging = 1/T service − shift, and "
    "1/T for the hottest effective service = 1/T aging + shift.",
)
_RULE = (
    "An energy typed as 10-degree rule is Choi's 0.8 eV. It holds only if the equipment passed its "
    "aging test, and it is not always conservative.",
    "The rule's own factor is 2^((T aging − T service) / 10). The energy that equals it is "
    "k ln 2 T service T aging / 10.",
)


def present(workings: Workings) -> Presentation:
    table, items = workings.inputs.tables[QUALIFIED_LIFE.name], workings.tables["items"]
    results = _applicable(_result_columns(table), items)
    sections = [
        _conditions(table, items),
        Section(
            "Life results",
            [*_RESULTS, service.REPLACEMENT if table.has("installed") else ""],
            rows_of("items", items, "Item", results, METHOD),
        )
        if results
        else None,
        _ten_degree_rule(table, items),
    ]
    sheets = arrange("Life by aging", "Qualified life from accelerated aging", sections)
    shown = (
        "energy",
        "service_temperature",
        "qualified_life",
        "required_aging_time",
        "required_aging_temperature",
        "verdict",
    )
    digest = Digest(
        "Qualified life",
        "items",
        items,
        [name for name in shown if items[name].notna().any()],
        _sentence,
        "qualified_life",
    )
    return Presentation([*sheets, *_sensitivity(table, workings)], [digest])


def _applicable(columns: list[Quantity | None], items: pd.DataFrame) -> list[Quantity]:
    """A row gets every result that its cells allow, so a column that no row allows is left out."""
    return [column for column in columns if column and items[column.name].notna().any()]


def _conditions(table: InputTable, items: pd.DataFrame) -> Section:
    *links, energy = energy_columns(table, items)
    columns = [
        *links,
        result(energy, "activation_energy"),
        SLOPE,
        *service.condition_columns(table),
        *service.weighting_columns(table),
        result(
            celsius(
                "service_temperature",
                "Effective service temperature",
                "{service_kelvin} - {Kelvin_offset}",
            )
        ),
    ]
    text = [
        "The slope s is the activation energy over the Boltzmann constant.",
        service.weighting_equation(table),
    ]
    return Section("Life conditions", text, rows_of("items", items, "Item", columns, METHOD))


def _result_columns(table: InputTable) -> list[Quantity | None]:
    def temperature(name: str, label: str, inverse: str, beyond: str, when: list[str]) -> Quantity:
        formula = f'IF({inverse} > 0, 1 / ({inverse}) - {{Kelvin_offset}}, "{beyond}")'
        return result(celsius(name, label, formula, _EQUATION, when=when))

    factor = "EXP({slope} * (1 / {service_kelvin} - 1 / {aging_kelvin}))"
    return [
        converted(table, "aging_temperature", "aging_kelvin"),
        converted(table, "aging_time", "aging_hours"),
        converted(table, "required_life", "required_years", unit="yr"),
        result(
            Quantity(
                "acceleration_factor",
                "Acceleration factor",
                "",
                factor,
                f"{_CHOI}, Eq. 7",
                when=["aging_kelvin"],
            )
        ),
        result(
            Quantity(
                "qualified_life",
                "Qualified life",
                "yr",
                "{acceleration_factor} * {aging_hours} / {Hours_per_year}",
                _EQUATION,
                when=["acceleration_factor", "aging_hours"],
            )
        ),
        result(
            Quantity(
                "required_aging_time",
                "Required aging time",
                "h",
                "{required_years} * {Hours_per_year} / {acceleration_factor}",
                _EQUATION,
                when=["acceleration_factor", "required_years"],
            )
        ),
        Quantity(
            "shift",
            "Shift",
            "1/K",
            "LN({required_years} * {Hours_per_year} / {aging_hours}) / {slope}",
            _EQUATION,
            "0.000E+00",
            when=["required_years", "aging_hours"],
            scale=1e-3,
        ),
        temperature(
            "required_aging_temperature",
            "Required aging temperature",
            "1 / {service_kelvin} - {shift}",
            NOT_REACHABLE,
            ["shift"],
        ),
        temperature(
            "maximum_service_temperature",
            "Maximum service temperature",
            "1 / {aging_kelvin} + {shift}",
            NOT_LIMITING,
            ["shift", "aging_kelvin"],
        ),
        verdict(
            reaches("{qualified_life}", "{required_years}"), ["qualified_life", "required_years"]
        ),
        service.replacement_column(table, "qualified_life"),
    ]


def _ten_degree_rule(table: InputTable, items: pd.DataFrame) -> Section | None:
    if TEN_DEGREE_RULE not in table.typed("energy"):
        return None
    aging = f'IF({typed(table, "energy")} = "{TEN_DEGREE_RULE}", {{aging_kelvin}}, {DASH})'
    energy = "{Boltzmann_constant} * LN(2) * {service_kelvin} * {rule_kelvin} / {Band}"
    columns: list[Quantity | None] = [
        Quantity("rule_kelvin", "Aging temperature, by the rule", "K", aging),
        Quantity(
            "rule_factor",
            "The rule's factor",
            "",
            "2 ^ (({rule_kelvin} - {service_kelvin}) / {Band})",
            f"{_CHOI}, Eq. 3",
            when=["rule_kelvin"],
        ),
        result(
            Quantity(
                "ten_degree_life",
                "Life by the rule",
                "yr",
                "{rule_factor} * {aging_hours} / {Hours_per_year}",
                f"{_CHOI}, Eq. 3",
                when=["rule_factor", "aging_hours"],
            )
        ),
        result(
            Quantity(
                "ten_degree_equivalent_energy",
                "Energy equal to the rule",
                "eV",
                energy,
                f"{_CHOI}, Eq. 9",
                when=["rule_kelvin"],
            )
        ),
    ]
    return Section(
        "Life by the rule",
        _RULE,
        rows_of("items", items, "Item", _applicable(columns, items), METHOD),
    )


def _sensitivity(table: InputTable, workings: Workings) -> list[Sheet]:
    if "variants" not in workings.tables:
        return []
    exponent = (
        "{slope} * (1 / ({service_kelvin} + {temperature_step}) - 1 / {items.aging_kelvin@owner})"
    )
    columns = [
        link("owner", "Item no."),
        Quantity("energy_step", "Energy change", "eV", role=Role.LINK, digits="+0.00;-0.00;0"),
        Quantity("temperature_step", "Temperature change", "K", role=Role.LINK, digits="+0;-0;0"),
        Quantity(
            "slope",
            "Changed slope",
            "K",
            "({items.energy@owner} + {energy_step}) / {Boltzmann_constant}",
            "s = Ea / k",
        ),
        *service.weighting_columns(table, "{items.%s@owner}"),
        Quantity(
            "life",
            "Life then",
            "yr",
            f"EXP({exponent}) * {{items.aging_hours@owner}} / {{Hours_per_year}}",
            _EQUATION,
        ),
        Quantity(
            "change",
            "Change in life",
            "%",
            "100 * ({life} / {items.qualified_life@owner} - 1)",
            "",
            "+0.0;-0.0;0.0",
            Role.RESULT,
            scale=100,
        ),
    ]
    text = (
        "Each life again, with the energy 0.05 eV lower and higher, and with the effective "
        "service temperature 5 °C lower and higher."
    )
    section = Section(
        "Sensitivity", [text], rows_of("variants", workings.tables["variants"], "Item", columns)
    )
    return arrange("Sensitivity", "How the qualified life moves", [section])


def _sentence(row: Mapping[str, Any]) -> str:
    lead, at = f"{row['item']}: ", f"at {steady(row['service_temperature']):z.1f} °C"
    if pd.notna(row["verdict"]):
        return (
            f"{lead}{row['verdict']}. Its life is {in_words(row['qualified_life'])} years {at}, "
            f"and {in_words(row['required_years'])} are required."
        )
    phrases = {
        "qualified_life": "qualified life {} years",
        "required_aging_time": "required aging time {} h",
        "required_aging_temperature": "required aging temperature (°C) {}",
        "acceleration_factor": "acceleration factor {}",
        "energy": "activation energy {} eV",
    }
    name = next(name for name in phrases if pd.notna(row[name]))
    return f"{lead}{phrases[name].format(in_words(row[name]))}, for service {at}."
