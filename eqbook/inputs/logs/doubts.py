"""Warning about readings that may mislead."""

from collections.abc import Iterator

import numpy as np

from eqbook.inputs.logs import faults, quality
from eqbook.inputs.logs.columns import LogColumn
from eqbook.inputs.logs.timeline import GAP, HOUR
from eqbook.inputs.logs.traces import LogTrace, LogTracer
from eqbook.inputs.logs.words import names_a_measure
from eqbook.problems import counted, drop_noise, short_list

_Warnings = Iterator[tuple[str, str]]
"""The code and the message of each warning."""


def doubts_about(trace: LogTrace, tracer: LogTracer) -> _Warnings:
    """Yield each warning about one history."""
    yield from _about_values(trace)
    yield from _about_times(trace)
    channel = trace.source.channel
    for column in (*channel.qualities, *channel.marks):
        if column not in trace.source.split.keys and (found := _marked_out(trace, tracer, column)):
            yield "guessed-column", found


def _about_values(trace: LogTrace) -> _Warnings:
    if trace.dropped:
        yield (
            "dropped-readings",
            f"{counted(trace.dropped, 'reading')} dropped, for a bad quality, a status word, a "
            "fault code or no valid time. The previous valid reading is used for that time.",
        )
    if len(lone := faults.spikes(trace.celsius)):
        yield (
            "spike",
            f"{counted(len(lone), 'lone reading')} over {faults.LEAP:g} °C from both neighbours, "
            f"the first {drop_noise(trace.celsius[lone[0]]):.4g} °C at "
            f"{trace.line.moment(trace.stamps[lone[0]])}. It is used. If it is a fault, delete it.",
        )
    if shift := faults.change_of_unit(trace.values):
        at, before, after = shift
        yield (
            "level-shift",
            f"at {trace.line.moment(trace.stamps[at])} the readings jump from "
            f"{trace.values[at - 1]:g} to {trace.values[at]:g}, and stay there. That fits a change "
            f"from {before} to {after}, but all are read as {trace.unit}. If the unit did change, "
            "add a column Unit that gives it in each row, and take it out of the header.",
        )


def _about_times(trace: LogTrace) -> _Warnings:
    line, intervals, usual = trace.line, trace.intervals, trace.usual_interval
    if gaps := int(np.count_nonzero(intervals > GAP * usual)):
        longest = int(intervals.argmax())
        yield (
            "gap",
            f"{counted(gaps, 'gap')} of over {GAP} times the usual {usual / 60:.4g} min. The "
            f"longest is {intervals[longest] / HOUR:,.1f} h from "
            f"{line.moment(trace.stamps[longest])}. The last reading before a gap is used for the "
            "whole gap.",
        )
    if len(line.clock_changes):
        moments = short_list((line.moment(line.stamps[at]) for at in line.clock_changes[:100]), 3)
        yield (
            "clock-change",
            f"the clock goes back an hour after {moments}. The repeated hour counts twice.",
        )


def _marked_out(trace: LogTrace, tracer: LogTracer, column: LogColumn) -> str:
    """Return a question if a column marks some readings in a way that is not understood, or ""."""
    every, texts = tracer.readings.texts[column.index]
    is_quality = column in trace.source.channel.qualities
    is_channel = column.index in tracer.readings.values
    if len(texts) < 2 or is_channel or (names_a_measure(column.texts) and not is_quality):
        return ""
    codes = trace.beside(every)
    present = np.flatnonzero(np.bincount(codes))
    cure = (
        "They are all used. If some are not valid, delete them. If the column names different "
        "sensors, head it Sensor. If it says nothing about the readings, give --ignore-column "
        f"{column.option}."
    )
    if is_quality:
        grades = tracer.grades(column)
        unknown = [texts[code] for code in present if grades[code] is quality.Grade.UNKNOWN]
        if not unknown or len(present) < 2:
            return ""
        if not quality.is_status(column.whole_header):
            listed = short_list(f'"{text}"' for text in unknown)
            return f"{column} gives some readings a quality that is not known: {listed}. {cure}"
    if (code := faults.odd_one_out(trace.celsius, codes)) is None:
        return ""
    is_marked = codes == code
    marked, rest = (drop_noise(trace.celsius[rows].mean()) for rows in (is_marked, ~is_marked))
    mark = f'"{texts[code]}"' if texts[code] else "an empty cell"
    return (
        f"{column} marks {counted(int(is_marked.sum()), 'reading')} with {mark}, and there the "
        f"temperature jumps. Their mean is {marked:.1f} °C, and that of the others {rest:.1f} °C. "
        f"{cure}"
    )
