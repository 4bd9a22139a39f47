"""The text of docs/validation.md."""

from collections.abc import Iterator, Sequence

from docs import traceability
from docs.markdown import table
from docs.rules import RULES

FIGURE_HEADER = ("Figure", "Printed", "Computed", "Note")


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
        "These tables are generated. That fails if a rule has no test, or if the code has an "
        "equation or a condition that no rule names."
    )
    for title, rows in traceability.traced(RULES).items():
        yield from (f"### {title}", table(traceability.HEADER, rows))


def _mutants() -> Iterator[str]:
    yield "## Would the tests notice a fault?"
    yield "MUTANTS"
