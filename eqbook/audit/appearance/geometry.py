"""Where a chart, picture or shape lies on its sheet, in points."""

from bisect import bisect
from itertools import accumulate
from typing import NamedTuple
from xml.etree.ElementTree import Element

from eqbook.layout import measure
from eqbook.record.seal import SealedSheet
from eqbook.xlsx.addresses import Position
from eqbook.xlsx.styles import attributes
from eqbook.xlsx.workbook import Worksheet

_PER_POINT = 12700
_GRAZE = 4.0
"""How far a thing may reach into a cell without covering any of its text."""
_FARTHEST = 2000


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        across = min(self.right, other.right) - max(self.left, other.left)
        return (
            across > _GRAZE and min(self.bottom, other.bottom) - max(self.top, other.top) > _GRAZE
        )


class Geometry:
    """The edges of a sheet's rows and columns, for placing what is drawn on it."""

    def __init__(self, sheet: Worksheet, issued: SealedSheet) -> None:
        self.issued = issued
        rows = max(run.row + run.count for run in issued.runs) + _FARTHEST
        self.tops = [0.0, *accumulate(map(sheet.height, range(rows)))]
        widths = (measure.points(sheet.width(at) - 5 / 7) for at in range(_FARTHEST))
        self.lefts = [0.0, *accumulate(widths)]

    def box(self, anchor: Element) -> Box:
        """Return the rectangle of a drawing's anchor."""
        start, end = anchor.find("{*}from"), anchor.find("{*}to")
        if start is None:
            left, top = (float(attributes(anchor, "pos").get(key, 0)) / _PER_POINT for key in "xy")
        else:
            left, top = self._corner(start)
        if end is not None:
            return Box(left, top, *self._corner(end))
        width, height = (
            float(attributes(anchor, "ext").get(key, 0)) / _PER_POINT for key in ("cx", "cy")
        )
        return Box(left, top, left + width, top + height)

    def _corner(self, marker: Element) -> tuple[float, float]:
        """Return the position in points of one corner of a drawing."""

        def along(edges: list[float], name: str) -> float:
            """Return the corner's distance from the left edge, or from the top."""
            index, offset = (int(marker.findtext(f"{{*}}{name}{end}") or 0) for end in ("", "Off"))
            return edges[min(max(index, 0), len(edges) - 1)] + offset / _PER_POINT

        return along(self.lefts, "col"), along(self.tops, "row")

    def cell_at(self, box: Box) -> Position:
        """Return the cell under the top left corner of a box."""
        return max(bisect(self.tops, box.top) - 1, 0), max(bisect(self.lefts, box.left) - 1, 0)

    def covered(self, box: Box) -> Position | None:
        """Return the first cell under the box that was issued with content, or None."""
        first, last = self.cell_at(box)[0], bisect(self.tops, box.bottom)
        return min(
            (
                (row, run.column)
                for run in self.issued.runs
                for row in range(max(run.row, first), min(run.row + run.count, last))
                if (run.formula or run.values[row - run.row] is not None)
                and box.overlaps(
                    Box(
                        self.lefts[run.column],
                        self.tops[row],
                        self.lefts[run.column + run.span],
                        self.tops[row + 1],
                    )
                )
            ),
            default=None,
        )

    def is_far_out(self, box: Box) -> bool:
        """Whether the box lies so far to the right that the sheet would shrink when printed."""
        return (
            box.right > 2 * self.lefts[max(run.column + run.span for run in self.issued.runs)] + 300
        )
