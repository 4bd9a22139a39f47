"""The equations and rules that eqbook must follow, for the table in docs/validation.md.

A test says which rules it checks with `@pytest.mark.covers("name")`.
"""

from typing import NamedTuple


class Rule(NamedTuple):
    """One row of the table. Each of the last three is a list of names, with * for any letters.

    equations: its functions in `eqbook/methods/*/equations.py`.
    conditions: its conditions of a verdict, as "table.column".
    figures: the quantities of the published figures that check it, as "table.column".
    """

    name: str
    statement: str
    source: str
    equations: str = ""
    conditions: str = ""
    figures: str = ""


OWN = "Our own rule"
TEN_DEGREE, WEIGHTED = "Choi (ten-degree rule)", "Choi (weighted temperature)"

EQUATIONS = [
    Rule("units", "A value means the same in each of its units", "The units' definitions"),
    Rule(
        "least-squares",
        "The activation energy is k times the slope of ln(hours) against 1/T",
        "Bornt, Figure 1",
        "arrhenius_fit",
        figures="dc170:*",
    ),
    Rule(
        "fit-statistics",
        "Lower confidence limits, the temperature index and the test of linearity",
        "Ordinary regression",
        "x_at, margin_of_line, lower_limit_distance",
        figures="fit 1.temperature_index",
    ),
    Rule(
        "likelihood",
        "Survivors and Weibull lives are fitted by maximum likelihood",
        "Lognormal and Weibull likelihoods",
        "lognormal_terms, weibull_terms, median_intercept",
        figures="class-b:*, nist:*, device-a:*",
    ),
    Rule(
        "end-point",
        "The time at which a property reaches its end value, by a line or a cubic",
        "R's ADDT, for the cubic",
        "interpolated_time, cubic, first_root",
        figures="end points.*",
    ),
    Rule(
        "qualified-life",
        "Life = exp(s (1/T service − 1/T aging)) × aging time, solved for each term",
        f"{TEN_DEGREE}, Eq. 6 and 7",
        "acceleration_factor, qualified_life, inverse_shift",
        figures="bands 1.ratio_*",
    ),
    Rule(
        "dose-and-wear",
        "The lives by dose and by wear, with their margins. The shortest life governs",
        OWN,
        "dose_left, cycle_life",
    ),
    Rule(
        "ten-degree-rule",
        "The rule's own factor, and the energy that equals it",
        f"{TEN_DEGREE}, Eq. 3 and 9",
        "rule_factor, equivalent_energy, minimum_energy",
        figures="studies.*",
    ),
    Rule(
        "weighted-temperature",
        "The constant temperature that ages as fast as a history",
        f"{WEIGHTED}, Eq. 6 and 8",
        "aging_rate, temperature_of_rate, weighted_temperature, by_pre_equivalent",
        figures="histories.*, spans.*",
    ),
    Rule(
        "heat-rise",
        "Heat rise and duty are weighted by their aging rates",
        f"{WEIGHTED}, Eq. 8",
        "mean_rate",
    ),
    Rule("remaining-life", "Each period of service uses up its time divided by its life", OWN),
    Rule(
        "expected-life",
        "Expected life = exp(slope / T + intercept), under the worst library record",
        "Park (Viton), Eq. 2",
        "expected_life",
        figures="*.expected_life, *.expected_hours",
    ),
    Rule(
        "accident-equivalent",
        "The service life that an accident uses up",
        "Park (Viton), Eq. 3",
        figures="*.equivalent, *.accident_equivalent",
    ),
    Rule(
        "design-life",
        "The thermal life, the radiation life, and the shorter of the two",
        "Park (Viton), Eq. 1 and 4, section 2.2",
        "thermal_life, radiation_life",
        figures="parts.thermal_life, parts.radiation_life, *.design_life",
    ),
    Rule(
        "margins",
        "The margins of an accident test over the plant's accident",
        "Bornt, introduction",
        "percent_margin",
    ),
    Rule(
        "envelope",
        "The test's least excess over the plant at any moment",
        OWN,
        "intervals_below_zero",
    ),
    Rule(
        "replacement-date",
        "Replace by = installed + the life or a shorter interval, up to 200 years",
        OWN,
        "replacement_date",
    ),
]

VERDICTS = [
    Rule(
        "round-off",
        "A value meets a limit if it misses it by no more than 1e-9",
        OWN,
        "meets, misses",
    ),
    Rule(
        "evidence",
        "Doses or cycles that are only partly given fail",
        OWN,
        conditions="aged items.*_given, assessments.*_given, parts.*_given",
    ),
    Rule("survives", "A life of 0 fails", OWN, conditions="*.survives"),
    Rule(
        "long-enough",
        "The life must meet the longest required life",
        OWN,
        conditions="*.long_enough",
    ),
    Rule(
        "replacement-interval",
        "A shorter replacement interval takes the required life's place",
        OWN,
    ),
    Rule(
        "type-test",
        "A type test needs all five steps, and each must pass and hold its pressure",
        "Park (neoprene), section 2.3",
        conditions="type tests.complete, type tests.passed",
        figures="type tests.*",
    ),
    Rule(
        "aged-first",
        "It must be aged before the accident, and no item that it names may fail",
        OWN,
        conditions="type tests.aged, type tests.in_order, type tests.items_pass",
    ),
    Rule(
        "accident-margins",
        "An accident test needs the plant's dose and pressure, and each margin",
        "Bornt, introduction",
        conditions="comparisons.*_given, comparisons.*_met",
    ),
    Rule(
        "enveloped",
        "It must be as severe as the plant's accident at every moment",
        OWN,
        conditions="comparisons.covered, comparisons.h*_enough",
    ),
    Rule(
        "plant-peak",
        "It must last until the plant's peak has ended",
        OWN,
        conditions="comparisons.outlasts_peak",
    ),
    Rule("test-governs", "A part's type test governs over its analysis, even if it fails", OWN),
    Rule("remaining-life-governs", "An item's remaining life governs over its original life", OWN),
    Rule("members", "Each part, aged item and comparison belongs to one piece of equipment", OWN),
    Rule(
        "equipment-verdict",
        "Equipment is qualified only if all its members are",
        OWN,
        conditions="equipment.members_pass",
    ),
    Rule(
        "one-end-date",
        "Every member must last to the latest Required until",
        OWN,
        conditions="equipment.all_last",
    ),
    Rule(
        "no-conflict",
        "The members must agree on the dose and on the service temperature",
        OWN,
        conditions="equipment.*_agree",
    ),
    Rule(
        "requirements",
        "Each other requirement must be met",
        OWN,
        conditions="equipment.requirements_met",
    ),
    Rule("listed-rows", "A listed piece has its type's rows, with its zone's conditions", OWN),
    Rule("listed-doses", "Its accident dose has the beta dose, unless metal encloses it", OWN),
    Rule("replacements", "A member's life counts from its latest replacement", OWN),
    Rule("zone-service", "A zone's service gives each item a remaining life", OWN),
    Rule(
        "zone-states",
        "A zone's dose or accident needs evidence. A blank is not assessed, and 0 does not apply",
        OWN,
        conditions="equipment.accident_tested",
    ),
    Rule(
        "equipment-life",
        "Its life is the shortest of its members' lives",
        "Park (Viton), section 3",
    ),
    Rule(
        "equipment-date", "Its replacement date is the earliest of theirs, if none is missing", OWN
    ),
    Rule(
        "equipment-conditions",
        "Its conclusion states the shortest interval and the longest ramp allowance",
        OWN,
    ),
    Rule("not-assessed", "What no evidence covers is listed beside the conclusion", OWN),
    Rule(
        "questions",
        "A doubt that could overturn a verdict is a question. A sound input has none",
        OWN,
    ),
    Rule("answers", "An answer closes only the question that it names", OWN),
    Rule(
        "conclusion",
        "Equipment with an open question or no requirement is not called qualified",
        OWN,
    ),
]

RECORDS = [
    Rule("reconciliation", "No record is written unless Python and the formulas agree", OWN),
    Rule("live-checks", "An unusable input that is typed into a record fails every verdict", OWN),
    Rule(
        "shown-as-recorded", "The report, the page and the terminal say what the record says", OWN
    ),
    Rule("worksheet", "A worksheet has a row that is not met exactly if the equipment fails", OWN),
    Rule("fingerprint", "The fingerprint is a hash of the record as issued", OWN),
    Rule("verify", "`verify` passes a file only if it is as issued and every check ran", OWN),
    Rule("report-seal", "Any later release can check a report's pages against its seal", OWN),
    Rule("report-additions", "An addition fails a report if it hides what was issued", OWN),
    Rule("signatures", "A digital signature must be intact, and be of the report as it is", OWN),
]

RULES = {"Equations": EQUATIONS, "Verdicts": VERDICTS, "Records": RECORDS}
