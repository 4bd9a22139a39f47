"""The working of some results: each step after those that it needs, down to what is given."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from eqbook.methods.shared.equations import NONE
from eqbook.problems import steady
from eqbook.report import steps
from eqbook.report.blocks import Block, Given, Paragraph, Step
from eqbook.report.cells import Cell, SealedRecord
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
from eqbook.report.terms import Term, TermTable, Tracer, keys_of, name_of, operand_in
from eqbook.result_names import ITEM, REASON
from eqbook.xlsx.formulas import Call

_MOST_COLUMNS, _MOST_INNER_SUMS = 10, 12


@dataclass
class Document:
    """What its sections share.

    most_rows: of a table of terms.
    shown: for each cell that has been worked, where.
    places: the subjects whose results are only cited, and where each is worked.
    inputs: the input cells that were used.
    """

    record: SealedRecord
    subjects: Subjects
    reducer: Reducer
    most_rows: int
    places: Mapping[Subject, str]
    shown: dict[Cell, str] = field(default_factory=dict)
    said: set[str] = field(default_factory=set)
    inputs: set[Cell] = field(default_factory=set)
    tables: int = 0


class WorkedSection:
    """It `needs` the subjects that it cites, `draws_on` those that it works itself, and `mentions`
    those that its tables list.
    """

    def __init__(self, document: Document, subject: Subject, place: str = "") -> None:
        self.document, self.subject, self.place = document, subject, place
        self.reduce = document.reducer.reduce
        self.given: list[Given] = []
        self.needs: dict[Subject, None] = {}
        self.mentions: dict[Subject, None] = {}
        self.draws_on: dict[Subject | None, None] = {}
        self._results: Sequence[Cell] = ()
        self.visited: set[Cell] = set()
        self.names: dict[Cell, Pieces] = {}
        self._blocks: list[Paragraph | Step | TermTable] = []
        self._worked_at: dict[Cell, int] = {}
        self._totals: dict[Total, tuple[Pieces, str]] = {}

    @property
    def blocks(self) -> Iterator[Block]:
        for each in self._blocks:
            yield from each.blocks() if isinstance(each, TermTable) else [each]

    def work(self, results: Sequence[Cell]) -> "WorkedSection":
        self._results = results
        for cell in results:
            origin = self._origin(cell)
            if self._is_given(origin) and origin not in self._worked_at:
                self.names.setdefault(origin, self._new_name(cell))
                self._note(origin)
                self._add(origin, steps.repeated(cell, self._place_of(origin)))
            else:
                self._visit(cell)
        return self

    def _is_cited(self, cell: Cell) -> bool:
        subject = self.document.subjects.of(cell) if cell.run.items else None
        return subject in self.document.places and subject != self.subject

    def _is_closed(self, cell: Cell) -> bool:
        return self._is_cited(cell) or cell in self.document.shown

    def _is_given(self, cell: Cell) -> bool:
        return not cell.formula or self._is_closed(cell)

    def _origin(self, cell: Cell) -> Cell:
        """The cell that this one only repeats."""
        while not self._is_closed(cell) and isinstance(
            copied := self.reduce(cell).expression, Cell
        ):
            cell = copied
        return cell

    def _new_name(self, cell: Cell) -> Pieces:
        name, taken = name_of(cell), {plain(each) for each in self.names.values()}
        while cell.run.symbol and plain(name) in taken:
            name = [*name, "′"]
        return name

    def _name(self, operand: Cell | Total) -> Pieces:
        if isinstance(operand, Total):
            return self._totals[operand][0]
        return self.names.get(self._origin(operand)) or name_of(operand)

    def _place_of(self, cell: Cell) -> str:
        subject, places = self.document.subjects.of(cell), self.document.places
        if cell.run.role == "fitted" and subject == self.subject:
            return "the fit in Python"
        cited = places.get(subject) if subject and self._is_cited(cell) else None
        place = cited or self.document.shown.get(cell) or cell.where
        return f"section {place}" if place[0].isdigit() else place

    def _note(self, cell: Cell) -> None:
        if self._is_cited(cell) and (subject := self.document.subjects.of(cell)):
            self.needs[subject] = None
        elif cell.run.role == "input":
            self.document.inputs.add(cell)

    def _visit(self, cell: Cell, *, quietly: bool = False) -> None:
        """Work a cell. `quietly` is for what only a test reads: it needs a symbol to be shown."""
        origin = self._origin(cell)
        self.visited.add(cell)
        if origin in self.names or not origin.applies or origin.run.auxiliary:
            return
        is_quiet = quietly and not (
            cell.run.symbol or cell.run.items or isinstance(cell.value, str)
        )
        if self._is_given(origin):
            if not is_quiet or origin.run.role == "input":
                self._give(cell, origin)
        elif is_quiet and self.document.record.seal.format > 1:
            self._visit_parts(origin)
        else:
            self._step(cell, origin)

    def _give(self, cell: Cell, origin: Cell) -> None:
        name = self.names[origin] = self._new_name(cell)
        self._note(origin)
        words = lowered(self._label(cell))
        label = [*name, f", {words}"] if cell.run.symbol else [words]
        value, source = value_of(origin, RESULT_DIGITS), self.document.record.source_of(origin)
        self.given.append(Given(label, value, self._place_of(origin), source))

    def _visit_parts(self, cell: Cell) -> None:
        reduced = self.reduce(cell)
        if reduced.is_fixed or not cell.is_number:
            self._visit_all(reduced.because, quietly=not is_comparison(reduced.because))
        self._visit_all(reduced.expression, quietly=not is_arithmetic(reduced.expression))

    def _visit_all(self, expression: Expression, *, quietly: bool) -> None:
        for each in parts(expression, Cell | Range | Total):
            if isinstance(each, Cell):
                self._visit(each, quietly=quietly)
            elif isinstance(each, Total) and each.counts_nothing:
                self._totals.setdefault(each, (name_of(each), ""))
            elif isinstance(each, Total):
                self._total(each)
            elif each.is_column and len(each.cells) > 1:
                self._list(each.cells)
            else:
                for cell in each.cells:
                    self._visit(cell, quietly=True)

    def _step(self, cell: Cell, origin: Cell) -> None:
        self._visit_parts(origin)
        self.names[origin] = self._new_name(cell)
        self.draws_on[self.document.subjects.of(origin)] = None
        for sentence in origin.column.sentences:
            if sentence not in self.document.said:
                self.document.said.add(sentence)
                self._blocks.append(Paragraph([sentence], leads=True))
        step = steps.worked(origin, self.document.reducer, self._name)
        tables = (self._totals[each][1] for each in parts(self.reduce(origin).expression, Total))
        step.source = "; ".join(filter(None, dict.fromkeys([*tables, step.source])))
        step.label, step.is_result = self._label(cell), "result" in (cell.run.role, origin.run.role)
        step.symbol = self.names[origin] if cell.run.symbol and cell.is_number else []
        if cell.run.reported != REASON or cell.value != NONE or cell in self._results:
            self._add(origin, step)
        self.document.shown[origin] = self.place

    def _add(self, cell: Cell, step: Step) -> None:
        self._worked_at[cell] = len(self._blocks)
        self._blocks.append(step)

    def _label(self, cell: Cell) -> str:
        subject = self.document.subjects.of(cell)
        named = self.document.record.in_row(cell.row).get(ITEM)
        item = subject.item if subject else named.value if named else None
        label = without_symbol(cell.label, cell.run.symbol if cell.is_number else "")
        return label if item in (None, self.subject.item) else f"{label} ({item})"

    def _total(self, total: Total) -> None:
        if total in self._totals:
            return
        if not total.rows:
            self._totals[total] = ["0"], ""
        elif total.name in ("MIN", "MAX"):
            cells = [total.term(row) for row in total.rows]
            chosen = min(cells, key=lambda each: steady(abs(each.value - total.value)))
            self._work_the_chosen(chosen)
            self._totals[total] = name_of(total), self._list(cells)
        else:
            self._sum(total)

    def _work_the_chosen(self, cell: Cell) -> None:
        """The row that governs is worked in full, unless it is no more than a conversion."""
        origin = self._origin(cell)
        operands = map(self._origin, parts(self.reduce(origin).expression, Cell))
        if origin.run.items or any(each.formula for each in operands):
            self._visit(cell)

    def _list(self, cells: Sequence[Cell]) -> str:
        """The table of a column that is counted or chosen from. It stays within their own rows."""
        for subject in filter(
            None, (self.document.subjects.of(self._origin(each)) for each in cells)
        ):
            self.mentions[subject] = None
        table, is_known = cells[0].run.table, all(each in self.document.shown for each in cells)

        def is_closed(each: Cell) -> bool:
            is_last = (is_known or bool(each.run.items)) and each in cells
            return each.run.table != table or is_last or self._is_cited(each)

        tracer = Tracer(self.document.reducer, is_closed, table)
        shown = cells[: self.document.most_rows]
        return self._tabulate(shown, len(cells), tracer)[0].name

    def _sum(self, total: Total) -> None:
        tracer = Tracer(self.document.reducer, self._is_closed)
        expressions = [total.term(row) for row in total.rows[: self.document.most_rows]]
        table, terms = self._tabulate(expressions, len(total.rows), tracer)
        if isinstance(total.pattern, Call):
            table.add_terms(total, terms, tracer, self._name)
        in_symbols = total_in_symbols(total, operand_in(terms[0], tracer, self._name))
        self._totals[total] = in_symbols, table.name

    def _tabulate(
        self, expressions: Sequence[Expression], count: int, tracer: Tracer
    ) -> tuple[TermTable, list[Term]]:
        terms, own = tracer.trace(expressions), tracer.own
        for term in terms if own else ():
            term.cells = {
                cell: origin for cell, origin in term.cells.items() if cell.run.table == own
            }
        for cell in () if own else [*tracer.shared, *tracer.sums(terms)[:_MOST_INNER_SUMS]]:
            self._visit(cell)
        table = self._table_for(list(map(tracer.first_cell, terms)), count, terms, tracer)
        table.add(terms, tracer, self._name)
        for origin in (origin for term in terms for origin in term.cells.values()):
            if origin.run.role == "input":
                self.document.inputs.add(origin)
            elif not own:
                self._note(origin)
                self.document.shown.setdefault(origin, table.name)
        return table, terms

    def _table_for(
        self, firsts: Sequence[Cell], count: int, terms: Sequence[Term], tracer: Tracer
    ) -> TermTable:
        """The latest table of the same rows if it can take these terms, or else a new one."""
        rows = [each.row for each in firsts]
        wanted = {cell.quantity for term in terms for cell in term.cells}
        steps_needed = (self._worked_at.get(self._origin(each), -1) for each in tracer.shared)
        last_needed = max(steps_needed, default=-1)
        for place, each in reversed(list(enumerate(self._blocks))):
            if isinstance(each, TermTable) and each.rows == rows:
                more = wanted - each.strips.keys()
                is_in_order = place > last_needed or not each.equations
                if not more or (is_in_order and len(more) + len(each.strips) <= _MOST_COLUMNS):
                    return each
        self.document.tables += 1
        where = firsts[0].where
        is_cut = count > len(rows)
        note = (
            f"The first {len(rows)} of {count:,} rows, which begin at {where}. " if is_cut else ""
        )
        keys = keys_of(self.document.record, rows)
        table = TermTable(f"Table {self.document.tables}", rows, keys, where, note)
        self._blocks.append(table)
        return table
