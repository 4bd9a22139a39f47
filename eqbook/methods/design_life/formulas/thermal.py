"""The thermal side: each part under each dataset, through each accident step."""

from functools import partial

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Result
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import (
    WHOLE,
    accelerated,
    link,
    long_text,
    reaches,
    rows_of,
)
from eqbook.methods.shared.formulas.proofs import holds, owns, proof, runs_through
from eqbook.methods.shared.formulas.sections import Section

METHOD = "design-life"
PARK = "Park (Viton)"

is_shortest = partial(verdicts.is_shortest, source=f"{PARK}, Eq. 4")
_accident = partial(Formula, source=f"{PARK}, Eq. 3")


def expected_life(table: InputTable, cases: pd.DataFrame) -> Section:
    hours = "EXP({slope} / {service_kelvin} + {library.intercept@dataset})"
    in_order = "OR({number} = 1, {part} <> {part:previous}, {dataset} > {dataset:previous})"
    years = "{expected_hours} / {Hours_per_year}"
    columns = [
        link("part", "Part no."),
        link("dataset", "Record no."),
        Formula("slope", "Slope s", "K", "{library.slope@dataset}"),
        *service.weighting_columns(service.Varies.of(table), "{parts.%s@part}"),
        Formula("expected_hours", "Expected hours", "h", hours, source=f"{PARK}, Eq. 2"),
        Formula("expected_life", "Expected life", "yr", years, source="Unit conversion"),
        proof(holds("{library.material@dataset} = {parts.material@part}", in_order)),
    ]
    text = "A case is one part under one record. Expected life = exp(s / T + intercept) hours."
    rows = rows_of("part cases", cases, "Case of the part", columns)
    return Section(
        "Expected life", [text, service.weighting_equation(service.Varies.of(table))], rows
    )


def accident_terms(terms: pd.DataFrame) -> Section:
    start, mission = "{steps.start@step}", "{part cases.mission@owner}"
    hours = f"IF({reaches(start, mission)}, 0, MIN({{steps.duration@step}}, {mission} - {start}))"
    factor = accelerated("part cases.slope@owner", "part cases.service_kelvin@owner", "hotter")
    columns = [
        link("owner", "Case no."),
        link("step", "Step no."),
        Formula("hotter", "Step temperature", "K", "{steps.hotter@step}"),
        Formula("hours", "Time within the mission", "h", hours, scale="hours_scale"),
        _accident(
            "equivalent",
            "Equivalent in service",
            "h",
            f"{{hours}} * {factor}",
            scale="equivalent_scale",
        ),
    ]
    text = (
        "Each step of the accident uses up time × exp(s (1/T service − 1/T step)) of service. "
        "The profile is cut at the mission time."
    )
    rows = rows_of("accident terms", terms, "Term of the part", columns)
    return Section("Accident equivalent", [text], rows)


def thermal_life(table: InputTable, cases: pd.DataFrame) -> Section:
    steps = "SUM({accident terms.equivalent@first_term:last_term})"
    held = "{parts.held@part} * " + accelerated("slope", "service_kelvin", "parts.held_kelvin@part")
    both = "(N({step_hours}) + N({held_hours})) / {Hours_per_year}"
    profile, own = "{parts.profile@part}", owns("accident terms.owner", "first_term", "last_term")
    ends = ("{parts.first_step@part}", "{parts.last_step@part}")
    every = runs_through("accident terms.step", "first_term:last_term", *ends)
    with_terms = partial(_accident, when=["first_term"])
    accident = [
        Formula("mission", "Mission time", "h", "{parts.mission@part}"),
        link("first_term", "First term"),
        link("last_term", "Last term"),
        with_terms("step_hours", "Sum of the terms", "h", steps),
        with_terms("held_hours", "Equivalent of the time held", "h", held, scale="held_scale"),
        _accident("accident_equivalent", "Accident equivalent", "yr", both),
        proof(holds(f"IF(ISNUMBER({profile}), AND({own}, {every}), TRUE)"), "terms_proof"),
    ]
    left = (
        "({expected_life} - {accident_equivalent})" if table.has("profile") else "{expected_life}"
    )
    life, source = f"{left} / {{Safety_factor}}", f"{PARK}, Eq. 1"
    columns = [
        *(accident if table.has("profile") else []),
        Formula("thermal_life", "Thermal life", "yr", life, source=source, scale="expected_life"),
        is_shortest("thermal_life", "{parts.thermal_life@part}"),
    ]
    text = ["Thermal life = (expected life − accident equivalent) / Safety factor."]
    return Section("Thermal life", text, rows_of("part cases", cases, "Case of the part", columns))


def worst_case(table: InputTable, parts: pd.DataFrame) -> Section:
    shortest, source = "MIN({part cases.thermal_life@first_case:last_case})", "Worst record"
    case = '{first_case} + MATCH("yes", {part cases.governs@first_case:last_case}, 0) - 1'
    every = "{last_case} - {first_case} + 1 = COUNT({library.slope@first_dataset:last_dataset})"
    accident, why = "{part cases.accident_equivalent@case}", ""
    if not table.has("profile"):
        accident, why = "{expected_life} * 0", "No accident profile"
    columns = [
        link("first_case", "First case"),
        link("last_case", "Last case"),
        Result(
            "thermal_life", "Thermal life", "yr", shortest, source=source, scale="expected_life"
        ),
        Formula("case", "Governing case", "", case, source=source, look=WHOLE),
        Formula("dataset", "Its record no.", "", "{part cases.dataset@case}", look=WHOLE),
        Result("expected_life", "Its expected life", "yr", "{part cases.expected_life@case}"),
        Result("accident_equivalent", "Its accident equivalent", "yr", accident, source=why),
        Formula(
            "dataset_title",
            "Governing record",
            "",
            "{library.title@dataset}",
            look=long_text(parts),
        ),
        proof(holds(owns("part cases.part", "first_case", "last_case"), every), "cases_proof"),
    ]
    text = (
        "Each part takes the record that gives the shortest thermal life under its own conditions."
    )
    return Section("Governing record", [text], rows_of("parts", parts, "Part", columns, METHOD))
