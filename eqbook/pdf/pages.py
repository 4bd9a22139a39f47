"""What a page draws, and its digest. The digest is part of the record format."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pikepdf import Array, Dictionary, Name, Stream, String

from eqbook.pdf.file import inherited

_OF_STORAGE = {"/Length", "/Filter", "/DecodeParms", "/DL"}
_START, _MOST_TRIED, _DEEPEST_FORM = 24, 2000, 3


@dataclass(frozen=True)
class Drawing:
    """A page's instructions, its size, and the fonts and other resources by "Kind/name"."""

    content: bytes
    size: Sequence[Any]
    resources: Mapping[str, Any]


@dataclass(frozen=True)
class PageDigest:
    """A drawing's hash, with what it takes to find the drawing under a later stamp."""

    sha256: str
    length: int
    start: str
    resources: Sequence[str]


def drawing_of(page: Any) -> Drawing:
    contents = page.get("/Contents", Array())
    streams = contents if isinstance(contents, Array) else [contents]
    content = b"\n".join(stream.read_bytes() for stream in streams)
    return Drawing(
        content, list(inherited(page, "/MediaBox")), _named(inherited(page, "/Resources"))
    )


def _named(resources: Any) -> dict[str, Any]:
    kinds = ((kind, named) for kind, named in (resources or {}).items() if kind != "/ProcSet")
    return {f"{kind[1:]}{name}": value for kind, named in kinds for name, value in named.items()}


class Digester:
    """Hashes the drawings of one PDF. A hash does not depend on how the file stores them."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, int], bytes] = {}

    def digest(self, drawing: Drawing) -> PageDigest:
        parts = [drawing.content, drawing.size, dict(drawing.resources)]
        return PageDigest(
            self._hash(parts).hex(),
            len(drawing.content),
            drawing.content[:_START].hex(),
            sorted(drawing.resources),
        )

    def of_colours(self, root: Any) -> str:
        """Return the hash of the colour profiles that a file asks its reader to use, or ""."""
        return self._hash(root.OutputIntents).hex() if "/OutputIntents" in root else ""

    def within(self, drawing: Drawing, issued: PageDigest) -> Drawing | None:
        """Return the issued drawing, if the page still holds it beside or under other things.

        A program that stamps a page adds instructions around the old ones, or moves those into a
        form. This says nothing of whether they are still seen.
        """
        for content, resources in _layers(drawing.content, drawing.resources):
            if not resources.keys() >= set(issued.resources):
                continue
            used = {name: resources[name] for name in issued.resources}
            starts = re.finditer(re.escape(bytes.fromhex(issued.start)), content)
            for start, _ in zip(starts, range(_MOST_TRIED), strict=False):
                part = Drawing(content[start.start() :][: issued.length], drawing.size, used)
                if self.digest(part).sha256 == issued.sha256:
                    return part
        return None

    def _hash(self, value: Any) -> bytes:
        if not getattr(value, "is_indirect", False):
            return hashlib.sha256(self._spelt(value)).digest()
        if value.objgen not in self._known:
            self._known[value.objgen] = b""  # In case it refers to itself.
            self._known[value.objgen] = hashlib.sha256(self._spelt(value)).digest()
        return self._known[value.objgen]

    def _spelt(self, value: Any) -> bytes:
        """Return a letter for a value's kind, and then its content or the hashes of its parts."""
        if isinstance(value, Stream):
            return b"S" + self._hash(dict(value.items())) + self._hash(_content(value))
        if isinstance(value, dict | Dictionary):
            kept = sorted(key for key in value.keys() - _OF_STORAGE if value[key] is not None)
            return b"D" + b"".join(
                self._hash(key.encode()) + self._hash(value[key]) for key in kept
            )
        if isinstance(value, list | Array):
            return b"A" + b"".join(map(self._hash, value))
        if isinstance(value, bytes | String | Name):
            return (b"N" if isinstance(value, Name) else b"B") + bytes(value)
        if isinstance(value, int | Decimal) and not isinstance(value, bool):
            return f"R{Decimal(value):z.3f}".encode()
        return f"K{value}".lower().encode()


def _content(stream: Any) -> bytes:
    """Return a stream's content. A picture in a format of its own stays as it is stored."""
    filters = stream.get("/Filter", Array())
    is_picture = any(name in (Name.DCTDecode, Name.JPXDecode) for name in _as_list(filters))
    return bytes(stream.read_raw_bytes() if is_picture else stream.read_bytes())


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Array) else [value]


def _layers(
    content: bytes, resources: Mapping[str, Any], depth: int = 0
) -> Iterator[tuple[bytes, Mapping[str, Any]]]:
    """Yield a page's instructions with their resources, and then those of each form in it."""
    yield content, resources
    for form in resources.values() if depth < _DEEPEST_FORM else ():
        if isinstance(form, Stream) and form.get("/Subtype") == Name.Form:
            yield from _layers(form.read_bytes(), _named(form.get("/Resources")), depth + 1)
