"""What a worksheet consists of, and how it reads a saved record."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

from eqbook.layout.model import Tone
from eqbook.layout.numbers import number_text

MET, NOT_MET = "yes", "no"
NOT_ASSESSED, NO_REQUIREMENT, DOES_NOT_APPLY = "not assessed", "no requirement", "does not apply"
TONES = {NOT_MET: Tone.FAIL, NOT_ASSESSED: Tone.NEUTRAL, NO_REQUIREMENT: Tone.NEUTRAL}
"""A row that is met has no colour, because green is only for the conclusion "qualified"."""

_MOST_FAILURES = 3


class SavedRow(Protocol):
    """One row of a table in a saved record."""

    def __getitem__(self, name: str) -> Any:
        """Return a value, or None if it does not apply. A date is ISO text."""

    @property
    def section(self) -> str:
        """Where the report has the row's working."""

    def at(self, table: str, number: float | None) -> "SavedRow | None":
        """Return a row of any table by its number, if there is one."""

    def named(self, table: str, name: str | None) -> "SavedRow | None":
        """Return a row of any table by its name, if there is one."""

    def between(self, table: str, first: str, last: str) -> list["SavedRow"]:
        """Return the rows of a table from this row's link `first` to its link `last`."""

    def source(self, *names: str) -> str:
        """Return the input rows on which some values rest, with the user's sources for them."""

    def source_between(self, table: str, first: str, last: str, name: str) -> str:
        """Return the source of one value in all the rows that `between` gives."""

    def as_typed(self, name: str, kind: str, value: float | None = None) -> tuple[float, str]:
        """Return a value, or another of its kind, in the unit in which it was typed."""

    def setting(self, name: str) -> float: ...


class Side(NamedTuple):
    """What is required or demonstrated: a value, the words that explain it, and its source."""

    value: str = ""
    detail: str = ""
    source: str = ""


_NOTHING = Side()


@dataclass(frozen=True)
class MatterRow:
    """One row of the worksheet. Of several for one matter, the least `spare` is the tightest."""

    matter: str
    met: str
    required: Side = _NOTHING
    demonstrated: Side = _NOTHING
    member: str = ""
    margin: Side = _NOTHING
    section: str = ""
    spare: float = 0.0


class Curve(NamedTuple):
    label: str
    seconds: tuple[float, ...]
    values: tuple[float, ...]


class ProfileChart(NamedTuple):
    """The plant's curve to the end of the mission, and then the test's if there is one."""

    label: str
    curves: tuple[Curve, ...]
    mission_seconds: float


def most_telling(lines: Iterable[MatterRow]) -> list[MatterRow]:
    """Return the lines to show for one matter, of which each member has one.

    These are the worst failures or else the tightest pass, and one of each other outcome.
    """
    by_outcome: dict[str, list[MatterRow]] = {NOT_MET: [], MET: []}
    for line in sorted(lines, key=lambda line: line.spare):
        by_outcome.setdefault(line.met, []).append(line)
    failing, passing = by_outcome.pop(NOT_MET), by_outcome.pop(MET)
    shown = _first(failing, _MOST_FAILURES) or passing[:1]
    return [*shown, *(line for alike in by_outcome.values() for line in _first(alike, 1))]


def _first(lines: Sequence[MatterRow], count: int) -> list[MatterRow]:
    """Return the first lines. The last of them counts those that are left out."""
    shown = list(lines[:count])
    if rest := len(lines) - len(shown):
        shown[-1] = replace(shown[-1], member=f"{shown[-1].member}, and {rest:,} more")
    return shown


def amount(value: float, unit: str) -> str:
    return f"{number_text(value)}\u00a0{unit}".rstrip()


def signed(value: float | None, unit: str) -> str:
    """Return a margin with its sign, or "" if there is none.

    >>> signed(-2.04, "K").replace("\u00a0", " "), signed(None, "%")
    ('−2.04 K', '')
    """
    if value is None:
        return ""
    return f"{'−' if round(value, 6) < 0 else '+'}{amount(abs(round(value, 6)), unit)}"


def outcome(is_met: object) -> str:
    return MET if is_met else NOT_MET
