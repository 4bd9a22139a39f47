"""The input table Property data."""

from dataclasses import replace

from eqbook.inputs.schema import SOURCE, Field, Schema
from eqbook.methods.shared.table import AGED, OVEN

LINEAR, CUBIC = "linear", "cubic"

PROPERTY = Schema(
    "Property data",
    (
        replace(AGED, help="The material, or one property of it."),
        replace(OVEN, required=False, help="The oven temperature. It may be blank at time 0."),
        Field(
            "time",
            "Time",
            "time",
            "h",
            "The time in the oven. 0 is an unaged specimen.",
            also="|aging time|exposure time|test time|duration",
            sign="not negative",
        ),
        Field(
            "value",
            "Value",
            "measure",
            "",
            "What was measured. Put its unit into the header, as in Value (MPa) or Value (%).",
            also="measured value|property value|response|retention|elongation|elongation at break"
            "|eab|strength|tensile strength|hardness|compression set",
            sign="any",
        ),
        Field(
            "end_point",
            "End point",
            "percent",
            "%",
            "The share of the unaged value at which life ends. Give it on one row of each "
            "material.",
            required=False,
            once=True,
            most=1e4,
        ),
        Field(
            "end_value",
            "End value",
            "measure",
            "",
            "Instead of an End point: the value at which life ends, in the unit of Value.",
            required=False,
            once=True,
            sign="any",
        ),
        Field(
            "curve",
            "Curve",
            "word",
            "",
            "Give it on one row of each material. Blank is linear.",
            required=False,
            once=True,
            fixed=True,
            words={LINEAR: LINEAR, CUBIC: CUBIC},
        ),
        SOURCE,
    ),
    "One row per specimen. Give each material an End point or an End value, on any of its rows.",
    group=("material",),
    bare=True,
    pools=True,
    also_from=("values by oven",),
    needs_one_of=("end_point", "end_value"),
)
