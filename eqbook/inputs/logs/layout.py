"""Working out a log's layout: where its readings start, and what each column is."""

import re
from dataclasses import dataclass, replace

from eqbook.inputs.formats.grid import Row
from eqbook.inputs.logs.blocks import Block, aligned, never_falls, numbered_blocks, stamped_blocks
from eqbook.inputs.logs.clocks import Clock, Part, numbered_clock, own_clocks, stamp_clock
from eqbook.inputs.logs.columns import LogColumn, columns_of, counts_up
from eqbook.inputs.logs.words import TIME_WORD, Meaning, named_quantity, numbers_in, unit_in

_LONG_ENOUGH = 5
_DATE_AND_CLOCK = re.compile(r"(?i)date.*time|datum.*zeit|stamp")
_OF_A_CLOCK = re.compile(r"(?i)hour|min|sec|clock|uhr|zone|\b(h|hh|hr|mm|ms|am|pm)\b")


@dataclass(frozen=True)
class LogLayout:
    """A log's layout.

    clocks: its columns of times. The first is the one by which the block was found.
    stop: the row where it ends.
    fault: why it cannot be read.
    doubt: why it may be no log at all.
    """

    block: Block
    clocks: list[Clock]
    columns: list[LogColumn]
    stop: int | None = None
    fault: str = ""
    doubt: str = ""

    @property
    def clock(self) -> Clock:
        return self.clocks[0]

    def having(self, *meanings: Meaning) -> list[LogColumn]:
        """Return the columns that have one of these meanings."""
        return [column for column in self.columns if column.meaning in meanings]

    @property
    def candidates(self) -> list[LogColumn]:
        """The columns that are, or may be, temperatures."""
        return self.having(Meaning.TEMPERATURE, Meaning.POSSIBLE)

    @property
    def is_stated(self) -> bool:
        """Whether a header, a unit or a sensor's name says that it holds temperatures."""
        keys = self.having(Meaning.SENSOR, Meaning.LABEL, Meaning.UNIT)
        names = {str(line.get(column.index)) for column in keys for line in self.block.lines}
        is_named = any(named_quantity([name])[0] is Meaning.TEMPERATURE for name in names)
        wanted = self.candidates if is_named else self.having(Meaning.TEMPERATURE)
        return any(numbers_in(self.block.lines, column.index) for column in wanted)

    @property
    def preamble_unit(self) -> str | None:
        """Return the unit of temperature that the lines above the header state."""
        return unit_in(" ".join(map(str, line.values())) for line in self.block.preamble)


def stamped_layout(head: list[Row]) -> LogLayout | None:
    """Return the layout if the first rows have a column of time stamps, or else None."""
    return _best([_layout(block, stamp_clock(block)) for block in stamped_blocks(head)])


def numbered_layout(head: list[Row]) -> LogLayout | None:
    """Return the layout if they have elapsed times, day numbers or a date in several columns."""
    clocks = ((block, numbered_clock(block)) for block in numbered_blocks(head))
    return _best([_layout(block, clock) for block, clock in clocks if clock])


def _layout(block: Block, clock: Clock) -> LogLayout:
    """Return a log's columns, and a fault if its header may be shifted against its rows."""
    block = aligned(block, sorted(clock.parts))
    fault = _fault_of_the_header(block, clock)
    clocks = [clock, *own_clocks(block, clock)]
    block = _with_names_moved(block, clocks) if len(clocks) > 1 else block
    return LogLayout(block, clocks, columns_of(block, clocks), fault=fault)


def _fault_of_the_header(block: Block, clock: Clock) -> str:
    """Say why the headers may not stand over their own columns, if there is a reason."""
    if _may_lack_its_first_header(block, clock):
        return (
            "its rows have more cells than its header, and the first may only number them. Give "
            "every column a header"
        )
    if heading := _stray_heading(block, clock):
        return (
            f'the header "{heading}" stands over a column of times, so the headers may be shifted. '
            'Head that column "Time", and give every other column its own header'
        )
    return ""


def _stray_heading(block: Block, clock: Clock) -> str | None:
    """Return a header that stands over the times, but seems to belong to another column.

    If the last column is blank, counting cells does not show that the header is too short.
    """
    first = min(clock.parts)
    starts_early = block.names_time(first - 1) and never_falls(numbers_in(block.lines, 0))
    names_both = _DATE_AND_CLOCK.search(block.heading(first))
    for at in [*clock.columns(Part.STAMP), *clock.columns(Part.CLOCK)]:
        is_fitting = block.names_time(at) or _OF_A_CLOCK.search(block.heading(at))
        if block.heading(at) and not is_fitting and (starts_early or names_both):
            return block.heading(at)
    return None


def _may_lack_its_first_header(block: Block, clock: Clock) -> bool:
    """Whether a short header may have no cell over the numbers of the rows, or of the scans."""
    if 0 not in block.headings or block.lacking_cells <= 0:
        return False
    first, following = (numbers_in(block.lines, at) for at in (0, max(clock.parts) + 1))
    if clock.columns(Part.STAMP):  # A header that names the stamps' column is in its place.
        return never_falls(first) and not block.names_time(min(clock.parts))
    # The word for the time may stand over the row numbers, and the times in the next column.
    are_row_numbers = counts_up(first) if 0 in clock.parts else never_falls(first)
    return are_row_numbers or never_falls(following)


def _with_names_moved(block: Block, clocks: list[Clock]) -> Block:
    """Move a channel's name from over its times, where a merged cell has it, to its values."""
    headings = dict(block.headings)
    for clock in clocks:
        *above, last = headings.get(min(clock.parts), [""])
        names = [text for text in above if not TIME_WORD.search(text)]
        if names and TIME_WORD.search(last):
            values = max(clock.parts) + 1
            headings[min(clock.parts)] = [last]
            headings[values] = [*names, *headings.get(values, ())]
    return replace(block, headings=headings)


def _best(layouts: list[LogLayout]) -> LogLayout | None:
    """Choose the first long block among those with the best evidence of temperatures.

    Dated notes may stand above and below the readings, and they form blocks too.
    """
    rest = (
        [layout for layout in layouts if layout.is_stated]
        or [layout for layout in layouts if layout.candidates]
        or layouts
    )
    if not rest:
        return None
    needed = min(max(len(later.block.lines) for later in rest), _LONG_ENOUGH)
    best = next(later for later in rest if len(later.block.lines) >= needed)
    for other in layouts:
        if other.block.column == best.block.column and other.block.headings != best.block.headings:
            row = other.block.top
            if other.is_stated and best.is_stated:
                fault = (
                    f"row {row + 1} is a new header, with other columns of temperatures. Save "
                    "each part as a separate file"
                )
                return replace(best, fault=fault)
            if row > best.block.first_row:
                return replace(best, stop=row)
    return best
