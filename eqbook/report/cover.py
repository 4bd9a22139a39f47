"""The report's first page, and its sections on purpose and assumptions."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from eqbook.layout.numbers import ALL_DIGITS
from eqbook.methods.equipment import description
from eqbook.methods.equipment.description import CONCLUSION, EQUIPMENT, ConclusionField, Description
from eqbook.methods.shared.words import NONE
from eqbook.record.conclusions import ALSO_FAILS
from eqbook.record.summary import topics
from eqbook.report.blocks import Block, Paragraph, PrintedTable, Title
from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.report.notation import Pieces, joined, plain, value_of
from eqbook.report.selection import Selection
from eqbook.report.subjects import Subject
from eqbook.report.tables import text_table
from eqbook.report.warnings import Warnings, is_on_the_report
from eqbook.result_names import ITEM

PURPOSE = "Purpose"
_FAILURES = (description.WHAT_FAILS.label, ALSO_FAILS)
_ROOM, _ROOM_WITH_QUESTIONS = 26, 30
"""The lines that the first page has for conclusions, and for those and the open questions."""


class Cover:
    def __init__(self, selection: Selection, places: Mapping[Subject, str]) -> None:
        self.selection, self.record, self.places = selection, selection.record, places
        self.identification = self.record.identification(topics.IDENTIFICATION)
        self._concluded = self._descriptions()
        names = [described.item for described in self._concluded.values()]
        self._warnings = Warnings(selection, places, names)
        self._rows = self._conclusions() or [[[line]] for line in self._results()]

    def first_page(self) -> Iterator[Block]:
        """Yield the identification, the conclusions that fit on page 1, and the sign-off."""
        rows = [
            entry for entry in self.identification.items() if entry[0] not in (PURPOSE, "Title")
        ]
        yield text_table((), rows, 0.22, 0.78)
        yield Title("Conclusions" if self._concluded else "Results", 0)
        if self.selection.items:
            names = ", ".join(self.selection.items)
            yield Paragraph([{"bold": [f"This is an extract, for {names} alone."]}])
        else:
            yield from _paragraphs(self.record, topics.TALLY)
        yield from self._as_blocks(self._rows[: self._rows_that_fit])
        if rest := len(self._rows) - self._rows_that_fit:
            yield Paragraph([{"bold": [f"Section 1 has {rest:,} more."]}])
        used = sum(map(_lines, self._rows[: self._rows_that_fit]))
        yield from _paragraphs(self.record, topics.LIMITS)
        yield from self._warnings.on_first_page(_ROOM_WITH_QUESTIONS - used)
        yield from (Title("Sign-off", 0), self._sign_off())

    def purpose(self) -> Iterator[Block]:
        """Yield section 1: the purpose, and any conclusions that page 1 had no room for."""
        is_cut = len(self._rows) > self._rows_that_fit
        yield Title("1  Purpose, and further conclusions" if is_cut else "1  Purpose")
        yield Paragraph([self.identification.get(PURPOSE, "The record states no purpose.")])
        if is_cut:
            yield from self._as_blocks(self._rows[self._rows_that_fit :])

    def assumptions(self) -> Iterator[Block]:
        """Yield section 2: the assumptions, the questions with their answers, and the notes."""
        yield Title("2  Assumptions, questions and answers")
        yield from _paragraphs(self.record, topics.ASSUMPTIONS)
        yield from self._warnings.in_full()

    @property
    def _rows_that_fit(self) -> int:
        """How many conclusions or results fit on the first page."""
        lines = 0.0
        for count, row in enumerate(self._rows):
            lines += _lines(row)
            if lines > _ROOM:
                return max(count, 1)
        return len(self._rows)

    @cached_property
    def _headlines(self) -> list[ConclusionField]:
        """The fields that have a column of their own, and a value for any equipment."""
        given = {field for described in self._concluded.values() for field in described.texts}
        return [field for field in description.FIELDS if field.is_headline and field in given]

    def _as_blocks(self, rows: Sequence[list[Pieces]]) -> Iterator[Block]:
        """Yield some conclusions as a table, or some results as paragraphs."""
        if self._concluded:
            header = ("Equipment", *(field.label for field in self._headlines), "Details")
            widths = [0.16, *(0.05 + 0.06 * field.span for field in self._headlines)]
            yield replace(text_table(header, rows, *widths, 1 - sum(widths)), style="conclusions")
        else:
            yield from (Paragraph(row) for (row,) in rows)

    def _descriptions(self) -> dict[Subject, Description]:
        """Describe the equipment that the report concludes on, in the summary's order."""
        subjects = self.selection.subjects
        equipment = [subject for subject in subjects.all if subject.kind == EQUIPMENT]
        if self.selection.items:
            chosen = [subject for subject in equipment if subject in self.places]
            chosen.sort(key=lambda subject: subject not in subjects.failing)
        else:
            chosen = self.selection.concluded
        return {
            subject: description.describe(self.record.values_in(subject.row)) for subject in chosen
        }

    def _conclusions(self) -> list[list[Pieces]]:
        """Return a table row for each piece of equipment."""
        remarks = self._remarks()
        return [
            self._conclusion(
                described, [*remarks[described.item], ("Section", self.places.get(subject, NONE))]
            )
            for subject, described in self._concluded.items()
        ]

    def _remarks(self) -> dict[str, list[tuple[str, str]]]:
        """Return the summary's remarks on each piece. Format 2 has its warnings' codes instead."""
        found = defaultdict(list)
        for row in self.record.rows_of(topics.REMARKS):
            found[row[ITEM]].append((row["label"], row["text"]))
        summary = self.record.table(topics.CONCLUSIONS)
        for item, codes in zip(summary.get(ITEM, ()), summary.get(topics.DOUBTS, ()), strict=False):
            found[item.value].append(("Doubts", codes.value))
        return found

    def _conclusion(
        self, described: Description, remarks: Sequence[tuple[str, str]]
    ) -> list[Pieces]:
        """Return one row of the conclusions: the name, the headlines, and all else as details."""
        texts = described.texts
        details = [(field.label, text) for field, text in texts.items() if not field.is_headline]
        failures_first = sorted([*details, *remarks], key=lambda detail: detail[0] not in _FAILURES)
        labelled = (
            [{"italic": [label]}, f": {text}."] for label, text in failures_first if text != NONE
        )
        headlines: list[Pieces] = [
            [{described.tone: [texts[field]]} if field == CONCLUSION else texts.get(field, "")]
            for field in self._headlines
        ]
        return [[described.item], *headlines, joined(labelled, " ")]

    def _results(self) -> list[str]:
        """Return the sentences that lead a record which concludes on no equipment."""
        lines = [str(text.value) for (text,) in self.record.texts(topics.RESULTS)]
        relevant = [line for line in lines if is_on_the_report(line, self.selection, self.places)]
        return relevant or ["It concludes on no equipment. The sections below have its results."]

    def _sign_off(self) -> PrintedTable:
        rows = [
            [step.value.removesuffix(" by"), _text(name), _text(day), ""]
            for step, name, _, day, *_ in self.record.texts(topics.SIGN_OFF)
        ]
        table = text_table(("", "Name", "Date", "Signature"), rows, 0.13, 0.33, 0.16, 0.38)
        return replace(table, style="signatures")


def _lines(row: Sequence[Pieces]) -> float:
    """Estimate how many lines a conclusion or a result takes."""
    return 1.6 + max(len(plain(row[-1])) / 60, len(plain(row[0])) / 90)


def _text(cell: SealedCell) -> str:
    return plain(value_of(cell, ALL_DIGITS))


def _paragraphs(record: SealedRecord, topic: str) -> list[Paragraph]:
    return [Paragraph([text.value]) for (text,) in record.texts(topic)]
