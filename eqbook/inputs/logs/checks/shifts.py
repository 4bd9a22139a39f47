"""Refusing a log, or asking about it, where its cells may stand under the wrong header."""

import re
from collections.abc import Iterator

import numpy as np

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.formats.text import cells_in_row
from eqbook.inputs.logs.checks import jumps
from eqbook.inputs.logs.layout.alignment import misfit
from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.clocks import Clock
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import COUNTER, REMARK, Meaning, pattern
from eqbook.inputs.logs.readings.arrays import Readings
from eqbook.inputs.logs.readings.traces import LogTrace
from eqbook.problems import InputError, short_list

_SHIFTED = (
    "the first column counts up as row numbers do. If those have no header, all headers stand one "
    'column too far to the left. Then put "No." in front of the header.'
)
_OF_ROW_NUMBERS = pattern(
    rf"^({COUNTER.pattern})$|#|\b(no|nr|id)\b|num|count|index|scan|seq|record|sample"
)


def about_the_header(grid: Grid, layout: LogLayout) -> Warnings:
    """Refuse a log whose header does not fit its rows. Ask if a blank last column may hide that."""
    if layout.fault:
        raise InputError(f"{grid.origin}: {layout.fault}.")
    block, source = layout.block, grid.delimited
    too_many = f"{grid.origin}: its rows have more cells than its header, and"
    if _may_lack_its_first_cell(block, layout.clocks[0]):
        if source and cells_in_row(source, block.first_row) > cells_in_row(source, block.top):
            raise InputError(f"{too_many} {_SHIFTED} If not, add a header for the last cell.")
        last = block[max(block.headings)]
        if last.cells and REMARK.search(last.heading):
            yield GUESSED, _SHIFTED
    if source and source.delimiter == "," and layout.candidates and _has_split_decimals(layout):
        raise InputError(
            f"{too_many} no number has a decimal point. Perhaps a comma separates both the columns "
            "and the decimals. If so, export it with semicolons. If not, give the last columns a "
            "header."
        )


def _may_lack_its_first_cell(block: Block, clock: Clock) -> bool:
    """Whether the first column counts the rows, under a header that may be the next column's.

    If the last column is blank, the number of filled cells does not show that.
    """
    first = block[0]
    if not (first.counts_rows and first.heading) or _OF_ROW_NUMBERS.search(first.heading):
        return False
    if 0 not in clock.parts:
        return not clock.has_stamps or any(misfit(block, at) for at in clock.parts)
    steps = np.diff(block[max(clock.parts) + 1].numbers)
    # Times rise faster than a temperature would.
    return bool(len(steps) and steps.min() >= 0 and steps.mean() >= 1)


def _has_split_decimals(layout: LogLayout) -> bool:
    """Whether commas seem to separate both the columns and the decimals."""
    block, width = layout.block, max(layout.block.headings, default=-2) + 1
    values = (column for column in block.columns.values() if column.meaning is not Meaning.TIME)
    if any(re.fullmatch(r"[-+]?\d*\.\d+", cell.text) for it in values for cell in it.cells):
        return False
    decimals = [cell.text for cell in block[width].cells if re.fullmatch(r"\d+-?", cell.text)]
    is_last = layout.candidates[0].index == width - 1
    is_moved = not is_last or any(digits.strip("0") for digits in decimals)
    return is_moved and len(decimals) * 5 > len(block.lines)


def about_rows(grid: Grid, layout: LogLayout, readings: Readings) -> Warnings:
    """Ask about the rows that have fewer or more cells than the first rows."""
    is_short = ~readings.filled[layout.last_filled.index]
    if not grid.keeps_blanks and len(short := readings.rows_with_readings(is_short)):
        yield (
            GUESSED,
            f"these rows have too few cells: {short_list((short + 1).tolist())}. Spaces do not "
            "show which cell is empty, so it is taken to be the last. If it is not, write NaN into "
            "each empty cell, or export the log with commas or tabs.",
        )
    for column in layout.blank_columns:
        if len(rows := readings.rows_with_readings(readings.filled[column.index])):
            yield (
                GUESSED,
                f"row {rows[0] + 1} has a cell in {column.label}, which has no header and is not "
                "read. If the columns change there, save each part as a separate file. If not, "
                "give that column a header.",
            )


def about_short_rows(trace: LogTrace, grid: Grid, layout: LogLayout) -> Iterator[str]:
    """Yield a question if the temperature jumps in the rows whose last cell is missing."""
    last, source = layout.last_filled, trace.source
    is_filled = source.readings.filled[last.index]
    if is_filled.all() or not grid.keeps_blanks:
        return
    is_filled = is_filled[source.rows][trace.line.rows]
    if jumps.odd_one_out(trace.celsius, is_filled.astype(np.int32)) is not None:
        yield (
            f"the temperature jumps in the rows that have no cell in {last.label}, such as row "
            f"{trace.row_numbers()[is_filled.argmin()] + 1}. If they lack an earlier cell, another "
            "column's numbers are used as temperatures. Then put an empty cell in its place."
        )
