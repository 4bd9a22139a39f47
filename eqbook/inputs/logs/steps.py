"""Reading a log from start to end. Each step has its own module, and uses only earlier ones."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from eqbook.background import in_background
from eqbook.inputs.feedback import GUESSED, Feedback, Warnings
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs.account import LogAccount
from eqbook.inputs.logs.checks import refusals
from eqbook.inputs.logs.checks.columns import about_columns
from eqbook.inputs.logs.checks.header import about_the_header
from eqbook.inputs.logs.checks.marks import about_marks
from eqbook.inputs.logs.checks.readings import about_a_guess, about_readings
from eqbook.inputs.logs.checks.rows import about_rows, notes_in
from eqbook.inputs.logs.checks.units import about_units
from eqbook.inputs.logs.checks.untimed import about_untimed, lost_rows
from eqbook.inputs.logs.histories import ROUNDED, History, history_of
from eqbook.inputs.logs.layout.channels import channels_of
from eqbook.inputs.logs.layout.choices import choose_columns
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.readings.arrays import read_readings
from eqbook.inputs.logs.readings.sections import sections_of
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
    _lost: set[int] = field(default_factory=set, init=False)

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
        self._warn(about_the_header(grid, layout, options))
        channels = channels_of(layout, origin)
        readings = read_readings(grid, layout, channels)
        account.rows = len(readings)
        sections = list(sections_of(layout.block, readings, origin))
        if left_out := [section.rows for section in sections if not section.is_read]:
            del readings  # A long log's arrays should not be in memory twice.
            readings = read_readings(grid, layout, channels, left_out)
            account.rows = len(readings)
        notes = notes_in(layout.block, readings)
        self._warn(about_rows(grid, layout.block, readings, sections, notes))
        if not (sources := sources_of(channels, readings)):
            raise refusals.no_temperatures(origin, layout)
        used = temperatures_among(sources, origin, options, self.feedback.matched)
        self._warn(about_columns(layout, sources, used, options))
        account.histories, account.used = list(self._histories(used, list(notes))), used
        self._warn(about_untimed(layout.block, readings, self._lost))
        if not account.histories:
            raise refusals.no_readings(origin, used)
        self.file.notes += account.notes(sources)

    def _histories(self, used: Sequence[Source], notes: list[int]) -> Iterator[History]:
        """Make a history of each source in turn, so that only one trace is in memory at a time."""
        origin = self.grid.origin
        tracer = LogTracer(origin, self.settings, self.options, self._default_unit)
        for number, source in enumerate(used, 1):
            trace = tracer.trace(source)
            self._lost.update(lost_rows(trace))
            if trace.line.intervals.any():
                name = f"{self.name} {number}" if len(used) > 1 else self.name
                yield self._history(trace, name, len(used), notes)
            else:
                message = f"In {origin}, {source.label} has no two valid readings and is not used."
                self.feedback.warn("unused-column", str(origin), message)

    @property
    def _default_unit(self) -> str | None:
        return self.options.temperature_unit or self.layout.block.preamble_unit

    def _history(self, trace: LogTrace, name: str, count: int, notes: list[int]) -> History:
        """Return one of `count` histories. Its readings are checked meanwhile, on another core."""
        origin = self.grid.origin
        warnings = in_background(lambda: list(self._about_a_trace(trace, notes)))
        history = history_of(trace, name, origin, self.file, count)
        self._warn(about_a_guess(trace, self.layout), name)
        for code, message in warnings.result():
            self.feedback.warn(code, origin, f"{history.full_name}: {message}", name)
        if history.is_rounded:
            self.feedback.warn("rounded-readings", origin, f"{origin}: {ROUNDED}")
        return history

    def _about_a_trace(self, trace: LogTrace, notes: list[int]) -> Warnings:
        yield from about_readings(trace, self.layout)
        guesses = (
            *about_marks(trace, self.layout, notes, keeps_blanks=self.grid.keeps_blanks),
            *about_units(trace.source, trace.unit, self._default_unit, self.layout),
        )
        yield from ((GUESSED, guess) for guess in guesses)

    def _warn(self, warnings: Warnings, subject: str = "") -> None:
        origin = self.grid.origin
        for code, message in warnings:
            self.feedback.warn(code, origin, f"In {origin}, {message}", subject)
