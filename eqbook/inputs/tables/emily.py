"""INP.DAT, the input of Bornt's FORTRAN program EMILY.

Each case is a case number, a material, a count of points, a flag for the unit of temperature, and
then a temperature and a time in hours to a line. Case number 0 ends the file.
"""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from eqbook.inputs.formats.grid import Grid, Line, Row, line_of, tidy
from eqbook.inputs.formats.text import text_lines
from eqbook.inputs.model import Origin
from eqbook.inputs.schema import MOST_ROWS, Schema
from eqbook.inputs.tables.finding import FoundTable, too_many_rows
from eqbook.inputs.tables.headers import Header, HeaderCell
from eqbook.problems import InputError

_UNITS = {1: "°F", 2: "°C", 3: "K"}
_WHOLE = re.compile(r"\+?([0-9]{1,6})\.?,?(?:\s+[^0-9\s].*)?")


def emily_tables(path: Path, encoding: str, schema: Schema) -> list[FoundTable] | None:
    """Return a table for each case, or None if the file does not start as EMILY's input does."""
    tidied = ((row, tidy(text)) for row, text in enumerate(text_lines(path, encoding)))
    filled = (item for item in tidied if item[1])
    lines = list(islice(filled, 4))
    if len(lines) < 4 or not all(_WHOLE.fullmatch(lines[index][1]) for index in (0, 2, 3)):
        return None
    lines += islice(filled, 3 * MOST_ROWS)
    if next(filled, None):
        raise too_many_rows(path.name)
    grid = Grid(Origin(path.name), lambda: iter(()), how="EMILY's INP.DAT format")
    return list(_Cases(grid, iter(lines), schema))


class _Cases:
    def __init__(self, grid: Grid, lines: Iterator[tuple[int, str]], schema: Schema) -> None:
        self.grid, self.lines, self.schema, self.row = grid, lines, schema, 0

    def __iter__(self) -> Iterator[FoundTable]:
        names: set[str] = set()
        for row, text in self.lines:
            self.row = row
            number = self._whole(text, "a case number, or 0 for the end. Check the count of points")
            if not number:
                break
            name = self._next("the material")
            name = f"{name} (case {number})" if name in names else name
            names.add(name)
            yield self._case(name)
        if rest := next(self.lines, None):
            self.row = rest[0]
            raise self._problem("more follows the 0 that ends the cases. Delete one or the other")

    def _case(self, name: str) -> FoundTable:
        """Read one material's points, and return them as a table."""
        count = self._whole(self._next("the count of points"), "the count of points")
        unit = _UNITS.get(self._whole(self._next("the unit flag"), "the unit flag"))
        if not unit or not count:
            raise self._problem("a case needs points, and the unit flag 1 (°F), 2 (°C) or 3 (K)")
        columns = {
            "temperature": HeaderCell(0, self.schema["temperature"], unit),
            "time": HeaderCell(1, self.schema["time"], "h"),
        }
        line: Line = {0: "Temperature", 1: "Time"}
        table = FoundTable(
            self.grid, self.row, line, Header(self.schema, columns), {"material": name}
        )
        table.rows = [self._point(f"point {n} of {count} of {name}") for n in range(1, count + 1)]
        return table

    def _point(self, wanted: str) -> Row:
        """Read the next line as a temperature and a time."""
        cells = re.split(r"[,\s]+", self._next(wanted).strip(", "))
        if len(cells) != 2:
            raise self._problem(f"expected a temperature and a time, as {wanted}")
        # FORTRAN knows only the decimal point.
        return self.row, line_of(enumerate(map(_number, cells)))

    def _next(self, wanted: str) -> str:
        """Return the next line, and refuse a file that ends too soon."""
        self.row, text = next(self.lines, (self.row, ""))
        if not text:
            raise self._problem(f"the file ends before {wanted}. Check the count of points")
        return text

    def _whole(self, text: str, wanted: str) -> int:
        """Parse a whole number."""
        if match := _WHOLE.fullmatch(text):
            return int(match[1])
        raise self._problem(f"expected {wanted}")

    def _problem(self, message: str) -> InputError:
        """Return an error that names the present line."""
        return InputError(f"{self.grid.origin}, line {self.row + 1}: {message}.")


def _number(text: str) -> float | str:
    """Parse a FORTRAN number. Any other text is returned as it is."""
    try:
        return float(text.upper().replace("D", "E"))
    except ValueError:
        return text
