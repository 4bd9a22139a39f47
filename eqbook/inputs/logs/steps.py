"""Reading a log from start to end. Each step has its own module, and uses only earlier ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from eqbook.inputs.feedback import GUESSED, Feedback, Warnings
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs.account import LogAccount
from eqbook.inputs.logs.checks import doubts, leftovers, refusals, shifts
from eqbook.inputs.logs.checks.interruptions import Interruptions
from eqbook.inputs.logs.checks.units import about_units
from eqbook.inputs.logs.histories import ROUNDED, History, history_of
from eqbook.inputs.logs.layout.channels import channels_of
from eqbook.inputs.logs.layout.choices import choose_columns
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.readings.arrays import read_readings
from eqbook.inputs.logs.readings.sensors import Source, sources_of, temperatures_among
from eqbook.inputs.logs.readings.traces import LogTrace, LogTracer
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

    def read(self) -> Sequence[History]:
        """Return a history for each sensor. The file gets an account, also after a refusal."""
        account = LogAccount(self.layout, self.options.time_unit)
        try:
            self._read(account)
        finally:
            self.file.sheets.append(account.of_sheet(self.grid.origin))
        return account.histories

    def _read(self, account: LogAccount) -> None:
        grid, layout, origin, options = self.grid, self.layout, self.grid.origin, self.options
        choose_columns(layout, options, self.feedback.matched)
        self._warn(shifts.about_the_header(grid, layout))
        refusals.check_shape(origin, layout, options)
        channels = channels_of(layout, origin)
        readings = read_readings(grid, layout, channels)
        account.rows = sum(map(len, readings.rows))
        interruptions = Interruptions(grid, layout, readings)
        self._warn(interruptions.about_the_log())
        self._warn(shifts.about_rows(grid, layout, readings))
        if not (sources := sources_of(channels, readings)):
            raise refusals.no_temperatures(origin, layout)
        used = temperatures_among(sources, origin, options, self.feedback.matched)
        self._warn(doubts.about_columns(layout, used))
        self._warn(leftovers.about_unread(layout, sources, used, options))
        self._warn(leftovers.about_idle_columns(layout, readings, options))
        account.histories, account.used = list(self._histories(used, interruptions)), used
        if not account.histories:
            raise refusals.no_readings(origin, used)
        self.file.notes += account.notes(sources)

    def _histories(self, used: Sequence[Source], interruptions: Interruptions) -> Iterator[History]:
        """Make a history of each source in turn, so that only one trace is in memory at a time."""
        origin = self.grid.origin
        unit = self.options.temperature_unit or self.layout.block.preamble_unit
        tracer = LogTracer(origin, self.settings, self.options, unit)
        for number, source in enumerate(used, 1):
            trace = tracer.trace(source)
            if trace.line.intervals.any():
                name = f"{self.name} {number}" if len(used) > 1 else self.name
                history = history_of(trace, name, origin, self.file, len(used))
                self._ask_about(trace, history, unit, interruptions)
                yield history
            else:
                message = f"In {origin}, {source.label} has no two valid readings and is not used."
                self.feedback.warn("unused-column", str(origin), message)

    def _ask_about(
        self,
        trace: LogTrace,
        history: History,
        default_unit: str | None,
        interruptions: Interruptions,
    ) -> None:
        """Raise the questions and notes on one history."""
        origin, layout = self.grid.origin, self.layout
        self._warn(doubts.about_a_guess(trace, layout), history.name)
        guesses = (
            *leftovers.about_columns_beside(trace, layout),
            *shifts.about_short_rows(trace, self.grid, layout),
            *interruptions.about_jumps(trace),
            *about_units(trace.source, trace.unit, default_unit, layout),
        )
        for code, message in (*doubts.about_readings(trace), *((GUESSED, it) for it in guesses)):
            self.feedback.warn(code, origin, f"{history.full_name}: {message}", history.name)
        if history.is_rounded:
            self.feedback.warn("rounded-readings", origin, f"{origin}: {ROUNDED}")

    def _warn(self, warnings: Warnings, subject: str = "") -> None:
        origin = self.grid.origin
        for code, message in warnings:
            self.feedback.warn(code, origin, f"In {origin}, {message}", subject)
