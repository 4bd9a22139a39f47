"""The input tables Zones, Equipment list and Replacements."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.design_life.table import ACCIDENT_DOSE, BETA_DOSE, PROFILE
from eqbook.methods.remaining_life.table import ASSESSMENTS, PERIODS
from eqbook.methods.service.table import DOSE_RATE, ENERGIZED, INSTALLED, SERVICE
from eqbook.methods.shared.table import (
    ENCLOSED,
    LIST_NAME,
    MISSION,
    REQUIRED_LIFE,
    ZONES_NAME,
    name,
)

NO_ACCIDENT = "none"
"""The profile of a zone in which there is no accident."""


def _condition(field: Field, help: str, **changes: object) -> Field:
    """Return the column in which a condition is typed for all the rows that leave it out."""
    return replace(field, help=help, given_by="", **changes)  # type: ignore[arg-type]


ZONES = Schema(
    ZONES_NAME,
    (
        name("zone", "Zone", "A room or a spot that has one set of conditions.", also="eq zone"),
        _condition(SERVICE, SERVICE.help),
        _condition(DOSE_RATE, "In normal service. Type 0 for none. Blank means: not assessed."),
        _condition(ACCIDENT_DOSE, ACCIDENT_DOSE.help),
        _condition(
            BETA_DOSE, "Without normal service. It is left out where metal encloses a part."
        ),
        _condition(
            PROFILE,
            f"A profile in Accident steps or Accident curves, or {NO_ACCIDENT}. Blank means: not "
            "assessed.",
            words={NO_ACCIDENT: NO_ACCIDENT},
        ),
        name(
            "periods",
            "Service",
            "A service in Service periods, if the zone has changed over the years. Each item in it "
            "then gets its remaining life.",
            required=False,
            links=(PERIODS.name,),
        ),
        SOURCE,
    ),
    "One row per zone. All the equipment in a zone takes its conditions from here.",
    unique=("zone",),
    known_by=("service", "dose_rate", "accident_dose"),
)
EQUIPMENT_LIST = Schema(
    LIST_NAME,
    (
        name("equipment", "Equipment", "The tag of one installed piece.", also="tag|tag number"),
        name(
            "type",
            "Type",
            "The Component whose rows hold the evidence. Blank is the equipment's own name.",
            required=False,
            also="equipment type|model",
        ),
        name("zone", "Zone", "A zone in Zones.", also="eq zone", links=(ZONES_NAME,)),
        _condition(
            INSTALLED, "The date from which its life counts, but for parts in Replacements."
        ),
        _condition(REQUIRED_LIFE, "How long it must serve. Give this or Required until."),
        _condition(
            ASSESSMENTS["until"],
            "The date until which it must serve. It needs Installed.",
            required=False,
        ),
        _condition(MISSION, "How long it must work in its zone's accident.", required=False),
        _condition(
            ENERGIZED,
            "The share of the time for which its members have their heat rise. Blank is 100.",
        ),
        ENCLOSED,
        Field("description", "Description", "text", "", "What it is for.", required=False),
        SOURCE,
    ),
    "One row per installed piece. It is judged by the evidence for its type, under the conditions "
    "of its zone.",
    unique=("equipment",),
    known_by=("zone",),
    lists_types=True,
)
REPLACEMENTS = Schema(
    "Replacements",
    (
        name(
            "equipment",
            "Equipment",
            "A piece in Equipment list.",
            also="tag|tag number",
            links=(LIST_NAME,),
        ),
        name("part", "Part", "An item or a part of its type.", also="item"),
        Field(
            "replaced",
            "Replaced on",
            "date",
            "",
            "The part's life counts from its latest date here.",
            also="replaced|date replaced|replacement date",
        ),
        SOURCE,
    ),
    "One row for each time that a part was replaced by a new one of the same kind.",
    group=("equipment", "part"),
    known_by=("replaced",),
)
