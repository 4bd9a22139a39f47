"""The report's first page, and its sections on purpose and assumptions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from eqbook.layout.numbers import ALL_DIGITS
from eqbook.methods.equipment import description
from eqbook.methods.equipment.description import (
    CONCLUSION,
    DOUBTS_LABEL,
    EQUIPMENT,
    ConclusionField,
)
from eqbook.methods.shared.words import NONE
from eqbook.record.summary import topics
from eqbook.report.blocks import Block, Paragraph, PrintedTable, Title
from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.report.notation import Pieces, joined, plain, value_of
from eqbook.report.selection import Selection
from eqbook.report.subjects import Subject
from eqbook.report.tables import text_table

PURPOSE = "Purpose"
_ROOM = 16
"""The lines that the first page has for conclusions."""

_MOST_WARNINGS = 200


class Cover:
    def __init__(self, selection: Selection, places: Mapping[Subject, str]) -> None:
        self.selection, self.record, self.places = selection, selection.record, places
        self.identification = self.record.identification(topics.IDENTIFICATION)
        self._rows = self._conclusions() or [[[line]] for line in self._results()]

    def first_page(self) -> Iterator[Block]:
        """Yield the identification, the conclusions that fit on page 1, and the sign-off."""
        rows = [
            entry for entry in self.identification.items() if entry[0] not in (PURPOSE, "Title")
        ]
        yield text_table((), rows, 0.22, 0.78)
        yield Title("Conclusions" if self._has_conclusions else "Results", 0)
        if self.selection.items:
            names = ", ".join(self.selection.items)
            yield Paragraph([{"bold": [f"This is an extract, for {names} alone."]}])
        else:
            yield from _paragraphs(self.record, topics.TALLY)
        yield from self._as_blocks(self._rows[: self._rows_that_fit])
        if rest := len(self._rows) - self._rows_that_fit:
            yield Paragraph([{"bold": [f"There are {rest:,} more. Section 1 has them."]}])
        yield from _paragraphs(self.record, topics.LIMITS)
        yield from (Title("Sign-off", 0), self._sign_off())

    def purpose(self) -> Iterator[Block]:
        """Yield section 1: the purpose, and any conclusions that page 1 had no room for."""
        is_cut = len(self._rows) > self._rows_that_fit
        yield Title("1  Purpose, and further conclusions" if is_cut else "1  Purpose")
        yield Paragraph([self.identification.get(PURPOSE, "The record states no purpose.")])
        if is_cut:
            yield from self._as_blocks(self._rows[self._rows_that_fit :])

    def assumptions(self) -> Iterator[Block]:
        yield Title("2  Assumptions and doubts")
        yield from _paragraphs(self.record, topics.ASSUMPTIONS)
        warnings = self._warnings()
        if not warnings:
            yield Paragraph(["The calculation raised no warning."])
            return
        yield text_table(("Warning", "What is in doubt"), warnings[:_MOST_WARNINGS], 0.2, 0.8)
        if rest := len(warnings[_MOST_WARNINGS:]):
            yield Paragraph([f"The workbook's sheet Warnings has {rest:,} more."])

    @property
    def _has_conclusions(self) -> bool:
        """Whether the record concludes on equipment, and does not only give results."""
        return bool(self._rows) and len(self._rows[0]) > 1

    @property
    def _rows_that_fit(self) -> int:
        """How many conclusions or results fit on the first page."""
        lines = 0.0
        for count, row in enumerate(self._rows):
            lines += 1.6 + max(len(plain(row[-1])) / 75, len(plain(row[0])) / 90)
            if lines > _ROOM:
                return max(count, 1)
        return len(self._rows)

    def _as_blocks(self, rows: Sequence[list[Pieces]]) -> Iterator[Block]:
        if self._has_conclusions:
            headlines = _headlines()
            header = ("Equipment", *(field.label for field in headlines), "Details")
            widths = [0.18, *(0.05 + 0.07 * field.span for field in headlines)]
            yield replace(text_table(header, rows, *widths, 1 - sum(widths)), style="conclusions")
        else:
            yield from (Paragraph(row) for (row,) in rows)

    def _conclusions(self) -> list[list[Pieces]]:
        """Return a table row for each piece of equipment, in the summary's order."""
        summary = self.record.table(topics.CONCLUSIONS)
        pairs = zip(summary.get(topics.NUMBER, ()), summary.get(topics.DOUBTS, ()), strict=True)
        doubts = {int(number.value) - 1: codes.value for number, codes in pairs}
        equipment = [
            subject for subject in self.selection.subjects.all if subject.kind == EQUIPMENT
        ]
        order = list(doubts)
        if self.selection.items:
            order = [at for at, subject in enumerate(equipment) if subject in self.places]
            order.sort(key=lambda at: equipment[at] not in self.selection.subjects.failing)
        return [self._conclusion(equipment[at], doubts.get(at, "see section 2")) for at in order]

    def _conclusion(self, subject: Subject, doubts: str) -> list[Pieces]:
        texts = description.describe(self.record.values_in(subject.row)).texts
        details = [(field.label, text) for field, text in texts.items() if not field.is_headline]
        details += [(DOUBTS_LABEL, doubts), ("Section", self.places.get(subject, NONE))]
        labelled = ([{"italic": [label]}, f": {text}."] for label, text in details if text != NONE)
        headlines: list[Pieces] = [
            [{"bold": [texts[field]]} if field == CONCLUSION else texts.get(field, "")]
            for field in _headlines()
        ]
        return [[subject.item], *headlines, joined(labelled, " ")]

    def _results(self) -> list[str]:
        """Return the sentences that lead a record which concludes on no equipment."""
        lines = [str(text.value) for (text,) in self.record.texts(topics.RESULTS)]
        relevant = [line for line in lines if self._concerns_the_report(line)]
        return relevant or ["It concludes on no equipment. The sections below have its results."]

    def _warnings(self) -> list[tuple[str, str]]:
        every = self.record.table("warnings") if self.selection.items else {}
        rows = zip(every["code"], every["message"], strict=True) if every else None
        return [
            (code.value, message.value)
            for code, message in rows or self.record.texts(topics.WARNINGS)
            if self._concerns_the_report(message.value)
        ]

    def _concerns_the_report(self, text: str) -> bool:
        """Whether a line belongs in this report. An extract leaves out lines on other items."""
        if not self.selection.items:
            return True
        named = self.selection.subjects.by_item.get(text.partition(": ")[0], [])
        return not named or any(subject in self.places for subject in named)

    def _sign_off(self) -> PrintedTable:
        rows = [
            [step.value.removesuffix(" by"), _text(name), _text(day), ""]
            for step, name, _, day, *_ in self.record.texts(topics.SIGN_OFF)
        ]
        table = text_table(("", "Name", "Date", "Signature"), rows, 0.13, 0.33, 0.16, 0.38)
        return replace(table, style="signatures")


def _headlines() -> list[ConclusionField]:
    return [field for field in description.FIELDS if field.is_headline]


def _text(cell: SealedCell) -> str:
    return plain(value_of(cell, ALL_DIGITS))


def _paragraphs(record: SealedRecord, topic: str) -> list[Paragraph]:
    return [Paragraph([text.value]) for (text,) in record.texts(topic)]
