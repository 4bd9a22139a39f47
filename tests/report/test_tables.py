"""What the report's tables say of themselves, and the steps that it leaves out."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from eqbook.audit.archived import Archived
from eqbook.report.blocks import Givens, Paragraph, PrintedTable, Step, Title
from eqbook.report.cells import SealedRecord
from eqbook.report.document import compose
from eqbook.report.notation import plain
from tests.helpers import FROZEN, LIBRARY, LIFE, PARTS, STEPS, calculate


def blocks_of(record):
    inspection = Archived(record).inspection
    return compose(SealedRecord(inspection.seal, inspection.engine)).blocks


def report_of(sheets):
    return blocks_of(calculate(sheets).write("record.xlsx").path)


def envelope(blocks):
    tables = (block for block in blocks if isinstance(block, PrintedTable))
    table = next(table for table in tables if "Least excess temperature" in plain(table.caption))
    return [[plain(cell).split()[0] for cell in row[1:]] for row in table.rows]


def test_an_accident_is_compared_in_order_of_time_in_the_units_typed_and_once():
    points = {"Plant": [(0, 122), (10, 302), (60, 212)], "Test": [(0, 140), (5, 347), (120, 347)]}
    rows = ([name, *point] for name, curve in points.items() for point in curve)
    header = ["Item", "Activation energy (eV)", "Plant profile", "Test profile", "Mission time (h)"]
    blocks = report_of(
        {
            "Accident curves": [["Profile", "Elapsed time (min)", "Temperature (°F)"], *rows],
            "Accident comparison": [header, ["Valve", 1, "Plant", "Test", 1]],
        }
    )
    assert envelope(blocks) == [
        ["0", "140", "122", "18"],
        ["5", "347", "212", "135"],
        ["10", "347", "302", "45"],
        ["60", "347", "212", "135"],
    ]
    sheet = openpyxl.load_workbook("record.xlsx", data_only=True)["Accident margins"]
    hours = [row[5] for row in sheet.values if row[4] in ("start", "end")]
    assert len(hours) > 4
    assert hours == sorted(hours)


def test_so_is_that_of_a_record_whose_rows_are_in_another_order():
    rows = envelope(blocks_of(FROZEN / "format-3" / "solenoid-valve-record.xlsx"))
    assert [row[0] for row in rows] == ["0", "15", "20", "3600", "10800", "28800", "86400"]


def test_steps_that_tell_a_checker_nothing_are_left_out_and_a_missing_dose_is_not():
    doses = ["Test dose (rad)", "Normal dose rate (rad/yr)", "Accident dose (rad)"]
    items = [
        ["Whole", 1, 50, 125, 1000, 40, 1e8, 1e3, 1e6, 10],
        ["Half", 1, 50, 125, 1000, 40, None, 1e3, 1e6],
    ]
    blocks = report_of(
        {
            "Qualified life": [[*LIFE, *doses, "Heat rise (°C)"], *items],
            "Materials": [LIBRARY, ["EPDM", 0.95, None, -18.2]],
            "Parts": [[*PARTS[:4], "Accident profile"], ["Valve", "Seat", "EPDM", 50, "LOCA"]],
            "Accident steps": [STEPS, ["LOCA", 140, 2], ["LOCA", 90, 22]],
        }
    )
    steps = [block for block in blocks if isinstance(block, Step)]
    said = " ".join(plain(block.pieces) for block in blocks if isinstance(block, Paragraph))
    assert [(step.label, step.value) for step in steps if "is given" in step.label] == [
        ("Test dose is given", "no")
    ]
    assert "is given (" not in said
    assert not [step for step in steps if "held" in step.label or step.label == "Heat rise"]


def test_a_beta_dose_that_metal_stops_is_a_step_and_every_member_is_worked(record_of):
    steps = [block for block in blocks_of(record_of("solenoid-valve")) if isinstance(block, Step)]
    assert [step.value for step in steps if step.label == "Beta dose that counts"] == [0, 0]
    assert sum(step.label == "Radiation life" for step in steps) == 3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["solenoid-valve", "licence-renewal", "adhesive-bond"])
def test_each_table_of_the_calculation_says_in_words_what_it_holds(record_of, name):
    tables = [block for block in blocks_of(record_of(name)) if isinstance(block, PrintedTable)]
    captions = [plain(table.caption) for table in tables if table.to_the_right]
    assert len(captions) > 5
    assert all(captions)
    numbered = (text for text in captions if text.startswith("Table") and "continued" not in text)
    assert all(" for each " in text and " for each row" not in text for text in numbered)


def test_the_users_sources_are_references():
    rows = [
        ["Relay", 1, 50, 125, 1000, 40, "Test report 7"],
        ["Coil", 1, 50, 125, 900, 40, "Test report 7"],
    ]
    blocks = report_of({"Qualified life": [[*LIFE, "Source"], *rows]})
    assert [list(map(plain, row)) for row in blocks[-1].rows][-1] == [
        "For Qualified life",
        "Test report 7",
    ]


def test_a_list_has_no_empty_steps_and_each_table_is_in_its_own_chapter(record_of):
    blocks = blocks_of(record_of("equipment-list"))
    steps = [block for block in blocks if isinstance(block, Step)]
    assert not {"Life is above 0", "A test covers the zone's accident"} & {s.label for s in steps}
    assert [s.condition for s in steps if s.value == "cycles"] == [[]] * 3
    places, title = {}, ""
    for block in blocks:
        if isinstance(block, Title):
            title = block.text
        elif isinstance(block, PrintedTable):
            places[plain(block.caption).partition(".")[0]] = title
            assert "Comparison no." not in plain(block.caption)
    assert places["Sensitivity"] == "4.19  Further tables and charts"
    assert places["End date"] == places["Doses of the members"] == "7.9  Further tables and charts"


def caption_of(blocks, start):
    captions = (plain(block.caption) for block in blocks if isinstance(block, PrintedTable))
    return next(caption for caption in captions if caption.startswith(start))


def table_of(blocks, start):
    tables = (block for block in blocks if isinstance(block, PrintedTable))
    table = next(table for table in tables if plain(table.caption).startswith(start))
    return [list(map(plain, row)) for row in table.rows]


def report_of_logs(*names):
    """Each log rises from 30 °C by 0.1 °C an hour, so its 250 intervals end with 54.9 °C."""
    for day, name in enumerate(names, 1):
        times = pd.date_range(f"2024-01-0{day}", periods=251, freq="h")
        rows = (f"{time},{30 + step / 10:.1f}" for step, time in enumerate(times))
        Path(name).write_text("\n".join(["Time,Temperature (C)", *rows]), "ascii")
    return blocks_of(calculate(names, activation_energy=0.8).write("record.xlsx").path)


def test_a_table_that_is_cut_short_shows_both_its_ends_and_says_so():
    blocks = report_of_logs("room.csv")
    assert caption_of(blocks, "Sheet Temperature history").endswith(
        "Of its 250 rows, the steps below print these 12. The workbook has them all."
    )
    assert "The first and the last 6 of 250 rows" in caption_of(blocks, "Table 1")
    rows = table_of(blocks, "Table 1")
    assert [int(row[0]) for row in rows] == [*range(1, 7), *range(245, 251)]
    assert "30" in rows[0]
    assert "54.9" in rows[-1]


def test_any_other_long_table_keeps_sixty_rows():
    lives = (["EPR", 120 + n % 3 * 15, 15000 / 3 ** (n % 3) + n] for n in range(70))
    blocks = report_of({"Aging data": [["Material", "Temperature (°C)", "Time (h)"], *lives]})
    assert "The first and the last 30 of 70 rows" in caption_of(blocks, "Table 1")
    assert [int(row[0]) for row in table_of(blocks, "Table 1")] == [*range(1, 31), *range(41, 71)]


def test_a_table_names_each_file_that_it_was_read_from_and_keeps_the_remarks():
    blocks = report_of_logs("north.csv", "south.csv")
    assert "Read from north.csv; south.csv. " in caption_of(blocks, "Sheet Temperature history")
    remarks = [row[-1] for row in table_of(blocks, "Sheet Temperature history") if row[-1]]
    assert remarks == [f"{it}.csv; energy from --activation-energy" for it in ("north", "south")]


def test_a_value_from_a_table_is_cited_with_its_row():
    lives = [["EPR", 150, 1700], ["EPR", 120, 15400], ["EPR", 135, 4900]]
    blocks = report_of({"Aging data": [["Material", "Temperature (°C)", "Time (h)"], *lives]})
    givens = (given for block in blocks if isinstance(block, Givens) for given in block.rows)
    cited = {plain(it.value): it.place for it in givens if "inv temp" in plain(it.name)}
    assert {text.split()[0]: place for text, place in cited.items()} == {
        f"{1 / 393.15:.7f}": "Table 1, No. 2",
        f"{1 / 408.15:.7f}": "Table 1, No. 3",
    }


@pytest.mark.parametrize(("items", "end"), [("A", "2."), ("AB", "2 and the rows after it.")])
def test_a_table_says_where_it_was_read(items, end):
    blocks = report_of({"Qualified life": [LIFE, *([item, 1, 50, 125, 1000] for item in items)]})
    assert caption_of(blocks, "Sheet Qualified life").strip().endswith(end)
