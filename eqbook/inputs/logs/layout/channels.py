"""Joining a log's columns into channels: values, each with its times, quality and unit.

One rule says which values a column of times, qualities or units describes. See `_describing`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import ArrayLike

from eqbook.inputs.logs.layout.clocks import Clock
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.quality import kind_of
from eqbook.inputs.logs.layout.words import CHOSEN, Meaning, unit_in
from eqbook.inputs.model import Origin
from eqbook.problems import InputError

_Columns = Sequence[LogColumn]
_LOW_CODE, _HIGH_CODE = -99, 999
"""In a flag, these numbers and any beyond them stand for a missing value."""


@dataclass(frozen=True, eq=False)
class Channel:
    """A column that holds temperatures or may do so, and the columns that describe it.

    clocks: the clock that gives its times, and then any others that might give them instead.
    units: the column of each row's unit.
    marks: the other columns that may name its sensors, or mark some of its readings.
    """

    column: LogColumn
    clocks: list[Clock]
    qualities: list[LogColumn]
    units: LogColumn | None
    marks: list[LogColumn]


def channels_of(layout: LogLayout, origin: Origin) -> list[Channel]:
    """Return a channel for each column of temperatures.

    The other measured columns count too, because a time, unit or quality may be theirs.
    """
    candidates = layout.candidates
    others = [column for column in layout.having(Meaning.OTHER) if column.numbers]
    measured = sorted(candidates + others, key=lambda column: column.index)
    clocks, units = _clocks(layout, measured), layout.having(Meaning.UNIT)
    unit_of = _describing(units, measured) if len(units) > 1 else dict.fromkeys(measured, units)
    graded = {it: _graded_by(it, layout, measured) for it in layout.having(Meaning.QUALITY)}
    return [
        Channel(
            column,
            _in_order_of_use(clocks[column]),
            [grading for grading in graded if column in graded[grading]],
            _one_of(unit_of.get(column, ()), column, origin),
            _marks_of(column, layout.marks, clocks),
        )
        for column in candidates
    ]


def _describing(
    family: _Columns, values: _Columns, *, are_times: bool = False, also: _Columns = ()
) -> dict[LogColumn, _Columns]:
    """Map each column of values to those of a family, such as all units, that may describe it.

    A column of values takes the nearest of them. Times usually stand before their values, and the
    others after them. If the row clearly has the other order, that order is used. The columns
    `also` are described too, but say nothing about the order.
    """
    starts, ends = family[0].index < values[0].index, family[-1].index < values[-1].index
    leads = starts if starts == ends else are_times
    row = sorted([*family, *values, *also], key=lambda column: column.index)
    runs = [list(run) for _, run in groupby(row, key=family.__contains__)]
    found: dict[LogColumn, _Columns] = {}
    for left, right in pairwise(runs):
        run, described = (left, right) if leads else (right, left)
        if run[0] in family:
            found |= _shared_out(run, described, are_times=are_times)
    return found


def _shared_out(run: _Columns, values: _Columns, *, are_times: bool) -> dict[LogColumn, _Columns]:
    """Share out describing columns that stand together, as in A, B, Unit, Unit.

    Their names decide, or else their order. If neither does, each column of values gets them all.
    Times under different headers, such as UTC and Local, may be the same times, so their order
    says nothing.
    """
    common = set.intersection(*(column.words for column in run))
    names = {column: column.words - common for column in run}
    is_in_order = len(run) == len(values) and not (are_times and any(names.values()))
    found: dict[LogColumn, _Columns] = {}
    for place, value in enumerate(values):
        named = [it for it in run if all(names.values()) and names[it] <= value.words]
        found[value] = named or ([run[place]] if is_in_order else run)
    return found


def _one_of(units: _Columns, column: LogColumn, origin: Origin) -> LogColumn | None:
    """Return the column of units for a column of values. If several may be it, they must agree."""
    stated = {unit_in(set(it.written)): it for it in units}
    if len(stated.keys() - {None}) > 1 and not column.unit:
        raise InputError(
            f"{origin}: several columns give units, and it is not clear which is that of "
            f'{column.label}. Put its unit into its header, as in "Temperature (°C)".'
        )
    return next((stated[unit] for unit in stated if unit), units[0] if units else None)


def _clocks(layout: LogLayout, measured: _Columns) -> dict[LogColumn, list[Clock]]:
    """Return each measured column's clocks. A clock that has no values may be that of any."""
    first, block = layout.clocks[0], layout.block
    usable = [clock for clock in layout.clocks if clock.is_alike or clock.has_stamps]
    # Under like headers, a column of words such as a valve's state may have its own times too.
    after = (block[max(clock.parts) + 1] for clock in usable)
    words = [it for it in after if it in layout.having(Meaning.LABEL, Meaning.OTHER)]
    are_alike = all(clock.is_alike for clock in usable)
    also = [column for column in words if are_alike and column not in measured]
    starts = sorted((block[clock.start] for clock in usable), key=lambda column: column.index)
    found = {
        column: [clock for clock in usable if block[clock.start] in times]
        for column, times in _describing(starts, measured, are_times=True, also=also).items()
    }
    if len({clocks[0] for clocks in found.values()}) < 2:
        return dict.fromkeys(measured, layout.clocks)
    spare = [clock for clock in layout.clocks if all(clock not in it for it in found.values())]
    return {column: [*dict.fromkeys(found.get(column, [first]) + spare)] for column in measured}


def _in_order_of_use(clocks: list[Clock]) -> list[Clock]:
    """Leave out the ignored clocks. An elapsed time goes first: beside dates, it is the finer."""
    wanted = [clock for clock in clocks if not clock.is_ignored] or clocks
    return sorted(wanted, key=lambda clock: clock.is_dated)


def _graded_by(grading: LogColumn, layout: LogLayout, measured: _Columns) -> _Columns:
    """Return the columns whose quality a column gives: by their names, or else by its place."""
    kind = kind_of(grading)
    alike = [column for column in layout.having(Meaning.QUALITY) if kind_of(column) == kind]
    subject = grading.words - kind
    named = [column for column in measured if subject and subject <= column.words]
    # "Quality.1" may be the second column named Quality, so a number alone says less than a place.
    if named and not ("".join(subject).isdigit() and len(alike) > 1):
        return named
    beside = [column for column, its in _describing(alike, measured).items() if grading in its]
    has_temperature = any(it in layout.candidates and not is_flag(it, it.numbers) for it in beside)
    return beside if has_temperature or len(alike) > 1 else measured


def is_flag(column: LogColumn, values: ArrayLike) -> bool:
    """Whether a column holds only 0 and 1, has no unit of its own and was not chosen by the user.

    A column of units proves nothing, because it may belong to another column.
    """
    if column.unit or column.role == CHOSEN:
        return False
    is_a_value = np.greater(values, _LOW_CODE) & np.less(values, _HIGH_CODE)
    numbers = np.asarray(values)[is_a_value]
    return len(numbers) > 2 and bool(np.isin(numbers, (0, 1)).all())


def _marks_of(
    column: LogColumn, marks: _Columns, clocks: dict[LogColumn, list[Clock]]
) -> list[LogColumn]:
    """Return one channel's marks.

    Where each channel has its own times, a tag stands before its values, and any other mark between
    those and the next times.
    """
    at, first = column.index, {it.index: its[0] for it, its in clocks.items()}
    if len(set(first.values())) == 1:
        return [mark for mark in marks if mark is not column]
    start = max((it for it in first if it < at and first[it] is not first[at]), default=-1)
    end = min((clock.start for clock in first.values() if clock.start > at), default=math.inf)
    tags = [mark for mark in marks if mark.meaning is Meaning.SENSOR]
    return [
        *(tag for tag in tags if start < tag.index < at),
        *(mark for mark in marks if mark not in tags and at < mark.index < end),
    ]
