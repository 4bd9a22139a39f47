"""Deciding what each sheet of a file holds: tables, labels, a log, or nothing of use."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from eqbook.files import sha256
from eqbook.inputs.feedback import Report
from eqbook.inputs.formats import text, workbook_grids
from eqbook.inputs.formats.frames import FRAME, frame_grid
from eqbook.inputs.formats.grid import Grid, Raw, tidy
from eqbook.inputs.logs.layout import LogLayout, find_layout
from eqbook.inputs.model import Options, SourceFile
from eqbook.inputs.notation.dates import settled_orders
from eqbook.inputs.notation.numbers import decimal_marks
from eqbook.inputs.schema import SCHEMAS, Field
from eqbook.inputs.settings import RECORD_SHEET, SETTINGS_SHEET
from eqbook.inputs.tables.cells import Conventions
from eqbook.inputs.tables.emily import emily_sections
from eqbook.inputs.tables.finding import Section, find_sections
from eqbook.inputs.tables.headers import best_header, key_of
from eqbook.inputs.tables.labels import Labelled, label_sheet, labelled_values
from eqbook.problems import InputError, suggest

INPUT_SHEETS = (*SCHEMAS, SETTINGS_SHEET, RECORD_SHEET)
INSTRUCTIONS_SHEET = "Instructions"
_RECORD_SHEETS = {"Summary", "Reconciliation", "Formula listing"}


@dataclass
class Survey:
    """What one file holds."""

    file: SourceFile
    sections: list[Section] = field(default_factory=list)
    labelled: list[Labelled] = field(default_factory=list)
    logs: list[tuple[Grid, LogLayout]] = field(default_factory=list)
    is_record: bool = False
    is_emily: bool = False
    has_labels: bool = False

    @property
    def is_recognised(self) -> bool:
        return bool(self.has_labels or self.logs or self.sections)

    def conventions(self, options: Options) -> Conventions:
        """How the file writes numbers and dates, from all its cells together."""
        texts = [(each, raw) for each, raw in self._cells() if isinstance(raw, str)]
        marks = decimal_marks(raw for each, raw in texts if each.is_number)
        orders = settled_orders(raw for each, raw in texts if each.kind == "date")
        sources = (section.grid.delimited for section in self.sections)
        return Conventions(
            frozenset({"point": ".", "comma": ","}[options.decimal] if options.decimal else marks),
            frozenset([options.date_order] if options.date_order else orders),
            semicolons=any(source and source.delimiter == ";" for source in sources),
        )

    def _cells(self) -> Iterator[tuple[Field, Raw | None]]:
        for section in self.sections:
            for column in section.header.columns.values():
                yield from ((column.field, line.get(column.index)) for _, line in section.rows)
        yield from ((each.column.field, each.raw) for each in self.labelled)


def survey_file(path: Path, options: Options, report: Report, *, as_issued: bool) -> Survey:
    """With `as_issued`, only a record's own input sheets are read."""
    survey = Survey(SourceFile(tidy(path.name), sha256(path)))
    grids = workbook_grids(path)
    if grids is None:
        return _survey_text(path, survey, options, report)
    survey.is_record = {grid.origin.sheet for grid in grids} >= _RECORD_SHEETS
    if as_issued:
        grids = [grid for grid in grids if grid.origin.sheet in INPUT_SHEETS]
    elif survey.is_record:
        grids = _without_workings(grids)
    return _survey_sheets(grids, survey, report)


def survey_frame(frame: pd.DataFrame, name: str, report: Report) -> Survey:
    digest = hashlib.sha256(frame.to_csv(lineterminator="\n").encode(errors="replace"))
    survey = Survey(SourceFile(tidy(f"{FRAME} {name}"), digest.hexdigest()))
    return _survey_sheets([frame_grid(frame, name)], survey, report)


def _without_workings(grids: list[Grid]) -> list[Grid]:
    """A record's own sheets are named in its summary. Any other was added by the user."""
    summary = next(grid for grid in grids if grid.origin.sheet == "Summary")
    own = {"Summary", *(raw for _, line in summary.rows() for raw in line.values())}
    return [
        grid
        for grid in grids
        if grid.origin.sheet in INPUT_SHEETS or tidy(grid.origin.sheet) not in own
    ]


def _survey_sheets(grids: list[Grid], survey: Survey, report: Report) -> Survey:
    filled = [grid for grid in grids if grid.head]
    unused = [grid for grid in filled if not _take(grid, survey, report, is_alone=len(filled) == 1)]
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
        report.warn("limited-format", survey.file.name, message)
    for grid in unused:
        if grid.origin.sheet != INSTRUCTIONS_SHEET:
            message = (
                f'The sheet "{tidy(grid.origin.sheet)}" in {survey.file.name} has no known table '
                "and is not used."
            )
            report.warn("unused-sheet", tidy(str(grid.origin)), message)
    return survey


def _survey_text(path: Path, survey: Survey, options: Options, report: Report) -> Survey:
    encoding = text.encoding_of(path, options.encoding)
    if (cases := emily_sections(path, encoding)) is not None:
        survey.sections, survey.is_emily = cases, True
        survey.file.notes.append("Read as EMILY's INP.DAT, whose offsets are 273 and 460.")
        return survey
    nearly: Survey | None = None
    for grid in text.grids(path, encoding):
        trial = Survey(survey.file)
        if not _take(grid, trial, report):
            continue
        if not any(section.header.missing for section in trial.sections):
            trial.file.notes.append(f"Read as {grid.how}.")
            return trial
        nearly = nearly or trial
    if nearly:
        return nearly
    raise _nothing_found(survey.file.name)


def _take(grid: Grid, survey: Survey, report: Report, *, is_alone: bool = True) -> bool:
    """Add what a sheet holds to the survey, and say whether it holds anything."""
    labels = label_sheet(grid)
    is_named = key_of(grid.title) == key_of(labels or "")
    layout = None if is_named else _log_layout(grid)
    # Among other sheets, one with dates is a log only if it speaks of temperatures.
    if layout and (layout.is_stated or (is_alone and not labels)):
        survey.logs.append((grid, layout))
        return True
    sections = [] if is_named else _tables(grid)
    if labels and all(section.header.missing for section in sections):
        survey.labelled += labelled_values(grid, labels, report)
        survey.has_labels = True
        return True
    if not sections and (schema := SCHEMAS.get(grid.origin.sheet)):
        headings = ", ".join(each.heading for each in schema.fields if each.required)
        raise InputError(f"{grid.origin}: no header row was found. It needs: {headings}.")
    survey.sections += sections
    return bool(sections)


def _tables(grid: Grid) -> list[Section]:
    """A table that lacks a column is kept, to be refused, where it is plainly meant as one."""
    sections = find_sections(grid)
    whole = [section for section in sections if not section.header.missing]
    if whole or not sections:
        return whole
    best = max(sections, key=lambda section: len(section.header.columns))
    is_meant = len(best.header.columns) > len(best.header.missing) or not grid.origin.sheet
    return [best] if is_meant or key_of(grid.title) == key_of(best.header.schema.name) else []


def _log_layout(grid: Grid) -> LogLayout | None:
    """A log's layout, unless the dates or large numbers stand in one of our own tables."""
    layout = find_layout(grid.head)
    if not layout:
        return None
    for row, line in grid.head:
        header = best_header(line, grid.title) if row < layout.first_row else None
        if header and len(header.columns) > 1:
            columns = header.columns.values()
            times = {column.index for column in columns if column.field.kind == "time"}
            is_table = not header.missing and not (
                header.schema.bare and times & set(layout.time_columns)
            )
            if (is_table and (len(columns) > 2 or header.schema.bare)) or len(columns) > 3:
                return None
    return layout


def missing_columns(section: Section) -> str:
    header = section.header
    used = {column.index for column in header.columns.values()}
    others = [str(raw) for index, raw in section.line.items() if index not in used]
    wanted = " and ".join(f'"{each.heading}"' for each in header.missing)
    hint = suggest(header.missing[0].heading, others).replace("Did you mean", "Is it")
    return (
        f"this looks like the table {header.schema.name}, but it has no column {wanted}.{hint} "
        "Add or rename the header."
    )


def _nothing_found(file: str) -> InputError:
    return InputError(
        f"{file}: no table or temperature log was found. A table needs a row of headers, such as "
        '"Material, Temperature (°C), Time (h)". "eqbook template" lists blank ones.'
    )
