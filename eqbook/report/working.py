"""Putting the working of some results in order: each step comes after those that it needs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from eqbook.methods.shared.words import NONE
from eqbook.problems import drop_noise
from eqbook.report import steps
from eqbook.report.blocks import Block, Given, Paragraph, Step
from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.report.expressions import (
    Expression,
    Range,
    Reducer,
    Total,
    is_arithmetic,
    is_comparison,
    parts,
)
from eqbook.report.notation import (
    RESULT_DIGITS,
    Pieces,
    lowered,
    plain,
    total_in_symbols,
    value_of,
    without_symbol,
)
from eqbook.report.subjects import Subject, Subjects
from eqbook.report.terms import Term, TermTable, Tracer, keys_of, name_of, operand_in, owner_of
from eqbook.result_names import ITEM, REASON
from eqbook.xlsx.formulas import Call

_EVIDENT = ("_given", "has_requirement", "survives")
"""How the names of two kinds of condition end: an input is given, and a life is above 0."""

_MOST_COLUMNS, _MOST_INNER_SUMS = 10, 12
_OF_HISTORIES, _FEW_INTERVALS = "spans", 6
_Row = TypeVar("_Row")


@dataclass
class ReportState:
    """What all the sections of a report share while they are worked.

    most_rows: of a table of terms that is printed whole.
    shown: for each cell that has been worked, where.
    places: the subjects whose results are only cited, and where each is worked.
    inputs: the input cells that were used.
    """

    record: SealedRecord
    subjects: Subjects
    reducer: Reducer
    most_rows: int
    places: Mapping[Subject, str]
    shown: dict[SealedCell, str] = field(default_factory=dict)
    said: set[str] = field(default_factory=set)
    inputs: set[SealedCell] = field(default_factory=set)
    tables: int = 0

    def printed(self, rows: Sequence[_Row], table: str) -> Sequence[_Row]:
        """Return the rows of a table to print: all of them, or else as many from each end.

        A long history comes from a log. A few of its rows are enough, and the hottest are last.
        """
        if len(rows) <= self.most_rows:
            return rows
        count = _FEW_INTERVALS if table == _OF_HISTORIES else self.most_rows // 2
        return [*rows[:count], *rows[-count:]]


class WorkedSection:
    """The working of one subject's results, as a list of steps and tables.

    `needs` are the other subjects whose results it cites. `draws_on` are those whose cells it works
    itself. `mentions` are those that its tables list.
    """

    def __init__(self, document: ReportState, subject: Subject, place: str = "") -> None:
        self.document, self.subject, self.place = document, subject, place
        self.reduce = document.reducer.reduce
        self.given: list[Given] = []
        self.needs: dict[Subject, None] = {}
        self.mentions: dict[Subject, None] = {}
        self.draws_on: dict[Subject | None, None] = {}
        self._results: Sequence[SealedCell] = ()
        self.visited: set[SealedCell] = set()
        self.names: dict[SealedCell, Pieces] = {}
        self._blocks: list[Paragraph | Step | TermTable] = []
        self._worked_at: dict[SealedCell, int] = {}
        self._tables: dict[str, TermTable] = {}
        self._totals: dict[Total, tuple[Pieces, str]] = {}

    @property
    def blocks(self) -> Iterator[Block]:
        """Yield the section's steps and tables in order."""
        for block in self._blocks:
            yield from block.blocks() if isinstance(block, TermTable) else [block]

    def work(self, results: Sequence[SealedCell]) -> "WorkedSection":
        """Add the steps for these results and all that they depend on, and return the section."""
        self._results = results
        for cell in results:
            origin = self._origin(cell)
            if self._is_given(origin) and origin not in self._worked_at:
                self.names.setdefault(origin, self._new_name(cell))
                self._note_use(origin)
                self._add(origin, steps.repeated(cell, self._place_of(origin)))
            else:
                self._visit(cell)
        return self

    def _is_cited(self, cell: SealedCell) -> bool:
        """Whether a cell is a result of another subject, which has its own section."""
        subject = self.document.subjects.of(cell) if cell.run.items else None
        return subject in self.document.places and subject != self.subject

    def _is_closed(self, cell: SealedCell) -> bool:
        """Whether a cell is worked somewhere else, so that it is not followed further here."""
        return self._is_cited(cell) or cell in self.document.shown

    def _is_given(self, cell: SealedCell) -> bool:
        """Whether this section takes a cell's value as given."""
        return not cell.formula or self._is_closed(cell)

    def _origin(self, cell: SealedCell) -> SealedCell:
        """Follow a chain of copies back to the cell that computes the value."""
        while not self._is_closed(cell) and isinstance(
            copied := self.reduce(cell).expression, SealedCell
        ):
            cell = copied
        return cell

    def _new_name(self, cell: SealedCell) -> Pieces:
        """Return a cell's symbol, with primes added until it is unique in this section."""
        name = name_of(cell)
        taken = {plain(other) for other in self.names.values()} if cell.run.symbol else set()
        while taken and plain(name) in taken:
            name = [*name, "′"]
        return name

    def _name(self, operand: SealedCell | Total) -> Pieces:
        """Return the symbol that this section uses for a cell or a sum."""
        if isinstance(operand, Total):
            return self._totals[operand][0]
        return self.names.get(self._origin(operand)) or name_of(operand)

    def _place_of(self, cell: SealedCell) -> str:
        """Return where a given value comes from: a section, a table or a cell."""
        subject, places = self.document.subjects.of(cell), self.document.places
        if cell.run.role == "fitted" and subject == self.subject:
            return "the fit in Python"
        cited = places.get(subject) if subject and self._is_cited(cell) else None
        place = cited or self.document.shown.get(cell) or cell.where
        return f"section {place}" if place[0].isdigit() else place

    def _note_use(self, cell: SealedCell) -> None:
        """Record that the section uses an input, or another subject's result."""
        if self._is_cited(cell) and (subject := self.document.subjects.of(cell)):
            self.needs[subject] = None
        elif cell.run.role == "input":
            self.document.inputs.add(cell)

    def _visit(self, cell: SealedCell, *, quietly: bool = False) -> None:
        """Add a cell as a step or as a given value.

        With `quietly`, the cell is only read by a condition, and is shown only if it has a symbol.
        """
        origin = self._origin(cell)
        self.visited.add(cell)
        if origin in self.names or not origin.applies or origin.run.auxiliary:
            return
        if origin.run.name.endswith(_EVIDENT) and origin.value == "yes":
            return  # The values show that.
        is_quiet = quietly and not (
            cell.run.symbol or cell.run.items or isinstance(cell.value, str)
        )
        if self._is_given(origin):
            if not is_quiet or origin.run.role == "input":
                self._add_given(cell, origin)
        elif is_quiet and self.document.record.seal.format > 1:
            self._visit_parts(origin)
        else:
            self._add_step(cell, origin)

    def _add_given(self, cell: SealedCell, origin: SealedCell) -> None:
        """Add a value to the list of what the section starts from."""
        name = self.names[origin] = self._new_name(cell)
        self._note_use(origin)
        words = lowered(self._label(cell))
        label = [*name, f", {words}"] if cell.run.symbol else [words]
        value, source = value_of(origin, RESULT_DIGITS), self.document.record.source_of(origin)
        self.given.append(Given(label, value, self._place_of(origin), source))

    def _visit_parts(self, cell: SealedCell) -> None:
        """Visit the cells that a cell's formula reads."""
        reduced = self.reduce(cell)
        if reduced.is_fixed or not cell.is_number:
            self._visit_all(reduced.because, quietly=not is_comparison(reduced.because))
        self._visit_all(reduced.expression, quietly=not is_arithmetic(reduced.expression))

    def _visit_all(self, expression: Expression, *, quietly: bool) -> None:
        """Work every cell, range and sum that an expression uses."""
        for part in parts(expression, SealedCell | Range | Total):
            if isinstance(part, SealedCell):
                self._visit(part, quietly=quietly)
            elif isinstance(part, Total) and part.counts_nothing:
                self._totals.setdefault(part, (name_of(part), ""))
            elif isinstance(part, Total):
                self._add_total(part)
            elif part.is_column and len(part.cells) > 1:
                self._tabulate_column(part.cells)
            else:
                for cell in part.cells:
                    self._visit(cell, quietly=True)

    def _add_step(self, cell: SealedCell, origin: SealedCell) -> None:
        """Add a cell's step, after the steps that it needs and the text above its table."""
        self._visit_parts(origin)
        self.names[origin] = self._new_name(cell)
        self.draws_on[self.document.subjects.of(origin)] = None
        for sentence in origin.column.sentences:
            if sentence not in self.document.said:
                self.document.said.add(sentence)
                self._blocks.append(Paragraph([sentence], leads=True))
        step = steps.worked(origin, self.document.reducer, self._name)
        tables = (self._totals[total][1] for total in parts(self.reduce(origin).expression, Total))
        for total in parts(self.reduce(origin).expression, Total):
            if table := self._tables.get(self._totals[total][1]):
                table.needed_for[without_symbol(cell.label, cell.run.symbol)] = None
        step.source = "; ".join(filter(None, dict.fromkeys([*tables, step.source])))
        step.label, step.is_result = self._label(cell), "result" in (cell.run.role, origin.run.role)
        step.symbol = self.names[origin] if cell.run.symbol and cell.is_number else []
        if cell.run.reported != REASON or cell.value != NONE or cell in self._results:
            self._add(origin, step)
        self.document.shown[origin] = self.place

    def _add(self, cell: SealedCell, step: Step) -> None:
        """Add a step, and note that its cell has been worked."""
        self._worked_at[cell] = len(self._blocks)
        self._blocks.append(step)

    def _label(self, cell: SealedCell) -> str:
        """Return a step's label. It names the item if that is not this section's own."""
        subject = self.document.subjects.of(cell)
        named = self.document.record.in_row(cell.row).get(ITEM)
        item = subject.item if subject else named.value if named else None
        label = without_symbol(cell.label, cell.run.symbol if cell.is_number else "")
        if item in (None, self.subject.item):
            return label
        return f"{label} ({self.document.subjects.full_name_of(str(item))})"

    def _add_total(self, total: Total) -> None:
        """Add the table of a sum or minimum, and remember how to cite it."""
        if total in self._totals:
            return
        if not total.rows:
            self._totals[total] = ["0"], ""
        elif total.name in ("MIN", "MAX"):
            cells = [total.term(row) for row in total.rows]
            chosen = min(
                cells, key=lambda candidate: drop_noise(abs(candidate.value - total.value))
            )
            self._work_the_chosen(chosen)
            self._totals[total] = name_of(total), self._tabulate_column(cells)
        else:
            self._tabulate_sum(total)

    def _work_the_chosen(self, cell: SealedCell) -> None:
        """Work the row that gives a minimum or maximum, unless it only converts an input."""
        origin = self._origin(cell)
        operands = map(self._origin, parts(self.reduce(origin).expression, SealedCell))
        if origin.run.items or any(cell.formula for cell in operands):
            self._visit(cell)

    def _tabulate_column(self, cells: Sequence[SealedCell]) -> str:
        """Add a table of a column that is counted or chosen from, and return its name."""
        for subject in filter(
            None, (self.document.subjects.of(self._origin(cell)) for cell in cells)
        ):
            self.mentions[subject] = None
        table, is_known = cells[0].run.table, all(cell in self.document.shown for cell in cells)

        def is_closed(cell: SealedCell) -> bool:
            """Return whether a cell is shown as a value, without its own working."""
            is_last = (is_known or bool(cell.run.items)) and cell in cells
            return cell.run.table != table or is_last or self._is_cited(cell)

        tracer = Tracer(self.document.reducer, is_closed, table)
        return self._tabulate(self.document.printed(cells, table), len(cells), tracer)[0].name

    def _tabulate_sum(self, total: Total) -> None:
        """Add a table that has a row for each term of a sum."""
        tracer = Tracer(self.document.reducer, self._is_closed)
        summed = next(parts(total.pattern, Range)).cells[0].run.table
        expressions = [total.term(row) for row in self.document.printed(total.rows, summed)]
        table, terms = self._tabulate(expressions, len(total.rows), tracer)
        if isinstance(total.pattern, Call):
            table.add_terms(total, terms, tracer, self._name)
        in_symbols = total_in_symbols(total, operand_in(terms[0], tracer, self._name))
        self._totals[total] = in_symbols, table.name

    def _tabulate(
        self, expressions: Sequence[Expression], count: int, tracer: Tracer
    ) -> tuple[TermTable, list[Term]]:
        """Add the terms to a table, after the steps for what they share."""
        terms, only_table = tracer.trace(expressions), tracer.only_table
        for term in terms if only_table else ():
            term.cells = {
                cell: origin for cell, origin in term.cells.items() if cell.run.table == only_table
            }
        for cell in () if only_table else [*tracer.shared, *tracer.sums(terms)[:_MOST_INNER_SUMS]]:
            self._visit(cell)
        table = self._table_for(list(map(tracer.first_cell, terms)), count, terms, tracer)
        table.add(terms, tracer, self._name)
        for term, place in zip(terms, table.places, strict=True):
            for origin in term.cells.values():
                if origin.run.role == "input":
                    self.document.inputs.add(origin)
                elif not only_table:
                    self._note_use(origin)
                    self.document.shown.setdefault(origin, place)
        return table, terms

    def _table_for(
        self, firsts: Sequence[SealedCell], count: int, terms: Sequence[Term], tracer: Tracer
    ) -> TermTable:
        """Return the latest table of the same rows if it has room, or else a new one."""
        rows = [cell.row for cell in firsts]
        wanted = {cell.quantity for term in terms for cell in term.cells}
        steps_needed = (self._worked_at.get(self._origin(cell), -1) for cell in tracer.shared)
        last_needed = max(steps_needed, default=-1)
        for place, block in reversed(list(enumerate(self._blocks))):
            if isinstance(block, TermTable) and block.rows == rows:
                more = wanted - block.columns.keys()
                is_in_order = place > last_needed or not block.equations
                if not more or (is_in_order and len(more) + len(block.columns) <= _MOST_COLUMNS):
                    return block
        self.document.tables += 1
        sample = f"The first and the last {len(rows) // 2} of {count:,} rows, from"
        note = f"{sample if count > len(rows) else 'From'} {firsts[0].where} down."
        keys, owner = keys_of(self.document.record, rows), owner_of(self.document.record, rows)
        owner = self.document.subjects.full_name_of(owner)
        name = f"Table {self.document.tables}"
        table = TermTable(name, rows, keys, note, owner, self.document.reducer, count > len(rows))
        self._tables[name] = table
        self._blocks.append(table)
        return table
