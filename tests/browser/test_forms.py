"""The pages for a reader's file and for checking a number. tests/forms has most of their logic."""

import datetime as dt
import io
import re
from pathlib import Path
from urllib.parse import urlsplit

import openpyxl
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import salmonbook as sb
from salmonbook._fieldwork.kinds import KINDS

CASES = Path(__file__).resolve().parents[1] / "files" / "cases"
YOUR_FILE, CHECK = "chapters/your-file.html", "chapters/check-a-number.html"
PATIENCE = 180_000  # ms, for Python to start
CREEK = "<i>Secret</i> Creek"


def workbook(path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the crew"])
    sheet = book.create_sheet("Counts")
    sheet.append(["Creek", "Species", "Date", "Seen alive"])
    for species, peak in [("Coho", 120), ("Chum", 900)]:
        for day, count in [(1, 0), (11, peak), (21, 0)]:
            sheet.append([CREEK, species, dt.date(2024, 8, day), count])
    book.save(path)
    return path


def drop(page, path):
    page.locator(".sb-drop").first.evaluate(
        """(box, [name, bytes]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            box.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        }""",
        [path.name, list(path.read_bytes())],
    )


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.press("Enter")


def expect_headline(page, text):
    expect(page.locator(".sb-result-panel:not(.sb-stale) .headline")).to_contain_text(
        text, timeout=PATIENCE
    )


def download(page, name):
    with page.expect_download() as saved:
        page.get_by_role("link", name=name).press("Enter")
    return Path(saved.value.path()).read_text("utf-8-sig")


def expect_fit_for_a_phone(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    options = {"resultTypes": ["violations"], "preload": {"assets": []}}
    found = Axe().run(page, context=".sb-page-form", options=options).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []


@pytest.mark.slow
def test_a_workbook_goes_from_drop_to_download_and_never_leaves(visit, built, tmp_path):
    page, requests = visit(YOUR_FILE, width=390, color_scheme="dark"), []
    page.wait_for_load_state("networkidle")
    page.context.on("request", lambda request: requests.append(request))
    path = workbook(tmp_path / "secret.xlsx")
    page.get_by_label("The data are").select_option("surveys")
    drop(page, path)
    press(page, "Stop")
    expect(page.locator(".sb-progress")).to_contain_text("Stopped")

    press(page, "Work it up")
    question = page.locator(".sb-field:has([name=column-count]) .sb-asked")
    expect(question).to_contain_text("no column headed 'count'", timeout=PATIENCE)
    expect(page.locator(".sb-field:has([name=stream_life]) .sb-asked")).to_be_visible()
    page.get_by_label("Stream life", exact=True).fill("8")
    page.locator("summary", has_text="Choose, subtract").click()
    page.get_by_label("Where this column").select_option("Species")
    page.get_by_label("Holds this value").select_option("Coho")
    press(page, "Add this rule")
    # Python and its packages are here, so the rest needs no network at all.
    page.context.set_offline(True)
    press(page, "Count: Seen alive")
    expect_headline(page, "150 fish")

    panel = page.locator(".sb-result-panel")
    expect(panel.locator("header")).to_contain_text(CREEK)
    assert page.locator(".sb-page-form i").count() == 0
    assert panel.locator("img").first.evaluate("image => image.naturalWidth") > 0
    options = {"columns": {"count": "Seen alive"}, "stream_life": 8, "where": {"Species": "Coho"}}
    work = sb.workup(path, "surveys", **options)
    expect(panel.locator("pre")).to_have_text(work._report.provenance.command)
    saved = download(page, "Download this workup")
    assert "<strong>150 fish</strong>" in saved and "data:image/png" in saved
    assert "<button" not in saved
    estimates = pd.read_csv(io.StringIO(download(page, "Download the estimates")))
    assert estimates["estimate"].tolist() == work.estimates["estimate"].round(1).tolist()
    expect_fit_for_a_phone(page)
    page.get_by_label("Stream life", exact=True).fill("9")
    expect(page.get_by_role("link", name="Download this workup")).to_be_hidden()

    sent = [each for each in requests if not each.url.startswith(("blob:", "data:"))]
    assert any(each.url.endswith(".whl") for each in sent), "the worker's requests were not seen"
    for request in sent:
        url = urlsplit(request.url)
        assert (request.method, request.post_data) == ("GET", None)
        assert (built / url.path.removeprefix("/salmonbook/")).is_file()
        assert "secret" not in f"{request.url} {request.headers}".lower()


@pytest.mark.parametrize("name", [YOUR_FILE, CHECK])
def test_a_page_that_is_only_read_is_light_and_starts_no_python(visit, built, name):
    added = re.findall(r"_static/python/[\w.-]+", (built / name).read_text("utf-8"))
    assert 0 < sum((built / each).stat().st_size for each in added) < 18_000
    page = visit(name)
    if name == YOUR_FILE:
        page.get_by_label("The data are").select_option("tower")
        expect(page.get_by_label("Minutes counted")).to_be_visible()
        page.get_by_text("Templates to download").click()
        assert download(page, "tower.csv") == sb.template("tower").read_text("utf-8")
    assert page.workers == []


@pytest.mark.parametrize("name, button", [(YOUR_FILE, "Try an example"), (CHECK, "Try Deep Cove")])
def test_a_page_opened_as_a_file_says_how_to_serve_it(visit, built, name, button):
    page = visit(name)
    page.context.route("file:///**", lambda route: route.continue_())
    page.goto((built / name).as_uri())
    press(page, button)
    expect(page.locator(".sb-error")).to_contain_text("python run.py serve")


@pytest.mark.slow
def test_every_kinds_example_and_every_source(visit):
    page = visit(YOUR_FILE)
    for kind in KINDS:
        page.get_by_label("The data are").select_option(kind)
        press(page, "Try an example")
        expect(page.locator(".sb-workup header")).to_contain_text(f"{kind}.csv", timeout=PATIENCE)
        given = {name: float(text) for name, text in KINDS[kind].example.items()}
        work = sb.workup(sb.template(kind), kind, **given)
        estimates = pd.read_csv(io.StringIO(download(page, "Download the estimates")))
        expected = work._report.for_spreadsheet()["estimate"].tolist()
        assert estimates["estimate"].tolist() == pytest.approx(expected, rel=1e-4), kind

    page.get_by_label("The data are").select_option("surveys")
    expect(page.get_by_label("Stream life", exact=True)).to_have_value("12")
    page.get_by_label("Pasted cells").check()
    expect(page.get_by_label("Stream life", exact=True)).to_have_value("")

    page.get_by_label("The data are").select_option("weir")
    pasted = (CASES / "weir-cumulative.csv").read_text("utf-8").replace(",", "\t")
    page.get_by_label("Cells from a spreadsheet").fill(pasted)
    press(page, "Work it up")
    press(page, "Counts are running totals: yes")
    expect_headline(page, "2,000 fish")

    page.get_by_label("A file", exact=True).check()
    page.get_by_label("The data are").select_option("trials")
    page.locator("[name=file]").set_input_files(CASES / "daily-catch.csv")
    page.locator("[name=second_file]").set_input_files(CASES / "trials.csv")
    press(page, "Work it up")
    expect_headline(page, "17,500 smolts")

    page.get_by_label("Three counts").check()
    for name, count in {"marked": "948", "examined": "421", "recaptured": "167"}.items():
        page.get_by_label(f"Fish {name}").fill(count)
    page.keyboard.press("Enter")
    expect_headline(page, "2,383 fish")


def work_up_log(page, path):
    page.get_by_label("The data are").select_option("weir")
    page.locator("[name=file]").set_input_files(path)
    expect(page.locator(".sb-preview")).to_contain_text("passage_direction", timeout=PATIENCE)
    page.locator("summary", has_text="Choose, subtract").click()
    page.get_by_label("What to do").select_option("subtract")
    page.get_by_label("Where this column").select_option("passage_direction")
    page.get_by_label("Holds this value").select_option("down")
    press(page, "Add this rule")
    page.locator("summary", has_text="If the file is a log").click()
    page.get_by_label("Add up the rows").select_option("yes")
    press(page, "Work it up")


@pytest.mark.slow
def test_a_log_and_a_difference_of_columns_need_only_menus(visit):
    page = visit(YOUR_FILE, width=390)
    work_up_log(page, CASES / "event-log.csv")
    expect_headline(page, "11 fish")
    expect(page.locator(".sb-preview table")).to_have_count(2)
    as_read = pd.read_csv(io.StringIO(download(page, "Download the table as read")))
    assert as_read["passed"].sum() == 11 and as_read["date"].is_unique
    expect_fit_for_a_phone(page)

    page.locator("[name=file]").set_input_files(CASES / "weir-up-down-columns.csv")
    page.get_by_label("Fish passed", exact=True).select_option("=Up", timeout=PATIENCE)
    page.get_by_text("Add or subtract columns").click()
    page.get_by_label("By", exact=True).select_option("-")
    page.get_by_label("This column", exact=True).select_option("Down")
    press(page, "Change the count")
    press(page, "Work it up")
    expect_headline(page, "107 fish")


@pytest.mark.slow
def test_a_goal_a_title_and_a_percent_reach_the_page(visit):
    page = visit(YOUR_FILE, width=390)
    page.get_by_label("The data are").select_option("surveys")
    expect(page.locator(".sb-settings caption")).to_contain_text("Bue et al. 1998")
    expect(page.get_by_label("Stream life", exact=True)).to_have_value("")
    press(page, "Try an example")
    expect_headline(page, "17,730 fish")
    page.get_by_label("Observer efficiency", exact=True).fill("50%")
    page.get_by_label("Title", exact=True).fill("Three <i>streams</i>")
    page.get_by_label("Escapement goal").fill("20,000 to 30,000")
    press(page, "Work it up")
    expect(page.locator(".sb-field:has([name=goal]) .sb-error")).to_be_visible(timeout=PATIENCE)
    page.get_by_label("Escapement goal").fill("total=20,000 to 30,000")
    press(page, "Work it up")
    expect_headline(page, "26,595 fish")
    header = page.locator(".sb-result-panel header")
    expect(header).to_contain_text("Three <i>streams</i>")
    expect(header).to_contain_text("within the goal of 20,000 to 30,000 fish")
    expect_fit_for_a_phone(page)


@pytest.mark.slow
def test_battle_creeks_passage_log(visit, field_data):
    page = visit(YOUR_FILE)
    work_up_log(page, field_data / "battle_passage_log.csv")
    page.get_by_role("button", name="A day with no row is: zero").click(timeout=PATIENCE)
    expect_headline(page, "22 estimates")
    estimates = pd.read_csv(io.StringIO(download(page, "Download the estimates")))
    assert estimates.set_index("season")["estimate"][[2012, 2013]].tolist() == [797, 597]


@pytest.mark.slow
def test_checking_a_number(visit):
    page = visit(CHECK, width=390, color_scheme="dark")
    marking, area, interval = page.locator(".sb-page-form").all()
    press(page, "Try Deep Cove")
    expect(marking.locator(".sb-fits").first).to_contain_text("left out of C", timeout=PATIENCE)
    press(page, "Try Irish Creek")
    expect(area.locator(".sb-fits").first).to_contain_text("with observer efficiency")
    press(page, "Try the Lost River’s males")
    expect(interval.locator("blockquote")).to_contain_text("exact hypergeometric 95% interval")
    expect(interval.locator(".sb-fits").first).to_contain_text("bootstrap")
    expect_fit_for_a_phone(page)
    marking.get_by_label("Fish recaptured").fill("many")
    expect(marking.locator("table")).to_have_count(0)
    page.keyboard.press("Enter")
    expect(marking.locator(".sb-field:has([name=recaptured]) .sb-error")).to_be_visible()
