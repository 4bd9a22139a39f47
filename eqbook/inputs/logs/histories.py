"""Reading a log from start to end, and turning it into the hours at each temperature.

The steps are in this order: channels, readings, sensors, sources, traces, doubts, outline.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs import faults, outline, refusals
from eqbook.inputs.logs.account import Account
from eqbook.inputs.logs.channels import Channel, channels_of, with_options
from eqbook.inputs.logs.doubts import doubts_about
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.readings import Readings, read_readings
from eqbook.inputs.logs.sensors import MOST_SENSORS, split
from eqbook.inputs.logs.sources import Source, is_flag, sources_of, temperatures_among
from eqbook.inputs.logs.timeline import HOUR
from eqbook.inputs.logs.traces import LogTrace, LogTracer
from eqbook.inputs.model import Entry, Options, SourceFile
from eqbook.inputs.notation.numbers import Floats, significant
from eqbook.inputs.settings import Settings
from eqbook.problems import InputError, short_list

MOST_DISTINCT = 5000
_MOST_OUTLINE_ROWS, _BLOCK = 20_000, 2**17


@dataclass
class LogReader:
    """Reads one log. Then `rows` are those of Temperature history, and `outline` those to draw."""

    grid: Grid
    layout: LogLayout
    name: str
    file: SourceFile
    settings: Settings
    options: Options
    feedback: Feedback
    rows: list[Entry] = field(default_factory=list)
    outline: list[Entry] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.origin = self.grid.origin
        self.layout = with_options(self.layout, self.options, self.feedback.matched)
        self.account = Account(self.origin, self.layout, self.file, self.feedback)

    def read(self) -> None:
        """Make a history of each sensor. The account is kept, also if the log is refused."""
        try:
            refusals.check_shape(self.grid, self.layout, self.options)
            channels = channels_of(self.layout)
            readings = read_readings(self.grid, self.layout, channels)
            self.account.rows = sum(map(len, readings.rows))
            sources = self._sources(self._without_flags(channels, readings), readings)
            tracer = LogTracer(self.origin, self.layout, readings, self.settings, self.options)
            self._add_histories(sources, tracer)
        finally:
            self.account.close()

    def _without_flags(self, channels: Sequence[Channel], readings: Readings) -> list[Channel]:
        """Return the channels that measure something."""
        kept = []
        for channel in channels:
            if is_flag(channel, readings.values[channel.column.index]):
                self.account.pass_over(channel.column, "it holds only 0 and 1, as a flag does")
                del readings.values[channel.column.index]
            else:
                kept.append(channel)
                self.account.add_channel(
                    channel, self.options.time_unit, is_only=len(channels) == 1
                )
        if not kept:
            raise refusals.no_temperatures(self.grid, self.layout)
        return kept

    def _sources(self, channels: Sequence[Channel], readings: Readings) -> dict[Source, bool]:
        """Return each sensor to read, and whether it is known to be a temperature."""
        every: list[Source] = []
        for clock in dict.fromkeys(channel.clock for channel in channels):
            its_channels = [channel for channel in channels if channel.clock is clock]
            every += sources_of(its_channels, split(its_channels, readings), readings)
        used = temperatures_among(every, self.options, self.feedback.matched)
        names = list(dict.fromkeys(source.sensor or str(source) for source in every))
        if not used or any(len(source.split.sensors) > MOST_SENSORS for source in every):
            raise InputError(
                f"{self.origin}: its rows come from these sensors: {short_list(names)}. Name the "
                "temperature sensors with --column, or export only those."
            )
        read = {source.sensor for source in used}
        keys = dict.fromkeys(key for source in every for key in source.split.keys)
        self.account.add_keys(list(keys), are_several=len(read) > 1)
        for channel in {*channels} - {source.channel for source in used}:
            if channel.column not in keys:
                self.account.pass_over(channel.column, "its rows' names or units")
        others = dict.fromkeys(source.sensor for source in every if source.sensor not in read)
        self.account.add_unused(list(filter(None, others)))
        return used

    def _add_histories(self, sources: dict[Source, bool], tracer: LogTracer) -> None:
        if self.layout.doubt:
            self.feedback.warn(
                "guessed-column", self.origin, f"In {self.origin}, {self.layout.doubt}"
            )
        for number, (source, is_known) in enumerate(sources.items(), 1):
            name = f"{self.name} {number}" if len(sources) > 1 else self.name
            trace = tracer.trace(source, is_known=is_known)
            if not trace.intervals.any():
                message = f"In {self.origin}, {source} has no two valid readings and is not used."
                self.feedback.warn("unused-column", str(self.origin), message)
                if not source.split.keys:
                    self.account.pass_over(source.channel.column, "it has no two valid readings")
                continue
            if not is_known:
                self._ask_if_temperature(name, trace)
            sensor = source.name or (str(source.channel.column) if len(sources) > 1 else "")
            shown = f"{name} [{sensor}]" if sensor else name
            for code, message in doubts_about(trace, tracer):
                self.feedback.warn(code, self.origin, f"{shown}: {message}", name)
            self._add_history(name, sensor, trace, is_known)
            drawn = outline.outline_of(trace, outline.intervals_for(len(sources)))
            units = dict.fromkeys(("lowest", "mean", "highest"), "°C")
            self.outline += (
                Entry({"history": name} | row, self.origin, 0, {}, units) for row in drawn
            )
        if not self.rows:
            graded = [column.option for source in sources for column in source.channel.qualities]
            also = (
                f" If {graded[0]} is not their quality, give --ignore-column {graded[0]}."
                if graded
                else ""
            )
            raise InputError(
                f"{self.origin}: the log has no two valid readings at different times. Check its "
                f"unit of temperature, and export it again.{also}"
            )

    def _ask_if_temperature(self, name: str, trace: LogTrace) -> None:
        """Ask about a nameless source, unless it is the only one under a unit of temperature."""
        source = trace.source
        if len(self.layout.candidates) > 1 or trace.unit != self.layout.preamble_unit:
            option = f'"{source.sensor}"' if source.sensor else source.channel.column.option
            message = (
                f"In {self.origin}, nothing says that {source} is a temperature, but it is read as "
                f"one. To confirm that, give --column {option}."
            )
            self.feedback.warn("guessed-column", self.origin, message, name)

    def _add_history(self, name: str, sensor: str, trace: LogTrace, is_known: bool) -> None:
        """Add a row for the hours at each temperature. Each reading lasts until the next one.

        Very many different values are rounded up, which is the safe side.
        """
        remark, unit = "", trace.unit
        lasting = faults.shared_among_equal_stamps(trace.intervals)
        seconds = _totals(trace.values[:-1], lasting)
        if len(seconds) > MOST_DISTINCT:
            rounded = np.ceil(np.round(trace.celsius[:-1] * 100, 6)) / 100
            unit, seconds = "°C", _totals(rounded, lasting)
            remark = (
                f" It has more than {MOST_DISTINCT:,} different values, so they are rounded up to "
                "0.01 °C."
            )
            self.feedback.warn("rounded-readings", self.origin, f"{self.origin}:{remark}")
        rows = [
            {
                "history": name,
                "temperature": significant(value),
                "duration": significant(time / HOUR),
            }
            for value, time in zip(seconds.index.tolist(), seconds.tolist(), strict=True)
            if time > 0
        ]
        rows[0] |= {"sensor": sensor} if sensor else {}
        rows[0]["source"] = f"Log {self.file.name}, SHA-256 {self.file.sha256}: {trace.facts}"
        units = {"temperature": unit, "duration": "h"}
        self.rows += (Entry(row, self.origin, 0, {}, units) for row in rows)
        self.account.add_history(name, trace, is_known=is_known, remark=remark)


def _totals(values: Floats, seconds: Floats) -> "pd.Series[float]":
    """Return the seconds at each different value, in order. Small blocks are faster to count."""
    totals: list[pd.Series[float]] = []
    for start in range(0, len(values), _BLOCK):
        codes, distinct = pd.factorize(values[start : start + _BLOCK])
        totals.append(pd.Series(np.bincount(codes, seconds[start : start + _BLOCK]), distinct))
    return pd.concat(totals).groupby(level=0).sum()


def log_digest(source: str) -> str:
    """Return the SHA-256 of the log that a history's source names, or ""."""
    found = re.match("Log .*, SHA-256 ([0-9a-f]{64})", source)
    return found[1] if found else ""


def current_outlines(outlines: Sequence[Entry], histories: Sequence[Entry]) -> list[Entry]:
    """Return the outlines whose histories are still there. A revision may have replaced a log."""
    logs = {
        (entry.values.get("history"), entry.origin.file)
        for entry in histories
        if log_digest(entry.values.get("source") or "")
    }
    kept = [row for row in outlines if (row.values.get("history"), row.origin.file) in logs]
    too_late = {row.values["history"] for row in kept[_MOST_OUTLINE_ROWS:]}
    return [row for row in kept if row.values["history"] not in too_late]
