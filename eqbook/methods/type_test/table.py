"""The input table Type tests, and the usual names of its steps."""

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.design_life.table import TYPE_TESTS_NAME
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.shared.table import COMPONENT, PART, REQUIRED_LIFE, amount, name

STEP_NAMES = ("Baseline", "Thermal aging", "Radiation aging", "Accident radiation", "DBE")
BASELINE, THERMAL, RADIATION, ACCIDENT_RADIATION, DBE = STEP_NAMES
BOTH_RADIATIONS = "Normal and accident radiation"
"""One exposure that stands for both steps of radiation."""

_EVENTS = ("DBE", "DBA", "LOCA", "MSLB", "HELB")
_OTHER_NAMES = {
    BASELINE: "baseline test|baseline functional test|baseline function test",
    THERMAL: "thermal|heat aging|oven aging|accelerated thermal aging",
    RADIATION: "normal radiation|normal irradiation|normal dose|normal radiation aging",
    ACCIDENT_RADIATION: "|".join(
        f"{event} {word}"
        for event in ("accident", *_EVENTS)
        for word in ("radiation", "irradiation", "dose")
    ),
    DBE: "|".join(
        [
            *(
                f"{event} {word}"
                for event in _EVENTS
                for word in ("", "test", "simulation", *_EVENTS)
            ),
            "design basis event|design basis accident|DBE design basis event",
            "design basis event DBE|loss of coolant accident|main steam line break",
            "high energy line break|accident simulation|accident test",
        ]
    ),
    BOTH_RADIATIONS: "radiation normal and accident|normal accident radiation"
    "|radiation normal accident|radiation aging and accident radiation|combined radiation"
    "|radiation aging accident radiation|aging and accident radiation|total radiation"
    "|total dose|total integrated dose|TID",
}
_STEPS = {name: step for step, names in _OTHER_NAMES.items() for name in (step, *names.split("|"))}
_OUTCOMES = {
    **dict.fromkeys(("pass", "passed", "p", "ok", "sat", "yes", "y", "true"), "pass"),
    **dict.fromkeys(("fail", "failed", "f", "unsat", "no", "n", "false"), "fail"),
}
TYPE_TESTS = Schema(
    TYPE_TESTS_NAME,
    (
        COMPONENT,
        PART,
        name(
            "step",
            "Step",
            f"{', '.join(_OTHER_NAMES)}, or one of your own. LOCA, MSLB and HELB are read as DBE.",
            also="test step",
            words=_STEPS,
        ),
        Field(
            "function_test",
            "Function test",
            "word",
            "",
            "The test at the end of the step.",
            also="functional test|result",
            words=_OUTCOMES,
        ),
        amount(
            "service_pressure",
            "Service pressure",
            "pressure",
            "bar",
            "Gauge pressure in service.",
            "operating pressure",
        ),
        amount(
            "test_pressure",
            "Test pressure",
            "pressure",
            "bar",
            "Gauge pressure in the function test.",
        ),
        amount("hold", "Hold time", "time", "min", "How long the test pressure was held.", "hold"),
        Field(
            "aged_life",
            "Aged life",
            "time",
            "yr",
            "The years of service that an aging step simulates, or the name of an item in "
            "Qualified life.",
            required=False,
            links=(QUALIFIED_LIFE.name,),
        ),
        REQUIRED_LIFE,
        SOURCE,
    ),
    f"One row per step. A part needs all of: {', '.join(STEP_NAMES)}.",
    group=("component", "part"),
    ordered=True,
    of_types=True,
)
