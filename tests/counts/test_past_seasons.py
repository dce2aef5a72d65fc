import math
import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st

import salmonbook as sb
from tests.notices import refuses, warns

INDEX, TOTALS = [10, 20, 30, 40], [1_100, 1_900, 3_100, 3_900]


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_recovers_a_known_truth_and_covers_it(scale):
    rng = np.random.default_rng(1)
    index = np.append(np.linspace(100, 900, 6), 800)
    noise = rng.normal(size=(2_000, 7))
    totals = 50 * index * np.exp(0.2 * noise) if scale == "log" else 50 * index + 1_000 * noise
    found = [sb.predict_escapement(index[:-1], t[:-1], index=800, scale=scale) for t in totals]
    assert np.median([estimate.value for estimate in found]) == pytest.approx(40_000, rel=0.01)
    low, high = np.transpose([estimate.interval(0.9) for estimate in found])
    assert np.mean((low <= totals[:, -1]) & (totals[:, -1] <= high)) == pytest.approx(0.9, abs=0.02)


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_bethel_index_and_kuskokwim_runs_agree_with_statsmodels(field_data, scale):
    daily = pd.read_csv(field_data / "bethel_test_fishery.csv", index_col="Date")
    runs = pd.read_csv(field_data / "kuskokwim_run_size.csv", index_col="year")["N"]
    with warnings.catch_warnings(action="ignore", category=sb.SalmonbookWarning):
        seasons = {int(y): sb.fishing_index(range(len(daily)), daily[y], 1) for y in daily}
    index = pd.Series({year: rows["cumulative"].iloc[-1] for year, rows in seasons.items()})
    past, past_runs = index.loc[:2006], runs.loc[1984:2006]
    estimate = sb.predict_escapement(past, past_runs, index=index[2007], scale=scale)

    there, back = (np.log, np.exp) if scale == "log" else (np.asarray, np.asarray)
    line = sm.OLS(there(past_runs.to_numpy()), sm.add_constant(there(past.to_numpy()))).fit()
    expected = line.get_prediction([1, there(index[2007])])
    assert estimate.value == pytest.approx(back(expected.predicted_mean[0]))
    assert estimate.interval() == pytest.approx(back(expected.conf_int(obs=True)[0]))
    assert estimate.interval()[0] < runs[2007] < estimate.interval()[1]


def test_warns_beyond_the_past_seasons():
    with warns(r"extrapolation: 60, is outside .* \(10 to 40\)"):
        sb.predict_escapement(INDEX, TOTALS, index=60)


@pytest.mark.parametrize(
    ("past", "totals", "more", "message"),
    [
        (INDEX[:2], TOTALS[:2], {}, "too-few-seasons"),
        (INDEX, TOTALS[:3], {}, "unequal-lengths"),
        ([5] * 4, TOTALS, {}, "constant-index: 5"),
        (INDEX, [0, 0, 900, 2_000], {"index": 1}, "impossible-estimate"),
        (INDEX, [0, 1, 2, 3], {"scale": "log"}, "out-of-range: 0"),
        (INDEX, [1, None, 2, 3], {}, "missing-value: row 2"),
        (INDEX, TOTALS, {"index": math.inf}, "out-of-range"),
        (INDEX, TOTALS, {"index": [20, 30]}, "wrong-shape"),
        (INDEX, TOTALS, {"scale": "ln"}, "bad-choice"),
        (pd.DataFrame({"index": INDEX}), TOTALS, {}, "whole-table"),
    ],
)
def test_refuses(past, totals, more, message):
    with refuses(message):
        sb.predict_escapement(past, totals, **{"index": 25} | more)


NUMBER = st.floats(1e-3, 1e9)


@pytest.mark.parametrize("scale", ["auto", "linear", "log"])
@given(st.lists(st.tuples(NUMBER, NUMBER), min_size=3, max_size=8), NUMBER)
def test_no_silent_nan_or_negative_limit(scale, seasons, index):
    try:
        with warnings.catch_warnings(action="ignore", category=sb.SalmonbookWarning):
            estimate = sb.predict_escapement(*np.transpose(seasons), index=index, scale=scale)
    except ValueError as error:
        assert "every season" in str(error) or "impossible number" in str(error)
    else:
        low, high = estimate.interval()
        assert 0 <= low <= estimate.value <= high and 0 <= estimate.variance < math.inf
        assert "nan" not in repr(estimate)


@pytest.mark.filterwarnings("ignore:The index")
def test_the_default_covers_a_big_run_when_scatter_grows():
    rng, hits = np.random.default_rng(1), {"auto": [], "linear": []}
    for _ in range(1_500):
        index = np.append(rng.uniform(100, 900, 12), rng.uniform(700, 900))
        fish = 50 * index * rng.lognormal(0, 0.25, 13)
        for scale, found in hits.items():
            estimate = sb.predict_escapement(index[:-1], fish[:-1], index=index[-1], scale=scale)
            low, high = estimate.interval()
            found.append(low <= fish[-1] <= high)
    assert np.mean(hits["linear"]) < 0.88
    assert 0.93 <= np.mean(hits["auto"]) <= 0.98


def test_the_default_keeps_the_line_and_says_which_scatter_it_took():
    default, linear = (
        sb.predict_escapement(INDEX, TOTALS, index=38, **more) for more in ({}, {"scale": "linear"})
    )
    assert default.value == linear.value and default.se > linear.se
    assert "scatter grows" in default.sentence()
    with_zero = sb.predict_escapement([0, 20, 30, 40], TOTALS, index=38)
    assert "does not grow" in with_zero.sentence()


@pytest.mark.filterwarnings("ignore:The index")
def test_each_kuskokwim_run_is_predicted_from_the_others(field_data):
    index = pd.read_csv(field_data / "bethel_test_fishery.csv", index_col="Date").sum()
    runs = pd.read_csv(field_data / "kuskokwim_run_size.csv", index_col="year")["N"]
    both = pd.DataFrame({"index": index.rename(int), "run": runs}).dropna()
    hits = []
    for year, (new, run) in both.iterrows():
        past = both.drop(year)
        low, high = sb.predict_escapement(past["index"], past["run"], index=new).interval()
        hits.append(low <= run <= high)
    assert len(hits) > 30 and np.mean(hits) >= 0.93
