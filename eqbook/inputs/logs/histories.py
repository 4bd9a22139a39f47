"""Turning a log's readings into temperature histories: the hours at each temperature."""

import re
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Grid, tidy
from eqbook.inputs.logs import faults
from eqbook.inputs.logs.clocks import Part
from eqbook.inputs.logs.columns import LogColumn, with_options
from eqbook.inputs.logs.doubts import ValidReadings, check_shape
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.readings import FAULT, NO_UNIT, OTHER_UNIT, Readings, read_readings
from eqbook.inputs.logs.sensors import MOST_SENSORS, Selection, Sensor, Split, split
from eqbook.inputs.logs.timeline import HOUR, Timeline, choose_timeline, elapsed_timeline
from eqbook.inputs.logs.words import Meaning
from eqbook.inputs.model import NOT_READ, ColumnAccount, Entry, Options, SheetAccount, SourceFile
from eqbook.inputs.notation.numbers import Floats, significant
from eqbook.inputs.notation.units import UNITS, to_base
from eqbook.inputs.settings import Settings
from eqbook.problems import InputError, drop_noise, short_list
from eqbook.xlsx.addresses import column_letters

MOST_DISTINCT = 5000
LOG = "temperature log"
_ORDER_WORDS = {"dmy": "day before month", "mdy": "month before day"}


@dataclass
class LogReader:
    grid: Grid
    layout: LogLayout
    name: str
    file: SourceFile
    settings: Settings
    options: Options
    feedback: Feedback
    accounts: dict[int, ColumnAccount] = field(default_factory=dict)
    rows: int = 0

    def read(self) -> list[Entry]:
        """Return the rows of Temperature history for this log, and record how it was read."""
        columns = with_options(self.layout.columns, self.options, self.feedback.matched)
        self.layout = replace(self.layout, columns=columns)
        self.accounts = {column.index: _account(column) for column in columns}
        try:
            return self._histories()
        finally:
            accounts = list(self.accounts.values())
            self.file.sheets.append(
                SheetAccount(tidy(self.grid.origin.sheet), LOG, self.rows, accounts)
            )

    def _histories(self) -> list[Entry]:
        """Return the rows of Temperature history for every sensor and channel of the log."""
        check_shape(self.grid, self.layout)
        readings = read_readings(self.grid, self.layout)
        found = split(self.layout, readings, self.options, self.feedback.matched)
        self.rows = len(readings.rows)
        self._note_sensors(found)
        traces = list(
            product(found.sensors, zip(self.layout.channels, readings.values, strict=True))
        )
        entries: list[Entry] = []
        for number, (sensor, (channel, values)) in enumerate(traces, 1):
            name = f"{self.name} {number}" if len(traces) > 1 else self.name
            entries += self._history(name, sensor, channel, values[sensor.rows], readings)
        if not entries:
            raise InputError(
                f"{self.grid.origin}: the log has no two valid readings at different times. "
                "Check its unit of temperature, and export it again."
            )
        return entries

    def _note_sensors(self, found: Split) -> None:
        """Record which columns and sensors are used. Too many sensors, or none, are refused."""
        origin, layout = self.grid.origin, self.layout
        names = found.others + [sensor.name for sensor in found.sensors]
        if not found.sensors or len(names) > MOST_SENSORS:
            raise InputError(
                f"{origin}: its rows come from these sensors: {short_list(names)}. Name the "
                "temperature sensors with --column, or export only those."
            )
        for column in layout.having(Meaning.SENSOR, Meaning.LABEL):
            is_key = column in found.keys
            self._note(column, meaning=Meaning.SENSOR.value if is_key else NOT_READ)
            if is_key and column.meaning is Meaning.LABEL and len(found.sensors) > 1:
                message = (
                    f'In {origin}, "{column.heading}" is taken to name the sensors. '
                    "If all rows are from one sensor, give "
                    f'--ignore-column "{column.heading or column.index + 1}".'
                )
                self.feedback.warn("guessed-column", origin, message)
        unused = (column.heading for column in layout.having(Meaning.OTHER) if column.heading)
        for what, names in (("Columns", list(unused)), ("Rows", found.others)):
            if names:
                self.file.notes.append(f"{what} not used: {short_list(names, 8)[:600]}.")
        if layout.stop is not None:
            message = (
                f"In {origin}, the log ends before row {layout.stop + 1}. The rest is not used."
            )
            self.feedback.warn("unused-rows", origin, message)

    def _note(self, column: LogColumn, **facts: str) -> None:
        """Add facts to the account of how a column was read."""
        self.accounts[column.index] = replace(self.accounts[column.index], **facts)

    def _history(
        self, name: str, sensor: Sensor, channel: LogColumn, values: Floats, readings: Readings
    ) -> list[Entry]:
        """Return the rows of one history: one column's readings for one sensor."""
        label = f"column {column_letters(channel.index)}"
        if channel.heading:
            label += f' ("{channel.heading[:80]}")'
        if sensor.name:
            label += f" for {sensor.name}"
        codes = None if readings.units is None else readings.units[sensor.rows]
        unit, values = self._in_one_unit(name, sensor, channel, label, values, codes)
        line = self._timeline(readings, sensor.rows, is_event=~np.isfinite(values))
        filled, values = int((~np.isnan(values)).sum()), values[line.rows]
        valid = faults.is_valid(values, self._celsius(values, unit))
        values, stamps, intervals = values[valid], line.stamps[valid], np.diff(line.elapsed[valid])
        if not intervals.sum() > 0:
            message = f"In {self.grid.origin}, {label} has no two valid readings and is not used."
            self.feedback.warn("unused-column", str(self.grid.origin), message)
            self._note(channel, meaning=NOT_READ, evidence="it has no two valid readings")
            return []
        trace = ValidReadings(
            name, line, stamps, intervals, self._celsius(values, unit), filled - len(values)
        )
        for code, message in trace.doubts():
            self.feedback.warn(code, self.grid.origin, f"{name}: {message}", name)
        self._note_range(channel, sensor, trace, unit, values)
        hours, unit, rounding = self._hours_at_each(
            values[:-1], faults.shared_among_equal_stamps(intervals), unit
        )
        self.file.notes.append(f'History "{name}" is {label}: {trace.facts}.{_how(line)}{rounding}')
        return self._entries(name, hours, unit, trace.facts)

    def _note_range(
        self, channel: LogColumn, sensor: Sensor, trace: ValidReadings, unit: str, values: Floats
    ) -> None:
        """Add a history's lowest and highest readings to the account of its column."""
        extent = f"{trace.name}: {drop_noise(values.min()):g} to {drop_noise(values.max()):g}"
        ranges = "; ".join(filter(None, (self.accounts[channel.index].values, extent)))
        self._note(channel, unit=unit, values=ranges[:400])
        if sensor.is_stated and channel.meaning is Meaning.POSSIBLE:
            self._note(
                channel, meaning=Meaning.TEMPERATURE.value, evidence="its rows' names or units"
            )
        self._note(self.layout.having(Meaning.TIME)[0], values=trace.span)

    def _timeline(
        self, readings: Readings, rows: Selection, is_event: NDArray[np.bool_]
    ) -> Timeline:
        """Put a sensor's rows in order of time. Time that runs backwards is refused.

        Event rows are left out, because one that repeats a reading's stamp would look like a clock
        change.
        """

        def of_readings(times: Floats) -> Floats:
            """Return the times of the sensor's rows, without those of events."""
            return np.where(is_event, np.nan, times[rows]) if is_event.any() else times[rows]

        (dmy, mdy), clock = readings.times, self.layout.clock
        first = of_readings(dmy)
        if clock.is_dated:
            times = (first, first if dmy is mdy else of_readings(mdy))
            line = choose_timeline(times, self.options.date_order, str(self.grid.origin))
        else:
            is_clock = bool(clock.columns(Part.CLOCK))
            line = elapsed_timeline(
                first if is_clock else first * self._seconds_per_unit(), is_clock=is_clock
            )
        if len(line.backwards):
            row = readings.rows[rows][line.rows[line.backwards[0] + 1]] + 1
            raise InputError(
                f"{self.grid.origin}, row {row}: time runs backwards here, and not by the one "
                "hour of a clock change. If the rows come from several sensors or runs, add a "
                "column Sensor that names the sensor of each row. Sort the rows by time only if "
                "they all come from one sensor."
            )
        return line

    def _seconds_per_unit(self) -> float:
        """Return the seconds in one unit of the log's elapsed time."""
        if not (unit := self.layout.clock.unit or self.options.time_unit):
            raise InputError(
                f"{self.grid.origin}: the log does not say the unit of its elapsed time. Give it "
                "with --time-unit s, min or h."
            )
        self._note(self.layout.having(Meaning.TIME)[0], unit=unit)
        return 1e-3 if unit == "ms" else round(to_base(HOUR, "time", unit, self.settings), 6)

    def _entries(self, name: str, hours: "pd.Series[float]", unit: str, facts: str) -> list[Entry]:
        """Return a row of Temperature history for the hours spent at each temperature."""
        rows = [
            {"history": name, "temperature": significant(value), "duration": significant(duration)}
            for value, duration in zip(hours.index.tolist(), hours.tolist(), strict=True)
        ]
        rows[0]["source"] = f"Log {self.file.name}, SHA-256 {self.file.sha256}: {facts}"
        units = {"temperature": unit, "duration": "h"}
        return [Entry(row, self.grid.origin, 0, {}, units) for row in rows]

    def _in_one_unit(
        self,
        name: str,
        sensor: Sensor,
        channel: LogColumn,
        label: str,
        values: Floats,
        codes: NDArray[np.int8] | None,
    ) -> tuple[str, Floats]:
        """Return the readings' unit of temperature, and the readings in that unit.

        The unit comes from the header, or else from each row, the option, or the text above the
        log.
        """
        known, origin = UNITS["temperature"], self.grid.origin
        if codes is not None and not channel.unit and (codes >= 0).any():
            present = [known[code] for code in np.unique(codes[codes >= 0])]
            # Among rows of other quantities, one with no unit is no temperature either.
            values = np.where((codes < 0) & (codes == OTHER_UNIT).any(), np.nan, values)
            if len(present) == 1:
                return present[0], values
            celsius = [self._celsius(values, unit) for unit in known]
            cases = [codes == NO_UNIT, *(codes == code for code in range(len(known)))]
            return "°C", np.select(
                cases, [np.where(np.isnan(values), np.nan, FAULT), *celsius], np.nan
            )
        stated = channel.unit or sensor.unit
        is_guess = channel.meaning is Meaning.POSSIBLE and not sensor.is_stated
        if not (unit := stated or self.options.temperature_unit or self.layout.preamble_unit):
            which = ", and name its columns of temperatures with --column" if is_guess else ""
            raise InputError(
                f"{origin}: the log does not say the unit of its temperatures. Give it with "
                f"--temperature-unit C, F or K{which}."
            )
        if is_guess and (len(self.layout.channels) > 1 or unit != self.layout.preamble_unit):
            message = (
                f"In {origin}, nothing says that {label} is a temperature, but it is read as one. "
                "To confirm that, give --column "
                f'"{sensor.name or channel.heading or channel.index + 1}".'
            )
            self.feedback.warn("guessed-column", origin, message, name)
        return unit, values

    def _celsius(self, values: Floats, unit: str) -> Floats:
        """Convert readings to °C."""
        if unit == "°F":
            values = (values + self.settings["Rankine_offset"]) / 1.8
        return values if unit == "°C" else (values - self.settings["Kelvin_offset"]).round(9)

    def _hours_at_each(
        self, values: Floats, intervals: Floats, unit: str
    ) -> tuple["pd.Series[float]", str, str]:
        """Return the hours at each temperature, its unit, and a sentence if values were rounded.

        Each reading lasts until the next one. Very many distinct values are rounded up, which is
        the safe side.
        """
        rounding, (codes, distinct) = "", pd.factorize(values)
        if len(distinct) > MOST_DISTINCT:
            values, unit = np.ceil(np.round(self._celsius(values, unit) * 100, 6)) / 100, "°C"
            rounding = (
                f" It has more than {MOST_DISTINCT:,} different values, so they are rounded up to "
                "0.01 °C."
            )
            self.feedback.warn(
                "rounded-readings", self.grid.origin, f"{self.grid.origin}:{rounding}"
            )
            codes, distinct = pd.factorize(values)
        hours = pd.Series(np.bincount(codes, intervals) / HOUR, index=distinct).sort_index()
        return hours[hours > 0], unit, rounding


def _account(column: LogColumn) -> ColumnAccount:
    """Return what the user is told about how a column was read."""
    letters = column_letters(column.index)
    return ColumnAccount(
        letters, column.heading[:80], column.meaning.value, column.evidence, column.unit or ""
    )


def log_digest(source: str) -> str:
    """Return the SHA-256 of the log that a history's source names, or ""."""
    found = re.match("Log .*, SHA-256 ([0-9a-f]{64})", source)
    return found[1] if found else ""


def _how(line: Timeline) -> str:
    """Return sentences on the order of the dates and rows, where that needs saying."""
    order = f" Dates are read {_ORDER_WORDS[line.order]}." if line.order else ""
    return order + (" Rows run newest first." if line.newest_first else "")
