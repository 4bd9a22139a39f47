"""The questions and notes on the columns, sensors and rows of a log that are not used."""

from collections.abc import Iterator, Sequence

import numpy as np

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.logs.checks import jumps
from eqbook.inputs.logs.layout.columns import LogColumn, reading_of
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.quality import Grade, is_status
from eqbook.inputs.logs.layout.words import (
    HEADLESS,
    IGNORED,
    PASSED_OVER,
    Meaning,
    may_name_a_place,
    names_a_measure,
)
from eqbook.inputs.logs.readings.arrays import CodedTexts, Readings
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.logs.readings.traces import FAULT_CODES, LEAP, LogTrace
from eqbook.inputs.model import Options
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import counted, drop_noise, short_list

_MOST_TEXTS = 1000
_FEW_EVENTS = 10
"""Loggers have a column for each kind of event, which is filled in only a few rows."""


def about_unread(
    layout: LogLayout, sources: Sequence[Source], used: Sequence[Source], options: Options
) -> Warnings:
    """Ask about each column or sensor that may be a temperature, and give notes on the rest."""
    unread = [it for it in layout.having(Meaning.OTHER) if it.role != IGNORED]
    nameless = [it for it in unread if it.role in (PASSED_OVER, HEADLESS) and len({*it.cells}) > 2]
    read = (source.channel.column for source in used)
    hottest = max(read, key=lambda column: np.median(column.numbers or [-np.inf]))
    hotter = [column for column in nameless if _is_hotter(column, hottest)]
    varying = [column for column in unread if len({*column.numbers}) > 2 and not options.columns]
    doubtful = [column for column in varying if column in hotter or may_name_a_place(column.texts)]
    sensors = _doubtful_sensors(sources, used, options)
    for label, option in (*((it.label, it.option) for it in doubtful), *sensors):
        yield (
            GUESSED,
            f"{label} is not read, but it may be a measured temperature. If it is, name all the "
            f"temperatures with --column. If it is not, give --ignore-column {option}.",
        )
    if others := [column.label for column in nameless if column not in doubtful]:
        yield (
            "unused-column",
            f"nothing says what these hold, so they are not used: {short_list(others, 8)}. If "
            "any is a temperature, name all the columns of temperatures with --column.",
        )
    if layout.stop is not None:
        yield "unused-rows", f"the log ends before row {layout.stop + 1}. The rest is not used."


def about_idle_columns(layout: LogLayout, readings: Readings, options: Options) -> Warnings:
    """Ask about each unread column whose cells start to vary only after the first rows.

    A tag that was not yet in service starts with empty cells, "No Data" or a fault code.
    """
    for column in layout.idle_columns:
        codes, texts = readings.texts[column]
        known = {"", *column.written}
        new = [code for code, text in enumerate(texts[:_MOST_TEXTS]) if text not in known]
        numbers = [code for code in new if reading_of(texts[code])[0] is not None]
        if len(numbers) > _FEW_EVENTS:
            new = [] if options.columns else numbers
        elif column.cells:
            continue
        if len(rows := readings.rows_with_readings(np.isin(codes, new))) > _FEW_EVENTS:
            yield (
                GUESSED,
                f"{column.label} is not read, because of its first rows. It has other cells "
                f"from row {rows[0] + 1} on. If they are temperatures, name all the temperatures "
                "with --column. If they are times, units or sensors, save those rows as a separate "
                f"file. Otherwise give --ignore-column {column.option}.",
            )


def _is_hotter(column: LogColumn, read: LogColumn) -> bool:
    """Whether a column's first numbers could be those of a hotter sensor beside one that is read.

    They must be a little higher. If they fall while the readings rise, they are like a humidity.
    """
    rows = zip(column.sample, read.sample, strict=True)
    pairs = np.array([(cell.number, other.number) for cell, other in rows], float)
    its, theirs = pairs[~(np.isnan(pairs) | np.isin(pairs, FAULT_CODES)).any(axis=1)].T
    is_above = len(its) > 2 and 0 < np.median(its - theirs) <= LEAP
    return bool(is_above and np.cov(its, theirs)[0, 1] >= 0)


def _doubtful_sensors(
    sources: Sequence[Source], used: Sequence[Source], options: Options
) -> Iterator[tuple[str, str]]:
    """Yield the label and the option of each sensor that one word of a longer name ruled out."""
    settled = {*map(key_of, (*options.ignore_columns, *(source.sensor for source in used)))}
    for name in dict.fromkeys(source.sensor for source in sources if not options.columns):
        if key_of(name) not in settled and may_name_a_place([name]):
            yield f'the sensor "{name}"', f'"{name}"'


def about_columns_beside(trace: LogTrace, layout: LogLayout) -> Iterator[str]:
    """Yield a question on each column that gives some readings other times, or marks them out."""
    channel = trace.source.channel
    times = layout.block[channel.clocks[0].start]
    for rival in (layout.block[clock.start] for clock in trace.rivals):
        yield (
            f"{times.label} is read as its times, but {rival.label} has other times that would "
            f"give another result. To confirm that choice, give --ignore-column {rival.option}. "
            f"To use the other times, give --ignore-column {times.option}. If each column of "
            "temperatures has its own times, move those to its left, under the header Time."
        )
    marks = (
        it for it in channel.marks if not (it in layout.candidates or names_a_measure(it.texts))
    )
    for column in (*channel.qualities, *marks):
        if found := _marked_out(trace, column):
            yield (
                f"{column.label} {found} They are all used. If some are not valid, delete them. "
                "If the column names different sensors, head it Sensor. If it says nothing about "
                f"the readings, give --ignore-column {column.option}."
            )


def _marked_out(trace: LogTrace, column: LogColumn) -> str:
    """Return how a column marks some readings in a way that is not understood, or ""."""
    marks = trace.source.texts(column).at(trace.line.rows)
    if column.meaning is Meaning.QUALITY:
        grades = trace.source.readings.grades[column]
        present = np.flatnonzero(np.bincount(marks.codes))
        unknown = [f'"{marks.texts[code]}"' for code in present if grades[code] == Grade.UNKNOWN]
        if not unknown or len(present) < 2:
            return ""
        if not is_status(column):
            return f"gives some readings a quality that is not known: {short_list(unknown)}."
    return _jump_at(marks, trace)


def _jump_at(marks: CodedTexts, trace: LogTrace) -> str:
    """Return a sentence on a mark at which the temperature jumps, or ""."""
    if (code := jumps.odd_one_out(trace.celsius, marks.codes)) is None:
        return ""
    is_marked = marks.codes == code
    marked, rest = (drop_noise(trace.celsius[rows].mean()) for rows in (is_marked, ~is_marked))
    mark = f'"{marks.texts[code]}"' if marks.texts[code] else "an empty cell"
    return (
        f"marks {counted(int(is_marked.sum()), 'reading')} with {mark}, and there the temperature "
        f"jumps. Their mean is {marked:.1f} °C, and that of the others {rest:.1f} °C."
    )
