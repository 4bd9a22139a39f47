"""The report's first page, the browser's page and the terminal say what the record says."""

import io
import re
from html import unescape

import openpyxl
import pytest

import eqbook
from eqbook.cli.terminal import say
from tests.helpers import DC_170, LIFE, PACKAGE, calculate, run, saved, write_book
from tests.record.read_back import PLANT, assert_says, equipment_in, warnings_in
from tests.report.test_report import pages_of

WITH_EQUIPMENT = ["heat-rise", "neoprene", "solenoid-valve", "licence-renewal", "viton"]
TONES = {
    "not qualified": "fail",
    "open questions": "doubt",
    "no requirement": "neutral",
    "qualified": "pass",
}
NO_WARNING = "The calculation raised no question and no note."


def assert_first_page_agrees(record):
    equipment, pages = equipment_in(record), pages_of(eqbook.write_report(record, "report.pdf"))
    table = pages[0].partition(" Details ")[2]
    rows = re.findall(r"(.+?) Section: [\d.]+ ", table)
    assert len(rows) == len(equipment) > 0
    for name, cells in equipment.items():
        (row,) = (row for row in rows if row.startswith(f"{name} "))
        assert_says(row.removeprefix(f"{name} "), name, cells)
    text, warnings = "".join(pages).replace(" ", ""), warnings_in(record)
    assert (NO_WARNING in " ".join(pages)) == (not warnings)
    for code, message in warnings:
        assert code in text and message.replace(" ", "") in text
    for warning in eqbook.calculate(record).warnings:
        assert (warning.message.replace(" ", "") in pages[0].replace(" ", "")) == warning.is_open
    return warnings


@pytest.mark.covers("shown-as-recorded")
def test_page_1_has_each_conclusion_of_the_record_and_the_report_has_each_warning():
    assert len(assert_first_page_agrees(calculate(PLANT).write("record.xlsx").path)) > 3


def test_a_report_says_that_there_was_no_warning_only_then():
    sound = {"Qualified life": [[*LIFE, "Source"], ["Coil", 1, 50, 125, 720, 40, "Invented"]]}
    assert assert_first_page_agrees(calculate(sound).write("record.xlsx").path) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_EQUIPMENT)
def test_page_1_of_each_example(record_of, name):
    assert_first_page_agrees(record_of(name))


def test_page_1_of_a_record_with_no_equipment_has_its_results():
    record = calculate({"Aging data": DC_170}, kelvin_offset=273).write("record.xlsx").path
    first = pages_of(eqbook.write_report(record))[0]
    assert re.search(r"activation energy 0\.48 eV.* slope 5556\.00 K from 6 points", first)


@pytest.mark.covers("shown-as-recorded")
def test_the_page_has_each_conclusion_of_the_record_that_it_offers(server):
    page = server.outcome(server.upload("/calculate", {"a.xlsx": write_book(PLANT).read_bytes()}))
    record = saved(server.send("GET", page.link("/download")).body)
    equipment = equipment_in(record)
    row = r'<th scope="row"><a href="([^"]*)">.*?<td class="(\w+)"><span class="statement">(.*?)<'
    rows = re.findall(row, page.text, re.DOTALL)
    assert len(rows) == len(equipment) == 6
    for link, tone_in_the_table, statement in rows:
        its_page = server.outcome(server.send("GET", unescape(link))).text
        tone, markup = re.search(
            r'(?s)<article class="answer (\w+)">(.*?)</article>', its_page
        ).groups()
        text = " ".join(unescape(re.sub("<[^>]*>", "", markup.replace("</dt>", " "))).split())
        name, _, rest = text.partition(" Open questions")[0].partition(": ")
        assert_says(rest, name, equipment[name])
        assert tone == tone_in_the_table == TONES[equipment[name]["Conclusion"]]
        assert rest.startswith(statement)
    assert "not qualified 1; open questions 1; no requirement 1; qualified 3" in page.text
    assert all(f"<code>{code}</code>" in page.text for code, _ in warnings_in(record))


@pytest.mark.covers("shown-as-recorded")
def test_the_terminal_has_each_conclusion_of_the_record():
    output = run("calc", write_book(PLANT), "-o", "record.xlsx").stdout
    concluded = output.partition("\nDetails\n")[0]
    for name, cells in equipment_in("record.xlsx").items():
        (line,) = re.findall(rf"^  {name}: (.*(?:\n {{3,}}.*)*)", concluded, re.MULTILINE)
        assert_says(" ".join(line.split()), name, cells)


@pytest.mark.covers("conclusion")
def test_each_conclusion_has_the_same_colour_in_the_summary_and_on_the_page():
    summary = openpyxl.load_workbook(calculate(PLANT).write("record.xlsx").path)["Summary"]
    rules = (rule for cells in summary.conditional_formatting for rule in cells.rules)
    fills = {rule.formula[0].strip('"'): rule.dxf.fill.bgColor.rgb[2:] for rule in rules}
    style = (PACKAGE / "app" / "static" / "page.css").read_text("utf-8")
    for words, tone in TONES.items():
        assert re.search(rf"\.{tone} {{[^}}]*--fill: #{fills[words]};", style)
    assert len({fills[words] for words in TONES}) == 4


def test_a_terminal_colours_the_conclusion(monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    say(
        "[b]V: not qualified. Life: 1 year.",
        indent=2,
        stream=screen,
        coloured=("not qualified", "fail"),
    )
    assert screen.getvalue() == "  [b]V: \x1b[1;31mnot qualified\x1b[0m. Life: 1 year.\n"
