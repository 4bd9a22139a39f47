"""Each expected value comes from walking through the periods by hand."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import eqbook
from tests.helpers import LIFE, about, calculate, frames, reconciled, refusal, values, write_text
from tests.methods.by_hand import STEP_NAMES, TEST, factor, rate

PERIODS = ["Service", "From", "Temperature (°C)", "Dose rate (rad/yr)", "Energized (%)"]
ASSESSED = ["Item", "Service", "Installed", "Assessed on", "Required until"]
DOSED = [*LIFE, "Test dose (rad)", "Normal dose rate (rad/yr)", "Accident dose (rad)"]
WORN = [*LIFE, "Test cycles", "Cycles per year"]
START = date(2000, 1, 1)


def after(years):
    return START + timedelta(days=round(365 * years))


def life_at(celsius):
    return factor(1, celsius, 125) * 720 / 8760


def sheets(periods, item=(), header=LIFE, now=25, until=60):
    return {
        "Qualified life": [header, ["Valve", 1, 49, 125, 720, 40, *item]],
        "Service periods": [PERIODS, *(["Room", after(at), *rest] for at, *rest in periods)],
        "Remaining life": [ASSESSED, ["Valve", "Room", START, after(now), after(until)]],
    }


def remaining(given):
    return {key: value for (_, key), value in reconciled(given, "remaining-life")[0].items()}


@pytest.mark.covers("remaining-life")
def test_a_room_that_stays_hot_ends_the_life_early():
    found, used = remaining(sheets([(0, 49), (22, 54)])), 22 / life_at(49)
    life = 22 + (1 - used) * life_at(54)
    assert 40 < life < 60 < life_at(49)
    assert found["qualified_life"] == about(life)
    assert found["life_used"] == about(100 * (used + 3 / life_at(54)))
    assert found["life_used_at_end"] == about(100 * (used + 38 / life_at(54)))
    assert found["remaining_life"] == about(life - 25)
    assert found["replace_by"] == str(START + timedelta(days=int(life * 365)))
    assert (found["governed_by"], found["verdict"]) == ("thermal", "not qualified")


@pytest.mark.covers("remaining-life")
def test_the_hottest_future_uses_just_the_rest():
    hottest = remaining(sheets([(0, 49), (22, 54)]))["maximum_future_temperature"]
    found = remaining(sheets([(0, 49), (22, 54), (25, hottest)]))
    assert (found["qualified_life"], found["verdict"]) == (about(60), "qualified")


def test_an_overdue_item_has_no_future():
    found, warnings = reconciled(sheets([(0, 70)]), "remaining-life")
    assert found["Valve", "remaining_life"] == about(life_at(70) - 25)
    assert found["Valve", "maximum_future_temperature"] == "not reachable"
    assert "overdue" in warnings


def test_a_period_s_duty_replaces_the_item_s():
    header = [*LIFE, "Heat rise (°C)", "Energized (%)"]
    found = remaining(sheets([(0, 40), (10, 40, None, 80)], [20, 10], header))

    def life(duty):
        return life_at(40) * rate(1, 40) / (duty * rate(1, 60) + (1 - duty) * rate(1, 40))

    assert found["qualified_life"] == about(10 + (1 - 10 / life(0.1)) * life(0.8))


@pytest.mark.parametrize(
    ("periods", "doses", "life", "used"),
    [
        ([(0, 30), (10, 30, 4e6)], [2e8, 1e6, 1e8], 10 + 8e7 / 4e6, 100 * 7e7 / 9e7),
        ([(0, 30, 0), (10, 30, 3e6)], [2e8, 1e6, 1e8], 40, 50),
        ([(0, 30, 9e6), (20, 30, 0)], [2e8, 0, 1e8], 10, 200),
        ([(0, 30)], [1e8, 1e3, 1e8], 0, "not available"),
        ([(0, 30)], [1e8, 0, 1e8], 0, "not available"),
        ([(0, 30, 0), (5, 30)], [1.1e8, 1e3, 1e8], 5, "not available"),
    ],
)
@pytest.mark.covers("remaining-life")
def test_doses_add_up_over_the_periods(periods, doses, life, used):
    found = remaining(sheets(periods, doses, DOSED))
    assert (found["qualified_life"], found["life_used"]) == (about(life), about(used))
    assert (found["governed_by"], found["verdict"]) == ("radiation", "not qualified")


def test_a_dose_that_stops_in_time_does_not_limit():
    found = remaining(sheets([(0, 45), (20, 45, 0)], [2e8, 1e6, 1e8], DOSED))
    assert (found["qualified_life"], found["governed_by"]) == (about(life_at(45)), "thermal")


@pytest.mark.covers("remaining-life")
def test_wear_may_govern():
    found = remaining(sheets([(0, 30)], [11000, 250], WORN))
    assert (found["qualified_life"], found["governed_by"]) == (about(40), "cycles")
    assert found["life_used"] == about(100 * 25 / 40)


@pytest.mark.parametrize(
    ("item", "header", "reason"),
    [
        ([None, 1e3, 1e6], DOSED, "test dose is blank"),
        ([2e8, None, 1e6], DOSED, "normal dose rate is blank"),
        ([2e8, 1e3, None], DOSED, "accident dose is blank"),
        ([None, 250], WORN, "test cycles is blank"),
    ],
)
def test_half_given_evidence_fails(item, header, reason):
    assert remaining(sheets([(0, 30)], item, header))["reason"] == reason


def test_a_period_s_dose_on_an_item_with_no_doses_is_not_passed_in_silence():
    found, warnings = reconciled(sheets([(0, 30, 1e6)]), "equipment")
    assert "no-radiation" in warnings
    assert "radiation" in found["Valve", "not_assessed"]


@pytest.mark.covers("remaining-life-governs")
def test_the_equipment_and_a_type_test_take_the_remaining_life():
    given = sheets([(0, 49), (22, 54)])
    life = remaining(given)["qualified_life"]
    assert reconciled(given, "qualified-life")[0]["Valve", "verdict"] == "qualified"
    found = reconciled(given, "equipment")[0]
    assert (found["Valve", "life"], found["Valve", "verdict"]) == (about(life), "not qualified")
    steps = (["V1", "Coil", step, "pass", None, None, None, "Valve"] for step in STEP_NAMES)
    found = reconciled(given | {"Type tests": [TEST, *steps]}, "type-test")[0]
    assert found["V1 / Coil", "qualified_life"] == about(life)
    assert found["V1 / Coil", "verdict"] == "not qualified"


def test_periods_in_a_file_of_their_own_are_no_log():
    given = sheets([(0, 49), (22, 54)])
    rows = "".join(f"Room,{after(4 * n)},{40 + n}\n" for n in range(8))
    periods = write_text(f"Service,From,Temperature (°C)\n{rows}", "room.csv")
    del given["Service periods"]
    used = sum(4 / life_at(40 + n) for n in range(6)) + 1 / life_at(46)
    assert values(calculate(given, periods))["Valve", "life_used"] == about(100 * used)


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "words"),
    [
        ("Service periods", 2, 1, after(-1), ["Service periods!B3", "in order"]),
        ("Service periods", 2, 1, START, ["Service periods!B3", "date of its own"]),
        ("Service periods", 2, 1, "2022-02-30", ["Service periods!B3", "must be a date"]),
        ("Service periods", 1, 2, "Atic", ["Service periods!C2", 'no history "Atic"']),
        ("Remaining life", 1, 0, "Valv", ["Remaining life!A2", 'Did you mean "Valve"']),
        ("Remaining life", 1, 1, "Rom", ["Remaining life!B2", 'Did you mean "Room"']),
        ("Remaining life", 1, 2, after(-2), ["Remaining life!C2", "Add a period"]),
        ("Remaining life", 1, 2, None, ["Remaining life!C2", "Give the date"]),
        ("Remaining life", 1, 2, after(30), ["Remaining life!D2", "before it was installed"]),
        ("Remaining life", 1, 4, after(25), ["Remaining life!E2", "must be after"]),
        ("Qualified life", 1, 4, None, ["Remaining life!A2", "no aging test"]),
    ],
)
def test_what_cannot_be_right_is_refused_by_cell(sheet, row, column, value, words):
    given = sheets([(0, 49), (22, 54)])
    given[sheet][row][column] = value
    message = refusal(given)
    assert [word for word in words if word not in message] == []


@given(st.integers(20, 90), st.integers(0, 30), st.integers(1, 9))
def test_one_constant_period_gives_the_plain_life(celsius, earlier, megarad):
    given = sheets([(-earlier, celsius)], [2e8, megarad * 1e6, 1e7], DOSED)
    given["Qualified life"][1][2] = celsius
    found = eqbook.calculate(frames(given))
    lives = [values(found, method) for method in ("qualified-life", "remaining-life")]
    assert lives[1]["Valve", "qualified_life"] == about(lives[0]["Valve", "qualified_life"])
    assert lives[1]["Valve", "governed_by"] == lives[0]["Valve", "governed_by"]


@pytest.mark.slow
@given(
    st.dictionaries(st.integers(1, 70), st.tuples(st.integers(20, 80), st.integers(0, 9))),
    st.integers(0, 80),
)
def test_splitting_a_period_changes_nothing(changes, split):
    periods = [(0, 45, 1e6), *((at, hot, dose * 1e6) for at, (hot, dose) in changes.items())]
    periods.sort()
    within = (split + 0.4, *[period for period in periods if period[0] <= split][-1][1:])
    whole, parted = (
        remaining(sheets(service, [2e8, 1e6, 1e7], DOSED))
        for service in (periods, sorted([*periods, within]))
    )
    assert parted == {key: about(value) for key, value in whole.items()}
