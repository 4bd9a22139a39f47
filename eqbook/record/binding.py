"""Putting Python's values beside the declared formulas, and arranging them on sheets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from eqbook.layout.model import Block, Chart, Heading, Sheet, Table
from eqbook.methods.shared.formulas.proofs import Proof
from eqbook.methods.shared.formulas.sections import (
    Chapter,
    Formulas,
    Section,
    ValueBlock,
    quantities_of,
    titled,
)

_SHORT_TABLE = 24


@dataclass(frozen=True)
class Binder:
    """Makes one method's sheets from its formulas, its `values` by table, and its charts."""

    values: Mapping[str, Mapping[str, Any]]
    charts: Mapping[str, Chart]

    def sheets(self, formulas: Formulas) -> Iterator[Sheet]:
        """Yield a method's sheets, filled with Python's values."""
        for part in formulas.parts:
            for sheet in self._arranged(part) if isinstance(part, Chapter) else [part]:
                yield replace(sheet, blocks=self._bound(sheet.blocks))

    def _arranged(self, chapter: Chapter) -> list[Sheet]:
        """Put sections on sheets. Short ones share a sheet, and otherwise each gets its own."""
        sections = list(filter(None, chapter.sections))
        if len(sections) > 1 and not any(map(self._is_long, sections)):
            blocks = (b for section in sections for b in (Heading(section.name), *section.blocks))
            return [titled(chapter.name, chapter.purpose, blocks)]
        sections = [_narrow(section) if self._is_long(section) else section for section in sections]
        if len(sections) == 1:
            return [titled(chapter.name, chapter.purpose, sections[0].blocks)]
        return [
            replace(titled(section.name, section.name, section.blocks), purpose=chapter.purpose)
            for section in sections
        ]

    def _is_long(self, section: Section) -> bool:
        return len(self.values[section.table.name]["number"]) > _SHORT_TABLE

    def _bound(self, blocks: Sequence[Block]) -> list[Block]:
        """Return the blocks with Python's values."""
        return [self._with_values(block) for block in blocks]

    def _with_values(self, block: Block) -> Block:
        """Return a block with Python's values, or the chart whose place it keeps."""
        if isinstance(block, Chart):
            chart = self.charts[block.title]
            return replace(chart, beside=self._bound(block.beside), column=block.column)
        if not isinstance(block, ValueBlock):
            return block
        values = dict(self.values[block.name])
        for proof in quantities_of(block):
            if isinstance(proof, Proof) and isinstance(block, Table):
                values[proof.name] = [proof.expected] * len(values[block.columns[0].name])
            elif isinstance(proof, Proof):
                values[proof.name] = proof.expected
        return replace(block, values=values)


def _narrow(section: Section) -> Section:
    """Give each cell of a long table one column, since it has a sheet to itself."""
    columns = [
        replace(column, look=replace(column.look, span=1)) for column in section.table.columns
    ]
    return replace(section, table=replace(section.table, columns=columns))
