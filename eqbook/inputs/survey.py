"""Surveying a file: which of its sheets are used, or how its text is split into cells."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from eqbook import sheet_names
from eqbook.files import sha256_later
from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats import text, workbook_grids
from eqbook.inputs.formats.frames import FRAME, frame_grid
from eqbook.inputs.formats.grid import Grid, tidy
from eqbook.inputs.kinds import Undecided
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.model import NOT_READ, Options, SheetAccount, SourceFile
from eqbook.inputs.notation.dates import settled_orders
from eqbook.inputs.notation.numbers import decimal_marks, parse_number
from eqbook.inputs.schema import Schemas, schema_for
from eqbook.inputs.sheets import FoundSheet, cells_of, sheet_of
from eqbook.inputs.tables.cells import Conventions
from eqbook.inputs.tables.emily import emily_tables
from eqbook.inputs.tables.finding import FoundTable
from eqbook.inputs.tables.labels import Labelled
from eqbook.problems import InputError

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

    def add(self, sheet: FoundSheet) -> None:
        """Add what a sheet holds."""
        self.tables += sheet.tables
        if isinstance(sheet.log, Undecided):
            self.undecided.append(sheet.log)
        elif sheet.log:
            self.logs.append((sheet.grid, sheet.log))
        if sheet.labels:
            name = tidy(sheet.grid.origin.sheet)
            self.file.sheets.append(SheetAccount(name, sheet.labels, len(sheet.labelled)))
            self.labelled += sheet.labelled

    def log_name(self, grid: Grid) -> str:
        """Return a log's name: the file's if it holds nothing else, and otherwise the sheet's."""
        is_file = len(self.logs) + len(self.undecided) == 1 and not self.tables
        return (tidy(grid.stem) if is_file and grid.origin.file != FRAME else grid.title)[:190]

    def conventions(self, options: Options) -> Conventions:
        """Work out how the file writes numbers and dates, from all its cells together."""
        cells = cells_of(self.tables, self.labelled)
        texts = [(field, raw) for field, raw in cells if isinstance(raw, str)]
        marks = decimal_marks(raw for field, raw in texts if field.is_number)
        orders = settled_orders(raw for field, raw in texts if field.kind == "date")
        sources = (table.grid.delimited for table in self.tables)
        return Conventions(
            frozenset({"point": ".", "comma": ","}[options.decimal] if options.decimal else marks),
            frozenset([options.date_order] if options.date_order else orders),
            semicolons=any(source and source.delimiter == ";" for source in sources),
        )


def survey_file(
    path: Path, schemas: Schemas, options: Options, feedback: Feedback, *, as_issued: bool
) -> Survey:
    """Find out what a file holds. With `as_issued`, look only at a record's input sheets."""
    survey = Survey(SourceFile(tidy(path.name), sha256_later(path)), schemas, options)
    grids = workbook_grids(path)
    if grids is None:
        return _survey_text(path, survey, feedback)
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
    sheets = [
        sheet_of(grid, survey.schemas, survey.options, feedback, is_alone=len(filled) == 1)
        for grid in filled
    ]
    for sheet in sheets:
        survey.add(sheet)
    has_nothing_else = not any(sheet.is_used for sheet in sheets)
    for sheet in sheets:
        if sheet.mute_log and (has_nothing_else or _is_named(sheet.grid, survey)):
            sheet.log = sheet.mute_log
            survey.add(sheet)
    if not any(sheet.is_used for sheet in sheets):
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
    for sheet in sheets:
        if not sheet.is_used and sheet.grid.origin.sheet != sheet_names.INSTRUCTIONS:
            _note_as_unused(sheet, survey.file, feedback)
    return survey


def _note_as_unused(sheet: FoundSheet, file: SourceFile, feedback: Feedback) -> None:
    origin = sheet.grid.origin
    message = f'The sheet "{tidy(origin.sheet)}" in {file.name} has no known table and is not used.'
    if sheet.mute_log:
        message += " If it is a log, name its columns of temperatures with --column."
    feedback.warn("unused-sheet", tidy(str(origin)), message)
    file.sheets.append(SheetAccount(tidy(origin.sheet), NOT_READ))


def _is_named(grid: Grid, survey: Survey) -> bool:
    """Whether a table of the same file links to a history with the name of this sheet."""
    name = re.compile(rf"{re.escape(grid.title)}( \d+)?", re.IGNORECASE)
    histories = schema_for(survey.schemas, "log").name
    cells = cells_of(survey.tables, survey.labelled)
    return any(histories in field.links and name.fullmatch(str(raw)) for field, raw in cells)


def _survey_text(path: Path, survey: Survey, feedback: Feedback) -> Survey:
    """Find what a text file holds."""
    encoding = text.encoding_of(path, survey.options.encoding)
    aging = schema_for(survey.schemas, "EMILY")
    if (cases := emily_tables(path, encoding, aging)) is not None:
        survey.tables, survey.is_emily = cases, True
        survey.file.notes.append("Read as EMILY's INP.DAT, whose offsets are 273 and 460.")
        return survey
    ways = (
        sheet_of(grid, survey.schemas, survey.options, feedback, is_alone=True)
        for grid in text.grids(path, encoding)
    )
    if not (sheet := _best_way(way for way in ways if way.is_used)):
        raise _nothing_found(survey.file.name)
    survey.add(sheet)
    survey.file.notes.append(f"Read as {sheet.grid.how}.")
    return survey


def _best_way(ways: Iterable[FoundSheet]) -> FoundSheet | None:
    """Return the first way to split a text that gives a whole table or a log, or else the first.

    A wrong way may put the words of a faulty header together as another table, with fewer values.
    """
    first: FoundSheet | None = None
    for way in ways:
        is_worse = (
            first and not isinstance(way.log, LogLayout) and _values_in(way) < _values_in(first)
        )
        if not (is_worse or any(table.header.missing for table in way.tables)):
            return way
        first = first or way
    return first


def _values_in(sheet: FoundSheet) -> tuple[int, int]:
    """Count the plain numbers in a text file's known columns, and then all their cells."""
    cells = cells_of(sheet.tables, sheet.labelled)
    filled = [(field, str(raw)) for field, raw in cells if raw is not None]
    numbers = (parse_number(text) for field, text in filled if field.is_number)
    return sum(1 for number in numbers if number and not number.unit), len(filled)


def _nothing_found(file: str) -> InputError:
    """Return the error for a file that has no table and no log."""
    return InputError(
        f"{file}: no table or temperature log was found. A table needs a row of headers, such as "
        '"Material, Temperature (°C), Time (h)". "eqbook template" lists blank ones.'
    )
