"""The reasons why a type test fails."""

from eqbook.methods.type_test.table import DBE, THERMAL

NO_THERMAL_LIFE = f"{THERMAL} has no aged life"
MISSING, FAILED, LATE, ITEM_FAILS = " is missing", " failed", f" is listed after {DBE}", " fails"
"""The ends of the reasons that start with a step or an item."""
