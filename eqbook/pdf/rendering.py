"""Drawing pages and reading their text, with PDFium."""

import ctypes
import io
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pikepdf
import pypdfium2
from numpy.typing import NDArray
from pikepdf import Array, Dictionary, Name, Stream

from eqbook.pdf.pages import Drawing

Pixels = NDArray[np.uint8]
"""A page in shades of grey, from 0 for black to 255 for white. Row 0 is its top."""


class Area(NamedTuple):
    """A part of a page, in points from its lower left corner."""

    left: float
    bottom: float
    right: float
    top: float

    def widened(self, by: float) -> "Area":
        return Area(self.left - by, self.bottom - by, self.right + by, self.top + by)


class Renderer:
    """A PDF as PDFium reads it. Pages are counted from 0."""

    def __init__(self, data: bytes) -> None:
        self._document = pypdfium2.PdfDocument(data)

    def __len__(self) -> int:
        return len(self._document)

    def pixels(self, page: int, scale: float, *, with_marks: bool = False) -> Pixels:
        """Draw a page with `scale` pixels to a point, and with its annotations if asked."""
        picture = self._document[page].render(
            scale, draw_annots=with_marks, may_draw_forms=False, rev_byteorder=True
        )
        return np.asarray(picture.to_pil().convert("L"))

    def text(self, page: int, area: Area | None = None) -> str:
        """Return the text of a page, or of a part of it, with single spaces."""
        text = self._document[page].get_textpage()
        return " ".join((text.get_text_bounded(*area) if area else text.get_text_range()).split())

    def count_of_marks(self, page: int) -> int:
        return int(pypdfium2.raw.FPDFPage_GetAnnotCount(self._document[page]))

    def baselines(self, page: int) -> Iterator[tuple[float, float, float]]:
        """Yield the left and right end of each character on a page, and the height it stands on."""
        text, x, y = self._document[page].get_textpage(), ctypes.c_double(), ctypes.c_double()
        for index in range(text.count_chars()):
            pypdfium2.raw.FPDFText_GetCharOrigin(text, index, x, y)
            left, _, right, _ = text.get_charbox(index, loose=True)
            yield left, right, y.value


def redrawn(pages: Sequence[tuple[Drawing, Sequence[dict[str, Any]]]]) -> Renderer:
    """Return a new PDF that holds nothing but some drawings, each with some annotations."""
    document, stream = pikepdf.new(), io.BytesIO()
    for drawing, marks in pages:
        resources: dict[str, dict[str, Any]] = {}
        for name, value in drawing.resources.items():
            kind, _, key = name.partition("/")
            resources.setdefault(f"/{kind}", {})[f"/{key}"] = value
        page = {"/Type": Name.Page, "/MediaBox": drawing.size, "/Resources": resources}
        copied = _copied(page | {"/Annots": marks}, document.copy_foreign)
        copied.Contents = document.make_stream(drawing.content)
        document.pages.append(pikepdf.Page(document.make_indirect(copied)))
    document.save(
        stream, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none
    )
    return Renderer(stream.getvalue())


def _copied(value: Any, copy_foreign: Callable[[Any], Any]) -> Any:
    """Return a value of one PDF as a value of another."""
    if isinstance(value, Stream | Dictionary | Array) and value.is_indirect:
        return copy_foreign(value)
    if isinstance(value, dict | Dictionary):
        return Dictionary(
            {key: _copied(part, copy_foreign) for key, part in value.items() if part is not None}
        )
    if isinstance(value, list | tuple | Array):
        return Array([_copied(part, copy_foreign) for part in value])
    return Name(str(value)) if isinstance(value, Name) else value
