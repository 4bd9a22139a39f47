"""Verifying one file of an archive, and keeping the little that the register needs of it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from eqbook.archive import names
from eqbook.audit import issued
from eqbook.audit.archived import Archived
from eqbook.audit.inspection import Inspection
from eqbook.audit.issued import IssuedConclusion
from eqbook.audit.verification import Request, Verification, verify_one
from eqbook.layout.numbers import shown
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment.description import EQUIPMENT, MEMBERS, OWNER
from eqbook.methods.equipment.words import NO_REQUIREMENT
from eqbook.problems import Finding, InputError
from eqbook.report.cells import SealedRecord
from eqbook.result_names import ITEM, REPLACE_BY, VERDICT

NOT_A_RECORD = "not-a-record"


class Replacement(NamedTuple):
    replace_by: str
    equipment: str
    member: str


@dataclass
class RecordContents:
    """What a record that verifies says.

    today: the conclusions that today's release gives, where a correction touches the record.
    """

    title: str = ""
    conclusions: list[IssuedConclusion] = field(default_factory=list)
    replacements: list[Replacement] = field(default_factory=list)
    uses: frozenset[names.Name] = frozenset()
    today: dict[str, str] = field(default_factory=dict)


@dataclass
class ArchivedFile:
    """One file. One that fails has no contents, and its number and revision are only claims."""

    checked: Verification
    contents: RecordContents = field(default_factory=RecordContents)

    @property
    def is_record(self) -> bool:
        return [finding.code for finding in self.checked.findings] != [NOT_A_RECORD]


def examine(path: Path) -> ArchivedFile:
    """Verify a file, and read its contents if it passes."""
    archived = None
    with suppress(Exception):  # Verifying meets the same error, and makes a finding of it.
        archived = Archived(path)
    checked = verify_one(path, Request(), archived=archived)
    checked.conclusions, checked.notes = [], []
    if checked.ok:
        try:
            return ArchivedFile(checked, _contents(archived or Archived(path), checked))
        except InputError as error:
            checked.findings += (Finding("not-checked", "workbook", why) for why in error.problems)
    return ArchivedFile(checked)


def _contents(archived: Archived, checked: Verification) -> RecordContents:
    inspection, today = archived.inspection, {}
    if checked.corrections and (equipment := archived.today.outcomes.get(Equipment)):
        today = dict(zip(equipment.rows[ITEM], equipment.rows.get("conclusion", ()), strict=True))
    is_first_format = inspection.seal.format == 1
    return RecordContents(
        issued.identification(inspection.seal).get("Title", ""),
        [*issued.conclusions(inspection), *(_unjudged(inspection) if is_first_format else ())],
        list((_dates_of_format_1 if is_first_format else _dates_of_members)(inspection)),
        frozenset(names.used_in(names.rows_of(archived.today.inputs))),
        today,
    )


def is_date(value: object) -> bool:
    """Whether a result is a date, and not a dash or "not available"."""
    return isinstance(value, str) and value[:1].isdigit()


def _dates_of_members(inspection: Inspection) -> Iterator[Replacement]:
    """Yield each member's replacement date, as the record's own formulas give it."""
    if not any((run.table, run.name) == (MEMBERS, REPLACE_BY) for _, run in inspection.formulas):
        return
    record = SealedRecord(inspection.seal, inspection.engine)
    members, pieces = record.table(MEMBERS), record.table(EQUIPMENT)[ITEM]
    for due, owner, name in zip(members[REPLACE_BY], members[OWNER], members[ITEM], strict=True):
        if is_date(day := shown(due.value, due.run.format_at(due.offset))):
            yield Replacement(day, pieces[int(owner.value) - 1].value, name.value)


def _dates_of_format_1(inspection: Inspection) -> Iterator[Replacement]:
    """Yield the dates of a record that has no members. A part's equipment is its component."""
    rows = issued.results(inspection.seal)
    for (method, item), values in rows.items():
        if is_date(values.get(REPLACE_BY)):
            component = item.rpartition(" / ")[0]
            equipment = component if (method, component) in rows else item
            yield Replacement(values[REPLACE_BY], equipment, item)


def _unjudged(inspection: Inspection) -> Iterator[IssuedConclusion]:
    """Yield the items of format 1 that have a life, but no verdict."""
    for (method, item), values in issued.results(inspection.seal).items():
        if VERDICT not in values and (life := issued.life_in(values)) is not None:
            statement = f"{NO_REQUIREMENT}, by the method {method}"
            yield IssuedConclusion(item, NO_REQUIREMENT, statement, life, values.get(REPLACE_BY))
