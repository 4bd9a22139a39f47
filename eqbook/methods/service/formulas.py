from functools import partial

import pandas as pd

from eqbook.inputs.model import InputTable
from eqbook.layout.model import DATE, Formula, Look, Quantity, Result
from eqbook.methods.service.equations import HORIZON_YEARS
from eqbook.methods.shared.equations import NOT_LIMITING
from eqbook.methods.shared.formulas.columns import link
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.proofs import links_by_name
from eqbook.methods.shared.formulas.sections import Constant
from eqbook.methods.weighted_temperature.formulas import CHOI

HORIZON = Constant("Horizon", HORIZON_YEARS, "In years. A longer life gets no replacement date.")
REPLACEMENT = (
    "Replace by = the date installed + the life in whole days. "
    f"Past {HORIZON_YEARS:g} years it is not limiting."
)

_weighted = partial(Formula, source=f"{CHOI}, Eq. 8")


def _has_history(table: InputTable) -> bool:
    return bool(table.frame["service_name"].notna().any())


def weighting_equation(table: InputTable) -> str:
    if not (_has_history(table) or table.has("heat_rise")):
        return ""
    return (
        "The effective temperature ages as fast as the real service: T = −s / ln(rate). With heat "
        "rise ΔT for a share d of the time, rate = d exp(−s / (T + ΔT)) + (1 − d) exp(−s / T). "
        "Over a history, each span's rate counts by its share of the time."
    )


def condition_columns(table: InputTable) -> list[Quantity]:
    columns: list[Quantity] = [converted(table, "service", "room", label="Room temperature")]
    if _has_history(table):
        columns.append(link("history", "History no."))
    if table.has("heat_rise"):
        columns.append(converted(table, "heat_rise", "rise", blank="0", label="Heat rise ΔT"))
    if table.has("heat_rise", "energized"):
        columns.append(converted(table, "energized", "duty", blank="1", label="Share energized d"))
    return columns


def weighting_columns(table: InputTable, operand: str = "{%s}") -> list[Quantity]:
    """The effective temperature at the row's `slope`. `operand` says where its conditions stand."""
    room, history, rise, duty = (operand % name for name in ("room", "history", "rise", "duty"))

    def rate(added: str) -> str:
        steady = f"EXP(-{{slope}} / {f'({room} + {added})' if added else room})"
        if not _has_history(table):
            return steady
        kelvin = f"({{spans.kelvin:all}} + {added})" if added else "{spans.kelvin:all}"
        # The engine takes no range in EXP(), but does in a power.
        terms = f"{{spans.share:all}} * EXP(1) ^ (-{{slope}} / {kelvin})"
        return (
            f"IF(ISNUMBER({room}), {steady}, SUMPRODUCT(({{spans.owner:all}} = {history}) * "
            f"{terms}))"
        )

    if not (_has_history(table) or table.has("heat_rise")):
        return [Formula("service_kelvin", "Effective temperature", "K", room)]
    columns = [_weighted("cold_rate", "Rate in the room", "", rate(""))]
    if table.has("heat_rise"):
        text = f"IF({rise} = 0, {{cold_rate}}, {rate(rise)})"
        columns.append(_weighted("hot_rate", "Rate with heat rise", "", text))
    if table.has("heat_rise", "energized"):
        text = f"{duty} * {{hot_rate}} + (1 - {duty}) * {{cold_rate}}"
        columns.append(Formula("rate", "Mean rate", "", text, source="Weighted by time"))
    text = f"-{{slope}} / LN({{{columns[-1].name}}})"
    return [*columns, _weighted("service_kelvin", "Effective temperature", "K", text)]


def service_holds(table: InputTable, rows: pd.DataFrame) -> str:
    """That a service temperature which is a name leads to that history."""
    is_linked = _has_history(table)
    return links_by_name(typed(table, "service"), "history", "histories", rows) if is_linked else ""


def replacement_column(table: InputTable, life: str) -> Formula | None:
    return replace_by(f"{table.schema.name}.installed", life) if table.has("installed") else None


def replace_by(installed: str, life: str) -> Formula:
    day = f"{{{installed}}} + INT({{{life}}} * {{Hours_per_year}} / 24 * (1 + {{Tolerance}}))"
    text = f'IF({{{life}}} > {{Horizon}} * (1 + {{Tolerance}}), "{NOT_LIMITING}", {day})'
    source, when = "Installed + whole days of life", [installed, life]
    return Result("replace_by", "Replace by", "", text, source=source, look=Look(DATE), when=when)
