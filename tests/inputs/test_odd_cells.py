"""One odd cell may cost its own row, but must not change how the others are read.

All data are invented.
"""

from datetime import datetime, timedelta
from itertools import pairwise

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import eqbook
from eqbook.inputs.logs.readings import chunks
from tests.helpers import FROZEN, calculate, codes, refusal, values, write_text
from tests.inputs.test_channels import DROPPED, START, read
from tests.inputs.test_logs import weighted

HOURS = range(60)
WORDS = ["now", "today", "2025", "2024-05", "Total", "1e400"]
LAYOUTS = [
    ("Time,Temp (°C)", "{odd},{c}", "{t}", WORDS),
    ("Date,Time,Temp (°C)", "{t:%Y-%m-%d},{odd},{c}", "{t:%H:%M}", [*WORDS, "3.5", "-1"]),
    ("Date,Hour,Temp (°C)", "{t:%Y-%m-%d},{odd},{c}", "{t.hour}", [*WORDS, "99", "45400"]),
    ("Date,Time,Temp (°C)", "{t:%Y-%m-%d},{odd},{c}", "{share}", [*WORDS, "3.5", "-1"]),
    ("Date,Temp (°C)", "{odd},{c}", "{day}", ["Total", "0", "-9999"]),
    ("No.,Time,Temp (°C)", "{odd},{t},{c}", "{n}", ["1C", "2F", "3.5"]),
]
"""Each has a header, a row, the usual cell in place of `odd`, and some odd ones."""


@pytest.fixture(autouse=True, params=["row by row", "in bulk"])
def both_readers(request, monkeypatch):
    monkeypatch.setattr(chunks, "_SHORT", 0 if request.param == "in bulk" else 10**6)


def celsius(n):
    return 40 + n % 24 / 4


def log(header, row, cell):
    """Hourly rows. `cell` gives the text for `odd` in each. In odd rows, `c` is 2 °C warmer."""
    rows = []
    for n in HOURS:
        t = START + timedelta(hours=n)
        day = (t - datetime(1899, 12, 30)) / timedelta(days=1)
        facts = {"n": n, "t": t, "day": day, "share": t.hour / 24, "c": celsius(n) + n % 2 * 2}
        rows.append(row.format(odd=cell(n).format(**facts), **facts))
    return "\n".join([header, *rows])


def hours_in(header, rows):
    found = calculate(write_text("\n".join([header, *rows]), "room.csv"), activation_energy=0.8)
    return approx(values(found)["room", "total_time"])


def expected(hours):
    """The weighted temperature of the readings at some hours. Each lasts until the next."""
    return weighted([(celsius(n) + n % 2 * 2, until - n) for n, until in pairwise(hours)])


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data(), st.sampled_from(LAYOUTS), st.sampled_from([1, 30, 59]))
def test_an_odd_time_or_row_number_costs_at_most_its_own_reading(data, layout, at):
    header, row, usual, odd_ones = layout
    odd = data.draw(st.sampled_from(odd_ones))
    found = read(log(header, row, lambda n: odd if n == at else usual))
    if header.startswith("No."):
        assert found[0] == [expected(HOURS)]
    else:
        assert found == ([expected([n for n in HOURS if n != at])], DROPPED)


@pytest.mark.parametrize("word", ["now", "today", "2025", "2024-05"])
def test_a_last_row_with_no_whole_date_does_not_lengthen_the_log(word):
    rows = [f"{START + timedelta(hours=n)},{celsius(n)}" for n in range(9)]
    assert hours_in("Time,Temp (°C)", [*rows, f"{word},41.5"]) == 8


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Quality", "192", "0"), ("Status", "Good", "Bad"), ("Valid", 1, 0)],
)
def test_one_fraction_among_the_qualities_does_not_let_the_bad_readings_in(heading, good, bad):
    def grade(n):
        return "0.5" if n == HOURS[-1] else str(bad if n % 2 else good)

    found, _ = read(log(f"Time,Temp (°C),{heading}", "{t},{c},{odd}", grade))
    assert found in ([expected(HOURS[::2])], [expected([*HOURS[::2], HOURS[-1]])])


@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("Tag", ["TE-1", "TE-2", "4410"]),
        ("Tag name", ["TE-1", "4410"]),
        ("Point", ["101", "102", "101A"]),
        ("Location", ["1A", "1B", "1C"]),
        ("Room", ["Hall", "204"]),
    ],
)
def test_sensors_stay_apart_if_only_some_of_their_names_are_numbers(heading, names):
    text = log(f"Time,{heading},Temp (°C)", "{t},{odd},{c}", lambda n: names[n % len(names)])
    apart = [expected(HOURS[first :: len(names)]) for first in range(len(names))]
    assert read(text) == (apart, set())


@pytest.mark.parametrize("first", ["", "No Data"])
def test_numbered_sensors_stay_apart_if_the_first_row_has_no_reading(first):
    text = log("Time,Point,Temp (°C)", "{t},{odd}", lambda n: f"{n % 2},{'{c}' if n else first}")
    assert read(text)[0] == [expected(HOURS[1::2]), expected(HOURS[2::2])]


@pytest.mark.parametrize("missing", ["No Data", "---", "NaN"])
@pytest.mark.parametrize("reading", ["{t.hour}", "5{t.hour}.5"])
def test_a_probe_that_starts_late_does_not_split_the_log_in_silence(missing, reading):
    text = log("Time,Temp (°C),Probe", "{t},{c},{odd}", lambda n: reading if n > 40 else missing)
    found, warnings = read(text)
    assert found == [expected(HOURS)] or "guessed-column" in warnings


def test_seconds_in_digits_are_read_if_a_log_starts_just_before_midnight():
    moments = (datetime(2024, 3, 14, 23, 59, 58) + timedelta(seconds=n) for n in range(181))
    rows = (f"{t:%Y-%m-%d},{int(f'{t:%H%M%S}')},40.5" for t in moments)
    assert hours_in("Date,Time,Temp (°C)", rows) == 3 / 60


def test_events_that_are_taken_for_the_header_get_a_question():
    text = log("Time,Temp (°C),RH", "{odd},20", lambda n: "{t},{c}" if n > 2 else "Update,Update")
    assert "guessed-column" in read(text)[1]


@pytest.mark.parametrize("dates", ["{day}", "{t:%Y%m%d%H%M%S}"])
@pytest.mark.parametrize(
    ("header", "name"), [("Time,Name,Value", "Vault temp"), ("Time,Material,Temperature", "A")]
)
def test_dates_in_numbers_make_a_log_under_the_headers_of_a_table(header, name, dates):
    text = log(header, "{odd}," + name + ",{c}", lambda n: dates)
    assert read(text, temperature_unit="C")[0] == [expected(HOURS)]


def test_lives_that_look_like_day_numbers_are_still_a_table():
    rows = ("A,100,30300.5", "A,110,30100.5", "A,120,30200.5", "A,130,30000.5")
    text = "\n".join(["Material,Temperature (°C),Time", *rows])
    assert "Time has no unit" in refusal(write_text(text))


def test_a_share_of_a_day_may_be_1_for_midnight():
    rows = (f"2024-03-{14 + n // 24},{(n % 24 + 1) / 24},{celsius(n) + n % 2 * 2}" for n in HOURS)
    assert read("\n".join(["Date,Time,Temp (°C)", *rows])) == ([expected(HOURS)], set())


def test_under_a_header_in_hours_1_is_an_hour():
    rows = (f"2024-03-14,{n / 20},{celsius(n)}" for n in range(21))
    assert hours_in("Date,Time (h),Temp (°C)", rows) == 1


@pytest.mark.parametrize("code", ["-99", "-9999", "999"])
def test_a_flag_with_a_missing_value_is_still_no_temperature(code):
    text = log("Time,Temp high,Temp", "{t},{odd},{c}", lambda n: code if n == 30 else str(n % 2))
    assert read(text, temperature_unit="C")[0] == [expected(HOURS)]


def test_one_number_among_the_units_does_not_switch_them_off():
    text = log("Time,Temp,Unit", "{t},{c},{odd}", lambda n: "0" if n == 30 else "°C")
    assert read(text, temperature_unit="F")[0] == [expected([n for n in HOURS if n != 30])]


def test_a_few_rows_from_midnight_on_are_still_hours_and_minutes():
    rows = (f"2024-03-14,{minute},{celsius(minute)}" for minute in range(26))
    assert hours_in("Date,Hour,Temp (°C)", rows) == 25 / 60


def test_cells_that_all_have_a_letter_still_give_the_unit():
    assert read(log("Time,TE-1", "{t},{odd}", lambda n: "{c}C")) == ([expected(HOURS)], set())


@pytest.mark.parametrize("name", ["tags", "quality", "hours", "year"])
def test_a_record_that_misread_an_odd_cell_is_told_so(name):
    record = FROZEN / f"format-3/release-0.6.0/invented-odd-{name}-record.xlsx"
    assert eqbook.verify(record) == []
    assert codes(eqbook.verify(record, current=True)) == {"log-cells"}


def test_a_record_of_a_log_with_a_gap_between_its_readings_is_not():
    record = FROZEN / "format-3/release-0.6.0/invented-gap-record.xlsx"
    assert eqbook.verify(record, current=True) == []
