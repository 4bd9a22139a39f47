"""`eqbook verify`, `diff` and `pdf`."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby
from pathlib import Path
from typing import Any

from eqbook.audit import comparison, verification
from eqbook.audit.archived import open_record
from eqbook.audit.sweep import find_records
from eqbook.audit.verification import CORRECTED
from eqbook.cli.terminal import DONE, FAILED, say, say_json, showing_progress
from eqbook.files import check_destination, save
from eqbook.problems import InputError, counted, progress
from eqbook.reporting import refuse_if_altered
from eqbook.xlsx import libreoffice

_MOST_SHOWN = 20
_MOST_CHANGES = 200
_LEADS = {"Corrections": CORRECTED, "Notes": "Note: "}


def verify(
    paths: Sequence[Path],
    fingerprint: str | None,
    sources: Sequence[Path],
    engine: str,
    *,
    as_json: bool,
    **options: Any,
) -> int:
    """Verify the records in some files and folders, and return the exit status."""
    sweep, wanted = (
        find_records(paths),
        verification.request(fingerprint, sources, engine, **options),
    )
    verified = []
    with showing_progress():
        for checked in verification.verify_sweep(sweep, wanted):
            verified.append(checked)
            progress.info("Verified %s of %s", len(verified), len(sweep.records))
            if not as_json:
                _say_verification(checked)
    if as_json:
        say_json({"records": [asdict(checked) | {"ok": checked.ok} for checked in verified]})
    elif len(verified) > 1:
        touched = sum(bool(checked.corrections) for checked in verified)
        more = f" A later correction touches {touched:,}." if touched else ""
        say(f"{verification.total(verified)}.{more}")
    return DONE if all(checked.ok for checked in verified) else FAILED


def _say_verification(checked: verification.Verification) -> None:
    """Print one file's outcome, and under it what it holds and what was found."""
    words = ["OK    " if checked.ok else "FAILED", str(checked.record), checked.fingerprint or ""]
    say("  ".join([*words, *checked.cautions]).rstrip())
    leads = _LEADS | {"Conclusions": "" if checked.ok else "As issued: "}
    for kind, lines in checked.lines_by_kind().items():
        for line in lines[:_MOST_SHOWN]:
            say(leads.get(kind, "") + line, indent=2)
        if len(lines) > _MOST_SHOWN:
            say(f"And {len(lines) - _MOST_SHOWN:,} more, which --json gives.", indent=2)


def diff(old: Path, new: Path, output: Path | None, *, force: bool, as_json: bool) -> int:
    """Print the changes between two records, and return the exit status."""
    if output:
        check_destination(output, [old, new], ".xlsx")
    with showing_progress():
        before, after = comparison.open_revision(old), comparison.open_revision(new)
        changes = comparison.compare(before, after)
        if output:
            save(output, comparison.changes_workbook(before, after, changes), force=force)
    sides = {"old": before.checked, "new": after.checked}
    if as_json:
        say_json(
            {
                "old": str(old),
                "new": str(new),
                "changes": [asdict(change) | {"percent": change.percent} for change in changes],
                "verifies": {side: verification.ok for side, verification in sides.items()},
                "sign_off": {
                    side: list(map(asdict, verification.sign_off))
                    for side, verification in sides.items()
                },
            }
        )
        return FAILED if changes else DONE
    for line in (*before.remarks("Old"), *after.remarks("New")):
        say(line)
    for heading, group in groupby(changes[:_MOST_CHANGES], key=lambda change: change.heading):
        say(heading)
        for change in group:
            say(change.description, indent=2)
    rest = (
        f" The first {_MOST_CHANGES} are shown; -o and --json give all."
        if len(changes) > _MOST_CHANGES
        else ""
    )
    say(
        f"{counted(len(changes), 'change')}.{rest}"
        if changes
        else "No input, setting, formula or result differs."
    )
    if output:
        say(f"Written: {output}")
    return FAILED if changes else DONE


def pdf(record: Path, output: Path | None, *, force: bool) -> None:
    """Print a record to PDF with LibreOffice."""
    output = output or Path(f"{record.stem}.pdf")
    check_destination(output, [record], ".pdf")
    with showing_progress():
        archived = open_record(record)
        libreoffice.require(
            "print from Excel: File, Export, Create PDF, and in Options choose Entire workbook "
            "and PDF/A"
        )
        refuse_if_altered(archived)
        progress.info("Printing with LibreOffice")
        (printed,) = libreoffice.convert([archived.inspection.book.package.data], libreoffice.PDF_A)
    if not printed:
        raise InputError(
            f"{record}: LibreOffice could not print it. Check that LibreOffice Calc is installed."
        )
    save(output, printed, force=force)
    say(f"Written: {output}")
