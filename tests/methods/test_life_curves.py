"""Life against service temperature, and the rows of Sensitivity, as the saved record has them."""

import math
from itertools import takewhile

import openpyxl
import pytest
from pytest import approx

from tests.helpers import LIBRARY, LIFE, PARTS, K, calculate

STEPS = (-20, -10, -5, 0, 5, 10, 20)


def life(celsius, energy=1.0):
    return 1000 * math.exp(energy / K * (1 / (celsius + 273.15) - 1 / 398.15)) / 8760


def table(sheets, name):
    """The first table of a sheet, by its headers. Writing the record has reconciled its cells."""
    path = calculate(sheets).write("record.xlsx", force=True).path
    rows = list(openpyxl.load_workbook(path, data_only=True)[name].values)
    top = next(at for at, row in enumerate(rows) if row[0] == "No.")
    body = takewhile(lambda row: row[0] is not None, rows[top + 1 :])
    return dict(zip(rows[top], map(list, zip(*body, strict=True)), strict=True))


def test_the_curve_is_in_the_users_unit_and_marks_what_fails():
    header = [text.replace("Service temperature (°C)", "Service temperature (°F)") for text in LIFE]
    found = table({"Qualified life": [header, ["Relay", 1.0, 122, 125, 1000, 40]]}, "Life curves")
    assert found["Service temperature (°F)"] == approx([122 + 1.8 * step for step in STEPS])
    assert found["Life (yr)"] == approx([life(50 + step) for step in STEPS])
    assert found["Meets the required life"] == ["yes"] * 5 + ["no"] * 2


@pytest.mark.parametrize(("cycles", "marks"), [(6600, "yyyn"), (3300, "nnnn")])
def test_wear_limits_the_curve_and_each_failing_sensitivity_is_marked(cycles, marks):
    row = ["Relay", 1.0, 50, 125, 1000, 58, cycles, 100]
    sheets = {"Qualified life": [[*LIFE, "Test cycles", "Cycles per year"], row]}
    wanted = [min(life(50 + step), cycles / 110) for step in STEPS]
    assert table(sheets, "Life curves")["Life (yr)"] == approx(wanted)
    found = table(sheets, "Sensitivity")
    assert found["Service temperature then (°C)"] == approx([50, 50, 45, 55])
    assert "".join(mark[0] for mark in found["Meets the required life"]) == marks


def test_a_part_takes_its_worst_record_at_each_temperature():
    records = [(9000, -13.9), (14000, -29.3)]
    sheets = {
        "Materials": [LIBRARY, *(["EPDM", None, *record] for record in records)],
        "Parts": [PARTS[:4], ["Valve", "Seat", "EPDM", 50]],
    }
    lives = [
        [math.exp(slope / (323.15 + step) + intercept) / 8760 / 3 for slope, intercept in records]
        for step in STEPS
    ]
    assert len({both.index(min(both)) for both in lives}) == 2
    assert table(sheets, "Life curves of parts")["Life (yr)"] == approx(list(map(min, lives)))


def test_only_the_eight_shortest_lives_are_drawn():
    rows = [[f"Relay {celsius}", 1.0, celsius, 125, 1000, 40] for celsius in range(50, 62)]
    names = set(table({"Qualified life": [LIFE, *rows]}, "Life curves")["Item"])
    assert names == {f"Relay {celsius}" for celsius in range(54, 62)}
