"""The sheets that a record or a template has, whatever its methods."""

SUMMARY, WARNINGS, INSTRUCTIONS = "Summary", "Warnings", "Instructions"
CONCLUSIONS = "Conclusions"
IDENTIFICATION, SETTINGS = "Record", "Settings"
RECONCILIATION, LISTING, VERIFICATION = "Reconciliation", "Formula listing", "Verification"
CHECKS, READING = "Live checks", "How it was read"

EXAMPLES_NOTE = "The example rows on this sheet are invented. They are never read."
"""Stands near the top of a template's Instructions. The reader knows that sheet by it."""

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
