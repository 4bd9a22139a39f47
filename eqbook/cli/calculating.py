"""`eqbook calc`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from eqbook.calculation import Calculation, WrittenRecord, workings_of
from eqbook.cli import long_lists
from eqbook.cli.steps import working
from eqbook.cli.terminal import say, say_json, showing_progress
from eqbook.cli.warnings import say_warnings
from eqbook.files import already_exists, check_destination, save, without_companions
from eqbook.inputs.model import Options
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment_list.table import EQUIPMENT_LIST
from eqbook.problems import InputError
from eqbook.record.conclusions import conclusions, details, summary_of_the_rest
from eqbook.record.workings import Workings


def calc(
    inputs: list[Path],
    output: Path | None,
    *,
    force: bool,
    as_json: bool,
    full_listing: bool,
    steps: bool,
    report: bool,
    paper: str,
    **options: Any,
) -> None:
    """Calculate the inputs, write the record, and print the outcome."""
    inputs = without_companions(inputs) or inputs
    output = output or Path(f"{inputs[0].stem}-record.xlsx")
    check_destination(output, inputs, ".xlsx")
    pdf = _planned_report(output, inputs, paper, force) if report else None
    with showing_progress():
        workings = workings_of(inputs, Options(**options))
        calculation = Calculation(workings, inputs)
        written = calculation.write(output, force=force, full_listing=full_listing)
        if pdf:
            _write_report(output, pdf, paper, force)
    for line in working(workings.pages) if steps else ():
        say(line, stream=sys.stderr if as_json else sys.stdout)
    if as_json:
        say_json(
            {
                "record": str(written.path),
                **({"report": str(pdf)} if pdf else {}),
                "fingerprint": written.fingerprint,
                "results": [row._asdict() for row in workings.result_rows()],
                "warnings": [vars(warning) for warning in calculation.warnings],
                "reconciliation": asdict(written.reconciliation),
            }
        )
    else:
        _print_outcome(workings, written)
        if pdf:
            say(f"Report: {pdf}")


def _planned_report(record: Path, inputs: list[Path], paper: str, force: bool) -> Path:
    """Return the path for the report, or refuse it before any work is done."""
    from eqbook import reporting

    path = reporting.report_name(record)
    reporting.check_request(path, inputs, paper)
    if path.exists() and not (force or record.exists()):
        raise already_exists(path)
    return path


def _write_report(record: Path, path: Path, paper: str, force: bool) -> None:
    """Write the report of a record that was just reconciled, so it is not checked again."""
    from eqbook import reporting
    from eqbook.audit.archived import Archived

    try:
        save(path, reporting.typeset_record(Archived(record), (), paper), force=force)
    except InputError as error:
        raise InputError(*error.problems, f"The record was written: {record}") from None


def _print_conclusions(workings: Workings) -> None:
    say("Conclusions")
    for conclusion in conclusions(workings):
        described = conclusion.description
        say(conclusion.sentence, indent=2, coloured=(described.statement, described.tone))
        for label, text in conclusion.remarks:
            say(f"{label}: {text}.", indent=4)
    for line in summary_of_the_rest(workings):
        say(line, indent=2)


def _print_outcome(workings: Workings, written: WrittenRecord) -> None:
    equipment = workings.outcomes.get(Equipment)
    is_concluded = bool(equipment and len(equipment.rows))
    if equipment and long_lists.is_long(equipment.rows):
        long_lists.say_by_type_and_zone(equipment.rows)
    elif is_concluded:
        _print_conclusions(workings)
    say_warnings([warning for warning in workings.warnings if warning.is_open])
    if not workings.inputs.get(EQUIPMENT_LIST):  # A list's details would bury its conclusions.
        say("Details" if is_concluded else "Results")
        for line in details(workings.digests):
            say(line, indent=2)
    say_warnings([warning for warning in workings.warnings if not warning.is_open])
    say(f"Reconciled: all {written.reconciliation.cells:,} formula cells agree with Python.")
    say(f"Fingerprint: {written.fingerprint}")
    say(
        f"Record: {written.path}"
        + ("" if written.changed else " (unchanged: the file already holds this record)")
    )
