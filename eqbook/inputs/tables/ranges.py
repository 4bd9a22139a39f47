"""Reading accident steps typed as ranges of time, such as "0–10 s" and "10 s to 3 h"."""

import math
import re
from dataclasses import dataclass, field, replace

from eqbook.inputs.formats.grid import Raw
from eqbook.inputs.notation.numbers import Amount
from eqbook.inputs.notation.units import convert
from eqbook.inputs.schema import Field, Schemas, schema_for
from eqbook.inputs.settings import Settings
from eqbook.inputs.tables.cells import CellError, Conventions, read_cell
from eqbook.inputs.tables.finding import FoundTable
from eqbook.inputs.tables.headers import Header, best_header
from eqbook.xlsx.values import show

_RANGE = re.compile(
    r"([0-9][0-9.,]*\s*[a-z.]*?)\s*(?:[-–—−~]|to\b)\s*([0-9][0-9.,]*\s*[a-z.]*)", re.IGNORECASE
)


def as_steps(table: FoundTable, schemas: Schemas) -> FoundTable:
    """Return the table as Accident steps if its times are ranges from 0, and else unchanged."""
    schema, header = schema_for(schemas, "ranges"), table.header
    times = [column for column in header.columns.values() if column.field.kind == "time"]
    if len(times) != 1 or not header.schema.bare or not table.rows:
        return table
    first = _RANGE.fullmatch(str(table.rows[0][1].get(times[0].index)))
    has_other_names = header.schema.fields[0].key in header.columns.keys() - {schema.fields[0].key}
    if not (first and first[1].startswith("0")) or has_other_names:
        return table
    steps = best_header(table.line, table.grid.title, (schema,)) or Header(schema)
    steps.columns["duration"] = replace(times[0], field=schema["duration"])
    return replace(table, header=steps)


@dataclass
class Steps:
    """Turns a column of ranges into durations. Each step must start where the last one ended."""

    column: Field
    unit: str | None
    conventions: Conventions
    settings: Settings
    end: Amount = field(default_factory=lambda: Amount(0.0))

    def duration(self, raw: Raw, *, is_first: bool) -> Amount | None:
        """Return the length of the range in a cell, or None if the cell holds no range."""
        match = _RANGE.fullmatch(raw) if isinstance(raw, str) else None
        if not match:
            return None
        start, end = (
            read_cell(text.strip(), self.column, self.conventions) for text in match.groups()
        )
        assert isinstance(start, Amount) and isinstance(end, Amount)
        if not (unit := end.unit or start.unit or self.unit):
            raise CellError(f'is "{raw}", with no unit. Add one, as in "{raw} s"')
        before, self.end = Amount(0.0) if is_first else self.end, Amount(end.value, unit)
        since = convert(before.value, "time", before.unit or unit, unit, self.settings)
        units = [start.unit] if start.unit else [unit, before.unit or unit]
        starts = (
            convert(start.value, "time", start_unit, unit, self.settings) for start_unit in units
        )
        if not any(math.isclose(start, since, rel_tol=1e-9) for start in starts):
            raise CellError(
                f'is "{raw}", but must start at {show(before.value)} {before.unit or unit}. '
                "Correct it, or add the step that is missing"
            )
        return Amount(end.value - since, unit, end.guessed)
