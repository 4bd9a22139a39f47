"""A PDF's annotations: where each can paint, and in which ways it may be drawn."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pikepdf import Array, Dictionary, Name, Stream, String

from eqbook.pdf.file import inherited
from eqbook.pdf.rendering import Area

NOUNS = {
    "Text": "a sticky note",
    "FreeText": "a text box",
    "Highlight": "a highlight",
    "Underline": "an underline",
    "Squiggly": "an underline",
    "StrikeOut": "a strike-out",
    "Ink": "a drawing",
    **dict.fromkeys(("Line", "Square", "Circle", "Polygon", "PolyLine"), "a shape"),
    "Stamp": "a stamp",
    "Watermark": "a watermark",
    "Caret": "an insertion mark",
    "FileAttachment": "the icon of an attachment",
    "Popup": "an open comment",
    "Link": "a link with a border or a picture",
    "Widget": "a form field",
}
"""The kinds of annotation that may pass, each with the words for it."""

_DRAWN_BY_PDFIUM = {"Highlight", "Underline", "Squiggly", "StrikeOut", "Ink", "Square", "Circle"}
"""A reader may draw these from their own keys, and ignore any stored picture. PDFium can too."""
_ONLY_A_PICTURE = {"Stamp", "Watermark"}
_WITH_AN_ICON = {"Text", "FileAttachment"}
_POINTS = ("/Rect", "/QuadPoints", "/L", "/Vertices", "/CL")
_OF_ITS_LOOK = (
    *_POINTS,
    "/Subtype",
    "/InkList",
    "/C",
    "/IC",
    "/CA",
    "/BS",
    "/Border",
    "/RD",
    "/BM",
)
_ICON, _LINE_ENDING, _MOST_PICTURES = 24.0, 10.0, 8
_PRINTED, _NOT_ZOOMED = 4, 8


@dataclass(frozen=True, eq=False)
class Mark:
    """One annotation. Its flags do not count, since one that is hidden on screen may print."""

    keys: Any

    @property
    def kind(self) -> str:
        return str(self.keys.get("/Subtype", "/unknown"))[1:]

    @property
    def comment(self) -> str:
        """The text that the mark carries, or that is typed into it."""
        is_typed = self.kind == "Widget" and not self.is_signature_field
        text = inherited(self.keys, "/V") if is_typed else self.keys.get("/Contents")
        return " ".join(str(text).split())[:1000] if isinstance(text, String) else ""

    @property
    def is_signature_field(self) -> bool:
        return bool(inherited(self.keys, "/FT") == Name.Sig)

    @property
    def signature(self) -> Any:
        """What a signature field holds, or None if it is empty or is no such field."""
        value = inherited(self.keys, "/V")
        return value if self.is_signature_field and isinstance(value, Dictionary) else None

    @property
    def field_name(self) -> str:
        return str(inherited(self.keys, "/T") or "")

    @cached_property
    def pictures(self) -> list[Any]:
        """Every stored picture: at rest, under the pointer and pressed, in each of its states."""
        stored = self.keys.get("/AP", Dictionary()).values()
        return [
            picture
            for value in stored
            for picture in (value.values() if isinstance(value, Dictionary) else [value])
            if isinstance(picture, Stream)
        ]

    @property
    def _line_width(self) -> float:
        """The widest border that a reader may give it. With no key for that, it is 1."""
        stated = [self.keys.BS.get("/W", 1)] if "/BS" in self.keys else []
        stated += [self.keys.Border[2]] if "/Border" in self.keys else []
        return max(map(abs, map(float, stated)), default=1.0)

    @property
    def is_invisible(self) -> bool:
        """Whether no reader paints anything for it."""
        if any(picture.read_bytes().strip() for picture in self.pictures):
            return False
        if self.kind == "Widget":
            is_plain = {"/MK", "/BS", "/Border"}.isdisjoint(self.keys.keys())
            return self.is_signature_field and (is_plain or not self._has_area)
        is_closed = self.kind == "Popup" and not self.keys.get("/Open", False)
        return is_closed or (self.kind == "Link" and not self._line_width)

    @property
    def _has_area(self) -> bool:
        left, bottom, right, top = self.keys.Rect
        return bool(left != right and bottom != top)

    @cached_property
    def reach(self) -> Area:
        """The area in which any reader may paint it."""
        lists = [self.keys.get(key, Array()) for key in _POINTS] + list(
            self.keys.get("/InkList", ())
        )
        across, upwards = (
            [float(at) for points in lists for at in list(points)[start::2]] for start in (0, 1)
        )
        left, bottom, right, top = min(across), min(upwards), max(across), max(upwards)
        if (
            int(self.keys.get("/F", 0)) & _NOT_ZOOMED
            and max(right - left, top - bottom) > 2 * _ICON
        ):
            right, bottom = 2 * right - left, 2 * bottom - top  # As on a page at half its size.
        if self.kind in _WITH_AN_ICON:
            right, bottom = max(right, left + _ICON), min(bottom, top - _ICON)
        has_border = self.kind not in _ONLY_A_PICTURE and (
            self.kind != "Widget" or not {"/BS", "/Border"}.isdisjoint(self.keys.keys())
        )
        beyond = self._line_width if has_border else 0.0
        beyond *= _LINE_ENDING if "/LE" in self.keys or "/BE" in self.keys else 1
        beyond += sum(abs(float(self.keys.get(key, 0))) for key in ("/LL", "/LLE", "/LLO"))
        beyond += max((-float(inset) for inset in self.keys.get("/RD", ()) if inset < 0), default=0)
        return Area(left, bottom, right, top).widened(beyond)

    @property
    def looks(self) -> list[dict[str, Any]]:
        """Every way in which a reader may draw it, as a plain annotation. Empty if not known."""
        is_known = self.kind in _DRAWN_BY_PDFIUM or (self.kind in _ONLY_A_PICTURE and self.pictures)
        is_scaled = int(self.keys.get("/F", 0)) & _NOT_ZOOMED or "/FixedPrint" in self.keys
        if not is_known or is_scaled or "/BE" in self.keys or len(self.pictures) > _MOST_PICTURES:
            return []
        plain = {key: self.keys[key] for key in _OF_ITS_LOOK if key in self.keys} | {"/F": _PRINTED}
        stored = [
            plain | {"/Subtype": Name.Stamp, "/AP": {"/N": picture}} for picture in self.pictures
        ]
        return [*stored, plain] if self.kind in _DRAWN_BY_PDFIUM else stored


def marks_on(page: Any) -> list[Mark]:
    return [Mark(keys) for keys in page.get("/Annots", ()) if keys is not None]
