"""Turning the warnings as they were raised into questions with their answers, and notes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from eqbook.inputs.model import Doubt, Entry, Inputs
from eqbook.inputs.schema import ASSUMPTIONS
from eqbook.methods.questions.answers import Answers
from eqbook.methods.questions.concerns import Concerns
from eqbook.methods.questions.names import similar_names
from eqbook.methods.questions.table import QUESTIONS, QUESTIONS_IF_DECISIVE
from eqbook.methods.shared.equations import misses
from eqbook.problems import NOTE, QUESTION, CalculationWarning, Finding, drop_noise, short_list

_MOST_NAMED = 3


@dataclass
class _Merged:
    """The doubts that have the same cause, the same words and the same answer."""

    answer_rows: tuple[int, ...]
    doubts: dict[Doubt, None] = field(default_factory=dict)
    equipment: dict[str, None] = field(default_factory=dict)


def review(
    inputs: Inputs,
    raised: Sequence[Finding],
    equipment: Mapping[str, Sequence[Entry]],
    needed: Mapping[Entry, float],
) -> list[CalculationWarning]:
    """Return every warning of a calculation: open questions, answered ones, and then notes.

    raised: the methods' warnings.
    equipment: the input rows of each piece's members.
    needed: the years that the part or item in each input row must last.
    """
    concerns, answers = Concerns(inputs, equipment), Answers(inputs, equipment)
    merged: dict[object, _Merged] = {}
    notes: dict[object, _Merged] = {}
    general = [*similar_names(inputs), *_open_assumptions(inputs)]
    for warning in dict.fromkeys([*inputs.warnings, *raised, *general]):
        names = concerns.equipment_of(warning)
        doubt, is_question = _weighed(warning, needed)
        if not is_question:
            alike = (doubt.code, _words(doubt)) if _is_of_a_listed_row(doubt) else doubt
            note = notes.setdefault(alike, _Merged(()))
            note.doubts[doubt] = None
            note.equipment |= dict.fromkeys(names)
            continue
        same = (doubt.code, doubt.cause, _words(doubt)) if doubt.cause else doubt
        for name in names or [""]:
            rows = answers.rows_for(doubt, name)
            question = merged.setdefault((same, rows), _Merged(rows))
            question.doubts[doubt] = question.equipment[name] = None
    questions = [_question(question, answers) for question in merged.values()]
    questions.sort(key=lambda question: not question.is_open)
    used = {row for question in merged.values() for row in question.answer_rows}
    return [*questions, *map(_note, notes.values()), *answers.unused(used, questions)]


def without_answers(warnings: Sequence[Finding]) -> list[CalculationWarning]:
    """Return the warnings of reading alone, for which no equipment or answer is known yet."""
    return [
        CalculationWarning(
            warning.code,
            warning.where,
            warning.message,
            QUESTION if warning.code in QUESTIONS else NOTE,
            about=warning.subject if isinstance(warning, Doubt) else "",
        )
        for warning in warnings
    ]


def _open_assumptions(inputs: Inputs) -> Iterator[Doubt]:
    """Yield a question for each assumption that needs confirmation. It concerns everything."""
    table = inputs.get(ASSUMPTIONS)
    for number, entry in enumerate(table.entries if table else (), 1):
        if entry.values.get("unconfirmed") == "yes":
            name, text = f"Assumption {number}", entry.values["assumption"]
            where = entry.place("unconfirmed").where
            yield Doubt(
                "open-assumption", where, f"{name} needs confirmation: {text}", (), name, text
            )


def _weighed(warning: Finding, needed: Mapping[Entry, float]) -> tuple[Doubt, bool]:
    """Return a warning with the required life added to its stake, and whether it is a question."""
    doubt = warning if isinstance(warning, Doubt) else Doubt(**vars(warning))
    would_fail = doubt.would_fail
    if doubt.lesser_life is not None:
        rows = (entry for entry in doubt.concerns if isinstance(entry, Entry))
        years = max((needed.get(entry, 0.0) for entry in rows), default=0.0)
        would_fail = doubt.lesser_life <= 0 or bool(misses(doubt.lesser_life, years))
        if doubt.stake and years:
            doubt = replace(doubt, stake=f"{doubt.stake}, and {drop_noise(years):.4g} are required")
    return doubt, doubt.code in QUESTIONS or (doubt.code in QUESTIONS_IF_DECISIVE and would_fail)


def _is_of_a_listed_row(doubt: Doubt) -> bool:
    """Whether a doubt is on a row that a list repeats, and so may stand once for many pieces."""
    return any(isinstance(row, Entry) and "piece" in row.values for row in doubt.concerns)


def _note(merged: _Merged) -> CalculationWarning:
    first, *_ = doubts = list(merged.doubts)
    return CalculationWarning(
        first.code, first.where, _message(doubts), NOTE, list(merged.equipment)
    )


def _question(merged: _Merged, answers: Answers) -> CalculationWarning:
    """Return one question for some merged doubts, with its answer if it has one."""
    doubts = list(merged.doubts)
    first, is_shared = doubts[0], len({doubt.subject for doubt in doubts}) > 1
    return CalculationWarning(
        first.code,
        first.where,
        _message(doubts),
        QUESTION,
        list(filter(None, merged.equipment)),
        answers.text_of(merged.answer_rows),
        first.cause if is_shared else first.subject,
    )


def _words(doubt: Doubt) -> str:
    """Return a doubt's message without the name in front."""
    return doubt.message.removeprefix(f"{doubt.subject}: ")


def _message(doubts: Sequence[Doubt]) -> str:
    """Return one message for some doubts that have the same words, with what is at stake."""
    by_name = {doubt.subject: doubt for doubt in sorted(doubts, key=_life_left, reverse=True)}
    if len(by_name) == 1:
        (doubt,) = by_name.values()
        stake = f" {doubt.stake[:1].upper()}{doubt.stake[1:]}." if doubt.stake else ""
        return doubt.message + stake
    worst = sorted(by_name.values(), key=_life_left)
    names = short_list((doubt.subject for doubt in worst), _MOST_NAMED)
    stakes = (
        f" For {doubt.subject}, {doubt.stake}." for doubt in worst[:_MOST_NAMED] if doubt.stake
    )
    return f"{names}: {_words(worst[0])}{''.join(stakes)}"


def _life_left(doubt: Doubt) -> float:
    return float("inf") if doubt.lesser_life is None else doubt.lesser_life
