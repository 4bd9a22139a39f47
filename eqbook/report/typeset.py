"""Typesetting a report's blocks as PDF/A-3, with the record attached."""

import hashlib
import json
import re
import tempfile
import unicodedata
from dataclasses import is_dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import typst

from eqbook.layout.styles import COLOURS
from eqbook.pdf.report import HEADING, MANIFEST, WORKBOOK, Manifest
from eqbook.problems import InputError
from eqbook.report.blocks import Figure, PrintedTable
from eqbook.report.document import Report
from eqbook.report.sealing import SIGN_HERE, sealed
from eqbook.version import __version__

PAPERS = {"a4": "a4", "letter": "us-letter"}
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_TEMPLATE = Path(__file__).with_name("template.typ")
_STRETCHES = {
    "a4": (0.93, 1.0, 0.86, 1.07, 1.14, 1.21),
    "us-letter": (0.86, 0.93, 1.0, 1.07, 1.14, 1.21),  # It is shorter, so its lines are closer.
}
_LEAST_OF_A_PAGE, _SHORT_REPORT = 0.3, 1200
_UNPRINTABLE = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]"
)
_LONG_WORD = re.compile(r"[^\s\u200b]{19,}")
_BREAK = "\u200b"


@cache
def typesetter() -> str:
    """Return a text that identifies this code and its libraries, which decide the pages."""
    package, digest = Path(__file__).parent.parent, hashlib.sha256()
    for path in (*sorted(package.rglob("*.py"), key=Path.as_posix), _TEMPLATE):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    libraries = (f"{name} {version(name)}" for name in ("typst", "matplotlib", "formualizer"))
    return ", ".join((f"eqbook {__version__} ({digest.hexdigest()[:12]})", *libraries))


def typeset(report: Report, workbook: bytes, manifest: Manifest) -> bytes:
    """Return the report as a sealed PDF."""
    return sealed(_typeset(report, workbook, manifest), workbook, manifest)


def _typeset(report: Report, workbook: bytes, manifest: Manifest) -> bytes:
    """Return Typst's PDF. The built-in fonts are tried first, since they are the same anywhere."""
    content = _plain(report) | {
        "heading": _text(report.title if len(report.title) <= 70 else f"{report.title[:69]}…"),
        "fingerprint": report.fingerprint,
        "day": {key: getattr(report.day, key) for key in ("year", "month", "day")},
        "tones": COLOURS,
        "above_title": HEADING,
        "sign_here": SIGN_HERE,
        "paper": PAPERS[manifest.paper],
        "attachments": [
            (WORKBOOK, "The calculation record, with live formulas", _XLSX, "source"),
            (MANIFEST, "The seal of this report", "application/json", "supplement"),
        ],
    }
    rows = sum(
        len(block.rows) if isinstance(block, PrintedTable) else 1
        for block in (*report.blocks, *report.appendices)
    )
    with tempfile.TemporaryDirectory(prefix="eqbook-") as name:
        folder = Path(name)
        (folder / "attached").mkdir()
        (folder / "attached" / WORKBOOK).write_bytes(workbook)
        (folder / "attached" / MANIFEST).write_bytes(manifest.to_bytes())
        (folder / _TEMPLATE.name).write_bytes(_TEMPLATE.read_bytes())
        try:
            return _compile(folder, content, machine_fonts=False, is_short=rows < _SHORT_REPORT)
        except InputError:
            return _compile(folder, content, machine_fonts=True, is_short=rows < _SHORT_REPORT)


def _compile(
    folder: Path, content: dict[str, Any], *, machine_fonts: bool, is_short: bool
) -> bytes:
    """Run Typst. A short report's line spacing is chosen so that its last page is well filled."""
    fonts = typst.Fonts(include_system_fonts=machine_fonts)
    for stretch in _STRETCHES[content["paper"]]:
        (folder / "report.json").write_text(json.dumps(content | {"stretch": stretch}), "ascii")
        compiler = typst.Compiler(folder / _TEMPLATE.name, folder, fonts)
        if not is_short or json.loads(compiler.query("<end>", "value", True)) >= _LEAST_OF_A_PAGE:
            break
    try:
        pdf = compiler.compile(pdf_standards="a-3b", pdf_tags=False)
    except typst.TypstError as error:
        if missing := re.search(r'the text `?"(.+?)"`? could not be', error.diagnostic):
            raise InputError(_no_font(missing[1])) from None
        raise InputError(f"The report could not be typeset: {error.message}") from None
    assert isinstance(pdf, bytes)
    return pdf


def _no_font(quoted: str) -> str:
    """Return the message for a character that no font has."""
    text = re.sub(r"\\u\{(\w+)\}", lambda code: chr(int(code[1], 16)), quoted)
    named = f"U+{ord(text[0]):04X} {unicodedata.name(text[0], '')}".rstrip()
    return (
        f'No font on this machine has the character "{text}" ({named}), so the report was not '
        "written. Install one that has it, such as the Noto font for that script (on Windows, the "
        "language's supplemental fonts), or change the text."
    )


def _plain(value: Any) -> Any:
    """Convert blocks to JSON values, with each text made printable."""
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, list):
        return list(map(_plain, value))
    if isinstance(value, dict):
        return {key: _plain(member) for key, member in value.items()}
    if isinstance(value, Figure):
        drawing = re.sub("'DejaVu Sans'[^;\"]*", "'Libertinus Serif'", value.drawing)
        return {"kind": "Figure", "caption": _text(value.caption), "drawing": drawing}
    if is_dataclass(value):
        return _plain(vars(value)) | {"kind": type(value).__name__}
    return value


def _text(text: str) -> str:
    """Remove control characters, and let a long word break so that it stays in its column."""

    def breakable(word: re.Match[str]) -> str:
        """Put invisible breaks into a long word, so that it can wrap."""
        pieces = re.findall(r"[^-,(+*/=&_\\]{0,17}[-,(+*/=&_\\]|.{1,18}", word[0])
        return _BREAK.join(pieces)

    return _LONG_WORD.sub(breakable, _UNPRINTABLE.sub(" ", text))
