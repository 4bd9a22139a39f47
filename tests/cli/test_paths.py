"""Wildcards, folders that cannot be searched, and files that another program holds."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from eqbook import files
from eqbook.problems import InputError
from tests.helpers import FROZEN, PACKAGE, run, run_json

RECORD = FROZEN / "format-2/dc170-record.xlsx"
posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such names or links")


def copies(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(RECORD, name)


def verified(*arguments):
    records = run_json("verify", *arguments)["records"]
    return {Path(record["record"]).as_posix(): record["ok"] for record in records}


def test_brackets_are_no_pattern_even_where_click_would_expand_them():
    copies("rec1.xlsx")
    Path("rec[1].xlsx").write_text("not a record")
    as_on_windows = (
        "import os, types, click.core, eqbook.cli;"
        "click.core.os = types.SimpleNamespace(**vars(os) | {'name': 'nt'}); eqbook.cli.main()"
    )
    outcome = subprocess.run(
        [sys.executable, "-c", as_on_windows, "verify", "rec[1].xlsx"],
        capture_output=True,
        env=os.environ | {"PYTHONPATH": str(PACKAGE.parent)},
    )
    assert (outcome.returncode, outcome.stdout.split()[:2]) == (1, [b"FAILED", b"rec[1].xlsx"])
    assert run("verify", "rec[12].xlsx").exit_code == 2


def test_stars_and_question_marks_are_expanded():
    copies("unit [1]/a1.xlsx", "unit [1]/a22.xlsx", "unit 1/a3.xlsx")
    assert list(verified("unit [1]/a?.xlsx")) == ["unit [1]/a1.xlsx"]
    assert list(verified("unit [1]/*.xlsx")) == ["unit [1]/a1.xlsx", "unit [1]/a22.xlsx"]
    assert run_json("diff", "unit [1]/*.xlsx")["changes"] == []
    assert run("explain", "unit 1/*.xlsx", "DC-170").exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("verify", "b*.xlsx"), "no such file"),
        (("calc", "b*.xlsx", "-o", "out.xlsx"), "no such file"),
        (("report", "a*.xlsx"), "Name one of them"),
        (("diff", "a*.xlsx", "a1.xlsx"), "Name two files, not 3"),
        (("explain", "a1.xlsx", "a?.xlsx"), 'no item "a?.xlsx"'),
    ],
)
def test_a_pattern_that_does_not_fit_is_refused(arguments, words):
    copies("a1.xlsx", "a2.xlsx")
    outcome = run(*arguments)
    assert (outcome.exit_code, words in outcome.stderr) == (2, True)


@posix
def test_a_file_with_a_star_in_its_name_is_no_pattern():
    copies("a*.xlsx", "a1.xlsx")
    assert list(verified("a*.xlsx")) == ["a*.xlsx"]


def deny(monkeypatch, owner, function, name):
    """Permissions do not bind root, so the system's refusal is imitated."""
    real = getattr(owner, function)

    def refusing(path, *arguments, **options):
        if not isinstance(path, int) and Path(path).name == name:
            raise PermissionError(errno.EACCES, "Permission denied", os.fspath(path))
        return real(path, *arguments, **options)

    monkeypatch.setattr(owner, function, refusing)


def test_a_subfolder_that_cannot_be_searched_fails_the_sweep(monkeypatch):
    copies("archive/a.xlsx", "archive/locked/b.xlsx")
    deny(monkeypatch, os, "scandir", "locked")
    outcome = run("verify", "archive")
    assert outcome.exit_code == 1
    assert "no record in it was verified. Ask for permission" in outcome.stdout
    assert "1 verified, 1 failed." in outcome.stdout
    assert verified("archive/locked") == {"archive/locked": False}


def test_a_pdf_that_cannot_be_opened_fails_the_sweep(monkeypatch):
    copies("archive/a.xlsx", "archive/signed.pdf")
    deny(monkeypatch, Path, "open", "signed.pdf")
    assert verified("archive") == {"archive/a.xlsx": True, "archive/signed.pdf": False}


@pytest.mark.skipif(sys.platform != "linux", reason="It needs Linux's limit of 4,096 characters")
@pytest.mark.parametrize("name", ["b" * 200 + ".xlsx", "b" * 200 + ".pdf", "c" * 200 + "/b.xlsx"])
def test_an_over_long_path_fails_the_sweep(tmp_path, monkeypatch, name):
    copies("archive/a.xlsx")
    deep = Path("archive", *["d" * 199] * 20)
    deep.mkdir(parents=True)
    monkeypatch.chdir(deep)
    copies(name)
    monkeypatch.chdir(tmp_path)
    outcome = run("verify", "archive")
    assert (outcome.exit_code, "Its path is too long" in outcome.stdout) == (1, True)


def test_windows_calls_an_over_long_path_not_found(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InputError, match="Its path is too long"):
        files.read_file(Path(*["folder"] * 40, "a.xlsx"))
    with pytest.raises(InputError, match="no such file"):
        files.read_file(Path("a.xlsx"))


@posix
def test_linked_folders_are_searched_once_and_a_broken_link_fails():
    copies("archive/a.xlsx", "elsewhere/b.xlsx")
    Path("archive/linked").symlink_to("../elsewhere")
    Path("archive/loop").symlink_to(".")
    Path("archive/lost.xlsx").symlink_to("nowhere")
    assert verified("archive") == {
        "archive/a.xlsx": True,
        "archive/linked/b.xlsx": True,
        "archive/lost.xlsx": False,
    }


@pytest.mark.parametrize(("refusals", "content"), [(3, b"new"), (99, b"old")])
def test_the_rename_is_tried_again_while_a_scanner_holds_the_file(monkeypatch, refusals, content):
    rename, attempts = Path.replace, iter(range(refusals))

    def held(draft, path):
        if next(attempts, None) is not None:
            raise PermissionError(errno.EACCES, "The file is in use")
        return rename(draft, path)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)
    (path := Path("record.xlsx")).write_bytes(b"old")
    if content == b"new":
        files.save(path, b"new", force=True)
    else:
        with pytest.raises(InputError, match="If it is open in Excel, close it"):
            files.save(path, b"new", force=True)
    assert (path.read_bytes(), list(Path().iterdir())) == (content, [path])
