"""The accident's formulas: a cell for each step of each case, or terms that cases share."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from eqbook.layout.model import Formula, Quantity
from eqbook.methods.shared.formulas.columns import DASH, WHOLE, accelerated, link, reaches, rows_of
from eqbook.methods.shared.formulas.proofs import owns, proof, runs_through, yes_if_all
from eqbook.methods.shared.formulas.sections import Section

PARK = "Park (Viton)"
_accident = partial(Formula, source=f"{PARK}, Eq. 3")


class AccidentLayout(NamedTuple):
    """One way to lay out the accident: its sections, what it adds to each case, and its text."""

    sections: Sequence[Section]
    case_columns: Sequence[Quantity]
    equation: str = ""


def terms(*, shared: bool) -> AccidentLayout:
    """Declare the accident's equivalent times, for each case or shared by each library record."""
    if not shared:
        return AccidentLayout([_own_terms()], _from_own_terms())
    equation = (
        "Accident equivalent = (the aging of the whole steps + the rest of the mission × "
        "exp(−s / its T)) × exp(s / T service)."
    )
    return AccidentLayout([_mission_cuts(), _shared_terms()], _from_shared_terms(), equation)


def _own_terms() -> Section:
    """Declare a row for each accident step of each case."""
    start, mission = "{steps.start@step}", "{part cases.mission@owner}"
    hours = f"IF({reaches(start, mission)}, 0, MIN({{steps.duration@step}}, {mission} - {start}))"
    factor = accelerated("part cases.slope@owner", "part cases.service_kelvin@owner", "hotter")
    columns = [
        link("owner", "Row in Thermal life"),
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
    rows = rows_of("accident terms", "Accident step of the part", columns)
    return Section("Accident equivalent", [text], rows)


def _from_own_terms() -> list[Quantity]:
    """Declare each case's accident equivalent as the sum of its own terms."""
    steps = "SUM({accident terms.equivalent@first_term:last_term})"
    held = "{parts.held@part} * " + accelerated("slope", "service_kelvin", "parts.held_kelvin@part")
    both = "(N({step_hours}) + N({held_hours})) / {Hours_per_year}"
    profile, are_its_terms = (
        "{parts.profile@part}",
        owns("accident terms.owner", "first_term", "last_term"),
    )
    ends = ("{parts.first_step@part}", "{parts.last_step@part}")
    every = runs_through("accident terms.step", "first_term:last_term", *ends)
    with_terms = partial(_accident, when=["first_term"])
    return [
        Formula("mission", "Mission time", "h", "{parts.mission@part}"),
        link("first_term", "First accident step"),
        link("last_term", "Last accident step"),
        with_terms("step_hours", "Sum over the steps", "h", steps),
        with_terms("held_hours", "Equivalent of the time held", "h", held, scale="held_scale"),
        _accident("accident_equivalent", "Accident equivalent", "yr", both),
        proof(
            yes_if_all(f"IF(ISNUMBER({profile}), AND({are_its_terms}, {every}), TRUE)"),
            "terms_proof",
        ),
    ]


def _mission_cuts() -> Section:
    """Declare how many whole steps each mission takes, and what is left of it after them."""
    until = "{parts.mission} * (1 + {Tolerance})"
    ends = "{steps.end@first_step:last_step}"
    whole = f"IF({{steps.end@first_step}} > {until}, 0, MATCH({until}, {ends}, 1))"
    is_over, start = "{cut} > {last_step}", "{steps.start@cut}"
    within = f"IF({reaches(start, '{parts.mission}')}, 0, {{parts.mission}} - {start})"
    in_accident = partial(Formula, when=["profile"])
    columns = [
        in_accident("whole", "Whole steps", "", whole, look=WHOLE),
        in_accident("cut", "Next step no.", "", "{first_step} + {whole}", look=WHOLE),
        in_accident(
            "rest",
            "Rest of the mission",
            "h",
            f"IF({is_over}, {{held}}, {within})",
            scale="mission",
        ),
        in_accident(
            "rest_kelvin",
            "Temperature of the rest",
            "K",
            f"IF({is_over}, {{held_kelvin}}, {{steps.hotter@cut}})",
        ),
    ]
    text = (
        "The mission covers some whole steps of the profile. The rest of the mission is a part of "
        "the next step or, after the last step, the time for which the last temperature is held."
    )
    return Section("Missions", [text], rows_of("parts", "Part", columns))


def _shared_terms() -> Section:
    """Declare a row for each accident step of each library record, for all parts to use."""
    aging = "{steps.duration@step} * EXP(-{library.slope@dataset} / {steps.hotter@step})"
    goes_on = "AND({dataset} = {dataset:previous}, {step} = N({step:previous}) + 1)"
    columns = [
        link("dataset", "Record no."),
        link("step", "Step no."),
        _accident("aging", "Aging", "h", aging, scale="aging_scale"),
        proof(yes_if_all(f"OR({{steps.step@step}} = 1, {goes_on})")),
    ]
    text = (
        "The aging of a step is its time × exp(−s / T step). It depends only on the record and the "
        "profile, so all parts with those two share it."
    )
    return Section("Accident aging", [text], rows_of("accident terms", "Material", columns))


def _from_shared_terms() -> list[Quantity]:
    """Declare each case's accident equivalent from the shared terms.

    Each term is proved to follow the one above it, so a proof of the last one covers them all.
    """
    has_steps = "{last_term} >= {first_term}"
    steps = f"IF({has_steps}, SUM({{accident terms.aging@first_term:last_term}}), 0)"
    rest = "{parts.rest@part} * EXP(-{slope} / {parts.rest_kelvin@part})"
    years = f"({steps} + {rest}) * EXP({{slope}} / {{service_kelvin}}) / {{Hours_per_year}}"
    is_own = (
        "AND({accident terms.dataset@last_term} = {dataset}, "
        "{accident terms.step@last_term} + 1 = {parts.cut@part})"
    )
    linked = f"IF({has_steps}, {is_own}, TRUE)"
    return [
        link("first_term", "First accident step"),
        Formula(
            "last_term", "Last accident step", "", "{first_term} + {parts.whole@part} - 1",
            look=WHOLE, when=["first_term"],
        ),
        _accident(
            "accident_equivalent", "Accident equivalent", "yr",
            f"IF(ISNUMBER({{first_term}}), {years}, 0)",
        ),
        proof(
            yes_if_all(f"IF(ISNUMBER({{first_term}}), {linked}, {{parts.whole@part}} = {DASH})"),
            "terms_proof",
        ),
    ]  # fmt: skip
