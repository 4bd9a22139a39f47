"""The sheet Reconciliation: Python's results beside the live ones, and changed inputs."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from eqbook import sheet_names
from eqbook.layout.model import (
    DATE,
    GENERAL,
    Block,
    Cells,
    Fill,
    Form,
    Formula,
    Heading,
    Kind,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
)
from eqbook.layout.placing import Run
from eqbook.methods.shared.formulas.decisions import Decision
from eqbook.methods.shared.formulas.sections import equations
from eqbook.methods.shared.formulas.verdicts import FAULTS
from eqbook.problems import drop_noise
from eqbook.record import long_results
from eqbook.record.agreement import AGREEMENT
from eqbook.record.long_results import AGREES, DIFFERS, VERDICT, LongColumn
from eqbook.record.verification_sheet import copy_name
from eqbook.xlsx.values import from_serial

AS_ISSUED = "Reconciled: the inputs are as issued, and every live result agrees with Python."
CHANGED = (
    "CHANGED: this record no longer matches its issued values. Rerun eqbook to issue it again."
)
DECIDED_ALONE = "What Python decides alone"
DECISIONS = "decisions"
"""The name under which the seal keeps that list. It is part of the format."""

# In plain General, LibreOffice gives a formula the format of the cell that it reads.
_EVERY_DIGIT = "General;-General"
_TEXT = (
    "Every number is computed twice: in Python, and by this workbook's formulas. The inputs alone "
    "decide which formulas there are, and both sides must have the same results and conditions. "
    "Before the record was issued, a separate engine evaluated the saved file and every formula "
    "cell was compared with Python's value. This supports a checker's review and does not replace "
    "it.",
    "Difference = |live − Python| / scale. The scale is the size of the result. If the result is "
    "a difference of larger numbers, it is the size of those numbers.",
)


def status_formula() -> str:
    """Return the summary's formula that says whether the record is still as issued."""
    total = "{checks.results} + {checks.settings} + {checks.cells} + {checks.rows}"
    return f'IF({total} + {{{FAULTS}}} = 0, "{AS_ISSUED}", "{CHANGED}")'


def sheet(
    listed: Sequence[Run],
    long: Sequence[LongColumn],
    tables: Sequence[Table],
    settings: Sequence[str],
    decisions: Sequence[Decision],
) -> Sheet:
    """Return the sheet Reconciliation, which shows whether the record is still as issued."""

    def check(name: str, label: str, formula: str) -> Quantity:
        """Declare a count that must be 0."""
        return Formula(
            name, label, "", formula, source="Must be 0", look=Look("0", role=Role.RESULT)
        )

    changed, added = [], []
    for table in tables:
        live, issued = f"{{{table.name}.*:all}}", f"{{{copy_name(table.name)}.*:all}}"
        changed.append(f"IFERROR(SUMPRODUCT(--({live} <> {issued})), 1)")
        added.append(
            f"ABS(COUNTA({{{table.name}.*:columns}}) - COUNTA({issued}) - COLUMNS({issued}))"
        )
    moved = " + ".join(
        f"IF({{{name}}} = {{{copy_name('settings')}.{name}}}, 0, 1)" for name in settings
    )
    differing = [
        f'ROWS({{{name}.verdict:all}}) - COUNTIF({{{name}.verdict:all}}, "{AGREES}")'
        for name, runs in (("results", listed), (long_results.TABLE, long))
        if runs
    ]
    label = "Results, or columns of them, that differ" if long else "Results that differ"
    checks = [
        check("results", label, " + ".join(differing)),
        check("settings", "Settings typed over", f"IFERROR({moved}, 1)"),
        check("cells", "Input cells typed over", " + ".join(changed)),
        check("rows", "Input cells added or emptied", " + ".join(added)),
    ]
    blocks: list[Block] = [
        Heading("Reconciliation of Python with the live formulas", Role.TITLE),
        *equations(*_TEXT),
        Cells("checks", dict.fromkeys((check.name for check in checks), 0), checks, 2),
        *_decisions(decisions),
        Heading("The results"),
        *(long_results.comparison(long) if long else []),
        *([_results_table(listed)] if listed else []),
    ]
    return Sheet(
        sheet_names.RECONCILIATION, blocks, "Python's results beside the live ones", kind=Kind.CHECK
    )


def _decisions(decisions: Sequence[Decision]) -> list[Block]:
    """Return the list of what Python decided alone."""
    rows = [[(what, Role.LABEL, 2), (how, Role.LABEL, 4)] for what, how in decisions]
    return [Heading(DECIDED_ALONE), Form(rows, DECISIONS)]


def _results_table(results: Sequence[Run]) -> Table:
    """Declare the table that has Python's value beside the live one for each result."""
    values: dict[str, list[Any]] = {
        name: [] for name in ("method", "item", "label", "python", "scale")
    }
    fills = []
    for run in results:
        assert run.quantity
        count = len(run.values)
        values["method"] += [run.method] * count
        values["item"] += run.items
        values["label"] += [run.quantity.heading] * count
        values["python"] += map(_as_date, run.values) if DATE in run.formats else run.values
        values["scale"] += map(_scale, run.values, run.scales)
        fills.append(Fill(f"{{{run.block}.{run.quantity.name}}}", count, run.offset))
    count = len(values["item"])
    values |= {
        "live": values["python"],
        "difference": [0.0] * count,
        "tolerance": [AGREEMENT] * count,
        "verdict": [AGREES] * count,
    }
    difference = (
        "IF(COUNT({python}, {live}) = 2, ABS({live} - {python}) / {scale}, IF({python} = {live}, "
        "0, 1))"
    )
    verdict = f'IF(IFERROR({{difference}}, 1) <= {{tolerance}}, "{AGREES}", "{DIFFERS}")'
    columns = [
        Quantity("method", "Method", look=Look(width=20)),
        Quantity("item", "Item", look=Look(width=26)),
        Quantity("label", "Quantity", look=Look(width=34)),
        Quantity("python", "Python", computed=True, look=Look(GENERAL, role=Role.LINK, width=16)),
        Formula("live", "Live", "", fills, scale="scale", look=Look(_EVERY_DIGIT, width=16)),
        Quantity("scale", "Scale", look=Look("0.0E+00", role=Role.LINK, width=9.5)),
        Formula(
            "difference", "Difference", "", difference, scale=1, look=Look("0.0E+00", width=11)
        ),
        Quantity("tolerance", "Tolerance", look=Look("0E+00", role=Role.LINK, width=11)),
        Formula("verdict", "Verdict", "", verdict, look=VERDICT),
    ]
    return Table("results", values, columns)


def _as_date(value: Any) -> date | str:
    return from_serial(value).date() if isinstance(value, float) else str(value)


def _scale(value: Any, least: float) -> float:
    """Return the size that a result's difference is measured against, to two digits."""
    size = max(0 if isinstance(value, str) else abs(value), least) or 1
    return float(f"{drop_noise(size):.2g}")
