"""The input table Materials."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.shared.table import ENERGY, FITTED, name

MATERIALS = Schema(
    "Materials",
    (
        name(
            "material",
            "Material",
            "Repeat the name for each record of a material.",
            also="material name|elastomer",
        ),
        replace(
            ENERGY,
            required=False,
            help="A number or a name. Leave it, the slope and the intercept blank to take all "
            "three from the fit of the same name.",
        ),
        Field(
            "slope",
            "Slope",
            "slope",
            "K",
            "If an energy is given too, the slope is used.",
            required=False,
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
            "The dose for 25 % damage. Normal service and the accident together use it up.",
            required=False,
            also="25% damage level|25% degradation level|radiation limit|damage dose",
        ),
        SOURCE,
    ),
    "Your material library, one row per record. Each part takes its material's worst record.",
    group=("material",),
    draws_on=FITTED,
)
