"""Finding the rows of Answers that answer a question."""

from collections.abc import Collection, Iterator, Sequence

from eqbook.inputs.model import Doubt, Inputs
from eqbook.methods.questions.table import ANSWERS, QUESTIONS, QUESTIONS_IF_DECISIVE
from eqbook.problems import CalculationWarning, short_list, suggest


class Answers:
    """The table Answers. Its rows are numbered from 1.

    `equipment` are all the names of equipment. An answer that is about exactly one of them is about
    no other. Apart from that, upper and lower case and spaces do not count.
    """

    def __init__(self, inputs: Inputs, equipment: Collection[str]) -> None:
        self._entries = table.entries if (table := inputs.get(ANSWERS)) else []
        self._equipment = set(equipment)
        self._numbers: dict[tuple[str, str], list[int]] = {}
        for number, entry in enumerate(self._entries, 1):
            key = entry.values["question"], _bare(entry.values["about"])
            self._numbers.setdefault(key, []).append(number)

    def rows_for(self, question: Doubt, equipment: str) -> tuple[int, ...]:
        """Return the rows that answer a question, as far as it concerns one piece of equipment."""
        names = filter(None, (question.subject, question.cause, equipment))
        found = {
            number
            for name in names
            for number in self._numbers.get((question.code, _bare(name)), ())
            if (about := self._value(number, "about")) == name or about not in self._equipment
        }
        return tuple(sorted(found))

    def text_of(self, numbers: Sequence[int]) -> str | None:
        """Return the answer that some rows give, with their sources, or None for no rows."""
        texts = (
            self._value(number, "answer")
            + (f" (Source: {source})" if (source := self._value(number, "source")) else "")
            for number in numbers
        )
        return " ".join(texts) or None

    def unused(
        self, used: Collection[int], asked: Sequence[CalculationWarning]
    ) -> Iterator[CalculationWarning]:
        """Yield a note for each row that is not among the `used` ones."""
        for number, entry in enumerate(self._entries, 1):
            if number not in used:
                code, about = entry.values["question"], entry.values["about"]
                message = (
                    f'The answer to "{code}" about "{about}" fits no question, and is not used. '
                    f"{_advice(code, asked)}"
                )
                yield CalculationWarning("unused-answer", entry.place("about").where, message)

    def _value(self, number: int, key: str) -> str:
        return str(self._entries[number - 1].values.get(key) or "")


def _bare(name: str) -> str:
    """Return a name in lower case and without spaces."""
    return "".join(name.casefold().split())


def _advice(code: str, asked: Sequence[CalculationWarning]) -> str:
    """Return a sentence on what to do with an answer that fits no question."""
    codes = (*QUESTIONS, *QUESTIONS_IF_DECISIVE)
    if code not in codes:
        return f"No question has that code.{suggest(code, codes)}"
    names = [f'"{warning.about}"' for warning in asked if warning.is_open and warning.code == code]
    return f"That question is open about {short_list(names, 3)}." if names else "Delete its row."
