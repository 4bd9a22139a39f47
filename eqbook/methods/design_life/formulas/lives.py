"""The sheets of the parts: conditions, radiation life, design life, and components."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from eqbook.inputs.model import Inputs, InputTable
from eqbook.layout.model import Formula, Look, Quantity, Result
from eqbook.methods.design_life import words
from eqbook.methods.design_life.formulas import accident, thermal
from eqbook.methods.design_life.formulas.accident import PARK
from eqbook.methods.design_life.formulas.thermal import METHOD
from eqbook.methods.design_life.size import shares_terms
from eqbook.methods.design_life.table import PARTS, is_tested
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas import verdicts
from eqbook.methods.shared.formulas.columns import WHOLE, link, reaches, rows_of
from eqbook.methods.shared.formulas.conversions import converted, is_filled, typed
from eqbook.methods.shared.formulas.proofs import (
    belongs,
    is_named,
    links_by_name,
    owns,
    proof,
    yes_if_all,
)
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section
from eqbook.methods.shared.formulas.verdicts import ConditionFormula, text_literal
from eqbook.methods.shared.words import NOT_LIMITING

DOSES = ("dose_rate", "accident_dose", "beta_dose")

_copied = partial(Formula, look=Look("0", width=8), auxiliary=True)
_design_life = partial(Result, "design_life", "Design life", "yr", scale="life_scale")


def declare(inputs: Inputs) -> Formulas:
    """Declare the sheets from each part's conditions to its component's design life."""
    table, has_limits = inputs[PARTS], _has_dose_limits(inputs)
    terms = accident.terms(shared=shares_terms(inputs)) if table.has("profile") else None
    superseded = verdicts.SUPERSEDED if any(is_tested(inputs)) else None
    sections = [
        _conditions(table),
        thermal.expected_life(table),
        *(terms.sections if terms else ()),
        thermal.thermal_life(terms),
        thermal.worst_case(table),
        _radiation_life(table, has_limits),
        _shorter_life(table),
        _verdicts(table, has_limits, superseded),
        _components(table, superseded),
    ]
    return Formulas(
        [Chapter("Design life", "Design life by analysis", sections)],
        row_counts={"parts": len(table), "components": len(table.names("component"))},
    )


def _has_dose_limits(inputs: Inputs) -> list[bool]:
    """Return, for each material that a part has, whether any of its records has a dose limit."""
    library = inputs[MATERIALS].grouped("material")
    return [
        any(record.values.get("dose_limit") is not None for record in library[material])
        for material in inputs[PARTS].names("material")
    ]


def _conditions(table: InputTable) -> Section:
    """Declare each part's material, its service conditions and its accident."""
    columns = [
        link("material", "Material no."),
        Formula("material_name", "Material", "", "{materials.item@material}", look=Look(width=14)),
        _copied("first_dataset", "First record", "", "{materials.first@material}"),
        _copied("last_dataset", "Last record", "", "{materials.last@material}"),
        *service.condition_columns(table),
    ]
    tests = [is_named("component", "part", table=table), service.history_link_test(table)]
    tests.append(f"EXACT({{material_name}}, {typed(table, 'material')})")
    text = ["Each part is tried under every record of its material in the Library."]
    if table.has("profile"):
        length, in_accident = "{profiles.length@profile}", partial(Formula, when=["profile"])
        mission = converted(table, "mission", blank=length).text if table.has("mission") else length
        held = f"IF({reaches(length, '{mission}')}, 0, {{mission}} - {length})"
        columns += [
            link("profile", "Profile no."),
            _copied("first_step", "First step", "", "{profiles.first@profile}", when=["profile"]),
            _copied("last_step", "Last step", "", "{profiles.last_step@profile}", when=["profile"]),
            in_accident("mission", "Mission time", "h", mission),
            in_accident("held", "Time held after the profile", "h", held, scale="mission"),
            in_accident("held_kelvin", "Temperature held", "K", "{profiles.last_kelvin@profile}"),
        ]
        tests.append(links_by_name(table, "profile", "profile", "profiles", is_linked=True))
        text.append(
            "Without a mission time the whole profile counts. Where the mission is longer, the "
            "last temperature is held."
        )
    columns.append(proof(yes_if_all(*tests)))
    return Section("Part conditions", text, rows_of("parts", "Part", columns))


def _radiation_life(table: InputTable, has_limits: Sequence[bool]) -> Section:
    """Declare each part's doses, and the life that its material's dose limit allows."""
    life, source = partial(Result, "radiation_life", "Radiation life", "yr"), f"{PARK}, section 2.2"
    keys = [key for key in DOSES if table.has(key)]
    doses = [converted(table, key, blank="0") for key in keys]
    if table.has("beta_dose", "enclosed"):
        counted = f'IF({typed(table, "enclosed")} = "yes", 0, {doses[-1].text})'
        doses[-1] = replace(doses[-1], label="Beta dose that counts", text=counted)
    if not any(has_limits):
        unlimited = life(f'"{NOT_LIMITING}"', source="No dose limit, and no dose")
        rows = rows_of("parts", "Part", [*doses, unlimited], METHOD)
        return Section("Radiation life", ["No part has a dose."], rows)
    left = "{dose_limit}" + "".join(f" - {{{key}}}" for key in keys if key != "dose_rate")
    left = f"IF(ABS({left}) <= {{Tolerance}} * {{dose_limit}}, 0, {left})"
    left_years = f'IF(N({{dose_left}}) < 0, 0, "{NOT_LIMITING}")'
    if table.has("dose_rate"):
        left_years = f"IF({{dose_rate}} > 0, {{dose_left}} / {{dose_rate}}, {left_years})"
    columns = [
        Formula("dose_limit", "Lowest dose limit", "rad", "{materials.dose_limit@material}"),
        *doses,
        Formula(
            "dose_left", "Dose left for service", "rad", left, source=source, when=["dose_limit"]
        ),
        life(left_years, source=source),
    ]
    text = (
        "Radiation life = (dose limit − accident dose − beta dose) / normal dose rate. Beta dose "
        "is left out where the part is metal enclosed. With no normal dose, radiation limits the "
        "life only if the accident dose exceeds the dose limit."
    )
    return Section("Radiation life", [text], rows_of("parts", "Part", columns, METHOD))


def _shorter_life(table: InputTable) -> Section:
    """Declare the design life, which is the shorter of the thermal and the radiation life."""
    is_thermal = "{thermal_life} - {Tolerance} * ABS({thermal_life}) <= {radiation_life}"
    governed = (
        f'IF(ISNUMBER({{radiation_life}}), IF({is_thermal}, "thermal", "radiation"), "thermal")'
    )
    source, is_its_component = (
        f"{PARK}, Eq. 4",
        belongs(typed(table, "component"), "component", "components"),
    )
    columns = [
        _design_life("MAX(0, MIN({thermal_life}, {radiation_life}))", source=source),
        Result("governed_by", "Governed by", "", governed, source=source),
        service.replacement_column(table, "design_life"),
        link("component", "Component no.", 12),
        thermal.is_shortest("design_life", "{components.design_life@component}"),
        proof(yes_if_all(is_its_component), "component_proof"),
    ]
    text = [
        "Design life is the shorter of the thermal and the radiation life, and not below 0.",
        service.REPLACEMENT if table.has("installed") else "",
    ]
    return Section("Design life", text, rows_of("parts", "Part", columns, METHOD))


def _verdicts(
    table: InputTable, has_limits: Sequence[bool], superseded: Quantity | None
) -> Section:
    """Declare each part's conditions, its verdict and the reason."""
    thermal_reason, radiation_reason = map(text_literal, words.USED_UP.values())
    used_up = f'IF({{governed_by}} = "thermal", {thermal_reason}, {radiation_reason})'
    conditions = [
        *_doses_given(table, has_limits),
        ConditionFormula("survives", "Life is above 0", "{design_life} > 0", used_up),
    ]
    if required := service.requirement_columns(table):
        conditions.append(verdicts.long_enough("design_life"))
    text = [
        "A blank dose is not read as 0: a part fails if only some of its doses are given. "
        f"{verdicts.HOW}"
    ]
    if table.has("interval"):
        text.append(service.INTERVAL_RULE)
    columns = [*required, *verdicts.verdict_columns(conditions), superseded]
    return Section("Part verdicts", text, rows_of("parts", "Part", columns, METHOD))


def _doses_given(table: InputTable, has_limits: Sequence[bool]) -> Iterator[ConditionFormula]:
    """Yield the conditions that fail a part whose doses are only partly given."""
    cells = {key: typed(table, key) for key in (*DOSES, "profile") if table.has(key)}
    doses = ", ".join(cells[key] for key in DOSES if key in cells)
    if not doses:
        return

    def given(key: str) -> str:
        return f"ISNUMBER({cells[key]})" if key in cells else ""

    none = f"COUNT({doses}) = 0"
    yield ConditionFormula(
        "rate_given", "Dose rate is given", given("dose_rate"), text_literal(words.NO_RATE), none
    )
    if accident := [is_filled(table, key) for key in ("beta_dose", "profile") if key in cells]:
        skipped = f"OR({none}, NOT(OR({', '.join(accident)})))"
        reason = text_literal(words.NO_ACCIDENT_DOSE)
        yield ConditionFormula(
            "dose_given", "Accident dose is given", given("accident_dose"), reason, skipped
        )
    if not all(has_limits):
        test = "ISNUMBER({dose_limit})" if any(has_limits) else ""
        undosed = f"SUM({', '.join(f'{{{key}}}' for key in DOSES if key in cells)}) = 0"
        yield ConditionFormula(
            "limit_given", "Dose limit is given", test, text_literal(words.NO_LIMIT), undosed
        )


def _components(table: InputTable, superseded: Quantity | None) -> Section:
    """Declare each component's shortest life by analysis, and its verdict."""
    part = '{first} + MATCH("yes", {parts.governs@first:last}, 0) - 1'
    columns = [
        link("first", "First part"),
        link("last", "Last part"),
        _design_life("MIN({parts.design_life@first:last})", source=f"{PARK}, section 3"),
        Formula("part", "Governing part no.", "", part, look=WHOLE),
        Result(
            "governing_part",
            "Governing part",
            "",
            typed(table, "part", "part"),
            look=Look(width=14),
        ),
        *verdicts.verdict_by_members("parts", f"{table.name}.part"),
        superseded,
        proof(yes_if_all(owns("parts.component"))),
    ]
    text = (
        "By analysis alone, a component lasts as long as its shortest part, and needs all its "
        "parts to pass. This is not the conclusion. That is on the sheet Equipment, which takes "
        "all the other evidence into account."
    )
    return Section("Components", [text], rows_of("components", "Component", columns, METHOD))
