"""A property measured against time: one published test, and one invented."""

from eqbook.examples.invented import ANSWER_COLUMNS, ARE_INVENTED, INVENTED
from eqbook.examples.model import Example, PublishedFigure, identified
from eqbook.record.templates import Filling

_STRENGTHS = {
    (None, 0): "70.1 76.7 84.5 88.0 88.9 90.4 91.9 98.1",
    (50, 336): "77.8 78.4 78.8 80.5 81.7 83.3 84.2 89.2",
    (50, 1008): "62.7 65.7 66.3 67.7 67.8 68.8 72.6 74.1",
    (50, 2016): "45.5 54.3 54.6 61.4 62.5 73.8 75.9",
    (50, 2688): "39.2 49.0 51.1 61.4 62.0 70.9 73.6",
    (60, 336): "51.7 61.5 69.9 73.7 76.8 87.1",
    (60, 1008): "43.2 54.4 56.7 59.2 77.1",
    (60, 2016): "34.3 38.4 39.2 48.4 64.2",
    (60, 2688): "28.5 33.1 37.1 44.3",
    (70, 336): "35.8 44.1 45.2 45.7 59.6",
    (70, 672): "32.3 35.3 37.9 38.6 39.4 46.9",
    (70, 1008): "28.0 29.2 32.5 32.7",
    (70, 2016): "20.6 21.0 22.6 23.3 23.4 23.5 25.1 31.6 33.0",
}
"""The measured strengths in newtons, by the oven's °C and the hours in it."""
_ESCOBAR = "Escobar, Meeker, Kugler and Kramer, 2003"
_BOND = [
    ("Bond B", celsius, hours, float(value))
    for (celsius, hours), values in _STRENGTHS.items()
    for value in values.split()
]
_COLUMNS = ("material", "temperature", "time", "value", "end_point", "curve", "source")

ADHESIVE_BOND = Example(
    "Adhesive Bond B, from its strength against time (Escobar and Meeker)",
    "The strength of 82 specimens from three ovens. A cubic through each oven's means gives its "
    "time to 70 % of the unaged strength, and those times give the energy.",
    f"Data of {_ESCOBAR}; the times and the index as the R package ADDT gives them",
    Filling(
        {
            "Property data": [
                _COLUMNS,
                (*_BOND[0], 70, "cubic", _ESCOBAR),
                *((*row, None, None, None) for row in _BOND[1:]),
            ]
        },
        {("Property data", "value"): "N"},
        identified(
            "EXAMPLE-13",
            "Adhesive Bond B",
            "To find an activation energy from a measured property.",
            Kelvin_offset=273.16,
            Index_time=100000,
        ),
    ),
    (
        *(
            PublishedFigure(f"Time at {celsius} °C (h)", hours, "end points.time_to_end_point", row)
            for row, (celsius, hours) in enumerate(
                ((50, "2063.0924"), (60, "797.1901"), (70, "206.1681"))
            )
        ),
        PublishedFigure("Temperature index (°C)", "21.566", "fit 1.temperature_index"),
    ),
)

_ELONGATIONS = {
    80: ((8760, 305), (26280, 262)),
    95: ((8760, 268), (17520, 222), (28000, 151)),
    110: ((3000, 275), (8000, 190), (12000, 128)),
    125: ((1000, 272), (2500, 205), (4000, 127)),
    140: ((300, 280), (900, 192), (1300, 134)),
}
_JACKET = [
    ("Jacket", celsius, *point) for celsius in _ELONGATIONS for point in _ELONGATIONS[celsius]
]

CABLE_JACKET = Example(
    "A cable jacket whose Arrhenius line bends (invented)",
    "Elongation in five ovens, of which the coolest never reaches half of the unaged value. The "
    "fit looks good and passes the cable, but the two coolest ovens that count have a lower "
    "energy. With that energy, the same aging test falls short.",
    "",
    Filling(
        {
            "Property data": [
                _COLUMNS,
                ("Jacket", None, 0, 320, 50, "linear", INVENTED),
                *((*row, None, None, None) for row in _JACKET),
            ],
            "Qualified life": [
                ("item", "energy", "service", "aging_temperature", "aging_time", "required_life"),
                ("By the fit", "Jacket", 70, 140, 1000, 20),
                ("By the coolest ovens", "Jacket coolest", 70, 140, 1000, 20),
            ],
            "Answers": [
                ANSWER_COLUMNS,
                (
                    "curved",
                    "By the fit",
                    "This row is only for comparison. The cable is judged by the coolest ovens.",
                    INVENTED,
                ),
            ],
            "Assumptions": ARE_INVENTED,
        },
        {("Property data", "value"): "%"},
        identified(
            "EXAMPLE-14",
            "Cable jacket (invented)",
            "To show what curvature does to a qualified life.",
        ),
    ),
)
