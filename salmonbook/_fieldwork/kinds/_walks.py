"""What surveys of live fish and of redds share: their reaches, and how they were made."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ..._core import blank, checks
from ..._core.checks import all_of
from ..._core.groups import parts_of_streams
from ..design import Result, Settings, serious

HOW_SURVEYED = (
    r"survey(type|mode)|method|platform|complete|partial|coverage|extent|areasurveyed|usage"
)
NO_LIMITS = " A curve gives fewer than were counted, so these data cannot bound the total."
_METHOD = re.compile(r"type|mode|method|platform", re.IGNORECASE)
_USE = re.compile(r"usage", re.IGNORECASE)
"""Such a column also marks the peak among surveys that were all alike."""
_PARTIAL = re.compile(r"\b(partial|incomplete|not complete)", re.IGNORECASE)
_PASSAGE = re.compile(r"weir|sonar|tower|fishway|fence|ladder|counter|video", re.IGNORECASE)

MIXED = serious(
    "Counts from unlike surveys were put together",
    "Surveys from the air and on foot, or of different stretches, see different shares of the run. "
    "Choose the rows of one kind with {}.",
    fixes=[blank("where")],
)
NOT_SURVEYS = serious(
    "Counts of passing fish were taken as surveys",
    "Such counts are added, and not divided by a stream life. Choose the surveys with {}, and work "
    "up the other rows as the kind weir.",
    fixes=[blank("where")],
)
PARTIAL = serious(
    "Partial surveys were taken as whole ones",
    "Their counts are too low, and so is the estimate. Take them as missed with {}.",
    fixes=[blank("missed_when")],
    runs_low=True,
)


def methods_used(results: Sequence[Result]) -> list[str]:
    """The kinds of survey that the first column to name them has, in the whole file."""
    for heading in filter(_METHOD.search, results[0].remarks):
        words = (word for result in results for word in result.remarks[heading] if word)
        return list({word.casefold(): word for word in words}.values())
    return []


def check_methods(result: Result, counts: pd.Series) -> None:
    mixed, partial = [], []
    for heading, cells in result.remarks.items():
        words = set(cells[counts.notna().to_numpy()]) - {""}
        if some := sorted(filter(_PARTIAL.search, words)):
            partial.append(f"Column {heading!r} has {checks.listed(some)}.")
        if (some_pass := sorted(filter(_PASSAGE.search, words))) and _METHOD.search(heading):
            result.check(NOT_SURVEYS, True, f"Column {heading!r} has {checks.listed(some_pass)}.")
        whole = {word.casefold(): word for word in sorted(words) if word not in some}
        if len(whole) > 1 and not _USE.search(heading):
            mixed.append(f"Column {heading!r} has {checks.listed(list(whole.values()))}.")
    result.check(MIXED, mixed, " ".join(mixed))
    result.check(PARTIAL, partial, " ".join(partial))


def reaches_of(result: Result) -> dict[str, pd.DataFrame]:
    """The rows of each reach or site of a stream, by name. An undivided one has the name ""."""
    parts = [part for part in parts_of_streams(result.rows) if part not in result.keys]
    if not parts:
        return {"": result.rows}
    grouped = result.rows.groupby(parts, dropna=False, sort=False)
    return {", ".join(map(str, names)): rows for names, rows in grouped}


def assumed(given: Settings, name: str, unit: str = "") -> str:
    def values(value: Any) -> str:
        if not isinstance(value, Mapping):
            return f"{value:g}{unit}"
        return checks.listed(list(value), lambda key: f"{value[key]:g}{unit} for {key}")

    error = given[f"{name}_se"]
    return f"{values(given[name])} ({'taken as known' if error is None else f'SE {values(error)}'})"


def of_schedule(errors: Sequence[str]) -> str:
    """Sentences for the methods, on what an interval about trapezoids allows for."""
    return (
        f" It allows for error in {all_of([*errors, 'the survey schedule'])}. The schedule "
        "adds error on top of the stated errors, because nobody sees the days between surveys. "
        "The formula for that error is salmonbook's own, and includes a constant estimated from "
        "the records of three pink salmon weirs."
    )


def how_repeats_combined(given: Settings) -> str:
    """A sentence for the methods, with a space before it, or nothing."""
    how = {"mean": "mean", "max": "highest", "sum": "sum"}.get(given["repeats"])
    return f" Where counts shared a date, we took their {how}." if how else ""
