"""Telling the user the role that each column of a log has in the end."""

from collections.abc import Collection, Iterator, Sequence

from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.logs.histories import History
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import Meaning
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.logs.readings.traces import LogTrace
from eqbook.inputs.model import ColumnAccount, Origin, SheetAccount
from eqbook.problems import drop_noise, short_list

LOG = "temperature log"
_BY_ROWS = "its rows' names or units"


def note_history(layout: LogLayout, trace: LogTrace, history: History) -> None:
    """Note in the columns of a history what was found in them."""
    channel = trace.source.channel
    column, (low, high) = channel.column, map(drop_noise, (trace.values.min(), trace.values.max()))
    column.unit = trace.unit
    column.values += f"{'; ' if column.values else ''}{history.name}: {low:g} to {high:g}"
    if column.meaning is Meaning.POSSIBLE and not trace.source.is_guess:
        column.meaning, column.evidence = Meaning.TEMPERATURE, _BY_ROWS
    layout.block[channel.clocks[0].start].values = history.span


def leave_out_the_rest(layout: LogLayout, used: Sequence[Source], read: Collection[Source]) -> None:
    """Mark each column as not read, unless one of the sources that gave a history needs it."""
    channels = dict.fromkeys(source.channel for source in read)
    needed = {index for it in channels for index in (it.column.index, *it.clocks[0].parts)}
    needed |= {key.index for source in read for key in source.keys}
    for column in layout.block.columns.values():
        owners = [it.column.letters for it in channels if column in (*it.qualities, it.units)]
        if owners:
            column.values = f"for column {', '.join(owners)}"
        elif column.index not in needed:
            if column in layout.candidates:
                is_empty = any(source.channel.column is column for source in used)
                column.evidence = "it has no two valid readings" if is_empty else _BY_ROWS
            elif column.meaning is Meaning.TIME:
                column.evidence = "no history uses these times"
            column.meaning = Meaning.OTHER


def not_used(layout: LogLayout, sources: Sequence[Source], used: Sequence[Source]) -> Iterator[str]:
    """Yield the notes on the columns and the sensors that are not used."""
    columns = [column.heading for column in layout.having(Meaning.OTHER) if column.heading]
    names = {"", *(source.sensor for source in used)}
    sensors = dict.fromkeys(source.sensor for source in sources if source.sensor not in names)
    for what, left_out in (("Columns", columns), ("Rows", sensors)):
        if left_out:
            yield f"{what} not used: {short_list(left_out, 8)[:600]}."


def account_of(layout: LogLayout, origin: Origin, rows: int, time_unit: str | None) -> SheetAccount:
    """Return the role of each column, and the evidence for it."""
    for clock in (clock for clock in layout.clocks if not clock.is_dated):
        layout.block[clock.start].unit = clock.unit or time_unit
    columns = [
        ColumnAccount(
            it.letters,
            it.heading[:80],
            it.meaning.value,
            it.evidence,
            it.unit or "",
            it.values[:400],
        )
        for it in layout.block.columns.values()
    ]
    return SheetAccount(tidy(origin.sheet), LOG, rows, columns)
