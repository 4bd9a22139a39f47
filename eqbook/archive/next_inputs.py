"""The filled-in input for a record's next revision."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from eqbook.archive import revisions
from eqbook.archive.names import TABLES
from eqbook.inputs.model import Inputs
from eqbook.inputs.schema import Template
from eqbook.record.templates import Filling, template_bytes

REMINDER = (
    "Nothing is issued. In each input, check Revision, Prepared by and Prepared on, and whether "
    "the answers and assumptions still hold. Then calculate it."
)
_NUMBER, _REVISION = "Calculation number", "Revision"
_UNFIT_FOR_A_FILE = re.compile(r'[\\/:*?"<>|\x00-\x1f]')
_LONGEST_STEM = 80


@dataclass(frozen=True)
class NextInput:
    stem: str
    filling: Filling

    def to_bytes(self) -> bytes:
        tables = [TABLES[name] for name in self.filling.tables]
        return template_bytes(Template("Input for the next revision", tables), self.filling)


def next_input(inputs: Inputs, record: Path) -> NextInput:
    """Return the inputs as a template holds them. A revision that is not plain is left blank."""
    given = inputs.identification
    revision = revisions.next_after(str(given.get(_REVISION, "")))
    tables = {}
    for schema, table in inputs.tables.items():
        keys = [field.key for field in schema.fields]
        tables[schema.name] = [keys, *zip(*map(table.typed, keys), strict=True)]
    units = {
        (schema.name, key): unit
        for schema, table in inputs.tables.items()
        for key, unit in table.units.items()
    }
    settings = {key: inputs.settings[key] for key in inputs.setting_origins}
    name = str(given.get(_NUMBER) or re.sub("-(record|report)$", "", record.stem))
    stem = f"{name[-_LONGEST_STEM:]}-{f'rev-{revision}' if revision else 'next'}"
    labels = {**given, **settings, _REVISION: revision}
    return NextInput(_UNFIT_FOR_A_FILE.sub("-", stem), Filling(tables, units, labels))


def by_file_name(inputs: Iterable[NextInput]) -> dict[str, NextInput]:
    """Give each input a name of its own, also where letter case does not count."""
    named: dict[str, NextInput] = {}
    taken: set[str] = set()
    for one in inputs:
        numbered = (f"{one.stem}-{number}" if number > 1 else one.stem for number in count(1))
        stem = next(stem for stem in numbered if stem.casefold() not in taken)
        taken.add(stem.casefold())
        named[f"{stem}.xlsx"] = one
    return named
