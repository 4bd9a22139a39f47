"""The sheet of the ten-degree rule, laid out like Table 1 of Choi's paper."""

from collections.abc import Iterator
from dataclasses import replace

from eqbook.inputs.model import InputTable
from eqbook.layout.model import FROM_PYTHON, Formula, Look, Table
from eqbook.methods.activation_energy.formulas.energies import (
    SLOPE,
    energy_columns,
    energy_link_test,
)
from eqbook.methods.shared.formulas.columns import celsius, link, rows_of
from eqbook.methods.shared.formulas.conversions import conversion, typed
from eqbook.methods.shared.formulas.proofs import is_named, proof, yes_if_all
from eqbook.methods.shared.formulas.sections import Chapter, Constant, Formulas, Section

CHOI = "Choi (ten-degree rule)"
TEN_DEGREE_ENERGY = Constant(
    "Ten_degree_energy", 0.8, "In eV. Choi's energy for the ten-degree rule.", "eV"
)
CONSTANTS = (
    TEN_DEGREE_ENERGY,
    Constant(
        "Band", 10.0, "In K. By the rule, life halves when the temperature rises by this.", "K"
    ),
)
_ENDS = ("lowest", "highest")
_TRIALS_ACROSS = 8
_RULE = (
    "The rule halves life every ten degrees. Arrhenius does at least as much from T to T + 10 when "
    "Ea ≥ k ln 2 T (T + 10) / 10."
)


def declare(table: InputTable) -> Formulas:
    """Declare the formulas of the studies, their trial energies and their bands."""
    studies, first = table.grouped("study"), 1
    sections = [_studies(table), _trials(table)]
    for index, (name, trials) in enumerate(studies.items()):
        sections += _bands(index, name, range(first, first + len(trials)))
        first += len(trials)
    return Formulas(
        [Chapter("Ten-degree bands", "The energy that the ten-degree rule stands for", sections)],
        row_counts={"studies": len(studies), "trials": len(table)},
    )


def _studies(table: InputTable) -> Section:
    """Declare each study's range of temperatures, and the minimum energy at both ends."""
    rows, ends, minima = [], [], []
    for end in _ENDS:
        label = f"{end.title()} temperature"
        kelvin = conversion(table, end, typed(table, end, f"{end}_row"))
        rows.append(link(f"{end}_row", f"Trial with the {end}"))
        ends.append(Formula(end, label, "K", kelvin, source="Unit conversion"))
        minimum = _minimum(f"minimum_energy_at_{end}", f"Minimum energy at the {end}", f"{{{end}}}")
        minima.append(replace(minimum, reported=True))
    are_its_rows = [f"EXACT({{item}}, {typed(table, 'study', f'{end}_row')})" for end in _ENDS]
    columns = [*rows, *ends, *minima, proof(yes_if_all(*are_its_rows))]
    return Section(
        "Ten-degree studies", [_RULE], rows_of("studies", "Study", columns, "ten-degree-rule")
    )


def _trials(table: InputTable) -> Section:
    """Declare the trial energies and their slopes."""
    linked = proof(yes_if_all(is_named("study", table=table), energy_link_test(table)))
    rows = rows_of("trials", "Study", [*energy_columns(table), SLOPE, linked])
    shown = ("number", "item", "activation_energy", "slope")
    return Section("Trial energies", [], replace(rows, exhibit=shown))


def _minimum(name: str, label: str, kelvin: str) -> Formula:
    """Declare the least energy that halves the life in the band above a temperature."""
    text = f"{{Boltzmann_constant}} * LN(2) * {kelvin} * ({kelvin} + {{Band}}) / {{Band}}"
    return Formula(name, label, "eV", text, source=f"{CHOI}, Eq. 9", look=Look("0.0000"))


def _bands(index: int, study: str, all_trials: range) -> Iterator[Section]:
    """Yield a study's table of bands, a few trials at a time."""

    def ratio(trial: int) -> Formula:
        """Declare how much one trial energy shortens the life across a band."""
        text = "EXP({trials.slope:fixed} * (1 / {start} - 1 / ({start} + {Band})))"
        name, label = f"ratio_{trial}", f"Ratio for trial {trial}"
        source = f"{CHOI}, Eq. 8"
        return Formula(name, label, "", text, source=source, look=Look("0.000"), first=trial - 1)

    start = "{studies.lowest:fixed} + {Band} * ({number} - 1)"
    keys = [
        link("number", "Band", 6.5),
        Formula("start", "Start T", "K", start, first=index),
        celsius("from", "From", "{start} - {Kelvin_offset}"),
        celsius("to", "To", "{from} + {Band}"),
        _minimum("minimum", "Minimum energy", "{start}"),
    ]
    text = (
        f"{study}: ratio = exp(s (1/T − 1/(T + 10))). At 2 or more, the trial energy does "
        "what the rule does."
    )
    for first in range(0, len(all_trials), _TRIALS_ACROSS):
        trials = all_trials[first : first + _TRIALS_ACROSS]
        columns = [*keys, *map(ratio, trials)]
        table = Table(
            f"bands {index + 1}", FROM_PYTHON, columns, exhibit=[column.name for column in columns]
        )
        yield Section(f"Ratios for trials {trials[0]} to {trials[-1]}", [text], table)
        keys = keys[:1]
