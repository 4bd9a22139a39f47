"""Opening a PDF in one strict way.

Programs repair a malformed PDF differently, and so may show different pages. So nothing is repaired
here: whatever qpdf would have to guess at makes the file malformed.
"""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from eqbook.problems import AmbiguousError, InputError
from eqbook.xlsx.package import LARGEST_UNPACKED

_MOST_PAGES = 20_000
_HARMLESS_WARNINGS = re.compile("reported number of objects|a common error handled correctly")
"""Common programs write these, and no reader can take them in two ways."""

pikepdf.settings.set_qpdf_limits(flate_max_memory=LARGEST_UNPACKED)


class Pdf:
    """An open PDF. One that is only locked against editing opens like any other."""

    def __init__(self, data: bytes, name: str) -> None:
        self.data, self.name = data, name
        with self.reading():
            self.document = pikepdf.open(
                io.BytesIO(data), attempt_recovery=False, inherit_page_attributes=False
            )
            self.root: Any = self.document.Root
            self.pages = list(self._pages_under(self.root.Pages, None, set()))
            self.dictionaries = list(_dictionaries(self.document.trailer))
        if not data.rstrip(b"\0\t\n\r ").endswith(b"%%EOF"):
            raise self.malformed("something follows the end of the file")

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turn any error or warning of the parser into one clear refusal."""
        try:
            yield
        except (InputError, MemoryError):
            raise
        except pikepdf.PasswordError:
            message = "the PDF needs a password. Save a copy without it."
            raise InputError(f"{self.name}: {message}") from None
        except Exception as error:  # A damaged file can make the parser raise anything.
            message = "the PDF is damaged or cut off. Copy it again."
            raise InputError(f"{self.name}: {message}") from error
        for warning in map(str, self.document.get_warnings()):
            if not _HARMLESS_WARNINGS.search(warning):
                raise self.malformed(re.split(r"[)>]: ", warning)[-1].partition(";")[0][:200])

    def malformed(self, fault: str) -> AmbiguousError:
        return AmbiguousError(
            f"{self.name}: the PDF is malformed, so programs may show it differently ({fault}). "
            "Use a copy of the file as it was issued."
        )

    def _pages_under(self, node: Any, parent: Any, seen: set[tuple[int, int]]) -> Iterator[Any]:
        """Yield the pages under a node of the page tree, and check that tree on the way."""
        if node.objgen in seen or not node.is_indirect or len(seen) > _MOST_PAGES:
            raise self.malformed("a page stands twice")
        seen.add(node.objgen)
        if parent is not None and getattr(node.get("/Parent"), "objgen", None) != parent.objgen:
            raise self.malformed("a page names another parent than the one that lists it")
        if node.get("/Type") != (Name.Pages if "/Kids" in node else Name.Page):
            raise self.malformed("a page is not marked as one")
        if "/Kids" not in node:
            yield node
            return
        pages = [page for kid in node.Kids for page in self._pages_under(kid, node, seen)]
        if node.get("/Count") != len(pages):
            raise self.malformed("its count of pages is not the number of its pages")
        yield from pages

    @cached_property
    def attachments(self) -> dict[str, bytes]:
        """Every attached file, under each name that a program may show for it.

        A name that stands for two different files makes the PDF malformed.
        """
        found: dict[str, bytes] = {}
        with self.reading():
            for listed, file in self._file_specifications():
                names = {*listed, *(str(file[key]) for key in ("/F", "/UF") if key in file)}
                for name in names:
                    for content in (stream.read_bytes() for stream in file.EF.values()):
                        if found.setdefault(_file_name(name), content) != content:
                            raise self.malformed(f'two different files are attached as "{name}"')
        return found

    def _file_specifications(self) -> Iterator[tuple[list[str], Any]]:
        """Yield each attachment, wherever it is, with the name that a list of them gives it."""
        for node in self.dictionaries:
            if "/EF" in node:
                yield [], node
            if isinstance(entries := node.get("/Names"), Array):
                pairs = zip(list(entries)[::2], list(entries)[1::2], strict=True)
                for name, file in pairs:
                    if isinstance(file, Dictionary) and "/EF" in file:
                        yield [str(name)], file

    @property
    def producer(self) -> str:
        """The program that says it wrote the file last, or ""."""
        return str(inherited(self.document.trailer.get("/Info"), "/Producer") or "")[:80]


def inherited(node: Any, key: str) -> Any:
    """Return a page's or a form field's value for a key, which may stand in one of its parents."""
    for _ in range(64):
        if not isinstance(node, Dictionary) or key in node:
            break
        node = node.get("/Parent")
    return node.get(key) if isinstance(node, Dictionary) else None


def _file_name(path: str) -> str:
    """Return the name under which Windows would save an attachment."""
    return re.split(r"[/\\]", path)[-1].strip(" .").lower()


def _dictionaries(start: Any) -> Iterator[Any]:
    """Yield every dictionary and stream that can be reached from an object, each once."""
    waiting, seen = [start], set()
    while waiting:
        node = waiting.pop()
        if not isinstance(node, Dictionary | Stream | Array) or node.objgen in seen:
            continue
        if node.is_indirect:
            seen.add(node.objgen)
        if isinstance(node, Array):
            waiting.extend(node)
        else:
            yield node
            waiting += (value for _, value in node.items())
