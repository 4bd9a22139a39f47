"""Reading a table with a column for each oven, as papers print it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from eqbook.inputs.formats.grid import Grid, Line, Row
from eqbook.inputs.logs.layout.columns import reading_of
from eqbook.inputs.notation.numbers import Amount
from eqbook.inputs.notation.units import parse_unit
from eqbook.inputs.schema import MOST_ROWS, Schemas, schema_for
from eqbook.inputs.tables.cells import BLANKS
from eqbook.inputs.tables.finding import FoundTable, ignored_in, is_numeric, label_of, too_many_rows
from eqbook.inputs.tables.headers import Header, HeaderCell, best_header, key_of

_OVEN = re.compile(
    r"(?:(?:t|temp\w*|oven|aged|at)[ =:.]*){0,3}([0-9][0-9.,]*\s*[^0-9(\[]{1,12}?)"
    r"\s*(?:[(\[,]\s*(.*?)[)\]]?)?",
    re.IGNORECASE,
)
_COOLEST, _APART = 20, 2
_STATISTIC = re.compile(
    r"mean|average|avg|median|total|sum|std|dev|\bs\.?d\b|^(min|max|n$)", re.IGNORECASE
)


def oven_tables(grid: Grid, schemas: Schemas, ignored: Sequence[str]) -> list[FoundTable]:
    """Return a table for each oven's column: lives, or a property if there is a column of times."""
    if not any(len(_ovens(line)) > 1 for _, line in grid.head):
        return []
    rows = grid.first(MOST_ROWS + 1)
    tables: list[FoundTable] = []
    if len(rows) > MOST_ROWS:
        raise too_many_rows(str(grid.origin))
    tops = [at for at, (_, line) in enumerate(rows) if len(_ovens(line)) > 1]
    for top, stop in pairwise([*tops, len(rows)]):
        above = [line for _, line in rows[max(top - 3, 0) : top]]
        tables += _tables(grid, rows[top], rows[top + 1 : stop], above, schemas, ignored)
    return tables if all(table.rows for table in tables) or len(tops) == 1 else []


def _ovens(line: Line) -> dict[int, tuple[Amount, str]]:
    """Return the temperature that heads each oven's column, with any unit of its values."""
    found = {}
    for index, raw in line.items():
        match = _OVEN.fullmatch(raw) if isinstance(raw, str) else None
        degrees, unit = reading_of(match[1] if match else None)
        if match and degrees is not None and unit:
            found[index] = Amount(degrees, unit), match[2] or ""
        elif is_numeric(raw):
            return {}
    # "T1 °C" and "T2 °C" number a logger's channels.
    values = sorted(amount.value for amount, _ in found.values())
    are_apart = all(low >= _COOLEST and high - low >= _APART for low, high in pairwise(values))
    return found if are_apart else {}


def _tables(
    grid: Grid,
    top: Row,
    rows: list[Row],
    above: list[Line],
    schemas: Schemas,
    ignored: Sequence[str],
) -> Iterator[FoundTable]:
    """Yield the table of each oven under one header row."""
    ovens = _ovens(top[1])
    others = {at: raw for at, raw in top[1].items() if at not in ovens}
    schema, key = schema_for(schemas, "values by oven"), "value"
    known = best_header(others, "", (schema,))
    if not (known and "time" in known.columns):
        schema, key = schema_for(schemas, "lives by oven"), "time"
        known = best_header(others, "", (schema,))
    title = " ".join(
        str(raw) for line in (*above, others if key == "time" else {}) for raw in line.values()
    )
    units = {
        parse_unit(word, schema[key].kind)
        for word in re.findall(r"%|[A-Za-z]{3,}|(?<=\()\w(?=\))", title)
    }
    stated = next(iter(units - {None})) if len(units - {None}) == 1 else None
    labels = {name: text for line in above for name, text in label_of(line).items()}
    for index, (temperature, text) in ovens.items():
        unit = parse_unit(text, schema[key].kind) or (text if key == "value" else None)
        cell = HeaderCell(index, schema[key], unit or stated, "" if unit else text)
        header = Header(
            schema,
            {**(known.columns if known else {}), key: cell},
            given={"temperature": temperature},
            is_titled=key_of(grid.title) == key_of(schema.name),
        )
        table = FoundTable(grid, top[0], others | {index: top[1][index]}, header, labels)
        table.evidence[index] = f"it is headed by its oven, {top[1][index]}"
        for row, line in rows:
            of_oven = {at: raw for at, raw in line.items() if at == index or at not in ovens}
            is_statistic = any(
                _STATISTIC.search(str(raw)) for at, raw in of_oven.items() if at < min(ovens)
            )
            is_dash = str(of_oven.get(index)).casefold() in BLANKS
            if index in of_oven and not is_dash and any(is_numeric(line.get(at)) for at in ovens):
                (table.notes if is_statistic else table.rows).append((row, of_oven))
        if not ignored_in({index: top[1][index]}, ignored):
            yield table
