"""The input table Requirements."""

from eqbook.inputs.schema import SOURCE, YES_OR_NO, Field, Schema
from eqbook.methods.shared.table import COMPONENT, name

REQUIREMENTS = Schema(
    "Requirements",
    (
        COMPONENT,
        name(
            "requirement", "Requirement", "A matter that eqbook does not calculate, such as spray."
        ),
        Field("specified", "Specified", "text", "", "What the plant requires."),
        Field(
            "demonstrated", "Demonstrated", "text", "", "What was shown, and how.", required=False
        ),
        Field(
            "met",
            "Met",
            "word",
            "",
            "Your judgement: yes or no. A blank fails the equipment.",
            required=False,
            words=YES_OR_NO,
        ),
        SOURCE,
    ),
    "One row for each other requirement, such as humidity, spray, submergence or seismic loads. "
    "The equipment is qualified only if you say that each one is met.",
    group=("component",),
    unique=("component", "requirement"),
    known_by=("met", "demonstrated"),
    of_types=True,
)
