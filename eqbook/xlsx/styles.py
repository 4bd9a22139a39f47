"""As much of a workbook's styles as decides what a reader sees in a cell."""

from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

from openpyxl.styles.colors import COLOR_INDEX, Color
from openpyxl.styles.numbers import BUILTIN_FORMATS

# A file names these by their number alone, and their spelling depends on the locale (ECMA-376
# part 1, 18.8.30). Each stands here as a format of its kind.
_LOCAL_FORMATS = {
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    **dict.fromkeys((32, 33, 75, 76, 78, 79, 80), "h:mm:ss"),
    **dict.fromkeys((67, 68), "0.0%"),
}
_BLACK, _WHITE = 0.0, 1.0
_LEAST_CONTRAST = 0.2
_SMALLEST_FONT = 5
_SYSTEM_BACKGROUND = 65


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    legible: bool = True


def read_number_formats(root: Element) -> list[str]:
    """Of the cell styles, in the order that cells refer to them."""
    codes = BUILTIN_FORMATS | _LOCAL_FORMATS
    for item in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(item.get("numFmtId", 0))] = item.get("formatCode", "General")
    numbers = (int(item.get("numFmtId", 0)) for item in root.iterfind("{*}cellXfs/*"))
    return [codes.get(number, f'"built-in {number}"0') for number in numbers]


def read_styles(root: Element) -> list[Style]:
    fonts, fills = root.findall("{*}fonts/*"), root.findall("{*}fills/*")

    def is_legible(item: Element) -> bool:
        font, fill = int(item.get("fontId", 0)), int(item.get("fillId", 0))
        return _legible(fonts[font] if font < len(fonts) else None, _ground(fills, fill))

    return list(
        map(Style, read_number_formats(root), map(is_legible, root.iterfind("{*}cellXfs/*")))
    )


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


def _lightness(element: Element | None, default: float) -> float:
    if element is None:
        return default
    colour: Any = Color.from_tree(element)  # type: ignore[arg-type]
    if colour.type == "theme":
        base = {0: _WHITE, 1: _BLACK, 2: 0.9, 3: 0.25}.get(colour.theme, 0.5)
        return float(base + colour.tint * (1 - base if colour.tint > 0 else base))
    if colour.type == "indexed" and colour.indexed >= len(COLOR_INDEX):
        return _WHITE if colour.indexed == _SYSTEM_BACKGROUND else default
    if colour.type == "auto":
        return default
    rgb = COLOR_INDEX[colour.indexed] if colour.type == "indexed" else colour.rgb
    red, green, blue = bytes.fromhex(rgb[-6:])
    return (0.299 * red + 0.587 * green + 0.114 * blue) / 255
