"""The fingerprint rests on no computed digit, and those digits are checked by recalculation."""

import base64
import json
import os
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import eqbook
from eqbook.examples import EXAMPLES
from eqbook.version import FORMAT_VERSION
from tests.helpers import HISTORY, LIFE, codes, edited, write_book

# Each result lies on a boundary of rounding, of a number format or of a warning.
ON_THE_EDGE = {
    "Temperature history": [HISTORY, ["Room", 45.25, 9000, 0.8], ["Ice", 0, 9000, 0.8]],
    "Qualified life": [
        LIFE,
        *([f"Tie {n}", 0.5 + n / 10, "Room", 45.25, 87600, 10] for n in range(6)),
        ["Power of two", 1, "Room", 45.25, 8760 * 64],
        ["Half", 1, "Room", 45.25, 8760 * 12.345],
    ],
}
WRITE = "import eqbook, sys; print(*(eqbook.calculate(each).write(f'other-{each}').fingerprint for each in sys.argv[1:]))"  # noqa: E501


def inputs():
    for name, example in EXAMPLES.items():
        Path(f"{name}.xlsx").write_bytes(example.to_bytes())
    return [*(f"{name}.xlsx" for name in EXAMPLES), write_book(ON_THE_EDGE).name]


def written(paths, prefix):
    return [eqbook.calculate(path).write(f"{prefix}-{path}") for path in paths]


@pytest.mark.slow
def test_the_same_fingerprint_without_vector_instructions():
    paths = inputs()
    found = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    plain = {"NPY_DISABLE_CPU_FEATURES": " ".join(found), "OPENBLAS_CORETYPE": "Prescott"}
    command = [sys.executable, "-c", WRITE, *paths]
    other = subprocess.run(command, env=os.environ | plain, capture_output=True, text=True)
    assert other.stdout.split() == [record.fingerprint for record in written(paths, "own")]


@pytest.mark.slow
@pytest.mark.parametrize("error", [-4e-16, 4e-16])
@pytest.mark.covers("fingerprint")
def test_the_same_fingerprint_whatever_the_last_digit(monkeypatch, error):
    paths = inputs()
    own = written(paths, "own")
    with monkeypatch.context() as patch:
        for function in (np.exp, np.log):
            patch.setattr(np, function.__name__, lambda x, exact=function: exact(x) * (1 + error))
        other = written(paths, "other")
    assert [record.fingerprint for record in other] == [record.fingerprint for record in own]
    assert other[-1].path.read_bytes() != own[-1].path.read_bytes()
    assert eqbook.verify(other[-1].path, fingerprint=own[-1].fingerprint) == []


def forge(book, sheet, number):
    """Change a computed constant on one sheet, and its copy in the seal to match."""
    cells = [cell for cell in book["Verification"]["A"] if cell.value]
    pieces = cells[
        [cell.value for cell in cells].index(f"eqbook seal, format {FORMAT_VERSION}") + 1 :
    ]
    content, numbers = zlib.decompress(base64.b64decode("".join(c.value for c in pieces))).split(
        b"\n"
    )
    numbers = json.loads(numbers)
    sheets = json.loads(content)["sheets"]
    runs = [(sheet["name"], run) for sheet in sheets for run in sheet["runs"] if "computed" in run]
    for (name, _), own in zip(runs, numbers, strict=True):
        if name == sheet:
            own[:] = [value * 1.001 if abs(value - number) < 1 else value for value in own]
    for cell in (cell for row in book[sheet].iter_rows() for cell in row):
        if isinstance(cell.value, float) and abs(cell.value - number) < 1:
            cell.value *= 1.001
    for piece in pieces:
        piece.value = None
    packed = zlib.compress(content + b"\n" + json.dumps(numbers).encode())
    pieces[0].value = base64.b64encode(packed).decode()


@pytest.mark.parametrize(
    ("name", "sheet", "slope", "code"),
    [
        ("dc170", "DC-170", 5556, "result-changed"),
        ("dc170", "Reconciliation", 5556, "result-changed"),
        ("dc170", "Formula listing", 5556, "listing-differs"),
        ("class-b", "Class B", 8322, "result-changed"),
    ],
)
def test_a_number_outside_the_fingerprint_cannot_be_forged(record_of, name, sheet, slope, code):
    issued = openpyxl.load_workbook(record_of(name))["Verification"]["C2"].value
    path = edited(record_of(name), lambda book: forge(book, sheet, slope))
    found = codes(eqbook.verify(path, fingerprint=issued))
    assert code in found
    assert not found & {"fingerprint", "value-changed", "seal-damaged"}
