"""Temperature logs. Each file is invented, with the quirks of one kind of real export."""

from datetime import datetime, timedelta
from math import exp, log

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

import eqbook
from tests.helpers import LIFE, K, calculate, codes, refusal, values, write_book, write_text
from tests.methods.by_hand import COMPARISON

START = datetime(2024, 3, 4, 10, 30)
CELSIUS = [20.5, -3.5, 41, 35, 35, 60.5, 22]
MOMENTS = [START + timedelta(hours=6 * step) for step in range(len(CELSIUS))]


def weighted(spans, energy=0.8):
    mean = sum(hours * exp(-energy / K / (t + 273.15)) for t, hours in spans) / sum(
        hours for _, hours in spans
    )
    return -energy / K / log(mean) - 273.15


def export(header, row, order=1):
    readings = [
        row.format(
            n=n,
            t=moment,
            c=c,
            f=c * 1.8 + 32,
            unix=int((moment - datetime(1970, 1, 1)).total_seconds()),
            s=(n - 1) * 21600,
            h=(n - 1) * 6,
            serial=(moment - datetime(1899, 12, 30)) / timedelta(days=1),
            comma=f"{abs(c):.3f}{'-' * (c < 0)}".replace(".", ","),
        )
        for n, (moment, c) in enumerate(zip(MOMENTS, CELSIUS, strict=True), 1)
    ]
    return "\n".join([header, *readings[::order]]) + "\n"


def read(text, item="room", **options):
    calculation = calculate(write_text(text, "room.csv"), activation_energy=0.8, **options)
    found = values(calculation)
    return (found[item, "total_time"], found[item, "weighted_temperature"]), codes(
        calculation.warnings
    ) - {"no-source"}


PLAIN = export("Time,Temperature (°C)", "{t},{c}")
EXPECTED = approx((36, weighted([(c, 6) for c in CELSIUS[:-1]])))


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        export("date time temp_C", "{t} {c}"),
        export("Aika;Lämpötila (°C)", "{t:%d.%m.%Y %H.%M.%S};{c}"),
        export("Time,Temperature (°C)", "{t},{c}", order=-1),
        export(
            '"Plot Title: 1"\n"#","Date Time, GMT-05:00","Temp, °F (S/N: 1)","Stopped"',
            "{n},{t:%m/%d/%y %I:%M:%S %p},{f},",
        )
        + "8,03/06/24 01:00:00 AM,,Logged\n",
        export("Logger 7\nAlarm: 85 °C\n\nDate/Time,Unit,Value", "{t:%d/%m/%y %I:%M %p},F,{f}"),
        export(
            "Datum\tUhrzeit\tFüllstand [m]\tT [°C]", "{t:%d.%m.%Y}\t{t:%H:%M:%S}\t0,5\t{comma}"
        ).replace("\n05.03", "\n\t\t//Uhr\n05.03", 1),
        export(
            '"TOA5","SITE"\n"TIMESTAMP","RECORD","AirTC","RH"\n"TS","RN","Deg '
            'C","%"\n"","","Avg","Avg"',
            '"{t}",{n},{c},55',
        ),
        export("7392\nTime (sec),  BV (Volts),  T (deg C)", "{unix},+3.49, {c:+}"),
        export("timestamp,temp_c", "{unix}000,{c}"),
        export(
            "Units: degC\nStart,2024-03-04 10:30\nEnd,2024-03-05 22:30\nTimestamp,Value",
            "{t:%b %d %Y %H:%M},{c}",
        ),
        export(
            "No.;Time;Celsius(°C);Dew Point(°C);Serial Number", "{n};{t:%Y/%m/%d %H:%M};{c};4.5"
        ),
        export("Tag,Timestamp,Value,Units", "TE-1,{t:%d-%b-%y %H:%M:%S},{c},degC"),
        export("Time,Temperature", "{t:%Y-%m-%dT%H:%M:%S}+01:00,{c} °C").replace(
            "2024-03-04T16:30:00+01:00", "2024-03-04T15:30:00Z"
        ),
        export("Date        Time      Temp (C)", "{t:%Y-%m-%d}  {t:%H:%M:%S}  {c}"),
        export("Scan,Time,101 (C),Alarm 101", "{n},{t:%Y/%m/%d %H:%M:%S}:250,{c},0"),
        export("Time (s),Temperature (°C)", "{s},{c}"),
        export("Elapsed time (h), Heater (%), Oven (degF), Set point (°C)", "{h},50,{f},40"),
        export("Run 4\nMinutes\tT\n\t°C", "{h}e0\t{c}").replace("Minutes", "Hours"),
        export("time_ms,temp_c", "{s}000,{c}"),
        export(",Channel 1 (C)", "{h:02}:00:00,{c}"),
        export("Time,Oven (°C)", "{t:%H:%M:%S},{c}"),
        export("Separator\tTab\nDate\t2024/03/04\nX_Value\tOven (°C)\tComment", "{s}.000\t{c}"),
        export("# ID #,# DateTime #,# Temperature (°C) #", '"{n}","{serial}","{c:+}"'),
        export("Year,Month,Day,Hour,Minute,Temp (°C)", "{t:%Y,%m,%d,%H,%M},{c}"),
        export("#YY MM DD hh mm temp_C", "{t:%Y %m %d %H %M} {c}"),
        export("Year;DOY;HHMM;Temp (°C)", "{t:%Y;%j;%H%M};{c}"),
        export("Year,Month,Day,Time,Temp (°C)", "{t:%y,%m,%d,%H:%M},{c}"),
        export("Building,Room,Date,Temp (°C),Humidity", "Aux,Room 7,{t},{c},30.2"),
        export('"date","Temperature (°C)","Humidity"', '"{n}","{t}",{c},30.2'),
        export("Timestamp,Temperature (°C),RH", "{t:%Y-%m-%d,%H:%M},{c},30.2"),
        export("Temperature (°C),RH", "{t},{c},30.2"),
        export("# date temp_C rh", "{t:%Y-%m-%dT%H:%M} {c} 30.2"),
        export("TIMESTAMP,BATTERY,Therm 1\nUNITS,Volts,deg C", "{t},3.55,{c},0,7"),
        export("Time,Light (lux),CO2,Temp sensor (mV),Temp (°C)", "{t},60,540,3,{c}"),
        export("Time,Mode,Temp (°C)", "{t},Heating,{c}").replace("Heating", "Idle", 3),
        export("Time,Oven is,Temp (°C)", "{t},Heating,{c}").replace("Heating", "Idle", 3),
        export("Time,What,Data,Units", "{t},Air,{c},°C\n{t},Noise,312,mV\n{t},Pulses,40,"),
        export("entity,state,time", "room_temp_c,{c},{t}\nroom_humidity,71,{t}"),
        export("Time;Note\n" + "2024-03-01 05:58;Battery;61\n" * 6 + "Time;Temp (C)", "{t};{c}"),
    ],
)
def test_exports(text):
    assert read(text) == (EXPECTED, set())


def test_a_log_in_a_workbook_or_a_dataframe():
    apart = [
        ["Date", "Time", "Temp (°C)"],
        *([t.date(), t.time(), c] for t, c in zip(MOMENTS, CELSIUS, strict=True)),
    ]
    frame = pd.DataFrame(
        {"Temperature (°C)": CELSIUS}, index=pd.DatetimeIndex(MOMENTS, name="Time")
    )
    for source in (write_book({"Sheet1": apart}, "room.xlsx"), {"room": frame}):
        found = values(eqbook.calculate(source, activation_energy=0.8))
        assert (found["room", "total_time"], found["room", "weighted_temperature"]) == EXPECTED


@pytest.mark.parametrize(
    "fault", ["Bad Input", "-270", "-200", "1000", "NaN", "-99", "999.9", "-127"]
)
def test_a_fault_is_dropped_and_the_reading_before_holds(fault):
    spans = [(20.5, 6), (-3.5, 12), (35, 12), (60.5, 6)]
    assert read(PLAIN.replace(",41", f",{fault}")) == (
        approx((36, weighted(spans))),
        {"dropped-readings"},
    )


@pytest.mark.parametrize("last", ["", "End of file", ",,", "2024-03-05 23:30:00,", "Mean,"])
def test_a_footer_changes_nothing(last):
    assert read(f"{PLAIN}{last}\n") == (EXPECTED, set())


def test_a_gap_is_warned_and_counted():
    (hours, _), warnings = read(PLAIN + "2024-03-15 22:30:00,20\n")
    assert (hours, warnings) == (276, {"gap"})


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        ("01:30 02:00 02:30 02:00 02:30 03:00", 2.5),
        ("00:00 01:00 02:00 02:00 03:00 04:00", 5),
        ("03:00 02:30 02:00 02:30 02:00 01:30", 2.5),
    ],
)
def test_both_passes_count_when_the_clock_goes_back(times, hours):
    text = "Time,Temp (°C)\n" + "".join(f"2021-10-31 {time},20\n" for time in times.split())
    assert read(text) == (approx((hours, 20)), {"clock-change"})


def test_a_repeated_row_is_no_clock_change():
    text = "Time,Temp (°C)\n" + "".join(f"2021-06-09 {hour}:00,20\n" for hour in (13, 14, 14, 15))
    assert read(text) == (approx((2, 20)), set())


def test_an_event_at_a_readings_stamp_is_no_clock_change():
    readings = "".join(f"2021-06-09 0{hour}:00,20,\n" for hour in (1, 2, 3))
    text = f"Time,Temp (°C),Event\n2021-06-09 01:00,,Started\n{readings}"
    assert read(text) == (approx((2, 20)), set())


def test_an_unsettled_date_order_is_asked_for():
    text = "Date,Temperature (°C)\n01/02/2024,30\n02/04/2024,55\n05/06/2024,35\n"
    assert "--date-order" in refusal(write_text(text), activation_energy=0.8)
    assert read(text, date_order="dmy")[0][1] == approx(weighted([(30, 61), (55, 64)]))
    assert read(text, date_order="mdy")[0][1] == approx(weighted([(30, 33), (55, 92)]))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PLAIN.replace(" (°C)", ""), "--temperature-unit"),
        (export("Time,Temp (°C)", "{t:%y-%m-%d %H:%M},{c}"), "two-digit year"),
        (PLAIN.replace("Temperature (°C)", "Humidity (%)"), "no column of temperatures"),
        (PLAIN.replace("2024-03-05 04:30", "2024-03-01 04:30"), "row 5: time runs backwards"),
        (export("Time,Temperature (°C)", "{t},{comma}"), "more cells than its header"),
        (export("Time,Temperature (K)", "{t},{c}"), "no two valid readings"),
    ],
)
def test_refusals(text, words):
    assert words in refusal(write_text(text), activation_energy=0.8)


def test_channels_and_tags_are_histories_of_their_own():
    assert read(export("Time,Inlet (°C),Outlet (°F)", "{t},25,{f}"), "room 2")[0] == EXPECTED
    assert (
        read(
            export("Tag,Time,Value,Unit", "PT-1,{t},3,bar\nTE-1,{t},25,C\nTE-2,{t},{f},F"), "room 2"
        )[0]
        == EXPECTED
    )


def test_a_log_links_by_name_and_its_record_ties_back_to_it():
    source = write_text(export("Time,A (°C),B (°C)", "{t},{c},1"), "room12.csv")
    calculation = calculate({"S": [LIFE, ["Relay", 1.1, "room12 1"]]}, source)
    assert values(calculation)["Relay", "service_temperature"] == approx(
        weighted([(c, 6) for c in CELSIUS[:-1]], 1.1)
    )
    path = calculation.write("record.xlsx").path
    rows = list(openpyxl.load_workbook(path)["Temperature history"].values)
    assert [row[1:3] for row in rows[1:6]] == [(-3.5, 6), (20.5, 6), (35, 12), (41, 6), (60.5, 6)]
    assert (
        "7 readings from 2024-03-04 10:30:00 to 2024-03-05 22:30:00, longest gap 6 h" in rows[1][3]
    )
    assert eqbook.verify(path, sources=[source]) == []


def test_many_distinct_values_are_rounded_up():
    celsius = 40 + np.arange(1, 6002) / 10_000
    text = "Time,Temp (°C)\n" + "".join(
        f"{START + timedelta(hours=n)},{c:.4f}\n" for n, c in enumerate(celsius)
    )
    assert read(text) == (
        approx((6000, weighted([(40 + step / 100, 100) for step in range(1, 61)]))),
        {"rounded-readings"},
    )


def hourly(*celsius):
    return "Time,Temp (°C)\n" + "".join(
        f"2021-06-09 {n + 9}:00,{c}\n" for n, c in enumerate(celsius)
    )


def test_a_fault_code_counts_only_among_its_like():
    assert read(hourly(-97, -99, -98)) == (approx((2, weighted([(-97, 1), (-99, 1)]))), set())
    assert read(hourly(41, -99, -99, -99, -99, 41)) == (approx((5, 41)), {"dropped-readings"})


def test_a_spike_counts_with_a_warning_and_a_step_has_none():
    assert read(hourly(21, 85, 21, 21)) == (approx((3, weighted([(21, 2), (85, 1)]))), {"spike"})
    assert read(hourly(21, 85, 85, 21))[1] == set()


def test_readings_with_one_stamp_share_its_interval():
    rows = [("9:00", 40), ("9:00", 60), ("9:30", 50), ("9:40", 90), ("9:40", 99)]
    text = "Time,Temp (°C)\n" + "".join(f"2021-06-09 {time},{c}\n" for time, c in rows)
    assert read(text)[0] == approx((2 / 3, weighted([(40, 15), (60, 15), (50, 10)])))


@pytest.mark.parametrize("key", ["Sensor,A,B", "Node,1,2", "Wo,Flur,Keller"])
@pytest.mark.parametrize("in_blocks", [False, True])
def test_sensors_in_one_column_are_never_merged(key, in_blocks):
    heading, first, second = key.split(",")
    header, *rows = export(
        f"{heading},Time,Temp (°C)", f"{first},{{t}},{{c}}\n{second},{{t}},25"
    ).splitlines()
    text = "\n".join([header, *(sorted(rows) if in_blocks else rows)])
    assert (read(text, "room 1")[0], read(text, "room 2")[0]) == (EXPECTED, approx((36, 25)))
    assert first == "1" or read(text, columns=first)[0] == EXPECTED


def test_only_the_user_can_call_a_nameless_column_a_temperature():
    text = export("Time,Point 1,Point 2", "{t},540,{c}")
    assert "--column" in refusal(write_text(text), activation_energy=0.8)
    assert read(text, "room 2", temperature_unit="C") == (EXPECTED, {"guessed-column"})
    for options in ({"columns": "point 2"}, {"columns": [3]}):
        assert read(text, temperature_unit="C", **options) == (EXPECTED, set())
    assert read(text, temperature_unit="C", ignore_columns=["Point 1"])[0] == EXPECTED
    assert '--column: no column or sensor that it applies to is named "9"' in refusal(
        "room.csv", columns=9
    )
    light = write_text(export("Time,LUX,Volts", "{t},{c},3"))
    assert "--column" in refusal(light, activation_energy=0.8, temperature_unit="C")


def test_times_that_may_be_lives_need_the_user_s_word():
    text = "Time (h),Temperature (°C)\n10,128\n20,126.5\n30,125.6\n40,125.2\n"
    assert "--as log or --as aging" in refusal(write_text(text))
    assert read(text, read_as="log")[0] == approx(
        (30, weighted([(128, 1), (126.5, 1), (125.6, 1)]))
    )
    assert values(calculate("room.csv", read_as="aging"))["room", "points"] == 4


@pytest.mark.parametrize("heading", ["Time (h)", "Elapsed time (h)"])
def test_what_names_an_elapsed_log_says_whether_it_is_an_accident(heading):
    curve = write_text(f"{heading},Temperature (°C)\n0,150\n1,120\n4,70\n", "LOCA.csv")
    compared = [COMPARISON, ["A", 0.8, "LOCA", "LOCA", 4, 50]]
    assert values(calculate({"S": compared}, curve))["A", "temperature_margin"] == 0
    found = values(calculate({"S": [LIFE, ["A", 0.8, "LOCA"]]}, curve))
    assert found["A", "service_temperature"] == approx(weighted([(150, 1), (120, 3)]))


def test_what_follows_under_another_header_is_not_read_as_readings():
    events = "Time,Event no.\n2024-03-06 01:00,7\n2024-03-07 01:00,8\n"
    assert read(PLAIN + events) == (EXPECTED, {"unused-rows"})
    assert "separate file" in refusal(write_text(PLAIN + events.replace("Event no.", "Temp (°F)")))
