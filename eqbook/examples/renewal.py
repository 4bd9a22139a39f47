"""An invented licence renewal, with a measured log and a power uprate."""

from datetime import date, datetime, timedelta

from eqbook.examples.invented import ARE_INVENTED, INVENTED
from eqbook.examples.model import Example, identified
from eqbook.record.templates import Filling


def _steam_tunnel() -> dict[str, float]:
    """Return a year's log, from 47 °C on a winter's night to 57 °C on a summer's day."""
    start = datetime(2024, 1, 15, 3)
    readings = {}
    for step in range(2 * 365 + 1):
        season, afternoon = min(step, 2 * 365 - step) * 8 / 365, 2.0 * (step % 2)
        moment = start + timedelta(hours=12 * step)
        readings[moment.isoformat(" ", "minutes")] = 47 + round(season) + afternoon
    return readings


_ITEM = (
    *("item", "component", "energy", "service", "aging_temperature", "aging_time"),
    *("required_life", "installed", "test_dose", "dose_rate", "accident_dose"),
    *("test_cycles", "cycle_rate", "source"),
)
_BUILT, _ASSESSED, _UNTIL = date(1990, 6, 1), date(2025, 6, 1), date(2050, 6, 1)
_ITEMS = [
    ("Coil", "SV-204", 1.0, 49, "Oven run 12", None, 40, _BUILT, 200, 0.6, 110, 20000, 250),
    ("Cable", "Cable run 7", 1.1, 49, 135, 400, 40, _BUILT, 200, 0.6, 110, None, None),
]

LICENCE_RENEWAL = Example(
    "A licence renewal from 40 years to 60 (invented)",
    "A valve's coil and a cable were qualified for 40 years at 49 °C. Since a power uprate in "
    "2012, a year's log shows their room at about 52 °C, with a higher dose rate. The coil was "
    "aged in two ovens. The cable lasts to the new end of the licence, and the coil does not.",
    "",
    Filling(
        {
            "Qualified life": [_ITEM, *((*item, INVENTED) for item in _ITEMS)],
            "Temperature history": [
                ("history", "temperature", "duration", "source"),
                ("Oven run 12", 120, 300, INVENTED),
                ("Oven run 12", 135, 140, None),
            ],
            "Service periods": [
                ("service", "start", "temperature", "dose_rate", "source"),
                ("Tunnel", _BUILT, 49, None, "Invented design value"),
                ("Tunnel", date(2012, 4, 1), "Tunnel log", 0.75, "Invented uprate"),
            ],
            "Remaining life": [
                ("item", "service", "assessed", "until"),
                *((item[0], "Tunnel", _ASSESSED, _UNTIL) for item in _ITEMS),
            ],
            "Assumptions": ARE_INVENTED,
        },
        {
            ("Qualified life", "test_dose"): "Mrad",
            ("Qualified life", "accident_dose"): "Mrad",
            ("Qualified life", "dose_rate"): "Mrad/yr",
            ("Service periods", "dose_rate"): "Mrad/yr",
        },
        identified(
            "EXAMPLE-11",
            "Licence renewal in the steam tunnel (invented)",
            "To show what is left of two qualified lives after a power uprate.",
        ),
        {"Tunnel log": _steam_tunnel()},
    ),
)
