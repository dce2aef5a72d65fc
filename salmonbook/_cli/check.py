"""``salmonbook check``: recompute the reports."""

import argparse
import textwrap
from typing import Any

import pandas as pd

from .._core.files import write_csv
from .._core.notices import collected
from ..reproduce._claims import CHECKED, NO_CHECK, UNCHECKED
from ..reproduce._ledger import REPORTS, ledger
from ..reproduce._tables import load

HELP = "recompute the reports, and say what differs and why"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("report", nargs="?", choices=REPORTS, help="one report (default: all)")
    parser.add_argument("--csv", metavar="FILE", help="also write every row to FILE")
    parser.add_argument(
        "--daily-counts",
        metavar="FILE",
        help="a CSV file of Bue's daily counts, to recompute bue1998's Tables 1 and 2; its "
        "columns are stream, date, weir, new_dead, ground_live and aerial_live",
    )


def run(asked: argparse.Namespace) -> None:
    with collected() as notices:
        rows = ledger(asked.report, daily_counts=asked.daily_counts)
    if asked.csv:
        write_csv(rows, asked.csv, overwrite=asked.overwrite)
    differing = rows[rows["status"] == "differs"]
    causes = load("ledger/causes")
    causes = causes[causes["cause"].isin(differing["cause"])]
    checked = rows["status"].isin(CHECKED).sum()
    print(f"{len(differing):,} of the {checked:,} printed results that can be checked differ.")
    for notice in notices:
        print(f"\n{textwrap.fill(notice.message, 100)}")
    _print_causes(differing, causes)
    _print_counts(rows)
    _print_rows(differing, causes)
    if asked.csv:
        print(f"\nAll {len(rows):,} rows are in {asked.csv}.")


def _indented(text: str) -> str:
    return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="    ")


def _pair(row: Any) -> str:
    return f"printed {row.printed}, computed {row.computed:.7g}"


def _print_causes(differing: pd.DataFrame, causes: pd.DataFrame) -> None:
    for size, title in (("gap", "Causes that matter"), ("slip", "Slips that change no conclusion")):
        chosen = causes[causes["size"] == size]
        print(f"\n{title}: {len(chosen) or 'none'}")
        for cause in chosen.itertuples():
            own = differing[differing["cause"] == cause.cause]
            count = "1 row" if len(own) == 1 else f"{len(own)} rows"
            print(f"  {cause.cause} ({cause.report}, {count})")
            print(_indented(cause.meaning))
            for row in own[own["quantity"] == cause.example].head(1).itertuples():
                print(_indented(f"{row.quantity}: {_pair(row)}"))


def _print_counts(rows: pd.DataFrame) -> None:
    groups = {"Checked": CHECKED, "Cannot be checked": UNCHECKED, "Nothing to check": NO_CHECK}
    counts = pd.crosstab(rows["status"], rows["report"]).rename_axis(index=None, columns=None)
    parts = {name: counts.reindex(statuses, fill_value=0) for name, statuses in groups.items()}
    print(f"\n{pd.concat(parts).to_string()}")


def _print_rows(differing: pd.DataFrame, causes: pd.DataFrame) -> None:
    for cause in causes["cause"]:
        print(f"\n{cause}")
        for row in differing[differing["cause"] == cause].itertuples():
            print(f"  {row.report}, {row.where}: {row.quantity}: {_pair(row)}")
            print(_indented(row.note))
