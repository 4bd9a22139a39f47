"""Placing a log's headers over their columns, where the header has too few cells or too many.

The columns of times are known from their cells. So each possible place of the header is judged by
the words that it puts over them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from eqbook.inputs.logs.blocks import Block, is_stamp
from eqbook.inputs.logs.clocks import Clock, Part
from eqbook.inputs.logs.words import TIME_WORD, Meaning, named_quantity, pattern, reading_of

_DATE_AND_CLOCK = pattern(r"date.*time|datum.*zeit|stamp")
_OF_A_CLOCK = pattern(r"^\W*(clock|uhr|hour|hh|am.?pm)\b")
_OF_NO_COLUMN = pattern(r"\W+|no\.?|nr\.?|index|row|record")
"""A first header that may have no column under it, such as "#" or "No."."""
_DURATION = pattern(r"elapsed|run.?time|[(\[]\s*(s|sec|min|h|hrs?|hours|d|days)\s*[)\]]")
_CURE = 'Give every column a header, and head the times "Time"'


def aligned(block: Block, clock: Clock) -> tuple[Block, str]:
    """Return the block with its header in the best place, and a reason to refuse it or ""."""
    times = sorted([*clock.columns(Part.STAMP), *clock.columns(Part.CLOCK)])
    best = min([block, *_moves(block, times)], key=lambda it: sum(_misfit(it, at) for at in times))
    stray = next((best.heading(at) for at in times if best.heading(at) and _misfit(best, at)), "")
    if stray and _may_be_shifted(best, times):
        return best, (
            f'the header "{stray}" stands over a column of times, so the headers may be shifted. '
            f"{_CURE}"
        )
    is_confirmed = clock.columns(Part.STAMP) and not _misfit(best, times[0])
    if not is_confirmed and _may_lack_its_first_cell(best, clock):
        return best, f"its rows have more cells than its header, so it may be shifted. {_CURE}"
    return best, ""


def _moves(block: Block, times: Sequence[int]) -> Iterator[Block]:
    """Yield each place that the number of the header's cells allows, the likeliest first."""
    lacking = block.lacking_cells
    if times and lacking < 0 and _OF_NO_COLUMN.fullmatch(block.heading(0)):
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
    """Rate the header over a column of times: 0 if it fits, 2 for a temperature, else 1."""
    heading = block.heading(index)
    if _DURATION.search(heading) and _has_written_dates(block):
        return 1
    if block.names_time(index) or _OF_A_CLOCK.search(heading):
        return 0
    return 2 if named_quantity(block.headings.get(index, []))[0] is Meaning.TEMPERATURE else 1


def _has_written_dates(block: Block) -> bool:
    """Whether its times are written as dates. Unix times are not: "Time (s)" fits those."""
    first = block.cells(block.column)[0]
    return is_stamp(first) and not reading_of(first)


def may_hide_row_numbers(block: Block) -> bool:
    """Whether the first header may stand over row numbers, which have no header of their own."""
    return block.lacking_cells > 0 and 0 in block.headings and _never_falls(block, 0)


def _may_be_shifted(block: Block, times: Sequence[int]) -> bool:
    """Whether the header may have a cell too many, or lack one over row numbers or the clock.

    A blank last column makes a header look a cell longer than it is.
    """
    first = times[0]
    starts_early = block.names_time(first - 1) and _never_falls(block, 0)
    starts_late = block.lacking_cells < 0 and block.names_time(first + 1) and first + 1 not in times
    is_shared = bool(_DATE_AND_CLOCK.search(block.heading(first)))
    return may_hide_row_numbers(block) or starts_early or starts_late or is_shared


def _may_lack_its_first_cell(block: Block, clock: Clock) -> bool:
    """Whether a short header may lack a cell over row numbers."""
    if clock.columns(Part.STAMP) or block.lacking_cells <= 0 or 0 not in block.headings:
        return may_hide_row_numbers(block)
    # Times that are plain numbers may be the row numbers, or stand one column further on.
    has_row_numbers = block.counts_up(0) if 0 in clock.parts else may_hide_row_numbers(block)
    return has_row_numbers or _never_falls(block, max(clock.parts) + 1)


def _never_falls(block: Block, index: int) -> bool:
    """Whether a column's numbers rise and never fall, as those of rows or elapsed times do."""
    numbers = block.numbers(index)
    return len(set(numbers)) > 2 and numbers == sorted(numbers)


def with_names_over_values(block: Block, clocks: Sequence[Clock]) -> Block:
    """Move each channel's name over its values. A merged cell leaves it over the times."""
    headings = dict(block.headings)
    for clock in clocks if len(clocks) > 1 else ():
        *above, last = headings.get(min(clock.parts)) or [""]
        names = [text for text in above if not TIME_WORD.search(text)]
        if names and TIME_WORD.search(last):
            values = max(clock.parts) + 1
            headings[min(clock.parts)] = [last]
            headings[values] = [*names, *headings.get(values, ())]
    return replace(block, headings=headings)
