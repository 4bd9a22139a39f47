"""The names under which the seal keeps the summary's texts. They are part of the format."""

IDENTIFICATION, CONCLUSIONS, TALLY, LIMITS = "identification", "conclusions", "tally", "limits"
RESULTS, WARNINGS, ASSUMPTIONS, SIGN_OFF = "results", "warnings", "assumptions", "sign-off"
FILES, REFERENCES = "files", "references"

NUMBER, DOUBTS = "number", "doubts"
"""The columns of the conclusions that have each equipment's row number and its warnings' codes."""
