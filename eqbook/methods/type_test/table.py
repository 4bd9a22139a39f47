from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.methods.shared.table import COMPONENT, PART, amount, name

REQUIRED_STEPS = ("Baseline", "Thermal aging", "Radiation aging", "Accident radiation", "DBE")
_STEPS = {step: step for step in REQUIRED_STEPS} | dict.fromkeys(
    ("design basis event", "DBE (design basis event)", "design basis event (DBE)"), "DBE"
)
_OUTCOMES = {
    **dict.fromkeys(("pass", "passed", "p", "ok", "sat", "yes", "y", "true"), "pass"),
    **dict.fromkeys(("fail", "failed", "f", "unsat", "no", "n", "false"), "fail"),
}
TYPE_TESTS = Schema(
    "Type tests",
    (
        COMPONENT,
        PART,
        name(
            "step", "Step", f"{', '.join(REQUIRED_STEPS)}, or one of your own.",
            also="test step", words=_STEPS,
        ),
        Field(
            "function_test", "Function test", "word", "", "The test at the end of the step.",
            also="functional test|result", words=_OUTCOMES,
        ),
        amount(
            "service_pressure", "Service pressure", "pressure", "bar", "Gauge pressure in service.",
            "operating pressure",
        ),
        amount(
            "test_pressure", "Test pressure", "pressure", "bar",
            "Gauge pressure in the function test.",
        ),
        amount("hold", "Hold time", "time", "min", "How long the test pressure was held.", "hold"),
        Field(
            "aged_life", "Aged life", "time", "yr",
            "The service that an aging step stands for, or an item in Qualified life.",
            required=False, links=(QUALIFIED_LIFE.name,),
        ),
        SOURCE,
    ),
    f"One row per step. A part needs all of: {', '.join(REQUIRED_STEPS)}.",
    group=("component", "part"),
)  # fmt: skip
