"""Finding one sensor's valid readings, in one unit and in order of time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from eqbook.inputs.logs import faults
from eqbook.inputs.logs.clocks import Clock, Part
from eqbook.inputs.logs.columns import LogColumn
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.readings import FAULT, CodedTexts
from eqbook.inputs.logs.sources import NO_UNIT, OTHER_UNIT, Source
from eqbook.inputs.logs.timeline import (
    HOUR,
    Timeline,
    choose_timeline,
    elapsed_timeline,
    usual_interval,
)
from eqbook.inputs.logs.words import unit_in
from eqbook.inputs.model import Options, Origin
from eqbook.inputs.notation.numbers import Floats
from eqbook.inputs.notation.units import UNITS, to_base
from eqbook.inputs.settings import Settings
from eqbook.problems import InputError, counted, drop_noise


@dataclass(frozen=True)
class LogTrace:
    """The valid readings of one source.

    valid: which rows of the timeline they are.
    values: the readings in `unit`, as the log has them.
    elapsed: their times in seconds, without the changes of the clock that `stamps` have.
    dropped: how many other readings the source has.
    """

    source: Source
    line: Timeline
    valid: NDArray[np.bool_]
    stamps: Floats
    elapsed: Floats
    values: Floats
    unit: str
    celsius: Floats
    dropped: int

    @cached_property
    def intervals(self) -> Floats:
        """The seconds from each reading to the next."""
        return self.line.intervals if self.valid.all() else np.diff(self.elapsed)

    @cached_property
    def usual_interval(self) -> float:
        return usual_interval(self.intervals)

    @property
    def span(self) -> str:
        """The first and last times of the readings, as text."""
        return f"{self.line.moment(self.stamps[0])} to {self.line.moment(self.stamps[-1])}"

    @cached_property
    def facts(self) -> str:
        """The count, the period and the longest gap, as text for the history's source."""
        longest = drop_noise(self.intervals.max() / HOUR)
        count = counted(len(self.stamps), "reading")
        return f"{count} from {self.span}, longest gap {longest:.4g} h"

    def beside(self, column: LogColumn) -> CodedTexts:
        """Return the cells of another column that stand beside the readings."""
        return self.source.cells(column).only(self.line.rows).only(self.valid)


@dataclass(frozen=True)
class LogTracer:
    """Makes the traces of one log."""

    origin: Origin
    layout: LogLayout
    settings: Settings
    options: Options

    def trace(self, source: Source) -> LogTrace:
        """Return a source's valid readings."""
        unit, values = self._in_one_unit(source)
        line = self._timeline(source, is_event=~np.isfinite(values))
        filled, values = int(np.count_nonzero(~np.isnan(values))), values[line.rows]
        celsius = self._celsius(values, unit)
        valid = faults.is_valid(values, celsius)
        kept = slice(None) if valid.all() else valid
        stamps, elapsed = line.stamps[kept], line.elapsed[kept]
        dropped = filled - len(stamps)
        return LogTrace(
            source, line, valid, stamps, elapsed, values[kept], unit, celsius[kept], dropped
        )

    def _in_one_unit(self, source: Source) -> tuple[str, Floats]:
        """Return the readings' unit of temperature, and the readings in that unit.

        The unit comes from the header, or else from each row, the sensor's name, the option, or the
        text above the log.
        """
        known, codes, stated = UNITS["temperature"], source.units, source.channel.column.unit
        values = source.values()
        if not stated and (codes >= 0).any():
            present = [known[code] for code in np.unique(codes[codes >= 0])]
            # Among rows of other quantities, one with no unit is no temperature either.
            values = np.where((codes < 0) & (codes == OTHER_UNIT).any(), np.nan, values)
            if len(present) == 1:
                return present[0], values
            celsius = [self._celsius(values, unit) for unit in known]
            cases = [codes == NO_UNIT, *(codes == code for code in range(len(known)))]
            unknown = np.where(np.isnan(values), np.nan, FAULT)
            return "°C", np.select(cases, [unknown, *celsius], np.nan)
        stated = stated or unit_in([source.sensor])
        if not (unit := stated or self.options.temperature_unit or self.layout.preamble_unit):
            which = (
                "" if source.is_known else ", and name its columns of temperatures with --column"
            )
            raise InputError(
                f"{self.origin}: the log does not say the unit of its temperatures. Give it with "
                f"--temperature-unit C, F or K{which}."
            )
        return unit, values

    def _celsius(self, values: Floats, unit: str) -> Floats:
        """Convert readings to °C."""
        if unit == "°F":
            values = (values + self.settings["Rankine_offset"]) / 1.8
        return values if unit == "°C" else (values - self.settings["Kelvin_offset"]).round(9)

    def _timeline(self, source: Source, is_event: NDArray[np.bool_]) -> Timeline:
        """Put a source's rows in order of time. Time that runs backwards is refused.

        Event rows are left out, because one that repeats a reading's stamp would look like a clock
        change.
        """

        def of_readings(times: Floats) -> Floats:
            """Return the times of the source's rows, without those of events."""
            stamps = times[source.rows]
            return np.where(is_event, np.nan, stamps) if is_event.any() else stamps

        clock = source.channel.clock
        dmy, mdy = source.readings.times[clock]
        first = of_readings(dmy)
        if clock.is_dated:
            times = (first, first if dmy is mdy else of_readings(mdy))
            line = choose_timeline(times, self.options.date_order, str(self.origin))
        elif clock.columns(Part.CLOCK):
            line = elapsed_timeline(first, is_clock=True)
        else:
            line = elapsed_timeline(first * self._seconds_per_unit(clock), is_clock=False)
        if len(line.backwards):
            rows = np.concatenate(source.readings.rows)[source.rows][line.rows]
            row = rows[line.backwards[0] + 1] + 1
            raise InputError(
                f"{self.origin}, row {row}: time runs backwards here, and not by the one hour of a "
                "clock change. If the rows come from several sensors or runs, add a column Sensor "
                "that names the sensor of each row. Sort the rows by time only if they all come "
                "from one sensor."
            )
        return line

    def _seconds_per_unit(self, clock: Clock) -> float:
        """Return the seconds in one unit of an elapsed time."""
        if not (unit := clock.unit or self.options.time_unit):
            raise InputError(
                f"{self.origin}: the log does not say the unit of its elapsed time. Give it with "
                "--time-unit s, min or h."
            )
        return 1e-3 if unit == "ms" else round(to_base(HOUR, "time", unit, self.settings), 6)
