"""What the readers return: validated tables that remember the cells they came from."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from eqbook.inputs.notation.numbers import Column
from eqbook.inputs.notation.units import to_base
from eqbook.inputs.schema import Schema
from eqbook.inputs.settings import Settings
from eqbook.problems import Finding
from eqbook.xlsx.addresses import address, area, quote

NOT_READ = "not read"


@dataclass(frozen=True)
class Options:
    """What the user states about the files, where the files themselves do not say."""

    kelvin_offset: float | None = None
    activation_energy: float | None = None
    temperature_unit: str | None = None
    time_unit: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    columns: Sequence[str] = ()
    ignore_columns: Sequence[str] = ()
    read_as: str | None = None


@dataclass(frozen=True)
class Origin:
    """A sheet of a workbook, or a whole text file."""

    file: str
    sheet: str = ""

    def __str__(self) -> str:
        return f"{self.file}, {self.sheet}" if self.sheet else self.file

    def cell(self, row: int, column: int) -> "Place":
        return Place(self, address(row, column))


@dataclass(frozen=True)
class Place:
    """Some cells of an input. Its text includes the file's name."""

    origin: Origin
    cells: str

    def __str__(self) -> str:
        joint = "!" if self.origin.sheet else ", "
        return f"{self.origin}{joint}{self.cells}" if self.cells else str(self.origin)

    @property
    def where(self) -> str:
        """The place as a finding gives it: sheet and cells, without the file's name."""
        sheet = self.origin.sheet
        return f"{quote(sheet)}!{self.cells}" if sheet and self.cells else str(self)


class TypedIn(NamedTuple):
    """The row in which a value was typed, that row's name, and the column if it has another key."""

    entry: "Entry"
    name: str
    key: str = ""


@dataclass(eq=False)
class Entry:
    """One row of a table, and where it was typed.

    converted: the value and unit as typed, for each cell that was converted to its column's unit.
    listed_type: the type of equipment that the row describes, if an equipment list has that type.
    typed_in: for a row that is put together from other rows, where each column was typed. The
        key "" stands for all other columns.
    """

    values: dict[str, Any]
    origin: Origin
    row: int
    columns: Mapping[str, int]
    units: Mapping[str, str]
    remarks: list[str] = dataclasses.field(default_factory=list)
    converted: dict[str, tuple[float, str]] = dataclasses.field(default_factory=dict)
    listed_type: str = ""
    typed_in: Mapping[str, TypedIn] = dataclasses.field(default_factory=dict)

    def source_of(self, key: str) -> TypedIn | None:
        """Return the other row in which a column was typed, if any."""
        return self.typed_in.get(key) or self.typed_in.get("")

    def name_in(self, schema: Schema) -> str:
        """Return the name of the row or of its group. A listed type's name is part of it."""
        name = schema.name_of(self.values)
        needs_type = self.listed_type and "component" not in (schema.unique or schema.group)
        return f"{self.listed_type} / {name}" if needs_type else name

    def place(self, key: str) -> Place:
        """Return the place of a column's cell, or of the row's first cell if there is none."""
        if typed := self.source_of(key):
            return typed.entry.place(typed.key or key)
        if not self.columns:
            return Place(self.origin, "")
        return self.origin.cell(self.row, self.columns.get(key, min(self.columns.values())))

    @property
    def provenance(self) -> str:
        """Where the row was read from, with any remarks on how."""
        columns = self.columns.values()
        cells = area((self.row, min(columns)), (self.row, max(columns))) if columns else ""
        return "; ".join([str(Place(self.origin, cells)), *self.remarks])


@dataclass(frozen=True)
class Doubt(Finding):
    """A warning as it is raised, before it is matched with equipment and with answers.

    concerns: the rows or sheets that it is about. If there is none, it is about everything.
    subject: the name of its row. The message usually starts with it.
    cause: the name of something that several rows use, and for which one answer is enough.
    stake: a sentence on what the result would be if the doubt is right.
    lesser_life: the years that the row would then last.
    would_fail: whether the row would then fail, where it has no life to show that.
    """

    concerns: tuple[Entry | Origin, ...] = dataclasses.field(default=(), compare=False)
    subject: str = ""
    cause: str = ""
    stake: str = ""
    lesser_life: float | None = None
    would_fail: bool = False


def derived_name(schema: Schema) -> str:
    """Return the name of the record's table that has a type's rows for each listed piece."""
    return f"listed {schema.name}"


@dataclass
class InputTable:
    """One validated table. `frame` has its values in the units typed, with each group together.

    A column that may hold a link has a second column, `<key>_name`, for the names that were typed
    in place of numbers.

    A table that `is_derived` is not typed, but put together from an equipment list and its types.
    In the record its cells are formulas, and an empty one shows a dash.
    """

    schema: Schema
    entries: list[Entry]
    units: dict[str, str]
    settings: Settings
    is_derived: bool = False
    frame: pd.DataFrame = dataclasses.field(init=False)

    def __post_init__(self) -> None:
        columns: dict[str, Any] = {}
        for field in self.schema.fields:
            typed = self.typed(field.key)
            if not field.is_number:
                columns[field.key] = pd.Series(typed, dtype=object)
                continue
            numbers = [None if isinstance(value, str) else value for value in typed]
            columns[field.key] = pd.Series(numbers, dtype=float)
            if field.links:
                names = [value if isinstance(value, str) else None for value in typed]
                columns[f"{field.key}_name"] = pd.Series(names, dtype=object)
        self.frame = pd.DataFrame(columns)

    def __len__(self) -> int:
        return len(self.entries)

    @property
    def name(self) -> str:
        """The name by which formulas refer to the table."""
        return derived_name(self.schema) if self.is_derived else self.schema.name

    def typed(self, key: str) -> list[Any]:
        """Return a column as it was typed, with its numbers and names together."""
        return [entry.values.get(key) for entry in self.entries]

    def has(self, *keys: str) -> bool:
        """Whether each of these columns holds anything."""
        return all(any(entry.values.get(key) is not None for entry in self.entries) for key in keys)

    def names(self, key: str) -> list[str]:
        """Return the different names that are typed in a column, in their order."""
        return list(dict.fromkeys(value for value in self.typed(key) if isinstance(value, str)))

    def joined(self, *keys: str) -> list[str]:
        """Return each row's name of several columns, such as "Valve / Seat"."""
        return [" / ".join(entry.values[key] for key in keys) for entry in self.entries]

    def grouped(self, key: str) -> dict[str, list[Entry]]:
        """Return the rows under each name of a column."""
        groups: dict[str, list[Entry]] = {}
        for entry in self.entries:
            groups.setdefault(entry.values[key], []).append(entry)
        return groups

    def base(self, key: str) -> Column:
        """Return a column in the unit that the equations use: K, h, eV, rad, rad/yr or bar."""
        column = self.schema[key]
        return to_base(
            self.frame[key], column.kind, self.units.get(key, column.unit), self.settings
        )

    def years(self, key: str) -> Column:
        """Return a column of times in years."""
        return self.base(key) / self.settings.hours_per_year


@dataclass(frozen=True)
class ColumnAccount:
    """What a column was read as, and why. `values` is the range of its values, as text."""

    column: str
    header: str
    meaning: str
    evidence: str
    unit: str = ""
    values: str = ""


@dataclass(frozen=True)
class SheetAccount:
    """How one table or log was read. `sheet` is empty for a text file."""

    sheet: str
    kind: str
    rows: int = 0
    columns: Sequence[ColumnAccount] = ()


@dataclass
class SourceFile:
    """One input file, and how it was read. `digest` gives its SHA-256, and may have to wait."""

    name: str
    digest: Callable[[], str]
    notes: list[str] = dataclasses.field(default_factory=list)
    sheets: list[SheetAccount] = dataclasses.field(default_factory=list)

    @property
    def sha256(self) -> str:
        return self.digest()

    def __getstate__(self) -> dict[str, Any]:
        """Settle the digest before the file is passed to another process."""
        return vars(self) | {"digest": partial(str, self.sha256)}

    def to_json(self) -> dict[str, Any]:
        sheets = list(map(dataclasses.asdict, self.sheets))
        return {"name": self.name, "sha256": self.sha256, "notes": self.notes, "sheets": sheets}


@dataclass
class Inputs:
    """Everything that was read for one calculation.

    If some of the tables are derived, `before_deriving` has the inputs as they were read.
    """

    tables: dict[Schema, InputTable]
    settings: Settings
    setting_origins: dict[str, str]
    identification: dict[str, str | date]
    files: list[SourceFile]
    warnings: list[Finding]
    before_deriving: "Inputs | None" = None

    @property
    def as_read(self) -> "Inputs":
        return self.before_deriving or self

    def __getitem__(self, schema: Schema) -> InputTable:
        return self.tables[schema]

    def get(self, schema: Schema) -> InputTable | None:
        return self.tables.get(schema)

    def table_named(self, name: str) -> InputTable | None:
        """Return a table of a later method, whose declaration an earlier one cannot import."""
        return next((table for schema, table in self.tables.items() if schema.name == name), None)

    def has(self, schema: Schema, key: str) -> bool:
        """Whether a table is given, with anything in this column."""
        return schema in self.tables and self[schema].has(key)

    def named_in(self, target: Schema, by: str = "") -> set[str]:
        """Return the names by which other tables, or only the table `by`, link to `target`."""
        return {
            name
            for schema, table in self.tables.items()
            for field in schema.fields
            if target.name in field.links and by in ("", schema.name)
            for name in table.names(field.key)
        }
