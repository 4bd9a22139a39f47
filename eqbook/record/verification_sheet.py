"""The last sheet: how to verify the record, and a copy of its inputs as issued."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from eqbook import sheet_names
from eqbook.layout.model import (
    FINGERPRINT,
    GENERAL,
    Block,
    Cells,
    EndOfPrint,
    Form,
    Heading,
    Kind,
    Look,
    Quantity,
    Role,
    Sheet,
    Table,
    Text,
)

_TEXTS = (
    "To verify this record, install eqbook and run: eqbook verify FILE --fingerprint TEXT, with "
    "the fingerprint as it is printed on the signed copy. No other file is needed.",
    "The fingerprint covers the inputs, formulas, text and look as issued. Saving the file again, "
    "widening columns and filling in the empty sign-off cells do not change it.",
    "Anyone can make a whole new record that verifies. It will have another fingerprint, so only "
    "the one on the signed copy shows that this is the record that was signed.",
    "Two things follow below, and are not printed. The first is the copies of the inputs that the "
    "live checks compare with. The second is the seal, which holds every cell as issued, as JSON "
    "compressed with zlib and written in base64. The fingerprint is the first half of the SHA-256 "
    "of the seal's first line.",
)


def copy_name(table: str) -> str:
    """Return the name of the table that holds an input table's copy."""
    return f"issued {table}"


def sheet(tables: Sequence[Table], settings: Mapping[str, float], bounds: Sequence[Table]) -> Sheet:
    """Return the sheet Verification, with the fingerprint and a copy of the issued inputs."""
    copies = [
        Quantity(name, f"{name.replace('_', ' ')}, as issued", look=Look(GENERAL, role=Role.CODE))
        for name in settings
    ]
    blocks: list[Block] = [
        Heading("Verifying this record", Role.TITLE),
        Form([[("Fingerprint", Role.LABEL, 2), (FINGERPRINT, Role.RESULT, 5)]]),
        *map(Text, _TEXTS),
        EndOfPrint(),
        Heading("The inputs as issued"),
        Cells(copy_name("settings"), settings, copies, 3),
    ]
    for table in tables:
        columns = [
            Quantity(
                column.name, column.label, column.unit, look=replace(column.look, role=Role.CODE)
            )
            for column in table.columns
        ]
        blocks.append(Table(copy_name(table.name), table.values, columns))
    return Sheet(
        sheet_names.VERIFICATION,
        [*blocks, *bounds],
        "How to verify this record",
        (13.5,) * 7,
        portrait=True,
        kind=Kind.CHECK,
    )
