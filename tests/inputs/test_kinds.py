"""A log and a table can have the same headers. Their values tell them apart. All are invented."""

import pytest
from pytest import approx

from tests.helpers import calculate, refusal, values, write_text
from tests.inputs.test_logs import weighted

CELSIUS = [40, 50, 45, 60]
STAMPS = ["2024-03-01 06:00", "2024-03-01 16:00", "2024-03-02 22:00", "2024-03-03 03:00"]
HOURLY = [f"2024-03-01 0{hour}:00" for hour in range(4)]


def results(header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    path = write_text("\n".join([header, *rows]), "room.csv")
    return values(calculate(path, activation_energy=0.8))


@pytest.mark.parametrize(
    ("heading", "stamps", "times", "hours"),
    [
        ("Duration (h)", STAMPS, [10, 30, 5, 100], [10, 30, 5, 100]),
        ("Duration (min)", STAMPS, [600, 1800, 300, 60], [10, 30, 5, 1]),
        ("Time (h)", STAMPS, [1, 11, 41, 46], [10, 30, 5]),
        ("Duration (h)", HOURLY, [1, 1, 1, 1], [1, 1, 1]),
    ],
)
def test_the_last_row_counts_only_if_the_times_beside_the_dates_are_durations(
    heading, stamps, times, hours
):
    found = results(f"Date,Temperature (°C),{heading}", stamps, CELSIUS, times)
    assert found["room", "total_time"] == approx(sum(hours))
    spans = list(zip(CELSIUS, hours, strict=False))
    assert found["room", "weighted_temperature"] == approx(weighted(spans))


def test_values_under_an_ovens_temperature_are_a_log_only_if_they_are_near_it():
    header, hours = "Time (h),130 °C,150 °C", range(4)
    found = results(header, hours, [129.5, 130.4, 130.1, 130], [150.2, 149.1, 151, 150])
    assert found["room 2", "weighted_temperature"] == approx(
        weighted([(150.2, 1), (149.1, 1), (151, 1)])
    )
    measured = write_text(f"{header}\n0,100,100\n1,90,70\n2,80,45\n3,70,20")
    assert "has no end point" in refusal(measured, activation_energy=0.8)


def test_uneven_times_are_lives_unless_the_temperatures_drift():
    header, hours = "Time (h),Temperature (°C)", [100, 300, 850, 2100]
    assert results(header, hours, [180, 165, 150, 135])["room", "points"] == 4
    drifting = write_text(f"{header}\n100,120.1\n300,120.9\n850,121.4\n2100,122")
    assert "--as log or --as aging" in refusal(drifting)


def test_an_elapsed_time_needs_its_unit():
    log = write_text("Time,Temp (°C)\n" + "".join(f"{n},4{n % 7}\n" for n in range(15)), "room.csv")
    assert "--time-unit" in refusal(log, activation_energy=0.8)
    assert values(calculate(log, activation_energy=0.8, time_unit="d"))["room", "total_time"] == 336
