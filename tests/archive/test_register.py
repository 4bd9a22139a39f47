import shutil
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import eqbook
from eqbook.examples import EXAMPLES
from tests.archive.invented import due, issue, life, sheets
from tests.helpers import FROZEN, LIFE, beside, edited, run, run_json

VAULT, DUCT = sheets({"SV-1": "Vault"}), sheets({"SV-2": "Duct"})


def statuses(*paths, **options):
    rows = eqbook.register(*paths or ["plant"], **options).records.itertuples()
    return {
        Path(row.record).stem: row.status if row.ok else f"failing, {row.status}" for row in rows
    }


def falsify(path):
    def change(book):
        beside(book["Settings"], "Kelvin offset").value = 274

    return edited(path, change, path)


def test_the_current_revision_gives_the_equipment_and_the_schedule():
    issue("plant/a.xlsx", "EQ-1", "10", VAULT)
    issue("plant/old/b.xlsx", "eq-1", "9", sheets({"SV-1": "Yard", "SV-9": "Yard"}))
    issue("plant/c.xlsx", "EQ-2", "B", DUCT)
    found = run_json("register", "plant")
    assert [(row["revision"], row["status"]) for row in found["records"]] == [
        ("9", "superseded"), ("10", "current"), ("B", "current"),
    ]  # fmt: skip
    keys = ("equipment", "number", "revision", "conclusion", "life", "replace_by")
    assert [tuple(map(row.get, keys)) for row in found["equipment"]] == [
        ("SV-2", "EQ-2", "B", "not qualified", approx(life("Seal", 60)), due("Seal", 60)),
        ("SV-1", "EQ-1", "10", "qualified", approx(life("Seal", 50)), due("Seal", 50)),
    ]
    assert [(row["replace_by"], row["equipment"], row["member"]) for row in found["schedule"]] == [
        (due(member, celsius), tag, f"{tag} / {member}")
        for tag, celsius in (("SV-2", 60), ("SV-1", 50))
        for member in ("Seal", "Coil")
    ]
    assert run("register", "plant").exit_code == 0


def test_due_includes_its_own_day_and_narrows_only_the_schedule():
    issue("plant/a.xlsx", "EQ-1", "0", VAULT)
    day = date.fromisoformat(due("Seal", 50))
    assert eqbook.register("plant", due=day).schedule["member"].tolist() == ["SV-1 / Seal"]
    earlier = eqbook.register("plant", due=date.fromordinal(day.toordinal() - 1))
    assert (len(earlier.schedule), len(earlier.equipment)) == (0, 1)
    refused = run("register", "plant", "--due", "01/02/2030")
    assert (refused.exit_code, "year first" in refused.stderr) == (2, True)


@pytest.mark.parametrize(
    ("second", "why"),
    [("1", "same revision"), ("Rev 01", "same revision"), ("A", "not clear"), (None, "not clear")],
)
def test_rival_revisions_are_both_ambiguous(second, why):
    issue("plant/a.xlsx", "EQ-1", "1", VAULT)
    issue("plant/b.xlsx", "EQ-1", second, sheets({"SV-1": "Duct"}))
    assert statuses() == {"a": "ambiguous", "b": "ambiguous"}
    outcome = run("register", "plant")
    assert (outcome.exit_code, why in outcome.stdout) == (1, True)
    equipment = eqbook.register("plant").equipment
    assert equipment["status"].tolist() == ["ambiguous"] * 2
    assert equipment["also_in"].tolist() == [[], []]


def test_a_later_revision_settles_two_rivals():
    for name, revision, tables in (("a", "1", VAULT), ("b", "1", DUCT), ("c", "2", VAULT)):
        issue(f"plant/{name}.xlsx", "EQ-1", revision, tables)
    assert statuses() == {"a": "superseded", "b": "superseded", "c": "current"}
    assert "same revision" in run("register", "plant").stdout


def test_records_with_no_number_stand_alone_and_name_each_other():
    issue("plant/a.xlsx", None, "1", VAULT)
    issue("plant/b.xlsx", None, "2", sheets({"sv-1": "Duct"}))
    assert statuses() == {"a": "current", "b": "current"}
    also = eqbook.register("plant").equipment["also_in"]
    assert [[Path(label).stem for label in labels] for labels in also] == [["a"], ["b"]]


def test_a_workbook_its_copy_and_its_report_are_one_record_and_other_files_are_counted():
    record = issue("plant/b.xlsx", "EQ-1", "0", VAULT)
    eqbook.write_report(record, "plant/a.pdf")
    shutil.copy(record, "plant/c.xlsx")
    Path("plant/template.xlsx").write_bytes(EXAMPLES["dc170"].to_bytes())
    Path("plant/notes.txt").write_text("Invented")
    before = {path: path.read_bytes() for path in Path("plant").iterdir()}
    found = run_json("register", "plant")
    (row,) = found["records"]
    assert [Path(file).name for file in row["files"]] == ["b.xlsx", "c.xlsx", "a.pdf"]
    assert (row["status"], found["passed_over"], len(found["equipment"])) == ("current", 2, 1)
    assert {path: path.read_bytes() for path in Path("plant").iterdir()} == before
    assert eqbook.register("plant/a.pdf").schedule["replace_by"][0] == due("Seal", 50)


def test_a_failing_record_gives_nothing_and_leaves_its_forerunner_in_doubt():
    issue("plant/a.xlsx", "EQ-1", "0", VAULT)
    falsify(issue("plant/b.xlsx", "EQ-1", "1", sheets({"SV-7": "Duct"})))
    assert statuses() == {"a": "ambiguous", "b": "failing, ambiguous"}
    outcome = run("register", "plant")
    assert outcome.exit_code == 1
    assert "SV-7" not in eqbook.register("plant").equipment["equipment"].tolist()
    assert "nothing from 1 failing file" in outcome.stdout


def test_a_failing_copy_or_earlier_revision_leaves_the_current_one_so():
    falsify(issue("plant/a.xlsx", "EQ-1", "0", DUCT))
    falsify(shutil.copy(issue("plant/b.xlsx", "EQ-1", "1", VAULT), "plant/c.xlsx"))
    Path("plant/d.xlsx").write_bytes(Path("plant/b.xlsx").read_bytes()[:900])
    assert statuses() == {
        "a": "failing, superseded", "b": "current", "c": "failing, ambiguous",
        "d": "failing, ambiguous",
    }  # fmt: skip
    assert not eqbook.register("plant").ok


def test_uses_means_that_a_result_rests_on_the_name(record_of):
    issue("plant/a.xlsx", "EQ-1", "0", VAULT)
    issue("plant/b.xlsx", "EQ-2", "0", DUCT)
    shutil.copy(record_of("equipment-list"), "plant/list.xlsx")
    shutil.copy(record_of("dc170"), "plant/fit.xlsx")
    wanted = {"vault": "a", "Duct": "b", "EPDM": "list", "Steam break": "list", "DC-170": "fit"}
    assert {name: list(statuses(uses=name)) for name in wanted} == {
        name: [record] for name, record in wanted.items()
    }
    assert set(eqbook.register("plant", uses="Duct").schedule["equipment"]) == {"SV-2"}
    for name, offer in (("Yard", "no record uses"), ("Vualt", 'Did you mean "Vault"')):
        with pytest.raises(eqbook.InputError, match=offer):
            eqbook.register("plant", uses=name)


def test_equipment_with_no_date_is_named_beside_the_schedule():
    issue("plant/a.xlsx", "EQ-1", "0", {"Qualified life": [LIFE, ["Relay", 1, 60, 125, 1000, 30]]})
    found = eqbook.register("plant")
    assert (found.undated, len(found.schedule)) == (["Relay"], 0)
    assert "lacks dates for 1 piece" in run("register", "plant").stdout


@pytest.mark.parametrize("folder", ["format-1", "format-2"])
def test_older_formats_give_what_they_have_with_their_corrections(folder):
    record = FROZEN / folder / "solenoid-valve-record.xlsx"
    found = eqbook.register(record)
    book = openpyxl.load_workbook(record, data_only=True)
    days = {str(cell)[:10] for sheet in book for row in sheet.values for cell in row}
    assert found.ok
    assert len(found.schedule) > 2
    assert set(found.schedule["replace_by"]) <= days
    assert set(found.schedule["equipment"]) <= set(found.equipment["equipment"])
    corrections = {finding.code for finding in eqbook.verify(record, current=True)}
    assert corrections
    assert all(set(codes) == corrections for codes in found.equipment["corrections"])


def test_a_conclusion_that_today_differs_is_said_beside_the_issued_one():
    (row,) = eqbook.register(FROZEN / "format-2/solenoid-valve-record.xlsx").equipment.itertuples()
    assert row.conclusion == "qualified"
    assert "Today's eqbook concludes: open questions." in row.remarks


def test_the_workbook_has_filters_dates_and_a_chart_and_stays_out_of_the_archive():
    issue("plant/a.xlsx", "=1+1", "0", sheets({"SV-1": "Vault", "SV-2": "Vault"}))
    assert run("register", "plant", "-o", "register.xlsx").exit_code == 0
    book = openpyxl.load_workbook("register.xlsx")
    assert all(book[name].auto_filter.ref for name in ("Records", "Equipment", "Schedule"))
    first = next(row for row in book["Schedule"].iter_rows() if row[0].is_date)
    assert (first[0].value.date().isoformat(), first[4].data_type) == (due("Seal", 50), "s")
    years = {row[0]: row[1] for row in book["Register"].values if row[1]}
    assert years == {"Year": "Members", due("Seal", 50)[:4]: 2, "Later": 2}
    assert len(book["Register"]._charts) == 1
    refused = run("register", "plant", "-o", "plant/register.xlsx")
    assert (refused.exit_code, Path("plant/register.xlsx").exists()) == (2, False)


def test_a_folder_with_no_record_is_refused():
    Path("plant").mkdir()
    Path("plant/template.xlsx").write_bytes(EXAMPLES["dc170"].to_bytes())
    assert run("register", "plant").exit_code == 2
