"""Live checks of release 0.2.0 that Excel may fail, though nothing in the record has changed.

Those checks count a name with `=`, and allow only for letter case. Where a record has both "Cœur"
and "Coeur", Excel may count two, fail the check, and so show every verdict as not qualified.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial

from eqbook.record.seal import SealedRun
from eqbook.xlsx.addresses import Position, corners
from eqbook.xlsx.engine import Engine
from eqbook.xlsx.formulas import filler, sheet_of
from eqbook.xlsx.text_equality import equality_key

FAILED = "no"
_NAME_COUNT = re.compile(r"SUMPRODUCT\(--\((?P<names>[^()=]+:[^()=]+)=(?P<name>[$A-Z0-9]+)\)\)")


@dataclass(frozen=True)
class Miscount:
    """A check of `name`, with its formula as issued and with Excel's count put into it."""

    sheet: str
    place: Position
    name: str
    formula: str
    formula_as_in_excel: str


def find(formulas: Sequence[tuple[str, SealedRun]], engine: Engine) -> list[Miscount]:
    """Return the checks that pass here, but would fail with Excel's way of comparing names."""
    suspects = [
        suspect
        for sheet, run in formulas
        if run.alarm == FAILED and _NAME_COUNT.search(run.formula)
        for suspect in _counted_otherwise(sheet, run, engine)
        if engine.value(sheet, *suspect.place) != FAILED
    ]
    with as_in_excel(suspects, engine):
        return [check for check in suspects if engine.value(check.sheet, *check.place) == FAILED]


@contextmanager
def as_in_excel(miscounts: Sequence[Miscount], engine: Engine) -> Iterator[None]:
    """Make the engine give what Excel would, for the length of a `with` block."""
    for check in miscounts:
        engine.enter(check.sheet, *check.place, None, check.formula_as_in_excel)
    try:
        yield
    finally:
        for check in miscounts:
            engine.enter(check.sheet, *check.place, None, check.formula)


def _counted_otherwise(sheet: str, run: SealedRun, engine: Engine) -> Iterator[Miscount]:
    """Yield each cell of the run in which Excel may count more names than the engine does."""
    read = cache(partial(_texts, engine, sheet))

    @cache
    def tallies(reference: str) -> tuple[Counter[str], Counter[str]]:
        """Count the names in some cells, as Excel may compare them and as the engine does."""
        return Counter(map(equality_key, read(reference))), Counter(map(str.lower, read(reference)))

    for offset in range(run.count):
        formula = filler(run.formula)(offset, 0)
        for count in _NAME_COUNT.finditer(formula):
            in_excel, in_engine = tallies(count["names"])
            name = read(count["name"])[0]
            if (number := in_excel[equality_key(name)]) != in_engine[name.lower()]:
                as_counted = formula.replace(count[0], str(number))
                yield Miscount(sheet, (run.row + offset, run.column), name, formula, as_counted)


def _texts(engine: Engine, sheet: str, reference: str) -> list[str]:
    """Return the values of a one-column range as text."""
    prefix, _, cells = reference.rpartition("!")
    (top, column), (bottom, _) = corners(cells)
    values = engine.column(sheet_of(prefix) if prefix else sheet, top, column, bottom - top + 1)
    return list(map(str, values))
