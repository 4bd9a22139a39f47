"""Random valid inputs always reconcile, and neither units nor row order change a result."""

from datetime import date
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import eqbook
from eqbook.methods.equipment import words
from tests.helpers import (
    CURVES,
    DC_170,
    HISTORY,
    LIBRARY,
    LIFE,
    PARTS,
    STEPS,
    about,
    frames,
    values,
)
from tests.methods.by_hand import COMPARISON, STEP_NAMES, TEST

IN_SERVICE = ["Heat rise (°C)", "Energized (%)", "Installed", "Replacement interval (yr)"]
DOSES = ["Test dose (rad)", "Normal dose rate (rad/yr)", "Accident dose (rad)"]
OTHER_UNITS = {
    "(°C)": [("(°F)", lambda v: v * 1.8 + 32), ("(K)", lambda v: v + 273.15)],
    "rise (°C)": [("rise (°F)", lambda v: v * 1.8), ("rise (K)", lambda v: v)],
    "(h)": [
        ("(s)", lambda v: v * 3600),
        ("(min)", lambda v: v * 60),
        ("(d)", lambda v: v / 24),
        ("(yr)", lambda v: v / 8760),
    ],
    "(yr)": [("(h)", lambda v: v * 8760), ("(d)", lambda v: v * 365)],
    "(min)": [("(s)", lambda v: v * 60), ("(h)", lambda v: v / 60)],
    "(eV)": [
        ("(kJ/mol)", lambda v: v * 96.48533212),
        ("(kcal/mol)", lambda v: v * 96.48533212 / 4.184),
    ],
    "(rad)": [
        ("(krad)", lambda v: v / 1e3),
        ("(Mrad)", lambda v: v / 1e6),
        ("(Gy)", lambda v: v / 100),
        ("(kGy)", lambda v: v / 1e5),
        ("(MGy)", lambda v: v / 1e8),
    ],
    "(rad/yr)": [
        ("(Gy/h)", lambda v: v / 876e3),
        ("(krad/d)", lambda v: v / 365e3),
        ("(rad/min)", lambda v: v / 525600),
        ("(Gy/s)", lambda v: v / 31536e5),
    ],
    "(bar)": [
        ("(psi)", lambda v: v / 0.0689475729317),
        ("(kPa)", lambda v: v * 100),
        ("(MPa)", lambda v: v / 10),
    ],
}


def number(low, high):
    return st.integers(int(low * 100), int(high * 100)).map(lambda hundredths: hundredths / 100)


@st.composite
def qualifications(draw):
    def rows(*cells, least=1, most=4):
        """A column that may be blank is as often blank throughout, since that changes formulas."""
        chosen = [
            (st.none() if draw(st.integers(0, 2)) == 0 else st.none() | cell[0])
            if isinstance(cell, list)
            else cell
            for cell in cells
        ]
        return draw(st.lists(st.tuples(*chosen), min_size=least, max_size=most))

    energy = draw(
        st.sampled_from(
            [number(0.3, 2), number(0.3, 2) | st.sampled_from(["DC-170", "10-degree rule"])]
        )
    )
    service = draw(
        st.sampled_from([number(-20, 90), st.just("Room"), number(-20, 90) | st.just("Room")])
    )
    in_service = (
        [number(0, 60)],
        [number(0, 100)],
        [st.dates(date(1970, 1, 1), date(2050, 1, 1))],
        [number(1, 50)],
    )
    profile = st.sampled_from(["Steps", "Curve"])
    dose = st.integers(0, 60).map(lambda megarads: megarads * 1e6)
    times = sorted(draw(st.lists(number(0.01, 500), min_size=1, max_size=4)))
    records = rows(number(0.5, 1.5), st.none(), number(-30, -10), dose.filter(bool), most=3)
    others = ([dose.filter(bool)], [number(0, 1e6)], [dose], [number(1, 1e4)], [number(0, 500)])
    items = rows(
        energy,
        service,
        [number(60, 250) | st.just("Room")],
        [number(0.1, 1)],
        [number(1, 80)],
        *in_service,
        *others,
    )
    items = [
        (*row[:3], row[3] and row[3] * (1 if row[2] == "Room" else 9000), *row[4:]) for row in items
    ]
    aged = [n for n, row in enumerate(items) if row[2] and row[3] and draw(st.booleans())]
    tested = [f"Item {n}" for n, row in enumerate(items) if row[2] and row[3]]
    linked_lives = [st.just(tested[0]), number(1, 60) | st.sampled_from(tested)] if tested else []
    periods = rows(service, [number(0, 1e6)], [number(0, 100)])
    renewal = {
        "Service periods": [
            ["Service", "From", "Temperature (°C)", "Dose rate (rad/yr)", "Energized (%)"],
            *(["Plant", date(1970 + 15 * n, 1, 1), *row] for n, row in enumerate(periods)),
        ],
        "Remaining life": [
            ["Item", "Service", "Installed", "Assessed on", "Required until"],
            *(
                [f"Item {n}", "Plant", date(1980 + 9 * n, 5, 1), date(2020, 1, 1), date(2050, 1, 1)]
                for n in aged
            ),
        ],
    }
    parts = rows(
        st.sampled_from(["M", "DC-170"]),
        service,
        [number(0, 1e5)],
        [dose],
        [dose],
        [st.booleans()],
        [profile],
        [number(0.01, 900)],
        [number(1, 80)],
        *in_service,
    )
    outcomes = rows(
        st.sampled_from(["pass"] * 9 + ["fail"]),
        st.just(8.8),
        number(10.9, 14),
        number(9.9, 30),
        draw(st.sampled_from([number(1, 60), *linked_lives])),
        least=4,
        most=5,
    )
    comparisons = rows(
        energy,
        profile,
        profile,
        number(0.01, 900),
        number(20, 90),
        [number(0, 30)],
        [dose],
        [dose],
        most=2,
    )
    component = st.sampled_from([None, "C0", "C0", "C1"])
    return {
        **(renewal if aged else {}),
        "Aging data": DC_170,
        "Temperature history": [
            HISTORY,
            *(["Room", *row, 0.8] for row in rows(number(-20, 90), number(1, 5000))),
        ],
        "Qualified life": [
            [*LIFE, *IN_SERVICE, *DOSES, "Test cycles", "Cycles per year", "Component"],
            *([f"Item {n}", *row, draw(component)] for n, row in enumerate(items)),
        ],
        "Materials": [
            LIBRARY[:5],
            *(["M", *row] for row in records),
            ["DC-170", None, None, None, 1e8],
        ],
        "Parts": [
            [
                *PARTS,
                "Accident beta dose (rad)",
                "Metal enclosed",
                "Accident profile",
                "Mission time (h)",
                "Required life (yr)",
                *IN_SERVICE,
            ],
            *([f"C{n % 2}", f"P{n}", *row] for n, row in enumerate(parts)),
        ],
        "Accident steps": [
            [*STEPS, "Pressure (bar)"],
            *(["Steps", *row] for row in rows(number(30, 200), number(0.01, 300), [number(0, 6)])),
        ],
        "Accident curves": [
            [*CURVES, "Pressure (bar)"],
            *(["Curve", time, draw(number(30, 200)), 2] for time in [0, *times]),
        ],
        "Type tests": [
            TEST,
            *(["C0", "P0", step, *row] for step, row in zip(STEP_NAMES, outcomes, strict=False)),
        ],
        "Accident comparison": [
            [*COMPARISON, "Component"],
            *([f"Test {n}", *row, draw(component)] for n, row in enumerate(comparisons)),
        ],
        "Requirements": [
            ["Component", "Requirement", "Specified", "Met"],
            ["C0", "Spray", "24 h", draw(st.sampled_from(["yes", "yes", "no", None]))],
        ],
    }


def in_other_units(rows, choose):
    header, columns = [], []
    for heading, *cells in zip(*rows, strict=True):
        ending = max(
            (spelling for spelling in OTHER_UNITS if heading.endswith(spelling)),
            key=len,
            default=None,
        )
        unit, convert = choose(OTHER_UNITS[ending]) if ending else ("", None)
        header.append(heading.removesuffix(ending or "") + unit)
        columns.append(
            [convert(cell) if convert and isinstance(cell, int | float) else cell for cell in cells]
        )
    return [header, *zip(*columns, strict=True)]


def results(sheets, *, write):
    calculation = eqbook.calculate(frames(sheets))
    if write:
        assert calculation.write("record.xlsx", force=True).reconciliation.cells > 100
    return {
        (method, *key): value
        for method in set(calculation.results["method"])
        for key, value in values(calculation, method).items()
    }


@pytest.mark.slow
@given(qualifications())
@pytest.mark.covers("reconciliation")
def test_any_valid_input_reconciles_and_verifies(sheets):
    results(sheets, write=True)
    assert eqbook.verify(Path("record.xlsx")) == []


@pytest.mark.slow
@given(qualifications(), st.randoms())
@pytest.mark.covers("units")
def test_units_change_no_result(sheets, random):
    converted = {name: in_other_units(rows, random.choice) for name, rows in sheets.items()}
    assert results(converted, write=True) == {
        key: about(value, 1e-7) for key, value in results(sheets, write=False).items()
    }


@pytest.mark.slow
@given(qualifications(), st.randoms())
def test_row_order_changes_no_result(sheets, random):
    shuffled = {
        name: rows
        if name in ("Accident steps", "Accident curves", "Type tests", "Service periods")
        else [rows[0], *random.sample(rows[1:], len(rows) - 1)]
        for name, rows in sheets.items()
    }
    before, after = (results(version, write=False) for version in (sheets, shuffled))
    assert after.keys() == before.keys()
    for (method, item, name), value in before.items():
        # Of members that tie or fail, the first is named, and its required life is shown.
        governing = (method, item, "governing")
        is_tie = name == "required_life" and after.get(governing) != before.get(governing)
        if name not in ("governing_part", "governing", "reason") and not is_tie:
            assert after[method, item, name] == about(value), (method, item, name)


HARDER = {
    "Temperature history": {"Temperature (°C)": 7},
    "Qualified life": {
        "Service temperature (°C)": 7,
        "Aging temperature (°C)": -7,
        "Aging time (h)": 0.5,
        "Required life (yr)": 2.0,
        "Heat rise (°C)": 7,
        "Replacement interval (yr)": 2.0,
        **dict(zip(DOSES, (0.5, 2.0, 2.0), strict=True)),
        "Test cycles": 0.5,
        "Cycles per year": 2.0,
    },
    "Service periods": {"Temperature (°C)": 7, "Dose rate (rad/yr)": 2.0},
    "Materials": {"Dose limit (rad)": 0.5, "Intercept": -1},
    "Parts": {
        "Service temperature (°C)": 7,
        "Normal dose rate (rad/yr)": 2.0,
        "Accident dose (rad)": 2.0,
        "Accident beta dose (rad)": 2.0,
        "Mission time (h)": 2.0,
        "Required life (yr)": 2.0,
        "Heat rise (°C)": 7,
    },
    "Type tests": {
        "Service pressure (bar)": 1,
        "Test pressure (bar)": -1,
        "Hold time (min)": 0.5,
        "Aged life (yr)": 0.5,
    },
    "Accident comparison": {
        "Mission time (h)": 2.0,
        "Plant dose (rad)": 2.0,
        "Test dose (rad)": 0.5,
    },
    "Accident steps": {"Temperature (°C)": 7, "Pressure (bar)": 2.0},
    "Accident curves": {"Temperature (°C)": -7, "Pressure (bar)": 0.5},
}
"""For each column, what to add (a whole number) or multiply by. The steps are the plant's."""


CONFLICTS = (words.LOWER_DOSE, words.COOLER_SERVICE)
"""A harder condition in one table may end its conflict with another."""


def failing(sheets, is_conflict_left_out=False):
    found = results(sheets, write=False).items()
    failed = {key for key, value in found if key[2] == "verdict" and value != "qualified"}
    if is_conflict_left_out:
        reasons = {key[:2]: value for key, value in found if key[2] == "reason"}
        return {key for key in failed if not reasons[key[:2]].endswith(CONFLICTS)}
    return failed


@pytest.mark.slow
@given(qualifications(), st.randoms())
def test_a_hotter_plant_a_weaker_test_or_a_longer_requirement_never_passes_a_failure(
    sheets, random
):
    sheets = {name: [list(row) for row in rows] for name, rows in sheets.items()}
    for row in sheets["Accident comparison"][1:]:
        row[2:4] = "Steps", "Curve"
    for row in sheets["Parts"][1:]:
        row[8] = row[8] and "Steps"
    for row in sheets["Qualified life"][1:]:
        row[3] = 120 if row[3] == "Room" else row[3]
    before = failing(sheets, is_conflict_left_out=True)
    for name, changes in HARDER.items():
        header, *rows = sheets.get(name, [[]])
        for row, (column, heading) in product(rows, enumerate(header)):
            if (
                (by := changes.get(heading))
                and isinstance(row[column], int | float)
                and random.random() < 0.3
            ):
                row[column] = row[column] + by if isinstance(by, int) else row[column] * by
    assert before <= failing(sheets)


@pytest.mark.slow
@pytest.mark.covers("answers")
@given(qualifications())
def test_the_rows_that_the_questions_name_answer_them_all(sheets):
    asked = [warning for warning in eqbook.calculate(frames(sheets)).warnings if warning.is_open]
    rows = ([warning.code, warning.about, "It is right."] for warning in asked)
    answered = sheets | {"Answers": [["Question", "About", "Answer"], *rows]}
    calculation = eqbook.calculate(frames(answered))
    assert not [w for w in calculation.warnings if w.is_open or w.code == "unused-answer"]
    assert failing(answered) <= failing(sheets)
    assert eqbook.verify(calculation.write("record.xlsx", force=True).path) == []
