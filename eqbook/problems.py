"""What eqbook has to tell its user: findings, refusals and progress."""

import difflib
import logging
from collections.abc import Iterable
from dataclasses import dataclass

progress = logging.getLogger("eqbook.progress")


@dataclass(frozen=True)
class Finding:
    """A warning about a calculation, or a fault found in a workbook."""

    code: str
    where: str
    message: str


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


class InputError(EqbookError):
    """The input or the request cannot be used. Nothing was written."""


class ReconciliationError(EqbookError):
    """The formulas and Python disagree. No record was written."""

    def __init__(self, *problems: str, reconciliation: Reconciliation | None = None) -> None:
        super().__init__(*problems)
        self.reconciliation = reconciliation


def refuse(problems: Iterable[str]) -> None:
    """Raise all the problems at once, if there are any."""
    if found := list(problems):
        raise InputError(*found)


def suggest(typed: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or nothing.

    >>> suggest("Neoprne", ["Viton", "Neoprene"])
    ' Did you mean "Neoprene"?'
    """
    names = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(typed.casefold(), names, n=1)
    return f' Did you mean "{names[nearest[0]]}"?' if nearest else ""


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def some(items: Iterable[object], most: int = 5) -> str:
    """The first few items, and how many more there are.

    >>> some("abcd", most=2)
    'a, b and 2 more'
    """
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def steady(value: float) -> float:
    """A computed value, ready to be rounded for a text or compared with a round number.

    Its last digits differ between processors, and a value such as 45.25 would round either way.

    >>> [f"{steady(45.25 + error):.1f}" for error in (-1e-13, 1e-13)]
    ['45.2', '45.2']
    """
    return float(f"{value:.10g}")
