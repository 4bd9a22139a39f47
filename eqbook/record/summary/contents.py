"""The summary's contents: a few rows of links at its top, and the list of all sheets."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eqbook.layout.model import Block, Heading, Kind, Links, Look, Quantity, Table
from eqbook.layout.placing import Page
from eqbook.record.summary.grid import ACROSS
from eqbook.record.warning_lists import OPEN
from eqbook.xlsx.addresses import located

_ALL = "All sheets"
_SECTIONS = (OPEN, "Assumptions", "Sign-off", "References", _ALL)
_ROWS = {Kind.INPUT: "Inputs", Kind.CALCULATION: "Calculations", Kind.CHECK: "Checks"}
_LINKS_IN_A_ROW = 6


class ListedSheet(NamedTuple):
    """A sheet in the contents. `method` is the one whose results it has, if any."""

    name: str
    purpose: str
    kind: Kind
    method: str = ""


def listed_sheet(page: Page) -> ListedSheet:
    method = next((run.method for run in page.runs if run.items), "")
    return ListedSheet(page.name, page.sheet.purpose, page.sheet.kind, method)


def at_the_top(sheets: Sequence[ListedSheet]) -> Iterator[Block]:
    """Yield one row of links for each kind of sheet, so that the conclusions stay in view."""
    summaries = [sheet.name for sheet in sheets if sheet.kind is Kind.SUMMARY]
    yield Links("Contents", summaries[:1], {heading: heading for heading in _SECTIONS})
    for kind, label in _ROWS.items():
        every = [sheet for sheet in sheets if sheet.kind is kind]
        shown = every if len(every) <= _LINKS_IN_A_ROW else _main_ones(every)
        rest = {_ALL: f"and {len(every) - len(shown):,} more"} if shown != every else {}
        yield Links(label, [sheet.name for sheet in shown], rest)


def _main_ones(sheets: Sequence[ListedSheet]) -> list[ListedSheet]:
    """Return as many sheets as fit into a row. Each method's last sheet of results is preferred."""
    of_results = list({sheet.method: sheet for sheet in sheets if sheet.method}.values())
    chosen = list(dict.fromkeys([*of_results[::-1], *sheets]))[: _LINKS_IN_A_ROW - 1]
    return [sheet for sheet in sheets if sheet in chosen]


def all_sheets(sheets: Sequence[ListedSheet]) -> Iterator[Block]:
    """Yield the list of sheets, each with a link and what it holds."""
    yield Heading(_ALL)
    values = {
        "sheet": [sheet.name for sheet in sheets],
        "purpose": [sheet.purpose for sheet in sheets],
        "jump": [located(sheet.name, 0, 0) for sheet in sheets],
    }
    yield Table(
        "contents",
        values,
        [
            Quantity("sheet", "Sheet", look=Look(jumps="jump")),
            Quantity("purpose", "What it holds", look=Look(span=ACROSS - 1)),
        ],
    )
