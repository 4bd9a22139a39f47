"""The summary's questions, with their answers, and its notes."""

from collections.abc import Iterator, Mapping, Sequence

from eqbook.layout.model import Block, Form, Heading, Look, Quantity, Table, Text
from eqbook.problems import CalculationWarning
from eqbook.record import warning_lists
from eqbook.record.summary import topics
from eqbook.record.summary.grid import ACROSS, fit_across, labelled

_Lists = Mapping[str, Sequence[CalculationWarning]]


def open_questions(lists: _Lists, *, names_equipment: bool) -> Iterator[Block]:
    """Yield the questions that have no answer, and how to answer them."""
    if questions := lists.get(warning_lists.OPEN):
        yield from (Heading(warning_lists.OPEN), Text(warning_lists.HOW_TO_ANSWER))
        yield _table(topics.OPEN_QUESTIONS, questions, [], names_equipment)


def answers_and_notes(lists: _Lists, *, names_equipment: bool) -> Iterator[Block]:
    """Yield the questions that have an answer, and then the notes."""
    if questions := lists.get(warning_lists.ANSWERED):
        yield Heading(warning_lists.ANSWERED)
        answer = Quantity("answer", "The engineer's answer", look=Look(span=4))
        yield _table(topics.ANSWERED_QUESTIONS, questions, [answer], names_equipment)
    if notes := lists.get(warning_lists.NOTES):
        yield Heading(warning_lists.NOTES)
        yield Form([labelled(note.code, note.message) for note in notes], topics.WARNINGS)
    if not lists:
        yield from (Heading("Questions and notes"), Text("None."))


def _table(
    name: str,
    questions: Sequence[CalculationWarning],
    last: Sequence[Quantity],
    names_equipment: bool,
) -> Table:
    columns = [
        Quantity("code", "Question"),
        Quantity("about", "About", look=Look(span=2)),
        *([Quantity("equipment", "Concerns", look=Look(span=2))] if names_equipment else []),
        Quantity("message", "What is asked"),
        *last,
    ]
    (fitted,) = fit_across(columns, ACROSS, ["message"])
    return Table(name, warning_lists.columns_of(questions), fitted)
