import numpy as np
import pandas as pd
import pytest

import salmonbook as sb
from salmonbook._marking.smolts.thin_periods import groups_to_join
from tests.notices import refuses, warns

WEEKS = pd.Index([9, 10, 11, 12], name="week")
THIN = pd.Series([0, 500, 15, 500], WEEKS), [0, 50, 0, 50], [4000, 9000, 20, 8000]


def test_a_period_with_no_trial_is_refused_by_name():
    with refuses("untried-period: week 9,.*19%.*9.*10;.*11"):
        sb.smolt_abundance(*THIN)


def test_joining_keeps_the_catch_and_says_so():
    joined = sb.smolt_abundance(*THIN, join_thin=True)
    by_hand = sb.smolt_abundance([500, 515], [50, 50], [13000, 8020])
    assert (round(joined.value), joined.interval()) == (208_849, by_hand.interval())
    assert joined.strata.index.tolist() == ["9 and 10", "11 and 12"]
    assert "periods 9 and 10; periods 11 and 12" in joined.sentence()
    joined = sb.smolt_abundance([0, 500, 500], [0, 50, 50], [9000, 3000, 1000], join_thin=True)
    assert round(joined.value) == 127_706


def test_holding_tests_are_joined_with_their_periods():
    joined = sb.smolt_abundance(*THIN, held=100, survived=[90, 100, 80, 90], join_thin=True)
    by_hand = sb.smolt_abundance([500, 515], [50, 50], [13000, 8020], held=200, survived=[190, 170])
    assert (joined.value, joined.se) == pytest.approx((by_hand.value, by_hand.se))


def test_a_thin_last_week_at_akalura_gets_advice_that_works():
    trials = sb.load("carlson1998/table3").set_index("period")
    trials = trials[["released", "recaptured", "unmarked"]]
    trials.loc[6] = [100, 1, 100]
    with warns(r"thin-periods: period 6 \(1.*100\).*5.*6,"):
        thin = sb.smolt_abundance(**trials)
    assert thin.interval()[1] > 600_000
    assert "trust the interval and not the SE" in thin.sentence()
    assert sb.smolt_abundance(**trials, join_thin=True).interval()[1] < 240_000


def test_groups_keep_every_period_in_order_and_leave_none_thin():
    rng = np.random.default_rng(1)
    for _ in range(300):
        M = rng.choice([0, 20, 100, 500], rng.integers(1, 9))
        R = rng.binomial(M, 0.04)
        groups = groups_to_join(M, R, rng.integers(0, 900, M.size))
        assert [i for group in groups for i in group] == list(range(M.size))
        assert len(groups) == 1 or min(R[group].sum() for group in groups) >= 7


def test_the_trinity_rivers_failed_trial_is_flagged(field_data):
    weeks = pd.read_csv(field_data / "trinity_smolts_2003.csv", index_col="week")
    with warns("dominant-trial: week 41.*68%"):
        smolts = sb.smolt_abundance(weeks.n1, weeks.m2, weeks.u2, join_thin=True)
    assert smolts.strata.unmarked.sum() == weeks.u2.sum()
