"""What nbval cannot see: that each notebook is executed, listed, and a whole lesson."""

import json
import re
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = sorted((ROOT / "chapters").glob("*.ipynb"))
LESSONS = [path for path in NOTEBOOKS if re.match(r"(?!00)\d\db?-", path.name)]
QUESTION = r'class="sb-question" data-key="(\w+)"'


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def as_read(path):
    """The prose of the Markdown cells and of the outputs, in order."""
    parts = []
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown":
            parts.append(cell.source)
        parts += [o.get("data", {}).get("text/markdown", "") for o in cell.get("outputs", [])]
    return "\n\n".join(parts)


def test_the_contents_list_every_page():
    listed = re.findall(r"chapters/(\S+)", (ROOT / "_toc.yml").read_text())
    pages = [p.stem for p in (ROOT / "chapters").iterdir() if p.suffix in (".ipynb", ".md")]
    assert sorted(listed) == sorted(pages)


@each(NOTEBOOKS)
def test_was_executed_from_top_to_bottom(path):
    code = cells(path, "code")
    counts = [cell.execution_count for cell in code]
    assert counts == list(range(1, len(code) + 1)), "run `python run.py refresh`"


@each(NOTEBOOKS)
def test_stored_output_is_clean(path):
    outputs = [output for cell in cells(path, "code") for output in cell.outputs]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]
    stored = re.sub(r"[\w+/=]{200,}", "", json.dumps(outputs))
    paths = r"site-packages|ipykernel_\d|/(?:home|Users)/"
    raw = r"widget-view|np\.(?:float|int)64|(?<!\\)\bnan\b"
    assert re.findall(f"{paths}|{raw}", stored) == []


@each(NOTEBOOKS)
def test_has_no_markup_that_jupyterlab_would_show_raw(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    assert re.findall(r"```\{|:::|\{[a-z:]+\}`", prose) == []


@each(LESSONS)
def test_is_a_whole_lesson(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    halves = sorted(path.parent.glob(f"{path.name[:2]}*.ipynb"))
    letter = "ab"[halves.index(path)] if len(halves) > 1 else ""
    assert prose.startswith(f"# {int(path.name[:2])}{letter}. ")
    for part in ("**You will learn to**", "*Study time: about", "## Key points", "glossary.md#"):
        assert part in prose
    code = cells(path, "code")
    solutions = [cell for cell in code if "hide-cell" in cell.metadata.get("tags", [])]
    assert 2 <= prose.count("### Exercise ") == len(solutions) <= 4
    assert all(cell.outputs for cell in solutions)
    figures = [o for cell in code for o in cell.outputs if "image/png" in o.get("data", {})]
    assert len(figures) >= 3
    assert all(figure.metadata["image/png"]["alt"] for figure in figures)


@each(NOTEBOOKS)
def test_opens_on_prose_and_folds_its_imports(path):
    assert nbformat.read(path, 4).cells[0].cell_type == "markdown"
    shown = [cell.source for cell in cells(path, "code") if not cell.metadata.get("tags")]
    assert [source for source in shown if "setup()" in source] == []


@each(NOTEBOOKS)
def test_no_question_is_asked_twice(path):
    """The site remembers an answer by the question's words."""
    keys = re.findall(QUESTION, as_read(path))
    assert len(keys) == len(set(keys))


@each(NOTEBOOKS)
def test_prose_about_code_is_marked_so_that_the_site_can_hide_it(path):
    assert not [c.source for c in cells(path, "markdown") if c.metadata.get("tags")]
    prose = as_read(path)
    assert re.findall(r'<div class="about-code">(?!\n\n).*', prose) == [], "add a blank line"
    for tag in ("div", "span", "details"):
        assert len(re.findall(f"<{tag}[ >]", prose)) == prose.count(f"</{tag}>")


@each(NOTEBOOKS)
def test_the_folded_checking_comes_last_and_starts_a_cell(path):
    headings = re.findall(r"^## (.*)", as_read(path), re.MULTILINE)
    for folded in ("Checking the report", "Further details"):
        assert not [h for h in headings[:-1] if h.startswith(folded)]
        assert not [c.source for c in cells(path, "markdown") if f"\n## {folded}" in c.source]


@each(LESSONS)
def test_has_four_checks_and_a_hint_on_each_exercise(path):
    lesson, *exercises = as_read(path).split("### Exercise ")
    assert len(re.findall(QUESTION, lesson)) >= 4
    assert [e.splitlines()[0] for e in exercises if 'class="sb-hint"' not in e] == []


def test_chapters_6_and_13_give_the_manager_one_precision():
    chapters = Path(__file__).parents[2] / "chapters"
    said = [
        set(re.findall(r"Expect a CV of .*? above it", (chapters / name).read_text("utf-8")))
        for name in ("06b-planning-a-survey.ipynb", "13-choosing-a-method.ipynb")
    ]
    assert len(said[0]) == 1
    assert said[0] == said[1]
