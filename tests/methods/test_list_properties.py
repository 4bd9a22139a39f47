"""What must hold for any equipment list."""

from copy import deepcopy
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import eqbook
from tests.helpers import about, frames
from tests.methods.plant import (
    BETA,
    DOSE,
    ENCLOSED,
    LIFE,
    MISSION,
    PLANT,
    PROFILE,
    RATE,
    RISE,
    ROOM,
    SHARE,
    TEST_DOSE,
    UNTIL,
    comparison,
    item,
    part,
    piece,
    replaced,
    steps,
    typed_out,
)
from tests.methods.test_properties import in_other_units
from tests.methods.valve import VALVE, sheets_of

NO_COMPARISON = "its zone has an accident, but it has no accident comparison"
PERIODS = [
    {"Service": "Years", "From": date(year, 1, 1), "Temperature (°C)": room}
    for year, room in ((1990, "Drywell"), (2015, 52))
]
_pick = st.sampled_from


@st.composite
def zones(draw, name):
    doses = draw(
        _pick([(1e5, 2e7, 3e7), (3e6, 6e7, None), (0, 0, 1e6), (0, 0, None), (None, None, None)])
    )
    return {
        "Zone": name,
        ROOM: draw(_pick([30, 45.5, 70, "Drywell"])),
        **dict(zip((RATE, DOSE, BETA), doses, strict=True)),
        PROFILE: draw(_pick(["Plant", "Plant", "none", None])),
        "Service": draw(_pick([None, None, "Years"])),
    }


@st.composite
def evidence(draw, kind):
    """A type's rows by table, and the names of its members that can be replaced."""

    def in_service():
        return {
            RISE: draw(_pick([None, 0, 15])),
            SHARE: draw(_pick([None, None, 40])),
            "Replacement interval (yr)": draw(_pick([None, None, 10])),
        }

    items, parts = draw(
        _pick(
            [
                (["Coil"], []),
                ([], ["Seat"]),
                (["Coil", "Seat"], ["Seat"]),
                (["Seat"], ["Boot", "Seat"]),
            ]
        )
    )
    rows = {
        "Qualified life": [
            item(kind, name, draw(_pick([300, 2500])))
            | {TEST_DOSE: draw(_pick([2e8, 2e8, 6e7, None])), **in_service()}
            for name in items
        ],
        "Parts": [
            part(kind, name)
            | {ENCLOSED: draw(_pick([None, "yes", "no"])), MISSION: draw(_pick([None, 6]))}
            | in_service()
            for name in parts
        ],
        "Type tests": steps(kind, "Seat", items[-1]) if items and draw(st.booleans()) else [],
        "Accident comparison": [comparison(kind)] if draw(_pick([True, True, False])) else [],
        "Requirements": [
            {"Component": kind, "Requirement": "Spray", "Specified": "24 h", "Met": met}
            for met in draw(_pick([[], [], ["yes"], [None]]))
        ],
    }
    return rows, sorted({*items, *parts})


@st.composite
def plants(draw):
    tables = {name: PLANT[name] for name in ("Materials", "Accident steps", "Record")}
    tables |= {"Temperature history": VALVE["Temperature history"], "Service periods": PERIODS}
    tables["Zones"] = [draw(zones(f"Zone {n}")) for n in range(draw(st.integers(1, 3)))]
    tables["Zones"].append({"Zone": "Spare", ROOM: 20, "Service": "Years"})
    listed, replacements = tables["Equipment list"], tables["Replacements"] = [], []
    for kind in ["Type A", "Type B"][: draw(st.integers(1, 2))]:
        rows, members = draw(evidence(kind))
        for name in rows:
            tables[name] = tables.get(name, []) + rows[name]
        for number in range(draw(st.integers(1, 3))):
            zone, tag = draw(_pick(tables["Zones"][:-1])), f"{kind[-1]}-{number}"
            row = piece(tag, kind, zone["Zone"])
            row |= {SHARE: draw(_pick([None, 20])), ENCLOSED: draw(_pick([None, "yes"]))}
            if zone["Service"] or draw(st.booleans()):
                row |= {LIFE: None, UNTIL: date(2050, 6, 1)}
            else:
                row |= draw(_pick([{}, {LIFE: None}, {"Installed": None}]))
            listed.append(row)
            for year in draw(st.lists(st.integers(2011, 2024), max_size=2)):
                replacements.append(replaced(tag, draw(_pick(members)), date(year, 3, 1)))
    if draw(st.booleans()):
        own = {ROOM: 50, LIFE: 40, TEST_DOSE: None}
        tables["Qualified life"] = [item("Other", "Coil") | own, *tables["Qualified life"]]
        tables["Parts"] = [
            *tables["Parts"],
            part("Other", "Boot") | {ROOM: "Drywell", RATE: 5, DOSE: 0},
        ]
    tables["Equipment list"] = draw(st.permutations(listed))
    return tables


def results(sheets, *, write=False):
    calculation = eqbook.calculate(frames(sheets))
    if write:
        calculation.write("record.xlsx", force=True)
    rows = calculation.results.itertuples()
    return {(row.method, row.item, row.quantity): row.value for row in rows}


def of_the_members(found):
    return {key: value for key, value in found.items() if key[0] != "equipment"}


@pytest.mark.slow
@given(plants())
@pytest.mark.covers("listed-rows", "listed-doses", "replacements", "zone-service")
def test_a_list_gives_the_results_of_its_rows_typed_out(tables):
    listed, by_hand = results(sheets_of(tables), write=True), results(sheets_of(typed_out(tables)))
    assert of_the_members(listed) == {
        key: about(value) for key, value in of_the_members(by_hand).items()
    }
    for name in (row["Equipment"] for row in tables["Equipment list"]):
        for quantity in ("life", "governing", "replace_by"):
            key = "equipment", name, quantity
            assert listed.get(key) == about(by_hand.get(key))
        # The list asks for more: a test of the zone's accident, and one end date for all members.
        reason, typed = (found["equipment", name, "reason"] for found in (listed, by_hand))
        assert reason in (typed, NO_COMPARISON) or "end date" in reason


@pytest.mark.slow
@given(plants(), st.randoms())
def test_units_change_no_result_of_a_list(tables, random):
    sheets = sheets_of(tables)
    converted = {name: in_other_units(rows, random.choice) for name, rows in sheets.items()}
    expected = {key: about(value, 1e-7) for key, value in results(sheets).items()}
    assert results(converted, write=True) == expected


HARSHER = {
    "hotter": lambda zone: {ROOM: 75 if isinstance(zone[ROOM], str) else zone[ROOM] + 9},
    "more radiation": lambda zone: {
        RATE: 2 * (zone.get(RATE) or 1e5),
        DOSE: 2 * (zone.get(DOSE) or 3e7),
    },
    "more beta": lambda zone: {
        BETA: 1e8 + (zone.get(BETA) or 0),
        **{key: zone.get(key) or 0 for key in (RATE, DOSE)},
    },
    "an accident": lambda zone: {PROFILE: "Plant"},
}


@pytest.mark.slow
@given(plants(), st.lists(_pick(sorted(HARSHER)), min_size=1, max_size=2))
def test_a_harsher_zone_never_turns_a_failure_into_a_pass(tables, changes):
    before, harsher = results(sheets_of(tables)), deepcopy(tables)
    for zone in harsher["Zones"]:
        for change in changes:
            zone |= HARSHER[change](zone)
    after = results(sheets_of(harsher))
    for (method, name, quantity), value in before.items():
        if quantity == "verdict" and value == "not qualified":
            assert after[method, name, quantity] == value
        if (method, quantity) == ("equipment", "life"):
            assert after[method, name, quantity] <= value * (1 + 1e-9)
