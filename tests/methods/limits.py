"""For each condition of each verdict, an input just inside its limit and one just outside.

The limits are worked out by hand. The input outside must fail that condition and no other.
"""

from datetime import date, timedelta
from typing import NamedTuple

from tests.helpers import CURVES, LIBRARY, LIFE, PARTS, STEPS
from tests.methods.by_hand import COMPARISON, STEP_NAMES, TEST, factor, years

LESS, MORE = 1 - 1e-7, 1 + 1e-7
"""Just beyond the round-off that a limit allows for."""

ROUND_OFF = 1 + 5e-10


class Pair(NamedTuple):
    """`condition` is "table.column". `typed_over` is for one that no new record can fail."""

    condition: str
    name: str
    inside: dict
    outside: dict
    reason: str
    typed_over: tuple | None = None


def pair(condition, name, make, inside, outside, reason):
    return Pair(condition, name, make(inside), make(outside), reason)


def together(*inputs):
    """Join the rows of several inputs."""
    sheets = {}
    for one in inputs:
        for name, (header, *rows) in one.items():
            sheets.setdefault(name, [header]).extend(rows)
    return sheets


INSTALLED = date(2020, 1, 1)
TOO_SHORT = "the life is shorter than required"

# Aged items, and their remaining lives.

ITEM = [
    *LIFE,
    "Component",
    "Test dose (rad)",
    "Normal dose rate (rad/yr)",
    "Accident dose (rad)",
    "Test cycles",
    "Cycles per year",
    "Replacement interval (yr)",
    "Installed",
]
ITEM_LIFE = factor(1, 50, 125) * 720 / 8760
DOSES = {"test_dose": 2e8, "dose_rate": 1e5, "accident_dose": 1e8}
CYCLES = {"test_cycles": 11000, "cycle_rate": 100}
LABELS = {
    "test_dose": "test dose",
    "dose_rate": "normal dose rate",
    "accident_dose": "accident dose",
    "test_cycles": "test cycles",
    "cycle_rate": "cycles per year",
}


def item(required=40, interval=None, installed=None, name="Coil", hours=720, **given):
    row = [name, 1, 50, 125, hours, required, "V", *map(given.get, LABELS), interval, installed]
    return {"Qualified life": [ITEM, row]}


def assessed(days=3650, **given):
    """An item that has served in its original room, and is required for so many days in all."""
    start = date(2000, 1, 1)
    return item(required=1, **given) | {
        "Service periods": [["Service", "From", "Temperature (°C)"], ["Room", start, 50]],
        "Remaining life": [
            ["Item", "Service", "Installed", "Assessed on", "Required until"],
            ["Coil", "Room", start, date(2005, 1, 1), start + timedelta(days)],
        ],
    }


def half_given(table, make):
    """With only this one left out, and with only one other given."""
    for group in (DOSES, CYCLES):
        for key in group:
            without = make(**{**group, key: None})
            reason = f"{LABELS[key]} is blank"
            yield Pair(f"{table}.{key}_given", "", make(**group), without, reason)


def by_dose(accident, rate=1e5):
    return item(None, test_dose=1.1e8, dose_rate=rate, accident_dose=accident)


ITEMS = [
    *half_given("aged items", item),
    pair(
        "aged items.survives", "", by_dose, 1e8 * LESS, 1e8,
        "the accident dose uses up the test dose",
    ),
    pair(
        "aged items.survives", "no normal rate", lambda dose: by_dose(dose, 0),
        1e8 * ROUND_OFF, 1e8 * MORE, "the accident dose uses up the test dose",
    ),
    pair("aged items.long_enough", "heat", item, ITEM_LIFE, ITEM_LIFE * MORE, TOO_SHORT),
    pair(
        "aged items.long_enough", "dose", lambda rate: item(**DOSES | {"dose_rate": rate}),
        0.9e8 / 40, 0.9e8 / 40 * MORE, TOO_SHORT,
    ),
    pair(
        "aged items.long_enough", "wear", lambda rate: item(**CYCLES | {"cycle_rate": rate}),
        250, 250 * MORE, TOO_SHORT,
    ),
    pair(
        "aged items.long_enough", "interval", lambda interval: item(500, interval),
        ITEM_LIFE, ITEM_LIFE * MORE, TOO_SHORT,
    ),
    *half_given("assessments", assessed),
    pair(
        "assessments.long_enough", "", assessed,
        int(ITEM_LIFE * 365), int(ITEM_LIFE * 365) + 1, TOO_SHORT,
    ),
]  # fmt: skip

# Parts by analysis.

PART = [
    *PARTS,
    "Accident beta dose (rad)",
    "Accident profile",
    "Required life (yr)",
    "Replacement interval (yr)",
    "Installed",
    "Metal enclosed",
]
EXPECTED = years(0.9, -21, 30)


def part(
    rate=None,
    dose=None,
    *,
    beta=None,
    hours=None,
    required=None,
    interval=None,
    installed=None,
    limit=5e7,
    enclosed=None,
):
    """A part at 30 °C. With `hours`, it has an accident at 130 °C."""
    row = ["V", "Seat", "EPDM", 30, rate, dose, beta, hours and "LOCA", required, interval]
    return {
        "Parts": [PART, [*row, installed, enclosed]],
        "Materials": [LIBRARY, ["EPDM", 0.9, None, -21, limit]],
        **({"Accident steps": [STEPS, ["LOCA", 130, hours]]} if hours else {}),
    }


WHOLE_LIFE_IN_AN_ACCIDENT = EXPECTED * 8760 / factor(0.9, 30, 130)
NO_RATE, NO_DOSE = "the normal dose rate is blank", "the accident dose is blank"
PARTS_BY_ANALYSIS = [
    pair("parts.rate_given", "", lambda rate: part(rate, 1e6), 0, None, NO_RATE),
    pair("parts.dose_given", "profile", lambda dose: part(1, dose, hours=1), 0, None, NO_DOSE),
    pair("parts.dose_given", "beta", lambda dose: part(1, dose, beta=0), 0, None, NO_DOSE),
    Pair(
        "parts.limit_given", "", part(0, 0, limit=None), part(0, 0, limit=None),
        "its material has no dose limit", ("Parts", "E2", 1e-3),
    ),
    pair(
        "parts.survives", "heat", lambda hours: part(hours=hours),
        WHOLE_LIFE_IN_AN_ACCIDENT * 0.9999, WHOLE_LIFE_IN_AN_ACCIDENT * 1.0001,
        "the accident uses up the thermal life",
    ),
    pair(
        "parts.survives", "dose", lambda dose: part(1e4, dose, beta=1e7), 4e7 * 0.9999, 4e7,
        "the accident dose uses up the dose limit",
    ),
    pair(
        "parts.survives", "dose with no normal rate", lambda dose: part(0, dose),
        5e7 * ROUND_OFF, 5e7 * MORE, "the accident dose uses up the dose limit",
    ),
    pair(
        "parts.survives", "beta dose", lambda word: part(0, 5e7, beta=1e7, enclosed=word),
        "yes", "no", "the accident dose uses up the dose limit",
    ),
    pair(
        "parts.long_enough", "heat", lambda required: part(required=required),
        EXPECTED / 3, EXPECTED / 3 * MORE, TOO_SHORT,
    ),
    pair(
        "parts.long_enough", "dose", lambda rate: part(rate, 1e7, required=1), 4e7, 4e7 * MORE,
        TOO_SHORT,
    ),
]  # fmt: skip

# Type tests.

BASELINE, THERMAL, RADIATION, ACCIDENT, DBE = STEP_NAMES
BOTH = "Normal and accident radiation"


def by_test(names=STEP_NAMES, *, last=("pass",), aged=40, required=(), radiation=None):
    """`last` are the last step's cells from Function test on. `required` go on the first steps."""
    lives = {THERMAL: aged, RADIATION: radiation}
    rows = [["V", "Seat", step, "pass", None, None, None, lives.get(step), None] for step in names]
    rows[-1][3 : 3 + len(last)] = last
    for row, life in zip(rows, required, strict=False):
        row[-1] = life
    return {"Type tests": [[*TEST, "Required life (yr)"], *rows]}


def pressed(pressure=11, hold=10):
    return by_test(last=("pass", 8.8, pressure, hold))


def after_dbe(step):
    others = [BASELINE, THERMAL, RADIATION, ACCIDENT]
    inside, outside = by_test([*others, step, DBE]), by_test([*others, DBE, step])
    return Pair("type tests.in_order", step, inside, outside, f"{step} is listed after DBE")


TYPE_TESTS = [
    *(
        Pair(
            "type tests.complete", step, by_test(),
            by_test([name for name in STEP_NAMES if name != step]), f"{step} is missing",
        )
        for step in (BASELINE, RADIATION, ACCIDENT, DBE)
    ),
    pair(
        "type tests.complete", "one exposure", lambda step: by_test([BASELINE, THERMAL, step, DBE]),
        BOTH, RADIATION, f"{ACCIDENT} is missing",
    ),
    pair(
        "type tests.passed", "function", lambda word: by_test(last=(word,)), "pass", "fail",
        "DBE failed",
    ),
    pair("type tests.passed", "pressure", pressed, 11, 11 * LESS, "DBE failed"),
    pair("type tests.passed", "hold", lambda hold: pressed(hold=hold), 10, 10 * LESS, "DBE failed"),
    pair(
        "type tests.aged", "", lambda aged: by_test(aged=aged, radiation=40), 1e-3, None,
        "Thermal aging has no aged life",
    ),
    *map(after_dbe, (THERMAL, RADIATION, BOTH)),
    pair(
        "type tests.long_enough", "the shortest aged life",
        lambda life: by_test(aged=60, radiation=life, required=[40]), 40, 40 * LESS, TOO_SHORT,
    ),
    pair(
        "type tests.long_enough", "the longer of two steps",
        lambda required: by_test(required=[30, required, 20]), 40, 40 * MORE, TOO_SHORT,
    ),
    pair(
        "type tests.long_enough", "Parts asks for more",
        lambda required: by_test(required=[30]) | part(required=required), 40, 40 * MORE, TOO_SHORT,
    ),
    pair(
        "type tests.long_enough", "Parts asks for less",
        lambda required: by_test(required=[required]) | part(required=30), 40, 40 * MORE, TOO_SHORT,
    ),
    pair(
        "type tests.long_enough", "the interval in Parts",
        lambda every: by_test(required=[60]) | part(interval=every), 40, 40 * MORE, TOO_SHORT,
    ),
    pair(
        "type tests.items_pass", "", lambda required: by_test(aged="Coil") | item(required),
        ITEM_LIFE, ITEM_LIFE * MORE, "Coil fails",
    ),
]  # fmt: skip

# Accident comparisons.

NO_DOSE_MARGIN = {"Settings": [["Setting", "Value"], ["Dose margin", 0]]}
PLANT = [[140, 1, 3], [80, 4, 1]]


def compared(test, plant=PLANT, *, doses=(), transient=None, allowance=None, curve=()):
    """The plant's and the test's steps are temperature, hours and pressure. The mission is 5 h."""
    steps = [*(["Plant", *step] for step in plant), *(["Test", *step] for step in test)]
    row = ["V", 0.8, "Plant", "Test", 5, 50, transient, *(doses or (None, None)), allowance]
    return {
        "Accident steps": [[*STEPS, "Pressure (bar)"], *steps],
        **({"Accident curves": [CURVES, *(["Test", *point] for point in curve)]} if curve else {}),
        "Accident comparison": [[*COMPARISON, "Ramp allowance (h)"], row],
    }


def chamber(peak=150, peak_pressure=4, tail=100, tail_pressure=2, hours=5, **options):
    return compared([[peak, 1, peak_pressure], [tail, hours, tail_pressure]], **options)


def late_chamber(allowance):
    return compared([], [[100, 5]], allowance=allowance, curve=[(1, 120), (9, 120)])


ACCIDENTS = [
    pair(
        "comparisons.dose_given", "", lambda dose: chamber(doses=(1e-3, dose)), 1, None,
        "the test has no dose",
    ),
    pair(
        "comparisons.pressure_given", "in one step", lambda bar: chamber(tail_pressure=bar),
        1, None, "the test lacks a pressure that the plant has",
    ),
    pair(
        "comparisons.pressure_given", "in all steps",
        lambda bar: compared([[120, 6]], [[100, 5, bar]], doses=(0, 1)), 0, 0.5,
        "the test lacks a pressure that the plant has",
    ),
    pair(
        "comparisons.temperature_met", "", chamber, 148, 148 * LESS,
        "the temperature margin is too small",
    ),
    pair(
        "comparisons.pressure_met", "", lambda bar: chamber(peak_pressure=bar), 3.3, 3.3 * LESS,
        "the pressure margin is too small",
    ),
    pair(
        "comparisons.dose_met", "", lambda dose: chamber(doses=(2e8, dose)), 2.2e8, 2.2e8 * LESS,
        "the dose margin is too small",
    ),
    pair(
        "comparisons.dose_met", "round-off", lambda dose: chamber(doses=(1, dose)),
        1.1 - 5e-11, 1.1 - 2e-10, "the dose margin is too small",
    ),
    pair(
        "comparisons.dose_met", "round-off at a margin of 0",
        lambda dose: chamber(doses=(1, dose)) | NO_DOSE_MARGIN,
        1 - 5e-12, 1 - 1.5e-11, "the dose margin is too small",
    ),
    pair(
        "comparisons.time_met", "by aging", lambda hours: chamber(hours=hours, transient=1),
        4.4 / factor(0.8, 80, 100), 4.4 / factor(0.8, 80, 100) * LESS,
        "the time margin is too small",
    ),
    pair(
        "comparisons.time_met", "all transient", lambda hours: chamber(hours=hours, transient=5),
        4.5, 4.5 * LESS, "the time margin is too small",
    ),
    pair(
        "comparisons.covered", "", late_chamber, 1, LESS,
        "the test does not cover the start of the accident",
    ),
    pair(
        "comparisons.hot_enough", "", lambda celsius: chamber(tail=celsius), 80, 80 * LESS,
        "the test is at times cooler than the plant",
    ),
    pair(
        "comparisons.high_enough", "", lambda bar: chamber(tail_pressure=bar), 1, LESS,
        "the test is at times below the plant's pressure",
    ),
    pair(
        "comparisons.hot_enough", "a short transient does not excuse the peak",
        lambda hours: compared([[150, hours, 4], [100, 900, 4]], transient=0.01), 1, 0.999,
        "the test is at times cooler than the plant",
    ),
    pair(
        "comparisons.outlasts_peak", "",
        lambda hours: compared([[200, hours, 4]], transient=0.01), 1, LESS,
        "the test ends before the plant's peak does",
    ),
    pair(
        "comparisons.outlasts_peak", "a later peak of pressure",
        lambda hours: compared([[200, hours, 4]], [[140, 1, 2], [90, 2, 3], [80, 2, 1]]),
        3, 3 * LESS, "the test ends before the plant's peak does",
    ),
]  # fmt: skip

# The equipment as a whole.

END = date(2000, 1, 1) + timedelta(3650)
EXPIRES = "it does not last until the end date"
LOWER_DOSE = "it allows for less than the plant dose of the accident comparison"
COOLER = "V / Seat: its aged life is for a cooler service than the part has"


def part_until(days_before, aged=20, interval=None):
    """A tested part that was installed so many days before another member's end date."""
    installed = days_before and END - timedelta(days_before)
    return (
        assessed() | by_test(aged=aged) | part(required=1, installed=installed, interval=interval)
    )


def dosed(member):
    """Make inputs with a member and a comparison, from the plant dose."""
    return lambda plant: (
        member
        | {
            name: [*member.get(name, rows[:1]), *rows[1:]]
            for name, rows in chamber(doses=(plant, 9e9)).items()
        }
    )


def part_at(celsius):
    """A part at this temperature, whose test names an item that serves at 50 °C."""
    sheets = by_test(aged="Coil") | item() | part(required=1)
    sheets["Parts"][1][3] = celsius
    return sheets


def requiring(met):
    rows = [["V", "Spray", "24 h", "yes"], ["V", "Flooding", "1 m", met]]
    return item() | {"Requirements": [["Component", "Requirement", "Specified", "Met"], *rows]}


def in_zone(profile):
    """An aged item with no accident comparison, in a zone that has this profile."""
    coil = ["V", "Coil", 1, 125, 720]
    return {
        "Qualified life": [["Component", *LIFE[:2], *LIFE[3:5]], coil],
        "Zones": [["Zone", LIFE[2], "Accident profile"], ["Room", 50, profile]],
        "Equipment list": [
            ["Equipment", "Zone", LIFE[5], "Mission time (h)"],
            ["V", "Room", 40, 24],
        ],
        "Accident steps": [STEPS, ["Plant", 120, 24]],
    }


AS_A_WHOLE = [
    pair(
        "equipment.accident_tested", "", in_zone, "none", "Plant",
        "its zone has an accident, but it has no accident comparison",
    ),
    pair("equipment.members_pass", "", item, ITEM_LIFE, ITEM_LIFE * MORE, f"Coil: {TOO_SHORT}"),
    pair("equipment.all_last", "", part_until, 7300, 7301, f"V / Seat: {EXPIRES}"),
    pair(
        "equipment.all_last", "excused by an interval", lambda every: part_until(9000, 20, every),
        20, 20 * MORE, f"V / Seat: {EXPIRES}",
    ),
    pair(
        "equipment.all_last", "excused by over 200 years", lambda aged: part_until(None, aged),
        200 * MORE, 200,
        "V / Seat: it has no Installed date, so it is not shown to last until the end date",
    ),
    pair(
        "equipment.doses_agree", "an item", dosed(item(**DOSES)),
        1.01 * (1e8 + 40e5), 1.01 * (1e8 + 40e5) * MORE, f"Coil: {LOWER_DOSE}",
    ),
    pair(
        "equipment.doses_agree", "a part with a beta dose",
        dosed(part(1e4, 1e7, beta=2e6, required=1)),
        1.01 * 1.201e7, 1.01 * 1.201e7 * MORE, f"V / Seat: {LOWER_DOSE}",
    ),
    pair("equipment.services_agree", "", part_at, 51, 51.0001, COOLER),
    *(
        pair(
            "equipment.requirements_met", met or "blank", requiring, "yes", met,
            "Flooding: this requirement is not shown to be met",
        )
        for met in ("no", None)
    ),
]  # fmt: skip

PAIRS = [*ITEMS, *PARTS_BY_ANALYSIS, *TYPE_TESTS, *ACCIDENTS, *AS_A_WHOLE]
