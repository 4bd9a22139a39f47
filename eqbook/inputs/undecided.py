"""Deciding on each sheet that may be a log or a table, once all files have been seen."""

from collections.abc import Collection, Sequence

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.kinds import Kind, Undecided, decide, doubt_about
from eqbook.inputs.model import Options, SheetAccount
from eqbook.inputs.schema import Form, schema_for
from eqbook.inputs.survey import Survey
from eqbook.inputs.tables.finding import find_tables


def settle_kinds(surveys: Sequence[Survey], options: Options, feedback: Feedback) -> None:
    """Make each undecided sheet a log or a table, or refuse it.

    The option --as decides the doubtful sheets. If none is doubtful, it decides all that could be
    either.
    """
    sheets = [(survey, sheet) for survey in surveys for sheet in survey.undecided]
    links = _links(surveys) if sheets else {}
    is_alone = not any(survey.tables or survey.logs for survey in surveys)
    named = [_forms_naming(links, survey, sheet) for survey, sheet in sheets]
    kinds = [
        decide(sheet, forms, options, is_alone=is_alone)
        for (_, sheet), forms in zip(sheets, named, strict=True)
    ]
    for (survey, sheet), forms, kind in zip(sheets, named, kinds, strict=True):
        if options.read_as and (kind == "doubt" or ("doubt" not in kinds and not forms)):
            kind, forms = "log" if options.read_as == "log" else "table", {"lives by oven"}
            survey.file.notes.append(f"Taken as {options.read_as} by --as.")
        _add_as(survey, sheet, kind, forms, feedback)
    for survey in surveys:
        survey.undecided.clear()


def _add_as(
    survey: Survey, sheet: Undecided, kind: Kind, forms: Collection[Form], feedback: Feedback
) -> None:
    """Add a sheet to its survey as the kind that was decided."""
    if kind == "doubt":
        feedback.refuse(str(sheet.grid.origin), doubt_about(sheet))
        survey.file.sheets.append(SheetAccount(tidy(sheet.grid.origin.sheet), "a log or a table"))
    elif kind == "log":
        survey.logs.append((sheet.grid, sheet.layout))
    else:
        wanted: list[Form] = [kind for kind in ("elapsed log", "lives by oven") if kind in forms]
        schemas = tuple(schema_for(survey.schemas, form) for form in wanted[:1])
        found = find_tables(sheet.grid, schemas, survey.options.ignore_columns) if schemas else []
        survey.tables += [table for table in found if not table.header.missing] or sheet.tables


def _links(surveys: Sequence[Survey]) -> dict[str, set[Form]]:
    """Map each name that a table links to, to the forms of the tables it is looked up in."""
    links: dict[str, set[Form]] = {}
    for survey in surveys:
        for table in survey.tables:
            for column in table.header.columns.values():
                targets = (schema for schema in survey.schemas if schema.name in column.field.links)
                if forms := {form for schema in targets for form in schema.also_from}:
                    for name in {str(line.get(column.index)) for _, line in table.rows}:
                        links.setdefault(name.casefold(), set()).update(forms)
    return links


def _forms_naming(links: dict[str, set[Form]], survey: Survey, sheet: Undecided) -> set[Form]:
    """Return the forms of the tables in which some link looks for this sheet's name."""
    names = (sheet.grid.title, survey.log_name(sheet.grid), f"{survey.log_name(sheet.grid)} 1")
    return set().union(*(links.get(name.casefold(), ()) for name in names))
