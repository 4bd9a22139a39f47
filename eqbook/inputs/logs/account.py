"""Telling the user how each column of a log was read."""

from collections.abc import Sequence
from dataclasses import replace

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.logs.channels import Channel
from eqbook.inputs.logs.columns import SENSOR_WORD, LogColumn
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.traces import LogTrace
from eqbook.inputs.logs.words import UNKNOWN, Meaning
from eqbook.inputs.model import NOT_READ, ColumnAccount, Origin, SheetAccount, SourceFile
from eqbook.problems import drop_noise, short_list
from eqbook.xlsx.addresses import column_letters

LOG = "temperature log"
_ORDER_WORDS = {"dmy": "day before month", "mdy": "month before day"}


class Account:
    """The account of one log. A column counts as not read until it is given a role."""

    def __init__(
        self, origin: Origin, layout: LogLayout, file: SourceFile, feedback: Feedback
    ) -> None:
        self.rows = 0
        self._origin, self._layout, self._file, self._feedback = origin, layout, file, feedback
        self._columns = {
            column.index: ColumnAccount(
                column_letters(column.index),
                column.heading[:80],
                column.meaning.value if column in layout.candidates else NOT_READ,
                column.evidence,
                column.unit or "",
            )
            for column in layout.columns
        }
        for index in layout.clock.parts:
            self._note(index, meaning=Meaning.TIME.value)

    def add_channel(self, channel: Channel, time_unit: str | None, *, is_only: bool) -> None:
        """Give their roles to the columns of a channel's times, quality and unit."""
        clock = channel.clock
        for index in clock.parts:
            unit = "" if clock.is_dated else clock.unit or time_unit or ""
            self._note(index, meaning=Meaning.TIME.value, unit=unit)
        letters = column_letters(channel.column.index)
        for column in (*channel.qualities, *filter(None, [channel.units])):
            earlier = self._columns[column.index].values
            whose = f"{earlier}, {letters}" if earlier else f"for column {letters}"
            self._note(
                column.index, meaning=column.meaning.value, values="" if is_only else whose[:400]
            )

    def add_keys(self, keys: Sequence[LogColumn], *, are_several: bool) -> None:
        """Give their role to the columns that name sensors. Ask if their header does not say so."""
        for column in keys:
            is_said = column.meaning is Meaning.SENSOR
            evidence = column.evidence if is_said else "its values, and the times beside them"
            self._note(column.index, meaning=Meaning.SENSOR.value, evidence=evidence)
            if are_several and not SENSOR_WORD.search(column.heading):
                message = (
                    f"In {self._origin}, {column} is taken to name the sensors. If all rows are "
                    f"from one sensor, give --ignore-column {column.option}."
                )
                self._feedback.warn("guessed-column", self._origin, message)

    def pass_over(self, column: LogColumn, evidence: str) -> None:
        """Note that a column is not read after all."""
        self._note(column.index, meaning=NOT_READ, evidence=evidence)

    def add_history(self, name: str, trace: LogTrace, *, is_known: bool, remark: str) -> None:
        """Add a history's range and period to its columns, and a note on it to the file."""
        channel, line = trace.source.channel, trace.line
        low, high = (drop_noise(value) for value in (trace.values.min(), trace.values.max()))
        earlier = self._columns[channel.column.index].values
        ranges = "; ".join(filter(None, (earlier, f"{name}: {low:g} to {high:g}")))
        self._note(channel.column.index, unit=trace.unit, values=ranges[:400])
        if is_known and not channel.is_stated:
            meaning, evidence = Meaning.TEMPERATURE.value, "its rows' names or units"
            self._note(channel.column.index, meaning=meaning, evidence=evidence)
        self._note(min(channel.clock.parts), values=trace.span)
        order = f" Dates are read {_ORDER_WORDS[line.order]}." if line.order else ""
        order += " Rows run newest first." if line.newest_first else ""
        self._file.notes.append(
            f'History "{name}" is {trace.source}: {trace.facts}.{order}{remark}'
        )

    def add_unused(self, sensors: Sequence[str]) -> None:
        """Name the columns, sensors and rows that are not used."""
        unused = [c for c in self._layout.columns if self._columns[c.index].meaning == NOT_READ]
        headings = [column.heading for column in unused if column.heading]
        for what, names in (("Columns", headings), ("Rows", sensors)):
            if names:
                self._file.notes.append(f"{what} not used: {short_list(names, 8)[:600]}.")
        unknown = [
            column
            for column in unused
            if self._columns[column.index].evidence == UNKNOWN
            and len(set(self._layout.block.cells(column.index))) > 2
        ]
        if unknown:
            message = (
                f"In {self._origin}, nothing says what these hold, so they are not used: "
                f"{short_list(map(str, unknown), 8)}. If any is a temperature, name all the "
                "columns of temperatures with --column."
            )
            self._feedback.warn("unused-column", self._origin, message)
        if (stop := self._layout.stop) is not None:
            message = (
                f"In {self._origin}, the log ends before row {stop + 1}. The rest is not used."
            )
            self._feedback.warn("unused-rows", self._origin, message)

    def close(self) -> None:
        """Add the account to that of the file."""
        sheet = SheetAccount(tidy(self._origin.sheet), LOG, self.rows, list(self._columns.values()))
        self._file.sheets.append(sheet)

    def _note(self, index: int, **facts: str) -> None:
        self._columns[index] = replace(self._columns[index], **facts)
