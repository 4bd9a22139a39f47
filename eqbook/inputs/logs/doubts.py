"""Asking about the columns and readings of a log that may mislead."""

from collections.abc import Iterator

import numpy as np

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.logs import faults, quality
from eqbook.inputs.logs.account import Log
from eqbook.inputs.logs.columns import SENSOR_WORD, LogColumn
from eqbook.inputs.logs.histories import ROUNDED
from eqbook.inputs.logs.timeline import GAP, HOUR
from eqbook.inputs.logs.traces import LogTrace
from eqbook.inputs.logs.words import UNKNOWN, Meaning, names_a_measure
from eqbook.problems import counted, drop_noise, short_list

_Warnings = Iterator[tuple[str, str]]
"""The code and the message of each warning."""


def ask_about_columns(log: Log, feedback: Feedback) -> None:
    """Warn about each role that is a guess, and about what is left over."""
    for code, message in _about_columns(log):
        feedback.warn(code, log.origin, f"In {log.origin}, {message}")
    for source in log.empty:
        message = f"In {log.origin}, {source} has no two valid readings and is not used."
        feedback.warn("unused-column", str(log.origin), message)


def ask_about_readings(trace: LogTrace, log: Log, feedback: Feedback) -> None:
    """Warn about the readings of the log's latest history."""
    history, source = log.histories[-1], trace.source
    # If the text above the log gives a unit of temperature, a single column is not in doubt.
    is_under_a_unit = len(log.layout.candidates) == 1 and trace.unit == log.layout.preamble_unit
    if not (source.is_known or is_under_a_unit):
        option = f'"{source.sensor}"' if source.sensor else source.channel.column.option
        message = (
            f"In {log.origin}, nothing says that {source} is a temperature, but it is read as "
            f"one. To confirm that, give --column {option}."
        )
        feedback.warn("guessed-column", log.origin, message, history.name)
    shown = f"{history.name} [{history.sensor}]" if history.sensor else history.name
    for code, message in (*_about_values(trace), *_about_times(trace), *_about_marks(trace, log)):
        feedback.warn(code, log.origin, f"{shown}: {message}", history.name)
    if history.is_rounded:
        feedback.warn("rounded-readings", log.origin, f"{log.origin}: {ROUNDED}")


def _about_columns(log: Log) -> _Warnings:
    layout = log.layout
    if layout.doubt:
        yield "guessed-column", layout.doubt
    for column in log.keys if len({source.sensor for source in log.used}) > 1 else ():
        if not SENSOR_WORD.search(column.heading):
            yield (
                "guessed-column",
                f"{column} is taken to name the sensors. If all rows are from one sensor, give "
                f"--ignore-column {column.option}.",
            )
    unknown = [
        str(column)
        for column in log.unused
        if column.evidence == UNKNOWN and column not in layout.candidates
        if len(set(layout.block.cells(column.index))) > 2
    ]
    if unknown:
        yield (
            "unused-column",
            f"nothing says what these hold, so they are not used: {short_list(unknown, 8)}. If "
            "any is a temperature, name all the columns of temperatures with --column.",
        )
    if layout.stop is not None:
        yield "unused-rows", f"the log ends before row {layout.stop + 1}. The rest is not used."


def _about_marks(trace: LogTrace, log: Log) -> _Warnings:
    channel = trace.source.channel
    explained = {*trace.source.keys, *(other.column for other in log.channels)}
    marks = (column for column in channel.marks if not names_a_measure(column.texts))
    for column in (*channel.qualities, *marks):
        if column not in explained and (found := _marked_out(trace, column)):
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


def _marked_out(trace: LogTrace, column: LogColumn) -> str:
    """Return a question if a column marks some readings in a way that is not understood, or ""."""
    codes, texts = trace.beside(column)
    present = np.flatnonzero(np.bincount(codes))
    cure = (
        "They are all used. If some are not valid, delete them. If the column names different "
        "sensors, head it Sensor. If it says nothing about the readings, give --ignore-column "
        f"{column.option}."
    )
    if column.meaning is Meaning.QUALITY:
        grades = trace.source.grades(column)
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
