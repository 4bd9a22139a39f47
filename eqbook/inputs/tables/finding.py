"""Finding the tables on a sheet, among its titles, notes and empty rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from eqbook.inputs.formats.grid import Grid, Line, Raw, Row
from eqbook.inputs.model import Place
from eqbook.inputs.notation.numbers import parse_number
from eqbook.inputs.schema import ASSUMPTIONS, MOST_ROWS, Schemas
from eqbook.inputs.tables.cells import as_text
from eqbook.inputs.tables.headers import Header, best_header, columns_named, with_units
from eqbook.problems import InputError, suggest

_ROOM_FOR_NOTES = 2000
_LABEL = re.compile(r"(material|ref|reference|source)\s*:\s*(.*)", re.IGNORECASE)
_COMMENT = re.compile(r"#(?:\s|#|$)|//")
_NOTE = re.compile(r":( |$)|^[*†(\[]|^notes?\b|\w \w+\.$", re.IGNORECASE)
_Match = Callable[[Line], Header | None]
_NUMERIC = re.compile(r"[-+<>≥≤~−]?\s?[.,]?[0-9]")


@dataclass
class FoundTable:
    """One table on a sheet. `row` and `line` are its header row.

    `labels` has what stands above it, such as "MATERIAL: DC-170". `notes` are the rows under it
    that are not data, and `outside` the sheet's rows that stand under no header.
    """

    grid: Grid
    row: int
    line: Line
    header: Header
    labels: dict[str, str]
    rows: list[Row] = field(default_factory=list)
    notes: list[Row] = field(default_factory=list)
    outside: list[Row] = field(default_factory=list)
    evidence: dict[int, str] = field(default_factory=dict)
    """For each column that its header alone does not settle."""

    def used(self, line: Line) -> Line:
        """Return the cells of a row that stand in known columns."""
        columns = (column.index for column in self.header.columns.values())
        return {index: line[index] for index in columns if index in line}

    def numbers(self, line: Line) -> list[Raw | None]:
        """The cells of a row that stand in the columns for numbers."""
        columns = self.header.columns.values()
        return [line.get(column.index) for column in columns if column.field.is_number]


def find_tables(grid: Grid, schemas: Schemas, ignored: Sequence[str] = ()) -> list[FoundTable]:
    """Return every table on the sheet, including any that lacks a required column."""
    rows = grid.first(MOST_ROWS + _ROOM_FOR_NOTES)
    tables: list[FoundTable] = []
    labels: dict[str, str] = {}
    outside: list[Row] = []
    current: FoundTable | None = None
    skip, match = -1, partial(_header_of, grid.title, schemas, ignored)
    for index, (row, line) in enumerate(rows):
        below = rows[index + 1] if index + 1 < len(rows) else (-1, {})
        if row == skip:
            continue
        if table := _table_starting_at(grid, (row, line), below, labels, current, match):
            current, labels = table, {}
            tables.append(table)
            skip = below[0] if table.line is not line else -1
        elif (label := label_of(line)) and not (current and current.header.schema is ASSUMPTIONS):
            labels |= label
            current = None if "material" in label else current
        elif current and _is_old_working(current, line, after_gap=row > rows[index - 1][0] + 1):
            current = None
        elif current:
            current.rows.append((row, line))
        elif tables and not labels:
            tables[-1].notes.append((row, line))
        else:
            outside.append((row, line))
    if tables and len(rows) == MOST_ROWS + _ROOM_FOR_NOTES:
        raise too_many_rows(str(grid.origin))
    for table in tables:
        table.outside = outside
        _drop_notes(table)
        _fill_merges(table)
    return tables


def _header_of(title: str, schemas: Schemas, ignored: Sequence[str], line: Line) -> Header | None:
    """Return the table whose header this line is, or None."""
    left_out = ignored_in(line, ignored)
    return best_header({at: line[at] for at in line if at not in left_out}, title, schemas)


def ignored_in(header: Line, names: Sequence[str]) -> dict[int, str]:
    """Return the columns that --ignore-column names, each with the name that was given."""
    headings = {index: as_text(raw) for index, raw in header.items()} if names else {}
    return {index: name for name in names for index in columns_named(name, headings)}


def fault_of_header(table: FoundTable) -> tuple[Place | str, str] | None:
    """Return the place and the message of the refusal, if a table's header is not complete."""
    header, origin = table.header, table.grid.origin
    if len(table.grid.head) == 1 and (header.missing or header.repeated):
        return str(origin), "it has a header and no rows. Fill it in, or export it again."
    if not header.missing:
        return None
    used = {column.index for column in header.columns.values()}
    others = [str(raw) for index, raw in table.line.items() if index not in used]
    wanted = " and ".join(f'"{field.heading}"' for field in header.missing)
    hint = suggest(header.missing[0].heading, others).replace("Did you mean", "Is it")
    return origin.cell(table.row, min(table.line)), (
        f"this looks like the table {header.schema.name}, but it has no column {wanted}.{hint} "
        "Add or rename the header."
    )


def too_many_rows(place: str) -> InputError:
    """Return the error for a table that is over the limit."""
    return InputError(
        f"{place}: the table has more than {MOST_ROWS:,} rows, which is the limit. "
        "Split it over several calculations."
    )


def is_numeric(raw: Raw | None) -> bool:
    """Whether a cell holds a number, or an attempt at one."""
    return raw is not None and (not isinstance(raw, str) or bool(_NUMERIC.match(raw)))


def _table_starting_at(
    grid: Grid,
    here: Row,
    below: Row,
    labels: dict[str, str],
    current: FoundTable | None,
    match: _Match,
) -> FoundTable | None:
    """Return a new table if this row is a header, and otherwise None."""
    row, line = here
    cells = current.used(line) if current and not current.header.missing else line
    most_numbers = 0 if current else len(cells) / 2  # Within a table, any number marks a data row.
    if sum(map(is_numeric, cells.values())) > most_numbers:
        return None
    if label_of(line):
        return None
    header = match(line)
    if not current and (whole := _over_two_rows(line, below[1], header, match)):
        return FoundTable(grid, row, *whole, labels)
    if not header:
        return None
    if len(header.columns) == 1:
        (column,) = header.columns.values()
        alone = header.schema is ASSUMPTIONS or header.is_titled
        if current or not (alone and column.exact and column.field is header.schema.fields[0]):
            return None
    if current and header.missing and not current.header.missing:
        return None
    if joined := with_units(header, line, below[1]):
        line, header = joined, match(joined) or header
    repeats = current and not labels and current.line == line
    return FoundTable(grid, row, line, header, current.labels if current and repeats else labels)


def _over_two_rows(
    line: Line, below: Line, header: Header | None, match: _Match
) -> tuple[Line, Header] | None:
    """Join a header whose words continue in the next row, if neither row is complete alone."""
    if len(line) < 2 or (header and not header.missing and len(header.columns) > 1):
        return None
    if not below or any(map(is_numeric, below.values())):
        return None
    joined: Line = {
        index: f"{line.get(index, '')} {below.get(index, '')}".strip() for index in line | below
    }
    both, second = match(joined), match(below)
    is_better = both and len(both.columns) > max(1, len(second.columns) if second else 0)
    return (joined, both) if both and is_better and not both.missing else None


def label_of(line: Line) -> dict[str, str]:
    """Return the label in a row such as "MATERIAL: DC-170" or "Ref: …", or nothing."""
    first = line[min(line)]
    if not isinstance(first, str) or not (match := _LABEL.fullmatch(first)) or len(line) > 4:
        return {}
    rest = [f"{raw:.15g}" if isinstance(raw, float) else str(raw) for raw in line.values()][1:]
    if len(rest) > 1 and any(map(is_numeric, rest)):
        return {}
    kind = "material" if match[1].casefold() == "material" else "source"
    return {kind: " ".join(filter(None, [match[2], *rest]))}


def _is_old_working(table: FoundTable, line: Line, *, after_gap: bool) -> bool:
    """Whether an old calculation starts in this row, as it does under Bornt's data."""
    if table.header.schema.fields[0].key in table.header.columns or not table.rows:
        return False
    cells = table.numbers(line)
    if any(isinstance(raw, str) and raw.endswith("=") for raw in cells):
        return True
    return after_gap and all(isinstance(raw, str) and not is_numeric(raw) for raw in cells)


def _drop_notes(table: FoundTable) -> None:
    """Move comments, rows with no known cell, and notes under the table out of its rows."""
    is_prose = table.header.schema is ASSUMPTIONS
    rows: list[Row] = []
    for row, line in table.rows:
        is_comment = _COMMENT.match(str(line[min(line)])) and not _could_be_data(table, line)
        (rows if table.used(line) and not is_comment else table.notes).append((row, line))
    while rows and not is_prose and _is_note(table, rows):
        table.notes.append(rows.pop())
    table.rows = rows


def _could_be_data(table: FoundTable, line: Line) -> bool:
    """Whether a row may be data: it has a number, or names wherever they are required."""
    required = (column for column in table.header.columns.values() if column.field.required)
    fits = [
        header_cell.index in line
        and (bool(header_cell.field.links) or not header_cell.field.is_number)
        for header_cell in required
    ]
    return _has_number(table, line) or (len(fits) > 1 and all(fits))


def _has_number(table: FoundTable, line: Line) -> bool:
    """Return whether a line has a number in a column that takes numbers."""
    return any(
        raw is not None and (not isinstance(raw, str) or parse_number(raw.lstrip("<>≥≤~")))
        for raw in table.numbers(line)
    )


def _is_note(table: FoundTable, rows: list[Row]) -> bool:
    """Whether the last row is a note. A single name right under the data is a half-filled row."""
    line = rows[-1][1]
    first = line[min(line)]
    if not isinstance(first, str) or _could_be_data(table, line):
        return False
    if _NOTE.search(first):
        return True
    if table.header.schema.draws_on:
        return False  # There a name alone is a whole row.
    # A sentence in a text file is split at its commas.
    is_one_text = len(table.used(line)) == 1 or table.grid.delimited is not None
    return (is_one_text and len(first.split()) > 3) or _stands_apart(table, rows)


def _stands_apart(table: FoundTable, rows: list[Row]) -> bool:
    """Whether an empty row separates the single cells at the end from the table."""
    for (above, _), (row, line) in reversed(list(pairwise(rows[-20:]))):
        if len(table.used(line)) > 1 or row > above + 1:
            return len(table.used(line)) == 1
    return False


def _fill_merges(table: FoundTable) -> None:
    """Copy the value of a cell that is merged downwards into each of its rows."""
    lines = dict(table.rows)
    for (top, column), (bottom, _) in table.grid.extras().merges:
        if column in lines.get(top, ()):
            for row in range(top + 1, min(bottom, top + MOST_ROWS) + 1):
                if row in lines:
                    lines[row] = lines[row] | {column: lines[top][column]}
    table.rows = list(lines.items())
