"""What reading has to say: gathered, so that one run reports everything."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from eqbook.inputs.model import Doubt, Origin, Place
from eqbook.problems import Finding, InputError

UNFORESEEN = "it could not be read"


@dataclass
class Feedback:
    problems: list[str] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    matched: set[str] = field(default_factory=set)
    """The names in --column and --ignore-column that some column has."""

    def refuse(self, place: Place | str, message: str) -> None:
        self.problems.append(f"{place}: {message}")

    def warn(self, code: str, place: Place | Origin | str, message: str) -> None:
        if isinstance(place, str):
            self.warnings.append(Finding(code, place, message))
        else:
            place = Place(place, "") if isinstance(place, Origin) else place
            self.warnings.append(Doubt(code, place.where, message, place.origin))

    @contextmanager
    def collecting(self, file: str = "") -> Iterator[None]:
        """Keep a refusal raised in here, and carry on with the next thing.

        Whatever else a `file` does to a library that reads it must not end in a traceback.
        """
        try:
            yield
        except InputError as error:
            self.problems += error.problems
        except Exception as error:
            if not file or isinstance(error, MemoryError):
                raise
            self.refuse(file, f"{UNFORESEEN} ({error!r:.200}). Save it again as .xlsx or CSV.")
