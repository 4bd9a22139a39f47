"""The quick calculation and the manual, without a browser."""

import math
import re
from html import unescape
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import eqbook
from eqbook.app import manual
from eqbook.app.quick_form import QuickForm
from eqbook.app.work import quick
from eqbook.app.work.versions import are_named_alike
from eqbook.inputs.model import Options
from tests.helpers import POINTS, K

TYPED = {"energy": "1", "aging_temperature": "125", "aging_time": "1000", "service": "50"}
TWO_OVENS = "120\t8000\n140\t2000"
SLOPE = math.log(4) / (1 / 393.15 - 1 / 413.15)


def answer(typed, temperature_unit="C", time_unit="h"):
    options = Options(temperature_unit=temperature_unit, time_unit=time_unit)
    return quick.answer(QuickForm(typed, options), Path())


def factor(slope, service, oven):
    return math.exp(slope * (1 / (service + 273.15) - 1 / (oven + 273.15)))


@given(st.integers(5, 15), st.integers(90, 180), st.integers(5, 200), st.integers(20, 70))
def test_the_life_is_the_arrhenius_equations_in_any_unit(tenths, oven, days, service):
    typed = {
        "energy": str(tenths / 10).replace(".", ","),
        "aging_temperature": f"{oven * 1.8 + 32:.1f}",
        "aging_time": str(days),
        "service": f"{service * 1.8 + 32:.1f}",
    }
    life = factor(tenths / 10 / K, service, oven) * days / 365
    assert answer(typed, "F", "d").working.last.value == approx(life)


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ({"data": TWO_OVENS}, SLOPE * K),
        ({"data": "Time (h),Temperature (°F)\n8000,248\n2000,284"}, SLOPE * K),
        ({"data": "\n".join(f"{t} {h}" for t, h in POINTS), "name": "=DC-170"}, 0.4791),
        (TYPED | {"energy": "", "data": TWO_OVENS}, factor(SLOPE, 50, 125) * 1000 / 8760),
        ({"data": TWO_OVENS, "service": "50"}, factor(SLOPE, 50, 120) * 8000 / 8760 / 3),
        (TYPED | {"aging_time": "", "required_life": "40"}, 40 * 8760 / factor(1 / K, 50, 125)),
    ],
)
def test_what_is_given_decides_the_answer(typed, wanted):
    assert answer(typed).working.last.value == approx(wanted, rel=1e-4)


@pytest.mark.parametrize(
    "typed",
    [
        TYPED | {"required_life": "400", "Title": "Invented", "Prepared on": "2026-01-05"},
        TYPED | {"energy": "", "data": TWO_OVENS},
        {"data": TWO_OVENS, "service": "50"},
    ],
)
def test_the_record_holds_what_the_answer_showed(typed):
    form = QuickForm(typed, Options(temperature_unit="C", time_unit="h"))
    pages = quick.answer(form, Path()).calculation, quick.as_record(form, "a4", Path())
    shown, kept = (eqbook.calculate(page.files[0].path) for page in pages)
    assert len(shown.results) > 5
    assert shown.results.equals(kept.results)
    assert [it.message for it in shown.warnings] == [it.message for it in kept.warnings]


def test_an_oven_temperature_is_the_answer_when_it_is_what_is_missing():
    last = answer(TYPED | {"aging_temperature": "", "required_life": "40"}).working.last
    assert factor(1 / K, 50, last.value) * 1000 == approx(40 * 8760)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({}, "Activation energy: type a number."),
        (TYPED | {"aging_time": "1,000"}, 'Time in the oven: "1,000" is not a plain number'),
        (TYPED | {"aging_time": "-5"}, "Aging time is -5"),
        (TYPED | {"energy": "96"}, "kJ/mol"),
        (TYPED | {"aging_time": ""}, "Give the oven's temperature and time."),
        (TYPED | {"data": TWO_OVENS}, "Leave one of them blank."),
        ({"data": "120\t8000\n140\tabout 2000"}, "Pasted aging data"),
        ({"data": "120\t8000\t3\n140\t2000\t3"}, "Pasted aging data"),
        ({"data": "120 8 000\n140 2 000"}, "Pasted aging data"),
        ({"data": "120\t8000"}, "one temperature only"),
    ],
)
def test_a_refusal_names_the_field_and_no_cell_of_the_template(typed, words):
    problems = " ".join(answer(typed).problems)
    assert words in problems
    assert ".xlsx" not in problems


@pytest.mark.parametrize(
    ("names", "are_alike"),
    [
        ("plant.xlsx|plant2.xlsx", True),
        ("plant_rev1.xlsx|plant_rev2.xlsx", True),
        ("room12 2024-01-05.csv|Copy of room12.csv", True),
        ("room1.csv|room12.csv", False),
        ("room 1.csv|room 2.csv", False),
        ("zones.csv|parts.csv", False),
    ],
)
def test_which_names_look_like_versions(names, are_alike):
    assert are_named_alike(*names.split("|")) == are_alike


def test_every_page_and_link_of_the_manual_is_there(server):
    pages, links = {}, set()
    for name in (name for name in manual._files() if name.endswith(".md")):
        pages[f"/manual/{name}"] = text = server.send(
            "GET", f"/manual/{name}?key={server.key}"
        ).text
        links |= set(
            re.findall(r'(?:href|src)="(/manual/[^"?]*)\?[^"#]*#?([^"]*)"', unescape(text))
        )
    assert len(pages) > 20
    assert [name for name, text in pages.items() if text.count("<h1") != 1] == []
    assert {path.removeprefix("/manual/") for path, _ in links} == set(manual._files()) - {
        "page.png",
        "report.png",
    }
    assert [link for link in links if link[1] and f'id="{link[1]}"' not in pages[link[0]]] == []
    assert server.send("GET", f"/manual/../pyproject.toml?key={server.key}").status == 404


def test_every_question_and_note_is_explained(server):
    reference = manual._files()["reference.md"].read_text("utf-8")
    codes = re.findall("`([a-z-]+)`", reference.partition("## Warnings")[2].partition("## ")[0])
    page = server.send("GET", f"/manual/{manual.CODES}?key={server.key}").text
    assert len(codes) > 50
    assert [code for code in codes if f'id="code-{code}"' not in page] == []
