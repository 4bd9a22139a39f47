"""Calculating each material's end value, and each oven's means against time."""

import numpy as np
import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.methods.end_point.equations import UNAGED
from eqbook.methods.end_point.table import LINEAR
from eqbook.methods.shared.calculation.checks import Checker, either
from eqbook.methods.shared.calculation.links import (
    first_where,
    follow,
    groups,
    links_to,
    numbers_of,
    per_owner,
)
from eqbook.methods.shared.equations import LIMIT_TOLERANCE
from eqbook.problems import refuse


def materials_of(table: InputTable) -> pd.DataFrame:
    """Return each material's unaged value, end value, and direction of change."""
    typed, rows = table.frame, groups(table.frame["material"])
    owner = links_to(rows["item"], typed["material"])
    given = typed[["end_point", "end_value"]].notna()
    end_row = first_where(given.any(axis=1), owner)
    unaged = per_owner(typed["value"].where(typed["time"] == 0), owner, "mean")
    rows = rows.join(follow(typed[["end_point", "end_value"]], end_row)).assign(
        end_row=end_row,
        has_both=per_owner(given["end_point"], owner, "any")
        & per_owner(given["end_value"], owner, "any"),
        curve=per_owner(typed["curve"], owner, "first").fillna(LINEAR),
        is_measured=unaged.notna(),
        unaged=unaged.fillna(UNAGED),
        size=per_owner(typed["value"].abs(), owner, "max"),
    )
    rows["end"] = rows["end_value"].fillna(rows["unaged"] * rows["end_point"] / 100)
    rows["direction"] = np.sign(rows["end"] - rows["unaged"])
    _check(table, rows)
    return rows


def _check(table: InputTable, rows: pd.DataFrame) -> None:
    """Refuse a material that has no usable end value, and an aged row that has no oven."""
    check, typed, units = Checker(table.entries, table.frame), table.frame, table.units
    whole = check.at(rows["end_row"].fillna(rows["first"]), rows)
    is_other_unit = units["end_value"] not in ("", units["value"])
    faults = [
        (
            rows["end"].isna(),
            "end_point",
            '"{item}" has no end point. Add a column "End point (%)" or "End value", and fill '
            "it in on one of its rows.",
        ),
        (rows["has_both"], "end_point", '"{item}" has an End point and an End value. Give one.'),
        (
            ~rows["is_measured"] & (units["value"] != "%"),
            "value",
            '"{item}" has no unaged value. Add rows at time 0, or if the values are per cent of '
            'the unaged one, name their column "Value (%)".',
        ),
        (
            (rows["end"] - rows["unaged"]).abs() <= 1e3 * LIMIT_TOLERANCE * rows["size"],
            "end_point",
            'the end value of "{item}" is its unaged value, {unaged:.6g}. Give another.',
        ),
        (
            rows["end_value"].notna() & is_other_unit,
            "end_value",
            "End value is not in the unit of Value. Give both in one unit, or use End point.",
        ),
    ]
    no_oven = "Temperature is empty, which is allowed only at time 0. Fill it in."
    refuse(
        check.problems(typed["temperature"].isna() & (typed["time"] > 0), "temperature", no_oven)
        + [problem for fault in faults for problem in whole.problems(*fault)]
    )


def measurements_of(table: InputTable, materials: pd.DataFrame) -> pd.DataFrame:
    """Return the rows sorted by material, oven and time. Unaged rows come first, with no oven."""
    typed = table.frame
    rows = typed[["value"]].assign(
        item=typed["material"],
        row=numbers_of(typed),
        material=links_to(materials["item"], typed["material"]),
        temperature=typed["temperature"].where(typed["time"] > 0),
        hours=table.base("time"),
    )
    order = ["material", "temperature", "hours", "row"]
    return rows.sort_values(order, na_position="first", ignore_index=True)


def means_of(measurements: pd.DataFrame, materials: pd.DataFrame) -> pd.DataFrame:
    """Return each oven's mean at each time, starting with the unaged value at time 0."""
    means = (
        measurements.assign(number=numbers_of(measurements))
        .groupby(["material", "temperature", "hours"], as_index=False)
        .agg(mean=("value", "mean"), first=("number", "min"), last=("number", "max"))
    )
    starts = means[["material", "temperature"]].drop_duplicates()
    starts = starts.assign(hours=0.0, mean=follow(materials["unaged"], starts["material"]))
    means = pd.concat([starts, means]).sort_values(
        ["material", "temperature", "hours"], ignore_index=True
    )
    material = follow(materials, means["material"])
    is_past = (
        material["direction"] * (means["mean"] - material["end"])
        >= -LIMIT_TOLERANCE * material["end"].abs()
    )
    names = (
        f"{name} / {oven:z.15g}"
        for name, oven in zip(material["item"], means["temperature"], strict=True)
    )
    return means.assign(item=list(names), is_past=either(is_past), size=material["size"])
