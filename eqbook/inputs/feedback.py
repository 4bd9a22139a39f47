"""Collecting problems and warnings while reading, so that one run reports them all."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from eqbook.inputs.model import Doubt, Origin, Place
from eqbook.problems import Finding, InputError

UNFORESEEN = "it could not be read"
GUESSED = "guessed-column"
Warnings = Iterator[tuple[str, str]]
"""Questions and notes, each as its code and its message."""


@dataclass
class Feedback:
    problems: list[str] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    matched: set[str] = field(default_factory=set)
    """The names in --column and --ignore-column that some column has."""

    def refuse(self, place: Place | str, message: str) -> None:
        """Add a problem. Reading goes on, but no record will be written."""
        self.problems.append(f"{place}: {message}")

    def warn(self, code: str, place: Place | Origin | str, message: str, subject: str = "") -> None:
        """Add a warning. One whose place is a plain text concerns no table's rows."""
        if isinstance(place, str):
            self.warnings.append(Finding(code, place, message))
        else:
            place = Place(place, "") if isinstance(place, Origin) else place
            self.warnings.append(Doubt(code, place.where, message, (place.origin,), subject))

    @contextmanager
    def collecting(self, file: str = "") -> Iterator[None]:
        """Collect a refusal that is raised in the block, and carry on after it.

        If `file` is given, any other error becomes a problem with that file too, since a damaged
        file can make a library raise anything.
        """
        try:
            yield
        except InputError as error:
            self.problems += error.problems
        except Exception as error:
            if not file or isinstance(error, MemoryError):
                raise
            self.refuse(file, f"{UNFORESEEN} ({error!r:.200}). Save it again as .xlsx or CSV.")
