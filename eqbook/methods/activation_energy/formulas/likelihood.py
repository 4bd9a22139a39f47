"""The sheet of a fit by likelihood: its parameters, the proof of its optimum, and its limits."""

from functools import partial
from itertools import combinations_with_replacement
from typing import NamedTuple

from eqbook.layout.model import (
    FROM_PYTHON,
    Block,
    Cells,
    Formula,
    Heading,
    Look,
    Quantity,
    Result,
    Role,
    Table,
)
from eqbook.methods.activation_energy.formulas import points
from eqbook.methods.activation_energy.formulas.materials import Material
from eqbook.methods.activation_energy.formulas.statistics import INDEX_CELLS
from eqbook.methods.activation_energy.table import LOGNORMAL, WEIBULL
from eqbook.methods.activation_energy.words import AVAILABLE, NOT_SIGNIFICANT
from eqbook.methods.shared.formulas.columns import WHOLE, link
from eqbook.methods.shared.formulas.proofs import RERUN, Proof
from eqbook.methods.shared.formulas.sections import chart_place, equations
from eqbook.methods.shared.words import NOT_AVAILABLE

_AT_OPTIMUM = "proved"
_CONSTANTS = (
    "The three fitted parameters are constants from Python, and do not change when an input is "
    "typed over. The live cells prove them: at the best fit, the three derivatives of the "
    "log-likelihood are zero."
)
_LIMITS = (
    "The observed information, times σ², is the matrix I of the sums below, for the line's height "
    "b, its slope s and σ. The information on the slope alone is 1 divided by the slope's entry "
    "in the inverse of I.",
    "The lower limit is the energy minus its standard error times the one-sided normal quantile. "
    "R² and the test of linearity are not available, because they need a least-squares fit.",
)
_RANKS = (
    "The failures are sorted by z, and each is placed at the middle of its step in the "
    "Kaplan–Meier curve. Their order, and the number of specimens still at risk, are fixed at "
    "issue. If the distribution suits the data, the points follow the line. No result depends on "
    "this."
)
_LOG_DENSITY = "-({z} ^ 2) / 2 - LN(SQRT(2 * PI()))"


class _Model(NamedTuple):
    """A distribution's texts and formulas. Each pair is for a failure and for a survivor."""

    about: str
    terms: str
    intercept: str
    term: tuple[str, str]
    weight: tuple[str, str]
    curvature: tuple[str, str]
    quantile: str


_MODELS = {
    LOGNORMAL: _Model(
        "Some specimens had not failed, so least squares does not apply. The model is ln(hours) = "
        "intercept + slope / T + σ z, with z standard normal, fitted by maximum likelihood.",
        "A failure adds ln(φ(z) / (σ hours)) to the log-likelihood, and a survivor ln(1 − Φ(z)).",
        "intercept",
        (f"{_LOG_DENSITY} - LN({{residual_sd}}) - {{y}}", "LN(NORMSDIST(-{z}))"),
        ("{z}", f"EXP({_LOG_DENSITY}) / NORMSDIST(-{{z}})"),
        ("1", "{weight} * ({weight} - {z})"),
        "NORMSINV({share})",
    ),
    WEIBULL: _Model(
        "The lives are taken as Weibull: ln(hours) = intercept + slope / T + σ z, with z of the "
        "smallest extreme value, fitted by maximum likelihood. That line gives the 63 % life. The "
        "index and all links use the median, which lies σ ln(ln 2) from it.",
        "A failure adds z − exp(z) − ln(σ hours) to the log-likelihood, and a survivor −exp(z).",
        "weibull_intercept",
        ("{z} - EXP({z}) - LN({residual_sd}) - {y}", "-EXP({z})"),
        ("EXP({z}) - 1", "EXP({z})"),
        ("EXP({z})", "EXP({z})"),
        "LN(-LN(1 - {share}))",
    ),
}
_LARGEST = "MAX(ABS({by_intercept}), ABS({by_slope}) / {x_mean}, ABS({by_deviation}))"
_PROOF = f'IF({_LARGEST} * {{residual_sd}} <= {{Optimum_tolerance}}, "{_AT_OPTIMUM}", "{RERUN}")'
_PROVED = Look(role=Role.RESULT, alarm=RERUN, span=3)
_FACTORS = {"b": (), "s": ("x_deviation",), "d": ("z",)}
"""For the height of the line, its slope and the deviation."""
_OTHERS = (
    "({information_bs} ^ 2 * {information_dd} - 2 * {information_bs} * {information_bd} * "
    "{information_sd} + {information_sd} ^ 2 * {information_bb}) / "
    "({information_bb} * {information_dd} - {information_bd} ^ 2)"
)
_LOWER = "{activation_energy} - {normal_quantile} * {activation_energy_error}"
_likelihood = partial(Formula, source="Likelihood", look=points.FOUR, scale=1)


def blocks(fit: Material) -> list[Block]:
    """Declare everything on the sheet of a fit by likelihood."""
    model = _MODELS[fit.distribution]
    cells = Cells(
        fit.scope, FROM_PYTHON, [*_parameters(fit), *_optimum(fit), *INDEX_CELLS], 2, points.METHOD
    )
    terms = (
        f"{model.terms} The weight is minus the first derivative by z, and the curvature is minus "
        "the second."
    )
    return [
        *equations(model.about, _CONSTANTS),
        chart_place(fit.scope, [points.identification(fit, 5), cells], 5),
        Heading("Confidence limit"),
        *equations(*_LIMITS),
        Cells(fit.scope, FROM_PYTHON, _limits(fit), 3, points.METHOD),
        *points.line_blocks(fit),
        Heading("Does the distribution suit the data?"),
        *equations(_RANKS),
        *_probability_plot(fit, model),
        Heading("The specimens, failures first"),
        *equations(terms),
        points.table_with_proof(fit, _columns(fit, model), "row"),
    ]


def _fitted(name: str, label: str, unit: str, digits: str) -> Quantity:
    """Declare a parameter that Python fits and writes as a constant."""
    look = Look(digits, role=Role.FITTED)
    return Quantity(
        name, label, unit, source="Fitted in Python", look=look, reported=True, computed=True
    )


def _parameters(fit: Material) -> list[Quantity]:
    """Declare the fitted parameters, and the results that follow from them."""
    failures = points.total(fit, "event")
    x_mean = f"{points.total(fit, 'event', 'x')} / {{failures}}"
    median = "{weibull_intercept} + {residual_sd} * LN(LN(2))"
    line = [_fitted("intercept", "Intercept, for hours", "", "0.0000")]
    if fit.distribution == WEIBULL:
        line = [
            _fitted("weibull_intercept", "Intercept of the 63 % life", "", "0.0000"),
            Result("weibull_shape", "Weibull shape", "", "1 / {residual_sd}", look=points.FOUR),
            Result("intercept", "Intercept of the median", "", median, look=points.FOUR, scale=1),
        ]
    return [
        Result("points", "Number of specimens", "", points.total(fit), look=WHOLE),
        Formula("failures", "Number of failures", "", failures, look=WHOLE),
        Formula("x_mean", "X bar of the failures", "1/K", x_mean, look=points.SCIENTIFIC),
        _fitted("slope", "Slope", "K", "0.00"),
        _fitted("residual_sd", "Deviation σ", "", "0.0000"),
        *line,
        points.ENERGY,
    ]


def _optimum(fit: Material) -> list[Quantity]:
    """Declare the log-likelihood, its three derivatives, and the proof that they are zero."""

    def derivative(name: str, label: str, total: str) -> Formula:
        """Declare one derivative of the log-likelihood, which must be 0."""
        label = f"Derivative by {label}"
        text = f"{total} / {{residual_sd}}"
        look = Look("0.00000000")
        return Formula(
            name, label, "", text, source="Must be 0", look=look, scale="derivative_scale"
        )

    total = partial(points.total, fit)
    return [
        _likelihood(
            "log_likelihood", "Log-likelihood", "", total("term"), scale="points", reported=True
        ),
        derivative("by_intercept", "intercept", total("weight")),
        derivative("by_slope", "slope", total("weight", "x")),
        derivative("by_deviation", "σ", f"({total('weight', 'z')} - {{failures}})"),
        Proof(
            "optimum",
            "The optimum is",
            "",
            _PROOF,
            look=_PROVED,
            expected=_AT_OPTIMUM,
            auxiliary=False,
        ),
    ]


def _limits(fit: Material) -> list[Quantity]:
    """Declare the observed information, the energy's standard error and its lower limit."""

    def entry(first: str, second: str) -> Formula:
        """Declare one entry of the information matrix."""
        pair = first + second
        text = points.total(fit, "curvature", *_FACTORS[first], *_FACTORS[second])
        if pair == "dd":
            text += " + {failures}"
        return Formula(
            f"information_{pair}", f"Information {pair.replace('d', 'σ')}",
            ("", "1/K", "1/K²")[pair.count("s")], text,
            look=Look("0.0000E+00"), scale=f"size_{pair}",
        )  # fmt: skip

    error = "{Boltzmann_constant} * {residual_sd} / SQRT({slope_information})"
    status = f'IF({_LOWER} > 0, "{AVAILABLE}", "{NOT_SIGNIFICANT}")'
    lower = f'IF({{limits_status}} = "{AVAILABLE}", {_LOWER}, "{NOT_AVAILABLE}")'
    limit = partial(Result, source="Confidence limit", look=points.FOUR)
    return [
        *(entry(*pair) for pair in combinations_with_replacement(_FACTORS, 2)),
        Formula(
            "slope_information",
            "Information on the slope alone",
            "1/K²",
            f"{{information_ss}} - {_OTHERS}",
            look=Look("0.0000E+00"),
        ),
        limit("activation_energy_error", "Standard error of the energy", "eV", error),
        Formula(
            "normal_quantile",
            "Normal quantile",
            "",
            "NORMSINV({Confidence} / 100)",
            source="One-sided",
            scale=1,
        ),
        Formula(
            "limits_status", "Lower limit: available, or why not", "", status, look=Look(span=2)
        ),
        limit(
            "activation_energy_lower",
            "Lower limit of the energy",
            "eV",
            lower,
            scale="activation_energy",
        ),
    ]


def _columns(fit: Material, model: _Model) -> list[Quantity]:
    """Declare the columns of the table of specimens."""

    def by_outcome(name: str, label: str, formulas: tuple[str, str]) -> Formula:
        """Declare a column that has one formula for a failure and another for a survivor."""
        text = 'IF({{failed}} = "yes", {}, {})'.format(*formulas)
        return _likelihood(name, label, "", formulas[0] if len(set(formulas)) == 1 else text)

    failed = (
        f'IF({points.given(fit, "failed", "row")} = "no", "no", "yes")'
        if fit.has_survivors
        else '"yes"'
    )
    z = f"({{y}} - {{{model.intercept}}} - {{slope}} * {{x}}) / {{residual_sd}}"
    return [
        link("row", "No. in Aging data"),
        Formula("failed", "Failed", "", failed, source="Input"),
        Formula("event", "1 if it failed", "", 'IF({failed} = "yes", 1, 0)', look=WHOLE),
        *points.data_columns(fit, "row"),
        Formula(
            "x_deviation", "X − X bar", "1/K", "{x} - {x_mean}", look=points.SCIENTIFIC, scale="x"
        ),
        _likelihood("z", "Scaled residual z", "", z),
        by_outcome("term", "Term of the log-likelihood", model.term),
        by_outcome("weight", "Weight", model.weight),
        by_outcome("curvature", "Curvature", model.curvature),
    ]


def _probability_plot(fit: Material, model: _Model) -> list[Block]:
    """Declare the ranks of the failures, and the place of their chart."""
    scope, name = fit.scope, f"ranks of {fit.scope}"
    before = "IF({number} = 1, 1, {surviving:previous})"
    count = f"{{{scope}.count@specimen}}" if fit.has_counts else "1"
    drawn = partial(Formula, look=points.FOUR, scale=1, auxiliary=True)
    columns = [
        link("number", "Rank"),
        link("specimen", "Row below"),
        link("at_risk", "At risk"),
        drawn("z", "Observed z", "", f"{{{scope}.z@specimen}}"),
        drawn("surviving", "Share surviving", "", f"{before} * (1 - {count} / {{at_risk}})"),
        drawn("share", "Share failed", "", f"1 - ({before} + {{surviving}}) / 2"),
        drawn("expected", "Expected z", "", model.quantile),
    ]
    return [chart_place(name), Table(name, FROM_PYTHON, columns)]
