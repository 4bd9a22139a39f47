"""Deciding on each sheet that may be a log or a table, once all files have been seen."""

import math
import statistics
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Literal

from eqbook.inputs.feedback import Feedback
from eqbook.inputs.formats.grid import tidy
from eqbook.inputs.kinds import Undecided, even_steps, times_in
from eqbook.inputs.logs.layout.words import Meaning
from eqbook.inputs.model import Options, SheetAccount
from eqbook.inputs.schema import Form, schema_for
from eqbook.inputs.survey import Survey
from eqbook.inputs.tables.finding import find_tables
from eqbook.inputs.tables.headers import key_of

Kind = Literal["log", "table", "doubt"]
_FEW, _MANY = 3, 10
_OVENS_APART = 2.0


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
        _decide(sheet, forms, options, is_alone=is_alone)
        for (_, sheet), forms in zip(sheets, named, strict=True)
    ]
    for (survey, sheet), forms, kind in zip(sheets, named, kinds, strict=True):
        if options.read_as and (kind == "doubt" or ("doubt" not in kinds and not forms)):
            kind, forms = "log" if options.read_as == "log" else "table", {"lives by oven"}
            survey.file.notes.append(f"Taken as {options.read_as} by --as.")
        _add_as(survey, sheet, kind, forms, feedback)
    for survey in surveys:
        survey.undecided.clear()


def _decide(sheet: Undecided, named: Collection[Form], options: Options, *, is_alone: bool) -> Kind:
    """Decide whether a sheet is a log, a table or in doubt.

    `named` are the forms of the tables in which other tables look up its name. `is_alone` says that
    there is no other input.
    """
    forms = sheet.tables[0].header.schema.also_from
    if "elapsed log" in named or "lives by oven" in named:
        return "table"
    if "elapsed log" in forms:
        return "log" if "log" in named or is_alone or options.activation_energy else "table"
    return "log" if "log" in named and "log" not in forms else _leaning(sheet)


def _leaning(sheet: Undecided) -> Kind:
    """Guess the kind from the values alone.

    Lives are above 0 and unevenly spaced, and come from ovens at clearly different
    temperatures.
    """
    header, column = sheet.tables[0].header, sheet.layout.block[sheet.layout.clocks[0].start]
    times = column.numbers or times_in(column)
    steps = [later - earlier for earlier, later in pairwise(times)]
    backwards, even = sum(step < 0 for step in steps), even_steps(steps)
    if header.given:
        return "log" if _are_near_their_headers(sheet) else "table"
    if header.repeated and not backwards:
        return "log"
    if backwards * _MANY > len(steps) and not sheet.layout.having(Meaning.SENSOR):
        return "table"
    if min(times) <= 0 or even >= _MANY:
        has_names = header.schema.fields[0].key in header.columns
        has_values = "value" in map(key_of, map(str, sheet.tables[0].line.values()))
        if has_values:
            return "table"
        return "doubt" if has_names and min(times) > 0 else "log"
    return (
        "doubt"
        if not backwards and (even >= _FEW or _has_drifting_temperatures(sheet))
        else "table"
    )


def _has_drifting_temperatures(sheet: Undecided) -> bool:
    """Whether its temperatures are too many or too close together to be those of ovens."""
    column = sheet.tables[0].header.columns["temperature"].index
    ovens = sorted(set(sheet.layout.block[column].numbers))
    close = sum(high - low < _OVENS_APART for low, high in pairwise(ovens))
    return len(ovens) > 2 * _MANY or close * 2 > len(ovens)


def _are_near_their_headers(sheet: Undecided) -> bool:
    """Whether the values under a header such as "130 °C" are near 130, as in an oven's log."""
    block = sheet.layout.block
    return all(
        math.isclose(
            statistics.median(block[table.header.columns["value"].index].numbers or [0]),
            table.header.given["temperature"].value,
            rel_tol=0.03,
        )
        for table in sheet.tables
    )


def _doubt_about(sheet: Undecided) -> str:
    """Return the message that asks the user which kind a sheet is."""
    if "log" in sheet.tables[0].header.schema.also_from:
        return (
            "its times may be the times of a log, or durations. For a log, give --as log. For "
            "durations, name the column Duration."
        )
    return (
        "this may be a temperature log by elapsed time, or aging data with a life in each row. Say "
        "which with --as log or --as aging."
    )


def _add_as(
    survey: Survey, sheet: Undecided, kind: Kind, forms: Collection[Form], feedback: Feedback
) -> None:
    """Add a sheet to its survey as the kind that was decided."""
    if kind == "doubt":
        feedback.refuse(str(sheet.grid.origin), _doubt_about(sheet))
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
