"""The questions on readings that something marks out: a column, a note or a missing cell.

Such a mark divides a sensor's readings into groups. It gets a question if the temperature jumps
from one group to another.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from eqbook.inputs.logs.checks.jumps import odd_one_out
from eqbook.inputs.logs.layout.columns import LogColumn
from eqbook.inputs.logs.layout.finding import LogLayout
from eqbook.inputs.logs.layout.quality import Grade, is_status
from eqbook.inputs.logs.layout.words import Meaning, names_a_measure
from eqbook.inputs.logs.readings.traces import LogTrace
from eqbook.problems import counted, drop_noise, short_list


def about_marks(
    trace: LogTrace, layout: LogLayout, notes: Sequence[int], *, keeps_blanks: bool
) -> Iterator[str]:
    """Yield the questions on one source's marks. `notes` are the numbers of the rows of notes."""
    channel = trace.source.channel
    marks = (
        it for it in channel.marks if not (it in layout.candidates or names_a_measure(it.texts))
    )
    for column in (*channel.qualities, *marks):
        if found := _marked_by(column, trace):
            yield (
                f"{column.label} {found} They are all used. If some are not valid, delete them. "
                "If the column names different sensors, head it Sensor. If it says nothing about "
                f"the readings, give --ignore-column {column.option}."
            )
    if keeps_blanks and not trace.source.readings.is_whole.all():
        yield from _about_short_rows(trace, layout.last_filled)
    if notes:
        yield from _about_notes(trace, notes)


def _marked_by(column: LogColumn, trace: LogTrace) -> str:
    """Return how a column marks some readings in a way that is not understood, or ""."""
    codes, texts = trace.source.texts(column).at(trace.line.rows)
    if column.meaning is Meaning.QUALITY:
        grades, present = trace.source.readings.grades[column], np.flatnonzero(np.bincount(codes))
        unknown = [f'"{texts[code]}"' for code in present if grades[code] == Grade.UNKNOWN]
        if not unknown or len(present) < 2:
            return ""
        if not is_status(column):
            return f"gives some readings a quality that is not known: {short_list(unknown)}."
    if (code := odd_one_out(trace.celsius, codes)) is None:
        return ""
    is_marked = codes == code
    marked, rest = (drop_noise(trace.celsius[rows].mean()) for rows in (is_marked, ~is_marked))
    mark = f'"{texts[code]}"' if texts[code] else "an empty cell"
    return (
        f"marks {counted(int(is_marked.sum()), 'reading')} with {mark}, and there the temperature "
        f"jumps. Their mean is {marked:.1f} °C, and that of the others {rest:.1f} °C."
    )


def _about_short_rows(trace: LogTrace, last: LogColumn) -> Iterator[str]:
    is_whole = trace.source.readings.is_whole[trace.source.rows][trace.line.rows]
    if odd_one_out(trace.celsius, is_whole.astype(np.int32)) is not None:
        yield (
            f"the temperature jumps in the rows that have no cell in {last.label}, such as row "
            f"{trace.row_numbers()[is_whole.argmin()] + 1}. If they lack an earlier cell, another "
            "column's numbers are used as temperatures. Then put an empty cell in its place."
        )


def _about_notes(trace: LogTrace, notes: Sequence[int]) -> Iterator[str]:
    counts, parts = np.unique(np.searchsorted(notes, trace.row_numbers()), return_inverse=True)
    if (part := odd_one_out(trace.celsius, parts.astype(np.int32))) is not None:
        row = notes[counts[max(part, 1)] - 1]  # The first part has a note only at its end.
        note = " ".join(trace.source.readings.untimed[row].values())
        yield (
            f'the temperature jumps after the note "{note[:80]}" in row {row + 1}, but all '
            "readings are used as one sensor's. If another sensor starts there, save each part as "
            "a separate file."
        )
