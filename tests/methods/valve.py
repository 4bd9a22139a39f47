"""A sound calculation of an invented valve, in which every table describes the same equipment."""

from copy import deepcopy
from datetime import date

import eqbook
from tests.helpers import frames, values

INSTALLED = date(2010, 1, 1)
_IN_THE_ROOM = {
    "Service temperature (°C)": "Drywell",
    "Normal dose rate (rad/yr)": 1e5,
    "Accident dose (rad)": 1e8,
    "Required life (yr)": 40,
    "Installed": INSTALLED,
    "Source": "Invented",
}
_AGED = {
    "Activation energy (eV)": 1.0,
    "Aging temperature (°C)": 130,
    "Aging time (h)": 800,
    "Test dose (rad)": 2e8,
}
_IN_AN_ACCIDENT = {"Material": "EPDM", "Accident profile": "Plant", "Mission time (h)": 720}
_STEPS = ("Baseline", "Thermal aging", "Radiation aging", "Accident radiation", "DBE")


def _profile(name, *steps):
    keys = ("Profile", "Temperature (°C)", "Duration (h)", "Pressure (bar)")
    return [dict(zip(keys, (name, *step), strict=True)) for step in steps]


VALVE = {
    "Temperature history": [
        {"History": "Drywell", "Temperature (°C)": celsius, "Duration (d)": days}
        | {"Activation energy (eV)": 1}
        for celsius, days in ((40, 200), (45, 135), (60, 30))
    ],
    "Qualified life": [
        {"Item": "Coil", "Component": "V", **_AGED, **_IN_THE_ROOM},
        {"Item": "Seat aging", **_AGED, **_IN_THE_ROOM},
    ],
    "Materials": [
        {"Material": "EPDM", "Activation energy (eV)": energy, "Intercept": intercept}
        | {"Dose limit (rad)": 2e8, "Source": "Invented"}
        for energy, intercept in ((1.0, -21.5), (1.1, -25))
    ],
    "Parts": [
        {"Component": "V", "Part": name, **_IN_AN_ACCIDENT, **_IN_THE_ROOM}
        for name in ("Seal", "Seat")
    ],
    "Accident steps": [
        *_profile("Plant", (140, 3, 3), (100, 21, 1), (60, 696, 0.2)),
        *_profile("Chamber", (160, 4, 4), (120, 20, 2), (75, 200, 0.5)),
    ],
    "Type tests": [
        {"Component": "V", "Part": "Seat", "Step": step, "Function test": "pass"}
        | {"Aged life (yr)": "Seat aging" if "aging" in step else None}
        for step in _STEPS
    ],
    "Accident comparison": [
        {
            "Item": "LOCA test",
            "Component": "V",
            "Activation energy (eV)": 1.0,
            "Plant profile": "Plant",
            "Test profile": "Chamber",
            "Mission time (h)": 720,
            "Transient time (h)": 24,
            "Plant dose (rad)": 1e8,
            "Test dose (rad)": 1.2e8,
            "Source": "Invented",
        }
    ],
    "Record": [{"Label": "Prepared on", "Value": date(2025, 1, 1)}],
}
COIL, SEAT_AGING = ("Qualified life", 0), ("Qualified life", 1)
SEAL, SEAT, LOCA = ("Parts", 0), ("Parts", 1), ("Accident comparison", 0)


def typed(place, heading, value):
    """A change that types a value into one cell."""
    table, row = place
    return lambda tables: tables[table][row].__setitem__(heading, value)


def added(table, *rows):
    """A change that adds rows to a table."""
    return lambda tables: tables.setdefault(table, []).extend(map(dict, rows))


def renamed(table, old, new):
    """A change of one header, which leaves the numbers under it as they are."""

    def change(tables):
        tables[table] = [
            {new if key == old else key: row[key] for key in row} for row in tables[table]
        ]

    return change


def everywhere(heading, value):
    """A change that types a value into every row that has this column."""

    def change(tables):
        for row in (row for rows in tables.values() for row in rows if heading in row):
            row[heading] = value

    return change


def setting(name, value):
    return added("Settings", {"Setting": name, "Value": value})


def answer(question, about, text="It is right."):
    return added("Answers", {"Question": question, "About": about, "Answer": text})


def until(item, end, installed=None):
    """Changes that give an item a remaining life in the same room, to an end date."""
    period = {"Service": "Room", "From": date(1980, 1, 1), "Temperature (°C)": "Drywell"}
    row = {"Item": item, "Service": "Room", "Installed": installed}
    row |= {"Assessed on": date(2025, 1, 1), "Required until": end}
    return [added("Service periods", period), added("Remaining life", row)]


def valve(*changes):
    return sheets_of(VALVE, *changes)


def sheets_of(tables, *changes):
    """Some tables with some changes, as lists of rows. A table with no rows is left out."""
    tables, sheets = deepcopy(tables), {}
    for change in changes:
        change(tables)
    for name, rows in ((name, rows) for name, rows in tables.items() if rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        sheets[name] = [header, *([row.get(key) for key in header] for row in rows)]
    return sheets


def concluded(*changes, write=False):
    """The valve's results, and the calculation's questions."""
    calculation = eqbook.calculate(frames(valve(*changes)))
    if write:
        calculation.write("record.xlsx", force=True)
    found = {
        key: value for (name, key), value in values(calculation, "equipment").items() if name == "V"
    }
    return found, [warning for warning in calculation.warnings if warning.kind == "question"]
