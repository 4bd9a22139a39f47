"""One invented input that runs every method. `plant.py` has one with an equipment list."""

import eqbook
from tests.helpers import CURVES, DC_170, HISTORY, LIBRARY, LIFE, PARTS, STEPS, frames
from tests.methods.by_hand import COMPARISON, STEP_NAMES, TEST
from tests.methods.plant import plant

SHEETS = {
    "Aging data": [*DC_170, ["EPR", 120, 15400], ["EPR", 150, 1700]],
    "Property data": [
        ["Material", "Temperature (°C)", "Time (h)", "Value (%)", "End point (%)"],
        *(
            [name, oven, hours * time, value - step, 50]
            for name, step in (("Foam", 0), ("Tape", 9))
            for oven, hours in ((100, 900), (130, 70))
            for time, value in ((1, 80), (2, 65), (3, 40))
        ),
    ],
    "Ten-degree rule": [
        [
            "Study",
            "Lowest service temperature (°C)",
            "Highest service temperature (°C)",
            "Trial activation energy (eV)",
        ],
        ["Range", 40, 60, 0.8],
        ["Range", None, None, "EPR"],
    ],
    "Temperature history": [
        HISTORY,
        ["Hot", 60, 7, "EPR"],
        ["Hot", 70, 3],
        ["Cool", 20, 7, 1],
        ["Cool", 30, 9],
    ],
    "Qualified life": [
        LIFE,
        ["Coil", "DC-170", "Hot", 150, 6000, 5],
        ["Wire", "EPR", "Cool", 130, 900, 40],
        ["Boot", 1, 25, "Hot", None, 1],
    ],
    "Service periods": [
        ["Service", "From", "Temperature (°C)"],
        *(["A", f"{year}-01-01", room] for year, room in ((1990, 30), (2000, "Cool"), (2010, 45))),
        *(["B", f"{year}-01-01", room] for year, room in ((1990, "Hot"), (1991, 20))),
    ],
    "Remaining life": [
        ["Item", "Service", "Installed", "Assessed on", "Required until"],
        ["Wire", "A", "1995-01-01", "2020-01-01", "2050-01-01"],
        ["Coil", "B", "1990-01-01", "2020-01-01", "2050-01-01"],
    ],
    "Materials": [
        LIBRARY,
        ["A", 0.9, None, -16, 5e7],
        ["A", 1.3, None, -31.5, 2e7],
        ["EPR", None, None, None, 4e7],
        ["DC-170", None, None, None, 9e7],
    ],
    "Accident steps": [STEPS, ["LOCA", 140, 1], ["LOCA", 90, 2], ["HELB", 100, 1], ["HELB", 80, 5]],
    "Accident curves": [CURVES, ["Chamber", 0, 160], ["Chamber", 2, 150], ["Chamber", 30, 110]],
    "Parts": [
        [*PARTS, "Accident profile"],
        ["V1", "Seat", "A", "Hot", 1e4, 1e6, "LOCA"],
        ["V1", "Seal", "EPR", "Cool", 1e4, 1e6, "HELB"],
        ["V2", "Seat", "DC-170", 45, 1e4, 1e6, "LOCA"],
    ],
    "Type tests": [
        TEST,
        *(["V1", "Seal", step, "pass", None, None, None, "Wire"] for step in STEP_NAMES),
        *(["V2", "Seat", step, "pass", None, None, None, "Coil"] for step in STEP_NAMES),
    ],
    "Accident comparison": [
        COMPARISON,
        ["V1", "EPR", "LOCA", "Chamber", 9, 50],
        ["V2", "DC-170", "HELB", "Chamber", 9, 50],
    ],
}


def declared_conditions():
    """Every condition, as "table.column". Python has them all, whether or not they apply."""
    return {
        f"{table}.{name}"
        for sheets in (SHEETS, plant())
        for outcome in eqbook.calculate(frames(sheets))._workings.outcomes.in_order
        for table, computed in outcome.tables.items()
        for name in computed.conditions
    }
