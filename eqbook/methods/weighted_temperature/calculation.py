"""The weighted average temperature of a history, by both of Choi's methods."""

import numpy as np
import pandas as pd

from eqbook.inputs.logs.histories import log_digest
from eqbook.inputs.model import InputTable
from eqbook.inputs.schema import HISTORY
from eqbook.methods.shared.calculation.links import (
    Number,
    Workings,
    energies,
    flagged,
    follow,
    groups,
    refuse_extremes,
    refuse_rows,
    row_numbers,
    warn_if_unsourced,
)
from eqbook.problems import refuse

CHARTS = 6
MOST_DRAWN = 40


def weighted_temperature(slope: float, kelvin: Number, durations: Number) -> float:
    """The steady temperature that ages as fast as the history. The durations may have any unit.

    Choi (weighted average temperature), Equation 8, with its sign and time weights restored.

    >>> celsius = np.array([10, 15, 25, 35, 45, 35, 25, 15, 10])
    >>> minutes = [25, 15, 25, 5, 10, 15, 10, 20, 5]
    >>> round(weighted_temperature(0.8 / 8.617e-5, celsius + 273.15, minutes) - 273.15, 2)
    28.06
    """
    rates = np.exp(-slope / np.asarray(kelvin, float))
    return float(-slope / np.log(np.average(rates, weights=durations)))


def calculate(workings: Workings) -> None:
    table = workings.inputs.tables[HISTORY.name]
    histories = workings.add("histories", groups(table.frame["history"]))
    spans = workings.add(
        "spans", table.frame[["history", "duration"]].rename(columns={"history": "item"})
    )
    spans["owner"] = row_numbers(spans["item"], histories["item"])
    spans["kelvin"] = table.base("temperature")
    _add_energies(histories, spans, table, workings)
    _add_totals(histories, spans, table, workings)
    _add_both_methods(histories, spans, table, workings)
    _add_trace(histories, spans, workings)
    warn_if_unsourced(workings, table)


def _by_history(spans: pd.DataFrame, values: "pd.Series[float]") -> Number:
    return values.groupby(spans["owner"]).sum(min_count=1).to_numpy()


def _add_energies(
    histories: pd.DataFrame, spans: pd.DataFrame, table: InputTable, workings: Workings
) -> None:
    given = energies(workings, table.base("energy"), table.frame["energy_name"])
    rows = spans["number"].where(given["energy"].notna()).groupby(spans["owner"]).min()
    histories["energy_row"] = rows.to_numpy()
    for column in ("fit", "energy"):
        histories[column] = follow(given[column], histories["energy_row"])
    histories["slope"] = workings.slope(histories["energy"])
    users = (each for each in workings.inputs.tables.values() if "service_name" in each.frame)
    linked = {name for each in users for name in each.frame["service_name"].dropna()}
    # A log's other channels need no energy of their own once one of them is used.
    logs = follow(table.frame["source"], histories["first"]).fillna("").map(log_digest)
    family = logs.where(logs != "", histories["item"])
    is_used = histories["item"].isin(linked).groupby(family).transform("any")
    is_idle = histories["energy"].isna() & ~is_used
    refuse(
        f'{entry.place("history")}: the history "{entry.values["history"]}" has no activation '
        "energy, and nothing names it as a service temperature. Give it an energy in its table, "
        "or with --activation-energy."
        for _, entry in flagged([table.entries[first - 1] for first in histories["first"]], is_idle)
    )


def _add_totals(
    histories: pd.DataFrame, spans: pd.DataFrame, table: InputTable, workings: Workings
) -> None:
    histories["total"] = _by_history(spans, spans["duration"])
    firsts = [table.entries[first - 1] for first in histories["first"]]
    refuse_rows(
        firsts,
        histories["total"] <= 0,
        "duration",
        "this history lasts no time at all. Give it a duration.",
    )
    histories["total_time"] = _by_history(spans, table.base("duration"))
    spans["share"] = spans["duration"] / follow(histories["total"], spans["owner"])
    histories["mean_temperature"] = workings.celsius(
        _by_history(spans, spans["share"] * spans["kelvin"])
    )


def _add_both_methods(
    histories: pd.DataFrame, spans: pd.DataFrame, table: InputTable, workings: Workings
) -> None:
    slope = spans["slope"] = follow(histories["slope"], spans["owner"])
    settings = workings.settings
    chosen = [
        settings[f"Pre_equivalent_temperature_{n}"] + settings["Kelvin_offset"] for n in (1, 2)
    ]
    refuse_extremes(table.entries, "temperature", slope, spans["kelvin"].clip(upper=min(chosen)))
    for n, kelvin in enumerate(chosen, 1):
        times = spans[f"time_{n}"] = spans["duration"] * np.exp(
            slope * (1 / kelvin - 1 / spans["kelvin"])
        )
        total = histories[f"sum_{n}"] = _by_history(spans, times)
        inverse = 1 / kelvin + np.log(histories["total"] / total) / histories["slope"]
        histories[f"method_1_at_{n}"] = workings.celsius(1 / inverse)
    spans["term"] = spans["duration"] * np.exp(-slope / spans["kelvin"])
    histories["sum_terms"] = _by_history(spans, spans["term"])
    histories["weighted_temperature"] = [
        workings.celsius(
            weighted_temperature(rows["slope"].iloc[0], rows["kelvin"], rows["duration"])
        )
        for _, rows in spans.groupby("owner")
    ]
    histories["difference"] = histories["method_1_at_1"] - histories["weighted_temperature"]


def _add_trace(histories: pd.DataFrame, spans: pd.DataFrame, workings: Workings) -> None:
    """Both ends of each span, for the charts. A long history is sampled evenly in time."""
    elapsed = spans.groupby("owner")["duration"].cumsum()
    pieces = []
    for owner, first, last in histories[["number", "first", "last"]].head(CHARTS).to_numpy():
        rows = np.arange(first, last + 1)
        if len(rows) <= MOST_DRAWN:
            ends = {"span": np.repeat(rows, 2), "is_start": np.tile([1, 0], len(rows))}
        else:
            own = elapsed[rows - 1]
            even = np.searchsorted(own, np.linspace(0, own.iloc[-1], MOST_DRAWN)) + first
            hottest = first + spans["kelvin"][rows - 1].argmax()
            ends = {"span": np.unique([*even.clip(max=last), hottest]), "is_start": np.array(0)}
        pieces.append(pd.DataFrame({"owner": owner, "first": first, **ends}))
    trace = workings.add("history trace", pd.concat(pieces, ignore_index=True))
    trace["item"] = follow(histories["item"], trace["owner"])
    trace["time"] = follow(elapsed, trace["span"]) - trace["is_start"] * follow(
        spans["duration"], trace["span"]
    )
    trace["temperature"] = workings.celsius(follow(spans["kelvin"], trace["span"]))
    trace["total"] = follow(histories["total"], trace["owner"])
    for column in ("weighted_temperature", "mean_temperature"):
        trace[column] = follow(histories[column], trace["owner"])
