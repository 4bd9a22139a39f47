"""Telling the user the role that each column of a log was given."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.logs.channels import Channel
from eqbook.inputs.logs.columns import LogColumn
from eqbook.inputs.logs.histories import History
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.sources import Source
from eqbook.inputs.logs.words import Meaning
from eqbook.inputs.model import NOT_READ, ColumnAccount, Origin, SheetAccount
from eqbook.problems import short_list
from eqbook.xlsx.addresses import column_letters

LOG = "temperature log"
_BY_ROWS = "its rows' names or units"
_Facts = dict[str, str]
"""Fields of a column's account."""


@dataclass
class Log:
    """What is known of a log. If it is refused, the fields of the later steps stay empty.

    flags: the columns that turned out to hold only 0 and 1.
    sources, used: all its sources, and those that are read as temperatures.
    empty: those of them that gave no history.
    """

    origin: Origin
    layout: LogLayout
    rows: int = 0
    channels: list[Channel] = field(default_factory=list)
    flags: list[LogColumn] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    used: list[Source] = field(default_factory=list)
    histories: list[History] = field(default_factory=list)
    empty: list[Source] = field(default_factory=list)

    @property
    def keys(self) -> list[LogColumn]:
        """The columns that tell its sensors apart."""
        return list(dict.fromkeys(key for source in self.sources for key in source.keys))

    @property
    def unused(self) -> list[LogColumn]:
        """The columns that are not read."""
        return [c for c in self.layout.columns if _role(c, self, None)["meaning"] == NOT_READ]


def account_of(log: Log, time_unit: str | None) -> SheetAccount:
    """Return the role of each column, and the evidence for it."""
    columns = [
        ColumnAccount(
            column_letters(column.index),
            column.heading[:80],
            **{"evidence": column.evidence, "unit": column.unit or ""}
            | _role(column, log, time_unit),
        )
        for column in log.layout.columns
    ]
    return SheetAccount(tidy(log.origin.sheet), LOG, log.rows, columns)


def notes_on(log: Log) -> Iterator[str]:
    """Yield what is not used, and then what each history is."""
    used = {source.sensor for source in log.used}
    columns = [column.heading for column in log.unused if column.heading]
    sensors = [source.sensor for source in log.sources if source.sensor not in {*used, ""}]
    for what, names in (("Columns", columns), ("Rows", list(dict.fromkeys(sensors)))):
        if names:
            yield f"{what} not used: {short_list(names, 8)[:600]}."
    yield from (history.note for history in log.histories)


def _role(column: LogColumn, log: Log, time_unit: str | None) -> _Facts:
    if column in log.keys:
        is_said = column.meaning is Meaning.SENSOR
        evidence = column.evidence if is_said else "its values, and the times beside them"
        return {"meaning": Meaning.SENSOR.value, "evidence": evidence}
    if column in log.layout.candidates:
        return _role_of_values(column, log)
    if column.meaning is Meaning.TIME:
        return _role_of_times(column, log, time_unit)
    owners = [
        column_letters(channel.column.index)
        for channel in log.channels
        if column in (*channel.qualities, channel.units)
    ]
    whose = f"for column {', '.join(owners)}" if owners and len(log.layout.candidates) > 1 else ""
    return {"meaning": column.meaning.value if owners else NOT_READ, "values": whose[:400]}


def _role_of_times(column: LogColumn, log: Log, time_unit: str | None) -> _Facts:
    clocks = (log.layout.clock, *(channel.clock for channel in log.channels))
    if not (clock := next((clock for clock in clocks if column.index in clock.parts), None)):
        return {"meaning": NOT_READ}
    spans = [history.span for history in log.histories if history.source.channel.clock is clock]
    return {
        "meaning": Meaning.TIME.value,
        "unit": "" if clock.is_dated else clock.unit or time_unit or "",
        "values": spans[-1] if spans and column.index == min(clock.parts) else "",
    }


def _role_of_values(column: LogColumn, log: Log) -> _Facts:
    histories = [history for history in log.histories if history.source.channel.column is column]
    if column in log.flags:
        return {"meaning": NOT_READ, "evidence": "it holds only 0 and 1, as a flag does"}
    if log.used and all(source.channel.column is not column for source in log.used):
        return {"meaning": NOT_READ, "evidence": _BY_ROWS}
    if not histories and any(source.channel.column is column for source in log.empty):
        return {"meaning": NOT_READ, "evidence": "it has no two valid readings"}
    if not histories:
        return {"meaning": column.meaning.value}
    ranges = "; ".join(f"{history.name}: {history.range}" for history in histories)
    facts = {"meaning": column.meaning.value, "unit": histories[-1].unit, "values": ranges[:400]}
    is_known_by_rows = histories[0].source.is_known and column.meaning is Meaning.POSSIBLE
    by_rows = {"meaning": Meaning.TEMPERATURE.value, "evidence": _BY_ROWS}
    return facts | by_rows if is_known_by_rows else facts
