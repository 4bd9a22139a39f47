"""What the formula side declares for the record: sections, and the sheets that they stand on."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, NamedTuple

from eqbook.layout.model import (
    Axis,
    Block,
    Cells,
    Chart,
    Heading,
    Line,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.methods.shared.formulas.decisions import Decision

Declared = Collection[tuple[str, str]]
"""Each table and column that the formulas of earlier methods have."""

ValueBlock = Table | Cells | Line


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
class Chapter:
    """Sections that belong together. Short ones share a sheet. None is skipped."""

    name: str
    purpose: str
    sections: Sequence[Section | None]

    @property
    def blocks(self) -> list[Block]:
        return [block for section in filter(None, self.sections) for block in section.blocks]


@dataclass(frozen=True)
class Formulas:
    """Everything that must be in the record for one method. The inputs alone decide it.

    row_counts: how many rows each table must have. Live cells prove the rows of other tables.
    settings: those that only its warnings use, which the record must show too.
    python_decides: what no formula here can work out. The record lists it.
    lookup: added only if another method's formula reads it.
    """

    parts: Sequence[Chapter | Sheet]
    _: KW_ONLY
    row_counts: Mapping[str, int] = field(default_factory=dict)
    settings: Sequence[str] = ()
    python_decides: Sequence[Decision] = ()
    lookup: "Formulas | None" = None

    def quantities(self) -> Iterator[tuple[str, Quantity]]:
        """Yield each column and single cell with the name of its table, also those of `lookup`."""
        for part in self.parts:
            for block in _value_blocks(part.blocks):
                yield from ((block.name, quantity) for quantity in quantities_of(block))
        if self.lookup:
            yield from self.lookup.quantities()


def _value_blocks(blocks: Iterable[Block]) -> Iterator[ValueBlock]:
    for block in blocks:
        if isinstance(block, Chart):
            yield from _value_blocks(block.beside)
        elif isinstance(block, ValueBlock):
            yield block


def quantities_of(block: ValueBlock) -> Iterable[Quantity]:
    if isinstance(block, Table):
        return block.columns
    return block.cells.values() if isinstance(block, Line) else block.cells


def chart_place(name: str, beside: Sequence[Block] = (), column: int = 0) -> Chart:
    """Reserve a place for a chart. The method's `display` gives the chart under this name."""
    return Chart(name, Axis(""), Axis(""), (), beside, column)


def titled(name: str, title: str, blocks: Iterable[Block], **options: Any) -> Sheet:
    """Declare a sheet that starts with a title."""
    return Sheet(name, [Heading(title, Role.TITLE), *blocks], title, **options)


def equations(*lines: str) -> list[Text]:
    """Declare the lines of explanation above a table. Empty lines are skipped."""
    return [Text(line, Role.EQUATION) for line in lines if line]
