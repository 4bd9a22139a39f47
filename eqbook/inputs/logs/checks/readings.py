"""The questions and notes on one sensor's readings and their times."""

import numpy as np

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.logs.checks import jumps
from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import TIME_WORD, names_a_temperature
from eqbook.inputs.logs.readings.timeline import GAP, HOUR, Timeline
from eqbook.inputs.logs.readings.traces import LEAP, LogTrace
from eqbook.problems import counted, drop_noise, short_list

_LONG_GAP = 30 * 24 * HOUR


def about_a_guess(trace: LogTrace, layout: LogLayout) -> Warnings:
    """Yield a question on a source that is read although nothing calls it a temperature.

    If the text above the log gives a unit of temperature, a single column is not in doubt.
    It is in doubt if that text looks like a header, since an event may then have been read as one.
    """
    source, block = trace.source, layout.block
    is_single = len(source.readings.values) == 1
    is_said_above = trace.unit == block.preamble_unit and not _has_a_header_above(block)
    if source.is_guess and not (is_single and is_said_above):
        option = f'"{source.sensor}"' if source.sensor else source.channel.column.option
        yield (
            GUESSED,
            f"nothing says that {source.label} is a temperature, but it is read as one. To confirm "
            f"that, give --column {option}.",
        )


def _has_a_header_above(block: Block) -> bool:
    """Whether a row above a log's header names its times and a temperature."""
    rows = (row for at, row in block.above.items() if at < block.top)
    named = (row for row in rows if TIME_WORD.search(row.get(block.times, "")))
    return any(names_a_temperature(text) for row in named for text in row.values())


def about_readings(trace: LogTrace, layout: LogLayout) -> Warnings:
    """Yield the warnings on one source's readings."""
    yield from _about_dropped(trace)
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


def _about_dropped(trace: LogTrace) -> Warnings:
    if trace.dropped:
        yield (
            "dropped-readings",
            f"{counted(trace.dropped, 'reading')} dropped, for a bad quality, a status word, a "
            "fault code or no valid time. The previous valid reading is used for that time.",
        )
    if trace.too_high:
        yield (
            GUESSED,
            f"the logger marks {counted(trace.too_high, 'dropped reading')} as too high, so the "
            "result may be too cool. If it was really so hot, type the highest possible "
            "temperature into each such row, and give it a good quality. If the sensor was "
            "faulty, delete those rows.",
        )


def _about_values(trace: LogTrace) -> Warnings:
    line = trace.line
    if len(lone := jumps.spikes(trace.celsius)):
        yield (
            "spike",
            f"{counted(len(lone), 'lone reading')} over {LEAP:g} °C from both neighbours, the "
            f"first {drop_noise(trace.celsius[lone[0]]):.4g} °C at "
            f"{line.moment(line.stamps[lone[0]])}. It is used. If it is a fault, delete it.",
        )
    if run := jumps.stuck_cold(trace.celsius):
        yield (
            "spike",
            f"at {line.moment(line.stamps[run.start])} the readings stick at "
            f"{trace.values[run.start]:g} {trace.unit}, far from the others. The probe may have "
            "been unplugged. They are used. If they are faults, delete all such readings.",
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


def _about_times(line: Timeline) -> Warnings:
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
