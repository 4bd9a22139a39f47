"""A method needs nothing but its own folder, and its line in the registry."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import ROOT, write_text

NEW_METHOD = """
from dataclasses import dataclass

from eqbook.inputs.schema import Schema, Template
from eqbook.layout.model import Result
from eqbook.methods.shared.calculation.computed import Computed
from eqbook.methods.shared.display import Digest, Display
from eqbook.methods.shared.formulas.columns import rows_of
from eqbook.methods.shared.formulas.conversions import converted
from eqbook.methods.shared.formulas.sections import Chapter, Formulas, Section
from eqbook.methods.shared.method import Method
from eqbook.methods.shared.table import name, temperature

OVENS = Schema("Ovens", (name("item", "Oven", ""), temperature("set", "Set point", "")), "")


@dataclass
class Ovens:
    tables: dict
    warnings = ()


def calculate(inputs, earlier):
    table = inputs[OVENS]
    rows = table.frame.assign(set=table.base("set"), x=1 / table.base("set"))
    return Ovens({"ovens": Computed(rows, ["x"])})


def declare(inputs, earlier):
    columns = [converted(inputs[OVENS], "set"), Result("x", "X", "1/K", "1 / {set}")]
    section = Section("Inverse", [], rows_of("ovens", "Oven", columns, "inverse"))
    return Formulas([Chapter("Inverse", "Inverse", [section])])


def display(ovens):
    rows = ovens.tables["ovens"].rows
    return Display([Digest("Ovens", "ovens", rows, ["x"], lambda row: f"X is {row['x']:.4f}.")])


METHOD = Method([OVENS], calculate, declare, display, templates={"ovens": Template("", [OVENS])})
"""


@pytest.mark.slow
def test_a_new_method_is_read_recorded_and_verified():
    shutil.copytree(ROOT / "eqbook", "eqbook")
    Path("eqbook/methods/ovens").mkdir()
    write_text(NEW_METHOD, "eqbook/methods/ovens/__init__.py")
    registry = Path("eqbook/methods/registry.py")
    registry.write_text(registry.read_text().replace('"library",', '"library", "ovens",'))
    write_text("Oven,Set point (°C)\nA,226.85\n", "ovens.csv")
    for command, words in (
        ("template ovens", "Written"),
        ("calc ovens.csv", "X is 0.0020."),
        ("verify ovens-record.xlsx", "OK"),
    ):
        done = subprocess.run(
            [sys.executable, "-m", "eqbook", *command.split()], capture_output=True
        )
        assert words in done.stdout.decode(), done.stderr
