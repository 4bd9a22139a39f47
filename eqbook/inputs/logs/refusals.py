"""Refusing a log whose columns cannot be read as temperatures in time."""

import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd

from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs.account import Log
from eqbook.inputs.logs.channels import IGNORED
from eqbook.inputs.logs.columns import LogColumn
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.sensors import MOST_SENSORS
from eqbook.inputs.logs.sources import Source
from eqbook.inputs.logs.words import Meaning
from eqbook.inputs.model import Options, Origin
from eqbook.problems import InputError, short_list

_MOST_OVENS = 20


def check_shape(grid: Grid, layout: LogLayout, options: Options) -> None:
    """Refuse a log that has no temperatures, or whose columns cannot be told apart."""
    if layout.fault:
        raise InputError(f"{grid.origin}: {layout.fault}.")
    if not layout.candidates:
        raise _no_temperatures(grid.origin, layout)
    if grid.delimited and grid.delimited.delimiter == "," and _has_split_decimals(layout):
        raise InputError(
            f"{grid.origin}: its rows have more cells than its header, and no number has a "
            "decimal point. Perhaps a comma separates both the columns and the decimals. If so, "
            "export it with semicolons. If not, give the last columns a header."
        )
    if options.read_as != "log" and (changing := _property_in_ovens(layout)):
        raise InputError(
            f"{grid.origin}: {changing} changes with time at a few fixed temperatures, so this "
            "looks like aging data and not like a log. If so, head that column Value, with its "
            'unit, and add a column "End point (%)". If it is a log, give --as log.'
        )


def check_sources(log: Log, used: Sequence[Source]) -> None:
    """Refuse a log in which no sensor is a temperature, or which has too many sensors."""
    if not log.channels:
        raise _no_temperatures(log.origin, log.layout)
    sensors = Counter(source.channel for source in log.sources)
    if not used or max(sensors.values()) > MOST_SENSORS:
        names = list(dict.fromkeys(source.sensor or str(source) for source in log.sources))
        raise InputError(
            f"{log.origin}: its rows come from these sensors: {short_list(names)}. Name the "
            "temperature sensors with --column, or export only those."
        )


def check_histories(log: Log) -> None:
    """Refuse a log that gave no history."""
    if log.histories:
        return
    graded = [column.option for source in log.used for column in source.channel.qualities]
    also = [f" If {name} is not their quality, give --ignore-column {name}." for name in graded]
    raise InputError(
        f"{log.origin}: the log has no two valid readings at different times. Check its unit of "
        f"temperature, and export it again.{''.join(also[:1])}"
    )


def _no_temperatures(origin: Origin, layout: LogLayout) -> InputError:
    """Return the error for a log in which no column is a temperature."""
    others = short_list((f'"{column.heading}"' for column in layout.columns if column.heading), 8)
    among = f" among {others}" if others else ""
    return InputError(
        f"{origin}: this log has no column of temperatures{among}. If a column does hold "
        'temperatures, name it with --column, or give it the header "Temperature (°C)".'
    )


def _property_in_ovens(layout: LogLayout) -> LogColumn | None:
    """Return a column that changes while each of a few temperatures stays fixed, side by side."""
    if layout.clock.is_dated or len(layout.candidates) > 1:
        return None
    rows, oven = pd.DataFrame(layout.block.lines), layout.candidates[0].index
    if oven not in rows or not 1 < rows[oven].nunique() <= min(_MOST_OVENS, len(rows) / 2):
        return None
    times = rows[next(iter(layout.clock.parts))]
    if (rows[oven].groupby(times, sort=False).transform("nunique") > 1).mean() < 0.3:
        return None
    for column in reversed(layout.having(Meaning.OTHER)):
        is_varied = len(set(layout.block.numbers(column.index))) > rows[oven].nunique() + 1
        if is_varied and not layout.block.counts_up(column.index) and column.evidence != IGNORED:
            return column
    return None


def _has_split_decimals(layout: LogLayout) -> bool:
    """Whether commas seem to separate both the columns and the decimals."""
    lines, width = layout.block.lines, max(layout.block.headings, default=-2) + 1
    cells = (str(raw) for line in lines for at, raw in line.items() if at not in layout.clock.parts)
    if any(re.fullmatch(r"[-+]?\d*\.\d+", cell) for cell in cells):
        return False
    longer = [line for line in lines if re.fullmatch(r"\d+-?", str(line.get(width)))]
    is_last = layout.candidates[0].index == width - 1
    is_moved = not is_last or any(str(line[width]).strip("0") for line in longer)
    return is_moved and len(longer) * 5 > len(lines)
