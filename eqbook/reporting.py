"""Writing a record's report, and explaining its results. An altered record is refused."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from eqbook.audit.archived import Archived, open_record
from eqbook.audit.verification import CORRECTED, against_python
from eqbook.files import PathLike, check_destination, save
from eqbook.problems import EqbookError, InputError, progress
from eqbook.report import explanation
from eqbook.report.cells import SealedRecord
from eqbook.report.explanation import Explanation
from eqbook.version import CORRECTIONS_MADE

PAPERS = ("a4", "letter")


def write_report(
    record: PathLike,
    path: PathLike | None = None,
    *,
    items: Sequence[str] = (),
    paper: str = PAPERS[0],
    force: bool = False,
) -> Path:
    """Typeset a record as PDF/A-3, with the workbook inside. The options are `eqbook report`'s."""
    record = Path(record)
    path = Path(path or report_name(record).name)
    check_request(path, [record], paper)
    archived = open_record(record)
    if archived.inspection.seal.format < 2:
        raise InputError(
            f"{record}: a record of format 1 does not hold what a report needs. Print it with "
            "eqbook pdf, or issue a new revision with eqbook calc."
        )
    wanted = [items] if isinstance(items, str) else items
    pdf = typeset_record(archived, wanted, paper, must_check=True)
    save(path, pdf, force=force)
    return path


def explain(record: PathLike, item: str, quantity: str | None = None) -> Explanation:
    """Return the working of one result. Print it, or take its `.to_json()`."""
    archived = open_record(Path(record))
    refuse_if_altered(archived)
    sealed = SealedRecord(archived.inspection.seal, archived.inspection.engine)
    explained = explanation.explain(sealed, item, quantity)
    return replace(explained, notes=[*explained.notes, *corrections_of(archived)])


def report_name(record: Path) -> Path:
    """Return the default path of a record's report."""
    return record.with_name(f"{record.stem.removesuffix('-record')}-report.pdf")


def check_request(path: Path, inputs: Sequence[Path], paper: str) -> None:
    """Refuse a paper size or an output path that cannot be used."""
    if paper.lower() not in PAPERS:
        raise InputError(f'--paper: "{paper}" is not {" or ".join(PAPERS)}.')
    check_destination(path, inputs, ".pdf")


def typeset_record(
    archived: Archived, items: Sequence[str], paper: str, *, must_check: bool = False
) -> bytes:
    """Return the bytes of a record's report.

    With `must_check`, the record is checked whenever the engine or the typesetter works on the
    second core. If it is unfit, that is the error which is reported.
    """
    progress.info("Working the report")
    try:
        work = _typesetting(archived, items, paper, must_check=must_check)
    except Exception:  # An altered record can give anything.
        if must_check:
            _refuse_if_unfit(archived)
        raise
    with ThreadPoolExecutor(1) as second_core:
        pdf = second_core.submit(work)
        if must_check:
            _refuse_if_unfit(archived)
        progress.info("Typesetting")
        return pdf.result()


def _typesetting(
    archived: Archived, items: Sequence[str], paper: str, *, must_check: bool
) -> Callable[[], bytes]:
    """Compose the report now, and return the function that typesets it."""
    archived.inspection.engine.start()
    from eqbook.pdf.report import Manifest
    from eqbook.report.document import compose  # `explain` need not load the typesetter.
    from eqbook.report.typeset import typeset, typesetter

    if must_check:
        archived.inspection.check_while_calculating()
    report = compose(SealedRecord(archived.inspection.seal, archived.inspection.engine), items)
    manifest = Manifest(typesetter(), paper.lower(), list(items))
    return partial(typeset, report, archived.data, manifest)


def _refuse_if_unfit(archived: Archived) -> None:
    """Refuse to report on a record that was altered, or that a later correction touches."""
    refuse_if_altered(archived)
    if corrected := corrections_of(archived):
        raise EqbookError(*corrected, f"{archived.path}: issue a new revision, and report on that.")


def refuse_if_altered(archived: Archived) -> None:
    """Refuse an altered record, so that its fingerprint is never printed beside changed numbers."""
    progress.info("Checking the record")
    if archived.inspection.findings():
        raise EqbookError(f"{archived.path}: this record is not as issued. See eqbook verify.")


def corrections_of(archived: Archived) -> list[str]:
    """Return a message for each correction that was made after the record and touches it."""
    if archived.inspection.seal.corrections >= CORRECTIONS_MADE:
        return []
    return [CORRECTED + finding.message for finding in against_python(archived)[1]]
