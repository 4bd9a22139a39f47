"""The sheet of the ten-degree rule, laid out like Table 1 of Choi's paper."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from eqbook.layout.model import Fill, Formula, Look, Table
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.shared.equations import RULE_ENERGY
from eqbook.methods.shared.formulas.columns import celsius, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import is_named, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Constant, Digest, Presentation, Section, arrange
from eqbook.methods.ten_degree_rule.calculation import ENDS, Studies
from eqbook.methods.ten_degree_rule.equations import BAND
from eqbook.problems import drop_noise

CHOI = "Choi (ten-degree rule)"
CONSTANTS = (
    Constant(
        "Ten_degree_energy", RULE_ENERGY, "In eV. Choi's energy for the ten-degree rule.", "eV"
    ),
    Constant(
        "Band", BAND, "In K. By the rule, life halves when the temperature rises by this.", "K"
    ),
)
_TRIALS_ACROSS = 8
_RULE = (
    "The rule halves life every ten degrees. Arrhenius does at least as much from T to T + 10 when "
    "Ea ≥ k ln 2 T (T + 10) / 10."
)


def present(outcome: Studies) -> Presentation:
    table, studies, trials = outcome.table, outcome.studies, outcome.trials
    rows, ends, minima = [], [], []
    for end in ENDS:
        label = f"{end.title()} temperature"
        kelvin = conversion(table, end, typed(table, end, f"{end}_row"))
        rows.append(link(f"{end}_row", f"Trial with the {end}"))
        ends.append(Formula(end, label, "K", kelvin, source="Unit conversion"))
        minimum = _minimum(f"minimum_energy_at_{end}", f"Minimum energy at the {end}", f"{{{end}}}")
        minima.append(replace(minimum, reported=True))
    are_its_rows = [f"EXACT({{item}}, {typed(table, 'study', f'{end}_row')})" for end in ENDS]
    linked = proof(yes_if_all(is_named("study", table=table), energy_link_test(table, trials)))
    ranges = rows_of(
        "studies",
        studies,
        "Study",
        [*rows, *ends, *minima, proof(yes_if_all(*are_its_rows))],
        "ten-degree-rule",
    )
    energies = rows_of("trials", trials, "Study", [*energy_columns(table, trials), SLOPE, linked])
    energies = replace(energies, exhibit=("number", "item", "activation_energy", "slope"))
    sections = [
        Section("Ten-degree studies", [_RULE], ranges),
        Section("Trial energies", [], energies),
    ]
    for index, study in enumerate(studies.to_dict("records")):
        sections += _bands(index, study, outcome.bands[index])
    return Presentation(
        arrange("Ten-degree bands", "The energy that the ten-degree rule stands for", sections),
        [
            Digest(
                "Ten-degree rule",
                "studies",
                studies,
                [formula.name for formula in minima],
                _sentence,
            )
        ],
    )


def _minimum(name: str, label: str, kelvin: str) -> Formula:
    text = f"{{Boltzmann_constant}} * LN(2) * {kelvin} * ({kelvin} + {{Band}}) / {{Band}}"
    return Formula(name, label, "eV", text, source=f"{CHOI}, Eq. 9", look=Look("0.0000"))


def _bands(index: int, study: Mapping[Any, Any], bands: pd.DataFrame) -> Iterator[Section]:
    def ratio(trial: int) -> Formula:
        text = "EXP({trials.slope:fixed} * (1 / {start} - 1 / ({start} + {Band})))"
        name, label = f"ratio_{trial}", f"Ratio for trial {trial}"
        fills = [Fill(text, len(bands), trial - 1)]
        return Formula(name, label, "", fills, source=f"{CHOI}, Eq. 8", look=Look("0.000"))

    start = Fill("{studies.lowest:fixed} + {Band} * ({number} - 1)", len(bands), index)
    keys = [
        link("number", "Band", 6.5),
        Formula("start", "Start T", "K", [start]),
        celsius("from", "From", "{start} - {Kelvin_offset}"),
        celsius("to", "To", "{from} + {Band}"),
        _minimum("minimum", "Minimum energy", "{start}"),
    ]
    text = (
        f"{study['item']}: ratio = exp(s (1/T − 1/(T + 10))). At 2 or more, the trial energy does "
        "what the rule does."
    )
    for first in range(study["first"], study["last"] + 1, _TRIALS_ACROSS):
        trials = range(first, min(first + _TRIALS_ACROSS, study["last"] + 1))
        columns = [*keys, *map(ratio, trials)]
        table = Table(
            f"bands {index + 1}", bands, columns, exhibit=[column.name for column in columns]
        )
        yield Section(f"Ratios for trials {trials[0]} to {trials[-1]}", [text], table)
        keys = keys[:1]


def _sentence(row: Mapping[str, Any]) -> str:
    low, high = (drop_noise(row[f"minimum_energy_at_{end}"]) for end in ENDS)
    return (
        f"{row['item']}: the ten-degree rule needs at least {low:.4f} eV at the lowest "
        f"temperature and {high:.4f} eV at the highest."
    )
