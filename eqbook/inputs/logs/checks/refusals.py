"""Refusing a log whose columns cannot be read as temperatures in time."""

import re
from collections.abc import Sequence

import pandas as pd

from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import IGNORED, Meaning
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.model import Options, Origin
from eqbook.problems import InputError, short_list

_MOST_OVENS = 20


def check_shape(origin: Origin, layout: LogLayout, options: Options) -> None:
    """Refuse a log that has no temperatures, or that looks like aging data."""
    if not layout.candidates:
        raise no_temperatures(origin, layout)
    if options.read_as != "log" and (changing := _property_in_ovens(layout)):
        raise InputError(
            f"{origin}: {changing.label} changes with time at a few fixed temperatures, so "
            "this looks like aging data and not like a log. If so, head that column Value, with "
            'its unit, and add a column "End point (%)". If it is a log, give --as log.'
        )


def no_temperatures(origin: Origin, layout: LogLayout) -> InputError:
    """Return the error for a log in which no column is a temperature."""
    columns = layout.block.columns.values()
    others = short_list((f'"{column.heading}"' for column in columns if column.heading), 8)
    among = f" among {others}" if others else ""
    if any(it.names_time and re.search(r"\w[,;]\w", it.heading) for it in columns):
        return InputError(  # The file was split at spaces, since its delimiter gave no times.
            f"{origin}: no column of times and none of temperatures was found{among}. If its times "
            "have an unusual form, write them as 2024-03-14 06:00."
        )
    return InputError(
        f"{origin}: this log has no column of temperatures{among}. If a column does hold "
        'temperatures, name it with --column, or give it the header "Temperature (°C)".'
    )


def no_readings(origin: Origin, used: Sequence[Source]) -> InputError:
    """Return the error for a log that gave no history."""
    graded = [column.option for source in used for column in source.channel.qualities]
    also = [f" If {name} is not their quality, give --ignore-column {name}." for name in graded]
    if (column := used[0].channel.column).cells and not column.numbers:
        return InputError(
            f'{origin}: {column.label} holds texts such as "{column.written[0][:40]}", and no '
            "plain numbers. Give each reading as a number, and any quality in a column Quality."
        )
    return InputError(
        f"{origin}: the log has no two valid readings at different times. Check its unit of "
        f"temperature, and export it again.{''.join(also[:1])}"
    )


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
