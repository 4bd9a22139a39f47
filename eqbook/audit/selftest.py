"""The installation test: it reproduces published figures, and catches planted faults."""

import platform
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eqbook.audit.verification import verify
from eqbook.calculation import Calculation, workings_of
from eqbook.examples import EXAMPLES
from eqbook.examples.model import Example, PublishedFigure
from eqbook.inputs.model import Options
from eqbook.layout.model import TEXT, Form, Heading, Look, Quantity, Role, Sheet, Table, Text
from eqbook.layout.placing import Run
from eqbook.layout.references import References
from eqbook.layout.writer import write_sheets
from eqbook.problems import EqbookError, ReconciliationError, progress
from eqbook.record.assembly import assemble
from eqbook.record.reconcile import reconcile
from eqbook.record.workings import Workings
from eqbook.version import software_versions
from eqbook.xlsx.package import Package
from eqbook.xlsx.workbook import Workbook

_CAUGHT = "caught"
_TITLE = "eqbook installation test"


@dataclass(frozen=True)
class Check:
    """One line of the test's report."""

    subject: str
    name: str
    expected: str
    found: str
    ok: bool
    note: str = ""


def run() -> list[Check]:
    """Calculate every worked example, plant some faults, and return all the checks."""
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


def calculate_example(example: Example, path: Path) -> Workings:
    """Calculate an example from its own input file, so that the readers are tested too."""
    path.write_bytes(example.to_bytes())
    return workings_of([path], Options())


def computed(figure: PublishedFigure, workings: Workings) -> float:
    """Return the value that the calculation gives for a published figure."""
    table, _, name = figure.quantity.rpartition(".")
    return float(References(workings.pages).placed[table, name].values[figure.row])


def _check_example(example: Example, path: Path) -> Iterator[Check]:
    """Check an example's published figures, then write its record and verify it."""
    workings = calculate_example(example, path)
    for figure in example.figures:
        value = computed(figure, workings)
        note = f"Printed as {figure.printed}. {figure.why}" if figure.right else figure.why
        yield Check(
            example.title,
            figure.label,
            figure.expected,
            f"{value:.10g}",
            figure.is_met_by(value),
            note,
        )
    written = Calculation(workings, [path]).write(path.with_name(f"{path.stem}-record.xlsx"))
    # Counted from the file, so that a formula which reconciliation never saw is missed here.
    sheets = Workbook(Package(written.path.read_bytes(), path.name)).sheets.values()
    formulas = sum(cell.formula is not None for sheet in sheets for cell in sheet.cells.values())
    expected, found = (
        f"{count} formulas agree" for count in (formulas, written.reconciliation.cells)
    )
    source = example.source or "Invented data."
    yield Check(example.title, "Reconciliation", expected, found, found == expected, source)
    findings = verify(written.path, fingerprint=written.fingerprint)
    yield Check(
        example.title,
        "Verification",
        "no finding",
        findings[0].message if findings else "no finding",
        not findings,
    )


def _planted_faults(path: Path) -> Iterator[Check]:
    """Check that reconciliation catches a slightly wrong formula and a wrong saved value."""

    def wrong_formula(run: Run) -> None:
        run.formula += "*1.000001"

    def wrong_saved_value(run: Run) -> None:
        run.values = [run.values[0] * 1.000001]

    workings = calculate_example(EXAMPLES["dc170"], path)
    faults: dict[str, Callable[[Run], None]] = {
        "formula": wrong_formula,
        "saved value": wrong_saved_value,
    }
    for name, plant in faults.items():
        record = assemble(workings)
        slope = next(
            run for run in workings.results if run.quantity and run.quantity.name == "slope"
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
    """Return the test's report: a workbook if the suffix is .xlsx, and otherwise text."""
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
    """Return the self-test's report as a workbook."""
    columns = [
        Quantity("subject", "Example", look=Look(width=34)),
        Quantity("name", "Check", look=Look(width=32)),
        Quantity("expected", "Expected", look=Look(TEXT, width=19)),
        Quantity("found", "Found", look=Look(TEXT, width=19)),
        Quantity("outcome", "Outcome", look=Look(role=Role.RESULT, alarm="FAILED", width=10)),
        Quantity("note", "Note or source", look=Look(width=44)),
    ]
    blocks = (
        Heading(_TITLE, Role.TITLE),
        Text(
            f"{tally} A figure passes if it differs by at most half a unit of its last printed "
            "digit."
        ),
        Form([[(name, Role.LABEL, 1), (text, Role.LABEL, 2)] for name, text in facts.items()]),
        Form(
            [[(label, Role.LABEL, 1), (None, Role.SIGNATURE, 2)] for label in ("Run by", "Run on")]
        ),
        Table(
            "checks",
            {column.name: [row[column.name] for row in rows] for column in columns},
            columns,
        ),
    )
    return write_sheets([Sheet("Self-test", blocks)], _TITLE)
