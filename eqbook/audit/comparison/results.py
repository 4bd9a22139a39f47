"""Comparing the results and formulas of two records, and what was typed over in them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from eqbook.audit.comparison.changes import EDITS, FORMULAS, LIVES, OTHERS, VERDICTS, Change, plain
from eqbook.audit.comparison.renames import Renames
from eqbook.audit.content import altered_names, describe
from eqbook.audit.inspection import Inspection, RecordedResult
from eqbook.inputs.logs.histories import with_sensor
from eqbook.layout.model import NOT_APPLICABLE
from eqbook.methods.equipment.description import CONCLUSION, EQUIPMENT
from eqbook.methods.registry import SCHEMAS, result_names
from eqbook.problems import Note
from eqbook.record.agreement import disagreeing
from eqbook.result_names import REASON, VERDICT


def is_one_release(old: Inspection, new: Inspection) -> bool:
    """Return whether the same release issued both records."""
    first, second = ((inspection.seal.format, inspection.seal.release) for inspection in (old, new))
    return first == second


def result_changes(old: Inspection, new: Inspection, renames: Renames) -> Iterator[Change]:
    """Yield each result that differs by more than round-off."""
    before = {
        (result.method, renames.of(result.item), result.quantity): replace(
            result, now=renames.within(result.now)
        )
        for result in old.results
    }
    after = {result.key: result for result in new.results}
    keys = list(both := before | after)
    if not is_one_release(old, new):
        keys = _of_both_releases(keys, before, after)
    earlier, later = ([_value(side.get(key)) for key in keys] for side in (before, after))
    results = [both[key] for key in keys]
    for index in disagreeing(later, earlier, [result.scale for result in results]):
        (method, item, quantity), unit = keys[index], results[index].unit
        sensor = both.get((method, item, result_names(method).other_name))
        shown = with_sensor(item, str(_value(sensor) or ""))
        yield Change(
            "verdict" if quantity == VERDICT else "result",
            f"{method}, {item}: {quantity}",
            earlier[index],
            later[index],
            unit,
            f"{shown}: {results[index].label} ({method.replace('-', ' ')})",
            _heading(method, quantity),
        )


def _heading(method: str, quantity: str) -> str:
    """Return the heading under which a changed result is listed."""
    if quantity in (VERDICT, REASON, CONCLUSION.name):
        return VERDICTS
    return LIVES if quantity in result_names(method).lives else OTHERS


def _of_both_releases(
    keys: list[Any], before: Mapping[Any, RecordedResult], after: Mapping[Any, RecordedResult]
) -> list[Any]:
    """Drop the kinds of result that one release does not give. A new item's results are kept."""
    kinds = [{(method, quantity) for method, _, quantity in side} for side in (before, after)]
    items = [{item for _, item, _ in side} for side in (before, after)]
    return [
        key
        for key in keys
        if (key[0], key[2]) in kinds[0] & kinds[1]
        or (key[0] != EQUIPMENT and key[1] not in items[0] & items[1])
    ]


def _value(result: RecordedResult | None) -> Any:
    """Return a result's present value, or None if it is missing or does not apply."""
    return None if result is None or result.now == NOT_APPLICABLE else plain(result.now)


def formula_changes(old: Inspection, new: Inspection, renames: Renames) -> Iterator[Change]:
    """Yield each formula that differs. Different releases' formulas are not compared."""
    if is_one_release(old, new):
        before, after = _formulas(old, renames), _formulas(new, Renames({}, {}))
        for name in (name for name in before if name in after):
            yield Change("formula", name, before[name], after[name], heading=FORMULAS)


def _formulas(inspection: Inspection, renames: Renames) -> dict[str, str]:
    """Map each quantity to its formula in words, which has no cell address in it."""
    found: dict[str, dict[str, None]] = {}
    for sheet, run in inspection.formulas:
        if not run.auxiliary:
            place = run.topic if run.topic and inspection.seal.format > 1 else renames.of(sheet)
            found.setdefault(f"{place}: {run.label}", {})[run.words] = None
    return {name: "; ".join(sorted(words)) for name, words in found.items()}


def edits(old: Inspection, new: Inspection) -> Iterator[Change]:
    """Yield the cells and names, apart from inputs, changed in either file since issue."""

    def typed_over(inspection: Inspection) -> dict[str, tuple[str, str]]:
        """Return the issued and present text of each altered cell or name that is no input."""
        inputs = {schema.name for schema in SCHEMAS}
        cells = (
            alteration
            for alteration in inspection.alterations
            if not alteration.is_input and alteration.sheet not in inputs
        )
        found = {
            f"{alteration.where}: {alteration.label}": (
                describe(alteration.issued),
                describe(alteration.now),
            )
            for alteration in cells
        }
        names = (
            finding
            for finding in altered_names(inspection.book, inspection.seal)
            if not isinstance(finding, Note)
        )
        return found | {finding.where: ("as issued", finding.message) for finding in names}

    before, after = typed_over(old), typed_over(new)
    for name, (issued, _) in (before | after).items():
        earlier, later = (side[name][1] if name in side else issued for side in (before, after))
        yield Change(
            "formula" if issued.startswith("=") else "edit", name, earlier, later, heading=EDITS
        )
