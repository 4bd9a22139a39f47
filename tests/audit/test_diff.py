from pathlib import Path

import openpyxl
from pytest import approx

from tests.helpers import DC_170, LIFE, calculate, edited, run, run_json

ITEMS = [LIFE, ["Relay", 0.9, 50, 121, 1100, 40], ["Coil", 1.1, 49, 135, 500, 60]]


def changes(old, new):
    for name, sheets in (("old", old), ("new", new)):
        calculate(sheets).write(f"{name}.xlsx")
    return run_json("diff", "old.xlsx", "new.xlsx")["changes"]


def test_the_same_calculation_has_no_changes():
    assert changes({"S": ITEMS}, {"Other": [LIFE, *ITEMS[:0:-1]]}) == []
    assert run("diff", "old.xlsx", "new.xlsx").exit_code == 0


def test_an_inserted_row_is_one_change():
    found = changes({"S": DC_170}, {"S": [*DC_170[:3], ["DC-170", 140, 21000], *DC_170[3:]]})
    (change,) = (each for each in found if each["kind"] != "result")
    assert (change["name"], change["old"], change["new"]) == (
        "Aging data, DC-170, row 3",
        None,
        "Temperature 140 °C; Time 21000 h",
    )


def test_inputs_settings_results_and_verdicts():
    found = changes(
        {"S": ITEMS},
        {
            "S": [LIFE, ["Relay", 0.9, 50, 121, 550, 40], ITEMS[2]],
            "Settings": [["Minimum aging time (h)", 50]],
        },
    )
    by_name = {each["name"]: each for each in found}
    assert [
        by_name["Qualified life, Relay: Aging time"][key] for key in ("old", "new", "percent")
    ] == [1100, 550, -50]
    assert by_name["Minimum aging time"]["kind"] == "setting"
    assert by_name["qualified-life, Relay: qualified_life"]["percent"] == approx(-50)
    assert by_name["qualified-life, Relay: verdict"]["new"] == "not qualified"
    assert not [name for name in by_name if "Coil" in name]
    assert run("diff", "old.xlsx", "new.xlsx", "-o", "changes.xlsx").exit_code == 1
    assert ("input", "Qualified life, Relay: Aging time", 1100, 550, "h", -50) in list(
        openpyxl.load_workbook("changes.xlsx").active.values
    )


def test_a_formula_that_differs_by_design():
    found = changes(
        {"S": ITEMS}, {"S": [[*LIFE[:2], "Service temperature (°F)", *LIFE[3:]], *ITEMS[1:]]}
    )
    (formula,) = (each for each in found if each["kind"] == "formula")
    assert "Rankine" in formula["new"]


def test_a_formula_typed_over(record_of):
    path = edited(record_of("dc170"), lambda book: book["DC-170"].__setitem__("C29", "=0.9"))
    found = run_json("diff", record_of("dc170"), path)["changes"]
    assert [(each["kind"], each["new"]) for each in found] == [("formula", "=0.9"), ("result", 0.9)]
    assert run("diff", path, path, "-o", path, "--force").exit_code == 2
    assert Path(path).exists()
