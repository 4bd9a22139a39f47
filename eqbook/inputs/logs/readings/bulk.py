"""Parsing a large block of a text file with pandas, so that it gives the same cells as `csv`."""

import csv
import io
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from eqbook.inputs.formats.grid import Line, line_of
from eqbook.inputs.formats.text import swallows_rows

_FIRST_BYTE, _MOST_STRAYS = "S1", 100


class BlockParser:
    """Parses blocks of whole lines, in UTF-8.

    kinds: the type of each column that is read. Of any other, only the first byte is kept.
    columns: those of the log. Any further ones that a block has are parsed too.
    """

    def __init__(self, delimiter: str, kinds: Mapping[int, Any], columns: Collection[int]) -> None:
        self.delimiter, self.kinds, self.columns = delimiter, kinds, columns
        self._may_have_spaces = False

    def parse(self, text: bytes) -> pd.DataFrame:
        """Return a row for each line of a block, also for an empty one."""
        has_quotes = b'"' in text
        # Skipping the spaces before each cell slows pandas by a third, so it waits until needed.
        skips = has_quotes or self._may_have_spaces
        cells = self._every_cell(text, self.kinds, skips_spaces=skips)
        if not skips and any(_may_start_with_a_space(cells[at]) for at in cells):
            self._may_have_spaces = True
            return self.parse(text)
        if cut := [at for at in self.kinds if _may_be_cut(cells[at])]:
            kinds = {**self.kinds, **dict.fromkeys(cut, object)}
            cells = self._every_cell(text, kinds, skips_spaces=True)
        has_joined_lines = has_quotes and len(cells) < len(text.splitlines())
        if has_joined_lines and any(swallows_rows(it, self.delimiter) for it in self._rows(text)):
            raise csv.Error
        return cells

    def rows_in(self, text: bytes, first: int, numbers: Iterable[int]) -> Iterator[Line]:
        """Yield some whole rows of a block, which starts with the file's row `first`."""
        rows, wanted = enumerate(self._rows(text), first), {*numbers}
        return (line_of(enumerate(fields)) for number, fields in rows if number in wanted)

    def _rows(self, text: bytes) -> Iterator[list[str]]:
        lines = io.TextIOWrapper(io.BytesIO(text), "utf-8", "replace", newline="")
        return csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)

    def _every_cell(
        self, text: bytes, kinds: Mapping[int, Any], *, skips_spaces: bool
    ) -> pd.DataFrame:
        """Parse as many columns as a block has. pandas refuses a wider row, unless it is first."""

        def read(width: int) -> pd.DataFrame:
            if width > max(self.columns) + _MOST_STRAYS:
                raise csv.Error
            types = dict.fromkeys(range(width), _FIRST_BYTE) | dict(kinds)
            return pd.read_csv(
                io.BytesIO(text),
                encoding_errors="replace",
                sep=self.delimiter,
                names=range(width),
                index_col=False,
                skip_blank_lines=False,
                skipinitialspace=skips_spaces,
                dtype={at: kind for at, kind in types.items() if kind},
                na_filter=False,
                low_memory=False,
            )

        widths = map(len, self._rows(text))
        least = max(*(at + 1 for at in (*self.columns, *kinds)), next(widths))
        with suppress(pd.errors.ParserError):
            return read(least)
        return read(max([least, *widths]))


def is_filled(column: "pd.Series[Any]") -> NDArray[np.bool_]:
    """Return which cells are not empty, whatever type a column was read in."""
    cells = column.to_numpy()
    if cells.dtype.kind not in "SO":
        return np.full(len(cells), True)
    return np.asarray(cells != (b"" if cells.dtype.kind == "S" else ""))


def _may_start_with_a_space(column: "pd.Series[Any]") -> bool:
    """Whether some cell may do so. Before a number or an ISO stamp, spaces do not matter."""
    cells = column.to_numpy()
    return cells.dtype == "O" or (cells.dtype == _FIRST_BYTE and b" " in cells.tobytes())


def _may_be_cut(column: "pd.Series[Any]") -> bool:
    """Whether a column of bytes has a cell that fills its fixed width."""
    cells = column.to_numpy()
    if cells.dtype.kind != "S":
        return False
    return bool(np.ascontiguousarray(cells).view(np.uint8).reshape(-1, cells.itemsize)[:, -1].any())
