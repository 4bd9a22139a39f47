"""What a method declares about itself for the registry."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, Protocol, TypeVar

from eqbook.inputs.model import Inputs
from eqbook.inputs.schema import Schema, Template
from eqbook.methods.shared.calculation.computed import Tables
from eqbook.methods.shared.display import Display
from eqbook.methods.shared.formulas.sections import Constant, Declared, Formulas
from eqbook.methods.shared.words import QUALIFIED
from eqbook.problems import Finding
from eqbook.result_names import LONG_ENOUGH, VERDICT, Values


class Outcome(Protocol):
    """What a method's calculation returns. Each method has its own class for it."""

    @property
    def warnings(self) -> Sequence[Finding]: ...

    @property
    def tables(self) -> Tables: ...


Kind = TypeVar("Kind", bound=Outcome)


@dataclass(frozen=True)
class Outcomes:
    """The outcomes of the methods that have run so far, looked up by their class."""

    in_order: Sequence[Outcome] = ()

    @property
    def warnings(self) -> list[Finding]:
        return [warning for outcome in self.in_order for warning in outcome.warnings]

    def get(self, kind: type[Kind]) -> Kind | None:
        return next((outcome for outcome in self.in_order if isinstance(outcome, kind)), None)

    def __getitem__(self, kind: type[Kind]) -> Kind:
        """Return an outcome that must exist, because a link to its table was checked on reading."""
        if outcome := self.get(kind):
            return outcome
        raise LookupError(f"{kind.__name__} must come earlier in the registry")


def no_requirement_caveat(values: Values) -> str:
    """Return a caveat for a verdict that passes only because no life is required."""
    if values[VERDICT] == QUALIFIED and LONG_ENOUGH not in values:
        return "No required life is given, so this says only that nothing fails."
    return ""


@dataclass(frozen=True)
class ResultNames:
    """What the report, `explain` and `diff` must know about a method's results.

    method: the method's name in results, such as "design-life".
    main: `explain` takes the first of these that an item has, when no quantity is named.
    lives: the results that `diff` lists as lives.
    caveat: returns what `explain` must say beside a row's verdict, or "".
    shown_as: results that the report replaces with another column of the same row.
    other_name: a result that is shown beside the item's name, as a second name.
    """

    method: str
    main: Sequence[str] = ()
    lives: Sequence[str] = ()
    caveat: Callable[[Values], str] = lambda values: ""
    shown_as: Mapping[str, str] = field(default_factory=dict)
    other_name: str = ""


@dataclass(frozen=True)
class Plot:
    """What a method gets to draw a chart in the report.

    axes: matplotlib's axes.
    series: the sheet's series, each with its x, its y, and matplotlib's options for it.
    looks: matplotlib's options for each kind of line and marker.
    values_in_use: the values that `SpecialChart.marks` asks for.
    constant: returns the value of a defined name.
    """

    axes: Any
    series: Sequence[tuple[Sequence[float], Sequence[float], Mapping[str, Any]]]
    looks: Mapping[str, Mapping[str, Any]]
    values_in_use: Sequence[float]
    constant: Callable[[str], float]


@dataclass(frozen=True)
class SpecialChart:
    """A kind of chart that its method draws itself in the report, and not as it is on the sheet.

    kind: the `Chart.kind` of such charts.
    caption: its caption, with {} for the item's name.
    marks: a quantity whose values it marks, from the calculations that use the item.
    """

    kind: str
    caption: str
    marks: str
    draw: Callable[[Plot], None]


@dataclass(frozen=True)
class Method(Generic[Kind]):
    """One method: its input tables, its two implementations, and how its results are shown.

    It runs if any of its `tables` is given, or any of the tables that it `gathers` results from.
    `declare` gives the formulas, and never sees what `calculate` found. `derive` may put other
    tables in place of those that were read, before any method runs. `settings` are those that a
    template shows for it, beside the constants of nature and the length of a year.
    """

    tables: Sequence[Schema]
    calculate: Callable[[Inputs, Outcomes], Kind]
    declare: Callable[[Inputs, Declared], Formulas]
    display: Callable[[Kind], Display] = lambda outcome: Display()
    _: KW_ONLY
    derive: Callable[[Inputs], Inputs] = lambda inputs: inputs
    templates: Mapping[str, Template] = field(default_factory=dict)
    settings: Sequence[str] = ()
    constants: Sequence[Constant] = ()
    gathers: Sequence[Schema] = ()
    symbols: Mapping[str, str] = field(default_factory=dict)
    results: ResultNames | None = None
    charts: Sequence[SpecialChart] = ()
