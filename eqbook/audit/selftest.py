"""The installation test: published figures are reproduced, and planted faults are caught."""

import platform
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eqbook.audit.verification import verify
from eqbook.calculation import Calculation, run_methods
from eqbook.examples import EXAMPLES
from eqbook.examples.model import Example, Figure
from eqbook.inputs.model import Options
from eqbook.inputs.reader import read_inputs
from eqbook.layout.model import TEXT, Form, Heading, Quantity, Role, Sheet, Table, Text
from eqbook.layout.placing import Run
from eqbook.layout.references import References
from eqbook.layout.writer import write_sheets
from eqbook.problems import EqbookError, ReconciliationError, progress
from eqbook.record.assembly import Calculated, assemble
from eqbook.record.reconcile import reconcile
from eqbook.version import software_versions

_CAUGHT = "caught"
_TITLE = "eqbook installation test"


@dataclass(frozen=True)
class Check:
    subject: str
    name: str
    expected: str
    found: str
    ok: bool
    note: str = ""


def run() -> list[Check]:
    checks: list[Check] = []
    with tempfile.TemporaryDirectory(prefix="eqbook-", ignore_cleanup_errors=True) as name:
        for key, example in EXAMPLES.items():
            progress.info("Running the example %s", key)
            try:
                checks += _check_example(example, Path(name, f"{key}.xlsx"))
            except EqbookError as error:
                checks.append(
                    Check(example.title, "Calculation", "a record", error.problems[0], False)
                )
        checks += _planted_faults(Path(name, "planted.xlsx"))
    return checks


def calculate_example(example: Example, path: Path) -> Calculated:
    """Through the example's own input file, so that the readers are tested too."""
    path.write_bytes(example.to_bytes())
    return run_methods(read_inputs([path], Options()))


def computed(figure: Figure, calculated: Calculated) -> float:
    table, _, name = figure.quantity.rpartition(".")
    return float(References(calculated.pages).placed[table, name].values[figure.row])


def _check_example(example: Example, path: Path) -> Iterator[Check]:
    calculated = calculate_example(example, path)
    for figure in example.figures:
        value = computed(figure, calculated)
        note = f"Printed as {figure.printed}. {figure.why}" if figure.right else figure.why
        yield Check(
            example.title,
            figure.label,
            figure.expected,
            f"{value:.10g}",
            figure.is_met_by(value),
            note,
        )
    written = Calculation(calculated, [path]).write(path.with_name(f"{path.stem}-record.xlsx"))
    cells = written.reconciliation.cells
    yield Check(
        example.title,
        "Reconciliation",
        "every formula agrees",
        f"{cells} agree",
        cells > 0,
        example.source or "Invented data.",
    )
    findings = verify(written.path, fingerprint=written.fingerprint)
    yield Check(
        example.title,
        "Verification",
        "no finding",
        findings[0].message if findings else "no finding",
        not findings,
    )


def _planted_faults(path: Path) -> Iterator[Check]:
    def wrong_formula(run: Run) -> None:
        run.formula += "*1.000001"

    def wrong_saved_value(run: Run) -> None:
        run.values = [run.values[0] * 1.000001]

    calculated = calculate_example(EXAMPLES["dc170"], path)
    faults: dict[str, Callable[[Run], None]] = {
        "formula": wrong_formula,
        "saved value": wrong_saved_value,
    }
    for name, plant in faults.items():
        record = assemble(calculated, [], full_listing=False)
        slope = next(
            run for run in calculated.results if run.quantity and run.quantity.reported == "slope"
        )
        sound = slope.formula, slope.values
        plant(slope)
        data = record.to_bytes()
        slope.formula, slope.values = sound
        try:
            reconcile(data, record.formulas)
            found = "missed"
        except ReconciliationError as error:
            found = _CAUGHT if slope.cells in error.problems[0] else error.problems[0]
        yield Check(
            "Planted faults",
            f"The slope's {name} is off by one in a million",
            _CAUGHT,
            found,
            found == _CAUGHT,
        )


def report(checks: list[Check], suffix: str) -> bytes:
    """A workbook for .xlsx, and plain text for any other name."""
    failed = sum(not check.ok for check in checks)
    tally = f"{len(checks) - failed} checks passed and {failed} failed."
    rows = [vars(check) | {"outcome": "passed" if check.ok else "FAILED"} for check in checks]
    facts = software_versions() | {"System": platform.platform()}
    if suffix == ".xlsx":
        return _workbook(tally, facts, rows)
    line = "{outcome}: {subject}, {name}: expected {expected}, found {found}. {note}"
    lines = [_TITLE, tally, *(f"{name} {version}" for name, version in facts.items())]
    return "".join(f"{text.strip()}\n" for text in (*lines, *map(line.format_map, rows))).encode()


def _workbook(tally: str, facts: dict[str, str], rows: list[dict[str, Any]]) -> bytes:
    columns = [
        Quantity("subject", "Example", width=34),
        Quantity("name", "Check", width=32),
        Quantity("expected", "Expected", digits=TEXT, width=19),
        Quantity("found", "Found", digits=TEXT, width=19),
        Quantity("outcome", "Outcome", role=Role.RESULT, alarm="FAILED", width=10),
        Quantity("note", "Note or source", width=44),
    ]
    blocks = (
        Heading(_TITLE, Role.TITLE),
        Text(f"{tally} A figure passes within half of its last digit."),
        Form([[(name, Role.LABEL, 1), (text, Role.LABEL, 2)] for name, text in facts.items()]),
        Form([[(each, Role.LABEL, 1), (None, Role.SIGNATURE, 2)] for each in ("Run by", "Run on")]),
        Table("checks", {each.name: [row[each.name] for row in rows] for each in columns}, columns),
    )
    return write_sheets([Sheet("Self-test", blocks)], _TITLE)
