import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import xlogy

import salmonbook as sb
from salmonbook._marking.strata.darroch_likelihood import most_likely
from tests.notices import refuses, warns

SOCKEYE = [484, 1468, 399], [951, 6968, 2553], [[59, 30, 1], [45, 280, 38], [0, 42, 25]]
SOCKEYE_FOUR = (
    [484, 695, 773, 399],
    [951, 2848, 3476, 3197],
    [[59, 24, 5, 2], [34, 79, 52, 15], [11, 67, 77, 28], [0, 14, 25, 28]],
)
SEYMOUR_MALES = [426, 198], [2108, 1753], [[36, 4], [12, 1]]

# Fish by release stratum and recovery stratum, and each event's capture probabilities.
DESIGNS = {
    "square": ([[16_000, 4_000], [4_000, 16_000]], [0.09, 0.03], [0.30, 0.10]),
    "wide": ([[14_000, 4_000, 2_000], [2_000, 4_000, 14_000]], [0.09, 0.03], [0.30, 0.2, 0.10]),
    "tall": ([[14_000, 2_000], [4_000, 4_000], [2_000, 14_000]], [0.09, 0.06, 0.03], [0.30, 0.10]),
}


def simulated(fish, marking, recovery, studies, seed=1):
    rng = np.random.default_rng(seed)
    fish = np.broadcast_to(fish, (studies, *np.shape(fish)))
    marked = rng.binomial(fish, np.array(marking)[:, None])
    recaptured = rng.binomial(marked, recovery)
    examined = recaptured + rng.binomial(fish - marked, recovery)
    return list(zip(marked.sum(axis=2), examined.sum(axis=1), recaptured, strict=True))


def by_expectation_maximisation(marked, examined, recaptured):
    """A slow but independent route: share the unmarked fish out among the rows, and refit.

    It returns the estimate, and the log-likelihood at the peak that it reaches.
    """
    R = np.array(recaptured, dtype=float)
    unmarked, odds, cells = examined - R.sum(axis=0), np.ones(len(R)), R + 0.5
    for _ in range(4_000):
        weights = odds[:, None] * cells
        shared = unmarked * weights / weights.sum(axis=0)
        odds = shared.sum(axis=1) / R.sum(axis=1)
        cells = (R + shared) / (1 + odds[:, None])
    return (1 + odds) @ marked, xlogy(R, cells).sum() + xlogy(unmarked, odds @ cells).sum()


def test_schaefer_1951_sockeye_pooled():
    estimate = sb.darroch(*SOCKEYE)
    assert estimate.value == pytest.approx(54_053.47, abs=0.005)
    assert estimate.se == pytest.approx(4_891.0, abs=0.05)
    assert estimate.strata.estimate.sum() == pytest.approx(estimate.value)
    assert estimate.strata.recovery_estimate.sum() == pytest.approx(estimate.value)


def test_schaefer_1951_sockeye_in_four_strata_has_an_impossible_capture_probability():
    with warns("impossible-probability: 3.*1.*pool_strata"):
        estimate = sb.darroch(*SOCKEYE_FOUR)
    assert estimate.value == pytest.approx(56_277.8, abs=0.05)


def test_schubert_1997_seymour_males_are_refused():
    with refuses("impossible-estimate: -230,210.*1.*2"):
        sb.darroch(*SEYMOUR_MALES)


def test_proportional_rows_are_named():
    with refuses("proportional-strata: 1.*2"):
        sb.darroch([100, 100], [300, 300], [[10, 20], [5, 10]])


def test_proportional_columns_are_named_by_their_labels():
    recaptured = pd.DataFrame([[10, 1, 20], [5, 9, 10], [1, 30, 2]], columns=["a", "b", "c"])
    with refuses("proportional-strata"):
        sb.darroch([100] * 3, [300] * 3, recaptured)


def test_a_row_that_blends_two_others_is_named():
    recaptured = [[10, 0, 5, 0], [0, 10, 5, 0], [10, 10, 10, 0], [0, 0, 1, 9]]
    with refuses("blended-strata: 1, 2.*3.*blend"):
        sb.darroch([100] * 4, [300] * 4, recaptured)


@pytest.mark.parametrize(
    ("examined", "recaptured", "named"),
    [
        ([300, 300], [[10, 20], [0, 0]], "release stratum 2"),
        ([300, 300], [[10, 0], [5, 0]], "recovery stratum 2"),
        ([300, 300, 300], [[0, 0, 0], [5, 9, 3]], "release stratum 1"),
    ],
)
def test_a_stratum_with_no_recaptures_gets_advice(examined, recaptured, named):
    with refuses(f"empty-stratum: no recaptures in {named}.*Pool"):
        sb.darroch([100, 100], examined, recaptured)


def test_a_two_by_three_matrix_that_fits_exactly():
    estimate = sb.darroch([100, 200], [350, 300, 450], [[30, 10, 5], [2, 8, 16]])
    assert estimate.strata.estimate.tolist() == pytest.approx([1_000, 5_000], rel=1e-6)


@pytest.mark.parametrize(
    "counts",
    [
        ([1179, 1172], [951, 2848, 3476, 3197], [[93, 103, 57, 17], [11, 81, 102, 56]]),
        ([200, 150], [300, 400, 30], [[30, 8, 0], [5, 20, 0]]),  # a column with no recaptures
        ([90, 80], [50, 45, 40], [[40, 10, 2], [3, 20, 25]]),  # most of the run is handled
    ],
)
def test_maximum_likelihood_agrees_with_another_algorithm(counts):
    value, _ = by_expectation_maximisation(*counts)
    assert sb.darroch(*counts).value == pytest.approx(value, rel=1e-4)


def test_the_higher_of_two_peaks_is_found():
    C, R = np.array([300.0, 400, 200]), np.array([[30.0, 8, 0], [5, 0, 12]])
    _, lower_peak = by_expectation_maximisation([200, 150], C, R)
    p, seen = most_likely(C, R)
    assert seen.sum(axis=0) == pytest.approx(C)
    height = xlogy(R, seen * p[:, None]).sum() + xlogy(C - R.sum(axis=0), (1 - p) @ seen).sum()
    assert height > lower_peak + 1


def test_a_fit_at_the_limit_warns():
    with warns("probability-of-one: 2.*1"):
        sb.darroch(*sb.pool_strata(*SOCKEYE_FOUR, rows=[1, 2, 3, 3]))


def test_more_release_than_recovery_strata_swaps_the_events():
    marked, examined, recaptured = sb.pool_strata(*SOCKEYE, columns=[1, 1, 2])
    tall, wide = (
        sb.darroch(marked, examined, recaptured),
        sb.darroch(examined, marked, recaptured.T),
    )
    assert (tall.value, tall.se) == pytest.approx((wide.value, wide.se))
    assert tall.strata.index.name == "recovery_stratum"
    assert tall.strata.examined.tolist() == examined.tolist()


@pytest.mark.parametrize("columns", [[1, 1, 1], None])
def test_one_release_stratum_is_petersen(columns):
    estimate = sb.darroch(*sb.pool_strata(*SOCKEYE, rows=[1, 1, 1], columns=columns))
    M, C, R = 2351, 10472, 520
    assert estimate.value == pytest.approx(M * C / R)
    assert estimate.variance == pytest.approx(M * C * (M - R) * (C - R) / R**3)


def test_strata_with_no_fish_are_passed_over():
    padded = np.pad(SOCKEYE[2], ((1, 0), (0, 1)))
    estimate = sb.darroch([0, *SOCKEYE[0]], [*SOCKEYE[1], 0], padded)
    assert estimate.value == pytest.approx(54_053.47, abs=0.005)
    assert estimate.strata.index.tolist() == [2, 3, 4]


def test_a_negative_stratum_is_never_shown():
    with warns("impossible-probability"):
        estimate = sb.darroch(
            *sb.pool_strata(*SOCKEYE_FOUR, rows=["a", "a", "b", "b"], columns=[1, 1, 2, 2])
        )
    assert "estimate" not in estimate.strata


def test_few_recaptures_warn():
    with warns("few-recaptures: 7.*2"):
        sb.darroch([100, 50], [300, 300], [[20, 2], [1, 5]])


def test_a_census_has_no_variance():
    estimate = sb.darroch([30, 40], [30, 40], [[20, 10], [10, 30]])
    assert estimate.value == pytest.approx(70)
    assert estimate.variance is None


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ((pd.DataFrame({"marked": [1]}), [1], [[1]]), "whole-table"),
        (([9] * 61, [9] * 61, np.eye(61)), "too-large: 60"),
        (([9, 9], [9, 9], [[0, 0], [0, 0]]), "no-recaptures"),
        (([9, 9], [9, 9], [[1, np.nan], [0, 1]]), "missing-value: row 1, column 2"),
    ],
)
def test_impossible_input_is_refused(counts, message):
    with refuses(message):
        sb.darroch(*counts)


@pytest.mark.parametrize("design", DESIGNS)
def test_darroch_recovers_the_truth_where_pooled_petersen_fails(design):
    studies = simulated(*DESIGNS[design], studies=1_000 if design == "square" else 150)
    truth = np.sum(DESIGNS[design][0])
    pooled = np.array([M.sum() * C.sum() / R.sum() for M, C, R in studies])
    fits = [sb.darroch(*study) for study in studies]
    values = np.array([fit.value for fit in fits])
    assert abs(pooled.mean() / truth - 1) > 0.10
    assert abs(values.mean() / truth - 1) < 0.02
    assert np.mean([fit.se for fit in fits]) == pytest.approx(values.std(), rel=0.15)
    low, high = np.transpose([fit.interval() for fit in fits])
    assert 0.91 < np.mean((low <= truth) & (truth <= high)) < 0.99


@st.composite
def any_study(draw):
    rows, columns = draw(st.integers(1, 4)), draw(st.integers(1, 4))
    count = st.one_of(st.integers(0, 3), st.integers(0, 60), st.integers(0, 10**9))

    def counts(n):
        return np.array(draw(st.lists(count, min_size=n, max_size=n)))

    R = counts(rows * columns).reshape(rows, columns)
    return R.sum(axis=1) + counts(rows), R.sum(axis=0) + counts(columns), R


@pytest.mark.parametrize("estimator", [sb.darroch, sb.schaefer])
@given(any_study())
def test_no_silent_nan(estimator, study):
    M, C, R = study
    with warnings.catch_warnings(action="ignore", category=sb.SalmonbookWarning):
        try:
            estimate = estimator(M, C, R)
        except ValueError as error:
            assert error.notice.code
            assert any(word in str(error) for word in ["pool", "chapman", "at least one fish"])
            return
    handled = M.sum() + C.sum() - R.sum()
    assert handled <= estimate.value < np.inf
    assert np.all(np.isfinite(estimate.strata) & (estimate.strata >= 0))
    if estimate.variance is not None:
        low, high = estimate.interval()
        assert handled <= low <= estimate.value <= high < np.inf
