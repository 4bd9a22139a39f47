"""The seal describes the record as it was laid out, and is read only exactly as it was written."""

import base64
import hashlib
import json
import zlib
from types import SimpleNamespace

import pytest

import eqbook
from eqbook.record import seal
from eqbook.record.assembly import assemble
from eqbook.version import CORRECTIONS_MADE, FORMAT_VERSION
from eqbook.xlsx.package import Package
from eqbook.xlsx.workbook import Workbook
from tests.helpers import AGING, FROZEN, frames, write_book
from tests.methods.limits import item

SHEETS = item(installed="2020-01-01") | {
    "Aging data": [
        [*AGING, "Failed"],
        ["M", 100, 900],
        ["M", 100, 700],
        ["M", 150, 90, "no"],
        ["M", 150, 60],
    ]
}
MARKER = f"eqbook seal, format {FORMAT_VERSION}"


def opened(data):
    return Workbook(Package(data, "record"))


def laid_out_and_read():
    record = assemble(eqbook.calculate(frames(SHEETS))._workings)
    return record, seal.read(opened(record.to_bytes()))


def book_of(*cells, sheets=("Verification",)):
    """A stand-in for a workbook whose sheets have these values down their first column."""
    column = {(row, 0): SimpleNamespace(value=value) for row, value in enumerate(cells)}
    return SimpleNamespace(sheets=dict.fromkeys(sheets, SimpleNamespace(cells=column)))


def packed(content, numbers=b"\n[]", after=b""):
    return base64.b64encode(zlib.compress(json.dumps(content).encode() + numbers) + after).decode()


def least(version=FORMAT_VERSION):
    return {"format": version, "eqbook": "9", "sheets": []} | dict.fromkeys(
        ("names", "header", "footer", "sources"), ""
    )


def test_each_run_is_read_back_as_it_was_laid_out():
    record, read = laid_out_and_read()
    for page, sheet in zip(record.pages, read.sheets, strict=True):
        area = [page.printed_rows, len(page.widths)] if page.printed_rows else None
        assert (sheet.name, sheet.print_area, len(sheet.charts)) == (
            page.name,
            area,
            len(page.charts),
        )
        assert sheet.page["widths"] == page.widths
        runs = page.runs[:-1] if page.name == "Verification" else page.runs
        for run, sealed in zip(runs, sheet.runs, strict=True):
            assert_same(run, sealed)


def assert_same(run, sealed):
    for key in ("row", "column", "formula", "words", "choices", "topic", "span"):
        assert getattr(sealed, key) == getattr(run, key)
    assert (sealed.count, sealed.role) == (len(run.values), run.role.name.lower())
    formats = [run.format_at(at) for at in range(sealed.count)]
    assert [sealed.format_at(at) for at in range(sealed.count)] == formats
    quantity = run.quantity
    is_kept = run.items or not run.formula or quantity.look.alarm or quantity.look.tones
    assert sealed.values == (run.values if is_kept else [])
    for at, scale in enumerate(run.scales if run.formula or run.items else [0] * sealed.count):
        rough = sealed.scale_at(at)
        assert scale * (1 - 1e-8) <= rough < 2 * scale * (1 - 1e-10) if scale else rough == 0
    if not quantity:
        return
    assert (sealed.label, sealed.unit, sealed.alarm) == (
        quantity.label,
        quantity.unit,
        quantity.look.alarm,
    )
    assert list(sealed.tones) == [text for text, _ in quantity.look.tones]
    assert (sealed.table, sealed.name, sealed.first) == (run.block, quantity.name, run.offset)
    assert (sealed.single, sealed.exhibit, sealed.symbol) == (
        run.is_single,
        run.is_exhibit,
        run.symbol,
    )
    assert sealed.source == (quantity.source if run.formula or quantity.computed else "")
    assert sealed.auxiliary == bool(run.is_auxiliary and run.formula)
    assert sealed.defined_name == quantity.defined_name
    result = (run.method, quantity.name, run.items) if run.items else ("", "", [])
    assert (sealed.method, sealed.reported, sealed.items) == result


def test_the_seal_has_what_identifies_the_record():
    record, read = laid_out_and_read()
    assert (read.format, read.release) == (FORMAT_VERSION, eqbook.__version__)
    assert (read.corrections, read.fingerprint) == (CORRECTIONS_MADE, record.document.fingerprint)
    assert (read.header, read.footer) == (record.document.header, record.document.footer)
    assert read.names == record.references.definitions()
    charts = [chart for sheet in read.sheets for chart in sheet.charts]
    assert [chart["arrhenius"] for chart in charts] == [True, False, False]


@pytest.mark.covers("fingerprint")
def test_the_fingerprint_is_the_hash_of_the_first_line_which_has_no_computed_number():
    record, read = laid_out_and_read()
    _, *pieces = record.pages[-1].runs[-1].values
    assert (max(map(len, pieces)), record.pages[-1].runs[-1].column) == (8000, 0)
    first, numbers = zlib.decompress(base64.b64decode("".join(pieces))).split(b"\n")
    digits = hashlib.sha256(first).hexdigest()[:32].upper()
    assert read.fingerprint.split("-") == [digits[at : at + 4] for at in range(0, 32, 4)]
    computed = [run.values[0] for _, run in read.runs() if run.reported in ("slope", "life")]
    assert len(computed) == 2
    for number in computed:
        assert repr(number).encode() in numbers and repr(number).encode() not in first


def test_a_number_that_is_not_finite_is_not_sealed():
    record = assemble(eqbook.calculate(frames(item()))._workings)
    next(run for run in record.formulas if run.items).values[0] = float("nan")
    with pytest.raises(ValueError, match="not JSON compliant"):
        seal.apply(record.pages, record.references, record.document, {}, [])


def test_a_record_is_sealed_so_that_it_verifies_with_its_source():
    source = write_book(SHEETS)
    path = eqbook.calculate(source).write("record.xlsx").path
    assert eqbook.verify(path, sources=[source]) == []


def test_the_least_seal_is_read_and_a_sentence_under_it_is_no_part_of_it():
    read = seal.read(book_of("eqbook seal, format 1", 5.0, MARKER, packed(least()), "A remark."))
    assert (read.release, read.corrections, read.looks) == ("9", 0, [])
    assert read.own_cells == {(2, 0), (3, 0)}


def with_a_spare_bit():
    """Base64 that decodes to the same bytes, but is not as it was written."""
    text = next(
        text for n in range(9) if (text := packed(least() | {"eqbook": "9" * n})).endswith("==")
    )
    return text[:-3] + chr(ord(text[-3]) + 1) + "=="


@pytest.mark.covers("verify")
@pytest.mark.parametrize(
    "cells",
    [
        [MARKER],
        [MARKER, packed(least())[:-8]],
        [MARKER, packed(least(), after=b"more")],
        [MARKER, with_a_spare_bit()],
        [MARKER, "!" + packed(least())],
        [MARKER, packed(least(1))],
        [MARKER, packed(least(), b"\n[[1]]")],
        [MARKER, packed({"format": FORMAT_VERSION})],
        [MARKER, packed([])],
        ["eqbook seal, format 1", packed(least(1))],
    ],
)
def test_a_changed_seal_is_refused(cells):
    with pytest.raises(seal.SealError) as caught:
        seal.read(book_of(*cells))
    assert caught.value.args == (
        "seal-damaged",
        "The seal on the sheet Verification was changed, so nothing can be checked. Use the "
        "archived copy.",
    )


@pytest.mark.parametrize("numbers", [b"\n[[]]", b"\n[[1, 2]]"])
def test_each_computed_number_must_have_its_place(numbers):
    run = {
        "row": 0,
        "column": 0,
        "count": 2,
        "role": "result",
        "values": [0, "–"],
        "computed": True,
    }
    content = least() | {"sheets": [{"name": "A", "runs": [run], "charts": [], "print_area": None}]}
    assert seal.read(book_of(MARKER, packed(content, b"\n[[7]]"))).sheets[0].runs[0].values == [
        7,
        "–",
    ]
    with pytest.raises(seal.SealError, match="seal-damaged"):
        seal.read(book_of(MARKER, packed(content, numbers)))


NOT_A_RECORD = (
    "not-a-record",
    "This is not an eqbook record. To list any workbook's formulas, use eqbook listing.",
)
MISSING = (
    "seal-damaged",
    "The seal on the sheet Verification is missing, so nothing can be checked. Use the archived "
    "copy.",
)
NEWER = (
    "newer-format",
    f"This record has format {FORMAT_VERSION + 1}, and this eqbook knows up to {FORMAT_VERSION}. "
    "Install a newer eqbook.",
)


@pytest.mark.parametrize(
    ("book", "refusal"),
    [
        (book_of(sheets=["Formula listing"]), NOT_A_RECORD),
        (book_of(sheets=["Reconciliation", "Verification"]), NOT_A_RECORD),
        (book_of(sheets=["Formula listing", "Reconciliation"]), MISSING),
        (book_of(f"eqbook seal, format {FORMAT_VERSION + 1}"), NEWER),
    ],
)
def test_a_workbook_with_no_usable_seal_says_why(book, refusal):
    with pytest.raises(seal.SealError) as caught:
        seal.read(book)
    assert caught.value.args == refusal


def test_a_seal_of_format_1_gets_the_keys_of_format_2():
    def run(key, row, count=1, column=0):
        return {"key": key, "row": row, "column": column, "count": count, "role": "working"}

    runs = [
        run("steps.end", 0, 2), run("steps.end", 2, 3), run("steps.end", 5), run("steps.end", 9),
        run("steps.end", 10, column=1), run("steps.start", 11, column=1), run("fit 1.slope", 20),
        run("fit 1.x", 30, 2), run("bands 2.to", 40), run("settings.Band", 50),
        run("constants.Horizon", 60), {"row": 70, "column": 0, "count": 1, "role": "note"},
    ]  # fmt: skip
    sheets = [
        {"name": name, "runs": runs, "charts": [], "print_area": None}
        for name in ("A", "Summary", "Reconciliation")
    ]
    read = seal.read(book_of("eqbook seal, format 1", packed(least(1) | {"sheets": sheets}, b"")))
    found = read.sheets[0].runs
    assert [run.first for run in found] == [0, 2, 5, *[0] * 9]
    assert [(run.table, run.name) for run in found[::11]] == [("steps", "end"), ("", "")]
    assert [run.name for run in found if run.single] == ["slope"]
    assert [run.topic for run in found[5:]] == ["steps", "", "", "", "settings", "constants", ""]
    assert [run.defined_name for run in found[8:]] == ["", "Band", "Horizon", ""]
    assert [sheet.runs[0].auxiliary for sheet in read.sheets] == [False, True, True]


@pytest.mark.parametrize("name", ["format-1/dc170-record.xlsx", "format-2/dc170-record.xlsx"])
def test_a_frozen_seal_has_its_fingerprint(name):
    issued = json.loads((FROZEN / "fingerprints.json").read_text("utf-8"))[name]
    assert seal.read(opened((FROZEN / name).read_bytes())).fingerprint == issued
