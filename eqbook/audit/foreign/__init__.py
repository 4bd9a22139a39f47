"""Listing the formulas of any workbook, with findings for a reviewer."""

import re
from collections.abc import Iterator
from dataclasses import replace

from eqbook.audit import hazards
from eqbook.audit.foreign.listed import Listed, listed_on
from eqbook.audit.foreign.recalculation import recalculate
from eqbook.audit.foreign.smells import cell_faults, formula_faults, pattern_breaks
from eqbook.audit.hazards import consecutive_ranges
from eqbook.problems import Finding, short_list
from eqbook.xlsx.formulas import normal_form
from eqbook.xlsx.workbook import Workbook

NOT_CHECKED = "not-checked"
_MOST_ALIKE = 3
_FUNCTION = re.compile(r"[\w.]+\(\)")
_PARTICULAR = re.compile(rf"{_FUNCTION.pattern}| [A-Z]+\d+[,.].*|(?<=: ).*(?= names no)")


def list_workbook(book: Workbook) -> tuple[list[Listed], list[Finding]]:
    """Return a workbook's formulas, and what looks wrong in it."""
    listed: list[Listed] = []
    findings = list(hazards.in_workbook(book))
    for sheet in book.sheets.values():
        forms = {
            place: normal_form(cell.formula, place)
            for place, cell in sheet.cells.items()
            if cell.formula is not None
        }
        listed += listed_on(sheet, forms)
        findings += (*hazards.in_sheet(sheet), *pattern_breaks(sheet, forms), *cell_faults(sheet))
    for formula in listed:
        findings += formula_faults(formula)
    findings += recalculate(book, listed)
    unchecked = [finding for finding in findings if finding.code == NOT_CHECKED]
    found = [finding for finding in findings if finding.code != NOT_CHECKED]
    return listed, [*_grouped(found), *_one_for_each_cause(unchecked)]


def _one_for_each_cause(findings: list[Finding]) -> Iterator[Finding]:
    """Merge many findings that something was not checked for one reason, whatever their sheets."""
    causes: dict[str, list[Finding]] = {}
    for finding in findings:
        causes.setdefault(_PARTICULAR.sub("", finding.message), []).append(finding)
    for first, *others in causes.values():
        if len(others) < _MOST_ALIKE:
            yield from (first, *others)
            continue
        places = short_list((finding.where for finding in others), 20)
        called = dict.fromkeys(name for it in others for name in _FUNCTION.findall(it.message))
        also = [name for name in called if name not in first.message]
        more = f" Those also call {short_list(also, 20)}." if also else ""
        yield replace(
            first, message=f"{first.message} Likewise {len(others):,} more: {places}.{more}"
        )


def _grouped(findings: list[Finding]) -> list[Finding]:
    """Merge many findings of one kind on a sheet into one, which names their cells."""
    kinds: dict[tuple[str, ...], list[Finding]] = {}
    for finding in findings:
        what = (
            finding.message.partition(" stands inside")[0]
            if finding.code == "buried-constant"
            else finding.message
        )
        kind = (
            what
            if finding.code in ("buried-constant", "error-value")
            else re.sub(r"[-+\d.]+", "", what)
        )
        kinds.setdefault((finding.code, finding.where.rpartition("!")[0], kind), []).append(finding)
    grouped = []
    for first, *others in kinds.values():
        if len(others) < _MOST_ALIKE:
            grouped += [first, *others]
        else:
            cells = short_list(
                _ranges([finding.where.rpartition("!")[2] for finding in others]), 20
            )
            grouped.append(
                replace(first, message=f"{first.message} Likewise {len(others):,} more: {cells}.")
            )
    return grouped


def _ranges(places: list[str]) -> Iterator[str]:
    """Merge cell addresses into ranges down their columns."""
    columns: dict[str, list[int]] = {}
    for place in places:
        if cell := re.fullmatch("([A-Z]+)([0-9]+)", place):
            columns.setdefault(cell[1], []).append(int(cell[2]))
        else:
            yield place
    for letters, rows in columns.items():
        yield from (
            ":".join(f"{letters}{row}" for row in dict.fromkeys(span))
            for span in consecutive_ranges(rows)
        )
