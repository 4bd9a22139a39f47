"""Reading what people are shown back as text, to compare it with the record's own cells."""

import re
from datetime import datetime

import openpyxl
import pytest

from tests.methods.limits import ITEM, by_test, chamber, part, together

ROWS = [
    ["Coil", 1, 50, 125, 720, 40, "Sound", *[None] * 6, "2020-03-01"],
    ["Boot", 1, 60, 125, 720, 40, "Short"],
    ["Seal", 1, 55, 125, 720, 40, "Replaced", *[None] * 5, 12.5],
    ["Wire", 1, 45, 125, 720, None, "Unjudged"],
    ["Relay", 1, 95, 257, 100, 30, "Doubted"],
]
PLANT = together(
    {"Qualified life": [ITEM, *ROWS]}, by_test(aged=17), part(required=9), chamber(transient=1)
)
PLANT["Record"] = [["Prepared on", "2025-01-01"]]
"""Invented equipment, with every kind of conclusion."""


def equipment_in(record):
    """Each piece's cells on the record's sheet Equipment, by heading, as openpyxl reads them."""
    book, found = openpyxl.load_workbook(record, data_only=True), {}
    for sheet in (sheet for sheet in book if sheet.title.startswith("Equipment")):
        header = None
        for row in sheet.values:
            if row[:2] == ("No.", "Equipment"):
                header = row
            elif header and isinstance(row[0], int):
                found.setdefault(row[1], {}).update(zip(header, row, strict=True))
            else:
                header = None
    return found


def warnings_in(record):
    """The codes and messages on the record's Summary."""
    rows = list(openpyxl.load_workbook(record, data_only=True)["Summary"].values)
    codes = (row for row in rows if re.fullmatch("[a-z]+(-[a-z]+)*", str(row[0])))
    return [(row[0], max(filter(None, row[1:]), key=len)) for row in codes]


def assert_says(text, name, cells):
    """The text on one piece of equipment has what its cells have, and no other life or date."""
    conclusion = cells["Conclusion"]
    if isinstance(every := cells.get("Only if replaced every (yr)"), float):
        conclusion += f" if replaced every {every:g} years"
    assert text.startswith(conclusion)
    rest = text[len(conclusion) :]
    if isinstance(required := cells.get("Required life (yr)"), int | float):
        assert f" {required:g} years" in rest
    life = re.search(r"([\d,.]+) years?\b(?! against)", rest)
    if isinstance(cells.get("Life (yr)"), int | float):
        assert float(life[1].replace(",", "")) == pytest.approx(cells["Life (yr)"], rel=5e-4)
    else:
        assert not life
    due = cells.get("Replace by")
    dates = [due.date().isoformat()] if isinstance(due, datetime) else []
    assert re.findall(r"Replace by:? (\S+?)\.?(?: |$)", rest) == dates
    for heading in ("Not assessed", "What fails"):
        words = re.sub(rf"^{re.escape(name)}(: | / )", "", cells[heading])
        is_shown = re.search(rf"{heading}:? {re.escape(words)}(?!,)", rest)
        assert is_shown if words != "none" else heading not in rest
