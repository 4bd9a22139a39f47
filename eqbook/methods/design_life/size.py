"""Choosing how a record lays out the accident. Both ways give the same results."""

from collections import Counter

from eqbook.inputs.model import Inputs
from eqbook.methods.design_life.table import PARTS
from eqbook.methods.library.table import MATERIALS
from eqbook.methods.profiles.table import CURVES, STEPS

MOST_OWN_TERMS = 5000


def shares_terms(inputs: Inputs) -> bool:
    """Whether parts share their accident terms. They do where that saves many cells."""
    records = Counter(inputs[MATERIALS].typed("material"))
    profiles = filter(None, map(inputs.get, (STEPS, CURVES)))
    steps = Counter(name for table in profiles for name in table.typed("profile"))
    pairs = Counter(zip(*map(inputs[PARTS].typed, ("material", "profile")), strict=True))
    terms = {(material, profile): records[material] * steps[profile] for material, profile in pairs}
    own_terms = sum(count * terms[pair] for pair, count in pairs.items())
    return own_terms > max(MOST_OWN_TERMS, 2 * sum(terms.values()))
