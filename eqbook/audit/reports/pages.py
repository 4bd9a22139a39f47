"""Finding each issued page in a report, and naming the pages that are missing, changed or new."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any

from eqbook.pdf.file import inherited
from eqbook.pdf.pages import Digester, Drawing, drawing_of
from eqbook.pdf.rendering import Renderer
from eqbook.pdf.report import ReportFile
from eqbook.problems import Finding, counted

_ADDED = "This page was {}. It is not part of the issued report."


@dataclass(frozen=True)
class IssuedPage:
    """A page of the file that holds an issued drawing. `index` counts from 0.

    It `is_stamped` if it also holds further instructions.
    """

    index: int
    drawing: Drawing
    is_stamped: bool


def issued_pages(
    report: ReportFile, renderer: Renderer, fingerprint: str
) -> tuple[list[IssuedPage], list[Finding]]:
    """Return the pages that hold what was issued, and a finding for each other one.

    With no seal, a page counts as issued if its footer is right.
    """
    drawings, sealed = list(map(drawing_of, report.pages)), report.manifest.pages
    footers = [_footer(renderer.text(index), fingerprint) for index in range(len(drawings))]
    count = len(sealed) or next((count for _, count in filter(None, footers)), 1)
    claimed = [footer[0] if footer and footer[1] == count else None for footer in footers]
    digester, pages = Digester(), {}
    for index, (drawing, number) in enumerate(zip(drawings, claimed, strict=True)):
        if not (number and number <= count and _is_shown_whole(report.pages[index])):
            continue
        if issued := digester.within(drawing, sealed[number - 1]) if sealed else drawing:
            pages[index] = IssuedPage(index, issued, _has_more(drawing, issued))
    if not pages and claimed == list(range(1, count + 1)):
        return [], [_redrawn(report)]
    found = [claimed[index] if index in pages else -index for index in range(len(drawings))]
    return list(pages.values()), list(_differences(found, count, is_sealed=bool(sealed)))


def _footer(text: str, fingerprint: str) -> tuple[int, int] | None:
    """Return the x and y of "Page x of y", if a page's text has that after the fingerprint.

    Only letters and digits count. A PDF stores one text for each glyph, so a hyphen may be read
    back with an invisible space after it.
    """
    bare = "".join(letter for letter in text if letter.isalnum() or letter == " ")
    found = re.findall(rf"{fingerprint.replace('-', ' ?')} ?Page (\d+) of (\d+)", bare)
    return (int(found[-1][0]), int(found[-1][1])) if found else None


def _is_shown_whole(page: Any) -> bool:
    """Whether a page is neither cropped, turned nor scaled."""
    size = list(map(float, inherited(page, "/MediaBox")))
    boxes = (inherited(page, f"/{name}Box") for name in ("Crop", "Trim", "Art", "Bleed"))
    is_cropped = any(
        abs(float(edge) - whole) > 0.01
        for box in boxes
        if box is not None
        for edge, whole in zip(box, size, strict=True)
    )
    return not (
        is_cropped or (inherited(page, "/Rotate") or 0) % 360 or page.get("/UserUnit", 1) != 1
    )


def _has_more(drawing: Drawing, issued: Drawing) -> bool:
    return drawing.content != issued.content or drawing.resources.keys() != issued.resources.keys()


def _redrawn(report: ReportFile) -> Finding:
    program = f' It names itself "{report.producer}".' if report.producer else ""
    message = (
        f"Another program has redrawn every page, as a conversion or a compression does.{program} "
        "The pages may look the same, but that cannot be shown. Use a copy of the file as it was "
        "issued."
    )
    return Finding("redrawn", "report", message)


def _differences(found: Sequence[int | None], count: int, *, is_sealed: bool) -> Iterator[Finding]:
    """Yield a finding for each page that was removed, added or changed.

    `found` has the issued number of each page of the file. For any other page it is below 1.
    """
    matcher = SequenceMatcher(None, list(range(1, count + 1)), found, autojunk=False)
    changed = (
        "This page is not as it was issued."
        if is_sealed
        else "This page is cropped or turned, or its footer does not show the record's "
        f"fingerprint and the right page number out of {counted(count, 'page')}."
    )
    for change, first, last, start, stop in matcher.get_opcodes():
        paired = min(last - first, stop - start) if change != "equal" else last - first
        if change != "equal":
            yield from (_finding(index, changed) for index in range(start, start + paired))
        for index in range(first + paired, last):
            yield _finding(index, "This page was removed, or moved.")
        for index in range(start + paired, stop):
            how = "appended" if last == count else "inserted"
            yield _finding(index, _ADDED.format(how))


def _finding(index: int, message: str) -> Finding:
    return Finding("page-differs", f"page {index + 1}", message)
