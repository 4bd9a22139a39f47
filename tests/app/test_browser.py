"""The main paths through the page, in Chromium."""

import shutil
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest

import eqbook
from benchmarks.inputs import write_plant
from tests.archive.invented import due, life, write_archive
from tests.helpers import LIFE, POINTS, beside, edited, write_book, write_text

expect = pytest.importorskip("playwright.sync_api").expect

# 1,000 h at 125 °C is exp(1.0 / 8.617e-5 × (1 / 323.15 − 1 / 398.15)) = 866.6 times as long at
# 50 °C, which is 98.9 years.
RELAY = ["Relay", 1.0, 50, 125, 1000, 40]
DROP = """(names) => {
    const dataTransfer = new DataTransfer();
    for (const name of names) dataTransfer.items.add(new File(["1"], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def give(page, button, *files):
    page.locator("input[type=file]").set_input_files(files if files[1:] else files[0])
    page.get_by_role("button", name=button, exact=True).click()


def go(page, link):
    page.get_by_role("link", name=link).first.click()


def fetch(page, link):
    with page.expect_download() as event:
        go(page, link)
    event.value.save_as(event.value.suggested_filename)
    return Path(event.value.suggested_filename)


def fill(path, rows):
    book = openpyxl.load_workbook(path)
    sheet = book["Qualified life"]
    heads = {cell.value: cell for row in sheet.iter_rows() for cell in row if cell.value in LIFE}
    for below, row in enumerate(rows, 1):
        for head, value in zip(LIFE, row, strict=True):
            heads[head].offset(below, 0).value = value
    book.save(path)


def test_from_a_blank_template_to_a_verified_report(page):
    template = fetch(page, "qualified-life.xlsx")
    give(page, "Calculate", template)
    expect(page.get_by_role("alert")).to_contain_text("the tables are blank")

    fill(template, [RELAY, ["Switch", 1.0, "warm", 125, 100, 40]])
    give(page, "Calculate again", template)
    expect(page.get_by_role("alert")).to_contain_text("qualified-life.xlsx, Qualified life!")

    fill(template, [RELAY, ["Switch", 1.0, 50, 125, 100, 40]])
    give(page, "Calculate again", template)
    expect(page.locator(".answer h3")).to_have_text(["Switch: not qualified", "Relay: qualified"])
    fingerprint = page.locator("#fingerprint").inner_text()
    record = fetch(page, "Download the record")
    assert record.name == "qualified-life-record.xlsx"
    eqbook.calculate(template).write("by-command.xlsx")
    assert record.read_bytes() == Path("by-command.xlsx").read_bytes()

    go(page, "98.9")
    expect(page.locator(".step").filter(has_text="Acceleration factor")).to_contain_text("866.")
    page.go_back()
    page.get_by_role("button", name="Make the report").click()
    report = fetch(page, "Download qualified-life-report.pdf")
    assert report.read_bytes() == eqbook.write_report(record, "by-command.pdf").read_bytes()

    go(page, "Verify")
    page.get_by_label("Fingerprint").fill(fingerprint)
    give(page, "Verify", report, record)
    expect(page.locator(".statement")).to_have_text(["As issued", "As issued"])


def quick(page, **numbers):
    for name, value in numbers.items():
        page.locator(f"[name={name}]:visible").fill(str(value))
    page.get_by_role("button", name="Show the answer").click()


def test_a_newcomer_gets_a_life_its_chart_and_its_report_without_excel(page):
    quick(page, energy=1.0, aging_temperature=125, aging_time=1000, service=50, required_life=40)
    expect(page.locator(".headline")).to_have_text("Life: 98.95 years qualified")
    expect(page.locator(".answer")).to_contain_text("eqbook does not assess")
    expect(page.locator(".step").filter(has_text="Acceleration factor")).to_contain_text("866.")
    expect(page.locator(".terms").first.locator("tr").filter(has_text="no")).to_have_count(2)
    page.wait_for_load_state()
    chart = page.get_by_role("img", name="Life against service temperature")
    assert chart.evaluate("chart => chart.naturalWidth")

    page.get_by_text("Give it a number").click()
    page.get_by_label("Calculation number").fill("EQ-7")
    page.get_by_role("button", name="Make this a record").click()
    report, record, template = (
        fetch(page, f"Download the {kind}") for kind in ("report", "record", "filled-in template")
    )
    assert (report.name, eqbook.verify(report)) == ("EQ-7-report.pdf", [])
    assert record.read_bytes() == eqbook.calculate(template).write("again.xlsx").path.read_bytes()


def test_the_service_temperature_shows_the_unit_that_is_chosen(page):
    expect(page.locator("#same-unit")).to_have_text("°C")
    page.get_by_label("Unit of all temperatures").select_option("°F")
    expect(page.locator("#same-unit")).to_have_text("°F")


def test_pasted_data_go_into_the_record(page):
    page.get_by_text("No energy?").click()
    quick(page, data="\n".join(f"{celsius}\t{hours}" for celsius, hours in POINTS))
    expect(page.locator(".headline")).to_have_text("Activation energy: 0.4791 eV")
    page.get_by_role("button", name="Show the answer").click()
    page.get_by_role("button", name="Make this a record").click()
    rows = openpyxl.load_workbook(fetch(page, "Download the record"))["Aging data"].values
    assert [row[1:3] for row in rows][1:] == POINTS


def test_a_code_leads_to_its_explanation(page):
    quick(page, energy=1.0, aging_temperature=125, aging_time=50, service=30, required_life=40)
    go(page, "short-aging")
    expect(page.locator("tr:has(:target)")).to_contain_text("less than the Minimum aging time")


def test_a_new_version_is_asked_about_and_a_file_can_be_removed(page):
    def relay(name, file, hours):
        return write_book({"Qualified life": [LIFE, [name, *RELAY[1:4], hours, 40]]}, file)

    give(page, "Calculate", relay("Relay", "plant.xlsx", 100), relay("Switch", "other.xlsx", 1000))
    give(page, "Calculate again", relay("Relay", "plant v2.xlsx", 1000))
    page.get_by_label("It replaces that file").check()
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".statement").filter(has_text="qualified")).to_have_text(["qualified"] * 2)
    page.get_by_role("button", name="Remove other.xlsx").click()
    expect(page.locator(".answer h3")).to_have_text(["Relay: qualified"])
    go(page, "Calculate")
    entries = page.locator(".earlier li").all_inner_texts()[:3]
    assert len({entry.partition(". ")[2] for entry in entries}) == 3


@pytest.mark.slow
def test_every_screen_passes_axe_and_fits_a_narrow_window(page, record_of):
    from axe_playwright_python.sync_playwright import Axe

    def check():
        expect(page.locator("#progress")).to_have_count(0)
        page.wait_for_load_state()
        found = Axe().run(page).response["violations"]
        faults = {it["id"]: [node["html"][:90] for node in it["nodes"]] for it in found}
        width = page.evaluate("document.documentElement.scrollWidth")
        assert (page.title(), faults, width) == (page.title(), {}, 360)

    page.set_viewport_size({"width": 360, "height": 700})
    record, home = record_of("equipment-list"), page.url
    Path("plant").mkdir()
    shutil.copy(record, "plant")
    log = write_text(
        "Time,Room temp\n2025-03-04 00:00,90\n2025-03-04 01:00,91\n", "a long name.csv"
    )
    bad = write_book({"Qualified life": [LIFE, ["Relay", "x" * 80, "warm", 125, 100, 40]]})
    numbers = {"energy": 1, "aging_temperature": 125, "aging_time": 50, "service": 50}
    paths = [
        [lambda: quick(page, energy="x"), lambda: quick(page, **numbers)],
        [
            lambda: give(page, "Calculate", log, bad),
            lambda: give(page, "Calculate again", shutil.copy(bad, "input v2.xlsx")),
        ],
        [
            lambda: give(page, "Calculate", record),
            lambda: go(page, "SV-22"),
            lambda: go(page, "21.79"),
        ],
        [lambda: go(page, "Verify"), lambda: give(page, "Verify", record, bad)],
        [lambda: go(page, "List"), lambda: give(page, "List", log)],
        [lambda: go(page, "List"), lambda: give(page, "List", record_of("dc170"))],
        [lambda: go(page, "Compare")],
        [
            lambda: go(page, "Archive"),
            lambda: give(page, "Open the archive", "plant"),
            lambda: go(page, "Schedule ("),
            lambda: give(page, "Show the impact", log),
            lambda: give(
                page, "Show the impact", write_text("Zone,Service temperature (°C)\nCorridor,60")
            ),
        ],
        [lambda: go(page, "Manual"), lambda: go(page, "Questions and notes")],
        [lambda: page.goto(home.replace("/?", "/unknown?"))],
        [lambda: None, lambda: page.get_by_role("button", name="Quit").click()],
    ]
    for steps in paths:
        page.goto(home)
        for step in steps:
            step()
            check()


def test_doubts_are_settled_with_controls(page):
    days = "".join(f"04/03/2025 {hour:02}:00,{90 + hour},{150 + hour}\n" for hour in range(24))
    other = write_book({"Qualified life": [LIFE, RELAY]})
    give(page, "Calculate", write_text(f"Time,Room temp,Coil temp\n{days}", "room.csv"), other)
    expect(page.locator(".preview")).to_have_count(1)
    expect(page.locator(".preview tr").nth(2)).to_contain_text("04/03/2025 00:00")
    assert "Aging time" not in page.locator("form.upload").text_content()
    page.get_by_role("button", name="Remove input.xlsx").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("room.csv: no record yet")
    expect(page.get_by_role("alert")).to_contain_text("“Temperature unit”")
    assert "--" not in page.get_by_role("main").inner_text()
    page.get_by_label("Temperature unit").select_option("°F")
    page.get_by_text("Other choices").click()
    page.get_by_label("Date order").select_option("day first")
    page.get_by_label("Activation energy").fill("0.8")
    page.get_by_role("group", name="Leave unread").get_by_label("Coil temp").check()
    page.get_by_role("button", name="Calculate again").click()
    options = {"date_order": "dmy", "temperature_unit": "F", "activation_energy": 0.8}
    wanted = eqbook.calculate("room.csv", ignore_columns="Coil temp", **options).write("r.xlsx")
    expect(page.locator("#fingerprint")).to_have_text(wanted.fingerprint)


def test_an_example_is_calculated_by_keyboard_and_has_its_chart(page):
    page.get_by_role("button", name="DC-170").focus()
    page.keyboard.press("Enter")
    expect(page.get_by_role("row", name="Slope").first).to_contain_text("5556")
    page.wait_for_load_state()
    assert page.get_by_role("img", name="Arrhenius plot").evaluate("chart => chart.naturalWidth")
    assert fetch(page, "Download the filled-in template").name == "dc170.xlsx"


def test_dropped_files_add_up_and_too_many_are_refused_at_once(page):
    page.evaluate(DROP, ["a.csv", "b.csv"])
    page.evaluate(DROP, ["b.csv", "<i>c.csv"])
    page.get_by_role("button", name="Remove a.csv").click()
    expect(page.locator(".chosen li")).to_have_text(["b.csv Remove", "<i>c.csv Remove"])
    assert page.locator("input[type=file]").evaluate("input => input.files.length") == 2
    page.evaluate(DROP, [f"{number}.csv" for number in range(5001)])
    expect(page.locator("output")).to_contain_text("500 MB and 5,000 files")


def test_verifying_puts_failures_first_and_gives_a_list(page, record_of):
    def falsify(book):
        beside(book["Settings"], "Kelvin offset").value = 274

    record = record_of("dc170")
    go(page, "Verify")
    give(page, "Verify", record, edited(record, falsify), record.with_name("dc170.xlsx"))
    expect(page.locator(".statement")).to_have_text(["FAILED", "FAILED", "As issued"])
    expect(page.get_by_role("main")).to_contain_text("use the List page")
    rows = openpyxl.load_workbook(fetch(page, "Download the list")).active.values
    assert {("edited.xlsx", "FAILED"), (record.name, "As issued")} <= {row[:2] for row in rows}

    go(page, "Verify")
    page.get_by_label("Fingerprint").fill("0000" * 8)
    give(page, "Verify", record)
    expect(page.locator(".bad")).to_contain_text("not the record that was signed")


def test_comparing_and_listing(page):
    for name, hours in (("old", 1000), ("new", 100)):
        source = write_book({"Qualified life": [LIFE, [*RELAY[:4], hours, 40]]})
        eqbook.calculate(source).write(f"{name}.xlsx")
    go(page, "Compare")
    page.get_by_label("old record").set_input_files("old.xlsx")
    page.get_by_label("new record").set_input_files("new.xlsx")
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("table").first).to_contain_text("not qualified")
    expect(page.get_by_role("row", name="Aging time").first).to_contain_text("-90 %")
    assert openpyxl.load_workbook(fetch(page, "Download the changes")).sheetnames == ["Changes"]

    go(page, "List")
    give(page, "List", write_book({"Old": [["Hours", 5], ["Years", "=B1/8760"]]}))
    expect(page.get_by_role("row", name="=B1/8760").last).to_contain_text("Years")
    assert "Findings" in openpyxl.load_workbook(fetch(page, "Download the listing"))


@pytest.mark.slow
def test_a_plant_is_a_table_that_is_paged_sorted_and_searched(page):
    rows = page.locator(".list tbody tr")
    write_plant(Path("plant.xlsx"), 525)
    give(page, "Calculate", "plant.xlsx")
    expect(rows).to_have_count(100)
    page.get_by_role("link", name="Equipment", exact=True).click()
    expect(rows.nth(10)).to_contain_text("Valve 10")
    go(page, "Next")
    expect(rows.locator("th")).to_have_text([f"Valve {number}" for number in range(100, 105)])
    page.get_by_label("Find", exact=True).fill("valve 17")
    page.keyboard.press("Enter")
    expect(rows).to_have_count(1)
    go(page, "Valve 17")
    expect(page.locator(".card h3").filter(has_text="Valve 17 / Part")).to_have_count(5)


@pytest.mark.slow
def test_long_work_shows_progress_and_can_be_cancelled(page, record_of):
    files = [shutil.copy(record_of("solenoid-valve"), f"{number}.xlsx") for number in range(300)]
    go(page, "Verify")
    give(page, "Verify", *files)
    expect(page.locator("#step")).to_contain_text("of 300")
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("heading")).to_have_text("Cancelled")
    go(page, "Start again")
    give(page, "Verify", files[0])
    expect(page.locator(".statement")).to_have_text("As issued")


def test_quitting_asks_before_work_is_lost(page, own_server):
    page.goto(own_server.address)
    give(page, "Calculate", write_book({"Qualified life": [LIFE, RELAY]}))
    page.get_by_role("button", name="Quit").click()
    page.get_by_role("button", name="Delete these and quit").click()
    expect(page.get_by_role("heading")).to_have_text("eqbook has stopped")
    assert own_server.process.wait(60) == 0


@pytest.mark.slow
def test_an_archive_of_fifty_records_answers_its_questions(page):
    def column(number):
        return page.locator(f".list thead + tbody tr > :nth-child({number})")

    go(page, "Archive")
    give(page, "Open the archive", write_archive(Path("plant")))
    expect(page.locator(".answer")).to_contain_text(
        "50 records: 19 current, 29 superseded, 2 ambiguous, 0 failing. 1 other file passed over."
    )
    assert column(1).all_inner_texts()[:2] == ["EQ-3", "EQ-3"]
    expect(page.get_by_role("row", name="EQ-1 10 current")).to_contain_text(
        "plant/EQ-1/rev-10.xlsx"
    )
    expect(page.get_by_role("row", name="EQ-2 B current")).to_contain_text("rev-B.pdf")

    go(page, "Equipment (")
    expect(page.get_by_role("row", name="SV-4A").first).to_contain_text("Also concluded on in EQ-")
    for wanted in (life("Seal", 60), life("Seal", 35)):
        go(page, "Life (yr)")
        expect(column(3).first).to_have_text(f"{wanted:.4g}")

    go(page, "Schedule (")
    page.get_by_label("Due by").fill("2020-12-31")
    page.get_by_label("Only records that use").select_option("Duct")
    page.get_by_role("button", name="Apply").click()
    dates = [due("Seal", 60, date(year, 1, 1)) for year in (1996, 2000, 2004)]
    expect(column(1)).to_have_text(dates)
    assert "Schedule" in openpyxl.load_workbook(fetch(page, "Download as a workbook"))

    give(page, "Show the impact", write_text("Zone,Service temperature\nGallery,58\n", "hot.csv"))
    page.get_by_label("Temperature unit").select_option("°C")
    page.get_by_role("button", name="Show the impact").click()
    expect(column(3)).to_have_text(["not qualified"] * 5)
    assert len(zipfile.ZipFile(fetch(page, "Download the inputs")).namelist()) == 5
