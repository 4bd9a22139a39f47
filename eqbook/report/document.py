"""Putting the parts of a report in order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby

from eqbook.layout.model import Tone
from eqbook.methods.equipment.description import EQUIPMENT, MEMBERS
from eqbook.methods.shared import life_curves
from eqbook.record.summary import topics
from eqbook.report import appendices, charts
from eqbook.report.blocks import (
    Block,
    Contents,
    Figure,
    Givens,
    OwnPage,
    Paragraph,
    PrintedTable,
    Step,
    Title,
)
from eqbook.report.cells import Column, SealedCell, SealedRecord
from eqbook.report.cover import Cover
from eqbook.report.inputs import inputs
from eqbook.report.notation import RESULT_DIGITS, plain
from eqbook.report.selection import MOST_WORKED, Selection
from eqbook.report.subjects import Subject
from eqbook.report.tables import TableColumn, column_of, fit_to_page, last_that_fit
from eqbook.report.working import WorkedSection
from eqbook.report.worksheets import Worksheets
from eqbook.result_names import ITEM
from eqbook.version import UNDATED
from eqbook.xlsx.values import from_serial

_FIRST_CHAPTER, _LONG_TABLE = 4, 100
_WHAT_IF = (life_curves.TITLE, "Sensitivity")
_SUPERSEDED = "The life and verdict in this section do not count. They are superseded by {}."
_HOW_TO_READ = (
    "Each step gives its equation, the numbers put in and the result. Beside it are its cell in "
    "the workbook and its source. The equation is that cell's formula. If the formula has "
    "alternatives, only the one that applies is shown. The numbers have enough digits to give the "
    "printed result on a pocket calculator, but the workbook rounds nothing. Results are bold."
)


@dataclass(frozen=True)
class Report:
    """A whole report. The `appendices` are set in two columns."""

    title: str
    number: str
    fingerprint: str
    day: date
    blocks: list[Block]
    appendices: list[Block]


def compose(record: SealedRecord, items: Sequence[str] = ()) -> Report:
    """Make the blocks of a record's report, or of an extract for some `items`."""
    selection = Selection(record, items)
    chapters = _Chapters(selection)
    calculation, cover = list(chapters.blocks()), Cover(selection, chapters.places)
    worksheets = Worksheets(selection, chapters.sections_or_chapters)
    about = (_HOW_TO_READ, _scope(selection), worksheets.scope())
    blocks = [
        *cover.first_page(),
        Contents(2 if len(selection.worked) <= MOST_WORKED / 2 else 1),
        *worksheets.pages(),
        *cover.purpose(),
        *(Paragraph([text]) for text in about if text),
        *cover.assumptions(),
        *inputs(selection.subjects, chapters.document.inputs, is_extract=bool(items)),
        *calculation,
        *appendices.references(record, _FIRST_CHAPTER + len(chapters.methods)),
    ]
    for figure in _figures_in(blocks):  # Now, since the typesetter runs in another thread.
        figure.drawing  # noqa: B018
    appended = [*appendices.reconciliation(selection), *appendices.listing(selection)]
    given = cover.identification
    number = given.get("Calculation number", "Unnumbered calculation")
    revision = f", revision {given['Revision']}" if "Revision" in given else ""
    title = given.get("Title", "Calculation record")
    prepared = record.texts(topics.SIGN_OFF)[0][3]
    day = from_serial(prepared.value).date() if prepared.is_date else UNDATED
    return Report(title, number + revision, record.seal.fingerprint, day, blocks, appended)


def _figures_in(blocks: Iterable[Block]) -> Iterator[Figure]:
    for block in blocks:
        if isinstance(block, OwnPage):
            yield from block.figures
        elif isinstance(block, Figure):
            yield block


def illustrations(selection: Selection) -> tuple[list[Figure], list[PrintedTable]]:
    """Return a report's charts, and its tables of what other inputs would give."""
    blocks = list(_Chapters(selection).exhibits())
    tables = (block for block in blocks if isinstance(block, PrintedTable))
    return (
        list(_figures_in(blocks)),
        [table for table in tables if plain(table.caption).startswith(_WHAT_IF)],
    )


def _scope(selection: Selection) -> str:
    """Return the paragraph that says how much of a large record is worked in full, or ""."""
    worked, count = len(selection.worked), len(selection.subjects.all)
    if selection.items or worked == count:
        return ""
    which = "the first of each kind, and those that fail or govern"
    bound = ", as far as there is room" if worked >= MOST_WORKED else ""
    return (
        f"Of the record's {count:,} calculations, {worked} are worked in full: {which}{bound}. "
        "The others use the same equations, and are listed in tables of results. For any of them "
        "in full, run eqbook report with --item and its name."
    )


def _with_plain_passes_joined(blocks: Iterable[Block]) -> Iterator[Block]:
    """Yield the blocks, with one sentence for conditions that are met and have no numbers."""

    def is_plain_pass(block: Block) -> bool:
        return (
            isinstance(block, Step)
            and block.value == "yes"
            and not (block.condition or block.equation)
        )

    for is_plain, run in groupby(blocks, is_plain_pass):
        if is_plain:
            met = (
                f"{step.label} ({step.cell.rpartition('!')[2]})"
                for step in run
                if isinstance(step, Step)
            )
            yield Paragraph([{"italic": ["Met: "]}, f"{'; '.join(met)}."])
        else:
            yield from run


def _with_alarms(cells: Sequence[SealedCell]) -> TableColumn:
    """Return a table column in which a cell that is red in the record is red too."""
    column = column_of(cells, RESULT_DIGITS)
    column.cells = [
        [{Tone.FAIL: printed}] if cell.run.alarm and cell.value == cell.run.alarm else printed
        for cell, printed in zip(cells, column.cells, strict=True)
    ]
    return column


class _Chapters:
    """The calculation's chapters: one for each method, with a section for each worked subject."""

    def __init__(self, selection: Selection) -> None:
        self.selection, self.record = selection, selection.record
        shown = selection.worked if selection.items else selection.subjects.all
        self.methods = list(dict.fromkeys(subject.method for subject in shown))
        self.places: dict[Subject, str] = {}
        for chapter, method in enumerate(self.methods, _FIRST_CHAPTER):
            worked = (subject for subject in selection.worked if subject.method == method)
            self.places |= {subject: f"{chapter}.{at}" for at, subject in enumerate(worked, 1)}
        cited = dict.fromkeys(selection.subjects.all, "") | self.places
        self.document = selection.new_state(cited)

    @property
    def sections_or_chapters(self) -> dict[Subject, str]:
        """Each subject's section or, if it is only in a table of results, its chapter."""
        chapters = {method: str(at) for at, method in enumerate(self.methods, _FIRST_CHAPTER)}
        every = self.selection.subjects.all
        return {subject: chapters.get(subject.method, "") for subject in every} | self.places

    @cached_property
    def sections(self) -> dict[Subject, WorkedSection]:
        roots = self.selection.roots
        return {
            subject: WorkedSection(self.document, subject, place).work(roots(subject))
            for subject, place in self.places.items()
        }

    def exhibits(self) -> Iterator[Block]:
        """Yield the chapters' charts and further tables. Sections are worked only if need be."""
        for method in self.methods:
            for subject in (subject for subject in self.places if subject.method == method):
                yield from self._figures_of(subject)
            yield from self._exhibits(method)

    def _figures_of(self, subject: Subject) -> Iterator[Figure]:
        """Yield the charts that stand in a subject's own section."""
        yield from charts.subject_figures(self.record, subject, self._cells_using)
        yield from (figure for owner, figure in self._figures if owner == subject)

    @cached_property
    def _figures(self) -> list[tuple[Subject | str, Figure]]:
        """The ordinary charts, each with the worked subject that it is about, or else its sheet.

        On a sheet that has further tables, the charts stay with those.
        """
        with_tables = {column.sheet for column in self.record.columns if column.run.exhibit}
        worked = {(subject.method, subject.item): subject for subject in self.places}

        def owner(method: str, sheet: str, title: str) -> Subject | str:
            subject = worked.get((method, charts.subject_in(title)))
            return subject if subject and sheet not in with_tables else sheet

        return [
            (owner(method, sheet, title), figure)
            for method in self.methods
            for sheet in self._sheets_of(method)
            for title, figure in charts.sheet_figures(self.record, sheet)
            if self._is_wanted(title)
        ]

    def _cells_using(self, subject: Subject) -> Iterator[SealedCell]:
        """Yield the cells of each section that uses a subject's results."""
        for section in self.sections.values() if len(self.places) > 1 else ():
            yield from section.visited if subject in section.needs else ()

    def blocks(self) -> Iterator[Block]:
        """Yield a chapter for each method, with a section of working for each of its rows."""
        sections = self.sections
        for chapter, method in enumerate(self.methods, _FIRST_CHAPTER):
            yield Title(f"{chapter}  {method.replace('-', ' ').capitalize()}")
            for subject in (subject for subject in sections if subject.method == method):
                yield Title(
                    f"{self.places[subject]}  {self.selection.subjects.full_name(subject)}", 2
                )
                if successor := self.selection.subjects.superseded_by(subject):
                    yield Paragraph([{"italic": [_SUPERSEDED.format(successor)]}], leads=True)
                yield from [Givens(given)] if (given := sections[subject].given) else []
                yield from _with_plain_passes_joined(sections[subject].blocks)
                yield from self._figures_of(subject)
            rest = [*self._tables_of_the_rest(method), *self._exhibits(method)]
            worked = sum(subject.method == method for subject in sections)
            # With no title, these would seem to be about the last section's item.
            if worked > 1 and rest:
                yield Title(f"{chapter}.{worked + 1}  Further tables and charts", 2)
            yield from rest

    def _tables_of_the_rest(self, method: str) -> Iterator[Block]:
        """Yield tables of the results of the subjects that are not worked in full."""
        every = () if self.selection.items else self.selection.subjects.all
        tabulated = (
            subject for subject in every if subject.method == method and subject not in self.places
        )
        for _, kind in groupby(tabulated, key=lambda subject: subject.kind):
            subjects, note = list(kind), "They use the same equations."
            if subjects[0].kind == EQUIPMENT and len(subjects) > _LONG_TABLE:
                subjects = [
                    subject
                    for subject in subjects
                    if subject not in self.selection.subjects.failing
                ]
                note += " Those that fail are among the conclusions, and are not repeated."
            if not subjects:
                continue
            results = self.selection.subjects.columns_of(subjects)
            named = self.record.in_row(subjects[0].row).get(ITEM)
            keys = [
                TableColumn(
                    [named.label if named else "Item"], [[subject.item] for subject in subjects]
                )
            ]
            printed = [column_of(cells, RESULT_DIGITS) for cells in results]
            if len(subjects) > _LONG_TABLE:
                printed = last_that_fit(keys, printed)
            yield from fit_to_page(keys, printed, [{"bold": ["Results of the others. "]}, note])

    def _exhibits(self, method: str) -> Iterator[Block]:
        """Yield the tables and charts on a method's sheets that no result depends on."""
        names = {subject.item for subject in self.places}
        others = self.selection.subjects.by_item.keys() - names
        for sheet in self._sheets_of(method):
            shown = [
                column
                for column in self.record.columns
                if column.sheet == sheet and column.run.exhibit
            ]
            for _, columns in groupby(
                shown, key=lambda column: (column.run.table, column.run.topic)
            ):
                yield from self._exhibit(list(columns), others)
            yield from (figure for owner, figure in self._figures if owner == sheet)

    def _is_wanted(self, title: str) -> bool:
        """Whether a chart is shown. An extract has those of its subjects and their profiles."""
        return (
            not self.selection.items
            or charts.is_about(title, {subject.item for subject in self.places})
            or charts.is_about(title, self._names_in_use)
        )

    @cached_property
    def _names_in_use(self) -> set[str]:
        """The names of the worked subjects, and all that was typed in the rows that they use."""
        inputs = self.document.inputs if self.sections else set()
        rows = {cell.row for cell in inputs}
        typed = (cell.value for row in rows for cell in self.record.in_row(row).values())
        return {subject.item for subject in self.places} | set(map(str, typed))

    def _exhibit(self, columns: Sequence[Column], others: set[str]) -> Iterator[Block]:
        """Yield one such table, without empty rows and those of the items in `others`."""
        table = self.record.table(columns[0].run.table)
        names = table.get(ITEM, ())
        rows = range(len(table[columns[0].run.name]))
        shown = [table[column.run.name] for column in columns if column.run.name != ITEM]
        kept = [
            at
            for at in rows
            if (not names or names[at].value not in others)
            and any(cells[at].applies for cells in shown)
        ]
        if not kept:
            return
        key, *printed = (
            _with_alarms([table[name][at] for at in kept])
            for name in dict.fromkeys(column.run.name for column in columns)
        )
        where = table[columns[0].run.name][kept[0]].where
        is_cut = any(cell.value in others for cell in names)
        more = " Items that are not worked in full are only on the sheet." if is_cut else ""
        title, sentences = columns[0].run.topic or columns[0].sheet, " ".join(columns[0].sentences)
        yield from fit_to_page(
            [key], printed, [{"bold": [f"{title}. "]}, f"{sentences}{more} [{where}]"]
        )

    def _sheets_of(self, method: str) -> Iterator[str]:
        """Yield a method's sheets. One with no results or members goes with the sheet before."""
        current = self.selection.subjects.all[0].method
        for sheet in self.record.seal.sheets:
            current = EQUIPMENT if any(run.table == MEMBERS for run in sheet.runs) else current
            current = next((run.method for run in sheet.runs if run.items), current)
            if current == method:
                yield sheet.name
