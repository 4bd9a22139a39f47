"""The report's section on inputs, with the column letters and rows that the steps cite."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from eqbook.layout.numbers import ALL_DIGITS
from eqbook.methods.registry import NOTES, SCHEMAS
from eqbook.record.summary import topics
from eqbook.report.blocks import Block, Paragraph, PrintedTable, Title
from eqbook.report.cells import SealedCell, SealedRecord
from eqbook.report.notation import symbol, value_of
from eqbook.report.subjects import Subjects
from eqbook.report.tables import TableColumn, column_of, fit_to_page, text_table
from eqbook.xlsx.addresses import column_letters

_MOST_ROWS_WHOLE, _MOST_ROWS_USED, _MOST_SHEETS, _MOST_NAMED = 200, 2000, 8, 12
_REMARK, _CELLS = "; ", re.compile(r"(!|, )[A-Z]+\d+(:[A-Z]+\d+)?$")
_BY_DEFAULT = " Set by: default."
_ROWS_HOLD = {schema.name: re.split(r"\.( |$)", schema.help)[0] + ". " for schema in SCHEMAS}
_IN_SECTION_2 = {schema.name for schema in NOTES}


def inputs(
    subjects: Subjects, used: Collection[SealedCell], *, is_extract: bool
) -> Iterator[Block]:
    """Yield the input tables. A long table, or one in an extract, has only the rows in use."""
    record = subjects.record
    yield Title("3  Inputs")
    files = [(label.value, text.value) for label, text in record.texts(topics.FILES)]
    yield text_table((), files, 0.22, 0.78)
    rows = {cell.row for cell in used}
    is_typed = (
        column for column in record.columns if column.run.role == "input" and column.run.table
    )
    for name in dict.fromkeys(column.run.table for column in is_typed if not column.run.single):
        columns = record.table(name)
        every = range(len(columns["origin"]))
        is_cut = is_extract or len(every) > _MOST_ROWS_WHOLE
        shown = [at for at in every if not is_cut or (name, at) in rows][:_MOST_ROWS_USED]
        if name not in _IN_SECTION_2:
            yield from _table(name, columns, shown, subjects)
    yield _settings(record)


def _table(
    name: str, columns: dict[str, list[SealedCell]], shown: list[int], subjects: Subjects
) -> Iterator[Block]:
    """Yield the rows of one input sheet that the report prints."""
    origins = columns.pop("origin")
    caption = [{"bold": [f"Sheet {name}. "]}]
    if not shown:
        yield Paragraph([*caption, f"None of its {len(origins):,} rows is worked here."])
        return
    places = [str(origins[at].value) for at in shown]
    notes = [_ROWS_HOLD.get(name, ""), _read_from(places)]
    typed = (str(cells[at].value) for cells in list(columns.values())[1:] for at in shown)
    linked = (subject for it in dict.fromkeys(typed) for subject in subjects.by_item.get(it, ()))
    notes += (
        f"{it} " for it in islice(filter(None, map(subjects.second_name, linked)), _MOST_NAMED)
    )
    if len(shown) < len(origins):
        notes.append(
            f"Of its {len(origins):,} rows, the steps below print these {len(shown):,}. "
            "The workbook has them all."
        )
    numbers = [[str(origins[at].run.row + origins[at].offset + 1)] for at in shown]
    first, *others = (_lettered([cells[at] for at in shown]) for cells in columns.values())
    # A unit that was converted on reading is said with its row, and must not be lost.
    if any(_REMARK in place for place in places):
        others.append(remarks := _lettered([origins[at] for at in shown]))
        remarks.header.append(", if it has a remark")
        remarks.cells = [[place] if _REMARK in place else [] for place in places]
    yield from fit_to_page([TableColumn(["Row"], numbers, True), first], others, [*caption, *notes])


def _read_from(places: Sequence[str]) -> str:
    """Return a sentence on where some rows were read. It names each file or sheet once.

    >>> _read_from(["a.csv, A2:C2; a remark", "a.csv, A3:C3", "log.csv", "log.csv"])
    'Read from a.csv, A2:C2 and the rows after it; log.csv. '
    """
    by_sheet: dict[str, list[str]] = {}
    for place in dict.fromkeys(place.partition(_REMARK)[0] for place in places):
        by_sheet.setdefault(_CELLS.sub("", place), []).append(place)
    said = [first + " and the rows after it" * bool(rest) for first, *rest in by_sheet.values()]
    more = f"; and {len(said) - _MOST_SHEETS:,} more" if said[_MOST_SHEETS:] else ""
    return f"Read from {'; '.join(said[:_MOST_SHEETS])}{more}. "


def _lettered(cells: list[SealedCell]) -> TableColumn:
    """Return a table column with its letter in the header."""
    strip = column_of(cells, ALL_DIGITS)
    strip.header[:0] = [{"bold": [column_letters(cells[0].run.column)]}, ": "]
    return strip


def _settings(record: SealedRecord) -> PrintedTable:
    """Return the table of the settings and constants."""

    def row(cell: SealedCell) -> list[object]:
        """Return the row of one setting."""
        note = record.at(cell.column.sheet, cell.run.row, cell.run.column + 1)
        name = symbol(cell.run.symbol) if cell.run.symbol else []
        address = cell.where.rpartition("!")[2]
        return [
            address,
            cell.label,
            name,
            value_of(cell, ALL_DIGITS),
            note.value.removesuffix(_BY_DEFAULT),
        ]

    rows = [
        row(SealedCell(column, 0))
        for column in record.columns
        if column.run.defined_name and not column.run.formula
    ]
    table = text_table(
        ("Cell", "Setting", "Symbol", "Value", "Meaning"), rows, 0.045, 0.23, 0.065, 0.13, 0.53
    )
    table.caption = [
        {"bold": ["Sheet Settings. "]},
        "Each has its default value, unless it says what set it. Margins and limits are customary "
        "values, and the plant's own basis governs.",
    ]
    return table
