"""Design life by the System 1000 practice: every record for every part, and what governs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import PARTS
from eqbook.layout.model import Quantity, Sheet
from eqbook.layout.numbers import in_words
from eqbook.methods.design_life.formulas import thermal as thermal_life
from eqbook.methods.design_life.formulas.thermal import PARK
from eqbook.methods.profiles.formulas import chart_sheet
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.calculation.links import NOT_LIMITING, NOT_QUALIFIED, Workings
from eqbook.methods.shared.formulas.columns import (
    DASH,
    Digest,
    Presentation,
    Section,
    arrange,
    link,
    long_text,
    reaches,
    result,
    rows_of,
    verdict,
)
from eqbook.methods.shared.formulas.conversions import conversion, converted, typed

METHOD = "design-life"


def present(workings: Workings) -> Presentation:
    table, tables = workings.inputs.tables[PARTS.name], workings.tables
    parts, cases, components = tables["parts"], tables["cases"], tables["components"]
    sections = [
        _conditions(table, parts),
        thermal_life.expected_life(table, cases),
        thermal_life.accident_terms(tables["terms"]) if table.has("profile") else None,
        thermal_life.thermal_life(table, cases),
        _governing_record(parts),
        _radiation_life(table, parts),
        _design_life(table, parts),
        _components(components),
    ]
    shown = [
        "thermal_life",
        "radiation_life",
        "design_life",
        "governed_by",
        *(["required_years"] if table.has("required_life") else []),
        "verdict",
    ]
    return Presentation(
        [*arrange("Design life", "Design life by analysis", sections), *_charts(workings)],
        [
            Digest(
                "Design life of components",
                "components",
                components,
                ["design_life", "governing_part", "verdict"],
                _component_sentence,
                "design_life",
            ),
            Digest("Design life of parts", "parts", parts, shown, _part_sentence, "design_life"),
        ],
    )


def _conditions(table: InputTable, parts: pd.DataFrame) -> Section:
    columns = [
        Quantity("material", "Material", "", "{library.item@first_record}", width=14),
        link("first_record", "First record"),
        link("last_record", "Last record"),
        *service.condition_columns(table),
    ]
    text = ["Each part is tried under every record of its material in the Library."]
    if table.has("profile"):
        length = "{profiles.length@profile}"
        mission = (
            f"IF(ISNUMBER({typed(table, 'mission')}), {conversion(table, 'mission')}, {length})"
        )
        held = f"IF({reaches(length, '{mission}')}, 0, {{mission}} - {length})"
        columns += [
            link("profile", "Profile no."),
            Quantity(
                "mission",
                "Mission time",
                "h",
                mission if table.has("mission") else length,
                when=["profile"],
            ),
            Quantity(
                "held", "Time held after the profile", "h", held, when=["profile"], scale="mission"
            ),
            Quantity(
                "held_kelvin",
                "Temperature held",
                "K",
                "{profiles.last_kelvin@profile}",
                when=["profile"],
            ),
        ]
        text.append(
            "Without a mission time the whole profile counts. Where the mission is longer, the "
            "last temperature is held."
        )
    return Section("Part conditions", text, rows_of("parts", parts, "Part", columns))


def _governing_record(parts: pd.DataFrame) -> Section:
    case = '{first_case} + MATCH("yes", {cases.governs@first_case:last_case}, 0) - 1'
    accident = "{cases.accident_equivalent@case}" if "profile" in parts else "{expected_life} * 0"
    columns = [
        link("first_case", "First case"),
        link("last_case", "Last case"),
        result(
            Quantity(
                "thermal_life",
                "Thermal life",
                "yr",
                "MIN({cases.thermal_life@first_case:last_case})",
                "Worst record",
                scale="expected_life",
            )
        ),
        Quantity("case", "Governing case", "", case, "Worst record", "0"),
        Quantity("record", "Its record no.", "", "{cases.record@case}", "", "0"),
        result(Quantity("expected_life", "Its expected life", "yr", "{cases.expected_life@case}")),
        result(
            Quantity(
                "accident_equivalent",
                "Its accident equivalent",
                "yr",
                accident,
                "" if "profile" in parts else "No accident profile",
            )
        ),
        long_text("record_name", "Governing record", parts, "{library.record@record}"),
    ]
    text = [
        "Each part takes the record that gives the shortest thermal life under its own conditions."
    ]
    return Section("Governing record", text, rows_of("parts", parts, "Part", columns, METHOD))


def _radiation_life(table: InputTable, parts: pd.DataFrame) -> Section:
    life = result(
        Quantity(
            "radiation_life",
            "Radiation life",
            "yr",
            f'"{NOT_LIMITING}"',
            "No dose limit, and no dose",
        )
    )
    if parts["dose_limit"].isna().all():
        return Section(
            "Radiation life",
            ["No part has a dose."],
            rows_of("parts", parts, "Part", [life], METHOD),
        )
    limits = "{library.dose_limit@first_record:last_record}"
    doses = [
        converted(table, key, key, blank="0")
        for key in ("dose_rate", "accident_dose", "beta_dose")
        if table.has(key)
    ]
    if table.has("beta_dose", "enclosed"):
        doses[-1] = replace(
            doses[-1],
            label="Beta dose that counts",
            formula=f'IF({typed(table, "enclosed")} = "yes", 0, {doses[-1].formula})',
        )
    left = "{dose_limit}" + "".join(
        f" - {{{key}}}" for key in ("accident_dose", "beta_dose") if table.has(key)
    )
    formula = f'IF(N({{dose_left}}) < 0, 0, "{NOT_LIMITING}")'
    if table.has("dose_rate"):
        formula = f"IF({{dose_rate}} > 0, {{dose_left}} / {{dose_rate}}, {formula})"
    columns = [
        Quantity(
            "dose_limit",
            "Lowest dose limit",
            "rad",
            f"IF(COUNT({limits}) > 0, MIN({limits}), {DASH})",
            "Worst record",
        ),
        *doses,
        Quantity(
            "dose_left",
            "Dose left for service",
            "rad",
            f"IF(ABS({left}) <= {{Tolerance}} * {{dose_limit}}, 0, {left})",
            f"{PARK}, section 2.2",
            when=["dose_limit"],
        ),
        replace(life, formula=formula, source=f"{PARK}, section 2.2"),
    ]
    text = [
        "Radiation life = (dose limit − accident dose − beta dose) / normal dose rate. Beta dose "
        "is left out where the part is metal enclosed. With no normal dose, radiation limits "
        "only if the accident exceeds the limit."
    ]
    return Section("Radiation life", text, rows_of("parts", parts, "Part", columns, METHOD))


def _design_life(table: InputTable, parts: pd.DataFrame) -> Section:
    is_thermal = "{thermal_life} - {Tolerance} * ABS({thermal_life}) <= {radiation_life}"
    governed = (
        f'IF(ISNUMBER({{radiation_life}}), IF({is_thermal}, "thermal", "radiation"), "thermal")'
    )
    condition = "{design_life} > 0"
    if table.has("required_life"):
        condition = f"AND({condition}, {reaches('{design_life}', 'N({required_years})')})"
    columns = [
        result(
            Quantity(
                "design_life",
                "Design life",
                "yr",
                "MAX(0, MIN({thermal_life}, {radiation_life}))",
                f"{PARK}, Eq. 4",
                scale="life_scale",
            )
        ),
        result(Quantity("governed_by", "Governed by", "", governed, f"{PARK}, Eq. 4")),
        converted(table, "required_life", "required_years", unit="yr")
        if table.has("required_life")
        else None,
        verdict(condition),
        service.replacement_column(table, "design_life"),
        link("component", "Component no.", 12),
        thermal_life.is_shortest("design_life", "{components.design_life@component}"),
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
        result(
            Quantity(
                "design_life",
                "Design life",
                "yr",
                "MIN({parts.design_life@first:last})",
                f"{PARK}, section 3",
                scale="life_scale",
            )
        ),
        Quantity("part", "Its part no.", "", part, "", "0"),
        result(Quantity("governing_part", "Governing part", "", "{Parts.part@part}", width=14)),
        verdict(f'COUNTIF({{parts.verdict@first:last}}, "{NOT_QUALIFIED}") = 0'),
    ]
    text = [
        "A component lasts as long as its shortest part, and is qualified when all its parts are."
    ]
    return Section(
        "Components", text, rows_of("components", components, "Component", columns, METHOD)
    )


def _charts(workings: Workings) -> list[Sheet]:
    if "accident trace" not in workings.tables:
        return []
    looks = {"envelope": ("Steps used", "line"), "as typed": ("Curve as typed", "dashes")}
    lines = workings.tables["accident trace"].drop_duplicates("line")
    charts = [
        (
            f"Accident profile: {item}",
            [(line, *looks[drawn]) for line, drawn in zip(own["line"], own["drawn"], strict=True)],
        )
        for item, own in lines.groupby("item", sort=False)
    ]
    return [
        chart_sheet(
            "Accident charts", "Charts of the accident profiles", "accident trace", charts, workings
        )
    ]


def _for_how_long(row: Mapping[str, Any]) -> str:
    return (
        f"{row['item']}: {row['verdict']} by analysis. Its design life is "
        f"{in_words(row['design_life'])} years"
    )


def _part_sentence(row: Mapping[str, Any]) -> str:
    required = (
        f", and {in_words(row['required_years'])} are required"
        if pd.notna(row["required_years"])
        else ""
    )
    return f"{_for_how_long(row)} ({row['governed_by']}){required}."


def _component_sentence(row: Mapping[str, Any]) -> str:
    return f"{_for_how_long(row)}, set by {row['governing_part']}."
