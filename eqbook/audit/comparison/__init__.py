"""Comparing two records. Things are matched by name, and not by cell address."""

from dataclasses import dataclass
from pathlib import Path

from eqbook.audit import sign_off
from eqbook.audit.archived import open_record
from eqbook.audit.comparison import renames, results, tables
from eqbook.audit.comparison.changes import HEADINGS, Change
from eqbook.audit.inspection import Inspection
from eqbook.audit.verification import Request, Verification, verify_one
from eqbook.inputs.logs.outline import OUTLINE
from eqbook.inputs.model import Inputs, Options
from eqbook.inputs.reader import read_inputs
from eqbook.inputs.settings import IDENTIFICATION, SETTINGS
from eqbook.layout.model import GENERAL, Form, Heading, Look, Quantity, Role, Sheet, Table, Text
from eqbook.layout.writer import write_sheets
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import InputError, counted
from eqbook.xlsx.engine import EngineError


@dataclass(frozen=True)
class Revision:
    """One side of a comparison: a record, its inputs, and its verification."""

    path: Path
    inspection: Inspection
    inputs: Inputs
    checked: Verification

    def remarks(self, side: str) -> list[str]:
        """Return what to read before the changes: a failed verification, and the sign-off."""
        findings, signed = self.checked.findings, self.checked.sign_off
        lines = sign_off.describe_entries(signed) + sign_off.disagreements(signed)
        if findings:
            count = counted(len(findings), "finding")
            lines.insert(0, f"{self.path.name} DOES NOT VERIFY ({count}). See eqbook verify.")
        return [f"{side}: {line}" for line in lines]


def open_revision(path: Path) -> Revision:
    """Open and verify a record, and read its inputs as they were issued."""
    archived = open_record(path)
    with archived.as_input() as source:
        inputs = read_inputs([source], SCHEMAS, Options(), as_issued=True)
    return Revision(
        path, archived.inspection, inputs, verify_one(path, Request(), archived=archived)
    )


def compare(old: Revision, new: Revision) -> list[Change]:
    """Return every change, with verdicts and lives first and then the inputs that caused them."""
    before, after, renamed = old.inputs, new.inputs, renames.find_renames(old.inputs, new.inputs)
    changes = [
        Change(
            "setting",
            setting.field.label,
            before.settings[key],
            after.settings[key],
            setting.field.unit,
        )
        for key, setting in SETTINGS.items()
    ]
    for schema in (schema for schema in SCHEMAS if schema is not OUTLINE):  # It is only drawn.
        changes += tables.table_changes(schema, before.get(schema), after.get(schema), renamed)
    changes += (
        Change("input", f"{renamed.columns[name]} renamed", name, to)
        for name, to in renamed.names.items()
    )
    changes += (
        Change("record", label, before.identification.get(label), after.identification.get(label))
        for label in IDENTIFICATION
    )
    sides = old.inspection, new.inspection
    changes += (*results.edits(*sides), *results.formula_changes(*sides, renamed))
    try:
        changes += results.result_changes(*sides, renamed)
    except EngineError as error:
        raise InputError(
            f"A record could not be recalculated ({error}). Run eqbook verify on both."
        ) from None
    differing = (change for change in changes if change.old != change.new)
    return sorted(differing, key=lambda change: HEADINGS.index(change.heading))


def changes_workbook(old: Revision, new: Revision, changes: list[Change]) -> bytes:
    """Return a workbook that lists the changes between two records."""
    columns = [
        Quantity("kind", "Kind", look=Look(width=10)),
        Quantity("label", "What changed", look=Look(width=48)),
        Quantity("old", "Old", look=Look(GENERAL, width=32)),
        Quantity("new", "New", look=Look(GENERAL, width=32)),
        Quantity("unit", "Unit", look=Look(width=8)),
        Quantity("percent", "Change", "%", look=Look("+0.000;-0.000;0")),
    ]
    values = {
        column.name: [getattr(change, column.name) for change in changes] for column in columns
    }
    heads = [
        [
            (label, Role.LABEL, 1),
            (
                f"{revision.path.name}, fingerprint {revision.inspection.seal.fingerprint}",
                Role.LABEL,
                5,
            ),
        ]
        for label, revision in (("Old", old), ("New", new))
    ]
    remarks = (*old.remarks("Old"), *new.remarks("New"))
    body = Table("changes", values, columns) if changes else Text("Nothing changed.")
    sheet = Sheet(
        "Changes",
        [
            Heading("Changes between two records", Role.TITLE),
            Form(heads),
            *map(Text, remarks),
            body,
        ],
        widths=[column.look.width for column in columns],
    )
    return write_sheets([sheet], "Changes between two records")
