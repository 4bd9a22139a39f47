"""Comparing every formula cell of a saved file with the value that Python computed for it."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from eqbook.layout.placing import Run
from eqbook.problems import Reconciliation, ReconciliationError, counted, progress
from eqbook.record.agreement import AGREEMENT, differences
from eqbook.xlsx.addresses import located
from eqbook.xlsx.engine import Engine, EngineError
from eqbook.xlsx.package import Package
from eqbook.xlsx.saved import SavedValues
from eqbook.xlsx.values import show_computed
from eqbook.xlsx.workbook import Workbook

_MOST_NAMED = 200


def reconcile(data: bytes, formulas: Sequence[Run]) -> Reconciliation:
    """Check what each formula gives, and the value saved with it, against Python's value.

    Raises ReconciliationError if any cell disagrees.
    """
    cells = sum(len(run.values) for run in formulas)
    progress.info("Reconciling %s", counted(cells, "formula"))
    if not cells:
        raise ReconciliationError("There is no formula to check. No record was written.")
    saved: list[tuple[str, str]] = []
    try:
        (engine := Engine(data)).start()
        faults = list(_missing_formulas(data, formulas))
        _compare(SavedValues(data), formulas, "its saved value is", saved)
        largest = _compare(engine, formulas, "its formula gives", faults)
    except EngineError as error:
        raise ReconciliationError(f"The engine could not evaluate the record: {error}") from error
    faults += saved
    outcome = Reconciliation(cells, len({cell for cell, _ in faults}), largest)
    if outcome.disagreements:
        raise ReconciliationError(
            *(f"{cell}: {fault}" for cell, fault in faults[:_MOST_NAMED]),
            f"{counted(outcome.disagreements, 'disagreement')} between the formulas and Python. "
            "No record was written.",
            reconciliation=outcome,
        )
    return outcome


def _compare(
    source: Engine | SavedValues, formulas: Sequence[Run], verb: str, faults: list[tuple[str, str]]
) -> float:
    """Add each disagreement to `faults`, and return the largest difference."""
    largest = 0.0
    for run in formulas:
        found = source.column(run.sheet, run.row, run.column, len(run.values))
        sizes = differences(found, run.values, run.scale)
        largest = float(sizes.max(initial=largest, where=np.isfinite(sizes)))
        for offset in np.flatnonzero(sizes > AGREEMENT).tolist():
            live, python = show_computed(found[offset]), show_computed(run.values[offset])
            faults.append((_name(run, offset), f"{verb} {live}, but Python has {python}."))
    return largest


def _missing_formulas(data: bytes, formulas: Sequence[Run]) -> Iterator[tuple[str, str]]:
    """Yield each cell that lacks its formula. With the right number in it, it would agree."""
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
                    yield _name(run, offset), "it holds no formula."


def _name(run: Run, offset: int) -> str:
    """Return a cell's address and label for a message."""
    label = run.quantity.label if run.quantity else ""
    return f"{located(run.sheet, run.row + offset, run.column)} ({label})"
