"""The register as a workbook, with filters and a chart of the replacements by year."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

from eqbook.archive.catalogue import AMBIGUOUS
from eqbook.archive.contents import is_date
from eqbook.archive.lists import FAILS, Lists, RegisteredPiece, ScheduledMember
from eqbook.layout.model import (
    COLUMNS,
    DATE,
    Axis,
    Block,
    Chart,
    Heading,
    Kind,
    Look,
    Quantity,
    Role,
    Series,
    Sheet,
    Table,
    Text,
    Tone,
)
from eqbook.layout.writer import write_sheets
from eqbook.methods.equipment.description import TONES
from eqbook.version import __version__

_TITLE = "Register of EQ calculations"
_MOST_YEARS, _LONGEST_TEXT = 40, 600
_ABOUT = (
    "This is a list to work from, and not a record. Its conclusions and dates are those that the "
    "records were issued with. The schedule has each member's next replacement, and no later one."
)


def _column(name: str, label: str, width: float, unit: str = "", **look: Any) -> Quantity:
    return Quantity(name, label, unit, look=Look(width=width, **look))


_EQUIPMENT, _REMARKS = _column("equipment", "Equipment", 18), _column("remarks", "Remarks", 44)
_SOURCE = (_column("number", "Calculation", 15), _column("revision", "Revision", 10))
_DUE = _column("replace_by", "Replace by", 13, digits=DATE)
_CONCLUSION = _column("conclusion", "Conclusion", 16, tones=tuple(TONES.items()))
_FILE = _column("record", "File", 28)
_OF_RECORDS = (
    *_SOURCE,
    _column("standing", "Status", 12, tones=((FAILS, Tone.FAIL), (AMBIGUOUS, Tone.DOUBT))),
    _column("title", "Title", 26),
    _column("files", "Files", 30),
    _column("fingerprint", "Fingerprint", 23),
    _REMARKS,
)
_OF_EQUIPMENT = (
    _EQUIPMENT, _CONCLUSION, _column("life", "Life", 10, "yr"), _DUE, *_SOURCE, _FILE, _REMARKS
)  # fmt: skip
_OF_THE_SCHEDULE = (
    _DUE, _EQUIPMENT, _column("member", "Member", 24), _CONCLUSION, *_SOURCE, _FILE, _REMARKS
)  # fmt: skip


def register_workbook(lists: Lists) -> bytes:
    until = f" to {lists.due}" if lists.due else ""
    sheets = [
        _overview(lists),
        _listed("Records", "Records", lists.records, _OF_RECORDS),
        _listed("Equipment", "Equipment, the most urgent first", lists.equipment, _OF_EQUIPMENT),
        _listed("Schedule", f"Replacement schedule{until}", lists.schedule, _OF_THE_SCHEDULE),
    ]
    return write_sheets(sheets, _TITLE)


def by_year(schedule: Sequence[ScheduledMember]) -> dict[str, int]:
    """Count the replacements in each year, from the first one on. Those far ahead share a count."""
    years = Counter(int(row.replace_by[:4]) for row in schedule)
    if not years:
        return {}
    end = min(max(years) + 1, min(years) + _MOST_YEARS)
    later = sum(count for year, count in years.items() if year >= end)
    counts = {str(year): years[year] for year in range(min(years), end)}
    return counts | ({"Later": later} if later else {})


def _overview(lists: Lists) -> Sheet:
    made = f"Made on {date.today()} with eqbook {__version__}."
    texts = (f"{made} {lists.tally}", *lists.gaps, _ABOUT)
    blocks: list[Block] = [Heading(_TITLE, Role.TITLE), *map(Text, texts)]
    if counts := by_year(lists.schedule):
        title = "Replacements by year" + (f", to {lists.due}" if lists.due else "")
        values = {"year": list(counts), "count": list(counts.values())}
        columns = [_column("year", "Year", 12), _column("count", "Members", 12, digits="0")]
        single_years = range(sum(map(str.isdigit, counts)))
        series = Series("Members to replace", "years.year", "years.count", COLUMNS, single_years)
        step = 1 if max(counts.values()) < 10 else None
        chart = Chart(title, Axis("Year"), Axis("Members", digits="0", step=step), [series])
        blocks += [chart, Table("years", values, columns)]
    return Sheet(
        "Register", blocks, widths=(12, 12, 76), portrait=True, protected=False, kind=Kind.SUMMARY
    )


def _listed(name: str, title: str, rows: Sequence[Any], columns: Sequence[Quantity]) -> Sheet:
    values = {column.name: [_cell(row, column.name) for row in rows] for column in columns}
    body = Table(name, values, columns, is_list=True) if rows else Text("None.")
    widths = [column.look.width for column in columns]
    return Sheet(name, [Heading(title, Role.TITLE), body], widths=widths, protected=False)


def _cell(row: Any, name: str) -> Any:
    """Return a value as a cell holds it. The remarks begin with any condition of a pass."""
    value = getattr(row, name)
    if name == "remarks" and isinstance(row, RegisteredPiece) and row.statement != row.conclusion:
        value = [f"{row.statement.capitalize()}.", *value]
    if isinstance(value, list):
        text = (" " if name == "remarks" else "; ").join(value)
        return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"
    return date.fromisoformat(value) if name == "replace_by" and is_date(value) else value
