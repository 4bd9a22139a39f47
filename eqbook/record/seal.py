"""The seal: a record's description of itself as issued. The fingerprint is its hash.

Verifying reads the seal and never today's layout, so a record stays verifiable when the sheets
are redesigned. The seal stands in plain cells, the one place that every program's save keeps.
docs/record-format.md describes it. A new key may be added if a seal without it still verifies.
Any other change needs a new FORMAT_VERSION.
"""

import base64
import hashlib
import json
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np

from eqbook.layout import charts, printing, styles
from eqbook.layout.model import GENERAL, Look, Role, Tone
from eqbook.layout.placing import Page, Run
from eqbook.layout.references import References
from eqbook.layout.writer import WorkbookInfo
from eqbook.sheet_names import LISTING, RECONCILIATION, SUMMARY, VERIFICATION
from eqbook.version import CORRECTIONS_MADE, FORMAT_VERSION, __version__
from eqbook.xlsx.addresses import Position
from eqbook.xlsx.styles import Appearance
from eqbook.xlsx.workbook import Workbook

_MARKER = "eqbook seal, format "
ALARM_LOOK = 0
_PIECE = 8000
_LARGEST = 2**30


class SealError(Exception):
    """The workbook has no seal that can be used. The arguments are a finding's code and message."""


@dataclass(frozen=True)
class SealedRun:
    """Cells down one column, as issued. `values` has constants, results and live checks."""

    row: int
    column: int
    count: int
    role: str
    values: list[Any] = field(default_factory=list)
    formula: str = ""
    words: str = ""
    formats: Sequence[str] = (GENERAL,)
    choices: str = ""
    scale: float | list[float] = 0.0
    span: int = 1
    label: str = ""
    unit: str = ""
    topic: str = ""
    defined_name: str = ""
    alarm: str = ""
    tones: dict[str, int] = field(default_factory=dict)
    auxiliary: bool = False
    table: str = ""
    name: str = ""
    first: int = 0
    single: bool = False
    exhibit: bool = False
    symbol: str = ""
    source: str = ""
    method: str = ""
    reported: str = ""
    items: list[str] = field(default_factory=list)
    look: int | None = None

    def scale_at(self, offset: int) -> float:
        """Return the size against which one cell's difference from Python is measured."""
        return self.scale[offset] if isinstance(self.scale, list) else self.scale

    def format_at(self, offset: int) -> str:
        return self.formats[int(self.choices[offset]) if self.choices else 0]


@dataclass(frozen=True)
class SealedSheet:
    name: str
    runs: list[SealedRun]
    charts: list[dict[str, Any]]
    print_area: list[int] | None
    page: dict[str, Any] | None = None


@dataclass(frozen=True)
class Seal:
    """A seal as it is read back. `own_cells` are the cells that hold the seal itself.

    Format 1 has no `looks`, and its sheets have no `page`.
    """

    format: int
    fingerprint: str
    sheets: list[SealedSheet]
    names: dict[str, str]
    header: str
    footer: str
    sources: dict[str, str]
    own_cells: set[Position]
    corrections: int
    release: str
    looks: list[Appearance]

    def runs(self) -> Iterator[tuple[str, SealedRun]]:
        """Yield every run of cells with the name of its sheet."""
        return ((sheet.name, run) for sheet in self.sheets for run in sheet.runs)


def same_fingerprint(typed: str, fingerprint: str) -> bool:
    """Whether a typed fingerprint matches.

    Letter case, spaces and dashes are ignored. So are O for 0 and I or L for 1, which are easy to
    confuse on paper.
    """
    return bare_fingerprint(typed) == bare_fingerprint(fingerprint)


def bare_fingerprint(typed: str) -> str:
    """Return only the letters and digits of a fingerprint, as `same_fingerprint` reads them."""
    return re.sub(r"[\W_]", "", typed).upper().translate(str.maketrans("OIL", "011"))


def apply(
    pages: Sequence[Page],
    references: References,
    document: WorkbookInfo,
    sources: Mapping[str, str],
    chart_kinds: Sequence[str],
) -> str:
    """Add the seal to the end of its sheet, and return the fingerprint."""
    looks = {styles.shown(styles.TONES[Tone.FAIL]): ALARM_LOOK}
    content = {
        "format": FORMAT_VERSION,
        "eqbook": __version__,
        "corrections": CORRECTIONS_MADE,
        "header": document.header,
        "footer": document.footer,
        "names": references.definitions(),
        "sources": sources,
        "sheets": [_sheet(page, references, looks, chart_kinds) for page in pages],
        "looks": [
            {key: value for key, value in vars(look).items() if value != getattr(Appearance, key)}
            for look in looks
        ],
    }
    numbers = _set_aside(content)
    lines = [
        json.dumps(part, separators=(",", ":"), allow_nan=False) for part in (content, numbers)
    ]
    text = "\n".join(lines).encode()
    packed = base64.b64encode(zlib.compress(text, 4)).decode()
    pieces = [packed[start : start + _PIECE] for start in range(0, len(packed), _PIECE)]
    page = next(page for page in pages if page.name == VERIFICATION)
    page.runs.append(
        Run(VERIFICATION, page.rows + 1, 0, [f"{_MARKER}{FORMAT_VERSION}", *pieces], Role.CODE)
    )
    return _fingerprint(lines[0].encode())


def _computed_runs(content: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the runs that hold values which Python computed."""
    return [run for sheet in content["sheets"] for run in sheet["runs"] if "computed" in run]


def _set_aside(content: dict[str, Any]) -> list[list[float]]:
    """Take the computed numbers out of the content, leave a 0 for each, and return them.

    Their last digits differ between processors, so the fingerprint must not cover them.
    """
    numbers = []
    for run in _computed_runs(content):
        numbers.append([value for value in run["values"] if isinstance(value, int | float)])
        run["values"] = [0 if isinstance(value, int | float) else value for value in run["values"]]
    return numbers


def _put_back(content: dict[str, Any], numbers: list[list[float]]) -> None:
    """Put the computed numbers back in place of their zeros."""
    for run, run_numbers in zip(_computed_runs(content), numbers, strict=True):
        places = [index for index, value in enumerate(run["values"]) if value == 0]
        for index, number in zip(places, run_numbers, strict=True):
            run["values"][index] = float(number)
        del run["computed"]


def _from_format_1(content: dict[str, Any]) -> None:
    """Add to the runs of a format 1 seal what format 2 has, derived from each run's `key`."""
    for sheet in content["sheets"]:
        above: dict[str, Any] = {}
        for run in sheet["runs"]:
            table, _, name = run.pop("key", "").partition(".")
            goes_on = name and (above.get("table"), above.get("name"), above.get("column")) == (
                table,
                name,
                run["column"],
            )
            goes_on = goes_on and above["row"] + above["count"] == run["row"]
            run |= {
                "table": table,
                "name": name,
                "first": above["first"] + above["count"] if goes_on else 0,
                "single": bool(re.fullmatch(r"fit \d+", table)) and run["count"] == 1,
                "topic": "" if re.fullmatch(r"(fit|bands) \d+", table) else table,
                "auxiliary": sheet["name"] in (SUMMARY, RECONCILIATION),
                "defined_name": name if table in ("settings", "constants") else "",
            }
            above = run


def read(book: Workbook) -> Seal:
    """Read a workbook's seal. Raises SealError if it is missing, damaged or of a newer format."""
    cells = book.sheets[VERIFICATION].cells if VERIFICATION in book.sheets else {}
    texts = {place: cell.value for place, cell in cells.items() if isinstance(cell.value, str)}
    markers = [place for place, text in texts.items() if re.fullmatch(_MARKER + "[0-9]{1,9}", text)]
    if not markers:
        if LISTING in book.sheets and RECONCILIATION in book.sheets:
            raise SealError(
                "seal-damaged",
                f"The seal on the sheet {VERIFICATION} is missing, so nothing can be checked. "
                "Use the archived copy.",
            )
        raise SealError(
            "not-a-record",
            "This is not an eqbook record. To list any workbook's formulas, use eqbook listing.",
        )
    row, column = max(markers)
    version = int(texts[row, column].removeprefix(_MARKER))
    if version > FORMAT_VERSION:
        raise SealError(
            "newer-format",
            f"This record has format {version}, and this eqbook knows up to {FORMAT_VERSION}. "
            "Install a newer eqbook.",
        )
    places = [(row, column)]
    while _is_base64(texts.get(below := (places[-1][0] + 1, column))):
        places.append(below)
    try:
        return _unpack([texts[place] for place in places[1:]], version, set(places))
    except (ValueError, zlib.error, LookupError, TypeError):
        raise SealError(
            "seal-damaged",
            f"The seal on the sheet {VERIFICATION} was changed, so nothing can be checked. Use the "
            "archived copy.",
        ) from None


def _is_base64(text: str | None) -> bool:
    """Tell a piece of the seal from a sentence that someone typed under it."""
    return text is not None and " " not in text


def _unpack(pieces: list[str], version: int, own_cells: set[Position]) -> Seal:
    """Decode the seal's cells. Raises ValueError unless they are exactly as they were written."""
    packed = base64.b64decode("".join(pieces), validate=True)
    unpacker = zlib.decompressobj()
    text, _, numbers = unpacker.decompress(packed, _LARGEST).partition(b"\n")
    content = json.loads(text)
    is_exact = (
        unpacker.eof
        and not unpacker.unused_data
        and base64.b64encode(packed).decode() == "".join(pieces)
    )
    if not is_exact or content["format"] != version:
        raise ValueError("not the seal as written")
    if version > 1:
        _put_back(content, json.loads(numbers))
    elif numbers:
        raise ValueError("not the seal as written")
    else:
        _from_format_1(content)
    sheets = [
        SealedSheet(
            sheet["name"],
            [SealedRun(**run) for run in sheet["runs"]],
            sheet["charts"],
            sheet["print_area"],
            sheet.get("page"),
        )
        for sheet in content["sheets"]
    ]
    others = {key: content[key] for key in ("names", "header", "footer", "sources")}
    return Seal(
        version,
        _fingerprint(text),
        sheets,
        own_cells=own_cells,
        corrections=content.get("corrections", 0),
        release=content["eqbook"],
        looks=[Appearance(**look) for look in content.get("looks", ())],
        **others,
    )


def _fingerprint(text: bytes) -> str:
    """Return the first 128 bits of a text's SHA-256, in groups of four digits."""
    digits = hashlib.sha256(text).hexdigest()[:32].upper()
    return "-".join(digits[start : start + 4] for start in range(0, 32, 4))


def _sheet(
    page: Page, references: References, looks: dict[Appearance, int], chart_kinds: Sequence[str]
) -> dict[str, Any]:
    """Describe one sheet for the seal. Each new look is added to `looks`."""

    def number_of(properties: Mapping[str, Any]) -> int:
        """Return a style's number in the seal's list of styles."""
        return looks.setdefault(styles.shown(properties), len(looks))

    @cache
    def usual_number(role: Role, align: str, *, jump: bool) -> int:
        return number_of(styles.look(role, GENERAL, align=align, jump=jump))

    def looks_of(run: Run) -> dict[str, Any]:
        """Return the number of a run's style, and of the style that each of its tones gives."""
        usual = usual_number(run.role, run.align, jump=bool(run.jumps))
        pairs = run.quantity.look.tones if run.quantity else ()
        tones = {text: number_of(styles.TONES[tone]) for text, tone in pairs}
        return {"look": usual, "tones": tones} if tones else {"look": usual}

    return {
        "name": page.name,
        "runs": [_run(run) | looks_of(run) for run in page.runs],
        "page": printing.describe(page),
        "charts": [
            charts.describe(page, row, chart, references, chart_kinds) for row, chart in page.charts
        ],
        "print_area": [page.printed_rows, len(page.widths)] if page.printed_rows else None,
    }


def _run(run: Run) -> dict[str, Any]:
    """Describe one run for the seal. Keys with an empty value are left out."""
    place = {
        "row": run.row,
        "column": run.column,
        "count": len(run.values),
        "role": run.role.name.lower(),
    }
    look = run.quantity.look if run.quantity else Look()
    is_kept = bool(run.items or not run.formula or look.alarm or look.tones)
    details: dict[str, Any] = {
        "values": run.values if is_kept else None,
        "formula": run.formula,
        "words": run.words,
        "formats": None if list(run.formats) == [GENERAL] else run.formats,
        "choices": run.choices,
        "scale": _rough(run.scale) if run.formula or run.items else None,
        "topic": run.topic,
        "span": run.span if run.span > 1 else None,
    }
    if quantity := run.quantity:
        details |= {
            "label": quantity.label,
            "unit": quantity.unit,
            "alarm": quantity.look.alarm,
            "table": run.block,
            "name": quantity.name,
            "first": run.offset,
            "single": run.is_single,
            "exhibit": run.is_exhibit,
            "symbol": run.symbol,
            "source": quantity.source if run.formula or quantity.computed else "",
            "auxiliary": run.is_auxiliary and bool(run.formula),
            "defined_name": quantity.defined_name,
            "computed": is_kept and bool(run.formula or quantity.computed),
        }
    if run.items and run.quantity:
        details |= {"method": run.method, "reported": run.quantity.name, "items": run.items}
    return place | {key: value for key, value in details.items() if value}


def _rough(scale: float | list[float]) -> float | list[float]:
    """Round a scale up to a power of two, so that its last digits cannot change the fingerprint."""
    if not np.any(scale):
        return 0.0
    with np.errstate(divide="ignore"):
        return np.exp2(np.ceil(np.log2(scale) - 1e-9)).tolist()  # type: ignore[no-any-return]
