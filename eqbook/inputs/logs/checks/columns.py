"""The questions and notes on the columns and sensors of a log whose roles are in doubt."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.logs.layout.columns import LogColumn, reading_of
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.quality import Grade, grade
from eqbook.inputs.logs.layout.words import (
    EMPTY,
    HEADLESS,
    IGNORED,
    PASSED_OVER,
    REMARK,
    REMARKS,
    SENSOR_WORD,
    WORDS,
    Meaning,
    may_name_a_place,
    names_a_measure,
    names_a_temperature,
)
from eqbook.inputs.logs.readings.arrays import Readings
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.logs.readings.traces import FAULT_CODES, LEAP
from eqbook.inputs.model import Options
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import short_list

_IDLE = (EMPTY, HEADLESS, PASSED_OVER, WORDS, REMARKS)
_MOST_TEXTS = 1000
_NUMBERS_PER_WORD = 4
"""With more numbers than this for each word, the words are taken to mean missing readings."""
_FEW_EVENTS = 10
"""Loggers have a column for each kind of event, which is filled in only a few rows."""


def about_columns(
    layout: LogLayout, sources: Sequence[Source], used: Sequence[Source], options: Options
) -> Warnings:
    """Yield the warnings on the columns that are taken to name sensors, and on those not read."""
    keys = dict.fromkeys(key for source in used for key in source.keys)
    names = {source.sensor for source in used}
    for column in keys if len(names) > 1 else ():
        if not SENSOR_WORD.search(column.heading) or _may_be_readings(names):
            yield (
                GUESSED,
                f"{column.label} is taken to name the sensors. If all rows are from one sensor, "
                f"give --ignore-column {column.option}.",
            )
    yield from _about_unread(layout, sources, used, options)
    yield from _about_late_starts(layout, used[0].readings, options)


def _may_be_readings(names: Collection[str]) -> bool:
    """Whether the names of sensors mix numbers with words such as No Data, as readings do."""
    words = [name for name in names if name and reading_of(name)[0] is None]
    has_a_status = any(grade(set(), word) is not Grade.UNKNOWN for word in words)
    numbers = len({*names} - {"", *words})
    return bool(words and numbers) and (has_a_status or numbers > _NUMBERS_PER_WORD * len(words))


def _about_unread(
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


def _about_late_starts(layout: LogLayout, readings: Readings, options: Options) -> Warnings:
    """Ask about each unread column whose cells start to vary only after the first rows.

    A tag that was not yet in service starts with empty cells, "No Data" or a fault code.
    """
    for column in filter(_is_idle, layout.marks):
        codes, texts = readings.texts[column]
        known = {"", *column.written}
        new = [code for code, text in enumerate(texts[:_MOST_TEXTS]) if text not in known]
        numbers = [code for code in new if reading_of(texts[code])[0] is not None]
        few = 1 if names_a_temperature(*column.texts) else _FEW_EVENTS
        if len(numbers) > few:
            new = [] if options.columns else numbers
        elif column.cells:
            continue
        if len(rows := readings.rows_with_readings(np.isin(codes, new))) > few:
            yield (
                GUESSED,
                f"{column.label} is not read, because of its first rows. It has other cells "
                f"from row {rows[0] + 1} on. If they are temperatures, name all the temperatures "
                "with --column. If they are times, units or sensors, save those rows as a separate "
                f"file. Otherwise give --ignore-column {column.option}.",
            )


def _is_idle(column: LogColumn) -> bool:
    """Whether a column is unread only because its first rows have no changing numbers."""
    is_named = names_a_measure(column.texts) or REMARK.search(column.heading)
    return column.role in _IDLE and len({*column.numbers}) <= 2 and not is_named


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
