"""Finishing a typeset report: its seal, and the fields in which people sign it."""

import io
from dataclasses import replace
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name

from eqbook.pdf.pages import Digester, drawing_of
from eqbook.pdf.report import MANIFEST, WORKBOOK, Manifest, attachment_digest

SIGN_HERE = "eqbook-sign:"
"""Typst makes no form fields. So it marks each place with a link: this, and the field's name."""

_PRINTED = 4


def sealed(typeset: bytes, workbook: bytes, manifest: Manifest) -> bytes:
    """Return a report with its signature fields, and with the seal in its manifest."""
    stream, digester = io.BytesIO(), Digester()
    with pikepdf.open(io.BytesIO(typeset)) as document:
        fields = _add_signature_fields(document)
        heights = [float(edge) for field in fields for edge in list(field.Rect)[1::2]]
        seal = replace(
            manifest,
            pages=[digester.digest(drawing_of(page.obj)) for page in document.pages],
            attachments={WORKBOOK: attachment_digest(workbook)},
            colours=digester.of_colours(document.Root),
            sign_off=[min(heights), max(heights)],
        ).to_bytes()
        attached = document.attachments[MANIFEST].get_file().obj
        attached.write(seal)
        attached.Params.Size = len(seal)
        document.save(stream, deterministic_id=True, fix_metadata_version=False)
    return stream.getvalue()


def _add_signature_fields(document: pikepdf.Pdf) -> list[Any]:
    """Turn each link that marks a place to sign into an empty signature field."""
    fields = []
    for page in document.pages:
        for link in page.obj.get("/Annots", Array()):
            if (target := str(link.get("/A", Dictionary()).get("/URI", ""))).startswith(SIGN_HERE):
                for key in set(link.keys()) - {"/Type", "/Rect"}:
                    del link[key]
                left, bottom, right, top = link.Rect
                blank = document.make_stream(
                    b"",
                    Type=Name.XObject,
                    Subtype=Name.Form,
                    BBox=[0, 0, right - left, top - bottom],
                )
                name = f"{target.removeprefix(SIGN_HERE)} by"
                link.update(
                    Dictionary(Subtype=Name.Widget, FT=Name.Sig, T=name, TU=name, F=_PRINTED)
                )
                link.P, link.AP = page.obj, Dictionary(N=blank)
                fields.append(link)
    document.Root.AcroForm = document.make_indirect(Dictionary(Fields=fields))
    return fields
