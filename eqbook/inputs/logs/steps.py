"""Reading a log from start to end. Each step has its own module, and uses only earlier ones."""

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs import doubts, refusals
from eqbook.inputs.logs.account import Log, account_of, notes_on
from eqbook.inputs.logs.channels import channels_of, is_flag, with_options
from eqbook.inputs.logs.histories import History, history_of
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.readings import read_readings
from eqbook.inputs.logs.sensors import sources_of
from eqbook.inputs.logs.sources import temperatures_among
from eqbook.inputs.logs.traces import LogTracer
from eqbook.inputs.model import Options, SourceFile
from eqbook.inputs.settings import Settings


def read_log(
    grid: Grid,
    layout: LogLayout,
    name: str,
    file: SourceFile,
    settings: Settings,
    options: Options,
    feedback: Feedback,
) -> list[History]:
    """Return a history for each sensor. The file gets an account, also if the log is refused."""
    log = Log(grid.origin, with_options(layout, options, feedback.matched))
    try:
        refusals.check_shape(grid, log.layout, options)
        _find_sources(grid, log)
        used = temperatures_among(log.sources, options, feedback.matched)
        refusals.check_sources(log, used)
        log.used = used
        tracer = LogTracer(log.origin, log.layout, settings, options)
        _add_histories(log, name, file, tracer, feedback)
        refusals.check_histories(log)
    finally:
        if log.used:
            doubts.ask_about_columns(log, feedback)
            file.notes += notes_on(log)
        file.sheets.append(account_of(log, options.time_unit))
    return log.histories


def _find_sources(grid: Grid, log: Log) -> None:
    """Read all rows, and split them by channel and sensor."""
    channels = channels_of(log.layout)
    readings = read_readings(grid, log.layout, channels)
    log.rows = sum(map(len, readings.rows))
    log.flags = [column for column, values in readings.values.items() if is_flag(column, values)]
    log.channels = [channel for channel in channels if channel.column not in log.flags]
    log.sources = sources_of(log.channels, readings)


def _add_histories(
    log: Log, name: str, file: SourceFile, tracer: LogTracer, feedback: Feedback
) -> None:
    """Make a history of each source in turn, so that only one trace is in memory at a time."""
    for number, source in enumerate(log.used, 1):
        trace = tracer.trace(source)
        if trace.intervals.any():
            numbered = f"{name} {number}" if len(log.used) > 1 else name
            log.histories.append(history_of(trace, numbered, log.origin, file, len(log.used)))
            doubts.ask_about_readings(trace, log, feedback)
        else:
            log.empty.append(source)
