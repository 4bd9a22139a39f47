"""Invented records and archives, with their lives worked out by hand."""

import math
from datetime import date, timedelta
from pathlib import Path

import eqbook
from tests.helpers import K, frames

ZONES = ["Zone", "Service temperature (°C)"]
ROOMS = {"Vault": 50, "Duct": 60, "Yard": 35, "Gallery": 45}
INSTALLED = date(2005, 1, 1)
HOURS = {"Coil": 1000, "Seal": 500}


def life(member, celsius):
    """Years at a temperature, of a member that was aged at 125 °C and has 1 eV."""
    return HOURS[member] * math.exp((1 / (celsius + 273.15) - 1 / 398.15) / K) / 8760


def due(member, celsius, installed=INSTALLED):
    return (installed + timedelta(math.floor(life(member, celsius) * 365))).isoformat()


def sheets(pieces, rooms=ROOMS, installed=INSTALLED):
    """`pieces` maps each tag to its zone. All are valves with a coil and a seal."""
    aged = ["Activation energy (eV)", "Aging temperature (°C)", "Aging time (h)"]
    return {
        "Zones": [ZONES, *rooms.items()],
        "Equipment list": [
            ["Equipment", "Type", "Zone", "Installed", "Required life (yr)"],
            *([tag, "Valve", zone, installed, 30] for tag, zone in pieces.items()),
        ],
        "Qualified life": [
            ["Component", "Item", *aged],
            *(["Valve", member, 1.0, 125, hours] for member, hours in HOURS.items()),
        ],
    }


def issue(path, number, revision, tables, *files):
    labels = {"Calculation number": number, "Revision": revision, "Prepared on": "2015-06-01"}
    rows = [["Label", "Value"], ["Title", "Invented valves"], *filter(all, labels.items())]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    return eqbook.calculate(frames(tables | {"Record": rows}), *files).write(path).path


def write_archive(folder):
    """Fifty records of twenty calculations. EQ-1 has reached revision 10, and EQ-2 has letters.

    Two different records are EQ-3, revision 1. EQ-4 and EQ-5 both conclude on SV-4A.
    """
    zones = list(ROOMS)
    for number in range(1, 21):
        labels = {1: list(map(str, range(11))), 2: ["A", "B"]}.get(number, ["0", "1"])
        pieces = {f"SV-{number}A": zones[number % 4], f"SV-{number}B": "Yard"}
        pieces |= {"SV-4A": "Vault"} if number == 5 else {}
        tables = sheets(pieces, installed=INSTALLED.replace(year=1995 + number))
        for label in labels:
            issue(folder / f"EQ-{number}" / f"rev-{label}.xlsx", f"EQ-{number}", label, tables)
    issue(folder / "EQ-3" / "rev-1-other.xlsx", "EQ-3", "1", sheets({"SV-3A": "Vault"}))
    eqbook.write_report(folder / "EQ-2" / "rev-B.xlsx", folder / "EQ-2" / "rev-B.pdf")
    (folder / "index.txt").write_text("Invented.")
    return folder
