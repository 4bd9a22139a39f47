"""Placing a log's headers over their columns, where the header has too few cells or too many.

The columns of times are known from their cells. So each possible place of the header is judged by
the words that it puts over them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.clocks import Clock, Part, numbered_clock
from eqbook.inputs.logs.layout.words import (
    COUNTER,
    DURATION,
    TIME_WORD,
    names_a_temperature,
    pattern,
)

_KNOWN_BY_THEIR_CELLS = (Part.STAMP, Part.UNIX, Part.TIME_OF_DAY, Part.HALF_OF_DAY, Part.CLOCK)
_DATE_AND_CLOCK = pattern(r"date.*time|datum.*zeit|stamp")
_OF_A_CLOCK = pattern(r"^\W*(clock|uhr|hour|hh|am.?pm)\b")
_OF_A_DAY = pattern(r"^\W*(day|jour)\b")
_TIME_ZONE = pattern(r"^\W*(time|zeit).?zone")


def clock_in_numbers(block: Block) -> Clock | None:
    """Return the clock that the header names. A short one may name it one column too early."""
    clock = numbered_clock(block, block[block.times])
    if not clock and _may_hide_row_numbers(block):
        return numbered_clock(block := _moved(block, 1), block[block.times])
    return clock


def aligned(block: Block, clock: Clock) -> tuple[Block, str]:
    """Return the block with its header in the best place, and a reason to refuse it or ""."""
    times = sorted(at for at, part in clock.parts.items() if part in _KNOWN_BY_THEIR_CELLS)
    places = [block, *_moves(block, times)] if times else [block]
    best = min(places, key=lambda place: sum(misfit(place, at) for at in times))
    if sign := _sign_of_a_shift(best, clock, times):
        cure = 'Give every column a header, and head the times "Time"'
        return best, f"{sign}, so the headers may be shifted. {cure}"
    return best, ""


def _moves(block: Block, times: Sequence[int]) -> Iterator[Block]:
    """Yield each place that the number of the header's cells allows, the likeliest first."""
    lacking = block.lacking_cells
    if lacking < 0 and COUNTER.fullmatch(block[0].heading):
        yield _moved(block, -1)
    if lacking > 0:
        # The missing cell is over row numbers, or else the date and the clock share one cell.
        starts = [block, _moved(block, 1)]
        for start in starts[::-1] if block[0].never_falls else starts:
            yield start
            reads_row_numbers = start[0].counts_rows and names_a_temperature(*start[0].texts)
            if start.lacking_cells >= len(times) - 1 > 0 and not reads_row_numbers:
                yield _widened(start, times)
        yield _moved(block, min(lacking, len(times)))


def _moved(block: Block, by: int, start: int = 0) -> Block:
    """Return the block with its headers shifted sideways, from one column on."""
    shifted = {at + by * (at >= start): texts for at, texts in block.headings.items()}
    return replace(block, headings={at: texts for at, texts in shifted.items() if at >= 0})


def _widened(block: Block, times: Sequence[int]) -> Block:
    """Return the block with the header of its date over its clock too."""
    for at in times[1:]:
        block = _moved(block, 1, start=at)
    shared = dict.fromkeys(times, block.headings.get(times[0], []))
    return replace(block, headings=block.headings | shared)


def misfit(block: Block, index: int) -> int:
    """Rate the header over a column of times: 0 if it fits, 2 for a temperature, else 1."""
    column, first = block[index], block[block.times].cells[0]
    if first.is_stamp and not first.number and DURATION.search(column.heading):
        return 1  # "Time (s)" fits Unix times, but not dates that are written out.
    names_time = column.names_time and not _TIME_ZONE.search(column.heading)
    is_a_day = _OF_A_DAY.search(column.heading) and block[index + 1].clock_times
    if names_time or is_a_day or _OF_A_CLOCK.search(column.heading):
        return 0
    return 2 if names_a_temperature(*column.texts) else 1


def _may_hide_row_numbers(block: Block) -> bool:
    """Whether the first header may stand over row numbers, which have no header of their own."""
    return block.lacking_cells > 0 and 0 in block.headings and block[0].never_falls


def _sign_of_a_shift(block: Block, clock: Clock, times: Sequence[int]) -> str:
    """Return why the header may still be in the wrong place, or ""."""
    strays = [block[at].heading for at in times if block[at].heading and misfit(block, at)]
    if strays and (_may_hide_row_numbers(block) or _names_the_times_elsewhere(block, times)):
        return f'the header "{strays[0]}" stands over a column of times'
    if block.lacking_cells <= 0 or 0 not in block.headings:
        return ""
    if clock.has_stamps:
        is_doubtful = block[0].never_falls and bool(misfit(block, times[0]))
    else:  # Times that are plain numbers may be the row numbers, or stand one column further on.
        has_row_numbers = block[0].counts_rows if 0 in clock.parts else block[0].never_falls
        is_doubtful = has_row_numbers or block[max(clock.parts) + 1].never_falls
    return "its rows have more cells than its header" if is_doubtful else ""


def _names_the_times_elsewhere(block: Block, times: Sequence[int]) -> bool:
    """Whether the header of the times may stand beside them, or be one for a date and a clock.

    The number of cells need not show that. A blank last column makes a header look a cell longer.
    """
    first = times[0]
    is_early = first > 0 and block[first - 1].names_time and block[0].never_falls
    is_late = block.lacking_cells < 0 and block[first + 1].names_time and first + 1 not in times
    return is_early or is_late or bool(_DATE_AND_CLOCK.search(block[first].heading))


def with_names_over_values(block: Block, clocks: Sequence[Clock]) -> Block:
    """Move each channel's name over its values. A merged cell leaves it over the times."""
    headings = dict(block.headings)
    for clock in clocks if len(clocks) > 1 else ():
        *above, last = headings.get(clock.start) or [""]
        names = [text for text in above if not TIME_WORD.search(text)]
        if names and TIME_WORD.search(last):
            values = max(clock.parts) + 1
            headings[clock.start] = [last]
            headings[values] = [*names, *headings.get(values, ())]
    return block if headings == block.headings else replace(block, headings=headings)
