"""Working out from a log's first rows where its readings start, and what each column is."""

from dataclasses import dataclass, replace
from functools import cached_property

from eqbook.inputs.formats.grid import Row
from eqbook.inputs.logs.layout.alignment import aligned, clock_in_numbers, with_names_over_values
from eqbook.inputs.logs.layout.blocks import Block, ParsedRow, numbered_blocks, stamped_blocks
from eqbook.inputs.logs.layout.clocks import Clock, Part, stamp_clock
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.other_clocks import all_clocks
from eqbook.inputs.logs.layout.roles import give_roles
from eqbook.inputs.logs.layout.words import IGNORED, TIME_WORD, Meaning, names_a_temperature

NEW_HEADER = (
    "row {} is a new header, with other columns of temperatures. Save each part as a separate file"
)
_ABOVE = (
    "the few readings above the header in row {} are not used, although they have the same header. "
    "If they belong to the log, delete that row. If not, delete them."
)
_LONG_ENOUGH, _FEW_MARKS = 5, 40


@dataclass
class LogLayout:
    """A log's layout.

    clocks: its columns of times. The first one serves each channel that has none of its own.
    fault: why it cannot be read.
    doubt: a question on whether it is a log at all, or on where it starts.
    """

    block: Block
    clocks: list[Clock]
    fault: str = ""
    doubt: str = ""

    def having(self, *meanings: Meaning) -> list[LogColumn]:
        """Return the columns that have one of these meanings."""
        return [column for column in self.block.columns.values() if column.meaning in meanings]

    @property
    def candidates(self) -> list[LogColumn]:
        """The columns that are, or may be, temperatures."""
        return self.having(Meaning.TEMPERATURE, Meaning.POSSIBLE)

    @cached_property
    def last_filled(self) -> LogColumn:
        """The last column that is a channel, or has numbers in many rows or in the first three."""
        filled = (
            column
            for column in self.block.columns.values()
            if len(column.numbers) * 4 > len(column.sample)
            or all(cell.number is not None for cell in column.sample[:3])
        )
        return max([*filled, *self.candidates], key=lambda column: column.index)

    @cached_property
    def marks(self) -> list[LogColumn]:
        """The columns that may name sensors, or mark some of the readings.

        A column with many different values can do so only where stamps repeat.
        """
        stamps_repeat = self.clocks[0].moments_in(self.block) < 0.9 * len(self.block.lines)
        others = (
            column
            for column in self.having(Meaning.OTHER, Meaning.POSSIBLE)
            if column.role != IGNORED and (stamps_repeat or len({*column.cells}) <= _FEW_MARKS)
        )
        return [*self.having(Meaning.SENSOR, Meaning.LABEL), *others]

    @property
    def is_stated(self) -> bool:
        """Whether a header, a unit or a sensor's name says that it holds temperatures."""
        keys = self.having(Meaning.SENSOR, Meaning.LABEL, Meaning.UNIT)
        names = {text for column in keys for text in column.written}
        is_named = any(names_a_temperature(name) for name in names)
        wanted = (column for column in self.candidates if column.numbers)
        return any(is_named or column.meaning is Meaning.TEMPERATURE for column in wanted)


class LogFinder:
    """The two ways in which a sheet's first rows may be a log. Each is worked out at most once."""

    def __init__(self, head: list[Row]) -> None:
        self._head = head

    @cached_property
    def _rows(self) -> list[ParsedRow]:
        return [ParsedRow(*row) for row in self._head]

    @cached_property
    def stamped(self) -> LogLayout | None:
        """The layout, if they have a column of time stamps."""
        blocks = stamped_blocks(self._rows)
        return _best([_layout(block, stamp_clock(block, block[block.times])) for block in blocks])

    @cached_property
    def numbered(self) -> LogLayout | None:
        """The layout, if they have elapsed times, day numbers or a date in several columns."""
        clocks = ((block, clock_in_numbers(block)) for block in numbered_blocks(self._rows))
        layouts = [_layout(block, clock) for block, clock in clocks if clock]
        return _best(sorted(layouts, key=_is_of_something_else))


def _is_of_something_else(layout: LogLayout) -> bool:
    """Whether its times have a header such as Pump time. A plain Time or Elapsed goes first."""
    heading = layout.block[layout.block.times].heading
    is_elapsed = Part.ELAPSED in layout.clocks[0].parts.values()
    return bool(is_elapsed and TIME_WORD.search(heading) and not TIME_WORD.match(heading))


def _layout(block: Block, clock: Clock) -> LogLayout:
    block, fault = aligned(block, clock)
    clocks = all_clocks(block, clock)
    block = with_names_over_values(block, clocks)
    give_roles(block, clocks)
    return LogLayout(block, clocks, fault=fault)


def _best(layouts: list[LogLayout]) -> LogLayout | None:
    """Choose the first long block among those with the best evidence of temperatures.

    Dated notes may stand above and below the readings, and they form blocks too. A block above
    the chosen one is not read, so it must hold no temperatures.
    """
    rest = (
        [layout for layout in layouts if layout.is_stated]
        or [layout for layout in layouts if layout.candidates]
        or layouts
    )
    if not rest:
        return None
    needed = min(max(len(layout.block.lines) for layout in rest), _LONG_ENOUGH)
    best = next(layout for layout in rest if len(layout.block.lines) >= needed)
    for other in (layout for layout in layouts if layout.block.times == best.block.times):
        if other.block.first_row >= best.block.first_row:
            continue
        if other.block.headings == best.block.headings:
            best = replace(best, doubt=_ABOVE.format(best.block.top + 1))
        elif other.is_stated:
            return replace(best, fault=NEW_HEADER.format(best.block.top + 1))
    return best
