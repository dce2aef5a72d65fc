"""The chapters in JupyterLite, on the browser's own Python."""

import difflib
import json
import re
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from salmonbook import explorers
from tools import runtime, sphinx_lite

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = sorted(path.stem for path in (ROOT / "chapters").glob("*.ipynb"))
QUICK = "07-petersen"
PATIENCE = 180_000  # ms
PANEL = "jupyterapp.shell.currentWidget"
LOAD = """async (name) => {
    const { model, sessionContext } = jupyterapp.shell.currentWidget;
    await sessionContext.session.kernel.requestExecute({ code: "%reset -f" }).done;
    const { cells } = await (await fetch(`../files/${name}.ipynb`)).json();
    model.fromJSON({ ...model.toJSON(), cells });
}"""


def opened(visit, name, **options):
    page = visit(f"chapters/{name}.html", **options)
    page.set_default_timeout(PATIENCE)
    page.get_by_role("link", name=re.compile("^Run this")).click()
    page.locator(".sb-bar").wait_for()
    return page


def wait_for_python(page):
    expect(page.locator(".sb-bar [role=status]")).to_contain_text("ready", timeout=PATIENCE)


def run_all(page):
    wait_for_python(page)
    page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    return nbformat.reads(page.evaluate(f"{PANEL}.model.toString()"), 4)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def prose(notebook):
    """The computed passages and questions, and the results' own sentences."""
    found = []
    for data in (output.get("data", {}) for output in outputs(notebook)):
        passage = re.sub(r"<script.*?</script>", "", data.get("text/markdown", ""), flags=re.S)
        found += [
            passage.strip(),
            *re.findall(r'<p class="sb-result.*?</p>', data.get("text/html", "")),
        ]
    return [passage for passage in found if passage]


def figures(notebook):
    return sum("image/png" in output.get("data", {}) for output in outputs(notebook))


def faults(ran, name):
    """How a notebook that was run in the browser differs from the stored one."""
    stored = nbformat.read(ROOT / f"chapters/{name}.ipynb", 4)
    assert prose(stored)
    found = [
        str(output.get("text") or output.traceback)
        for output in outputs(ran)
        if output.output_type == "error" or output.get("name") == "stderr"
    ]
    lines = ("\n".join(prose(notebook)).splitlines() for notebook in (stored, ran))
    found += list(difflib.unified_diff(*lines, "stored", "browser", n=0, lineterm=""))[:30]
    if figures(ran) != figures(stored):
        found.append(f"{figures(ran)} figures for {figures(stored)}")
    return [f"{name}: {fault}" for fault in found]


@pytest.mark.slow
def test_every_notebook_gives_the_stored_prose(visit):
    """Each takes its turn in one kernel, with its names cleared, since a start costs most."""
    page, found = opened(visit, QUICK), []
    wait_for_python(page)
    for name in NOTEBOOKS:
        page.evaluate(LOAD, name)
        found += faults(run_all(page), name)
    assert not found, "\n".join(found)


@pytest.mark.slow
def test_a_chapter_gives_the_stored_prose_and_its_widget_is_live(visit):
    page = opened(visit, QUICK)
    assert faults(run_all(page), QUICK) == []
    question = page.locator(".sb-question:has(input)").first
    question.get_by_label("Your answer").fill("-1")
    question.get_by_label("Your answer").press("Enter")
    expect(question.get_by_role("status")).to_contain_text("Not quite")
    explorer = explorers.broken_assumptions()
    lost = explorer._controls[0]
    form = page.locator(".sb-live").filter(has_text=explorer._title)
    readout = form.locator(".sb-readout")
    expect(readout).to_have_text(explorer.readout(), timeout=PATIENCE)
    form.get_by_role("slider").first.press("ArrowRight")
    moved = lost.values[list(lost.values).index(lost.default) + 1]
    expect(readout).to_have_text(explorer.readout(**{lost.name: moved}), timeout=60_000)


def type_first_cell(page, source):
    page.evaluate(
        f"source => {PANEL}.model.sharedModel.insertCell(0, {{cell_type: 'code', source}})", source
    )
    page.evaluate(f"{PANEL}.content.activeCellIndex = 0")


def run_first_cell(page):
    page.evaluate(f"{PANEL}.content.activeCellIndex = 0")
    page.evaluate("() => { jupyterapp.commands.execute('notebook:run-cell') }")
    return page.locator(".jp-Cell").first.locator(".jp-OutputArea")


@pytest.mark.slow
def test_edits_survive_a_reload_and_can_be_downloaded_and_reset(visit):
    page = opened(visit, QUICK, width=390, color_scheme="dark")
    mine = "import salmonbook as sb\nlen(sb.read('templates/weir.csv', 'weir'))"
    first = f"{PANEL}.model.cells.get(0).sharedModel.source"
    original = page.evaluate(first)
    wait_for_python(page)
    type_first_cell(page, mine)
    rows = len((ROOT / "data/templates/weir.csv").read_text("utf-8").splitlines()) - 1
    expect(run_first_cell(page)).to_contain_text(str(rows), timeout=PATIENCE)
    page.wait_for_function(f"!{PANEL}.model.dirty")  # saved unasked
    page.reload()
    page.locator(".sb-bar").wait_for()
    assert page.evaluate(first) == mine
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert nbformat.read(download.value.path(), 4).cells[0].source == mine
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Reset").click()
    page.wait_for_function(f"original => {first} === original", arg=original)
    with page.context.expect_page() as book:
        page.locator("a[href*='glossary.md']").first.click()
    book.value.wait_for_url("**/chapters/glossary.html#*")
    expect(book.value.locator("section:target")).to_be_in_viewport()


@pytest.mark.slow
def test_an_endless_cell_can_be_stopped(visit):
    page = opened(visit, QUICK)
    wait_for_python(page)
    type_first_cell(page, "print('begun')\nwhile True: pass")
    expect(run_first_cell(page)).to_contain_text("begun", timeout=PATIENCE)
    page.locator(".sb-bar").get_by_role("button", name="Stop").click()
    wait_for_python(page)
    type_first_cell(page, "6 * 7")
    expect(run_first_cell(page)).to_contain_text("42", timeout=PATIENCE)


@pytest.mark.slow
def test_without_the_runtime_the_kernel_asks_pyodides_own_distribution(visit, built):
    """The request is answered here, from the site's own copy, and never leaves the browser."""
    manifest = json.loads((built / "runtime/runtime.json").read_text("utf-8"))
    elsewhere = sphinx_lite.settings(manifest | {"pyodide": runtime.DISTRIBUTION})
    settings = json.loads((built / "lite/jupyter-lite.json").read_text("utf-8"))
    settings["jupyter-config-data"] |= elsewhere["jupyter-config-data"]
    page, asked = visit(f"chapters/{QUICK}.html"), []

    def distribution(route):
        asked.append(route.request.url.removeprefix(runtime.DISTRIBUTION))
        path = built / "runtime/pyodide" / asked[-1]
        route.fulfill(path=path, headers={"Access-Control-Allow-Origin": "*"})

    page.context.route(f"{runtime.DISTRIBUTION}*", distribution)
    page.context.route("**/lite/jupyter-lite.json", lambda route: route.fulfill(json=settings))
    page.get_by_role("link", name="Run this chapter").click()
    wait_for_python(page)
    type_first_cell(page, "import salmonbook as sb\nsb.chapman(948, 421, 167)")
    expect(run_first_cell(page)).to_contain_text("2,383 fish", timeout=PATIENCE)
    assert "pyodide.asm.wasm" in asked


def test_from_a_file_the_button_says_how_to_serve_the_site(browser, built):
    page = browser.new_page()
    page.goto((built / f"chapters/{QUICK}.html").as_uri())
    page.get_by_role("link", name="Run this chapter").press("Enter")
    expect(page.locator(".sb-run")).to_contain_text("python run.py serve")
    page.close()
