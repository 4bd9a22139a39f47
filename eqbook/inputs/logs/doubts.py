"""The questions and notes on a log's columns and readings. Each is a code and a message."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs import jumps
from eqbook.inputs.logs.alignment import SHIFTED, may_lack_its_first_cell
from eqbook.inputs.logs.choices import IGNORED
from eqbook.inputs.logs.columns import LogColumn, reading_of
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.quality import Grade, is_status
from eqbook.inputs.logs.sensors import Source
from eqbook.inputs.logs.timeline import GAP, HOUR, Timeline
from eqbook.inputs.logs.traces import LEAP, LogTrace
from eqbook.inputs.logs.words import (
    HEADLESS,
    REMARK,
    SENSOR_WORD,
    UNKNOWN,
    Meaning,
    may_name_a_place,
    names_a_measure,
)
from eqbook.inputs.model import Options
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import counted, drop_noise, short_list

GUESSED = "guessed-column"
_LONG_GAP = 30 * 24 * HOUR
_Warnings = Iterator[tuple[str, str]]
_Grades = Mapping[LogColumn, NDArray[Any]]


def about_columns(layout: LogLayout, used: Sequence[Source]) -> _Warnings:
    """Yield a warning for each role that is a guess, and for what is left over."""
    if layout.doubt:
        yield GUESSED, layout.doubt
    last = layout.block[max(layout.block.headings, default=0)]
    is_remark = last.cells and REMARK.search(last.heading)
    if is_remark and may_lack_its_first_cell(layout.block, layout.clocks[0]):
        yield GUESSED, SHIFTED
    keys = dict.fromkeys(key for source in used for key in source.keys)
    for column in keys if len({source.sensor for source in used}) > 1 else ():
        if not SENSOR_WORD.search(column.heading):
            yield (
                GUESSED,
                f"{column.label} is taken to name the sensors. If all rows are from one sensor, "
                f"give --ignore-column {column.option}.",
            )
    others = (it for it in layout.having(Meaning.OTHER) if it.evidence in (UNKNOWN, HEADLESS))
    if unknown := [column.label for column in others if len({*column.cells}) > 2]:
        yield (
            "unused-column",
            f"nothing says what these hold, so they are not used: {short_list(unknown, 8)}. If "
            "any is a temperature, name all the columns of temperatures with --column.",
        )
    if layout.stop is not None:
        yield "unused-rows", f"the log ends before row {layout.stop + 1}. The rest is not used."


def about_left_out(
    layout: LogLayout, sources: Sequence[Source], used: Sequence[Source], options: Options
) -> _Warnings:
    """Yield a question on each column or sensor that one word of a longer name has ruled out."""
    if options.columns:
        return
    unread = (it for it in layout.having(Meaning.OTHER) if it.evidence != IGNORED)
    varying = (column for column in unread if len({*column.numbers}) > 2)
    doubtful = {it.label: it.option for it in varying if may_name_a_place(it.texts)}
    settled = {*map(key_of, (*options.ignore_columns, *(source.sensor for source in used)))}
    sensors = (source.sensor for source in sources if key_of(source.sensor) not in settled)
    doubtful |= {f'the sensor "{it}"': f'"{it}"' for it in sensors if may_name_a_place([it])}
    for label, option in doubtful.items():
        yield (
            GUESSED,
            f"{label} is not read, but it may be a measured temperature. If it is, name all the "
            f"temperatures with --column. If it is not, give --ignore-column {option}.",
        )


def about_short_rows(grid: Grid, layout: LogLayout, used: Sequence[Source]) -> _Warnings:
    """Yield a question if a missing cell may have moved another column's number into a channel."""
    if grid.keeps_blanks:
        return
    block, first = layout.block, min(source.channel.column.index for source in used)
    filled = (at for at, it in block.columns.items() if len(it.numbers) * 2 > len(block.lines))
    last = max([first, *filled, *(it.index for it in layout.candidates)])
    rows = (it for it in grid.rows() if block.first_row <= it[0] < (layout.stop or np.inf))
    short = [
        row + 1
        for row, line in rows
        if last not in line and reading_of(line.get(first))[0] is not None
    ]
    if short:
        yield (
            GUESSED,
            f"these rows have too few cells: {short_list(short)}. Spaces do not show which cell is "
            "empty, so it is taken to be the last. If it is not, write NaN into each empty cell, "
            "or export the log with commas or tabs.",
        )


def about_a_guess(source: Source) -> str:
    """Return the question on a source that is read although nothing calls it a temperature."""
    option = f'"{source.sensor}"' if source.sensor else source.channel.column.option
    return (
        f"nothing says that {source.label} is a temperature, but it is read as one. To confirm "
        f"that, give --column {option}."
    )


def about_readings(trace: LogTrace, layout: LogLayout, grades: _Grades) -> _Warnings:
    """Yield the warnings on one source's readings, and on the columns beside them."""
    yield from _about_values(trace)
    yield from _about_times(trace.line)
    times = layout.block[trace.source.channel.clocks[0].start]
    for rival in (layout.block[clock.start] for clock in trace.rivals):
        yield (
            GUESSED,
            f"{times.label} is read as its times, but {rival.label} has other times that would "
            f"give another result. To confirm that choice, give --ignore-column {rival.option}. "
            f"To use the other times, give --ignore-column {times.option}. If each column of "
            "temperatures has its own times, move those to its left, under the header Time.",
        )
    for column in trace.beside:
        is_explained = column in layout.candidates or names_a_measure(column.texts)
        if (column in grades or not is_explained) and (found := _marked_out(trace, column, grades)):
            yield GUESSED, found


def _about_values(trace: LogTrace) -> _Warnings:
    line = trace.line
    if trace.dropped:
        yield (
            "dropped-readings",
            f"{counted(trace.dropped, 'reading')} dropped, for a bad quality, a status word, a "
            "fault code or no valid time. The previous valid reading is used for that time.",
        )
    if trace.untimed > max(2, len(trace.values) / 10):
        yield (
            GUESSED,
            f"{trace.untimed:,} readings are not used, because their rows have no valid date or "
            "time. If the date or time is written once for several rows, copy it into each row.",
        )
    if len(lone := jumps.spikes(trace.celsius)):
        yield (
            "spike",
            f"{counted(len(lone), 'lone reading')} over {LEAP:g} °C from both neighbours, the "
            f"first {drop_noise(trace.celsius[lone[0]]):.4g} °C at "
            f"{line.moment(line.stamps[lone[0]])}. It is used. If it is a fault, delete it.",
        )
    if jump := jumps.jump_within_rounds(trace.celsius, line.intervals):
        yield (
            GUESSED,
            f"readings that are taken at about the same time differ by {jump:.1f} °C, but all "
            "are read as one sensor's. If they come from several sensors, add a column Sensor "
            "that names the sensor of each row.",
        )
    if shift := jumps.change_of_unit(trace.values):
        at, before, after = shift
        yield (
            "level-shift",
            f"at {line.moment(line.stamps[at])} the readings jump from {trace.values[at - 1]:g} to "
            f"{trace.values[at]:g}, and stay there. That fits a change from {before} to {after}, "
            f"but all are read as {trace.unit}. If the unit did change, add a column Unit that "
            "gives it in each row, and take it out of the header.",
        )


def _about_times(line: Timeline) -> _Warnings:
    if len(line.gaps):
        longest = int(line.intervals.argmax())
        yield (
            "gap",
            f"{counted(len(line.gaps), 'gap')} of over {GAP} times the usual {line.usual / 60:.4g} "
            f"min. The longest is {line.intervals[longest] / HOUR:,.1f} h from "
            f"{line.moment(line.stamps[longest])}. The last reading before a gap is used for the "
            "whole gap.",
        )
        if line.is_dated and line.intervals[longest] > max(_LONG_GAP, np.ptp(line.elapsed) / 2):
            yield (
                GUESSED,
                f"the reading at {line.moment(line.stamps[longest])} is used for more than half "
                f"of the log's time, until {line.moment(line.stamps[longest + 1])}. If either "
                "date is wrong, as when a logger's clock was not set, correct or delete its rows.",
            )
    if len(line.clock_changes):
        moments = short_list(map(line.moment, line.clock_changes[:100]), 3)
        yield (
            "clock-change",
            f"the clock goes back an hour after {moments}. The repeated hour counts twice.",
        )


def _marked_out(trace: LogTrace, column: LogColumn, grades: _Grades) -> str:
    """Return a question if a column marks some readings in a way that is not understood, or ""."""
    codes, texts = trace.beside[column]
    present = np.flatnonzero(np.bincount(codes))
    cure = (
        "They are all used. If some are not valid, delete them. If the column names different "
        "sensors, head it Sensor. If it says nothing about the readings, give --ignore-column "
        f"{column.option}."
    )
    if column in grades:
        unknown = [f'"{texts[code]}"' for code in present if grades[column][code] == Grade.UNKNOWN]
        if not unknown or len(present) < 2:
            return ""
        if not is_status(column):
            listed = short_list(unknown)
            return (
                f"{column.label} gives some readings a quality that is not known: {listed}. {cure}"
            )
    if (code := jumps.odd_one_out(trace.celsius, codes)) is None:
        return ""
    is_marked = codes == code
    marked, rest = (drop_noise(trace.celsius[rows].mean()) for rows in (is_marked, ~is_marked))
    mark = f'"{texts[code]}"' if texts[code] else "an empty cell"
    return (
        f"{column.label} marks {counted(int(is_marked.sum()), 'reading')} with {mark}, and there "
        f"the temperature jumps. Their mean is {marked:.1f} °C, and that of the others "
        f"{rest:.1f} °C. {cure}"
    )
