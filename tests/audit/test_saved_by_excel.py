"""What a save by Excel changes must pass. Excel is not here, so each change is made on the XML."""

import io
import re
from html import escape, unescape

import openpyxl
import pytest

import eqbook
from eqbook.examples import EXAMPLES
from tests.helpers import (
    AGING,
    FROZEN,
    LIBRARY,
    LIFE,
    PARTS,
    STEPS,
    calculate,
    codes,
    edited,
    parts_of,
    run,
    run_json,
    saved,
    substituted,
    zipped,
)
from tests.methods.by_hand import STEP_NAMES, TEST

RELEASED = FROZEN / "format-2/release-0.2.0"
OLD_DC170, OLD_NAMES = FROZEN / "format-2/dc170-record.xlsx", "invented-alike-names-record.xlsx"
CHART = "xl/charts/chart1.xml"
MANUAL = ("xl/workbook.xml", "<calcPr ", '<calcPr calcMode="manual" ')


def with_axes_as_excel_saves_them(data):
    """A linked axis takes the format of its first source cell, and a limit drifts."""
    book, parts = openpyxl.load_workbook(io.BytesIO(data)), parts_of(data)

    def source_format(chart, direction):
        sheet, cell = re.search(rf"<c:{direction}Val>.*?<c:f>(.*?)!([$\w]+)", chart).groups()
        return escape(book[unescape(sheet).strip("'")][cell].number_format)

    for name in (name for name in parts if re.fullmatch(r"xl/charts/chart\d+.xml", name)):
        chart = parts[name].decode()
        start, *axes = chart.split("<c:valAx>")
        for number, direction in enumerate("xy"):
            linked = f'formatCode="{source_format(chart, direction)}" sourceLinked="1"'
            axes[number] = re.sub('formatCode="[^"]*" sourceLinked="1"', linked, axes[number])
        parts[name] = re.sub(
            r'(<c:m(?:in|ax) val=")([^"]*)',
            lambda limit: f"{limit[1]}{float(limit[2]) * (1 + 3e-16):.16E}",
            "<c:valAx>".join([start, *axes]),
        ).encode()
    return zipped(parts)


def with_normal_font(data, name):
    return substituted(data, "xl/styles.xml", '<name val="Calibri"/>', f'<name val="{name}"/>')


def as_korean_excel_saves_it(path):
    return saved(with_normal_font(with_axes_as_excel_saves_them(path.read_bytes()), "맑은 고딕"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    [path for path in sorted(FROZEN.rglob("*-record.xlsx")) if "plant" not in path.name],
    ids=lambda path: path.relative_to(FROZEN).as_posix(),
)
def test_an_issued_record_verifies_after_a_save(path):
    assert eqbook.verify(as_korean_excel_saves_it(path)) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_a_new_record_links_no_axis_and_verifies_after_a_save(record_of, name):
    assert b'sourceLinked="1"' not in b"".join(parts_of(record_of(name).read_bytes()).values())
    assert eqbook.verify(as_korean_excel_saves_it(record_of(name))) == []


def test_the_simulated_save_changes_an_axis_and_the_record_can_still_be_reported():
    path = as_korean_excel_saves_it(OLD_DC170)
    assert b'formatCode="0.000" sourceLinked="1"' in parts_of(path.read_bytes())[CHART]
    assert run("report", path).exit_code == 0
    assert run("explain", path, "DC-170").exit_code == 0


@pytest.mark.parametrize(
    ("pattern", "replacement", "passes"),
    [
        ('"General" sourceLinked="1"', '"G/표준" sourceLinked="1"', True),
        ('"General" sourceLinked="1"', '";;;" sourceLinked="1"', False),
        ('"General" sourceLinked="1"', '"0.000" sourceLinked="0"', False),
        ('sourceLinked="0"', 'sourceLinked="1"', False),
        (r'<c:max val="12.0"', '<c:max val="12.000000000000002"', True),
        (r'<c:max val="12.0"', '<c:max val="12.001"', False),
        (r'<c:max val="12.0"/>', "", False),
    ],
)
def test_only_what_excel_does_to_an_axis_passes(pattern, replacement, passes):
    path = saved(substituted(OLD_DC170.read_bytes(), CHART, pattern, replacement))
    assert codes(eqbook.verify(path)) == (set() if passes else {"chart-changed"})


@pytest.mark.parametrize("font", ["ＭＳ Ｐゴシック", "宋体", "新細明體"])
def test_the_normal_font_of_japanese_and_chinese_excel_passes(font):
    assert eqbook.verify(saved(with_normal_font(OLD_DC170.read_bytes(), font))) == []


def test_a_narrow_normal_font_fails_also_through_the_theme():
    data = OLD_DC170.read_bytes()
    face = '(<a:minorFont><a:latin typeface=")Calibri'
    through_theme = substituted(data, "xl/theme/theme1.xml", face, r"\1Arial Narrow")
    for changed in (with_normal_font(data, "Arial Narrow"), through_theme):
        assert codes(eqbook.verify(saved(changed))) == {"option-changed"}


@pytest.mark.parametrize("path", [FROZEN / "format-1/dc170-record.xlsx", OLD_DC170])
def test_manual_calculation_is_a_note_only_while_every_saved_value_is_right(path):
    manual = substituted(path.read_bytes(), *MANUAL)
    (found,) = run_json("verify", saved(manual))["records"]
    assert found["ok"]
    assert "Formulas, Calculation Options, Automatic" in found["notes"][0]
    stale = substituted(manual, "DC-170", r"<v>5555\.9", "<v>5655.9")
    assert codes(eqbook.verify(saved(stale))) == {"option-changed", "saved-value"}
    with_no_values = edited(saved(manual), lambda book: None)
    assert codes(eqbook.verify(with_no_values)) == {"option-changed"}


def recalculated_as_in_excel(office, data):
    """The record with the values that it gets where `=` takes œ as oe, and æ as ae."""

    def folded(reference):
        return f'SUBSTITUTE(SUBSTITUTE({reference},"œ","oe"),"æ","ae")'

    def compare_as_excel(book):
        for cell in (cell for sheet in book for row in sheet.iter_rows() for cell in row):
            if cell.data_type == "f":
                cell.value = re.sub(
                    r"SUMPRODUCT\(--\(([^()=]+)=([$A-Z0-9]+)\)\)",
                    lambda count: f"SUMPRODUCT(--({folded(count[1])}={folded(count[2])}))",
                    cell.value,
                )

    (recalculated,) = office([edited(saved(data), compare_as_excel).read_bytes()])
    unfolded = r"SUBSTITUTE\(SUBSTITUTE\(([^,]+),&quot;œ.*?&quot;ae&quot;\)"
    return zipped(
        {
            name: re.sub(unfolded, r"\1", content.decode()).encode()
            for name, content in parts_of(recalculated).items()
        }
    )


def live_faults(data):
    sheet = openpyxl.load_workbook(io.BytesIO(data), data_only=True)["Live checks"]
    return next(row[2] for row in sheet.values if row[0] == "Faults in all")


@pytest.mark.slow
def test_no_link_check_fails_on_names_that_excel_takes_as_equal(office):
    names = ("Cœur", "Coeur")
    points = ((120, 15400), (135, 4900), (150, 1700))
    calculate(
        {
            "Aging data": [AGING, *([name, *point] for name in names for point in points)],
            "Temperature history": [
                ["History", "Temperature (°C)", "Duration (h)"],
                *([name, 40, 9000] for name in names),
            ],
            "Qualified life": [LIFE, *([name, name, name, 121, 900, 9] for name in names)],
            "Materials": [LIBRARY[:5], *([name, 1, None, -20, 1e8] for name in names)],
            "Accident steps": [STEPS, *([name, 150, 2] for name in names)],
            "Parts": [PARTS, ["Valve", names[0], names[0], 40, 0, 0]],
            "Type tests": [
                TEST,
                *(["Valve", names[1], step, "pass", 8, 10, 10, 40] for step in STEP_NAMES),
            ],
        }
    ).write("record.xlsx")
    data = edited("record.xlsx", lambda book: None).read_bytes()
    assert live_faults(recalculated_as_in_excel(office, data)) == 0
    assert {"Cœur", "Coeur (2)"} <= set(openpyxl.load_workbook("record.xlsx").sheetnames)
    assert run_json("verify", "record.xlsx")["records"][0]["notes"] == []


@pytest.mark.slow
def test_an_issued_record_with_such_names_is_explained_before_and_after_a_save(office):
    (before,) = run_json("verify", RELEASED / OLD_NAMES)["records"]
    assert before["ok"]
    assert '"Cœur", "Coeur"' in before["notes"][0]
    data = recalculated_as_in_excel(office, (RELEASED / OLD_NAMES).read_bytes())
    assert live_faults(data) > 0
    (after,) = run_json("verify", saved(data))["records"]
    assert after["ok"]
    assert "This file was saved in that state" in after["notes"][0]
    forged = substituted(data, "Equipment", "<v>not qualified</v>", "<v>qualified</v>")
    assert "saved-value" in codes(eqbook.verify(saved(forged)))
