"""Reading the parts of a workbook's styles that decide what a reader sees in a cell."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS

from eqbook.xlsx.colours import BLACK, WHITE, Palette, contrasts

# A file names these by their number alone, and their spelling depends on the locale (ECMA-376
# part 1, 18.8.30). Each stands here as a format of its kind.
_LOCAL_FORMATS = {
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    **dict.fromkeys((32, 33, 75, 76, 78, 79, 80), "h:mm:ss"),
    **dict.fromkeys((67, 68), "0.0%"),
}
SHORT_DATE = BUILTIN_FORMATS[14]
"""Excel shows this one as Windows' own short date."""
ON, OFF = ("1", "true"), ("0", "false")
_SMALLEST_FONT = 5
_SYMBOLS = "2"


@dataclass(frozen=True)
class Appearance:
    """How a cell's text is shown, with every colour resolved."""

    font: str = "Calibri"
    size: float = 11.0
    bold: bool = False
    italic: bool = False
    underline: bool = False
    strike: bool = False
    effect: str = ""
    colour: str = BLACK
    fill: str = WHITE
    across: str = "general"
    down: str = "bottom"
    wrap: bool = False
    indent: int = 0
    rotation: int = 0
    shrink: bool = False
    crossed: bool = False
    formula_hidden: bool = False

    @property
    def legible(self) -> bool:
        """Return whether the text is large enough, and stands out from its fill."""
        return self.size >= _SMALLEST_FONT and contrasts(self.colour, self.fill)


@dataclass(frozen=True)
class Style:
    number_format: str = "General"
    look: Appearance = Appearance()


def read_number_formats(root: Element) -> list[str]:
    """Return the number format of each cell style, in the order of their indices."""
    codes = BUILTIN_FORMATS | _LOCAL_FORMATS
    for item in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[int(item.get("numFmtId", 0))] = item.get("formatCode", "General")
    numbers = (int(item.get("numFmtId", 0)) for item in root.iterfind("{*}cellXfs/*"))
    return [codes.get(number, f'"built-in {number}"0') for number in numbers]


def read_styles(root: Element, palette: Palette) -> list[Style]:
    """Return each cell style, in the order of their indices."""

    def part(kind: str, style: Element) -> Element:
        """Return the font, fill or border that a style refers to."""
        found, index = parts[kind], int(style.get(f"{kind}Id", 0))
        return found[index] if 0 <= index < len(found) else Element(kind)

    def look(style: Element) -> Appearance:
        """Return how a cell of this style looks."""
        placed, border = attributes(style, "alignment"), part("border", style)
        is_diagonal = border.get("diagonalUp") in ON or border.get("diagonalDown") in ON
        return replace(
            with_font(Appearance(), part("font", style), palette),
            fill=_fill(part("fill", style), palette),
            across=placed.get("horizontal", "general"),
            down=placed.get("vertical", "bottom"),
            wrap=placed.get("wrapText") in ON,
            indent=int(placed.get("indent", 0)),
            rotation=int(placed.get("textRotation", 0)),
            shrink=placed.get("shrinkToFit") in ON,
            crossed=is_diagonal and attributes(border, "diagonal").get("style", "none") != "none",
            formula_hidden=attributes(style, "protection").get("hidden") in ON,
        )

    parts = {kind: root.findall(f"{{*}}{kind}s/*") for kind in ("font", "fill", "border")}
    return list(map(Style, read_number_formats(root), map(look, root.iterfind("{*}cellXfs/*"))))


def read_conditional_styles(root: Element, palette: Palette) -> list[Style]:
    """Return the style of each conditional format, in the order of their indices."""

    def style(item: Element) -> Style:
        """Return the style that one conditional format applies."""
        look = with_font(Appearance(), item.find("{*}font"), palette)
        ground = palette.of(item.find("{*}fill/*/{*}bgColor"), WHITE)
        is_plain = attributes(item, "fill/{*}patternFill").get("patternType", "solid") == "solid"
        code = attributes(item, "numFmt").get("formatCode", "General")
        return Style(code, replace(look, fill=ground if is_plain else "a pattern"))

    return [style(item) for item in root.iterfind("{*}dxfs/*")]


def name_of(element: Element) -> str:
    """Return an element's tag without its namespace."""
    return element.tag.rpartition("}")[2]


def attributes(parent: Element, path: str) -> Mapping[str, str]:
    """Return the attributes of a child element, or none if there is no such child."""
    found = parent.find("{*}" + path)
    return {} if found is None else found.attrib


def with_font(look: Appearance, font: Element | None, palette: Palette) -> Appearance:
    """Return the appearance with the font of a style, or of a piece of rich text, applied."""
    if font is None:
        return look
    given = {name_of(element): element.get("val", "1") for element in font}
    has = {name for name, value in given.items() if value not in ("0", "false", "none", "baseline")}
    name = given.get("name") or given.get("rFont") or look.font
    if "scheme" in has or given.get("charset") == _SYMBOLS:
        name = f"{name}, of the theme or of symbols"
    return replace(
        look,
        font=name,
        size=float(given.get("sz", look.size)),
        bold="b" in has,
        italic="i" in has,
        underline="u" in has,
        strike="strike" in has,
        effect=", ".join(sorted(has & {"vertAlign", "outline", "shadow", "condense", "extend"})),
        colour=palette.of(font.find("{*}color"), BLACK),
    )


def _fill(fill: Element, palette: Palette) -> str:
    """Return a fill's colour, or words for a gradient or a pattern."""
    if fill.find("{*}gradientFill") is not None:
        return "a gradient"
    kind = attributes(fill, "patternFill").get("patternType", "none")
    if kind == "solid":
        return palette.of(fill.find("*/{*}fgColor"), BLACK)
    return WHITE if kind == "none" else "a pattern"
