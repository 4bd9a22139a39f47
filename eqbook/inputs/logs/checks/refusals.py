"""The errors for a log that gives no history."""

import re
from collections.abc import Sequence

from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.model import Origin
from eqbook.problems import InputError, short_list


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
