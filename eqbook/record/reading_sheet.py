"""The sheet How it was read, which has the same account as `eqbook read`."""

from collections.abc import Sequence

from eqbook import sheet_names
from eqbook.inputs.model import SourceFile
from eqbook.layout.model import Block, Heading, Kind, Look, Quantity, Role, Sheet, Table, Text
from eqbook.problems import counted

_WIDTHS = {
    "Input": 30,
    "Column": 8,
    "Header": 24,
    "Read as": 22,
    "Unit": 9,
    "Values": 30,
    "Because": 28,
}
_TEXT = (
    "How each sheet and column of the input files was understood. Compare this with those files."
)
_MOST_ROWS = 2000


def sheet(files: Sequence[SourceFile]) -> Sheet:
    """Return the sheet that says how each column of each file was read."""
    rows: list[tuple[str, ...]] = []
    for file in files:
        for account in file.sheets:
            count = counted(account.rows, "row") if account.rows else ""
            rows.append(
                (
                    ", ".join(filter(None, (file.name, account.sheet))),
                    "",
                    "",
                    account.kind,
                    "",
                    count,
                    "",
                )
            )
            rows += (
                (
                    "",
                    column.column,
                    column.header,
                    column.meaning,
                    column.unit,
                    column.values,
                    column.evidence,
                )
                for column in account.columns
            )
    values = {
        name: [row[at] or None for row in rows[:_MOST_ROWS]] for at, name in enumerate(_WIDTHS)
    }
    columns = [Quantity(name, name, look=Look(width=width)) for name, width in _WIDTHS.items()]
    rest = f" Only its first {_MOST_ROWS:,} lines are kept." if len(rows) > _MOST_ROWS else ""
    blocks: list[Block] = [
        Heading(sheet_names.READING, Role.TITLE),
        Text(_TEXT + rest),
        Table("reading", values, columns),
    ]
    return Sheet(
        sheet_names.READING, blocks, "How each column of the inputs was understood", kind=Kind.CHECK
    )
