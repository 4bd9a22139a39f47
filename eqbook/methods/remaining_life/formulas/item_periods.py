"""The formulas for each service's periods, and for what each item uses up in them."""

from collections.abc import Iterator
from functools import partial

from eqbook.inputs.model import InputTable
from eqbook.layout.model import DATE, Formula, Look, Quantity, Table
from eqbook.methods.qualified_life.formulas.mechanisms import DOSES
from eqbook.methods.service import formulas as service
from eqbook.methods.shared.formulas.columns import DASH, accelerated, link, rows_of
from eqbook.methods.shared.formulas.conversions import converted, typed
from eqbook.methods.shared.formulas.proofs import (
    belongs,
    is_unique,
    links_by_name,
    owns,
    proof,
    yes_if_all,
)
from eqbook.methods.shared.formulas.sections import Section
from eqbook.methods.shared.words import NOT_LIMITING

day = partial(Formula, look=Look(DATE))
_IS_FIRST = "{number} = {assessments.first_stint@owner}"


def years_of(days: str) -> str:
    """Return the formula that converts days to years."""
    return f"{days} * 24 / {{Hours_per_year}}"


def sections(periods: InputTable, items: InputTable) -> Iterator[Section]:
    yield from (
        _services(periods),
        _periods(periods),
        _lives_in_periods(periods, items),
        _by_heat(),
    )
    if items.has(*DOSES):
        yield _by_dose(periods)


def _table(columns: list[Quantity | None]) -> Table:
    return rows_of("stints", "Period of the item", columns)


def _services(periods: InputTable) -> Section:
    columns = [link("first", "First period"), link("last", "Last period")]
    columns.append(proof(yes_if_all(owns("periods.service"), is_unique(periods.names("service")))))
    return Section("Services", [], rows_of("services", "Service", columns))


def _periods(table: InputTable) -> Section:
    """Declare each period's dates and conditions."""
    has_history = bool(table.names("temperature"))
    end = f"IF({{number}} = {{services.last@service}}, {DASH}, {{start:next}})"
    tests = [
        belongs(typed(table, "service"), "service", "services"),
        "IF(ISNUMBER({end}), {end} > {start}, TRUE)",
        links_by_name(table, "temperature", "history", "histories", is_linked=has_history),
    ]
    columns = [
        link("service", "Service no."),
        day("start", "From", "", typed(table, "start"), source="Input"),
        day("end", "To", "", end),
        converted(table, "temperature", "room", label="Room temperature"),
        link("history", "History no.") if has_history else None,
        converted(table, "dose_rate") if table.has("dose_rate") else None,
        converted(table, "energized", "duty", label="Share energized d")
        if table.has("energized")
        else None,
        proof(yes_if_all(*tests)),
    ]
    text = "Each period lasts until the next one starts. The last period has no end."
    return Section("Periods", [text], rows_of("periods", "Service", columns))


def _period_or_item(name: str, is_given: bool, of_the_item: str) -> str:
    """Return the formula that takes a period's own value if it has one, and else the item's."""
    of_the_period = f"{{periods.{name}@period}}"
    return (
        f"IF(ISNUMBER({of_the_period}), {of_the_period}, {of_the_item})"
        if is_given
        else of_the_item
    )


def _lives_in_periods(periods: InputTable, items: InputTable) -> Section:
    """Declare the thermal life that each item would have in each period's conditions."""
    has_rise, has_duty = items.has("heat_rise"), items.has("energized") or periods.has("energized")
    varies = service.Varies(bool(periods.names("temperature")), has_rise, has_rise and has_duty)
    usual = "{aged items.duty@aged_item}" if items.has("energized") else "1"
    duty = _period_or_item("duty", periods.has("energized"), usual)
    factor = accelerated("slope", "service_kelvin", "aged items.aging_kelvin@aged_item")
    life = f"{factor} * {{aged items.aging_hours@aged_item}} / {{Hours_per_year}}"
    offset = "{number} - {assessments.first_stint@owner}"
    columns = [
        link("owner", "Assessment no.", 12),
        link("period", "Period no."),
        Formula(
            "aged_item", "Item no.", "", "{assessments.aged_item@owner}", look=Look("0", width=8)
        ),
        Formula("slope", "Slope s", "K", "{aged items.slope@aged_item}"),
        Formula("room", "Room temperature", "K", "{periods.room@period}"),
        Formula("history", "History no.", "", "{periods.history@period}", look=Look("0", width=8))
        if varies.history
        else None,
        Formula("rise", "Heat rise ΔT", "K", "{aged items.rise@aged_item}")
        if varies.rise
        else None,
        Formula("duty", "Share energized d", "", duty) if varies.duty else None,
        *service.weighting_columns(varies),
        Formula("thermal_life", "Life at that temperature", "yr", life),
        proof(yes_if_all(f"{{period}} = {{assessments.first_period@owner}} + {offset}")),
    ]
    text = [
        "Each period has the life that the item's aging test gives at that period's temperature. "
        "A period's own dose rate and energized share replace the item's.",
        service.weighting_equation(varies),
    ]
    return Section("Life in each period", text, _table(columns))


def _by_heat() -> Section:
    """Declare the share of its thermal life that each item uses in each period."""

    def up_to(key: str) -> str:
        return years_of(f"MAX(0, MIN({{end}}, {{assessments.{key}@owner}}) - {{start}})")

    installed, last = "{assessments.installed@owner}", "{periods.end@period}"
    before = "{used_before:previous} + {length:previous} / {thermal_life:previous}"
    lived = "MAX(0, MIN({length}, (1 - {used_before}) * {thermal_life}))"
    columns: list[Quantity | None] = [
        day("start", "In service from", "", f"MAX({{periods.start@period}}, {installed})"),
        day("end", "In service to", "", f"IF(ISNUMBER({last}), MAX({last}, {installed}), {DASH})"),
        Formula("length", "Length", "yr", years_of("({end} - {start})"), when=["end"]),
        Formula("years_now", "Time to the assessment", "yr", up_to("assessed")),
        Formula("years_at_end", "Time to the end", "yr", up_to("until")),
        Formula("used_now", "Used by the assessment", "", "{years_now} / {thermal_life}"),
        Formula("used_at_end", "Used by the end", "", "{years_at_end} / {thermal_life}"),
        Formula("used_before", "Used before it", "", f"IF({_IS_FIRST}, 0, {before})"),
        Formula("lived", "Time until used up", "yr", lived, scale="thermal_life"),
    ]
    text = (
        "A period uses up its time / its life. The thermal life is the time that passes until "
        "those shares add up to 1."
    )
    return Section("Thermal life used", [text], _table(columns))


def _by_dose(periods: InputTable) -> Section:
    """Declare the dose that each item gets in each period."""
    usual, left = "{aged items.dose_rate@aged_item}", "{dose_left}"
    rate = _period_or_item("dose_rate", periods.has("dose_rate"), usual)
    before = "{dose_before:previous} + {length:previous} * {dose_rate:previous}"
    undosed = f'IF(ISNUMBER({{length}}), {{length}}, "{NOT_LIMITING}")'
    lived = (
        f"IF({{dose_rate}} > 0, MIN({{length}}, ({left} - {{dose_before}}) / {{dose_rate}}), "
        f"{undosed})"
    )
    lived = f"IF({{dose_before}} > {left} * (1 - {{Tolerance}}), 0, {lived})"
    dosed = partial(Formula, when=["dose_left"])
    columns: list[Quantity | None] = [
        Formula("dose_left", "Dose left for service", "rad", "{aged items.dose_left@aged_item}"),
        dosed("dose_rate", "Dose rate", "rad/yr", rate),
        dosed("dose_now", "Dose to the assessment", "rad", "{years_now} * {dose_rate}"),
        dosed("dose_at_end", "Dose to the end", "rad", "{years_at_end} * {dose_rate}"),
        dosed("dose_before", "Dose before it", "rad", f"IF({_IS_FIRST}, 0, {before})"),
        dosed("dose_lived", "Time until used up", "yr", lived, scale="dose_scale"),
    ]
    text = "The radiation life is the time that passes until the doses add up to the dose left."
    return Section("Dose used", [text], _table(columns))
