"""The formulas for what a piece of equipment takes from the equipment list."""

from collections.abc import Collection

from eqbook.layout.model import Quantity
from eqbook.methods.equipment import description as fields
from eqbook.methods.equipment.words import NO_COMPARISON
from eqbook.methods.equipment_list.words import APPLIES
from eqbook.methods.shared.formulas.columns import link
from eqbook.methods.shared.formulas.proofs import alike, proof, yes_if_all
from eqbook.methods.shared.formulas.verdicts import ConditionFormula, text_literal


def from_the_list() -> list[Quantity]:
    """Declare each piece's type and zone, and prove that every listed piece has a conclusion."""
    sums = (
        f"{function}({{piece:all}}) = {function}({{pieces.number:all}})"
        for function in ("COUNT", "SUM", "SUMSQ")
    )
    tests = (
        f"IF(ISNUMBER({{piece}}), {alike('{item}', '{pieces.item@piece}')}, TRUE)",
        f"IF({{number}} = 1, AND({', '.join(sums)}), TRUE)",
    )
    return [
        link("piece", "No. in the list"),
        fields.TYPE.formula("{pieces.type@piece}", when=["piece"]),
        fields.ZONE.formula("{pieces.zone@piece}", when=["piece"]),
        proof(yes_if_all(*tests), "piece_proof", "Is in the list"),
    ]


def accident_tested(of_members: Collection[str]) -> ConditionFormula | None:
    """Declare the condition that aged or tested equipment in an accident has a comparison."""

    def count(*links: str) -> str:
        cells = (f"{{members.{name}@first:last}}" for name in links if name in of_members)
        return f"COUNT({joined})" if (joined := ", ".join(cells)) else ""

    if not (tested := count("test", "aged_item")):
        return None
    has_none = f'IF(ISNUMBER({{piece}}), {{pieces.accident@piece}} <> "{APPLIES}", TRUE)'
    return ConditionFormula(
        "accident_tested",
        "A test covers the zone's accident",
        count("comparison") and f"{count('comparison')} > 0",
        text_literal(NO_COMPARISON),
        f"OR({has_none}, {tested} = 0)",
    )
