"""Zones, the equipment list and its replacements. The expected values are worked out by hand."""

from datetime import date

import pytest

import eqbook
from eqbook.methods.equipment_list.calculation import listed, rows
from eqbook.xlsx.engine import Engine
from tests.helpers import LIFE as ITEM
from tests.helpers import about, calculate, codes, edited, frames, refusal, values, write_text
from tests.methods.by_hand import factor
from tests.methods.plant import (
    AGED_LIFE,
    ANNULUS,
    COIL,
    CORRIDOR,
    DOSE,
    ENCLOSED,
    LIFE,
    LOCA,
    MISSION,
    PLUG,
    PROFILE,
    R_1,
    RATE,
    ROOM,
    SV_1,
    SV_2,
    TEST_DOSE,
    UNTIL,
    calculated,
    comparison,
    conclusions,
    item,
    part,
    piece,
    plant,
    replaced,
    steps,
)
from tests.methods.valve import added, answer, typed

END = date(2050, 1, 1)
TO_THE_END = [typed(SV_1, LIFE, None), typed(SV_1, UNTIL, END)]
IN_SERVICE = [
    added(
        "Service periods", {"Service": "Years", "From": date(2000, 1, 1), "Temperature (°C)": 45}
    ),
    typed(ANNULUS, "Service", "Years"),
    *TO_THE_END,
]


def without(table):
    return lambda tables: tables.pop(table)


def life_at(celsius, hours=2000):
    return factor(1, celsius, 130) * hours / 8760


def questions(*changes):
    return [warning for warning in calculated(*changes).warnings if warning.is_open]


@pytest.mark.covers("listed-rows")
def test_each_piece_gets_its_type_s_rows_under_its_zone_s_conditions():
    calculation = calculated(write=True)
    found = values(calculation, "qualified-life")
    assert {name for name, _ in found} == {
        f"SV-{n} / {name}" for n in "12" for name in ("Coil", "Seat")
    }
    assert found["SV-1 / Coil", "thermal_life"] == about(life_at(55))
    assert found["SV-2 / Coil", "thermal_life"] == about(life_at(40))
    assert values(calculation, "equipment")["SV-2", "zone"] == "Corridor"
    assert conclusions() == dict.fromkeys(["SV-1", "SV-2", "R-1"], "qualified")
    assert not [warning for warning in calculation.warnings if warning.kind == "question"]


@pytest.mark.covers("listed-doses")
@pytest.mark.parametrize(("enclosed", "dose"), [(None, 5e7), ("no", 5e7), ("yes", 2e7)])
def test_the_beta_dose_counts_unless_metal_encloses_the_piece(enclosed, dose):
    found = values(calculated(*(typed(row, ENCLOSED, enclosed) for row in (SV_1, R_1))))
    assert found["SV-1 / Coil", "radiation_life"] == about((2e8 - 1.1 * dose) / 1e5)
    assert found["SV-1 / LOCA test", "dose_margin"] == about(100 * (2e8 / dose - 1))
    assert found["R-1 / Plug", "radiation_life"] == about((2e8 - dose) / 1e5)


@pytest.mark.covers("zone-states")
@pytest.mark.parametrize(
    ("dose", "profile", "verdict", "not_assessed"),
    [
        (None, None, "qualified", "radiation, accident"),
        (0, "none", "qualified", "none"),
        (0, "None", "qualified", "none"),
        (0, "n/a", "qualified", "accident"),
        (1, "none", "not qualified", "radiation"),
        (0, "Plant", "not qualified", "accident"),
    ],
)
def test_a_zone_s_blank_is_not_assessed_its_zero_does_not_apply_and_its_value_needs_evidence(
    dose, profile, verdict, not_assessed
):
    zone = {"Zone": "Hall", ROOM: 30, RATE: dose, DOSE: dose, PROFILE: profile}
    changes = [
        added("Zones", zone),
        added("Equipment list", piece("K-1", "Relay", "Hall")),
        added("Qualified life", item("Relay", "Coil") | {TEST_DOSE: None}),
    ]
    found = values(calculated(*changes), "equipment")
    assert (found["K-1", "verdict"], found["K-1", "not_assessed"]) == (verdict, not_assessed)


@pytest.mark.covers("replacements")
def test_a_member_s_life_counts_from_its_latest_replacement():
    days = [date(2020, 1, 1), date(2015, 1, 1)]
    renewed = added("Replacements", *(replaced("SV-1", "Coil", day) for day in days))
    found = values(calculated(renewed, *TO_THE_END, write=True), "qualified-life")
    hours = {"Coil": 24 * (END - days[0]).days, "Seat": 24 * (END - date(2010, 1, 1)).days}
    assert found["SV-1 / Coil", "required_aging_time"] == about(hours["Coil"] / factor(1, 55, 130))
    assert found["SV-1 / Seat", "required_aging_time"] == about(hours["Seat"] / factor(1, 45, 130))


@pytest.mark.covers("zone-service")
def test_a_zone_s_service_gives_each_item_a_remaining_life_from_the_record_s_date():
    found = values(calculated(*IN_SERVICE, write=True), "remaining-life")
    served = (date(2025, 1, 1) - date(2010, 1, 1)).days / 365
    assert found["SV-1 / Coil", "remaining_life"] == about(life_at(55) - served)
    assert {name for name, _ in found} == {"SV-1 / Coil", "SV-1 / Seat"}


def test_a_type_may_be_spelt_in_another_case_or_be_the_name_of_the_piece_or_of_an_item():
    changes = [
        typed(SV_2, "Type", "VALVE"),
        typed(LOCA, "Component", "valve"),
        added("Equipment list", piece("Cable", None, "Corridor")),
        added("Qualified life", item(None, "Cable")),
    ]
    assert conclusions(*changes) == dict.fromkeys(["SV-1", "SV-2", "R-1", "Cable"], "qualified")


def test_a_requirement_of_one_piece_fails_only_that_piece():
    flooding = {"Component": "SV-2", "Requirement": "Flooding", "Specified": "1 m", "Met": "no"}
    found = conclusions(added("Requirements", flooding))
    assert found == {"SV-1": "qualified", "SV-2": "not qualified", "R-1": "qualified"}


ASSESSED = {"Item": "Coil", "Service": "Years", "Assessed on": date(2025, 1, 1), UNTIL: END}
REFUSED = {
    "a temperature in a type's row": ([typed(COIL, ROOM, 30)], "Qualified life!I2", "add a zone"),
    "a life in a type's row": ([typed(PLUG, LIFE, 5)], "Parts!D3", "comes from Equipment list"),
    "a plant dose in a type's row": (
        [typed(LOCA, "Plant dose (rad)", 5)],
        "comparison!G2",
        "Zones",
    ),
    "a number as the aged life": (
        [typed(("Type tests", 1), AGED_LIFE, 40)],
        "tests!E3",
        "one temperature",
    ),
    "another type's item": (
        [added("Type tests", *steps("Regulator", "Plug", "Coil"))],
        "tests!E8",
        "no item of the type",
    ),
    "a type's item in another test": (
        [added("Type tests", *steps("Valv", "Seat", "Coil"))],
        "tests!E8",
        "Spell the Component",
    ),
    "a type with no rows": (
        [typed(R_1, "Type", "Regulater")],
        "list!B4",
        'Did you mean "Regulator"',
    ),
    "a type that is not listed": (
        [added("Parts", part("Pump", "Seal"))],
        "Parts!A4",
        "List a piece",
    ),
    "an unknown zone": ([typed(R_1, "Zone", "Anulus")], "list!C4", 'Did you mean "Annulus"'),
    "no zones": ([without("Zones")], "list!C2", "no zone"),
    "an unknown member": (
        [added("Replacements", replaced("SV-1", "Coils", date(2020, 1, 1)))],
        "Replacements!B2",
        '"Coil"',
    ),
    "a replacement in an unknown piece": (
        [added("Replacements", replaced("SV-9", "Coil", date(2020, 1, 1)))],
        "Replacements!A2",
        "SV-9",
    ),
    "a replacement after the end": (
        [added("Replacements", replaced("SV-1", "Coil", END)), *TO_THE_END],
        "Replacements!C2",
        "before",
    ),
    "only a dose rate": ([typed(CORRIDOR, DOSE, None)], "Zones!D3", "type 0 for none"),
    "only an accident dose": ([typed(ANNULUS, RATE, None)], "Zones!C2", "type 0 for none"),
    "only a beta dose": ([typed(ANNULUS, key, None) for key in (RATE, DOSE)], "Zones!C2", "type 0"),
    "no mission": ([typed(R_1, MISSION, None)], "list!F4", "has an accident"),
    "two requirements": ([typed(SV_1, UNTIL, END)], "list!G2", "Delete one"),
    "no start": ([*TO_THE_END, typed(SV_1, "Installed", None)], "list!D2", "Give the date"),
    "an end before the start": (
        [*TO_THE_END, typed(SV_1, UNTIL, date(2009, 1, 1))],
        "list!G2",
        "after",
    ),
    "a service and no date": ([*IN_SERVICE, without("Record")], "Zones!G2", "Prepared on"),
    "a service and no end": (IN_SERVICE[:2], "list!A2", "Required until is empty"),
    "an assessment of a type": (
        [*IN_SERVICE, added("Remaining life", ASSESSED)],
        "life!A2",
        "in Zones",
    ),
    "a dose rate only in the service": (
        [
            IN_SERVICE[0],
            typed(("Service periods", 0), "Dose rate (rad/yr)", 5),
            typed(CORRIDOR, "Service", "Years"),
        ],
        "Zones!C3",
        "has a dose rate",
    ),
    "a tag twice": ([typed(SV_2, "Equipment", "sv-1")], "list!A3", "upper and lower case"),
    "an item twice in a type": (
        [added("Qualified life", item("Valve", "Coil"))],
        "life!B4",
        "duplicate",
    ),
    "a part of a piece and of its type": (
        [added("Parts", part("R-1", "Plug") | {ROOM: 20})],
        "Parts!B4",
        "Rename or delete",
    ),
    "nothing that applies": (
        [
            added("Accident comparison", comparison("Box")),
            added("Equipment list", piece("B-1", "Box", "Corridor")),
        ],
        "list!B5",
        "nothing to conclude",
    ),
    "a profile named none": (
        [added("Accident steps", {"Profile": "none", "Temperature (°C)": 90, "Duration (h)": 1})],
        "steps!A8",
        "another name",
    ),
    "types that Excel takes as equal": (
        [typed(R_1, "Type", "Cœur"), typed(PLUG, "Component", "Coeur")],
        "Parts!A3",
        "Spell them the same",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_cell_and_the_cure(name):
    changes, place, cure = REFUSED[name]
    lines = refusal(plant(*changes)).splitlines()
    assert any(f"{place}: " in line and cure in line for line in lines), lines


def test_a_doubt_about_a_type_is_one_question_with_one_answer():
    slip = typed(COIL, "Aging temperature (°C)", 266)
    (question,) = questions(slip)
    assert (question.about, question.equipment) == ("Valve / Coil", ["SV-1", "SV-2"])
    assert questions(slip, answer("implausible", "Valve / Coil")) == []
    assert [asked.equipment for asked in questions(slip, answer("implausible", "SV-1"))] == [
        ["SV-2"]
    ]


def test_a_doubt_about_a_zone_points_at_the_zone():
    (question,) = calculate(plant(typed(ANNULUS, ROOM, -45))).warnings[:1]
    assert (question.about, question.where) == ("Annulus", "'Zones'!B2")
    assert question.equipment == ["SV-1", "R-1"]


ASKED = {
    "a period hotter than a part's zone": (
        [*IN_SERVICE, typed(("Service periods", 0), "Temperature (°C)", 45.1)],
        "differs",
        ["SV-1", "R-1"],
    ),
    "a period with more dose than a part's zone": (
        [*IN_SERVICE, typed(("Service periods", 0), "Dose rate (rad/yr)", 2e5)],
        "differs",
        ["SV-1", "R-1"],
    ),
    "a row of a piece that ignores its zone": (
        [
            added(
                "Parts", part("SV-2", "Boot") | {ROOM: 20, LIFE: 40, "Installed": date(2010, 1, 1)}
            )
        ],
        "differs",
        ["SV-2"],
    ),
    "a failed test under a misspelt type": (
        [
            added(
                "Type tests",
                *(step | {AGED_LIFE: None} for step in steps("Regulater", "Plug", None)),
            )
        ],
        "similar-names",
        ["R-1"],
    ),
}


@pytest.mark.parametrize("name", ASKED)
def test_what_could_escape_the_list_is_asked_about(name):
    changes, code, equipment = ASKED[name]
    assert [(asked.code, asked.equipment) for asked in questions(*changes)] == [(code, equipment)]


def test_a_zone_that_is_hotter_than_its_periods_gets_a_note():
    assert questions(*IN_SERVICE) == []
    assert "cooler-periods" not in codes(calculated(*IN_SERVICE).warnings)
    assert "cooler-periods" in codes(calculated(*IN_SERVICE, typed(ANNULUS, ROOM, 50)).warnings)


def test_a_replacement_that_changes_nothing_gets_a_note():
    changes = [
        added("Type tests", *steps("Valve", "Potting", "Coil")),
        added("Replacements", replaced("SV-1", "Potting", date(2020, 1, 1))),
    ]
    assert "unused-rows" in codes(calculated(*changes, write=True).warnings)


def test_zones_without_a_list_change_nothing():
    sheets = {"Qualified life": [ITEM, ["Coil", 1, 50, 125, 720, 40]]}
    with_zones = calculate(sheets | {"Zones": [["Zone", ROOM], ["Hall", 90]]})
    assert values(with_zones) == values(calculate(sheets))
    assert "unused-sheet" in codes(with_zones.warnings)


def test_without_a_list_a_service_temperature_is_still_required():
    header = ["Component", "Item", "Activation energy (eV)", "Aging time (h)"]
    assert 'no column "Service temperature' in refusal(
        {"Qualified life": [header, ["V", "Coil", 1, 9]]}
    )


def test_a_table_with_a_zone_and_a_type_in_further_columns_is_read_as_before():
    header = [
        "Equipment",
        "Activation energy (eV)",
        ROOM,
        "Aging temperature (°C)",
        "Zone",
        "Type",
        "Description",
    ]
    found = values(calculate({"Sheet1": [header, ["Coil", 1, 50, 125, "Hall", "A", "Relay"]]}))
    assert found["Coil", "acceleration_factor"] == about(factor(1, 50, 125))


def test_a_log_that_names_its_equipment_and_zone_is_still_a_log():
    rows = "".join(f"2024-01-01 {hour:02}:00,P-1,Hall,RTD,{30 + hour}\n" for hour in range(9))
    log = write_text(f"Timestamp,Equipment,Zone,Type,Air temp (°C)\n{rows}", "hall.csv")
    assert values(calculate(log, activation_energy=1))["hall", "total_time"] == about(8)


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    renewed = added(
        "Replacements", *(replaced("SV-1", "Coil", date(year, 1, 1)) for year in (2015, 2012))
    )
    calculation = eqbook.calculate(frames(plant(renewed)))
    return calculation, calculation.write(tmp_path_factory.mktemp("list") / "record.xlsx").path


def live(issued, sheet, address, value):
    """The record's results after typing over one cell."""
    calculation, path = issued
    engine = Engine(edited(path, lambda book: book[sheet].__setitem__(address, value)).read_bytes())
    return {
        (item, run.quantity.name): engine.value(run.sheet, run.row + offset, run.column)
        for run in calculation._workings.results
        for offset, item in enumerate(run.items)
        if run.method != "type-test"
    }


@pytest.mark.covers("listed-rows")
def test_typing_over_a_zone_moves_its_pieces_and_no_other(issued):
    found = live(issued, "Zones", "B2", 80)
    assert found["SV-1 / Coil", "thermal_life"] == about(life_at(90))
    assert found["SV-2 / Coil", "thermal_life"] == about(life_at(40))
    assert (found["SV-1", "conclusion"], found["SV-2", "conclusion"]) == (
        "not qualified",
        "qualified",
    )


def test_typing_over_a_type_moves_all_its_pieces(issued):
    found = live(issued, "Qualified life", "D2", 900)
    assert found["SV-1 / Coil", "thermal_life"] == about(life_at(55, 900))
    assert found["SV-2 / Coil", "thermal_life"] == about(life_at(40, 900))


def test_typing_over_an_earlier_replacement_makes_it_the_latest(issued):
    before, after = (live(issued, "Replacements", "C3", date(year, 1, 1)) for year in (2012, 2016))
    assert after["SV-1 / Coil", "replace_by"] - before["SV-1 / Coil", "replace_by"] == 365


@pytest.mark.parametrize(
    ("sheet", "address", "value"),
    [
        ("Zones", "D3", 5e8),  # A dose where there was no radiation.
        ("Zones", "E3", 5e8),  # A beta dose in an empty cell.
        ("Zones", "F3", "Plant"),
        ("Equipment list", "C3", "Annulus"),
        ("Equipment list", "A5", "SV-3"),
        ("Qualified life", "E3", 90),  # A heat rise in an empty cell.
    ],
)
def test_a_change_that_needs_other_rows_fails_every_piece(issued, sheet, address, value):
    found = live(issued, sheet, address, value)
    assert {found[name, "conclusion"] for name in ("SV-1", "SV-2", "R-1")} == {"not qualified"}


def _in_another_zone(pieces):
    return [pieces[0].__class__(**vars(pieces[0]) | {"zone": pieces[1].zone}), *pieces[1:]]


@pytest.mark.covers("reconciliation")
@pytest.mark.parametrize(
    ("owner", "name", "fault"),
    [
        (listed, "pieces_of", _in_another_zone),
        (listed, "pieces_of", lambda pieces: pieces[:-1]),
        (
            rows,
            "_grouped",
            lambda entries: (
                entries[:-1] if "energy" in entries[0].values and len(entries) > 1 else entries
            ),
        ),
        (rows, "_grouped", lambda entries: entries[1:] if "step" in entries[0].values else entries),
        (listed, "replacements_of", lambda found: {}),
    ],
    ids=[
        "a wrong zone",
        "a piece left out",
        "an item left out",
        "a step left out",
        "no replacement",
    ],
)
def test_a_fault_in_putting_the_rows_together_issues_nothing(monkeypatch, owner, name, fault):
    sound = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *given: fault(sound(*given)))
    with pytest.raises(eqbook.ReconciliationError):
        calculated(added("Replacements", replaced("SV-1", "Coil", date(2020, 1, 1))), write=True)
