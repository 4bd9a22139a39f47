"""Each difference between a workbook and its seal is found, placed and put into words."""

from types import SimpleNamespace

import pytest

from eqbook.audit import content
from eqbook.layout.model import FINGERPRINT
from eqbook.problems import Finding, Note
from eqbook.record.seal import SealedRun, SealedSheet
from eqbook.xlsx.cells import Cell


class Sheet:
    """A stand-in for a worksheet. A cell is a value, or a formula and its value."""

    def __init__(self, cells, name="Data"):
        self.name = name
        self.cells = {
            place: Cell(*(cell[::-1] if isinstance(cell, tuple) else (cell, None)), 0)
            for place, cell in cells.items()
        }

    def column(self, row, column, count):
        return [self.cells.get((row + offset, column)) for offset in range(count)]

    def rows(self):
        for row in sorted({row for row, _ in self.cells}):
            yield row, {column: cell for (at, column), cell in self.cells.items() if at == row}


def altered(cells, role="label", name="Data", **issued):
    """The alterations of a sheet that was issued with one run, in B2 and B3."""
    seal = SimpleNamespace(fingerprint="AB-CD", own_cells={(9, 0)})
    sealed = SealedSheet(name, [SealedRun(1, 1, 2, role, **issued)], [], None)
    cells = cells if isinstance(cells, dict) else {(1, 1): cells[0], (2, 1): cells[1]}
    present = {place: cell for place, cell in cells.items() if cell is not None}
    return list(content.altered_cells(Sheet(present, name), sealed, seal))


NUMBERS, TEXTS, FORMULAS = {"values": [1.0, 2.0]}, {"values": ["a", "b"]}, {"formula": "A2*2"}
FIRST = ("A2*2", 4.0)


@pytest.mark.parametrize(
    ("cells", "issued"),
    [
        ([1.0, 2.0], NUMBERS),
        ([1.0, 2.00000000000001], NUMBERS),
        ([1.0, 1.2345678901e-10], {"values": [1.0, 1.23456789012345e-10]}),
        (["a", "b"], TEXTS),
        (["Is AB-CD", None], {"values": [f"Is {FINGERPRINT}", ""]}),
        ([None, None], {"values": [None, None]}),
        (["Signed", 46000.0], {"values": [None, None], "role": "signature"}),
        ([FIRST, ("A3*2", None)], FORMULAS),
        ([FIRST, ("a3 * 2", 9.0)], FORMULAS),
    ],
)
def test_what_is_as_issued(cells, issued):
    assert altered(cells, **issued) == []


@pytest.mark.covers("verify")
@pytest.mark.parametrize(
    ("cells", "issued", "code", "message", "may_be_read"),
    [
        ([1.0, 2.5], NUMBERS, "value-changed", "This cell was issued as 2 and is now 2.5.", False),
        ([1.0, 2.0000000000001], NUMBERS, "value-changed", "is now 2.0000000000001.", False),
        ([1.0, 1e-21], {"values": [1.0, 2e-21]}, "value-changed", "is now 1e-21.", False),
        ([1.0, 1.01e-19], {"values": [1.0, 1.0085e-19]}, "value-changed", "1.01e-19.", False),
        ([1.0, 1.00000000015e-10], {"values": [1.0, 1e-10]}, "value-changed", "15e-10.", False),
        ([1.0, "2"], NUMBERS, "value-changed", 'is now "2".', False),
        ([2.0, True], {"values": [2.0, 1.0]}, "value-changed", "is now TRUE.", False),
        ([1.0, None], NUMBERS, "value-changed", "is now empty.", False),
        ([1.0, ("1+1", 2.0)], NUMBERS, "value-changed", "is now =1+1 (giving 2).", False),
        (["a", "B"], TEXTS, "text-changed", 'was issued as "b" and is now "B".', True),
        (["a", 1.0], {"values": ["a", None]}, "text-changed", "issued as empty", True),
        (["a", "c"], TEXTS | {"role": "signature"}, "text-changed", 'is now "c".', True),
        (
            [1.0, 3.0], NUMBERS | {"role": "input", "label": "Time", "unit": "h"}, "input-changed",
            "Time (h) was issued as 2", True,
        ),
        (
            [1.0, 3.0], NUMBERS | {"role": "input", "label": "Band", "defined_name": "Band"},
            "setting-changed", "Band was issued as 2", True,
        ),
        (
            [FIRST, ("A3*3", 1 / 3)], FORMULAS | {"label": "Life", "items": ["A", "B"]},
            "formula-changed",
            "Life of B was issued as =A3*2 and is now =A3*3 (giving 0.3333333).", False,
        ),
        ([FIRST, 4.0], FORMULAS, "formula-replaced", "issued as =A3*2 and is now 4.", False),
    ],
)  # fmt: skip
def test_a_changed_cell(cells, issued, code, message, may_be_read):
    (found,) = altered(cells, **issued)
    assert (found.code, found.where, found.may_be_read) == (code, "'Data'!B3", may_be_read)
    assert message in found.message
    assert found.message.startswith(issued.get("label", "This cell"))


def test_only_two_numbers_can_be_cut_short():
    assert not content.is_cut_short("1e-10", 1e-10)
    assert not content.is_cut_short(1e-10, None)


def test_each_added_cell_is_found_but_not_the_seals_own():
    cells = {(1, 1): 1.0, (2, 1): 2.0, (9, 0): "seal", (3, 1): 7.0, (0, 1): 8.0}
    found = altered(cells, name="Verification", **NUMBERS)
    assert [(added.code, added.where, added.message, added.may_be_read) for added in found] == [
        ("cell-added", "'Verification'!B1", "This cell was issued as empty and is now 8.", True),
        ("cell-added", "'Verification'!B4", "This cell was issued as empty and is now 7.", True),
    ]
    assert [added.place for added in altered(cells, **NUMBERS)] == [(0, 1), (3, 1), (9, 0)]


REMOVED, ADDED = "This sheet was removed or renamed.", "This sheet was added or renamed."


@pytest.mark.covers("verify")
@pytest.mark.parametrize(
    ("names", "findings"),
    [
        ("AB", []),
        ("BA", [("sheet-moved", "workbook", "The sheets are not in the order issued.")]),
        ("AC", [("sheet-removed", "'B'", REMOVED), ("sheet-added", "'C'", ADDED)]),
    ],
)
def test_sheets(names, findings):
    seal = SimpleNamespace(sheets=[SimpleNamespace(name=name) for name in "AB"])
    found = content.altered_sheets(SimpleNamespace(sheets=dict.fromkeys(names)), seal)
    assert list(found) == [Finding(*finding) for finding in findings]


BAND = {("", "Band"): "Settings!$B$4"}
WAS = "The name Band was issued as 'Settings'!$B$4 and"


@pytest.mark.covers("verify")
@pytest.mark.parametrize(
    ("names", "findings"),
    [
        (BAND | {("A", "_xlnm.Print_Area"): "A!A1", ("A", "Z_1F_.wvu.Rows"): "A!1:1"}, []),
        ({}, [Finding("name-changed", "Band", f"{WAS} is gone.")]),
        ({("", "Band"): "9"}, [Finding("name-changed", "Band", f"{WAS} now points at 9.")]),
        (
            BAND | {("A", "BAND"): "9"},
            [Finding("name-added", "BAND", "The name BAND was added on 'A', as 9.")],
        ),
        (
            BAND | {("", "Mine"): "9"},
            [
                Note(
                    "added", "workbook", "The name Mine was added, as 9. No issued formula uses it."
                )
            ],
        ),
    ],
)
def test_names(names, findings):
    seal = SimpleNamespace(names={"Band": "'Settings'!$B$4"})
    assert list(content.altered_names(SimpleNamespace(names=names), seal)) == findings


def listing(*rows):
    lines = [["Title"], ["Kind", "Sheet", "Cells", "Formula", "Value"], *rows]
    cells = {
        (row, column): value
        for row, line in enumerate(lines)
        for column, value in enumerate(line)
        if value is not None
    }
    return SimpleNamespace(sheets={"Formula listing": Sheet(cells)})


def test_the_listing_is_read_by_its_headers():
    book = listing(["", "Data", "B2:B4", "=A2", 5.0], ["A heading"], ["", "Data", "C7", "=1", "x"])
    assert list(content.listing_rows(book)) == [
        ("Data", (1, 1), 3, "=A2", 5.0),
        ("Data", (6, 2), 1, "=1", "x"),
    ]
    header = ("Sheet", "Cells", "Formula", "Value")
    bare = {
        (row, at): text
        for row, line in enumerate([header, ("A", "A1", "=1", "x")])
        for at, text in enumerate(line)
    }
    assert (
        len(list(content.listing_rows(SimpleNamespace(sheets={"Formula listing": Sheet(bare)}))))
        == 1
    )
    no_header = SimpleNamespace(sheets={"Formula listing": Sheet({(0, 0): "Sheet", (1, 0): "A"})})
    assert list(content.listing_rows(no_header)) == []


@pytest.mark.covers("verify")
@pytest.mark.parametrize(
    ("rows", "cells"),
    [
        ([("B2:B3", "=A2*2"), ("B9", "Band")], []),
        ([("B2", "=A2*2"), ("B3", "=A3*2")], []),
        ([("B2", "=A2*2"), ("B3", "=A2*2")], ["B3"]),
        ([("B2:B3", "=A2*2"), ("C5", "=1")], ["C5"]),
        ([], ["B2", "B3"]),
    ],
)
def test_the_listing_must_have_just_the_sealed_formulas(rows, cells):
    runs = [SealedRun(1, 1, 2, "working", formula="A2*2"), SealedRun(0, 0, 1, "label")]
    seal = SimpleNamespace(runs=lambda: (("Data", run) for run in runs))
    found = content.unlisted_formulas(
        content.listing_rows(listing(*(["", "Data", *row] for row in rows))), seal
    )
    message = "This formula differs from the one in the formula listing."
    assert list(found) == [Finding("listing-differs", f"'Data'!{cell}", message) for cell in cells]
