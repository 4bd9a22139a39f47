"""Putting new rows into a record's inputs, in place of those that have the same name."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from eqbook.archive import names
from eqbook.archive.names import KINDS, TABLES, Name, Named
from eqbook.archive.new_rows import NewRows
from eqbook.inputs import kept_questions
from eqbook.inputs.feedback import Feedback
from eqbook.inputs.logs.outline import OUTLINE
from eqbook.inputs.model import Entry, Inputs
from eqbook.inputs.schema import SOURCE, Field
from eqbook.inputs.tables.merging import build_tables, resolve_links, unify_spellings
from eqbook.methods.questions.table import ANSWERS
from eqbook.methods.weighted_temperature.table import HISTORY
from eqbook.problems import refuse

_QUESTIONS = kept_questions.KEPT_QUESTIONS.name
_SENSOR = "sensor"


@dataclass
class Revised:
    """A record's rows with the new ones in them. `remarks` say what a reader would not expect."""

    rows: dict[str, list[Entry]]
    replaced: list[Name] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def revised(inputs: Inputs, new: NewRows) -> Revised:
    """Replace the rows that have a new row's name, and add those that the new rows refer to."""
    outcome = Revised({table: list(rows) for table, rows in names.rows_of(inputs).items()})
    old, spelt = names.by_name(outcome.rows), {name.key: name for name in new.groups}
    matches = {name: spelt[name.key] for name in old if name.key in spelt}
    # Where a record keeps apart two names that differ only in case, the exact one is meant.
    matches = {name: it for name, it in matches.items() if name == it or it not in old}
    added = names.reached_from(matches.values(), new.groups) - set(matches.values())
    for name, given in (*matches.items(), *((name, name) for name in new.groups if name in added)):
        table, entries = new.groups[given]
        rows = Named(table, [_renamed(entry, table, name.text) for entry in entries])
        if name in old:
            outcome.remarks += _carry_over(name, old[name], rows)
        _put(outcome.rows, name, old.get(name), rows)
        _put_what_goes_with(outcome.rows, name, given, new)
        outcome.replaced.append(name)
    for name in _left_over(outcome.rows):
        _remove(outcome.rows, HISTORY.name, name)
        _put_what_goes_with(outcome.rows, name, name, NewRows({}, [], [], []))
        outcome.remarks.append(f"The {name} is left out, because nothing names it any more.")
    return outcome


def _left_over(rows: names.Rows) -> list[Name]:
    """Return the histories that have no energy and that no row names. They would be refused."""
    linked = {name.key for table in rows for name in names.links_from(table, rows[table])}
    histories = names.by_name({HISTORY.name: rows.get(HISTORY.name, ())})
    return [
        name
        for name, named in histories.items()
        if name.key not in linked and not _row_with(named.entries, "energy")
    ]


def rebuilt(inputs: Inputs, rows: names.Rows) -> Inputs:
    """Return the inputs with these rows, checked as the reader checks them."""
    entries = {schema: list(map(_copied, rows.get(name, ()))) for name, schema in TABLES.items()}
    feedback = Feedback()
    unify_spellings(entries)
    resolve_links(entries, feedback)
    tables = build_tables(entries, inputs.settings, feedback)
    refuse(feedback.problems)
    warnings = kept_questions.keep(tables, feedback.warnings, [], inputs.settings)
    return replace(inputs, tables=tables, warnings=warnings)


def _copied(entry: Entry, **values: str) -> Entry:
    return replace(entry, values=entry.values | values, remarks=[], converted={})


def _renamed(entry: Entry, table: str, name: str) -> Entry:
    return _copied(entry, **{TABLES[table].fields[0].key: name})


def _put(rows: dict[str, list[Entry]], name: Name, old: Named | None, new: Named) -> None:
    """Put the new rows where the old ones were, or else at the end of their table."""
    table = rows.setdefault(new.table, [])
    at = table.index(old.entries[0]) if old and old.table == new.table else len(table)
    if old:
        _remove(rows, old.table, name)
    rows[new.table][at:at] = new.entries


def _remove(rows: dict[str, list[Entry]], table: str, name: Name) -> None:
    rows[table] = [row for row in rows[table] if names.name_of(table, row) != name]


def _put_what_goes_with(
    rows: dict[str, list[Entry]], name: Name, given: Name, new: NewRows
) -> None:
    """Replace the questions on how a name's rows were read, and a history's outline."""
    asked = [_copied(row, subject=name.text) for row in new.questions if _subject(row) == given]
    others = [row for row in rows.get(_QUESTIONS, ()) if _subject(row) != name]
    rows[_QUESTIONS] = others + asked
    rows[ANSWERS.name] = [
        row for row in rows.get(ANSWERS.name, ()) if not _is_outdated(row, name, asked, others)
    ]
    if name.kind == KINDS[HISTORY.name]:
        kept = [row for row in rows.get(OUTLINE.name, ()) if row.values["history"] != name.text]
        drawn = (row for row in new.outlines if row.values["history"] == given.text)
        rows[OUTLINE.name] = kept + [_copied(row, history=name.text) for row in drawn]


def _subject(question: Entry) -> Name:
    """Return what a question is about. One about an outline is about its history."""
    table = question.values.get("table") or ""
    kind = KINDS.get(HISTORY.name if table == OUTLINE.name else table, "")
    return Name(kind, question.values["subject"])


def _is_outdated(answer: Entry, name: Name, asked: list[Entry], others: list[Entry]) -> bool:
    """Whether an answer was about the old data, or would settle a question on the new data."""
    code, about = answer.values["question"], names.folded(answer.values["about"])
    if code not in kept_questions.CODES or any(_subject(row).key.text == about for row in others):
        return False
    return about == name.key.text or any(row.values["code"] == code for row in asked)


def _carry_over(name: Name, old: Named, new: Named) -> Iterator[str]:
    """Keep the old values about which the new rows are silent, and say what is kept or lost."""
    first, kept, lost = new.entries[0], [], []
    for column in TABLES[old.table].fields:
        if column is SOURCE or not (had := _row_with(old.entries, column.key)):
            continue
        if has := _row_with(new.entries, column.key):
            yield from _other_sensor(name, column, had, has)
        elif old.table == new.table and _is_silent_on(new, column):
            first.values[column.key] = had.values[column.key]
            first.units = {**first.units, column.key: had.units.get(column.key, "")}
            kept.append(column.label)
        elif not column.required and column.key != _SENSOR:
            lost.append(column.label)
    if kept:
        yield f"The {name} keeps what the new rows do not give: {', '.join(kept)}."
    if lost:
        yield f"The {name} LOSES what the new rows leave blank: {', '.join(lost)}."


def _is_silent_on(new: Named, column: Field) -> bool:
    """Whether new rows that have no value in a column mean to leave it as it was.

    A value that holds for a whole group, such as a history's energy, stays if they give no such
    value at all. A thing with one row, such as a zone, keeps the columns that the new file lacks.
    """
    schema = TABLES[new.table]
    if column.once:
        return not any(_row_with(new.entries, other.key) for other in schema.fields if other.once)
    return bool(schema.unique) and column.key not in new.entries[0].columns


def _row_with(entries: Sequence[Entry], key: str) -> Entry | None:
    """Return the first row that has a value in a column."""
    return next((entry for entry in entries if entry.values.get(key) is not None), None)


def _other_sensor(name: Name, column: Field, old: Entry, new: Entry) -> Iterator[str]:
    """Say if a history now comes from another sensor. A log only numbers its histories."""
    was, now = old.values[column.key], new.values[column.key]
    if column.key == _SENSOR and was != now:
        yield f'The {name} was from the sensor "{was}", and is now from "{now}".'
