"""A record fails closed: nothing that is typed over it leaves a wrong "qualified" standing."""

import io
import random
from datetime import datetime

import openpyxl
import pytest

import eqbook
from eqbook.inputs.tables import merging
from eqbook.methods.registry import SCHEMAS
from eqbook.record.reconciliation_sheet import CHANGED
from eqbook.xlsx.engine import Engine
from eqbook.xlsx.values import ErrorValue, to_serial
from tests.helpers import LIFE, beside, calculate, edited, write_book, write_text

EXAMPLES = [
    "solenoid-valve",
    "neoprene",
    "heat-rise",
    "accident-comparison",
    "licence-renewal",
    "cable-jacket",
]
FREE_TEXT = {"Source", "Read from", "Specified", "Demonstrated", "Answer"}
ONLY_SHOWN = ("Assumptions", "Log outline")


def input_cells(book):
    """Each filled cell that a result could depend on."""
    names = (schema.name for schema in SCHEMAS if schema.name not in ONLY_SHOWN)
    for sheet in (book[name] for name in names if name in book):
        for column in sheet.iter_cols():
            if column[0].value not in FREE_TEXT:
                yield from (cell for cell in column[1:] if cell.value is not None)
    yield from (cell for cell in book["Settings"]["B"] if cell.value is not None)


def verdict_cells(calculation):
    rows = calculation.results.query("quantity == 'verdict'")
    places = (cell.rsplit("!", 1) for cell in rows["cell"])
    return {
        key: (sheet.strip("'"), *(n - 1 for n in openpyxl.utils.coordinate_to_tuple(address)))
        for key, (sheet, address) in zip(
            zip(rows["method"], rows["item"], strict=True), places, strict=True
        )
    }


class LiveRecord:
    def __init__(self, path):
        self.path, self.book = path, openpyxl.load_workbook(path)
        self.engine = Engine(path.read_bytes())
        self.verdicts = verdict_cells(eqbook.calculate(path))

    def passing(self):
        return {
            key for key, cell in self.verdicts.items() if self.engine.value(*cell) == "qualified"
        }

    def passing_with(self, cell, value):
        place = (cell.parent.title, cell.row - 1, cell.column - 1)
        issued = to_serial(cell.value) if isinstance(cell.value, datetime) else cell.value
        self.engine.enter(*place, value, None)
        found = self.passing()
        self.engine.enter(*place, issued, None)
        return found


@pytest.mark.slow
@pytest.mark.parametrize("typed", ["see note", "12", ErrorValue("#N/A"), None, True], ids=str)
@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.covers("live-checks")
def test_nothing_passes_over_an_unusable_input(record_of, name, typed):
    record = LiveRecord(record_of(name))
    cells, before = list(input_cells(record.book)), record.passing()
    assert before
    assert len(cells) > 20
    assert [cell for cell in cells if record.passing_with(cell, typed)] == []
    assert record.passing() == before


@pytest.mark.slow
@pytest.mark.covers("live-checks")
def test_libreoffice_fails_closed_too(office, record_of):
    path = record_of("neoprene")
    verdicts = verdict_cells(eqbook.calculate(path))
    edits = [
        ("Parts", "E2", "87.6"),
        ("Parts", "F2", None),
        ("Materials", "C2", "#N/A"),
        ("Parts", "D1", "Service temperature (°F)"),
    ]

    def altered(sheet, address, value):
        return edited(path, lambda book: book[sheet].__setitem__(address, value)).read_bytes()

    for data in office([altered(*edit) for edit in edits]):
        book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
        found = {
            book[sheet].cell(row + 1, column + 1).value for sheet, row, column in verdicts.values()
        }
        assert found == {"not qualified"}
        assert CHANGED in [cell.value for cell in book["Summary"]["B"]]


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.covers("live-checks")
def test_over_another_number_only_what_python_passes_reads_qualified(record_of, name):
    record, chance = LiveRecord(record_of(name)), random.Random(name)
    numbers = [cell for cell in input_cells(record.book) if cell.data_type == "n"]
    sheets = [schema.name for schema in SCHEMAS if schema.name in record.book] + ["Settings"]
    still_passing = 0
    for cell in chance.sample(numbers, 16):
        value = cell.value * chance.choice([0, -1, 0.001, 0.5, 1.01, 2, 1000])
        live, issued, cell.value = record.passing_with(cell, value), cell.value, value
        rows = {sheet: list(record.book[sheet].values) for sheet in sheets}
        cell.value = issued
        try:
            results = calculate(rows).results.query(
                "quantity == 'verdict' and value == 'qualified'"
            )
            python = set(zip(results["method"], results["item"], strict=True))
        except eqbook.InputError:
            python = set()
        assert live <= python, (cell, value)
        still_passing += bool(live)
    assert still_passing


@pytest.mark.parametrize(
    ("sheet", "address", "value"),
    [
        ("Qualified life", "C1", "Service temperature (°F)"),
        ("Qualified life", "E1", "Aging time (d)"),
        ("Qualified life", "A9", "Another item"),
        ("Qualified life", "P2", 15),
        ("Settings", "A4", "Rankine offset"),
    ],
)
def test_another_unit_or_an_added_row_changes_the_record(record_of, sheet, address, value):
    record = LiveRecord(record_of("heat-rise"))
    status = beside(record.book["Summary"], "Live check")
    record.engine.enter(
        sheet,
        record.book[sheet][address].row - 1,
        record.book[sheet][address].column - 1,
        value,
        None,
    )
    assert record.engine.value("Summary", status.row - 1, status.column - 1) == CHANGED
    assert record.passing() == set()


def mixed_units():
    write_book(
        {"Qualified life": [LIFE, ["A", 1, 50, 125, "30 d", 40], ["B", 1, "122 °F", 125, 720, 40]]}
    )
    header = "Item,Activation energy (kJ/mol),Service temperature (K)"
    return eqbook.calculate("input.xlsx", write_text(f"{header}\nC,96,320\n"))


@pytest.mark.covers("units")
def test_a_unit_converted_on_reading_is_proved():
    sheet = openpyxl.load_workbook(mixed_units().write("record.xlsx").path, data_only=True)[
        "Converted units"
    ]
    proved = {row[3:5]: row[6] for row in sheet.values if row[8] == "yes"}
    expected = {
        (30, "d"): 720,
        (122, "°F"): 323.15,
        (96, "kJ/mol"): 96 / 96.48533212,
        (320, "K"): 320,
    }
    assert proved == pytest.approx(expected)


def test_a_wrong_conversion_does_not_reconcile(monkeypatch):
    monkeypatch.setattr(merging, "convert", lambda value, *_: value / 100)
    with pytest.raises(eqbook.ReconciliationError, match="They agree"):
        mixed_units().write("record.xlsx")
