"""The equations for heat rise and for the replacement date."""

from datetime import date, timedelta

from eqbook.methods.shared.equations import LIMIT_TOLERANCE, Number
from eqbook.methods.shared.words import NOT_LIMITING

HORIZON_YEARS = 200.0


def mean_rate(cold_rate: Number, hot_rate: Number, duty: Number) -> Number:
    """Return the mean aging rate of something that is hot for the share `duty` of the time."""
    return duty * hot_rate + (1 - duty) * cold_rate


def replacement_date(installed: date, years: float, hours_per_year: float) -> date | str:
    """Return the date installed plus the life in whole days, or "not limiting" beyond 200 years.

    >>> replacement_date(date(2021, 1, 1), 1.999, 8760)
    datetime.date(2022, 12, 31)
    """
    if years > HORIZON_YEARS * (1 + LIMIT_TOLERANCE):
        return NOT_LIMITING
    return installed + timedelta(int(years * hours_per_year / 24 * (1 + LIMIT_TOLERANCE)))
