"""Printing questions and notes."""

from collections.abc import Sequence

from eqbook.cli.terminal import say
from eqbook.problems import CalculationWarning
from eqbook.record.warning_lists import answer_line, lists_of


def say_warnings(warnings: Sequence[CalculationWarning]) -> None:
    """Print the warnings under their headings, each question with its answer or how to give one."""
    for heading, listed in lists_of(warnings).items():
        say(heading)
        for warning in listed:
            say(f"{warning.message} [{warning.code}]", indent=2)
            if line := answer_line(warning):
                say(line, indent=4)
