"""Checking what lies on a sheet apart from its cells: charts, comments, shapes and links."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from openpyxl.utils import quote_sheetname as quote

from eqbook.audit.appearance import charts
from eqbook.audit.appearance.geometry import Box, Geometry
from eqbook.problems import Finding, Note, short_list
from eqbook.record.seal import Seal, SealedSheet
from eqbook.xlsx.addresses import located
from eqbook.xlsx.styles import name_of
from eqbook.xlsx.values import show
from eqbook.xlsx.workbook import Workbook, Worksheet

_HARMLESS_ELEMENTS = {
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "autoFilter", "sortState", "customSheetViews"),
    *("mergeCells", "phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks"),
    *("printOptions", "pageMargins", "pageSetup", "headerFooter", "rowBreaks", "colBreaks"),
    *("customProperties", "cellWatches", "ignoredErrors", "drawing", "legacyDrawing"),
    *("conditionalFormattings", "PLV"),
}
_OF_A_SHEET = {
    *("drawing", "printerSettings", "vmlDrawing", "comments", "threadedComment"),
    *("customProperty", "hyperlink"),
}
_OF_A_WORKBOOK = {
    *("worksheet", "chartsheet", "theme", "styles", "sharedStrings", "calcChain", "customXml"),
    *("person", "sheetMetadata", "vbaProject", "externalLink", "connections"),
}
"""The last three are hazards, which have findings of their own."""


def in_workbook(book: Workbook) -> Iterator[Finding]:
    """Yield each part or custom view that was added to the workbook."""
    if added := sorted({kind for _, kind, _ in book.package.relations(book.part)} - _OF_A_WORKBOOK):
        yield Finding("object-added", "workbook", f"Something was added: {', '.join(added)}.")
    for view in book.root.iterfind("{*}customWorkbookViews/*"):
        yield Note("added", "workbook", f"The custom view {show(view.get('name'))} was added.")


def in_sheet(sheet: Worksheet, issued: SealedSheet, seal: Seal) -> Iterator[Finding]:
    """Yield what was added to a sheet. Anything not known to be harmless is a finding."""
    where, relations = quote(sheet.name), sheet.book.package.relations(sheet.part)
    elements = (*sheet.outline, *sheet.outline.iterfind("{*}extLst/*/*"))
    added = {name_of(element) for element in elements} - _HARMLESS_ELEMENTS - {"extLst"}
    if added := added | {kind for _, kind, _ in relations} - _OF_A_SHEET:
        yield Finding(
            "object-added", where, f"Something was added to the sheet: {short_list(sorted(added))}."
        )
    if any(kind == "customProperty" for _, kind, _ in relations):
        yield Note("added", where, "An add-in keeps a property with the sheet. It shows nothing.")
    targets = {key: target for key, kind, target in relations if kind == "hyperlink"}
    for link in sheet.outline.iterfind("{*}hyperlinks/*"):
        for target in filter(None, map(targets.get, link.attrib.values())):
            yield Note(
                "added",
                f"{where}!{link.get('ref')}",
                f"A link was added, to {show(target.rpartition('worksheets/')[2])}.",
            )
    yield from _comments(sheet)
    yield from _drawings(sheet, issued, seal)


def _comments(sheet: Worksheet) -> Iterator[Finding]:
    """Yield a note for each comment, and a finding if a comment or a control covers cells."""
    package, where = sheet.book.package, quote(sheet.name)
    said: dict[str, list[str]] = {}
    for part in package.related(sheet.part, "threadedComment"):
        for element in package.xml(part):
            said.setdefault(element.get("ref", ""), []).append(element.findtext("{*}text") or "")
    for part in package.related(sheet.part, "comments"):
        for comment in package.xml(part).iterfind("{*}commentList/*"):
            said.setdefault(comment.get("ref", ""), ["".join(comment.itertext())])
    for cell, texts in said.items():
        text = " ".join(" / ".join(texts).split())[:1000]
        yield Note("added", f"{where}!{cell}", f'A comment was added: "{text}"')
    # Excel's VML is not always well-formed XML.
    for content in map(package.read, package.related(sheet.part, "vmlDrawing")):
        shapes = re.findall(
            rb"<(?:\w+:)?(?:shape|rect|roundrect|oval|line|polyline|image|group)\s", content
        )
        if len(shapes) > len(re.findall(rb"ObjectType=.Note", content)):
            yield Finding(
                "object-added", where, "A control or shape was added, which can cover a value."
            )
        elif re.search(rb"visibility:\s*visible|:Visible\s*(/>|>\s*(<|[Tt]))", content):
            yield Finding(
                "object-added",
                where,
                "A comment is set to stay open, and so covers cells. Hide it.",
            )


def _drawings(sheet: Worksheet, issued: SealedSheet, seal: Seal) -> Iterator[Finding]:
    """Check the sheet's charts against the seal, and judge each other drawing."""
    package, parts = sheet.book.package, sheet.book.package.related(sheet.part, "drawing")
    anchors = [(part, anchor) for part in parts for anchor in package.xml(part)]
    if not (anchors or issued.charts):
        return
    geometry, found, others = Geometry(sheet, issued), [], []
    for part, anchor in anchors:
        link = anchor.find("{*}graphicFrame/{*}graphic/*/{*}chart")
        if link is None:
            others.append(anchor)
        else:
            target = next(
                target for key, _, target in package.relations(part) if key in link.attrib.values()
            )
            found.append(charts.FoundChart(geometry.box(anchor), anchor, target))
    yield from charts.changes(sheet, issued, found, geometry, seal)
    for anchor in others:
        yield _judge_shape(sheet, anchor, geometry, [chart.box for chart in found])


def _judge_shape(
    sheet: Worksheet, anchor: Element, geometry: Geometry, drawn: list[Box]
) -> Finding:
    """Return a finding if a picture or shape may cover issued content, and otherwise a note."""
    box = geometry.box(anchor)
    text = " ".join(text.text or "" for text in anchor.iterfind(".//{*}t"))
    what = f"A shape with the text {show(text)}" if text else "A picture or shape"
    # A turned or grouped thing may reach beyond its anchor, as may its text or its shadow.
    is_unbounded = not name_of(anchor).endswith("Anchor") or any(
        element.get("rot", "0") != "0"
        or name_of(element) in ("grpSp", "outerShdw", "glow", "AlternateContent")
        for element in anchor.iter()
    )
    is_overfull = len(text) * 40 > (box.right - box.left) * (box.bottom - box.top)
    covered = geometry.covered(box)
    where = located(sheet.name, *(covered or geometry.cell_at(box)))
    if (
        covered
        or is_unbounded
        or is_overfull
        or geometry.is_far_out(box)
        or any(map(box.overlaps, drawn))
    ):
        return Finding("object-added", where, f"{what} was added, which can cover what was issued.")
    return Note("added", where, f"{what} was added. It covers nothing that was issued.")
