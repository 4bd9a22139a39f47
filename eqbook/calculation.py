"""The public way from input files to results, and to a reconciled record."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from eqbook.files import PathLike, check_destination, save
from eqbook.inputs.model import Options
from eqbook.inputs.reader import Source, read_inputs
from eqbook.methods.registry import SCHEMAS
from eqbook.problems import CalculationWarning, InputError, Reconciliation, progress
from eqbook.record.assembly import assemble
from eqbook.record.reconcile import reconcile
from eqbook.record.workings import ResultRow, Workings, run_methods

Input = PathLike | pd.DataFrame | Mapping[str, pd.DataFrame]


@dataclass(frozen=True)
class WrittenRecord:
    """A record on disk. `changed` is False if the file held exactly this record already."""

    path: Path
    fingerprint: str
    reconciliation: Reconciliation
    changed: bool


class Calculation:
    """The results of `calculate`. They are reconciled with the formulas by `write`."""

    def __init__(self, workings: Workings, paths: Sequence[Path]) -> None:
        self._workings, self._paths = workings, paths

    @cached_property
    def results(self) -> pd.DataFrame:
        """A row per result: method, item, quantity, value, unit, and its cell in the record."""
        return pd.DataFrame(self._workings.result_rows(), columns=ResultRow._fields, dtype=object)

    @property
    def warnings(self) -> list[CalculationWarning]:
        """The open questions, then those with an answer, and then the notes."""
        return copy.deepcopy(self._workings.warnings)

    def write(
        self, path: PathLike, *, force: bool = False, full_listing: bool = False
    ) -> WrittenRecord:
        """Write the record. It gets its name only if every formula agrees with Python."""
        path = Path(path)
        check_destination(path, self._paths, ".xlsx")
        progress.info("Laying out the record")
        record = assemble(self._workings, full_listing=full_listing)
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
    columns: Sequence[str | int] | str | int = (),
    ignore_columns: Sequence[str | int] | str | int = (),
    read_as: str | None = None,
) -> Calculation:
    """Calculate from files, DataFrames, or a mapping of sheet names to DataFrames.

    The options are those of `eqbook calc`. Bad input raises InputError, with every problem.
    """
    options = Options(
        kelvin_offset,
        activation_energy,
        temperature_unit,
        time_unit,
        date_order,
        decimal,
        encoding,
        _names(columns),
        _names(ignore_columns),
        read_as,
    )
    sources = list(_sources(inputs))
    if not sources:
        raise InputError("Give at least one input.")
    paths = [source.absolute() for source in sources if isinstance(source, Path)]
    return Calculation(workings_of(sources, options), paths)


def workings_of(
    sources: Sequence[Source], options: Options, *, as_issued: bool = False
) -> Workings:
    """Read the inputs and run the methods. `as_issued` reads a record as `verify` needs it."""
    return run_methods(read_inputs(sources, SCHEMAS, options, as_issued=as_issued))


def options_of(
    columns: Sequence[str | int] | str | int = (),
    ignore_columns: Sequence[str | int] | str | int = (),
    **others: Any,
) -> Options:
    """Return the options for reading, from the keywords that `calculate` takes."""
    return Options(columns=_names(columns), ignore_columns=_names(ignore_columns), **others)


def _names(given: Sequence[str | int] | str | int) -> list[str]:
    """Return column names or numbers as a list of texts, whether one or several were given."""
    return [str(given)] if isinstance(given, str | int) else list(map(str, given))


def _sources(inputs: Sequence[Any]) -> Iterator[Source]:
    """Yield each input as a path, or as a DataFrame with its name."""
    for number, given in enumerate(inputs, 1):
        if isinstance(given, pd.DataFrame):
            yield f"Table {number}", given
        elif isinstance(given, Mapping):
            yield from ((str(name), pd.DataFrame(frame)) for name, frame in given.items())
        elif isinstance(given, list | tuple):
            yield from _sources(given)
        else:
            yield Path(given)
