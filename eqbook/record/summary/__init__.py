"""The sheet Summary: the conclusions, what they rest on, and who signs for them."""

from collections.abc import Mapping

from eqbook import sheet_names
from eqbook.inputs.settings import IDENTIFICATION
from eqbook.layout.model import (
    FINGERPRINT,
    Cells,
    Form,
    Formula,
    Heading,
    Kind,
    Look,
    Role,
    Sheet,
    Text,
)
from eqbook.record import reconciliation_sheet
from eqbook.record.conclusions import grouped_warnings
from eqbook.record.summary import notes, topics
from eqbook.record.summary.grid import ACROSS, WIDTHS, labelled
from eqbook.record.summary.results import Results
from eqbook.record.workings import Workings


def sheet(workings: Workings, contents: Mapping[str, str]) -> Sheet:
    """Return the sheet Summary."""
    inputs, results = workings.inputs, Results(workings)
    look = Look(role=Role.STATUS, alarm=reconciliation_sheet.CHANGED, span=ACROSS - 1)
    status = Formula("status", "Live check", "", reconciliation_sheet.status_formula(), look=look)
    given = inputs.identification
    identification = [labelled(label, given[label]) for label in IDENTIFICATION if label in given]
    warnings = [labelled(*line) for line in grouped_warnings(workings.warnings)]
    blocks = [
        Heading("Environmental qualification: calculation record", Role.TITLE),
        Form(
            [*identification, labelled("Fingerprint", FINGERPRINT, Role.STATUS)],
            topics.IDENTIFICATION,
        ),
        Cells("summary", {"status": reconciliation_sheet.AS_ISSUED}, [status]),
        *results.conclusions(),
        Heading("Warnings"),
        Form(warnings, topics.WARNINGS) if warnings else Text("None."),
        *(block for digest in workings.digests for block in results.details(digest)),
        *notes.assumptions(inputs),
        *notes.sign_off(inputs),
        *notes.provenance(inputs),
        *notes.references(workings.pages),
        *notes.guide(contents),
    ]
    return Sheet(sheet_names.SUMMARY, blocks, "", WIDTHS, kind=Kind.SUMMARY)
