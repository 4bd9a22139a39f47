"""Checking that Python and the formulas have the same results, conditions and rows.

Each side lists these by itself. Comparing values would not show what one side has left out.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from eqbook.layout.model import Quantity
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.formulas.proofs import Proof
from eqbook.methods.shared.formulas.sections import Formulas
from eqbook.methods.shared.formulas.verdicts import ConditionColumn
from eqbook.problems import Reconciliation, ReconciliationError, counted, short_list

_Quantities = Mapping[str, Quantity]


def require_match(formulas: Formulas, tables: Tables) -> None:
    """Raise ReconciliationError if either side of a method has something that the other lacks."""
    if faults := list(_mismatches(formulas, tables)):
        raise ReconciliationError(
            *faults,
            f"{counted(len(faults), 'disagreement')} between the formulas and Python. This is a "
            "fault in eqbook, not in your input. No record was written.",
            reconciliation=Reconciliation(0, len(faults), 0.0),
        )


def _mismatches(formulas: Formulas, tables: Tables) -> Iterator[str]:
    """Yield each way in which Python's tables and the formulas' tables differ."""
    declared: dict[str, dict[str, Quantity]] = defaultdict(dict)
    for table, quantity in formulas.quantities():
        declared[table][quantity.name] = quantity
    row_counts = {**formulas.row_counts, **(formulas.lookup.row_counts if formulas.lookup else {})}
    for table in dict.fromkeys([*declared, *tables]):
        if table not in tables:
            yield f'The formulas have the table "{table}", but Python does not.'
            continue
        computed, quantities = tables[table], declared[table]
        faults = [
            *_only_in_formulas(quantities, computed),
            *_only_in_python(quantities, computed),
            *_wrong_rows(computed, row_counts.get(table)),
        ]
        yield from (f'In the table "{table}", {fault}.' for fault in faults)


def _kind(quantity: Quantity) -> str:
    """Return whether a quantity is a condition, a result or another value."""
    if isinstance(quantity, ConditionColumn):
        return "condition"
    return "result" if quantity.reported else "value"


def _listed(computed: Computed) -> dict[str, str]:
    """Return the kind of each name that Python lists as a result or a condition."""
    return dict.fromkeys(computed.results, "result") | dict.fromkeys(
        computed.conditions, "condition"
    )


def _only_in_formulas(quantities: _Quantities, computed: Computed) -> Iterator[str]:
    """Yield a message for each quantity that the formulas have and Python lacks."""
    values, listed = computed.values, _listed(computed)
    for name, quantity in quantities.items():
        kind = _kind(quantity)
        is_there = name in values and kind in ("value", listed.get(name))
        if not is_there and not isinstance(quantity, Proof):
            yield f'the formulas have the {kind} "{name}", but Python does not'


def _only_in_python(quantities: _Quantities, computed: Computed) -> Iterator[str]:
    """Yield what the formulas lack. A value that applies to no row needs no formula."""
    for name, kind in _listed(computed).items():
        if computed.has_value(name) and (name not in quantities or _kind(quantities[name]) != kind):
            yield f'Python has the {kind} "{name}", but the formulas do not'


def _wrong_rows(computed: Computed, expected: int | None) -> Iterator[str]:
    """Check the number of rows. If the inputs do not fix it, check that no name is repeated."""
    rows = computed.rows
    if expected is not None and len(rows) != expected:
        yield f"the inputs call for {counted(expected, 'row')}, but Python has {len(rows):,}"
    if expected is None and computed.results and "item" in rows and not rows["item"].is_unique:
        twice = rows["item"][rows["item"].duplicated()]
        yield f"Python has more than one row for {short_list(twice)}"
