"""The files that come with the package, and those that it writes."""

import os
import re
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from .._core import checks
from .._core.notices import ExistingFileError
from .notices import Code, Fix, Notice, Phrase

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def shipped(folder: str) -> Path:
    """``data`` or ``chapters``: inside a wheel, or beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    inside = package / "_shipped" / folder
    return inside if inside.is_dir() else package.parent / folder


def _as_text(cell: Any) -> Any:
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return "'" + cell
    return cell


def csv_text(rows: pd.DataFrame) -> str:
    """The table as CSV, with an apostrophe before any text that would run as a formula."""
    if any(rows.index.names) or not pd.api.types.is_integer_dtype(rows.index):
        rows = rows.reset_index(allow_duplicates=True)
    safe = rows.rename(columns=_as_text)
    for position, dtype in enumerate(safe.dtypes):
        if dtype.kind not in "iufbMm":
            safe.isetitem(position, safe.iloc[:, position].astype(object).map(_as_text))
    # With this line ending, text that holds either of its characters is quoted.
    return safe.to_csv(index=False, lineterminator="\r\n")


def write_csv(
    rows: pd.DataFrame,
    path: str | os.PathLike[str],
    *,
    overwrite: bool = False,
    excel: bool = False,
) -> None:
    """Write a table as UTF-8 CSV.

    Text that a spreadsheet would run as a formula gets a leading apostrophe. A file that
    exists is replaced only with ``overwrite=True``. With ``excel=True`` the file starts with a
    byte-order mark, without which Excel garbles accents.
    """
    if not isinstance(rows, pd.DataFrame):
        raise Code("not-a-table").error(
            f"rows is {checks.shown(rows)}.", "Pass a pandas table, then the file name."
        )
    save_text(csv_text(rows), path, "result.csv", overwrite, "utf-8-sig" if excel else "utf-8")


def save_text(text: str, path: Any, example: str, overwrite: bool, encoding: str = "utf-8") -> None:
    if not isinstance(path, str | os.PathLike):
        remedy = f"Pass a file name, such as {example!r}."
        raise Code("not-a-path").error(f"path is {checks.shown(path)}.", remedy)
    if not overwrite and os.path.lexists(path):
        remedy = Phrase("Choose another name, or allow it with {}.", Fix({"overwrite": True}))
        raise ExistingFileError(Notice("file-exists", f"{path} exists.", remedy))
    save_whole(text.encode(encoding), path)


def save_whole(content: bytes, path: str | os.PathLike[str], *, follow_link: bool = True) -> None:
    """Write a draft beside the file and then rename it, so that a failure leaves the old file."""
    target = Path(os.path.realpath(path) if follow_link else path)
    # JupyterLite decides how to store a file by its ending, so the draft has the same one.
    draft = target.parent / f"saving-{os.urandom(6).hex()}{target.suffix}"
    exists = follow_link and os.path.exists(path)
    try:
        if exists and not os.path.isfile(path):  # a pipe or a device must not be replaced
            Path(path).write_bytes(content)
            return
        with open(draft, "xb") as file:
            if exists:
                open(target, "ab").close()  # a read-only file is refused
                with suppress(OSError):  # some drives have no permissions
                    shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        failure: Any = OSError(error.errno, error.strerror, os.fspath(path))
        remedy = "Close it if another program has it open, or save it somewhere else."
        failure.notice = Notice("not-saved", f"Could not save {path}: {error.strerror}.", remedy)
        raise failure from None
    finally:
        with suppress(OSError):
            draft.unlink()
