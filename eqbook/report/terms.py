"""The table behind a sum or minimum: a row for each term, and a column for what varies."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from eqbook.layout.numbers import rounded
from eqbook.methods.shared.symbols import ROW_NOUNS
from eqbook.problems import short_list
from eqbook.report.accident_tables import OF_ACCIDENTS, for_an_accident
from eqbook.report.blocks import PrintedTable
from eqbook.report.cells import Row, SealedCell, SealedRecord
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
from eqbook.report.tables import TableColumn, column_of, fit_to_page
from eqbook.result_names import ITEM

Quantity = tuple[str, str]
_MOST_FORMS, _MOST_IN_A_LINE = 3, 7


@dataclass
class Term:
    """One term of a Total, with the cells that it depends on.

    `cells` maps each of those to the cell that it is a copy of, or to itself. If `only_table` is
    set, only the rows of that table are followed.
    """

    expression: Expression
    only_table: str
    cells: dict[SealedCell, SealedCell] = field(default_factory=dict)
    rows: dict[str, int] = field(default_factory=dict)

    def has_alike(self, cell: SealedCell, origin: SealedCell) -> bool:
        """Whether the term already has this cell's value, under a symbol that suits it too."""
        same = (cell for cell, its_origin in self.cells.items() if its_origin == origin)
        return any(
            not cell.run.symbol or candidate.run.symbol == cell.run.symbol for candidate in same
        )

    def distance(self, cell: SealedCell) -> int:
        """Return how many rows a cell lies from the term's own row in that cell's table."""
        table, index = cell.row
        if index is None or self.only_table not in ("", table):
            return 0
        return index - self.rows.setdefault(table, index)


@dataclass
class Tracer:
    """Follows the terms of a Total back to the cells that they depend on.

    It stops where `is_closed` is true. Cells that all terms depend on go in `shared`, and the
    section works those as ordinary steps.
    """

    reducer: Reducer
    is_closed: Callable[[SealedCell], bool]
    only_table: str = ""
    shared: dict[SealedCell, None] = field(default_factory=dict)
    _common: set[SealedCell] = field(default_factory=set)

    def trace(self, expressions: Sequence[Expression]) -> list[Term]:
        """Return a Term for each expression, and fill in `shared`."""
        if len(expressions) > 1:
            first, *others = (
                {*term.cells, *term.cells.values()} for term in map(self._term, expressions)
            )
            self._common = first.intersection(*others)
        self.shared.clear()
        terms = list(map(self._term, expressions))
        for term in terms:
            if isinstance(term.expression, SealedCell) and not term.cells:
                # It only repeats what all terms share, but its row must still show a value.
                term.cells[term.expression] = self.origin(term.expression, term)
        return terms

    def first_cell(self, term: Term) -> SealedCell:
        """Return the cell that names the term's row: the first that not all terms share."""
        cells: list[SealedCell] = list(parts(term.expression, SealedCell))
        return next((cell for cell in cells if cell not in self.shared), cells[0])

    def sums(self, terms: Sequence[Term]) -> list[SealedCell]:
        """Return the terms' cells that are sums over another table, and so need a table too."""
        return [
            origin
            for term in terms
            for origin in term.cells.values()
            for total in parts(self.reducer.reduce(origin).expression, Total)
            if next(parts(total.pattern, Range)).cells[0].run.table != origin.run.table
        ]

    def _term(self, expression: Expression) -> Term:
        """Return the term of one row, and add the cells that it uses to the table."""
        term = Term(expression, self.only_table)
        for cell in parts(expression, SealedCell):
            self._add(cell, term)
        return term

    def _add(self, cell: SealedCell, term: Term) -> None:
        """Add a cell to a term, after the cells that it depends on."""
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
                for part in parts(
                    reduced.because if is_settled else reduced.expression, SealedCell
                ):
                    self._add(part, term)
            term.cells[cell] = origin

    def _is_shared(self, cell: SealedCell) -> bool:
        """Return whether a cell is the same for every row of the table."""
        return cell.run.single or cell in self._common

    def origin(self, cell: SealedCell, term: Term) -> SealedCell:
        """Follow a chain of copies back to the cell that computes the value."""
        while not self.is_closed(cell) and isinstance(
            copied := self.reducer.reduce(cell).expression, SealedCell
        ):
            if term.distance(copied):
                break
            cell = copied
        return cell


@dataclass
class TermTable:
    """A table of terms. It can get more columns while its section is being worked.

    owner: the name that all its rows share, or "".
    needed_for: the labels of the steps that use it.
    """

    name: str
    rows: list[Row]
    keys: list[TableColumn]
    note: str
    owner: str
    reducer: Reducer
    is_cut: bool
    needed_for: dict[str, None] = field(default_factory=dict)
    cells: dict[object, list[SealedCell | None]] = field(default_factory=dict)
    labels: list[str] = field(default_factory=list)
    columns: dict[object, TableColumn] = field(default_factory=dict)
    equations: list[Pieces] = field(default_factory=list)

    def add(
        self, terms: Sequence[Term], tracer: Tracer, outer: Callable[[SealedCell], Pieces]
    ) -> None:
        """Add a column and its equation for each new quantity. `outer` names the shared cells."""
        by_quantity: dict[Quantity, dict[int, SealedCell]] = {}
        for index, term in enumerate(terms):
            for cell in term.cells:
                by_quantity.setdefault(cell.quantity, {})[index] = cell
        for quantity, cells in by_quantity.items():
            first = next(iter(cells.values()))
            if quantity not in self.columns:
                column_cells = [cells.get(index) for index in range(len(terms))]
                self.cells[quantity], self.columns[quantity] = column_cells, column_of(column_cells)
                self.labels.append(first.label)
                forms = (
                    _equation_of(terms[index], cell, tracer, outer) for index, cell in cells.items()
                )
                if distinct := list({plain(form): form for form in forms if form}.values()):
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
        self,
        total: Total,
        terms: Sequence[Term],
        tracer: Tracer,
        outer: Callable[[SealedCell], Pieces],
    ) -> None:
        """Add a column for terms that exist only inside one formula, and have no cells."""
        values = (tracer.reducer.evaluate(term.expression) for term in terms)
        cells = [number(rounded(value, TABLE_DIGITS)) for value in values]
        self.columns[total] = TableColumn(
            write(terms[0].expression, operand_in(terms[0], tracer, outer)), cells, True
        )

    @property
    def places(self) -> list[str]:
        """How each row is cited."""
        return [f"{self.name}, No. {plain(number)}" for number in self.keys[0].cells]

    @property
    def _contents(self) -> str:
        """A sentence on what the table holds, and what it is for."""
        labels = ", ".join([*self.labels[:1], *map(lowered, self.labels[1:])]) or "Terms"
        noun = ROW_NOUNS.get(re.sub(r" \d+$", "", self.rows[0][0]), "row")
        rows = f"each {noun}{f' of {self.owner}' if self.owner else ''}"
        quoted = [f"“{label}”" for label in self.needed_for]
        first, last = ", ".join(quoted[:-1]), quoted[-1:]
        steps = short_list(quoted, 2) if quoted[3:] else " and ".join(filter(None, [first, *last]))
        if steps and (self.equations or len(self.labels) != 1):
            return f"The values behind {steps}, for {rows}."
        return f"{labels} for {rows}."

    def blocks(self) -> Iterator[PrintedTable]:
        """Yield the table, split where it is too wide for a page."""
        joint = "\n" if len(self.equations) > _MOST_IN_A_LINE else "; "
        caption = [{"bold": [f"{self.name}. "]}, f"{self._contents} "]
        caption += [f"{self.note} "] if self.is_cut or not self.equations else []
        keys, columns = self.keys, list(self.columns.values())
        if self.rows[0][0] in OF_ACCIDENTS:
            keys, columns = for_an_accident(self.rows, keys, self.columns, self.cells, self.reducer)
        return fit_to_page(keys, columns, [*caption, *joined(self.equations, joint)])


def name_of(cell: SealedCell | Total) -> Pieces:
    """Return the symbol of a cell or a Total, or its label if it has no symbol."""
    if isinstance(cell, Total):
        return total_in_symbols(cell, name_of)
    return symbol(cell.run.symbol) if cell.run.symbol else [lowered(cell.label)]


def operand_in(
    term: Term, tracer: Tracer, outer: Callable[[SealedCell], Pieces]
) -> Callable[[SealedCell | Total], Pieces]:
    """Return the function that names each operand as it is seen from one term's row."""

    def operand(cell: SealedCell | Total) -> Pieces:
        """Write the name by which the table's equation refers to a cell."""
        if isinstance(cell, Total):
            return name_of(cell)
        if cell in tracer.shared:
            return outer(cell)
        if distance := term.distance(cell):
            return ["next " if distance > 0 else "previous ", *name_of(cell)]
        if cell in term.cells:
            return name_of(cell)
        origin = tracer.origin(cell, term)
        return name_of(
            next((first for first, its_origin in term.cells.items() if its_origin == origin), cell)
        )

    return operand


def _is_beside(origin: SealedCell, cell: SealedCell) -> bool:
    """Whether a cell is a copy of another quantity in its own row."""
    return origin.row == cell.row and origin.run.symbol not in ("", cell.run.symbol)


def _equation_of(
    term: Term, cell: SealedCell, tracer: Tracer, outer: Callable[[SealedCell], Pieces]
) -> Pieces:
    """Write the equation of a column, as it stands in one row."""
    origin = term.cells[cell]
    reduced, operand = tracer.reducer.reduce(origin), operand_in(term, tracer, outer)
    is_named = _is_beside(origin, cell) and not any(parts(reduced.expression, Total))
    if origin != cell and (origin in term.cells or is_named):
        return name_of(origin)
    if tracer.is_closed(origin) or not origin.formula or not origin.is_number:
        return []
    if any(parts(reduced.expression, Range)):
        return write(reduced.expression, name_of)
    if reduced.is_fixed and is_comparison(reduced.because):
        return [*write(reduced.expression, operand), " where ", *write(reduced.because, operand)]
    return write(reduced.expression, operand)


def keys_of(record: SealedRecord, rows: Sequence[Row]) -> list[TableColumn]:
    """Return the columns that identify the rows: their numbers, and their names if those differ."""
    numbers = TableColumn(["No."], [[str((index or 0) + 1)] for _, index in rows], True)
    names = [record.in_row(row).get(ITEM) for row in rows]
    is_named = len({name.value for name in names if name and name.value}) > 1
    return [numbers, column_of(names)] if is_named else [numbers]


def owner_of(record: SealedRecord, rows: Sequence[Row]) -> str:
    """Return the name that all the rows share, or "" if they have none or several."""
    cells = (record.in_row(row).get(ITEM) for row in rows)
    names = {str(cell.value) for cell in cells if cell and cell.value}
    return names.pop() if len(names) == 1 else ""
