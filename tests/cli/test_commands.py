"""The commands as a whole, and the public interface."""

import inspect
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import eqbook
from eqbook.cli import terminal
from eqbook.examples import EXAMPLES
from eqbook.methods.design_life.calculation import thermal
from eqbook.problems import progress
from eqbook.record.assembly import Record
from eqbook.record.templates import TEMPLATES
from tests.helpers import PACKAGE, POINTS, edited, run, run_json, write_text
from tests.inputs.test_tables import CSV, assert_clean


def process(*arguments, **environment):
    command = [sys.executable, "-m", "eqbook", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment)


def test_the_public_interface():
    """Released names and arguments stay. Add to these lists, and take nothing from them."""
    arguments = {
        "calculate": (
            "inputs kelvin_offset activation_energy temperature_unit time_unit date_order "
            "decimal encoding columns ignore_columns read_as"
        ),
        "verify": "path fingerprint sources engine current strict trust",
        "write_report": "record path items paper force",
        "register": "archive due uses",
        "impact": "archive new options",
        "explain": "record item quantity",
        "acceleration_factor": "slope service aging",
        "arrhenius_fit": "kelvin hours counts",
        "expected_life": "slope intercept kelvin",
        "minimum_energy": "kelvin boltzmann",
        "weighted_temperature": "slope kelvin durations",
        "Finding": "code where message",
        "WrittenRecord": "path fingerprint reconciliation changed",
    }
    assert {
        name: " ".join(inspect.signature(getattr(eqbook, name)).parameters) for name in arguments
    } == arguments
    assert set(eqbook.__all__) - set(arguments) == {
        "Calculation",
        "EqbookError",
        "Impact",
        "InputError",
        "Register",
        "ReconciliationError",
        "__version__",
    }


def test_the_json_of_calc():
    report = run_json("calc", write_text(CSV))
    assert list(report) == ["record", "fingerprint", "results", "warnings", "reconciliation"]
    assert report["results"][0] == {
        "method": "activation-energy",
        "item": "DC-170",
        "quantity": "points",
        "value": 6,
        "unit": "",
        "cell": "'DC-170'!C7",
    }
    assert set(report["warnings"][0]) == {
        "code",
        "message",
        "where",
        "kind",
        "equipment",
        "answer",
        "about",
    }
    assert set(report["reconciliation"]) == {"cells", "disagreements", "largest_difference"}
    assert set(run_json("verify", report["record"])["records"][0]) >= {
        "record",
        "ok",
        "fingerprint",
        "findings",
    }


def test_the_same_bytes_in_any_process_and_any_console():
    source = write_text(CSV.replace("DC-170", "네오프렌\x1b[2J"), "é 고무.csv")
    first = process(
        "calc",
        source,
        "-o",
        "a.xlsx",
        PYTHONHASHSEED="1",
        PYTHONIOENCODING="cp1252",
        TZ="Asia/Seoul",
    )
    second = process(
        "calc",
        source,
        "-o",
        "b.xlsx",
        "--json",
        "--steps",
        PYTHONHASHSEED="2",
        PYTHONIOENCODING="cp437",
    )
    assert (first.returncode, first.stderr, b"\x1b" in first.stdout) == (0, b"", False)
    assert json.loads(second.stdout)["results"][0]["item"] == "네오프렌 [2J"
    assert Path("a.xlsx").read_bytes() == Path("b.xlsx").read_bytes()


def test_help_loads_nothing_heavy():
    outcome = process("--help", PYTHONPROFILEIMPORTTIME="1")
    assert b"selftest" in outcome.stdout
    assert b"pandas" not in outcome.stderr
    assert run("--version").stdout == f"eqbook {eqbook.__version__}\n"


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_blank_template_is_refused(name):
    assert run("template", name).exit_code == 0
    outcome = run("calc", f"{name}.xlsx")
    assert (outcome.exit_code, outcome.stderr.count("\n"), "blank" in outcome.stderr) == (
        2,
        1,
        True,
    )
    for rule in (
        rule
        for sheet in openpyxl.load_workbook(f"{name}.xlsx")
        for rule in sheet.data_validations.dataValidation
    ):
        assert max(len(text or "") for text in (rule.formula1, rule.prompt, rule.error)) <= 255


def test_a_filled_template_is_read_without_a_stray_warning():
    def fill(book):
        assert book["Aging data"].freeze_panes == "B6"
        for row, point in enumerate(POINTS, 6):
            for column, value in enumerate(["DC-170", *point, None, None, None, "The maker"], 1):
                book["Aging data"].cell(row, column, value)

    run("template", "qualification")
    calculation = eqbook.calculate(edited("qualification.xlsx", fill))
    assert_clean(calculation)
    assert calculation.warnings == []


def test_names_are_listed_and_a_wrong_one_is_helped():
    assert run("example").stdout.split()[0] == "dc170"
    assert "design-life" in run("template").stdout
    assert 'Did you mean "dc170"' in run("example", "dc-170").stderr


def test_selftest_passes_and_reports():
    report = run_json("selftest", "-o", "report.xlsx")
    assert report["ok"]
    assert len(report["checks"]) > 75
    assert ("formualizer", report["versions"]["formualizer"]) in [
        row[:2] for row in openpyxl.load_workbook("report.xlsx").active.values
    ]


@pytest.mark.slow
def test_selftest_can_fail(monkeypatch):
    monkeypatch.setattr(thermal, "expected_life", lambda slope, intercept, kelvin: slope * 0 + 1e6)
    outcome = run("selftest")
    assert outcome.exit_code == 1
    assert "expected 266377" in outcome.stdout


def test_selftest_misses_a_formula_that_reconciliation_never_saw(monkeypatch):
    every = Record.formulas.fget
    monkeypatch.setattr(Record, "formulas", property(lambda record: every(record)[:-1]))
    monkeypatch.setattr("eqbook.record.reconcile._missing_formulas", lambda data, formulas: [])
    monkeypatch.setattr("eqbook.audit.selftest.EXAMPLES", {"dc170": EXAMPLES["dc170"]})
    failed = [check["name"] for check in run_json("selftest")["checks"] if not check["ok"]]
    assert failed == ["Reconciliation"]


def test_pdf(office, record_of):
    assert run("pdf", record_of("dc170")).exit_code == 0
    assert b"pdfaid:part>2" in Path("dc170-record.pdf").read_bytes()
    altered = edited(record_of("dc170"), lambda book: book["DC-170"].__setitem__("C29", 0.9))
    assert run("pdf", altered).exit_code == 1


def test_pdf_without_libreoffice(record_of, monkeypatch):
    monkeypatch.setattr("eqbook.xlsx.libreoffice.find", lambda: None)
    outcome = run("pdf", record_of("dc170"))
    assert (outcome.exit_code, "print from Excel" in outcome.stderr) == (2, True)


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, is_terminal):
    class AtOnce:
        def __init__(self, _, function):
            self.start = function
            self.cancel = self.join = lambda: None

    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(terminal.threading, "Timer", AtOnce)
    with terminal.showing_progress():
        progress.info("Reading [bold]")
    assert ("Reading [bold]" in stream.getvalue()) == is_terminal


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "cp850", "cp949"])
def test_a_code_page_shows_every_sign_of_ours(encoding):
    sources = "".join(path.read_text("utf-8") for path in PACKAGE.glob("[mr]*/**/*.py"))
    signs = "".join(sorted(sign for sign in set(sources) if not sign.isascii()))
    assert "−" in signs
    assert b"\\" not in signs.encode(encoding, "eqbook-respell")


def test_redirected_output_has_no_codes_for_signs():
    outcome = process("calc", write_text(CSV), "--steps", PYTHONIOENCODING="cp1252")
    assert b"X - X bar" in outcome.stdout
    assert b"\\u" not in outcome.stdout
