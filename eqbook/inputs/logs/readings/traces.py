"""Finding one sensor's valid readings, in one unit and in order of time."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.logs.layout.clocks import Clock, Part
from eqbook.inputs.logs.layout.quality import Grade
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.logs.readings.timeline import HOUR, Timeline, choose_timeline, elapsed_timeline
from eqbook.inputs.logs.readings.times import FAULT, TOO_HIGH
from eqbook.inputs.logs.readings.units import in_celsius, in_one_unit
from eqbook.inputs.model import Options, Origin
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import to_base
from eqbook.inputs.settings import Settings
from eqbook.problems import InputError

LEAP = 30.0
"""In °C. A sound sensor does not leap further from one reading to the next."""
_NINES = [sign * nines for nines in (999, 999.9, 999.99) for sign in (1, -1)]
FAULT_CODES = (
    *(-99, -99.9, -99.99, -199.9, *_NINES),
    *(-88, -88.8, 888, 888.8, -888, -888.8),
    *(-127, -128, -196.6, 327.67, -327.67, -327.68, 655.35),
)
"""As loggers write them, in whatever unit: nines, eights, and the ends of a binary range."""
_SENSOR_RANGE = (-200.0, 1000.0)
_DRIFT = 0.02
"""The share of a log's length by which two clocks may drift apart and still agree."""


@dataclass(frozen=True)
class LogTrace:
    """The valid readings of one source.

    values: the readings in `unit`, as the log has them.
    dropped: how many other readings the source has.
    too_high: how many of those the logger says are above its range.
    rivals: the log's other clocks that give the readings other durations.
    """

    source: Source
    line: Timeline
    values: Floats
    unit: str
    celsius: Floats
    dropped: int
    too_high: int
    rivals: list[Clock]

    def row_numbers(self) -> NDArray[np.intp]:
        """Return the number of each reading's row in the file, counted from 0."""
        return self.source.readings.row_numbers[self.source.rows][self.line.rows]

    def untimed(self) -> NDArray[np.intp]:
        """Return which of the source's rows have a number, but no time on its clock."""
        channel, readings, rows = self.source.channel, self.source.readings, self.source.rows
        times = readings.times[channel.clocks[0]][self.line.order == "mdy"][rows]
        return np.flatnonzero(np.isnan(times) & np.isfinite(readings.values[channel.column][rows]))


@dataclass
class LogTracer:
    """Makes the traces of one log.

    unit: the unit of temperature that the option or the text above the log gives.
    """

    origin: Origin
    settings: Settings
    options: Options
    unit: str | None

    def trace(self, source: Source) -> LogTrace:
        """Return a source's valid readings."""
        graded = _with_bad_ones_marked(source)
        unit, values = in_one_unit(source, graded, self.unit, self.settings)
        if not unit:
            raise self._no_unit(source)
        # An event that repeats a reading's stamp would look like a change of the clock.
        no_number = ~np.isfinite(values)
        line = self._timeline(source, source.channel.clocks[0], no_number, self.options)
        others = values[no_number]
        filled = len(values) - int(np.isnan(others).sum())
        too_high = int((others == TOO_HIGH).sum())
        values = values[line.rows]
        celsius = in_celsius(values, unit, self.settings)
        if not (valid := _is_valid(values, celsius)).all():
            line, values, celsius = line.only(valid), values[valid], celsius[valid]
        dropped, rivals = filled - len(values), list(self._rivals(source, line))
        return LogTrace(source, line, values, unit, celsius, dropped, too_high, rivals)

    def _no_unit(self, source: Source) -> InputError:
        which = ", and name its columns of temperatures with --column" if source.is_guess else ""
        return InputError(
            f"{self.origin}: the log does not say the unit of its temperatures. Give it with "
            f"--temperature-unit C, F or K{which}."
        )

    def _timeline(
        self, source: Source, clock: Clock, left_out: NDArray[np.bool_], options: Options
    ) -> Timeline:
        """Put a source's rows in order by one clock. Time that runs backwards is refused."""

        def of_readings(times: Floats) -> Floats:
            stamps = times[source.rows]
            return np.where(left_out, np.nan, stamps) if left_out.any() else stamps

        dmy, mdy = source.readings.times[clock]
        first = of_readings(dmy)
        if clock.is_dated:
            times = (first, first if dmy is mdy else of_readings(mdy))
            line = choose_timeline(times, options.date_order, str(self.origin))
        else:
            is_clock = Part.CLOCK in clock.parts.values()
            seconds = 1 if is_clock else self._seconds_in(clock.unit or options.time_unit)
            has_dates = any(other.is_dated for other in source.channel.clocks)
            line = elapsed_timeline(first * seconds, is_clock=is_clock or has_dates)
        if len(line.backwards):
            rows = source.readings.row_numbers[source.rows][line.rows]
            raise InputError(
                f"{self.origin}, row {rows[line.backwards[0] + 1] + 1}: time runs backwards here, "
                "and not by the one hour of a clock change. If the rows come from several sensors "
                "or runs, add a column Sensor that names the sensor of each row. Sort the rows by "
                "time only if they all come from one sensor."
            )
        return line

    def _seconds_in(self, unit: str | None) -> float:
        """Return the seconds in one unit of an elapsed time."""
        if not unit:
            raise InputError(
                f"{self.origin}: the log does not say the unit of its elapsed time. Give it with "
                "--time-unit s, min or h."
            )
        return 1e-3 if unit == "ms" else round(to_base(HOUR, "time", unit, self.settings), 6)

    def _rivals(self, source: Source, line: Timeline) -> Iterator[Clock]:
        """Yield the source's other clocks that run forward too, but not in step with its own."""
        first, *others = source.channel.clocks
        for clock in others:
            elapsed = np.full(len(source.readings.times[first][0][source.rows]), np.nan)
            elapsed[line.rows] = line.elapsed
            options = replace(self.options, time_unit=self.options.time_unit or first.unit or "s")
            with suppress(InputError):
                other = self._timeline(source, clock, np.isnan(elapsed), options)
                if other.usual and _drift_apart(elapsed[other.rows], other):
                    yield clock


def _with_bad_ones_marked(source: Source) -> Floats:
    """Return a source's readings, with a status word in place of each that has a bad quality."""
    values = source.readings.values[source.channel.column][source.rows]
    for column in source.channel.qualities:
        grades = source.readings.grades[column][source.texts(column).codes]
        is_too_high = (grades == Grade.TOO_HIGH) | (values == TOO_HIGH)
        values = np.select([is_too_high, grades == Grade.BAD], [TOO_HIGH, FAULT], values)
    return values


def _drift_apart(elapsed: Floats, other: Timeline) -> bool:
    """Whether two clocks differ by more than a step of the other one, which may be coarse."""
    return bool(np.ptp(other.elapsed - elapsed) > _DRIFT * np.ptp(elapsed) + other.usual)


def _is_valid(typed: Floats, celsius: Floats) -> NDArray[np.bool_]:
    """Return which readings are valid.

    A value that equals a fault code is valid only if the log's other readings are near it.
    """
    low, high = _SENSOR_RANGE
    valid = (celsius > low) & (celsius < high)
    least = min(map(abs, FAULT_CODES))
    large = np.flatnonzero(valid & ((typed >= least) | (typed <= -least)))
    codes = large[np.isin(typed[large], FAULT_CODES)]
    if len(codes):
        valid[codes] = False
        if valid.any():
            valid[codes] = np.abs(celsius[codes] - np.median(celsius[valid])) <= LEAP
    return valid
