"""The input table Accident comparison."""

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.profiles.table import PROFILES
from eqbook.methods.shared.table import BELONGS_TO, ENERGY, amount, name, temperature

COMPARISON = Schema(
    "Accident comparison",
    (
        name("item", "Item", "The equipment that was tested.", also="name|equipment"),
        ENERGY,
        name("plant", "Plant profile", "The accident that the plant must assume.", links=PROFILES),
        name("test", "Test profile", "What the test chamber did.", links=PROFILES),
        Field(
            "mission", "Mission time", "time", "h", "How long it must work in the accident.",
            also="mission",
        ),
        temperature(
            "reference", "Reference temperature",
            "Where the equivalent times are stated. It moves no margin.",
        ),
        amount(
            "transient", "Transient time", "time", "h",
            "Until then the test must envelope the plant, and after it match its aging. "
            "Blank is 0, and the envelope then runs throughout.", "transient",
        ),
        amount("plant_dose", "Plant dose", "dose", "rad", "The dose that the plant must assume."),
        amount("test_dose", "Test dose", "dose", "rad", "The dose given in the test."),
        amount(
            "allowance", "Ramp allowance", "time", "s",
            "How long the chamber may lag the plant at the start. Yours to justify. Blank is 0.",
        ),
        BELONGS_TO,
        SOURCE,
    ),
    "One row per item. Both profiles stand in Accident steps or Accident curves.",
    unique=("item",),
)  # fmt: skip
