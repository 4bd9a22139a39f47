"""What reading has to say: gathered, so that one run reports everything."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from eqbook.inputs.model import Doubt, Origin, Place
from eqbook.problems import Finding, InputError


@dataclass
class Feedback:
    problems: list[str] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)

    def refuse(self, place: Place | str, message: str) -> None:
        self.problems.append(f"{place}: {message}")

    def warn(self, code: str, place: Place | Origin | str, message: str) -> None:
        if isinstance(place, str):
            self.warnings.append(Finding(code, place, message))
        else:
            place = Place(place, "") if isinstance(place, Origin) else place
            self.warnings.append(Doubt(code, place.where, message, place.origin))

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep a refusal raised in here, and carry on with the next thing."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems
