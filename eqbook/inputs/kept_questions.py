"""Keeping the questions that reading raises, so that a revision cannot lose them.

A record holds its inputs as they were read. Reading it again would not show a spike in the log that
it came from. So each such question becomes a row of an input table, and is raised from there.
"""

from collections.abc import Iterator, Sequence

from eqbook.inputs import misreadings
from eqbook.inputs.feedback import GUESSED
from eqbook.inputs.misreadings.record import ReadRecord
from eqbook.inputs.model import Doubt, Entry, InputTable, Origin
from eqbook.inputs.schema import Field, Schema
from eqbook.inputs.settings import Settings
from eqbook.inputs.survey import Survey
from eqbook.problems import Finding

CORRECTED_SOURCE = "corrected-source"
CODES = (GUESSED, "spike", "level-shift", CORRECTED_SOURCE)
KEPT_QUESTIONS = Schema(
    "Questions from reading",
    (
        Field("code", "Question code", "name", "", "The code of the question."),
        Field("subject", "Raised on", "name", "", "The history, material or file."),
        Field(
            "table", "In table", "name", "", "The table that has it. Blank means everything.",
            required=False,
        ),
        Field("message", "What was found", "text", "", "The question in words."),
    ),
    "eqbook writes this table into a record, so that a revision keeps the questions on how the "
    "files were read. Delete a row only when you have replaced the data that it is about.",
    known_by=("message",),
)  # fmt: skip

_FIRST_RELEASE_THAT_KEEPS = (0, 3, 0)
_LONGEST_NAME, _LONGEST_TEXT = 200, 2000
_Tables = dict[Schema, InputTable]


def keep(
    tables: _Tables, warnings: Sequence[Finding], records: Sequence[Survey], settings: Settings
) -> list[Finding]:
    """Add the new questions to their table. Return the warnings, with all of that table's.

    `records` are the inputs that are records.
    """
    new = [warning for warning in warnings if warning.code in CODES and isinstance(warning, Doubt)]
    rows = list(tables[KEPT_QUESTIONS].entries) if KEPT_QUESTIONS in tables else []
    rows += (row for doubt in new for row in _rows_for(doubt, tables))
    for record in records:
        rows += _of_an_older_record(record, tables, settings)
    if not rows:
        return list(warnings)
    places = {doubt.message: doubt.where for doubt in new}
    doubts = list(_doubts(rows, tables, places))
    tables[KEPT_QUESTIONS] = InputTable(KEPT_QUESTIONS, rows, {}, settings)
    return [*(warning for warning in warnings if warning not in new), *doubts]


def _row(origin: Origin, code: str, subject: str, table: str | None, message: str) -> Entry:
    """Return one row of the table, with texts that are short enough to be read again."""
    values = {"code": code, "subject": subject[:_LONGEST_NAME], "table": table}
    return Entry(values | {"message": message[:_LONGEST_TEXT]}, origin, 0, {}, {})


def _rows_for(doubt: Doubt, tables: _Tables) -> list[Entry]:
    """Return a row for the question's subject, or else for each name that its sheet gave."""
    (origin,) = (concerned for concerned in doubt.concerns if isinstance(concerned, Origin))
    names = dict.fromkeys(
        (schema.name_of(entry.values), schema.name)
        for schema, table in tables.items()
        for entry in table.entries
        if entry.origin == origin and schema.name_of(entry.values)
    )
    return [
        _row(origin, doubt.code, name, table, doubt.message)
        for name, table in names
        if doubt.subject in ("", name)
    ]


def _of_an_older_record(survey: Survey, tables: _Tables, settings: Settings) -> Iterator[Entry]:
    """Yield rows for the corrections to a record, and for its warnings if it had no such table."""
    file, summary = survey.file.name, survey.summary
    record = ReadRecord([text for row in summary for text in row], survey.account, tables, settings)
    rows = summary if record.release < _FIRST_RELEASE_THAT_KEEPS else []
    listed = ((row[0], row[-1]) for row in rows if len(row) > 1 and row[0] in CODES)
    for code, message in dict.fromkeys(listed):
        name = message.partition(": ")[0]
        table = next((schema.name for schema in tables if _rows_named(tables[schema], name)), None)
        yield _row(Origin(file), code, name if table else file, table, message)
    for misreading in misreadings.ALL:
        signs = misreading.signs(record) if record.release <= misreading.last_release else ()
        if found := " ".join(text for _, text in signs):
            message = (
                f"{file}: an earlier release wrote this record, and may have misread its input. "
                f"Calculating again from the record cannot mend that. {misreading.fault} {found} "
                f"{misreading.cure}"
            )
            yield _row(Origin(file), CORRECTED_SOURCE, file, None, message)


def _rows_named(table: InputTable, name: str) -> list[Entry]:
    return [entry for entry in table.entries if table.schema.name_of(entry.values) == name]


def _doubts(rows: Sequence[Entry], tables: _Tables, places: dict[str, str]) -> Iterator[Doubt]:
    """Yield one question for all the rows that have the same code and words.

    A subject that is not there may have been renamed. The question then concerns everything.
    """
    first_rows = {
        (schema.name, schema.name_of(entry.values)): entry
        for schema, table in tables.items()
        for entry in reversed(table.entries)
    }
    questions: dict[tuple[str, str], list[Entry]] = {}
    for row in rows:
        questions.setdefault((row.values["code"], row.values["message"]), []).append(row)
    for (code, message), its_rows in questions.items():
        keys = [(row.values.get("table") or "", row.values["subject"]) for row in its_rows]
        concerns = tuple(map(first_rows.__getitem__, keys)) if first_rows.keys() >= {*keys} else ()
        where = places.get(message) or its_rows[0].place("code").where
        yield Doubt(code, where, message, concerns, its_rows[0].values["subject"])
