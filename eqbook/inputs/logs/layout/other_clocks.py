"""Finding a log's further clocks, once its header is in its place."""

from dataclasses import replace

from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.clocks import (
    Clock,
    Part,
    elapsed_clock,
    in_most_rows,
    is_in_hours,
    names_an_elapsed_time,
    numbered_clock,
    stamp_clock,
)
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.words import DURATION, TIME_WORD, pattern, words_of

_OF_AN_EVENT = pattern(r"m(ax|in)(imum)?|t?m[xn]|peak|alarm|end")
_WITH_HOURS = (Part.TIME_OF_DAY, Part.HOUR, Part.HOUR_AND_MINUTE, Part.BASIC_TIME)
_WITHIN_A_DAY = (*_WITH_HOURS, Part.HALF_OF_DAY, Part.MINUTE, Part.SECOND)


def all_clocks(block: Block, first: Clock) -> list[Clock]:
    """Return a log's first clock, and then its others."""
    first = _without_a_false_time_of_day(block, first)
    clocks, taken = [first], set(first.parts)
    for index, column in block.columns.items():
        if index not in taken and (clock := _further_clock(block, column, first, taken)):
            is_wanted = clock.is_dated == first.is_dated or _is_finer(block, clock, first)
            if is_wanted and clock.moments_in(block) > 1:
                clocks.append(clock)
                taken |= clock.parts.keys()
    return clocks


def _without_a_false_time_of_day(block: Block, clock: Clock) -> Clock:
    """Return a clock's dates alone, if the times beside them are a duration or those of events."""
    if (at := next((at for at, part in clock.parts.items() if part in _WITH_HOURS), None)) is None:
        return clock
    column, parts = block[at], clock.parts.items()
    dates = Clock({at: part for at, part in parts if part not in _WITHIN_A_DAY}, is_coarse=True)
    is_hour = is_in_hours(column) and clock.parts[at] in (Part.HOUR, Part.TIME_OF_DAY)
    if DURATION.search(column.heading) and not is_hour:
        return dates
    times = column.numbers or [cell.clock or 0 for cell in column.cells]
    counts_up = times[0] == 0 and times == sorted(times) and len(set(times)) > 2
    is_needed = clock.moments_in(block) > dates.moments_in(block)
    return clock if is_needed or not (counts_up or _is_of_an_event(column)) else dates


def _is_of_an_event(times: LogColumn) -> bool:
    """Whether a header is one such as Time of maximum. The min in "Time (h:min)" is no minimum."""
    words = (word for text in times.texts for word in words_of(text.replace(":min", "")))
    return any(map(_OF_AN_EVENT.fullmatch, words))


def _is_finer(block: Block, elapsed: Clock, dates: Clock) -> bool:
    """Whether an elapsed time tells apart the rows of one day. Otherwise dates go before it."""
    column = block[elapsed.start]
    is_a_time = column.never_falls or column.clock_times or TIME_WORD.match(column.heading)
    has_more = elapsed.moments_in(block) > 1.5 * dates.moments_in(block)
    return bool(dates.is_coarse and is_a_time and has_more)


def _further_clock(block: Block, column: LogColumn, first: Clock, taken: set[int]) -> Clock | None:
    """Return the clock that a column gives without the columns that are `taken`, or None."""
    is_alike = _are_alike(block, block[first.start], column)
    is_named = is_alike or names_an_elapsed_time(column) or (first.is_coarse and column.clock_times)
    stamps = (cell.is_stamp and (is_alike or not cell.number) for cell in column.cells)
    dated = None
    if first.has_stamps and in_most_rows(stamps, column):
        dated = stamp_clock(block, column)
    elif first.is_dated and is_named and not first.has_stamps:
        dated = numbered_clock(block, column)
    if dated and column.index in dated.parts and taken.isdisjoint(dated.parts):
        clock = None if dated.is_dated and _is_of_an_event(column) else dated
    else:
        clock = elapsed_clock(column) if is_named else None
    return clock and replace(clock, is_alike=is_alike)


def _are_alike(block: Block, first: LogColumn, other: LogColumn) -> bool:
    """Whether two columns of times have the same header, but for the names of their channels.

    If only one of them has a name, as in Time and Pump time, its channel must stand right after it.
    """
    names = {
        times: {word for word in times.words - rest.words if len(word) > 1 and word.isalpha()}
        for times, rest in ((first, other), (other, first))
    }
    if not all(names.values()):
        return all(name <= block[times.index + 1].words for times, name in names.items())
    values = [it for it in block.columns.values() if not (it.names_time or it in names)]
    return all(any(name <= column.words for column in values) for name in names.values())
