"""The thermal side of design life: each part under each record, through each accident step."""

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Quantity
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas.columns import (
    Section,
    link,
    reaches,
    rows_of,
)

PARK = "Park (Viton)"


def is_shortest(life: str, least: str) -> Quantity:
    formula = f'IF({{{life}}} - {{Tolerance}} * ABS({{{life}}}) <= {least}, "yes", "no")'
    return Quantity("governs", "Is the shortest", "", formula, f"{PARK}, Eq. 4")


def expected_life(table: InputTable, cases: pd.DataFrame) -> Section:
    hours = "EXP({slope} / {service_kelvin} + {library.intercept@record})"
    columns = [
        link("part", "Part no."),
        link("record", "Record no."),
        Quantity("slope", "Slope s", "K", "{library.slope@record}"),
        *service.weighting_columns(table, "{parts.%s@part}"),
        Quantity("expected_hours", "Expected hours", "h", hours, f"{PARK}, Eq. 2"),
        Quantity(
            "expected_life",
            "Expected life",
            "yr",
            "{expected_hours} / {Hours_per_year}",
            "Unit conversion",
        ),
    ]
    text = [
        "A case is one part under one record. Expected life = exp(s / T + intercept) hours.",
        service.weighting_equation(table),
    ]
    return Section("Expected life", text, rows_of("cases", cases, "Case of the part", columns))


def accident_terms(terms: pd.DataFrame) -> Section:
    start, mission = "{steps.start@step}", "{cases.mission@case}"
    hours = f"IF({reaches(start, mission)}, 0, MIN({{steps.duration@step}}, {mission} - {start}))"
    equivalent = (
        "{hours} * EXP({cases.slope@case} * (1 / {cases.service_kelvin@case} - 1 / {kelvin}))"
    )
    columns = [
        link("case", "Case no."),
        link("step", "Step no."),
        Quantity("kelvin", "Step temperature", "K", "{steps.hotter@step}"),
        Quantity("hours", "Time within the mission", "h", hours, scale="hours_scale"),
        Quantity(
            "equivalent",
            "Equivalent in service",
            "h",
            equivalent,
            f"{PARK}, Eq. 3",
            scale="equivalent_scale",
        ),
    ]
    text = [
        "Each step of the accident uses up time × exp(s (1/T service − 1/T step)) of service. "
        "The profile is cut at the mission time."
    ]
    return Section(
        "Accident equivalent", text, rows_of("terms", terms, "Term of the part", columns)
    )


def thermal_life(table: InputTable, cases: pd.DataFrame) -> Section:
    columns = []
    life = "{expected_life} / {Safety_factor}"
    if table.has("profile"):
        held = (
            "{parts.held@part} * EXP({slope} * (1 / {service_kelvin} - 1 / "
            "{parts.held_kelvin@part}))"
        )
        life = "({expected_life} - {accident_equivalent}) / {Safety_factor}"
        columns = [
            Quantity("mission", "Mission time", "h", "{parts.mission@part}"),
            link("first_term", "First term"),
            link("last_term", "Last term"),
            Quantity(
                "step_hours",
                "Sum of the terms",
                "h",
                "SUM({terms.equivalent@first_term:last_term})",
                f"{PARK}, Eq. 3",
                when=["first_term"],
            ),
            Quantity(
                "held_hours",
                "Equivalent of the time held",
                "h",
                held,
                f"{PARK}, Eq. 3",
                when=["first_term"],
                scale="held_scale",
            ),
            Quantity(
                "accident_equivalent",
                "Accident equivalent",
                "yr",
                "(N({step_hours}) + N({held_hours})) / {Hours_per_year}",
                f"{PARK}, Eq. 3",
            ),
        ]
    columns += [
        Quantity(
            "thermal_life", "Thermal life", "yr", life, f"{PARK}, Eq. 1", scale="expected_life"
        ),
        is_shortest("thermal_life", "{parts.thermal_life@part}"),
    ]
    text = ["Thermal life = (expected life − accident equivalent) / Safety factor."]
    return Section("Thermal life", text, rows_of("cases", cases, "Case of the part", columns))
