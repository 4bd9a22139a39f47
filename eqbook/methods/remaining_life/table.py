"""The input tables Service periods and Remaining life."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE, REMAINING_LIFE
from eqbook.methods.service.table import DOSE_RATE, ENERGIZED, INSTALLED, SERVICE
from eqbook.methods.shared.table import name

PERIODS = Schema(
    "Service periods",
    (
        name("service", "Service", "The name by which Remaining life uses it."),
        Field(
            "start",
            "From",
            "date",
            "",
            "The period lasts until the next one starts. The last period has no end.",
            also="from date|start date",
        ),
        replace(
            SERVICE, key="temperature", label="Temperature", also="service temperature", given_by=""
        ),
        replace(
            DOSE_RATE,
            label="Dose rate",
            help="Blank is the item's.",
            also="normal dose rate",
            given_by="",
        ),
        replace(
            ENERGIZED,
            help="The share of the time with heat rise. If it is blank, the item's value is used.",
        ),
        SOURCE,
    ),
    "One row per period, the earliest first. The last is the future.",
    group=("service",),
)
ASSESSMENTS = Schema(
    REMAINING_LIFE,
    (
        name("item", "Item", "An item in Qualified life.", links=(QUALIFIED_LIFE.name,)),
        name("service", "Service", "A service in Service periods.", links=(PERIODS.name,)),
        replace(INSTALLED, help="Blank is the item's.", given_by=""),
        Field(
            "assessed",
            "Assessed on",
            "date",
            "",
            "The date from which the remaining life is counted.",
            also="assessed|assessment date",
        ),
        Field(
            "until",
            "Required until",
            "date",
            "",
            "The end of the licence.",
            also="end of licence|end of license|licence end|license end",
        ),
        SOURCE,
    ),
    "One row per item whose life is assessed again.",
    unique=("item",),
)
