"""The sheets that a record or a template has, whatever its methods."""

SUMMARY, WARNINGS, INSTRUCTIONS = "Summary", "Warnings", "Instructions"
CONCLUSIONS = "Conclusions"
IDENTIFICATION, SETTINGS = "Record", "Settings"
RECONCILIATION, LISTING, VERIFICATION = "Reconciliation", "Formula listing", "Verification"
CHECKS, READING = "Live checks", "How it was read"

LABELLED = (SETTINGS, IDENTIFICATION)
"""The inputs that are no table, but a label and a value to a row."""

OWN = (
    SUMMARY,
    CONCLUSIONS,
    WARNINGS,
    READING,
    CHECKS,
    RECONCILIATION,
    LISTING,
    VERIFICATION,
    *LABELLED,
)
