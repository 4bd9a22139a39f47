"""Reconciliation can fail, for each kind of formula, and then no record appears."""

import io
from pathlib import Path

import openpyxl
import pytest

import eqbook
from eqbook.audit.selftest import calculate_example
from eqbook.calculation import workings_of
from eqbook.examples import EXAMPLES
from eqbook.inputs.model import Options
from eqbook.record.assembly import Record, assemble
from eqbook.record.reconcile import reconcile
from eqbook.record.reconciliation_sheet import CHANGED
from eqbook.xlsx.addresses import address, located
from tests.helpers import LIFE, calculate, edited, run, run_json, substituted
from tests.methods.by_hand import factor

SHARES = 4


def laid_out(name):
    return assemble(calculate_example(EXAMPLES[name], Path("input.xlsx")))


@pytest.mark.slow
@pytest.mark.parametrize("share", range(SHARES))
@pytest.mark.parametrize("name", ["solenoid-valve", "class-b", "ten-degree-rule", "adhesive-bond"])
@pytest.mark.covers("reconciliation")
def test_each_kind_of_formula_is_caught_when_corrupted(name, share):
    record = laid_out(name)
    data = record.to_bytes()
    kinds = {
        (formula_run.block, formula_run.quantity.name): formula_run
        for formula_run in record.formulas
    }
    for formula_run in list(kinds.values())[share::SHARES]:
        cell, value = address(formula_run.row, formula_run.column), formula_run.values[0]
        scale = formula_run.scale[0] if isinstance(formula_run.scale, list) else formula_run.scale
        fault = (
            '&amp;"x"' if isinstance(value, str) else f"+{1e-7 * (max(abs(value), scale) or 1):.3E}"
        )
        corrupted = substituted(
            data, formula_run.sheet, rf'(<c r="{cell}"[^>]*><f>)(.*?)</f>', rf"\1(\2){fault}</f>"
        )
        with pytest.raises(eqbook.ReconciliationError) as caught:
            reconcile(corrupted, [formula_run])
        where = located(formula_run.sheet, formula_run.row, formula_run.column)
        expected = f"{where} ({formula_run.quantity.label}): its formula gives"
        assert caught.value.problems[0].startswith(expected)


@pytest.mark.parametrize(
    ("pattern", "replacement", "words"),
    [
        (r"<v>5555\.99\d*</v>", "<v>5556.1</v>", "C28 (Slope): its saved value is 5556.1"),
        (r"<v>8\.478\d*e-10</v>", "<v>8.5e-10</v>", "B22"),
        (r"<f>\$D\$26/\$B\$26</f>", "", "C28 (Slope): it holds no formula"),
        (r"<f>\$D\$26/", "<f>1/0/", "#DIV/0!"),
    ],
)
@pytest.mark.covers("reconciliation")
def test_a_disagreement_leaves_no_record_and_exits_1(monkeypatch, pattern, replacement, words):
    sound = Record.to_bytes
    monkeypatch.setattr(
        Record, "to_bytes", lambda self: substituted(sound(self), "DC-170", pattern, replacement)
    )
    run("example", "dc170")
    outcome = run("calc", "dc170.xlsx")
    assert outcome.exit_code == 1
    assert words in outcome.stderr
    assert run_json("calc", "dc170.xlsx")["reconciliation"]["disagreements"] >= 1
    assert [path.name for path in Path().iterdir()] == ["dc170.xlsx"]


def test_a_tiny_arrhenius_term_is_held_to_its_own_size():
    record = laid_out("weighted-temperature")
    falsified = substituted(
        record.to_bytes(), "Weighted temperature", r"<v>1\.439\d*e-13</v>", "<v>1.44e-13</v>"
    )
    with pytest.raises(eqbook.ReconciliationError, match="Method 2"):
        reconcile(falsified, record.formulas)


def test_a_check_of_no_cells_never_passes():
    with pytest.raises(eqbook.ReconciliationError, match="no formula"):
        reconcile(laid_out("dc170").to_bytes(), [])


@pytest.mark.slow
def test_a_long_table_is_compared_a_column_at_a_time(office):
    rows = ([f"Item {n}", 1, 40 + n / 20, 125, 720, 40 if n % 2 else None] for n in range(401))
    calculation = calculate({"Qualified life": [LIFE, *rows]})
    record = calculation.write("record.xlsx").path
    cells = calculation.results.query("item == 'Item 400'").groupby("quantity")["cell"].last()
    life = 720 * factor(1, 60, 125) / 8760

    def with_result(quantity, value):
        sheet, address = cells[quantity].rsplit("!", 1)
        return edited(record, lambda book: book[sheet.strip("'")].__setitem__(address, value))

    trials = [
        ("life", life * (1 + 1e-11), "OK"),
        ("life", life * (1 + 1e-8), "DIFFERS"),
        ("life", life * (1 - 1e-8), "DIFFERS"),
        ("life", "long", "DIFFERS"),
        ("life", "#N/A", "DIFFERS"),
        ("governing", "Item 1", "DIFFERS"),
    ]
    altered = [with_result(quantity, value).read_bytes() for quantity, value, _ in trials]
    for data, trial in zip(office(altered), trials, strict=True):
        book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
        verdicts = {row[5] for row in book["Reconciliation"].values} & {"OK", "DIFFERS"}
        assert min(verdicts) == trial[2], trial
        status = book["Summary"]["B"]
        assert (CHANGED in [cell.value for cell in status]) == (trial[2] == "DIFFERS")
    pages = assemble(workings_of([Path("input.xlsx")], Options())).pages
    (page,) = (candidate for candidate in pages if candidate.name == "Reconciliation")
    assert sum(page.widths) < 160  # Any wider, and it would print too small to read.
