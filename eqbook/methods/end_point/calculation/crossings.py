"""Calculating the time at which each oven's curve reaches the end value."""

from dataclasses import dataclass

import pandas as pd

from eqbook.inputs.model import Doubt, InputTable
from eqbook.methods.end_point.calculation import cubics, curves
from eqbook.methods.end_point.equations import UNAGED, interpolated_time
from eqbook.methods.end_point.table import LINEAR
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.computed import Computed, Tables
from eqbook.methods.shared.calculation.links import (
    first_where,
    follow,
    links_to,
    numbers_of,
    per_owner,
    row_ranges,
)
from eqbook.problems import refuse

_PLAUSIBLE_GAIN = 1.25


@dataclass(frozen=True)
class EndPoints:
    """The end points. Within each material, the `ovens` that reach the end value come first."""

    table: InputTable
    materials: pd.DataFrame
    measurements: pd.DataFrame
    means: pd.DataFrame
    ovens: pd.DataFrame
    trace: pd.DataFrame
    warnings: list[Doubt]

    @property
    def tables(self) -> Tables:
        return {
            "properties": Computed(self.materials),
            "measurements": Computed(self.measurements),
            "means": Computed(self.means),
            "end points": Computed(self.ovens, ["time_to_end_point"]),
        }


def calculate(table: InputTable) -> EndPoints:
    """Find the time at which each oven's specimens reach their end point."""
    materials = curves.materials_of(table)
    measurements = curves.measurements_of(table, materials)
    means = curves.means_of(measurements, materials)
    whole = Checker(table.entries, materials).at(materials["first"], materials)
    whole.refuse(
        ~numbers_of(materials).isin(means["material"]),
        "time",
        '"{item}" has only unaged rows. Add the aged ones.',
    )
    ovens = _ovens(means, materials)
    means = means.assign(oven=links_to(ovens["item"], means["item"]))
    means = means.join(cubics.residuals(means, ovens))
    ovens = ovens.join(cubics.evidence(ovens, means))
    materials = materials.join(_ranges(measurements, ovens))
    measured = follow(means["first"], ovens["first"] + 1)
    ovens = ovens.join(follow(materials[["first_oven", "last_oven"]], ovens["material"])).assign(
        measured=measured,
        row=follow(measurements["row"], measured),
        specimens=per_owner(means["last"] - means["first"] + 1, means["oven"], "sum"),
    )
    check = Checker(table.entries, ovens).at(ovens["row"], ovens)
    _check(check, whole)
    return EndPoints(
        table,
        materials,
        measurements,
        means,
        ovens,
        cubics.trace_of(ovens),
        _warnings(check, whole),
    )


def _ovens(means: pd.DataFrame, materials: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each oven, with its time to the end point if it reaches that."""
    is_start = means["hours"] == 0
    oven_numbers = is_start.cumsum()
    rows = means.loc[is_start, ["item", "material", "temperature", "size"]]
    rows = rows.join(cubics.cubics_of(means, materials)).reset_index(drop=True)
    material = follow(materials, rows["material"])
    is_linear = material["curve"] == LINEAR
    crossing = first_where(means["is_past"] == "yes", oven_numbers)
    before, after = (follow(means, link.where(is_linear)) for link in (crossing - 1, crossing))
    times, values = ((before[key], after[key]) for key in ("hours", "mean"))
    hours = interpolated_time(material["end"], times, values).fillna(rows["root"] * rows["length"])
    rows = rows.join(material[["curve", "end", "direction"]]).assign(
        first=per_owner(numbers_of(means), oven_numbers, "min"),
        last=per_owner(numbers_of(means), oven_numbers, "max"),
        crossing=crossing,
        before=(crossing - 1).where(is_linear),
        time_before=times[0],
        time_after=times[1],
        mean_before=values[0],
        mean_after=values[1],
        time_to_end_point=hours,
        counts=either(hours.notna()),
        fitted_as=material["item"].where(hours.notna()),
    )
    return rows.sort_values(
        ["material", "counts"], ascending=[True, False], kind="stable", ignore_index=True
    )


def _ranges(measurements: pd.DataFrame, ovens: pd.DataFrame) -> pd.DataFrame:
    """Return each material's first and last oven, and its last unaged row."""
    is_unaged, count = measurements["hours"] == 0, int(ovens["material"].max())
    return row_ranges(ovens["material"], count, "oven").assign(
        last_unaged=per_owner(
            numbers_of(measurements).where(is_unaged), measurements["material"], "max"
        )
    )


def _check(ovens: Checker, materials: Checker) -> None:
    """Refuse a material if fewer than two ovens reach the end value, or a cubic is unusable."""
    rows = ovens.rows
    counted = per_owner(rows["counts"] == "yes", rows["material"], "sum")
    cure = "Nothing is extrapolated. Check the end point, or age for longer."
    none = f'no oven of "{{item}}" reaches its end value, {{end:.6g}}. {cure}'
    one = (
        'only one oven of "{item}" reaches its end value, {end:.6g}, and a slope needs at least '
        f"two. {cure}"
    )
    wild = "the cubic of {item} is past the end value at time 0. Use the linear curve."
    refuse(
        ovens.problems(rows["direction"] * (rows["c0"] - rows["end"]) >= 0, "curve", wild)
        + materials.problems(counted == 0, "material", none)
        + materials.problems(counted == 1, "material", one)
    )


def _warnings(ovens: Checker, materials: Checker) -> list[Doubt]:
    """Warn about ovens that are left out, and about a doubtful unaged value."""
    rows, whole = ovens.rows, materials.rows
    text = "its {what} not reach the end value, {end:.6g}, so this oven is left out of the fit."
    what = either(rows["crossing"].isna(), "means do", "cubic does")
    is_absolute = ~whole["is_measured"] & (whole["direction"] < 0)
    assumed = (
        "with no row at time 0 the unaged value is taken as 100 %, but a value is {size:.6g} %. If "
        "they are not per cent of the unaged value, add rows at time 0."
    )
    return [
        *ovens.warn(
            "end-point-not-reached", rows["counts"] == "no", "temperature", text, what=what
        ),
        *materials.warn(
            "unaged-assumed",
            is_absolute & (whole["size"] > _PLAUSIBLE_GAIN * UNAGED),
            "value",
            assumed,
        ),
    ]
