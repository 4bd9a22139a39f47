"""Historians' logs, in which every column has a role. All data are invented."""

from datetime import datetime, timedelta
from functools import partial

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import eqbook
from eqbook.inputs.logs.readings import chunks, times
from tests.helpers import (
    FROZEN,
    LIFE,
    calculate,
    codes,
    refusal,
    run,
    run_json,
    saved,
    values,
    write_book,
    write_text,
)
from tests.inputs.test_logs import weighted

START = datetime(2024, 3, 14, 6)
CELSIUS = [40.5, 41.5, 43.0, 44.5, 46.0, 47.0, 46.5, 45.0, 43.5, 42.0, 41.0, 40.0]
BAD = (5, 6, 7)
WHOLE = weighted([(celsius, 1) for celsius in CELSIUS[:-1]])
WARMER = weighted([(celsius + 20, 1) for celsius in CELSIUS[:-1]])
WITHOUT_BAD = weighted([(CELSIUS[4 if n in BAD else n], 1) for n in range(11)])
DROPPED = {"dropped-readings"}


@pytest.fixture(autouse=True, params=["short", "in bulk"])
def both_readers(request, monkeypatch):
    monkeypatch.setattr(chunks, "_SHORT", 0 if request.param == "in bulk" else 10**6)
    monkeypatch.setattr(chunks, "_BLOCK", 150)


def export(header, row, good="", bad=""):
    """In a row, `c` is the reading, `w` a warmer one, and `x` the reading or a false 20 °C."""
    rows = (
        row.format(
            n=n,
            t=START + timedelta(hours=n),
            late=START + timedelta(hours=n, minutes=20),
            uneven=START + timedelta(minutes=n * n),
            seconds=n * 3600,
            square=n * n,
            c=celsius,
            w=celsius + 20,
            f=celsius * 1.8 + 32,
            x=20.5 if n in BAD else celsius,
            q=bad if n in BAD else good,
            odd=n % 2,
        )
        for n, celsius in enumerate(CELSIUS)
    )
    return "\n".join([header, *rows]) + "\n"


def read(text, **options):
    found = calculate(write_text(text, "room.csv"), activation_energy=0.8, **options)
    temperatures = [
        value for key, value in values(found).items() if key[1] == "weighted_temperature"
    ]
    return approx(temperatures), codes(found.warnings) - {"no-source"}


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Quality", "192", "0"),
        ("Quality", "216", "64"),
        ("OPC Quality", "0xC0", "0x18"),
        ("StatusCode", "0", "2147483648"),
        ("Quality", "Good_LocalOverride", "Bad_Stale"),
        ("Status", "{ok}", "{down}"),
        ("Status", "{alarm}", "{alarm stale}"),
        ("Status", "No error", "Comm loss"),
        ("Validity", "1", "2"),
        ("IsGood", "True", "False"),
        ("Questionable", "FALSE", "TRUE"),
        ("Temp (°C) quality", "", "Uncertain"),
        ("", "Good", "Bad"),
    ],
)
def test_a_reading_with_a_bad_quality_is_dropped(heading, good, bad):
    text = export(f"Time,Temp (°C),{heading},RH", "{t},{x},{q},40", good, bad)
    assert read(text) == ([WITHOUT_BAD], DROPPED)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("A (°C),Quality,B (°C),Quality", "{x},{q},{w},192"),
        ("Tag 1 (°C),Quality,Tag 2 (°C),Quality.1", "{x},{q},{w},192"),
        ("Quality,A (°C),Quality,B (°C)", "{q},{x},192,{w}"),
        ("Vault (°C),Duct (°C),Duct quality,Vault quality", "{x},{w},192,{q}"),
        ("A (°C),B (°C),Quality,Quality", "{x},{w},{q},192"),
        ("A (°C),Quality,B (°C)", "{x},{q},{w}"),
        ("A (°C),Quality,Flow,Quality,B (°C),Quality", "{x},{q},3.5,0,{w},192"),
    ],
)
def test_a_quality_belongs_to_its_own_channel(header, row):
    text = export(f"Time,{header}", "{t}," + row, 192, 0)
    assert read(text) == ([WITHOUT_BAD, WARMER], DROPPED)


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Quality", "0", "0"),
        ("Link quality", "200", "120"),
        ("Air quality", "200", "80"),
        ("Pump status", "Running", "Fault"),
        ("Status", "Heating", "Cooldown"),
        ("Read by", "KL", "MN"),
        ("Operator name", "KL", "MN"),
        ("Time zone", "CET", "CEST"),
        ("Stage", "Soak", "Ramp"),
        ("Batch ID", "7", "8"),
        ("Power source", "Mains", "Battery"),
        ("Set point", "Comfort", "Eco"),
        ("Room door", "Closed", "Open"),
    ],
)
def test_other_marks_drop_nothing_and_split_nothing(heading, good, bad):
    assert read(export(f"Time,Temp (°C),{heading}", "{t},{c},{q}", good, bad)) == ([WHOLE], set())


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [
        ("Code", "0", "7"),
        ("Status", "1", "0"),
        ("Comment", "", "Probe out"),
        ("Origin", "A", "M"),
        ("Data source", "Archive", "Manual"),
    ],
)
def test_a_column_that_marks_out_readings_is_asked_about(heading, good, bad):
    text = export(f"Time,Temp (°C),{heading}", "{t},{x},{q}", good, bad)
    as_given = weighted([(20.5 if n in BAD else CELSIUS[n], 1) for n in range(11)])
    assert read(text) == ([as_given], {"guessed-column"})
    assert read(text, ignore_columns=heading) == ([as_given], set())


def test_an_unknown_quality_is_asked_about_also_with_no_jump():
    text = export("Time,Temp (°C),Quality", "{t},{c},{q}", "Good", "Substituted")
    assert read(text) == ([WHOLE], {"guessed-column"})


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("A time,A (°C),B time,B (°C)", "{t},{c},{uneven},{w}"),
        ("A (°C),Time,B (°C),Time", "{c},{t},{w},{uneven}"),
        ("TE-1,,TE-2,\nTimestamp,Value (°C),Timestamp,Value (°C)", "{t},{c},{uneven},{w}"),
        ("Tag,Time,Value,Unit,Tag,Time,Value,Unit", "TE-1,{t},{f},°F,TE-2,{uneven},{w},°C"),
        ("Time,P (bar),Time,A (°C),Time,B (°C)", "{late},2.5,{t},{c},{uneven},{w}"),
        ("Date,Time,A (°C),Date,Time,B (°C)", "{t:%d.%m.%Y,%H:%M},{c},{uneven:%d.%m.%Y,%H:%M},{w}"),
        ("Time (s),A (°C),Time (s),B (°C)", "{seconds},{c},{square},{w}"),
        ("Time,Time,A (°C),B (°C),Remarks", "{t},{uneven},{c},{w},checked"),
        ("Duct time,Vault time,Vault (°C),Duct (°C)", "{uneven},{t},{c},{w}"),
        ("Time,Valve,Time,A (°C),Time,B (°C)", "{late},Open,{t},{c},{uneven},{w}"),
    ],
)
def test_each_channel_has_its_own_times(header, row):
    text = export(header, row)
    uneven = weighted([(celsius + 20, 2 * n + 1) for n, celsius in enumerate(CELSIUS[:-1])])
    assert read(text) == ([WHOLE, uneven], set())


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Vault temp,Duct temp,Unit,Unit", "{f},{w},°F,°C"),
        ("Vault temp,Duct temp,Duct unit,Vault unit", "{f},{w},°C,°F"),
    ],
)
def test_units_that_stand_together_are_shared_out(header, row):
    assert read(export(f"Time,{header}", "{t}," + row)) == ([WHOLE, WARMER], set())


def test_units_that_cannot_be_shared_out_are_refused():
    text = export("Time,Vault temp,Duct temp,RH,Unit,Unit", "{t},{f},{w},40,°F,°C")
    assert "Put its unit into its header" in refusal(write_text(text), activation_energy=0.8)
    assert read(text.replace("t temp,Duct temp", "t (°F),Duct (°C)"))[0] == [WHOLE, WARMER]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Elapsed (s),Pump time (h),Temp (°C)", "{seconds},{square},{c}"),
        ("Heater time (s),Run time (h),Temp (°C)", "{seconds},{square},{c}"),
        ("Measured,Received,Temp (°C)", "{t},{uneven},{c}"),
    ],
)
def test_other_times_that_disagree_are_asked_about_and_either_can_be_chosen(header, row):
    text, (own, other, _) = export(header, row), header.split(",")
    uneven = weighted([(celsius, 2 * n + 1) for n, celsius in enumerate(CELSIUS[:-1])])
    assert read(text) == ([WHOLE], {"guessed-column"})
    assert read(text, ignore_columns=other) == ([WHOLE], set())
    assert read(text, ignore_columns=own) == ([uneven], set())


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time (s),Time (h),Temp (°C)", "{seconds},{n},{c}"),
        ("Time,Elapsed (s),Temp (°C)", "{t:%H:%M:%S},{seconds},{c}"),
        ("Time (s),Cycle time (s),Temp (°C)", "{seconds},{w},{c}"),
        ("UTC,Local time,Temp (°C)", "{t},{late},{c}"),
        ("Day,Timestamp,Temp (°C)", "{t:%Y-%m-%d},{t},{c}"),
        ("Time,Temp (°C),Time,Valve", "{t},{c},{uneven},Open"),
    ],
)
def test_other_times_that_agree_or_are_explained_raise_no_question(header, row):
    assert read(export(header, row)) == ([WHOLE], set())


def test_a_record_whose_times_stood_together_is_told_so_and_its_revision_too():
    record = FROZEN / "format-3/release-0.4.1/invented-two-clocks-record.xlsx"
    assert codes(eqbook.verify(record, current=True)) == {"log-channels", "log-times"}
    assert "corrected-source" in codes(calculate(record).warnings)
    sound = FROZEN / "format-3/invented-log-record.xlsx"
    assert eqbook.verify(sound, current=True) == []
    assert "corrected-source" not in codes(calculate(sound).warnings)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time (s),Level,Temp (°C),Note", "{n},{seconds},0.5,{c},"),
        ("Temp (°C),Scan,Time (s),Note", "{n},{c},{n},{seconds},"),
    ],
)
def test_row_numbers_that_a_blank_last_column_hides_are_refused_or_asked_about(header, row):
    text = export(header, row)
    assert 'put "No." in front' in refusal(write_text(text), activation_energy=0.8)
    assert "guessed-column" in read(text.replace(",\n", "\n"))[1]
    assert read(f"No.,{text}") == ([WHOLE], set())


@pytest.mark.parametrize(
    "text",
    [
        export("Time (s),Tag,Value,Unit", "{seconds},TE-1,{f},°F\n{seconds},ME-1,40,%"),
        export("Time,Value,Unit,Duration (h),Pump time (h)", "{t},{c},°C,22,{square}"),
        export("Date,Note\n2024-01-15,Set\n2024-01-16,Set\nTime (h),Temp (°C)", "{n},{c}"),
    ],
)
def test_a_log_is_not_lost_to_a_table_or_to_dated_notes(text):
    assert read(text) == ([WHOLE], set())


def test_a_channel_keeps_its_only_times_also_if_an_option_names_them():
    text = export("A time,A (°C),B time,B (°C)", "{t},{c},{uneven},{w}")
    assert read(text, ignore_columns="3")[0].expected == read(text)[0].expected


def test_a_shorter_pair_of_columns_just_ends():
    text = export("Time,A (°C),Time,B (°C)", "{t},{c},{t},{w}") + ",,2024-03-14 18:00:00,70\n"
    longer = weighted([(celsius + 20, 1) for celsius in CELSIUS])
    assert read(text) == ([WHOLE, longer], set())


def test_the_time_of_a_maximum_is_no_clock():
    text = export("Time,A_Max (°C),A_TMx,B (°C)", "{t},{c},{uneven},{w}")
    assert read(text) == ([WHOLE, WARMER], set())


@pytest.mark.parametrize(
    ("heading", "first", "second", "asked"),
    [
        ("Point", 101, 102, False),
        ("Station", 7, 9, False),
        ("Depth (m)", 0.5, 1.5, True),
        ("Nr", 1, 2, True),
        ("Wo", "Flur", "Keller", True),
    ],
)
@pytest.mark.parametrize("in_blocks", [False, True])
def test_stamps_that_repeat_in_step_mean_several_sensors(heading, first, second, asked, in_blocks):
    row = f"{first},{{t}},{{c}}\n{second},{{t}},{{w}}"
    header, *rows = export(f"{heading},Time,Temp (°C)", row).splitlines()
    text = "\n".join([header, *(sorted(rows) if in_blocks else rows)])
    assert read(text) == ([WHOLE, WARMER], {"guessed-column"} if asked else set())


def test_sensors_that_take_turns_under_no_such_header_are_asked_about():
    assert read(export("Time,Wo,Temp (°C)", "{t},Flur,{c}\n{late},Keller,{w}"))[1] == {
        "guessed-column"
    }


@pytest.mark.parametrize("heading", ["Tag", "PI tag", "SensorID", "Plant location", "Source"])
def test_a_plain_header_names_sensors_also_if_one_only_follows_the_other(heading):
    text = export(f"Time,{heading},Temp (°C)", "{t},{q},{q}", "30", "50").replace(",30,", ",A,")
    assert read(text.replace(",50,", ",B,")) == ([30, 50], set())


def test_a_vague_header_names_sensors_that_take_turns():
    text = export("Time,Point description,Temp (°C)", "{t},TE-{odd},4{odd}")
    assert read(text) == ([40, 41], set())


@pytest.mark.parametrize(
    "name",
    [
        "Limit switch (°C)",
        "MG set room (°C)",
        "Target Rock valve (°C)",
        "Temp compressor room",
        "Temp level 3",
        "TE-SP-101 (°C)",
    ],
)
def test_a_temperature_that_a_word_of_its_name_rules_out_is_asked_about(name):
    wide = export(f"Time,Air temp,{name}", "{t},{c},{w}")
    long = export("Time,Tag,Value", f"{{t}},Air temp,{{c}}\n{{t}},{name},{{w}}")
    for text in wide, long:
        in_celsius = partial(read, text, temperature_unit="C")
        assert in_celsius() == ([WHOLE], {"guessed-column"})
        assert in_celsius(ignore_columns=name) == ([WHOLE], set())
        assert in_celsius(columns=["Air temp", name]) == ([WHOLE, WARMER], set())


@pytest.mark.parametrize(
    "name",
    [
        "High limit (°C)",
        "Target temp (°C)",
        "Set point zone 1 (°C)",
        "SP1 (°C)",
        "Temp probe voltage",
        "Raw dew point (°C)",
        "temp_sensor_battery_level",
    ],
)
def test_what_is_plainly_no_measured_temperature_raises_no_question(name):
    assert read(export(f"Time,Air (°C),{name}", "{t},{c},{w}")) == ([WHOLE], set())


def test_too_many_sensors_are_refused():
    rows = (f"2024-03-01 0{hour}:00,TE{tag},40" for hour in range(3) for tag in range(501))
    assert "more than 500 sensors" in refusal(write_text("\n".join(["Time,Tag,Temp (°C)", *rows])))


def test_a_record_whose_log_was_split_by_its_stages_is_told_so():
    record = FROZEN / "format-3/release-0.5.0/invented-stages-record.xlsx"
    assert eqbook.verify(record) == []
    assert codes(eqbook.verify(record, current=True)) == {"log-headers"}


def test_the_time_zone_at_a_clock_change_is_no_sensor():
    rows = [(hour, "CEST") for hour in range(3)] + [(hour, "CET") for hour in range(2, 9)]
    text = "Time,TZ,Temp (°C)\n" + "".join(f"2021-10-31 0{h}:00,{zone},20\n" for h, zone in rows)
    assert read(text) == ([20], {"clock-change"})


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time,temperature,feels_like,Heat index", "{t},{c},{w},{w}"),
        ("Time,Temp,Temp high", "{t},{c},{odd}"),
        ("Time,VarValue,Used", "{t},{c},1"),
        ("TIMESTAMP,temp_wall,lvl\nTS,,\n,Smp,Smp", "{t},{c},0.4"),
        (",Vault temp,Sump level\n,TE-1,LE-1\nTime,Value,Value", "{t},{c},0.4"),
        ("Time,Seconds,Temp", "{t},{seconds},{c}"),
        ("Time,Temp,Duration (h)", "{t},{c},12"),
        ("Date,Time,Temp", "{t:%m/%d/%Y,%I %p},{c}"),
        ("Time,Temp", "{t:%b %d %Y %I%p},{c}"),
        ("Time,Temp", "{t:%Y%m%dT%H%M%S}Z,{c}"),
        ("Time,Temp", "{t:%Y%m%dT%H%M}+0100,{c}"),
        ("Time,Temp", "{t:%Y%m%d%H%M%S},{c}"),
        ("Date,Time,Temp", "{t:%Y%m%d,%H%M%S},{c}"),
    ],
)
def test_one_temperature_among_other_things(header, row):
    guessed = {"guessed-column"} if "VarValue" in header else set()
    assert read(export(header, row), temperature_unit="C") == ([WHOLE], guessed)


@pytest.mark.parametrize("header", ["Time,Channel 1,,Oven;°F", "Time,Channel 1,°F"])
def test_a_unit_beyond_the_data(header):
    assert read(export(header, "{t},{f}")) == ([WHOLE], set())


def test_a_column_that_may_be_a_temperature_is_not_dropped_in_silence():
    assert read(export("Time,Temp (°C),North", "{t},{c},{w}")) == ([WHOLE], {"guessed-column"})


@pytest.mark.parametrize(
    ("first", "then", "asked"),
    [
        (lambda c: c * 1.8 + 32, float, True),
        (float, lambda c: c * 1.8 + 32, True),
        (float, lambda c: c + 273.15, True),
        (float, lambda c: c + 35, False),
    ],
)
def test_a_lasting_jump_that_fits_a_change_of_unit(first, then, asked):
    rows = (
        f"{START + timedelta(hours=n)},{(first if n < 6 else then)(celsius):.2f}\n"
        for n, celsius in enumerate(CELSIUS)
    )
    assert read("Time,Temp (°C)\n" + "".join(rows))[1] == ({"level-shift"} if asked else set())


def test_dated_rows_of_a_table_stay_a_table():
    days = [("2024-01-01", 40, 240), ("2024-01-11", 50, 120), ("2024-01-16", 45, 480)]
    text = "From,Temperature (°C),Duration (h)\n" + "".join("{},{},{}\n".format(*d) for d in days)
    assert read(text)[0] == [weighted([day[1:] for day in days])]


def test_a_log_whose_durations_say_something_else_is_asked_about():
    text = export("From,Temperature (°C),Duration (h)", "{t},{c},{w}")
    assert read(text) == ([WHOLE], {"guessed-column"})
    assert read(text, read_as="log") == ([WHOLE], set())
    assert read(text, ignore_columns="From")[0] == [weighted([(c, c + 20) for c in CELSIUS])]


@pytest.mark.parametrize("by_time", [False, True])
def test_a_property_in_a_few_ovens_is_no_log(by_time):
    rows = [
        (hours, oven, oven * hours / 7e3) for oven in (110, 130) for hours in range(0, 900, 200)
    ]
    text = "".join("{},{},{:.2f}\n".format(*row) for row in (sorted(rows) if by_time else rows))
    assert '"wear"' in refusal(write_text(f"hours,celsius,wear\n{text}"), activation_energy=0.8)


def test_a_log_among_other_sheets_gets_the_same_advice():
    log = [["Time", "North"], *([START + timedelta(hours=n), c] for n, c in enumerate(CELSIUS))]
    assert "--temperature-unit" in refusal(write_book({"Run": log, "Notes": [["Checked."]]}))
    linked = write_book({"Run": log, "Qualified life": [LIFE, ["Relay", 0.8, "Run"]]})
    assert "--temperature-unit" in refusal(linked)
    found = values(calculate(linked, temperature_unit="C"))
    assert found["Relay", "service_temperature"] == approx(WHOLE)


def test_an_old_record_of_merged_sensors_is_told_so_and_its_revision_too():
    record = FROZEN / "format-2/release-0.2.1/invented-points-record.xlsx"
    # Either fault leaves a column Point unread, and the record does not have its cells.
    assert codes(eqbook.verify(record, current=True)) == {"log-columns", "log-cells"}
    assert "corrected-source" in codes(calculate(record).warnings)


def daily_cycles(days):
    """Ten minutes apart, between 30 and 50 °C, with nothing on the fourth day."""
    rows = (
        f"{START + timedelta(minutes=10 * n)},TE-7,{30 + abs(n % 144 - 72) / 3.6:.1f}\n"
        for n in range(144 * days)
        if n // 144 != 3
    )
    return write_text("Time,Tag,Temp (°C)\n" + "".join(rows), "room.csv")


def outline_in(record):
    return [row[:6] for row in openpyxl.load_workbook(record)["Log outline"].values][1:]


def test_the_outline_shows_the_cycles_and_the_gap_and_a_revision_keeps_it():
    record = calculate(daily_cycles(10), activation_energy=0.8).write("record.xlsx").path
    rows = outline_in(record)
    (gap,) = (row for row in rows if row[3] is None)
    assert gap[1] + timedelta(hours=gap[2]) == datetime(2024, 3, 17, 17, 55, 0, 120_000)
    drawn = [row[3:] for row in rows if row is not gap]
    assert len(rows) <= 170
    assert all(low <= mean <= high for low, mean, high in drawn)
    assert (min(drawn)[0], max(high for *_, high in drawn)) == (30, 50)
    troughs = [a > b <= c for a, b, c in zip(*(drawn[n:] for n in range(3)), strict=False)]
    assert sum(troughs) == 9
    assert eqbook.verify(record) == []
    revision = calculate(record).write("revision.xlsx").path
    assert outline_in(revision) == rows
    assert run("diff", record, revision).exit_code == 0


def test_a_replaced_log_loses_its_outline():
    book = openpyxl.load_workbook(
        calculate(daily_cycles(2), activation_energy=0.8).write("record.xlsx").path
    )
    del book["Temperature history"]
    book.save("edited.xlsx")
    new = write_text(export("Time,Temp (°C)", "{t},{c}"), "room.csv")
    revision = calculate("edited.xlsx", new, activation_energy=0.8).write("revision.xlsx").path
    assert [row[4] for row in outline_in(revision)] == CELSIUS


def test_a_history_is_named_by_its_sensor_too():
    log = write_text(export("Time,Vault (°C),Duct (°C)", "{t},{c},{w}"), "room.csv")
    assert "room 2 [Duct (°C)]: weighted" in run("calc", log, "--activation-energy", "0.8").stdout
    results = run_json("calc", "room-record.xlsx", "-o", "again.xlsx")["results"]
    sensors = [row["value"] for row in results if row["quantity"] == "sensor"]
    assert sensors == ["Vault (°C)", "Duct (°C)"]
    assert "sensor of room 2 is Duct (°C)." in str(eqbook.explain("room-record.xlsx", "room 2"))
    coil = write_book({"Qualified life": [LIFE, ["Coil", 1, "room 2", 125, 1000, 40]]})
    question = calculate(coil, log).warnings[0]
    assert question.message.startswith("Coil: the history room 2 [Duct (°C)] covers only")
    calculate(coil, log).write("coil.xlsx")
    working = str(eqbook.explain("coil.xlsx", "Coil"))
    assert "for each interval of room 2 [Duct (°C)]" in working
    assert "Sum of durations (room 2 [Duct (°C)])" in working
    assert "room 2 [Duct (°C)]: " in str(run_json("read", log)["files"][0]["sheets"])
    write_text(export("Time,Vault (°C),Duct (°C)", "{t},{c},{c}"), "room.csv")
    calculate(coil, log).write("cooler.xlsx")
    changes = run("diff", "coil.xlsx", "cooler.xlsx").stdout
    assert "room 2 [Duct (°C)]: Plain mean" in changes
    assert "Temperature history, room 2 [Duct (°C)], row 1: Temperature" in changes
    names = {change["name"] for change in run_json("diff", "coil.xlsx", "cooler.xlsx")["changes"]}
    assert "Temperature history, room 2, row 1: Temperature" in names


def test_each_row_of_the_working_has_its_sensor():
    log = write_text(export("Time,Vault (°C),Duct (°C)", "{t},{c},{w}"), "room.csv")
    lines = run("calc", log, "--activation-energy", "0.8", "--steps").stdout.splitlines()
    rows = [line for line in lines if " room 2 " in line]
    assert len(rows) > 4
    assert all("Duct (°C)" in row for row in rows)


def test_a_quality_of_0_is_good_beside_an_opc_quality_of_another_kind():
    text = export("Time,Temp (°C),Quality,OPCQuality", "{t},{x},0,{q}", 192, 0)
    assert read(text) == ([WITHOUT_BAD], DROPPED)


def test_a_name_over_three_columns_is_that_of_their_values():
    header = "Vault temp,,,Sump level,,\nTime,Value,Quality,Time,Value,Quality"
    text = export(header, "{t},{x},{q},{late},0.{n},192", 192, 0)
    assert read(text, temperature_unit="C") == ([WITHOUT_BAD], DROPPED)


@pytest.mark.parametrize("heading", ["Material", "Notes"])
def test_specimens_with_the_times_of_their_failures_stay_aging_data(heading):
    lives = [(170, 100), (170, 130), (150, 440), (150, 610), (130, 1500), (130, 2100)]
    rows = (f"{START + timedelta(hours=hours)},A,{oven},{hours}\n" for oven, hours in lives)
    text = f"Date,{heading},Temperature (°C),Time (h)\n" + "".join(rows)
    assert values(calculate(write_text(text, "A.csv")))["A", "points"] == 6


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_any_end_of_a_line(encoding, end):
    text = export("Salle à côté\n\nTime,Temp (°C),Serial no.", "{t},{c}").replace("40.5", "40.5,77")
    path = saved(text.replace("\n", end).encode(encoding), "room.csv")
    assert values(calculate(path, activation_energy=0.8))["room", "weighted_temperature"] == approx(
        WHOLE
    )


@pytest.mark.parametrize("later", ["{t:%Y-%m-%d %H:%M}:00.750", "{t:%Y-%m-%dT%H:%M:%S}+00:00"])
def test_a_stamp_that_is_longer_than_the_first_is_not_cut(later):
    lines = export("Time,Temperature (°C)", "{t},{c}").splitlines()
    lines[-1] = later.format(t=START + timedelta(hours=11)) + ",40"
    found = calculate(write_text("\n".join(lines), "room.csv"), activation_energy=0.8)
    extra = 0.75 / 3600 if "750" in later else 0
    assert values(found)["room", "total_time"] == approx(11 + extra, rel=1e-9)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.datetimes(datetime(1971, 1, 1), datetime(2099, 1, 1)), min_size=1), st.booleans()
)
def test_iso_stamps_in_bulk_are_those_of_the_calendar(moments, is_sorted):
    moments = [moment.replace(microsecond=0) for moment in moments for _ in range(2)]
    moments = sorted(moments) if is_sorted else moments
    stamps = np.array([str(moment) for moment in moments], "S20")
    expected = [(moment - datetime(1970, 1, 1)).total_seconds() for moment in moments]
    assert times._parse_by_day_and_clock(stamps).tolist() == expected


@pytest.mark.parametrize("wrong", ["2024-02-30 06:00:00", "2024-03-14 25:00:00", "2024-03-14", ""])
def test_iso_stamps_in_bulk_leave_a_wrong_one_to_the_slower_reader(wrong):
    stamps = np.array(["2024-03-14 06:00:00", wrong, "2024-03-14 08:00:00"], "S20")
    assert times._parse_by_day_and_clock(stamps) is None


@pytest.mark.parametrize(
    "numbers", [range(1, 13), [7, 8, *range(11, 31, 2)]], ids=["scans", "rows left by a filter"]
)
def test_a_header_that_may_lack_the_cell_over_row_numbers_is_refused(numbers):
    """Read as it stands, this header would make the set point the temperature."""
    rows = [
        f"{number},{step * 10},45,{celsius},TE-{tag}"
        for step, (number, celsius) in enumerate(zip(numbers, CELSIUS, strict=True))
        for tag in (1, 2)
    ]
    text = "\n".join(["Elapsed (min),Set point (°C),Temperature (°C),Tag", *rows])
    assert "Give every column a header" in refusal(write_text(text), activation_energy=0.8)


def test_a_flag_does_not_borrow_the_unit_of_the_value_beside_it():
    rows = [
        f"{START + timedelta(hours=n)},TE-1,°C,{celsius},{n % 2}"
        for n, celsius in enumerate(CELSIUS)
    ]
    log = write_text("\n".join(["Time,Tag,Unit,Value,Temp high", *rows]))
    assert "--column" in refusal(log, activation_energy=0.8)
    calculation = eqbook.calculate(log, activation_energy=0.8, columns=["Value"])
    assert list(calculation.results.query("quantity == 'weighted_temperature'")["value"]) == [
        approx(WHOLE)
    ]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Dew point (°C),Temp (°C),Date,Time", "{n},4.5,{c},{t:%Y-%m-%d,%H:%M}"),
        ("DateTime,Level,Temp (°C)", "{n},{t:%Y-%m-%d,%H:%M},0.5,{c}"),
        ("Temp (°C),Date of the round,DateTime", "{c},Monday,{t:%Y-%m-%d,%H:%M}"),
        ("Timestamp,Hour,Temp (°C)", "{t:%Y-%m-%d,%H:%M},{c}"),
        ("Temp (°C),Day,Time", "{n},{c},{t:%Y-%m-%d,%H:%M}"),
        ("Time zone,Logged,Temp (°C)", "CET,{t},{c},0,0"),
        ("Day,Logged,Temp (°C)", "{t:%a},{t},{c},0"),
        ("Cycle,DateTime,Temp (°C)", "{n},{t:%Y-%m-%d,%H:%M},{c}"),
    ],
)
def test_each_header_comes_to_stand_over_its_own_column(header, row):
    assert read(export(header, row))[0] == [WHOLE]


def test_row_numbers_are_not_read_under_a_header_that_is_taken_to_cover_date_and_clock():
    text = export("Temp (°C),When,Time", "{n},{c},{t:%Y-%m-%d,%H:%M}")
    assert "more cells than its header" in refusal(write_text(text), activation_energy=0.8)


def test_a_short_header_that_does_not_name_the_stamps_is_refused():
    text = export("Temp (°C),Sent at,Point", "{n},{c},{t},101")
    assert "Give every column a header" in refusal(write_text(text), activation_energy=0.8)


def test_a_quality_after_a_flag_is_that_of_the_whole_row():
    text = export("Time,Temp high,Validity,Temp (°C)", "{t},{odd},{q},{x}", good=1, bad=0)
    assert read(text) == ([WITHOUT_BAD], DROPPED)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("DateTime,Dew point (°C),Temp (°C),Note", "{t:%Y-%m-%d,%H:%M},4.5,{c},"),
        ("Time,Dew point (°C),Temp (°C),Note", "{n},{t},4.5,{c},"),
    ],
)
def test_a_shifted_header_is_refused_when_a_blank_last_column_hides_that_it_is_short(header, row):
    message = refusal(write_text(export(header, row)), activation_energy=0.8)
    assert '"Dew point (°C)" stands over a column of times' in message


def test_a_short_header_over_dates_that_are_plain_numbers_is_refused():
    text = export("Temp (°C),Date,Time", "{square},{c},{t:%Y%m%d,%H%M%S}")
    assert "Give every column a header" in refusal(write_text(text), activation_energy=0.8)


def test_a_short_header_over_an_empty_column_is_not_read_again_without_that_column():
    """Split at spaces, the empty column is lost, and Point would be read as the temperature."""
    rows = (f"{n + 1}\t101\t{c}\t\t{45365 + n / 24:.10f}\t0.5" for n, c in enumerate(CELSIUS))
    text = "\n".join(["Point\tTemperature (°C)\tTemp flag\tDate\tLevel", *rows])
    assert "Give every column a header" in refusal(write_text(text), activation_energy=0.8)


def test_a_header_over_the_hour_stays_there_when_the_rows_have_further_cells():
    assert read(export("Date,Hour,Temp (°C)", "{t:%Y-%m-%d,%H:%M},{c},0"))[0] == [WHOLE]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Logged,Run time (h),Temp (°C),Comment", "{t},{w},{c},"),
        ("Logged,Time on,Temp (°C),Comment", "{t},{w},{c},"),
        ("Run time (h),Logged,Temp (°C)", "{n},{t},{c},7.5"),
    ],
)
def test_a_header_is_not_moved_to_put_another_columns_time_over_the_dates(header, row):
    message = refusal(write_text(export(header, row)), activation_energy=0.8)
    assert '"Logged" stands over a column of times' in message
    assert read(export(header.replace("Logged", "Time"), row))[0] == [WHOLE]


def test_a_header_over_row_numbers_that_the_rows_lack_is_dropped():
    assert read(export("No.,Time,Temp (°C),Dew point (°C)", "{t},{c},4.5"))[0] == [WHOLE]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Stamp,Pump time (h),Dew point (°C),Temp (°C)", "{n},{t},{w},4.5,{c}"),
        ("DateTime,Pump time (h),Temp (°C)", "{t:%Y-%m-%d,%H:%M},{w},{c}"),
        ("Temp (°C),Pump time (h),Elapsed (min)", "{c},{square},{n}"),
        ("Date,Note\n2024-01-15 09:00,Set\nLevel,Logged,Temp (°C)", "0.5,{t},{c},0"),
    ],
)
def test_the_time_of_something_else_is_not_taken_for_the_logs_own(header, row):
    assert read(export(header, row))[0] == [WHOLE]


@pytest.mark.parametrize(
    ("header", "row"),
    [("Time (h),Temp (°C),RH", "{n},{c},40,"), ("Scan no.,Logged,Temp (°C)", "{n},{t},{c},")],
)
def test_a_comma_at_the_end_of_each_row_shifts_nothing(header, row):
    assert read(export(header, row)) == ([WHOLE], set())


def test_a_short_header_that_ends_before_the_dates_is_refused():
    text = export("Temp (°C),Logged", "{n},{c},{t}")
    assert "Give every column a header" in refusal(write_text(text), activation_energy=0.8)
