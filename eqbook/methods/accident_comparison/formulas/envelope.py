"""The formulas that compare the test with the plant at every corner of either profile."""

from collections.abc import Iterator, Sequence

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Look, Quantity, Result, Role
from eqbook.methods.shared.formulas.columns import (
    ABSOLUTE_ZERO,
    DASH,
    WHOLE,
    if_any,
    link,
    reaches,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import converted
from eqbook.methods.shared.formulas.proofs import owns, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Section
from eqbook.methods.shared.formulas.verdicts import lacks

SIDES, ENDS = ("plant", "test"), ("first", "last")
LEAST_EXCESS = {"kelvin": "envelope_margin", "pressure": "pressure_envelope_margin"}
_WINDOW = (
    "The profiles are compared from the Ramp allowance to the earliest of the mission time, the "
    "test's end and the end of the transient. That end is the later of the Transient time and the "
    "end of the plant's peak. With no Transient time, only the first two count."
)
_PEAK = (
    "The plant's peak ends at the last moment at which its profile has its highest temperature or "
    "its highest pressure. A quantity that ends at its highest value has no peak."
)
_MOMENTS = (
    "Both profiles are straight between their corners. So the test is closest to the plant just "
    "after the start of a step or just before its end, and only those times are compared. After "
    "the plant's profile ends, its last value is used."
)
_WORDS = {"kelvin": ("temperature", "K", ABSOLUTE_ZERO), "pressure": ("pressure", "bar", 1.0)}


def peak_section(values: Sequence[str]) -> Section:
    """Declare, for each of the plant's steps that is at a peak, until when it is."""
    is_point = "{profiles.last_step@profile} < {profiles.last@profile}"
    columns = [
        Formula(
            "profile", "Profile no.", "", "{comparisons.plant@owner}", look=WHOLE, auxiliary=True
        ),
        Formula("last", "Its last step", "", "{profiles.last@profile}", look=WHOLE, auxiliary=True),
    ]
    for name in values:
        peak = f"{{profiles.peak_{name}@profile}}"
        limit = f"N({peak}) - {{Tolerance}} * ABS(N({peak}))"
        here, last = (f"{{steps.{name}@{step}}}" for step in ("step", "last"))
        is_peak = f"AND(ISNUMBER({here}), {here} >= {limit}, OR({last} = {DASH}, {last} < {limit}))"
        until = f"IF({is_point}, {{steps.start@step}}, {{steps.end@step}})"
        label = f"At the peak {_WORDS[name][0]} until"
        columns.append(Formula(f"{name}_peak_until", label, "h", f"IF({is_peak}, {until}, {DASH})"))
    return Section("Peak of the plant", [_PEAK], rows_of("plant terms", "Item", columns))


def window(table: InputTable, values: Sequence[str]) -> list[Quantity | None]:
    """Declare the end of the plant's peak, and the times between which profiles are compared."""
    wanted, until = "{steps.start@plant_first}", "MIN({mission}, {test_length})"
    if table.has("allowance"):
        wanted = f"MAX({wanted}, {{allowance}})"
    if table.has("transient"):
        transient = "MAX({transient}, {peak_end})"
        until = f"IF({{transient}} > 0, MIN({{mission}}, {{test_length}}, {transient}), {until})"
    peaks = ", ".join(
        f"{{plant terms.{name}_peak_until@first_plant:last_plant}}" for name in values
    )
    return [
        Formula("peak_end", "End of the plant's peak", "h", f"MIN({{mission}}, MAX(0, {peaks}))"),
        converted(table, "allowance", blank="0") if table.has("allowance") else None,
        Formula("wanted_from", "To be compared from", "h", wanted),
        Formula("since", "Compared from", "h", "MAX({wanted_from}, {steps.start@test_first})"),
        Formula("until", "Compared to", "h", until),
    ]


def sections(values: Sequence[str], *, is_sloped: bool) -> list[Section]:
    """Declare the tables of moments. `values` are "kelvin" and perhaps "pressure"."""
    corner = 'IF({edge} = "start", {steps.start@step}, {steps.end@step})'
    since, until = "{comparisons.since@owner}", "{comparisons.until@owner}"
    after = f"IF({reaches('{hours}', until)}, {DASH}, {{hours}} * (1 + {{Tolerance}}))"
    before = f"IF({reaches(since, '{hours}')}, {DASH}, {{hours}} * (1 - {{Tolerance}}))"
    columns = [
        link("owner", "Item no."),
        link("step", "Step no."),
        Quantity("edge", "Start or end", look=Look(role=Role.LINK, width=8)),
        Formula("hours", "Time", "h", f"MIN(MAX({corner}, {since}), {until})"),
        Formula("probe", "Just inside", "h", f'IF({{edge}} = "start", {after}, {before})'),
        *(step_end(side, end, f"comparisons.{side}_{end}@owner") for side in SIDES for end in ENDS),
        *map(_step, SIDES),
    ]
    compared = [formula for name in values for formula in _compared(name, is_sloped)]
    if "pressure" in values:
        unmatched = (
            f"IF(AND(N({{plant_pressure}}) > {{Tolerance}}, {lacks('test_pressure')}), 1, 0)"
        )
        compared.append(Formula("unmatched", "1 if the test lacks it", "", unmatched, look=WHOLE))
    return [
        Section("Times to compare", [_WINDOW, _MOMENTS], rows_of("moments", "Item", columns)),
        Section("Envelope", [], rows_of("moments", "Item", compared)),
    ]


def step_end(side: str, end: str, operand: str) -> Formula:
    """Declare a column that repeats the number of a profile's first or last step."""
    look = Look("0", width=8)
    return Formula(
        f"{side}_{end}",
        f"{side.title()}'s {end} step",
        "",
        f"{{{operand}}}",
        look=look,
        auxiliary=True,
    )


def _step(side: str) -> Formula:
    """Declare the column that finds the step which a profile is in at each moment."""
    text = f"{{{side}_first}} - 1 + MATCH({{probe}}, {{steps.start@{side}_first:{side}_last}}, 1)"
    return Formula(
        f"{side}_step", f"{side.title()} step then", "", text, look=WHOLE, when=["probe"]
    )


def _compared(name: str, is_sloped: bool) -> Iterator[Formula]:
    """Declare the plant's value, the test's value and the excess at each moment."""
    label, unit, scale = _WORDS[name]
    for side in SIDES:
        text = known = f"{{steps.{name}@{side}_step}}"
        if is_sloped:
            known = f"{{gradients.{name}_gradient@{side}_step}}"
            text += f" + {known} * ({{hours}} - {{steps.start@{side}_step}})"
            text = f"IF({known} = {DASH}, {DASH}, {text})" if name == "pressure" else text
        text = f"IF({lacks('probe')}, {DASH}, {text})"
        yield Formula(f"{side}_{name}", f"{side.title()} {label}", unit, text, scale=scale)
    plant, test = (f"{side}_{name}" for side in SIDES)
    excess = f"IF({lacks(plant, test)}, {DASH}, {{{test}}} - {{{plant}}})"
    yield Formula(f"{name}_excess", f"Excess {label}", unit, excess, scale=scale)


def least_excess(values: Sequence[str]) -> list[Quantity]:
    """Declare the envelope margins, and the proof that no moment is left out."""
    span = "first_moment:last_moment"
    columns = [link("first_moment", "First row compared"), link("last_moment", "Last row compared")]
    for name in values:
        label, unit, scale = _WORDS[name]
        least, look = if_any("MIN", f"moments.{name}_excess@{span}"), Look("0.00")
        columns.append(
            Result(LEAST_EXCESS[name], f"Least excess {label}", unit, least, look=look, scale=scale)
        )
    if "pressure" in values:
        total = f"SUM({{moments.unmatched@{span}}})"
        columns.append(Formula("unmatched", "Pressures that the test lacks", "", total, look=WHOLE))
    # Each step of both profiles is there twice: so are their count, and the sum of their numbers.
    counts = [f"({{{side}_last}} - {{{side}_first}} + 1)" for side in SIDES]
    sums = [
        f"({{{side}_first}} + {{{side}_last}}) * {count}"
        for side, count in zip(SIDES, counts, strict=True)
    ]
    every = [
        *(
            f'COUNTIF({{moments.edge@{span}}}, "{edge}") = {" + ".join(counts)}'
            for edge in ("start", "end")
        ),
        f"SUM({{moments.step@{span}}}) = {' + '.join(sums)}",
    ]
    return [
        *columns,
        proof(yes_if_all(owns("moments.owner", *span.split(":")), *every), "moments_proof"),
    ]
