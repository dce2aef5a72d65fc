"""A Sphinx extension that boxes and folds the parts of a lesson, which are plain Markdown."""

import re
from importlib.resources import files
from typing import Any

from docutils import nodes
from myst_nb.sphinx_ import HideCodeCellNode
from sphinx.application import Sphinx

from salmonbook.display._questions import SCRIPT

OBJECTIVES = "You will learn to"
STUDY_TIME = "Study time"
AUDIT = re.compile(r"Checking the reports?|Further details")
CONTROLS = '<div class="sb-bar"></div>'


def raw(html: str) -> nodes.raw:
    return nodes.raw("", html, format="html")


def fold(kind: str, summary: str, content: list[nodes.Node]) -> list[nodes.Node]:
    opening = f'<details class="{kind}"><summary>{summary}</summary>'
    return [raw(opening), *content, raw("</details>")]


def box_objectives(tree: nodes.document) -> None:
    for title in list(tree.findall(nodes.paragraph)):
        points = title.next_node(descend=False, siblings=True)
        if title.astext() == OBJECTIVES and isinstance(points, nodes.bullet_list):
            box = nodes.container(classes=["sb-objectives"], is_div=True)
            title.parent.remove(points)
            title.parent.replace(title, box)
            box.extend([title, points])


def fold_audit(tree: nodes.document) -> None:
    for section in tree.findall(nodes.section):
        if AUDIT.fullmatch(section[0].astext()):
            section[1:] = fold("sb-audit", "Show the details", section[1:])


def put_reasoning_first(tree: nodes.document) -> None:
    """MyST-NB folds a solution's code and output together, with the code on top."""
    for cell in list(tree.findall(nodes.container)):
        if "tag_hide-cell" in cell["classes"]:
            code, *output = cell[0].children
            content = [*output, *fold("sb-code", "Show the code", [code])]
            cell[:] = fold("sb-solution", "Show the solution", content)


def add_controls(tree: nodes.document) -> None:
    """Keep a line for the controls, after the story and before the first code or question."""
    cells = [c for c in tree.findall(nodes.container) if c.get("nb_element") == "cell_code"]
    with_code = [cell for cell in cells if "tag_remove-input" not in cell["classes"]]
    times = [p for p in tree.findall(nodes.paragraph) if p.astext().startswith(STUDY_TIME)]
    if times:
        times[0].parent.insert(times[0].parent.index(times[0]) + 1, raw(CONTROLS))
    elif cells:
        _, *sections = tree.findall(nodes.section)
        below = (with_code or sections)[0]
        below.parent.insert(below.parent.index(below), raw(CONTROLS))


def name_the_imports(tree: nodes.document) -> None:
    for folded in tree.findall(HideCodeCellNode):
        if folded.astext().startswith(("import ", "from ")) and len(folded.parent) == 1:
            folded["prompt_show"], folded["prompt_hide"] = "Show the imports", "Hide the imports"


def drop_question_scripts(tree: nodes.document) -> None:
    """A page loads the script once, from a file."""
    for node in list(tree.findall(nodes.raw)):
        if SCRIPT.match(node.astext()):
            node.parent.remove(node)


def shape(app: Sphinx, tree: nodes.document, page: str) -> None:
    box_objectives(tree)
    add_controls(tree)
    name_the_imports(tree)
    fold_audit(tree)
    put_reasoning_first(tree)
    drop_question_scripts(tree)


def add_question_script(app: Sphinx, config: Any) -> None:
    config.html_static_path.append(str(files("salmonbook.display") / "_question.js"))
    app.add_js_file("_question.js")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_question_script)
    app.connect("doctree-resolved", shape)
    return {"parallel_read_safe": True}
