"""The worksheet, as an inspector checks it against the inputs."""

from datetime import date, timedelta

import openpyxl
import pytest
from hypothesis import given

import eqbook
from eqbook.audit.archived import Archived
from eqbook.report import worksheets
from eqbook.report.cells import SealedRecord
from eqbook.report.notation import plain
from eqbook.report.selection import Selection
from tests.helpers import FROZEN, frames, run, values, write_book
from tests.methods.by_hand import factor
from tests.methods.limits import PAIRS
from tests.methods.plant import ANNULUS, COIL, LOCA, ROOM, TEST_DOSE, piece, plant
from tests.methods.test_list_properties import plants
from tests.methods.valve import added, renamed, sheets_of, typed
from tests.report.test_report import pages_of

CYCLES = [typed(COIL, "Test cycles", 5500), typed(COIL, "Cycles per year", 100)]


def worksheets_of(sheets):
    """Each piece's rows as text: matter, required, demonstrated, margin and whether it is met."""
    calculation = eqbook.calculate(frames(sheets))
    inspection = Archived(calculation.write("record.xlsx", force=True).path).inspection
    made = worksheets.Worksheets(
        Selection(SealedRecord(inspection.seal, inspection.engine), ()), {}
    )
    tables = {subject.item: made.for_the_page(subject)[0] for subject in made.chosen}
    return calculation, {
        name: [[" ".join(plain(cell).split()) for cell in row] for row in table.rows]
        for name, table in tables.items()
    }


@pytest.mark.covers("worksheet")
def test_each_row_has_both_values_their_sources_and_the_margin():
    life = factor(1, 55, 130) * 2000 / 8760
    found = {row[0]: row[1:] for row in worksheets_of(plant(*CYCLES))[1]["SV-1"]}
    assert list(found) == [
        *("Life Coil", "Dose Coil", "Accident dose LOCA test", "Cycles Coil"),
        *(f"{matter} LOCA test" for matter in ("Peak temperature", "Peak pressure", "Envelope")),
        *("Operating time LOCA test", "Spray"),
    ]
    assert life > 50  # The cycles govern: 5500 / (100 × 1.1).
    assert found["Life Coil"] == [
        "40 years Equipment list, row 2",
        "50 years Aged 2,000 h at 130 °C, with 1 eV, for 55 °C; limited by cycles. Replace by "
        "2059-12-20. Invented; Qualified life, row 2",
        "+10 yr",
        "yes",
    ]
    required, shown, margin, _ = found["Dose Coil"]
    assert required.startswith(
        "59,000,000 rad 50,000,000 rad in the accident + 10 % of that + 4,000,000"
    )
    assert required.endswith("Zones, row 2") and shown.startswith("200,000,000 rad")
    assert margin == "+239 %"
    assert (
        found["Cycles Coil"][0].startswith("4,400 100 a year")
        and found["Cycles Coil"][2] == "+25 %"
    )
    assert found["Peak temperature LOCA test"] == [
        "140 °C Accident steps, row 2",
        "160 °C Accident steps, row 5",
        "+20 °C needs 8 °C",
        "yes",
    ]
    assert found["Peak pressure LOCA test"][2] == "+33.33 % needs 10 %"
    assert found["Envelope LOCA test"][:3] == [
        "Plant Compared from 0 s to 24 h. Accident steps, rows 2 to 4",
        "Chamber Accident steps, rows 5 to 7",
        "+20 °C, +1 bar at the least",
    ]
    hours = 200 * factor(1, 60, 75)
    assert f"{hours:.4g} h at 60 °C" in found["Operating time LOCA test"][1]
    assert found["Operating time LOCA test"][2].startswith(f"+{100 * (hours / 696 - 1):.4g} %")


def test_a_row_with_no_evidence_says_so_and_one_that_does_not_apply_too():
    found = worksheets_of(plant())[1]
    assert [row[-1] for row in found["SV-2"]] == [
        "yes",
        "does not apply",
        "not assessed",
        *["does not apply"] * 4,
        "yes",
    ]
    assert [row[-1] for row in found["R-1"]] == ["yes", "yes", *["not assessed"] * 4, "yes"]


def test_the_values_are_in_the_units_that_were_typed():
    changes = [
        renamed("Accident steps", "Temperature (°C)", "Temperature (°F)"),
        renamed("Accident steps", "Pressure (bar)", "Pressure (psi)"),
        renamed("Zones", "Accident dose (rad)", "Accident dose (Gy)"),
        renamed("Zones", "Accident beta dose (rad)", "Accident beta dose (Gy)"),
    ]
    found = {row[0]: row[1:] for row in worksheets_of(plant(*changes))[1]["SV-1"]}
    assert found["Peak temperature LOCA test"][2] == "+20 °F needs 14.4 °F"
    assert found["Peak pressure LOCA test"][0].startswith("3 psi")
    assert [cell.split(" Gy")[0] for cell in found["Accident dose LOCA test"][:2]] == [
        "50,000,000",
        "2,000,000",
    ]


def assert_fails_as_concluded(sheets):
    calculation, found = worksheets_of(sheets)
    verdicts = values(calculation, "equipment")
    for name, rows in found.items():
        assert ("no" in [row[-1] for row in rows]) == (verdicts[name, "verdict"] != "qualified")
    assert found


@pytest.mark.slow
@pytest.mark.covers("worksheet")
@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: f"{pair.condition} {pair.name}".strip())
def test_whatever_fails_the_equipment_shows_as_a_row_that_is_not_met(pair):
    assert_fails_as_concluded(pair.outside)
    assert_fails_as_concluded(pair.inside)


@pytest.mark.slow
@given(plants())
def test_any_piece_fails_exactly_if_a_row_of_its_worksheet_does(tables):
    assert_fails_as_concluded(sheets_of(tables))


def many_valves(count):
    """Valves of which every third stands in a zone that is too hot."""
    hot = {"Zone": "Oven", ROOM: 90}
    pieces = (piece(f"V-{n}", "Valve", "Annulus" if n % 3 else "Oven") for n in range(count))
    return plant(added("Zones", hot), added("Equipment list", *pieces))


def titles_of(report):
    starts = (page.partition("Worksheet for ")[2] for page in pages_of(report)[1:])
    return [start.split()[0] for start in starts if "Demonstrated" in start]


@pytest.mark.slow
def test_a_large_record_has_the_worksheets_of_what_fails_and_gives_any_other(monkeypatch):
    monkeypatch.setattr(worksheets, "MOST_WORKSHEETS", 2)
    record = eqbook.calculate(frames(many_valves(9))).write("record.xlsx").path
    report = eqbook.write_report(record)
    assert titles_of(report) == ["V-0", "V-3"]
    assert "at most 2. That is 2 of 3 here" in " ".join(pages_of(report))
    assert titles_of(eqbook.write_report(record, "one.pdf", items=["V-1"])) == ["V-1"]


@pytest.mark.slow
def test_each_piece_of_the_example_has_one_page_with_its_charts(record_of):
    pages = pages_of(eqbook.write_report(record_of("equipment-list")))[2:14]
    assert all(page.count("Worksheet for") == 1 for page in pages)
    assert sum("End of the mission" in page for page in pages) == 8  # Those in an accident.


def test_a_record_of_an_earlier_format_gets_no_worksheet():
    inspection = Archived(FROZEN / "format-2/solenoid-valve-record.xlsx").inspection
    made = worksheets.Worksheets(
        Selection(SealedRecord(inspection.seal, inspection.engine), ()), {}
    )
    assert (made.chosen, made.scope()) == ([], "")


def test_the_page_shows_the_same_table(server):
    sheets = plant(typed(LOCA, TEST_DOSE, 5e7))
    page = server.outcome(server.upload("/calculate", {"a.xlsx": write_book(sheets).read_bytes()}))
    shown = server.outcome(server.send("GET", page.link("/item"))).text
    table = " ".join(shown.partition('class="worksheet"')[2].partition("</table>")[0].split())
    assert table.count("<tr>") == 1 + len(worksheets_of(sheets)[1]["SV-1"])
    assert table.count('<td class="fail">no</td>') == 1
    assert "<b>+0 %</b>" in table


def test_the_record_has_a_sheet_to_filter_with_a_row_for_each_piece():
    record = eqbook.calculate(frames(plant(typed(ANNULUS, ROOM, 75)))).write("record.xlsx").path
    book = openpyxl.load_workbook(record, data_only=True)
    sheet = book[book.sheetnames[1]]
    header, *rows = (row for row in sheet.values if row[2])
    found = [dict(zip(header, row, strict=True)) for row in rows]
    assert (sheet.title, sheet.freeze_panes) == ("Conclusions", "B3")
    assert sheet.auto_filter.ref == f"A2:{sheet.cell(5, len(header)).coordinate}"
    assert [row["Equipment"] for row in found] == ["SV-1", "SV-2", "R-1"]
    keys = ("Type", "Zone", "Conclusion", "Governed by", "Open questions")
    assert [found[1][key] for key in keys] == ["Valve", "Corridor", "qualified", "SV-2 / Coil", 0]
    hours = factor(1, 85, 130) * 2000
    assert found[0]["Life (yr)"] == pytest.approx(hours / 8760)
    assert found[0]["Replace by"].date() == date(2010, 1, 1) + timedelta(hours // 24)


def test_the_terminal_sums_up_a_long_list_by_type_and_zone():
    output = " ".join(run("calc", write_book(many_valves(24))).stdout.split())
    assert "Valve in Oven: not qualified 8. Shortest life: " in output
    assert "V-0, V-3, V-6, V-9, V-12, V-15, V-18, V-21: Coil: the life is shorter" in output
    assert "Valve in Annulus: qualified 17." in output
    assert "Of 27 pieces of equipment: not qualified 8; qualified 19." in output


def test_diff_tells_apart_the_items_of_two_types_that_have_one_name():
    def record(name, hours):
        relay = {"Component": "Relay", "Item": "Coil", "Activation energy (eV)": 1}
        relay |= {"Aging temperature (°C)": 130, "Aging time (h)": hours}
        changes = (
            added("Qualified life", relay),
            added("Equipment list", piece("K-1", "Relay", "Corridor")),
        )
        return eqbook.calculate(frames(plant(*changes))).write(name).path

    assert (
        "Qualified life, Relay / Coil: Aging time"
        in run("diff", record("a.xlsx", 900), record("b.xlsx", 800)).stdout
    )
