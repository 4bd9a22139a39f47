"""The formulas for each part's thermal life under each library record of its material."""

from functools import partial

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Result
from eqbook.methods.design_life.formulas.accident import PARK, AccidentLayout
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import LONG_TEXT, WHOLE, link, rows_of
from eqbook.methods.shared.formulas.proofs import owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Section

METHOD = "design-life"

is_shortest = partial(verdicts.is_shortest, source=f"{PARK}, Eq. 4")


def expected_life(table: InputTable) -> Section:
    """Declare each part's expected life under each library record of its material."""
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
        proof(yes_if_all("{library.material@dataset} = {parts.material@part}", in_order)),
    ]
    text = (
        "Each row is one part with one library record of its material. Expected life = exp(s / T "
        "+ intercept) hours."
    )
    rows = rows_of("part cases", "Part, once for each record", columns)
    return Section(
        "Expected life", [text, service.weighting_equation(service.Varies.of(table))], rows
    )


def thermal_life(accident: AccidentLayout | None) -> Section:
    """Declare the thermal life: what the accident leaves, over the safety factor."""
    left = "({expected_life} - {accident_equivalent})" if accident else "{expected_life}"
    life, source = f"{left} / {{Safety_factor}}", f"{PARK}, Eq. 1"
    columns = [
        *(accident.case_columns if accident else []),
        Formula("thermal_life", "Thermal life", "yr", life, source=source, scale="expected_life"),
        is_shortest("thermal_life", "{parts.thermal_life@part}"),
    ]
    text = [
        accident.equation if accident else "",
        "Thermal life = (expected life − accident equivalent) / Safety factor.",
    ]
    return Section(
        "Thermal life", text, rows_of("part cases", "Part, once for each record", columns)
    )


def worst_case(table: InputTable) -> Section:
    """Declare which library record gives each part its shortest thermal life."""
    shortest, source = "MIN({part cases.thermal_life@first_case:last_case})", "Worst record"
    case = '{first_case} + MATCH("yes", {part cases.governs@first_case:last_case}, 0) - 1'
    every = "{last_case} - {first_case} + 1 = COUNT({library.slope@first_dataset:last_dataset})"
    accident, why = "{part cases.accident_equivalent@case}", ""
    if not table.has("profile"):
        accident, why = "{expected_life} * 0", "No accident profile"
    columns = [
        link("first_case", "First row in Thermal life"),
        link("last_case", "Last row in Thermal life"),
        Result(
            "thermal_life", "Thermal life", "yr", shortest, source=source, scale="expected_life"
        ),
        Formula("case", "Governing row", "", case, source=source, look=WHOLE),
        Formula("dataset", "Governing record no.", "", "{part cases.dataset@case}", look=WHOLE),
        Result("expected_life", "Its expected life", "yr", "{part cases.expected_life@case}"),
        Result("accident_equivalent", "Its accident equivalent", "yr", accident, source=why),
        Formula("dataset_title", "Governing record", "", "{library.title@dataset}", look=LONG_TEXT),
        proof(yes_if_all(owns("part cases.part", "first_case", "last_case"), every), "cases_proof"),
    ]
    text = (
        "Each part takes the record that gives the shortest thermal life under its own conditions."
    )
    return Section("Governing record", [text], rows_of("parts", "Part", columns, METHOD))
