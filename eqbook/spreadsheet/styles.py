"""As much of a workbook's styles as decides what a reader sees in a cell."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

# ECMA-376 part 1, 18.8.30. The numbers that are left out here depend on the locale.
_BUILT_IN = {
    0: "General", 1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%",
    11: "0.00E+00", 12: "# ?/?", 13: "# ??/??", 14: "mm-dd-yy", 15: "d-mmm-yy", 16: "d-mmm",
    17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss",
    22: "m/d/yy h:mm", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mmss.0", 48: "##0.0E+0", 49: "@",
}  # fmt: skip
_LOCAL_DATES = {*range(27, 32), 34, 35, 36, *range(50, 59)}
_BLACK, _WHITE = 0.0, 1.0
_LEAST_CONTRAST = 0.2
_SMALLEST_FONT = 5


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    legible: bool = True


def read_styles(root: Element) -> list[Style]:
    """The cell styles, in the order that cells refer to them."""
    codes = _BUILT_IN | dict.fromkeys(_LOCAL_DATES, "yyyy-mm-dd")
    for item in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(item.get("numFmtId", 0))] = item.get("formatCode", "General")
    fonts, fills = root.findall("{*}fonts/*"), root.findall("{*}fills/*")

    def style(item: Element) -> Style:
        code = int(item.get("numFmtId", 0))
        font, fill = int(item.get("fontId", 0)), int(item.get("fillId", 0))
        return Style(
            codes.get(code, f"format {code}"),
            _legible(fonts[font] if font < len(fonts) else None, _ground(fills, fill)),
        )

    return [style(item) for item in root.iterfind("{*}cellXfs/*")] or [Style()]


def read_conditional_styles(root: Element) -> list[Style]:
    def style(item: Element) -> Style:
        code = item.find("{*}numFmt")
        ground = _lightness(item.find("{*}fill/*/{*}bgColor"), _WHITE)
        return Style(
            "General" if code is None else code.get("formatCode", "General"),
            _legible(item.find("{*}font"), ground),
        )

    return [style(item) for item in root.iterfind("{*}dxfs/*")]


def _ground(fills: list[Element], index: int) -> float:
    pattern = fills[index].find("{*}patternFill") if index < len(fills) else None
    if pattern is None or pattern.get("patternType") != "solid":
        return _WHITE
    return _lightness(pattern.find("{*}fgColor"), _WHITE)


def _legible(font: Element | None, ground: float) -> bool:
    size = None if font is None else font.find("{*}sz")
    if size is not None and float(size.get("val", 10)) < _SMALLEST_FONT:
        return False
    ink = _lightness(None if font is None else font.find("{*}color"), _BLACK)
    return abs(ink - ground) >= _LEAST_CONTRAST


def _lightness(colour: Element | None, default: float) -> float:
    if colour is None:
        return default
    if rgb := colour.get("rgb"):
        red, green, blue = bytes.fromhex(rgb[-6:])
        return (0.299 * red + 0.587 * green + 0.114 * blue) / 255
    if theme := colour.get("theme"):
        base = {"0": _WHITE, "1": _BLACK, "2": 0.9, "3": 0.25}.get(theme, 0.5)
        tint = float(colour.get("tint", 0))
        return base + tint * (1 - base if tint > 0 else base)
    indexed = {"0": _BLACK, "8": _BLACK, "1": _WHITE, "9": _WHITE, "65": _WHITE}
    return indexed.get(colour.get("indexed", ""), default)
