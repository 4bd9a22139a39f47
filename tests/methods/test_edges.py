"""Rows that must not affect each other, lives at 0, and evidence that is refused."""

import pytest
from pytest import approx

import eqbook
from eqbook.methods.shared.equations import meets, misses
from tests.helpers import frames, refusal, values
from tests.methods.limits import DOSES, EXPECTED, by_dose, by_test, item, part, together


def calculated(*inputs):
    calculation = eqbook.calculate(frames(together(*inputs)))
    calculation.write("record.xlsx", force=True)
    return calculation


def renamed(sheets, name):
    header, *rows = sheets["Type tests"]
    return {"Type tests": [header, *([row[0], name, *row[2:]] for row in rows)]}


@pytest.mark.covers("long-enough", "aged-first")
def test_each_type_test_has_its_own_requirement_and_its_own_items():
    others = renamed(by_test(aged="Coil", required=[5]), "Boot"), item(999)
    found = values(
        calculated(
            renamed(by_test(aged=10, required=[10]), "Seal"), by_test(required=[41]), *others
        )
    )
    reasons = [found[f"V / {name}", "reason"] for name in ("Seal", "Seat", "Boot")]
    assert reasons == ["none", "the life is shorter than required", "Coil fails"]


@pytest.mark.parametrize(
    ("sheets", "messages"),
    [
        (by_test(aged=0.5, required=[2]), ["its life by test is 0.5 yr, and 2 yr are required."]),
        (by_test(required=[40]), []),
        (by_test(last=["fail"], required=[40]), []),
    ],
)
def test_a_sound_test_that_is_too_short_gets_a_warning(sheets, messages):
    found = [one for one in calculated(sheets).warnings if one.code == "short-of-required"]
    assert [(one.where[-2:], one.message) for one in found] == [
        ("B2", f"V / Seat: {message}") for message in messages
    ]


@pytest.mark.parametrize(("dose", "life"), [(5e7, 0), (4.95e7, 0.5)])
def test_a_tested_part_may_have_little_or_no_life_by_analysis(dose, life):
    assert values(calculated(by_test(), part(1e6, dose)))["V / Seat", "analysis_life"] == approx(
        life
    )


@pytest.mark.covers("survives")
def test_no_life_is_below_0():
    assert values(calculated(by_dose(2e8)))["Coil", "qualified_life"] == 0


@pytest.mark.parametrize("others", [[], [item(name="Aged")]])
def test_an_item_with_no_aging_test_is_not_judged(others):
    found = values(calculated(item(hours=None, test_dose=1e8), *others))
    assert not {("Coil", "reason"), ("Coil", "verdict")} & found.keys()


@pytest.mark.parametrize(
    "sheets", [part(0.5, 0, limit=None), part(0, 0.5, limit=None), part(0, 0, beta=0.5, limit=None)]
)
def test_any_dose_on_a_material_with_no_dose_limit_is_refused(sheets):
    assert refusal(sheets).endswith(
        "Parts!C2: the part gets a dose, but no record of its material has a Dose limit. Add one "
        "in Materials."
    )


def test_a_small_dose_is_judged_where_only_another_material_has_no_limit():
    other = part(0, 0, limit=None)
    other["Parts"][1][1:3], other["Materials"][1][0] = ["Boot", "Felt"], "Felt"
    assert values(calculated(part(0.5, 0), other))["V", "verdict"] == "qualified"


def test_a_test_that_names_an_item_with_no_life_is_refused():
    assert refusal(by_test(aged="Coil") | item(hours=None)).endswith(
        "Type tests!H3: that item has no qualified life. Give it an aging temperature and an aging "
        "time."
    )


@pytest.mark.covers("reconciliation")
@pytest.mark.parametrize(
    ("sheets", "column", "scale"),
    [
        (item(**DOSES), ("aged items", "qualified_life"), 0),
        (item(**DOSES | {"dose_rate": 1e7}), ("aged items", "qualified_life"), 20),
        (item(**DOSES | {"dose_rate": 0.5}), ("aged items", "radiation_life"), 4e8),
        (item(**DOSES | {"dose_rate": 0}), ("aged items", "radiation_life"), 0),
        (part(), ("parts", "design_life"), EXPECTED),
        (part(1e7, 0), ("parts", "design_life"), 0),
    ],
)
def test_a_life_that_is_a_difference_is_compared_on_the_scale_of_its_terms(sheets, column, scale):
    pages = eqbook.calculate(frames(sheets))._workings.pages
    assert next(page.placed[column] for page in pages if column in page.placed).scale == approx(
        [scale]
    )


@pytest.mark.covers("round-off")
def test_0_meets_a_limit_of_0():
    assert meets(0.0, 0.0) and not misses(0.0, 0.0)
