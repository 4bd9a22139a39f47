"""Checking a record against its own seal and formulas, without running any method."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from eqbook.audit import content, similar_names
from eqbook.audit.appearance.options import is_calculation_manual
from eqbook.audit.content import Alteration, is_cut_short
from eqbook.audit.sheets import SheetChecks
from eqbook.layout.numbers import shown
from eqbook.problems import Finding, Note, short_list
from eqbook.record import seal as sealing
from eqbook.record.agreement import disagreeing
from eqbook.record.seal import SealedRun
from eqbook.result_names import VERDICT
from eqbook.xlsx.addresses import located
from eqbook.xlsx.engine import Engine, EngineError
from eqbook.xlsx.package import Package
from eqbook.xlsx.saved import SavedValues
from eqbook.xlsx.values import show_computed
from eqbook.xlsx.workbook import Workbook

_MOST_TRACED = 20
_MOST_OF_A_KIND = 100
_MANUAL = (
    "Calculation is set to manual, so results do not follow a changed input. Excel copies this "
    "setting from the first workbook that it opens. To undo it, choose Formulas, Calculation "
    "Options, Automatic."
)


@dataclass(frozen=True, slots=True)
class RecordedResult:
    """One result, as issued and as the record's formulas give it now."""

    method: str
    item: str
    quantity: str
    label: str
    unit: str
    where: str
    scale: float
    issued: Any
    now: Any

    @property
    def key(self) -> tuple[str, str, str]:
        return self.method, self.item, self.quantity


class Inspection:
    """A record that is open for checking.

    Raises InputError for a file that is not a workbook, and SealError for one that is not a record.
    """

    def __init__(self, data: bytes, name: str) -> None:
        self.book = Workbook(Package(data, name), is_strict=True)
        self.seal = sealing.read(self.book)
        self.formulas = [(sheet, run) for sheet, run in self.seal.runs() if run.formula]
        self.notes: list[str] = []

    @cached_property
    def engine(self) -> Engine:
        return Engine(self.book.package.data, from_1904=self.book.from_1904)

    @cached_property
    def _sheet_checks(self) -> SheetChecks:
        return SheetChecks(self.book, self.seal)

    def check_while_calculating(self) -> None:
        """Start the engine, and use the time until it is done to check the first sheets."""
        evaluation = self.engine.start()
        with self.book.package.reading():
            self._sheet_checks.go_on(until=evaluation.done)

    @cached_property
    def _sheets(self) -> SheetChecks:
        """What was found in all the sheets."""
        with self.book.package.reading():
            self._sheet_checks.go_on()
        return self._sheet_checks

    @cached_property
    def _listing(self) -> list[content.ListingRow]:
        return list(content.listing_rows(self.book))

    @property
    def alterations(self) -> list[Alteration]:
        """Return the cells that are not as issued."""
        return self._sheets.alterations

    @cached_property
    def sheet_changes(self) -> list[Finding]:
        """Return a finding for each change to the list of sheets."""
        return list(content.altered_sheets(self.book, self.seal))

    @property
    def may_read_otherwise(self) -> bool:
        """Whether the record, read as an input, may differ from the input that was issued."""
        return bool(self.sheet_changes) or any(
            alteration.may_be_read for alteration in self.alterations
        )

    @cached_property
    def results(self) -> list[RecordedResult]:
        return self._results_now()

    def _results_now(self) -> list[RecordedResult]:
        """Return every result as issued, and as the engine now computes it."""
        found = []
        for sheet, run in ((sheet, run) for sheet, run in self.seal.runs() if run.items):
            now = self.engine.column(sheet, run.row, run.column, run.count)
            for offset, item in enumerate(run.items):
                values = (
                    shown(value, run.format_at(offset))
                    for value in (run.values[offset], now[offset])
                )
                found.append(
                    RecordedResult(
                        run.method,
                        item,
                        run.reported,
                        run.label,
                        run.unit,
                        located(sheet, run.row + offset, run.column),
                        run.scale_at(offset),
                        *values,
                    )
                )
        return found

    def findings(self, second_opinion: bytes | None = None) -> list[Finding]:
        """Run every check of the file, and return what fails. Notes are added to `notes`.

        `second_opinion` is the same workbook after another program has recalculated it.
        """
        with suppress(EngineError):  # It comes again, and is reported, where a value is needed.
            self.engine.start()
        with self.book.package.reading():
            names = list(content.altered_names(self.book, self.seal))
            others = [*self.sheet_changes, *self._sheets.appearance]
            self.notes += _merged_notes(
                finding for finding in (*names, *others) if isinstance(finding, Note)
            )
            names, others = (
                [finding for finding in findings if not isinstance(finding, Note)]
                for findings in (names, others)
            )
            is_altered = bool(self.alterations or names or self.sheet_changes)
            if not is_altered:
                others += content.unlisted_formulas(self._listing, self.seal)
        try:
            others += self._saved_values(is_altered)
            if not is_altered:
                others += (*self._failed_checks(), *self._listed_values())
            if second_opinion:
                others += self._second_opinion(SavedValues(second_opinion))
            traced = list(self._with_effects(names))
        except EngineError as error:
            traced = [
                *(
                    Finding(alteration.code, alteration.where, alteration.message)
                    for alteration in self.alterations
                ),
                *names,
            ]
            others.append(
                Finding(
                    "not-checked", "workbook", f"The formulas could not be recalculated: {error}"
                )
            )
        if not self.formulas:
            others.append(Finding("not-checked", "workbook", "The record has no formula to check."))
        return _capped([*traced, *others])

    def _with_effects(self, names: list[Finding]) -> Iterator[Finding]:
        """Yield each change with the results that it moves, found by undoing that change alone."""
        results = self.results
        moved = _moved(results, [result.issued for result in results])
        is_alone = len(self.alterations) + len(names) == 1
        for number, alteration in enumerate(self.alterations):
            effect = _effect(moved) if is_alone or not moved else ""
            if not effect and number < _MOST_TRACED:
                self.engine.enter(
                    alteration.sheet,
                    *alteration.place,
                    alteration.issued.value,
                    alteration.issued.formula,
                )
                effect = _effect(_moved(results, [other.now for other in self._results_now()]))
                self.engine.enter(
                    alteration.sheet,
                    *alteration.place,
                    alteration.now.value,
                    alteration.now.formula,
                )
            yield Finding(
                alteration.code, alteration.where, f"{alteration.message} {effect}".rstrip()
            )
        for finding in names:
            effect = (
                _effect(moved)
                if is_alone or not moved
                else _effect(moved).replace(
                    "It changes", "Together with the other changes, it changes"
                )
            )
            yield replace(finding, message=f"{finding.message} {effect}")
        if not (self.alterations or names):
            for result in moved:
                message = (
                    f"{result.label} of {result.item} was issued as "
                    f"{show_computed(result.issued)}, and its formula now gives "
                    f"{show_computed(result.now)}."
                )
                yield Finding("result-changed", result.where, message)

    def _failed_checks(self) -> Iterator[Finding]:
        """Yield each live check that no longer passes.

        The fingerprint does not cover the constants that Python computed, so only these checks
        prove them.
        """
        for sheet, run in (
            (sheet, run) for sheet, run in self.formulas if run.values and not run.items
        ):
            for offset, issued, now in self._against_engine(sheet, run, run.values):
                yield Finding(
                    "result-changed",
                    located(sheet, run.row + offset, run.column),
                    f"{run.label} was issued as {show_computed(issued)}, and its formula now "
                    f"gives {show_computed(now)}.",
                )

    def _listed_values(self) -> Iterator[Finding]:
        """Yield each value in the formula listing that its cell no longer gives."""
        runs: dict[tuple[str, int], list[SealedRun]] = {}
        for sheet, run in self.formulas:
            runs.setdefault((sheet, run.column), []).append(run)
        for sheet, (row, column), _, _, value in self._listing:
            containing = (
                run for run in runs.get((sheet, column), ()) if 0 <= row - run.row < run.count
            )
            scale = next((run.scale_at(row - run.row) for run in containing), 0.0)
            now = self.engine.value(sheet, row, column)
            if (
                value is not None
                and disagreeing([value], [now], scale)
                and not is_cut_short(value, now)
            ):
                yield Finding(
                    "listing-differs",
                    located(sheet, row, column),
                    f"The listing gives {show_computed(value)}, and the cell {show_computed(now)}.",
                )

    def _saved_values(self, is_altered: bool) -> list[Finding]:
        """Compare the values saved in the file with what their formulas give."""
        has_values = any(
            value not in (None, "") for values in self._sheets.saved.values() for value in values
        )
        stale = self._stale_values(is_altered) if has_values else []
        if not is_altered and self._is_explained_by_similar_names(stale):
            stale = []
        if not has_values:
            self.notes.append(
                "The file has no saved values, as after a save by openpyxl. Its formulas were "
                "recalculated, but Protected View and previews will show them empty."
            )
        if is_calculation_manual(self.book):
            if stale or not has_values:
                return [Finding("option-changed", "workbook", _MANUAL), *stale]
            self.notes.append(f"{_MANUAL} Every saved value is still right.")
        return stale

    def _is_explained_by_similar_names(self, stale: list[Finding]) -> bool:
        """Note the checks that Excel may fail, and say if they account for all stale values."""
        if not (miscounts := similar_names.find(self.formulas, self.engine)):
            return False
        stale_cells = {finding.where for finding in stale}
        failed = [check for check in miscounts if located(check.sheet, *check.place) in stale_cells]
        with similar_names.as_in_excel(failed, self.engine):
            is_explained = bool(failed) and not self._stale_values(is_altered=False)
        names = short_list(dict.fromkeys(f'"{check.name}"' for check in miscounts))
        self.notes.append(
            f"Excel may take some of these names as the same name: {names}. It then shows "
            '"a live check fails" and "not qualified", though the issued results stand. '
            + ("This file was saved in that state. " if is_explained else "")
            + "To get a record that Excel shows correctly, run eqbook calc on this one."
        )
        return is_explained

    def _stale_values(self, is_altered: bool) -> list[Finding]:
        """Return the saved values that differ from their formulas, apart from altered cells."""
        altered = {(alteration.sheet, alteration.place) for alteration in self.alterations}
        stale = [
            Finding(
                "saved-value",
                located(sheet, run.row + offset, run.column),
                f"{run.label} is saved as {show_computed(value)}, but its formula gives "
                f"{show_computed(now)}.",
            )
            for sheet, run in self.formulas
            for offset, value, now in self._against_engine(sheet, run, self._saved(sheet, run))
            if (sheet, (run.row + offset, run.column)) not in altered
            and not (is_altered and value == now)
        ]
        if is_altered and len(stale) > 3:
            cells = short_list(finding.where for finding in stale)
            return [
                Finding(
                    "saved-value",
                    stale[0].where,
                    f"These saved values are not what their formulas now give: {cells}.",
                )
            ]
        return stale

    def _saved(self, sheet: str, run: SealedRun) -> list[Any]:
        """Return the values that are saved with the formulas of a run."""
        return self._sheets.saved.get((sheet, run.row, run.column)) or [None] * run.count

    def _against_engine(
        self, sheet: str, run: SealedRun, values: Sequence[Any]
    ) -> Iterator[tuple[int, Any, Any]]:
        """Yield the offset, the given value and the engine's value wherever the two disagree."""
        now = self.engine.column(sheet, run.row, run.column, run.count)
        return (
            (offset, values[offset], now[offset])
            for offset in disagreeing(values, now, run.scale)
            if not is_cut_short(values[offset], now[offset])
        )

    def _second_opinion(self, other: SavedValues) -> Iterator[Finding]:
        """Yield each cell on which LibreOffice and the built-in engine disagree."""
        for sheet, run in self.formulas:
            values = other.column(sheet, run.row, run.column, run.count)
            for offset, value, now in self._against_engine(sheet, run, values):
                message = (
                    f"For {run.label}, LibreOffice gives {show_computed(value)} and the "
                    f"built-in engine {show_computed(now)}."
                )
                yield Finding(
                    "engines-differ", located(sheet, run.row + offset, run.column), message
                )


def _merged_notes(notes: Iterable[Finding]) -> list[str]:
    """Return the notes as texts. A note that stands on many sheets is given once."""
    places: dict[str, list[str]] = {}
    for note in notes:
        places.setdefault(note.message, []).append(note.where)
    return [
        text if sheets == ["workbook"] else f"{short_list(sheets, 3)}: {text}"
        for text, sheets in places.items()
    ]


def _moved(results: list[RecordedResult], before: list[Any]) -> list[RecordedResult]:
    """Return the results whose value now differs from their value in `before`."""
    now, scales = [result.now for result in results], [result.scale for result in results]
    indices = disagreeing(now, before, scales)
    return [
        replace(results[index], issued=before[index])
        for index in indices
        if now[index] != before[index]
    ]


def _effect(moved: list[RecordedResult]) -> str:
    """Return a sentence on which results moved, with the verdicts first."""
    if not moved:
        return "It changes no result."
    verdicts_first = sorted(moved, key=lambda result: result.quantity != VERDICT)
    moves = (
        f'"{result.label}" of {result.item} from {_brief(result.issued)} to {_brief(result.now)}'
        for result in verdicts_first
    )
    return f"It changes {short_list(moves, 4)}."


def _brief(value: Any) -> str:
    """Return a value as short text for a message."""
    return f"{value:.7g}" if isinstance(value, float) else show_computed(value)


def _capped(findings: list[Finding]) -> list[Finding]:
    """Keep the first hundred findings of each kind. One inserted row alters every cell under it."""
    kinds: dict[str, list[Finding]] = {}
    for finding in findings:
        kinds.setdefault(finding.code, []).append(finding)
    kept = []
    for code, same in kinds.items():
        kept += same[:_MOST_OF_A_KIND]
        if rest := same[_MOST_OF_A_KIND:]:
            kept.append(
                Finding(
                    code,
                    rest[0].where,
                    f"There are {len(rest):,} more findings of this kind, starting here.",
                )
            )
    return kept
