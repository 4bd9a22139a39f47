"""Checking a record one sheet at a time, because a large record does not fit in memory."""

from collections import deque
from collections.abc import Callable

from eqbook.audit import appearance, content
from eqbook.audit.content import Alteration
from eqbook.problems import Finding
from eqbook.record.seal import Seal, SealedRun
from eqbook.xlsx.addresses import quote
from eqbook.xlsx.values import Value
from eqbook.xlsx.workbook import Workbook, Worksheet


class SheetChecks:
    """Compares the content and the appearance of every sheet with the seal.

    `saved` has the saved values of each run of formulas, by its sheet, row and column. The fields
    are complete only after `go_on` has run to its end.
    """

    def __init__(self, book: Workbook, seal: Seal) -> None:
        self.alterations: list[Alteration] = []
        self.appearance = list(appearance.changes_in_workbook(book))
        self.appearance += (
            _ambiguous("workbook", fault) for fault in dict.fromkeys(book.ambiguities())
        )
        self.saved: dict[tuple[str, int, int], list[Value]] = {}
        self._seal, self._unchecked = seal, deque(book.sheets.values())

    def go_on(self, until: Callable[[], bool] = lambda: False) -> None:
        """Check the sheets that are left. If a check raises an error, its sheet stays unchecked."""
        while self._unchecked and not until():
            self._check(self._unchecked[0])
            self._unchecked.popleft()

    def _check(self, sheet: Worksheet) -> None:
        seal, name = self._seal, sheet.name
        issued = next((sealed for sealed in seal.sheets if sealed.name == name), None)
        self.appearance += appearance.changes_in_sheet(sheet, issued, seal)
        if issued:
            self.alterations += content.altered_cells(sheet, issued, seal)
            formulas = (run for run in issued.runs if run.formula)
            self.saved |= {(name, run.row, run.column): _saved(sheet, run) for run in formulas}
        for cells, fault in sheet.ambiguous:
            self.appearance.append(_ambiguous(f"{quote(name)}!{cells}".rstrip("!"), fault))
        sheet.forget_cells()


def _ambiguous(where: str, fault: str) -> Finding:
    message = f"{fault}, so programs may show different things. No spreadsheet program writes that."
    return Finding("ambiguous", where, message)


def _saved(sheet: Worksheet, run: SealedRun) -> list[Value]:
    """Return the value that is saved with each formula of a run."""
    cells = sheet.column(run.row, run.column, run.count)
    return [cell.value if cell and cell.formula is not None else None for cell in cells]
