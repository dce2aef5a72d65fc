import itertools
import re

import numpy as np
import pytest

import salmonbook as sb
from salmonbook import explorers
from tests.counts.test_missed_hours import SEASONS, whole_days

pytestmark = pytest.mark.filterwarnings("ignore::salmonbook.SalmonbookWarning")
readout = explorers.tower_minutes().readout


def margin(**settings):
    return float(re.search(r"(?:within|out by) ([\d.]+)%", readout(**settings))[1])


def thinned(counts, hours, nights, lost, peak, turn):
    """What a crew would have counted, if its week began on this turn."""
    counts = counts.astype(float)
    short_days = (np.arange(len(counts)) + turn) * nights % 7 >= nights
    counts[np.ix_(short_days, (np.arange(24) - 6) % 24 >= hours)] = np.nan
    counts[peak - lost // 2 :][:lost] = np.nan
    return counts


def test_single_fish_err_as_a_binomial_sample_would():
    expected = 196 * np.sqrt(5 / 5_000)
    assert margin(total=5_000, school=1, hours=24) == pytest.approx(expected, rel=0.12)


RIVERS = {
    "opening": {},
    "small": {"total": 5_000, "school": 4, "minutes": 20},
    "harsh": {"total": 20_000, "night_share": 0.6, "days": 16, "pulses": 1},
}
PLANS = [(24, 7, 0), (12, 2, 0), (8, 3, 0), (8, 4, 0), (16, 1, 0), (16, 3, 3), (12, 2, 7)]


def simulated_errors(river, seasons=150):
    """Each plan's percent errors, from minute-by-minute passage and the real estimator."""
    river, rng = explorers.tower_minutes().settings | river, np.random.default_rng(2)
    errors = {plan: [] for plan in PLANS}
    for season in range(seasons):
        timing = {"peak_day": river["days"], "spread": river["days"] / 4, "pulses": river["pulses"]}
        run = sb.simulate.run(river["total"], **timing, expected=True, rng=rng)
        habits = {"school": river["school"], "night": river["night_share"], "night_sd": 1.3}
        counts = sb.simulate.passage(run, **habits, rng=rng).tower_counts(river["minutes"])
        for plan in PLANS:
            kept = thinned(counts, *plan, river["days"] - 1, season)
            estimate = sb.tower_passage(kept, minutes_counted=river["minutes"])
            errors[plan].append(100 * abs(estimate.value / run.total - 1))
    return errors


@pytest.mark.slow
@pytest.mark.parametrize("name", RIVERS)
def test_the_margin_holds_for_tower_passage_and_is_not_too_wide(name):
    for (hours, nights, lost), errors in simulated_errors(RIVERS[name]).items():
        promised = margin(**RIVERS[name], hours=hours, nights=nights, lost=lost)
        assert np.mean(np.array(errors) <= promised) >= 0.89, (hours, nights, lost)
        assert promised < 1.4 * np.quantile(errors, 0.95), (hours, nights, lost)


def share_held(field_data, river, pulses):
    """How often thinned real counts stay within the margin, of the total of all their counts."""
    held = []
    for season in (season for season in SEASONS if season.startswith(river)):
        counts, _ = whole_days(field_data, season)
        total = counts.sum()
        first, peak, last = np.searchsorted(
            counts.sum(axis=1).cumsum() / total, [0.025, 0.5, 0.975]
        )
        like_it = {"total": total, "days": last - first + 1, "pulses": pulses, "school": 4}
        like_it["night_share"] = min(1 - counts[:, 6:22].sum() / total, 0.9)
        for (hours, nights, lost), turn in itertools.product(PLANS[1:], range(7)):
            kept = thinned(counts, hours, nights, lost, peak + turn - 3, turn)
            error = 100 * abs(sb.tower_passage(kept, minutes_counted=60).value / total - 1)
            plan = {"minutes": 60, "hours": hours, "nights": nights, "lost": lost}
            held.append(error <= margin(**like_it, **plan))
    return np.mean(held)


@pytest.mark.slow
def test_real_counts_keep_the_margin_at_a_river_but_not_at_a_creek_as_the_explorer_says(field_data):
    assert share_held(field_data, "gulkana", pulses=0.4) >= 0.9
    assert share_held(field_data, "akalura", pulses=0.4) == pytest.approx(0.75, abs=0.05)
    assert share_held(field_data, "akalura", pulses=1.5) >= 0.9


def test_more_counting_more_fish_and_smaller_schools_all_help():
    assert max(margin(minutes=60), margin(school=1), margin(nights=5)) < margin()
    assert margin() < min(margin(total=20_000), margin(lost=3), margin(days=14))


def test_it_opens_on_a_plan_that_two_technicians_can_work():
    assert int(re.search(r"takes (\d+) staffed", readout())[1]) <= 2 * 8 * 7


def test_advice_costs_no_more_and_gives_the_margin_that_it_shows():
    advised = 0
    for hours, nights in itertools.product([8, 12, 16, 20], range(7)):
        said = readout(hours=hours, nights=nights)
        if advice := re.search(r"staff, counting (\d+) hours a day and (\d).*? ([\d.]+)%", said):
            new_hours, new_nights = int(advice[1]), int(advice[2])
            assert (7 - new_nights) * (24 - new_hours) >= (7 - nights) * (24 - hours)
            assert margin(hours=new_hours, nights=new_nights) == float(advice[3])
            assert not nights or float(advice[3]) < margin(hours=hours, nights=nights)
            advised += 1
    assert advised


def test_no_margin_is_promised_for_hours_that_are_never_counted():
    assert "within" not in readout(hours=16, nights=0)
    assert readout(hours=24, nights=0) == readout(hours=8, nights=7)


def test_lost_days_bring_the_warning_about_floods():
    assert "flood" in readout(lost=1) and "flood" not in readout()


@pytest.mark.parametrize("total", [100, 10**8])
@pytest.mark.parametrize("school", [1, 5_000])
def test_the_limits_of_the_form_give_a_number(total, school):
    assert 0 < margin(minutes=1, total=total, school=school) <= 100
