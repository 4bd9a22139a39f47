"""The input table Parts."""

from dataclasses import replace

from eqbook.inputs.model import Inputs
from eqbook.inputs.schema import SOURCE, Schema
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.profiles.table import PROFILES
from eqbook.methods.service.table import DOSE_RATE, IN_SERVICE, INTERVAL, SERVICE
from eqbook.methods.shared.table import (
    COMPONENT,
    ENCLOSED,
    MISSION,
    PART,
    REQUIRED_LIFE,
    ZONES_NAME,
    amount,
    name,
)

TYPE_TESTS_NAME = "Type tests"
"""The table whose results count in place of a part's analysis."""

ACCIDENT_DOSE = amount(
    "accident_dose",
    "Accident dose",
    "dose",
    "rad",
    "Without the beta dose, and without normal service. Type 0 for none.",
    "accident gamma dose",
    given_by=ZONES_NAME,
)
BETA_DOSE = amount(
    "beta_dose",
    "Accident beta dose",
    "dose",
    "rad",
    "Without normal service. It is left out where the part is metal enclosed.",
    "beta dose",
    given_by=ZONES_NAME,
)
PROFILE = name(
    "profile",
    "Accident profile",
    "A profile in Accident steps or Accident curves.",
    required=False,
    also="profile",
    links=PROFILES,
    given_by=ZONES_NAME,
)
PARTS = Schema(
    "Parts",
    (
        COMPONENT,
        PART,
        name("material", "Material", "A material in Materials.", links=(MATERIALS.name,)),
        SERVICE,
        DOSE_RATE,
        ACCIDENT_DOSE,
        BETA_DOSE,
        ENCLOSED,
        PROFILE,
        replace(MISSION, help=f"{MISSION.help} Blank is the whole profile.", required=False),
        REQUIRED_LIFE,
        *IN_SERVICE,
        INTERVAL,
        SOURCE,
    ),
    "One row per non-metallic part.",
    group=("component",),
    unique=("component", "part"),
    of_types=True,
)


def is_tested(inputs: Inputs) -> list[bool]:
    """Return, for each row of Parts, whether it has a type test. Letter case is ignored.

    Where Parts has two names that differ only in case, each needs a test of exactly its name.
    """
    tests, parts = inputs.table_named(TYPE_TESTS_NAME), inputs[PARTS].joined("component", "part")
    tested = set(tests.joined("component", "part")) if tests else set()
    inexact = set(map(str.lower, tested.difference(parts)))
    return [name in tested or name.lower() in inexact for name in parts]
