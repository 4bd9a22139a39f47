"""The benchmark's inputs. All are invented, from a fixed seed."""

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

MATERIALS, RECORDS, PROFILES, STEPS = 50, 4, 10, 10
ROOMS, PERIODS = 20, 10
TYPES, ITEMS = 20, 5


def write_plant(path: Path, parts: int) -> None:
    random = np.random.default_rng(1)
    energies = random.uniform(0.8, 1.3, MATERIALS * RECORDS).round(3)
    # Each intercept gives a life of some hundred years at 50 °C.
    intercepts = random.uniform(14, 17, len(energies)) - energies / 8.617e-5 / 323.15
    numbers = np.arange(parts)
    tables = {
        "Materials": {
            "Material": [f"Material {n // RECORDS}" for n in range(len(energies))],
            "Activation energy (eV)": energies,
            "Intercept": intercepts.round(3),
            "Dose limit (rad)": random.integers(20, 200, len(energies)) * 1e6,
            "Source": "Invented",
        },
        "Accident steps": {
            "Profile": [f"Profile {n // STEPS}" for n in range(PROFILES * STEPS)],
            "Temperature (°C)": np.tile(np.linspace(150, 60, STEPS), PROFILES),
            "Duration (s)": np.tile(np.geomspace(60, 5e5, STEPS).round(), PROFILES),
        },
        "Parts": {
            "Component": [f"Valve {n // 5}" for n in numbers],
            "Part": [f"Part {n % 5}" for n in numbers],
            "Material": [f"Material {n}" for n in random.integers(MATERIALS, size=parts)],
            "Service temperature (°C)": random.uniform(25, 60, parts).round(1),
            "Normal dose rate (rad/yr)": random.integers(100, 50_000, parts),
            "Accident dose (rad)": random.integers(1, 22, parts) * 1e6,
            "Accident profile": [f"Profile {n}" for n in random.integers(PROFILES, size=parts)],
            "Mission time (h)": random.choice([2, 24, 100, 720], parts),
            "Required life (yr)": 40,
            "Installed": pd.Timestamp("2005-01-01") + pd.to_timedelta(numbers % 5000, "D"),
        },
    }
    _write_tables(path, tables)


def write_renewal(path: Path, items: int) -> None:
    random = np.random.default_rng(4)
    names, periods = [f"Item {n}" for n in range(items)], range(ROOMS * PERIODS)
    tables = {
        "Qualified life": {
            "Item": names,
            "Activation energy (eV)": random.uniform(0.8, 1.2, items).round(2),
            "Service temperature (°C)": 45,
            "Aging temperature (°C)": 125,
            "Aging time (h)": random.integers(500, 3000, items),
            "Required life (yr)": 40,
            "Installed": pd.Timestamp("1990-01-01"),
        },
        "Service periods": {
            "Service": [f"Room {n // PERIODS}" for n in periods],
            "From": [pd.Timestamp(1990 + 3 * (n % PERIODS), 1, 1) for n in periods],
            "Temperature (°C)": random.uniform(30, 55, len(periods)).round(1),
        },
        "Remaining life": {
            "Item": names,
            "Service": [f"Room {n}" for n in random.integers(ROOMS, size=items)],
            "Assessed on": pd.Timestamp("2026-01-01"),
            "Required until": pd.Timestamp("2050-01-01"),
        },
    }
    _write_tables(path, tables)


def _write_tables(path: Path, tables: dict[str, dict[str, object]]) -> None:
    with pd.ExcelWriter(path, engine="xlsxwriter") as writer:
        for name, columns in tables.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False)


def write_log(path: Path, readings: int, *, day_first: bool = False) -> None:
    """A reading a minute, to a tenth of a degree, with a daily and a yearly swing."""
    random = np.random.default_rng(2)
    with path.open("w", encoding="utf-8", newline="") as stream:
        stream.write("Time,Temperature (°C)\n")
        for start in range(0, readings, 1_000_000):
            minutes = np.arange(start, min(start + 1_000_000, readings))
            swings = 4 * np.sin(minutes * 2 * np.pi / 1440) + 9 * np.sin(
                minutes * 2 * np.pi / 525600
            )
            celsius = (38 + swings + random.normal(0, 0.5, len(minutes))).round(1)
            times = np.datetime64("2000-01-01T00:00:00") + minutes * np.timedelta64(60, "s")
            stamps = [stamp.replace("T", " ") for stamp in np.datetime_as_string(times).tolist()]
            if day_first:
                stamps = [f"{stamp[8:10]}/{stamp[5:7]}/{stamp[:4]}{stamp[10:]}" for stamp in stamps]
            stream.writelines(map("{},{}\n".format, stamps, celsius.tolist()))


def write_archive(folder: Path, records: int) -> None:
    """Small records of one dated item each. Every calculation has two revisions."""
    folder.mkdir()
    with ProcessPoolExecutor() as pool:
        list(pool.map(_write_small_record, [folder] * records, range(records)))


def _write_small_record(folder: Path, number: int) -> None:
    import eqbook

    item = {
        "Item": f"Relay {number // 2}",
        "Activation energy (eV)": 1.0,
        "Service temperature (°C)": 40 + number % 20,
        "Aging temperature (°C)": 125,
        "Aging time (h)": 1000,
        "Required life (yr)": 40,
        "Installed": pd.Timestamp("2010-01-01"),
    }
    labels = {"Calculation number": f"EQ-{number // 2}", "Revision": str(number % 2)}
    tables = {"Qualified life": pd.DataFrame([item]), "Record": pd.DataFrame(labels.items())}
    eqbook.calculate(tables).write(folder / f"record-{number:04}.xlsx")


def write_list(path: Path, pieces: int, *, typed_out: bool = False) -> None:
    """Pieces of 20 types with 5 items each, in 20 zones. Or the same items, each in its own row."""
    random = np.random.default_rng(5)
    rows, numbers = range(TYPES * ITEMS), np.arange(pieces)
    items = pd.DataFrame(
        {
            "Component": [f"Type {n // ITEMS}" for n in rows],
            "Item": [f"Item {n % ITEMS}" for n in rows],
            "Activation energy (eV)": random.uniform(0.8, 1.2, len(rows)).round(2),
            "Aging temperature (°C)": 130,
            "Aging time (h)": random.integers(1500, 4000, len(rows)),
            "Test dose (rad)": 2e8,
            "Source": "Invented",
        }
    )
    zones = pd.DataFrame(
        {
            "Zone": [f"Room {n}" for n in range(ROOMS)],
            "Service temperature (°C)": random.uniform(25, 55, ROOMS).round(1),
            "Normal dose rate (rad/yr)": random.integers(100, 50_000, ROOMS),
            "Accident dose (rad)": random.integers(1, 22, ROOMS) * 1e6,
        }
    )
    listed = pd.DataFrame(
        {
            "Equipment": [f"Valve {n}" for n in numbers],
            "Type": [f"Type {n % TYPES}" for n in numbers],
            "Zone": [f"Room {n}" for n in random.integers(ROOMS, size=pieces)],
            "Installed": pd.Timestamp("2005-01-01") + pd.to_timedelta(numbers % 5000, "D"),
            "Required life (yr)": 40,
        }
    )
    tables: dict[str, Any] = {"Zones": zones, "Equipment list": listed, "Qualified life": items}
    if typed_out:
        out = listed.merge(items, left_on="Type", right_on="Component").merge(zones)
        out = out.assign(Item=out["Equipment"] + " / " + out["Item"], Component=out["Equipment"])
        tables = {"Qualified life": out.drop(columns=["Equipment", "Type", "Zone"])}
    _write_tables(path, tables | {"Record": {"Label": ["Prepared on"], "Value": ["2025-01-01"]}})


def write_tables_workbook(path: Path, rows: int) -> None:
    """Somebody's workbook, with an Excel table that has ten formulas in each row."""
    import xlsxwriter

    formulas = (
        "[@a]*2", "[@a]+[@f0]", "[@a]/SUM([a])", "IF([@a]>2,[@f1],0)", "[@f3]+1",
        "INDEX([a],MATCH([@key],[key],0))", "SUMIF([key],[@key],[a])", "[@f5]+[@f6]",
        "VLOOKUP([@key],Data[[key]:[f0]],2,FALSE)", "[@f8]*[@f7]",
    )  # fmt: skip
    columns = [{"header": f"f{at}", "formula": f"={text}"} for at, text in enumerate(formulas)]
    table = {
        "name": "Data",
        "columns": [{"header": "a"}, {"header": "key"}, *columns],
        "data": [[row / 2, row] for row in range(rows)],
    }
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet().add_table(0, 0, rows, len(formulas) + 1, table)
