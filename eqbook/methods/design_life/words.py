"""The reasons why a part fails its analysis."""

from eqbook.methods.shared.words import RADIATION, THERMAL

NO_RATE, NO_ACCIDENT_DOSE = "the normal dose rate is blank", "the accident dose is blank"
NO_LIMIT = "its material has no dose limit"
USED_UP = {
    THERMAL: "the accident uses up the thermal life",
    RADIATION: "the accident dose uses up the dose limit",
}
BY_TYPE_TEST, BY_EQUIPMENT = "its type test", "the conclusion"
"""What supersedes the verdict by analysis of a tested part, and of its component."""
