"""Showing that a report's sealed pages are those that its record gives."""

from eqbook.audit.inspection import Inspection
from eqbook.audit.report_checks import ReportCheck
from eqbook.pdf.report import ReportFile
from eqbook.problems import Finding, InputError

_BUILT_IN_FONTS = ("Libertinus", "NewCM", "DejaVuSansMono")


def compare(report: ReportFile, inspection: Inspection, checked: ReportCheck) -> None:
    """Typeset the record again and compare the seals. If that cannot be done here, say so."""
    from eqbook.report.cells import SealedRecord  # Only now is the typesetter needed.
    from eqbook.report.document import compose
    from eqbook.report.typeset import PAPERS, typeset, typesetter

    manifest = report.manifest
    if manifest.typesetter != typesetter():
        checked.notes.append(
            _by_the_seal_alone(f"other software typeset them: {manifest.typesetter}")
        )
        return
    try:
        if manifest.paper not in PAPERS:
            raise InputError(f'There is no paper "{manifest.paper}".')
        composed = compose(SealedRecord(inspection.seal, inspection.engine), manifest.items)
    except InputError as error:
        message = f"This report cannot be made from the record inside it. {error}"
        checked.findings.append(Finding("page-differs", "report", message))
        return
    try:
        fresh = ReportFile(typeset(composed, b"", manifest), report.name)
    except InputError:
        fresh = None
    if fresh and (fresh.manifest.pages, fresh.manifest.sign_off) == (
        manifest.pages,
        manifest.sign_off,
    ):
        return
    if not fresh or (_machine_fonts(fresh) and _machine_fonts(fresh) != _machine_fonts(report)):
        checked.notes.append(_by_the_seal_alone("they need fonts that this machine lacks"))
        return
    pairs = zip(fresh.manifest.pages, manifest.pages, strict=False)
    page = next((number for number, (ours, sealed) in enumerate(pairs, 1) if ours != sealed), 0)
    message = (
        "The pages agree with the report's seal, but they are not those that the record gives. "
        "Both were rewritten."
    )
    checked.findings.append(Finding("page-differs", f"page {page}" if page else "report", message))


def _machine_fonts(report: ReportFile) -> set[str]:
    """Return the fonts in a report that are not built into the typesetter."""
    names = (
        str(node.BaseFont).partition("+")[2] for node in report.dictionaries if "/BaseFont" in node
    )
    return {name for name in names if name and not name.startswith(_BUILT_IN_FONTS)}


def _by_the_seal_alone(why: str) -> str:
    return (
        "The pages are those of the report's seal. They were not also typeset again from the "
        f"record, because {why}. So see that page 1 has the conclusions that are given here."
    )
