"""Finding the blocks of timed rows at the start of a file, and the header over each."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise, takewhile

from eqbook.inputs.formats.grid import Line, Raw, Row
from eqbook.inputs.logs.words import (
    OTHER_UNIT_NAME,
    TIME_WORD,
    Meaning,
    named_quantity,
    numbers_in,
    reading_of,
)
from eqbook.inputs.notation.dates import split_stamp, stopwatch
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.tables.cells import as_text

UNIX_SECONDS = (6e8, 4.2e9)
_HEADER_ROWS, _ROWS_OF_NAMES, _NUMBERED_COLUMNS = 8, 3, 8


@dataclass(frozen=True)
class Block:
    """Consecutive rows that have a time, or at least a number, in `column`.

    `top` is the first row of its header, and `preamble` is what stands above that.
    """

    column: int
    top: int
    first_row: int
    lines: list[Line]
    headings: dict[int, list[str]]
    preamble: list[Line]

    @property
    def width(self) -> int:
        """The number of cells that most of its rows have."""
        return Counter(max(line) + 1 for line in self.lines).most_common(1)[0][0]

    @property
    def lacking_cells(self) -> int:
        """How many more cells the rows have than the header."""
        return self.width - max(self.headings, default=self.width - 1) - 1

    def names_time(self, index: int) -> bool:
        """Whether a column's header has a word for a date or a time."""
        return any(map(TIME_WORD.search, self.headings.get(index, ())))

    def heading(self, index: int) -> str:
        """Return the first header of a column, or an empty text."""
        return next(iter(self.headings.get(index, ())), "")

    def cells(self, index: int) -> list[Raw]:
        """Return the filled cells of a column."""
        return [line[index] for line in self.lines if index in line]

    def numbers(self, index: int) -> list[float]:
        return numbers_in(self.lines, index)

    def counts_up(self, index: int) -> bool:
        """Whether a column has row numbers, which start at 0 or 1 and rise by 1."""
        values = self.numbers(index)
        return len(values) > 2 and values[0] <= 1 and {b - a for a, b in pairwise(values)} == {1}

    def moved(self, by: int, start: int = 0) -> "Block":
        """Return the block with its headers shifted sideways, from one column on."""
        shifted = {at + by * (at >= start): texts for at, texts in self.headings.items()}
        return replace(self, headings={at: texts for at, texts in shifted.items() if at >= 0})


def is_stamp(raw: Raw | None) -> bool:
    """Whether a cell is a date, a date with a time, or a Unix time."""
    if isinstance(raw, str) and any(split_stamp(raw)[0]) and not raw.isdecimal():
        return True
    reading = reading_of(raw)
    low, high = UNIX_SECONDS
    is_unix = reading and any(low < reading[0] / scale < high for scale in (1, 1000))
    return isinstance(raw, datetime) or bool(is_unix)


def is_clock(raw: Raw | None) -> bool:
    """Whether a cell is a time of day or a stopwatch time."""
    return isinstance(raw, timedelta) or (isinstance(raw, str) and not math.isnan(stopwatch(raw)))


def stamped_blocks(head: list[Row]) -> Iterator[Block]:
    """Yield the blocks with time stamps, those of the most likely column first."""
    columns: dict[int, list[Raw]] = {}
    for _, line in head:
        for index, raw in line.items():
            columns.setdefault(index, []).append(raw)
    stamps = {index: _stamps_among(cells) for index, cells in sorted(columns.items())}
    most = max(map(len, stamps.values()), default=0)
    order = sorted(stamps, key=lambda at: (len(stamps[at]) * 2 <= most, -len(set(stamps[at]))))
    for column in filter(stamps.get, order):
        yield from _blocks(head, column, is_stamp)


def numbered_blocks(head: list[Row]) -> Iterator[Block]:
    """Yield the blocks whose column has clock times, and then those with plain numbers."""
    for test in (is_clock, reading_of):
        for column in range(_NUMBERED_COLUMNS):
            yield from _blocks(head, column, test)


def _stamps_among(cells: list[Raw]) -> list[Raw]:
    """Return the cells that are time stamps.

    Large numbers count as Unix times only if they are close together, unlike lives in seconds, and
    are not all equal, unlike a serial number.
    """
    stamps = list(filter(is_stamp, cells))
    unix = sorted(reading[0] for reading in map(reading_of, stamps) if reading)
    is_most = bool(unix) and len(unix) > 0.6 * sum(bool(reading_of(raw)) for raw in cells)
    are_unix = is_most and unix[0] < unix[-1] < 1.1 * unix[0]
    return stamps if are_unix else [raw for raw in stamps if not reading_of(raw)]


def _blocks(
    head: list[Row], column: int, is_time: Callable[[Raw | None], object]
) -> Iterator[Block]:
    """Yield each run of rows that have a time in the column. A new header starts a new run."""
    streaks: list[list[int]] = [[]]
    for index, (_, line) in enumerate(head):
        if is_time(line.get(column)):
            streaks[-1].append(index)
        elif streaks[-1] and len(line) > 1 and _names_time(line) and not _has_a_value(line):
            streaks.append([])
    floor = 0
    for streak in filter(None, streaks):
        if len(streak) > 1:
            yield _block(head, column, floor, streak)
        floor = streak[-1] + 1


def _block(head: list[Row], column: int, floor: int, streak: list[int]) -> Block:
    """Return the block of the rows in `streak`. Its header is not above the row `floor`."""
    lines, start = [head[at][1] for at in streak], streak[0]
    top = floor + _header_row(head[floor:start])
    # Rows of readings may stand under the header before the logger's clock is set.
    start = next((at for at in range(top + 1, start) if _is_early_reading(head, top, at)), start)
    top -= _rows_of_names(head[floor : top + 1], column, lines) if top < start else 0
    headings: dict[int, list[str]] = {}
    for _, line in head[top:start]:
        for index, raw in line.items():
            headings.setdefault(index, []).append(as_text(raw))
    width = max(map(max, lines)) + 1
    remarks: list[Line] = [
        {index: " ".join(headings.pop(index))}
        for index in sorted(headings, reverse=True)
        if index >= width and _is_beside_the_header(headings, index)
    ]
    preamble = [line for _, line in head[:top]] + remarks
    return Block(column, head[top][0], head[start][0], lines, headings, preamble)


def _names_time(line: Line) -> bool:
    """Return whether a line has a word such as "time" or "date"."""
    return any(isinstance(raw, str) and TIME_WORD.search(raw) for raw in line.values())


def _has_a_value(line: Line) -> bool:
    """Whether a line has a number with decimals. A header may have whole numbers."""
    return any(re.fullmatch(r"[-+]?\d+[.,]\d+", as_text(raw)) for raw in line.values())


def _is_early_reading(head: list[Row], top: int, at: int) -> bool:
    """Whether a row under the header has a value, and no row of headers follows it."""
    rest = takewhile(lambda row: not any(map(is_stamp, row[1].values())), head[at:])
    is_header_over = all(_has_a_value(line) for _, line in rest)
    return _has_a_value(head[at][1]) and _names_time(head[top][1]) and is_header_over


def _header_row(above: list[Row]) -> int:
    """Return the header's main row: the nearest row that names a time, else the nearest row."""
    lines = [line for _, line in above]
    near = range(max(len(lines) - _HEADER_ROWS, 0), len(lines))
    wide = [index for index in near if len(lines[index]) > 1 or index == 0 == len(lines) - 1]
    named = [at for at in wide if _names_time(lines[at]) and not _heads_dated_notes(lines[at:])]
    if len(wide) > 1 and not named and any(map(_is_unit, lines[wide[-1]].values())):
        return wide[-2]
    in_words = [
        index
        for index in named
        if not _has_a_value(lines[index]) and len(lines[index]) >= len(lines[named[-1]])
    ]
    return (in_words or named or wide or [len(above)])[-1]


def _heads_dated_notes(lines: list[Line]) -> bool:
    """Whether a dated row follows the first line, and the last line is a wider header."""
    is_dated = [any(map(is_stamp, line.values())) for line in lines]
    is_header = len(lines[-1]) > len(lines[0]) and not (is_dated[-1] or _has_a_value(lines[-1]))
    return is_header and is_dated[1]


def _rows_of_names(rows: list[Row], column: int, lines: list[Line]) -> int:
    """Count the rows that name the columns above a row that has only units or words like Value."""
    width, count = max(map(max, lines)) + 1, 0
    for (row, line), (below, lower) in reversed(list(pairwise(rows[-_ROWS_OF_NAMES - 1 :]))):
        corner = as_text(line.get(column, ""))
        is_wide = width > 2 and max(width / 3, 2) <= len(line) and not corner.endswith((":", "="))
        is_header = (is_wide or not corner or TIME_WORD.search(corner)) and max(line) < width
        has_values = _has_a_value(line) or any(map(is_stamp, line.values()))
        if row + 1 < below or not is_header or has_values or _names_a_quantity(lower, column):
            break
        count += 1
        if TIME_WORD.search(corner):
            break
    return count


def _names_a_quantity(line: Line, column: int) -> bool:
    """Whether a row of headers says what any column holds, and not only its unit."""
    texts = (as_text(raw) for index, raw in line.items() if index != column and not _is_unit(raw))
    meanings = [
        named_quantity([text])[0]
        for text in texts
        if not (OTHER_UNIT_NAME.fullmatch(text) or re.fullmatch("(?i)quality|status", text))
    ]
    return Meaning.TEMPERATURE in meanings or meanings.count(Meaning.OTHER) * 2 > len(meanings)


def _is_beside_the_header(headings: dict[int, list[str]], index: int) -> bool:
    """Whether a cell to the right of the data is a remark, and not an empty column's header."""
    is_apart = not headings.keys() >= set(range(1, index))
    return is_apart or _is_unit(re.sub(r"(?i)^units?\W*", "", headings[index][0]))


def _is_unit(raw: Raw) -> bool:
    """Return whether a cell holds only a unit of temperature."""
    return isinstance(raw, str) and bool(parse_unit(raw, "temperature"))
