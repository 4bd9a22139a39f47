"""The fit and its statistics, against SciPy's own regression, distributions and optimiser."""

import numpy as np
import openpyxl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import eqbook
from tests.helpers import (
    AGING,
    LIBRARY,
    LIFE,
    PARTS,
    POINTS,
    K,
    about,
    calculate,
    codes,
    frames,
    reconciled,
    refusal,
    values,
)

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
@pytest.mark.covers("least-squares", "fit-statistics")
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


@given(life_tests(), st.floats(0.75, 1), st.sampled_from(["lognormal", "Weibull"]))
@pytest.mark.covers("likelihood")
def test_a_likelihood_is_at_its_maximum_and_its_curvature_gives_the_limit(test, share, kind):
    celsius, hours = test
    stop = np.quantile(hours, share).round(6)
    failed, hours = hours < stop + (kind == "Weibull" and share > 0.95), np.minimum(hours, stop)
    assume(len(set(celsius[failed])) > 1 and failed.sum() > 3)
    marks = np.where(failed, "yes", "no")
    found, _ = fitted([*SURVIVAL, "Distribution"], celsius, hours, marks, [kind] * len(hours))
    x = 1 / (celsius + 273.15)

    def lives(slope, height, deviation):
        scale = np.exp(height + slope * (x - x.mean()))
        if kind == "Weibull":
            return stats.weibull_min(1 / abs(deviation), scale=scale)
        return stats.lognorm(abs(deviation), scale=scale)

    def likelihood(point):
        return np.where(failed, lives(*point).logpdf(hours), lives(*point).logsf(hours)).sum()

    slope, deviation = found["slope"], found["residual_sd"]
    height = found.get("weibull_intercept", found["intercept"]) + slope * x.mean()
    best, sizes = np.array([slope, height, deviation]), deviation * np.array([1 / x.std(), 1, 1])
    assert found["log_likelihood"] == approx(likelihood(best))
    assert lives(*best).median() == approx(np.exp(found["intercept"] + slope * x))
    steps = np.diag(sizes) * 1e-3
    assert all(
        likelihood(best + way * step) < likelihood(best) for step in steps for way in (1, -1)
    )
    curvature = [
        [
            sum(a * b * likelihood(best + a * i + b * j) for a in (1, -1) for b in (1, -1))
            for j in steps
        ]
        for i in steps
    ]
    error = K * steps[0, 0] * np.sqrt(np.linalg.inv(np.array(curvature) / -4)[0, 0])
    assert found["activation_energy_error"] == approx(error, rel=1e-3)
    lower = K * slope - stats.norm.ppf(0.95) * error
    assert found["activation_energy_lower"] == approx(lower, rel=1e-3)


@given(life_tests(), st.randoms(), st.booleans())
@pytest.mark.covers("least-squares", "likelihood")
def test_a_count_stands_for_so_many_rows(test, random, has_survivors):
    celsius, hours = test
    counts = [random.randint(1, 5) for _ in hours]
    marks = np.where(has_survivors & (hours == hours.max()), "no", "yes")
    counted, warnings = fitted([*SURVIVAL, "Count"], celsius, hours, marks, counts)
    rows, expected = fitted(
        SURVIVAL, *(np.repeat(column, counts) for column in (celsius, hours, marks))
    )
    assert counted == {key: about(value, 1e-6) for key, value in rows.items()}
    assert warnings == expected


def test_the_probability_plot_has_kaplan_and_meier_s_positions(record_of):
    rows = list(openpyxl.load_workbook(record_of("class-b"), data_only=True)["Class B"].values)
    top = next(at for at, row in enumerate(rows) if "Scaled residual z" in row)
    z, failed = (
        np.array([row[rows[top].index(name)] for row in rows[top + 1 :]])
        for name in ("Scaled residual z", "1 if it failed")
    )
    curve = stats.ecdf(stats.CensoredData.right_censored(z, failed == 0)).sf
    top = next(at for at, row in enumerate(rows) if "Share surviving" in row)
    after = {row[3]: row[4] for row in rows[top + 1 : top + 18]}
    assert list(after.values()) == approx(curve.evaluate(list(after)))


BENT = [AGING, *(["M", *point] for point in ((95, 28000), (110, 10000), (125, 3400), (155, 380)))]
COOL_SLOPE = np.log(2.8) / (1 / 368.15 - 1 / 383.15)


def test_a_bent_line_warns_with_the_life_that_its_coolest_ovens_give():
    sheets = {
        "Aging data": BENT,
        "Qualified life": [
            LIFE,
            *([name, name, 70, 140, 900] for name in ("M", "m COOLEST", "M lower limit")),
            ["Within the data", "M", 100, 140, 900],
        ],
        "Materials": [LIBRARY, ["M"], ["Cool", "M coolest"], ["Low", "M lower limit"]],
        "Parts": [PARTS, *(["C", name, name, 70] for name in ("M", "Cool", "Low"))],
    }
    calculation = calculate(sheets)
    found, _ = reconciled(sheets)
    life = np.exp(COOL_SLOPE * (1 / 343.15 - 1 / 413.15)) * 900 / 8760
    expected = 28000 * np.exp(COOL_SLOPE * (1 / 343.15 - 1 / 368.15)) / 8760
    assert found["m COOLEST", "qualified_life"] == approx(life)
    assert found["C / Cool", "expected_life"] == approx(expected)
    assert found["M lower limit", "activation_energy"] == found["M", "activation_energy_lower"]
    assert found["C / Low", "expected_life"] < found["C / M", "expected_life"]
    said = {
        warning.message.partition(":")[0]: warning.message
        for warning in calculation.warnings
        if warning.code == "curved"
    }
    assert said.keys() & {"m COOLEST", "Within the data", "C / Cool"} == set()
    assert f"thermal life is {life:.4g} years" in said["M"]
    assert f"thermal life is {expected / 3:.4g} years" in said["C / M"]


def test_a_material_of_the_very_name_wins():
    other = [["M coolest", *point] for point in POINTS]
    found, _ = reconciled({"Aging data": BENT + other, "Life": [LIFE, ["A", "M coolest", 70]]})
    assert found["A", "activation_energy"] == approx(0.479, abs=1e-3)


@pytest.mark.parametrize("ending", ["lower limit", "coolest"])
def test_a_link_to_what_the_fit_lacks_is_refused(ending):
    message = refusal({"Aging data": BENT[:3], "Life": [LIFE, ["A", f"M {ending}", 70]]})
    assert "Life!B2: the fit of M has no" in message


def test_a_count_is_a_whole_number():
    assert "D2: Count is 1.5" in refusal({"Aging data": [[*AGING, "Count"], ["M", 90, 9, 1.5]]})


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
@pytest.mark.covers("fit-statistics")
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
