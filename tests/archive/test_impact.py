import shutil
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import eqbook
from tests.archive.invented import ROOMS, ZONES, due, issue, life, sheets
from tests.archive.test_register import falsify
from tests.helpers import (
    AGING,
    FROZEN,
    LIBRARY,
    LIFE,
    run,
    run_json,
    values,
    write_book,
    write_text,
)

PLANT = sheets({"SV-1": "Vault", "SV-2": "Yard", "SV-3": "Duct", "SV-4": "Gallery"})


def zones(**celsius):
    return write_book({"Zones": [ZONES, *celsius.items()]}, "new.xlsx")


def log(name, celsius, spike=None, headers="Temperature (°C)"):
    days = (datetime(2020, 1, 1) + timedelta(day) for day in range(400))
    rows = [f"{day},{spike if spike and n == 200 else celsius}" for n, day in enumerate(days)]
    return write_text("\n".join([f"Time,{headers}", *rows]), f"{name}.csv")


def moved(*new, **options):
    changes = eqbook.impact("plant", new=new, **options).changes
    return dict(zip(changes["equipment"], changes["new_life"], strict=True))


def refusal(*new):
    outcome = run(
        "impact", "plant", *(part for file in new for part in ("--with", file)), "-o", "next"
    )
    assert (outcome.exit_code, Path("next").exists()) == (2, False)
    return outcome.stderr


def test_hotter_rooms_move_their_equipment_and_the_worst_comes_first():
    issue("plant/a.xlsx", "EQ-1", "1", PLANT)
    issue("plant/b.xlsx", "EQ-1", "0", sheets({"SV-9": "Vault"}))
    new = zones(Duct=45, Yard=50, vault=56)
    found = run_json("impact", "plant", "--with", new)["changes"]

    def state(celsius):
        conclusion = "qualified" if life("Seal", celsius) > 30 else "not qualified"
        return conclusion, approx(life("Seal", celsius)), due("Seal", celsius)

    sides = [[tuple(change[side].values())[:3] for side in ("old", "new")] for change in found]
    assert [change["equipment"] for change in found] == ["SV-1", "SV-2", "SV-3"]
    assert sides[0] == [state(50), state(56)]
    assert sides[2] == [state(60), state(45)]
    assert run("impact", "plant", "--with", new).exit_code == 1


def test_the_same_conditions_in_another_unit_move_nothing():
    issue("plant/a.xlsx", "EQ-1", "1", PLANT)
    new = write_text("Zone,Service temperature (°F)\nVault,122\n", "zones.csv")
    outcome = run("impact", "plant", "--with", new)
    assert (outcome.exit_code, "0 pieces of equipment would change" in outcome.stdout) == (0, True)


@pytest.mark.parametrize("folder", ["format-1", "format-2", "format-3"])
def test_only_the_change_shows_in_a_record_that_a_correction_touches(folder):
    record = FROZEN / folder / "solenoid-valve-record.xlsx"
    book = openpyxl.load_workbook(record)
    same = write_book({"Materials": [row[:-1] for row in book["Materials"].values]})
    found = run_json("impact", record, "--with", same)
    assert (found["changes"], len(found["records"]), found["records"][0]["problems"]) == ([], 1, [])


@given(st.sampled_from(list(ROOMS)), st.integers(20, 80))
def test_the_next_input_gives_what_was_foretold(tmp_path_factory, zone, celsius):
    if not Path("plant").exists():
        issue(
            "plant/a.xlsx",
            "EQ/1",
            "9",
            PLANT | {"Settings": [["Setting", "Value"], ["Kelvin offset", 273]]},
        )
    found = eqbook.impact("plant", new=zones(**{zone: celsius}))
    (path,) = found.write(tmp_path_factory.mktemp("next"))
    assert path.name == "EQ-1-rev-10.xlsx"
    results = values(eqbook.calculate(path), "equipment")
    assert len(found.changes) == (celsius != ROOMS[zone])
    for row in found.changes.itertuples():
        foretold = (row.new_conclusion, approx(row.new_life), row.new_replace_by)
        assert foretold == tuple(
            results.get((row.equipment, key)) for key in ("conclusion", "life", "replace_by")
        )


def test_the_next_revision_supersedes_its_record_and_nothing_is_overwritten():
    issue("plant/a.xlsx", "EQ-1", "A", PLANT)
    assert (
        "Nothing is issued"
        in run("impact", "plant", "--with", zones(Vault=56), "-o", "next").stdout
    )
    eqbook.calculate("next/EQ-1-rev-B.xlsx").write("b.xlsx")
    assert eqbook.register("plant", "b.xlsx").records["status"].tolist() == [
        "superseded",
        "current",
    ]
    for folder, cure in (("next", "--force"), ("plant/next", "outside")):
        outcome = run("impact", "plant", "--with", zones(Vault=57), "-o", folder)
        assert (outcome.exit_code, cure in outcome.stderr) == (2, True)
    assert [path.name for path in Path("plant").iterdir()] == ["a.xlsx"]


def test_a_zone_keeps_the_columns_that_the_file_lacks_and_says_which_it_loses(record_of):
    Path("plant").mkdir()
    eqbook.write_report(record_of("equipment-list"), "plant/list.pdf", items=["SV-11"])
    (path,) = eqbook.impact("plant", new=zones(Containment=46)).write("next")
    assert values(eqbook.calculate(path)) == approx(
        values(eqbook.calculate(record_of("equipment-list")))
    )
    blank = write_book({"Zones": [[*ZONES, "Accident beta dose (rad)"], ["Containment", 46]]})
    assert (
        "LOSES what the new rows leave blank: Accident beta dose."
        in run("impact", "plant", "--with", blank).stdout
    )


@pytest.mark.parametrize("about", ["vault", "SV-1"])
def test_a_log_replaces_its_history_with_its_questions_and_their_answers(about):
    tables = sheets({"SV-1": "Vault"}, {"Vault": "vault"}, installed=None)
    answers = [["Question", "About", "Answer"], ["spike", about, "A fault of the sensor."]]
    issue("plant/a.xlsx", "EQ-1", "0", tables | {"Answers": answers}, log("vault", 40, spike=85))
    (row,) = eqbook.impact("plant", new=log("vault", 45)).changes.itertuples()
    assert (row.old_conclusion, row.new_conclusion) == ("qualified", "qualified")
    assert row.new_life == approx(life("Seal", 45))
    found = eqbook.impact("plant", new=log("vault", 40, spike=84))
    assert found.changes["new_conclusion"].tolist() == ["open questions"]
    (path,) = found.write("next")
    assert values(eqbook.calculate(path))["SV-1", "conclusion"] == "open questions"


def test_a_replaced_history_is_shown_with_its_sensor():
    tables = sheets({"SV-1": "Vault"}, {"Vault": "vault"})
    issue("plant/a.xlsx", "EQ-1", "0", tables, log("vault", 40, headers="TE-1 (°C)"))
    command = "impact", "plant", "--with", log("vault", 45, headers="TE-1 (°C)")
    assert "new rows for vault [TE-1 (°C)]." in run(*command).stdout
    assert run_json(*command)["records"][0]["replaced"] == ["vault"]


def test_a_zone_may_name_a_new_log_and_options_say_how_to_read_it():
    issue("plant/a.xlsx", "EQ-1", "0", PLANT)
    survey = log("survey", 131, headers="Temperature")
    assert moved(zones(Vault="survey"), survey, temperature_unit="F") == {
        "SV-1": approx(life("Seal", 55))
    }
    assert 'there is no history "survey"' in refusal(zones(Vault="survey"))


def test_a_number_in_place_of_a_log_leaves_the_log_out():
    issue(
        "plant/a.xlsx", "EQ-1", "0", sheets({"SV-1": "Vault"}, {"Vault": "vault"}), log("vault", 40)
    )
    found = eqbook.impact("plant", new=zones(Vault=56))
    assert found.changes["new_life"].tolist() == [approx(life("Seal", 56))]
    assert values(eqbook.calculate(found.write("next")))["SV-1", "life"] == approx(life("Seal", 56))


def test_a_hotter_zone_whose_service_periods_count_in_its_place_is_not_passed_over():
    periods = [["Service", "From", "Temperature (°C)"], ["Past", date(2000, 1, 1), 50]]
    tables = sheets({"SV-1": "Vault"}) | {"Service periods": periods}
    tables["Zones"] = [[*ZONES, "Service"], ["Vault", 50, "Past"]]
    tables["Equipment list"][0][-1], tables["Equipment list"][1][-1] = (
        "Required until",
        date(2035, 1, 1),
    )
    issue("plant/a.xlsx", "EQ-1", "0", tables)
    (record,) = run_json("impact", "plant", "--with", zones(Vault=70))["records"]
    assert any(remark.startswith("New note") and "Past" in remark for remark in record["remarks"])


def test_a_history_keeps_its_energy():
    history = [
        ["History", "Temperature (°C)", "Duration (h)", "Activation energy (eV)"],
        ["vault", 40, 9, 0.7],
    ]
    issue("plant/a.xlsx", "EQ-1", "0", {"Temperature history": history})
    (path,) = eqbook.impact("plant", new=log("vault", 45)).write("next")
    assert values(eqbook.calculate(path))["vault", "weighted_temperature"] == approx(45)


def test_materials_profiles_and_service_periods_are_replaced(record_of):
    Path("plant").mkdir()
    for name in ("equipment-list", "licence-renewal"):
        shutil.copy(record_of(name), "plant")
    weaker = write_book({"Materials": [LIBRARY, ["EPDM", 0.95, None, -20, 75e6]]})
    assert set(moved(weaker)) == {"PR-11", "PR-21", "PR-31"}
    steps = [
        ["Profile", "Temperature (°C)", "Duration (h)", "Pressure (bar)"],
        ["Steam break", 200, 24, 1],
    ]
    changes = eqbook.impact("plant", new=write_book({"Accident steps": steps})).changes
    assert {"SV-21", "PT-21"} <= set(
        changes["equipment"][changes["new_conclusion"] == "not qualified"]
    )
    assert all(tag[-2] == "2" for tag in changes["equipment"])
    sheet = openpyxl.load_workbook(record_of("licence-renewal"))["Service periods"]
    periods = [["Service", "From", "Temperature (°C)"], [sheet["A2"].value, date(1950, 1, 1), 90]]
    changes = eqbook.impact("plant", new=write_book({"Service periods": periods})).changes
    assert set(changes["new_conclusion"]) == {"not qualified"}


def test_a_material_that_a_record_has_in_another_form_is_not_missed(record_of):
    points = [AGING, ["EPDM", 150, 900], ["EPDM", 170, 300], ["EPDM", 190, 110]]
    item = [LIFE, ["Hose", "EPDM", 50, 150, 900, 10]]
    issue("plant/a.xlsx", "EQ-1", "0", {"Aging data": points, "Qualified life": item})
    new = write_book({"Materials": [LIBRARY, ["EPDM", 0.95, None, -20, 75e6]]})
    assert "give its rows in Aging data" in refusal(new)
    shutil.copy(record_of("equipment-list"), "plant")
    assert [Path(record).name for record in eqbook.impact("plant", new=new).not_calculated] == [
        "a.xlsx"
    ]
    assert list(moved(write_book({"Aging data": points[:3]}))) == ["Hose"]


def test_a_failing_record_is_not_calculated_and_the_exit_status_says_so():
    issue("plant/a.xlsx", "EQ-1", "0", PLANT)
    falsify(issue("plant/b.xlsx", "EQ-2", "0", PLANT))
    outcome = run("impact", "plant", "--with", zones(Vault=50))
    assert (outcome.exit_code, "NOT CALCULATED: 1" in outcome.stdout) == (1, True)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"Zones": [ZONES, ["Vualt", 56]]},
            'Zones!A2: no current record uses the zone "Vualt". Did you mean "Vault"?',
        ),
        ({"Zones": [ZONES, ["Vault", 56], ["Yard", 40]]}, 'uses the zone "Yard"'),
        ({"Zones": [ZONES, ["Duct", 56]]}, "Only superseded records do"),
        ({"Zones": [ZONES, ["Vault", 56], ["VAULT", 40]]}, "Give each name once"),
        ({"Zones": [ZONES, ["Vault", 56], ["Vault", 40]]}, "duplicate"),
        (
            {"Qualified life": [LIFE, ["Relay", 1, 50, 125, 100, 40]]},
            "Qualified life cannot be changed",
        ),
        ({"Zones": [ZONES, ["Vault", 56]], "Settings": [["Safety factor", 2]]}, "keeps its own"),
    ],
)
def test_new_rows_that_would_have_no_effect_are_refused(tables, words):
    issue("plant/a.xlsx", "EQ-1", "1", sheets({"SV-1": "Vault"}))
    issue("plant/b.xlsx", "EQ-1", "0", sheets({"SV-1": "Duct"}))
    assert words in refusal(write_book(tables))
