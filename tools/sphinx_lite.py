"""A Sphinx extension that adds JupyterLite under ``lite/``, and a button to each notebook's page.

It runs on the Python that ``runtime.py`` has put in the site.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

import nbformat
from sphinx.application import Sphinx

ROOT = Path(__file__).resolve().parent.parent
PARTS = ROOT / "tools" / "lite"
APPS = ("notebooks", "tree", "edit")
KERNEL = "@jupyterlite/pyodide-kernel-extension"
BUILT_IN = ["numpy", "scipy", "pandas", "matplotlib", "ipython", "micropip"]
# From the kernel's worker, which is in lite/extensions/KERNEL/static/, to the runtime.
FROM_WORKER = "../../../../../runtime/"
BUTTON = """<span class="sb-run">
<a href="../lite/notebooks/index.html?path={name}">Run this {kind}</a>
<span role="status">(60 MB download)</span></span>"""


def settings(runtime: dict[str, Any]) -> dict[str, Any]:
    """The kernel loads every package as it starts, so no chapter needs an install cell."""
    pyodide = urljoin("/runtime/", runtime["pyodide"] + "pyodide.js")
    wheels = [FROM_WORKER + wheel for wheel in runtime["wheels"].values()]
    kernel = {
        "pyodideUrl": f"./..{pyodide}" if pyodide.startswith("/") else pyodide,
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": BUILT_IN + wheels},
    }
    return {
        "jupyter-lite-schema-version": 0,
        "jupyter-config-data": {
            "appName": "salmonbook",
            "appUrl": "./tree",
            "exposeAppInBrowser": True,
            "litePluginSettings": {f"{KERNEL}:kernel": kernel},
        },
    }


def for_lite(path: Path) -> str:
    """JupyterLite fails on Markdown output that is stored as a list of lines, so join them."""
    notebook = nbformat.read(path, 4)
    notebook.metadata.kernelspec.update(name="python", display_name="Python (Pyodide)")
    return json.dumps(notebook)


def build(site: Path) -> None:
    runtime = json.loads((site / "runtime" / "runtime.json").read_text("utf-8"))
    lite = site.resolve() / "lite"
    shutil.rmtree(lite, ignore_errors=True)
    with tempfile.TemporaryDirectory() as name:
        source = Path(name)
        shutil.copytree(ROOT / "data" / "templates", source / "files" / "templates")
        for notebook in (ROOT / "chapters").glob("*.ipynb"):
            (source / "files" / notebook.name).write_text(for_lite(notebook), "utf-8")
        shutil.copy(PARTS / "overrides.json", source)
        (source / "jupyter-lite.json").write_text(json.dumps(settings(runtime)), "utf-8")
        command = [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", str(lite)]
        command += ["--no-sourcemaps", "--no-unused-shared-packages"]
        command += [f"--apps={app}" for app in APPS]
        done = subprocess.run(command, cwd=source, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"JupyterLite could not be built:\n{done.stdout}{done.stderr}")
    shutil.copy(PARTS / "chapter.js", lite / "notebooks")
    page = lite / "notebooks" / "index.html"
    # With no icon named, a browser looks for one at the host's root, outside the book's folder.
    icon = '<link rel="icon" href="../../_static/favicon.svg"></head>'
    script = '<script type="module" src="chapter.js"></script></body>'
    html = page.read_text("utf-8").replace("</head>", icon).replace("</body>", script)
    page.write_text(html, "utf-8")


def add_button(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if context.get("page_source_suffix") == ".ipynb" and "body" in context:
        name = f"{Path(page).name}.ipynb"
        kind = "chapter" if re.match(r"(?!00)\d\db?-", name) else "page"
        button = BUTTON.format(name=name, kind=kind)
        bar = '<div class="sb-bar">'  # from sphinx_course.py
        context["body"] = context["body"].replace(bar, bar + button)


def on_finish(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.format == "html":
        build(Path(app.outdir))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", add_button)
    app.connect("build-finished", on_finish, priority=600)  # after the runtime
    return {"parallel_read_safe": True}
