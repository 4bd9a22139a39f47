"""An archive's records, and which revision of each calculation is the current one."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from eqbook.archive import revisions
from eqbook.archive.contents import ArchivedFile, RecordContents, examine
from eqbook.archive.names import folded
from eqbook.audit.sweep import Sweep
from eqbook.audit.verification import Verification, unsearched
from eqbook.background import on_all_cores
from eqbook.problems import InputError, natural_order, progress, short_list

CURRENT, SUPERSEDED, AMBIGUOUS = "current", "superseded", "ambiguous"


@dataclass(eq=False)
class Filed:
    """One record, with all the files that hold it: its workbook, its report and any copies.

    A file that fails is always alone. `remarks` say why its status is as it is.
    """

    files: list[Verification]
    contents: RecordContents
    status: str = CURRENT
    remarks: list[str] = field(default_factory=list)

    @property
    def checked(self) -> Verification:
        return self.files[0]

    @property
    def path(self) -> Path:
        return self.checked.record

    @property
    def ok(self) -> bool:
        return self.checked.ok

    @property
    def is_in_force(self) -> bool:
        """Whether its contents are to be listed: it verifies, and nothing clearly replaces it."""
        return self.ok and self.status != SUPERSEDED

    @property
    def label(self) -> str:
        """Its number and revision, or else its file."""
        number, revision = self.checked.number, self.checked.revision
        if not number:
            return str(self.path)
        return f"{number}, revision {revision}" if revision else f"{number}, with no revision"

    @property
    def corrections(self) -> list[str]:
        """The codes of the later corrections that touch it."""
        return list(dict.fromkeys(finding.code for finding in self.checked.corrections))

    def follows(self, other: "Filed") -> bool:
        return revisions.follows(self.checked.revision, other.checked.revision)


@dataclass(frozen=True)
class Catalogue:
    """All records, by number and revision. `passed_over` counts the files that are no records."""

    records: list[Filed]
    passed_over: int


def check_outside(output: Path, archive: Iterable[Path]) -> None:
    """Refuse an output that lies in one of the archive's folders."""
    real = Path(os.path.realpath(output))
    for folder in filter(os.path.isdir, archive):
        if real.is_relative_to(os.path.realpath(folder)):
            raise InputError(
                f"{output}: this is inside the archive {folder}, into which eqbook never writes. "
                "Choose a place outside it."
            )


def catalogue_of(sweep: Sweep, *, in_parallel: bool = False) -> Catalogue:
    """Verify every file of a sweep, and settle each record's status."""
    by_fingerprint: dict[str | Path, Filed] = {}
    passed_over = sweep.others
    examined = on_all_cores(examine, sweep.records, in_parallel=in_parallel)
    for count, file in enumerate(examined, 1):
        progress.info("Verified %s of %s", count, len(sweep.records))
        if file.is_record:
            _add(file, by_fingerprint)
        else:
            passed_over += 1
    records = [
        *by_fingerprint.values(),
        *(Filed([it], RecordContents()) for it in unsearched(sweep)),
    ]
    if not records:
        raise InputError(
            f"{short_list(sweep.records) or 'The archive'}: there is no eqbook record among these "
            "files. Give the folder that has the records or their reports."
        )
    calculations = _by_calculation(records)
    for its_records in calculations:
        _settle(its_records)
    return Catalogue([record for group in calculations for record in group], passed_over)


def _add(file: ArchivedFile, records: dict[str | Path, Filed]) -> None:
    """Add a file to its record. Workbooks are listed before reports."""
    checked = file.checked
    key = checked.fingerprint if checked.ok and checked.fingerprint else checked.record
    files = records.setdefault(key, Filed([], file.contents)).files
    files.append(checked)
    files.sort(key=lambda its_file: its_file.pages_checked is not None)


def _by_calculation(records: Iterable[Filed]) -> list[list[Filed]]:
    """Group the records by number, each group in order. One with no number stands alone."""
    groups: dict[tuple[bool, str], list[Filed]] = {}
    for record in records:
        number = folded(record.checked.number or "")
        alone = record.checked.fingerprint or str(record.path)
        groups.setdefault((not number, number or alone), []).append(record)
    ordered = sorted(groups.values(), key=lambda group: _place_in_the_list(group[0]))
    return [sorted(group, key=lambda record: sum(map(record.follows, group))) for group in ordered]


def _place_in_the_list(record: Filed) -> tuple[bool, list[str | int]]:
    return not record.checked.number, natural_order(record.checked.number or str(record.path))


def _settle(records: list[Filed]) -> None:
    """Give each record of one calculation its status.

    A file that fails supersedes nothing. But it may be a later revision, so it leaves a doubt.
    """
    sound = [record for record in records if record.ok]
    issued = {record.checked.fingerprint for record in sound}
    claims = [record for record in records if record.ok or record.checked.fingerprint not in issued]
    latest = [record for record in claims if not any(other.follows(record) for other in sound)]
    for record in records:
        if any(other.follows(record) for other in sound):
            record.status = SUPERSEDED
            rivals = [other for other in claims if _claim_one_revision(record, other)]
        else:
            rivals = [other for other in latest if other is not record] if record.ok else []
            record.status = CURRENT if record.ok and not rivals else AMBIGUOUS
        record.remarks = [_doubt(record, rival) for rival in rivals if record.ok]


def _claim_one_revision(record: Filed, other: Filed) -> bool:
    first, second = (revisions.spelling(it.checked.revision) for it in (record, other))
    return other is not record and first == second


def _doubt(record: Filed, rival: Filed) -> str:
    """Say why another record of the same calculation may be the current one, and what to do."""
    if not rival.ok:
        return f"{rival.path} fails, and may replace it. Restore that file from a sound copy."
    if record.status == SUPERSEDED:
        return f"A different record, {rival.path}, has the same revision."
    cure = "Move the one that does not count out of the archive."
    if _claim_one_revision(record, rival):
        return f"A different record, {rival.path}, has the same revision. {cure}"
    return f"It is not clear whether it comes before or after {rival.label} ({rival.path}). {cure}"
