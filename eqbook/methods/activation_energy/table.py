"""The input table Aging data."""

from eqbook.inputs.schema import SOURCE, YES_OR_NO, Field, Schema
from eqbook.methods.shared.table import AGED, OVEN

LOGNORMAL, WEIBULL = "lognormal", "Weibull"
# In a column headed Failed, "F" or "T" could mean either.
_FAILED = {
    **{word: meaning for word, meaning in YES_OR_NO.items() if word not in ("f", "t")},
    **dict.fromkeys(("failed", "fail", "failure"), "yes"),
    **dict.fromkeys(("survived", "survivor", "censored", "suspended", "not failed"), "no"),
}
AGING = Schema(
    "Aging data",
    (
        AGED,
        OVEN,
        Field(
            "time",
            "Time",
            "time",
            "h",
            "The time to failure, or to the end of the test for a survivor.",
            also="|life|lifetime|time to failure|failure time|ttf|aging time|time to end point"
            "|exposure time|test time|duration",
            if_bound='For a specimen that had not failed, type the time alone, and "no" in a '
            "column headed Failed",
        ),
        Field(
            "failed",
            "Failed",
            "word",
            "",
            "no for a specimen that had not failed. Blank is yes.",
            required=False,
            also="failure|fail",
            words=_FAILED,
            fixed=True,
        ),
        Field(
            "count",
            "Count",
            "number",
            "",
            "The number of specimens that have this result. Blank is 1.",
            required=False,
            also="number of specimens|number of units|quantity|qty",
            most=1e6,
            whole=True,
            hints=r"^(n|num|number|weights?|freq|frequency|units|specimens|samples|replicates)$",
        ),
        Field(
            "distribution",
            "Distribution",
            "word",
            "",
            "Give it on one row of each material. Blank is lognormal.",
            required=False,
            once=True,
            fixed=True,
            words={"lognormal": LOGNORMAL, "log-normal": LOGNORMAL, "weibull": WEIBULL},
        ),
        SOURCE,
    ),
    "One row per specimen or test point. Each material needs at least two oven temperatures. "
    "Three or more are better.",
    group=("material",),
    bare=True,
    pools=True,
    also_from=("EMILY", "lives by oven"),
)
