"""The data validation rules with which Excel checks what is typed."""

from typing import Any

from eqbook.inputs.schema import Field
from eqbook.inputs.settings import Setting


def cell_rule(each: Field) -> dict[str, Any]:
    """Return XlsxWriter's rule and help text for a column's cells."""
    rule: dict[str, Any] = {"validate": "any"}
    if each.words:
        error = {"error_message": f"Choose {' or '.join(each.choices)}."}
        rule = {"validate": "list", "source": each.choices}
        rule |= error if each.kind == "word" else {"show_error": False}
    elif each.kind == "date":
        rule = {
            "validate": "decimal",
            "criteria": ">",
            "value": 14_000,
            "error_message": "Type a date, such as 2024-03-15.",
        }
    elif each.is_number and not each.links:
        criteria, least, wanted = {
            "positive": (">", 0, " above 0"),
            "not negative": (">=", 0, " of 0 or more"),
            "any": (">", -1e9, ""),
        }[each.sign]
        rule = {
            "validate": "decimal",
            "criteria": criteria,
            "value": least,
            "error_message": f"Type a number{wanted}, in the unit of the header.",
        }
    return rule | {
        "input_title": each.label[:32],
        "input_message": each.help,
        "error_title": each.label[:32],
    }


def setting_rule(each: Setting) -> dict[str, Any]:
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": each.lowest,
        "maximum": each.highest,
        "error_message": f"Type a number from {each.lowest:g} to {each.highest:g}.",
    }
