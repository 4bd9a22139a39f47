"""Reading a record's sign-off cells. The fingerprint does not cover later entries."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from eqbook.layout.model import DATE
from eqbook.layout.numbers import shown
from eqbook.record.seal import Seal
from eqbook.xlsx.addresses import located
from eqbook.xlsx.cells import Cell
from eqbook.xlsx.values import format_kind, show
from eqbook.xlsx.workbook import Workbook

DIFFERS = "SIGN-OFF DIFFERS"


@dataclass(frozen=True)
class Signed:
    """One sign-off entry. `at_issue` says whether it was there when the record was issued."""

    label: str
    text: str
    where: str
    at_issue: bool


def entries(book: Workbook, seal: Seal) -> list[Signed]:
    """Return each sign-off cell that is filled in."""
    found = []
    for sheet in (sheet for sheet in seal.sheets if sheet.name in book.sheets):
        labels = {
            (run.row, run.column + run.span): run.values[0]
            for run in sheet.runs
            if run.role == "label" and run.count == 1
        }
        for run in (run for run in sheet.runs if run.role == "signature"):
            cell = book.sheets[sheet.name].cells.get((run.row, run.column))
            if cell and (text := _text(cell, book)):
                label = str(labels.get((run.row, run.column), ""))
                step = str(labels.get((run.row, 1), "")).partition(" ")[0]
                label = label if label.startswith(step) else f"{step}, {label.lower()}"
                where = located(sheet.name, run.row, run.column)
                found.append(Signed(label, text, where, run.values[0] is not None))
    return found


def _text(cell: Cell, book: Workbook) -> str:
    """Return what a sign-off cell holds as one short line of text."""
    is_date = format_kind(book.style(cell).number_format) == "date"
    value = shown(cell.value, DATE if is_date else "")
    return " ".join((value if isinstance(value, str) else show(value)).split())[:500]


def disagreements(signed: Sequence[Signed]) -> list[str]:
    """Return a message wherever the Summary and the sheet Record have different entries."""
    return [
        f'{DIFFERS}: {first.label} is "{first.text}" in {first.where}, but "{second.text}" in '
        f"{second.where}."
        for first, second in combinations(signed, 2)
        if first.label == second.label and first.text.casefold() != second.text.casefold()
    ]


def describe_entries(signed: Sequence[Signed]) -> list[str]:
    """Return a line for each entry, with its cells and whether it was entered later."""
    places: dict[tuple[str, str, bool], list[str]] = {}
    for signature in signed:
        places.setdefault((signature.label, signature.text, signature.at_issue), []).append(
            signature.where
        )
    return [
        f'{label}: "{text}" ({"as issued" if at_issue else "entered later"}, in '
        f"{' and '.join(where)})"
        for (label, text, at_issue), where in places.items()
    ]
