"""The zip archive of a workbook, opened with its size and its XML held to safe limits."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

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
    return InputError(f"{name}: the file is encrypted. Save a copy without the password.")


def damaged(name: str) -> InputError:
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
            if self.archive.getinfo(part).file_size > LARGEST_WHOLE_PART:
                raise InputError(
                    f"{self.name}: its part {part} is too large to read. "
                    "Copy the tables into a new workbook."
                )
            return fromstring(self.read(part))

    def transitional(self) -> bytes:
        """The workbook in the usual dialect, since the engine loads strict OOXML as empty."""
        if b"purl.oclc.org/ooxml" not in self.read("_rels/.rels"):
            return self.data
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as copy:
            for part in self.archive.namelist():
                content = self.read(part)
                for strict, usual in _STRICT.items():
                    content = content.replace(
                        b"purl.oclc.org/ooxml/" + strict, b"schemas.openxmlformats.org/" + usual
                    )
                copy.writestr(part, content)
        return buffer.getvalue()

    def _check_limits(self) -> None:
        entries = self.archive.infolist()
        if any(entry.flag_bits & 1 for entry in entries):
            raise encrypted(self.name)
        if len(entries) != len(self.parts):
            raise damaged(self.name)
        if sum(entry.file_size for entry in entries) > LARGEST_UNPACKED:
            raise InputError(
                f"{self.name}: the workbook unpacks to more than 1 GiB, which is the limit. "
                "Copy the tables into a new workbook, or save a log as CSV."
            )
        if "META-INF/manifest.xml" in self.parts and b"encryption-data" in self.read(
            "META-INF/manifest.xml"
        ):
            raise encrypted(self.name)
        for entry in entries:
            if entry.filename.endswith((".xml", ".rels")):
                self._check_prologue(entry)

    def _check_prologue(self, entry: zipfile.ZipInfo) -> None:
        """Entities can be declared only before the root element."""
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
        return InputError(
            f"{self.name}: the file declares XML entities, which no spreadsheet program writes "
            "and eqbook does not read. Copy the tables into a new workbook."
        )
