"""Each part's conditions, its radiation and design life, and what governs its component."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Look, Result, Sheet
from eqbook.layout.numbers import in_words
from eqbook.methods.design_life.calculation.lives import DesignLives
from eqbook.methods.design_life.formulas import thermal
from eqbook.methods.design_life.formulas.thermal import METHOD, PARK
from eqbook.methods.profiles.calculation import AS_TYPED, ENVELOPE
from eqbook.methods.profiles.formulas import chart_sheet
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.equations import NOT_LIMITING, NOT_QUALIFIED
from eqbook.methods.shared.formulas.columns import WHOLE, if_any, link, reaches, rows_of, verdict
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.sections import Digest, Presentation, Section, arrange

_design_life = partial(Result, "design_life", "Design life", "yr", scale="life_scale")


def present(lives: DesignLives) -> Presentation:
    table, parts, components = lives.table, lives.parts, lives.components
    sections = [
        _conditions(table, parts),
        thermal.expected_life(table, lives.cases),
        thermal.accident_terms(lives.terms) if table.has("profile") else None,
        thermal.thermal_life(table, lives.cases),
        thermal.worst_case(table, parts),
        _radiation_life(table, parts),
        _verdicts(table, parts),
        _components(components),
    ]
    shown = ["thermal_life", "radiation_life", "design_life", "governed_by"]
    shown += ["required_years", "verdict"] if table.has("required_life") else ["verdict"]
    whole, life = ["design_life", "governing_part", "verdict"], "design_life"
    return Presentation(
        [*arrange("Design life", "Design life by analysis", sections), *_charts(lives.trace)],
        [
            Digest(
                "Design life of components", "components", components, whole, _of_component, life
            ),
            Digest("Design life of parts", "parts", parts, shown, _of_part, life),
        ],
    )


def _conditions(table: InputTable, parts: pd.DataFrame) -> Section:
    columns = [
        Formula("material", "Material", "", "{library.item@first_dataset}", look=Look(width=14)),
        link("first_dataset", "First record"),
        link("last_dataset", "Last record"),
        *service.condition_columns(table),
    ]
    text = ["Each part is tried under every record of its material in the Library."]
    if table.has("profile"):
        length, in_accident = "{profiles.length@profile}", partial(Formula, when=["profile"])
        mission = converted(table, "mission", blank=length).text if table.has("mission") else length
        held = f"IF({reaches(length, '{mission}')}, 0, {{mission}} - {length})"
        columns += [
            link("profile", "Profile no."),
            in_accident("mission", "Mission time", "h", mission),
            in_accident("held", "Time held after the profile", "h", held, scale="mission"),
            in_accident("held_kelvin", "Temperature held", "K", "{profiles.last_kelvin@profile}"),
        ]
        text.append(
            "Without a mission time the whole profile counts. Where the mission is longer, the "
            "last temperature is held."
        )
    return Section("Part conditions", text, rows_of("parts", parts, "Part", columns))


def _radiation_life(table: InputTable, parts: pd.DataFrame) -> Section:
    life, source = partial(Result, "radiation_life", "Radiation life", "yr"), f"{PARK}, section 2.2"
    if parts["dose_limit"].isna().all():
        unlimited = life(f'"{NOT_LIMITING}"', source="No dose limit, and no dose")
        rows = rows_of("parts", parts, "Part", [unlimited], METHOD)
        return Section("Radiation life", ["No part has a dose."], rows)
    keys = [key for key in ("dose_rate", "accident_dose", "beta_dose") if table.has(key)]
    doses = [converted(table, key, blank="0") for key in keys]
    if table.has("beta_dose", "enclosed"):
        counted = f'IF({typed(table, "enclosed")} = "yes", 0, {doses[-1].text})'
        doses[-1] = replace(doses[-1], label="Beta dose that counts", text=counted)
    left = "{dose_limit}" + "".join(f" - {{{key}}}" for key in keys if key != "dose_rate")
    left = f"IF(ABS({left}) <= {{Tolerance}} * {{dose_limit}}, 0, {left})"
    years = f'IF(N({{dose_left}}) < 0, 0, "{NOT_LIMITING}")'
    if table.has("dose_rate"):
        years = f"IF({{dose_rate}} > 0, {{dose_left}} / {{dose_rate}}, {years})"
    lowest = if_any("MIN", "library.dose_limit@first_dataset:last_dataset")
    columns = [
        Formula("dose_limit", "Lowest dose limit", "rad", lowest, source="Worst record"),
        *doses,
        Formula(
            "dose_left", "Dose left for service", "rad", left, source=source, when=["dose_limit"]
        ),
        life(years, source=source),
    ]
    text = (
        "Radiation life = (dose limit − accident dose − beta dose) / normal dose rate. Beta dose "
        "is left out where the part is metal enclosed. With no normal dose, radiation limits "
        "only if the accident exceeds the limit."
    )
    return Section("Radiation life", [text], rows_of("parts", parts, "Part", columns, METHOD))


def _verdicts(table: InputTable, parts: pd.DataFrame) -> Section:
    is_thermal = "{thermal_life} - {Tolerance} * ABS({thermal_life}) <= {radiation_life}"
    governed = (
        f'IF(ISNUMBER({{radiation_life}}), IF({is_thermal}, "thermal", "radiation"), "thermal")'
    )
    condition, required, source = "{design_life} > 0", None, f"{PARK}, Eq. 4"
    if table.has("required_life"):
        condition = f"AND({condition}, {reaches('{design_life}', 'N({required_years})')})"
        required = converted(table, "required_life", "required_years", unit="yr")
    columns = [
        _design_life("MAX(0, MIN({thermal_life}, {radiation_life}))", source=source),
        Result("governed_by", "Governed by", "", governed, source=source),
        required,
        verdict(condition),
        service.replacement_column(table, "design_life"),
        link("component", "Component no.", 12),
        thermal.is_shortest("design_life", "{components.design_life@component}"),
    ]
    text = [
        "Design life is the shorter of the thermal and the radiation life, and not below 0. "
        "Qualified needs a life above 0 that meets the required life, if one is given.",
        service.REPLACEMENT if table.has("installed") else "",
    ]
    return Section("Design life", text, rows_of("parts", parts, "Part", columns, METHOD))


def _components(components: pd.DataFrame) -> Section:
    part = '{first} + MATCH("yes", {parts.governs@first:last}, 0) - 1'
    columns = [
        link("first", "First part"),
        link("last", "Last part"),
        _design_life("MIN({parts.design_life@first:last})", source=f"{PARK}, section 3"),
        Formula("part", "Its part no.", "", part, look=WHOLE),
        Result("governing_part", "Governing part", "", "{Parts.part@part}", look=Look(width=14)),
        verdict(f'COUNTIF({{parts.verdict@first:last}}, "{NOT_QUALIFIED}") = 0'),
    ]
    text = (
        "A component lasts as long as its shortest part, and is qualified when all its parts are."
    )
    return Section(
        "Components", [text], rows_of("components", components, "Component", columns, METHOD)
    )


def _charts(trace: pd.DataFrame) -> list[Sheet]:
    if trace.empty:
        return []
    looks = {ENVELOPE: ("Steps used", "line"), AS_TYPED: ("Curve as typed", "dashes")}
    charts = [
        (
            f"Accident profile: {item}",
            [(line, *looks[how]) for line, how in own[["line", "drawn"]].to_numpy()],
        )
        for item, own in trace.drop_duplicates("line").groupby("item", sort=False)
    ]
    return [chart_sheet("Accident charts", "Charts of the accident profiles", trace, charts)]


def _for_how_long(row: Mapping[str, Any]) -> str:
    return (
        f"{row['item']}: {row['verdict']} by analysis. Its design life is "
        f"{in_words(row['design_life'])} years"
    )


def _of_part(row: Mapping[str, Any]) -> str:
    required = (
        f", and {in_words(row['required_years'])} are required"
        if pd.notna(row["required_years"])
        else ""
    )
    return f"{_for_how_long(row)} ({row['governed_by']}){required}."


def _of_component(row: Mapping[str, Any]) -> str:
    return f"{_for_how_long(row)}, set by {row['governing_part']}."
