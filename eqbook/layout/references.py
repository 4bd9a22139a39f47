"""Turning the names in declared formulas into addresses, and into words."""

import re
from collections.abc import Iterable
from functools import partial

from eqbook.layout.model import NOT_APPLICABLE, Formula
from eqbook.layout.placing import DeclarationError, Page, Placed, Run
from eqbook.problems import suggest
from eqbook.xlsx.addresses import column_letters, quote

OPERAND = re.compile(r"\{(?:([\w -]+)\.)?([\w*]+)(?::(\w+)|@(\w+)(?::(\w+))?)?\}")
_STRING = re.compile(r'("[^"]*")')
_STEPS = {"previous": -1, "next": 1}
_COLUMNS_BEYOND = 26
_OF_A_TABLE = {"all": "table", "columns": "whole columns of"}


def operands(pages: Iterable[Page]) -> set[tuple[str, str]]:
    """Return each (table, name) that the pages' formulas read. The table may be ""."""
    formulas = {run.fill.formula for page in pages for run in page.runs if run.fill}
    return {found[:2] for formula in formulas for found in OPERAND.findall(formula)}


class References:
    """Every named quantity of a workbook. An unknown name raises an error, and is never #REF!."""

    def __init__(self, pages: Iterable[Page]) -> None:
        self.pages = {page.name: page for page in pages}
        self.placed: dict[tuple[str, str], Placed] = {}
        self.defined: dict[str, Placed] = {}
        for page in self.pages.values():
            for key, placed in page.placed.items():
                self.placed.setdefault(key, placed)
                if placed.quantity.defined_name:
                    self.defined[placed.quantity.defined_name] = placed

    def resolve(self) -> None:
        """Give each formula run the formula of its first cell, and the same in words."""
        for run in (run for page in self.pages.values() for run in page.runs if run.fill):
            declared = self._guarded(run)
            compact = "".join(
                piece if piece.startswith('"') else re.sub(r"\s+(?![^{]*\})", "", piece)
                for piece in _STRING.split(declared)
            )
            run.formula = OPERAND.sub(partial(self._address, run=run), compact)
            run.words = OPERAND.sub(partial(self._words, run=run), declared).replace(" * ", " × ")

    def definitions(self) -> dict[str, str]:
        """Return the cell that each defined name points at."""
        return {
            name: f"{quote(placed.sheet)}!${column_letters(placed.column)}${placed.row + 1}"
            for name, placed in self.defined.items()
        }

    def _guarded(self, run: Run) -> str:
        """Return a run's formula, wrapped so that it gives a dash where an operand is blank."""
        assert run.fill and isinstance(run.quantity, Formula)
        checks = []
        for name in run.quantity.when:
            table, _, column = name.rpartition(".")
            values = self._find(table, column, run).values
            if any(value is None or isinstance(value, str) for value in values):
                checks.append(f"ISNUMBER({{{name}}})")
        if not checks:
            return run.fill.formula
        test = checks[0] if len(checks) == 1 else f"AND({', '.join(checks)})"
        return f'IF({test}, {run.fill.formula}, "{NOT_APPLICABLE}")'

    def _find(self, table: str | None, name: str, run: Run) -> Placed:
        """Return where the quantity that a formula names is placed."""
        if not table and name in self.defined:
            return self.defined[name]
        key = (table or run.block, name)
        if found := self.pages[run.sheet].placed.get(key) or self.placed.get(key):
            return found
        nearest = suggest(".".join(key), [*map(".".join, self.placed), *self.defined])
        raise DeclarationError(
            f'{run.sheet}!{run.cells}: nothing is named "{".".join(key)}".{nearest}'
        )

    def _address(self, match: re.Match[str], run: Run) -> str:
        """Return the address for one operand in braces."""
        table, name, extent, first, last = match.groups()
        if name == "*":
            return self._whole_table(table, extent)
        placed = self._find(table, name, run)
        prefix = "" if placed.sheet == run.sheet else _prefix(placed.sheet)
        letters, top = column_letters(placed.column), placed.row + 1
        if extent == "label":
            return f"{prefix}$A${top}" if placed.single else f"{prefix}${letters}${top - 1}"
        if placed.quantity.defined_name:
            return placed.quantity.defined_name
        if placed.single:
            return f"{prefix}${letters}${top}"
        whole = f"{prefix}${letters}${top}:${letters}${top + len(placed.values) - 1}"
        if extent == "all":
            return whole
        if first:
            links = (
                OPERAND.sub(partial(self._address, run=run), f"{{{end}}}")
                for end in (first, last)
                if end
            )
            return ":".join(f"INDEX({whole},{link})" for link in links)
        assert run.fill
        if extent == "fixed":
            return f"{prefix}${letters}${top + run.fill.first}"
        offset = run.offset if table in (None, run.block) else run.fill.first
        return f"{prefix}{letters}{top + offset + _STEPS.get(extent, 0)}"

    def _whole_table(self, name: str, extent: str) -> str:
        """Return the address of a table's rows, or of its whole columns."""
        page, table = next(
            (page, table)
            for page in self.pages.values()
            for table in page.tables
            if table.table.name == name
        )
        header, last = table.header + 1, column_letters(table.last_column)
        cells = {
            "all": f"$A${header + 1}:${last}${header + table.count}",
            "columns": f"$A:${column_letters(table.last_column + _COLUMNS_BEYOND)}",
        }
        return _prefix(page.name) + cells[extent]

    def _words(self, match: re.Match[str], run: Run) -> str:
        """Return the words for one operand in braces, as the listing shows them."""
        table, name, extent, first, last = match.groups()
        if name == "*":
            return f"[{_OF_A_TABLE[extent]} {table}]"
        placed = self._find(table, name, run)
        label = placed.quantity.label
        if extent == "label":
            return f"[label of {label}]"
        if placed.quantity.defined_name or placed.single:
            return f"[{label}]"
        if first:
            rows = " to ".join(
                self._find(None, end, run).quantity.label for end in (first, last) if end
            )
            return f"[{label}, at {rows}]"
        if extent == "fixed" and run.fill:
            return f"[{label}, at No. {run.fill.first + 1}]"
        if extent:
            return f"[{label}, {'all rows' if extent == 'all' else extent + ' row'}]"
        return f"[{placed.quantity.heading if placed.sheet != run.sheet else label}]"


def _prefix(sheet: str) -> str:
    """Return a sheet's name for a formula. As in Excel, a plain word gets no quotes."""
    is_plain = re.fullmatch("[A-Za-z]{4,}", sheet) and sheet.upper() not in ("TRUE", "FALSE")
    return f"{sheet if is_plain else quote(sheet)}!"
