"""Every page of the built site, as a reader meets it."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import salmonbook as sb

ROOT = Path(__file__).resolve().parents[2]
PAGES = re.findall(r"chapters/(\S+)", (ROOT / "_toc.yml").read_text())
QUICK = ("07-petersen", "your-file")
EVERY_PAGE = [pytest.param(p, marks=() if p in QUICK else pytest.mark.slow) for p in PAGES]
ARTICLE = "article.bd-article"

UNANNOUNCED = """() => [...document.querySelectorAll('div.math, .sb-table')].filter(box =>
    box.scrollWidth > box.clientWidth + 1 && !box.previousElementSibling?.matches('.sb-cue'))"""


def settle(page):
    """Wait for the maths, and unfold all that is folded."""
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    page.evaluate(f"document.querySelectorAll('{ARTICLE} details').forEach(d => d.open = true)")
    page.add_style_tag(content="* { animation: none !important; transition: none !important }")


def serious_faults(page, **options):
    # axe's preload asks for imported style sheets at the wrong address. It serves only rules on
    # screen orientation and audio.
    options |= {"resultTypes": ["violations"], "preload": {"assets": []}}
    found = Axe().run(page, context=ARTICLE, options=options)
    return [
        (violation["id"], violation["nodes"][0]["html"][:200], violation["nodes"][0]["any"])
        for violation in found.response["violations"]
        if violation["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("name", EVERY_PAGE)
def test_page_on_a_phone(visit, name):
    page = visit(f"chapters/{name}.html", width=390)
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator(".math:not(:has(mjx-container)), mjx-merror").count() == 0
    prose = page.locator(ARTICLE).evaluate(
        """article => {
            const copy = article.cloneNode(true);
            copy.querySelectorAll('pre, code, .sig, script, mjx-container')
                .forEach(e => e.remove());
            return copy.textContent;
        }"""
    )
    assert re.findall(r"\$[^$\n]*[\\_^][^$\n]*\$|\\(?:frac|hat|sum)|\]\(\S+\)|\*\*", prose) == []
    for image in page.locator(f"{ARTICLE} img").all():
        assert len(image.get_attribute("alt").split()) >= 5
        assert image.evaluate("image => image.naturalWidth") > 0
    page.wait_for_function(f"({UNANNOUNCED})().length === 0")
    assert serious_faults(page) == []


@pytest.mark.parametrize("name", EVERY_PAGE)
def test_page_in_the_dark_theme(visit, name):
    page = visit(f"chapters/{name}.html", color_scheme="dark")
    settle(page)
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")
    assert serious_faults(page, runOnly=["color-contrast"]) == []


def test_on_a_phone_formulas_fit_and_wide_tables_keep_their_key(visit):
    page = visit("chapters/07-petersen.html", width=390)
    settle(page)
    page.wait_for_function(
        """[...document.querySelectorAll('div.math mjx-math')].every(
            formula => formula.offsetWidth <= formula.closest('div.math').clientWidth)"""
    )
    page = visit("chapters/05-prince-william-sound.html", width=390)
    wide = page.locator(".sb-table:has(.sb-pinned)").first
    wide.evaluate("box => box.scrollLeft = box.scrollWidth")
    assert wide.evaluate("box => box.scrollLeft") > 0
    assert wide.locator(".sb-pinned").last.bounding_box()["x"] >= wide.bounding_box()["x"] - 1


def test_no_link_is_broken(built):
    paths = [built / "chapters" / f"{name}.html" for name in PAGES]
    pages = {path: BeautifulSoup(path.read_text("utf-8"), "html.parser") for path in paths}
    anchors = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
    broken = []
    for path, page in pages.items():
        for link in page.select("a[href]:not([href^='data:'])"):
            url = urlsplit(link["href"])
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            found = target.exists() and (
                not url.fragment or url.fragment in anchors.get(target, ())
            )
            if not url.scheme and not found:
                broken.append((path.name, link["href"]))
    assert broken == []


@pytest.mark.parametrize("name", [p for p in PAGES if (ROOT / f"chapters/{p}.ipynb").exists()])
def test_each_notebook_is_offered_for_download(built, name):
    page = BeautifulSoup((built / f"chapters/{name}.html").read_text("utf-8"), "html.parser")
    offered = built / "chapters" / page.select_one("a.btn-download-source-button")["href"]
    assert nbformat.read(offered, 4) == nbformat.read(ROOT / f"chapters/{name}.ipynb", 4)


def test_the_front_page_leads_to_the_welcome(visit):
    visit("index.html").wait_for_url("**/00-welcome.html")


def test_search_finds_a_chapter(visit):
    page = visit("chapters/00-welcome.html")
    page.locator(".search-button__button:visible").click()
    box = page.locator("input[type=search]:visible")
    box.fill("Skutz")
    box.press("Enter")
    expect(page.locator("#search-results a[href*='07-petersen']").first).to_be_visible(
        timeout=30_000
    )


def test_search_ranks_chapters_above_python_objects(visit):
    page = visit("search.html?q=chapman")
    expect(page.locator(".search-summary")).to_contain_text("Search finished", timeout=30_000)
    links = page.locator("#search-results li > a").evaluate_all("all => all.map(a => a.href)")
    is_reference = ["/api.html" in link for link in links]
    assert is_reference == sorted(is_reference) and not is_reference[0] and is_reference[-1]


def test_the_sidebar_opens_on_a_phone(visit):
    page = visit("chapters/00-welcome.html", width=390)
    page.locator("button.primary-toggle:visible").click()
    page.locator(".bd-links a[href*='08-lost-river']").click()
    page.wait_for_url("**/08-lost-river.html")


def test_the_sidebar_folds_away_on_a_desktop(visit):
    page = visit("chapters/00-welcome.html")
    link = page.locator(".bd-links a[href*='01-escapement']")
    expect(link).to_be_in_viewport()
    page.locator("button.primary-toggle:visible").click()
    expect(link).not_to_be_in_viewport()


def test_the_ledger_filters_and_downloads(visit):
    rows, page = sb.ledger(), visit("chapters/ledger.html")
    showing = page.locator(".sb-ledger tbody tr:not([hidden])")
    expect(showing).to_have_count(len(rows))
    page.get_by_label("Status", exact=True).select_option("differs")
    page.get_by_label("Report", exact=True).select_option("maselko2003")
    chosen = rows.query("status == 'differs' and report == 'maselko2003'")
    expect(showing).to_have_count(len(chosen))
    page.get_by_label("Words").fill("JOYCE")
    about = (chosen["where"] + chosen["quantity"] + chosen["note"]).str.contains("Joyce")
    assert 0 < about.sum() < len(chosen)
    expect(showing).to_have_count(int(about.sum()))
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    saved = pd.read_csv(download.value.path(), dtype={"printed": str})
    assert saved[["quantity", "printed", "status"]].equals(rows[["quantity", "printed", "status"]])
