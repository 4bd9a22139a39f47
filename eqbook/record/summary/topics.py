"""The names under which the seal keeps the summary's texts. They are part of the format."""

IDENTIFICATION, CONCLUSIONS, TALLY, LIMITS = "identification", "conclusions", "tally", "limits"
RESULTS, WARNINGS, ASSUMPTIONS, SIGN_OFF = "results", "warnings", "assumptions", "sign-off"
FILES, REFERENCES = "files", "references"

REMARKS, OPEN_QUESTIONS, ANSWERED_QUESTIONS = "remarks", "open questions", "answered questions"

NUMBER = "number"
"""The column of the conclusions and of the remarks that has each equipment's row number."""

DOUBTS = "doubts"
"""In format 2, the column of the conclusions that has the codes of each one's warnings."""
