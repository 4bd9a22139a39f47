"""Joining a log's columns into channels: values, each with its times, quality and unit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from eqbook.inputs.logs import quality
from eqbook.inputs.logs.clocks import Clock
from eqbook.inputs.logs.columns import LogColumn
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.words import Meaning, pattern, words_of
from eqbook.inputs.model import Options
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.tables.headers import columns_named

IGNORED, CHOSEN = "--ignore-column", "--column"
_VALUE = pattern(r"^_?(value|reading|wert|messwert|pv|val|average|avg|data|state|result)\b|value$")
_FEW_MARKS = 40


@dataclass(frozen=True, eq=False)
class Channel:
    """A column that holds temperatures or may do so, and the columns that describe it.

    marks: the other columns that may name its sensors, or mark some of its readings.
    """

    column: LogColumn
    clock: Clock
    qualities: list[LogColumn]
    units: LogColumn | None
    marks: list[LogColumn]

    @property
    def is_stated(self) -> bool:
        """Whether its header or the user calls it a temperature."""
        return self.column.meaning is Meaning.TEMPERATURE

    @property
    def described_by(self) -> list[LogColumn]:
        return [*self.qualities, *filter(None, [self.units]), *self.marks]


def with_options(layout: LogLayout, options: Options, matched: set[str]) -> LogLayout:
    """Apply --column and --ignore-column, and keep only the best guesses at a temperature."""
    ignored, chosen = (
        {index for name in names for index in _named(layout.columns, name, matched)}
        for names in (options.ignore_columns, options.columns)
    )
    wanted = chosen or _likeliest(
        [column for column in layout.columns if column.index not in ignored]
    )

    def settled(column: LogColumn) -> LogColumn:
        """Return the column with the user's choices applied."""
        if column.index in ignored:
            return replace(column, meaning=Meaning.OTHER, evidence=IGNORED)
        if column.index in chosen:
            return replace(column, meaning=Meaning.TEMPERATURE, evidence=CHOSEN)
        if column in layout.candidates and column.index not in wanted:
            evidence = f"{CHOSEN} names another" if chosen else column.evidence
            return replace(column, meaning=Meaning.OTHER, evidence=evidence)
        return column

    return replace(layout, columns=list(map(settled, layout.columns)))


def _likeliest(columns: list[LogColumn]) -> set[int]:
    """Return the columns most likely to be temperatures, by the best kind of evidence present."""
    possible = [column for column in columns if column.meaning is Meaning.POSSIBLE]
    units = [column.index for column in columns if column.meaning is Meaning.UNIT]
    found = (
        [column for column in columns if column.meaning is Meaning.TEMPERATURE]
        or [column for column in possible if any(map(_VALUE.search, column.texts))]
        or [column for column in possible if column.index + 1 in units]
        or possible
    )
    return {column.index for column in found}


def _named(columns: list[LogColumn], name: str, matched: set[str]) -> list[int]:
    """Return the columns that an option's name means, and note the name in `matched`."""
    free = [column for column in columns if column.meaning is not Meaning.TIME]
    for row in range(max([1, *(len(column.texts) for column in free)])):
        headers = {column.index: "".join(column.texts[row : row + 1]) for column in free}
        if found := columns_named(name, headers):
            matched.add(name)
            return found
    return []


def is_flag(column: LogColumn, values: Floats) -> bool:
    """Whether a column holds only 0 and 1, has no unit of its own and was not chosen by the user.

    A column of units proves nothing, because it may belong to another column.
    """
    if column.unit or column.evidence == CHOSEN:
        return False
    numbers = values[np.isfinite(values)]
    return len(numbers) > 2 and bool(np.isin(numbers, (0, 1)).all())


def channels_of(layout: LogLayout) -> list[Channel]:
    """Return a channel for each column of temperatures.

    The other measured columns count too, because a time, unit or quality may be theirs.
    """
    measured = [
        column
        for column in layout.having(Meaning.TEMPERATURE, Meaning.POSSIBLE, Meaning.OTHER)
        if column in layout.candidates or layout.block.numbers(column.index)
    ]
    values = [column.index for column in measured]
    starts = {min(clock.parts): clock for clock in layout.clocks}
    times = _companions(sorted(starts), values, leading=True)
    if len({times.get(index) for index in values} - {None}) < 2:
        times = {}
    units = {column.index: column for column in layout.having(Meaning.UNIT)}
    unit_of = _companions(sorted(units), values) if len(units) > 1 else {}
    graded = {
        column: _graded_by(column, layout, measured) for column in layout.having(Meaning.QUALITY)
    }
    marks = _marks(layout)
    return [
        Channel(
            column,
            starts.get(times.get(column.index, -1), layout.clock),
            [grading for grading, indices in graded.items() if column.index in indices],
            units.get(unit_of.get(column.index, -1) if unit_of else min(units, default=-1)),
            _marks_of(column.index, marks, times),
        )
        for column in layout.candidates
    ]


def _companions(
    companions: Sequence[int], values: Sequence[int], *, leading: bool = False
) -> dict[int, int]:
    """Map each column of values to the nearest of some columns that describe values.

    Times usually stand before their values (`leading`), and units and qualities after them. If the
    row clearly has the other order, as in Value, Time, Value, Time, that order is used.
    """
    if values and (companions[0] < values[0]) == (companions[-1] < values[-1]):
        leading = companions[0] < values[0] and (leading or len(companions) > 1)
    ordered = companions if leading else companions[::-1]
    return {index: at for at in ordered for index in values if (at < index) == leading}


def _graded_by(grading: LogColumn, layout: LogLayout, measured: list[LogColumn]) -> list[int]:
    """Return the columns whose quality a column gives: by their names, or else by its place."""
    kind, subject = quality.kind_of(grading.whole_header), quality.subject_of(grading.whole_header)
    values = [column.index for column in measured]
    alike = [
        column.index
        for column in layout.having(Meaning.QUALITY)
        if quality.kind_of(column.whole_header) == kind
    ]
    named = [column.index for column in measured if subject <= set(words_of(column.whole_header))]
    # "Quality.1" may be the second column named Quality, so a number alone says less than a place.
    is_only_counted = "".join(subject).isdigit() and len(alike) > 1 and _take_turns(alike, values)
    if named and subject and not is_only_counted:
        return named
    temperatures = {
        column.index
        for column in layout.candidates
        if not is_flag(column, np.array(layout.block.numbers(column.index)))
    }
    return _graded_by_place(grading.index, alike, values, temperatures)


def _graded_by_place(
    at: int, alike: list[int], values: list[int], temperatures: set[int]
) -> list[int]:
    """Return the columns of values that the quality column `at` belongs to, by its place alone."""
    if not _take_turns(alike, values):  # They stand together, as in Value, Value, Quality, Quality.
        return [values[alike.index(at)]] if len(alike) == len(values) else values
    beside = [index for index, nearest in _companions(alike, values).items() if nearest == at]
    is_of_the_whole_row = len(alike) == 1 and temperatures.isdisjoint(beside)
    return values if is_of_the_whole_row else beside


def _take_turns(qualities: list[int], values: list[int]) -> bool:
    """Whether a column of values stands between every two columns of quality."""
    return all(any(left < at < right for at in values) for left, right in pairwise(qualities))


def _marks(layout: LogLayout) -> list[LogColumn]:
    """Return the columns that may name sensors, or mark some of the readings.

    A column with many different values can do so only where stamps repeat.
    """
    lines = layout.block.lines
    moments = {tuple(map(line.get, layout.clock.parts)) for line in lines}
    stamps_repeat = len(moments) < 0.9 * len(lines)
    others = (
        column
        for column in layout.having(Meaning.OTHER, Meaning.POSSIBLE)
        if column.evidence != IGNORED
        if stamps_repeat or len({*layout.block.cells(column.index)}) <= _FEW_MARKS
    )
    return [*layout.having(Meaning.SENSOR, Meaning.LABEL), *others]


def _marks_of(at: int, marks: list[LogColumn], times: dict[int, int]) -> list[LogColumn]:
    """Return the marks of the channel `at`.

    Where each channel has its own times, a tag stands before its values, and any other mark between
    those and the next times.
    """
    if not times:
        return [mark for mark in marks if mark.index != at]
    earlier = [index for index in times if index < at and times[index] != times.get(at)]
    start = max(earlier, default=-1)
    end = min((index for index in times.values() if index > at), default=math.inf)
    tags = [mark for mark in marks if mark.meaning is Meaning.SENSOR]
    return [
        *(tag for tag in tags if start < tag.index < at),
        *(mark for mark in marks if mark not in tags and at < mark.index < end),
    ]
