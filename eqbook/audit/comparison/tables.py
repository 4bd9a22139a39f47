"""Comparing an input table: the rows that were edited, added or removed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import product
from typing import Any

from eqbook.audit.comparison.changes import Change, plain
from eqbook.audit.comparison.renames import Renames
from eqbook.inputs.logs.histories import full_names
from eqbook.inputs.model import Entry, InputTable
from eqbook.inputs.schema import Field, Schema

_MOST_WEIGHED = 250_000

Row = tuple[tuple[Any, str], ...]
"""Each cell's value and unit."""
_Numbered = tuple[int, Row]


def table_changes(
    schema: Schema, old: InputTable | None, new: InputTable | None, renames: Renames
) -> Iterator[Change]:
    """Yield each change in a table. A part renamed in only one component joins `renames`."""
    keys = schema.unique or schema.group
    before, after = _groups(schema, old, renames), _groups(schema, new, Renames({}, {}))
    come = {tuple(rows): name for name, rows in after.items() if name not in before}
    for name in [name for name in before if name not in after]:
        twin = come.get(tuple(before[name]), "")
        if len(keys) > 1 and twin.partition(" / ")[0] == name.partition(" / ")[0]:
            renames.names[name], renames.columns[name] = (
                twin,
                f"{schema.name}: {schema[keys[-1]].label}",
            )
            before[twin] = before.pop(name)
            del come[tuple(before[twin])]
    shown = full_names(old.entries if old else ()) | full_names(new.entries if new else ())
    for group in before | after:
        for change in _group_changes(schema, group, before.get(group, []), after.get(group, [])):
            yield _with_full_name(change, schema, group, shown[group]) if group in shown else change


def _group_changes(schema: Schema, group: str, old: list[Row], new: list[Row]) -> Iterator[Change]:
    """Yield each change in the rows that have one name."""
    keys = schema.unique or schema.group
    labels = [field.label for field in schema.fields if field.key not in keys]
    name = ", ".join(filter(None, (schema.name, group)))
    for number, earlier, later in _pairs(old, new, schema):
        row = name if schema.unique else f"{name}, row {number + 1}"
        if earlier and later:
            cells = zip(labels, earlier, later, strict=True)
            yield from (_cell_change(f"{row}: {label}", a, b) for label, a, b in cells)
        else:
            yield Change("input", row, _row_text(labels, earlier), _row_text(labels, later))


def _with_full_name(change: Change, schema: Schema, name: str, full_name: str) -> Change:
    """Return a change with a history's sensor in its label. Its name stays, for programs."""
    rest = change.name.removeprefix(f"{schema.name}, {name}")
    return replace(change, label=f"{schema.name}, {full_name}{rest}")


def _groups(schema: Schema, table: InputTable | None, renames: Renames) -> dict[str, list[Row]]:
    """Return the table's rows, grouped by their names after renaming."""

    def cell(entry: Entry, field: Field) -> tuple[Any, str]:
        """Return a cell's value and unit, with any renamed name replaced."""
        value = entry.values.get(field.key)
        if table and isinstance(value, float):
            return value, table.units.get(field.key, "")
        return renames.within(value) if field.links or field.kind == "name" else plain(value), ""

    keys = schema.unique or schema.group
    groups: dict[str, list[Row]] = {}
    for entry in table.entries if table else ():
        name = renames.of(entry.name_in(schema))
        groups.setdefault(name, []).append(
            tuple(cell(entry, field) for field in schema.fields if field.key not in keys)
        )
    return groups


def _pairs(
    old: list[Row], new: list[Row], schema: Schema
) -> Iterator[tuple[int, Row | None, Row | None]]:
    """Yield the number, old row and new row of each difference.

    A row that only moved is no change, unless the order of the table's rows matters.
    """
    if old == new:
        return
    if schema.unique:
        yield 0, next(iter(old), None), next(iter(new), None)
    elif schema.ordered:
        for action, first, stop, new_first, new_stop in SequenceMatcher(
            None, old, new, autojunk=False
        ).get_opcodes():
            if action != "equal":
                yield from _matched(
                    [*enumerate(old)][first:stop], [*enumerate(new)][new_first:new_stop]
                )
    else:
        yield from _matched(_without(old, new), _without(new, old))


def _without(rows: list[Row], others: list[Row]) -> list[_Numbered]:
    """Return the rows that `others` does not have, each with its number."""
    spare, left = Counter(others), []
    for number, row in enumerate(rows):
        spare[row] -= 1
        if spare[row] < 0:
            left.append((number, row))
    return left


def _matched(
    old: list[_Numbered], new: list[_Numbered]
) -> list[tuple[int, Row | None, Row | None]]:
    """Pair each old row with the most similar new one, if half of their cells are equal."""

    def likeness(first: Row, second: Row) -> float:
        """Return the share of cells that are equal, of those that both rows have filled in."""
        filled = [
            a == b
            for a, b in zip(first, second, strict=True)
            if a[0] is not None and b[0] is not None
        ]
        return sum(filled) / max(len(filled), 1)

    pairs = (
        product(old, new) if len(old) * len(new) <= _MOST_WEIGHED else zip(old, new, strict=False)
    )
    weighed = sorted((-likeness(a[1], b[1]), abs(a[0] - b[0]), a[0], b[0]) for a, b in pairs)
    gone, come = dict(old), dict(new)
    found: list[tuple[int, Row | None, Row | None]] = []
    for unlikeness, _, first, second in weighed:
        if unlikeness <= -0.5 and first in gone and second in come:
            found.append((second, gone.pop(first), come.pop(second)))
    found += [(number, row, None) for number, row in gone.items()]
    found += [(number, None, row) for number, row in come.items()]
    return sorted(found, key=lambda numbered: numbered[0])


def _cell_change(name: str, old: tuple[Any, str], new: tuple[Any, str]) -> Change:
    """Return the change of one input cell. Both units are shown if they differ."""
    if old[1] == new[1] or None in (old[0], new[0]):
        return Change("input", name, old[0], new[0], old[1] or new[1])
    return Change("input", name, _with_unit(*old), _with_unit(*new))


def _with_unit(value: Any, unit: str) -> str:
    return f"{value:.15g} {unit}".rstrip() if isinstance(value, float) else str(value)


def _row_text(labels: list[str], row: Row | None) -> str | None:
    if row is None:
        return None
    cells = zip(labels, row, strict=True)
    return (
        "; ".join(f"{label} {_with_unit(*cell)}" for label, cell in cells if cell[0] is not None)
        or "a row"
    )
