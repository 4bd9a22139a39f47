"""Checking a record one sheet at a time, because a large record does not fit in memory."""

from dataclasses import dataclass, field

from eqbook.audit import appearance, content
from eqbook.audit.content import Alteration
from eqbook.problems import Finding
from eqbook.record.seal import Seal, SealedRun
from eqbook.xlsx.addresses import quote
from eqbook.xlsx.values import Value
from eqbook.xlsx.workbook import Workbook, Worksheet


@dataclass
class Examined:
    """What was found in all sheets.

    `saved` has the saved values of each run of formulas, by its sheet, row and column.
    """

    alterations: list[Alteration] = field(default_factory=list)
    appearance: list[Finding] = field(default_factory=list)
    saved: dict[tuple[str, int, int], list[Value]] = field(default_factory=dict)


def examine(book: Workbook, seal: Seal) -> Examined:
    """Compare the content and the appearance of every sheet with the seal."""
    found = Examined(appearance=list(appearance.changes_in_workbook(book)))
    found.appearance += (
        _ambiguous("workbook", fault) for fault in dict.fromkeys(book.ambiguities())
    )
    sealed = {sheet.name: sheet for sheet in seal.sheets}
    for name, sheet in book.sheets.items():
        found.appearance += appearance.changes_in_sheet(sheet, issued := sealed.get(name), seal)
        if issued:
            found.alterations += content.altered_cells(sheet, issued, seal)
            formulas = (run for run in issued.runs if run.formula)
            found.saved |= {(name, run.row, run.column): _saved(sheet, run) for run in formulas}
        for cells, fault in sheet.ambiguous:
            found.appearance.append(_ambiguous(f"{quote(name)}!{cells}".rstrip("!"), fault))
        sheet.forget_cells()
    return found


def _ambiguous(where: str, fault: str) -> Finding:
    message = f"{fault}, so programs may show different things. No spreadsheet program writes that."
    return Finding("ambiguous", where, message)


def _saved(sheet: Worksheet, run: SealedRun) -> list[Value]:
    """Return the value that is saved with each formula of a run."""
    cells = sheet.column(run.row, run.column, run.count)
    return [cell.value if cell and cell.formula is not None else None for cell in cells]
