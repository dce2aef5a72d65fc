"""Tally, subtract, count once, add columns and recode."""

import shlex

import numpy as np
import pandas as pd
import pytest

import salmonbook as sb
from salmonbook._cli import main
from tests.notices import refuses, warns

LOG = [("13", "3", "montée"), ("13", "1", "dévalé"), ("14", "4", "haut"), ("16", "2", "montée")]
DOWN = {"subtract": {"Sens": "dévalé"}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("date", ["2024-07-{}", "{}/07/2024", "7/{}/24", "{}-Jul-2024 06:30"])
def test_verbs_survive_other_spellings(tmp_path, encoding, separator, date):
    rows = [("Date", "Count", "Sens"), *((date.format(day), *rest) for day, *rest in LOG)]
    text = "\n".join(map(separator.join, rows))
    (tmp_path / "log.csv").write_bytes(text.encode(encoding, "replace"))
    days = sb.read(tmp_path / "log.csv", "weir", tally=True, skipped="zero", **DOWN)
    assert days["passed"].tolist() == [2, 4, 0, 2]
    assert days["date"].dt.day.tolist() == [13, 14, 15, 16]


def test_a_day_with_no_row_must_be_explained(read):
    log = "date,who\n2024-07-01,a\n2024-07-01,b\n2024-07-03,a"
    with refuses("skipped-rows"):
        read(log, "weir", tally=True)
    passed = read(log, "weir", tally=True, skipped="missed")["passed"]
    np.testing.assert_array_equal(passed, [2, np.nan, 1])


def test_a_log_is_tallied_by_hour_and_by_stratum(read):
    tower = "date,time,count\n2024-07-01,06:10,2\n2024-07-01,06:15,3\n2024-07-01,08:01,1"
    assert read(tower, "tower", tally=True, skipped="zero")["count"].tolist() == [5, 0, 1]
    strata = "stratum,marked,examined,recaptured\nA,10,20,2\nB,5,5,1\nA,30,20,3"
    assert read(strata, "strata", tally=True)["marked"].tolist() == [40, 5]


def test_each_identifier_counts_at_its_first_date_whatever_the_order(read):
    log = "date,id\n2024-09-20,a\n2024-09-10,A\n2024-09-20,b\n2024-09-30,b"
    assert read(log, "redds", once="id")["redds"].tolist() == [1, 1, 0]


def test_a_fish_that_is_counted_once_but_fell_back_is_named(read):
    log = "date,id,way\n2024-09-10,a,up\n2024-09-10,b,up\n2024-09-10,b,up\n2024-09-11,a,down"
    with warns("no-direction: row 5"):
        days = read(log, "weir", once="id", subtract={"way": "down"})
    assert days["passed"].tolist() == [2, 0]


def test_a_heading_wins_over_a_sum_and_a_term_may_hold_a_sign(read):
    file = "date,Up,Down,Up - Down,Ad-clip\n2024-07-01,9,2,100,4"
    assert read(file, "weir", columns={"passed": "Up - Down"})["passed"][0] == 100
    assert read(file, "weir", columns={"passed": "Up + Ad-clip - Down"})["passed"][0] == 11


def test_a_blank_term_is_a_missed_count_until_it_is_recoded(read):
    file, net = "date,Up,Down\n2024-07-01,9,\n2024-07-02,5,1", {"passed": "Up - Down"}
    with warns("blank-term: row 2"):
        assert np.isnan(read(file, "weir", columns=net)["passed"][0])
    assert read(file, "weir", columns=net, recode={"Down": {"": 0}})["passed"].tolist() == [9, 4]


@pytest.mark.parametrize("text", ["Up * 2", "Up + 1", "__import__('os')", "Up + {}", "Up +"])
def test_nothing_is_evaluated(read, text):
    with refuses("no-column"):
        read("date,Up\n2024-07-01,9", "weir", columns={"passed": text})


def test_a_recoded_word_is_changed_once_and_a_misspelt_one_is_noticed(read):
    file = "stream,date,count\nA,2024-07-01,1\nB,2024-07-01,2"
    swapped = read(file, recode={"stream": {"A": "B", "B": "A"}})
    assert swapped["stream"].tolist() == ["B", "A"]
    with warns("no-such-value: 'C'"):
        read(file, recode={"stream": {"C": "A"}})
    with refuses("no-such-heading"):
        read(file, recode={"creak": {"A": "B"}})


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("surveys", {"subtract": {"stream": "Stream A"}}),
        ("surveys", {"skipped": "zero"}),
        ("fish", {"tally": True}),
        ("matrix", {"tally": True}),
    ],
)
def test_a_verb_with_no_meaning_is_refused(kind, options):
    with refuses("needless-option"):
        sb.read(sb.template(kind), kind, **options)


def test_a_readers_text_stays_text_from_the_call_to_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    odd = "<b>$(x) {0} .*"
    log = {"stream": "A", "date": "2024-07-01", "count": [9, 2, 4], odd: ["up", odd, "b"]}
    pd.DataFrame(log).to_csv("log.csv", index=False)
    verbs = {"tally": True, "subtract": {odd: odd}, "recode": {"stream": {"A": "@SUM(1)"}}}
    work = sb.workup("log.csv", "weir", **verbs)
    assert work.table["passed"].tolist() == [11] and "<b>" not in work._repr_html_()
    main([*shlex.split(work._report.provenance.command)[1:], "--table", "table.csv"])
    assert pd.read_csv("table.csv").to_numpy().tolist() == [["'@SUM(1)", "2024-07-01", 11]]


def test_an_identifier_in_two_reaches_is_named(read):
    log = "stream,reach,date,id\nA,1,2024-09-10,a\nA,2,2024-09-20,a"
    with warns("shared-identifier: row 3"):
        assert read(log, "redds", once="id")["redds"].sum() == 2
