"""The tasks that verify, compare and list. Each also writes a workbook to download."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from eqbook.app.uploads import Stored
from eqbook.audit import comparison
from eqbook.audit.comparison.changes import Change
from eqbook.audit.foreign.listing import Listing, list_file
from eqbook.audit.verification import Request, Verification, total, verify_one
from eqbook.layout.model import Heading, Look, Quantity, Role, Sheet, Table, Text
from eqbook.layout.writer import write_sheets
from eqbook.problems import counted, progress
from eqbook.version import __version__

_MOST_OF_A_KIND = 200
_GROUPS = ("Failed", "The record is as issued, but the pages were not checked", "Verified")
_COLUMNS = (
    Quantity("name", "File", look=Look(width=30)),
    Quantity("answer", "Answer", look=Look(width=20)),
    Quantity("fingerprint", "Fingerprint", look=Look(width=27)),
    Quantity("kind", "Kind", look=Look(width=12)),
    Quantity("remark", "What was found", look=Look(width=70)),
)


@dataclass(frozen=True)
class Answer:
    """The outcome of verifying one file."""

    name: str
    ok: bool
    cautions: list[str]
    fingerprint: str
    remarks: dict[str, list[str]]
    group: str

    @property
    def outcome(self) -> str:
        """Return the words that head this file's entry on the page."""
        start = "Record as issued" if self.group == _GROUPS[1] else "As issued"
        return ", ".join([start, *self.cautions]) if self.ok else "FAILED"


@dataclass(frozen=True)
class VerificationPage:
    answers: list[Answer]
    total: str
    fingerprint: str | None
    download: Stored

    @property
    def summary(self) -> str:
        return self.total


@dataclass(frozen=True)
class ComparisonPage:
    remarks: list[str]
    both_verify: bool
    changes: list[Change]
    download: Stored

    @property
    def summary(self) -> str:
        return counted(len(self.changes), "change")


@dataclass(frozen=True)
class ListingPage:
    listing: Listing
    download: Stored

    @property
    def summary(self) -> str:
        return self.listing.tally


def verify(files: Sequence[Stored], fingerprint: str | None, home: Path) -> VerificationPage:
    """Verify the files, and return the page with the failed ones first."""
    verified = []
    for number, file in enumerate(files, 1):
        progress.info("Verifying %s of %s: %s", number, len(files), file.name)
        verified.append(verify_one(file.source, Request(fingerprint)))
    answers = list(map(_answer, files, verified))
    answers.sort(key=lambda answer: (_GROUPS.index(answer.group), not answer.cautions))
    return VerificationPage(
        answers,
        total(verified),
        fingerprint,
        _store_workbook(home, "verification", _verification_workbook(answers, fingerprint)),
    )


def _answer(file: Stored, checked: Verification) -> Answer:
    """Return what the page shows of one verified file."""
    failed, unchecked, verified = _GROUPS
    group = failed if not checked.ok else unchecked if checked.pages_checked is False else verified
    remarks = {kind: _shortened(lines) for kind, lines in checked.lines_by_kind().items() if lines}
    return Answer(
        file.name, checked.ok, checked.cautions, checked.fingerprint or "", remarks, group
    )


def _shortened(lines: list[str]) -> list[str]:
    """Cut a long list of lines, and say how many were left out."""
    rest = len(lines) - _MOST_OF_A_KIND
    return [*lines[:_MOST_OF_A_KIND], f"And {rest:,} more."] if rest > 0 else lines


def _verification_workbook(answers: Sequence[Answer], fingerprint: str | None) -> bytes:
    """Return the answers as a workbook. Each remark has its own row, so it can be filtered."""
    rows = [
        (answer.name, answer.outcome, answer.fingerprint, kind, line)
        for answer in answers
        for kind, lines in (answer.remarks or {"": [""]}).items()
        for line in lines
    ]
    values = {column.name: [row[at] for row in rows] for at, column in enumerate(_COLUMNS)}
    against = (
        f"Each was compared with the fingerprint {fingerprint}."
        if fingerprint
        else "No fingerprint was given. Compare each with the one on its signed copy."
    )
    about = Text(f"Verified on {date.today()} with eqbook {__version__}. {against}")
    sheet = Sheet(
        "Verification",
        [Heading("Verification of records", Role.TITLE), about, Table("files", values, _COLUMNS)],
        widths=[column.look.width for column in _COLUMNS],
    )
    return write_sheets([sheet], "Verification of records")


def compare(old: Stored, new: Stored, home: Path) -> ComparisonPage:
    """Return the page that lists the changes between two records."""
    before, after = comparison.open_revision(old.source), comparison.open_revision(new.source)
    progress.info("Comparing")
    changes = comparison.compare(before, after)
    return ComparisonPage(
        [*before.remarks("Old"), *after.remarks("New")],
        before.checked.ok and after.checked.ok,
        changes,
        _store_workbook(home, "changes", comparison.changes_workbook(before, after, changes)),
    )


def list_formulas(file: Stored, home: Path) -> ListingPage:
    progress.info("Listing %s", file.name)
    listing = list_file(file.source)
    return ListingPage(
        listing, _store_workbook(home, f"{file.source.stem}-listing", listing.to_bytes())
    )


def _store_workbook(home: Path, stem: str, workbook: bytes) -> Stored:
    return Stored.holding(home, f"{stem}.xlsx", workbook)
