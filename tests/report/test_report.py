import os
import re
from pathlib import Path

import pypdf
import pytest
import typst

import eqbook
from benchmarks.inputs import write_plant
from tests.helpers import (
    DC_170,
    LIFE,
    PARTS,
    ROOT,
    STEPS,
    calculate,
    edited,
    run,
    run_json,
    write_text,
)
from tests.methods.by_hand import EPDM


def pages_of(path):
    texts = (page.extract_text() for page in pypdf.PdfReader(path).pages)
    return [" ".join(re.sub("[\u200b\u2060]", "", text).split()) for text in texts]


def report_on(sheets, **options):
    return eqbook.write_report(calculate(sheets).write("record.xlsx").path, **options)


def sizes_and_heights(page):
    found = []

    def note(text, matrix, text_matrix, _, size):
        if text.strip():
            found.append(
                (size * abs(matrix[0] * text_matrix[0]), pypdf.mult(text_matrix, matrix)[5])
            )

    page.extract_text(visitor_text=note)
    return found


@pytest.mark.slow
@pytest.mark.parametrize("paper", ["a4", "letter"])
@pytest.mark.parametrize(("name", "most"), [("dc170", 6), ("solenoid-valve", 26)])
def test_a_report_is_short_and_every_page_says_what_it_is(record_of, name, most, paper):
    path = eqbook.write_report(record_of(name), paper=paper)
    pages, reader = pages_of(path), pypdf.PdfReader(path)
    fingerprint = run_json("verify", record_of(name))["records"][0]["fingerprint"]
    assert len(pages) <= most
    for number, text in enumerate(pages, 1):
        assert re.match(r"EXAMPLE-\d+, revision 0", text)
        assert text.endswith(f"{fingerprint} Page {number} of {len(pages)}")
    assert round(reader.pages[0].mediabox.width) == {"a4": 595, "letter": 612}[paper]
    assert all(word in pages[0] for word in ("Sign-off", "Checked", "Calculation number"))
    titles = [entry.title for entry in reader.outline if not isinstance(entry, list)]
    assert titles[-2:] == ["A  Reconciliation", "B  Formula listing"]
    for page in reader.pages:
        sizes, heights = zip(*sizes_and_heights(page), strict=True)
        assert sorted(sizes)[len(sizes) // 2] >= 7.99
        assert min(height for height in heights if height > 60) < 0.7 * page.mediabox.height


def test_it_is_pdf_a_3_with_the_very_workbook_inside_and_the_same_bytes_each_time(record_of):
    first = eqbook.write_report(record_of("dc170"))
    reader = pypdf.PdfReader(first)
    assert reader.attachments["record.xlsx"] == [record_of("dc170").read_bytes()]
    assert b"<pdfaid:part>3</pdfaid:part>" in reader.root_object["/Metadata"].get_data()
    assert not any(page.images for page in reader.pages)
    assert eqbook.write_report(record_of("dc170"), "again.pdf").read_bytes() == first.read_bytes()


def test_failures_lead_the_first_page(record_of):
    first = pages_of(eqbook.write_report(record_of("heat-rise")))[0]
    assert re.findall("(?:not )?qualified", first)[:3] == ["not qualified", *["qualified"] * 2]
    assert "Not assessed: radiation, accident" in first


def test_nothing_is_called_qualified_with_no_required_life(record_of):
    text = " ".join(pages_of(eqbook.write_report(record_of("viton"))))
    before_the_listing = text.rpartition("B Formula listing")[0]
    assert "Fisher 64R25 no requirement" in before_the_listing
    without_the_rule = re.sub("The conclusion is the first of these.*?[.]", "", before_the_listing)
    assert not re.search(r"(?<!is )\bqualified\b(?! life)", without_the_rule)


def test_an_altered_record_is_refused(record_of):
    altered = edited(record_of("dc170"), lambda book: book["Aging data"].__setitem__("C2", 82000))
    for command in (["report", altered], ["explain", altered, "DC-170"]):
        outcome = run(*command)
        assert (outcome.exit_code, "not as issued" in outcome.stderr) == (1, True)
    assert not list(Path().glob("*.pdf"))


def test_formatting_and_later_entries_cannot_reach_the_page(record_of):
    def widen_and_sign(book):
        book["DC-170"].column_dimensions["C"].width = 40
        book["Record"]["B12"] = "Erratum"

    issued = pages_of(eqbook.write_report(record_of("dc170")))
    assert pages_of(eqbook.write_report(edited(record_of("dc170"), widen_and_sign))) == issued


def test_format_1_is_sent_to_pdf():
    outcome = run("report", ROOT / "tests/frozen/format-1/dc170-record.xlsx")
    assert (outcome.exit_code, "eqbook pdf" in outcome.stderr) == (2, True)


@pytest.mark.parametrize("name", ["#panic() *a* _b_ $c$ <d> @e \\", "= Heading", "Кабель № 5"])
def test_a_name_stays_text(name):
    rows = [LIFE, [name, 1, 50, 125, 720, 40]]
    frames = {"Qualified life": rows, "Record": [["Title", f"On {name}"]]}
    if name.startswith("="):
        rows[1][0], name = f"'{name}", f"'{name}"
    assert pages_of(report_on(frames))[0].count(name) >= 3


def test_korean_takes_a_font_of_the_machine():
    if not any(re.search("Nanum|Malgun|CJK|Gothic", family) for family in typst.Fonts().families()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Korean font is installed")
    path = report_on({"Qualified life": [LIFE, ["전자밸브", 1, 50, 125, 720, 40]]})
    assert "전자밸브" in pages_of(path)[0]
    assert run_json("verify", path)["records"][0]["pages_checked"] is True


def test_a_character_that_no_font_has_is_named():
    with pytest.raises(eqbook.InputError, match=r"U\+1E800 MENDE.*Install"):
        report_on({"Qualified life": [LIFE, ["Seal \U0001e800", 1, 50, 125, 720, 40]]})
    assert not list(Path().glob("*.pdf"))


@pytest.mark.slow
def test_a_plant_works_a_bounded_number_and_an_item_in_full():
    write_plant(Path("plant.xlsx"), 120)
    calculation = eqbook.calculate("plant.xlsx")
    record = calculation.write("record.xlsx").path
    text = " ".join(pages_of(eqbook.write_report(record)))
    worked = re.search(r"Of the record's 168 calculations, (\d+) are worked in full", text)
    assert 10 <= int(worked[1]) <= 35
    assert all(f"Valve {n // 5} / Part {n % 5} " in text for n in range(120))
    failing = calculation.results.query("method == 'equipment' and value == 'not qualified'")
    assert set(re.findall(r"(Valve \d+) not qualified", text)) == set(failing["item"])
    assert failing["item"].nunique() > 4

    extract = eqbook.write_report(record, "extract.pdf", items=["valve 7 / part 2"])
    sections = [entry for entry in pypdf.PdfReader(extract).outline if isinstance(entry, list)]
    titles = {entry.title.partition("  ")[2] for chapter in sections for entry in chapter}
    parts = (f"Valve 7 / Part {n}" for n in range(5))
    assert titles == {"Valve 7", *parts, "Further tables and charts"}
    assert "This is an extract" in pages_of(extract)[0]
    assert eqbook.verify(extract) == []


def test_calc_writes_both_and_overwrites_neither():
    calculate({"Aging data": DC_170})
    assert run_json("calc", "input.xlsx", "--report")["report"] == "input-report.pdf"
    assert run("calc", "input.xlsx", "--report").exit_code == 0
    Path("other-report.pdf").write_text("mine")
    assert run("calc", "input.xlsx", "--report", "-o", "other.xlsx").exit_code == 2
    assert (Path("other-report.pdf").read_text(), Path("other.xlsx").exists()) == ("mine", False)
    assert "a4 or letter" in run("report", "input-record.xlsx", "--paper", "a5").stderr


def test_an_extract_draws_only_the_profiles_that_it_uses():
    sheets = {
        "Materials": EPDM,
        "Parts": [
            [*PARTS[:4], "Accident profile"],
            *([name, "Seat", "EPDM", 40, name] for name in "AB"),
        ],
        "Accident steps": [STEPS, *([name, celsius, 2] for name in "AB" for celsius in (120, 90))],
    }
    record = calculate(sheets).write("record.xlsx").path
    text = " ".join(pages_of(eqbook.write_report(record, items=["B"])))
    assert re.findall(r"Accident profile: (\w)\. From", text) == ["B"]


def test_each_history_has_its_chart_in_its_own_section_and_its_sensor_beside_its_name():
    rows = (f"2024-03-14 {hour:02}:00,{40 + hour % 3},{50 + hour % 3}" for hour in range(9))
    log = write_text("\n".join(["Time,Vault (°C),Duct (°C)", *rows]), "room.csv")
    coil = {"Qualified life": [LIFE, ["Coil", 1, "room 2", 125, 1000, 40]]}
    record = calculate(coil, log).write("record.xlsx").path
    text = " ".join(pages_of(eqbook.write_report(record)))
    chapter = text[text.rindex("4.1 room 1") :]
    assert re.findall(r"4\.\d room \d|: room \d\. From", chapter) == [
        *("4.1 room 1", ": room 1. From"),
        *("4.2 room 2", ": room 2. From"),
    ]
    assert "The sensor of room 2 is Duct (°C)." in text
    assert "room 1 [Vault (°C)]: weighted temperature, on the sheet" in chapter


def test_an_extract_compares_only_its_own_test_and_accident(record_of):
    text = " ".join(pages_of(eqbook.write_report(record_of("equipment-list"), items=["SV-22"])))
    assert re.findall(r"(Chamber \w+ against [\w ]+)\. From", text) == [
        "Chamber V7 against Steam break"
    ]
