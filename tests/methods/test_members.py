"""How the members' results combine into their equipment's. Each order of the rows is tried."""

from datetime import date, timedelta

import pytest
from pytest import approx

import eqbook
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.record.conclusions import conclusions
from tests.helpers import codes, frames, values
from tests.methods.limits import (
    DOSES,
    EXPECTED,
    INSTALLED,
    ITEM_LIFE,
    assessed,
    by_test,
    chamber,
    item,
    late_chamber,
    part,
    together,
)

either_order = pytest.mark.parametrize("order", [1, -1])


def of_equipment(*inputs):
    calculation = eqbook.calculate(frames(together(*inputs)))
    calculation.write("record.xlsx", force=True)
    (concluded,) = conclusions(calculation._workings)
    found = {name: value for (_, name), value in values(calculation, "equipment").items()}
    members = calculation._workings.outcomes[Equipment].members
    return found | {
        "name": concluded.description.item,
        "statement": concluded.description.statement,
        "sentence": concluded.sentence,
        "remarks": concluded.remarks,
        "bases": dict(zip(members["item"], members["basis"], strict=True)),
        "warnings": codes(calculation.warnings),
    }


def after(years, start=INSTALLED):
    return (start + timedelta(int(years * 365))).isoformat()


@pytest.mark.covers("equipment-life")
@either_order
def test_the_shortest_life_governs(order):
    found = of_equipment(*[item(1, name="Long"), item(1, name="Short", hours=360)][::order])
    assert (found["life"], found["governing"]) == (approx(ITEM_LIFE / 2), "Short")


@pytest.mark.covers("equipment-verdict")
@either_order
def test_one_failing_member_fails_it_though_it_is_not_the_shortest(order):
    found = of_equipment(*[item(999, name="Long"), item(1, name="Short", hours=360)][::order])
    assert (found["verdict"], found["statement"]) == ("not qualified", "not qualified")
    assert found["reason"] == "Long: the life is shorter than required"


@pytest.mark.covers("equipment-verdict")
@either_order
def test_the_failing_member_with_the_shortest_life_is_named_and_the_others_are_listed(order):
    members = [item(999, name="Long"), item(999, name="Short", hours=360)][::order]
    found = of_equipment(chamber(peak=141), *members)
    assert found["reason"] == "Short: the life is shorter than required"
    assert found["remarks"] == [
        ("Also fails", "Long: the life is shorter than required"),
        ("Also fails", "the temperature margin is too small"),
    ]


@pytest.mark.covers("equipment-date")
@pytest.mark.parametrize(("hours", "due"), [(360, "not available"), (7200, after(ITEM_LIFE))])
def test_there_is_no_date_while_a_member_that_needs_one_has_none(hours, due):
    found = of_equipment(item(1, installed=INSTALLED), item(1, name="Seal", hours=hours))
    assert found["replace_by"] == due


@pytest.mark.covers("equipment-date", "replacement-date")
@either_order
def test_the_earliest_date_counts_though_its_life_is_not_the_shortest(order):
    old = item(1, installed=date(1970, 1, 1), name="Old")
    new = item(1, installed=INSTALLED, name="New", hours=360)
    found = of_equipment(*[old, new][::order])
    assert found["replace_by"] == after(ITEM_LIFE, date(1970, 1, 1)) < after(ITEM_LIFE / 2)


@pytest.mark.covers("equipment-date", "replacement-date")
@pytest.mark.parametrize(
    ("sheets", "years"),
    [
        (part(installed=INSTALLED), EXPECTED / 3),
        (part(installed=INSTALLED, interval=0.5), 0.5),
        (by_test(aged=7) | part(installed=INSTALLED), 7),
        (by_test(aged=7) | part(installed=INSTALLED, interval=5), 5),
        (item(installed=INSTALLED, interval=10), 10),
        (item(installed=INSTALLED, interval=100), ITEM_LIFE),
        (by_test(aged=200) | part(installed=INSTALLED), 200),
    ],
)
def test_each_kind_of_member_gives_its_date(sheets, years):
    assert of_equipment(sheets)["replace_by"] == after(years)


@pytest.mark.covers("replacement-date")
def test_a_life_of_over_200_years_has_no_date():
    calculation = eqbook.calculate(frames(by_test(aged=200.001) | part(installed=INSTALLED)))
    calculation.write("record.xlsx")
    assert values(calculation, "type-test")["V / Seat", "replace_by"] == "not limiting"


@pytest.mark.covers("equipment-conditions")
@either_order
def test_the_shortest_replacement_interval_is_stated(order):
    members = [item(60, 5, name="Seal"), item(60, 20, name="Coil")][::order]
    found = of_equipment(*members)
    assert found["statement"] == "qualified if replaced every 5 years"
    expected = [("Replace", "Seal every 5 years"), ("Replace", "Coil every 20 years")]
    assert found["remarks"] == expected[::order]


@pytest.mark.covers("equipment-conditions", "replacement-interval")
@pytest.mark.parametrize(
    ("sheets", "statement"),
    [
        (item(40, 40), "qualified"),
        (item(40) | chamber(allowance=0), "qualified"),
        (item(40, 1), "qualified if replaced every 1 year"),
        (item(None, 10), "qualified if replaced every 10 years"),
        (part(required=9, interval=0.5), "qualified if replaced every 0.5 years"),
        (by_test(required=[60]) | part(interval=8), "qualified if replaced every 8 years"),
        (part(interval=0.5) | item(None), "no requirement, and only if replaced every 0.5 years"),
    ],
)
def test_an_interval_is_stated_where_it_takes_the_place_of_the_requirement(sheets, statement):
    assert of_equipment(sheets)["statement"] == statement


@pytest.mark.covers("equipment-conditions")
@either_order
def test_the_longest_ramp_allowance_is_stated(order):
    sheets = late_chamber(1)
    header, row = sheets["Accident comparison"]
    rows = [["A", *row[1:-1], 1, "V"], ["B", *row[1:-1], 2, "V"]][::order]
    found = of_equipment(sheets | {"Accident comparison": [[*header, "Component"], *rows]})
    assert found["statement"] == "qualified, with a ramp allowance of 7,200 s"


@pytest.mark.covers("test-governs")
@pytest.mark.parametrize(
    ("word", "required", "expected"),
    [("pass", 40, ("qualified", 40)), ("fail", 1, ("not qualified", 0))],
)
def test_a_type_test_governs_over_the_analysis_either_way(word, required, expected):
    assert 1 < EXPECTED / 3 < 40
    found = of_equipment(by_test(last=(word,)), part(required=required))
    assert (found["verdict"], found["life"]) == expected


@pytest.mark.covers("remaining-life-governs")
def test_a_remaining_life_governs_over_the_original_verdict():
    sheets = assessed()
    sheets["Qualified life"][1][5] = 999
    assert of_equipment(sheets)["verdict"] == "qualified"


@pytest.mark.covers("members")
def test_an_item_with_no_component_belongs_to_the_test_that_names_it():
    sheets = by_test(aged="Coil") | item(None, 10)
    sheets["Qualified life"][1][6] = None
    assert of_equipment(sheets)["statement"] == "qualified if replaced every 10 years"


@pytest.mark.covers("not-assessed")
@pytest.mark.parametrize(
    ("sheets", "text"),
    [
        (item(**DOSES), "accident"),
        (item(None, **DOSES), "required life, accident"),
        (item(), "radiation, accident"),
        (item(**DOSES) | chamber(), "none"),
        (item() | chamber(doses=(None, 1)), "radiation"),
        (item() | chamber(doses=(0, None)), "radiation"),
        (chamber(doses=(1, 2)), "thermal aging"),
        (item() | chamber(doses=(1, 2)), "normal radiation"),
        (item(**DOSES) | chamber(doses=(1, 2)), "none"),
        (part(0, 0, required=1), "accident"),
        (part(required=1, hours=1), "radiation"),
        (part(0, 0, hours=1), "required life"),
        (by_test(), "required life, radiation"),
        (by_test(radiation=40, required=[40]), "none"),
        (by_test(radiation=40) | part(required=40), "none"),
    ],
)
def test_what_is_not_assessed_for_each_kind_of_member(sheets, text):
    assert of_equipment(sheets)["not_assessed"] == text


@pytest.mark.covers("members")
def test_each_member_says_where_its_life_comes_from():
    other_part, for_the_test = part(), item(name="For the test")
    other_part["Parts"][1][1], for_the_test["Qualified life"][1][6] = "Boot", None
    found = of_equipment(
        assessed(), item(name="Wire", hours=600), for_the_test, by_test(aged="For the test"),
        other_part, chamber(),
    )  # fmt: skip
    assert found["bases"] == {
        "V / Seat": "type test",
        "V / Boot": "analysis",
        "Coil": "aging over the service periods",
        "Wire": "aging",
        "For the test": "aging, for a type test",
        "V": "accident test",
    }
    assert "Governed by: Boot (analysis)." in found["sentence"]


@pytest.mark.covers("members")
def test_letter_case_parts_equipment_only_if_one_table_has_both_spellings():
    lower = item(999, name="Boot")
    lower["Qualified life"][1][6] = "v"
    found = of_equipment(part(required=1), lower)
    assert (found["name"], found["verdict"]) == ("V", "not qualified")
    both = eqbook.calculate(frames(together(item(), lower)))
    verdicts = {
        name: value for (name, key), value in values(both, "equipment").items() if key == "verdict"
    }
    assert verdicts == {"V": "qualified", "v": "not qualified"}
    assert "similar-names" in codes(both.warnings)


def test_each_piece_has_its_own_conclusion():
    alone = item(60, 7, name="Lamp")
    alone["Qualified life"][1][6] = None
    members = (item(60, 5 + number, name=f"Seal {number}") for number in range(4))
    found = conclusions(eqbook.calculate(frames(together(alone, *members)))._workings)
    assert {one.description.item: one.description.statement for one in found} == {
        "Lamp": "qualified if replaced every 7 years",
        "V": "qualified if replaced every 5 years",
    }


def test_an_allowance_of_under_a_second_is_stated():
    statement = of_equipment(chamber(allowance=0.5 / 3600))["statement"]
    assert statement == "qualified, with a ramp allowance of 0.5 s"


def test_a_member_with_no_requirement_or_no_aging_test_gets_a_warning():
    warnings = of_equipment(item(None), item(name="Boot", hours=None))["warnings"]
    assert {"no-required-life", "not-aged"} <= warnings


def test_items_with_no_aging_test_make_no_equipment():
    calculation = eqbook.calculate(frames(item(hours=None)))
    assert "equipment" not in set(calculation.results["method"])
