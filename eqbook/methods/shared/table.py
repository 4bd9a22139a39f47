"""The input columns that several tables have."""

from typing import Any

from eqbook.inputs.schema import TEN_DEGREE_RULE, YES_OR_NO, Field


def name(key: str, label: str, help: str, **options: Any) -> Field:
    return Field(key, label, "name", help=help, **options)


def temperature(key: str, label: str, help: str, **options: Any) -> Field:
    return Field(key, label, "temperature", "°C", help, sign="any", **options)


def amount(
    key: str, label: str, kind: str, unit: str, help: str, also: str | None = None, **options: Any
) -> Field:
    """Declare an optional column of numbers that may be 0."""
    return Field(
        key, label, kind, unit, help, required=False, also=also, sign="not negative", **options
    )


ZONES_NAME, LIST_NAME = "Zones", "Equipment list"
"""The tables that give a listed type its conditions."""

FITTED = ("Aging data", "Property data")
"""The tables whose materials are fitted."""
LOWER_LIMIT, COOLEST = " lower limit", " coolest"
ENERGY = Field(
    "energy",
    "Activation energy",
    "energy",
    "eV",
    f"A number, {TEN_DEGREE_RULE}, or a material in Aging data or Property data: NAME, "
    f"NAME{LOWER_LIMIT} or NAME{COOLEST}.",
    also="ea|energy|act energy",
    links=FITTED,
    endings=(LOWER_LIMIT, COOLEST),
)
AGED = name(
    "material",
    "Material",
    "The material that was aged.",
    also="material name|matl|compound|insulation",
)
OVEN = temperature(
    "temperature",
    "Temperature",
    "The oven temperature.",
    also="|t|aging temperature|oven temperature|test temperature|exposure temperature",
)
COMPONENT = name(
    "component", "Component", "The valve, pump or other equipment.", also="equipment|tag"
)
PART = name("part", "Part", "One non-metallic part of the component.", also="part name")
BELONGS_TO = name(
    "component",
    "Component",
    "The equipment that it belongs to. Blank is its own name.",
    required=False,
)
REQUIRED_LIFE = Field(
    "required_life",
    "Required life",
    "time",
    "yr",
    "How long it must serve.",
    required=False,
    also="target life|life required",
    hints=r"(required|service|plant|licen[cs]e\w*) (life|term)",
    given_by=LIST_NAME,
)
ENCLOSED = Field(
    "enclosed",
    "Metal enclosed",
    "word",
    "",
    "yes where metal stops beta rays. Blank is no.",
    required=False,
    also="enclosed",
    words=YES_OR_NO,
)
MISSION = Field(
    "mission", "Mission time", "time", "h", "How long it must work in the accident.", also="mission"
)
