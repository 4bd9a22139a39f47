"""The columns that qualified life and design life share."""

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Quantity
from eqbook.methods.shared.calculation.links import NOT_LIMITING
from eqbook.methods.shared.formulas.columns import link, result
from eqbook.methods.shared.formulas.conversions import converted, typed

_SOURCE = "Choi (weighted temperature), Eq. 8"
REPLACEMENT = (
    "Replace by = the date installed + the life in whole days. Past 200 years it is not limiting."
)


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
    columns = [converted(table, "service", "room", label="Room temperature")]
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

    columns = []
    if _has_history(table) or table.has("heat_rise"):
        columns.append(Quantity("cold_rate", "Rate in the room", "", rate(""), _SOURCE))
    if table.has("heat_rise"):
        formula = f"IF({rise} = 0, {{cold_rate}}, {rate(rise)})"
        columns.append(Quantity("hot_rate", "Rate with heat rise", "", formula, _SOURCE))
    if table.has("heat_rise", "energized"):
        formula = f"{duty} * {{hot_rate}} + (1 - {duty}) * {{cold_rate}}"
        columns.append(Quantity("rate", "Mean rate", "", formula, "Weighted by time"))
    formula = f"-{{slope}} / LN({{{columns[-1].name}}})" if columns else room
    return [
        *columns,
        Quantity(
            "service_kelvin", "Effective temperature", "K", formula, _SOURCE if columns else ""
        ),
    ]


def replacement_column(table: InputTable, life: str) -> Quantity | None:
    if not table.has("installed"):
        return None
    days = f"INT({{{life}}} * {{Hours_per_year}} / 24 * (1 + {{Tolerance}}))"
    formula = (
        f'IF({{{life}}} > {{Horizon}} * (1 + {{Tolerance}}), "{NOT_LIMITING}", '
        f"{typed(table, 'installed')} + {days})"
    )
    when = [f"{table.schema.name}.installed", life]
    return result(
        Quantity(
            "replace_by",
            "Replace by",
            "",
            formula,
            "Installed + whole days of life",
            digits="yyyy-mm-dd",
            when=when,
        )
    )
