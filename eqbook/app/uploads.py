"""Files that the page stores. Each gets a random name, so a user's name is never a path."""

import re
import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from eqbook.files import named, without_companions
from eqbook.problems import printable

if TYPE_CHECKING:
    from werkzeug.datastructures import FileStorage

MOST_MEGABYTES, MOST_FILES = 500, 5000
MOST_BYTES = MOST_MEGABYTES * 10**6
_LONGEST_NAME = 255


@dataclass(frozen=True)
class Stored:
    """A file in the temporary folder, with the name that the user knows it by."""

    path: Path
    name: str

    @classmethod
    def new(cls, home: Path, name: str, suffix: str = "") -> "Stored":
        """Return a place for a file. It has a random name on disk, and keeps the user's name."""
        return cls(home / f"{secrets.token_hex(8)}{suffix}", name)

    @classmethod
    def holding(cls, home: Path, name: str, content: bytes) -> "Stored":
        file = cls.new(home, name)
        file.path.write_bytes(content)
        return file

    @property
    def source(self) -> Path:
        """The path to read, which shows the user's name in records and messages."""
        return named(self.path, self.name)


def receive(
    uploads: "Iterable[FileStorage]", home: Path, *, with_folders: bool = False
) -> list[Stored]:
    """Store uploaded files. Excel's lock files, which come with a whole folder, are left out.

    `with_folders` keeps the folders in each name. Even then a name is only ever shown.
    """
    stored = []
    for upload in (upload for upload in uploads if upload.filename):
        sent = str(upload.filename)
        file = Stored.new(home, safe_name(sent))
        upload.save(file.path)
        if without_companions([file.source]):
            parts = filter(None, sent.split("/")) if with_folders else [sent]
            stored.append(Stored(file.path, "/".join(map(safe_name, parts)) or file.name))
    return stored


def safe_name(sent: str) -> str:
    r"""Return an upload's name without its folder and without control characters.

    >>> safe_name("../../etc/a.csv"), safe_name("C:\\Data\\two\nlines.csv"), safe_name("/")
    ('a.csv', 'two lines.csv', 'unnamed')
    """
    name = printable(re.split(r"[/\\]", sent)[-1]).replace("\n", " ")
    return name[-_LONGEST_NAME:] if name.strip(". ") else "unnamed"
