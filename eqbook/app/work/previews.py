"""The first rows of the files about which there is a doubt."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from eqbook import sheet_names
from eqbook.app.uploads import Stored
from eqbook.inputs.formats import text, workbook_grids
from eqbook.inputs.formats.grid import Grid, Raw, Unusable, tidy
from eqbook.inputs.tables.cells import as_text
from eqbook.xlsx.addresses import column_letters

_MOST_FILES, _MOST_SHEETS, _MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 5, 3, 10, 20, 60


@dataclass(frozen=True)
class Preview:
    """The start of one sheet. Each row has its number in the file."""

    title: str
    letters: list[str]
    rows: list[tuple[int, list[str]]]


def doubtful(files: Sequence[Stored], messages: Sequence[str]) -> list[Stored]:
    """Return the files that some message names."""
    return [file for file in files if any(tidy(file.name) in message for message in messages)]


def previews(
    files: Sequence[Stored], messages: Sequence[str], encoding: str | None
) -> Iterator[Preview]:
    """Yield the sheets that the messages name, or else the first one of each doubtful file."""
    for file in doubtful(files, messages)[:_MOST_FILES]:
        with suppress(Exception):  # Its own message says why a file cannot be opened.
            grids = [grid for grid in _grids(file, encoding) if grid.head]
            named = [it for it in grids if any(str(it.origin) in message for message in messages)]
            yield from map(_preview, named[:_MOST_SHEETS] or grids[:1])


def _grids(file: Stored, encoding: str | None) -> list[Grid]:
    if (grids := workbook_grids(file.source)) is not None:
        return [grid for grid in grids if grid.origin.sheet != sheet_names.INSTRUCTIONS]
    return [next(text.grids(file.source, text.encoding_of(file.source, encoding)))]


def _preview(grid: Grid) -> Preview:
    head = grid.head[:_MOST_ROWS]
    columns = range(min(max(max(line) for _, line in head) + 1, _MOST_COLUMNS))
    rows = [(row + 1, [_shown(line.get(at, "")) for at in columns]) for row, line in head]
    return Preview(str(grid.origin), list(map(column_letters, columns)), rows)


def _shown(raw: Raw) -> str:
    shown = raw.error_code or "?" if isinstance(raw, Unusable) else as_text(raw)
    return shown if len(shown) <= _LONGEST_CELL else f"{shown[: _LONGEST_CELL - 1]}…"
