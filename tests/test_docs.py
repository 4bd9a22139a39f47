"""Every command and Python example in the docs runs, and what is generated is not stale."""

import re
import shlex
from pathlib import Path

import openpyxl
import pypdf
import pytest

import eqbook
from docs import traceability
from docs.regenerate import regenerate
from docs.rules import RULES, Rule
from eqbook.examples import EXAMPLES
from tests.helpers import ROOT, about, run, write_text

PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/**/*.md")),
    *sorted(ROOT.glob("worked_examples/**/*.md")),
]
VARIES = re.compile(r"^eqbook \d.*|SHA-256 \w{64}|(?:[0-9A-F]{4}-){7}[0-9A-F]{4}")


def name_of(path):
    return path.relative_to(ROOT).as_posix()


def run_commands(text):
    """Output is checked where a page shows some. In it, ... stands for anything."""
    for command, shown in re.findall(r"^\$ eqbook (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
        outcome = run(*shlex.split(command))
        if shown:
            assert re.search(
                ".*".join(map(re.escape, shown.strip().split("..."))), outcome.output, re.DOTALL
            )
        else:
            assert outcome.exit_code == 0, outcome.output


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```" in page.read_text("utf-8")], ids=name_of
)
def test_the_examples_run(page, request):
    text = page.read_text("utf-8")
    if "$ eqbook pdf" in text:
        request.getfixturevalue("office")
    for language, file, body in re.findall(r"^```(\w+) ?(.*)\n((?:.*\n)*?)```", text, re.MULTILINE):
        assert language in ("csv", "console", "python", "sh", "text")
        if language == "csv":
            write_text(body, file)
        elif language == "console":
            run_commands(body)
        elif language == "python":
            exec(body, {})


def test_the_first_line_of_the_readme():
    (path,) = re.findall(r"python -m eqbook calc (\S+)", PAGES[0].read_text("utf-8"))
    assert "0.48 eV, lower limit 0.44 eV; slope 5556.00 K" in run("calc", ROOT / path).stdout


def test_links_lead_somewhere():
    links = (
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    )
    assert [
        (name_of(page), target) for page, target in links if not (page.parent / target).exists()
    ] == []


def test_every_code_is_in_the_reference():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("eqbook/**/*.py"))
    codes = set(
        re.findall(r'(?:warn\(|Finding\(|SealError\(|yield \(?)\s*"([a-z]+-[a-z-]+)",', source)
    )
    assert len(codes) > 50
    assert codes <= set(re.findall("`([a-z-]+)`", (ROOT / "docs/reference.md").read_text("utf-8")))


@pytest.mark.slow
def test_every_quantity_is_in_the_reference(record_of):
    reference = (ROOT / "docs/reference.md").read_text("utf-8")
    listed = {
        (method, quantity)
        for method, row in re.findall(r"^\| `([a-z-]+)` \|(.*)", reference, re.MULTILINE)
        for quantity in re.findall(r"`(\w+)`", row)
    }
    for name in EXAMPLES:
        results = eqbook.calculate(record_of(name)).results
        assert set(zip(results["method"], results["quantity"], strict=True)) <= listed


def without(name):
    return {title: [rule for rule in rules if rule.name != name] for title, rules in RULES.items()}


@pytest.mark.parametrize(
    ("rules", "fault"),
    [
        (RULES | {"New": [Rule("new", "", "")]}, "The rule new has no test."),
        (without("heat-rise"), "No rule has mean_rate among its equations."),
        (without("heat-rise"), "A test covers heat-rise, but there is no such rule."),
        (without("survives"), "No rule has parts.survives among its conditions."),
        (RULES | {"New": [Rule("units", "", "", "gone")]}, "A rule has gone among its equations"),
        (RULES | {"New": [Rule("units", "", "", figures="a.b")]}, "No published figure is of a.b."),
    ],
)
def test_the_traceability_table_is_not_made_with_a_gap(rules, fault):
    with pytest.raises(traceability.UntracedError, match=fault):
        traceability.traced(rules)


def test_it_is_not_made_for_a_condition_with_no_pair(monkeypatch):
    assert traceability.traced(RULES).keys() == RULES.keys()
    monkeypatch.setattr(traceability, "PAIRS", traceability.PAIRS[1:])
    with pytest.raises(traceability.UntracedError, match="test_dose_given has no pair"):
        traceability.traced(RULES)


def content(path):
    """What a file says, apart from what varies with the versions of the libraries."""
    if path.suffix == ".md":
        return [path.read_text("utf-8")]
    if path.suffix == ".pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
        return re.findall(r"= ?[−\d.]+", text)
    sheets = (sheet for sheet in openpyxl.load_workbook(path) if sheet.title != "Verification")
    cells = (cell for sheet in sheets for row in sheet.iter_rows() for cell in row)
    return [
        listed
        for cell in cells
        if cell.value is not None
        for listed in (
            cell.coordinate,
            VARIES.sub("", cell.value) if cell.data_type == "s" else cell.value,
        )
    ]


@pytest.mark.slow
def test_generated_files_are_not_stale():
    regenerate(Path())
    fresh = {path for path in Path().rglob("*") if path.is_file()}
    kept = (
        path for folder in ("templates", "worked_examples") for path in (ROOT / folder).rglob("*.*")
    )
    assert {path.relative_to(ROOT) for path in kept} <= fresh
    stale = [path for path in fresh if content(ROOT / path) != list(map(about, content(path)))]
    assert stale == [], "run: python -m docs.regenerate"
