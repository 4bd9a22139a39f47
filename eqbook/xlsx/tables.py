"""Turning references to Excel tables, such as T[[#This Row],[a]], into addresses."""

import re
from dataclasses import dataclass

from openpyxl.utils import quote_sheetname as quote
from openpyxl.utils.escape import unescape

from eqbook.xlsx.addresses import Position, area, corners
from eqbook.xlsx.formulas import tokens
from eqbook.xlsx.workbook import Workbook

_SPECIFIER = re.compile(r"\[((?:'.|[^\[\]'])*)\]|([^\[\],:@]+)")


class UnresolvedError(Exception):
    """A reference names a table or column that the workbook does not have."""


@dataclass(frozen=True)
class _Table:
    sheet: str
    first: Position
    last: Position
    headers: int
    totals: int
    columns: list[str]

    def cells(self, specifier: str, row: int) -> str:
        """Return the range that a specifier such as [[#Data],[a]] means, for a formula in `row`."""
        inner = specifier[1:-1].strip()
        parts = [inner.removeprefix("@")]
        if re.search(r"(?<!')\[", inner):  # XlsxWriter leaves a column bare: [[#This Row],a].
            parts = [closed or bare.strip() for closed, bare in _SPECIFIER.findall(inner)]
        marks = [part.casefold() for part in parts if part.startswith("#")]
        if inner.startswith("@"):
            marks.append("#this row")
        names = [
            re.sub("'(.)", r"\1", part).casefold()
            for part in parts
            if part and not part.startswith("#")
        ]
        top, bottom = self.first[0] + self.headers, self.last[0] - self.totals
        spans = {
            "#all": (self.first[0], self.last[0]),
            "#data": (top, bottom),
            "#headers": (self.first[0], top - 1),
            "#totals": (bottom + 1, self.last[0]),
            "#this row": (max(row, top), min(row, bottom)),
        }
        if not ({*marks} <= spans.keys() and {*names} <= {*self.columns}):
            raise UnresolvedError(specifier)
        firsts, lasts = zip(*(spans[mark] for mark in marks or ["#data"]), strict=True)
        columns = [self.first[1] + self.columns.index(name) for name in names] or [
            self.first[1],
            self.last[1],
        ]
        if min(firsts) > max(lasts):
            raise UnresolvedError(specifier)
        return (
            f"{quote(self.sheet)}!{area((min(firsts), min(columns)), (max(lasts), max(columns)))}"
        )


class Tables:
    def __init__(self, book: Workbook) -> None:
        self._tables: dict[str, _Table] = {}
        for sheet in book.sheets.values():
            for root in map(book.package.xml, book.package.related(sheet.part, "table")):
                columns = [
                    unescape(column.get("name", "")).casefold()
                    for column in root.iterfind("{*}tableColumns/*")
                ]
                counts = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
                table = _Table(sheet.name, *corners(root.attrib["ref"]), *counts, columns)
                self._tables[root.get("displayName", "").casefold()] = table

    def resolved(self, formula: str, sheet: str, place: Position) -> str:
        """The formula of one cell, with an address for each reference to a table."""
        pieces, found = [], [*tokens(formula), ("", "")]
        for index, (kind, text) in enumerate(found[:-1]):
            has_specifier = found[index + 1][0] == "bracket"
            follows_name = found[index - 1][0] in ("name", "cell")
            if kind in ("name", "cell") and (has_specifier or text.casefold() in self._tables):
                if not (table := self._tables.get(text.casefold())):
                    raise UnresolvedError(text)
                pieces.append(table.cells(found[index + 1][1] if has_specifier else "[]", place[0]))
            elif kind != "bracket":
                pieces.append(text)
            elif not follows_name:
                pieces.append(self._around(sheet, place, text).cells(text, place[0]))
        return "".join(pieces)

    def _around(self, sheet: str, place: Position, specifier: str) -> _Table:
        """Return the table that a cell lies in, for a reference that names no table."""
        for table in self._tables.values():
            if table.sheet == sheet and all(
                table.first[at] <= place[at] <= table.last[at] for at in (0, 1)
            ):
                return table
        raise UnresolvedError(specifier)
