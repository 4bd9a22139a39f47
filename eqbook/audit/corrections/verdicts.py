"""Corrections of verdicts that passed when they should have failed."""

from eqbook.audit.corrections.model import Correction, Recalculation
from eqbook.audit.inspection import RecordedResult
from eqbook.layout.model import NOT_APPLICABLE
from eqbook.methods.accident_comparison import words as margins
from eqbook.methods.design_life import words as lives
from eqbook.methods.shared.words import QUALIFIED, TOO_SHORT
from eqbook.methods.type_test import words as tests
from eqbook.methods.type_test.table import BOTH_RADIATIONS, TYPE_TESTS


def _now_fails(case: Recalculation, result: RecordedResult, method: str, *reasons: str) -> bool:
    """Whether this method's verdict was issued as a pass, and now fails for one of `reasons`."""
    is_lost = (result.method, result.quantity, result.issued) == (method, "verdict", QUALIFIED)
    return is_lost and case.now(result, "reason").endswith(reasons)


def _half_given(case: Recalculation, result: RecordedResult) -> bool:
    """Return whether a part passed, and today fails because a dose is missing."""
    return _now_fails(case, result, "design-life", lives.NO_RATE, lives.NO_ACCIDENT_DOSE)


def _unsound_test(case: Recalculation, result: RecordedResult) -> bool:
    """Return whether today's stricter rules for a type test change this result."""
    voiding = (tests.NO_THERMAL_LIFE, tests.LATE)
    if result.method == "type-test" and result.quantity in ("qualified_life", "replace_by"):
        is_void = case.now(result, "qualified_life") == 0
        return bool(is_void and case.now(result, "reason").endswith(voiding))
    return _now_fails(case, result, "type-test", *voiding, TOO_SHORT, tests.ITEM_FAILS)


def _named_otherwise(case: Recalculation, result: RecordedResult) -> bool:
    """Whether a type test's result changed because a step or a part is now matched by its name."""
    if result.method != "type-test" or result.quantity == "required_test_pressure":
        return False
    if result.quantity == "analysis_life":
        return (
            result.issued == NOT_APPLICABLE
            and ("design-life", result.item, "verdict") not in case.values
        )
    entries = case.today.inputs[TYPE_TESTS].entries
    return any(
        "{component} / {part}".format_map(entry.values) == result.item
        and (
            entry.values["step"] == BOTH_RADIATIONS
            or any(text.startswith("Step typed as") for text in entry.remarks)
        )
        for entry in entries
    )


def _uncovered(case: Recalculation, result: RecordedResult) -> bool:
    """Whether an accident comparison's result changed because of a condition added since."""
    method = "accident-comparison"
    if result.method == method and case.now(result, "plant_equivalent") == 0:
        if result.quantity == "time_margin":
            return bool(result.issued == NOT_APPLICABLE)
        if _now_fails(case, result, method, margins.TOO_SMALL.format("time")):
            return True
    reasons = (margins.NO_DOSE, margins.NO_PRESSURE, margins.LATE, margins.COOLER, margins.LOWER)
    return _now_fails(case, result, method, *reasons)


HALF_GIVEN_DOSES = Correction(
    "half-given-doses",
    "A part could pass with incomplete radiation data: some doses were typed, but its normal dose "
    "rate or its accident dose was blank.",
    "Type the missing dose, or 0 if there is no dose, and issue the record again.",
    _half_given,
)
UNSOUND_TYPE_TEST = Correction(
    "unsound-type-test",
    "A type test could pass in four situations where it must fail: it had no thermal life, the "
    "aging came after the accident, its life was shorter than required, or it named an item that "
    "is not qualified.",
    "Treat the part as not shown to be qualified. Calculate again, and read the reason that the "
    "new record gives.",
    _unsound_test,
)
TYPE_TEST_NAMES = Correction(
    "type-test-names",
    "A test step did not count if it had another common name, such as LOCA for DBE. Also, a "
    "tested part was not matched with its analysis if the two names differed in upper and lower "
    "case.",
    "Calculate again.",
    _named_otherwise,
)
ACCIDENT_NOT_COVERED = Correction(
    "accident-not-covered",
    "An accident test could pass in three situations where it must fail: its profile was "
    "sometimes below the plant's, it had no dose or pressure although the plant has one, or it "
    "was too short while the transient time covered the whole mission.",
    "Treat the item as not shown to be qualified. Calculate again, and read the reason that the "
    "new record gives.",
    _uncovered,
)
