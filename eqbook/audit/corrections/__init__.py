"""The corrections that were made to eqbook's results, and which of them touch a record.

Add a correction at the end of the list, and raise CORRECTIONS_MADE. The page docs/corrections.md is
generated from the list.
"""

from collections.abc import Iterator

from eqbook.audit.corrections import equipment, files, verdicts
from eqbook.audit.corrections.model import Recalculation
from eqbook.inputs import misreadings
from eqbook.inputs.kept_questions import CORRECTED_SOURCE
from eqbook.problems import Finding
from eqbook.record.agreement import disagreeing
from eqbook.xlsx.values import show_computed

CORRECTIONS = (
    files.SHARED_FORMULAS,
    files.misread(misreadings.READINGS_AS_DATES),
    files.misread(misreadings.SETTING_IN_YEARS),
    files.misread(misreadings.DUTY_AS_FRACTION),
    verdicts.HALF_GIVEN_DOSES,
    verdicts.UNSOUND_TYPE_TEST,
    verdicts.TYPE_TEST_NAMES,
    verdicts.ACCIDENT_NOT_COVERED,
    files.misread(misreadings.UNREAD_COLUMNS),
    files.misread(misreadings.LOG_READINGS),
    files.NAMES_SPELT_TWICE,
    equipment.PLANT_PEAK,
    equipment.AS_A_WHOLE,
    equipment.WORST_FAILURE,
    equipment.NORMAL_RADIATION,
    equipment.REPLACEMENT_DATE,
    equipment.UNASKED_QUESTIONS,
    files.misread(misreadings.LOG_COLUMNS),
    files.misread(misreadings.LOG_CHANNELS),
    files.misread(misreadings.LOG_TIMES),
    files.misread(misreadings.LOG_HEADERS),
    files.misread(misreadings.LOST_TABLE),
    files.misread(misreadings.LOG_UNITS),
    files.misread(misreadings.LOG_ROWS),
    files.misread(misreadings.LOG_SECTIONS),
    files.misread(misreadings.LOG_CELLS),
)


def compare(case: Recalculation) -> tuple[list[Finding], list[Finding]]:
    """Return the differences that no correction explains, and the corrections that apply."""
    later = CORRECTIONS[case.record.seal.corrections :]
    found = [(correction, *sign) for correction in later for sign in correction.signs(case)]
    results, unexplained = case.record.results, []
    today = [case.now(result) for result in results]
    for index in disagreeing(
        today, [result.issued for result in results], [result.scale for result in results]
    ):
        result = results[index]
        message = (
            f"{result.label} of {result.item} was issued as {show_computed(result.issued)}, and "
            f"today's Python gives {show_computed(today[index])}."
        )
        if cause := next(
            (correction for correction in later if correction.explains(case, result)), None
        ):
            found.append((cause, result.where, message))
        else:
            unexplained.append(Finding("python-differs", result.where, message))
    corrections = [
        Finding(correction.code, where, f"{message} {correction.touches} {correction.action}")
        for correction, where, message in found
    ]
    return unexplained, [*corrections, *_inherited(case)]


def _inherited(case: Recalculation) -> Iterator[Finding]:
    """Yield each correction that a revision took over from its source, and did not answer."""
    for warning in case.today.warnings:
        if warning.code == CORRECTED_SOURCE and warning.is_open:
            yield Finding(warning.code, warning.where, warning.message)
