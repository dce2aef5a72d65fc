"""``salmonbook chapters``: copy the book to a reader's own folder."""

import argparse
import os
from pathlib import Path

from .._core import Notice
from .._core.files import save_whole, shipped
from .._core.notices import ExistingFileError
from .._fieldwork.commands import quoted
from .api_page import written_out

HELP = "copy the notebooks and templates to a folder"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="where to put them")


def run(asked: argparse.Namespace) -> None:
    count = copy_chapters(asked.folder, overwrite=asked.overwrite)
    print(f"Copied {count} files to {asked.folder}. To open them in JupyterLab, run:")
    print("  python -m pip install jupyterlab")
    print(f"  python -m jupyterlab {quoted(asked.folder)}")
    print("Then start with 00-welcome.ipynb.")


def copy_chapters(folder: str, *, overwrite: bool) -> int:
    """Copy the pages and templates, and return their number. If any is in the way, copy none."""
    target = Path(folder)
    pages = [p for p in shipped("chapters").iterdir() if p.suffix in (".ipynb", ".md")]
    templates = (shipped("data") / "templates").glob("*.csv")
    plan = {target / p.name: p.read_bytes() for p in pages}
    plan |= {target / "templates" / p.name: p.read_bytes() for p in templates}
    plan[target / "api.md"] = written_out(plan[target / "api.md"].decode()).encode()

    def is_same(copy: Path) -> bool:
        return copy.is_file() and copy.read_bytes() == plan[copy]

    needed = sorted(copy for copy in plan if not is_same(copy))
    in_the_way = [copy for copy in needed if os.path.lexists(copy)]
    if in_the_way and not overwrite:
        more = f" and {len(in_the_way) - 1} more" if len(in_the_way) > 1 else ""
        raise ExistingFileError(
            Notice(
                "file-exists",
                f"Nothing was copied, because that would replace {in_the_way[0]}{more}.",
                "Choose another folder, or pass --overwrite.",
            )
        )
    (target / "templates").mkdir(parents=True, exist_ok=True)
    for copy in needed:
        save_whole(plan[copy], copy, follow_link=False)
    return len(needed)
