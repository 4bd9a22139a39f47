"""The input table Accident comparison."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Schema
from eqbook.methods.profiles.table import PROFILES
from eqbook.methods.shared.table import (
    BELONGS_TO,
    ENERGY,
    LIST_NAME,
    MISSION,
    ZONES_NAME,
    amount,
    name,
    temperature,
)

COMPARISON = Schema(
    "Accident comparison",
    (
        name("item", "Item", "The equipment that was tested.", also="name|equipment"),
        ENERGY,
        name(
            "plant",
            "Plant profile",
            "The accident that the plant must assume.",
            links=PROFILES,
            given_by=ZONES_NAME,
        ),
        name("test", "Test profile", "What the test chamber did.", links=PROFILES),
        replace(MISSION, given_by=LIST_NAME),
        temperature(
            "reference",
            "Reference temperature",
            "The temperature at which the equivalent times are stated. It changes no "
            "margin. Blank is the plant's last temperature.",
            required=False,
        ),
        amount(
            "transient",
            "Transient time",
            "time",
            "h",
            "The test must envelope the plant until this time, and through the plant's peak. After "
            "this time it must give as much aging. Blank or 0 means: envelope it throughout.",
            "transient",
        ),
        amount(
            "plant_dose",
            "Plant dose",
            "dose",
            "rad",
            "The accident dose that the plant must assume, with any beta dose. Include normal "
            "service only if Test dose does too.",
            given_by=ZONES_NAME,
        ),
        amount(
            "test_dose",
            "Test dose",
            "dose",
            "rad",
            "The dose given in the test. If Plant dose is without normal service, leave out the "
            "part that stands for it.",
        ),
        amount(
            "allowance",
            "Ramp allowance",
            "time",
            "s",
            "How long the chamber may lag behind the plant at the start. You must justify it. "
            "Blank is 0.",
        ),
        BELONGS_TO,
        SOURCE,
    ),
    "One row per item. Give both profiles in Accident steps or Accident curves.",
    unique=("item",),
    of_types=True,
)
