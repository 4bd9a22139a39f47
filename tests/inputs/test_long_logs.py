"""What a log does after the first rows, which give its layout. All data are invented."""

import csv
import math
from datetime import timedelta
from itertools import chain

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eqbook
from eqbook.inputs.logs.readings import arrays, chunks
from eqbook.inputs.logs.readings.bulk import BlockParser, is_filled
from tests.helpers import FROZEN, calculate, codes, refusal, write_book, write_text
from tests.inputs.test_channels import DROPPED, START, read
from tests.inputs.test_logs import weighted

GUESSED = "guessed-column"
HEADER, ROW = "Time,Temp (°C),RH (%)", "{t},{c},{rh}"
LATE, END = 450, 520


@pytest.fixture(autouse=True, params=["row by row", "in bulk"])
def both_readers(request, monkeypatch):
    monkeypatch.setattr(chunks, "_SHORT", 0 if request.param == "in bulk" else 10**6)
    monkeypatch.setattr(chunks, "_BLOCK", 3000)


def celsius(n):
    return round(43 + 4 * math.sin(n / 4) + n * 7 % 5 / 10, 1)


def rows(start, end, row=ROW):
    """Hourly rows. `c` is the reading, `w` a warmer one, and `rh` a humidity of about 20 %."""
    for n in range(start, end):
        c, t = celsius(n), START + timedelta(hours=n)
        yield row.format(n=n, t=t, c=c, w=round(c + 12, 1), rh=20 + n % 7 / 10, minutes=60 * n)


def log(header, first, between, second, at=LATE):
    return "\n".join([header, *rows(0, at, first), *between, *rows(at, at + END - LATE, second)])


def whole(end=END, start=0, warmer=0):
    return weighted([(celsius(n) + warmer, 1) for n in range(start, end - 1)])


def questions(source, **options):
    found = calculate(write_text(source, "room.csv"), activation_energy=0.8, **options)
    return " ".join(warning.message for warning in found.warnings if warning.code == GUESSED)


NEW_HEADERS = [
    (HEADER, ROW, ["Time,RH (%),Temp (°C)"], "{t},{rh},{c}"),
    (HEADER, ROW, ["Stamp,RH (%),Temp (°C)"], "{t},{c},{c}"),
    (HEADER, ROW, ["Time,Outdoor temp (°C),RH (%)"], "{t},{rh},{rh}"),
    (HEADER, ROW, [f"{HEADER},Duct (°C)"], ROW + ",{w}"),
    ("Logged,Temp (°C),RH (%)", ROW, ["Logged,RH (%),Temp (°C)"], "{t},{rh},{c}"),
    ("Time (h),Temp (°C)", "{n},{c}", ["Time (min),Temp (°C)"], "{minutes},{c}"),
    ("Time,Temp\n,°C", "{t},{c}", ["Time,Temp", ",°F"], "{t},{c}"),
    (",TE-1,TE-2\nTime,°C,°C", "{t},{c},{w}", [",TE-2,TE-1", "Time,°C,°C"], "{t},{w},{c}"),
]
OTHER_CHANGES = [
    ((HEADER, ROW, ["Logger 2,Battery (V)"], "{t},{rh}"), 'row 452 says "Logger 2, Battery (V)"'),
    ((HEADER, ROW, ["Date logged,TE-2"], "{t},{c},{rh}"), 'row 452 says "Date logged, TE-2"'),
    ((HEADER, ROW, ["Date,TE-2"], "{t},{w}"), "rows 452 to 522 are not used"),
    ((HEADER, ROW, ["Date,Battery (V)", *rows(0, 9, "{t},3.6")], ROW), "rows 452 to 531 are"),
    ((HEADER, ROW, ["Date,TE-2,Status"], "{t},75.5,OK"), "rows 452 to 522 are not used"),
    ((HEADER, ROW, ["Time,Event"], ROW), "rows 452 to 522 are not used"),
    (("Unit: °C\nTime,Temp", "{t},{c}", ["Unit: °F"], "{t},{c}"), 'row 453 says "Unit: °F"'),
    ((HEADER, ROW, ["Logger 2", HEADER], "{t},{w},{rh}"), 'the note "Logger 2" in row 452'),
    ((f"Serial,4410\n{HEADER}", ROW, ["Serial,4411", HEADER], "{t},{w},{rh}"), '"Serial 4411"'),
    (("Time,Temp", "{t},{c} °F", [], "{t},{c} °C"), 'used as °F, but the cell "'),
    ((HEADER, ROW, [], "{t},{rh}"), 'no cell in column C ("RH (%)"), such as row 452'),
    (("Time,Temp (°C)", "{t},{c}", [], "{t},{rh},Bad"), "row 452 has a cell in column C"),
    (("Time,Temp (°C)", "{t},{c}", [], "{t},{c},,,{w}"), "row 452 has a cell in column E"),
    (("Time,Temp (°C)", "{t},{c}", [], "{t},{c}" + "," * 700 + "x"), "has a cell in column ZZ"),
    (("Time,,Temp (°C)", "{t},,{c}", [], "{t},{w},{c}"), "row 452 has a cell in column B"),
    ((HEADER, ROW, [], "{t};{w};{rh}"), "70 rows are not used"),
    ((HEADER, ROW, [], "{t:%H:%M on day %j of %Y},{w},{rh}"), "The first is row 452"),
    (("Time,Temp (°C),Unit", "{t},{c},", [], "{t},{rh},°F"), "other cells from row 452"),
    *(
        (("Time,Temp (°C),TE-2", "{t},{c}," + idle, [], "{t},{c},{w}"), "other cells from row 452")
        for idle in ("", "No Data", "-999")
    ),
]


@pytest.mark.parametrize("parts", NEW_HEADERS)
def test_a_late_header_with_other_columns_is_refused(parts):
    message = refusal(write_text(log(*parts)), activation_energy=0.8)
    assert "is a new header" in message
    assert any(f"row {row} " in message for row in (452, 453, 454))


def test_so_is_one_in_a_workbook():
    text = log(*NEW_HEADERS[0])
    book = write_book({"Room": [line.split(",") for line in text.splitlines()]})
    assert "row 452 is a new header" in refusal(book, activation_energy=0.8)


@pytest.mark.parametrize(("parts", "words"), OTHER_CHANGES)
def test_any_other_late_change_is_asked_about(parts, words):
    assert words in questions(log(*parts))


@settings(max_examples=max(40, settings().max_examples))
@given(
    st.sampled_from([*NEW_HEADERS, *(parts for parts, _ in OTHER_CHANGES)]),
    st.integers(3, 900) | st.integers(394, 402),
)
def test_no_change_passes_in_silence_wherever_it_comes(parts, at):
    try:
        found, warnings = read(log(*parts, at=at))
    except eqbook.InputError as error:
        assert "is a new header" in str(error) or "time runs backwards" in str(error)
    else:
        assert GUESSED in warnings or found in ([whole(at)], [whole(at + END - LATE)])


@pytest.mark.parametrize(
    "between",
    [
        [HEADER],
        [HEADER.upper()],
        ["Temperature report, page 2", "Printed 2024-05-02 10:30,Version 1.5", HEADER],
        ["Time,Temp (°C),Humidity (%),Page 2"],
        ["Time sync,OK"],
        ["Time,10:30", HEADER],
        ["Start time,10:30"],
        ["Sample time,5 min"],
        ["Error,Timeout", "Firmware,Update"],
        ["Date changed,by operator", HEADER],
        ["", ",,"],
    ],
)
@pytest.mark.parametrize("at", [30, LATE])
def test_a_repeated_header_or_a_note_changes_nothing(between, at):
    title = "Temperature report, page 1\nPrinted 2024-05-01 09:00,Version 1.5\n"
    found, warnings = read(log(title + HEADER, ROW, between * 12, ROW, at))
    assert (found, warnings - DROPPED) == ([whole(at + END - LATE)], set())


EVENTS = ["Time,Event", "2024-04-01 23:30,Download", "2024-04-01 23:40,Restart"]
OTHER_SECTIONS = [
    EVENTS,
    ["Event time,Event no.", "2024-04-01 23:30,7", "2024-04-01 23:40,8"],
    ["Date,Battery (V)", *rows(0, 30, "{t},3.6,a,b")],
    ["Time,Pressure (kPa)", "2024-04-01 23:30,101.3"],
    [*EVENTS, "Time,Alarm", "2024-04-01 23:50,High"],
]


@settings(max_examples=max(40, settings().max_examples))
@given(st.sampled_from(OTHER_SECTIONS), st.integers(5, 900) | st.integers(390, 402), st.booleans())
def test_a_section_of_something_else_is_left_out_wherever_it_comes(section, at, goes_on):
    rest = [HEADER, *rows(at, at + 20)] if goes_on else []
    found, warnings = read("\n".join([HEADER, *rows(0, at), *section, *rest]))
    assert (found, warnings - DROPPED) == ([whole(at + 20 * goes_on)], {"unused-rows"})


@pytest.mark.parametrize("at", [30, LATE])
def test_readings_that_go_on_after_events_with_no_header_are_read_with_a_question(at):
    found = read(log(HEADER, ROW, EVENTS, ROW, at))
    assert found == ([whole(at + END - LATE)], {GUESSED, *DROPPED})


def test_the_note_on_such_sections_names_their_rows():
    lines = [HEADER, *rows(0, 9), *EVENTS, HEADER, *rows(9, 20), *EVENTS]
    found = calculate(write_text("\n".join(lines)), activation_energy=0.8)
    assert any("rows 11 to 13, 26 to 28 stand under" in it.message for it in found.warnings)


def test_deleting_the_header_is_the_cure_for_readings_that_go_on_under_another():
    text = log(HEADER, ROW, ["Date,TE-1"], ROW)
    assert read(text) == ([whole(LATE)], {GUESSED, "unused-rows"})
    assert read(text.replace("Date,TE-1\n", "")) == ([whole()], set())


CELLS = st.sampled_from(["", " ", "  7", "7.5", " Bad", ' "a,b"', "\t", "x "])


@given(
    st.lists(st.lists(CELLS, max_size=6), min_size=1, max_size=8), st.sampled_from(["\n", "\r\n"])
)
def test_pandas_finds_the_same_cells_as_the_csv_module(lines, end):
    text = "".join(",".join(line) + end for line in lines)
    expected = list(csv.reader(text.splitlines(), skipinitialspace=True))
    cells = BlockParser(",", {1: None}, [0, 1]).parse(text.encode())
    assert cells.shape == (len(expected), max(2, *map(len, expected)))
    for at in cells:
        assert is_filled(cells[at]).tolist() == [any(row[at : at + 1]) for row in expected]


@pytest.mark.parametrize("row", ["{t}, {c}, {rh}", " {t},{c},{rh}", ' {t:%F %R},{c}, "{rh}", '])
def test_spaces_before_later_cells_change_nothing(row):
    assert read(log(HEADER, ROW, [], row)) == ([whole()], set())


def test_nor_do_notes_under_the_readings():
    notes = ["Max temperature,47.3", "Time,Event", "2024-05-01 10:00,Stop", "2024-05-01 11:00,Off"]
    expected = ([whole()], {*DROPPED, "unused-rows"})
    assert read("\n".join([HEADER, *rows(0, END), *notes])) == expected


def test_nor_do_a_few_late_events_or_a_humidity_that_stops():
    lines = [f"{HEADER},Stopped", *rows(0, LATE), *rows(LATE, END - 1, "{t},{c},,")]
    assert read("\n".join([*lines, *rows(END - 1, END, ROW + ",Logged")])) == ([whole()], set())


def test_each_cure_for_a_sensor_that_starts_late_works():
    text = log("Time,Temp (°C),TE-2", "{t},{c},No Data", [], "{t},{c},{w}")
    assert read(text, ignore_columns=["TE-2"]) == ([whole()], set())
    both = read(text, columns=["2", "TE-2"], temperature_unit="C")
    assert both == ([whole(), whole(start=LATE, warmer=12)], DROPPED)


def test_a_temperature_that_starts_in_the_last_rows_is_asked_about():
    lines = [
        "Time,Temp 1,Temp 2",
        *rows(0, END, "{t},{c},No Data"),
        *rows(END, END + 3, "{t},{c},{w}"),
    ]
    assert '("Temp 2") is not read' in questions("\n".join(lines), temperature_unit="C")


def test_numbered_sensors_stay_apart_if_all_the_first_rows_have_no_reading():
    turns = "{t},101,{c}\n{t:%Y-%m-%d %H}:30:00,102,{w}"
    silent = turns.replace("{c}", "No Data").replace("{w}", "No Data")
    text = log("Time,Point,Temp (°C)", silent, [], turns)
    assert read(text) == ([whole(start=LATE), whole(start=LATE, warmer=12)], DROPPED)


def test_a_stray_quotation_mark_swallows_no_rows():
    text = log(HEADER, ROW, ['2024-04-01 23:30,44,"20', *rows(LATE, LATE + 3), '"'], ROW)
    assert "line 452: a quotation mark" in refusal(write_text(text), activation_energy=0.8)


def test_a_note_of_two_lines_is_no_stray_quotation_mark():
    assert read(log(HEADER, ROW, ['"Door\nopened"'], ROW)) == ([whole()], set())


def test_rows_above_the_first_readable_time_are_not_taken_for_a_title():
    text = log("Time,Temp (°C)", "{t:%H:%M on day %j of %Y},{w}", [], "{t},{c}", at=30)
    assert "30 rows are not used" in questions(text)


def test_a_few_readings_above_a_repeated_header_are_asked_about():
    assert "above the header in row 5" in questions(log(HEADER, ROW, [HEADER], ROW, at=3))


def test_rows_may_lack_a_cell_almost_from_the_start():
    assert "such as row 5" in questions(log(HEADER, ROW, [], "{t},{rh}", at=3))


def test_fault_codes_do_not_hide_that_a_nameless_column_is_hotter():
    text = log("Time,Temp (°C),TE-2", "{t},{c},-999", [], "{t},{c},{w}", at=200)
    assert "may be a measured temperature" in questions(text)


def test_more_rows_with_no_time_than_can_be_examined_are_asked_about(monkeypatch):
    monkeypatch.setattr(arrays, "MOST_UNTIMED", 20)
    assert "rows are not used" in questions(log(HEADER, ROW, ["Paused"] * 30, ROW))


def test_a_small_share_of_rows_with_no_time_is_asked_about_between_the_readings_too():
    unreadable = list(rows(LATE, LATE + 11, "{t:%H:%M on day %j of %Y},{w},{rh}"))
    asked = questions(log(HEADER, ROW, unreadable, ROW))
    assert "at least 11 rows are not used" in asked
    assert "The first is row 452" in asked
    assert not questions(log(HEADER, ROW, unreadable[:10], ROW))


def test_many_daily_averages_are_only_notes():
    days = ([*rows(24 * day, 24 * day + 24), "Average,43.1,20.3"] for day in range(20))
    assert read("\n".join([HEADER, *chain(*days)])) == ([whole(480)], DROPPED)


def test_last_rows_in_the_other_order_of_day_and_month_are_asked_about():
    day_first, month_first = "{t:%d/%m/%Y %H:%M},{c},{rh}", "{t:%m/%d/%Y %H:%M},{w},{rh}"
    last = next(n for n in range(LATE, 2000) if (START + timedelta(hours=n)).day == 20)
    text = "\n".join([HEADER, *rows(0, last, day_first), *rows(last, last + 3, month_first)])
    assert "at least 3 rows are not used" in questions(text)


@pytest.mark.parametrize("first_lost", [3, LATE])
def test_a_channel_whose_own_times_stop_is_asked_about(first_lost):
    text = log("Time,A (°C),Time,B (°C)", "{t},{c},{t},{w}", [], "{t},{c},,{w}", at=first_lost)
    assert "at least 70 rows are not used" in questions(text)


@pytest.mark.parametrize("mark", ["\x00", "\x1a", "\N{ZERO WIDTH SPACE}"])
@pytest.mark.parametrize(
    ("header", "row"),
    [(HEADER, "{t}*,{c},{rh}"), (f"Date,{HEADER}", "*{t:%d/%m/%Y},{t:%H:%M}*,{c},{rh}")],
)
def test_an_invisible_character_in_a_time_drops_no_reading(header, row, mark):
    text = log(header, row.replace("*", ""), [], row.replace("*", mark))
    assert read(text) == ([whole()], set())


def test_a_history_with_no_energy_is_refused_with_its_sensor():
    text = "\n".join(["Time,Vault (°C),Duct (°C)", *rows(0, 9, "{t},{c},{w}")])
    assert '"room 2" [Duct (°C)] has no activation energy' in refusal(write_text(text, "room.csv"))


@pytest.mark.parametrize(
    ("release", "name", "correction"),
    [
        ("0.5.1", "late-header", "log-rows"),
        ("0.5.1", "uncertainty", "log-rows"),
        ("0.6.0", "events", "log-sections"),
        ("0.6.0", "battery", "log-sections"),
    ],
)
def test_a_record_that_misread_such_a_log_is_told_so(release, name, correction):
    record = FROZEN / f"format-3/release-{release}/invented-{name}-record.xlsx"
    assert eqbook.verify(record) == []
    assert codes(eqbook.verify(record, current=True)) == {correction}
