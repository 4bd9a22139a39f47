"""The questions and notes on a log's rows that are not read, or do not fit its layout."""

from collections.abc import Iterator, Sequence
from itertools import chain

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs.layout.blocks import Block, Texts
from eqbook.inputs.logs.layout.columns import reading_of
from eqbook.inputs.logs.layout.words import names_a_measure, names_a_temperature
from eqbook.inputs.logs.readings.arrays import Readings
from eqbook.inputs.logs.readings.sections import LogSection
from eqbook.inputs.tables.headers import key_of
from eqbook.problems import short_list


def notes_in(block: Block, readings: Readings) -> dict[int, Texts]:
    """Return the rows above the last reading that have no time, each with its new cells."""
    if not readings.untimed:
        return {}
    values = {text for column in block.columns.values() for text in column.written}
    above = {(at, key_of(text)) for texts in block.above.values() for at, text in texts.items()}
    new = {
        row: {at: it for at, it in texts.items() if not (it in values or (at, key_of(it)) in above)}
        for row, texts in readings.untimed.items()
        if row < readings.last_reading
        if block.has_above_it(texts) or not _has_a_reading(texts, readings)
    }
    return {row: texts for row, texts in new.items() if texts}


def about_rows(
    grid: Grid,
    block: Block,
    readings: Readings,
    sections: Sequence[LogSection],
    notes: dict[int, Texts],
) -> Warnings:
    """Yield the warnings on sections that are left out, on notes, and on rows of another form."""
    yield from _about_sections(sections)
    headers = (it.rows.start for it in sections if it.is_read and it.is_doubtful)
    if (row := next(chain(headers, _other_quantities(block, readings, notes)), None)) is not None:
        text = ", ".join(readings.untimed[row].values())
        yield (
            GUESSED,
            f'row {row + 1} says "{text[:80]}", but the rows after it are read under the first '
            "header. If their columns differ, save each part as a separate file.",
        )
    yield from _about_widths(grid, block, readings)


def _about_sections(sections: Sequence[LogSection]) -> Warnings:
    spans = {it: f"{it.rows.start + 1} to {it.rows.stop}" for it in sections if not it.is_read}
    if spans:
        yield (
            "unused-rows",
            f"rows {short_list(spans.values())} stand under another header, and are not used.",
        )
    if doubtful := [span for section, span in spans.items() if section.is_doubtful]:
        yield (
            GUESSED,
            f"rows {short_list(doubtful)} are not used, but they have times and numbers. If those "
            "are further readings of the same sensor, delete the header over them. If not, move "
            "them to a separate file.",
        )


def _other_quantities(block: Block, readings: Readings, notes: dict[int, Texts]) -> Iterator[int]:
    """Yield each note that names a temperature, or another quantity in a channel's column."""
    channels = {column.index for column in readings.values}
    for row, texts in notes.items():
        if not block.has_above_it(readings.untimed[row]) and any(
            names_a_temperature(text) or (at in channels and names_a_measure([text]))
            for at, text in texts.items()
        ):
            yield row


def _has_a_reading(row: Texts, readings: Readings) -> bool:
    return any(reading_of(row.get(column.index))[0] is not None for column in readings.values)


def _about_widths(grid: Grid, block: Block, readings: Readings) -> Warnings:
    """Ask about the rows that have fewer or more cells than the first rows."""
    if not grid.keeps_blanks and len(short := readings.rows_with_readings(~readings.is_whole)):
        yield (
            GUESSED,
            f"these rows have too few cells: {short_list((short + 1).tolist())}. Spaces do not "
            "show which cell is empty, so it is taken to be the last. If it is not, write NaN into "
            "each empty cell, or export the log with commas or tabs.",
        )
    if readings.stray:
        row, column = readings.stray[0], block[readings.stray[1]]
        yield (
            GUESSED,
            f"row {row + 1} has a cell in {column.label}, which has no header and is not read. If "
            "the columns change there, save each part as a separate file. If not, give that column "
            "a header.",
        )
