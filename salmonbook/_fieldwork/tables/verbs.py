"""What a reader can say about a file: recode, add columns, subtract, count once and tally.

Each is written once, and serves every kind for which it has a meaning.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._core import Code, Floats, about
from ..._core.groups import crossed, series_of
from ..._core.notices import Fix
from ..sheets.cells import as_text
from ..sheets.numerals import is_missing, whole
from ..wording import plural
from .account import REPEAT
from .layout import Layout, Options, Parsed
from .matching import matcher, matching, needed_position, position_of
from .numbers import check_numbers, read_numbers, warn_of_codes
from .running_totals import in_time_order, with_every_row
from .table import Column, Columns, Flags, Table

ONE_A_ROW = "one a row"
"""The heading of the count that a log without one is given."""


def _refuse(option: str, table: Table, reason: str) -> NoReturn:
    problem = about(option, f"has no meaning for {table.origin.name}, {reason}.")
    raise Code("needless-option").error(problem, "Leave it out.")


def recoded(table: Table, recode: Mapping[str, Mapping[Any, Any]]) -> Table:
    """Put the reader's words for ours. Each cell is changed at most once."""
    for heading, words in recode.items():
        if (position := position_of(table, heading)) is None:
            continue
        column, codes = table.column(position, table.body), table.codes.copy()
        for theirs, ours in words.items():
            if not (rows := column.rows[column.where(matcher([theirs]))]).size:
                continue
            table.account.recoded.add((heading, theirs))
            codes[rows, position] = len(table.words) if as_text(ours) else 0
            table = replace(table, words=[*table.words, as_text(ours)])
            change = f"{as_text(theirs) or 'A blank'} was read as {as_text(ours) or 'a blank'}"
            table.account.steps.append(f"{change} in {plural(len(rows), 'row')} of {heading}.")
        table = replace(table, codes=codes)
    return table


def check_recoded(tables: Sequence[Table], recode: Mapping[str, Mapping[Any, Any]] | None) -> None:
    """A heading or a word that no file has is probably a slip."""
    for heading, words in (recode or {}).items():
        table = next((t for t in tables if position_of(t, heading) is not None), tables[0])
        column = table.column(needed_position(table, "recode", heading, words), table.body)
        for word in words:
            if not any((heading, word) in each.account.recoded for each in tables):
                matching(column, [word], "recode")


def ones(table: Table, columns: Columns) -> Columns:
    """The count for a log that has none."""
    lead = columns[table.lead]
    each = replace(lead.reworded(["1"], np.zeros_like(lead.rows)), heading=ONE_A_ROW, position=-1)
    absent = [name for name, field in table.fields.items() if field.tallies and name not in columns]
    table.account.steps += ["With no column of counts, each row counted as one."][: len(absent)]
    return dict.fromkeys(absent, each)


def summed(terms: list[tuple[int, Column]], name: str, options: Options) -> Column:
    """A sum or difference of columns, which is blank where any of them is."""
    columns = {str(place): column for place, (_, column) in enumerate(terms)}
    field = terms[0][1].table.fields[name]
    values = read_numbers(columns, dict.fromkeys(columns, field), options.decimal).values()
    known = ~np.isnan(list(values)).all(axis=0)
    for (sign, column), each in zip(terms, values, strict=True):
        # A number that is taken off, and is itself negative, would be added.
        check_numbers(column, each, replace(field, negative=field.negative and sign > 0))
        if options.missing is None:
            warn_of_codes(column, each, field)
        column.flag(column.blank & known, "blank-term").warn(
            ", so the count of its row was taken as missed.",
            fixes=[Fix({"recode": {str(column.heading): {"": 0}}}, "if a blank means none")],
        )
    total = sum(sign * each for (sign, _), each in zip(terms, values, strict=True))
    which, numbers = pd.factorize(total, use_na_sentinel=False)
    texts = ["" if np.isnan(number) else as_text(float(number)) for number in numbers]
    heading = " ".join(f"{'+' if sign > 0 else '-'} {c.heading}" for sign, c in terms)[2:]
    return replace(terms[0][1].reworded(texts, which), heading=heading)


def subtracted(values: dict[str, Floats], table: Table, rows: Flags) -> dict[str, Floats]:
    """These rows are subtracted, whether or not the file gave them a minus sign."""
    net = [name for name in values if table.fields[name].flow and table.fields[name].negative]
    if not net:
        _refuse("subtract", table, "whose counts cannot be negative")
    return {name: np.where(rows, 0 - np.abs(values[name]), values[name]) for name in net}


def repeats(frame: pd.DataFrame, names: NDArray[Any]) -> Flags:
    """The rows whose identifier came earlier in the same series. A blank is no identifier."""
    order = np.argsort(frame.filter(["date", "survey"]).to_numpy()[:, :1].ravel(), kind="stable")
    order = order if order.size else np.arange(len(frame))
    again = np.empty(len(frame), dtype=bool)
    again[order] = pd.Index(crossed(series_of(frame), names)[order]).duplicated()
    return again & (names != "")


def counted_once(parsed: Parsed, heading: str) -> pd.DataFrame:
    table, columns, frame = parsed
    position = needed_position(table, "once", heading, None)
    column = table.column(position, columns[table.lead].rows)[frame.index]
    names = column.each(lambda word: "" if is_missing(word) else whole(word).casefold())
    column.flag(names == "", "no-identifier").warn(", so its row could not be matched to others.")
    again = repeats(frame, names)
    column.record(again, REPEAT)
    elsewhere = repeats(frame.drop(columns=["reach", "site"], errors="ignore"), names) & ~again
    column.flag(elsewhere, "shared-identifier").warn(
        ", which another reach or site has too. It was counted in each.",
        "If they are one and the same, the estimate is too high: mend the place.",
    )
    table.account.steps.append(f"Each {column.heading} was counted once, in its earliest row.")
    if table.rows_may_repeat:
        return frame[~again]
    # The row still shows that there was a survey that day.
    counts = [name for name in frame if table.fields[name].holds == "number"]
    down = (frame[counts] < 0).any(axis=1)
    falls_back = down.groupby(crossed(series_of(frame), names)).transform("any").to_numpy()
    column.flag(again & falls_back, "no-direction").warn(
        ", which has a row that is subtracted. Only its earliest row was counted.",
        "If that fish fell back or came up again, add up the rows instead of counting it once.",
    )
    return frame.assign(**{name: frame[name].where(~again, 0) for name in counts})


def added_up(parsed: Parsed, *, blank_spoils: bool = False) -> pd.DataFrame:
    """A row for each day, hour, survey or stratum, with the sum of its rows' counts."""
    table, columns, frame = parsed
    counts = [name for name in frame if table.fields[name].holds == "number"]
    if "se" in counts:
        _refuse("tally", table, "since standard errors do not add")
    moment, sums = series_of(frame, frame.columns.difference(counts)), {}
    for name in counts:
        blank = frame[name].isna().to_numpy()
        known = np.bincount(moment, ~blank)[moment] > 0
        sums[name] = np.where(known, np.bincount(moment, frame[name].fillna(0))[moment], np.nan)
        if blank_spoils and table.fields[name].required:
            sums[name][np.bincount(moment, blank)[moment] > 0] = np.nan
        elif table.fields[name].required or table.fields[name].tallies:
            columns[name][frame.index].flag(blank & known, "partly-counted").warn(
                ", and was added as none, since the rows that it goes with have counts."
            )
    unit = "hour" if "hour" in frame else "day" if "date" in frame else table.lead
    table.account.steps.append(f"The rows were added up by {unit}.")
    frame = frame.assign(**sums)[~pd.Index(moment).duplicated()]
    return frame if blank_spoils or "date" not in frame else frame.iloc[in_time_order(frame)[0]]


def with_skipped(parsed: Parsed, meaning: str | None) -> pd.DataFrame:
    """Give a row to each day or hour that has none, between a series' first and last."""
    table, columns, frame = parsed
    flows = [name for name in frame if table.fields[name].flow]
    if not flows:
        return _refuse("skipped", table, "which need not have a row a day") if meaning else frame
    filled = with_every_row(frame, flows, 0 if meaning == "zero" else np.nan)
    if skipped := len(filled) - len(frame):
        those = plural(skipped, "hour" if "hour" in frame else "day")
        if meaning is None:
            raise Code("skipped-rows").question(
                f"Between its first and last rows, {table.origin.name} has none for {those}.",
                fixes=[
                    Fix({"skipped": "zero"}, "if somebody was counting, and there were no fish"),
                    Fix({"skipped": "missed"}, "if nobody was counting"),
                ],
            )
        table.account.steps.append(f"Taken as {meaning}: {those} with no row.")
    return filled


def follow(parsed: Parsed, layout: Layout, options: Options) -> pd.DataFrame:
    """Apply the verbs that act on whole records."""
    if options.is_log and options.cumulative:
        _refuse("cumulative", parsed.table, "if it is a log")
    if options.once is not None:
        parsed = parsed._replace(frame=counted_once(parsed, options.once))
    if parsed.table.rows_may_repeat or layout.dates_repeat:
        if options.tally and not layout.is_part:
            _refuse("tally", parsed.table, "in which a row is a fish")
        return parsed.frame
    if options.is_log or (layout.has_parts and layout.has_parts(parsed, options)):
        parsed = parsed._replace(frame=added_up(parsed, blank_spoils=not options.is_log))
    return (
        with_skipped(parsed, options.skipped) if options.is_log or options.skipped else parsed.frame
    )
