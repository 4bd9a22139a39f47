"""Opening a workbook's zip archive, with limits on its size and its XML."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import TranslatorError
from openpyxl.packaging.relationship import get_rels_path

from eqbook.problems import InputError

LARGEST_UNPACKED = 2**30
LARGEST_WHOLE_PART = 2**26
ZIP_SIGNATURE = b"PK\x03\x04"
COMPOUND_SIGNATURE = b"\xd0\xcf\x11\xe0"

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    LookupError,
    NotImplementedError,
    OSError,
    OverflowError,
    TokenizerError,
    TranslatorError,
    TypeError,
    ValueError,
)
_STRICT = {
    b"spreadsheetml/main": b"spreadsheetml/2006/main",
    b"officeDocument/relationships": b"officeDocument/2006/relationships",
}
_ROOT_ELEMENT = re.compile(rb"<[A-Za-z_]")


def refuse_if_encrypted(data: bytes, name: str) -> None:
    if data.startswith(COMPOUND_SIGNATURE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise encrypted(name)


def encrypted(name: str) -> InputError:
    """Return the error for a file that needs a password."""
    return InputError(f"{name}: the file is encrypted. Save a copy without the password.")


def damaged(name: str) -> InputError:
    """Return the error for a file that cannot be opened."""
    return InputError(
        f"{name}: the file is damaged or cut off. Copy it again, or open it and save it anew."
    )


class Package:
    """The parts of one zip-based workbook."""

    def __init__(self, data: bytes, name: str) -> None:
        self.data, self.name = data, name
        refuse_if_encrypted(data, name)
        if not data.startswith(ZIP_SIGNATURE):
            raise InputError(f"{name}: this is not an .xlsx workbook. Save it as one.")
        with self.reading():
            self.archive = zipfile.ZipFile(io.BytesIO(data))
            self.parts = set(self.archive.namelist())
            self._spellings = {part.lower(): part for part in self.parts}
            self._check_limits()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turn whatever a broken file raises into one plain refusal."""
        try:
            yield
        except DefusedXmlException:
            raise self._entities() from None
        except _DAMAGE:
            raise damaged(self.name) from None

    def read(self, part: str) -> bytes:
        with self.reading():
            return self.archive.read(part)

    def xml(self, part: str) -> Element:
        with self.reading():
            if self.size(part) > LARGEST_WHOLE_PART:
                raise InputError(
                    f"{self.name}: its part {part} is too large to read. "
                    "Copy the tables into a new workbook."
                )
            return fromstring(self.read(part))

    def size(self, part: str) -> int:
        """Return a part's size when it is unpacked."""
        with self.reading():
            return self.archive.getinfo(part).file_size

    def relations(self, part: str) -> list[tuple[str, str, str]]:
        """Return the id, kind and target of each thing that a part refers to."""
        listing = self._spellings.get(get_rels_path(part).lower())
        folder = posixpath.dirname(part)
        return [
            (
                item.get("Id", ""),
                item.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, item.get("Target", ""))).lstrip("/"),
            )
            for item in (self.xml(listing) if listing else ())
        ]

    def related(self, part: str, kind: str) -> list[str]:
        """Return the parts of one kind that a part refers to."""
        return [target for _, found, target in self.relations(part) if found == kind]

    def in_usual_form(self) -> "Package":
        """Return the workbook in the form that libraries can read.

        They load strict OOXML as empty, and they miss a part whose name differs in letter case from
        the reference to it.
        """
        names = {name.lower(): name for name in ("[Content_Types].xml", *self._referred_to())}
        renamed = {part: names.get(part.lower(), part) for part in self.archive.namelist()}
        listing = self._spellings.get("_rels/.rels")
        is_strict = listing and b"purl.oclc.org/ooxml" in self.read(listing)
        if not is_strict and all(old == new for old, new in renamed.items()):
            return self
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as copy:
            for old, new in renamed.items():
                content = self.read(old)
                for strict, usual in _STRICT.items() if is_strict else ():
                    content = content.replace(
                        b"purl.oclc.org/ooxml/" + strict, b"schemas.openxmlformats.org/" + usual
                    )
                copy.writestr(new, content)
        return Package(buffer.getvalue(), self.name)

    def _referred_to(self) -> set[str]:
        """Return the name of each part that can be reached from the root, as it is spelt there."""
        found, waiting = set(), [""]
        while waiting:
            if (part := waiting.pop()) not in found:
                found |= {part, get_rels_path(part)}
                waiting += (target for *_, target in self.relations(part))
        return found

    def _check_limits(self) -> None:
        """Refuse an archive that is encrypted, ambiguous, too large, or has XML entities."""
        entries = self.archive.infolist()
        if any(entry.flag_bits & 1 for entry in entries):
            raise encrypted(self.name)
        if len(entries) != len(self._spellings):
            raise damaged(self.name)
        if sum(entry.file_size for entry in entries) > LARGEST_UNPACKED:
            raise InputError(
                f"{self.name}: the workbook unpacks to more than {LARGEST_UNPACKED >> 30} GiB, "
                "which is the limit. Copy the tables into a new workbook, or save a log as CSV."
            )
        if "META-INF/manifest.xml" in self.parts and b"encryption-data" in self.read(
            "META-INF/manifest.xml"
        ):
            raise encrypted(self.name)
        for entry in entries:
            if entry.filename.endswith((".xml", ".rels")):
                self._check_prologue(entry)

    def _check_prologue(self, entry: zipfile.ZipInfo) -> None:
        """Refuse XML entities. They can be declared only before the root element."""
        with self.archive.open(entry) as stream:
            start = stream.read(4096).replace(b"\0", b"")
        if b"<!ENTITY" in start or re.search(rb"<!DOCTYPE[^>]*\[", start):
            raise self._entities()
        root = _ROOT_ELEMENT.search(start)
        if start.strip() and (
            not root or start.count(b"<!--", 0, root.start()) > start.count(b"-->", 0, root.start())
        ):
            raise damaged(self.name)

    def _entities(self) -> InputError:
        """Return the error for a file that declares XML entities."""
        return InputError(
            f"{self.name}: the file declares XML entities, which no spreadsheet program writes "
            "and eqbook does not read. Copy the tables into a new workbook."
        )
