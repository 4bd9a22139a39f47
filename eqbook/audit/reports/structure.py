"""Checking that a PDF holds nothing which could change what its pages show.

Each list here names what is known to be harmless. Anything else is a finding.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from pikepdf import Dictionary, Name, Stream

from eqbook.audit.reports.marks import Mark
from eqbook.pdf.file import Pdf
from eqbook.problems import Finding, short_list

_OF_THE_FILE = {
    *("/Type", "/Version", "/Extensions", "/Pages", "/PageLabels", "/Names", "/Dests", "/Lang"),
    *("/ViewerPreferences", "/PageLayout", "/PageMode", "/Outlines", "/OpenAction", "/URI"),
    *("/AcroForm", "/Metadata", "/StructTreeRoot", "/MarkInfo", "/OutputIntents", "/PieceInfo"),
    *("/OCProperties", "/Perms", "/Legal", "/DSS", "/AF"),
}
_OF_ITS_NAMES = {"/Type", "/Dests", "/EmbeddedFiles", "/AP", "/IDS", "/URLS"}
_OF_A_PAGE = {
    *("/Type", "/Parent", "/Resources", "/Contents", "/Annots", "/Rotate", "/UserUnit", "/Group"),
    *("/MediaBox", "/CropBox", "/BleedBox", "/TrimBox", "/ArtBox", "/Thumb", "/Tabs"),
    *("/Metadata", "/PieceInfo", "/LastModified", "/StructParents", "/AF", "/ID"),
}
_ACTIONS = (Name.GoTo, Name.URI)
_RUNS_CODE = ("/JS", "/AA", "/XFA")


def findings(pdf: Pdf) -> Iterator[Finding]:
    """Yield a finding for scripts and actions, and one for any unknown part."""
    if any(map(_is_active, pdf.dictionaries)):
        message = (
            "A script, an action or a dynamic form was added. It can change what a PDF reader "
            "shows, so the pages cannot be relied on."
        )
        yield Finding("object-added", "report", message)
    unknown = pdf.root.keys() - _OF_THE_FILE | pdf.root.get("/Names", {}).keys() - _OF_ITS_NAMES
    unknown |= {key for page in pdf.pages for key in page.keys() - _OF_A_PAGE}
    unknown |= {key for node in pdf.dictionaries for key in _not_drawn_alike(node)}
    if unknown := unknown - {"/JavaScript", *_RUNS_CODE}:
        message = (
            f"Something was added that could change what is shown: {short_list(sorted(unknown))}."
        )
        yield Finding("object-added", "report", message)


def _not_drawn_alike(node: Any) -> Iterator[str]:
    """Yield the keys with which some readers take content from elsewhere, or change its colours."""
    if isinstance(node, Stream):
        yield from (key for key in ("/F", "/Ref", "/OPI", "/Alternates") if key in node)
    for key in ("/TR", "/TR2", "/HT"):
        if key in node and node[key] not in (Name.Identity, Name.Default):
            yield key


def _is_active(node: Any) -> bool:
    """Whether a dictionary runs code, or starts an action other than following a link."""
    actions = (node.get(key) for key in ("/A", "/OpenAction"))
    return any(key in node for key in _RUNS_CODE) or any(
        action.S not in _ACTIONS or "/Next" in action
        for action in actions
        if isinstance(action, Dictionary) and "/S" in action
    )


def fields_on_no_page(pdf: Pdf, on_pages: Sequence[Mark]) -> list[Mark]:
    """Return the signed fields that no page shows."""
    seen = {mark.signature.objgen for mark in on_pages}
    fields = (Mark(node) for node in pdf.dictionaries if "/V" in node and "/T" in node)
    return [mark for mark in fields if mark.signature and mark.signature.objgen not in seen]
