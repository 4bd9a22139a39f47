"""Finding the colour that is shown, whether a file gives it by value, by index or by theme."""

import colorsys
from xml.etree.ElementTree import Element

from openpyxl.styles.colors import COLOR_INDEX

BLACK, WHITE = "000000", "FFFFFF"
_THEME = [
    "lt1",
    "dk1",
    "lt2",
    "dk2",
    "accent1",
    "accent2",
    "accent3",
    "accent4",
    "accent5",
    "accent6",
    "hlink",
    "folHlink",
]
_ALIASES = {"bg1": "lt1", "tx1": "dk1", "bg2": "lt2", "tx2": "dk2"}
_SYSTEM = {"windowText": BLACK, "window": WHITE}
_SYSTEM_BACKGROUND = 65
_LEAST_CONTRAST = 0.2


class Palette:
    def __init__(self, styles: Element, theme: Element) -> None:
        custom = [
            colour.get("rgb", BLACK) for colour in styles.iterfind("{*}colors/{*}indexedColors/*")
        ]
        self.indexed = [colour[-6:].upper() for colour in (*custom, *COLOR_INDEX[len(custom) : 64])]
        self.theme = {"lt1": WHITE, "dk1": BLACK}
        for entry in theme.iterfind(".//{*}clrScheme/*"):
            self.theme[entry.tag.rpartition("}")[2]] = self.drawn(entry) or BLACK

    def of(self, colour: Element | None, default: str) -> str:
        """Return the colour of a cell's font or fill, as RRGGBB."""
        if colour is None or colour.get("auto") in ("1", "true"):
            return default
        if (theme := colour.get("theme")) is not None:
            base = self.theme.get(_THEME[int(theme) % len(_THEME)], "808080")
        elif (index := int(colour.get("indexed", -1))) >= 0:
            usual = WHITE if index == _SYSTEM_BACKGROUND else default
            base = self.indexed[index] if index < len(self.indexed) else usual
        else:
            base = colour.get("rgb", default)[-6:].upper()
        return _tinted(base, float(colour.get("tint", 0)))

    def drawn(self, fill: Element | None) -> str | None:
        """Return the colour of a fill in a chart, or "altered" if it is faded or shaded."""
        colour = None if fill is None else next(iter(fill), None)
        if colour is None:
            return None
        if any(change.get("val") != "100000" for change in colour):
            return "altered"
        value = colour.get("val", "")
        return self.theme.get(_ALIASES.get(value, value)) or _SYSTEM.get(value) or value.upper()


def contrasts(ink: str, ground: str) -> bool:
    """Whether text in the colour `ink` can be read on the colour `ground`.

    >>> contrasts(BLACK, WHITE), contrasts("EEEEEE", WHITE), contrasts("altered", WHITE)
    (True, False, False)
    """
    try:
        return abs(_lightness(ink) - _lightness(ground)) >= _LEAST_CONTRAST
    except ValueError:
        return False


def _lightness(colour: str) -> float:
    """Return how light a colour looks, from 0 for black to 1 for white."""
    red, green, blue = bytes.fromhex(colour)
    return (0.299 * red + 0.587 * green + 0.114 * blue) / 255


def _tinted(colour: str, tint: float) -> str:
    """Return a colour made lighter or darker by Excel's tint."""
    if not tint:
        return colour
    hue, light, saturation = colorsys.rgb_to_hls(*(byte / 255 for byte in bytes.fromhex(colour)))
    light += min(max(tint, -1), 1) * (1 - light if tint > 0 else light)
    return "".join(
        f"{round(255 * channel):02X}" for channel in colorsys.hls_to_rgb(hue, light, saturation)
    )
