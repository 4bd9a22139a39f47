"""Choosing the subjects that a report works in full. The others go in tables of results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from eqbook.methods.equipment.description import EQUIPMENT, MEMBERS, OWNER
from eqbook.methods.registry import result_names
from eqbook.record.summary import topics
from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.report.expressions import Reducer
from eqbook.report.subjects import Subject, Subjects
from eqbook.report.working import ReportState, WorkedSection
from eqbook.result_names import ITEM, LONG_ENOUGH, REASON, VERDICT

MOST_WORKED, FEW = 30, 8
_MOST_TERMS, _MOST_TERMS_OF_AN_ITEM = 60, 2000


class Selection:
    """The subjects to work in full, each with all that it depends on.

    With `items`, those are chosen. Otherwise the order is: the first subject of each kind, then
    those that fail, and then the equipment with the shortest lives.
    """

    def __init__(self, record: SealedRecord, items: Sequence[str]) -> None:
        self.record, self.items = record, items
        self.subjects, self.reducer = Subjects(record), Reducer(record)
        self._uncited = dict.fromkeys(self.subjects.all, "")
        wanted = list(self._named() if items else self._most_pressing())
        # If all are wanted and there is room for them, nobody need ask what each depends on.
        is_all = len(self.subjects.all) <= FEW and set(wanted) >= set(self.subjects.all)
        self._chosen: set[Subject] = set(wanted) if is_all else set()
        for subject in wanted:
            if items or len(self._chosen) < MOST_WORKED:
                self._choose(subject)
        self.worked = sorted(self._chosen)

    @cached_property
    def concluded(self) -> list[Subject]:
        """The equipment in the summary's order: all that fails, and then a few others."""
        equipment = [subject for subject in self.subjects.all if subject.kind == EQUIPMENT]
        numbers = self.record.table(topics.CONCLUSIONS).get(topics.NUMBER, ())
        return [equipment[int(number.value) - 1] for number in numbers]

    def new_state(self, places: dict[Subject, str]) -> ReportState:
        """Return a fresh state for working sections. `places` says where each subject is worked."""
        most = _MOST_TERMS_OF_AN_ITEM if self.items else _MOST_TERMS
        return ReportState(self.record, self.subjects, self.reducer, most, places)

    def roots(self, subject: Subject) -> list[SealedCell]:
        """Return the cells to work for a subject: its results, and others that have a symbol."""

        def is_root(cell: SealedCell) -> bool:
            """Return whether the report works this cell for its own sake."""
            if cell.run.items:
                return cell.run.reported != left_out
            if cell.run.auxiliary or not cell.formula:
                return False
            reduced = self.reducer.reduce(cell)
            says_nothing = reduced.stands_for_a_blank or isinstance(reduced.expression, SealedCell)
            return cell.run.role == "result" or bool(cell.run.symbol and not says_nothing)

        cells = self.record.in_row(subject.row)
        for name in result_names(subject.method).shown_as:
            del cells[name]
        left_out = self._left_out(subject, cells)
        return [cell for cell in cells.values() if cell.applies and is_root(cell)]

    def _left_out(self, subject: Subject, cells: Mapping[str, SealedCell]) -> str | None:
        """Return the result that would mislead or say nothing for a subject that passes."""
        if subject in self.subjects.failing:
            return None
        has_requirement = LONG_ENOUGH in cells and cells[LONG_ENOUGH].applies
        return REASON if has_requirement else VERDICT

    def _choose(self, subject: Subject) -> None:
        """Add a subject, and then every subject that its working cites."""
        if subject in self._chosen:
            return
        self._chosen.add(subject)
        section = WorkedSection(self.new_state(self._uncited), subject).work(self.roots(subject))
        # A conclusion rests on all its members, also on those that do not govern.
        most = None if self.items else _MOST_TERMS if subject.kind == EQUIPMENT else 0
        for other in (*section.needs, *list(section.mentions)[:most]):
            self._choose(other)

    def _named(self) -> Iterator[Subject]:
        """Yield the named subjects with their whole equipment, so that no failure is left out."""
        named = [subject for name in self.items for subject in self.subjects.named(name)]
        members, names = self.record.table(MEMBERS), {subject.item for subject in named}
        pairs = list(zip(members.get(ITEM, ()), members.get(OWNER, ()), strict=True))
        equipment = [subject for subject in self.subjects.all if subject.kind == EQUIPMENT]
        owners = {owner.value for name, owner in pairs if name.value in names}
        owners |= {number for number, subject in enumerate(equipment, 1) if subject in named}
        names |= {name.value for name, owner in pairs if owner.value in owners}
        names |= {equipment[int(owner) - 1].item for owner in owners}
        return (subject for subject in self.subjects.all if subject.item in names)

    def _most_pressing(self) -> Iterable[Subject]:
        """Return the subjects in the order in which they should be worked."""
        every, forms = self.subjects.all, self.subjects.forms
        if len(every) <= FEW:
            return every
        firsts = sorted(
            {
                (subject.kind, *forms.get(subject, ())): subject for subject in reversed(every)
            }.values()
        )
        failing = [subject for subject in self.concluded if subject in self.subjects.failing]
        return [*firsts, *failing, *sorted(self.subjects.failing), *self.concluded]
