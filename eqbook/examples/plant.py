"""An invented equipment list: twelve pieces of three types, in four zones."""

from datetime import date

from eqbook.examples.invented import ARE_INVENTED
from eqbook.examples.model import Example, identified
from eqbook.record.templates import Filling

_VALVE, _TRANSMITTER, _REGULATOR = "Valve V7", "Transmitter T2", "Regulator R4"
_STUDY, _VALVE_TEST, _TRANSMITTER_TEST = (
    f"Invented {report}" for report in ("zone study", "test report V7", "test report T2")
)
_BUILT, _REFIT, _END = date(1995, 4, 1), date(2012, 10, 1), date(2045, 4, 1)
_ZONES = [
    ("zone", "service", "dose_rate", "accident_dose", "beta_dose", "profile", "source"),
    ("Containment", 46, 0.2, 40, 70, "LOCA", _STUDY),
    ("Steam tunnel", 56, 0.01, 0.5, None, "Steam break", _STUDY),
    ("Pump room", 38, 0.02, 8, None, "none", _STUDY),
    ("Corridor", 30, 0, 0, None, "none", _STUDY),
]
_PIECES = [
    ("SV-11", _VALVE, "Containment", _BUILT, 30, 10, "yes", "Sample line isolation"),
    ("SV-12", _VALVE, "Containment", _BUILT, 30, 10, "yes", "Purge line isolation"),
    ("SV-21", _VALVE, "Steam tunnel", _REFIT, 1, 10, "yes", "Steam drain"),
    ("SV-22", _VALVE, "Steam tunnel", _REFIT, 1, 100, "yes", "Main steam pilot"),
    ("SV-31", _VALVE, "Pump room", _BUILT, None, 100, None, "Seal water"),
    ("SV-41", _VALVE, "Corridor", _BUILT, None, 100, None, "Damper air"),
    ("PT-11", _TRANSMITTER, "Containment", _REFIT, 30, None, "yes", "Containment pressure"),
    ("PT-21", _TRANSMITTER, "Steam tunnel", _REFIT, 1, None, "yes", "Steam pressure"),
    ("PT-31", _TRANSMITTER, "Pump room", _BUILT, None, None, None, "Pump discharge"),
    ("PR-11", _REGULATOR, "Containment", _BUILT, 30, None, "yes", "Air to SV-11"),
    ("PR-21", _REGULATOR, "Steam tunnel", _REFIT, 1, None, None, "Air to SV-21"),
    ("PR-31", _REGULATOR, "Pump room", _BUILT, None, None, None, "Air to SV-31"),
]
_LISTED = ("equipment", "type", "zone", "installed", "mission", "energized", "enclosed")
_ITEM = ("component", "item", "energy", "aging_temperature", "aging_time", "test_dose")
_ITEMS = [
    (*_ITEM, "heat_rise", "test_cycles", "cycle_rate", "interval", "source"),
    (_VALVE, "Coil", 1.0, 135, 2500, 200, 25, 20_000, 120, None, _VALVE_TEST),
    (_VALVE, "Seal", 0.9, 121, 1400, 200, None, None, None, None, _VALVE_TEST),
    (
        _TRANSMITTER,
        "Circuit board",
        0.85,
        115,
        3200,
        110,
        None,
        None,
        None,
        None,
        _TRANSMITTER_TEST,
    ),
    (_TRANSMITTER, "O-ring", 0.85, 115, 1000, 110, None, None, None, 10, _TRANSMITTER_TEST),
]
_CURVES = {
    ("LOCA", "Invented safety analysis"): (
        (0, 46, 0), (20, 138, 2.9), (3600, 132, 2.7), (28_800, 104, 1.1), (86_400, 82, 0.5),
        (864_000, 58, 0.2),
    ),
    ("Steam break", "Invented safety analysis"): (
        (0, 56, 0), (30, 150, 0.6), (600, 110, 0.2), (7200, 70, 0), (86_400, 56, 0),
    ),
    ("Chamber V7", _VALVE_TEST): (
        (0, 60, 0), (15, 172, 4.6), (10_800, 172, 4.6), (28_800, 140, 2.6), (86_400, 120, 1.5),
        (1_209_600, 104, 0.9),
    ),
    ("Chamber T2", _TRANSMITTER_TEST): (
        (0, 60, 0), (18, 160, 4.1), (14_400, 160, 4.1), (43_200, 125, 1.8), (604_800, 95, 0.7),
    ),
}  # fmt: skip

EQUIPMENT_LIST = Example(
    "A plant's equipment list (invented)",
    "Twelve pieces of three types stand in four zones. The evidence for each type and the "
    "conditions of each zone are typed once. One valve fails, because it is always energized in "
    "the hottest zone. Type over that zone's temperature in the record, and all its lives move.",
    "",
    Filling(
        {
            "Zones": _ZONES,
            "Equipment list": [
                (*_LISTED, "description", "until"),
                *((*piece, _END) for piece in _PIECES),
            ],
            "Qualified life": _ITEMS,
            "Accident comparison": [
                ("component", "item", "energy", "test", "transient", "test_dose", "source"),
                (_VALVE, "Accident test", 0.9, "Chamber V7", 24, 200, _VALVE_TEST),
                (_TRANSMITTER, "Accident test", 0.85, "Chamber T2", 24, 110, _TRANSMITTER_TEST),
            ],
            "Parts": [
                ("component", "part", "material", "source"),
                (_REGULATOR, "Plug", "Fluoroelastomer", "Invented parts list R4"),
                (_REGULATOR, "Diaphragm", "EPDM", "Invented parts list R4"),
            ],
            "Materials": [
                ("material", "energy", "intercept", "dose_limit", "source"),
                ("Fluoroelastomer", 1.1, -22.5, 120, "Invented maker A"),
                ("EPDM", 0.95, -18.2, 75, "Invented maker B"),
            ],
            "Accident curves": [
                ("profile", "elapsed", "temperature", "pressure", "source"),
                *(
                    (name, *point, source)
                    for (name, source), points in _CURVES.items()
                    for point in points
                ),
            ],
            "Replacements": [
                ("equipment", "part", "replaced", "source"),
                ("SV-21", "Seal", date(2023, 10, 5), "Invented work order"),
                ("SV-22", "Seal", date(2023, 10, 5), "Invented work order"),
                *(
                    (tag, "O-ring", date(2022, 4, 12), "Invented work order")
                    for tag in ("PT-11", "PT-21", "PT-31")
                ),
            ],
            "Requirements": [
                ("component", "requirement", "specified", "demonstrated", "met", "source"),
                (_VALVE, "Humidity", "100 %", "Saturated steam for 14 days", "yes", _VALVE_TEST),
                (
                    _TRANSMITTER,
                    "Humidity",
                    "100 %",
                    "Saturated steam for 7 days",
                    "yes",
                    _TRANSMITTER_TEST,
                ),
            ],
            "Assumptions": ARE_INVENTED,
        },
        {
            **{("Zones", key): "Mrad" for key in ("accident_dose", "beta_dose")},
            **{(table, "test_dose"): "Mrad" for table in ("Qualified life", "Accident comparison")},
            ("Zones", "dose_rate"): "Mrad/yr",
            ("Materials", "dose_limit"): "Mrad",
            ("Equipment list", "mission"): "d",
        },
        identified(
            "EXAMPLE-12",
            "Valves, transmitters and regulators (invented)",
            "To show three types of equipment, each judged in the zones where it is installed.",
        )
        | {"Prepared on": date(2025, 6, 2)},
    ),
    template="equipment-list",
)
