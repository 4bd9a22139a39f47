"""Questions, their answers, and the notes that need none."""

from datetime import date, datetime, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import eqbook
from eqbook.examples import EXAMPLES
from eqbook.methods.questions.names import almost_equal
from eqbook.record.templates import TEMPLATES, template_bytes
from eqbook.xlsx.engine import Engine
from tests.helpers import (
    LIFE,
    calculate,
    codes,
    edited,
    frames,
    refusal,
    run,
    run_json,
    saved,
    values,
    write_book,
    write_text,
)
from tests.methods.by_hand import factor
from tests.methods.test_slips import DOSE, SERVICE, SPRAY
from tests.methods.valve import COIL, SEAT_AGING, added, answer, concluded, typed, valve

ANSWERS = ["Question", "About", "Answer"]
IN_FAHRENHEIT = [
    [*LIFE, "Component"],
    *([f"{name} coil", 1, 50, 268, 300, 40, name] for name in "AB"),
]


def conclusions_of(calculation):
    found = values(calculation, "equipment").items()
    return {name: value for (name, key), value in found if key == "conclusion"}


@pytest.mark.covers("answers")
@pytest.mark.parametrize(
    ("code", "about", "is_answered"),
    [
        ("implausible", "A", True),
        ("implausible", "A coil", True),
        ("Implausible", "a  COIL", True),
        ("differs", "A", False),
        ("implausible", "A coils", False),
        ("no-source", "A", False),
    ],
)
def test_an_answer_closes_only_the_question_that_it_names(code, about, is_answered):
    found = calculate(
        {"Qualified life": IN_FAHRENHEIT, "Answers": [ANSWERS, [code, about, "Glass."]]}
    )
    expected = "qualified" if is_answered else "open questions"
    assert conclusions_of(found) == {"A": expected, "B": "open questions"}
    assert ("unused-answer" in codes(found.warnings)) != is_answered


@pytest.mark.covers("answers")
def test_a_blank_answer_is_refused():
    rows = [ANSWERS, ["implausible", "A", None]]
    assert "Answers!C2" in refusal({"Qualified life": IN_FAHRENHEIT, "Answers": rows})


def test_a_question_gives_what_is_at_stake_and_the_row_that_answers_it():
    life = factor(1, 50, (268 - 32) / 1.8) * 300 / 8760
    printed = run("calc", write_book({"Qualified life": IN_FAHRENHEIT})).stdout
    assert f"At 268 °F the thermal life is {life:.4g} years, and 40 are required." in printed
    assert 'add a row to Answers: Question "implausible", About "A coil"' in printed


def test_the_json_says_what_kind_a_warning_is_and_whom_it_concerns():
    sheets = {"Qualified life": IN_FAHRENHEIT, "Answers": [ANSWERS, ["implausible", "B", "Glass."]]}
    warnings = run_json("calc", write_book(sheets))["warnings"]
    assert [(w["code"], w["kind"], w["equipment"], w["answer"]) for w in warnings] == [
        ("implausible", "question", ["A"], None),
        ("implausible", "question", ["B"], "Glass."),
        ("no-source", "note", ["A"], None),
        ("no-source", "note", ["B"], None),
    ]


def test_a_warning_still_equals_a_finding():
    warning = calculate({"Qualified life": IN_FAHRENHEIT}).warnings[0]
    assert eqbook.Finding(warning.code, warning.where, warning.message) in {warning}


@pytest.mark.covers("questions")
def test_questions_with_one_cause_are_one_and_take_one_answer():
    short = typed(("Temperature history", 0), "Duration (d)", 20)
    found, (question,) = concluded(short)
    assert (found["open_questions"], question.about) == (1, "Drywell")
    assert concluded(short, answer("short-history", "Drywell"))[0]["conclusion"] == "qualified"


@pytest.mark.covers("questions")
@pytest.mark.parametrize(("share", "kind"), [(0.999, "note"), (1.001, "question")])
def test_the_ten_degree_rule_is_a_question_only_if_its_own_life_would_fail(share, kind):
    by_the_rule = 2 ** ((100 - 40) / 10) * 2000 / 8760
    row = ["Relay", "10-degree rule", 40, 100, 2000, by_the_rule * share]
    warnings = calculate({"Qualified life": [LIFE, row]}).warnings
    assert [w.kind for w in warnings if w.code == "ten-degree-not-conservative"] == [kind]


@pytest.mark.covers("answers", "no-conflict")
@pytest.mark.parametrize(
    ("slip", "about"), [(typed(COIL, DOSE, 1e7), "Coil"), (typed(SEAT_AGING, SERVICE, 40), "V")]
)
def test_a_conflict_fails_until_it_is_answered(slip, about):
    assert concluded(slip, answer("conflict", "V / Seal"))[0]["verdict"] == "not qualified"
    found, _ = concluded(slip, answer("conflict", about), write=True)
    assert (found["verdict"], found["conclusion"]) == ("qualified", "qualified")


def test_an_answer_to_one_conflict_does_not_cover_a_new_one_in_the_record():
    changes = (typed(COIL, DOSE, 1e7), answer("conflict", "Coil"))
    assert live_conclusion(changes, "Parts", DOSE, 1e6) == "not qualified"


def live_conclusion(changes, sheet, heading, value):
    """The conclusion that the record's formulas give after a column's first cell is typed over."""
    calculation = eqbook.calculate(frames(valve(*changes)))
    results = calculation.results.query("quantity == 'conclusion'")
    assert results["value"].tolist() == ["qualified"]

    def type_over(book):
        column = [cell.value for cell in book[sheet][1]].index(heading)
        book[sheet].cell(2, column + 1).value = value

    engine = Engine(edited(calculation.write("record.xlsx").path, type_over).read_bytes())
    name, address = results["cell"].iloc[0].split("!")
    row, column = openpyxl.utils.coordinate_to_tuple(address)
    return engine.value(name.strip("'"), row - 1, column - 1)


@pytest.mark.slow
@pytest.mark.covers("conclusion", "live-checks")
@pytest.mark.parametrize(
    ("sheet", "heading", "value", "expected"),
    [
        ("Requirements", "Met", "no", "not qualified"),
        ("Requirements", "Met", None, "not qualified"),
        ("Qualified life", DOSE, 1e7, "not qualified"),
        ("Qualified life", DOSE, "see note", "not qualified"),
        ("Accident comparison", "Plant dose (rad)", 1.06e8, "not qualified"),
        ("Accident comparison", "Plant dose (rad)", 1.04e8, "qualified"),
    ],
)
def test_the_conclusion_is_live(sheet, heading, value, expected):
    assert live_conclusion([added("Requirements", SPRAY)], sheet, heading, value) == expected


def test_a_requirement_of_unknown_equipment_is_refused():
    sheets = valve(added("Requirements", SPRAY | {"Component": "W"}))
    assert 'no equipment named "W" is calculated' in refusal(sheets)


def test_a_matter_that_requirements_covers_is_not_listed_as_unassessed():
    calculate(valve(added("Requirements", SPRAY))).write("record.xlsx")
    texts = (row[0] for row in openpyxl.load_workbook("record.xlsx")["Summary"].values)
    (limits,) = (text for text in texts if "10 CFR" in str(text))
    assert limits.startswith("eqbook does not assess humidity, submergence, seismic loads,")
    assert "the engineer's judgement" in limits


def test_a_misspelt_history_with_no_energy_is_refused_with_the_name_that_is_used():
    history = [
        ["History", "Temperature (°C)", "Duration (d)"],
        ["Drywell", 40, 365],
        ["Drywel", 70, 9],
    ]
    items = [LIFE, ["Coil", 1, "Drywell", 125, 720, 40]]
    assert 'Did you mean "Drywell"?' in refusal(
        {"Temperature history": history, "Qualified life": items}
    )


@given(st.text("abcdefgh", min_size=3, max_size=9), st.integers(0, 8), st.sampled_from(["", "x"]))
def test_one_letter_makes_a_name_similar_and_one_digit_does_not(word, place, letter):
    place %= len(word)
    slip = word[:place] + letter + word[place + 1 :]
    assert list(almost_equal([f"{slip} 12", f"{word} 13"], [f"{word} 12"])) == [
        (f"{slip} 12", f"{word} 12")
    ]


@pytest.mark.covers("questions")
def test_a_revision_keeps_a_question_on_how_a_log_was_read():
    days = (datetime(2024, 1, 1) + timedelta(day) for day in range(366))
    lines = (f"{day:%Y-%m-%d %H:%M},{5 if day.timetuple().tm_yday == 9 else 45}" for day in days)
    log = write_text("\n".join(["Time,Temperature (°C)", *lines]), "room.csv")
    first = calculate({"Qualified life": [LIFE, ["Coil", 1, "room", 125, 720, 40]]}, log)
    revision = calculate(first.write("first.xlsx").path)
    assert conclusions_of(first) == conclusions_of(revision) == {"Coil": "open questions"}
    assert eqbook.verify(revision.write("second.xlsx").path) == []
    answers = write_text("Question,About,Answer\nspike,room,The door was open.", "answers.csv")
    assert conclusions_of(calculate("second.xlsx", answers)) == {"Coil": "qualified"}


def test_a_date_that_is_entered_after_issue_changes_no_question():
    sheets = {"Qualified life": [[*LIFE, "Installed"], ["Coil", 1, 50, 125, 720, 40, "2020-01-01"]]}
    record = calculate(sheets).write("record.xlsx").path

    def sign(book):
        (label,) = (cell for cell in book["Record"]["A"] if cell.value == "Prepared on")
        label.offset(0, 1).value = date(2025, 1, 1)

    assert eqbook.verify(signed := edited(record, sign)) == []
    assert conclusions_of(calculate(signed)) == {"Coil": "qualified"}


@pytest.mark.parametrize("name", EXAMPLES)
def test_only_one_example_has_an_open_question_and_none_an_unused_answer(name):
    warnings = calculate(saved(EXAMPLES[name].to_bytes())).warnings
    assert any(warning.is_open for warning in warnings) == (name == "neoprene")
    assert "unused-answer" not in codes(warnings)


@pytest.mark.parametrize(
    ("name", "has_equipment"),
    [("activation-energy", False), ("type-test", True), ("qualification", True)],
)
def test_a_template_has_answers_and_with_equipment_also_requirements(name, has_equipment):
    names = openpyxl.load_workbook(saved(template_bytes(TEMPLATES[name]))).sheetnames
    assert (names.count("Answers"), names.count("Requirements")) == (1, has_equipment)
