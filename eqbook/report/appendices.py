"""What follows the calculation: references, the reconciliation and the formula listing."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from eqbook.record.agreement import AGREEMENT, disagreeing
from eqbook.record.reconciliation_sheet import DECIDED_ALONE, DECISIONS
from eqbook.record.summary import topics
from eqbook.report.blocks import Block, Paragraph, PrintedTable, Title
from eqbook.report.cells import Column, SealedCell, SealedRecord
from eqbook.report.expressions import parts
from eqbook.report.notation import Pieces, number, value_of
from eqbook.report.selection import Selection
from eqbook.report.tables import text_table
from eqbook.result_names import VERDICT
from eqbook.xlsx.addresses import area
from eqbook.xlsx.engine import parse
from eqbook.xlsx.formulas import Call

_DIGITS = 8
_FETCHING = {"IF", "ISNUMBER", "INDEX"}


def references(record: SealedRecord, chapter: int) -> Iterator[Block]:
    """Yield the report's list of references."""
    if rows := [(name.value, paper.value) for name, paper in record.texts(topics.REFERENCES)]:
        yield from (Title(f"{chapter}  References"), text_table((), rows, 0.26, 0.74))


def reconciliation(selection: Selection) -> Iterator[Block]:
    """Yield Appendix A, with Python's value beside the formula's for each result that is shown."""
    cells = sum(column.run.count for column in selection.record.columns if column.run.formula)
    yield Title("A  Reconciliation")
    yield Paragraph(
        [
            "Every number is computed twice: in Python, and by the workbook's formulas. All "
            f"{cells:,} formula cells agreed with Python at issue, to ",
            *number(AGREEMENT),
            " of their size. That rules out a slip in a formula. It does not show that the inputs "
            "are right or that the method suits the equipment. Here are the results worked above.",
        ],
        leads=True,
    )
    rows: list[list[object]] = []
    for subject in selection.worked:
        results = selection.subjects.results(subject).values()
        compared = (cell for cell in results if cell.formula and cell.run.reported != VERDICT)
        name = selection.subjects.full_name(subject)
        for sheet, its_cells in groupby(compared, key=lambda cell: cell.column.sheet):
            rows += ([f"{name}: {subject.title}, on the sheet {sheet}"], *map(_compared, its_cells))
    header = ("Quantity", "Cell", "Python", "Formula", "Agree")
    table = text_table(header, rows, 0.385, 0.095, 0.21, 0.21, 0.1)
    yield replace(table, to_the_right=[False, False, True, True, True])
    if decided := selection.record.texts(DECISIONS):
        rows = [[what.value, how.value] for what, how in decided]
        yield text_table((DECIDED_ALONE, "How it is checked"), rows, 0.38, 0.62)


def _compared(cell: SealedCell) -> list[object]:
    """Return one row of the reconciliation: Python's value beside the formula's."""
    issued = SealedCell(cell.column.as_issued(), cell.offset)
    differs = disagreeing([cell.value], [issued.value], cell.run.scale_at(cell.offset))
    values = (value_of(version, _DIGITS, with_unit=False) for version in (issued, cell))
    label = f"{cell.label} ({cell.unit})" if cell.unit else cell.label
    return [label, cell.where.rpartition("!")[2], *values, "NO" if differs else "yes"]


def listing(selection: Selection) -> Iterator[Block]:
    """Yield Appendix B, the formula listing. A subject's sheet is listed only if it is worked."""
    others = {subject.row[0] for subject in selection.subjects.all if subject.row[1] is None}
    others -= {subject.row[0] for subject in selection.worked}
    listed = [
        column
        for column in selection.record.columns
        if _calculates(column) and column.run.table not in others
    ]
    yield Title("B  Formula listing")
    yield Paragraph(
        [
            "These are the formulas that calculate or decide something, each with its cells and "
            "its quantity. Where one formula is filled down a range, that of its first cell is "
            "given. The workbook's listing also gives each formula in words. It adds those that "
            "only fetch a value or find a row, and those for the summary, the charts and the live "
            "checks" + (", and for the sheets that are not worked here." if others else ".")
        ],
        leads=True,
    )
    rows: list[list[Pieces]] = []
    for sheet, columns in groupby(listed, key=lambda column: column.sheet):
        ordered = sorted(
            columns, key=lambda column: (column.run.row - column.run.first, column.run.column)
        )
        rows += [[[f"Sheet {sheet}"]], *map(_listed, ordered)]
    yield PrintedTable([], rows, style="listing")


def _calculates(column: Column) -> bool:
    """Whether a column's formula gives a result, or does more than fetch a value or find a row."""
    run = column.run
    if not run.formula or run.auxiliary:
        return False
    calls = {call.name for call in parts(parse(run.formula), Call)}
    return bool(run.items) or not (calls <= _FETCHING or SealedCell(column, 0).is_row_number)


def _listed(column: Column) -> list[Pieces]:
    """Return one row of the formula listing."""
    run = column.run
    cells = area((run.row, run.column), (run.row + run.count - 1, run.column))
    return [[cells], [run.label], [{"code": [f"={run.formula}"]}]]
