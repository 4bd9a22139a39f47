"""The input table Ten-degree rule."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Schema
from eqbook.methods.shared.table import ENERGY, name, temperature

TEN_DEGREE = Schema(
    "Ten-degree rule",
    (
        name("study", "Study", "A name for the range of temperatures."),
        temperature(
            "lowest",
            "Lowest service temperature",
            "Where the first band starts. Give it on one row of each study.",
            once=True,
            also="lowest temperature|minimum service temperature|min service temperature",
        ),
        temperature(
            "highest",
            "Highest service temperature",
            "Where the last band starts. Give it on one row of each study.",
            once=True,
            also="highest temperature|maximum service temperature|max service temperature",
        ),
        replace(
            ENERGY, label="Trial activation energy", also="trial energy|trial ea|activation energy"
        ),
        SOURCE,
    ),
    "One row per trial energy. Give a study's temperatures on its first row.",
    group=("study",),
)
