"""The fit and its statistics, against SciPy's own regression, distributions and optimiser."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

import eqbook
from tests.helpers import AGING, K, codes, frames, reconciled, refusal, values

SURVIVAL = [*AGING, "Failed"]


@st.composite
def life_tests(draw):
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    ovens = draw(st.lists(st.integers(4, 12), min_size=3, max_size=5, unique=True))
    celsius = np.repeat(np.array(ovens) * 20.0, draw(st.integers(2, 6)))
    scatter = random.normal(0, draw(st.floats(0.02, 0.4)), len(celsius))
    return celsius, np.exp(draw(st.floats(8000, 14000)) / (celsius + 273.15) - 15 + scatter).round(
        6
    )


def fitted(header, *columns):
    calculation = eqbook.calculate(
        frames({"Aging data": [header, *(["M", *row] for row in zip(*columns, strict=True))]})
    )
    calculation.write("record.xlsx", force=True)
    return {quantity: value for (_, quantity), value in values(calculation).items()}, codes(
        calculation.warnings
    )


@given(life_tests())
def test_least_squares_and_its_limits(test):
    celsius, hours = test
    x, y, n = 1 / (celsius + 273.15), np.log(hours), len(hours)
    line, t = stats.linregress(x, y), stats.t.ppf(0.95, n - 2)
    assume(line.slope > 1.1 * t * line.stderr)
    found, warnings = fitted(AGING, celsius, hours)
    assert [found[name] for name in ("slope", "intercept", "r_squared")] == approx(
        [line.slope, line.intercept, line.rvalue**2]
    )
    assert found["activation_energy_lower"] == approx(K * (line.slope - t * line.stderr))

    def log_life(temperature, margin=0.0):
        at = 1 / (temperature + 273.15)
        spread = line.stderr * np.sqrt(x.var() + (at - x.mean()) ** 2)
        return line.intercept + line.slope * at - margin * spread

    index = found["temperature_index"]
    assert np.exp([log_life(index), log_life(index + found["halving_interval"])]) == approx(
        [20000, 10000]
    )
    assert np.exp(log_life(found["temperature_index_lower"], t)) == approx(20000)

    pure = sum(y[celsius == oven].var() * (celsius == oven).sum() for oven in set(celsius))
    m, total = len(set(celsius)), ((y - line.intercept - line.slope * x) ** 2).sum()
    ratio = (total - pure) / (m - 2) / (pure / (n - m))
    assert found["linearity_f"] == approx(ratio, abs=1e-6)
    assert found["linearity_p"] == approx(stats.f.sf(ratio, m - 2, n - m), abs=1e-6)
    assert ("nonlinear" in warnings) == (found["linearity_p"] < 0.05)


@given(life_tests(), st.floats(0.75, 0.95))
def test_survivors_are_fitted_at_the_likelihoods_maximum(test, share):
    celsius, hours = test
    stop = np.quantile(hours, share).round(6)
    failed, hours = hours < stop, np.minimum(hours, stop)
    assume(len(set(celsius[failed])) > 1 and failed.sum() > 3)
    found, _ = fitted(SURVIVAL, celsius, hours, np.where(failed, "yes", "no"))

    def likelihood(slope, intercept, deviation):
        lives = stats.lognorm(abs(deviation), scale=np.exp(intercept + slope / (celsius + 273.15)))
        return np.where(failed, lives.logpdf(hours), lives.logsf(hours)).sum()

    best = np.array([found[name] for name in ("slope", "intercept", "residual_sd")])
    assert found["log_likelihood"] == approx(likelihood(*best))
    search = optimize.minimize(
        lambda point: -likelihood(*point * best),
        [1.001, 1, 1.01],
        method="Nelder-Mead",
        options={"maxfev": 120},
    )
    assert -search.fun <= found["log_likelihood"] + 1e-9


@pytest.mark.parametrize(
    ("points", "missing", "warning"),
    [
        ([(100, 900), (150, 90)], "residual_sd", "few-temperatures"),
        ([(26.85, 10000), (126.85, 1000), (326.85, 100)], "activation_energy_lower", "no-source"),
        ([(100, 900), (120, 90), (140, 2000), (160, 100)], "temperature_index_lower", "poor-fit"),
        ([(100, 9e6), (120, 8.9e6), (140, 8.7e6)], "temperature_index", "no-source"),
        ([(100, 900), (120, 300), (140, 80)], "linearity_p", "no-source"),
    ],
)
def test_what_the_data_cannot_give_is_not_available(points, missing, warning):
    found, warnings = reconciled({"Aging data": [AGING, *(["M", *point] for point in points)]})
    assert found["M", missing] == "not available"
    assert warning in warnings


@pytest.mark.parametrize(
    ("points", "reason"),
    [
        ([(100, 900, "no"), (150, 900, "no")], "no specimen failed"),
        ([(100, 900, "no"), (150, 80, "yes"), (150, 90, "yes")], "one temperature only"),
        ([(100, 900, "yes"), (150, 90, "yes"), (120, 10, "no")], "no scatter"),
    ],
)
def test_data_with_no_finite_optimum_are_refused(points, reason):
    assert reason in refusal({"Aging data": [SURVIVAL, *(["M", *point] for point in points)]})
