"""The report's symbols that several methods share. Each method declares its others.

What follows an underscore is a subscript. A quantity with no symbol is called by its label, and is
worked only where an equation needs it.
"""


def symbols(text: str) -> dict[str, str]:
    """Parse a list of "quantity symbol" pairs that are separated by commas.

    >>> symbols("slope s, part cases.hours t")
    {'slope': 's', 'part cases.hours': 't'}
    """
    pairs = (definition.strip().rpartition(" ") for definition in text.split(","))
    return {name: symbol for name, _, symbol in pairs}


SHARED_SYMBOLS = symbols("""
    Kelvin_offset T_0, Rankine_offset T_0R, Boltzmann_constant k, Hours_per_year h_yr,
    Safety_factor SF, Pre_equivalent_temperature_1 P_1, Pre_equivalent_temperature_2 P_2,
    Pressure_factor PF, Index_time t_i, Band B,
    activation_energy E_a, slope s, intercept b, kelvin T, room T_room, rise ΔT, duty d,
    cold_rate r_off, hot_rate r_on, rate r, service_kelvin T_s, required_years L_req,
    mission t_m, held t_held, dose_limit D_lim, dose_rate R, accident_dose D_acc,
    thermal_life L_th, radiation_life L_rad, qualified_life L, cycle_life L_cyc, dose_left D_left,
    asked_years L_ask, interval L_int, Dose_margin M_D0, Cycle_margin M_N0
""")
UNITS_OF_SETTINGS = {"Hours_per_year": "h/yr", "Kelvin_offset": "K"}

ROW_NOUNS = {
    **dict.fromkeys(("accident terms", "plant terms", "test terms", "steps"), "accident step"),
    **dict.fromkeys(("fit", "measurements"), "test point"),
    **dict.fromkeys(("library", "part cases"), "library record"),
    **dict.fromkeys(("periods", "stints"), "service period"),
    "end points": "oven",
    "means": "time in the oven",
    "members": "member",
    "moments": "compared time",
    "parts": "part",
    "requirements": "requirement",
    "spans": "interval",
    "test steps": "test step",
}
"""What one row is in each of a record's tables, for the report's captions."""
