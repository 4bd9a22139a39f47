"""Reading the new rows for `impact`, and checking that the archive uses them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from eqbook.archive import names
from eqbook.archive.catalogue import Filed
from eqbook.archive.names import KINDS, Name, Named
from eqbook.inputs import kept_questions, reader
from eqbook.inputs.logs.outline import OUTLINE
from eqbook.inputs.model import Entry, Options
from eqbook.inputs.settings import SETTINGS, Settings
from eqbook.inputs.tables.merging import build_tables
from eqbook.methods.registry import SCHEMAS
from eqbook.methods.weighted_temperature.table import HISTORY
from eqbook.problems import Finding, refuse, short_list
from eqbook.report.subjects import nearest

_WITH_A_HISTORY = (OUTLINE.name, kept_questions.KEPT_QUESTIONS.name)


@dataclass(frozen=True)
class NewRows:
    """The rows under each name, and the warnings from reading them.

    outlines, questions: the rows of Log outline and of Questions from reading that go with them.
    """

    groups: dict[Name, Named]
    outlines: list[Entry]
    questions: list[Entry]
    warnings: list[Finding]


def read_new_rows(files: Sequence[Path], options: Options) -> NewRows:
    """Read the files. Whatever they hold must be able to replace rows, or it is refused."""
    found = reader.gather(files, SCHEMAS, options)
    feedback, source = found.feedback, short_list(file.name for file in files)
    tables = build_tables(found.entries, found.settings, feedback)
    for schema, table in tables.items():
        if schema.name not in (*KINDS, *_WITH_A_HISTORY):
            message = (
                f"the table {schema.name} cannot be changed in this way. Give only new rows of "
                f"{', '.join(KINDS)}, or logs."
            )
            feedback.refuse(str(table.entries[0].origin), message)
    for key in (key for key in SETTINGS if found.settings[key] != Settings()[key]):
        message = f"{SETTINGS[key].field.label} is set, but each record keeps its own. Delete it."
        feedback.refuse(source, message)
    if not (feedback.problems or tables):
        feedback.refuse(source, "the tables are blank. Fill in rows under their headers.")
    refuse(feedback.problems)
    warnings = kept_questions.keep(tables, feedback.warnings, [], found.settings)
    rows = {
        schema.name: [_in_its_unit(entry, table.units) for entry in table.entries]
        for schema, table in tables.items()
    }
    refuse(_in_two_tables(rows))
    outlines, questions = (rows.get(table, []) for table in _WITH_A_HISTORY)
    plain = [Finding(warning.code, warning.where, warning.message) for warning in warnings]
    return NewRows(names.by_name(rows), outlines, questions, list(dict.fromkeys(plain)))


def _in_its_unit(entry: Entry, units: dict[str, str]) -> Entry:
    """Give a row the units to which its table converted it."""
    entry.units = {**entry.units, **{key: unit for key, unit in units.items() if unit}}
    return entry


def _in_two_tables(rows: names.Rows) -> Iterator[str]:
    """Yield a problem for each name that is given twice, or in two spellings."""
    seen: dict[Name, tuple[str, Name]] = {}
    for table in (table for table in rows if table in KINDS):
        for name, named in names.by_name({table: rows[table]}).items():
            if (first := seen.setdefault(name.key, (table, name))) != (table, name):
                place = named.entries[0].place("")
                yield f"{place}: the {first[1]} is in {first[0]} already. Give each name once."


def refuse_unused(new: NewRows, records: Sequence[Filed]) -> None:
    """Refuse each name that no record in force uses, and that no other new row leads to."""
    used = {name for record in records if record.is_in_force for name in record.contents.uses}
    reached = names.reached_from(used, new.groups)
    refuse(
        f"{named.entries[0].place('')}: no current record uses the {name}. "
        + _advice(name, used, records)
        for name, named in new.groups.items()
        if name not in reached
    )


def _advice(name: Name, used: set[Name], records: Iterable[Filed]) -> str:
    """Say what may have been meant by a name that is not used."""
    if other := next((it for it in sorted(used) if it.key.text == name.key.text), None):
        tables = " or ".join(table for table, kind in KINDS.items() if kind == other.kind)
        return f"They use a {other}. To change that, give its rows in {tables}."
    if any(name.key == it.key for record in records for it in record.contents.uses):
        return "Only superseded records do. Leave it out."
    alike = sorted(it.text for it in used if it.kind == name.kind) or sorted(it.text for it in used)
    offer = nearest(name.text, alike).replace("It has", "They use") if alike else "Leave it out."
    is_a_log = name.kind == KINDS[HISTORY.name]
    return offer + (" A log's history has the name of its file." if is_a_log else "")
