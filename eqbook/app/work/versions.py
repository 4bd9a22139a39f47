"""Noticing that a dropped file may be a new version of one that is there already."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import PurePath

from eqbook.app.uploads import Stored
from eqbook.files import read_file
from eqbook.inputs.model import Options
from eqbook.problems import InputError
from eqbook.xlsx.package import Package
from eqbook.xlsx.workbook import Workbook

_VERSION_MARK = re.compile(
    r"^copy of |[ _.-]*\(\d+\)|[ _.-]+(\d{4}-?\d\d-?\d\d|(v|ver|version|rev|r)[ _.-]*[0-9]+"
    r"|rev[ _.-]*[a-z]|copy|kopie|new|old|final|draft|fixed|corrected|updated|edited|record|report"
    r")(?![a-z0-9])"
)


@dataclass(frozen=True)
class VersionQuestion:
    """The page that asks. `pairs` are the places in `files` of an earlier file and a new one."""

    files: Sequence[Stored]
    options: Options
    pairs: list[tuple[int, int]]
    summary = "asks which file counts"


def likely_versions(earlier: Sequence[Stored], new: Sequence[Stored]) -> list[tuple[int, int]]:
    """Return the places in `[*earlier, *new]` of each file and of a new one that may replace it."""
    return [
        (old_at, len(earlier) + new_at)
        for new_at, later in enumerate(new)
        for old_at, old in enumerate(earlier)
        if are_named_alike(old.name, later.name) or _have_the_same_sheets(old, later)
    ]


def are_named_alike(first: str, second: str) -> bool:
    """Whether two names differ only as those of versions do. Other numbers mean other rooms.

    >>> are_named_alike("plant.xlsx", "Plant v2 (1).xlsx"), are_named_alike("r12.csv", "r13.csv")
    (True, False)
    """
    shorter, longer = sorted(
        (_VERSION_MARK.sub("", PurePath(name).stem.casefold()) for name in (first, second)), key=len
    )
    is_counted = not shorter[-1:].isdigit() and re.fullmatch(r"[ _-]?\d", longer[len(shorter) :])
    return shorter == longer or bool(longer.startswith(shorter) and is_counted)


def _have_the_same_sheets(first: Stored, second: Stored) -> bool:
    """Whether two workbooks have the same several sheets, as two copies of one template do."""
    if not all(file.name.lower().endswith((".xlsx", ".xlsm")) for file in (first, second)):
        return False
    with suppress(InputError):
        sheets, others = (
            set(Workbook(Package(read_file(file.source), file.name)).sheets)
            for file in (first, second)
        )
        return len(sheets) > 1 and sheets == others
    return False
