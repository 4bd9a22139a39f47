"""How a method presents itself: its sections, its sheets and its digests for the summary."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd

from eqbook.layout.model import Block, Heading, Role, Sheet, Table, Text

SHORT_TABLE = 24


class Constant(NamedTuple):
    """A number that formulas use by its defined name, and that no user may set."""

    name: str
    value: float
    meaning: str
    unit: str = ""

    @property
    def label(self) -> str:
        return self.name.replace("_", " ")


@dataclass(frozen=True)
class Section:
    """One table with its equations. `name` is that of its sheet, where it gets one of its own."""

    name: str
    equations: Sequence[str]
    table: Table

    @property
    def blocks(self) -> list[Block]:
        return [*equations(*self.equations), replace(self.table, topic=self.name)]


@dataclass(frozen=True)
class Digest:
    """What the summary shows of a table of results. `sentence` puts one row into plain words.

    Where each row comes from single cells, `scopes` names them; otherwise `table` names the rows.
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
    """settings: those that only its warnings use, for the record to show all the same.
    lookup: a part that the record has only where another method's formula reads it.
    """

    sheets: Sequence[Sheet]
    digests: Sequence[Digest] = ()
    settings: Sequence[str] = ()
    lookup: "Presentation | None" = None


def arrange(name: str, purpose: str, sections: Iterable[Section | None]) -> list[Sheet]:
    """Short tables share a sheet. Otherwise each gets its own, so that its headings repeat."""
    present = list(filter(None, sections))
    if len(present) == 1:
        return [titled(name, purpose, present[0].blocks)]
    if all(len(section.table.values) <= SHORT_TABLE for section in present):
        return [
            titled(
                name, purpose, (b for each in present for b in (Heading(each.name), *each.blocks))
            )
        ]
    return [replace(titled(each.name, each.name, each.blocks), purpose=purpose) for each in present]


def titled(name: str, title: str, blocks: Iterable[Block], **options: Any) -> Sheet:
    return Sheet(name, [Heading(title, Role.TITLE), *blocks], title, **options)


def equations(*lines: str) -> list[Text]:
    return [Text(line, Role.EQUATION) for line in lines if line]
