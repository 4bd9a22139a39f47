"""What the readers deliver: validated tables that remember their source cells."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd

from eqbook.inputs.notation.units import to_base
from eqbook.inputs.schema import Schema
from eqbook.problems import Finding
from eqbook.xlsx.addresses import address, area, located


@dataclass(frozen=True)
class Options:
    """What the user says about the files, where the files do not."""

    kelvin_offset: float | None = None
    activation_energy: float | None = None
    temperature_unit: str | None = None
    time_unit: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Origin:
    """A sheet of a workbook, or a whole text file."""

    file: str
    sheet: str = ""

    def __str__(self) -> str:
        return f"{self.file}, {self.sheet}" if self.sheet else self.file

    def name(self, cells: str) -> str:
        return f"{self}{'!' if self.sheet else ', '}{cells}"

    def cell(self, row: int, column: int) -> str:
        return self.name(address(row, column))

    def where(self, row: int, column: int) -> str:
        """For a warning: the cell as a formula would name it."""
        return located(self.sheet, row, column) if self.sheet else self.cell(row, column)


@dataclass
class Entry:
    """One row of a table, and where it was typed."""

    values: dict[str, Any]
    origin: Origin
    row: int
    columns: Mapping[str, int]
    units: Mapping[str, str]
    remarks: list[str] = field(default_factory=list)

    def _column(self, key: str) -> int:
        return self.columns.get(key, min(self.columns.values(), default=0))

    def place(self, key: str) -> str:
        """For a refusal: the file, sheet and cell."""
        return self.origin.cell(self.row, self._column(key)) if self.columns else str(self.origin)

    def where(self, key: str) -> str:
        return self.origin.where(self.row, self._column(key)) if self.columns else str(self.origin)

    @property
    def provenance(self) -> str:
        columns = self.columns.values()
        cells = area((self.row, min(columns)), (self.row, max(columns))) if columns else ""
        return "; ".join([self.origin.name(cells) if cells else str(self.origin), *self.remarks])


@dataclass
class InputTable:
    """`frame` holds the values in the units typed, with a group's rows together.

    A column that may link has a twin, `<key>_name`, for the names typed in place of numbers.
    """

    schema: Schema
    entries: list[Entry]
    units: dict[str, str]
    settings: Mapping[str, float]
    frame: pd.DataFrame = field(init=False)

    def __post_init__(self) -> None:
        columns: dict[str, Any] = {}
        for each in self.schema.fields:
            typed = self.typed(each.key)
            if not each.is_number:
                columns[each.key] = pd.Series(typed, dtype=object)
                continue
            numbers = [None if isinstance(value, str) else value for value in typed]
            columns[each.key] = pd.Series(numbers, dtype=float)
            if each.links:
                names = [value if isinstance(value, str) else None for value in typed]
                columns[f"{each.key}_name"] = pd.Series(names, dtype=object)
        self.frame = pd.DataFrame(columns)

    def __len__(self) -> int:
        return len(self.entries)

    def typed(self, key: str) -> list[Any]:
        return [entry.values.get(key) for entry in self.entries]

    def has(self, *keys: str) -> bool:
        """Whether each of these columns holds anything."""
        return all(any(entry.values.get(key) is not None for entry in self.entries) for key in keys)

    def base(self, key: str) -> "pd.Series[float]":
        """A column in the unit that the equations use."""
        column = self.schema[key]
        unit = self.units.get(key, column.unit)
        return to_base(self.frame[key], column.kind, unit, self.settings)  # type: ignore[no-any-return]


@dataclass
class SourceFile:
    """One input file, and how it was read."""

    name: str
    sha256: str
    notes: list[str] = field(default_factory=list)


@dataclass
class Inputs:
    tables: dict[str, InputTable]
    settings: dict[str, float]
    setting_origins: dict[str, str]
    record: dict[str, str | date]
    files: list[SourceFile]
    warnings: list[Finding]
