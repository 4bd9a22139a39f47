"""The text of docs/validation.md."""

from collections.abc import Iterator, Sequence

from docs import traceability
from docs.markdown import table
from docs.rules import RULES

FIGURE_HEADER = ("Figure", "Printed", "Computed", "Note")
MUTATION_SCORES = [
    ("verdicts", "Each method's conditions and verdict, in Python", 384, 376),
    ("equipment", "The members and the conclusion of equipment, in Python", 228, 221),
    ("verification", "`audit/verification.py`, `audit/content.py` and `record/seal.py`", 550, 529),
]
"""Each run's mutants, and how many failed a test. Enter them after `python mutation/run.py`."""


def page(figures: Sequence[Sequence[str]], sources: Sequence[str]) -> Iterator[str]:
    """Yield the page's paragraphs. Each of `figures` is an example's name and a figure's row."""
    yield "# Validation"
    yield (
        "This page is for those who must accept eqbook for use at a plant. It says what eqbook "
        "must do, and how that was shown. eqbook claims conformance to no standard."
    )
    yield from _rules()
    yield from _mutants()
    yield "## Published figures"
    yield (
        "This table compares published values with eqbook's. `eqbook selftest` checks that each "
        "agrees to half a unit of its last printed digit. Where a note says that the publication "
        "has a mistake, it checks against the corrected value."
    )
    yield table(("Example", *FIGURE_HEADER), figures)
    yield from ("## Sources", "\n".join(sources))


def _rules() -> Iterator[str]:
    yield "## What eqbook must do"
    yield (
        "The pages on the [methods](methods/README.md) give each rule in full. The numbers in "
        "brackets count the tests and the figures. A *pair* is two inputs: one just inside a "
        "limit, and one just outside that fails no other condition. The tests' expected values "
        "come from a publication, another library or a separate plain calculation."
    )
    yield (
        "These tables are generated. They cannot be generated if a rule has no test, or if the "
        "code has an equation or a condition that no rule names."
    )
    for title, rows in traceability.traced(RULES).items():
        yield from (f"### {title}", table(traceability.HEADER, rows))


def _mutants() -> Iterator[str]:
    yield "## Would the tests notice a fault?"
    yield (
        "mutmut 3.10 changes the code in one small way at a time: an operator, a number, a name or "
        "a text. Each such *mutant* should fail a test. Only the tests that are named in "
        "`mutation/run.py` are used. All three runs take about 35 minutes on two cores, so they "
        "are not part of CI."
    )
    yield (
        '```sh\npython -m pip install -e ".[mutation]"\npython mutation/run.py verdicts\n'
        "python mutation/run.py verdicts --survivors\n```"
    )
    yield table(
        ("Run", "Code", "Mutants", "Failed a test"),
        (
            (f"`{name}`", code, str(tried), f"{caught} ({100 * caught / tried:.0f} %)")
            for name, code, tried, caught in MUTATION_SCORES
        ),
    )
    yield (
        "These runs were made on release 0.2.1, so they do not cover the later code. Each mutant "
        "that passed was read, and none was found to change what a user is told. They "
        "differ at the exact edge of a round-off tolerance, or in the number of processes, the "
        "packing of the seal, or a value that nothing reads."
    )
    yield (
        "These runs do not drop a function's arguments, and do not change the formulas. Other "
        "tests corrupt each kind of formula, plant slips on either side, and check each condition "
        "at its limit."
    )
