"""Checking a report: its seal, its pages, what people have added, and its signatures."""

from collections.abc import Sequence

from eqbook.audit.inspection import Inspection
from eqbook.audit.report_checks import NOT_CHECKED, ReportCheck
from eqbook.audit.reports import retypesetting
from eqbook.audit.reports.examination import examine
from eqbook.pdf.report import ReportFile
from eqbook.problems import Finding

_FIRST_SEALED_FORMAT = 3


def check_report(
    report: ReportFile, inspection: Inspection, trusted: Sequence[bytes]
) -> ReportCheck:
    """Run every check of a report. `trusted` are the certificates that signatures may lead to."""
    seal, manifest = inspection.seal, report.manifest
    found = examine(report, seal.fingerprint)
    checked = ReportCheck(list(found.findings), list(found.notes), bool(manifest.pages))
    if manifest.items:
        checked.extract = list(manifest.items)
    if not manifest.pages and seal.format >= _FIRST_SEALED_FORMAT:
        message = (
            "The report has no seal, although every report of a record in this format is issued "
            "with one. So its pages may have been changed."
        )
        checked.findings.append(Finding("seal-missing", "report", message))
    elif not manifest.pages:
        checked.notes.insert(0, _unsealed(manifest.typesetter))
    elif not (checked.findings or inspection.alterations or inspection.sheet_changes):
        retypesetting.compare(report, inspection, checked)
    if found.signed:
        from eqbook.audit.reports import signatures  # Only a signed report pays for pyHanko.

        signatures.check(report, found, seal.fingerprint, trusted, checked)
    return checked


def _unsealed(typesetter: str) -> str:
    return (
        f"{NOT_CHECKED}, except for their number and fingerprint, because the release that "
        f"typeset them made no seal ({typesetter}). The record inside the report was checked. "
        "Compare page 1 with the conclusions here, or run eqbook report on this file and compare "
        "the two by eye."
    )
