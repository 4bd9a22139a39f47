"""The cubics that Python fitted, and the live proof of each one and of its root."""

from collections.abc import Iterator
from functools import partial

from eqbook.inputs.model import InputTable
from eqbook.layout.model import Formula, Look, Quantity, Role
from eqbook.methods.end_point.table import CUBIC
from eqbook.methods.shared.formulas.columns import DASH, rows_of
from eqbook.methods.shared.formulas.proofs import RERUN, Proof
from eqbook.methods.shared.formulas.sections import Section

_COEFFICIENTS = ("c0", "c1", "c2", "c3")
_FITTED = Look(role=Role.FITTED)
_ZERO = Look("0.00000000")


def cubic_at(along: str, operand: str) -> str:
    """Return the formula for the cubic at `along`. `operand` has %s for a coefficient's name."""
    powers = ("", f" * {along}", f" * {along} ^ 2", f" * {along} ^ 3")
    return " + ".join(
        operand % name + power for name, power in zip(_COEFFICIENTS, powers, strict=True)
    )


def sections(table: InputTable) -> Iterator[Section]:
    """Declare each oven's cubic, and the cells that prove it."""
    unit = table.units["value"]
    fitted = partial(Quantity, source="Fitted in Python", look=_FITTED, computed=True)
    length = f'IF({{properties.curve@material}} = "{CUBIC}", {{means.hours@last}}, {DASH})'
    columns = [
        Formula("length", "Last time", "h", length),
        *(fitted(name, f"Coefficient {name}", unit) for name in _COEFFICIENTS),
        fitted("root", "First root u", ""),
    ]
    text = (
        "With u = time / last time, the value is c0 + c1 u + c2 u² + c3 u³, by least squares on "
        "the oven's means. The coefficients and the root are constants from Python."
    )
    yield Section("Cubics", [text], rows_of("end points", "Oven", columns))
    text = (
        "For a least-squares fit, Σ (mean − cubic) uⁿ is zero for each n. At the root, the cubic "
        "equals the end value. Dividing (cubic − end value) by (u − root) leaves q0 + q1 u + c3 "
        "u². That does not change its sign before the root, so there is no earlier root."
    )
    yield Section("Proof of the cubics", [text], rows_of("end points", "Oven", _proof(unit)))


def _proof(unit: str) -> list[Formula]:
    """Declare the cells which show that a cubic is the best fit and its root is the first."""

    def moment(power: int) -> Formula:
        """Declare a sum of the residuals times a power of the time, which must be 0."""
        terms = ["{means.residual@first:last}", *["{means.along@first:last}"] * power]
        text = f"{'SUMPRODUCT' if power else 'SUM'}({', '.join(terms)})"
        return Formula(
            f"moment_{power}", f"Sum for n = {power}", unit, text,
            source="Must be 0", look=_ZERO, when=["length"], scale="cubic_size", auxiliary=True,
        )  # fmt: skip

    def quotient(at: str) -> str:
        """Return the formula for the cubic over its root's factor, times its value at time 0."""
        return f"{{quotient_0}} * ({{quotient_0}} + {at} * ({{quotient_1}} + {{c3}} * {at}))"

    rooted = partial(Formula, when=["root"], scale="cubic_size", auxiliary=True)
    vertex = "IF({c3} = 0, 0, MAX(0, MIN({root}, -{quotient_1} / (2 * {c3}))))"
    small = "{Tolerance} * (ABS({c0}) + ABS({c1}) + ABS({c2}) + ABS({c3}))"
    is_fit = (
        f"MAX({', '.join(f'ABS({{moment_{n}}})' for n in range(len(_COEFFICIENTS)))}) <= {small}"
    )
    is_first = (
        f"AND(ABS({{at_root}} - {{end}}) <= {small}, {{root}} > 0, {{root}} <= 1, "
        f"{quotient('{vertex}')} >= -{small}, {quotient('{root}')} >= -{small})"
    )
    sound = f"AND({is_fit}, IF(ISNUMBER({{root}}), {is_first}, TRUE))"
    proved = f'IF(IF(ISNUMBER({{length}}), {sound}, TRUE), "yes", "{RERUN}")'
    at_root = cubic_at("{root}", "{%s}")
    return [
        *map(moment, range(len(_COEFFICIENTS))),
        rooted(
            "at_root",
            "Cubic at its root",
            unit,
            at_root,
            look=Look(role=Role.RESULT),
            auxiliary=False,
        ),
        rooted("quotient_1", "q1", unit, "{c2} + {c3} * {root}"),
        rooted("quotient_0", "q0", unit, "{c1} + {quotient_1} * {root}"),
        rooted("vertex", "u at its turn", "", vertex, scale=1e3),
        Proof("cubic_proof", "The cubic is proved", "", proved, look=Look(alarm=RERUN, width=24)),
    ]
