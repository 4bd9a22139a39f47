"""The subjects of a record: the materials, items, parts and equipment that have results."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from eqbook.inputs.logs.histories import with_sensor
from eqbook.methods.registry import result_names
from eqbook.methods.shared.words import NONE
from eqbook.problems import InputError, short_list
from eqbook.report.cells import Row, SealedCell, SealedRecord
from eqbook.result_names import REASON, REPLACE_BY, SUPERSEDED_BY, VERDICT

_OF_ANY_KIND = (REPLACE_BY, VERDICT, REASON)


@dataclass(frozen=True, order=True)
class Subject:
    """One item's results by one method.

    `kind` is the table that it stands in, or its method if each subject has a table of its own.
    """

    order: int
    method: str
    kind: str
    item: str
    row: Row

    @property
    def title(self) -> str:
        """Return the name of the subject's method in words."""
        return self.method.replace("-", " ")


class Subjects:
    """All subjects of a record.

    `forms` has the names of the results that each one gets, which show what equations it uses.
    """

    def __init__(self, record: SealedRecord) -> None:
        self.record = record
        self._by_row: dict[Row, Subject] = {}
        self.forms: dict[Subject, list[str]] = {}
        self.failing: set[Subject] = set()
        for column in (column for column in record.columns if column.run.items):
            run = column.run
            for cell, item in zip(column, run.items, strict=True):
                if (row := cell.row) not in self._by_row:
                    kind = run.method if run.single else run.table
                    self._by_row[row] = Subject(len(self._by_row), run.method, kind, item, row)
                if cell.applies and run.reported not in _OF_ANY_KIND:
                    self.forms.setdefault(self._by_row[row], []).append(run.reported)
                if run.reported == REASON and cell.applies and cell.value != NONE:
                    self.failing.add(self._by_row[row])
        self.all = [
            subject
            for subject in self._by_row.values()
            if subject in self.forms or self.results(subject)
        ]
        self.by_item: dict[str, list[Subject]] = {}
        for subject in self.all:
            self.by_item.setdefault(subject.item, []).append(subject)

    def of(self, cell: SealedCell) -> Subject | None:
        """Return the subject that a cell belongs to, if any."""
        return self._by_row.get(cell.row) or self._by_row.get((cell.run.table, None))

    def results(self, subject: Subject) -> dict[str, SealedCell]:
        """Return the cells of a subject's results, by their names."""
        cells = self.record.in_row(subject.row).values()
        return {cell.run.reported: cell for cell in cells if cell.run.items and cell.applies}

    def full_name(self, subject: Subject) -> str:
        """Return a subject's name with its second one, such as a history's sensor."""
        other = self._other_name(subject)
        return with_sensor(subject.item, str(other.value) if other else "")

    def full_name_of(self, item: str) -> str:
        """Return the full name of an item, unless several subjects have that name."""
        subjects = self.by_item.get(item, [])
        return self.full_name(subjects[0]) if len(subjects) == 1 else item

    def second_name(self, subject: Subject) -> str:
        """Return the sentence that gives a subject's second name, or "" if it has none."""
        other = self._other_name(subject)
        return f"The {other.label.lower()} of {subject.item} is {other.value}." if other else ""

    def _other_name(self, subject: Subject) -> SealedCell | None:
        return self.results(subject).get(result_names(subject.method).other_name)

    def superseded_by(self, subject: Subject) -> str:
        """Return what counts in place of a subject's verdict, or "" if that verdict counts."""
        cell = self.record.in_row(subject.row).get(SUPERSEDED_BY)
        return str(cell.value) if cell and cell.applies else ""

    def columns_of(self, subjects: Sequence[Subject]) -> list[list[SealedCell | None]]:
        """Return a column for each result that any of the subjects has, with a cell for each."""
        places = {subject.row: at for at, subject in enumerate(subjects)}
        found: dict[str, list[SealedCell | None]] = {}
        for table in dict.fromkeys(subject.row[0] for subject in subjects):
            for column in (column for column in self.record.tables[table] if column.run.items):
                for cell in (cell for cell in column if cell.row in places and cell.applies):
                    if column.run.reported not in found:
                        found[column.run.reported] = [None] * len(subjects)
                    found[column.run.reported][places[cell.row]] = cell
        shown_as = result_names(subjects[0].method).shown_as
        for name, stand_in in shown_as.items():
            cells = self.record.table(subjects[0].row[0])[stand_in]
            found.pop(stand_in, None)
            found[name] = [cells[subject.row[1] or 0] for subject in subjects]
        if VERDICT not in shown_as:  # The reason says the same, and a pass may have no requirement.
            found.pop(VERDICT, None)
        return list(found.values())

    def named(self, name: str) -> list[Subject]:
        """Return the subjects with this name. If none matches exactly, ignore case and spaces."""
        found = self.by_item.get(name) or [
            subject for subject in self.all if _bare(subject.item) == _bare(name)
        ]
        if not found:
            raise InputError(
                f'The record has no item "{name}". '
                f"{nearest(name, (subject.item for subject in self.all))}"
            )
        return found


def _bare(name: str) -> str:
    """Return a name without spaces and in lower case, for matching."""
    return "".join(name.casefold().split())


def nearest(typed: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known names, or else lists them."""
    names = {name.casefold(): name for name in known}
    close = [name for name in names if typed.casefold() in name][:5]
    close += difflib.get_close_matches(typed.casefold(), names, n=3)
    quoted = [f'"{names[name]}"' for name in dict.fromkeys(close or names)]
    return (
        f"Did you mean {' or '.join(quoted[:5])}?" if close else f"It has {short_list(quoted, 12)}."
    )
