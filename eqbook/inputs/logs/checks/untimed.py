"""The question on a log's rows that seem to be readings, but have no time that can be read."""

import re
from collections.abc import Collection

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.readings.arrays import MOST_UNTIMED, Readings
from eqbook.inputs.logs.readings.traces import LogTrace

_TIME_AND_NUMBER = re.compile(r"(\b(19|20)\d\d|\d:\d\d).*[\s;,|]-?\d+[.,]\d")
_FEW_NOTES, _FEW_READINGS, _LONGEST_ROW = 10, 2, 300


def about_untimed(block: Block, readings: Readings, lost: Collection[int]) -> Warnings:
    """Ask about the rows that the sensors have `lost`, and about many that look like readings."""
    alike = _like_readings(block, readings)
    if rows := {*lost, *(alike if len(alike) > _FEW_NOTES else ())}:
        yield (
            GUESSED,
            f"at least {len(rows):,} rows are not used, because their time cannot be read. The "
            f"first is row {min(rows) + 1}. If they are readings, give each its whole date and "
            "time, written as in the other rows. If not, delete them.",
        )


def lost_rows(trace: LogTrace) -> list[int]:
    """Return the rows that seem to be a sensor's readings, but have no time on its clock.

    Rows such as "Average, 41.5" are only notes, so they count only if there are many. A row always
    counts if it has a time on another clock, or in the other order of day and month.
    """
    if not (trace.dropped and len(untimed := trace.untimed())):
        return []
    source, used = trace.source, trace.row_numbers()
    rows = source.readings.row_numbers[source.rows][untimed]
    is_between = (used.min(initial=rows[-1]) < rows) & (rows < used.max(initial=0))
    is_lost = source.readings.is_timed[source.rows][untimed]
    if is_between.sum() > max(_FEW_READINGS, len(used) / 10):
        is_lost |= is_between
    lost: list[int] = rows[is_lost][:MOST_UNTIMED].tolist()
    return lost if len(lost) > _FEW_READINGS else []


def _like_readings(block: Block, readings: Readings) -> list[int]:
    """Return the rows with no time that have a year or a time of day, and a decimal number."""
    if readings.has_too_many_untimed:
        return list(readings.untimed)
    if any(column.names_time for column in block.columns.values()):
        rows = {at: it for at, it in readings.untimed.items() if not block.has_above_it(it)}
    else:  # With no header, the rows above the log may be readings too.
        rows = block.above | readings.untimed
    texts = {row: " ".join(cells.values())[:_LONGEST_ROW] for row, cells in rows.items()}
    return [row for row, text in texts.items() if _TIME_AND_NUMBER.search(text)]
