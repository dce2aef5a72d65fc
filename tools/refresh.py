"""Execute notebooks in place, and store only what is the same on every run."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from traitlets.config import Config

from salmonbook.display._questions import SCRIPT

CHAPTERS = Path(__file__).resolve().parent.parent / "chapters"
WIDGET = "application/vnd.jupyter.widget-view+json"
FOLDED = ("## Checking the report", "## Further details")
METADATA = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python", "file_extension": ".py", "pygments_lexer": "ipython3"},
}


def fold(cell: nbformat.NotebookNode) -> None:
    """Make JupyterLab fold what the site folds."""
    tags = cell.metadata.get("tags", [])
    cell.metadata = {"tags": tags} if tags else {}
    if "hide-cell" in tags:
        cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": True}
        cell.metadata["collapsed"] = True
    elif {"hide-input", "remove-input"} & set(tags):
        cell.metadata["jupyter"] = {"source_hidden": True}
    elif cell.cell_type == "markdown" and cell.source.startswith(FOLDED):
        cell.metadata["jp-MarkdownHeadingCollapsed"] = True


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata = nbformat.from_dict(METADATA)
    NotebookClient(
        notebook,
        config=Config({"KernelManager": {"transport_encryption": "auto"}}),
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        fold(cell)
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            # A stored widget has no model, and JupyterLab would show that error, not the HTML.
            data.pop(WIDGET, None)
            # Jupyter would not run a stored script, and the site has its own copy.
            if "text/markdown" in data:
                data["text/markdown"] = SCRIPT.sub("", data["text/markdown"])
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for notebook_path in [Path(name) for name in sys.argv[1:]] or sorted(CHAPTERS.glob("*.ipynb")):
        start = time.perf_counter()
        refresh(notebook_path)
        print(f"{notebook_path.name}: {time.perf_counter() - start:.1f} s", flush=True)
