"""An estimate beside its goal, and the rest of a page for a supervisor."""

import math

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from scipy.stats import hypergeom

import salmonbook as sb
from salmonbook._fieldwork import drawing
from salmonbook._fieldwork.kinds import KINDS
from salmonbook._fieldwork.report import page, tables
from tests.notices import refuses

SEEN = {"stream_life": 12, "observer_efficiency": 0.75, "count_cv": 0.2}
ONE_STREAM = {"where": {"stream": "Stream A"}}
NEEDED = {"surveys": SEEN | ONE_STREAM, "tower": {"minutes_counted": 10}}
STUDY = "stratum,marked,examined,recaptured All,300,400,30"


def example(kind, **options):
    return sb.workup(sb.template(kind), kind, **options)


def header(work):
    return BeautifulSoup(page._header(work._report, "h1"), "html.parser")


def beside(work):
    return tables.of_goals(work._report).set_index(" ").to_dict("index")


def surveys(**peaks):
    """Each name is a stream, a species and a year, and its run is of that many fish in ten days."""
    rows = [
        (*name.split("_")[:2], f"{name.split('_')[2]}-08-{day:02}", count)
        for name, peak in peaks.items()
        for day, count in [(1, 0), (11, peak), (21, 0)]
    ]
    return pd.DataFrame(rows, columns=["stream", "species", "date", "count"])


def worked_up(table, goal, **more):
    return sb.workup(table, "surveys", stream_life=10, observer_efficiency=1, goal=goal, **more)


@pytest.mark.parametrize("kind", KINDS)
def test_a_goal_changes_no_estimate_and_only_an_escapement_takes_one(kind):
    if kind in ("trials", "composition"):
        with refuses("no-escapement"):
            example(kind, goal=100)
        return
    plain, work = (example(kind, goal=goal, **NEEDED.get(kind, {})) for goal in (None, (10, 20)))
    numbers = ["estimate", "se", "low", "high"]
    pd.testing.assert_frame_equal(work.estimates[numbers], plain.estimates[numbers])
    assert "above the goal of 10 to 20" in work.results and "goal" not in plain.results
    assert work.results.count("must be in the estimate's own units") == 1


def test_the_chances_are_the_hypergeometric_tails(worked):
    work = worked(STUDY, "strata", goal=(3500, 4500))
    short, over = hypergeom.cdf(30, 3499, 300, 400), hypergeom.sf(29, 4501, 300, 400)
    for text in (work.results, header(work).text):
        assert f"fell short is about {short:.0%}" in text
        assert f"above the range is about {over:.0%}" in text
        assert "The chance leaves out bias" in text
    assert "2.5% for a goal at the lower 95% limit" in work.methods


@pytest.mark.parametrize(
    "kind, options",
    [
        ("surveys", SEEN),
        ("weir", {"missed_when": {"date": "2024-07-12"}}),
        ("tower", {"minutes_counted": 10}),
        ("redds", {"fish_per_redd": 2, "fish_per_redd_se": 0.3}),
        *((kind, {}) for kind in ("fish", "strata", "matrix", "carcasses")),
    ],
)
def test_every_kinds_chance_agrees_with_its_limits(kind, options):
    report = example(kind, **options)._report
    for result in (*report.results, *report.totals):
        chances = [result.estimate.chance_below(limit) for limit in result.limits]
        assert chances == pytest.approx([0.025, 0.975], abs=0.003)


@pytest.mark.parametrize(
    "goal, words",
    [
        (2000, "at or above the goal of 2,000 fish"),
        ((2001, None), "below the goal of 2,001 fish"),
        ([1000, 2000], "within the goal of 1,000 to 2,000 fish"),
        ("1,000 to 1,999", "above the goal of 1,000 to 1,999 fish"),
        ((500, math.inf), "at or above the goal of 500 fish"),
    ],
)
def test_a_full_count_is_compared_with_no_chance(goal, words):
    work = example("weir", goal=goal)
    assert f"The estimate is {words}." in work.results
    assert "chance" not in work.results + work.methods and "no allowance for error" in work.results


@pytest.mark.parametrize(
    "goal", [0, -5, (6000, 3000), (5, 5), (1, 2, 3), (), "3000,6000", "many", math.nan, (None, 9)]
)
def test_an_impossible_goal_is_refused(goal):
    with pytest.raises(ValueError) as raised:
        example("weir", goal=goal)
    assert raised.value.notice.field == "goal"


def test_a_minimum_cannot_show_a_miss():
    work = example("surveys", stream_life=12, count_cv=0.2, goal=50_000, **ONE_STREAM)
    assert work.estimates["high"][0] < 50_000 and "fell short" not in work.results
    assert "does not by itself show that the goal was missed" in header(work).text
    assert "A serious check failed" in work.results


def test_with_no_recaptures_only_the_lower_limit_is_compared(worked):
    work = worked("stratum,marked,examined,recaptured All,30,30,0", "strata", goal=500)
    assert work.estimates["low"][0] < 500 < work.estimates["estimate"][0]
    assert "only a lower limit, which is below the goal" in work.results


def test_redds_are_not_taken_for_fish():
    work = example("redds", goal=500)
    assert "below the goal of 500 redds" in work.results and "and not fish" in work.results
    assert "The goal was taken to be in redds" in set(work.checks["check"])
    assert "above the goal of 500 fish" in example("redds", goal=500, fish_per_redd=2).results


@pytest.mark.parametrize("goal", [100, {"coho": 100}, {2024: 100}, {"Bear": 100}, {"total": 100}])
def test_one_goal_is_never_spread_over_several_runs(goal):
    runs = surveys(Bear_coho_2024=90, Fox_coho_2024=80, Bear_chum_2024=70, Fox_chum_2024=60)
    with refuses("shared-goal"):
        worked_up(runs, goal)


def test_goals_go_by_name_and_a_stray_name_is_reported():
    runs = surveys(Bear_coho_2024=90, Fox_coho_2024=80, Bear_chum_2024=70, Fox_chum_2024=60)
    work = worked_up(runs, {"Bear, coho": 100, "Total, chum": (100, 200), "Baer": 5})
    found = {name: row["The estimate is"] for name, row in beside(work).items()}
    assert found == {"Bear, coho": "below", "Total chum": "within"}
    assert "'Baer'" in work.checks.set_index("check")["found"]["A goal was not used"]


def test_a_goal_for_the_total_is_not_set_beside_a_part_of_it():
    runs = surveys(Bear_coho_2024=90, Fox_coho_2024=80, Elk_coho_2024=70)
    assert "goal of" not in worked_up(runs, {"total": 200}, where={"stream": "Fox"}).results
    work = worked_up(runs[:-2], {"total": 200})
    assert "may be too low (1 stream had no estimate)" in work.results
    unseen = sb.workup(runs, "surveys", stream_life=10, goal={"total": 300})
    assert beside(unseen)["Total"]["The estimate is"] == "below, and may be too low"


def test_a_doubt_about_the_file_can_excuse_a_miss(cases):
    counts = pd.read_csv(cases / "counter-off.csv")
    counts.loc[:2, "count"] = 0
    assert "may be too low (some zeros may be" in sb.workup(counts, "weir", goal=200).results


def test_each_season_meets_the_goal_or_not_and_the_figure_has_it():
    runs = surveys(**{f"Bear_coho_{2010 + n}": 100 * n for n in range(1, 9)})
    report = (work := worked_up(runs, (250, 650)))._report
    assert "Estimates below their goal: 2 of 8." in work.results
    (drawn,) = drawing.overview(report.results, report.totals, "fish")
    bands = [each.get_paths()[0].vertices[:, 1] for each in drawn.figure.axes[0].collections[1::2]]
    assert [(band.min(), band.max()) for band in bands] == [(250, 650)] * 8


def test_the_figure_reaches_a_goal_far_above_the_estimate():
    report = example("weir", goal=9000)._report
    (drawn,) = drawing.overview(report.results, report.totals, "fish")
    assert drawn.figure.axes[0].get_xlim()[1] > 9000
    assert "goal" in report.pictures[0].caption


def test_a_title_heads_the_page_and_the_console(tmp_path):
    work = example("strata", title="Bear <b>Creek</b>")
    work.save(tmp_path / "page.html")
    saved = BeautifulSoup((tmp_path / "page.html").read_text("utf-8"), "html.parser")
    assert saved.title.text == saved.h1.text == repr(work).splitlines()[0] == "Bear <b>Creek</b>"
    assert "Abundance by mark-recapture" in saved.header.text


def test_a_part_of_the_file_is_called_so():
    part = example("redds", where={"reach": ["Lower", "Upper"]})
    for text in (header(part).select_one(".headline").text, part.results, repr(part)):
        assert "only the rows where reach is Lower or Upper" in text
    whole = example("redds", where={"stream": "Stream A"})
    assert "only the rows" not in header(whole).text + whole.results


def test_the_counts_are_listed_only_when_few():
    few = example("surveys", **SEEN, **ONE_STREAM)
    rows = BeautifulSoup(page._counts(few._report), "html.parser").select("tbody tr")
    assert [row.select("td")[-1].text for row in rows] == [f"{n:,.0f}" for n in few.table["count"]]
    assert page._counts(example("tower", minutes_counted=10)._report) == ""


@pytest.mark.parametrize("peak", [5, 12, 90, 410, 2100, 5452, 99_000])
def test_each_small_panel_has_three_ticks_or_more(peak):
    runs = surveys(Bear_coho_2024=peak, Fox_coho_2024=peak, Elk_coho_2024=peak)
    report = worked_up(runs, None)._report
    ax = next(iter(report.kind.draw(report.results))).figure.axes[0]
    assert sum(tick <= ax.get_ylim()[1] for tick in ax.get_yticks()) >= 3
    assert len(ax.get_xticks()) >= 3
