"""The words of a conclusion, and the reasons why equipment fails although each member passes."""

OPEN_QUESTIONS, NO_REQUIREMENT = "open questions", "no requirement"
"""The conclusions besides "qualified" and "not qualified"."""

EXPIRES = "it does not last until the end date"
UNDATED = "it has no Installed date, so it is not shown to last until the end date"
LOWER_DOSE = "it allows for less than the plant dose of the accident comparison"
COOLER_SERVICE = "its aged life is for a cooler service than the part has"
NO_COMPARISON = "its zone has an accident, but it has no accident comparison"
NOT_MET = "this requirement is not shown to be met"
ANSWERED = "answered"
"""Stands in place of "no" for a conflict that the engineer has answered."""
