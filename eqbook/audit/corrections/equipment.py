"""Corrections of conclusions on equipment whose tables were each checked alone."""

from eqbook.audit.corrections.model import Correction, Recalculation
from eqbook.audit.inspection import RecordedResult
from eqbook.inputs.misreadings.record import Signs
from eqbook.methods.accident_comparison.calculation.margins import Comparisons
from eqbook.methods.accident_comparison.words import COOLER, ENDS_EARLY, LOWER
from eqbook.methods.equipment import words
from eqbook.methods.equipment.calculation.conclusions import Equipment
from eqbook.methods.equipment.description import EQUIPMENT
from eqbook.methods.shared.words import NONE, NOT_AVAILABLE, QUALIFIED
from eqbook.result_names import REASON, REPLACE_BY, VERDICT
from eqbook.sheet_names import SUMMARY

_AS_A_WHOLE = (words.EXPIRES, words.UNDATED, words.LOWER_DOSE, words.COOLER_SERVICE)
_BY_THE_ENVELOPE = (ENDS_EARLY, COOLER, LOWER)
_CALCULATE_AGAIN = "Calculate again, and read the conclusion that the new record gives."


def _newly_fails(case: Recalculation, result: RecordedResult, reasons: tuple[str, ...]) -> bool:
    """Whether a verdict or its reason was issued as a pass, and now fails for one of `reasons`."""
    has_passed = (result.quantity, result.issued) in ((VERDICT, QUALIFIED), (REASON, NONE))
    return has_passed and case.now(result, REASON).endswith(reasons)


def _by_the_peak(case: Recalculation, result: RecordedResult) -> bool:
    """Whether a result changed because a test is now compared with all of the plant's peak."""
    comparisons = case.today.outcomes.get(Comparisons)
    if not comparisons or result.method not in ("accident-comparison", EQUIPMENT):
        return False
    rows = comparisons.rows
    is_longer = (rows["transient"] > 0) & (rows["until"] > rows["transient"])
    names = set(rows["item"][is_longer | (rows["outlasts_peak"] == "no")])
    name, reason = result.item, case.now(result, REASON)
    if result.method == EQUIPMENT:
        name = reason.rpartition(": ")[0]
    if result.quantity in ("envelope_margin", "pressure_envelope_margin"):
        return name in names
    is_lost = result.quantity == REASON or (result.quantity, result.issued) == (VERDICT, QUALIFIED)
    return is_lost and name in names and reason.endswith(_BY_THE_ENVELOPE)


def _as_a_whole(case: Recalculation, result: RecordedResult) -> bool:
    """Whether equipment passed, and now fails because its members do not fit together."""
    return result.method == EQUIPMENT and _newly_fails(case, result, _AS_A_WHOLE)


def _failing_as_a_whole(case: Recalculation) -> Signs:
    """Yield such equipment in a record of format 1, which has a verdict only for each member."""
    equipment = case.today.outcomes.get(Equipment)
    if case.record.seal.format == 1 and equipment and len(equipment.rows):
        for name, reason in zip(equipment.rows["item"], equipment.rows["reason"], strict=True):
            if reason.endswith(_AS_A_WHOLE):
                yield SUMMARY, f"{name} is not qualified by today's Python. {reason}."


def _other_failure(case: Recalculation, result: RecordedResult) -> bool:
    """Whether the reason that was issued is still a failure, but is no longer named first."""
    if (result.method, result.quantity) != (EQUIPMENT, REASON):
        return False
    return result.issued in case.failures


def _normal_radiation(case: Recalculation, result: RecordedResult) -> bool:
    """Whether what was not assessed differs only by the normal radiation."""
    if (result.method, result.quantity) != (EQUIPMENT, "not_assessed"):
        return False
    others = [matter for matter in case.now(result).split(", ") if matter != "normal radiation"]
    return bool(result.issued == (", ".join(others) or NONE))


def _replacement_date(case: Recalculation, result: RecordedResult) -> bool:
    """Whether a date changed because a member has none, or a tested part takes its item's."""
    if (result.method, result.quantity) != (EQUIPMENT, REPLACE_BY):
        return False
    if case.now(result) == NOT_AVAILABLE:
        return True
    equipment = case.today.outcomes[Equipment]
    if not equipment.named:
        return False
    steps, members = equipment.named.steps, equipment.members
    has_item = members["test"].isin(steps["test"][steps["aging_item"].notna()])
    return result.item in set(members["owner_name"][has_item])


def _unasked(case: Recalculation) -> Signs:
    """Yield each new question on equipment that passes. A missing date alone is not reported."""
    warned = set(case.texts)
    for warning in case.today.warnings:
        is_new = warning.is_open and warning.code not in warned and warning.code != "undated"
        conclusions = (case.values[EQUIPMENT, name, "conclusion"] for name in warning.equipment)
        if is_new and words.OPEN_QUESTIONS in conclusions:
            yield warning.where, f"Today's eqbook asks ({warning.code}): {warning.message}"


PLANT_PEAK = Correction(
    "plant-peak",
    "A short Transient time could excuse an accident test from the plant's peak. The test could "
    "then pass although it was cooler than that peak, at a lower pressure, or over before it "
    "ended.",
    _CALCULATE_AGAIN,
    _by_the_peak,
)
AS_A_WHOLE = Correction(
    "members-disagree",
    "Equipment could pass although its members did not fit together, in three ways: one expired "
    "before the end date of another, one allowed for less than the accident comparison's dose, or "
    "a type test took its aged life from a cooler service than the part has.",
    f"Treat the equipment as not shown to be qualified. {_CALCULATE_AGAIN}",
    _as_a_whole,
    _failing_as_a_whole,
)
WORST_FAILURE = Correction(
    "worst-failure",
    "Where several members of a piece of equipment failed, the first was named, and not the one "
    "with the shortest life.",
    "The verdict stands. Calculate again to see every failure.",
    _other_failure,
)
NORMAL_RADIATION = Correction(
    "normal-radiation",
    "Radiation was shown as assessed if an accident comparison had both doses, even where a part "
    "or item had no radiation data. A comparison covers only the dose of the accident.",
    "The verdict stands, but does not cover that member's dose in normal service. Give its doses, "
    "or assess that elsewhere.",
    _normal_radiation,
)
REPLACEMENT_DATE = Correction(
    "replacement-date",
    "A piece of equipment's replacement date could be too late. Members with no Installed date "
    "were left out of it, and a tested part did not take the date of the item that its test names.",
    "Give every member its Installed date, calculate again, and correct the maintenance schedule.",
    _replacement_date,
)
UNASKED_QUESTIONS = Correction(
    "unasked-questions",
    "Equipment could pass with no warning on an input that is implausible, or that another table "
    'contradicts. Today its conclusion would be "open questions".',
    "Check that input. Then calculate again, with a correction or an answer.",
    signs=_unasked,
)
