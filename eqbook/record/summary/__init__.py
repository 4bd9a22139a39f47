"""The sheet Summary: the conclusions, what they rest on, and who signs for them."""

from collections.abc import Sequence

from eqbook import sheet_names
from eqbook.inputs.settings import IDENTIFICATION
from eqbook.layout.model import FINGERPRINT, Cells, Form, Formula, Heading, Kind, Look, Role, Sheet
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.record import reconciliation_sheet
from eqbook.record.summary import contents, notes, questions, topics
from eqbook.record.summary.grid import ACROSS, WIDTHS, labelled
from eqbook.record.summary.results import Results
from eqbook.record.warning_lists import lists_of
from eqbook.record.workings import Workings


def sheet(workings: Workings, others: Sequence[contents.ListedSheet]) -> Sheet:
    """Return the sheet Summary."""
    inputs, results = workings.inputs, Results(workings)
    look = Look(role=Role.STATUS, alarm=reconciliation_sheet.CHANGED, span=ACROSS - 1)
    status = Formula("status", "Live check", "", reconciliation_sheet.status_formula(), look=look)
    given = inputs.identification
    identification = [labelled(label, given[label]) for label in IDENTIFICATION if label in given]
    warnings, equipment = lists_of(workings.warnings), workings.outcomes.get(Equipment)
    has_several = bool(equipment and len(equipment.rows) > 1)
    blocks = [
        Heading("Environmental qualification: calculation record", Role.TITLE),
        Form(
            [*identification, labelled("Fingerprint", FINGERPRINT, Role.STATUS)],
            topics.IDENTIFICATION,
        ),
        Cells("summary", {"status": reconciliation_sheet.AS_ISSUED}, [status]),
        *contents.at_the_top(others),
        *results.conclusions(),
        *questions.open_questions(warnings, names_equipment=has_several),
        *questions.answers_and_notes(warnings, names_equipment=has_several),
        *(block for digest in workings.digests for block in results.details(digest)),
        *notes.assumptions(inputs),
        *notes.sign_off(inputs),
        *notes.provenance(inputs),
        *notes.references(workings.pages, inputs),
        *notes.legend(),
        *contents.all_sheets(others),
    ]
    return Sheet(sheet_names.SUMMARY, blocks, "", WIDTHS, kind=Kind.SUMMARY)
