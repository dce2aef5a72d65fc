from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import salmonbook as sb
from tests.notices import refuses, warns


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        (-5, "out-of-range: 1,.*-5"),
        (None, "missing-value: marked"),
        ([948, np.nan], "missing-value: row 2"),
        (pd.array([948, None]), "missing-value: row 2"),
        (np.ma.array([948, 500], mask=[0, 1]), "missing-value: row 2"),
        (np.inf, "out-of-range"),
        (10**400, "out-of-range"),
        ("948", "not-a-number: '948'"),
        ([948, "1,200"], "not-a-number: '1,200'.*row 2"),
        (True, "not-a-number: numeric"),
        (948 + 1j, "not-a-number: numeric"),
        (pd.Series(pd.to_datetime(["2024-07-01"])), "not-a-number: numeric"),
        (np.array([948], dtype="timedelta64[D]"), "not-a-number: numeric"),
        ([], "empty"),
        ([[948, 500]], "wrong-shape: shape"),
        ([[948], [500, 1]], "wrong-shape"),
    ],
)
def test_bad_input_is_named(marked, message):
    with refuses(message):
        sb.chapman(marked, 421, 167)


def test_lists_of_unequal_length():
    with refuses("unequal-lengths: marked.*2,.*1"):
        sb.chapman([948, 500], [421], 100)


def test_columns_in_different_orders_are_not_paired_by_position():
    marked = pd.Series({"female": 370, "male": 428})
    examined = pd.Series({"male": 410, "female": 257})
    with refuses("rows-differ"):
        sb.chapman(marked, examined, [14, 14])


@pytest.mark.parametrize("level", [0, 1, -0.5, "95%", np.nan, [0.9, 0.95]])
def test_impossible_levels(level):
    with pytest.raises(ValueError, match="level"):
        sb.chapman(948, 421, 167).interval(level)


def test_a_bad_seed():
    with refuses("bad-seed: rng.*'one'"):
        sb.chapman(948, 421, 167).bootstrap(rng="one")


@pytest.mark.parametrize(
    ("marked", "remedy"),
    [
        (pd.Series([True, False]), r"not-a-number: \.sum\(\)"),
        (sb.Estimate(948), r"not-a-number: \.value"),
    ],
)
def test_the_remedy_suits_what_was_passed(marked, remedy):
    with refuses(remedy):
        sb.chapman(marked, 421, 167)


def test_decimals_from_a_database_are_numbers():
    assert sb.petersen(Decimal(900), [Decimal(400)], 100).value == 3_600


def test_a_named_row_must_be_in_the_same_place_in_every_column():
    marked = pd.Series([200, 300], ["early", "middle"])
    with refuses("rows-differ: 'middle'"):
        sb.chapman(marked, pd.Series([150, 180], ["middle", "late"]), [20, 25])
    filtered = pd.Series([200, 300], [1, 2])
    assert sb.petersen(filtered, pd.Series([100, 100]), 10).value.tolist() == [2_000, 3_000]


@pytest.mark.parametrize(
    ("step", "method"), [("h", sb.tower_passage), ("D", lambda fish: sb.live_fish(fish, 0 * fish))]
)
def test_a_dated_column_that_skips_rows_is_doubtful(step, method):
    counts = pd.Series([1, 5, 3, 9], pd.date_range("2024-07-01", periods=4, freq=step, tz="UTC"))
    method(counts)
    with warns("skipped-rows"):
        method(counts.iloc[[0, 1, 3]])
