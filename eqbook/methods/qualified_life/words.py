"""The reasons why an item fails."""

from eqbook.inputs.model import InputTable

USED_UP = "the accident dose uses up the test dose"
BY_REMAINING_LIFE = "its remaining life"
"""What supersedes the verdict of an item that is in Remaining life."""


def blank_reason(table: InputTable, key: str) -> str:
    """Return the reason that is given when a needed column is blank."""
    return f"{table.schema[key].label.lower()} is blank"
