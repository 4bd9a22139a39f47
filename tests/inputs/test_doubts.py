"""Logs that can be read, but may mean something else. All data are invented."""

from datetime import timedelta

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import eqbook
from tests.helpers import FROZEN, calculate, codes, refusal, values, write_text
from tests.inputs.test_channels import (
    BAD,
    CELSIUS,
    DROPPED,
    START,
    WARMER,
    WHOLE,
    WITHOUT_BAD,
    export,
    read,
)

GUESSED = "guessed-column"


@pytest.mark.parametrize(
    "header",
    [
        "Time,Temp (0.1 °C)",
        "Time,Temp (°C x 10)",
        "Time,Temp [°C*10]",
        "Time,Temp (1/10 °C)",
        "Time,Temp x10 (°C)",
        "Time,Temp (d°C)",
        "Time,Temperature (tenths of °C)",
        "Time,Temperature (in 0.1 degrees Celsius)",
        "Time,Temp\n,0.1 °C",
        "Temperatures in 0.1 °C\nTime,Temp",
    ],
)
def test_a_factor_in_the_unit_of_temperature_is_asked_about(header):
    assert read(export(header, "{t},{c}")) == ([WHOLE], {GUESSED})


@pytest.mark.parametrize("name", ["Temp (°Cx100)", "Temp_C_x10", "Temp (°C/10)"])
def test_so_is_one_that_the_options_get_past(name):
    text = export(f"Time,{name}", "{t},{c}")
    assert read(text, temperature_unit="C", columns=[name]) == ([WHOLE], {GUESSED})


def test_so_is_one_in_the_name_of_a_sensor():
    text = export("Time,Tag,Value", "{t},Room_temp_x10_degC,{c}")
    assert read(text) == ([WHOLE], {GUESSED})


@pytest.mark.parametrize(
    "times", ["Time (10 min)", "Time (x1000 h)", "Time [0.1 s]", "Time (h×100)", "Time (µs)"]
)
def test_so_is_one_in_the_unit_of_an_elapsed_time(times):
    assert read(export(f"{times},Temp (°C)", "{n},{c}")) == ([WHOLE], {GUESSED})


@pytest.mark.parametrize(
    "header",
    [
        "Time (h),Temp (±0.1 °C)",
        "Time (1 h),Box 10 (°C)",
        "Time 2 (h),Room 9/10 (°C)",
        "Time (h),Oven (125 °C)",
        "Time (h),Panel 1E2 TE/100 (°C)",
        "Time (h),Loop D °C",
        "Time (h),Temp (10 min mean) (°C)",
        "Time (h),Temp 2m (°C)",
        "Time (h),Temp (degrees centigrade)",
        "Model X100\nResolution: 0.1 °C\nTime (h),Temp",
        "Stored in 0.1 °C\nTime (h),Temp (°C)",
    ],
)
def test_other_numbers_in_a_header_are_no_factors(header):
    assert read(export(header, "{n},{c}")) == ([WHOLE], set())


@pytest.mark.parametrize("name", ["tenths", "above-ambient"])
def test_a_record_that_ignored_a_factor_or_another_scale_is_told_so(name):
    record = FROZEN / f"format-3/release-0.5.0/invented-{name}-record.xlsx"
    assert eqbook.verify(record) == []
    assert codes(eqbook.verify(record, current=True)) == {"log-units"}


@pytest.mark.parametrize(
    ("form", "is_asked"), [("mm:ss", True), ("d:hh:mm", True), ("h:mm", False), ("hh:mm:ss", False)]
)
def test_a_stopwatch_that_does_not_start_with_hours_is_asked_about(form, is_asked):
    _, found = read(export(f"Time ({form}),Temp (°C)", "{n:02}:00,{c}"))
    assert (GUESSED in found) == is_asked


@pytest.mark.parametrize(
    "times", ["Time (min) from 6 h", "Time (min) [1 h samples]", "Time (D) min"]
)
def test_a_unit_alone_in_brackets_goes_first_unless_it_is_a_capital_letter(times):
    log = write_text(export(f"{times},Temp (°C)", "{seconds},{c}"), "room.csv")
    found = values(calculate(log, activation_energy=0.8))
    assert found["room", "total_time"] == pytest.approx(11 * 3600 / 60)


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("Time,Temp E,Temp F", "{t},{c},{c}", {"temperature_unit": "C"}),
        ("Units: °F\nTime,Temp B,Temp C", "{t},{f},{f}", {}),
        ("Units: °C\nTime,Tag,Value", "{t},Temp_E,{c}\n{t},Temp_F,{c}", {}),
        ("Time,Temp E (°C),Temp F", "{t},{c},{c}", {}),
        ("Time,Tag,Value", "{t},RTD_E (°C),{c}\n{t},RTD_F,{c}", {}),
        ("Time,Temp (°C),Unit", "{t},{f},°F", {}),
        ("Time,Temp (°F)", "{t},{c} °C", {}),
        ("Time,Tag,Value (°F)", "{t},Room_degC,{c}", {}),
    ],
)
def test_units_that_contradict_each_other_are_asked_about(header, row, options):
    assert read(export(header, row), **options)[1] == {GUESSED}


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("Time,Temp (°F)", "{t},{f}", {"temperature_unit": "C"}),
        ("Range: 0 to 85 °C\nTime,Temp (°F)", "{t},{f}", {}),
        ("Time,Temp_F", "{t},{f}", {"temperature_unit": "F"}),
        ("Time,RH,Wing_E_temp_F", "{t},50,{f}", {}),
        ("Time,Temp (°F),Unit", "{t},{f},degF", {}),
        ("Time,Tag,Value (°C)", "{t},RTD_F,{c}", {}),
        ("Time,Tag,Value,Unit", "{t},RTD_F,{c},°C", {"temperature_unit": "K"}),
    ],
)
def test_a_plain_unit_goes_before_a_default_or_a_letter(header, row, options):
    assert read(export(header, row), **options) == ([WHOLE], set())


def with_spaces(header, blank):
    """The first of two readings is missing in three rows."""
    rows = export(header, "{t:%Y-%m-%dT%H:%M} {q} {w}", good="40.5", bad=blank)
    return rows if blank else rows.replace("  ", " ")


@pytest.mark.parametrize("header", ["Time A(°C) B(°C)", "Time Temp(°C) RH(%)"])
@pytest.mark.parametrize("blank", ["", " ", "    "])
def test_an_empty_cell_between_single_spaces_is_asked_about(header, blank):
    found = calculate(write_text(with_spaces(header, blank), "room.txt"), activation_energy=0.8)
    (question,) = (it for it in found.warnings if "too few cells" in it.message)
    assert (question.code, "7, 8, 9" in question.message) == (GUESSED, True)


def test_its_cure_works():
    text = with_spaces("Time A(°C) B(°C)", "NaN")
    assert read(text) == ([40.5, WARMER], {"dropped-readings"})


@pytest.mark.parametrize(
    ("header", "ignored"), [("Time,A (°C)", 3), ("Time,Temperature (°C),\n,North,South", "South")]
)
def test_a_nameless_column_that_may_be_a_hotter_sensor_is_asked_about(header, ignored):
    text = export(header, "{t},{c},{w}")
    assert read(text) == ([WHOLE], {GUESSED})
    assert read(text, ignore_columns=ignored) == ([WHOLE], set())
    assert read(text, columns=[2, 3], temperature_unit="C") == ([WHOLE, WARMER], set())


@pytest.mark.parametrize(
    "other",
    [lambda c: c - 5, lambda c: c + 300, lambda c: 100 - c],
    ids=["cooler", "far higher", "like a humidity"],
)
def test_any_other_nameless_column_gets_a_note(other):
    rows = (f"{START + timedelta(hours=n)},{c},{other(c)}" for n, c in enumerate(CELSIUS))
    assert read("\n".join(["Time,A (°C)", *rows])) == ([WHOLE], {"unused-column"})


def with_readings(instead):
    """A log in which the readings of some hours are replaced."""
    rows = (f"{START + timedelta(hours=n)},{instead.get(n, c)}" for n, c in enumerate(CELSIUS))
    return "\n".join(["Time,Temp (°C)", *rows])


@pytest.mark.parametrize(
    ("word", "is_asked"),
    [
        *((word, True) for word in ("+OVER", ">46", "Over Range", "OL", "Hi", "47.5H", "+++++")),
        *((word, False) for word in ("-OVER", "<0", "Under Range", "Lo", "BURNOUT", "Bad")),
    ],
)
def test_a_dropped_reading_that_was_too_high_is_asked_about(word, is_asked):
    expected = DROPPED | ({GUESSED} if is_asked else set())
    assert read(with_readings(dict.fromkeys(BAD, word))) == ([WITHOUT_BAD], expected)


def test_so_is_one_whose_quality_says_that():
    text = export("Time,Temp (°C),Quality", "{t},{x},{q}", good="Good", bad="Overrange")
    assert read(text) == ([WITHOUT_BAD], DROPPED | {GUESSED})


def test_a_bad_quality_does_not_hide_such_a_reading():
    text = export("Time,Temp (°C),Quality", "{t},{q}", good="41,Good", bad="+OVER,Bad")
    assert read(text) == ([41], DROPPED | {GUESSED})


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 10), st.integers(2, 9), st.sampled_from([0, -20, -40, -50]))
def test_readings_that_stick_at_a_cold_value_are_asked_about(start, count, value):
    assert "spike" in read(with_readings(dict.fromkeys(range(start, start + count), value)))[1]


@pytest.mark.parametrize(
    "instead", [{0: 20, 1: 20}, {5: -5, 6: -6, 7: -5}, {n: max(8 - 2 * n, 0) for n in range(12)}]
)
def test_a_cool_start_a_cold_spell_and_a_slow_fall_to_zero_are_not(instead):
    assert "spike" not in read(with_readings(instead))[1]


@pytest.mark.parametrize("name", ["Temp_C_Avg", "TempC1", "Temp (&deg;C)", "Temp ^C", "Temp (Cel)"])
def test_a_header_that_may_contradict_the_unit_of_the_option_is_asked_about(name):
    text = export(f"Time,{name}", "{t},{c}")
    assert read(text, temperature_unit="F")[1] == {GUESSED}
    assert read(text, temperature_unit="C") == ([WHOLE], set())


def test_the_letter_of_one_sensor_in_a_series_is_not():
    text = export("Time,Temp room B,Temp room C", "{t},{f},{f}")
    assert read(text, temperature_unit="F") == ([WHOLE, WHOLE], set())


@pytest.mark.parametrize(
    "name", ["Temp above ambient (°C)", "Temp anomaly (°C)", "Temp (% span)", "Temp (°R)"]
)
def test_a_difference_or_another_scale_is_no_temperature(name):
    text = export(f"Time,{name},Room temp", "{t},{w},{c}")
    assert read(text, temperature_unit="C") == ([WHOLE], set())


@pytest.mark.parametrize(
    ("first", "expected"),
    [("2000-01-01", {"gap", GUESSED}), ("2024-02-01", {"gap", GUESSED}), ("2024-03-01", {"gap"})],
)
def test_a_reading_that_lasts_for_most_of_a_long_log_is_asked_about(first, expected):
    assert read(export(f"Time,Temp (°C)\n{first} 00:00:00,40", "{t},{c}"))[1] == expected


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time,Sensor,Temp (°C)", "{t},A,{c}\n,B,{w}"),
        ("Date,Time,Temp (°C)", "{t:%Y-%m-%d,%H:%M},{c}\n,{late:%H:%M},{w}"),
    ],
)
def test_rows_that_share_the_stamp_of_the_row_above_are_asked_about(header, row):
    assert read(export(header, row)) == ([WHOLE], {"dropped-readings", GUESSED})


def test_statistics_under_a_log_are_not():
    text = export("Time,Temp (°C)", "{t},{c}") + "Lowest,40\nMean,43.4\nHighest,47\n"
    assert read(text) == ([WHOLE], {"dropped-readings"})


def in_rounds(above, seconds_apart):
    """Each hour, one reading for each number in `above`."""
    rows = (
        f"{START + timedelta(hours=hour, seconds=turn * seconds_apart)},{celsius + more}"
        for hour, celsius in enumerate(CELSIUS)
        for turn, more in enumerate(above)
    )
    return "\n".join(["Time,Temp (°C)", *rows])


@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.permutations([0, 1, 12]), st.integers(2, 3), st.sampled_from([0, 1, 30]))
def test_sensors_that_no_column_names_are_asked_about_if_they_differ(above, count, seconds_apart):
    _, found = read(in_rounds(above[:count], seconds_apart))
    assert (GUESSED in found) == (12 in above[:count])


def test_a_staircase_with_two_readings_at_each_step_is_one_sensor():
    rows = (
        f"{START + timedelta(hours=hour + end)},{40 + 10 * hour}"
        for hour in range(8)
        for end in (0, 1)
    )
    assert GUESSED not in read("\n".join(["Time,Temp (°C)", *rows]))[1]


@pytest.mark.parametrize("name", ["Uncertainty (°C)", "Temp accuracy [°C]", "Tolerance (K)"])
def test_a_sensors_uncertainty_is_no_temperature(name):
    assert read(export(f"Time,{name},Temp (°C)", "{t},0.{n},{c}")) == ([WHOLE], set())


def test_a_header_may_state_the_uncertainty_of_its_temperatures():
    assert read(export("Time,Temp (°C; accuracy ±0.5)", "{t},{c}")) == ([WHOLE], set())


def test_a_quality_in_the_same_cell_as_the_reading_is_named_as_the_cause():
    path = write_text(export("Time,Temp (°C)", "{t},{c} G"))
    assert 'texts such as "40.5 G"' in refusal(path, activation_energy=0.8)
