"""From a log's readings to a temperature history: the hours at each distinct temperature."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs.layout import Channel, LogLayout
from eqbook.inputs.logs.readings import NO_UNIT, OTHER_UNIT, Readings, read_readings
from eqbook.inputs.logs.timeline import GAP, HOUR, Timeline, choose_timeline, moment, usual_interval
from eqbook.inputs.model import Entry, Options, SourceFile
from eqbook.inputs.notation.numbers import Floats, significant
from eqbook.inputs.notation.units import UNITS
from eqbook.inputs.settings import Settings
from eqbook.problems import InputError, counted, some
from eqbook.xlsx.addresses import column_letters

MOST_DISTINCT = 5000
_SENSOR_RANGE = (-200.0, 1000.0)
_ORDER_WORDS = {"dmy": "day before month", "mdy": "month before day"}

Selection = slice | NDArray[np.bool_]


@dataclass
class LogReader:
    grid: Grid
    layout: LogLayout
    name: str
    file: SourceFile
    settings: Settings
    options: Options
    feedback: Feedback

    def read(self) -> list[Entry]:
        self._check_shape()
        readings = read_readings(self.grid, self.layout)
        traces = list(self._traces(readings))
        entries: list[Entry] = []
        for number, (label, channel, values, selection) in enumerate(traces, 1):
            name = f"{self.name} {number}" if len(traces) > 1 else self.name
            entries += self._history(name, label, channel, values, readings, selection)
        if not entries:
            raise InputError(
                f"{self.grid.origin}: the log has no two valid readings at different times. "
                "Check its unit of temperature, and export it again."
            )
        if self.layout.unused:
            self.file.notes.append(f"Columns not used: {some(self.layout.unused, 8)[:600]}.")
        return entries

    def _check_shape(self) -> None:
        layout, origin = self.layout, self.grid.origin
        if not layout.channels:
            raise InputError(
                f"{origin}: this log has no column of temperatures. "
                'Head that column "Temperature (°C)", say.'
            )
        if not (
            self.grid.delimited and self.grid.delimited.delimiter == "," and layout.header_width
        ):
            return
        data = [line for row, line in self.grid.head if row >= layout.first_row]
        if sum(str(line.get(layout.header_width)).isdecimal() for line in data) * 5 > len(data):
            raise InputError(
                f"{origin}: its rows have more cells than its header, as when a comma parts both "
                "columns and decimals. Export it with semicolons, or with decimal points."
            )

    def _traces(self, readings: Readings) -> Iterator[tuple[str, Channel, Floats, Selection]]:
        """Each column of temperatures, and in a historian's long table each tag."""
        for tag, selection in _by_tag(readings).items():
            for channel, values in zip(self.layout.channels, readings.values, strict=True):
                heading = channel.heading and f' ("{channel.heading[:80]}")'
                label = (
                    f"column {column_letters(channel.index)}{heading}{tag and f' for {tag[:80]}'}"
                )
                yield label, channel, values[selection], selection

    def _history(
        self,
        name: str,
        label: str,
        channel: Channel,
        values: Floats,
        readings: Readings,
        selection: Selection,
    ) -> list[Entry]:
        place = str(self.grid.origin)
        line = self._timeline(readings, selection, is_event=np.isnan(values))
        unit, values = self._in_one_unit(
            channel, values, None if readings.units is None else readings.units[selection]
        )
        filled = int((~np.isnan(values)).sum())
        low, high = (_from_celsius(limit, unit) for limit in _SENSOR_RANGE)
        values = values[line.rows]
        valid = (values > low) & (values < high)
        values, intervals = values[valid], np.diff(line.elapsed[valid])
        if not intervals.sum() > 0:
            self.feedback.warn(
                "unused-column",
                place,
                f"In {place}, {label} has no two valid readings and is not used.",
            )
            return []
        stamps = line.stamps[valid]
        self._warn(name, line, stamps, intervals, filled - len(values))
        hours, unit, rounding = self._hours_at_each(values[:-1], intervals, unit)
        facts = (
            f"{counted(len(values), 'reading')} from {moment(stamps[0])} to {moment(stamps[-1])}, "
            f"longest gap {intervals.max() / HOUR:.4g} h"
        )
        self.file.notes.append(f'History "{name}" is {label}: {facts}.{_how(line)}{rounding}')
        return self._entries(name, hours, unit, facts)

    def _timeline(
        self, readings: Readings, selection: Selection, is_event: NDArray[np.bool_]
    ) -> Timeline:
        """Events are left out, since one that repeats a reading's stamp is no clock change."""

        def of_readings(times: Floats) -> Floats:
            return (
                np.where(is_event, np.nan, times[selection]) if is_event.any() else times[selection]
            )

        dmy, mdy = readings.times
        first = of_readings(dmy)
        times = (first, first if dmy is mdy else of_readings(mdy))
        line = choose_timeline(times, self.options.date_order, str(self.grid.origin))
        if len(line.backwards):
            row = readings.rows[selection][line.rows[line.backwards[0] + 1]] + 1
            raise InputError(
                f"{self.grid.origin}, row {row}: time runs backwards here, and not by the hour of "
                "a clock change. Sort the rows by time, or delete those that are out of place."
            )
        return line

    def _entries(self, name: str, hours: "pd.Series[float]", unit: str, facts: str) -> list[Entry]:
        rows = [
            {"history": name, "temperature": significant(value), "duration": significant(duration)}
            for value, duration in zip(hours.index.tolist(), hours.tolist(), strict=True)
        ]
        rows[0]["source"] = f"Log {self.file.name}, SHA-256 {self.file.sha256}: {facts}"
        units = {"temperature": unit, "duration": "h"}
        return [Entry(row, self.grid.origin, 0, {}, units) for row in rows]

    def _in_one_unit(
        self, channel: Channel, values: Floats, codes: NDArray[np.int8] | None
    ) -> tuple[str, Floats]:
        """The header's unit goes before the row's, then the user's, then the preamble's."""
        known = UNITS["temperature"]
        if codes is not None and not channel.unit and (codes >= 0).any():
            present = [known[code] for code in np.unique(codes[codes >= 0])]
            values = np.where(codes == OTHER_UNIT, np.nan, values)
            if len(present) == 1:
                return present[0], values
            celsius = [self._celsius(values, unit) for unit in known]
            return "°C", np.select(
                [codes == NO_UNIT, *(codes == code for code in range(3))],
                [values * np.inf, *celsius],
                np.nan,
            )
        if unit := channel.unit or self.options.temperature_unit or self.layout.preamble_unit:
            return unit, values
        raise InputError(
            f"{self.grid.origin}: the log does not say the unit of its temperatures. "
            "Give it with --temperature-unit C, F or K."
        )

    def _celsius(self, values: Floats, unit: str) -> Floats:
        if unit == "°F":
            values = (values + self.settings["Rankine_offset"]) / 1.8
        return values if unit == "°C" else values - self.settings["Kelvin_offset"]

    def _hours_at_each(
        self, values: Floats, intervals: Floats, unit: str
    ) -> tuple["pd.Series[float]", str, str]:
        """Each reading holds until the next. Rounding up errs on the safe side."""
        rounding = ""
        if (
            len(np.unique(values[:100_000])) > MOST_DISTINCT
            or len(pd.unique(values)) > MOST_DISTINCT
        ):
            values, unit = np.ceil(np.round(self._celsius(values, unit) * 100, 6)) / 100, "°C"
            rounding = (
                f" It has over {MOST_DISTINCT:,} distinct values, so they are rounded up to 0.01 "
                "°C."
            )
            self.feedback.warn(
                "rounded-readings", self.grid.origin, f"{self.grid.origin}:{rounding}"
            )
        codes, distinct = pd.factorize(values)
        hours = pd.Series(np.bincount(codes, intervals) / HOUR, index=distinct).sort_index()
        return hours[hours > 0], unit, rounding

    def _warn(
        self, name: str, line: Timeline, stamps: Floats, intervals: Floats, dropped: int
    ) -> None:
        where, warn = self.grid.origin, self.feedback.warn
        if dropped:
            warn(
                "dropped-readings",
                where,
                f"{name}: {counted(dropped, 'reading')} dropped, as a status word, a sensor fault "
                "or a row with no valid time. The reading before holds meanwhile.",
            )
        usual = usual_interval(intervals)
        if gaps := int((intervals > GAP * usual).sum()):
            longest = int(intervals.argmax())
            warn(
                "gap",
                where,
                f"{name}: {counted(gaps, 'gap')} of over {GAP} times the usual {usual / 60:.4g} "
                f"min. The longest is {intervals[longest] / HOUR:,.1f} h from "
                f"{moment(stamps[longest])}. The reading before a gap holds throughout it.",
            )
        if len(line.clock_changes):
            moments = some((moment(line.stamps[index]) for index in line.clock_changes[:100]), 3)
            warn(
                "clock-change",
                where,
                f"{name}: the clock goes back an hour after {moments}. Both passes count.",
            )


def log_digest(source: str) -> str:
    """The SHA-256 of the log that a history's source names, or nothing."""
    found = re.match("Log .*, SHA-256 ([0-9a-f]{64})", source)
    return found[1] if found else ""


def _by_tag(readings: Readings) -> dict[str, Selection]:
    """The rows of each tag whose unit may be a temperature, or all rows where there is one tag."""
    tags, names = readings.tags, readings.tag_names
    if tags is None:
        return {"": slice(None)}
    is_stamped = ~(np.isnan(readings.times[0]) & np.isnan(readings.times[1]))
    codes = [code for code in np.unique(tags[is_stamped]) if names[code]]
    if not 1 < len(codes) <= len(tags) / 2:
        return {"": slice(None)}
    others = set() if readings.units is None else set(np.unique(tags[readings.units == OTHER_UNIT]))
    return {names[code]: tags == code for code in codes if code not in others}


def _from_celsius(celsius: float, unit: str) -> float:
    return {"°C": celsius, "°F": celsius * 1.8 + 32, "K": round(celsius + 273.15, 2)}[unit]


def _how(line: Timeline) -> str:
    order = f" Dates are read {_ORDER_WORDS[line.order]}." if line.order else ""
    return order + (" Rows run newest first." if line.newest_first else "")
