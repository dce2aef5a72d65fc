"""``salmonbook workup``, typed as a reader would type it."""

import html
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

import salmonbook as sb
from salmonbook._cli import main
from salmonbook._cli import workup as command
from salmonbook._fieldwork import commands


@pytest.fixture
def typed(tmp_path, monkeypatch, capsys):
    """Run a command in an empty folder. Gives its exit code, output and errors."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(sb.template("surveys"), "my surveys.csv")

    def run(line):
        code = main(shlex.split(line.strip().removeprefix("salmonbook ")))
        return code, *capsys.readouterr()

    return run


SURVEYS = 'workup "my surveys.csv" --kind surveys'


def test_the_page_holds_a_command_that_repeats_it(typed):
    options = {
        "stream_life": {"Stream A": 12, "Stream B": 9.5},
        "observer_efficiency": 0.75,
        "count_cv": 0.3,
        "where": {"stream": ["Stream A", "Stream B"]},
        "missing": [-99, 35],
        "cumulative": False,
    }
    work = sb.workup("my surveys.csv", "surveys", **options)
    work.save("first.html")
    line = html.unescape(re.search("<pre>(.*)</pre>", Path("first.html").read_text("utf-8"))[1])
    code, out, _ = typed(f"{line} --csv again.csv")
    again = pd.read_csv("again.csv")
    assert code == 0 and f"{work.estimates['estimate'][0]:,.0f}" in out
    for column in ("estimate", "se", "low", "high"):
        assert list(again[column]) == pytest.approx(list(work.estimates[column]), abs=0.051)


def test_each_answer_that_it_offers_can_be_pasted(typed):
    Path("a.csv").write_text("date,count\n01/08/2024,0\n02/08/2024,50\n03/08/2024,0\n")
    code, _, err = typed("workup a.csv --kind surveys --csv out.csv --overwrite")
    offered = re.findall("salmonbook workup .*", err)
    assert code == 1 and "date_order" not in err and "stream_life" not in err
    estimates = set()
    for line in offered:
        assert typed(line.replace("DAYS", "1"))[0] == 0
        estimates.add(pd.read_csv("out.csv")["estimate"][0])
    assert estimates == {50, 1500}


@pytest.mark.parametrize(
    ("word", "for_cmd"),
    [
        (r"C:\My data\coho.csv", r'"C:\My data\coho.csv"'),
        (r"\\office\c$\R&D!.csv", r'"\\office\c$\R&D!.csv"'),
        ("my book\\", r'"my book\\"'),
        ('Mesh=>4" net', '"Mesh=>4"" net"'),
    ],
)
def test_a_word_is_quoted_for_the_readers_shell(monkeypatch, word, for_cmd):
    monkeypatch.setattr(commands, "_WINDOWS", True)
    assert commands.quoted(word) == for_cmd
    monkeypatch.setattr(commands, "_WINDOWS", False)
    assert shlex.split(commands.quoted(word)) == [word]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('workup "my surveys.csv"', "--kind tower"),
        ("workup absent.csv --kind weir", "no file 'absent.csv'"),
        (f"{SURVEYS} --stream-life long", "--stream-life is 'long'"),
        (f"{SURVEYS} --stream-life 9 --stream-life 10", "Keep one"),
        (f"{SURVEYS} --stream-life 9 --where Coho", "HEADING=VALUE"),
        (f"{SURVEYS} --stream-life 9 --sites 2", "--sites is no option"),
        (f"{SURVEYS} --stream-life 9 --observer-efficiency 75", "--observer-efficiency is 75"),
        (f"{SURVEYS} --stream-life 9 --html nowhere/a.html", "folder that exists"),
        (f"{SURVEYS} --stream-life 9 --csv 'my surveys.csv' --overwrite", "named twice"),
    ],
)
def test_a_slip_is_named_in_the_commands_own_words(typed, line, message):
    code, _, err = typed(line)
    assert code == 1 and message in err


def test_nothing_is_saved_if_anything_would_be_replaced(typed):
    Path("out.csv").write_text("mine")
    code, _, err = typed(f"{SURVEYS} --stream-life 9 --html out.html --csv out.csv")
    assert code == 1 and "--overwrite" in err
    assert Path("out.csv").read_text() == "mine" and not Path("out.html").exists()


def test_no_estimate_at_all_is_a_failure(typed):
    Path("a.csv").write_text("date,count\n2024-08-01,5\n")
    code, out, _ = typed("workup a.csv --kind surveys --stream-life 9")
    assert code == 1 and "only once" in out


def test_a_long_wait_shows_progress(typed, monkeypatch):
    assert typed(f"{SURVEYS} --stream-life 9")[2] == ""
    monkeypatch.setattr(command, "_QUIET_SECONDS", 0)
    assert "2 of 3" in typed(f"{SURVEYS} --stream-life 9")[2]


@pytest.fixture
def field(typed, field_data):
    def run(name, options):
        code, out, err = typed(
            f"workup {shlex.quote(str(field_data / name))} {options} --csv o.csv --overwrite"
        )
        assert code == 0, err
        return pd.read_csv("o.csv"), " ".join(out.split())

    return run


@pytest.mark.slow
def test_southeast_coho(field):
    options = "--stream-life 14 --observer-efficiency 0.5"
    rows, _ = field("southeast_coho_surveys.csv", f"--kind surveys {options} --repeats mean")
    assert len(rows) == 388
    latest = rows.query("season == 2024")
    assert (len(latest), latest["note"].str.contains("only once").sum()) == (49, 19)
    for check in ("unlike surveys", "Partial surveys", "'HELICOPTER'"):
        assert rows["note"].str.contains(check).any()


def test_gulkana_2014(field):
    options = "--kind tower --minutes-counted 10"
    rows, out = field("gulkana_tower_2014.csv", options)
    assert rows["estimate"][0] == pytest.approx(2622, abs=1) and "zeros may be missed" in out
    advised = re.search(r"Add ((--missed-when \S+ )+)", out)[1]
    assert advised.split()[1::2] == ["clarity=4.5", "clarity=5"]
    rows, _ = field("gulkana_tower_2014.csv", f"{options} {advised}")
    # The owner's code fills partly counted days in another way, and gives 3,966 (SE 404).
    assert rows["estimate"][0] == pytest.approx(4408, abs=1)
    assert rows["low"][0] < 3966 < rows["high"][0]


def test_salcha_warns_of_the_hidden_peak(field):
    rows, out = field("salcha_tower_2024.csv", "--kind tower --year 2024 --minutes-counted 20")
    assert 750 < rows["estimate"][0] < 850
    assert "Serious: A gap in the counts may hide the peak" in out


@pytest.mark.slow
def test_chilkoot(field):
    rows, _ = field("chilkoot_weir.csv", "--kind weir")
    assert len(rows) == 47
    assert list(rows.query("season >= 2020")["estimate"]) == [60_218, 98_640, 57_176]


def test_trinity_flags_week_41(field):
    options = "--kind trials"
    _, out = field("trinity_smolts_2003.csv", options)
    assert "Period 41 carries 68%" in out and "--set-aside 41" in out
    rows, _ = field("trinity_smolts_2003.csv", f"{options} --set-aside 41")
    assert 5_073_000 < rows["estimate"][0] < 6_928_000  # the limits from BTSPAS


def test_a_goal_and_a_title_are_repeated_by_the_pages_command(typed):
    options = {"stream_life": 12, "observer_efficiency": 0.75, "count_cv": 0.3}
    goal = {"Stream B": (3000, 6000), "total": 20_000}
    work = sb.workup("my surveys.csv", "surveys", goal=goal, title="Pinks, 2024", **options)
    line = work._report.provenance.command
    assert '--goal "Stream B=3000-6000" --goal total=20000' in line
    code, out, _ = typed(line.replace("0.75", "75%"))
    assert code == 0 and out.startswith(repr(work).partition("We used")[0])
    assert re.search(r"Stream B +3,980 +3,000 to 6,000 +within +about \d+%", out)


def test_one_goal_for_several_streams_is_answered_in_the_commands_words(typed):
    code, _, errors = typed(f"{SURVEYS} --stream-life 12 --goal 3000-6000")
    assert code and '--goal "Stream A=3000-6000"' in " ".join(errors.split())
