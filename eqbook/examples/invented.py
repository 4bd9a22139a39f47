"""Examples whose data are invented, but for the published values that they name as such."""

from datetime import date

from eqbook.examples.model import Example, identified
from eqbook.examples.papers import DC_170_DATA, LIBRARY, VITON
from eqbook.methods.type_test.table import STEP_NAMES
from eqbook.record.templates import Filling

INVENTED = "Invented"
ARE_INVENTED = [
    ("assumption", "basis", "unconfirmed"),
    (
        "The data are invented, except where a source is named. Do not use them in a plant.",
        "This is an example.",
        "no",
    ),
]
_INSTALLED = date(2018, 4, 16)
ANSWER_COLUMNS = ("question", "about", "answer", "source")
_DATED = {"Prepared on": date(2025, 6, 2)}
_CURVES = {
    "Plant LOCA": (
        (0, 45, 0),
        (20, 138, 2.9),
        (3600, 132, 2.7),
        (28800, 104, 1.1),
        (86400, 82, 0.5),
        (864000, 58, 0.2),
    ),
    "Chamber": (
        (0, 50, 0),
        (15, 165, 4.4),
        (10800, 165, 4.4),
        (28800, 140, 2.6),
        (86400, 120, 1.5),
        (1209600, 104, 0.9),
    ),
    "Short chamber": ((0, 50, 0), (600, 143, 3.1), (28800, 100, 1.0), (259200, 75, 0.4)),
}
_COMPARISON = (
    *("item", "energy", "plant", "test", "mission", "reference", "transient"),
    *("plant_dose", "test_dose", "source"),
)
_ITEMS = (
    *("item", "energy", "service", "aging_temperature", "aging_time", "required_life"),
    *("heat_rise", "energized", "installed", "source"),
)
_SINCE = (_INSTALLED, INVENTED)
_IN_THE_VALVE = (*_SINCE, "SV-101")
_IN_SV_101 = {
    "component": "SV-101",
    "service": "Valve room",
    "profile": "Plant LOCA",
    "dose_rate": 5e3,
    "accident_dose": 1.2e7,
    "beta_dose": 2e7,
    "required_life": 40,
    "installed": _INSTALLED,
}
_AGED = {"Thermal aging": "Coil potting", "Radiation aging": 60}

_ANSWERS_ON_SV_101 = (
    ("differs", "SV-101 / Seat", "The seat must hold only until the valve has closed, within 6 h."),
    (
        "curved",
        "DC-170",
        "Potting that was taken from this room after 25 years had kept 90 % of its strength. That "
        "agrees with the whole fit, and not with its two coolest ovens.",
    ),
    (
        "ten-degree-not-conservative",
        "Lead wire",
        "The wire's maker gives 1.1 eV for its insulation, so 0.8 eV is on the safe side.",
    ),
)


def _curves(*names: str) -> list[tuple[object, ...]]:
    """Return the table Accident curves with these profiles."""
    return [
        ("profile", "elapsed", "temperature", "pressure"),
        *((name, *point) for name in names for point in _CURVES[name]),
    ]


SOLENOID_VALVE = Example(
    "One solenoid valve through every method (invented)",
    "The DC-170 fit and a room's history feed a qualified life, a design life, a type test and an "
    "accident comparison. Type over one oven time in the record, and the energy, the effective "
    "temperatures, the lives and the verdicts all move.",
    "",
    Filling(
        {
            "Aging data": DC_170_DATA,
            "Temperature history": [
                ("history", "temperature", "duration", "energy"),
                ("Valve room", 31, 150, "DC-170"),
                ("Valve room", 37, 140, None),
                ("Valve room", 44, 65, None),
                ("Valve room", 55, 10, None),
            ],
            "Qualified life": [
                (*_ITEMS, "component"),
                ("Coil potting", "DC-170", "Valve room", 150, 6000, 40, 15, 30, *_IN_THE_VALVE),
                (
                    "Lead wire",
                    "10-degree rule",
                    "Valve room",
                    115,
                    1500,
                    40,
                    None,
                    None,
                    *_IN_THE_VALVE,
                ),
            ],
            "Materials": [
                LIBRARY,
                ("DC-170", None, None, None, 1e8, "Invented dose limit"),
                VITON,
                ("EPDM", 0.92, None, -17.5, 8e7, "Invented maker A"),
                ("EPDM", 1.25, None, -28.9, 5e7, "Invented maker B"),
            ],
            "Parts": [
                ("part", "material", "enclosed", "mission", "heat_rise", "energized", *_IN_SV_101),
                ("Potting", "DC-170", "yes", 720, 15, 30, *_IN_SV_101.values()),
                ("Seat", "Viton", "yes", 6, 15, 30, *_IN_SV_101.values()),
                ("Cover gasket", "EPDM", "no", 720, None, None, *_IN_SV_101.values()),
            ],
            "Accident curves": _curves("Plant LOCA", "Chamber"),
            "Type tests": [
                ("component", "part", "step", "function_test", "aged_life"),
                *(("SV-101", "Potting", step, "pass", _AGED.get(step)) for step in STEP_NAMES),
            ],
            "Accident comparison": [
                _COMPARISON,
                ("SV-101", "DC-170", "Plant LOCA", "Chamber", 720, 58, 24, 3.2e7, 4e7, INVENTED),
            ],
            "Requirements": [
                ("component", "requirement", "specified", "demonstrated", "met", "source"),
                ("SV-101", "Humidity", "100 %", "Saturated steam for 14 days", "yes", INVENTED),
                ("SV-101", "Chemical spray", "24 h at pH 10", "30 h at pH 10.5", "yes", INVENTED),
            ],
            "Answers": [ANSWER_COLUMNS, *((*answer, INVENTED) for answer in _ANSWERS_ON_SV_101)],
            "Assumptions": ARE_INVENTED,
        },
        {("Temperature history", "duration"): "d"},
        identified(
            "EXAMPLE-8",
            "Solenoid valve SV-101 (invented)",
            "To show every method, linked, for one component.",
        )
        | _DATED,
    ),
)

HEAT_RISE = Example(
    "Heat rise, duty cycle and replacement dates (invented)",
    "One aging test of a relay coil at 1 eV, in a room at 50 °C. Leaving out a heat rise of "
    "10 °C overstates its life 2.9 times.",
    "",
    Filling(
        {
            "Qualified life": [
                _ITEMS,
                *(
                    (item, 1.0, 50, 125, 720, 40, rise, share, *_SINCE)
                    for item, rise, share in (
                        ("Rise left out", None, None),
                        ("Always energized", 10, None),
                        ("Energized 20 %", 10, 20),
                    )
                ),
            ],
            "Assumptions": ARE_INVENTED,
        },
        labels=identified(
            "EXAMPLE-9",
            "Relay coil with heat rise (invented)",
            "To show what self-heating does to a qualified life.",
        )
        | _DATED,
    ),
)

ACCIDENT_COMPARISON = Example(
    "Two chamber tests against the plant's accident (invented)",
    "A 14-day test covers a 100-day mission with every margin. A cooler, shorter one does not.",
    "",
    Filling(
        {
            "Accident comparison": [
                _COMPARISON,
                ("Transmitter", 0.85, "Plant LOCA", "Chamber", 100, 58, 24, 25, 30, INVENTED),
                (
                    "Limit switch",
                    0.85,
                    "Plant LOCA",
                    "Short chamber",
                    100,
                    58,
                    24,
                    25,
                    26,
                    INVENTED,
                ),
            ],
            "Accident curves": _curves(*_CURVES),
            "Answers": [
                ANSWER_COLUMNS,
                *(
                    (
                        code,
                        "Limit switch",
                        "This test is not enough, and will be repeated.",
                        INVENTED,
                    )
                    for code in ("short-test", "not-enveloped-later")
                ),
            ],
            "Assumptions": ARE_INVENTED,
        },
        {
            ("Accident comparison", key): unit
            for key, unit in (("mission", "d"), ("plant_dose", "Mrad"), ("test_dose", "Mrad"))
        },
        identified(
            "EXAMPLE-10",
            "Accident margins (invented)",
            "To show whether two tests cover the plant's accident.",
        ),
    ),
)
