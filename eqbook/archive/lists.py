"""The register's lists: the records, their equipment, and the replacement schedule."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from eqbook.archive.catalogue import AMBIGUOUS, CURRENT, SUPERSEDED, Catalogue, Filed
from eqbook.archive.names import folded
from eqbook.audit.issued import IssuedConclusion
from eqbook.audit.verification import CORRECTED_SINCE, Verification
from eqbook.methods.service.equations import HORIZON_YEARS
from eqbook.methods.shared.words import NOT_AVAILABLE
from eqbook.problems import InputError, counted, natural_order, short_list
from eqbook.report.subjects import nearest

FAILS = "FAILS"
_MOST_FINDINGS = 5


@dataclass(frozen=True)
class RegisteredRecord:
    """One record. `record` is its workbook, or else its report. `files` are all that hold it."""

    record: str
    number: str | None
    revision: str | None
    fingerprint: str | None
    ok: bool
    status: str
    title: str
    files: list[str]
    corrections: list[str]
    remarks: list[str]

    @property
    def is_settled(self) -> bool:
        return self.ok and self.status != AMBIGUOUS

    @property
    def standing(self) -> str:
        """The status to show. That a file fails matters more than its place."""
        return self.status if self.ok else FAILS


@dataclass(frozen=True)
class RegisteredPiece:
    """One piece in one record. `also_in` are the other calculations that conclude on it."""

    equipment: str
    record: str
    number: str | None
    revision: str | None
    conclusion: str
    life: float | None
    replace_by: str | None
    statement: str
    status: str
    corrections: list[str]
    also_in: list[str]
    remarks: list[str]


@dataclass(frozen=True)
class ScheduledMember:
    """The next replacement of one member. `conclusion` is that on its equipment."""

    replace_by: str
    equipment: str
    member: str
    number: str | None
    revision: str | None
    record: str
    conclusion: str
    remarks: list[str]


@dataclass(frozen=True)
class Lists:
    """The three lists, narrowed to a date `due` and to the records that use the name `uses`.

    undated: the equipment whose life ends, but that the schedule lacks in whole or in part.
    """

    records: list[RegisteredRecord]
    equipment: list[RegisteredPiece]
    schedule: list[ScheduledMember]
    undated: list[str]
    passed_over: int
    due: date | None
    uses: str | None

    @property
    def ok(self) -> bool:
        return all(row.is_settled for row in self.records)

    @property
    def tally(self) -> str:
        """A sentence that accounts for every file."""
        standings = [row.standing for row in self.records]
        words = {CURRENT: CURRENT, SUPERSEDED: SUPERSEDED, AMBIGUOUS: AMBIGUOUS, FAILS: "failing"}
        counts = ", ".join(f"{standings.count(key):,} {word}" for key, word in words.items())
        using = f' using "{self.uses}" (failing files are counted too)' if self.uses else ""
        return (
            f"{counted(len(standings), 'record')}{using}: {counts}. "
            f"{counted(self.passed_over, 'other file')} passed over."
        )

    @property
    def gaps(self) -> list[str]:
        """Sentences on what the equipment and the schedule leave out."""
        failing, undated = sum(not row.ok for row in self.records), self.undated
        gaps = []
        if failing:
            files = counted(failing, "failing file")
            gaps.append(f"The equipment and the schedule have nothing from {files}.")
        if undated:
            gaps.append(
                f"The schedule lacks dates for {counted(len(undated), 'piece')}, whose records do "
                f"not say when each member was installed: {short_list(undated, 10)}."
            )
        return gaps


def lists_of(catalogue: Catalogue, due: date | None = None, uses: str | None = None) -> Lists:
    """Return the lists. Equipment is most urgent first, and the schedule earliest first."""
    chosen = _using(uses, catalogue.records) if uses is not None else catalogue.records
    concluding = _records_by_equipment(catalogue.records)
    pieces: list[tuple[IssuedConclusion, RegisteredPiece]] = []
    schedule: list[ScheduledMember] = []
    for record in (record for record in chosen if record.is_in_force):
        conclusions = record.contents.conclusions
        rows = [_equipment_row(it, record, concluding[folded(it.equipment)]) for it in conclusions]
        pieces += zip(conclusions, rows, strict=True)
        schedule += _schedule(record, rows)
    equipment = [row for _, row in sorted(pieces, key=lambda piece: piece[0].urgency)]
    schedule = [row for row in schedule if row.replace_by <= (due or date.max).isoformat()]
    schedule.sort(key=lambda row: (row.replace_by, natural_order(row.member)))
    records = list(map(_record_row, chosen))
    undated = {name for record in chosen if record.is_in_force for name in _undated(record)}
    return Lists(
        records,
        equipment,
        schedule,
        sorted(undated, key=natural_order),
        catalogue.passed_over,
        due,
        uses,
    )


def _undated(record: Filed) -> Iterator[str]:
    """Yield the pieces that will have to be replaced, and have no date or only some."""
    dated = {name for due in record.contents.replacements for name in (due.equipment, due.member)}
    for piece in record.contents.conclusions:
        is_limiting = piece.life is not None and piece.life <= HORIZON_YEARS
        must_go = is_limiting or "replaced every" in piece.statement
        if piece.replace_by == NOT_AVAILABLE or (must_go and piece.equipment not in dated):
            yield piece.equipment


def _using(name: str, records: Sequence[Filed]) -> list[Filed]:
    """Return the records that use a name. Those that fail cannot be ruled out, so they stay."""
    wanted = folded(name)
    using = {
        record
        for record in records
        if any(used.key.text == wanted for used in record.contents.uses)
    }
    if not using:
        known = sorted({used.text for record in records for used in record.contents.uses})
        raise InputError(
            f'--uses: no record uses a zone, material, history, service or profile named "{name}". '
            f"{nearest(name, known) if known else ''}".rstrip()
        )
    return [record for record in records if record in using or not record.ok]


def _records_by_equipment(records: Iterable[Filed]) -> dict[str, list[Filed]]:
    found: dict[str, list[Filed]] = {}
    for record in (record for record in records if record.is_in_force):
        for name in {folded(concluded.equipment) for concluded in record.contents.conclusions}:
            found.setdefault(name, []).append(record)
    return found


def _record_row(record: Filed) -> RegisteredRecord:
    checked = record.checked
    findings = checked.lines_by_kind()["Findings"]
    cautions = (f"{file.record}: {mark}." for file in record.files for mark in _cautions(file))
    remarks = [short_list(findings, _MOST_FINDINGS)] if findings else []
    remarks += [*record.remarks, *cautions, *_corrected(record)]
    return RegisteredRecord(
        str(record.path),
        checked.number,
        checked.revision,
        checked.fingerprint,
        record.ok,
        record.status,
        record.contents.title,
        [str(file.record) for file in record.files],
        record.corrections,
        remarks,
    )


def _cautions(file: Verification) -> list[str]:
    """Return what `verify` prints beside a file's OK, but for corrections."""
    return [mark.lower() for mark in file.cautions if mark != CORRECTED_SINCE]


def _corrected(record: Filed) -> list[str]:
    codes = ", ".join(record.corrections)
    return [f"Corrected since issue: {codes}. See eqbook verify."] if codes else []


def _equipment_row(
    concluded: IssuedConclusion, record: Filed, all_on_it: list[Filed]
) -> RegisteredPiece:
    number = folded(record.checked.number or "")
    others = [
        other
        for other in all_on_it
        if other is not record and not (number and folded(other.checked.number or "") == number)
    ]
    remarks = cautions_on(record)
    today = record.contents.today.get(concluded.equipment, concluded.conclusion)
    if today != concluded.conclusion:
        remarks.append(f"Today's eqbook concludes: {today}.")
    if others:
        remarks.append(f"Also concluded on in {'; '.join(other.label for other in others[:5])}.")
    return RegisteredPiece(
        concluded.equipment,
        str(record.path),
        record.checked.number,
        record.checked.revision,
        concluded.conclusion,
        concluded.life,
        concluded.replace_by,
        concluded.statement,
        record.status,
        record.corrections,
        [other.label for other in others],
        remarks,
    )


def cautions_on(record: Filed) -> list[str]:
    """Return what must be read beside anything that is taken from a record."""
    doubt = ["This revision may not be the current one."] if record.status == AMBIGUOUS else []
    return [*doubt, *_corrected(record)]


def _schedule(record: Filed, equipment: Sequence[RegisteredPiece]) -> Iterator[ScheduledMember]:
    """Yield a row for each member's date. It has the remarks on its equipment."""
    pieces, checked = {row.equipment: row for row in reversed(equipment)}, record.checked
    for due in record.contents.replacements:
        piece = pieces.get(due.equipment)
        said = (piece.conclusion, piece.remarks) if piece else ("", cautions_on(record))
        yield ScheduledMember(*due, checked.number, checked.revision, str(record.path), *said)
