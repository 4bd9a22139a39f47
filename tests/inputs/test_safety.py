"""Damaged files, limits, and writing that never loses anything."""

import errno
import os
import struct
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import eqbook
from eqbook.inputs.feedback import UNFORESEEN
from eqbook.inputs.logs.readings import arrays
from tests.helpers import (
    AGING,
    DC_170,
    LIBRARY,
    PARTS,
    STEPS,
    parts_of,
    refusal,
    run,
    saved,
    substituted,
    write_book,
    write_text,
    zipped,
)
from tests.inputs.test_logs import PLAIN, export
from tests.inputs.test_tables import CSV

SEEDS = [
    CSV,
    CSV.replace(",", ";"),
    PLAIN,
    export("Tag;Date;Time;Value;Unit", "A;{t:%d/%m/%y};{t:%I:%M %p};{comma};C"),
    "1\nM\n2\n2\n100 900\n150 90\n0\n",
    "Item,Ea (eV),Service temperature (F),Installed\nA,0.9,120,01/13/2020\n",
]
JUNK = [
    *',;\t"\n\r .-:/0159eE%°()#=\0',
    "١٢",
    "²",
    "1e999",
    "nan",
    "PM",
    "MATERIAL:",
    "9" * 30,
    "Time",
    "\x1b[2J",
]


def damaged_files():
    book = write_book({"S": DC_170}).read_bytes()
    entities = substituted(book, "S", "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet')
    huge = bytearray(book)
    struct.pack_into("<I", huge, huge.index(b"PK\x01\x02") + 24, 2**30)
    return {
        "empty": b"",
        "cut off": book[:900],
        "encrypted": b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"),
        "workbook": b"\x89PNG\r\n\0\1\2\3",
        ".xlsx workbook": zipped({"word/document.xml": "<a/>"}),
        "entities": entities,
        "1 GiB": bytes(huge),
    }


@pytest.mark.parametrize("command", ["calc", "verify", "diff", "listing", "pdf"])
def test_every_command_has_a_plain_message_for_a_damaged_file(command):
    for words, data in damaged_files().items():
        path = saved(data, "bad.xlsx")
        outcome = run(command, path, *([path] if command == "diff" else []))
        assert outcome.exit_code == (1 if command == "verify" else 2)
        assert words in outcome.output
        assert "bad.xlsx" in outcome.output


def test_a_last_row_of_names_alone_is_no_note():
    history = write_text("History,Temperature (°C),Duration (h)\nRoom,40,5\n", "room.csv")
    items = write_text(
        "Item,Ea (eV),Service temperature (°C)\nA,1,50\nThe long named relay coil,10-degree "
        "rule,Room\n"
    )
    assert "The long named relay coil" in set(eqbook.calculate(items, history).results["item"])


def test_too_many_rows():
    assert "50,000 rows" in refusal(write_text(",".join(AGING) + "\n" + "M,100,5\n" * 50_001))


def test_too_many_readings(monkeypatch):
    monkeypatch.setattr(arrays, "MOST_READINGS", 5)
    assert "more than 5 readings" in refusal(write_text(PLAIN), activation_energy=0.8)


def test_too_many_formulas():
    sheets = {
        "Materials": [LIBRARY, *[["M", 1, None, -20, 1e8]] * 500],
        "Accident steps": [STEPS, *[["P", 100, 1]] * 2500],
        "Parts": [
            [*PARTS, "Accident profile"],
            *(["C", f"P{n}", "M", 40, 1, 1, "P"] for n in range(100)),
        ],
    }
    assert "5,000,000 formulas" in refusal(sheets)


@settings(max_examples=settings().max_examples * 25)
@given(
    st.sampled_from(SEEDS),
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 6), st.sampled_from(JUNK)), min_size=1, max_size=4
    ),
)
def test_mangled_text_gives_a_result_or_a_refusal(text, changes):
    for share, length, junk in changes:
        at = int(share * len(text))
        text = text[:at] + junk + text[at + length :]
    try:
        outcome = eqbook.calculate(write_text(text), activation_energy=0.8).results
    except eqbook.InputError as error:
        assert all(
            problem.startswith("aging.csv") and "\x1b" not in problem for problem in error.problems
        )
    else:
        assert outcome["value"].notna().all()


@settings(max_examples=settings().max_examples * 10)
@given(st.randoms(use_true_random=True))
def test_a_mangled_workbook_gives_a_result_or_a_refusal(random):
    parts = parts_of(write_book({"S": [*DC_170, ["DC-170", 220, "=40*50"]]}).read_bytes())
    name = random.choice([name for name in parts if name.startswith("xl/") and "theme" not in name])
    at = random.randrange(len(parts[name]))
    parts[name] = (
        parts[name][:at]
        + random.choice([b"", b"9", b"-", b"<", b'"', b"Z"])
        + parts[name][at + random.randrange(3) :]
    )
    path = saved(zipped(parts))
    with suppress(eqbook.InputError):
        assert not eqbook.calculate(path).results.empty
    assert run("listing", path).exit_code in (0, 2)


def test_nothing_is_overwritten_without_force_and_an_input_never():
    source = write_text(CSV)
    assert run("calc", source).exit_code == 0
    first = Path("aging-record.xlsx").read_bytes()
    again = run("calc", source)
    assert (again.exit_code, "unchanged" in again.stdout) == (0, True)
    other = run("calc", source, "--kelvin-offset", 273)
    assert (other.exit_code, "--force" in other.stderr) == (2, True)
    assert (
        "never overwritten"
        in run("calc", "aging-record.xlsx", "-o", "./aging-record.xlsx", "--force").stderr
    )
    assert Path("aging-record.xlsx").read_bytes() == first
    assert run("calc", source, "--kelvin-offset", 273, "--force").exit_code == 0
    assert Path("aging-record.xlsx").read_bytes() != first


@pytest.mark.parametrize(
    ("owner", "step", "error", "status", "words"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space"), 2, "disk is full"),
        (Path, "replace", PermissionError(errno.EACCES, "Denied"), 2, "open in Excel"),
        (os, "fsync", KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_a_failed_write_leaves_the_old_record_whole(monkeypatch, owner, step, error, status, words):
    def fail(*_):
        raise error

    source, old = write_text(CSV), saved(b"the old record", "aging-record.xlsx")
    monkeypatch.setattr(owner, step, fail)
    outcome = run("calc", source, "--force")
    assert (outcome.exit_code, words in outcome.stderr) == (status, True)
    assert old.read_bytes() == b"the old record"
    assert set(Path().iterdir()) == {source, old}


def test_a_table_with_no_temperature_is_never_weighed_as_a_log():
    text = "Material,Dose limit (rad)\nM,5\nTime (h),Temp (C)\n1,40\n2,41\n3,42\n"
    assert UNFORESEEN not in refusal(write_text(text))


def test_what_a_library_raises_is_a_refusal(monkeypatch):
    monkeypatch.setattr("eqbook.inputs.formats.text.encoding_of", lambda *_: 1 / 0)
    assert f"aging.csv: {UNFORESEEN}" in refusal(write_text("a,b\n"))
