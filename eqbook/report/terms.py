"""The table behind a total: a row for each term, and a column for each thing that varies."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from eqbook.layout.numbers import rounded
from eqbook.report.blocks import Table
from eqbook.report.cells import Cell, Row, SealedRecord
from eqbook.report.expressions import Expression, Range, Reducer, Total, is_comparison, parts
from eqbook.report.notation import (
    TABLE_DIGITS,
    Pieces,
    joined,
    lowered,
    number,
    plain,
    symbol,
    total_in_symbols,
    write,
)
from eqbook.report.tables import Strip, fitted, strip_of
from eqbook.result_names import ITEM

Quantity = tuple[str, str]
_MOST_FORMS, _MOST_IN_A_LINE = 3, 5


@dataclass
class Term:
    """`cells` are those that it rests on, each by its first name, with what that name leads to.

    With `own`, only the rows of that table are followed.
    """

    expression: Expression
    own: str
    cells: dict[Cell, Cell] = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)

    def has_alike(self, cell: Cell, origin: Cell) -> bool:
        """Whether it has that value already, under a name that will do for this cell too."""
        same = (each for each, own in self.cells.items() if own == origin)
        return any(not cell.run.symbol or each.run.symbol == cell.run.symbol for each in same)

    def distance(self, cell: Cell) -> int:
        """How many rows a cell lies from the term's own row of its table."""
        table, index = cell.row
        if index is None or self.own not in ("", table):
            return 0
        return index - self.rows.setdefault(table, index)


@dataclass
class Tracer:
    """`is_closed` says where to stop. Each cell that all terms rest on is left to the section."""

    reducer: Reducer
    is_closed: Callable[[Cell], bool]
    own: str = ""
    shared: dict[Cell, None] = field(default_factory=dict)
    _common: set[Cell] = field(default_factory=set)

    def trace(self, expressions: Sequence[Expression]) -> list[Term]:
        if len(expressions) > 1:
            first, *others = (
                {*term.cells, *term.cells.values()} for term in map(self._term, expressions)
            )
            self._common = first.intersection(*others)
        self.shared.clear()
        terms = list(map(self._term, expressions))
        for term in terms:
            if isinstance(term.expression, Cell) and not term.cells:
                # It only repeats what all terms share, but its row must still show a value.
                term.cells[term.expression] = self.origin(term.expression, term)
        return terms

    def first_cell(self, term: Term) -> Cell:
        """Return the cell that names the term's row: the first that not all terms share."""
        cells: list[Cell] = list(parts(term.expression, Cell))
        return next((cell for cell in cells if cell not in self.shared), cells[0])

    def sums(self, terms: Sequence[Term]) -> list[Cell]:
        """The cells in the terms that are sums over another table, and need one of their own."""
        return [
            origin
            for term in terms
            for origin in term.cells.values()
            for total in parts(self.reducer.reduce(origin).expression, Total)
            if next(parts(total.pattern, Range)).cells[0].run.table != origin.run.table
        ]

    def _term(self, expression: Expression) -> Term:
        term = Term(expression, self.own)
        for cell in parts(expression, Cell):
            self._add(cell, term)
        return term

    def _add(self, cell: Cell, term: Term) -> None:
        if self._is_shared(cell):
            self.shared[cell] = None
            return
        if term.distance(cell):
            return
        origin = self.origin(cell, term)
        if self._is_shared(origin):
            self.shared[cell] = None
        elif cell not in term.cells and not term.has_alike(cell, origin):
            reduced = self.reducer.reduce(origin)
            if not self.is_closed(origin) and not any(parts(reduced.expression, Total)):
                is_settled = reduced.is_fixed and is_comparison(reduced.because)
                for each in parts(reduced.because if is_settled else reduced.expression, Cell):
                    self._add(each, term)
            term.cells[cell] = origin

    def _is_shared(self, cell: Cell) -> bool:
        return cell.run.single or cell in self._common

    def origin(self, cell: Cell, term: Term) -> Cell:
        while not self.is_closed(cell) and isinstance(
            copied := self.reducer.reduce(cell).expression, Cell
        ):
            if term.distance(copied):
                break
            cell = copied
        return cell


@dataclass
class TermTable:
    """It can take more columns while its section is being worked."""

    name: str
    rows: list[Row]
    keys: list[Strip]
    where: str
    note: str
    strips: dict[object, Strip] = field(default_factory=dict)
    equations: list[Pieces] = field(default_factory=list)

    def add(self, terms: Sequence[Term], tracer: Tracer, outer: Callable[[Cell], Pieces]) -> None:
        """`outer` names what all terms share."""
        columns: dict[Quantity, dict[int, Cell]] = {}
        for index, term in enumerate(terms):
            for cell in term.cells:
                columns.setdefault(cell.quantity, {})[index] = cell
        for quantity, cells in columns.items():
            first = next(iter(cells.values()))
            if quantity not in self.strips:
                own = [cells.get(index) for index in range(len(terms))]
                self.strips[quantity] = strip_of(own)
                forms = (_form(terms[index], cell, tracer, outer) for index, cell in cells.items())
                if distinct := list({plain(each): each for each in forms if each}.values()):
                    origin = terms[next(iter(cells))].cells[first]
                    where = (first if _is_beside(origin, first) else origin).where
                    self.equations.append(
                        [
                            *name_of(first),
                            " = ",
                            *joined(distinct[:_MOST_FORMS], ", or "),
                            f" [{where}]",
                        ]
                    )

    def add_terms(
        self, total: Total, terms: Sequence[Term], tracer: Tracer, outer: Callable[[Cell], Pieces]
    ) -> None:
        """Where a term is no cell of the record, but stands inside one formula."""
        values = (tracer.reducer.evaluate(term.expression) for term in terms)
        cells = [number(rounded(value, TABLE_DIGITS)) for value in values]
        self.strips[total] = Strip(
            write(terms[0].expression, operand_in(terms[0], tracer, outer)), cells, True
        )

    def blocks(self) -> Iterator[Table]:
        joint = "\n" if len(self.equations) > _MOST_IN_A_LINE else "; "
        caption = [{"bold": [f"{self.name}. "]}, self.note, *joined(self.equations, joint)]
        caption += [] if self.equations or self.note else [f"Its rows begin at {self.where}."]
        return fitted(self.keys, list(self.strips.values()), caption)


def name_of(cell: Cell | Total) -> Pieces:
    if isinstance(cell, Total):
        return total_in_symbols(cell, name_of)
    return symbol(cell.run.symbol) if cell.run.symbol else [lowered(cell.label)]


def operand_in(
    term: Term, tracer: Tracer, outer: Callable[[Cell], Pieces]
) -> Callable[[Cell | Total], Pieces]:
    def operand(cell: Cell | Total) -> Pieces:
        if isinstance(cell, Total):
            return name_of(cell)
        if cell in tracer.shared:
            return outer(cell)
        if distance := term.distance(cell):
            return ["next " if distance > 0 else "previous ", *name_of(cell)]
        if cell in term.cells:
            return name_of(cell)
        origin = tracer.origin(cell, term)
        return name_of(next((first for first, own in term.cells.items() if own == origin), cell))

    return operand


def _is_beside(origin: Cell, cell: Cell) -> bool:
    """Whether a cell takes another quantity of its own row, as a weight may equal a residual."""
    return origin.row == cell.row and origin.run.symbol not in ("", cell.run.symbol)


def _form(term: Term, cell: Cell, tracer: Tracer, outer: Callable[[Cell], Pieces]) -> Pieces:
    """A column's equation, as it stands in one row."""
    origin = term.cells[cell]
    reduced, operand = tracer.reducer.reduce(origin), operand_in(term, tracer, outer)
    if origin != cell and (origin in term.cells or _is_beside(origin, cell)):
        return name_of(origin)
    if tracer.is_closed(origin) or not origin.formula or not origin.is_number:
        return []
    if any(parts(reduced.expression, Range)):
        return write(reduced.expression, name_of)
    if reduced.is_fixed and is_comparison(reduced.because):
        return [*write(reduced.expression, operand), " where ", *write(reduced.because, operand)]
    return write(reduced.expression, operand)


def keys_of(record: SealedRecord, rows: Sequence[Row]) -> list[Strip]:
    """The rows' numbers, and their names where those tell them apart."""
    numbers = Strip(["No."], [[str((index or 0) + 1)] for _, index in rows], True)
    names = [record.in_row(row).get(ITEM) for row in rows]
    is_named = len({each.value for each in names if each and each.value}) > 1
    return [numbers, strip_of(names)] if is_named else [numbers]
