"""Calculating records again with new rows, and finding the equipment that moves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat

import pandas as pd

from eqbook.archive import names
from eqbook.archive.catalogue import SUPERSEDED, Catalogue, Filed
from eqbook.archive.lists import cautions_on
from eqbook.archive.new_rows import NewRows, refuse_unused
from eqbook.archive.next_inputs import NextInput, next_input
from eqbook.archive.replacing import rebuilt, revised
from eqbook.audit.archived import Archived
from eqbook.background import on_all_cores
from eqbook.inputs.logs.histories import full_names
from eqbook.inputs.model import Options
from eqbook.inputs.reader import read_inputs
from eqbook.layout.numbers import years
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment.description import TONES, WHAT_FAILS, describe
from eqbook.methods.registry import SCHEMAS
from eqbook.methods.weighted_temperature.table import HISTORY
from eqbook.problems import (
    CalculationWarning,
    Finding,
    InputError,
    counted,
    natural_order,
    progress,
    refuse,
)
from eqbook.record.workings import outcomes_of

_MATERIALS = (names.LIBRARY_MATERIAL, names.TESTED_MATERIAL)
_ROUND_OFF, _MOST_WARNINGS = 1e-9, 5


@dataclass(frozen=True)
class PieceState:
    """What a calculation says of one piece. `statement` adds any conditions of a pass."""

    conclusion: str
    life: float | None
    replace_by: str | None
    statement: str
    reason: str

    def __str__(self) -> str:
        life = "" if self.life is None else f", {years(self.life)}"
        due = f", replace by {self.replace_by}" if self.replace_by else ""
        return f"{self.statement}{life}{due}" + (f" ({self.reason})" if self.reason else "")

    def is_like(self, other: "PieceState") -> bool:
        lives = (self.life or 0.0, other.life or 0.0)
        is_same = (self.statement, self.replace_by) == (other.statement, other.replace_by)
        return is_same and math.isclose(*lives, rel_tol=_ROUND_OFF)


@dataclass(frozen=True)
class Movement:
    """One piece whose conclusion, life or date moves."""

    record: str
    equipment: str
    old: PieceState
    new: PieceState
    number: str | None
    revision: str | None
    remarks: list[str]

    @property
    def harm(self) -> tuple[bool, bool, int, float]:
        """A key that sorts the worst first: worse conclusions, and then the most life lost."""
        before, after = (list(TONES).index(state.conclusion) for state in (self.old, self.new))
        old_life, new_life = self.old.life, self.new.life
        share = new_life / old_life if old_life and new_life is not None else 1.0
        is_better = after > before or (after == before and share > 1)
        return is_better, after >= before, after, share


@dataclass
class Recalculated:
    """One record that the new rows concern. One with `problems` could not be calculated again.

    replaced, shown: the names that get new rows, and the same with each history's sensor.
    """

    record: str
    number: str | None
    revision: str | None
    replaced: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    next_input: NextInput | None = None
    shown: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Effects:
    """What new rows do to an archive. `untouched` counts the current records that use none."""

    records: list[Recalculated]
    untouched: int
    warnings: list[Finding]

    @property
    def changes(self) -> list[Movement]:
        moved = (movement for record in self.records for movement in record.movements)
        return sorted(moved, key=lambda it: (it.harm, natural_order(it.equipment)))

    @property
    def not_calculated(self) -> list[Recalculated]:
        return [record for record in self.records if record.problems]

    @property
    def tally(self) -> str:
        """Sentences that account for every record that is not superseded."""
        left, moved = len(self.not_calculated), len(self.changes)
        return (
            f"{counted(moved, 'piece')} of equipment would change, in the "
            f"{counted(len(self.records) - left, 'record')} calculated again. "
            f"Current records that use none of the names: {self.untouched:,}."
            + (f" NOT CALCULATED: {left:,}, so the list may be incomplete." if left else "")
        )


def effects_of(catalogue: Catalogue, new: NewRows, *, in_parallel: bool = False) -> Effects:
    """Calculate each record that is not superseded again, if it uses one of the new names."""
    refuse_unused(new, catalogue.records)
    sound = {record.checked.fingerprint for record in catalogue.records if record.ok}
    in_force = [record for record in catalogue.records if record.is_in_force]
    keys = {name.key for name in new.groups}
    touched = [record for record in in_force if _uses_any(record, keys)]
    records = []
    for record in on_all_cores(_recalculate, touched, repeat(new), in_parallel=in_parallel):
        records.append(record)
        progress.info("Calculated %s of %s again", len(records), len(touched))
    if all(record.problems for record in records):
        refuse(f"{record.record}: {problem}" for record in records for problem in record.problems)
    records += (
        _begun(record, problems=["It fails verification, so its inputs are not relied on."])
        for record in catalogue.records
        if record.status != SUPERSEDED and not record.ok and record.checked.fingerprint not in sound
    )
    return Effects(records, len(in_force) - len(touched), new.warnings)


def _uses_any(record: Filed, keys: set[names.Name]) -> bool:
    return any(name.key in keys for name in record.contents.uses) or bool(_missed(record, keys))


def _missed(record: Filed, keys: set[names.Name]) -> list[str]:
    """Say which materials a record has in another form than the new rows, which so miss them."""
    its_keys = {name.key for name in record.contents.uses}
    missed = []
    for name in sorted(name for name in record.contents.uses if name.kind in _MATERIALS):
        forms = {names.Name(kind, name.key.text) for kind in _MATERIALS}
        if forms & keys and not forms & keys & its_keys:
            tables = " or ".join(table for table, kind in names.KINDS.items() if kind == name.kind)
            missed.append(
                f'It has the material "{name.text}" in {tables}. Give new rows there too.'
            )
    return missed


def _begun(record: Filed, problems: Sequence[str] = ()) -> Recalculated:
    checked = record.checked
    return Recalculated(
        str(record.path), checked.number, checked.revision, [], cautions_on(record), list(problems)
    )


def _recalculate(record: Filed, new: NewRows) -> Recalculated:
    """Calculate one record as it is and with the new rows, both by today's release."""
    outcome = _begun(record, _missed(record, {name.key for name in new.groups}))
    try:
        if not outcome.problems:
            _compare(record, new, outcome)
    except InputError as error:
        outcome.problems = error.problems
    return outcome


def _compare(record: Filed, new: NewRows, outcome: Recalculated) -> None:
    with Archived(record.path).as_input() as path:
        inputs = read_inputs([path], SCHEMAS, Options())
    changed = revised(inputs, new)
    outcome.replaced = [name.text for name in changed.replaced]
    histories = full_names(changed.rows.get(HISTORY.name, ()))
    shown = {names.Name(names.KINDS[HISTORY.name], name): it for name, it in histories.items()}
    outcome.shown = [shown.get(name, name.text) for name in changed.replaced]
    outcome.remarks += changed.remarks
    old_pieces, new_pieces = (
        outcomes_of(rebuilt(inputs, rows)).get(Equipment)
        for rows in (names.rows_of(inputs), changed.rows)
    )
    before, after = dict(_states(old_pieces)), dict(_states(new_pieces))
    if old_pieces and new_pieces:
        outcome.remarks += _new_warnings(old_pieces.warnings, new_pieces.warnings)
    if before.keys() != after.keys():
        raise InputError("The new rows change which equipment it has. Revise it by hand.")
    about = (outcome.number, outcome.revision, outcome.remarks)
    outcome.movements = [
        Movement(outcome.record, name, old, after[name], *about)
        for name, old in before.items()
        if not old.is_like(after[name])
    ]
    if not before:
        outcome.remarks.append("It concludes on no equipment, but its other results may move.")
    outcome.next_input = next_input(rebuilt(inputs, changed.rows), record.path)


def _new_warnings(
    old: Sequence[CalculationWarning], new: Sequence[CalculationWarning]
) -> list[str]:
    """Return the first few questions and notes that the change raises."""
    known = {(warning.code, warning.about, warning.is_open, *warning.equipment) for warning in old}
    raised = [
        f"New {warning.kind}: {warning.message}"
        for warning in new
        if (warning.code, warning.about, warning.is_open, *warning.equipment) not in known
        if warning.code != "no-source" and warning.answer is None
    ]
    rest = len(raised) - _MOST_WARNINGS
    return [*raised[:_MOST_WARNINGS], *([f"And {rest:,} more like these."] if rest > 0 else [])]


def _states(equipment: Equipment | None) -> Iterator[tuple[str, PieceState]]:
    for row in equipment.rows.to_dict("records") if equipment else ():
        values = {str(name): value for name, value in row.items() if pd.notna(value)}
        due = str(values["replace_by"]) if "replace_by" in values else None
        described = describe(values)
        words = described.statement, described.texts.get(WHAT_FAILS, "")
        yield values["item"], PieceState(values["conclusion"], values.get("life"), due, *words)
