"""Refusing a log, or asking about it, from its header and its first rows."""

import re

import numpy as np
import pandas as pd

from eqbook.inputs.feedback import GUESSED, Warnings
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.formats.text import cells_in_row
from eqbook.inputs.logs.checks.refusals import no_temperatures
from eqbook.inputs.logs.layout.alignment import misfit
from eqbook.inputs.logs.layout.blocks import Block
from eqbook.inputs.logs.layout.clocks import Clock
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import COUNTER, IGNORED, REMARK, Meaning, pattern
from eqbook.inputs.model import Options
from eqbook.problems import InputError

_MOST_OVENS = 20
_SHIFTED = (
    "the first column counts up as row numbers do. If those have no header, all headers stand one "
    'column too far to the left. Then put "No." in front of the header.'
)
_OF_ROW_NUMBERS = pattern(
    rf"^({COUNTER.pattern})$|#|\b(no|nr|id)\b|num|count|index|scan|seq|record|sample"
)


def about_the_header(grid: Grid, layout: LogLayout, options: Options) -> Warnings:
    """Refuse a log that has no temperatures, has shifted headers, or looks like aging data."""
    if layout.fault:
        raise InputError(f"{grid.origin}: {layout.fault}.")
    yield from _about_a_shift(grid, layout)
    if not layout.candidates:
        raise no_temperatures(grid.origin, layout)
    if options.read_as != "log" and (changing := _property_in_ovens(layout)):
        raise InputError(
            f"{grid.origin}: {changing.label} changes with time at a few fixed temperatures, so "
            "this looks like aging data and not like a log. If so, head that column Value, with "
            'its unit, and add a column "End point (%)". If it is a log, give --as log.'
        )
    if layout.doubt:
        yield GUESSED, layout.doubt


def _about_a_shift(grid: Grid, layout: LogLayout) -> Warnings:
    """Refuse a log whose header does not fit its rows. Ask if a blank last column may hide that."""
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


def _property_in_ovens(layout: LogLayout) -> LogColumn | None:
    """Return a column that changes while each of a few temperatures stays fixed, side by side."""
    (oven, *others), clock = layout.candidates, layout.clocks[0]
    ovens = len({*oven.cells})
    if clock.is_dated or others or not 1 < ovens <= min(_MOST_OVENS, len(oven.sample) / 2):
        return None
    times = [cell.text for cell in layout.block[clock.start].sample]
    temperatures = pd.Series([cell.text or None for cell in oven.sample])
    if (temperatures.groupby(pd.Series(times)).transform("nunique") > 1).mean() < 0.3:
        return None
    for column in reversed(layout.having(Meaning.OTHER)):
        is_varied = len(set(column.numbers)) > ovens + 1
        if is_varied and not column.counts_rows and column.role != IGNORED:
            return column
    return None
