"""The input tables. This one schema drives the reader, the templates and their reference."""

from dataclasses import dataclass, replace

from eqbook.inputs.notation.units import UNITS

TEN_DEGREE_RULE = "10-degree rule"
REQUIRED_STEPS = ("Baseline", "Thermal aging", "Radiation aging", "Accident radiation", "DBE")
MOST_ROWS = 50_000
HIGHEST_ENERGY = 5.0


@dataclass(frozen=True, eq=False)
class Field:
    """One column.

    kind: a kind of unit, or `name`, `text`, `number`, `date`, `yes or no` or `pass or fail`.
    also: other headers that mean the same, parted by "|". An empty one is a unit on its own.
    links: the tables in which a name typed here is looked up.
    sign: `positive`, `not negative` or `any`.
    """

    key: str
    label: str
    kind: str
    unit: str = ""
    help: str = ""
    required: bool = True
    also: str | None = None
    links: tuple[str, ...] = ()
    sign: str = "positive"

    @property
    def is_number(self) -> bool:
        return self.kind in UNITS or self.kind == "number"

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


@dataclass(frozen=True)
class Schema:
    """One table.

    group: the names that gather rows. Each may be typed on its first row only.
    unique: the names that no two rows may share.
    bare: whether the table can do without its name column, and be named after its sheet or file.
    """

    name: str
    fields: tuple[Field, ...]
    help: str
    group: tuple[str, ...] = ()
    unique: tuple[str, ...] = ()
    bare: bool = False

    def __getitem__(self, key: str) -> Field:
        return next(field for field in self.fields if field.key == key)


def _optional(field: Field) -> Field:
    return replace(field, required=False)


def _name(key: str, label: str, help: str, also: str | None = None) -> Field:
    return Field(key, label, "name", help=help, also=also)


def _temperature(key: str, label: str, help: str, also: str | None = None) -> Field:
    return Field(key, label, "temperature", "°C", help, also=also, sign="any")


def _amount(
    key: str, label: str, kind: str, unit: str, help: str, also: str | None = None
) -> Field:
    return Field(key, label, kind, unit, help, required=False, also=also, sign="not negative")


def _time(key: str, label: str, unit: str, help: str, also: str | None = None) -> Field:
    return Field(key, label, "time", unit, help, also=also)


_SOURCE = Field(
    "source", "Source", "text", "", "The report, page or table that the row comes from.",
    required=False, also="ref|reference|references|sources|data source",
)  # fmt: skip
_ENERGY = Field(
    "energy", "Activation energy", "energy", "eV",
    f"A number, a material in Aging data, or {TEN_DEGREE_RULE}.",
    also="ea|energy|act energy", links=("Aging data",),
)  # fmt: skip
_SERVICE = replace(
    _temperature(
        "service", "Service temperature", "A number, or the name of a history or log.",
        "normal temperature|ambient temperature|operating temperature",
    ),
    links=("Temperature history",),
)  # fmt: skip
_REQUIRED_LIFE = _optional(
    _time(
        "required_life",
        "Required life",
        "yr",
        "How long it must serve.",
        "target life|life required",
    )
)
_IN_SERVICE = (
    _amount(
        "heat_rise",
        "Heat rise",
        "difference",
        "°C",
        "How much hotter than the room it runs when energized.",
        "temperature rise|self heating",
    ),
    _amount(
        "energized",
        "Energized",
        "percent",
        "%",
        "The share of the time with that heat rise. Blank is 100.",
        "energised|duty cycle|duty",
    ),
    Field(
        "installed",
        "Installed",
        "date",
        "",
        "The date from which its life counts.",
        required=False,
        also="install date|installation date|installed on|date installed",
    ),
)
_COMPONENT = _name("component", "Component", "The valve, pump or other equipment.", "equipment|tag")
_PART = _name("part", "Part", "One non-metallic part of the component.", "part name")
_PROFILE = _name(
    "profile",
    "Profile",
    "The name by which other tables use it.",
    "accident profile|accident|profile name",
)
_PRESSURE = Field(
    "pressure", "Pressure", "pressure", "bar", "Gauge pressure.", required=False, sign="any"
)
_PROFILES = ("Accident steps", "Accident curves")

AGING = Schema(
    "Aging data",
    (
        _name(
            "material",
            "Material",
            "The material that was aged.",
            "material name|matl|compound|insulation",
        ),
        _temperature(
            "temperature",
            "Temperature",
            "The oven temperature.",
            "|t|aging temperature|oven temperature|test temperature|exposure temperature",
        ),
        _time(
            "time",
            "Time",
            "h",
            "The time to failure, or to the end of the test for a survivor.",
            "|life|lifetime|time to failure|failure time|ttf|aging time|time to end point"
            "|exposure time|test time|duration",
        ),
        Field(
            "failed",
            "Failed",
            "yes or no",
            "",
            "no for a specimen that had not failed. Blank is yes.",
            required=False,
            also="failure|fail",
        ),
        _SOURCE,
    ),
    "One row per specimen or test point. Each material needs two oven temperatures, better three.",
    group=("material",),
    bare=True,
)
QUALIFIED_LIFE = Schema(
    "Qualified life",
    (
        _name("item", "Item", "What was aged, or is to be.", "name|equipment|item name"),
        _ENERGY,
        _SERVICE,
        _optional(
            _temperature(
                "aging_temperature",
                "Aging temperature",
                "The oven temperature.",
                "oven temperature|test temperature",
            )
        ),
        _optional(
            _time(
                "aging_time",
                "Aging time",
                "h",
                "The time in the oven.",
                "oven time|test time|aging duration",
            )
        ),
        _REQUIRED_LIFE,
        *_IN_SERVICE,
        _SOURCE,
    ),
    "One row per item. Give any two of aging temperature, aging time and required life to get "
    "the third, or all three to get a verdict.",
    unique=("item",),
)
TEN_DEGREE = Schema(
    "Ten-degree rule",
    (
        _name("study", "Study", "A name for the range of temperatures."),
        _temperature(
            "lowest",
            "Lowest service temperature",
            "Where the first band starts. Once per study.",
            "lowest temperature|minimum service temperature|min service temperature",
        ),
        _temperature(
            "highest",
            "Highest service temperature",
            "Where the last band starts. Once per study.",
            "highest temperature|maximum service temperature|max service temperature",
        ),
        replace(
            _ENERGY, label="Trial activation energy", also="trial energy|trial ea|activation energy"
        ),
        _SOURCE,
    ),
    "One row per trial energy. Give a study's temperatures on its first row.",
    group=("study",),
)
HISTORY = Schema(
    "Temperature history",
    (
        _name(
            "history",
            "History",
            "The name by which other tables use it.",
            "room|location|area|history name",
        ),
        _temperature(
            "temperature",
            "Temperature",
            "The temperature during this span.",
            "|t|measured temperature",
        ),
        replace(
            _time("duration", "Duration", "h", "How long it lasted.", "|time|time at temperature"),
            sign="not negative",
        ),
        replace(
            _optional(_ENERGY),
            help="Once per history. Not needed where another table names the history.",
        ),
        _SOURCE,
    ),
    "One row per span of steady temperature. A logger's export needs no table: give it as a file.",
    group=("history",),
    bare=True,
)
MATERIALS = Schema(
    "Materials",
    (
        _name(
            "material",
            "Material",
            "Repeat the name for each record of a material.",
            "material name|elastomer",
        ),
        replace(
            _optional(_ENERGY),
            help=(
                "A number or a name. Blank, with slope and intercept, to take all three from "
                "Aging data."
            ),
        ),
        Field(
            "slope", "Slope", "slope", "K", "Governs where an energy is given too.", required=False
        ),
        Field(
            "intercept",
            "Intercept",
            "number",
            "",
            "Of ln(life in hours) against 1/T.",
            required=False,
            also="int",
            sign="any",
        ),
        Field(
            "dose_limit",
            "Dose limit",
            "dose",
            "rad",
            "The dose for 25 % damage.",
            required=False,
            also="25% damage level|25% degradation level|radiation limit|damage dose",
        ),
        _SOURCE,
    ),
    "Your material library, one row per record. Each part takes its material's worst record.",
    group=("material",),
)
PARTS = Schema(
    "Parts",
    (
        _COMPONENT,
        _PART,
        replace(_name("material", "Material", "A material in Materials."), links=("Materials",)),
        _SERVICE,
        _amount(
            "dose_rate",
            "Normal dose rate",
            "dose rate",
            "rad/yr",
            "In normal service.",
            "dose rate|normal dose",
        ),
        _amount(
            "accident_dose",
            "Accident dose",
            "dose",
            "rad",
            "Without the beta dose.",
            "accident gamma dose",
        ),
        _amount(
            "beta_dose",
            "Accident beta dose",
            "dose",
            "rad",
            "Left out where the part is metal enclosed.",
            "beta dose",
        ),
        Field(
            "enclosed",
            "Metal enclosed",
            "yes or no",
            "",
            "yes where metal stops beta rays. Blank is no.",
            required=False,
            also="enclosed",
        ),
        Field(
            "profile",
            "Accident profile",
            "name",
            "",
            "A profile in Accident steps or Accident curves.",
            required=False,
            also="profile",
            links=_PROFILES,
        ),
        _optional(
            _time(
                "mission",
                "Mission time",
                "h",
                "How long it must work in the accident. Blank is the whole profile.",
                "mission",
            )
        ),
        _REQUIRED_LIFE,
        *_IN_SERVICE,
        _SOURCE,
    ),
    "One row per non-metallic part.",
    group=("component",),
    unique=("component", "part"),
)
STEPS = Schema(
    "Accident steps",
    (
        _PROFILE,
        _temperature("temperature", "Temperature", "The temperature during this step.", "|t"),
        _time("duration", "Duration", "s", "How long the step lasts.", "|step time|step duration"),
        _PRESSURE,
        _SOURCE,
    ),
    "An accident profile as steps of steady temperature, in their order.",
    group=("profile",),
    bare=True,
)
CURVES = Schema(
    "Accident curves",
    (
        _PROFILE,
        replace(
            _time(
                "elapsed",
                "Elapsed time",
                "s",
                "Since the accident began.",
                "elapsed|time|time after accident",
            ),
            sign="not negative",
        ),
        _temperature("temperature", "Temperature", "The temperature at that moment.", "|t"),
        _PRESSURE,
        _SOURCE,
    ),
    "An accident profile as the points of a curve, in their order. eqbook envelopes it in steps.",
    group=("profile",),
    bare=True,
)
TYPE_TESTS = Schema(
    "Type tests",
    (
        _COMPONENT,
        _PART,
        _name("step", "Step", f"{', '.join(REQUIRED_STEPS)}, or one of your own.", "test step"),
        Field(
            "function_test",
            "Function test",
            "pass or fail",
            "",
            "The test at the end of the step.",
            also="functional test|result",
        ),
        _amount(
            "service_pressure",
            "Service pressure",
            "pressure",
            "bar",
            "Gauge pressure in service.",
            "operating pressure",
        ),
        _amount(
            "test_pressure",
            "Test pressure",
            "pressure",
            "bar",
            "Gauge pressure in the function test.",
        ),
        _amount("hold", "Hold time", "time", "min", "How long the test pressure was held.", "hold"),
        replace(
            _optional(
                _time(
                    "aged_life",
                    "Aged life",
                    "yr",
                    "The service that an aging step stands for, or an item in Qualified life.",
                )
            ),
            links=("Qualified life",),
        ),
        _SOURCE,
    ),
    f"One row per step. A part needs all of: {', '.join(REQUIRED_STEPS)}.",
    group=("component", "part"),
)
COMPARISON = Schema(
    "Accident comparison",
    (
        _name("item", "Item", "The equipment that was tested.", "name|equipment"),
        _ENERGY,
        replace(
            _name("plant", "Plant profile", "The accident that the plant must assume."),
            links=_PROFILES,
        ),
        replace(_name("test", "Test profile", "What the test chamber did."), links=_PROFILES),
        _time("mission", "Mission time", "h", "How long it must work in the accident.", "mission"),
        _temperature(
            "reference",
            "Reference temperature",
            "Where the equivalent times are stated. It moves no margin.",
        ),
        _amount(
            "transient",
            "Transient time",
            "time",
            "h",
            "Until then the profiles are compared directly. Blank is 0.",
            "transient",
        ),
        _amount("plant_dose", "Plant dose", "dose", "rad", "The dose that the plant must assume."),
        _amount("test_dose", "Test dose", "dose", "rad", "The dose given in the test."),
        _SOURCE,
    ),
    "One row per item. Both profiles stand in Accident steps or Accident curves.",
    unique=("item",),
)
ASSUMPTIONS = Schema(
    "Assumptions",
    (
        Field(
            "assumption", "Assumption", "text", "", "What is taken to be true.", also="assumptions"
        ),
        Field("basis", "Basis", "text", "", "Why it may be.", required=False, also="justification"),
        Field(
            "unconfirmed",
            "Needs confirmation",
            "yes or no",
            "",
            "yes while it is still open.",
            required=False,
            also="confirmation required",
        ),
        _SOURCE,
    ),
    "One row per assumption. They are printed on the record's summary.",
)

SCHEMAS = {
    schema.name: schema
    for schema in (
        AGING, TEN_DEGREE, HISTORY, QUALIFIED_LIFE, MATERIALS, STEPS, CURVES, PARTS, TYPE_TESTS,
        COMPARISON, ASSUMPTIONS,
    )
}  # fmt: skip
ONCE_PER_GROUP = {TEN_DEGREE.name: ("lowest", "highest"), HISTORY.name: ("energy",)}
ORIGIN_HEADER = "Read from"
"""The column that a record adds to each of its input tables."""
