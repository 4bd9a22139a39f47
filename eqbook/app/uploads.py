"""Files that the page keeps. Each lies under a name of ours, and its own is only ever text."""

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

MOST_MEGABYTES, MOST_FILES = 500, 1000
MOST_BYTES = MOST_MEGABYTES * 10**6
_LONGEST_NAME = 255


@dataclass(frozen=True)
class Stored:
    path: Path
    name: str

    @classmethod
    def new(cls, home: Path, name: str, suffix: str = "") -> "Stored":
        return cls(home / f"{secrets.token_hex(8)}{suffix}", name)

    @property
    def source(self) -> Path:
        """For reading, so that records and messages have its own name."""
        return named(self.path, self.name)


def receive(uploads: "Iterable[FileStorage]", home: Path) -> list[Stored]:
    """Excel's lock files, which come along when all of a folder is selected, are left out."""
    stored = []
    for upload in (each for each in uploads if each.filename):
        stored.append(Stored.new(home, own_name(str(upload.filename))))
        upload.save(stored[-1].path)
    return [each for each in stored if without_companions([each.source])]


def own_name(sent: str) -> str:
    r"""
    >>> own_name("../../etc/a.csv"), own_name("C:\\Data\\two\nlines.csv"), own_name("/")
    ('a.csv', 'two lines.csv', 'unnamed')
    """
    name = printable(re.split(r"[/\\]", sent)[-1]).replace("\n", " ")
    return name[-_LONGEST_NAME:] if name.strip(". ") else "unnamed"
