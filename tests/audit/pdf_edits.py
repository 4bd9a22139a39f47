"""Editing a report with pypdf, which is not the library that reads it in eqbook."""

import json

import pypdf
import pypdfium2
from pypdf import generic

from tests.helpers import FROZEN, run_json

UNSEALED = FROZEN / "format-2/dc170-report.pdf"
MARGIN = (520, 400, 590, 430)
"""An empty place on page 1, as left, bottom, right and top."""


def pdf_object(value):
    """A Python value as a PDF object. A text that starts with a slash is a name."""
    if isinstance(value, generic.PdfObject):
        return value
    if isinstance(value, dict):
        return generic.DictionaryObject(
            {generic.NameObject(f"/{key}"): pdf_object(part) for key, part in value.items()}
        )
    if isinstance(value, list | tuple):
        return generic.ArrayObject(map(pdf_object, value))
    if isinstance(value, str):
        return (generic.NameObject if value.startswith("/") else generic.TextStringObject)(value)
    kinds = {bool: generic.BooleanObject, int: generic.NumberObject, float: generic.FloatObject}
    return kinds[type(value)](value)


def stream(writer, content, **keys):
    made = generic.StreamObject()
    made.set_data(content.encode())
    made.update(pdf_object(keys))
    return writer._add_object(made)


HELVETICA = {"Font": {"H": {"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"}}}


def picture(writer, rect, content, **states):
    """A form that fills a rectangle. `states` are graphics states by name."""
    size = [0, 0, rect[2] - rect[0], rect[3] - rect[1]]
    return stream(
        writer, content, Subtype="/Form", BBox=size, Resources=HELVETICA | {"ExtGState": states}
    )


def words(text, x=1, y=2, size=9):
    return f"0 g BT /H {size} Tf {x} {y} Td ({text}) Tj ET"


WHITE = "1 g 0 0 900 900 re f "


def mark(kind, rect, drawn=None, page=0, states=None, **keys):
    """An edit that adds an annotation, with a picture if it has instructions to draw."""

    def edit(writer):
        given = {"Type": "/Annot", "Subtype": f"/{kind}", "Rect": list(rect), "F": 4} | keys
        if drawn is not None:
            given["AP"] = {"N": picture(writer, rect, drawn, **(states or {}))}
        annotations = writer.pages[page].setdefault(
            generic.NameObject("/Annots"), generic.ArrayObject()
        )
        annotations.get_object().append(writer._add_object(pdf_object(given)))

    return edit


def merged(content, page=0, *, over=True, **states):
    """An edit that draws into a page, as a document system's stamp does."""

    def edit(writer):
        stamp = pypdf.PdfWriter()
        blank = stamp.add_blank_page(600, 850)
        blank.update(
            pdf_object(
                {"Resources": HELVETICA | {"ExtGState": states}, "Contents": stream(stamp, content)}
            )
        )
        writer.pages[page].merge_page(blank, over=over)

    return edit


def place_of(path, text, page=0):
    """The rectangle of the first place where a page has a text."""
    letters = pypdfium2.PdfDocument(path)[page].get_textpage()
    first, count = letters.search(text, match_case=True).get_next()
    left, bottom, right, top = zip(
        *(letters.get_charbox(first + n, loose=True) for n in range(count)), strict=True
    )
    return min(left), min(bottom), max(right), max(top)


def quad(rect):
    left, bottom, right, top = rect
    return [left, top, right, top, left, bottom, right, bottom]


def attachment(writer, name):
    return next(attached for attached in writer.attachment_list if attached.name == name)


def in_manifest(**changes):
    """An edit of the manifest's keys. None removes one."""

    def edit(writer):
        attached = attachment(writer, "eqbook-report.json")
        given = json.loads(attached.content) | changes
        attached.content = json.dumps(
            {key: value for key, value in given.items() if value is not None}
        ).encode()

    return edit


def verified(path, *options):
    return run_json("verify", path, *options)["records"][0]


def changed(report, *edits, incremental=False, name="changed.pdf"):
    """What `verify` says of a report after some edits."""
    writer = (
        pypdf.PdfWriter(report, incremental=True)
        if incremental
        else pypdf.PdfWriter(clone_from=report)
    )
    for edit in edits:
        edit(writer)
    writer.write(name)
    return verified(name)


def faults(found):
    return [(finding["code"], finding["where"]) for finding in found["findings"]]


OTHER_SOFTWARE = in_manifest(typesetter="eqbook 9.0.0, matplotlib 99", later="A new key")
"""With this, only the seal can show a change, because the pages are not typeset again."""
