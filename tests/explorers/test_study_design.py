import re

import numpy as np
import pytest

from salmonbook import explorers
from salmonbook.explorers._study_design import _BORROWED, _METHODS, _river, _study

GAME = explorers.design_a_study()


def secret(**design):
    return GAME.readout(show="The river's secret", **design)


def errors_and_coverage(*design):
    study = _study(*design)
    ratio = study.estimate / _river().run
    return ratio - 1, np.mean(np.log(ratio) ** 2 <= 1.96**2 * np.log1p(study.squared_cv))


def test_the_report_keeps_the_secret_and_agrees_with_it():
    for season in (1, 1_234):
        report = GAME.readout(season=season)
        truth, error = re.search(r"was ([\d,]+), .*? was (\S+)%", secret(season=season)).groups()
        estimate = int(re.search(r"estimate of ([\d,]+)", report)[1].replace(",", ""))
        assert truth not in report
        ratio = estimate / int(truth.replace(",", ""))
        assert 100 * (ratio - 1) == pytest.approx(int(error.replace("−", "-")), abs=1)


def test_every_design_meets_the_same_river():
    assert len({secret(method=method).split(", so")[0] for method in _METHODS}) == 1


@pytest.mark.parametrize("method", _METHODS)
def test_a_reveal_keeps_the_secrets_of_the_other_methods(method):
    words = {"Tower": "silt", "Foot surveys": "Stream life", "Mark-recapture": "left the river"}
    assert [m for m in words if words[m] in secret(method=method)] == [method]
    assert [m for m in words if words[m] in GAME.readout(method=method)] == []


def test_the_counts_that_are_plotted_give_the_estimate_that_is_handed_in():
    def plotted(method):
        return GAME._view(method=method, season=3).marks[-1].y.sum()

    by_hand = {
        "Tower": plotted("Tower") * 60 / 20,
        "Foot surveys": plotted("Foot surveys") * 80 / 24 / _BORROWED[0],
        "Mark-recapture": 1_800 * 1_801 / (plotted("Mark-recapture") + 1),
    }
    for method, estimate in by_hand.items():
        assert f"estimate of {round(estimate, -2):,.0f} " in GAME.readout(method=method, season=3)


def test_an_unmeasured_fault_gives_the_bias_that_it_should():
    assert errors_and_coverage("Tower", 120, 0)[0].mean() == pytest.approx(0.4 - 1, abs=0.01)
    inflated = np.log(0.9 / 0.65) / 0.25  # the mean of 1 / stay
    errors, _ = errors_and_coverage("Mark-recapture", 120, 0)
    assert errors.mean() == pytest.approx(inflated - 1, abs=0.02)


@pytest.mark.parametrize("method", _METHODS)
def test_radio_tags_remove_the_bias_and_leave_an_honest_interval(method):
    errors, coverage = errors_and_coverage(method, 240, 0.25)
    assert abs(errors.mean()) < 0.03
    assert 0.92 <= coverage <= 0.985


def test_only_tagging_with_radio_tags_wins_on_the_chapters_budget():
    winners = {
        (method, share > 0)
        for method in _METHODS
        for share in (0, 0.1, 0.25, 0.4, 0.6)
        if "It meets" in secret(method=method, on_radios=share)
    }
    assert winners == {("Mark-recapture", True)}
