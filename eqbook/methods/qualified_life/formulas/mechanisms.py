"""The formulas for an item's lives by radiation and wear, and for the shortest life."""

from collections.abc import Iterator, Mapping

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Result
from eqbook.methods.qualified_life.formulas.evidence import LIFE, Evidence
from eqbook.methods.qualified_life.words import blank_reason
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.verdicts import ConditionFormula, text_literal
from eqbook.methods.shared.words import NOT_LIMITING, RADIATION, THERMAL, WEAR

DOSES, CYCLES = ("test_dose", "dose_rate", "accident_dose"), ("test_cycles", "cycle_rate")
BY_DOSE = (
    "Radiation life = (test dose − accident dose × (1 + Dose margin)) / normal dose rate. With no "
    "normal dose, radiation limits the life only if the accident dose with its margin exceeds the "
    "test dose."
)
BY_WEAR = "Cycle life = test cycles / (cycles per year × (1 + Cycle margin))."
SHORTEST = "The qualified life is the shortest of the lives, and not below 0."


def other_lives(table: InputTable) -> dict[str, str]:
    """Return the mechanisms besides heat that the table has data for, and their lives' names."""
    lives = {RADIATION: ("radiation_life", DOSES), WEAR: ("cycle_life", CYCLES)}
    return {name: life for name, (life, keys) in lives.items() if table.has(*keys)}


def radiation_columns(table: InputTable) -> list[Formula]:
    """Declare the doses, the dose left for service, and the radiation life."""
    left = "{test_dose} - {accident_dose} * (1 + {Dose_margin} / 100)"
    left = f"IF(ABS({left}) <= {{Tolerance}} * {{test_dose}}, 0, {left})"
    without_rate = f'IF({{dose_left}} < 0, 0, "{NOT_LIMITING}")'
    life = f"IF({{dose_rate}} > 0, {{dose_left}} / {{dose_rate}}, {without_rate})"
    return [
        *(converted(table, key) for key in DOSES),
        Formula("dose_left", "Dose left for service", "rad", left, when=DOSES, scale="test_dose"),
        Result(
            "radiation_life",
            "Radiation life",
            "yr",
            life,
            when=["dose_left"],
            scale="radiation_scale",
        ),
    ]


def wear_columns(table: InputTable) -> list[Formula]:
    """Declare the cycles, and the life that they allow."""
    life = "{test_cycles} / ({cycle_rate} * (1 + {Cycle_margin} / 100))"
    life = f'IF({{cycle_rate}} > 0, {life}, "{NOT_LIMITING}")'
    return [
        *(converted(table, key) for key in CYCLES),
        Result("cycle_life", "Cycle life", "yr", life, when=CYCLES),
    ]


def shortest_columns(others: Mapping[str, str], label: str = "Qualified life") -> list[Formula]:
    """Declare the shortest of `thermal_life` and the `others`, and which of them governs."""
    lives = {THERMAL: "thermal_life", **others}
    least = f"MIN({', '.join(f'{{{live}}}' for live in lives.values())})"
    *earlier, last = lives
    governing = text_literal(last)
    for name in reversed(earlier):
        life = f"{{{lives[name]}}}"
        is_least = f"{life} - {{Tolerance}} * ABS({life}) <= {least}"
        if name != THERMAL:
            is_least = f"IF(ISNUMBER({life}), {is_least}, FALSE)"
        governing = f"IF({is_least}, {text_literal(name)}, {governing})"
    life, when = f"MAX(0, {least})" if others else "{thermal_life}", ["thermal_life"]
    return [
        Result("qualified_life", label, "yr", life, when=when, scale="life_scale"),
        Result("governed_by", "Governed by", "", governing, when=when),
    ]


def evidence(table: InputTable) -> Iterator[ConditionFormula]:
    """Yield the conditions that all doses are given if any is, and likewise the cycles."""
    for keys in (DOSES, CYCLES):
        cells = {key: typed(table, key) for key in keys if table.has(key)}
        for key in keys if cells else ():
            yield ConditionFormula(
                f"{key}_given",
                f"{table.schema[key].label} is given",
                f"ISNUMBER({cells[key]})" if key in cells else "",
                text_literal(blank_reason(table, key)),
                f"COUNT({', '.join(cells.values())}) = 0",
            )


def is_limited_otherwise(given: Evidence) -> bool:
    """Whether radiation or wear, and not only heat, may limit a life."""
    return bool(other_lives(given.table)) and given.in_any(*LIFE)


def thermal_name(given: Evidence) -> str:
    """Return the name of the thermal life's column, which is the qualified life if alone."""
    return "thermal_life" if is_limited_otherwise(given) else "qualified_life"
