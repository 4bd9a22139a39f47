"""The form of the quick calculation, and the template that it fills in."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from eqbook.inputs.model import InputTable, Options
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.schema import Template
from eqbook.methods.activation_energy.table import AGING
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.qualified_life.table import QUALIFIED_LIFE
from eqbook.problems import InputError, refuse
from eqbook.record.templates import Filling, filled_sheets_bytes, template_bytes

NUMBERS = {
    "energy": "Activation energy",
    "aging_temperature": "Oven temperature",
    "aging_time": "Time in the oven",
    "service": "Service temperature",
    "required_life": "Required life",
}
"""The form's numbers, by their columns in Qualified life."""

OF_THE_RECORD = ("Calculation number", "Revision", "Title", "Prepared by", "Prepared on")
PASTED = "Pasted aging data"
_PLAIN_NUMBER = re.compile(r"[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)(e[-+]?[0-9]{1,2})?", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[-+]?(0,[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,}))")
_TESTED = "Tested material"


@dataclass(frozen=True)
class QuickForm:
    """What was typed, by the name of each field. The units are in `options`."""

    typed: Mapping[str, str] = field(default_factory=dict)
    options: Options = field(default_factory=lambda: Options(temperature_unit="C", time_unit="h"))

    def __getitem__(self, key: str) -> str:
        return self.typed.get(key, "").strip()

    @property
    def name(self) -> str:
        return " ".join(self["name"].split()) or "Item"

    @property
    def pasted(self) -> str:
        """The pasted data with tabs between their cells, and with a header if they have none."""
        lines = [line.strip() for line in self["data"].splitlines() if line.strip()]
        rows = ["\t".join(_cells(line)) for line in lines]
        has_header = bool(rows) and not re.match(r"[-+.]?[0-9]", rows[0])
        return "\n".join(rows if has_header or not rows else ["Temperature\tTime", *rows])

    def template(self, aging: InputTable | None, *, is_whole: bool = True) -> bytes:
        """Return the template, filled in with what was typed and with the pasted `aging` data.

        Its blank sheets and rows are needed only if the user is to get it.
        """
        numbers = self._numbers(has_data=bool(aging))
        tables, units = self._tables(numbers, aging), self._units(aging)
        labels: dict[str, Any] = {label: self[label] or None for label in OF_THE_RECORD}
        labels["Prepared on"] = self._day("Prepared on")
        schemas = [it for it in (AGING, QUALIFIED_LIFE, MATERIALS, PARTS) if it.name in tables]
        filling = Filling(tables, units, labels)
        if is_whole:
            return template_bytes(Template("Quick calculation", schemas), filling)
        return filled_sheets_bytes(schemas, filling)

    def _numbers(self, *, has_data: bool) -> dict[str, float]:
        """Return the numbers that were typed, and refuse any that are missing or are no numbers."""
        given = {key: _as_number(self[key]) for key in NUMBERS if self[key]}
        problems = [
            f'{NUMBERS[key]}: "{self[key]}" is not a plain number. Type one such as 1250 or 0.85.'
            for key, number in given.items()
            if number is None
        ]
        if has_data and "energy" in given:
            problems.append("Activation energy: the pasted data give it. Leave one of them blank.")
        needed = [] if has_data else ["energy"]
        needed += ["service"] if given or not has_data else []
        problems += (f"{NUMBERS[key]}: type a number." for key in needed if key not in given)
        of_the_test = given.keys() & {"aging_temperature", "aging_time"}
        is_solvable = len(of_the_test) + ("required_life" in given) >= 2
        if (of_the_test or not has_data) and not is_solvable:
            problems.append(
                "Give the oven's temperature and time. To plan a test, give one of them and the "
                "required life."
            )
        refuse(problems)
        return {key: number for key, number in given.items() if number is not None}

    def _tables(self, numbers: dict[str, float], aging: InputTable | None) -> dict[str, Any]:
        """Return the tables. With data and no oven, the life is by analysis, as that of a part."""
        material, tables = _TESTED if numbers else self.name, {}
        if aging:
            keys = [column.key for column in AGING.fields]
            typed = (entry.values | {"material": material} for entry in aging.entries)
            tables[AGING.name] = self._table([{key: row.get(key) for key in keys} for row in typed])
        if numbers.keys() & {"aging_temperature", "aging_time"}:
            item = {"item": self.name, "energy": material, **numbers}
            tables[QUALIFIED_LIFE.name] = self._table([item])
        elif numbers:
            part = {"component": self.name, "part": material, "material": material, **numbers}
            tables[MATERIALS.name] = self._table([{"material": material}])
            tables[PARTS.name] = self._table([part])
        return tables

    def _table(self, rows: Sequence[Mapping[str, Any]]) -> list[list[Any]]:
        sourced = [{**row, "source": row.get("source") or self["source"] or None} for row in rows]
        return [list(sourced[0]), *(list(row.values()) for row in sourced)]

    def _units(self, aging: InputTable | None) -> dict[tuple[str, str], str]:
        hot = parse_unit(self.options.temperature_unit or "C", "temperature")
        long = parse_unit(self.options.time_unit or "h", "time")
        if not (hot and long):
            raise InputError("Choose the units from their lists.")
        life = QUALIFIED_LIFE.name
        units = {
            (life, "service"): hot,
            (life, "aging_temperature"): hot,
            (life, "aging_time"): long,
        }
        pasted = {(AGING.name, key): unit for key, unit in aging.units.items()} if aging else {}
        return {**units, (PARTS.name, "service"): hot, **pasted}

    def _day(self, label: str) -> date | None:
        try:
            return date.fromisoformat(self[label]) if self[label] else None
        except ValueError:
            raise InputError(f"{label}: type a date such as 2025-06-02.") from None


def _cells(line: str) -> list[str]:
    """Split a pasted line. A comma parts cells only where nothing else does.

    >>> [_cells(line) for line in ("105\t1,5", "105, 62000", "105 62000", "105,62000")]
    [['105', '1,5'], ['105', '62000'], ['105', '62000'], ['105', '62000']]
    """
    mark = next((mark for mark in ("\t", ";", ", ") if mark in line), None)
    cells = line.split(mark) if mark else re.split(r" +(?![ (°\[])", line)
    return [cell.strip() for cell in (cells if cells[1:] else line.split(","))]


def _as_number(text: str) -> float | None:
    """Read a typed number. A comma that may mark thousands makes it none.

    >>> [_as_number(text) for text in ("0.85", "0,850", "12,5", "1,250", "nan")]
    [0.85, 0.85, 12.5, None, None]
    """
    text = text.replace(",", ".") if _DECIMAL_COMMA.fullmatch(text) else text.replace("−", "-")
    return float(text) if _PLAIN_NUMBER.fullmatch(text) else None
