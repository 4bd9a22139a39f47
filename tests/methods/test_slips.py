"""Slips that an honest engineer could make never give "qualified". Sound inputs ask nothing."""

from datetime import date

import pytest

import eqbook
from tests.methods.valve import (
    COIL,
    LOCA,
    SEAL,
    SEAT,
    SEAT_AGING,
    added,
    answer,
    concluded,
    everywhere,
    renamed,
    setting,
    typed,
    until,
)

SERVICE, ENERGY = "Service temperature (°C)", "Activation energy (eV)"
DOSE, RATE, MISSION = "Accident dose (rad)", "Normal dose rate (rad/yr)", "Mission time (h)"
REQUIRED, INTERVAL, RISE = "Required life (yr)", "Replacement interval (yr)", "Heat rise (°C)"
OVEN, HOURS = "Aging temperature (°C)", "Aging time (h)"
PLANT_PEAK, CHAMBER_PEAK, CHAMBER_TAIL = (("Accident steps", row) for row in (0, 3, 5))
SPRAY = {"Component": "V", "Requirement": "Spray", "Specified": "24 h", "Met": "yes"}
HELB = {"Profile": "HELB", "Temperature (°C)": 55, "Duration (h)": 720}
SHORT_LIVED = typed(COIL, HOURS, 150)

QUESTIONS = {
    "an oven in °F under °C": ("implausible", [typed(COIL, OVEN, 266)]),
    "a room in °C under K": ("implausible", [typed(COIL, SERVICE, -73)]),
    "an energy ten times too high": ("implausible", [typed(COIL, ENERGY, 2.3)]),
    "a duty cycle as a fraction": (
        "implausible",
        [typed(COIL, RISE, 40), typed(COIL, "Energized (%)", 0.9)],
    ),
    "installed in the next century": ("implausible", [typed(COIL, "Installed", date(2101, 1, 1))]),
    "a ramp allowance in seconds under hours": (
        "implausible",
        [typed(LOCA, "Ramp allowance (h)", 10)],
    ),
    "a test's peak in °F under °C": ("implausible", [typed(CHAMBER_PEAK, "Temperature (°C)", 280)]),
    "a test's pressure in psi under bar": (
        "implausible",
        [typed(CHAMBER_PEAK, "Pressure (bar)", 40)],
    ),
    "a history's hottest row misspelt": (
        "similar-names",
        [typed(("Temperature history", 2), "History", "Drywel")],
    ),
    "a profile's peak misspelt": ("similar-names", [typed(PLANT_PEAK, "Profile", "Plnat")]),
    "a material's worst record misspelt": (
        "similar-names",
        [typed(("Materials", 0), "Material", "EPMD")],
    ),
    "a part's mission in days under hours": ("differs", [typed(SEAL, MISSION, 30)]),
    "a comparison's mission in days under hours": (
        "differs",
        [typed(LOCA, MISSION, 30), typed(CHAMBER_TAIL, "Duration (h)", 20)],
    ),
    "a comparison with the highest energy": ("differs", [typed(LOCA, ENERGY, 1.3)]),
    "a comparison's doses in Gy under rad": (
        "differs",
        [typed(LOCA, "Plant dose (rad)", 1e6), typed(LOCA, "Test dose (rad)", 2e6)],
    ),
    "a comparison with a milder accident": (
        "differs",
        [
            added("Accident steps", HELB),
            typed(LOCA, "Plant profile", "HELB"),
            typed(CHAMBER_PEAK, "Temperature (°C)", 125),
        ],
    ),
    "a part with a milder accident": (
        "differs",
        [added("Accident steps", HELB), typed(SEAL, "Accident profile", "HELB")],
    ),
    "one member required for 4 years, not 40": ("differs", [SHORT_LIVED, typed(COIL, REQUIRED, 4)]),
    "a dose rate per hour under per year": (
        "differs",
        [typed(COIL, RATE, 11.4), typed(COIL, "Test dose (rad)", 1.12e8)],
    ),
    "a room in °C under °F": (
        "differs",
        [everywhere(SERVICE, 50), renamed("Parts", SERVICE, "Service temperature (°F)")],
    ),
    "a test that names another valve's item": ("differs", [typed(SEAT_AGING, "Component", "W")]),
    "two dates of installation": ("differs", until("Coil", date(2060, 1, 1), date(2020, 1, 1))),
    "an end date short of the required life": ("differs", until("Coil", date(2030, 1, 1))),
    "no safety factor": ("relaxed-setting", [setting("Safety factor", 1)]),
    "no dose margin": ("relaxed-setting", [setting("Dose margin", 0)]),
    "a test of two days for a month": (
        "short-test",
        [typed(CHAMBER_TAIL, "Temperature (°C)", 110), typed(CHAMBER_TAIL, "Duration (h)", 24)],
    ),
    "a test with no pressure in its tail": (
        "not-enveloped-later",
        [typed(CHAMBER_TAIL, "Pressure (bar)", 0)],
    ),
    "a tested part that its analysis fails": (
        "analysis-fails",
        [
            typed(SEAT, RATE, 9e6),
            typed(SEAT, DOSE, 1e8),
            everywhere("Test dose (rad)", 9e8),
            typed(SEAL, REQUIRED, 10),
        ],
    ),
    "a member with no date": ("undated", [typed(COIL, "Installed", None)]),
    "a record with no date": ("undated", [lambda tables: tables.pop("Record")]),
    "a replacement that was missed": ("overdue", [typed(COIL, INTERVAL, 10)]),
    "only the winter in the history": (
        "short-history",
        [typed(("Temperature history", 0), "Duration (d)", 20)],
    ),
    "a member with no aging time": ("not-aged", [typed(COIL, HOURS, None)]),
    "an oven time in days under hours": (
        "short-aging",
        [typed(COIL, HOURS, 40), typed(COIL, OVEN, 180)],
    ),
    "no transient time": ("peak-credited", [typed(LOCA, "Transient time (h)", None)]),
}

FAILURES = {
    "an item's dose a tenth of the plant's": ("allows for less", [typed(COIL, DOSE, 1e7)]),
    "a part's dose in Mrad under rad": ("allows for less", [typed(SEAL, DOSE, 100)]),
    "a tested part's item with a lower dose": ("allows for less", [typed(SEAT_AGING, DOSE, 1e7)]),
    "a test's item for a cooler room": ("cooler service", [typed(SEAT_AGING, SERVICE, 40)]),
    "a heat rise that only Parts has": ("cooler service", [typed(SEAT, RISE, 5)]),
    "a renewal that leaves out the seal": (
        "until the end date",
        [typed(COIL, HOURS, 3000), *until("Coil", date(2160, 1, 1))],
    ),
    "a renewal with an undated member": (
        "no Installed date",
        [
            typed(SEAT_AGING, "Installed", None),
            typed(SEAT, "Installed", None),
            *until("Coil", date(2050, 1, 1)),
        ],
    ),
    "a short transient that excuses the peak": (
        "cooler than the plant",
        [
            typed(LOCA, "Transient time (h)", 0.01),
            typed(CHAMBER_PEAK, "Duration (h)", 0.02),
            typed(CHAMBER_TAIL, "Duration (h)", 9000),
        ],
    ),
    "a requirement that nobody judged": (
        "not shown to be met",
        [added("Requirements", SPRAY | {"Met": None})],
    ),
}

SOUND = {
    "as it stands": [],
    "one temperature everywhere": [everywhere(SERVICE, 45)],
    "an energized coil": [typed(COIL, RISE, 10), typed(COIL, "Energized (%)", 20)],
    "a coil that runs hotter than the parts": [typed(COIL, SERVICE, 52)],
    "a member that is replaced": [
        SHORT_LIVED,
        typed(COIL, INTERVAL, 10),
        typed(COIL, "Installed", date(2020, 1, 1)),
    ],
    "a licence renewal": until("Coil", date(2060, 1, 1)),
    "a plant dose that includes normal service": [typed(LOCA, "Plant dose (rad)", 1.04e8)],
    "a comparison with a lower energy": [typed(LOCA, ENERGY, 0.95)],
    "a part with a longer mission and a higher dose": [
        typed(SEAL, MISSION, 730),
        typed(SEAL, DOSE, 1.05e8),
    ],
    "stricter settings": [setting("Safety factor", 4), setting("Temperature margin", 15)],
    "another room and another grade": [
        added(
            "Temperature history",
            {"History": "Drywell 2", "Temperature (°C)": 70, "Duration (d)": 365, ENERGY: 1},
        ),
        added("Materials", {"Material": "EPDM B", ENERGY: 1, "Intercept": -30}),
    ],
    "no dates at all": [everywhere("Installed", None), lambda tables: tables.pop("Record")],
    "other requirements that are met": [added("Requirements", SPRAY)],
}


@pytest.mark.covers("questions", "conclusion")
@pytest.mark.parametrize("slip", QUESTIONS)
def test_a_slip_raises_a_question_which_the_row_that_it_names_answers(slip):
    code, changes = QUESTIONS[slip]
    found, questions = concluded(*changes)
    assert (found["verdict"], found["conclusion"]) == ("qualified", "open questions")
    assert code in {question.code for question in questions if "V" in question.equipment}
    answers = (answer(question.code, question.about) for question in questions)
    found, questions = concluded(*changes, *answers)
    assert (found["conclusion"], found["open_questions"]) == ("qualified", 0)
    assert all("It is right." in question.answer for question in questions)


@pytest.mark.covers("equipment-verdict")
@pytest.mark.parametrize("slip", FAILURES)
def test_a_slip_fails_the_equipment(slip):
    words, changes = FAILURES[slip]
    found, _ = concluded(*changes)
    assert found["conclusion"] == "not qualified"
    assert words in found["reason"]


@pytest.mark.covers("questions")
@pytest.mark.parametrize("name", SOUND)
def test_a_sound_calculation_raises_no_question(name):
    found, questions = concluded(*SOUND[name])
    assert (found["conclusion"], questions) == ("qualified", [])


@pytest.mark.slow
@pytest.mark.parametrize("slip", {**QUESTIONS, **FAILURES})
def test_the_record_of_a_slip_reconciles_and_verifies(slip):
    concluded(*{**QUESTIONS, **FAILURES}[slip][1], write=True)
    assert eqbook.verify("record.xlsx", current=True) == []
