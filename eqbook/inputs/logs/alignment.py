"""Placing a log's headers over their columns, where the header has too few cells or too many.

The columns of times are known from their cells. So each possible place of the header is judged by
the words that it puts over them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from eqbook.inputs.logs.blocks import Block
from eqbook.inputs.logs.clocks import Clock, Part
from eqbook.inputs.logs.words import TIME_WORD, Meaning, named_quantity, pattern

_DATE_AND_CLOCK = pattern(r"date.*time|datum.*zeit|stamp")
_OF_A_CLOCK = pattern(r"^\W*(clock|uhr|hour|hh|am.?pm)\b")
_CURE = 'Give every column a header, and head the times "Time"'


def aligned(block: Block, clock: Clock) -> tuple[Block, str]:
    """Return the block with its header in the best place, and why that is in doubt, or ""."""
    times = sorted([*clock.columns(Part.STAMP), *clock.columns(Part.CLOCK)])
    best = min(_places(block, times), key=lambda place: sum(_misfit(place, at) for at in times))
    stray = next((at for at in times if best.heading(at) and _misfit(best, at)), None)
    if stray is not None and _may_be_shifted(best, times[0]):
        return best, (
            f'the header "{best.heading(stray)}" stands over a column of times, so the headers may '
            f"be shifted. {_CURE}"
        )
    if not clock.columns(Part.STAMP) and _may_lack_its_first_cell(best, clock):
        return best, f"its rows have more cells than its header, so it may be shifted. {_CURE}"
    return best, ""


def _places(block: Block, times: Sequence[int]) -> Iterator[Block]:
    """Yield each place that the number of the header's cells allows, the likeliest first."""
    yield block
    lacking = block.lacking_cells
    if times and lacking < 0:
        yield block.moved(-1)
    if times and lacking > 0:
        # The missing cell is over row numbers, or else the date and the clock share one cell.
        starts = [block, block.moved(1)]
        for start in starts[::-1] if _never_falls(block, 0) else starts:
            yield start
            if start.lacking_cells >= len(times) - 1 > 0:
                yield _widened(start, times)
        yield block.moved(min(lacking, len(times)))


def _widened(block: Block, times: Sequence[int]) -> Block:
    """Return the block with the header of its date over its clock too."""
    for at in times[1:]:
        block = block.moved(1, start=at)
    shared = dict.fromkeys(times, block.headings.get(times[0], []))
    return replace(block, headings=block.headings | shared)


def _misfit(block: Block, index: int) -> int:
    """Return 0 if a column's header names a time, 2 if it names a temperature, and otherwise 1."""
    if block.names_time(index) or _OF_A_CLOCK.search(block.heading(index)):
        return 0
    return 2 if named_quantity(block.headings.get(index, []))[0] is Meaning.TEMPERATURE else 1


def may_hide_row_numbers(block: Block) -> bool:
    """Whether the first header may stand over row numbers, which have no header of their own."""
    return block.lacking_cells > 0 and 0 in block.headings and _never_falls(block, 0)


def _may_be_shifted(block: Block, first_time: int) -> bool:
    """Whether a cell may be missing over row numbers, or over the clock.

    If the last column is blank, counting cells does not show that the header is too short.
    """
    starts_early = block.names_time(first_time - 1) and _never_falls(block, 0)
    is_shared = bool(_DATE_AND_CLOCK.search(block.heading(first_time)))
    return may_hide_row_numbers(block) or starts_early or is_shared


def _may_lack_its_first_cell(block: Block, clock: Clock) -> bool:
    """Whether times that are plain numbers may be row numbers, or stand one column further on."""
    if block.lacking_cells <= 0 or 0 not in block.headings:
        return False
    has_row_numbers = block.counts_up(0) if 0 in clock.parts else may_hide_row_numbers(block)
    return has_row_numbers or _never_falls(block, max(clock.parts) + 1)


def _never_falls(block: Block, index: int) -> bool:
    """Whether a column's numbers rise and never fall, as those of rows or elapsed times do."""
    numbers = block.numbers(index)
    return len(set(numbers)) > 2 and numbers == sorted(numbers)


def with_names_over_values(block: Block, clocks: Sequence[Clock]) -> Block:
    """Move each channel's name from over its own times, where a merged cell has it."""
    headings = dict(block.headings)
    for clock in clocks if len(clocks) > 1 else ():
        *above, last = headings.get(min(clock.parts)) or [""]
        names = [text for text in above if not TIME_WORD.search(text)]
        if names and TIME_WORD.search(last):
            values = max(clock.parts) + 1
            headings[min(clock.parts)] = [last]
            headings[values] = [*names, *headings.get(values, ())]
    return replace(block, headings=headings)
