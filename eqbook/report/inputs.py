"""The report's inputs, as typed, with the letters and rows by which the steps cite them."""

from collections.abc import Collection, Iterator

from eqbook.layout.numbers import ALL_DIGITS
from eqbook.record.summary import topics
from eqbook.report.blocks import Block, Heading, Paragraph, Table
from eqbook.report.cells import Cell, SealedRecord
from eqbook.report.notation import symbol, value_of
from eqbook.report.tables import Strip, fitted, of_texts, strip_of
from eqbook.xlsx.addresses import column_letters

_MOST_ROWS_WHOLE, _MOST_ROWS_USED = 200, 2000


def inputs(record: SealedRecord, used: Collection[Cell], *, is_extract: bool) -> Iterator[Block]:
    """A long table shows only the rows that the working uses, as does any table of an extract."""
    yield Heading("3  Inputs")
    files = [(label.value, text.value) for label, text in record.texts(topics.FILES)]
    yield of_texts((), files, 0.22, 0.78)
    rows = {cell.row for cell in used}
    is_typed = (each for each in record.columns if each.run.role == "input" and each.run.table)
    for name in dict.fromkeys(each.run.table for each in is_typed if not each.run.single):
        columns = record.table(name)
        every = range(len(columns["origin"]))
        is_cut = is_extract or len(every) > _MOST_ROWS_WHOLE
        shown = [at for at in every if not is_cut or (name, at) in rows][:_MOST_ROWS_USED]
        if name != "Assumptions":
            yield from _table(name, columns, shown)
    yield _settings(record)


def _table(name: str, columns: dict[str, list[Cell]], shown: list[int]) -> Iterator[Block]:
    origins = columns.pop("origin")
    caption = [{"bold": [f"Sheet {name}. "]}]
    if not shown:
        yield Paragraph([*caption, f"None of its {len(origins):,} rows is worked here."])
        return
    first_origin = origins[shown[0]].value
    notes = [f"Read from {first_origin}{' and the rows after it' if len(shown) > 1 else ''}."]
    if len(shown) < len(origins):
        notes.insert(0, f"It has {len(origins):,} rows. The steps below use these {len(shown):,}. ")
    # A unit that was converted on reading is said with its row, and must not be lost.
    if any(";" in origins[at].value for at in shown):
        columns["origin"] = origins
    numbers = [[str(origins[at].run.row + origins[at].offset + 1)] for at in shown]
    first, *others = (_lettered([cells[at] for at in shown]) for cells in columns.values())
    yield from fitted([Strip(["Row"], numbers, True), first], others, [*caption, *notes])


def _lettered(cells: list[Cell]) -> Strip:
    strip = strip_of(cells, ALL_DIGITS)
    strip.header[:0] = [{"bold": [column_letters(cells[0].run.column)]}, ": "]
    return strip


def _settings(record: SealedRecord) -> Table:
    def row(cell: Cell) -> list[object]:
        note = record.at(cell.column.sheet, cell.run.row, cell.run.column + 1)
        name = symbol(cell.run.symbol) if cell.run.symbol else []
        address = cell.where.rpartition("!")[2]
        return [address, cell.label, name, value_of(cell, ALL_DIGITS), note.value]

    rows = [
        row(Cell(each, 0))
        for each in record.columns
        if each.run.defined_name and not each.run.formula
    ]
    table = of_texts(
        ("Cell", "Setting", "Symbol", "Value", "Meaning"), rows, 0.05, 0.22, 0.075, 0.145, 0.51
    )
    table.caption = [
        {"bold": ["Sheet Settings. "]},
        "Margins and limits are customary values, and the plant's own basis governs.",
    ]
    return table
