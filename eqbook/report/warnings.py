"""A record's questions, answers and notes, as the report prints them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

from eqbook.problems import counted
from eqbook.record import warning_lists
from eqbook.record.summary import topics
from eqbook.report.blocks import Block, Paragraph, Title
from eqbook.report.selection import Selection
from eqbook.report.subjects import Subject
from eqbook.report.tables import text_table

_MOST_PRINTED = 200
_Row = Mapping[str, Any]


class Warnings:
    """The warnings that belong in a report. `equipment` are the names that it concludes on."""

    def __init__(
        self, selection: Selection, places: Mapping[Subject, str], equipment: Sequence[str]
    ) -> None:
        record = selection.record
        every = record.rows_of(warning_lists.EVERY_WARNING)
        if every:
            self.open, self.answered = (
                [row for row in every if f"{row.get('kind')}s" == heading]
                for heading in (warning_lists.OPEN, warning_lists.ANSWERED)
            )
        else:
            self.open = record.rows_of(topics.OPEN_QUESTIONS)
            self.answered = record.rows_of(topics.ANSWERED_QUESTIONS)
        self.notes = [(code.value, text.value) for code, text in record.texts(topics.WARNINGS)]
        self._has_kinds = record.seal.format > 2
        if selection.items:
            self.open = [row for row in self.open if _may_concern(row, equipment)]
            self.answered = [row for row in self.answered if _may_concern(row, equipment)]
            notes = [
                (row["code"], row["message"]) for row in every if row.get("kind", "Note") == "Note"
            ]
            self.notes = [
                note for note in notes or self.notes if is_on_the_report(note[1], selection, places)
            ]

    def open_on(self, name: str) -> list[str]:
        """Return the open questions whose row names this equipment, or that concern all of it."""
        return [
            row["message"] for row in self.open if name in row.get("equipment", name).split(", ")
        ]

    def on_first_page(self, room: float) -> Iterator[Block]:
        """Yield the open questions that fit into so many lines, and say where any others are."""
        lines = accumulate(0.8 + len(row["message"]) / 110 for row in self.open)
        shown = self.open[: sum(used <= room for used in lines)]
        if self.open:
            yield Title(warning_lists.OPEN, 0)
        yield from (
            Paragraph([row["message"], " ", {"italic": [f"({row['code']})"]}]) for row in shown
        )
        if rest := len(self.open) - len(shown):
            more = counted(rest, "more open question" if shown else "open question")
            yield Paragraph([{"bold": [f"Section 2 has {more}."]}])

    def in_full(self) -> Iterator[Block]:
        """Yield the tables of open questions, of answered ones, and of notes."""
        asked = ("Question", "About", "What is asked")
        rows = [(row["code"], row.get("about", ""), row["message"]) for row in self.open]
        yield from _table(
            f"{warning_lists.OPEN}. ", warning_lists.HOW_TO_ANSWER, asked, rows, 0.16, 0.16, 0.68
        )
        answers = [(row["code"], row["message"], row.get("answer", "")) for row in self.answered]
        header = ("Question", "What was asked", "The engineer's answer")
        yield from _table(f"{warning_lists.ANSWERED}. ", "", header, answers, 0.16, 0.46, 0.38)
        title, text = (
            (warning_lists.NOTES, "These only inform.") if self._has_kinds else ("Warnings", "")
        )
        yield from _table(f"{title}. ", text, ("Code", "What was found"), self.notes, 0.16, 0.84)
        if not (self.open or self.answered or self.notes):
            yield Paragraph(["The calculation raised no question and no note."])


def _table(
    title: str, text: str, header: Sequence[str], rows: Sequence[Sequence[str]], *widths: float
) -> Iterator[Block]:
    """Yield a table with its caption, if it has rows."""
    if rows:
        table = text_table(header, rows[:_MOST_PRINTED], *widths)
        yield replace(table, caption=[{"bold": [title]}, text])
    if rest := len(rows[_MOST_PRINTED:]):
        yield Paragraph([f"The workbook's sheet Warnings has {rest:,} more."])


def _may_concern(question: _Row, equipment: Sequence[str]) -> bool:
    """Whether an extract keeps a question: always, unless it is plainly on other equipment."""
    names = question.get("equipment", "")
    return (
        not (names and equipment)
        or names.endswith(" more")
        or any(name in names for name in equipment)
    )


def is_on_the_report(text: str, selection: Selection, places: Mapping[Subject, str]) -> bool:
    """Whether a line belongs in a report. An extract leaves out the lines on other items."""
    named = selection.subjects.by_item.get(text.partition(": ")[0], []) if selection.items else []
    return not named or any(subject in places for subject in named)
