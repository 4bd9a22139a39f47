"""Converting dates to day numbers, and refusing dates that are out of order."""

from datetime import date

import numpy as np
import pandas as pd

from eqbook.methods.shared.calculation.checks import Checker
from eqbook.methods.shared.equations import Column
from eqbook.problems import refuse


def days(dates: Column) -> Column:
    """Convert dates to day numbers. Anything else gives NaN."""
    numbers = (day.toordinal() if isinstance(day, date) else np.nan for day in dates.tolist())
    return pd.Series(list(numbers), dates.index, float)


def dates(numbers: Column) -> Column:
    """Convert day numbers to dates. NaN gives None."""
    known = {day: date.fromordinal(int(day)) for day in numbers.dropna().unique().tolist()}
    return pd.Series([known.get(day) for day in numbers.tolist()], numbers.index, object)


def check_periods(periods: Checker) -> None:
    """Refuse service periods whose dates are not in order."""
    rows = periods.rows
    above = rows["start"].shift().where(rows["item"] == rows["item"].shift())
    Checker(periods.entries, rows.assign(above=above)).refuse(
        days(rows["start"]) <= days(above),
        "start",
        "From is {start}, but the period before it starts on {above}. Put each service's periods "
        "in order, each with a date of its own.",
    )


def check_assessments(check: Checker) -> None:
    """Refuse an assessment that has no aging test, or whose dates are out of order."""
    rows = check.rows
    installed, assessed = days(rows["installed"]), days(rows["assessed"])
    faults = [
        (
            rows["aging_kelvin"].isna() | rows["aging_hours"].isna(),
            "item",
            '"{item}" has no aging test. Give its aging temperature and time in Qualified life.',
        ),
        (
            installed.isna(),
            "installed",
            "Installed is empty, here and in Qualified life. Give the date.",
        ),
        (
            installed < days(rows["opening"]),
            "installed",
            'it was installed on {installed}, but the service "{service_name}" starts only on '
            "{opening}. Add a period for the time before, or correct the date.",
        ),
        (
            assessed < installed,
            "assessed",
            "Assessed on is {assessed}, before it was installed on {installed}. For a new item, "
            "give the date installed in both.",
        ),
        (
            days(rows["until"]) <= assessed,
            "until",
            "Required until is {until}, but must be after Assessed on, {assessed}. Correct one of "
            "the dates.",
        ),
    ]
    refuse(problem for fault in faults for problem in check.problems(*fault))
