"""Finding the blocks of timed rows at the start of a file, and the header over each."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise, takewhile

from eqbook.inputs.formats.grid import Line
from eqbook.inputs.logs.layout.columns import BLANK, LogCell, LogColumn, parse_cell
from eqbook.inputs.logs.layout.words import (
    OTHER_UNIT_NAME,
    TIME_WORD,
    Meaning,
    named_quantity,
    unit_in,
)
from eqbook.inputs.notation.units import parse_unit

_HEADER_ROWS, _ROWS_OF_NAMES, _NUMBERED_COLUMNS = 8, 3, 8
_DECIMAL = re.compile(r"[-+]?\d+[.,]\d+")
Texts = dict[int, str]
"""The cells of one row as texts, by their columns."""


@dataclass
class Block:
    """Consecutive rows that have a time, or at least a number, in the column `times`.

    top: the first row of its header.
    above: the texts of each row before its first, by their columns.
    preamble: the texts of each row above the header, and of each remark beside it.
    """

    times: int
    top: int
    first_row: int
    lines: list[dict[int, LogCell]]
    headings: dict[int, list[str]]
    above: dict[int, Texts]
    preamble: list[list[str]]

    def __post_init__(self) -> None:
        self.columns = {
            at: LogColumn(at, self.headings.get(at, ()), [row.get(at, BLANK) for row in self.lines])
            for at in sorted(set(self.headings).union(*self.lines))
        }
        headings = Counter(column.heading for column in self.columns.values())
        for column in self.columns.values():
            if column.heading and headings[column.heading] == 1:
                column.option = f'"{column.heading}"'
        last = Counter(map(max, self.lines)).most_common(1)[0][0]
        self.lacking_cells = last - max(self.headings, default=last)
        """How many more cells most rows have than the header."""
        self.preamble_unit = unit_in(map(" ".join, self.preamble))

    def __getitem__(self, index: int) -> LogColumn:
        """Return a column, which may be empty."""
        return self.columns.get(index) or LogColumn(index, (), [BLANK] * len(self.lines))

    def has_above_it(self, row: Texts) -> bool:
        """Whether a row repeats one above the log, perhaps with another page number or date."""
        return _without_digits(row) in self._titles

    @cached_property
    def _titles(self) -> set[str]:
        return set(map(_without_digits, self.above.values()))


def _without_digits(row: Texts) -> str:
    return re.sub(r"\d+", "", "|".join(row.values()))


class ParsedRow:
    """One of a file's first rows. A value has decimals, since a header may have whole numbers."""

    def __init__(self, number: int, line: Line) -> None:
        self.number = number
        self.cells = {index: parse_cell(raw) for index, raw in line.items()}
        self.texts = {index: cell.text for index, cell in self.cells.items()}
        self.names_time = any(map(TIME_WORD.search, self.texts.values()))
        self.has_value = any(map(_DECIMAL.fullmatch, self.texts.values()))
        self.is_dated = any(cell.is_stamp for cell in self.cells.values())


def stamped_blocks(rows: list[ParsedRow]) -> Iterator[Block]:
    """Yield the blocks with time stamps, those of the most likely column first."""
    stamps = {
        index: _stamps_among([row.cells.get(index, BLANK) for row in rows])
        for index in sorted({index for row in rows for index in row.cells})
    }
    most = max(map(len, stamps.values()), default=0)
    order = sorted(stamps, key=lambda at: (len(stamps[at]) * 2 <= most, -len(set(stamps[at]))))
    for column in filter(stamps.get, order):
        yield from _blocks(rows, column, lambda cell: cell.is_stamp)


def numbered_blocks(rows: list[ParsedRow]) -> Iterator[Block]:
    """Yield the blocks whose column has clock times, and then those with plain numbers."""
    named = (at for row in rows for at, text in row.texts.items() if TIME_WORD.search(text))
    columns = sorted({*range(_NUMBERED_COLUMNS), *islice(named, _NUMBERED_COLUMNS)})
    for is_time in (lambda cell: cell.clock is not None, lambda cell: cell.number is not None):
        for column in columns:
            yield from _blocks(rows, column, is_time)


def _stamps_among(cells: list[LogCell]) -> list[LogCell]:
    """Return the cells that are time stamps.

    Large numbers count as Unix times only if they are close together, unlike lives in seconds, and
    are not all equal, unlike a serial number.
    """
    stamps = [cell for cell in cells if cell.is_stamp]
    unix = sorted(cell.number for cell in stamps if cell.number)
    is_most = len(unix) > 0.6 * sum(cell.number is not None for cell in cells)
    are_unix = is_most and unix[0] < unix[-1] < 1.1 * unix[0]
    return stamps if are_unix else [cell for cell in stamps if not cell.number]


def _blocks(
    rows: list[ParsedRow], column: int, is_time: Callable[[LogCell], bool]
) -> Iterator[Block]:
    """Yield each run of rows that have a time in the column. A new header starts a new run."""
    runs: list[list[int]] = [[]]
    for index, row in enumerate(rows):
        if is_time(row.cells.get(column, BLANK)):
            runs[-1].append(index)
        elif len(row.cells) > 1 and row.names_time and not row.has_value:
            runs.append([])
    floor = 0
    for run in filter(None, runs):
        if len(run) > 1:
            yield _block(rows, column, floor, run)
        floor = run[-1] + 1


def _block(rows: list[ParsedRow], column: int, floor: int, run: list[int]) -> Block:
    """Return the block of the rows in `run`. Its header is not above the row `floor`."""
    lines, start = [rows[at].cells for at in run], run[0]
    width = max(map(max, lines)) + 1
    top = floor + _header_row(rows[floor:start])
    if rows[top].names_time:  # Rows of readings may follow it before the logger's clock is set.
        start = next((at for at in range(top + 1, start) if _start_readings(rows[at:])), start)
    if top < start:
        top -= _rows_of_names(rows[floor : top + 1], column, width)
    headings: dict[int, list[str]] = {}
    for row in rows[top:start]:
        for index, text in row.texts.items():
            headings.setdefault(index, []).append(text)
    remarks = [
        headings.pop(index)
        for index in sorted(headings, reverse=True)
        if index >= width and _is_beside_the_header(headings, index)
    ]
    preamble = [list(row.texts.values()) for row in rows[:top]] + remarks
    above = {row.number: row.texts for row in rows[:start]}
    return Block(column, rows[top].number, rows[start].number, lines, headings, above, preamble)


def _start_readings(rows: Sequence[ParsedRow]) -> bool:
    """Whether the first row has a value, and so has each later one up to the first stamp."""
    undated = takewhile(lambda row: not row.is_dated, rows)
    return rows[0].has_value and all(row.has_value for row in undated)


def _header_row(above: Sequence[ParsedRow]) -> int:
    """Return the header's main row: the nearest row that names a time, else the nearest row."""
    near = range(max(len(above) - _HEADER_ROWS, 0), len(above))
    wide = [at for at in near if len(above[at].cells) > 1 or len(above) == 1]
    named = [at for at in wide if above[at].names_time and not _heads_dated_notes(above[at:])]
    if len(wide) > 1 and not named and any(map(_is_unit, above[wide[-1]].texts.values())):
        return wide[-2]
    in_words = [
        at
        for at in named
        if not above[at].has_value and len(above[at].cells) >= len(above[named[-1]].cells)
    ]
    return (in_words or named or wide or [len(above)])[-1]


def _heads_dated_notes(rows: Sequence[ParsedRow]) -> bool:
    """Whether a dated row follows the first row, and the last row is a wider header."""
    last = rows[-1]
    is_header = len(last.cells) > len(rows[0].cells) and not (last.is_dated or last.has_value)
    return is_header and rows[1].is_dated


def _rows_of_names(rows: Sequence[ParsedRow], column: int, width: int) -> int:
    """Count the rows that name the columns above a row that has only units or words like Value."""
    count = 0
    for row, below in reversed(list(pairwise(rows[-_ROWS_OF_NAMES - 1 :]))):
        corner, size = row.texts.get(column, ""), len(row.cells)
        is_wide = width > 2 and max(width / 3, 2) <= size and not corner.endswith((":", "="))
        is_header = (is_wide or not corner or TIME_WORD.search(corner)) and max(row.cells) < width
        is_apart = row.number + 1 < below.number or row.has_value or row.is_dated
        if is_apart or not is_header or _names_a_quantity(below, column):
            break
        count += 1
        if TIME_WORD.search(corner):
            break
    return count


def _names_a_quantity(row: ParsedRow, column: int) -> bool:
    """Whether a row of headers says what any column holds, and not only its unit."""
    meanings = [
        named_quantity([text]).meaning
        for index, text in row.texts.items()
        if index != column and text.casefold() not in ("quality", "status")
        if not (_is_unit(text) or OTHER_UNIT_NAME.fullmatch(text))
    ]
    return Meaning.TEMPERATURE in meanings or meanings.count(Meaning.OTHER) * 2 > len(meanings)


def _is_beside_the_header(headings: dict[int, list[str]], index: int) -> bool:
    """Whether a cell to the right of the data is a remark, and not an empty column's header."""
    is_apart = not headings.keys() >= set(range(1, index))
    return is_apart or _is_unit(re.sub(r"(?i)^units?\W*", "", headings[index][0]))


def _is_unit(text: str) -> bool:
    return bool(parse_unit(text, "temperature"))
