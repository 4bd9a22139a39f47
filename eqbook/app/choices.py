"""The page's controls for the command's options, and messages reworded to name them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from eqbook.inputs.model import Options
from eqbook.problems import InputError

if TYPE_CHECKING:
    from werkzeug.datastructures import MultiDict


@dataclass(frozen=True)
class Control:
    """The form control for one option.

    `name` is its field of Options. `kind` is choice, number, text or columns.
    """

    name: str
    flag: str
    label: str
    help: str
    kind: str = "choice"
    values: Mapping[str, str] = field(default_factory=dict)

    @property
    def mention(self) -> re.Pattern[str]:
        """The pattern that finds the option's flag in a message, with any values that follow it."""
        value = "|".join(self.values) or "(?!)"
        more = rf"(?:(?:,| or) (?:{self.flag} )?(?:{value})\b)+"
        column = r'(?: "(?P<column>[^"]+)")?' if self.kind == "columns" else ""
        return re.compile(rf"(?<![\w-]){self.flag}(?![\w-])(?: ({value})\b({more})?)?{column}")

    def in_place_of(self, mention: re.Match[str]) -> str:
        """Return the control's label, to replace one mention of the flag."""
        if column := mention.groupdict().get("column"):
            return f"“{self.label}: {column}”"
        is_one_value = mention[1] and not mention[2]
        return f"“{self.label}: {self.values[mention[1]]}”" if is_one_value else f"“{self.label}”"


CONTROLS = (
    Control(
        "temperature_unit",
        "--temperature-unit",
        "Temperature unit",
        "Used for columns that have no unit.",
        values={"C": "°C", "F": "°F", "K": "K"},
    ),
    Control(
        "time_unit",
        "--time-unit",
        "Time unit",
        "Used for columns that have no unit.",
        values={"s": "seconds", "min": "minutes", "h": "hours", "d": "days", "yr": "years"},
    ),
    Control(
        "date_order",
        "--date-order",
        "Date order",
        "For dates such as 03/04/2025.",
        values={"dmy": "day first", "mdy": "month first"},
    ),
    Control(
        "decimal",
        "--decimal",
        "Decimal mark",
        "For numbers such as 1,250.",
        values={"point": "point", "comma": "comma"},
    ),
    Control(
        "read_as",
        "--as",
        "Kind of sheet",
        "Say whether a table of times and temperatures is a log or aging data.",
        values={"log": "a log", "aging": "aging data"},
    ),
    Control(
        "activation_energy",
        "--activation-energy",
        "Activation energy",
        "In eV. Used for histories that have no energy.",
        "number",
    ),
    Control(
        "kelvin_offset",
        "--kelvin-offset",
        "Kelvin offset",
        "Replaces the value on the Settings sheet.",
        "number",
    ),
    Control(
        "encoding", "--encoding", "Encoding", "The encoding of text files, such as cp1251.", "text"
    ),
    Control(
        "columns",
        "--column",
        "Temperature columns",
        "Only these columns or sensors of a log are read.",
        "columns",
    ),
    Control(
        "ignore_columns",
        "--ignore-column",
        "Leave unread",
        "Columns that do not affect the answer.",
        "columns",
    ),
)
_PAGES = {
    '"eqbook read" lists': "“How the files were read” lists",
    '"eqbook template" lists': "The Calculate page has",
    "use eqbook listing": "use the List page",
    "See eqbook verify": "See the Verify page",
    "Run eqbook verify on": "Use the Verify page on",
    "with eqbook read": "on the Calculate page",
    "--due:": "“Due by”:",
    "--uses:": "“Only records that use”:",
    "with eqbook diff": "on the Compare page",
}


def options_from(form: "MultiDict[str, str]") -> Options:
    """Read the options from a submitted form."""
    return Options(**{control.name: _value(control, form) for control in CONTROLS})


def _value(control: Control, form: "MultiDict[str, str]") -> Any:
    """Return what the user entered in one control of the form."""
    given = list(dict.fromkeys(filter(None, map(str.strip, form.getlist(control.name)))))
    if control.kind == "columns":
        return given
    if not given or control.kind != "number":
        return given[0] if given else None
    try:
        return float(given[0])
    except ValueError:
        raise InputError(f'{control.label}: "{given[0]}" is not a number.') from None


def controls_to_show(messages: Iterable[str], options: Options) -> list[Control]:
    """Return the controls that a message offers as a cure, and those that are already set."""
    text = "\n".join(messages)
    return [
        control
        for control in CONTROLS
        if control.mention.search(text) or getattr(options, control.name) not in (None, [], ())
    ]


def names_a_control(message: str) -> bool:
    return any(control.mention.search(message) for control in CONTROLS)


def reworded(message: str) -> str:
    """Rewrite a message for the page, so that it names controls instead of flags and commands.

    >>> reworded("Say which with --date-order dmy or --date-order mdy. For a log, give --as log.")
    'Say which with “Date order”. For a log, give “Kind of sheet: a log”.'
    >>> reworded('Give --ignore-column "Received".')
    'Give “Leave unread: Received”.'
    """
    for control in CONTROLS:
        message = control.mention.sub(control.in_place_of, message)
    for command, page in _PAGES.items():
        message = message.replace(command, page)
    return message
