"""`explain`: one result's working, down to its input cells."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest
from typing import Any, NamedTuple

from eqbook.layout.numbers import ALL_DIGITS
from eqbook.methods.registry import result_names
from eqbook.problems import InputError, short_list
from eqbook.report.blocks import Block, Given, PrintedTable, Step
from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.report.expressions import Reducer
from eqbook.report.notation import plain, value_of
from eqbook.report.subjects import Subject, Subjects, nearest
from eqbook.report.working import ReportState, WorkedSection
from eqbook.result_names import SUPERSEDED_BY, VERDICT

_MOST_ROWS, _MOST_LINES, _ONE_LINE = 12, 70, 96


class _Result(NamedTuple):
    subject: Subject
    name: str
    cell: SealedCell


@dataclass(frozen=True)
class Explanation:
    """The working of one result.

    `others` are the item's other quantities, and `notes` must be read together with the result.
    """

    method: str
    item: str
    quantity: str
    label: str
    blocks: list[Block]
    inputs: list[Given]
    others: list[str]
    notes: Sequence[str] = ()

    def __str__(self) -> str:
        return "\n".join(self._lines())

    @property
    def last(self) -> Step:
        """Return the last step, which gives the result."""
        return next(block for block in reversed(self.blocks) if isinstance(block, Step))

    @property
    def headline(self) -> str:
        return f"{self.label} is {plain(self.last.result)}"

    def _lines(self) -> Iterator[str]:
        """Yield the explanation as lines of plain text."""
        yield f"{self.item}: {self.headline} (method: {self.method.replace('-', ' ')})"
        yield from self.notes
        yield from _working(self.blocks)
        if self.inputs:
            yield "Inputs"
        for input in self.inputs:
            source = f", source: {input.source}" if input.source else ""
            yield f"  {plain(input.name)} = {plain(input.value)}  [{input.place}{source}]"
        if self.others:
            yield f"You can also ask about: {'; '.join(self.others)}"

    def to_json(self) -> dict[str, Any]:
        steps = [block for block in self.blocks if isinstance(block, Step)]
        texts = ("symbol", "equation", "numbers", "condition", "result")
        return {
            "method": self.method,
            "item": self.item,
            "quantity": self.quantity,
            **{key: getattr(self.last, key) for key in ("value", "unit", "cell")},
            "notes": list(self.notes),
            "steps": [
                {key: plain(getattr(step, key)) for key in texts}
                | {key: getattr(step, key) for key in ("label", "value", "unit", "cell", "source")}
                for step in steps
            ],
            "tables": [
                {
                    "caption": plain(block.caption),
                    "rows": [list(map(plain, row)) for row in (block.header, *block.rows)],
                }
                for block in self.blocks
                if isinstance(block, PrintedTable)
            ],
            "inputs": [
                {
                    "name": plain(input.name),
                    "value": plain(input.value),
                    "cell": input.place,
                    "source": input.source,
                }
                for input in self.inputs
            ],
        }


def explain(record: SealedRecord, item: str, quantity: str | None) -> Explanation:
    """Work through one result of an item. Without a quantity, take the item's main result."""
    subjects, reducer = Subjects(record), Reducer(record)
    results = [
        _Result(subject, name, cell)
        for subject in reversed(subjects.named(item))
        for name, cell in subjects.results(subject).items()
    ]
    subject, name, cell = _wanted(results, item, quantity)

    def worked(cited: Sequence[Subject]) -> WorkedSection:
        """Return the cell's working. It cites these subjects, and does not repeat their steps."""
        places = {subject: f"explain {subject.item}" for subject in cited}
        return WorkedSection(
            ReportState(record, subjects, reducer, _MOST_ROWS, places), subject
        ).work([cell])

    # What lies furthest upstream is only cited, until the rest fits the screen.
    section = whole = worked([])
    upstream = sorted(used for used in whole.draws_on if used and used.method != subject.method)
    for count in range(1, len(upstream)):
        if len(list(_working(list(section.blocks)))) > _MOST_LINES:
            section = worked(upstream[:count])
    cited = [given for given in section.given if given.place.startswith("explain ")]
    others = [text for result, text in _spellings(results).items() if result.cell != cell]
    inputs = [*cited, *_inputs(record, whole.document.inputs)]
    blocks, notes = list(section.blocks), _caveats(record, subject, name)
    notes += filter(None, map(subjects.second_name, dict.fromkeys([subject, *upstream])))
    return Explanation(
        subject.method, subject.item, name, cell.label, blocks, inputs, others, notes
    )


def _caveats(record: SealedRecord, subject: Subject, name: str) -> list[str]:
    """Return what must be read with a verdict, so that it claims no more than it may."""
    is_described = record.seal.format > 1  # Format 1 does not record why a verdict passed.
    if name != VERDICT or not is_described:
        return []
    values = record.values_in(subject.row)
    if SUPERSEDED_BY in values:
        return [f"This verdict is superseded by {values[SUPERSEDED_BY]}. It is no conclusion."]
    caveat = result_names(subject.method).caveat(values)
    return [caveat] if caveat else []


def _wanted(results: Sequence[_Result], item: str, quantity: str | None) -> _Result:
    """Find the result that was asked for. If several methods have it, the latest one is taken."""
    if not quantity:
        main = result_names(results[0].subject.method).main
        by_name = {
            result.name: result for result in results if result.subject == results[0].subject
        }
        return next((by_name[name] for name in main if name in by_name), results[0])
    for result in results:
        spellings = (result.name, result.cell.label)
        with_method = (f"{result.subject.method}.{text}" for text in spellings)
        if _key(quantity) in map(_key, (*spellings, *with_method)):
            return result
    known = nearest(quantity, _spellings(results).values())
    raise InputError(f'{item} has no quantity "{quantity}". {known}')


def _spellings(results: Sequence[_Result]) -> dict[_Result, str]:
    """Return the words by which to ask for each result: its label, after its method if need be."""
    spellings: dict[_Result, str] = {}
    taken: set[str] = set()
    for result in results:
        label = result.cell.label
        spellings[result] = f"{result.subject.title}: {label}" if _key(label) in taken else label
        taken |= {_key(label), _key(result.name)}
    return spellings


def _inputs(record: SealedRecord, cells: Iterable[SealedCell]) -> Iterator[Given]:
    """Yield the input cells. Neighbours in a column that share a source are given as one range."""

    def source(cell: SealedCell) -> str:
        """Return the source that the user gave for an input."""
        return "" if cell.run.single else record.source_of(cell)

    order = {sheet.name: number for number, sheet in enumerate(record.seal.sheets)}
    ordered = sorted(
        cells,
        key=lambda cell: (order[cell.column.sheet], cell.run.column, cell.run.row, cell.offset),
    )
    for (*_, cited), group in groupby(
        enumerate(ordered), key=lambda at: (at[1].column, at[1].offset - at[0], source(at[1]))
    ):
        group_cells = [cell for _, cell in group]
        values = short_list(
            (plain(value_of(cell, ALL_DIGITS, with_unit=False)) for cell in group_cells), 8
        )
        place = group_cells[0].where + (
            f":{group_cells[-1].where.rpartition('!')[2]}" if group_cells[1:] else ""
        )
        yield Given(
            [group_cells[0].label], [f"{values} {group_cells[0].unit}".rstrip()], place, cited
        )


def _working(blocks: Sequence[Block]) -> Iterator[str]:
    """Yield the steps and tables as lines of plain text."""
    for block in blocks:
        if isinstance(block, Step):
            yield from _step_lines(block)
        elif isinstance(block, PrintedTable):
            yield from _table_lines(block)


def _key(name: str) -> str:
    """Return a name without its case, spaces and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))


def _step_lines(step: Step) -> Iterator[str]:
    yield f"{step.label}  [{', '.join(filter(None, (step.cell, step.source)))}]"
    symbol, equation, numbers, result = map(
        plain, (step.symbol, step.equation, step.numbers, step.result)
    )
    since = f", since {plain(step.condition)}" if step.condition else ""
    line = " = ".join(filter(None, (symbol, equation, numbers, result)))
    if len(line) <= _ONE_LINE or not numbers:
        yield f"  {line}{since}"
    else:
        yield "  " + " = ".join(filter(None, (symbol, equation)))
        yield f"  {' ' * len(symbol)} = {numbers} = {result}"


def _table_lines(table: PrintedTable) -> Iterator[str]:
    if table.caption:
        yield plain(table.caption)
    rows = [list(map(plain, row)) for row in table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    heads = [
        textwrap.wrap(plain(head), max(width, 11), break_long_words=False) or [""]
        for head, width in zip(table.header, widths, strict=True)
    ]
    widths = [max(width, *map(len, head)) for head, width in zip(heads, widths, strict=True)]
    for row in (*zip_longest(*heads, fillvalue=""), *rows):
        cells = (text.rjust(width) for text, width in zip(row, widths, strict=True))
        yield f"  {'  '.join(cells)}".rstrip()
