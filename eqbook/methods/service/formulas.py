"""The formulas for effective service temperatures, required lives and replacement dates."""

from functools import partial
from typing import NamedTuple

from eqbook.inputs.model import InputTable
from eqbook.layout.model import DATE, Formula, Look, Quantity, Result
from eqbook.methods.shared.formulas.columns import DASH, link, reaches
from eqbook.methods.shared.formulas.conversions import converted
from eqbook.methods.shared.formulas.proofs import links_by_name
from eqbook.methods.shared.formulas.sections import Constant
from eqbook.methods.shared.words import NOT_LIMITING
from eqbook.methods.weighted_temperature.formulas import CHOI

HORIZON = Constant("Horizon", 200.0, "In years. A longer life gets no replacement date.", "yr")
REPLACEMENT = (
    "Replace by = the date installed + the life, or any shorter replacement interval, in whole "
    f"days. Past {HORIZON.value:g} years it is not limiting."
)
INTERVAL_RULE = (
    "A replacement interval is used as the required life if no life is required, or a longer one."
)

weighted = partial(Formula, source=f"{CHOI}, Eq. 8")


class Varies(NamedTuple):
    """Whether any row of a table has a history, a heat rise, or a duty cycle."""

    history: bool
    rise: bool
    duty: bool

    @classmethod
    def of(cls, table: InputTable) -> "Varies":
        return cls(_has_history(table), table.has("heat_rise"), table.has("heat_rise", "energized"))


def _has_history(table: InputTable) -> bool:
    return bool(table.names("service"))


def weighting_equation(varies: Varies) -> str:
    """Return the sentences that explain the effective temperature, or "" if nothing varies."""
    if not any(varies):
        return ""
    return (
        "The effective temperature ages as fast as the real service: T = −s / ln(rate). With heat "
        "rise ΔT for a share d of the time, rate = d exp(−s / (T + ΔT)) + (1 − d) exp(−s / T). "
        "Over a history, the rates are averaged over time."
    )


def condition_columns(table: InputTable) -> list[Quantity]:
    """Declare the room's temperature or history, the heat rise and the share energized."""
    columns: list[Quantity] = [converted(table, "service", "room", label="Room temperature")]
    if _has_history(table):
        columns.append(link("history", "History no."))
    if table.has("heat_rise"):
        columns.append(converted(table, "heat_rise", "rise", blank="0", label="Heat rise ΔT"))
    if table.has("heat_rise", "energized"):
        columns.append(converted(table, "energized", "duty", blank="1", label="Share energized d"))
    return columns


def rate_over(history: str, added: str = "") -> str:
    """Return the formula for the mean aging rate over a linked history, with `added` kelvins."""
    kelvin = f"({{spans.kelvin:all}} + {added})" if added else "{spans.kelvin:all}"
    # The engine takes no range in EXP(), but does in a power.
    terms = f"{{spans.share:all}} * EXP(1) ^ (-{{slope}} / {kelvin})"
    return f"SUMPRODUCT(({{spans.owner:all}} = {history}) * {terms})"


def weighting_columns(varies: Varies, operand: str = "{%s}") -> list[Formula]:
    """Declare the effective temperature. `operand` has %s for the name of a condition's column."""
    room, history, rise, duty = (operand % name for name in ("room", "history", "rise", "duty"))

    def rate(added: str) -> str:
        steady = f"EXP(-{{slope}} / {f'({room} + {added})' if added else room})"
        varying = f"IF(ISNUMBER({room}), {steady}, {rate_over(history, added)})"
        return varying if varies.history else steady

    if not any(varies):
        return [Formula("service_kelvin", "Effective temperature", "K", room)]
    columns = [weighted("cold_rate", "Rate in the room", "", rate(""))]
    if varies.rise:
        text = f"IF({rise} = 0, {{cold_rate}}, {rate(rise)})"
        columns.append(weighted("hot_rate", "Rate with heat rise", "", text))
    if varies.duty:
        text = f"{duty} * {{hot_rate}} + (1 - {duty}) * {{cold_rate}}"
        columns.append(Formula("rate", "Mean rate", "", text, source="Weighted by time"))
    text = f"-{{slope}} / LN({{{columns[-1].name}}})"
    return [*columns, weighted("service_kelvin", "Effective temperature", "K", text)]


def history_link_test(table: InputTable) -> str:
    """Return the test that a service temperature which is a name links to that history."""
    if not _has_history(table):
        return ""
    return links_by_name(table, "service", "history", "histories", is_linked=True)


def requirement_columns(table: InputTable) -> list[Formula]:
    """Declare the required life, and any replacement interval that takes its place."""
    if not table.has("interval"):
        required = converted(table, "required_life", "required_years", unit="yr")
        return [required] if table.has("required_life") else []
    asked = converted(table, "required_life", "asked_years", unit="yr", label="Life asked for")
    given = [asked] if table.has("required_life") else []
    return [*given, converted(table, "interval", unit="yr"), *interval_columns(bool(given))]


def interval_columns(has_asked: bool) -> list[Formula]:
    """Declare the required life and `replaced_every`, from `interval` and any `asked_years`."""
    required = condition = "{interval}"
    if has_asked:
        both = "{asked_years}, {interval}"
        required = f"IF(COUNT({both}) > 0, MIN({both}), {DASH})"
        is_longer = reaches("{interval}", "{asked_years}")
        condition = f"IF(COUNT({both}) = 2, IF({is_longer}, {DASH}, {{interval}}), {{interval}})"
    return [
        Formula("required_years", "Required life", "yr", required),
        Formula("replaced_every", "Only if replaced every", "yr", condition),
    ]


def replacement_column(table: InputTable, life: str) -> Formula | None:
    column = replace_by(f"{table.name}.installed", life, has_interval=table.has("interval"))
    return column if table.has("installed") else None


def replace_by(installed: str, life: str, *, has_interval: bool) -> Formula:
    """Declare the replacement date, from the names of the date installed and of the life."""
    years = f"MIN({{{life}}}, {{interval}})" if has_interval else f"{{{life}}}"
    day = f"{{{installed}}} + INT({years} * {{Hours_per_year}} / 24 * (1 + {{Tolerance}}))"
    text = f'IF({years} > {{Horizon}} * (1 + {{Tolerance}}), "{NOT_LIMITING}", {day})'
    source, when = "Installed + whole days of life", [installed, life]
    return Result("replace_by", "Replace by", "", text, source=source, look=Look(DATE), when=when)
