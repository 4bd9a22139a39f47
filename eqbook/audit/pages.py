"""Checking that a report's pages are those that its record gives."""

from difflib import SequenceMatcher

from eqbook.audit.inspection import Inspection
from eqbook.problems import Finding, InputError, counted
from eqbook.report.cells import SealedRecord
from eqbook.report.document import compose
from eqbook.report.pdf import Pdf
from eqbook.report.typeset import PAPERS, typeset, typesetter

NOT_CHECKED = "The pages were not checked"


def check_pages(pdf: Pdf, inspection: Inspection) -> tuple[list[Finding], list[str]]:
    """Typeset the record again and compare the pages. Returns the findings and the notes.

    If this installation cannot give the same pages, only their footers are checked.
    """
    manifest, notes = pdf.manifest, pdf.additions()
    if manifest.typesetter != typesetter():
        why = f"another release typeset them ({manifest.typesetter})"
        return _wrong_footers(pdf, inspection), [_unchecked(why), *notes]
    try:
        if manifest.paper not in PAPERS:
            raise InputError(f'There is no paper "{manifest.paper}".')
        report = compose(SealedRecord(inspection.seal, inspection.engine), manifest.items)
    except InputError as error:
        return [
            Finding(
                "page-differs",
                "report",
                f"This report cannot be made from the record inside it. {error}",
            )
        ], notes
    try:
        fresh = Pdf(typeset(report, b"", manifest), pdf.name)
    except InputError:
        fresh = None
    findings = _differences(pdf, fresh) if fresh else []
    if not fresh or (findings and _has_machine_fonts(fresh) and fresh.fonts() != pdf.fonts()):
        why = "they need fonts that this machine lacks"
        return _wrong_footers(pdf, inspection), [_unchecked(why), *notes]
    return findings, notes


def _has_machine_fonts(pdf: Pdf) -> bool:
    """Whether the report uses a font that is not built into the typesetter."""
    return any(
        not font.startswith(("Libertinus", "NewCM", "DejaVuSansMono")) for font in pdf.fonts()
    )


def _unchecked(why: str) -> str:
    """Return the note that says why the pages were not compared."""
    return (
        f"{NOT_CHECKED}, except for their number and fingerprint, because {why}. The record "
        "inside the report was checked. To compare the pages by eye, run eqbook report on this "
        "file."
    )


def _differences(pdf: Pdf, fresh: Pdf) -> list[Finding]:
    """Return a finding for each page that was removed, added or changed."""
    matcher = SequenceMatcher(None, fresh.page_digests(), pdf.page_digests(), autojunk=False)
    findings: list[Finding] = []
    for change, first, last, start, stop in matcher.get_opcodes():
        if change == "delete":
            findings += (_finding(page, "This page was removed.") for page in range(first, last))
        elif change != "equal":
            message = "This page differs from the page that the record gives."
            findings += (_finding(page, message) for page in range(start, stop))
    return findings


def _wrong_footers(pdf: Pdf, inspection: Inspection) -> list[Finding]:
    """Check that each page ends with the fingerprint and "Page x of y", as in every release."""
    count, fingerprint = len(pdf.pages), inspection.seal.fingerprint
    if not count:
        return [_finding(0, "The report has no pages.")]
    message = (
        "The footer of this page does not show the record's fingerprint and the right page number "
        f"out of {counted(count, 'page')}."
    )
    return [
        _finding(page, message)
        for page, text in enumerate(map(_letters_and_digits, pdf.texts()))
        if not text.endswith(_letters_and_digits(f"{fingerprint} Page {page + 1} of {count}"))
    ]


def _letters_and_digits(text: str) -> str:
    """Drop all other characters, which a PDF does not give back reliably.

    A PDF stores one text for each glyph. If the hyphen is first used before a zero-width space,
    every hyphen in the file is read back with that space after it.
    """
    return "".join(filter(str.isalnum, text))


def _finding(page: int, message: str) -> Finding:
    """Return a finding that a page differs. Pages are counted from 0 here."""
    return Finding("page-differs", f"page {page + 1}", message)
