"""The tasks that show a newly written record: results, charts, workings and the report."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from eqbook import reporting
from eqbook.app.uploads import Stored
from eqbook.audit.archived import Archived
from eqbook.methods.equipment.description import EQUIPMENT
from eqbook.problems import progress
from eqbook.report import explanation
from eqbook.report.blocks import Figure, PrintedTable
from eqbook.report.cells import SealedRecord
from eqbook.report.notation import RESULT_DIGITS, Pieces, value_of
from eqbook.report.selection import Selection
from eqbook.report.subjects import Subject
from eqbook.report.worksheets import Worksheets


@dataclass(frozen=True)
class ShownValue:
    """One result on a card. `quantity` is the name to pass to `explain`."""

    label: str
    value: Pieces
    quantity: str


@dataclass(frozen=True)
class Card:
    """The results of one item by one method."""

    item: str
    title: str
    method: str
    fails: bool
    results: list[ShownValue]


@dataclass(frozen=True)
class Details:
    """`worksheet` is there if the results are those of one piece of equipment.

    Of the charts it has only the `captions`, so that the page need not wait until they are drawn.
    """

    record: Stored
    items: Sequence[str]
    cards: list[Card]
    captions: list[str]
    tables: list[PrintedTable]
    worksheet: PrintedTable | None


@dataclass(frozen=True)
class ItemPage:
    details: Details


@dataclass(frozen=True)
class ReportPage:
    download: Stored


@lru_cache(maxsize=1)
def _opened(record: Stored) -> tuple[Archived, SealedRecord]:
    """Open a record. The last one stays open, because the next click usually needs it again."""
    progress.info("Opening the record")
    _illustrated.cache_clear()  # Otherwise it would keep the previous record in memory.
    archived = Archived(record.source)
    return archived, SealedRecord(archived.inspection.seal, archived.inspection.engine)


def of_item(record: Stored, item: str) -> ItemPage:
    """Return the page with the results of one item."""
    return ItemPage(details_of(record, [item]))


def details_of(record: Stored, items: Sequence[str]) -> Details:
    """Return the results and charts of the items, and of all that they depend on."""
    selection, figures, tables, worksheet = _illustrated(record, tuple(items))
    cards = [_card(selection, subject) for subject in selection.worked if subject.kind != EQUIPMENT]
    cards.sort(key=lambda card: not card.fails)
    return Details(record, items, cards, [figure.caption for figure in figures], tables, worksheet)


def drawings(record: Stored, items: Sequence[str]) -> list[str]:
    """Return the SVG of each chart whose caption `details_of` gives."""
    return [figure.drawing for figure in _illustrated(record, tuple(items)).figures]


class _Illustrated(NamedTuple):
    selection: Selection
    figures: list[Figure]
    tables: list[PrintedTable]
    worksheet: PrintedTable | None


@lru_cache(maxsize=1)
def _illustrated(record: Stored, items: tuple[str, ...]) -> _Illustrated:
    """Return the charts, their tables and a single piece's worksheet. The charts are drawn next."""
    from eqbook.report.document import illustrations  # The server need not load matplotlib.

    selection = Selection(_opened(record)[1], items)
    worksheets, worksheet, charts = Worksheets(selection, {}), None, list[Figure]()
    if len(worksheets.chosen) == 1:
        worksheet, charts = worksheets.for_the_page(worksheets.chosen[0])
    figures, tables = illustrations(selection)
    return _Illustrated(selection, [*charts, *figures], tables, worksheet)


def _card(selection: Selection, subject: Subject) -> Card:
    """Return the results of one row, as the page shows them."""
    results = [
        ShownValue(
            cell.label, value_of(cell, RESULT_DIGITS), f"{subject.method}.{cell.run.reported}"
        )
        for cell in selection.roots(subject)
        if cell.run.items
    ]
    fails = subject in selection.subjects.failing and not selection.subjects.superseded_by(subject)
    return Card(subject.item, selection.subjects.full_name(subject), subject.title, fails, results)


def working(record: Stored, item: str, quantity: str | None) -> explanation.Explanation:
    """Return the steps that lead to one result."""
    return explanation.explain(_opened(record)[1], item, quantity)


def report(record: Stored, paper: str) -> ReportPage:
    """Typeset the record's report, and return the page that offers it."""
    file = Stored.new(record.path.parent, reporting.report_name(Path(record.name)).name, ".pdf")
    file.path.write_bytes(reporting.typeset_record(_opened(record)[0], (), paper))
    return ReportPage(file)
