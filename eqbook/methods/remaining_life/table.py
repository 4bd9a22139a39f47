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
            "start", "From", "date", "", "The period runs to the next one, and the last for ever.",
            also="from date|start date",
        ),
        replace(SERVICE, key="temperature", label="Temperature", also="service temperature"),
        replace(DOSE_RATE, label="Dose rate", help="Blank is the item's.", also="normal dose rate"),
        replace(ENERGIZED, help="The share of the time with heat rise. Blank is the item's."),
        SOURCE,
    ),
    "One row per period, the earliest first. The last is the future.",
    group=("service",),
)  # fmt: skip
ASSESSMENTS = Schema(
    REMAINING_LIFE,
    (
        name("item", "Item", "An item in Qualified life.", links=(QUALIFIED_LIFE.name,)),
        name("service", "Service", "A service in Service periods.", links=(PERIODS.name,)),
        replace(INSTALLED, help="Blank is the item's."),
        Field(
            "assessed", "Assessed on", "date", "", "The date from which the rest counts.",
            also="assessed|assessment date",
        ),
        Field(
            "until", "Required until", "date", "", "The end of the licence.",
            also="end of licence|end of license|licence end|license end",
        ),
        SOURCE,
    ),
    "One row per item whose life is assessed again.",
    unique=("item",),
)  # fmt: skip
