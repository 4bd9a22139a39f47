"""Grids from pandas DataFrames."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from eqbook.inputs.formats.binary import plain_cell
from eqbook.inputs.formats.grid import Grid, Raw, Row, line_of
from eqbook.inputs.model import Origin

FRAME = "DataFrame"


def frame_grid(frame: pd.DataFrame, name: str) -> Grid:
    """Return a DataFrame as a sheet would hold it, with its column names in row 1."""
    if any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.reset_index()

    def rows() -> Iterator[Row]:
        """Yield the header, and then each row that is not empty."""
        yield 0, line_of(enumerate(map(str, frame.columns)))
        for row, values in enumerate(frame.itertuples(index=False, name=None), 1):
            if line := line_of(enumerate(map(_raw, values))):
                yield row, line

    return Grid(Origin(FRAME, name), rows, how="pandas DataFrame")


def _raw(value: object) -> Raw | None:
    """Return a DataFrame's value as a cell would hold it."""
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and np.isnan(value) else plain_cell(value)
