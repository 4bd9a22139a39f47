"""Refusing a log that cannot be read, and warning about one that may mislead."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from eqbook.inputs.formats.grid import Grid
from eqbook.inputs.logs import faults
from eqbook.inputs.logs.layout import LogLayout
from eqbook.inputs.logs.timeline import GAP, HOUR, Timeline, usual_interval
from eqbook.inputs.notation.numbers import Floats
from eqbook.problems import InputError, counted, drop_noise, short_list


def check_shape(grid: Grid, layout: LogLayout) -> None:
    """Refuse a log that has no temperatures, or whose columns cannot be told apart."""
    if layout.fault:
        raise InputError(f"{grid.origin}: {layout.fault}.")
    if not layout.channels:
        others = short_list(
            (f'"{column.heading}"' for column in layout.columns if column.heading), 8
        )
        among = f" among {others}" if others else ""
        raise InputError(
            f"{grid.origin}: this log has no column of temperatures{among}. If a column does hold "
            'temperatures, name it with --column, or give it the header "Temperature (°C)".'
        )
    if grid.delimited and grid.delimited.delimiter == "," and _has_split_decimals(layout):
        raise InputError(
            f"{grid.origin}: its rows have more cells than its header, and no number has a "
            "decimal point. Perhaps a comma separates both the columns and the decimals. If so, "
            "export it with semicolons. If not, give the last columns a header."
        )


def _has_split_decimals(layout: LogLayout) -> bool:
    """Whether commas seem to separate both the columns and the decimals."""
    lines, width = layout.block.lines, max(layout.block.headings, default=-2) + 1
    cells = (str(raw) for line in lines for at, raw in line.items() if at not in layout.clock.parts)
    if any(re.fullmatch(r"[-+]?\d*\.\d+", cell) for cell in cells):
        return False
    longer = [line for line in lines if re.fullmatch(r"\d+-?", str(line.get(width)))]
    is_last = layout.channels[0].index == width - 1
    is_moved = not is_last or any(str(line[width]).strip("0") for line in longer)
    return is_moved and len(longer) * 5 > len(lines)


@dataclass(frozen=True)
class ValidReadings:
    """The valid readings of one history."""

    name: str
    line: Timeline
    stamps: Floats
    intervals: Floats
    celsius: Floats
    dropped: int

    @property
    def span(self) -> str:
        """Return the first and last times of the readings, as text."""
        return f"{self.line.moment(self.stamps[0])} to {self.line.moment(self.stamps[-1])}"

    @property
    def facts(self) -> str:
        """Return the count, the period and the longest gap, as text for the history's source."""
        longest = drop_noise(self.intervals.max() / HOUR)
        return (
            f"{counted(len(self.stamps), 'reading')} from {self.span}, longest gap {longest:.4g} h"
        )

    def doubts(self) -> Iterator[tuple[str, str]]:
        """Yield the code and message of each warning: dropped readings, spikes, gaps and clocks."""
        line, intervals = self.line, self.intervals
        if self.dropped:
            yield (
                "dropped-readings",
                f"{counted(self.dropped, 'reading')} dropped, as a status word, a fault code or a "
                "row with no valid time. The previous valid reading is used for that time.",
            )
        if len(lone := faults.spikes(self.celsius)):
            yield (
                "spike",
                f"{counted(len(lone), 'lone reading')} over {faults.LEAP:g} °C from both "
                f"neighbours, the first {drop_noise(self.celsius[lone[0]]):.4g} °C at "
                f"{line.moment(self.stamps[lone[0]])}. It is used. If it is a fault, delete it.",
            )
        usual, longest = usual_interval(intervals), int(intervals.argmax())
        if gaps := int((intervals > GAP * usual).sum()):
            yield (
                "gap",
                f"{counted(gaps, 'gap')} of over {GAP} times the usual {usual / 60:.4g} min. The "
                f"longest is {intervals[longest] / HOUR:,.1f} h from "
                f"{line.moment(self.stamps[longest])}. The last reading before a gap is used for "
                "the whole gap.",
            )
        if len(line.clock_changes):
            moments = short_list(
                (line.moment(line.stamps[at]) for at in line.clock_changes[:100]), 3
            )
            yield (
                "clock-change",
                f"the clock goes back an hour after {moments}. The repeated hour counts twice.",
            )
