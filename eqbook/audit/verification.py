"""Verifying archived records, from their files alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from pathlib import Path
from typing import TYPE_CHECKING

from eqbook.audit import corrections, issued, sign_off
from eqbook.audit.archived import Archived
from eqbook.audit.certificates import read_certificates
from eqbook.audit.corrections.model import Recalculation
from eqbook.audit.inspection import Inspection
from eqbook.audit.issued import IssuedConclusion
from eqbook.audit.report_checks import NOT_CHECKED, Signature
from eqbook.audit.sign_off import Signed
from eqbook.audit.sweep import Sweep
from eqbook.background import on_all_cores
from eqbook.files import PathLike, sha256
from eqbook.problems import AmbiguousError, Finding, InputError, short_list
from eqbook.record.seal import Seal, SealError, bare_fingerprint, same_fingerprint
from eqbook.xlsx import libreoffice

if TYPE_CHECKING:
    from eqbook.pdf.report import ReportFile

ENGINES = ("formualizer", "libreoffice")
CORRECTED = "CORRECTED SINCE ISSUE: "
CORRECTED_SINCE = "BUT CORRECTED SINCE"
_BATCH = 40


@dataclass
class Verification:
    """What was found in one file. `fingerprint` is the one that it was issued with.

    Its `number`, `revision` and `conclusions` are those that its record was issued with.
    `pages_checked` is None where the file is no report. An `extract` has the items that it is for.
    """

    record: Path
    fingerprint: str | None = None
    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    corrections: list[Finding] = field(default_factory=list)
    pages_checked: bool | None = None
    sign_off: list[Signed] = field(default_factory=list)
    number: str | None = None
    revision: str | None = None
    conclusions: list[IssuedConclusion] = field(default_factory=list)
    extract: list[str] | None = None
    signatures: list[Signature] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.findings

    @property
    def cautions(self) -> list[str]:
        """The warnings that must be printed beside an OK."""
        marks = {
            "EXTRACT": self.extract,
            CORRECTED_SINCE: self.corrections,
            "PAGES NOT CHECKED": self.pages_checked is False,
            sign_off.DIFFERS: sign_off.disagreements(self.sign_off),
        }
        return [mark for mark, applies in marks.items() if applies and self.ok]

    def lines_by_kind(self) -> dict[str, list[str]]:
        """Return everything that was found, as lines of text under their headings."""
        faults = (finding for finding in self.findings if finding not in self.corrections)
        return {
            "Record": self._about(),
            "Findings": list(map(_described, faults)),
            "Conclusions": [concluded.sentence for concluded in self.conclusions],
            "Corrections": list(map(_described, self.corrections)),
            "Signatures": [signature.description for signature in self.signatures],
            "Sign-off": sign_off.describe_entries(self.sign_off),
            "Notes": [note for note in self.notes if not note.startswith(CORRECTED)],
        }

    def _about(self) -> list[str]:
        """Return the lines that say which calculation this is, and how much of it."""
        if not self.fingerprint:
            return []
        revision = f", revision {self.revision}" if self.revision else ""
        lines = [f"{self.number or 'Unnumbered calculation'}{revision}."]
        if self.extract:
            lines.append(
                f"This report is an extract, for {short_list(self.extract, 10)} alone. The "
                "conclusions here are those of the whole record inside it."
            )
        return lines


def total(verified: Sequence[Verification]) -> str:
    """Return how many files pass, pass without a check of their pages, and fail."""
    failed = sum(not checked.ok for checked in verified)
    unchecked = sum(checked.ok and checked.pages_checked is False for checked in verified)
    apart = f", {unchecked:,} with pages not checked" if unchecked else ""
    return f"{len(verified) - failed - unchecked:,} verified{apart}, {failed:,} failed"


def _described(finding: Finding) -> str:
    """Return a finding as one line, with its place and its code."""
    place = "" if finding.where in ("workbook", "report", "folder") else f"{finding.where}: "
    return f"{place}{finding.message} [{finding.code}]"


@dataclass(frozen=True)
class Request:
    """The options of `verify`.

    `sources` maps the SHA-256 of each file that the record should name to its path. `trusted` are
    certificates, as DER.
    """

    fingerprint: str | None = None
    sources: dict[str, Path] = field(default_factory=dict)
    engine: str = ENGINES[0]
    current: bool = False
    strict: bool = False
    trusted: Sequence[bytes] = ()


def verify(
    path: PathLike,
    *,
    fingerprint: str | None = None,
    sources: Sequence[PathLike] = (),
    engine: str = ENGINES[0],
    current: bool = False,
    strict: bool = False,
    trust: Sequence[PathLike] = (),
) -> list[Finding]:
    """Return what is wrong with a record or a report. An empty list means that it verifies.

    The options are those of `eqbook verify`. With `current`, each later correction that touches the
    record is a finding too. With `strict`, so is a report whose pages cannot be checked, and a
    signature that leads to none of the certificates in `trust`, if any are given.
    """
    wanted = request(fingerprint, sources, engine, current=current, strict=strict, trust=trust)
    (checked,) = verify_each([Path(path)], wanted)
    return checked.findings


def request(
    fingerprint: str | None,
    sources: Sequence[PathLike],
    engine: str,
    *,
    current: bool,
    strict: bool,
    trust: Sequence[PathLike],
) -> Request:
    """Check the options of `verify`, and return them as a Request."""
    if engine not in ENGINES:
        raise InputError(f'--engine: "{engine}" is not {" or ".join(ENGINES)}.')
    if engine == "libreoffice":
        libreoffice.require("verify without --engine")
    digests = {sha256(Path(source)): Path(source) for source in sources}
    trusted = [certificate for path in trust for certificate in read_certificates(Path(path))]
    return Request(fingerprint, digests, engine, current, strict, trusted)


def verify_sweep(sweep: Sweep, wanted: Request) -> Iterator[Verification]:
    """Verify each record of a sweep. A folder that could not be searched fails."""
    yield from verify_each(sweep.records, wanted)
    yield from unsearched(sweep)


def unsearched(sweep: Sweep) -> Iterator[Verification]:
    """Yield a failure for each folder that could not be searched."""
    for folder, message in sweep.unreadable_folders.items():
        yield Verification(folder, findings=[Finding("unreadable", "folder", message)])


def verify_each(paths: Sequence[Path], wanted: Request) -> Iterator[Verification]:
    """Verify each file, in order. Many files are shared among the machine's cores."""
    opinions = _second_opinions(paths) if wanted.engine == "libreoffice" else [None] * len(paths)
    return on_all_cores(verify_one, paths, repeat(wanted), opinions, in_parallel=True)


def _second_opinions(paths: Sequence[Path]) -> Iterator[bytes | None]:
    """Yield each record as LibreOffice recalculates it, or None if it cannot be opened."""

    def content(path: Path) -> bytes:
        """Return the bytes of the workbook that a file is or holds."""
        try:
            return Archived(path).inspection.book.package.data
        except (InputError, SealError):
            return b""  # Its own findings will say what is wrong.

    for start in range(0, len(paths), _BATCH):
        yield from libreoffice.convert([content(path) for path in paths[start : start + _BATCH]])


def verify_one(
    path: Path,
    wanted: Request,
    second_opinion: bytes | None = None,
    archived: Archived | None = None,
) -> Verification:
    """Run every check on one file. Any error on the way becomes a finding, and never a pass."""
    checked = Verification(path)
    findings = checked.findings
    try:
        archived = archived or Archived(path)
        inspection = archived.inspection
        checked.fingerprint, checked.notes = inspection.seal.fingerprint, inspection.notes
        findings += _against_request(inspection.seal, wanted)
        findings += inspection.findings(second_opinion)
        given = issued.identification(inspection.seal)
        checked.number, checked.revision = given.get("Calculation number"), given.get("Revision")
        checked.conclusions = issued.conclusions(inspection)
        checked.sign_off = sign_off.entries(inspection.book, inspection.seal)
        checked.notes += sign_off.disagreements(checked.sign_off)
        if wanted.engine == "libreoffice" and not second_opinion:
            findings.append(
                Finding("not-checked", "workbook", "LibreOffice could not open the file.")
            )
        if archived.pdf:
            _check_report(archived.pdf, inspection, wanted, checked)
        # Where the inputs were changed, Python would only repeat what is already found.
        if not inspection.may_read_otherwise:
            unexplained, checked.corrections = against_python(archived)
            findings += unexplained + (checked.corrections if wanted.current else [])
            checked.notes += (CORRECTED + finding.message for finding in checked.corrections)
    except SealError as error:
        findings.append(Finding(error.args[0], "workbook", error.args[1]))
    except InputError as error:
        code = "ambiguous" if isinstance(error, AmbiguousError) else "unreadable"
        findings += (Finding(code, "workbook", problem) for problem in error.problems)
    except Exception as error:  # One damaged file must not stop a folder, and must never pass.
        findings.append(
            Finding("not-checked", "workbook", f"The file could not be checked: {error!r}")
        )
    return checked


def _against_request(seal: Seal, wanted: Request) -> Iterator[Finding]:
    """Yield a finding if the fingerprint or a source file is not the one that was asked for."""
    if wanted.fingerprint is not None and not same_fingerprint(
        wanted.fingerprint, seal.fingerprint
    ):
        yield Finding("fingerprint", "workbook", _mismatch(wanted.fingerprint, seal.fingerprint))
    for digest, path in wanted.sources.items():
        if digest not in seal.sources:
            message = (
                "This file is not one that the record was made from "
                f"({short_list(seal.sources.values())}): its SHA-256 is {digest}."
            )
            yield Finding("source-differs", str(path), message)


def _mismatch(typed: str, fingerprint: str) -> str:
    """Return the message for a typed fingerprint that is not the record's."""
    count, whole = len(bare_fingerprint(typed)), len(bare_fingerprint(fingerprint))
    if count < whole:
        return (
            f'The fingerprint "{typed}" is too short: it has {count} of {whole} characters. Type '
            "all eight groups from the signed copy."
        )
    return (
        f"The record's fingerprint is {fingerprint}, not {typed}. Unless that is mistyped, this is "
        "not the record that was signed."
    )


def _check_report(
    report: "ReportFile", inspection: Inspection, wanted: Request, checked: Verification
) -> None:
    """Add the checks of a report's pages and signatures to its verification."""
    from eqbook.audit.reports import check_report  # Only a report pays for loading the renderer.

    checked.pages_checked = False
    found = check_report(report, inspection, wanted.trusted)
    checked.findings += found.findings
    checked.notes += found.notes
    checked.pages_checked, checked.extract = found.pages_checked, found.extract
    checked.signatures = found.signatures
    if wanted.strict and not found.pages_checked:
        message = (
            f"{NOT_CHECKED}, because the report has no seal. Issue it again with eqbook report."
        )
        checked.findings.append(Finding("pages-not-checked", "report", message))
    for signature in found.signatures if wanted.strict and wanted.trusted else ():
        if signature.intact and not signature.trusted:
            message = f'The certificate of "{signature.signer}" leads to none given with --trust.'
            checked.findings.append(Finding("signature-untrusted", "report", message))


def against_python(archived: Archived) -> tuple[list[Finding], list[Finding]]:
    """Calculate the record's inputs again, and compare the results with those issued.

    Returns the differences that no correction explains, and the corrections that touch the record.
    """
    try:
        workings = archived.today
    except InputError as error:
        lead = "Today's eqbook refuses the inputs: "
        return [
            Finding("python-differs", "workbook", lead + problem) for problem in error.problems
        ], []
    return corrections.compare(Recalculation(archived.inspection, workings))
