"""The report's Arrhenius plot, which has temperatures and hours on its axes."""

import math

from eqbook.layout.numbers import rounded
from eqbook.methods.shared.method import Plot, SpecialChart

_DIGITS = 7


def _draw(plot: Plot) -> None:
    """Draw the sheet's series, in which X is 1/T and Y is ln(hours). The first is the fit."""
    axes = plot.axes
    for x, y, look in plot.series:
        axes.plot(x, list(map(math.exp, y)), **look)
    if plot.values_in_use:
        _extrapolate(plot, min(plot.values_in_use))
    axes.set(xlabel="Temperature (°C)", ylabel="Time (h)", yscale="log")
    shortest, longest = map(math.log10, axes.get_ylim())
    axes.set_ylim(10.0 ** math.floor(shortest), 10.0 ** math.ceil(longest))
    _mark_temperatures(plot)


def _extrapolate(plot: Plot, service_kelvin: float) -> None:
    """Extend the fitted line to the service temperature, and mark that point."""
    (first, *_, last), (low, *_, high), _ = plot.series[0]
    x = rounded(1 / service_kelvin, _DIGITS)
    hours = rounded(math.exp(high + (high - low) / (last - first) * (x - last)), 5)
    plot.axes.plot([last, x], [math.exp(high), hours], label="Extrapolated", **plot.looks["dots"])
    celsius = rounded(service_kelvin - plot.constant("Kelvin_offset"), _DIGITS)
    plot.axes.plot([x], [hours], label=f"Service, {celsius:z.1f} °C", **plot.looks["mark"])


def _mark_temperatures(plot: Plot) -> None:
    """Put round temperatures in °C on the axis, which is linear in 1/T."""
    from matplotlib.ticker import MaxNLocator  # Only a report should load matplotlib.

    offset = plot.constant("Kelvin_offset")
    hottest, coolest = (1 / max(x, 1e-4) - offset for x in plot.axes.get_xlim())
    ticks = MaxNLocator(9, steps=[1, 2, 2.5, 5, 10]).tick_values(coolest, hottest)
    shown = [celsius for celsius in ticks if coolest <= celsius <= hottest]
    plot.axes.set_xticks(
        [1 / (celsius + offset) for celsius in shown], [f"{celsius:z.6g}" for celsius in shown]
    )


ARRHENIUS_PLOT = SpecialChart(
    "arrhenius", "Arrhenius plot of {}. The axis is linear in 1/T.", "service_kelvin", _draw
)
