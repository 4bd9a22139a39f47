"""From inputs to results, and to a reconciled record."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from eqbook.files import PathLike, check_destination, save
from eqbook.inputs.model import Inputs, Options
from eqbook.inputs.reader import Source, read_inputs
from eqbook.layout.model import NOT_APPLICABLE
from eqbook.layout.numbers import shown
from eqbook.methods.registry import methods_for
from eqbook.methods.shared.calculation.links import Workings
from eqbook.problems import Finding, InputError, progress
from eqbook.record.assembly import Calculated, assemble, lay_out_methods
from eqbook.record.reconcile import Reconciliation, reconcile
from eqbook.xlsx.addresses import located

RESULT_COLUMNS = ("method", "item", "quantity", "value", "unit", "cell")

Input = PathLike | pd.DataFrame | Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class WrittenRecord:
    """`changed` is False where the file held this very record already."""

    path: Path
    fingerprint: str
    reconciliation: Reconciliation
    changed: bool


class Calculation:
    """The results of `calculate`. They are reconciled with the formulas by `write`."""

    def __init__(self, calculated: Calculated, paths: Sequence[Path]) -> None:
        self._calculated, self._paths = calculated, paths

    @cached_property
    def results(self) -> pd.DataFrame:
        """A row per result: method, item, quantity, value, unit, and its cell in the record."""
        return pd.DataFrame(result_rows(self._calculated), columns=RESULT_COLUMNS, dtype=object)

    @property
    def warnings(self) -> list[Finding]:
        workings = self._calculated.workings
        return list(dict.fromkeys([*workings.inputs.warnings, *workings.warnings]))

    def write(
        self, path: PathLike, *, force: bool = False, full_listing: bool = False
    ) -> WrittenRecord:
        """Write the record. It gets its name only if every formula agrees with Python."""
        path = Path(path)
        check_destination(path, self._paths, ".xlsx")
        progress.info("Laying out the record")
        record = assemble(self._calculated, self.warnings, full_listing=full_listing)
        progress.info("Writing the record")
        outcomes: list[Reconciliation] = []
        changed = save(
            path,
            record.to_bytes(),
            force=force,
            check=lambda saved: outcomes.append(reconcile(saved, record.formulas)),
        )
        return WrittenRecord(path, record.document.fingerprint, outcomes[0], changed)


def calculate(
    *inputs: Input | Sequence[Input],
    kelvin_offset: float | None = None,
    activation_energy: float | None = None,
    temperature_unit: str | None = None,
    time_unit: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Calculation:
    """Calculate from files, DataFrames, or a mapping of sheet names to DataFrames.

    The options are those of `eqbook calc`. Bad input raises InputError, with every problem.
    """
    options = Options(
        kelvin_offset, activation_energy, temperature_unit, time_unit, date_order, decimal, encoding
    )
    sources = list(_sources(inputs))
    if not sources:
        raise InputError("Give at least one input.")
    return Calculation(
        run_methods(read_inputs(sources, options)),
        [each.absolute() for each in sources if isinstance(each, Path)],
    )


def run_methods(inputs: Inputs) -> Calculated:
    progress.info("Calculating")
    workings = Workings(inputs)
    # NaN marks what does not apply, and each method refuses what would overflow.
    with np.errstate(all="ignore"):
        for method in methods_for(inputs):
            method.calculate(workings)
    calculated = lay_out_methods(workings)
    if not calculated.results:
        raise InputError(
            f"{', '.join(each.name for each in inputs.files)}: there is nothing to calculate from "
            f"{' and '.join(inputs.tables)} alone. Add the Parts or the Accident comparison that "
            "uses it."
        )
    return calculated


def result_rows(calculated: Calculated) -> list[tuple[Any, ...]]:
    """The results that apply, with each item's together."""
    by_item: dict[tuple[str, str], list[tuple[Any, ...]]] = {}
    for run in calculated.results:
        assert run.quantity
        name, unit = run.quantity.reported, run.quantity.unit
        for offset, (item, value) in enumerate(zip(run.items, run.values, strict=True)):
            if value != NOT_APPLICABLE:
                cell = located(run.sheet, run.row + offset, run.column)
                row = (run.method, item, name, shown(value, run.format_at(offset)), unit, cell)
                by_item.setdefault((run.method, item), []).append(row)
    return [row for rows in by_item.values() for row in rows]


def _sources(inputs: Sequence[Any]) -> Iterator[Source]:
    for number, each in enumerate(inputs, 1):
        if isinstance(each, pd.DataFrame):
            yield f"Table {number}", each
        elif isinstance(each, Mapping):
            yield from ((str(name), pd.DataFrame(frame)) for name, frame in each.items())
        elif isinstance(each, list | tuple):
            yield from _sources(each)
        else:
            yield Path(each)
