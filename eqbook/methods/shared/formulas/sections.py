"""What a method declares for the record: its sections, its sheets, and its part of the summary."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd

from eqbook.layout.model import Block, Heading, Role, Sheet, Table, Text

SHORT_TABLE = 24


class Constant(NamedTuple):
    """A number that formulas use by its defined name, and that the user cannot set."""

    name: str
    value: float
    meaning: str
    unit: str = ""

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")


@dataclass(frozen=True)
class Section:
    """One table with the texts above it. `name` also names its sheet, if it gets its own."""

    name: str
    equations: Sequence[str]
    table: Table

    @property
    def blocks(self) -> list[Block]:
        return [*equations(*self.equations), replace(self.table, topic=self.name)]


@dataclass(frozen=True)
class Digest:
    """What the summary shows of a table of results. `sentence` puts one row into words.

    The rows come from the table named `table`, or from single cells whose tables `scopes` names.
    `life` is the column to sort by.
    """

    title: str
    table: str
    rows: pd.DataFrame
    columns: Sequence[str]
    sentence: Callable[[Mapping[Any, Any]], str]
    life: str | None = None
    scopes: Sequence[str] = ()


@dataclass(frozen=True)
class Presentation:
    """Everything that a method adds to the record.

    `settings` are those that only its warnings use, which the record must show too. `lookup` is
    added only if another method's formula reads it.
    """

    sheets: Sequence[Sheet]
    digests: Sequence[Digest] = ()
    settings: Sequence[str] = ()
    lookup: "Presentation | None" = None


def arrange(name: str, purpose: str, sections: Iterable[Section | None]) -> list[Sheet]:
    """Put sections on sheets. Short ones share a sheet, and otherwise each gets its own."""
    present = list(filter(None, sections))
    if len(present) == 1:
        return [titled(name, purpose, present[0].blocks)]
    if all(len(section.table.values) <= SHORT_TABLE for section in present):
        return [
            titled(
                name,
                purpose,
                (b for section in present for b in (Heading(section.name), *section.blocks)),
            )
        ]
    return [
        replace(titled(section.name, section.name, section.blocks), purpose=purpose)
        for section in present
    ]


def titled(name: str, title: str, blocks: Iterable[Block], **options: Any) -> Sheet:
    """Declare a sheet that starts with a title."""
    return Sheet(name, [Heading(title, Role.TITLE), *blocks], title, **options)


def equations(*lines: str) -> list[Text]:
    """Declare the lines of explanation above a table. Empty lines are skipped."""
    return [Text(line, Role.EQUATION) for line in lines if line]
