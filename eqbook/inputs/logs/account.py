"""Telling the user the role that each column of a log has in the end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.logs.histories import History
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.words import ColumnRole, Meaning
from eqbook.inputs.logs.readings.sensors import Source
from eqbook.inputs.model import ColumnAccount, Origin, SheetAccount
from eqbook.problems import short_list

LOG = "temperature log"
_BY_ROWS = "its rows' names or units"


@dataclass
class LogAccount:
    """What came of a log. After a refusal it has only the roles that the columns had until then.

    used: the sources that were read as temperatures. Some may have given no history.
    """

    layout: LogLayout
    time_unit: str | None
    rows: int = 0
    used: Sequence[Source] = ()
    histories: Sequence[History] = ()

    def of_sheet(self, origin: Origin) -> SheetAccount:
        """Return the role of each column, the evidence for it, and what it holds."""
        columns = []
        for column in self.layout.block.columns.values():
            role, unit, values = self._role(column), self._unit(column), self._values(column)
            place = column.letters, column.heading[:80]
            columns.append(
                ColumnAccount(*place, role.meaning.value, role.evidence, unit or "", values[:400])
            )
        return SheetAccount(tidy(origin.sheet), LOG, self.rows, columns)

    def notes(self, sources: Sequence[Source]) -> Iterator[str]:
        """Yield the notes on the columns and sensors that are not used, and on each history."""
        named = (column for column in self.layout.block.columns.values() if column.heading)
        columns = [it.heading for it in named if self._role(it).meaning is Meaning.OTHER]
        names = {"", *(source.sensor for source in self.used)}
        sensors = dict.fromkeys(source.sensor for source in sources if source.sensor not in names)
        for what, left_out in (("Columns", columns), ("Rows", sensors)):
            if left_out:
                yield f"{what} not used: {short_list(left_out, 8)[:600]}."
        yield from (history.note for history in self.histories)

    def _role(self, column: LogColumn) -> ColumnRole:
        """Return a column's role. It is not read, unless some history needs it."""
        if not self.used or any(history.source.needs(column) for history in self.histories):
            is_known = any(not history.source.is_guess for history in self._histories_in(column))
            is_settled = is_known and column.meaning is Meaning.POSSIBLE
            return ColumnRole(Meaning.TEMPERATURE, _BY_ROWS) if is_settled else column.role
        if column in self.layout.candidates:
            was_tried = any(source.channel.column is column for source in self.used)
            return ColumnRole(
                Meaning.OTHER, "it has no two valid readings" if was_tried else _BY_ROWS
            )
        if column.meaning is Meaning.TIME:
            return ColumnRole(Meaning.OTHER, "no history uses these times")
        return column.role._replace(meaning=Meaning.OTHER)

    def _unit(self, column: LogColumn) -> str | None:
        for clock in self.layout.clocks:
            if clock.start == column.index and not clock.is_dated:
                return clock.unit or self.time_unit
        return next((it.unit for it in reversed(self._histories_in(column))), column.unit)

    def _values(self, column: LogColumn) -> str:
        """Return the span of a column of times, or what it describes, or its readings' range."""
        channels = [history.source.channel for history in self.histories]
        if spans := [
            it.span for it in self.histories if it.source.channel.clocks[0].start == column.index
        ]:
            return spans[-1]
        if owners := [it.column.letters for it in channels if column in (*it.qualities, it.units)]:
            return f"for column {', '.join(dict.fromkeys(owners))}"
        return "; ".join(f"{it.full_name}: {it.extremes}" for it in self._histories_in(column))

    def _histories_in(self, column: LogColumn) -> list[History]:
        return [history for history in self.histories if history.source.channel.column is column]
