"""Reading all the inputs of one calculation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from eqbook.inputs import kept_questions
from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.logs.histories import current_outlines
from eqbook.inputs.logs.outline import OUTLINE
from eqbook.inputs.logs.steps import LogReader
from eqbook.inputs.model import Entry, Inputs, Options, SourceFile
from eqbook.inputs.notation.dates import ORDERS
from eqbook.inputs.notation.numbers import significant
from eqbook.inputs.notation.units import KILOJOULES_PER_EV, parse_unit
from eqbook.inputs.schema import ASSUMPTIONS, HIGHEST_ENERGY, Schema, Schemas, schema_for
from eqbook.inputs.settings import REVIEWED, Settings
from eqbook.inputs.survey import Survey, survey_file, survey_frame
from eqbook.inputs.tables.account import account_of
from eqbook.inputs.tables.cells import Conventions, unit_choices
from eqbook.inputs.tables.entries import TableReader
from eqbook.inputs.tables.finding import fault_of_header
from eqbook.inputs.tables.labels import Labels
from eqbook.inputs.tables.merging import build_tables, resolve_links, unify_spellings
from eqbook.inputs.tables.strays import report_strays
from eqbook.inputs.tables.types import with_optional_conditions
from eqbook.inputs.tables.unread import settle_unread
from eqbook.inputs.undecided import settle_kinds
from eqbook.problems import Finding, InputError, counted, grouped, progress, refuse, short_list

Source = Path | tuple[str, pd.DataFrame]


@dataclass(frozen=True)
class Reading:
    """How far some files were understood. If there are `problems`, `inputs` is None."""

    files: list[SourceFile]
    warnings: list[Finding]
    problems: list[str]
    inputs: Inputs | None


@dataclass(frozen=True)
class Gathered:
    """The rows of some files, before they are checked against each other.

    is_whole: whether every table in the files could be read.
    """

    entries: dict[Schema, list[Entry]]
    surveys: list[Survey]
    labels: Labels
    settings: Settings
    feedback: Feedback
    is_whole: bool


def read_inputs(
    sources: Sequence[Source], schemas: Schemas, options: Options, *, as_issued: bool = False
) -> Inputs:
    """Return the validated inputs, or raise one error that names every bad cell."""
    reading = read(sources, schemas, options, as_issued=as_issued)
    if reading.inputs is None:
        raise InputError(*reading.problems)
    return reading.inputs


def read(
    sources: Sequence[Source], schemas: Schemas, options: Options, *, as_issued: bool = False
) -> Reading:
    """Read all sources, and make validated tables of their rows.

    With `as_issued`, a record is read exactly as it was issued, for `verify` and `diff`.
    """
    found = gather(sources, schemas, options, as_issued=as_issued)
    feedback, labels, settings = found.feedback, found.labels, found.settings
    if found.is_whole:  # Otherwise a name may seem unknown only because its table was not read.
        resolve_links(found.entries, feedback)
    tables = build_tables(found.entries, settings, feedback)
    files = [survey.file for survey in found.surveys]
    if not (feedback.problems or tables.keys() - {ASSUMPTIONS}):
        names = ", ".join(file.name for file in files)
        feedback.refuse(names, "the tables are blank. Fill in rows under their headers.")
    if not feedback.problems:
        earlier = [survey for survey in found.surveys if survey.summary]
        feedback.warnings = kept_questions.keep(tables, feedback.warnings, earlier, settings)
    origins = {key: origin for key, origin in labels.origins.items() if key in labels.settings}
    inputs = Inputs(tables, settings, origins, labels.identification, files, feedback.warnings)
    problems = grouped(feedback.problems)
    warnings = list(dict.fromkeys(feedback.warnings))
    return Reading(files, warnings, problems, None if problems else inputs)


def gather(
    sources: Sequence[Source], schemas: Schemas, options: Options, *, as_issued: bool = False
) -> Gathered:
    """Decide what each sheet and column is, and then read the values of its rows."""
    feedback, options = Feedback(), _checked(options)
    surveys = _survey(sources, schemas, options, feedback, as_issued)
    if any(table.header.schema.lists_types for survey in surveys for table in survey.tables):
        # Other tables need fewer columns now, which can change what a sheet is found to hold.
        feedback, of_types = Feedback(), tuple(map(with_optional_conditions, schemas))
        surveys = _survey(sources, of_types, options, feedback, as_issued)
    settle_kinds(surveys, options, feedback)
    is_whole = not feedback.problems
    conventions = [survey.conventions(options) for survey in surveys]
    labels = _read_labels(surveys, conventions, options, feedback)
    settings = labels.complete_settings()
    entries: dict[Schema, list[Entry]] = {schema: [] for schema in schemas}
    for survey, convention in zip(surveys, conventions, strict=True):
        rows_before = sum(map(len, entries.values()))
        is_whole &= _read_file(survey, convention, settings, options, feedback, entries)
        is_unused = sum(map(len, entries.values())) == rows_before and not survey.labelled
        if is_unused and len(surveys) > 1 and not feedback.problems:
            message = f"{survey.file.name} has no filled rows and is not used."
            feedback.warn("unused-sheet", survey.file.name, message)
    histories = entries[schema_for(schemas, "log")]
    _supply_energy(histories, options.activation_energy, feedback)
    entries[OUTLINE] = current_outlines(entries[OUTLINE], histories)
    _check_names_given(options, feedback)
    if not as_issued:
        unify_spellings(entries)
    return Gathered(entries, surveys, labels, settings, feedback, is_whole)


def _check_names_given(options: Options, feedback: Feedback) -> None:
    """Report each name in --column or --ignore-column that matched nothing."""
    for option, names in (
        ("--column", options.columns),
        ("--ignore-column", options.ignore_columns),
    ):
        for name in (name for name in names if name not in feedback.matched):
            message = (
                f'no column or sensor that it applies to is named "{name}". "eqbook read" lists '
                "the columns."
            )
            if option == "--column":
                feedback.refuse(option, message)
            else:
                feedback.warn("unused-option", option, f"{option}: {message}")


def _checked(options: Options) -> Options:
    """Return the options with their units in standard spelling, or refuse those that are wrong."""
    problems, units = [], {}
    for kind in ("temperature", "time"):
        if (stated := getattr(options, f"{kind}_unit")) is not None:
            units[kind] = parse_unit(stated, kind)
            if not units[kind]:
                problems.append(f'--{kind}-unit: "{stated}" is not {unit_choices(kind)}.')
    if options.date_order not in (None, *ORDERS):
        problems.append(f'--date-order: "{options.date_order}" is not dmy or mdy.')
    if options.decimal not in (None, "point", "comma"):
        problems.append(f'--decimal: "{options.decimal}" is not point or comma.')
    if options.read_as not in (None, "log", "aging"):
        problems.append(f'--as: "{options.read_as}" is not log or aging.')
    energy = options.activation_energy
    if energy is not None and not 0 < energy <= HIGHEST_ENERGY:
        problems.append(
            f"--activation-energy: {energy:g} is not above 0 and up to {HIGHEST_ENERGY:g} eV. "
            f"If it is in kJ/mol, divide it by {KILOJOULES_PER_EV:.3f}."
        )
    refuse(problems)
    return replace(options, temperature_unit=units.get("temperature"), time_unit=units.get("time"))


def _survey(
    sources: Sequence[Source],
    schemas: Schemas,
    options: Options,
    feedback: Feedback,
    as_issued: bool,
) -> list[Survey]:
    """Find out what each source holds. The same content given twice is refused."""
    surveys: list[Survey] = []
    for source in sources:
        with feedback.collecting(source.name if isinstance(source, Path) else source[0]):
            if isinstance(source, Path):
                progress.info("Reading %s", source.name)
                survey = survey_file(source, schemas, options, feedback, as_issued=as_issued)
            else:
                survey = survey_frame(source[1], source[0], schemas, options, feedback)
            if any(
                (survey.tables or survey.undecided) and survey.file.sha256 == other.file.sha256
                for other in surveys
            ):
                raise InputError(
                    f"{survey.file.name}: the same content is given twice. Give it once."
                )
            surveys.append(survey)
    return surveys


def _read_labels(
    surveys: list[Survey], conventions: list[Conventions], options: Options, feedback: Feedback
) -> Labels:
    """Read the Settings and Record sheets of all files."""
    labels = Labels(feedback)
    with_units = []
    for survey, convention in zip(surveys, conventions, strict=True):
        for labelled in survey.labelled:
            label = labelled.column.field.key
            if survey.is_record and label in REVIEWED:
                message = (
                    f'"{label}" is not carried over: a new record needs a new check and approval.'
                )
                feedback.warn("sign-off-cleared", str(labelled.place), message)
            elif labelled.column.field.unit:
                with_units.append((labelled, convention))
            else:
                labels.add(labelled, convention)
    emily = next((survey for survey in surveys if survey.is_emily), None)
    if options.kelvin_offset is not None:
        labels.set_kelvin_offset(options.kelvin_offset, "--kelvin-offset")
    elif emily and "Kelvin_offset" not in labels.settings:
        labels.set_kelvin_offset(273, f"implied by {emily.file.name}")
    # These come last, since the offsets and the length of a year convert them.
    for labelled, convention in with_units:
        labels.add(labelled, convention)
    return labels


def _read_file(
    survey: Survey,
    conventions: Conventions,
    settings: Settings,
    options: Options,
    feedback: Feedback,
    entries: dict[Schema, list[Entry]],
) -> bool:
    """Add a file's rows to `entries`, and say whether every table in it could be read."""
    unread = len(survey.tables) + len(survey.logs)
    for table in survey.tables:
        origin, name = table.grid.origin, table.header.schema.name
        if fault := fault_of_header(table):
            feedback.refuse(*fault)
        if fault or not settle_unread(table, options, feedback):
            survey.file.sheets.append(account_of(table, [], {}))
            continue
        unread -= 1
        report_strays(table, feedback)
        reader = TableReader(table, conventions, settings, options, feedback)
        rows = reader.read()
        entries[next(schema for schema in entries if schema.name == name)] += rows
        if rows:
            survey.file.sheets.append(account_of(table, rows, reader.units))
        if rows and len(survey.file.notes) < 20:
            sheet = (
                f' on the sheet "{tidy(origin.sheet)}"' if origin.sheet not in ("", name) else ""
            )
            notes = short_list(sorted(row + 1 for row, _ in table.notes))
            passed = (f", with notes in row {notes} skipped") if notes else ""
            survey.file.notes.append(f"{name}: {counted(len(rows), 'row')}{sheet}{passed}.")
    if conventions.decimal_marks == {","}:
        survey.file.notes.append("Numbers typed as text have a decimal comma.")
    if len(conventions.date_orders) == 1 and survey.tables:
        survey.file.notes.append(
            f"Dates typed as text are in the order {min(conventions.date_orders)}."
        )
    for grid, layout in survey.logs:
        with feedback.collecting(str(grid.origin)):
            name = survey.log_name(grid)
            log = LogReader(grid, layout, name, survey.file, settings, options, feedback)
            for history in log.read():
                entries[schema_for(survey.schemas, "log")] += history.rows
                entries[OUTLINE] += history.outline
            unread -= 1
    return not unread


def _supply_energy(entries: list[Entry], energy: float | None, feedback: Feedback) -> None:
    """Give --activation-energy to each history that has none."""
    if energy is None:
        return
    supplied = {entry.values.get("history") for entry in entries if entry.values.get("energy")}
    used = False
    for entry in entries:
        if entry.values.get("history") not in supplied:
            supplied.add(entry.values.get("history"))
            entry.values["energy"], used = significant(energy), True
            entry.units = {**entry.units, "energy": "eV"}
            entry.remarks.append("energy from --activation-energy")
    if not used:
        message = "--activation-energy is not used: it is only for histories that have no energy."
        feedback.warn("unused-option", "--activation-energy", message)
