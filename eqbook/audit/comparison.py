"""What changed between two records, by name and not by address."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from difflib import SequenceMatcher
from itertools import zip_longest
from pathlib import Path
from typing import Any

from eqbook.audit.archived import open_record
from eqbook.audit.content import altered_names, describe
from eqbook.audit.inspection import Inspection
from eqbook.inputs.model import Inputs, InputTable, Options
from eqbook.inputs.reader import read_inputs
from eqbook.inputs.schema import Schema
from eqbook.inputs.settings import IDENTIFICATION, SETTINGS
from eqbook.layout.model import (
    GENERAL,
    NOT_APPLICABLE,
    Form,
    Heading,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)
from eqbook.layout.writer import write_sheets
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import InputError
from eqbook.record.agreement import disagreeing
from eqbook.xlsx.engine import EngineError
from eqbook.xlsx.values import ErrorValue

Row = tuple[Any, ...]


@dataclass(frozen=True)
class Change:
    """`kind` is record, setting, input, formula, edit, verdict or result. None is absent."""

    kind: str
    name: str
    old: Any
    new: Any
    unit: str = ""

    @property
    def percent(self) -> float | None:
        """A share of a temperature in °C or °F would mean nothing."""
        numbers = all(isinstance(value, int | float) for value in (self.old, self.new))
        return (
            100 * (self.new - self.old) / abs(self.old)
            if numbers and self.old and self.unit not in ("°C", "°F")
            else None
        )


@dataclass(frozen=True)
class Revision:
    path: Path
    inspection: Inspection
    inputs: Inputs


def open_revision(path: Path) -> Revision:
    archived = open_record(path)
    with archived.as_input() as source:
        inputs = read_inputs([source], SCHEMAS, Options(), as_issued=True)
    return Revision(path, archived.inspection, inputs)


def compare(old: Revision, new: Revision) -> list[Change]:
    before, after = old.inputs, new.inputs
    changes = [
        *(
            Change(
                "record", label, before.identification.get(label), after.identification.get(label)
            )
            for label in IDENTIFICATION
        ),
        *(
            Change(
                "setting",
                each.field.label,
                before.settings[key],
                after.settings[key],
                each.field.unit,
            )
            for key, each in SETTINGS.items()
        ),
    ]
    for schema in SCHEMAS:
        changes += _table_changes(schema, before.get(schema), after.get(schema))
    if old.inspection.seal.format == new.inspection.seal.format:
        changes += _common("formula", _formulas(old.inspection), _formulas(new.inspection))
    changes += _edits(old.inspection, new.inspection)
    try:
        changes += sorted(
            _result_changes(old.inspection, new.inspection),
            key=lambda change: change.kind != "verdict",
        )
    except EngineError as error:
        raise InputError(
            f"A record could not be recalculated ({error}). Run eqbook verify on both."
        ) from None
    return [change for change in changes if change.old != change.new]


def changes_workbook(old: Revision, new: Revision, changes: list[Change]) -> bytes:
    columns = [
        Quantity("kind", "Kind", look=Look(width=10)),
        Quantity("name", "What changed", look=Look(width=48)),
        Quantity("old", "Old", look=Look(GENERAL, width=32)),
        Quantity("new", "New", look=Look(GENERAL, width=32)),
        Quantity("unit", "Unit", look=Look(width=8)),
        Quantity("percent", "Change", "%", look=Look("+0.000;-0.000;0")),
    ]
    values = {each.name: [getattr(change, each.name) for change in changes] for each in columns}
    heads = [
        [
            (label, Role.LABEL, 1),
            (f"{each.path.name}, fingerprint {each.inspection.seal.fingerprint}", Role.LABEL, 5),
        ]
        for label, each in (("Old", old), ("New", new))
    ]
    body = Table("changes", values, columns) if changes else Text("Nothing changed.")
    sheet = Sheet(
        "Changes",
        [Heading("Changes between two records", Role.TITLE), Form(heads), body],
        widths=[each.look.width for each in columns],
    )
    return write_sheets([sheet], "Changes between two records")


def _common(kind: str, old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Change]:
    return (Change(kind, name, old[name], new[name]) for name in old if name in new)


def _grouped_rows(schema: Schema, table: InputTable | None) -> dict[str, list[Row]]:
    keys = schema.unique or schema.group
    groups: dict[str, list[Row]] = {}
    for entry in table.entries if table else ():
        cells = (
            (entry.values.get(each.key), each.key) for each in schema.fields if each.key not in keys
        )
        row = tuple(
            (_plain(value), table.units.get(key, "") if table and isinstance(value, float) else "")
            for value, key in cells
        )
        groups.setdefault(" / ".join(entry.values[key] for key in keys), []).append(row)
    return groups


def _table_changes(
    schema: Schema, old: InputTable | None, new: InputTable | None
) -> Iterator[Change]:
    labels = [
        each.label for each in schema.fields if each.key not in (schema.unique or schema.group)
    ]
    before, after = _grouped_rows(schema, old), _grouped_rows(schema, new)
    for group in before | after:
        first, second = before.get(group, []), after.get(group, [])
        name = ", ".join(filter(None, (schema.name, group)))
        for number, earlier, later in _pairs(first, second):
            row = name if schema.unique else f"{name}, row {number + 1}"
            if earlier and later:
                yield from (
                    _cell_change(f"{row}: {label}", a, b)
                    for label, a, b in zip(labels, earlier, later, strict=True)
                )
            else:
                yield Change("input", row, _row_text(labels, earlier), _row_text(labels, later))


def _pairs(old: list[Row], new: list[Row]) -> Iterator[tuple[int, Row | None, Row | None]]:
    """The rows that differ, matched so that an inserted one does not shift those after it."""
    for action, first, stop, new_first, new_stop in (
        SequenceMatcher(None, old, new, autojunk=False).get_opcodes() if old != new else ()
    ):
        pairs = zip_longest(old[first:stop], new[new_first:new_stop]) if action != "equal" else ()
        for offset, (earlier, later) in enumerate(pairs):
            yield (new_first if later else first) + offset, earlier, later


def _cell_change(name: str, old: tuple[Any, str], new: tuple[Any, str]) -> Change:
    if old[1] == new[1] or None in (old[0], new[0]):
        return Change("input", name, old[0], new[0], old[1] or new[1])
    return Change("input", name, _with_unit(*old), _with_unit(*new))


def _with_unit(value: Any, unit: str) -> str:
    return f"{value:.15g} {unit}".rstrip() if isinstance(value, float) else str(value)


def _row_text(labels: list[str], row: Row | None) -> str | None:
    cells = zip(labels, row or (), strict=False)
    return (
        None
        if row is None
        else "; ".join(
            f"{label} {_with_unit(*cell)}" for label, cell in cells if cell[0] is not None
        )
        or "a row"
    )


def _formulas(inspection: Inspection) -> dict[str, str]:
    """Each quantity's formula in words, which holds no address."""
    found: dict[str, dict[str, None]] = {}
    for sheet, run in inspection.formulas:
        if not run.auxiliary:
            found.setdefault(f"{run.topic or sheet}: {run.label}", {})[run.words] = None
    return {name: "; ".join(words) for name, words in found.items()}


def _edits(old: Inspection, new: Inspection) -> Iterator[Change]:
    """What was typed over in either file since it was issued, apart from its inputs."""

    def edits(inspection: Inspection) -> dict[str, tuple[str, str]]:
        cells = (
            each
            for each in inspection.alterations
            if not each.is_input and all(each.sheet != schema.name for schema in SCHEMAS)
        )
        found = {
            f"{each.where}: {each.label}": (describe(each.issued), describe(each.now))
            for each in cells
        }
        return found | {
            each.where: ("as issued", each.message)
            for each in altered_names(inspection.book, inspection.seal)
        }

    before, after = edits(old), edits(new)
    for name, (issued, _) in (before | after).items():
        earlier, later = (side[name][1] if name in side else issued for side in (before, after))
        yield Change("formula" if issued.startswith("=") else "edit", name, earlier, later)


def _result_changes(old: Inspection, new: Inspection) -> Iterator[Change]:
    before, after = (
        {each.key: each for each in side.results() if each.now != NOT_APPLICABLE}
        for side in (old, new)
    )
    results = list((before | after).values())
    earlier, later = (
        [_plain(side[each.key].now) if each.key in side else None for each in results]
        for side in (before, after)
    )
    for index in disagreeing(later, earlier, [each.scale for each in results]):
        each = results[index]
        kind = "verdict" if each.quantity == "verdict" else "result"
        yield Change(
            kind,
            f"{each.method}, {each.item}: {each.quantity}",
            earlier[index],
            later[index],
            each.unit,
        )


def _plain(value: Any) -> Any:
    return str(value) if isinstance(value, date | ErrorValue) else value
