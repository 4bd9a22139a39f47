"""Turning the rows of a table into validated entries."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import Line, Raw
from eqbook.inputs.model import Entry, Options, Place
from eqbook.inputs.notation.numbers import Amount, significant
from eqbook.inputs.notation.units import UNITS, convert
from eqbook.inputs.schema import Field
from eqbook.inputs.settings import Settings
from eqbook.inputs.tables.cells import (
    CellError,
    Conventions,
    as_text,
    check_range,
    doubtful_share,
    is_blank,
    read_cell,
    unit_choices,
)
from eqbook.inputs.tables.finding import FoundTable, is_numeric
from eqbook.inputs.tables.headers import HeaderCell, key_of
from eqbook.inputs.tables.outcomes import warn_of_blank_outcomes
from eqbook.inputs.tables.ranges import Steps
from eqbook.problems import counted, short_list
from eqbook.xlsx.values import show

_UNIT_OPTIONS = {
    "temperature": "temperature_unit",
    "difference": "temperature_unit",
    "time": "time_unit",
}
_TOTALS = ("total", "totals", "grandtotal", "sum", "average", "mean")
_SELF_EVIDENT = ("energy", "slope", "percent")


@dataclass
class TableReader:
    table: FoundTable
    conventions: Conventions
    settings: Settings
    options: Options
    feedback: Feedback
    units: dict[str, str] = dataclasses.field(default_factory=dict)
    guesses: dict[str, list[str]] = dataclasses.field(default_factory=dict)
    bare_shares: dict[str, list[tuple[float, Place]]] = dataclasses.field(default_factory=dict)

    def __post_init__(self) -> None:
        self.origin = self.table.grid.origin
        self.schema = self.table.header.schema
        self.columns = self.table.header.columns

    @cached_property
    def indices(self) -> dict[str, int]:
        """The column of each field. A value taken from a header has that header's column."""
        by_key = {key: column.index for key, column in self.columns.items()}
        return by_key | dict.fromkeys(self.table.header.given, max(self.table.evidence, default=0))

    @cached_property
    def steps(self) -> Steps | None:
        """The reader for durations typed as ranges, if this table may have them."""
        if "ranges" not in self.schema.also_from:
            return None
        return Steps(
            self.schema["duration"], self.units.get("duration"), self.conventions, self.settings
        )

    def read(self) -> list[Entry]:
        """Return the table's rows as entries, and report what is wrong with them."""
        self._check_headers()
        entries = list(self._entries())
        warn_of_blank_outcomes(self.table, entries, self.feedback)
        self._check_shares()
        self._warn_of_rows()
        first = self.schema.fields[0].key
        if entries and key_of(name := entries[-1].values.get(first) or "") in _TOTALS:
            message = (
                f'The row "{name}" in {self.origin} is read as data. If it is a total, delete it.'
            )
            self.feedback.warn("total-row", entries[-1].place(first), message)
        return entries

    def _check_headers(self) -> None:
        """Note each column's unit, and refuse an unknown unit or a repeated column."""
        for key, column in self.columns.items():
            kind = column.field.kind
            if column.unknown_unit:
                cure = f"Use {unit_choices(kind)}" if kind in UNITS else "It must be for hours"
                message = f'"{column.unknown_unit}" is not a unit of {column.field.label}. {cure}.'
                self.feedback.refuse(self.origin.cell(self.table.row, column.index), message)
            stated = getattr(self.options, _UNIT_OPTIONS.get(kind, ""), None)
            evident = column.field.unit if kind in _SELF_EVIDENT or column.unknown_unit else None
            if unit := column.unit or stated or evident:
                self.units[key] = unit
        for column in self.table.header.repeated:
            first = self.columns[column.field.key]
            if (column.unit, column.exact) == (
                first.unit,
                first.exact,
            ) and column.field.kind != "text":
                self.feedback.refuse(
                    self.origin.cell(self.table.row, column.index),
                    f"two columns give {column.field.label}. Rename one, or put its values in rows "
                    "of their own.",
                )

    def _entries(self) -> Iterator[Entry]:
        """Yield an entry for each data row. A group's name carries on into the rows below it."""
        table, first = self.table, self.schema.fields[0].key
        given = {"source": table.labels["source"]} if table.labels.get("source") else {}
        name = table.labels.get("material") or (first not in self.columns and table.grid.title)
        carried: dict[str, Any] = {first: name[:200]} if name else {}
        for index, (row, line) in enumerate(table.rows):
            entry = Entry({}, self.origin, row, self.indices, self.units)
            typed = line.get(self.indices.get(first, -1))
            self._fill(
                entry,
                line,
                is_first=not index or (typed is not None and as_text(typed) != carried.get(first)),
            )
            for key in self.schema.group:
                if self.indices.get(key) not in line:
                    entry.values[key] = carried.get(key)
                elif entry.values.get(key) != carried.get(key):
                    earlier = self.schema.group[: self.schema.group.index(key)]
                    carried = {k: carried.get(k) for k in earlier} | {key: entry.values.get(key)}
            if not self._is_heading(index, line):
                self._check_complete(entry, line)
                entry.values = given | entry.values
                yield entry

    def _is_heading(self, index: int, line: Line) -> bool:
        """Whether this row only gives the name for the rows under it."""
        column = self.indices.get(self.schema.fields[0].key)
        below = self.table.rows[index + 1 : index + 2]
        is_alone = bool(self.schema.group) and list(self.table.used(line)) == [column]
        return is_alone and bool(below) and column not in below[0][1]

    def _fill(self, entry: Entry, line: Line, *, is_first: bool) -> None:
        """Read one row's cells into its entry."""
        for key, amount in self.table.header.given.items():
            entry.values[key], self.units[key] = amount.value, amount.unit or ""
        for key, column in self.columns.items():
            raw = line.get(column.index)
            if raw is None or is_blank(raw, column.field):
                continue
            try:
                span = (
                    self.steps.duration(raw, is_first=is_first)
                    if self.steps and key == "duration"
                    else None
                )
                if span:
                    entry.remarks.append(f"{column.field.label} typed as {raw}")
                value = span or read_cell(raw, column.field, self.conventions)
                if isinstance(value, Amount):
                    entry.values[key] = self._number(value, raw, column, entry)
                else:
                    entry.values[key] = value
                if column.field.kind == "name" and key_of(str(value)) != key_of(as_text(raw)):
                    entry.remarks.append(f"{column.field.label} typed as {as_text(raw)}")
            except CellError as error:
                self.feedback.refuse(entry.place(key), f"{column.field.label} {error}.")

    def _number(self, amount: Amount, raw: Raw, column: HeaderCell, entry: Entry) -> float | None:
        """Check a number, and return it in its column's unit."""
        field = column.field
        if field.kind in UNITS and field.key not in self.units and not amount.unit:
            self.feedback.refuse(self.origin.cell(self.table.row, column.index), _no_unit(field))
            return None
        if field.kind == "percent" and 0 < amount.value <= 1 and not self.table.grid.knows_formats:
            raise CellError(f"is {show(raw)}, and may be formatted as per cent. Save as .xlsx")
        if field.kind == "percent" and amount.value and not (amount.unit or column.unit):
            self.bare_shares.setdefault(field.key, []).append(
                (amount.value, entry.place(field.key))
            )
        unit = amount.unit or self.units.get(field.key, "")
        check_range(amount.value, unit, field, self.settings)
        if amount.guessed:
            self.guesses.setdefault(amount.guessed, []).append(entry.place(field.key).where)
        usual = self.units.get(field.key)
        if usual is None and amount.unit:
            entry.units = {**entry.units, field.key: amount.unit}
        elif usual and unit != usual and field.kind == "measure":
            raise CellError(f"is in {unit}, but its column is in {usual}. Use one unit")
        elif usual and unit != usual:
            entry.remarks.append(f"{field.label} typed as {show(amount.value)} {unit}")
            entry.converted[field.key] = amount.value, unit
            return significant(convert(amount.value, field.kind, unit, usual, self.settings))
        return significant(amount.value)

    def _check_shares(self) -> None:
        """Refuse a column of shares with no unit if all its values could be fractions."""
        for key, shares in self.bare_shares.items():
            if all(value <= 1 for value, _ in shares):
                (value, place), field = shares[0], self.schema[key]
                self.feedback.refuse(place, f"{field.label} {doubtful_share(value, field)}.")

    def _check_complete(self, entry: Entry, line: Line) -> None:
        """Refuse each required cell of a row that is empty."""
        for field in self.schema.fields:
            is_empty = self.indices.get(field.key) not in line and not entry.values.get(field.key)
            if field.required and is_empty and not field.once:
                cure = "Fill it in, or delete the row."
                self.feedback.refuse(entry.place(field.key), f"{field.label} is empty. {cure}")

    def _warn_of_rows(self) -> None:
        """Warn about hidden rows, guessed decimal marks, and numbers left under the table."""
        table, warn = self.table, self.feedback.warn
        hidden_rows = table.grid.extras().hidden_rows
        if hidden := [row for row, _ in table.rows if row in hidden_rows or table.grid.hidden]:
            rows = short_list(row + 1 for row in hidden)
            message = (
                f"{self.origin} has {counted(len(hidden), 'hidden row')} ({rows}). Hidden rows "
                "are used."
            )
            warn("hidden-rows", self.origin.cell(hidden[0], 0), message)
        for mark, places in self.guesses.items():
            name, taken = ("comma", "thousands") if mark == "," else ("point", "decimals")
            message = (
                f"Nothing in {self.origin.file} shows whether a {name} marks thousands or "
                f"decimals. It is read as {taken} in {short_list(places, 3)}. If that is wrong, "
                "use --decimal comma."
            )
            warn("number-format", places[0], message)
        if left := [row for row, line in table.notes if _has_numbers(table, line)]:
            message = (
                f"In {self.origin}, the numbers under the table are not used: rows "
                f"{short_list(row + 1 for row in left)}."
            )
            warn("unused-rows", self.origin.cell(left[0], 0), message)


def _has_numbers(table: FoundTable, line: Line) -> bool:
    """Whether a skipped row has a number in a column for numbers, or several anywhere."""
    return any(map(is_numeric, table.numbers(line))) or sum(map(is_numeric, line.values())) > 2


def _no_unit(field: Field) -> str:
    """Return the message for a column that states no unit."""
    option = _UNIT_OPTIONS.get(field.kind, "").replace("_", "-")
    other_cure = f", or give --{option}" if option else ""
    return (
        f'{field.label} has no unit. Add one to its header, such as "{field.heading}"{other_cure}.'
    )
