"""`eqbook read`."""

import sys
from pathlib import Path
from typing import Any

from eqbook.cli.terminal import DONE, REFUSED, say, say_json, say_table, showing_progress
from eqbook.cli.warnings import say_warnings
from eqbook.files import without_companions
from eqbook.inputs import reader
from eqbook.inputs.model import Options, SourceFile
from eqbook.methods.questions.review import without_answers
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import counted

_HEADER = ("", "Header", "Read as", "Unit", "Values", "Because")


def read(inputs: list[Path], *, as_json: bool, **options: Any) -> int:
    """Print how the input files are understood, and return the exit status."""
    with showing_progress():
        found = reader.read(without_companions(inputs) or inputs, SCHEMAS, Options(**options))
    warnings = without_answers(found.warnings)
    if as_json:
        files = [file.to_json() for file in found.files]
        say_json({"files": files, "warnings": list(map(vars, warnings)), "errors": found.problems})
    else:
        for file in found.files:
            _describe(file)
        say_warnings(warnings)
    for problem in found.problems:
        say(problem, stream=sys.stderr)
    return REFUSED if found.problems else DONE


def _describe(file: SourceFile) -> None:
    """Print how each sheet and column of one file was read."""
    say(file.name)
    for note in file.notes:
        say(note, indent=2)
    for sheet in file.sheets:
        rows = f", {counted(sheet.rows, 'row')}" if sheet.rows else ""
        say(
            f"{f'Sheet {sheet.sheet}' if sheet.sheet else 'It holds'}: {sheet.kind}{rows}", indent=2
        )
        lines = [
            (
                column.column,
                column.header,
                column.meaning,
                column.unit,
                column.values,
                column.evidence,
            )
            for column in sheet.columns
        ]
        say_table([_HEADER, *lines] if lines else [], indent=4)
