from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from tests.helpers import DC_170, LIFE, PARTS, ROOT, calculate, edited, run, run_json
from tests.methods.by_hand import EPDM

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
    (change,) = (changed for changed in found if changed["kind"] != "result")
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
    by_name = {changed["name"]: changed for changed in found}
    assert [
        by_name["Qualified life, Relay: Aging time"][key] for key in ("old", "new", "percent")
    ] == [1100, 550, -50]
    assert by_name["Minimum aging time"]["kind"] == "setting"
    assert by_name["qualified-life, Relay: qualified_life"]["percent"] == approx(-50)
    assert by_name["qualified-life, Relay: verdict"]["new"] == "not qualified"
    assert by_name["equipment, Coil: conclusion"]["new"] == "open questions"
    assert not [name for name in by_name if name.startswith("qualified-life, Coil")]
    assert run("diff", "old.xlsx", "new.xlsx", "-o", "changes.xlsx").exit_code == 1
    assert ("input", "Qualified life, Relay: Aging time", 1100, 550, "h", -50) in list(
        openpyxl.load_workbook("changes.xlsx").active.values
    )


def test_a_formula_that_differs_by_design():
    found = changes(
        {"S": ITEMS}, {"S": [[*LIFE[:2], "Service temperature (°F)", *LIFE[3:]], *ITEMS[1:]]}
    )
    (formula,) = (changed for changed in found if changed["kind"] == "formula")
    assert "Rankine" in formula["new"]


def test_a_formula_typed_over(record_of):
    path = edited(record_of("dc170"), lambda book: book["DC-170"].__setitem__("C29", "=0.9"))
    found = run_json("diff", record_of("dc170"), path)["changes"]
    assert [(changed["kind"], changed["new"]) for changed in found] == [
        ("formula", "=0.9"),
        ("result", 0.9),
    ]
    assert "New: edited.xlsx DOES NOT VERIFY" in run("diff", record_of("dc170"), path).stdout
    assert run("diff", path, path, "-o", path, "--force").exit_code == 2
    assert Path(path).exists()


def test_verdicts_and_lives_come_first_in_a_reader_s_words():
    found = changes({"S": ITEMS}, {"S": [LIFE, ["Relay", 0.9, 50, 121, 550, 40], ITEMS[2]]})
    headings = list(dict.fromkeys(changed["heading"] for changed in found))
    assert headings == ["Verdicts", "Lives", "Inputs and settings", "Other results"]
    printed = run("diff", "old.xlsx", "new.xlsx").stdout
    assert "Relay: Verdict (equipment): qualified -> not qualified" in printed
    assert "_" not in printed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [("DC-170", "Sylgard"), ("SV-101", "SV-102"), ("Seat", "Disc"), ("Valve room", "Bay")],
)
def test_a_rename_is_one_change(record_of, old, new):
    def rename(book):
        for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
            if old in (names := str(cell.value).split(" / ")):  # An answer names "Valve / Seat".
                cell.value = " / ".join(new if name == old else name for name in names)

    record = record_of("solenoid-valve")
    calculate(edited(record.with_name("solenoid-valve.xlsx"), rename)).write("new.xlsx")
    found = run_json("diff", record, "new.xlsx")["changes"]
    assert [(changed["old"], changed["new"]) for changed in found] == [(old, new)]


def test_a_part_renamed_in_one_component_only_is_one_change():
    def parts(name):
        rows = [["A", "Seal", "EPDM", 50], ["B", name, "EPDM", 60], ["B", "Ring", "EPDM", 70]]
        return {"Materials": EPDM, "Parts": [PARTS, *rows]}

    found = changes(parts("Seal"), parts("Gasket"))
    assert [(changed["old"], changed["new"]) for changed in found] == [("B / Seal", "B / Gasket")]


def test_reordered_specimens_are_no_change():
    assert changes({"S": DC_170}, {"S": [DC_170[0], *DC_170[:0:-1]]}) == []


def test_a_removed_row_is_no_edit_of_the_next():
    found = changes({"S": DC_170}, {"S": [*DC_170[:2], ["DC-170", 150, 16000], *DC_170[4:]]})
    assert [
        (changed["old"], changed["new"]) for changed in found if changed["kind"] == "input"
    ] == [(15800, 16000), ("Temperature 125 °C; Time 35000 h", None)]


@pytest.mark.parametrize(
    "name", ["dc170", "class-b", "neoprene", "solenoid-valve", "ten-degree-rule"]
)
def test_format_1_against_its_recalculation_has_no_change_of_ours(name):
    old = ROOT / f"tests/frozen/format-1/{name}-record.xlsx"
    assert run_json("diff", old, calculate(old).write("new.xlsx").path)["changes"] == []
