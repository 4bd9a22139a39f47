"""Reading a log from start to end. Each step has its own module, and uses only earlier ones."""

from collections.abc import Sequence
from dataclasses import dataclass

from eqbook.inputs.feedback import GUESSED, Feedback
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs import account
from eqbook.inputs.logs.checks import doubts, leftovers, refusals
from eqbook.inputs.logs.histories import ROUNDED, History, history_of
from eqbook.inputs.logs.layout.channels import channels_of
from eqbook.inputs.logs.layout.choices import choose_columns
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.readings.arrays import read_readings
from eqbook.inputs.logs.readings.sensors import Source, sources_of, temperatures_among
from eqbook.inputs.logs.readings.traces import LogTrace, LogTracer
from eqbook.inputs.logs.readings.units import about_units
from eqbook.inputs.model import Options, SourceFile
from eqbook.inputs.settings import Settings


@dataclass
class LogReader:
    """Reads one log. `name` is that of its history, which is numbered if there are several."""

    grid: Grid
    layout: LogLayout
    name: str
    file: SourceFile
    settings: Settings
    options: Options
    feedback: Feedback
    rows: int = 0

    def read(self) -> list[History]:
        """Return a history for each sensor. The file gets an account, also after a refusal."""
        try:
            return self._read()
        finally:
            origin, time_unit = self.grid.origin, self.options.time_unit
            self.file.sheets.append(account.account_of(self.layout, origin, self.rows, time_unit))

    def _read(self) -> list[History]:
        layout, origin, options = self.layout, self.grid.origin, self.options
        choose_columns(layout, options, self.feedback.matched)
        refusals.check_shape(self.grid, layout, options)
        channels = channels_of(layout, origin)
        readings = read_readings(self.grid, layout, channels)
        self.rows = sum(map(len, readings.rows))
        if not (sources := sources_of(channels, readings)):
            raise refusals.no_temperatures(origin, layout)
        used = temperatures_among(sources, origin, options, self.feedback.matched)
        for code, message in (
            *doubts.about_columns(layout, used),
            *leftovers.about_unread(layout, sources, used, options),
            *doubts.about_short_rows(self.grid, layout, used),
        ):
            self.feedback.warn(code, origin, f"In {origin}, {message}")
        unit = options.temperature_unit or layout.block.preamble_unit
        tracer = LogTracer(origin, self.settings, options, unit)
        histories = self._histories(used, tracer)
        account.leave_out_the_rest(layout, used, histories)
        if not histories:
            raise refusals.no_readings(origin, used)
        self.file.notes += account.not_used(layout, sources, used)
        self.file.notes += (history.note for history in histories.values())
        return list(histories.values())

    def _histories(self, used: Sequence[Source], tracer: LogTracer) -> dict[Source, History]:
        """Make a history of each source in turn, so that only one trace is in memory at a time."""
        origin, histories = self.grid.origin, {}
        for number, source in enumerate(used, 1):
            trace = tracer.trace(source)
            if trace.line.intervals.any():
                name = f"{self.name} {number}" if len(used) > 1 else self.name
                history = histories[source] = history_of(trace, name, origin, self.file, len(used))
                self._ask_about(trace, history, tracer.unit)
                account.note_history(self.layout, trace, history)
            else:
                message = f"In {origin}, {source.label} has no two valid readings and is not used."
                self.feedback.warn("unused-column", str(origin), message)
        return histories

    def _ask_about(self, trace: LogTrace, history: History, default_unit: str | None) -> None:
        """Raise the questions and notes on one history."""
        origin, warn, source = self.grid.origin, self.feedback.warn, trace.source
        # If the text above the log gives a unit of temperature, a single column is not in doubt.
        is_single = len(source.readings.values) == 1
        if source.is_guess and not (is_single and trace.unit == self.layout.block.preamble_unit):
            warn(GUESSED, origin, f"In {origin}, {doubts.about_a_guess(source)}", history.name)
        shown = f"{history.name} [{history.sensor}]" if history.sensor else history.name
        guesses = (
            *leftovers.about_columns_beside(trace, self.layout),
            *about_units(source, trace.unit, default_unit, self.layout),
        )
        for code, message in (*doubts.about_readings(trace), *((GUESSED, it) for it in guesses)):
            warn(code, origin, f"{shown}: {message}", history.name)
        if history.is_rounded:
            warn("rounded-readings", origin, f"{origin}: {ROUNDED}")
