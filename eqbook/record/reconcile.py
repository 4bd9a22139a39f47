"""Comparing every formula cell of a saved file with the value that Python computed for it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eqbook.layout.placing import Run
from eqbook.problems import ReconciliationError, counted, progress
from eqbook.record.agreement import TOLERANCE, differences
from eqbook.xlsx.addresses import located
from eqbook.xlsx.engine import Engine, EngineError
from eqbook.xlsx.package import Package
from eqbook.xlsx.saved import SavedValues
from eqbook.xlsx.values import show_computed
from eqbook.xlsx.workbook import Workbook

_MOST_NAMED = 200


@dataclass(frozen=True)
class Reconciliation:
    """How many formula cells were compared, and the largest scaled difference among them."""

    cells: int
    disagreements: int
    largest_difference: float


def reconcile(data: bytes, formulas: Sequence[Run]) -> Reconciliation:
    """Check both what the formulas give and what is saved with them, or raise."""
    cells = sum(len(run.values) for run in formulas)
    progress.info("Reconciling %s", counted(cells, "formula"))
    problems = (
        list(_missing_formulas(data, formulas)) if cells else ["There is no formula to check."]
    )
    try:
        largest = _compare(Engine(data), formulas, "its formula gives", problems)
    except EngineError as error:
        raise ReconciliationError(f"The engine could not evaluate the record: {error}") from error
    _compare(SavedValues(data), formulas, "its saved value is", problems)
    if problems:
        count = f"{counted(len(problems), 'disagreement')} between the formulas and Python."
        raise ReconciliationError(*problems[:_MOST_NAMED], f"{count} No record was written.")
    return Reconciliation(cells, 0, largest)


def _compare(
    source: Engine | SavedValues, formulas: Sequence[Run], verb: str, problems: list[str]
) -> float:
    largest = 0.0
    for run in formulas:
        found = source.column(run.sheet, run.row, run.column, len(run.values))
        sizes = differences(found, run.values, run.scale)
        largest = max(largest, float(sizes.max()))
        problems += (
            f"{_name(run, offset)}: {verb} {show_computed(found[offset])}, but Python has "
            f"{show_computed(run.values[offset])}."
            for offset in np.flatnonzero(sizes > TOLERANCE).tolist()
        )
    return largest


def _missing_formulas(data: bytes, formulas: Sequence[Run]) -> Iterator[str]:
    """A right number in place of a formula would agree, so the formulas are counted too."""
    expected: Counter[str] = Counter()
    for run in formulas:
        expected[run.sheet] += len(run.values)
    book = Workbook(Package(data, "the record"))
    for name, count in expected.items():
        sheet = book.sheets[name]
        content = book.package.read(sheet.part)
        if content.count(b"<f>") + content.count(b"<f ") == count:
            continue
        for run in (run for run in formulas if run.sheet == name):
            for offset in range(len(run.values)):
                cell = sheet.cells.get((run.row + offset, run.column))
                if cell is None or cell.formula is None:
                    yield f"{_name(run, offset)}: it holds no formula."


def _name(run: Run, offset: int) -> str:
    label = run.quantity.label if run.quantity else ""
    return f"{located(run.sheet, run.row + offset, run.column)} ({label})"
