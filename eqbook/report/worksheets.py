"""Each piece of equipment's worksheet, as the report and the page show it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from eqbook.layout.numbers import years
from eqbook.methods.equipment import description
from eqbook.methods.equipment.description import EQUIPMENT
from eqbook.methods.shared.words import NONE
from eqbook.methods.worksheet.members import Member
from eqbook.methods.worksheet.model import TONES, MatterRow, Side
from eqbook.methods.worksheet.sheet import EXPLANATION, WorksheetContent, worksheet_of
from eqbook.problems import counted
from eqbook.report.blocks import Block, Figure, OwnPage, Paragraph, PrintedTable, Title
from eqbook.report.cells import Row
from eqbook.report.notation import Pieces, joined
from eqbook.report.rows import RecordRow, RowReader
from eqbook.report.selection import Selection
from eqbook.report.subjects import Subject
from eqbook.report.tables import text_table
from eqbook.report.warnings import Warnings

MOST_WORKSHEETS = 25
FIRST_FORMAT = 3
"""A record of an earlier format lacks some of what a worksheet shows."""

_MOST_MEMBERS, _MOST_QUESTIONS = 8, 3
_HEADER = ("", "Required", "Demonstrated", "Margin", "Met")
_OF_THE_PLACE = (description.TYPE, description.ZONE)


class Worksheets:
    """The worksheets of a selection. `places` has the section or chapter of each subject."""

    def __init__(self, selection: Selection, places: Mapping[Subject, str]) -> None:
        self.selection, self.record = selection, selection.record
        sections = {subject.row: place for subject, place in places.items()}
        self._reader = RowReader(selection.reducer, lambda row: sections.get(row, ""))
        self._has_sections = bool(places)
        pool = selection.worked if selection.items else selection.subjects.all
        self._equipment = [subject for subject in pool if subject.kind == EQUIPMENT]
        if self.record.seal.format < FIRST_FORMAT:
            self._equipment = []

    @property
    def chosen(self) -> list[Subject]:
        """The equipment that gets a worksheet: all of it, or in a large record some that fails."""
        if self.selection.items or len(self._equipment) <= MOST_WORKSHEETS:
            return self._equipment
        failing = self.selection.subjects.failing
        return [subject for subject in self.selection.concluded if subject in failing][
            :MOST_WORKSHEETS
        ]

    def scope(self) -> str:
        """Return the sentences that say which worksheets a large record leaves out, or ""."""
        count, shown = len(self._equipment), len(self.chosen)
        if shown == count:
            return ""
        failing = sum(subject in self.selection.subjects.failing for subject in self._equipment)
        return (
            f"With more than {MOST_WORKSHEETS} pieces of equipment, only those that are not "
            f"qualified get a worksheet, and at most {MOST_WORKSHEETS}. That is {shown} of "
            f"{failing:,} here. For any other, run eqbook report with --item and its name."
        )

    def pages(self) -> Iterator[OwnPage]:
        """Yield a page for each chosen piece, with charts that it shows if there is room."""
        from eqbook.report.charts import profile_figure  # The page's server needs no matplotlib.

        questions = Warnings(self.selection, {}, [])
        for subject in self.chosen:
            sheet = self._worksheet(subject.row)
            blocks: list[Block] = [
                Title(f"Worksheet for {subject.item}"),
                self._heading(subject, sheet),
                self._table(sheet),
                *self._questions(subject, questions),
                _members(sheet.members),
            ]
            yield OwnPage(blocks, [profile_figure(sheet.charts)] if sheet.charts else [])

    def for_the_page(self, subject: Subject) -> tuple[PrintedTable, list[Figure]]:
        """Return a piece's table and charts alone."""
        from eqbook.report.charts import profile_figure

        sheet = self._worksheet(subject.row)
        return self._table(sheet), [profile_figure(sheet.charts)] if sheet.charts else []

    def _worksheet(self, row: Row) -> WorksheetContent:
        return worksheet_of(RecordRow(self._reader, row))

    def _heading(self, subject: Subject, sheet: WorksheetContent) -> PrintedTable:
        """Return the conclusion, beside where the piece is and what else the conclusion says."""
        described = description.describe(self.record.values_in(subject.row))
        stated = {
            field.label: text
            for field, text in described.texts.items()
            if not field.is_headline and field not in _OF_THE_PLACE
        }
        rows = (
            joined(([{"italic": [label]}, f": {text}."] for label, text in facts.items()), " ")
            for facts in (stated, sheet.place)
        )
        cells = [[{described.tone: [described.statement]}], joined(filter(None, rows), "\n")]
        return replace(text_table((), [cells], 0.24, 0.76), style="conclusions")

    def _table(self, sheet: WorksheetContent) -> PrintedTable:
        """Return the table of required against demonstrated."""
        header, widths = [*_HEADER], [0.135, 0.3, 0.315, 0.115, 0.095]
        rows = list(map(_cells, sheet.lines))
        if self._has_sections:
            header, widths = [*header, "Section"], [*widths, 0.07]
            rows = [[*row, [line.section]] for row, line in zip(rows, sheet.lines, strict=True)]
        return replace(text_table(header, rows, *widths), style="worksheet", note=EXPLANATION)

    def _questions(self, subject: Subject, warnings: Warnings) -> Iterator[Paragraph]:
        """Yield the first open questions on a piece, and say where to find any others."""
        count = int(self.record.values_in(subject.row)[description.OPEN_QUESTIONS.name])
        shown = warnings.open_on(subject.item)[: min(count, _MOST_QUESTIONS)]
        yield from (Paragraph([{"bold": ["Open question: "]}, message]) for message in shown)
        if rest := count - len(shown):
            more = counted(rest, "more open question" if shown else "open question")
            yield Paragraph([{"bold": [f"Section 2 has {more} on this equipment."]}])


def _cells(line: MatterRow) -> list[Pieces]:
    """Return a line's cells. Its values are bold, and its sources faint."""

    def side(shown: Side) -> Pieces:
        value = [{"bold": [shown.value]}] if shown.value else []
        stated = joined(filter(None, (value, [shown.detail] if shown.detail else [])), "\n")
        return joined(
            filter(None, (stated, [{"faint": [shown.source]}] if shown.source else [])), "\n"
        )

    tone = TONES.get(line.met)
    return [
        side(Side(line.matter, line.member)),
        side(line.required),
        side(line.demonstrated),
        side(Side(line.margin.value, source=line.margin.detail)),
        [{tone: [line.met]} if tone else line.met],
    ]


def _members(members: Sequence[Member]) -> PrintedTable:
    """Return the table of the members, with the failures and the shortest lives first."""

    def cells(member: Member) -> list[object]:
        row = member.row
        life = "" if row["life"] is None else years(row["life"])
        fails = "" if row["reason"] == NONE else row["reason"]
        return [
            member.name,
            row["basis"],
            life,
            row["installed"],
            row["replace_by"],
            fails,
            member.section,
        ]

    header = ("Member", "Judged by", "Life", "Installed", "Replace by", "What fails", "Section")
    table = text_table(
        header, list(map(cells, members[:_MOST_MEMBERS])), 0.2, 0.16, 0.13, 0.1, 0.11, 0.23, 0.07
    )
    rest = len(members[_MOST_MEMBERS:])
    note = f"The section on the equipment has {rest:,} more." if rest else ""
    caption = [{"bold": ["Members. "]}, "Failures come first, and then the shortest lives."]
    return replace(table, caption=caption, note=note)
