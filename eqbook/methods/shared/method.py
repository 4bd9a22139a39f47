"""What a method's folder gives to the registry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from eqbook.inputs.model import Inputs
from eqbook.inputs.schema import Schema, Template
from eqbook.methods.shared.formulas.sections import Constant, Presentation
from eqbook.problems import Finding


class Outcome(Protocol):
    """Each method returns its own kind."""

    @property
    def warnings(self) -> Sequence[Finding]: ...


Kind = TypeVar("Kind", bound=Outcome)


@dataclass(frozen=True)
class Outcomes:
    """What the methods have returned so far, found by its class."""

    each: Sequence[Outcome] = ()

    def get(self, kind: type[Kind]) -> Kind | None:
        return next((outcome for outcome in self.each if isinstance(outcome, kind)), None)

    def __getitem__(self, kind: type[Kind]) -> Kind:
        """For an outcome that must be there, because a link to its table was checked on reading."""
        if outcome := self.get(kind):
            return outcome
        raise LookupError(f"{kind.__name__} must come earlier in the registry")


@dataclass(frozen=True)
class Method(Generic[Kind]):
    """It runs where any of its `tables` is given, or any of those that it `gathers` from."""

    tables: Sequence[Schema]
    calculate: Callable[[Inputs, Outcomes], Kind]
    present: Callable[[Kind], Presentation]
    templates: Mapping[str, Template] = field(default_factory=dict)
    constants: Sequence[Constant] = ()
    gathers: Sequence[Schema] = ()
    symbols: Mapping[str, str] = field(default_factory=dict)
