"""The input table Qualified life."""

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.service.table import DOSE_RATE, IN_SERVICE, INTERVAL, SERVICE
from eqbook.methods.shared.table import (
    BELONGS_TO,
    ENERGY,
    REQUIRED_LIFE,
    ZONES_NAME,
    amount,
    name,
    temperature,
)
from eqbook.methods.weighted_temperature.table import HISTORY

REMAINING_LIFE = "Remaining life"
"""The table that takes an item further."""

QUALIFIED_LIFE = Schema(
    "Qualified life",
    (
        name(
            "item",
            "Item",
            "The item that was aged, or that will be aged.",
            also="name|equipment|item name",
        ),
        ENERGY,
        SERVICE,
        temperature(
            "aging_temperature",
            "Aging temperature",
            "The oven temperature, or the name of a history of several ovens or an oven's log.",
            required=False,
            also="oven temperature|test temperature",
            links=(HISTORY.name,),
        ),
        Field(
            "aging_time",
            "Aging time",
            "time",
            "h",
            "The time in the oven. If the aging temperature is a history, blank means its total "
            "time.",
            required=False,
            also="oven time|test time|aging duration",
        ),
        REQUIRED_LIFE,
        *IN_SERVICE,
        BELONGS_TO,
        amount(
            "test_dose",
            "Test dose",
            "dose",
            "rad",
            "The whole dose of the test. It must cover normal service as well as the accident.",
            "total dose|qualified dose",
        ),
        DOSE_RATE,
        amount(
            "accident_dose",
            "Accident dose",
            "dose",
            "rad",
            "The plant's, with any beta dose, and without normal service. Type 0 for none.",
            given_by=ZONES_NAME,
        ),
        Field(
            "test_cycles",
            "Test cycles",
            "number",
            "",
            "How often it was operated in the test.",
            required=False,
            also="cycles tested|qualified cycles",
        ),
        amount(
            "cycle_rate",
            "Cycles per year",
            "number",
            "",
            "How often it operates in service.",
            "annual cycles|cycles/yr|cycles/year",
        ),
        INTERVAL,
        SOURCE,
    ),
    "One row per item. Give any two of aging temperature, aging time and required life to get "
    "the third, or all three to get a verdict.",
    unique=("item",),
    of_types=True,
)
