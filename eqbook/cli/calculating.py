"""`eqbook calc`."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from eqbook.calculation import RESULT_COLUMNS, Calculation, WrittenRecord, result_rows, run_methods
from eqbook.cli.steps import working
from eqbook.cli.terminal import say, say_json, showing_progress
from eqbook.files import check_destination, without_companions
from eqbook.inputs.model import Options
from eqbook.inputs.reader import read_inputs
from eqbook.problems import Finding
from eqbook.record.assembly import Calculated
from eqbook.record.conclusions import conclusions, grouped_warnings, headlines

_MOST_SENTENCES = 16


def calc(
    inputs: list[Path],
    output: Path | None,
    *,
    force: bool,
    as_json: bool,
    full_listing: bool,
    steps: bool,
    **options: Any,
) -> None:
    inputs = without_companions(inputs) or inputs
    output = output or Path(f"{inputs[0].stem}-record.xlsx")
    check_destination(output, inputs, ".xlsx")
    with showing_progress():
        calculated = run_methods(read_inputs(inputs, Options(**options)))
        calculation = Calculation(calculated, inputs)
        written = calculation.write(output, force=force, full_listing=full_listing)
    for line in working(calculated.pages) if steps else ():
        say(line, stream=sys.stderr if as_json else sys.stdout)
    if as_json:
        say_json(
            {
                "record": str(written.path),
                "fingerprint": written.fingerprint,
                "results": [
                    dict(zip(RESULT_COLUMNS, row, strict=True)) for row in result_rows(calculated)
                ],
                "warnings": [vars(warning) for warning in calculation.warnings],
                "reconciliation": asdict(written.reconciliation),
            }
        )
    else:
        _digest(calculated, calculation.warnings, written)


def _digest(calculated: Calculated, warnings: list[Finding], written: WrittenRecord) -> None:
    say("Results")
    for sentence in (
        *headlines(calculated.digests),
        *conclusions(calculated.digests, _MOST_SENTENCES),
    ):
        say(sentence, indent=2)
    if warnings:
        say("Warnings")
    for code, message in grouped_warnings(warnings):
        say(f"{message} [{code}]", indent=2)
    say(f"Reconciled: all {written.reconciliation.cells:,} formula cells agree with Python.")
    say(f"Fingerprint: {written.fingerprint}")
    say(
        f"Record: {written.path}"
        + ("" if written.changed else " (unchanged: it is this very record already)")
    )
