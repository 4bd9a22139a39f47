"""The ten-degree rule, laid out after Table 1 of Choi's paper."""

from collections.abc import Mapping
from typing import Any

from eqbook.inputs.schema import TEN_DEGREE
from eqbook.layout.model import Fill, Quantity, Table
from eqbook.methods.shared.calculation.links import Workings
from eqbook.methods.shared.formulas.columns import (
    SLOPE,
    Digest,
    Presentation,
    Section,
    arrange,
    celsius,
    energy_columns,
    link,
    result,
    rows_of,
)
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.problems import steady

METHOD = "ten-degree-rule"
_CHOI = "Choi (ten-degree rule)"
_TRIALS_ACROSS = 8
_ENDS = ("lowest", "highest")


def present(workings: Workings) -> Presentation:
    table = workings.inputs.tables[TEN_DEGREE.name]
    studies, trials = workings.tables["studies"], workings.tables["trials"]
    columns = [
        *(link(f"{end}_row", f"Trial with the {end}") for end in _ENDS),
        *(
            Quantity(
                end,
                f"{end.title()} temperature",
                "K",
                conversion(table, end, typed(table, end, f"{end}_row")),
                "Unit conversion",
            )
            for end in _ENDS
        ),
        *(
            result(
                _minimum(f"minimum_energy_at_{end}", f"Minimum energy at the {end}", f"{{{end}}}")
            )
            for end in _ENDS
        ),
    ]
    text = (
        "The rule halves life every ten degrees. Arrhenius does at least as much from T to T + "
        "10 when Ea ≥ k ln 2 T (T + 10) / 10."
    )
    sections = [
        Section(
            "Ten-degree studies", [text], rows_of("studies", studies, "Study", columns, METHOD)
        ),
        Section(
            "Trial energies",
            [],
            rows_of("trials", trials, "Study", [*energy_columns(table, trials), SLOPE]),
        ),
    ]
    for study in studies.to_dict("records"):
        for first in range(study["first"], study["last"] + 1, _TRIALS_ACROSS):
            numbers = range(first, min(first + _TRIALS_ACROSS, study["last"] + 1))
            sections.append(_bands(study, numbers, workings))
    digest = Digest(
        "Ten-degree rule",
        "studies",
        studies,
        [f"minimum_energy_at_{end}" for end in _ENDS],
        _sentence,
    )
    return Presentation(
        arrange("Ten-degree bands", "The energy that the ten-degree rule stands for", sections),
        [digest],
    )


def _minimum(name: str, label: str, kelvin: str) -> Quantity:
    formula = f"{{Boltzmann_constant}} * LN(2) * {kelvin} * ({kelvin} + {{Band}}) / {{Band}}"
    return Quantity(name, label, "eV", formula, f"{_CHOI}, Eq. 9", "0.0000")


def _bands(study: Mapping[Any, Any], trials: range, workings: Workings) -> Section:
    name = f"bands {study['number']}"
    bands = workings.tables[name]

    def held(formula: str, row: int) -> list[Fill]:
        return [Fill(formula, len(bands), row - 1)]

    columns = [
        link("number", "Band", 6.5),
        Quantity(
            "start",
            "Start T",
            "K",
            held("{studies.lowest:fixed} + {Band} * ({number} - 1)", study["number"]),
        ),
        celsius("from", "From", "{start} - {Kelvin_offset}"),
        celsius("to", "To", "{from} + {Band}"),
        _minimum("minimum", "Minimum energy", "{start}"),
    ]
    ratio = "EXP({trials.slope:fixed} * (1 / {start} - 1 / ({start} + {Band})))"
    ratios = [
        Quantity(
            f"ratio_{trial}",
            f"Ratio for trial {trial}",
            "",
            held(ratio, trial),
            f"{_CHOI}, Eq. 8",
            "0.000",
        )
        for trial in trials
    ]
    text = (
        f"{study['item']}: ratio = exp(s (1/T − 1/(T + 10))). At 2 or more, the trial energy does "
        "what the rule does."
    )
    keys = columns if trials[0] == study["first"] else columns[:1]
    return Section(
        f"Ratios for trials {trials[0]} to {trials[-1]}",
        [text],
        Table(name, bands, [*keys, *ratios]),
    )


def _sentence(row: Mapping[str, Any]) -> str:
    low, high = (row[f"minimum_energy_at_{end}"] for end in _ENDS)
    return (
        f"{row['item']}: the ten-degree rule needs at least {steady(low):.4f} eV at the lowest "
        f"temperature and {steady(high):.4f} eV at the highest."
    )
