"""Deciding what each sheet of a file holds: tables, labels, a log, or nothing of use."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from eqbook import sheet_names
from eqbook.files import sha256_later
from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats import text, workbook_grids
from eqbook.inputs.formats.frames import FRAME, frame_grid
from eqbook.inputs.formats.grid import Grid, Raw, tidy
from eqbook.inputs.kinds import Undecided, numbered_log, stamped_log
from eqbook.inputs.logs.layout import LogLayout, numbered_layout
from eqbook.inputs.model import NOT_READ, Options, Place, SheetAccount, SourceFile
from eqbook.inputs.notation.dates import settled_orders
from eqbook.inputs.notation.numbers import decimal_marks, parse_number
from eqbook.inputs.schema import Field, Schemas, schema_for
from eqbook.inputs.tables.cells import Conventions
from eqbook.inputs.tables.emily import emily_tables
from eqbook.inputs.tables.finding import FoundTable, find_tables
from eqbook.inputs.tables.headers import key_of
from eqbook.inputs.tables.labels import Labelled, label_sheet, labelled_values
from eqbook.inputs.tables.ovens import oven_tables
from eqbook.inputs.tables.ranges import as_steps
from eqbook.problems import InputError, suggest

_ONLY_IN_RECORDS = {sheet_names.SUMMARY, sheet_names.RECONCILIATION, sheet_names.LISTING}


@dataclass
class Survey:
    """What one file holds.

    summary, account: the texts on a record's sheets Summary and Warnings, and How it was read.
    """

    file: SourceFile
    schemas: Schemas
    options: Options
    tables: list[FoundTable] = field(default_factory=list)
    labelled: list[Labelled] = field(default_factory=list)
    logs: list[tuple[Grid, LogLayout]] = field(default_factory=list)
    undecided: list[Undecided] = field(default_factory=list)
    summary: list[list[str]] = field(default_factory=list)
    account: list[list[str]] = field(default_factory=list)
    is_record: bool = False
    is_emily: bool = False
    has_labels: bool = False

    @property
    def is_recognised(self) -> bool:
        return bool(self.has_labels or self.logs or self.tables or self.undecided)

    def add_log(self, grid: Grid, log: LogLayout | Undecided) -> bool:
        """Add a log, or a sheet that may be one."""
        if isinstance(log, Undecided):
            self.undecided.append(log)
        else:
            self.logs.append((grid, log))
        return True

    def log_name(self, grid: Grid) -> str:
        """Return a log's name: the file's if it holds nothing else, and otherwise the sheet's."""
        is_file = len(self.logs) + len(self.undecided) == 1 and not self.tables
        return (tidy(grid.stem) if is_file and grid.origin.file != FRAME else grid.title)[:190]

    def conventions(self, options: Options) -> Conventions:
        """Work out how the file writes numbers and dates, from all its cells together."""
        texts = [(field, raw) for field, raw in self.cells() if isinstance(raw, str)]
        marks = decimal_marks(raw for field, raw in texts if field.is_number)
        orders = settled_orders(raw for field, raw in texts if field.kind == "date")
        sources = (table.grid.delimited for table in self.tables)
        return Conventions(
            frozenset({"point": ".", "comma": ","}[options.decimal] if options.decimal else marks),
            frozenset([options.date_order] if options.date_order else orders),
            semicolons=any(source and source.delimiter == ";" for source in sources),
        )

    def cells(self) -> Iterator[tuple[Field, Raw | None]]:
        """Yield every cell that was found, with the field that it belongs to."""
        for table in self.tables:
            for column in table.header.columns.values():
                yield from ((column.field, line.get(column.index)) for _, line in table.rows)
        yield from ((labelled.column.field, labelled.raw) for labelled in self.labelled)


def survey_file(
    path: Path, schemas: Schemas, options: Options, feedback: Feedback, *, as_issued: bool
) -> Survey:
    """Find out what a file holds. With `as_issued`, look only at a record's input sheets."""
    survey = Survey(SourceFile(tidy(path.name), sha256_later(path)), schemas, options)
    grids = workbook_grids(path)
    if grids is None:
        return _survey_text(path, survey, options, feedback)
    survey.is_record = {grid.origin.sheet for grid in grids} >= _ONLY_IN_RECORDS
    if survey.is_record and not as_issued:
        survey.summary = _texts_on(grids, sheet_names.SUMMARY, sheet_names.WARNINGS)
        survey.account = _texts_on(grids, sheet_names.READING)
    if as_issued or survey.is_record:
        inputs = {*(schema.name for schema in schemas), *sheet_names.LABELLED}
        kept = inputs if as_issued else inputs | _added_sheets(grids)
        grids = [grid for grid in grids if grid.origin.sheet in kept]
    return _survey_sheets(grids, survey, feedback)


def survey_frame(
    frame: pd.DataFrame, name: str, schemas: Schemas, options: Options, feedback: Feedback
) -> Survey:
    """Find the tables and logs in a DataFrame."""
    digest = hashlib.sha256(frame.to_csv(lineterminator="\n").encode(errors="replace"))
    survey = Survey(SourceFile(tidy(f"{FRAME} {name}"), digest.hexdigest), schemas, options)
    return _survey_sheets([frame_grid(frame, name)], survey, feedback)


def _texts_on(grids: list[Grid], *sheets: str) -> list[list[str]]:
    """Return the texts in each row of some of a record's sheets."""
    return [
        [raw for raw in line.values() if isinstance(raw, str)]
        for grid in grids
        if grid.origin.sheet in sheets
        for _, line in grid.rows()
    ]


def _added_sheets(grids: list[Grid]) -> set[str]:
    """Return the sheets that a user added to a record: those that its summary does not name."""
    summary = next(grid for grid in grids if grid.origin.sheet == sheet_names.SUMMARY)
    in_record = {sheet_names.SUMMARY, *(raw for _, line in summary.rows() for raw in line.values())}
    return {grid.origin.sheet for grid in grids if tidy(grid.origin.sheet) not in in_record}


def _survey_sheets(grids: list[Grid], survey: Survey, feedback: Feedback) -> Survey:
    """Find what each sheet holds, and warn about the sheets that are not used."""
    filled = [grid for grid in grids if grid.head]
    unused = [
        grid for grid in filled if not _add_sheet(grid, survey, feedback, is_alone=len(filled) == 1)
    ]
    mute_logs = [grid for grid in unused if _may_be_a_log(grid, survey)]
    # Those are read as they would be alone, if there is nothing else or if a table names them.
    for grid in [grid for grid in mute_logs if not survey.is_recognised or _is_named(grid, survey)]:
        if _add_sheet(grid, survey, feedback):
            unused.remove(grid)
    if not survey.is_recognised:
        raise _nothing_found(survey.file.name)
    survey.file.notes.insert(
        0, f"Read as {'an eqbook record' if survey.is_record else grids[0].how}."
    )
    if not grids[0].knows_formats:
        message = (
            f"In {survey.file.name}, error values read as empty cells and hidden rows cannot be "
            "seen. Save it as .xlsx to have both checked."
        )
        feedback.warn("limited-format", survey.file.name, message)
    for grid in unused:
        if grid.origin.sheet != sheet_names.INSTRUCTIONS:
            message = (
                f'The sheet "{tidy(grid.origin.sheet)}" in {survey.file.name} has no known table '
                "and is not used."
            )
            if grid in mute_logs:
                message += " If it is a log, name its columns of temperatures with --column."
            feedback.warn("unused-sheet", tidy(str(grid.origin)), message)
            survey.file.sheets.append(SheetAccount(tidy(grid.origin.sheet), NOT_READ))
    return survey


def _may_be_a_log(grid: Grid, survey: Survey) -> bool:
    """Whether a sheet has times, and numbers that nothing says are not temperatures."""
    layout = stamped_log(grid, survey.schemas, survey.options) or numbered_layout(grid.head)
    return bool(layout and layout.candidates) and grid.origin.sheet != sheet_names.INSTRUCTIONS


def _is_named(grid: Grid, survey: Survey) -> bool:
    """Whether a table of the same file links to a history with the name of this sheet."""
    name = re.compile(rf"{re.escape(grid.title)}( \d+)?", re.IGNORECASE)
    histories = schema_for(survey.schemas, "log").name
    return any(
        histories in field.links and name.fullmatch(str(raw)) for field, raw in survey.cells()
    )


def _survey_text(path: Path, survey: Survey, options: Options, feedback: Feedback) -> Survey:
    """Try each way of splitting a text file, and keep the first that gives a whole table or log.

    A wrong way may put the words of a faulty header together as another table, with fewer values.
    """
    encoding = text.encoding_of(path, options.encoding)
    aging = schema_for(survey.schemas, "EMILY")
    if (cases := emily_tables(path, encoding, aging)) is not None:
        survey.tables, survey.is_emily = cases, True
        survey.file.notes.append("Read as EMILY's INP.DAT, whose offsets are 273 and 460.")
        return survey
    nearly: Survey | None = None
    for grid in text.grids(path, encoding):
        trial = Survey(survey.file, survey.schemas, options)
        if not _add_sheet(grid, trial, feedback):
            continue
        is_worse = nearly and not trial.logs and _values_in(trial) < _values_in(nearly)
        if not (is_worse or any(table.header.missing for table in trial.tables)):
            trial.file.notes.append(f"Read as {grid.how}.")
            return trial
        nearly = nearly or trial
    if nearly:
        return nearly
    raise _nothing_found(survey.file.name)


def _values_in(survey: Survey) -> tuple[int, int]:
    """Count the plain numbers in a text file's known columns, and then all their cells."""
    cells = [(field, str(raw)) for field, raw in survey.cells() if raw is not None]
    numbers = (parse_number(text) for field, text in cells if field.is_number)
    return sum(1 for number in numbers if number and not number.unit), len(cells)


def _add_sheet(grid: Grid, survey: Survey, feedback: Feedback, *, is_alone: bool = True) -> bool:
    """Add what a sheet holds to the survey, and return whether it holds anything."""
    top = (" ".join(map(str, line.values())) for _, line in grid.head[:4])
    if any(sheet_names.EXAMPLES_NOTE in text for text in top):
        return False
    labels, options = label_sheet(grid), survey.options
    if labels and key_of(grid.title) == key_of(labels):
        return _add_labels(grid, labels, survey, feedback)
    # Among other sheets, one with times is a log only if it speaks of temperatures.
    may_be_mute = (is_alone and not labels) or bool(options.columns) or options.read_as == "log"
    stamped = stamped_log(grid, survey.schemas, options)
    if stamped and (stamped.is_stated or may_be_mute):
        return survey.add_log(grid, stamped)
    tables = _tables(grid, survey.schemas, options.ignore_columns)
    if numbered := numbered_log(grid, tables, options, may_be_mute=may_be_mute):
        return survey.add_log(grid, numbered)
    if labels and all(it.header.missing and len(it.header.columns) < 3 for it in tables):
        return _add_labels(grid, labels, survey, feedback)
    schema = next((schema for schema in survey.schemas if schema.name == grid.origin.sheet), None)
    if schema and not (tables or schema.known_by):
        headings = ", ".join(field.heading for field in schema.fields if field.required)
        raise InputError(f"{grid.origin}: no header row was found. It needs: {headings}.")
    survey.tables += tables
    return bool(tables)


def _add_labels(grid: Grid, labels: str, survey: Survey, feedback: Feedback) -> bool:
    """Add a sheet of labelled values, such as Settings."""
    found = list(labelled_values(grid, labels, feedback))
    survey.file.sheets.append(SheetAccount(tidy(grid.origin.sheet), labels, len(found)))
    survey.labelled += found
    survey.has_labels = True
    return True


def _tables(grid: Grid, schemas: Schemas, ignored: Sequence[str]) -> list[FoundTable]:
    """Return a sheet's complete tables.

    A table that lacks a column is returned too where it is clearly meant as one, so that it can be
    refused by name.
    """
    tables = [as_steps(table, schemas) for table in find_tables(grid, schemas, ignored)]
    if any(not table.header.missing for table in tables):
        return [table for table in tables if not table.header.missing or _has_data(table)]
    if (by_oven := oven_tables(grid, schemas, ignored)) or not tables:
        return by_oven
    best = max(tables, key=lambda table: len(table.header.columns))
    if best.header.schema.known_by:
        is_known = best.header.columns.keys() & set(best.header.schema.known_by)
        return [best] if is_known and len(best.header.columns) > 1 else []
    is_meant = len(best.header.columns) > len(best.header.missing) or not grid.origin.sheet
    return [best] if is_meant or best.header.is_titled else []


def _has_data(table: FoundTable) -> bool:
    """Whether a table has most of its columns, and rows that fill three of them."""
    is_filled = any(len(table.used(line)) > 2 for _, line in table.rows)
    return is_filled and len(table.header.columns) > 2 * len(table.header.missing)


def fault_of_header(table: FoundTable) -> tuple[Place | str, str] | None:
    """Return the place and the message of the refusal, if a table's header is not complete."""
    header, origin = table.header, table.grid.origin
    if len(table.grid.head) == 1 and (header.missing or header.repeated):
        return str(origin), "it has a header and no rows. Fill it in, or export it again."
    if not header.missing:
        return None
    used = {column.index for column in header.columns.values()}
    others = [str(raw) for index, raw in table.line.items() if index not in used]
    wanted = " and ".join(f'"{field.heading}"' for field in header.missing)
    hint = suggest(header.missing[0].heading, others).replace("Did you mean", "Is it")
    return origin.cell(table.row, min(table.line)), (
        f"this looks like the table {header.schema.name}, but it has no column {wanted}.{hint} "
        "Add or rename the header."
    )


def _nothing_found(file: str) -> InputError:
    """Return the error for a file that has no table and no log."""
    return InputError(
        f"{file}: no table or temperature log was found. A table needs a row of headers, such as "
        '"Material, Temperature (°C), Time (h)". "eqbook template" lists blank ones.'
    )
