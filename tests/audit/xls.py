"""A small writer of .xls files (BIFF8 records in a compound file).

It writes the call of a macro's function together with a saved value, which LibreOffice cannot do.
"""

import struct

SECTOR, END, FREE = 512, 0xFFFFFFFE, 0xFFFFFFFF
TIMES = b"\x05"
DIVISION_BY_ZERO = bytes([2, 0, 7, 0, 0, 0, 255, 255])


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


def reference(row, column):
    return struct.pack("<BHH", 0x44, row, column | 0xC000)


def integer(value):
    return struct.pack("<BH", 0x1E, value)


def macro_call(argument):
    """A call of the workbook's first name."""
    return struct.pack("<BI", 0x23, 1) + argument + struct.pack("<BBH", 0x42, 2, 255)


def number(row, column, value):
    return record(0x203, struct.pack("<HHHd", row, column, 0, value))


def formula(row, column, tokens, saved):
    value = saved if isinstance(saved, bytes) else struct.pack("<d", saved)
    return record(6, struct.pack("<HHH8sHIH", row, column, 0, value, 0, 0, len(tokens)) + tokens)


def workbook(macro, cells):
    """A workbook with the sheet S, and with a name that stands for a function in Visual Basic."""

    def start(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0x0DBB, 0x07CC, 0, 6))

    def head(sheet_at):
        return (
            start(5)
            + record(0x31, struct.pack("<HHHHH4xBB", 200, 0, 0x7FFF, 400, 0, 5, 0) + b"Arial")
            + record(0xE0, bytes(4) + b"\xf5\xff" + bytes(14))
            + record(0x85, struct.pack("<IHBB", sheet_at, 0, 1, 0) + b"S")
            + record(0x18, struct.pack("<HBBH9x", 0x0E, 0, len(macro), 0) + macro.encode())
            + record(10)
        )

    extent = record(0x200, struct.pack("<IIHHH", 0, 1000, 0, 10, 0))
    sheet = start(0x10) + extent + b"".join(cells) + record(10)
    return _compound_file(head(len(head(0))) + sheet)


def _compound_file(stream):
    """The container: a header, the stream Workbook, a directory and one table of sectors."""
    count = max(-(-len(stream) // SECTOR), 8)  # A shorter stream would be stored in another way.

    def entry(name, kind, child, first, size):
        spelt = f"{name}\0".encode("utf-16-le")
        return struct.pack(
            "<64sHBBIII36xIQ", spelt, len(spelt), kind, 1, FREE, FREE, child, first, size
        )

    header = bytes.fromhex("D0CF11E0A1B11AE1") + struct.pack(
        "<16x5H10x9I", 0x3E, 3, 0xFFFE, 9, 6, 1, count, 0, 4096, END, 0, END, 0, count + 1
    )
    entries = entry("Root Entry", 5, 1, END, 0) + entry("Workbook", 2, FREE, 0, count * SECTOR)
    table = struct.pack(f"<{count + 2}I", *range(1, count), END, END, 0xFFFFFFFD)
    return (
        header.ljust(SECTOR, b"\xff")
        + stream.ljust(count * SECTOR, b"\0")
        + entries.ljust(SECTOR, b"\0")
        + table.ljust(SECTOR, b"\xff")
    )
