"""An invented plant with an equipment list, and the same list typed out by hand."""

from datetime import date

import eqbook
from tests.helpers import frames, values
from tests.methods.by_hand import STEP_NAMES
from tests.methods.valve import VALVE, sheets_of

ROOM, RATE, DOSE = "Service temperature (°C)", "Normal dose rate (rad/yr)", "Accident dose (rad)"
BETA, PROFILE = "Accident beta dose (rad)", "Accident profile"
LIFE, UNTIL, MISSION = "Required life (yr)", "Required until", "Mission time (h)"
RISE, SHARE, ENCLOSED = "Heat rise (°C)", "Energized (%)", "Metal enclosed"
AGED_LIFE, TEST_DOSE = "Aged life (yr)", "Test dose (rad)"
INSTALLED, PREPARED = date(2010, 1, 1), date(2025, 1, 1)


def item(kind, name, hours=2000, **more):
    aged = {"Activation energy (eV)": 1.0, "Aging temperature (°C)": 130, "Aging time (h)": hours}
    return {"Component": kind, "Item": name, **aged, TEST_DOSE: 2e8, "Source": "Invented"} | more


def part(kind, name):
    return {"Component": kind, "Part": name, "Material": "EPDM"}


def steps(kind, name, aged):
    return [
        {"Component": kind, "Part": name, "Step": step, "Function test": "pass"}
        | {AGED_LIFE: aged if "aging" in step else None}
        for step in STEP_NAMES
    ]


def comparison(kind):
    tested = {"Test profile": "Chamber", "Transient time (h)": 24, TEST_DOSE: 2e8}
    return {"Component": kind, "Item": "LOCA test", "Activation energy (eV)": 1.0} | tested


def piece(name, kind, zone):
    placed = {"Equipment": name, "Type": kind, "Zone": zone, "Installed": INSTALLED}
    return placed | {LIFE: 40, MISSION: 720}


def replaced(name, member, day):
    return {"Equipment": name, "Part": member, "Replaced on": day}


PLANT = {
    "Zones": [
        {"Zone": "Annulus", ROOM: 45, RATE: 1e5, DOSE: 2e7, BETA: 3e7, PROFILE: "Plant"},
        {"Zone": "Corridor", ROOM: 30, RATE: 0, DOSE: 0, PROFILE: "none"},
    ],
    "Equipment list": [
        piece("SV-1", "Valve", "Annulus"),
        piece("SV-2", "Valve", "Corridor"),
        piece("R-1", "Regulator", "Annulus"),
    ],
    "Qualified life": [item("Valve", "Coil") | {RISE: 10}, item("Valve", "Seat")],
    "Parts": [part("Valve", "Seat"), part("Regulator", "Plug")],
    "Type tests": steps("Valve", "Seat", "Seat"),
    "Accident comparison": [comparison("Valve")],
    "Requirements": [
        {"Component": "Valve", "Requirement": "Spray", "Specified": "24 h", "Met": "yes"}
    ],
    **{name: VALVE[name] for name in ("Materials", "Accident steps", "Record")},
}
ANNULUS, CORRIDOR = ("Zones", 0), ("Zones", 1)
SV_1, SV_2, R_1 = (("Equipment list", row) for row in range(3))
COIL, PLUG, LOCA = ("Qualified life", 0), ("Parts", 1), ("Accident comparison", 0)


def plant(*changes):
    return sheets_of(PLANT, *changes)


def calculated(*changes, write=False):
    calculation = eqbook.calculate(frames(plant(*changes)))
    if write:
        calculation.write("record.xlsx", force=True)
    return calculation


def conclusions(*changes):
    found = values(calculated(*changes, write=True), "equipment")
    return {name: value for (name, key), value in found.items() if key == "conclusion"}


def typed_out(tables):
    """The tables without the list: each type's rows for each piece, with every condition typed."""
    zones = {zone["Zone"]: zone for zone in tables["Zones"]}
    types = {row.get("Type") or row["Equipment"] for row in tables["Equipment list"]}
    of_types = ("Qualified life", "Parts", "Type tests", "Accident comparison", "Requirements")
    listing = ("Zones", "Equipment list", "Replacements")
    out = {name: list(rows) for name, rows in tables.items() if name not in listing}
    for name in of_types:
        out[name] = [row for row in tables.get(name, []) if row["Component"] not in types]
        for listed in tables["Equipment list"]:
            for row in tables.get(name, []):
                if row["Component"] == (listed.get("Type") or listed["Equipment"]):
                    _type_out(out, name, row, listed, zones[listed["Zone"]], tables)
    if "Remaining life" not in out:
        out.pop("Service periods", None)
    return out


def _type_out(out, table, row, listed, zone, tables):
    tag, row = listed["Equipment"], row | {"Component": listed["Equipment"]}
    has_dose = any(zone.get(key) for key in (RATE, DOSE, BETA))
    has_accident = zone.get(PROFILE) not in (None, "none")
    beta = 0 if listed.get(ENCLOSED) == "yes" else zone.get(BETA) or 0
    dose = zone[DOSE] + beta if has_dose else None
    if table in ("Qualified life", "Parts"):
        row |= _in_service(row, listed, zone, tables.get("Replacements", []))
    if "Item" in row:
        row |= {"Item": f"{tag} / {row['Item']}", TEST_DOSE: row[TEST_DOSE] if has_dose else None}
    if table == "Qualified life":
        row |= {RATE: zone[RATE] if has_dose else None, DOSE: dose}
        if zone.get("Service"):
            assessed = {"Item": row["Item"], "Service": zone["Service"], "Assessed on": PREPARED}
            out.setdefault("Remaining life", []).append(assessed | {UNTIL: listed[UNTIL]})
    elif table == "Parts":
        row |= {key: zone.get(key) for key in (RATE, DOSE, BETA)}
        row[ENCLOSED] = row.get(ENCLOSED) or listed.get(ENCLOSED)
        row[PROFILE] = zone[PROFILE] if has_accident else None
        row[MISSION] = (row.get(MISSION) or listed[MISSION]) if has_accident else None
    elif table == "Type tests" and row[AGED_LIFE]:
        row[AGED_LIFE] = f"{tag} / {row[AGED_LIFE]}"
    elif table == "Accident comparison":
        if not has_accident:
            return
        row |= {"Plant profile": zone[PROFILE], "Plant dose (rad)": dose, MISSION: listed[MISSION]}
    out[table].append(row)


def _in_service(row, listed, zone, replacements):
    member = (listed["Equipment"], row.get("Item") or row["Part"])
    days = [one["Replaced on"] for one in replacements if (one["Equipment"], one["Part"]) == member]
    installed = max(days, default=listed.get("Installed"))
    years = (listed[UNTIL] - installed).days / 365 if listed.get(UNTIL) else listed.get(LIFE)
    takes_share = row.get(RISE) is not None and row.get(SHARE) is None
    share = (listed if takes_share else row).get(SHARE)
    return {ROOM: zone[ROOM], "Installed": installed, LIFE: years, SHARE: share}
