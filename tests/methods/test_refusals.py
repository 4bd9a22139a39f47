import pytest

from tests.helpers import AGING, CURVES, DC_170, HISTORY, LIBRARY, LIFE, PARTS, refusal
from tests.methods.by_hand import EPDM, ROOM, TEST


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Aging data": [AGING, ["A", 150, 9], ["A", 150, 8]]}, ["A2", "one temperature"]),
        ({"Aging data": [AGING, ["A", 100, 9], ["A", 150, 90]]}, ["A2", "does not fall"]),
        ({"Aging data": [AGING, ["A", 100, 9], ["A", 150, 9]]}, ["does not fall"]),
        ({"Qualified life": [LIFE, ["A", 77, 50]]}, ["B2", "kJ/mol"]),
        ({"Qualified life": [LIFE, ["A", 5, -250, 100, 1]]}, ["B2", "beyond what a spreadsheet"]),
        ({"Qualified life": [LIFE, ["A", 1, 50], ["A", 1, 60]]}, ["A3", "duplicate", "A2"]),
        (
            {"Aging data": DC_170, "Qualified life": [LIFE, ["A", "DC170", 50]]},
            ["B2", 'Did you mean "DC-170"'],
        ),
        ({"Temperature history": ROOM}, ["--activation-energy"]),
        (
            {"S": [HISTORY, ["Room 1", 30, 1], ["Room 2", 30, 1]], "T": [LIFE, ["A", 1, "Room 1"]]},
            ['"Room 2" has no'],
        ),
        (
            {"Temperature history": [HISTORY, ["R", 30, 1, 0.8], ["R", 40, 1, 0.9]]},
            ["D3", "differs"],
        ),
        ({"Materials": EPDM}, ["nothing to calculate"]),
        (
            {"Materials": [LIBRARY, ["M", 1]], "Parts": [PARTS, ["C", "P", "M", 50]]},
            ["D2", "Intercept"],
        ),
        (
            {"Materials": [LIBRARY, ["M"]], "Parts": [PARTS, ["C", "P", "M", 50]]},
            ["B2", "no slope"],
        ),
        (
            {"Materials": [LIBRARY, ["M", 1, None, -20]], "Parts": [PARTS, ["C", "P", "M", 50, 5]]},
            ["C2", "Dose limit"],
        ),
        (
            {"Materials": [LIBRARY, ["M", 1, None, 900]], "Parts": [PARTS, ["C", "P", "M", 50]]},
            ["intercept"],
        ),
        ({"Accident curves": [CURVES, ["P", 0, 9], ["P", 5, 9], ["P", 4, 9]]}, ["B4", "in order"]),
        ({"Type tests": [TEST, ["C", "P", "DBE", "pass", 5, 7]]}, ["G2", "Hold time"]),
    ],
)
def test_refusals_name_the_place_and_the_cure(sheets, words):
    message = refusal(sheets)
    assert [word for word in words if word not in message] == []
