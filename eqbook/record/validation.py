"""The data validation rules with which Excel checks what is typed."""

from typing import Any

from eqbook.inputs.schema import Field
from eqbook.inputs.settings import Setting

_LONGEST_LIST = 255  # Excel repairs a file that has a longer drop-down list.


def cell_rule(field: Field) -> dict[str, Any]:
    """Return XlsxWriter's rule and help text for a column's cells."""
    rule: dict[str, Any] = {"validate": "any"}
    if field.words and len(",".join(field.choices)) <= _LONGEST_LIST:
        error = {"error_message": f"Choose {' or '.join(field.choices)}."}
        rule = {"validate": "list", "source": field.choices}
        rule |= error if field.kind == "word" else {"show_error": False}
    elif field.kind == "date":
        rule = {
            "validate": "decimal",
            "criteria": ">",
            "value": 14_000,
            "error_message": "Type a date, such as 2024-03-15.",
        }
    elif field.is_number and not field.links:
        criteria, least, wanted = {
            "positive": (">", 0, " above 0"),
            "not negative": (">=", 0, " of 0 or more"),
            "any": (">", -1e9, ""),
        }[field.sign]
        rule = {
            "validate": "decimal",
            "criteria": criteria,
            "value": least,
            "error_message": f"Type a number{wanted}, in the unit of the header.",
        }
    return rule | {
        "input_title": field.label[:32],
        "input_message": field.help,
        "error_title": field.label[:32],
    }


def setting_rule(setting: Setting) -> dict[str, Any]:
    """Return the data validation for a setting's cell."""
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": setting.lowest,
        "maximum": setting.highest,
        "error_message": f"Type a number from {setting.lowest:g} to {setting.highest:g}.",
    }
