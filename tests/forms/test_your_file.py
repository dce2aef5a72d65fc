"""The page for a reader's file, driven as its script drives it, but with no browser."""

import hashlib
import io
import json
import os
import shlex
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import salmonbook as sb
from salmonbook import _browser, _cli
from salmonbook._fieldwork.kinds import KINDS
from salmonbook._fieldwork.report.findings import Report
from salmonbook._fieldwork.settings import READING
from tools import site_forms

CASES = Path(__file__).resolve().parents[1] / "files" / "cases"
SURVEYS = "date,count\n2024-08-01,0\n2024-08-11,100\n2024-08-21,0\n"


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    """They are slow to draw, and the browser's tests see them."""
    monkeypatch.setattr(Report, "pictures", [])


def soup(html):
    return BeautifulSoup(html, "html.parser")


class Form:
    def __init__(self, kind, file=None, second_file=None, **texts):
        self.entries = {"source": ["file" if file else "pasted"], "kind": [kind], "answer": []}
        given = {"file": file, "second_file": second_file}
        self.files = {name: str(path) for name, path in given.items() if path}
        self.fill(texts)

    def fill(self, texts):
        self.entries |= {name: [text] for name, text in texts.items()}

    def call(self, name):
        arguments = json.dumps({"entries": self.entries, **self.files})
        return json.loads(_browser.respond(f"your_file.{name}", arguments))["result"]

    def menus(self):
        return soup(self.call("look")["menus"])

    def questions(self, call="work"):
        return {each["field"]: soup(each["html"]) for each in self.call(call)["questions"]}

    def workup(self):
        return soup(self.call("work")["html"])

    def estimates(self):
        text = self.call("work")["downloads"][1][2]
        assert text.startswith("\ufeff")
        return pd.read_csv(io.StringIO(text[1:]))["estimate"].tolist()

    def click(self, within, words):
        button = next(each for each in within.select("button") if words in each.text)
        fix = json.loads(button["data-fix"])
        self.fill(fix["fields"])
        if fix["answer"]:
            self.entries["answer"].append(json.dumps(fix["answer"]))


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_has_its_fields_and_an_example_that_works(kind):
    template = soup(site_forms.your_file()).select_one(f"template[data-kind={kind}]")
    names = [field["name"] for field in template.select("[name]")]
    assert names == [setting.name for setting in KINDS[kind].all_settings]
    form = Form(kind, source="example", **json.loads(template["data-example"]))
    elsewhere = [
        *soup(site_forms.your_file()).select("fieldset [name]"),
        *form.menus().select("[name]"),
    ]
    assert not {*names} & {"length", *(field["name"] for field in elsewhere)}
    assert "simulated data" in form.workup().header.text
    assert min(form.estimates()) > 0


def test_every_option_of_reading_can_be_given(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["tag"])
    book.create_sheet("Examined").append(["tag"])
    book.save(tmp_path / "two.xlsx")
    menus = Form("fish", tmp_path / "two.xlsx").menus()
    offered = {field["name"] for field in menus.select("[name]")}
    offered |= {option["value"] for option in menus.select("[name=rule] option")}
    # The rest are the pickers of files, and the menus that each file brings.
    rest = {each.name for each in READING} - offered
    assert rest == {"columns", "second_columns", "second_file"} | {
        f"third_{each}" for each in ("file", "sheet", "columns")
    }


def test_three_counts_take_a_goal_and_a_title():
    counts = {"source": "counts", "marked": "520", "examined": "610", "recaptured": "41"}
    form = Form("", **counts, counts_goal="at least 7,000", counts_title="Bear Creek, 2024")
    short = sb.chapman(520, 610, 41).chance_below(7_000)
    assert f"fell short is about {short:.0%}" in form.workup().header.text
    assert form.call("work")["downloads"][0][1] == "Bear-Creek-2024-workup.html"
    form.fill({"counts_goal": "plenty"})
    assert list(form.questions()) == ["counts_goal"]


def test_three_counts_are_enough():
    form = Form("", source="counts", marked="1,200", examined="421", recaptured="167")
    assert form.estimates() == [round(1201 * 422 / 168 - 1, 1)]
    form.fill({"examined": "100"})
    assert "include the 167" in form.questions()["examined"].text
    form.fill({"marked": "lots"})
    assert list(form.questions()) == ["marked"]


def test_all_that_is_lacking_is_asked_at_once_beside_its_field():
    form = Form("surveys", pasted=SURVEYS.replace("count", "Seen"))
    questions = form.questions()
    assert list(questions) == ["column-count", "stream_life"]
    form.click(questions["column-count"], "Seen")
    form.fill({"stream_life": "10"})
    assert form.estimates() == [100]
    assert form.menus().select_one("[name=column-count] [selected]").text == "Seen (0, 100)"


@pytest.mark.parametrize(
    "name, text",
    [
        ("stream_life", "ten"),
        ("stream_life", "-1"),
        ("count_cv", "0,3"),
        ("year", "24"),
        ("missing", "99, -1"),
    ],
)
def test_a_bad_setting_is_refused_beside_its_field(name, text):
    form = Form("surveys", pasted=SURVEYS, **{"stream_life": "10", name: text})
    message = form.questions()[name].text
    assert text in message and "--" not in message and "=" not in message


def test_nothing_given_is_asked_for():
    assert list(Form("weir", source="file").questions("look")) == ["file"]
    assert list(Form("weir", pasted=" ").questions("look")) == ["pasted"]
    assert list(Form("", pasted=SURVEYS).questions("look")) == ["kind"]


@pytest.mark.parametrize(
    "name, kind, words, estimate",
    [
        ("weir-cumulative.csv", "weir", "running totals: yes", 2000),
        ("code-9999.csv", "surveys", "9999", 135),
        ("tower-zero-when-blind.csv", "tower", "missed where", 4320),
    ],
)
def test_a_checks_advice_can_be_clicked(name, kind, words, estimate):
    form = Form(kind, CASES / name, stream_life="10", minutes_counted="10")
    assert form.estimates() != [estimate]
    form.click(form.workup(), words)
    assert form.estimates() == [estimate]


def test_advice_never_chooses_an_assumption():
    buttons = Form("surveys", pasted=SURVEYS, stream_life="10").workup().select("button")
    fixes = [json.loads(button["data-fix"]) for button in buttons]
    assert {"to": "observer_efficiency"} in fixes and all("to" in fix for fix in fixes)


def test_rules_for_rows_build_up_and_each_species_takes_its_own_stream_life():
    form = Form("surveys", CASES / "two-species.csv", stream_life="chum = 10; pink=5")
    values = json.loads(form.menus().select_one(".sb-rows")["data-values"])
    heading = next(each for each in values if each.lower() == "species")
    for species, estimates in zip(sorted(values[heading]), ([500], [200, 500]), strict=True):
        form.entries["answer"].append(json.dumps({"where": {heading: species}}))
        assert sorted(form.estimates()) == estimates


def test_a_second_file_brings_its_columns():
    assert "Second file" in Form("trials", CASES / "daily-catch.csv").questions().popitem()[1].text
    form = Form("trials", CASES / "daily-catch.csv", CASES / "trials.csv")
    assert form.menus().select_one("[name=second_column-released] option").text.startswith("Found")
    assert form.estimates() == [17_500]


def test_the_menus_follow_the_layout_that_the_file_has():
    menus = Form("carcasses", pasted="capture history,freq\n101,4\n").menus()
    assert menus.select_one("[name=column-history] option").text == "Found: capture history"
    assert menus.select_one("details [name=column-fate]")


def test_the_command_repeats_it_from_the_downloaded_data(tmp_path, monkeypatch, capsys):
    pasted = SURVEYS.replace("count", "Fish seen").replace(",", "\t").replace("\n", "\r\n")
    form = Form("surveys", pasted=pasted, stream_life="8", **{"column-count": "=Fish seen"})
    result = form.call("work")
    _, name, text = result["downloads"][-1]
    (tmp_path / name).write_bytes(text.encode())
    assert hashlib.sha256(text.encode()).hexdigest() in result["html"]
    monkeypatch.chdir(tmp_path)
    _cli.main(shlex.split(soup(result["html"]).pre.text)[1:])
    assert "125" in capsys.readouterr().out and form.estimates() == [125]


def test_a_readers_text_stays_text(tmp_path):
    markup = '<i id="x">'
    rows = [(each, "2024-08-01", 5) for each in (markup, "repeats='max'")]
    rows.append((markup, "2024-08-09", 5))
    path = tmp_path / ("&lt;i&gt;.csv" if os.name == "nt" else "<i>.csv")  # Windows forbids <
    pd.DataFrame(rows, columns=["stream", "date", markup]).to_csv(path, index=False)
    form = Form("surveys", path, stream_life="10")
    question = form.questions()["column-count"]
    form.click(question, markup)
    workup = form.workup()
    for html in (form.menus(), question, workup):
        assert markup in html.text and not html.select("i")
    assert path.name in workup.text
    assert "repeats='max'" in workup.select_one(".checks").text


def test_the_estimates_are_the_packages():
    form = Form("strata", source="example", pooled="yes")
    expected = sb.workup(sb.template("strata"), "strata", pooled=True).estimates["estimate"]
    assert form.estimates() == expected.round(1).tolist()


def test_a_share_may_be_a_percent_and_a_stream_life_may_not():
    form = Form("surveys", pasted=SURVEYS, stream_life="10", observer_efficiency="80 %")
    assert form.estimates() == [125]
    form.fill({"stream_life": "10%"})
    assert list(form.questions()) == ["stream_life"]


def test_stream_lives_are_shown_with_their_source_and_none_is_chosen():
    template = soup(site_forms.your_file()).select_one("template[data-kind=surveys]")
    table = soup(str(template.table))
    cells = [cell.text for cell in table.select("td")]
    shown = sorted(float(text) for text in cells if text[:1].isdigit())
    assert shown == sorted(sb.load("bue1998/table1")["stream_life"])
    assert "Bue et al. 1998, Table 1" in table.caption.text
    assert template.select_one("[name=stream_life]")["value"] == ""


def test_a_goal_and_a_title_are_typed():
    texts = {"stream_life": "12", "observer_efficiency": "50%", "title": "Three <i>streams</i>"}
    form = Form("surveys", source="example", goal="20,000 to 30,000", **texts)
    assert "total" in form.questions()["goal"].text
    form.fill({"goal": "30000-20000"})
    assert list(form.questions()) == ["goal"]
    form.fill({"goal": "total = 20,000 to 30,000; Stream C=5000"})
    header = form.workup().header
    assert header.h2.text == texts["title"] and "26,595 fish" in header.text
    assert (
        "within the goal of 20,000 to 30,000 fish" in header.text and "goal: 1 of 1" in header.text
    )
