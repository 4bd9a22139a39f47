"""The worked examples, by the names that `eqbook example` knows."""

from eqbook.examples import invented, life_tests, papers, plant, properties, renewal

EXAMPLES = {
    "dc170": papers.DC_170,
    "equipment-list": plant.EQUIPMENT_LIST,
    "ten-degree-rule": papers.TEN_DEGREE_RULE,
    "weighted-temperature": papers.WEIGHTED_TEMPERATURE,
    "viton": papers.VITON_PLUG,
    "neoprene": papers.NEOPRENE_GASKET,
    "class-b": life_tests.CLASS_B,
    "nist": life_tests.NIST,
    "device-a": life_tests.DEVICE_A,
    "adhesive-bond": properties.ADHESIVE_BOND,
    "cable-jacket": properties.CABLE_JACKET,
    "solenoid-valve": invented.SOLENOID_VALVE,
    "heat-rise": invented.HEAT_RISE,
    "accident-comparison": invented.ACCIDENT_COMPARISON,
    "licence-renewal": renewal.LICENCE_RENEWAL,
}
