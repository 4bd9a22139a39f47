"""The printed numbers, put through the printed equation, give the printed result."""

import math
import re
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import eqbook
from eqbook.audit.archived import open_record
from eqbook.examples import EXAMPLES
from eqbook.report.blocks import PrintedTable, Step
from eqbook.report.cells import SealedRecord
from eqbook.report.document import compose
from eqbook.report.notation import plain
from tests.helpers import LIBRARY, LIFE, PARTS, STEPS, calculate

CALCULATOR = {
    "exp": math.exp,
    "ln": math.log,
    "sqrt": math.sqrt,
    "floor": math.floor,
    "round": lambda value, digits: round(value),
    "t_inverse": lambda tails, freedom: stats.t.isf(tails / 2, freedom),
    "F_tail": stats.f.sf,
    "Φ": stats.norm.cdf,
    "Φ_inverse": stats.norm.ppf,
    "π": math.pi,
    "sum": lambda *terms: sum(terms),
}
SPELLINGS = {
    "−": "-", "×": "*", "^": "**", "√": "sqrt", "≥": ">=", "≤": "<=", "≠": "!=", " = ": " == ",
    "t-inverse": "t_inverse", "F-tail": "F_tail", "Φ⁻¹": "Φ_inverse",
}  # fmt: skip


def without_units(pieces):
    """A unit is a piece of its own, after a space that does not break."""
    return [
        {kind: without_units(inner) for kind, inner in piece.items()}
        if isinstance(piece, dict)
        else without_units(piece)
        if isinstance(piece, list)
        else piece
        for piece in pieces
        if not (isinstance(piece, str) and piece.startswith("\u00a0"))
    ]


def keyed_in(pieces):
    text = plain(without_units(pieces))
    text = re.sub(r"\d{4}-\d\d-\d\d", lambda day: str(date.fromisoformat(day[0]).toordinal()), text)
    for sign, spelling in SPELLINGS.items():
        text = text.replace(sign, spelling)
    return text


def steps_of(path):
    inspection = open_record(path).inspection
    blocks = compose(SealedRecord(inspection.seal, inspection.engine)).blocks
    return [block for block in blocks if isinstance(block, Step)]


def wrong_steps(steps):
    wrong = []
    for step in (candidate for candidate in steps if candidate.numbers):
        printed = Decimal(keyed_in(step.result))
        found = eval(keyed_in(step.numbers), {**CALCULATOR})
        last_digit = 10.0 ** min(printed.as_tuple().exponent, printed.adjusted() - 4)
        if abs(found - float(printed)) > (0.5001 * last_digit if printed else 1e-5):
            wrong.append((step.cell, plain(step.numbers), plain(step.result), found))
    return wrong


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_pocket_calculator_gives_each_printed_result(record_of, name):
    steps = steps_of(record_of(name))
    assert sum(bool(candidate.numbers) for candidate in steps) >= 4
    assert wrong_steps(steps) == []


def test_a_misprinted_result_would_be_noticed(record_of):
    (step,) = (
        candidate
        for candidate in steps_of(record_of("dc170"))
        if candidate.label == "Activation energy"
    )
    assert plain(step.result) == "0.47876 eV"  # Bornt's 5556.00 K × 8.617e-5 eV/K.
    step.result = ["0.47877"]
    assert wrong_steps([step])


@given(
    st.floats(0.3, 2), st.floats(20, 80), st.floats(90, 200), st.floats(1, 9000), st.floats(1, 80)
)
def test_any_item_can_be_redone_from_its_page(energy, service, oven, hours, required):
    row = ["Item", energy, service, oven, hours, required]
    path = calculate({"Qualified life": [LIFE, row]}).write("record.xlsx", force=True).path
    assert wrong_steps(steps_of(path)) == []


@pytest.mark.parametrize("name", ["solenoid-valve", "class-b"])
def test_each_step_names_the_cell_that_holds_its_result(record_of, name):
    book = openpyxl.load_workbook(record_of(name), data_only=True)
    steps = [
        candidate for candidate in steps_of(record_of(name)) if isinstance(candidate.value, float)
    ]
    assert len(steps) > 10
    for step in steps:
        sheet, address = step.cell.rsplit("!", 1)
        saved = book[sheet.strip("'")][address].value
        assert float(keyed_in(step.result)) == pytest.approx(saved, rel=6e-5, abs=1e-6)


def test_a_long_profile_is_one_sum_and_not_a_step_for_each_row():
    sheets = {
        "Materials": [LIBRARY, ["EPDM", 1.0, None, -20, 1e8, "Invented"]],
        "Parts": [[*PARTS, "Accident profile"], ["Valve", "Seat", "EPDM", 40, 0, 0, "Long"]],
        "Accident steps": [STEPS, *(["Long", 100, 0.5] for _ in range(1200))],
    }
    path = calculate(sheets).write("record.xlsx").path
    (length,) = (candidate for candidate in steps_of(path) if candidate.label == "Mission time")
    assert (plain(length.equation), plain(length.result)) == ("Σ Δt", "600 h")
    assert "The first and the last 6 of 1,200 rows" in str(
        eqbook.explain(path, "Valve / Seat", "design_life")
    )


def test_a_table_of_terms_has_the_equation_of_each_kind_of_row(record_of):
    inspection = open_record(record_of("class-b")).inspection
    blocks = compose(SealedRecord(inspection.seal, inspection.engine)).blocks
    captions = " ".join(plain(block.caption) for block in blocks if isinstance(block, PrintedTable))
    assert "w = z, or exp(" in captions  # For a failure, and for a survivor.
