from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.service.table import IN_SERVICE, SERVICE
from eqbook.methods.shared.table import BELONGS_TO, ENERGY, REQUIRED_LIFE, name, temperature

QUALIFIED_LIFE = Schema(
    "Qualified life",
    (
        name("item", "Item", "What was aged, or is to be.", also="name|equipment|item name"),
        ENERGY,
        SERVICE,
        temperature(
            "aging_temperature", "Aging temperature", "The oven temperature.",
            required=False, also="oven temperature|test temperature",
        ),
        Field(
            "aging_time", "Aging time", "time", "h", "The time in the oven.",
            required=False, also="oven time|test time|aging duration",
        ),
        REQUIRED_LIFE,
        *IN_SERVICE,
        BELONGS_TO,
        SOURCE,
    ),
    "One row per item. Give any two of aging temperature, aging time and required life to get "
    "the third, or all three to get a verdict.",
    unique=("item",),
)  # fmt: skip
