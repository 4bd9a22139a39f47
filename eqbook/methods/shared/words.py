"""The words in results. Python and the formulas share these words, but no numbers."""

QUALIFIED, NOT_QUALIFIED = "qualified", "not qualified"
NOT_AVAILABLE, NOT_LIMITING, NOT_REACHABLE = "not available", "not limiting", "not reachable"
NONE = "none"
"""The reason beside a verdict in which nothing fails."""

TOO_SHORT = "the life is shorter than required"
THERMAL, RADIATION, WEAR = "thermal", "radiation", "cycles"
"""The mechanisms that can govern a life."""
