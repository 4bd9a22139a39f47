"""Reading a report back: the record inside it, its pages, and what people have added."""

import hashlib
import io
import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import pypdf
from pypdf.generic import DictionaryObject, IndirectObject, StreamObject

from eqbook.problems import InputError
from eqbook.report.manifest import MANIFEST, WORKBOOK, Manifest
from eqbook.xlsx.package import LARGEST_UNPACKED

_SEEN = ("/MediaBox", "/CropBox", "/Rotate", "/UserUnit", "/Resources", "/Group")
_OF_STORAGE = {"/Length", "/Filter", "/DecodeParms", "/ProcSet", "/Parent"}
_LIMITS = (
    "maximum_declared_stream_length",
    "zlib_maximum_output_length",
    "embedded_files_maximum_output_length",
)
_UNSEEN = ("/Link", "/Popup")

logging.getLogger("pypdf").addHandler(logging.NullHandler())


class NoRecordError(InputError):
    """The file is a valid PDF, but it is not an eqbook report."""


class Pdf:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._digests: dict[tuple[int, int], bytes] = {}
        with self._reading():
            self._reader = pypdf.PdfReader(io.BytesIO(data))
            if self._reader.is_encrypted:
                raise InputError(f"{name}: the PDF is encrypted. Save a copy without protection.")
            self.pages = list(self._reader.pages)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """Apply the limits on size, and turn any error of pypdf into one clear refusal."""
        try:
            with pypdf.apply_configuration(None, **dict.fromkeys(_LIMITS, LARGEST_UNPACKED)):
                yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # A damaged file can make pypdf raise anything.
            raise InputError(
                f"{self.name}: the PDF is damaged or cut off. Copy it again."
            ) from error

    @cached_property
    def attachments(self) -> dict[str, list[bytes]]:
        with self._reading():
            return dict(self._reader.attachments.items())

    def _attached(self, name: str) -> bytes:
        """Return an attachment, and refuse a PDF that has not exactly one of that name."""
        if len(found := self.attachments.get(name, [])) != 1:
            raise NoRecordError(
                f"{self.name}: this PDF does not hold one eqbook record. It may be a print of a "
                "report, or from eqbook pdf. Use the workbook, or the file from eqbook report."
            )
        return found[0]

    @property
    def workbook(self) -> bytes:
        """Return the record that is attached to the report."""
        return self._attached(WORKBOOK)

    @property
    def manifest(self) -> Manifest:
        """How the report was typeset. Keys that a later release adds are ignored."""
        with self._reading():
            given = json.loads(self._attached(MANIFEST))
            items = list(map(str, given["items"]))
            return Manifest(str(given["typesetter"]), str(given["paper"]), items)

    def page_digests(self) -> list[bytes]:
        """Return a hash of everything that decides how each page looks, however it is stored."""
        with self._reading():
            return [
                self._digest([page.get_contents(), *(page.get(key) for key in _SEEN)])
                for page in self.pages
            ]

    def fonts(self) -> set[str]:
        """Return the names of the fonts that the pages use."""
        with self._reading():
            return {
                str(font.get_object()["/BaseFont"]).partition("+")[2]
                for page in self.pages
                for font in page.get("/Resources", {}).get("/Font", {}).values()
            }

    def texts(self) -> list[str]:
        """Return the text of each page."""
        with self._reading():
            return [page.extract_text() for page in self.pages]

    def additions(self) -> list[str]:
        """Return a note for each signature, comment and further attachment."""
        with self._reading():
            notes = [
                _described(annotation, number)
                for number, page in enumerate(self.pages, 1)
                for annotation in (annotation.get_object() for annotation in page.annotations or ())
                if annotation.get("/Subtype") not in _UNSEEN or "/AP" in annotation
            ]
        others = sorted(self.attachments.keys() - {WORKBOOK, MANIFEST})
        return [*notes, *(f'The file "{name}" was attached to the PDF.' for name in others)]

    def _digest(self, item: Any) -> bytes:
        """Hash a PDF object with all that it refers to."""
        if isinstance(item, IndirectObject):
            if (key := (item.idnum, item.generation)) not in self._digests:
                self._digests[key] = b""  # In case it refers to itself.
                self._digests[key] = self._digest(item.get_object())
            return self._digests[key]
        if isinstance(item, dict):
            kept = sorted(item.keys() - _OF_STORAGE)
            parts = [self._digest([key, dict.__getitem__(item, key)]) for key in kept]
            parts += [item.get_data()] if isinstance(item, StreamObject) else []
        elif isinstance(item, list):
            parts = list(map(self._digest, item))
        else:
            parts = [repr(float(item) if isinstance(item, int | float) else str(item)).encode()]
        return hashlib.sha256(b"".join(parts)).digest()


def _described(annotation: Any, page: int) -> str:
    """Return the note for one annotation."""
    field = annotation.get("/Parent", annotation).get_object()
    if "/Sig" in (annotation.get("/FT"), field.get("/FT")):
        signature: Any = (
            annotation.get("/V") or field.get("/V") or DictionaryObject()
        ).get_object()
        name = f' of "{signature["/Name"]}"' if "/Name" in signature else ""
        return f"Page {page} has a signature{name}. Check it in a PDF reader: eqbook does not."
    kind, text = str(annotation.get("/Subtype", "")).lstrip("/"), annotation.get("/Contents")
    said = f': "{text}"' if text else ""
    covers = "" if kind == "Text" else " It is drawn over the page, so look at what lies under it."
    return f"Page {page} has a comment ({kind}){said}.{covers}"
