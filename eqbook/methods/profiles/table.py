"""The input tables Accident steps and Accident curves."""

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.shared.table import name, temperature

_PROFILE = name(
    "profile",
    "Profile",
    "The name by which other tables use it.",
    also="accident profile|accident|profile name",
)
_PRESSURE = Field(
    "pressure",
    "Pressure",
    "pressure",
    "bar",
    "Gauge, unless its unit is marked absolute.",
    required=False,
    sign="any",
)
STEPS = Schema(
    "Accident steps",
    (
        _PROFILE,
        temperature("temperature", "Temperature", "The temperature during this step.", also="|t"),
        Field(
            "duration",
            "Duration",
            "time",
            "s",
            "How long the step lasts, or its range, such as 0–10 s.",
            also="|step time|step duration|time interval|time period|time range|time span|period",
        ),
        _PRESSURE,
        SOURCE,
    ),
    "An accident profile as steps of steady temperature, in their order.",
    group=("profile",),
    bare=True,
    ordered=True,
    also_from=("ranges",),
)
CURVES = Schema(
    "Accident curves",
    (
        _PROFILE,
        Field(
            "elapsed",
            "Elapsed time",
            "time",
            "s",
            "Since the accident began.",
            also="elapsed|time|time after accident",
            sign="not negative",
        ),
        temperature("temperature", "Temperature", "The temperature at that moment.", also="|t"),
        _PRESSURE,
        SOURCE,
    ),
    "An accident profile as the points of a curve, in their order. eqbook turns it into steps, on "
    "the safe side.",
    group=("profile",),
    bare=True,
    ordered=True,
    also_from=("elapsed log",),
)
PROFILES = (STEPS.name, CURVES.name)
