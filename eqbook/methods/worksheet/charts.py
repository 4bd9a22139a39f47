"""The curves of a worksheet's charts: the plant's accident against the test's."""

from collections.abc import Iterator

import numpy as np

from eqbook.methods.worksheet.model import Curve, ProfileChart, SavedRow

_QUANTITIES = {"kelvin": "temperature", "pressure": "pressure"}
_Points = list[tuple[float, float]]


def charts_of(plant: SavedRow, mission: float, test: SavedRow | None) -> Iterator[ProfileChart]:
    """Yield a chart of the temperatures, and one of the pressures if the plant has any."""
    for name, kind in _QUANTITIES.items():
        if plant[f"peak_{name}"] is None:
            continue
        zero, unit = plant.as_typed(f"peak_{name}", kind, 0.0)
        size = plant.as_typed(f"peak_{name}", kind, 1.0)[0] - zero
        lines = {f"Plant: {plant['item']}": _until(_points(plant, name), mission)}
        if test and test[f"peak_{name}"] is not None:
            lines[f"Test: {test['item']}"] = _points(test, name)
        curves = tuple(
            Curve(
                label,
                tuple(3600 * hours for hours, _ in points),
                tuple(zero + size * value for _, value in points),
            )
            for label, points in lines.items()
        )
        yield ProfileChart(f"{kind.capitalize()} ({unit})", curves, 3600 * mission)


def _points(profile: SavedRow, name: str) -> _Points:
    """Return the corners of a profile, as hours and values. A missing value leaves a gap."""
    edges = ("start",) if profile["last_step"] < profile["last"] else ("start", "end")
    return [
        (step[edge], np.nan if step[name] is None else step[name])
        for step in profile.between("steps", "first", "last")
        for edge in edges
    ]


def _until(points: _Points, hours: float) -> _Points:
    """Cut a profile off at a time. If it is shorter, its last value is held until then.

    >>> _until([(0, 100), (10, 50)], 4), _until([(0, 100), (10, 50)], 30)
    ([(0, 100), (4, 80.0)], [(0, 100), (10, 50), (30, 50.0)])
    """
    kept = [point for point in points if point[0] < hours]
    times, values = zip(*points[: len(kept) + 1], strict=True)
    return [*kept, (hours, float(np.interp(hours, times, values)))]
