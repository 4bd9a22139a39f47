"""Dividing a log at its later headers. The same rules hold, wherever such a header stands."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.finding import NEW_HEADER
from eqbook.inputs.logs.layout.quality import Grade, grade
from eqbook.inputs.logs.layout.words import REMARK, TIME_WORD, names_a_measure, names_a_temperature
from eqbook.inputs.logs.readings.arrays import Readings
from eqbook.inputs.logs.readings.headers import LaterHeader, later_headers
from eqbook.inputs.model import Origin
from eqbook.inputs.notation.numbers import Floats
from eqbook.problems import InputError

_NEAR, _FEW = 10.0, 5
"""Readings may go on after a header, if a few numbers on its two sides are so many degrees near."""
_LOOK_BACK = 500
"""In rows. The last numbers above a header are looked for in so many."""


class LogSection(NamedTuple):
    """The rows of a file from a header that is not the log's, up to the next header or the end.

    is_read: whether they are read all the same, because the header seems to be only a note.
    is_doubtful: whether that decision may be wrong.
    """

    rows: range
    is_read: bool
    is_doubtful: bool


def sections_of(block: Block, readings: Readings, origin: Origin) -> Iterator[LogSection]:
    """Yield a log's sections under other headers. Refuse one that has other temperatures."""
    headers, is_read = list(later_headers(block, readings)), True
    edges = [*(header.start for header in headers), int(readings.rows[-1][-1]) + 1]
    for header, (start, stop) in zip(headers, pairwise(edges), strict=True):
        if header.is_the_logs:
            is_read = True
            continue
        if any(map(names_a_temperature, header.texts)):
            raise InputError(f"{origin}: {NEW_HEADER.format(start + 1)}.")
        under = _Under(readings, *np.searchsorted(readings.row_numbers, [start, stop]))
        is_a_note = under.goes_on and not (header.is_plain and under.starts_at_once)
        is_read &= is_a_note  # A note does not end a section that is left out.
        doubt = _may_be_a_header if is_read else _may_be_readings
        yield LogSection(range(start, stop), is_read, doubt(header, block, under))


class _Under:
    """What the channels hold under a header, in the rows from the position `start` to `stop`.

    columns: those that have numbers there.
    starts_at_once: whether the first row has one. Under "Time, Event", words come first.
    goes_on, ever_goes_on: whether the first numbers, or any, are near the last ones above it.
    """

    def __init__(self, readings: Readings, start: int, stop: int) -> None:
        timed = start + np.flatnonzero(readings.is_timed[start:stop])
        below = {column.index: values[timed] for column, values in readings.values.items()}
        above = (values[:start][-_LOOK_BACK:] for values in readings.values.values())
        self.columns = [index for index, values in below.items() if np.isfinite(values).any()]
        self.starts_at_once = any(np.isfinite(values[0]) for values in below.values())
        near = list(map(_near_the_last, above, below.values()))
        self.goes_on = any(is_near[:_FEW].any() for is_near in near)
        self.ever_goes_on = any(is_near.any() for is_near in near)


def _near_the_last(above: Floats, below: Floats) -> NDArray[np.bool_]:
    """Return which of the numbers below a header are near the last few above it."""
    last, numbers = above[np.isfinite(above)][-_FEW:], below[np.isfinite(below)]
    low, high = float(last.min(initial=np.inf)), float(last.max(initial=-np.inf))
    return (numbers >= low - _NEAR) & (numbers <= high + _NEAR)


def _may_be_a_header(note: LaterHeader, block: Block, under: _Under) -> bool:
    """Whether a note names a time over the times, and has more than a status over the numbers."""
    words = (text for column in under.columns for text in note.over(column))
    names_time = any(map(TIME_WORD.search, note.over(block.times)))
    return names_time and any(grade(set(), text) is Grade.UNKNOWN for text in words)


def _may_be_readings(header: LaterHeader, block: Block, under: _Under) -> bool:
    """Whether a section's numbers go on from the log's, or its header does not name them."""

    def is_named(column: int) -> bool:
        of_events = any(map(REMARK.search, header.over(block.times) + header.over(column)))
        return of_events or names_a_measure(header.over(column))

    return under.ever_goes_on or not all(map(is_named, under.columns))
