"""The worked examples of the five source papers."""

from eqbook.examples.model import Example, PublishedFigure, identified
from eqbook.methods.type_test.table import STEP_NAMES
from eqbook.record.templates import Filling

DC_170_POINTS = ((105, 62000), (125, 35000), (150, 15800), (170, 8700), (190, 4800), (210, 2500))
DC_170_DATA = [
    ("material", "temperature", "time", "source"),
    *(("DC-170", *point, "Dow Corning report I-0340-13") for point in DC_170_POINTS),
]
LIBRARY = ("material", "energy", "slope", "intercept", "dose_limit", "source")
VITON = ("Viton", 1.0975, None, -17.142, 2.23e8, "Park, Jeong and Jang (KEPRI)")
NEOPRENE = ("Neoprene", 0.6486, 7527.4, -14.627, 1.44e6, "Park and others (KEPRI)")

_PARTS = ("component", "part", "material", "service", "dose_rate", "accident_dose", "profile")
_STEPS = [("profile", "temperature", "duration"), ("DBE", 140, 300), ("DBE", 130, 6900)]
_ASSUMPTIONS = ("assumption", "basis", "unconfirmed")


def _column(label: str, quantity: str, printed: str) -> list[PublishedFigure]:
    """Return the figures that a paper prints in one column of a table."""
    return [
        PublishedFigure(f"{label}, row {row + 1}", text, quantity, row)
        for row, text in enumerate(printed.split())
    ]


DC_170 = Example(
    "Activation energy of DC-170 (Bornt)",
    "Six oven temperatures of a silicone potting compound give its activation energy.",
    "Bornt, 1989 (US DOE contract DE-AC09-88SR18035), Figure 1",
    Filling(
        {
            "Aging data": DC_170_DATA,
            "Assumptions": [
                _ASSUMPTIONS,
                (
                    "The Kelvin offset is 273.",
                    "Bornt uses it, so his figures can be compared.",
                    "no",
                ),
            ],
        },
        labels=identified(
            "EXAMPLE-1",
            "Activation energy of DC-170",
            "To find the activation energy of Sylgard DC-170 from its maker's aging data.",
            Kelvin_offset=273,
        ),
    ),
    (
        PublishedFigure("Slope (K)", "5556.00", "fit 1.slope"),
        PublishedFigure("Activation energy (eV)", "0.48", "fit 1.activation_energy"),
        PublishedFigure(
            "Activation energy by hand (eV)",
            "0.54",
            "fit 1.activation_energy",
            right="0.47876",
            why="The hand calculation has 25.5 for 26.5.",
        ),
        PublishedFigure("Sum X", "1.40E-02", "fit 1.sum_x"),
        PublishedFigure("Sum Y", "56.537", "fit 1.sum_y"),
        PublishedFigure("X bar", "2.33E-03", "fit 1.x_mean"),
        PublishedFigure("Y bar", "9.423", "fit 1.y_mean"),
        PublishedFigure("Sum of squares", "2.36E-07", "fit 1.sum_squares"),
        PublishedFigure("Sum of products", "1.31E-03", "fit 1.sum_products"),
        *_column(
            "Product of deviations",
            "fit 1.product",
            "5.01E-04 1.85E-04 7.13E-06 2.73E-05 1.66E-04 4.23E-04",
        ),
    ),
)

_RATIOS = {
    "0.61": ("2.012 1.930 1.857 1.793 1.736 1.671", {0: "2.013", 4: "1.737", 5: "1.686"}),
    "0.80": ("2.502 2.368 2.252 2.151 2.062 1.984", {0: "2.503", 1: "2.369", 2: "2.253"}),
    "0.81": ("2.531 2.394 2.275 2.171 2.081 2.001", {0: "2.532", 2: "2.276", 3: "2.172"}),
}
TEN_DEGREE_RULE = Example(
    "The energy behind the ten-degree rule (Choi)",
    "The least activation energy that halves life every ten degrees from 40 to 90 °C, and the "
    "ratios for three trial energies. The paper heads its third column 0.801 eV, but the values "
    "are those of 0.810. It also says that the acceleration factor rises with the service "
    "temperature, when it falls.",
    "Choi (KHNP), Confirmation for activation energy of the equipment under 10-degree rule, "
    "Table 1",
    Filling(
        {
            "Ten-degree rule": [
                ("study", "lowest", "highest", "energy"),
                ("Plant range", 40, 90, 0.61),
                ("Plant range", None, None, 0.8),
                ("Plant range", None, None, 0.81),
            ]
        },
        labels=identified(
            "EXAMPLE-2",
            "Ten-degree rule",
            "To find the activation energy that the ten-degree rule stands for.",
        ),
    ),
    (
        PublishedFigure(
            "Minimum energy at 40 °C (eV)",
            "0.61",
            "studies.minimum_energy_at_lowest",
            right="0.6044",
            why="Rounded up.",
        ),
        PublishedFigure(
            "Minimum energy at 90 °C (eV)",
            "0.810",
            "studies.minimum_energy_at_highest",
            right="0.8094",
            why="Rounded up.",
        ),
        *(
            PublishedFigure(
                f"Ratio for {energy} eV from {40 + 10 * row} °C",
                text,
                f"bands 1.ratio_{trial}",
                row,
                right.get(row, ""),
                "" if row not in right else "A misprint." if text == "1.671" else "Off by 0.001.",
            )
            for trial, (energy, (printed, right)) in enumerate(_RATIOS.items(), 1)
            for row, text in enumerate(printed.split())
        ),
    ),
)

_SPANS = ((10, 25), (15, 15), (25, 25), (35, 5), (45, 10), (35, 15), (25, 10), (15, 20), (10, 5))
_OTHER_K = "The printed digits need k = 8.6171e-5, not the stated 8.617e-5."
WEIGHTED_TEMPERATURE = Example(
    "Weighted average temperature by two methods (Choi)",
    "Nine intervals of steady temperature are weighted at 0.8 eV by both methods. As printed, the "
    "paper's Equations 7, 8 and 11 lack a minus sign, the time weights and k. eqbook restores "
    "them.",
    "Choi (KHNP), Comparison for the calculation methods of a weighted average temperature, "
    "Table 2",
    Filling(
        {
            "Temperature history": [
                ("history", "temperature", "duration", "energy", "source"),
                ("Room", *_SPANS[0], 0.8, "Choi's virtual data, Table 1"),
                *(("Room", *span, None, None) for span in _SPANS[1:]),
            ]
        },
        {("Temperature history", "duration"): "min"},
        identified(
            "EXAMPLE-3",
            "Weighted average temperature",
            "To find the steady temperature that ages as fast as a history.",
        ),
    ),
    (
        PublishedFigure(
            "Weighted temperature, Method 2 (°C)",
            "28.0612",
            "histories.weighted_temperature",
            right="28.0613",
            why=_OTHER_K,
        ),
        PublishedFigure(
            "Weighted temperature, Method 1 (°C)",
            "28.0612",
            "histories.weighted_temperature_method_1",
            right="28.0613",
            why=_OTHER_K,
        ),
        PublishedFigure(
            "Sum of times at 50 °C (min)",
            "16.0392",
            "histories.sum_time_1",
            right="16.0389",
            why=_OTHER_K,
        ),
        PublishedFigure(
            "Sum of times at 100 °C (min)",
            "0.3415",
            "histories.sum_time_2",
            right="0.3414",
            why=_OTHER_K,
        ),
        PublishedFigure(
            "Sum of terms", "5.3483E-12", "histories.sum_term", right="5.3464E-12", why=_OTHER_K
        ),
        PublishedFigure(
            "First interval at 50 °C (min)", "0.4319", "spans.time_1", right="0.4318", why=_OTHER_K
        ),
        PublishedFigure("First interval at 100 °C (min)", "0.0092", "spans.time_2"),
    ),
)

VITON_PLUG = Example(
    "Design life of a Viton valve plug (Park)",
    "The design life of one part by the System 1000 practice. The paper's accident profile is "
    "lost, so the two steps are those of its sister paper on neoprene; the life is the same to "
    "the year. Its Equation 5 subtracts the intercept where it should add it, and its terms Hr1 "
    "to Hr4 are in years.",
    "Park, Jeong and Jang (KEPRI), The design life calculation of non-metallic parts in mechanical "
    "components using Canadian analysis practice, section 2.4",
    Filling(
        {
            "Parts": [_PARTS, ("Fisher 64R25", "Valve plug", "Viton", 56, 87.6, 2.3e7, "DBE")],
            "Materials": [LIBRARY, VITON],
            "Accident steps": _STEPS,
            "Assumptions": [
                _ASSUMPTIONS,
                (
                    "The normal dose rate is 87.6 rad/yr.",
                    "The paper's text says 87.7, but only 87.6 gives its result.",
                    "no",
                ),
            ],
        },
        labels=identified(
            "EXAMPLE-4",
            "Design life of a Viton valve plug",
            "To find the design life of a pressure regulating valve by analysis.",
            Kelvin_offset=273,
        ),
    ),
    (
        PublishedFigure("Expected life (yr)", "266377", "parts.expected_life"),
        PublishedFigure("Thermal life (yr)", "88792", "parts.thermal_life"),
        PublishedFigure(
            "Radiation life (yr)",
            "2283105",
            "parts.radiation_life",
            why="With 87.6 rad/yr, not the 87.7 of the text.",
        ),
        PublishedFigure("Design life (yr)", "88792", "components.design_life"),
    ),
)

NEOPRENE_GASKET = Example(
    "A neoprene gasket by analysis and by type test (Park)",
    "Analysis gives 0.14 years and the type test 40. The paper's sum uses an accident dose of "
    "1.48e5 rad, as here. Its text says 2.3e7 rad, at which the gasket is past its dose limit and "
    "not qualified by analysis.",
    "Park, Kim, Jeong, Jang and Hwang (KEPRI), The comparison of System 1000 analysis and type "
    "testing for neoprene gasket environmental qualification, section 2",
    Filling(
        {
            "Parts": [_PARTS, ("Pump", "Gasket", "Neoprene", 56, 87.6, 1.48e5, "DBE")],
            "Materials": [LIBRARY, NEOPRENE],
            "Accident steps": _STEPS,
            "Type tests": [
                (
                    "component",
                    "part",
                    "step",
                    "function_test",
                    "service_pressure",
                    "test_pressure",
                    "hold",
                    "aged_life",
                ),
                *(
                    ("Pump", "Gasket", step, "pass", 19, 23.75, 10, 40 if "aging" in step else None)
                    for step in STEP_NAMES
                ),
            ],
            "Assumptions": [
                _ASSUMPTIONS,
                (
                    "The accident dose is 1.48e5 rad.",
                    "The paper's sum uses it, but its text says 2.3e7.",
                    "yes",
                ),
            ],
        },
        labels=identified(
            "EXAMPLE-5",
            "Neoprene gasket by analysis and by test",
            "To compare a gasket's life by analysis with its life by type test.",
            Kelvin_offset=273,
        ),
    ),
    (
        PublishedFigure("Expected life (h)", "3837.7259067", "part cases.expected_hours"),
        PublishedFigure("Expected life (yr)", "0.4380966", "parts.expected_life"),
        PublishedFigure("First accident step (h)", "8.74584", "accident terms.equivalent"),
        PublishedFigure("Second accident step (h)", "127.972", "accident terms.equivalent", 1),
        PublishedFigure("Accident equivalent (yr)", "0.0156", "parts.accident_equivalent"),
        PublishedFigure("Design life (yr)", "0.14083", "components.design_life"),
        PublishedFigure(
            "Radiation life (yr)",
            "14710.9773",
            "parts.radiation_life",
            right="14748.858",
            why="That is what (1.44e6 − 1.48e5) / 87.6 gives.",
        ),
        PublishedFigure("Test pressure (bar)", "23.75", "type tests.required_test_pressure"),
        PublishedFigure("Life by type test (yr)", "40", "type tests.qualified_life"),
    ),
)
