import re

import numpy as np
import pytest

import salmonbook as sb
from salmonbook import explorers
from tests.notices import refuses

readout = explorers.marks_and_scales().readout
OPENING = explorers.marks_and_scales().settings
RUNS = {
    "opening": {},
    "rare class": {"population": 50_000, "share": 0.05, "relative_error": 0.4, "readable": 0.7},
    "small run": {"population": 1_000, "share": 0.4, "relative_error": 0.15, "mark_cost": 10},
}


def numbers(pattern, **settings):
    return [int(n.replace(",", "")) for n in re.search(pattern, readout(**settings)).groups()]


def margin(**settings):
    return numbers(r"is within ([\d,]+)% of the truth", **settings)[0]


def advice(**settings):
    plan = numbers(r"mark ([\d,]+), examine ([\d,]+) and take scales from ([\d,]+)", **settings)
    return dict(zip(["marked", "examined", "scales"], plan, strict=True))


def share_within(percent, settings, studies=600):
    """Catch numbered fish, and work each study up as a biologist would."""
    plan, rng = OPENING | settings, np.random.default_rng(4)
    run = plan["population"]
    truth, held = round(plan["share"] * run), []
    for _ in range(studies):
        marked, examined = (rng.choice(run, plan[k], replace=False) for k in ("marked", "examined"))
        total = sb.chapman(marked.size, examined.size, np.isin(examined, marked).sum())
        read = examined[: plan["scales"]][rng.random(plan["scales"]) < plan["readable"]]
        classes = {"wanted": np.sum(read < truth), "others": np.sum(read >= truth)}
        held.append(100 * abs(sb.composition(classes, total).fish["wanted"] / truth - 1) <= percent)
    return np.mean(held)


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_the_advised_plan_meets_its_target_through_chapman_and_composition(name):
    target = 100 * (OPENING | RUNS[name])["relative_error"]
    assert 0.925 <= share_within(target, RUNS[name] | advice(**RUNS[name])) <= 0.98


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::salmonbook.SalmonbookWarning")
@pytest.mark.parametrize("plan", [{}, {"marked": 100}, {"share": 0.1, "scales": 100}])
def test_the_margin_of_a_poor_plan_holds_too(plan):
    assert 0.925 <= share_within(margin(**plan), plan) <= 0.98


@pytest.mark.parametrize("name", RUNS)
def test_the_advised_plan_is_said_to_meet_the_target_and_a_tenth_less_is_not(name):
    plan = advice(**RUNS[name])
    assert plan["scales"] <= plan["examined"] <= (OPENING | RUNS[name])["population"] / 2
    assert "meets" in readout(**RUNS[name], **plan)
    assert "misses" in readout(**RUNS[name], **{k: round(0.9 * n) for k, n in plan.items()})


def test_doubling_the_limit_helps_more_than_doubling_the_other():
    assert "limited more by the marks" in readout()
    assert margin(marked=800) < margin(scales=800)
    assert "limited more by the scales" in readout(marked=800, scales=100)
    assert margin(marked=800, scales=200) < margin(marked=1_600, scales=100)


def test_effort_moves_away_from_what_is_dear():
    assert advice(mark_cost=30)["marked"] < advice()["marked"]
    assert advice(scale_cost=20)["scales"] < advice()["scales"]


def test_a_target_out_of_reach_gets_no_plan():
    assert "No plan" in readout(population=1_000, share=0.02, relative_error=0.05)


def test_scales_come_only_from_the_fish_examined():
    assert (
        readout(scales=5_000)
        == f"Only the 800 fish examined can give scales. {readout(scales=800)}"
    )


@pytest.mark.parametrize("sample", ["marked", "examined"])
def test_a_sample_larger_than_the_run_is_refused(sample):
    with refuses("more-than-whole"):
        readout(**{sample: 10_001})
