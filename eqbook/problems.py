"""What eqbook tells its user: findings, refusals and progress, and helpers for their words."""

import difflib
import logging
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

progress = logging.getLogger("eqbook.progress")
_MOST_ALIKE = 5
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_IN_A_CELL = re.compile(
    r"(?P<origin>.*?(?:!|, ))(?P<column>[A-Z]{1,3})(?P<row>[0-9]+): (?P<message>.*)"
)
_PARTICULARS = re.compile(r'"[^"]*"|[-+]?[0-9][0-9.,e+-]*')


@dataclass(frozen=True)
class Finding:
    """A warning about a calculation, or a fault found in a workbook."""

    code: str
    where: str
    message: str


class Note(Finding):
    """Something that was added to a record, but that alters nothing in it."""


QUESTION, NOTE = "question", "note"


@dataclass(frozen=True, eq=False)
class CalculationWarning(Finding):
    """A question, which could overturn a verdict and must be answered, or a note, which informs.

    equipment: the names of the equipment that it concerns.
    about: the name to type under About, in the row of Answers that answers it.
    """

    kind: str = NOTE
    equipment: list[str] = field(default_factory=list)
    answer: str | None = None
    about: str = ""

    @property
    def is_open(self) -> bool:
        """Whether it is a question that has no answer."""
        return self.kind == QUESTION and self.answer is None

    def __eq__(self, other: object) -> bool:
        """Compare as a `Finding`, which is all that a warning was in earlier releases."""
        if not isinstance(other, Finding):
            return NotImplemented
        return (self.code, self.where, self.message) == (other.code, other.where, other.message)

    __hash__ = Finding.__hash__


@dataclass(frozen=True)
class Reconciliation:
    """How many formula cells were compared, how many disagree, and the largest difference."""

    cells: int
    disagreements: int
    largest_difference: float


class EqbookError(Exception):
    """A refusal. Each of `problems` names a place, a cause and a cure."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = list(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n".join(self.problems)


NO_MEMORY = "There is not enough memory for this. Split the calculation."


class InputError(EqbookError):
    """The input or the request cannot be used. Nothing was written."""


class AmbiguousError(InputError):
    """A file is malformed, so that programs may read it in different ways."""


class ReconciliationError(EqbookError):
    """The formulas and Python disagree. No record was written."""

    def __init__(self, *problems: str, reconciliation: Reconciliation | None = None) -> None:
        super().__init__(*problems)
        self.reconciliation = reconciliation


def refuse(problems: Iterable[str]) -> None:
    """Raise all the problems at once, if there are any."""
    if found := list(problems):
        raise InputError(*grouped(found))


def grouped(problems: Iterable[str]) -> list[str]:
    """Merge many problems of the same kind in one column into one message.

    >>> grouped(f"a.csv, C{row}: Time is -{row}, but must be above 0." for row in range(2, 42))
    ['a.csv, C2: Time is -2, but must be above 0. Likewise 39 more cells, in C3 to C41.']
    """
    kinds: dict[object, list[tuple[str, str]]] = {}
    for problem in dict.fromkeys(problems):
        if found := _IN_A_CELL.fullmatch(problem):
            kind = found["origin"], found["column"], _PARTICULARS.sub("", found["message"])
            kinds.setdefault(kind, []).append((problem, found["column"] + found["row"]))
        else:
            kinds[problem] = [(problem, "")]
    messages: list[str] = []
    for alike in kinds.values():
        if len(alike) <= _MOST_ALIKE:
            messages += (problem for problem, _ in alike)
        else:
            likewise = (
                f"Likewise {len(alike) - 1:,} more cells, in {alike[1][1]} to {alike[-1][1]}."
            )
            messages.append(f"{alike[0][0]} {likewise}")
    return messages


def suggest(typed: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or "" if none is near.

    >>> suggest("Neoprne", ["Viton", "Neoprene"])
    ' Did you mean "Neoprene"?'
    """
    names = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(typed.casefold(), names, n=1)
    return f' Did you mean "{names[nearest[0]]}"?' if nearest else ""


def printable(text: str) -> str:
    """Replace the characters that would control a terminal or reverse the text's direction.

    >>> printable("bell\\a")
    'bell?'
    """
    return _CONTROL.sub("?", text)


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, in the singular or the plural.

    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def short_list(items: Iterable[object], most: int = 5) -> str:
    """Join the first few items with commas, and say how many more there are.

    >>> short_list("abcd", most=2)
    'a, b and 2 more'
    """
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def natural_order(text: str) -> list[str | int]:
    """Return a key that sorts names as people do, with their numbers by size.

    >>> sorted(["SV-10", "sv-9"], key=natural_order)
    ['sv-9', 'SV-10']
    """
    pieces = re.split("([0-9]{1,18})", text.casefold())
    return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)]


def drop_noise(value: float) -> float:
    """Round a computed value to 10 digits, which removes its floating-point noise.

    Do this before rounding it for a text or comparing it with a round number. The last digits
    differ between processors, so a value such as 45.25 could otherwise round either way.

    >>> [f"{drop_noise(45.25 + error):.1f}" for error in (-1e-13, 1e-13)]
    ['45.2', '45.2']
    """
    return float(f"{value:.10g}")
