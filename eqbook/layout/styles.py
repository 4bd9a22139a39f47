"""How each role looks. Weight, slant and border tell the roles apart in grey print too."""

from collections.abc import Mapping
from typing import Any

from eqbook.layout.model import Kind, Role, Tone
from eqbook.xlsx.colours import BLACK, WHITE
from eqbook.xlsx.styles import Appearance

INK = "#1F3552"
COLOURS = {
    Tone.FAIL: ("#9C0006", "#FFC7CE"),
    Tone.DOUBT: ("#7A4A00", "#FFE3A3"),
    Tone.NEUTRAL: ("#404040", "#E2E2E2"),
    Tone.PASS: ("#14532D", "#C6EFCE"),
}
"""Each tone's text colour and fill, in the record, report and page. Only a pass is green."""

TONES = {
    tone: {"font_color": ink, "bg_color": fill, "bold": True}
    for tone, (ink, fill) in COLOURS.items()
}
TABS = {
    Kind.SUMMARY: INK,
    Kind.INPUT: "#F2D74E",
    Kind.CALCULATION: "#6F9BD1",
    Kind.CHARTS: "#6F9BD1",
    Kind.CHECK: "#9A9A9A",
}
_BASE = {"font_name": "Arial", "font_size": 9, "valign": "vcenter", "text_wrap": True}
_RULED = {"border": 1, "border_color": "#C8C8C8"}
_HEADER = {**_RULED, "bold": True, "align": "center"}
_INPUT = {**_RULED, "italic": True, "font_color": "#0000C0", "bg_color": "#FFFBE0"}

_LOOKS: dict[Role, dict[str, Any]] = {
    Role.TITLE: {"bold": True, "font_size": 14, "font_color": INK},
    Role.HEADING: {"bold": True, "font_size": 11, "font_color": INK},
    Role.PARAGRAPH: {"valign": "top"},
    Role.EQUATION: {"valign": "top", "indent": 1, "font_color": INK},
    Role.NOTE: {"font_color": "#505050", "indent": 1},
    Role.HEADER: {**_HEADER, "font_color": "#FFFFFF", "bg_color": INK},
    Role.OPTIONAL_HEADER: {**_HEADER, "italic": True, "font_color": INK, "bg_color": "#DCE4EF"},
    Role.LABEL: _RULED,
    Role.INPUT: {**_INPUT, "locked": False},
    Role.SAMPLE_INPUT: _INPUT,
    Role.STATUS: {**_RULED, "bold": True, "align": "left"},
    Role.SIGNATURE: {"border": 1, "border_color": "#707070", "align": "left", "locked": False},
    Role.LINK: {**_RULED, "font_color": "#606060", "align": "center"},
    Role.WORKING: _RULED,
    Role.RESULT: {"bold": True, "bg_color": "#D9E6F5", "border": 1, "border_color": "#404040"},
    Role.FITTED: {"bold": True, "italic": True, "bg_color": "#FBE0C8", "border": 8},
    Role.CODE: {"font_color": "#6A6A6A", "text_wrap": False},
}


def look(role: Role, number_format: str, *, align: str = "", jump: bool = False) -> dict[str, Any]:
    """Return XlsxWriter's format properties for a cell."""
    properties = _BASE | _LOOKS[role] | {"num_format": number_format}
    if align:
        properties.setdefault("align", align)
    if jump:
        properties |= {"font_color": "#0B4F9E", "underline": 1}
    return properties


def shown(properties: Mapping[str, Any]) -> Appearance:
    """Return the appearance that these properties will have when the file is read back."""
    is_indented = "indent" in properties and properties["valign"] != "top"
    return Appearance(
        font=properties.get("font_name", Appearance.font),
        size=float(properties.get("font_size", Appearance.size)),
        bold=properties.get("bold", False),
        italic=properties.get("italic", False),
        underline="underline" in properties,
        colour=properties.get("font_color", BLACK).lstrip("#"),
        fill=properties.get("bg_color", WHITE).lstrip("#"),
        across=properties.get("align", "left" if is_indented else "general"),
        down=properties.get("valign", "bottom").removeprefix("v"),
        wrap=properties.get("text_wrap", False),
        indent=properties.get("indent", 0),
    )
