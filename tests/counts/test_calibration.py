import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import salmonbook as sb
from tests.notices import refuses, warns


def every(step, values):
    return np.where(np.arange(len(values)) % step == 0, values, np.nan)


@pytest.mark.parametrize(("year", "video", "photo"), [(2015, 5_485, 359), (2017, 3_415, 386)])
def test_akalura_time_lapse(field_data, year, video, photo):
    rows = pd.read_csv(field_data / "akalura_hourly_counts.csv", na_values="NO DATA")
    rows = rows[pd.to_datetime(rows["date"]).dt.year == year].dropna(subset="photo")
    # The hours with video are much busier than the rest.
    with warns("unusual-checks"):
        result = sb.calibrated_passage(rows["photo"], rows["video"])
    assert result.value == pytest.approx(rows["photo"].sum() * video / photo)
    assert video <= result.interval()[0] < result.value


def test_akalura_video_hours_are_recovered_from_half_of_them(field_data):
    rows = pd.read_csv(field_data / "akalura_hourly_counts.csv", na_values="NO DATA").dropna()
    rng, truth = np.random.default_rng(1), rows["video"].sum()
    halves = [rows["video"].mask(rng.random(len(rows)) < 0.5) for _ in range(200)]
    results = [sb.calibrated_passage(rows["photo"], half) for half in halves]
    assert np.mean([result.value for result in results]) == pytest.approx(truth, rel=0.03)
    assert np.mean([low <= truth <= high for low, high in (r.interval() for r in results)]) > 0.88


def test_equal_counts_give_the_textbook_variance_of_a_sampled_total():
    truth = np.random.default_rng(1).poisson(30, 200)
    result = sb.calibrated_passage(np.ones(200), every(4, truth))
    textbook = 200**2 * (1 - 50 / 200) * truth[::4].var(ddof=1) / 50
    assert result.value == pytest.approx(200 * truth[::4].mean())
    assert result.variance == pytest.approx(textbook * 50 / 49)


def test_a_parabola_is_recovered_exactly():
    counts = np.linspace(0, 5_000, 101)
    factor = 1 + 1e-5 * counts + 1e-8 * counts**2
    result = sb.calibrated_passage(counts, every(10, factor * counts), method="parabola")
    assert result.strata["factor"].to_numpy() == pytest.approx(factor)
    assert result.value == pytest.approx(factor @ counts)


@pytest.mark.parametrize("method", ["ratio", "parabola"])
def test_recovers_a_simulated_run_and_covers_it(method):
    rng, errors, hits = np.random.default_rng(1), [], []
    for _ in range(400):
        truth = rng.integers(0, 7_000, 600)
        if method == "ratio":
            counts = rng.binomial(truth, rng.uniform(0.05, 0.15, 600))
        else:
            counts = rng.binomial(truth, 1 - 0.25 * (truth / 7_000) ** 2)
        result = sb.calibrated_passage(counts, every(15, truth), method=method)
        low, high = result.interval()
        errors.append(result.value / truth.sum() - 1)
        hits.append(low <= truth.sum() <= high)
    assert abs(np.mean(errors)) < 0.01
    assert 0.92 < np.mean(hits) < 0.99


def test_checking_every_period_leaves_no_error():
    result = sb.calibrated_passage([1, 2, 3], [9, 22, 31])
    assert (result.value, result.se) == (62, 0)


def test_one_check_gives_no_variance():
    with warns("few-checks: 10"):
        result = sb.calibrated_passage([2, 3, 4], [None, 30, None])
    assert (result.value, result.variance) == (90, None)


def test_warns_beyond_the_checked_rates():
    counts = np.arange(1.0, 41)
    with warns("extrapolation: reach 40, but the checks only 20"):
        sb.calibrated_passage(counts, np.where(counts <= 20, counts, np.nan), method="parabola")


@pytest.mark.parametrize(
    ("counts", "visual", "method", "message"),
    [
        (pd.DataFrame({"count": [1]}), [1], "ratio", "whole-table"),
        ([1, None], [5, 5], "ratio", "missing-value: row 2"),
        ([1, 2], [5], "ratio", "unequal-lengths"),
        ([1, 2], [None, None], "ratio", "no-checks"),
        ([1, 2], [np.inf, None], "ratio", "out-of-range: row 1"),
        ([0, 2], [5, None], "ratio", "too-few-checks"),
        ([1, 2, 2, 3], [5, 9, 8, None], "parabola", "too-few-checks"),
        ([1, 2], [-5, None], "ratio", "negative-factor: factor.*-5"),
        ([1, -9], [5, None], "ratio", "net-downstream"),
        ([1, 2], [5, 9], "line", "bad-choice"),
    ],
)
def test_refuses_and_names_the_fault(counts, visual, method, message):
    with refuses(message):
        sb.calibrated_passage(counts, visual, method=method)


COUNT = st.integers(-2, 30) | st.floats(-10, 1e12)


@given(
    st.lists(st.tuples(COUNT, st.none() | COUNT), min_size=1, max_size=30),
    st.sampled_from(["ratio", "parabola"]),
)
def test_never_a_silent_nan(rows, method):
    with warnings.catch_warnings(action="ignore", category=sb.SalmonbookWarning):
        try:
            result = sb.calibrated_passage(*zip(*rows, strict=True), method=method)
        except ValueError as error:
            assert any(text in str(error) for text in ["missing", "Check", "more went down"])
            return
    assert 0 <= result.value < np.inf
    if result.variance is not None:
        low, high = result.interval()
        assert 0 <= low <= result.value <= high < np.inf


def test_zeros_written_for_the_unchecked_periods():
    counts = pd.Series([4, 10, 6] * 10, range(100, 130))
    with warns("zero-checks: 0.*20.*30"):
        result = sb.calibrated_passage(counts, [38, 0, 0] * 10)
    assert result.strata.index.equals(counts.index)


def test_two_seasons_warn():
    counts = pd.Series(
        5, pd.date_range("2020-07-01", periods=10).append(pd.date_range("2021-07-01", periods=10))
    )
    with warns("two-seasons: 2020-07-10.*2021-07-01"):
        sb.calibrated_passage(counts, every(2, 3 * counts.to_numpy()))
