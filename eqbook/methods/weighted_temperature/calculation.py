"""Calculating each history's weighted temperature. A span is one row of a history."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from eqbook.inputs.logs.histories import log_digest, with_sensor
from eqbook.inputs.logs.outline import OUTLINE
from eqbook.inputs.model import Doubt, Inputs, InputTable
from eqbook.inputs.settings import Settings
from eqbook.methods.activation_energy.calculation.energies import energies, unsourced
from eqbook.methods.activation_energy.calculation.fitting import Fits
from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import first_where, follow, groups, links_to, per_owner
from eqbook.methods.shared.equations import Column, acceleration_factor, aging_rate
from eqbook.methods.weighted_temperature.equations import by_pre_equivalent, weighted_temperature
from eqbook.methods.weighted_temperature.table import HISTORY
from eqbook.problems import suggest

METHOD_1 = {1: "weighted_temperature_method_1", 2: "method_1_again"}
_BLOCK = 2_000_000


@dataclass(frozen=True)
class Histories:
    """All histories. `spans` has their rows, and `outline` has the course of those from logs."""

    table: InputTable
    rows: pd.DataFrame
    spans: pd.DataFrame
    outline: InputTable | None
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        results = ["total_time", "mean_temperature", METHOD_1[1], "weighted_temperature"]
        results += ["sensor"] if self.table.has("sensor") else []
        return {"histories": Computed(self.rows, results), "spans": Computed(self.spans)}

    def mean_rate(self, history: Column, slope: Column, rise: Column) -> Column:
        """Return the mean aging rate over each linked history, at each row's slope and rise."""
        rates = np.full(len(history), np.nan)
        for link, users in history.groupby(history).indices.items():
            kelvin, share = (
                self.spans.loc[self.spans["owner"] == link, ["kelvin", "share"]].to_numpy().T
            )
            for block in np.array_split(users, len(users) * len(kelvin) // _BLOCK + 1):
                slopes, rises = (values.to_numpy()[block, None] for values in (slope, rise))
                rates[block] = aging_rate(slopes, kelvin + rises) @ share
        return pd.Series(rates, history.index)


def calculate(inputs: Inputs, fits: Fits | None) -> Histories:
    """Calculate all histories."""
    table, used = inputs[HISTORY], inputs.named_in(HISTORY)
    typed, named = table.frame, groups(table.frame["history"])
    owner, given = links_to(named["item"], typed["history"]), energies(table, fits)
    energy_row = first_where(given["activation_energy"].notna(), owner)
    rows = named.join(follow(given, energy_row)).assign(
        energy_row=energy_row,
        sensor=follow(typed["sensor"], named["first"]),
        log=follow(typed["source"], named["first"]).fillna("").map(log_digest),
        is_used=named["item"].isin(used),
        total=per_owner(typed["duration"], owner, "sum"),
        total_time=per_owner(table.base("duration"), owner, "sum"),
    )
    rows["full_name"] = list(map(with_sensor, rows["item"], rows["sensor"].fillna("")))
    rows["sensor_again"] = rows["sensor"]
    spans = pd.DataFrame({"item": typed["history"], "owner": owner, "duration": typed["duration"]})
    spans = spans.assign(
        kelvin=table.base("temperature"),
        share=typed["duration"] / follow(rows["total"], owner),
        slope=follow(rows["slope"], owner),
        sensor=follow(rows["sensor"], owner),
    )
    check = Checker(table.entries, spans)
    _check(check, rows, table.settings, used)
    spans = spans.join(_terms(spans, table.settings))
    rows = rows.join(_temperatures(rows, spans, table.settings))
    return Histories(table, rows, spans, inputs.get(OUTLINE), unsourced(table, check))


def _check(check: Checker, rows: pd.DataFrame, settings: Settings, used: Collection[str]) -> None:
    """Refuse a history that has no duration, or that has no energy and is not used."""
    # A log's other channels need no energy of their own once one of them is used.
    is_used = (
        rows["is_used"].groupby(rows["log"].where(rows["log"] != "", rows["item"])).transform("any")
    )
    is_idle = rows["slope"].isna() & ~is_used
    hints = rows["item"][is_idle].map(lambda name: suggest(name, used))
    sensors = rows["sensor"].map(" [{}]".format, na_action="ignore").fillna("")
    whole = check.at(rows["first"], rows.assign(hint=hints, sensor=sensors))
    whole.refuse(
        is_idle,
        "history",
        'the history "{item}"{sensor} has no activation energy, and nothing names it as a '
        "temperature.{hint} Give it an energy in its table, or with --activation-energy.",
    )
    whole.refuse(
        rows["total"] <= 0, "duration", "this history lasts no time at all. Give it a duration."
    )
    coldest = check.rows["kelvin"].clip(upper=min(_pre_equivalent_kelvins(settings).values()))
    check.refuse_extremes("temperature", check.rows["slope"], coldest)


def _pre_equivalent_kelvins(settings: Settings) -> dict[int, float]:
    celsius = (settings.pre_equivalent_temperature_1, settings.pre_equivalent_temperature_2)
    return {n: temperature + settings.kelvin_offset for n, temperature in enumerate(celsius, 1)}


def _terms(spans: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Return each interval's terms in the sums of both methods."""
    slope, kelvin = spans["slope"], spans["kelvin"]
    factors = {
        f"time_{n}": acceleration_factor(slope, pd.Series(chosen, spans.index), kelvin)
        for n, chosen in _pre_equivalent_kelvins(settings).items()
    }
    return pd.DataFrame(factors | {"term": aging_rate(slope, kelvin)}).mul(
        spans["duration"], axis=0
    )


def _temperatures(rows: pd.DataFrame, spans: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Return each history's plain mean, and its weighted temperature by both methods."""
    owner = spans["owner"]
    sums = {
        f"sum_{name}": per_owner(spans[name], owner, "sum") for name in ("time_1", "time_2", "term")
    }
    kelvin = {
        METHOD_1[n]: by_pre_equivalent(rows["slope"], chosen, rows["total"], sums[f"sum_time_{n}"])
        for n, chosen in _pre_equivalent_kelvins(settings).items()
    }
    kelvin["mean_temperature"] = per_owner(spans["share"] * spans["kelvin"], owner, "sum")
    kelvin["weighted_temperature"] = pd.Series(
        weighted_temperature(rows["slope"].iloc[0], rows["kelvin"], rows["duration"])
        for _, rows in spans.groupby("owner")
    )
    celsius = {name: settings.celsius(series) for name, series in kelvin.items()}
    difference = kelvin[METHOD_1[1]] - kelvin["weighted_temperature"]
    return pd.DataFrame(sums | celsius).assign(difference=difference)
