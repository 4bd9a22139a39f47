"""Any form of a date goes with any form of a time of day. All data are invented."""

from datetime import datetime, time, timedelta

import pytest
from pytest import approx

import eqbook
from eqbook.inputs.logs.readings import chunks
from tests.helpers import FROZEN, codes, refusal, values, write_book, write_text
from tests.inputs.test_logs import weighted

START = datetime(2024, 3, 14, 2)
CELSIUS = [40.5 + 7 * n % 11 for n in range(14)]
DATES = {
    "written": ("Date", "{t:%Y-%m-%d}"),
    "ISO at midnight": ("Date", "{t:%Y-%m-%d} 00:00:00"),
    "at 00:00": ("Date", "{t:%d.%m.%Y} 00:00"),
    "at 12 AM": ("Date", "{t:%m/%d/%Y} 12:00:00 AM"),
    "day number": ("Date", "{day}"),
    "digits": ("Date", "{t:%Y%m%d}"),
    "three columns": ("Year,Month,Day", "{t:%Y,%m,%d}"),
    "day of the year": ("Year,DOY", "{t:%y,%j}"),
}
WHOLE_STAMPS = {
    "whole day number": ("Date", "{serial:.8f}"),
    "whole in digits": ("Date", "{t:%Y%m%d%H%M}"),
    "Unix": ("Date", "{unix}"),
    "Unix in µs": ("time", "{unix}000000"),
    "Unix in ns": ("time", "{unix}000000000"),
}
TIMES_OF_DAY = [
    ("Time", "{t:%H:%M}"), ("Time,AM/PM", "{t:%I:%M,%p}"), ("Time", "{share:.8f}"),
    ("Hour", "{t.hour}"), ("Hour,Minute", "{t.hour},0"), ("Time", "{t:%H%M}"),
    ("Time", "{t:%H%M%S}"), ("Time (h)", "{t.hour}"), ("End time", "{t:%H:%M}"),
    ("Heure", "{t:%Hh%M}"), ("시간", "{korean} {t:%I:%M:%S}"), ("时间", "{chinese}{t:%I:%M}"),
]  # fmt: skip
FINER_TIMES = [
    ("Time (h)", "{hours}"), ("Run time", "{hours}:00"), ("Hours", "{hours}"),
    ("Time (min)", "{minutes}"), ("Time (s)", "{since_midnight}"), ("Clock (h)", "{t:%H:%M}"),
]  # fmt: skip
OTHER_TIMES = [
    ("Time (h)", "{hours}"), ("Run time", "{hours}:00"), ("Time (d)", "{n}"), ("Time", "{hours}"),
    ("Time", "{hours}:00"), ("Time of max", "{odd_hour}:30"),
]  # fmt: skip


def log(columns, step):
    """A reading every `step` hours. Each of the `columns` is a header and the form of its cells."""
    headers, forms = zip(*columns, ("Temp (°C)", "{celsius}"), strict=True)
    rows = []
    for n, celsius in enumerate(CELSIUS):
        t = START + timedelta(hours=n * step)
        serial = (t - datetime(1899, 12, 30)) / timedelta(days=1)
        facts = {"t": t, "n": n, "celsius": celsius, "serial": serial, "day": int(serial)}
        facts |= {"hours": n * step, "minutes": n * step * 60, "odd_hour": 4 + 7 * n % 13}
        facts |= {"share": t.hour / 24, "since_midnight": t.hour * 3600}
        facts |= {
            "korean": ["오전", "오후"][t.hour // 12],
            "chinese": ["上午", "下午"][t.hour // 12],
        }
        rows.append(",".join(forms).format(unix=round((serial - 25569) * 86400), **facts))
    return write_text("\n".join([",".join(headers), *rows]), "room.csv")


def hours_and_warnings(path, **options):
    found = eqbook.calculate(path, activation_energy=0.8, **options)
    assert values(found)["room", "weighted_temperature"] == approx(
        weighted([(celsius, 1) for celsius in CELSIUS[:-1]])
    )
    return approx(values(found)["room", "total_time"]), codes(found.warnings) - {"no-source"}


@pytest.fixture(params=["short", "in bulk"])
def both_readers(request, monkeypatch):
    monkeypatch.setattr(chunks, "_SHORT", 0 if request.param == "in bulk" else 10**6)


@pytest.mark.parametrize("date", DATES)
def test_each_date_with_each_time_of_day(date, both_readers):
    for times in TIMES_OF_DAY:
        assert hours_and_warnings(log([DATES[date], times], 5)) == (65, set()), times


@pytest.mark.parametrize("date", WHOLE_STAMPS)
def test_a_time_of_day_that_a_stamp_has_already_is_not_added_again(date, both_readers):
    for times in TIMES_OF_DAY[0], TIMES_OF_DAY[2], TIMES_OF_DAY[5]:
        assert hours_and_warnings(log([WHOLE_STAMPS[date], times], 5)) == (65, set()), times


@pytest.mark.parametrize("date", DATES)
def test_an_elapsed_time_tells_apart_the_readings_of_one_day(date):
    for times in FINER_TIMES:
        assert hours_and_warnings(log([DATES[date], times], 5)) == (65, set()), times


@pytest.mark.parametrize("date", DATES)
def test_other_times_are_not_added_to_the_dates_of_daily_readings(date):
    for times in OTHER_TIMES:
        assert hours_and_warnings(log([DATES[date], times], 24)) == (312, set()), times


def test_an_elapsed_time_that_disagrees_with_the_dates_gets_a_question():
    path = log([DATES["written"], ("Time (min)", "{hours}")], 5)
    assert hours_and_warnings(path) == (65 / 60, {"guessed-column"})
    assert hours_and_warnings(path, ignore_columns=["Date"]) == (65 / 60, set())


def test_dates_and_times_of_day_in_a_workbook():
    moments = (START + timedelta(hours=5 * n) for n in range(len(CELSIUS)))
    rows = [[t.date(), time(t.hour), c] for t, c in zip(moments, CELSIUS, strict=True)]
    path = write_book({"room": [["Date", "Time", "Temp (°C)"], *rows]}, "room.xlsx")
    assert hours_and_warnings(path) == (65, set())


def test_a_day_that_the_month_does_not_have_is_dropped():
    text = "Year,Month,Day,Temp (°C)\n2023,2,27,40\n2023,2,28,40\n2023,2,30,90\n2023,3,1,40"
    found = eqbook.calculate(write_text(text, "room.csv"), activation_energy=0.8)
    assert values(found)["room", "weighted_temperature"] == approx(40)
    assert values(found)["room", "total_time"] == approx(48)
    assert "dropped-readings" in codes(found.warnings)


def test_an_elapsed_time_may_stand_far_to_the_right():
    others = [(f"Flow {number}", "3.5") for number in range(9)]
    assert hours_and_warnings(log([*others, ("Time (h)", "{hours}")], 5)) == (65, set())


def test_a_header_with_no_rows_is_refused_for_that():
    assert "a header and no rows" in refusal(write_text("Time,Temp (°C),Temperature (°C)\n"))


def test_a_record_whose_log_lost_its_times_of_day_is_told_so():
    """Release 0.5.0 read the log of `Date, Time` with dates at 00:00 as 48 h, and not as 65 h."""
    record = FROZEN / "format-3/release-0.5.0/invented-midnight-record.xlsx"
    assert eqbook.verify(record) == []
    assert codes(eqbook.verify(record, current=True)) == {"log-times"}
    path = log([DATES["at 00:00"], TIMES_OF_DAY[0]], 5)
    eqbook.calculate(path, activation_energy=0.8).write("new.xlsx")
    assert eqbook.verify("new.xlsx", current=True) == []


@pytest.mark.parametrize(
    "form",
    [
        "{t:%Y-%m-%d} {korean} {t:%I:%M:%S}",
        "{t.year}. {t.month}. {t.day}. {korean} {t:%I:%M}",
        "{t:%Y/%m/%d} {chinese} {t:%I:%M:%S}",
        "{t:%d/%m/%Y %Hh%M}",
    ],
)
def test_stamps_as_other_languages_write_them(form, both_readers):
    assert hours_and_warnings(log([("Date", form)], 5)) == (65, set())


def test_the_ticks_of_dot_net_are_not_taken_for_nanoseconds():
    assert "--time-unit" in refusal(log([("Time", "63{unix}000000")], 5), activation_energy=0.8)


def test_times_that_cannot_be_read_are_named_as_the_cause():
    path = write_text("Time,A (°C)\n14 March of 2024 2h,40.5\n15 March of 2024 2h,41.5\n")
    assert "write them as 2024-03-14 06:00" in refusal(path, activation_energy=0.8)
