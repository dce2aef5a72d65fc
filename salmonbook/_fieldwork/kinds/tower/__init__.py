"""Counts of part of each hour at a tower."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...._core import COLOURS, Code, Estimate, Fix, InputError
from ...._core.checks import listed
from ...._core.notices import Phrase, Placeholder
from ...._counts.hourly import LONGEST_GAP
from ...._counts.missed_days import UNBOUNDED
from ...._counts.tower import METHODS, VARIANCES, total_of_sites, tower_passage
from ... import drawing
from ...design import Drawing, Kind, Methods, Result, Settings, caution, estimated, serious
from ...settings import Setting
from ...wording import date_range, day, plural, with_interval
from .. import _passage
from .._passage import LEFT_OUT_ENDS
from .layouts import LAYOUT

SETTINGS = (
    Setting(
        "minutes_counted",
        "Minutes counted in each hour",
        "The length of one count. Give 60 if the whole hour was counted, or the counts are "
        "already expanded.",
        required=True,
        placeholder="MINUTES",
        limits=(0, 60),
        positive=True,
    ),
    Setting(
        "filled_cv",
        "CV of the filled fish",
        "How far you doubt the fish put into missed hours, as a share of them: 0.5 for about a "
        "half either way. The counts cannot show what fish did in a flood.",
        placeholder="CV",
    ),
    Setting(
        "variance",
        "Variance formula",
        "V2 compares each hour with the next. V5 compares five in a row, and so takes less of the "
        "daily rush for error.",
        "text",
        default="v2",
        choices=VARIANCES,
    ),
    Setting(
        "method",
        "Method for missed hours",
        "This book's, or ADF&G's (Tyers 2015), whose interval allows little for the filling.",
        "text",
        default="book",
        choices=METHODS,
    ),
)
CHECKS = {
    "repeated-rows": None,
    "gap-in-run": serious("A gap in the counts may hide the peak", runs_low=True),
    "blind-zeros": serious(
        "Some zeros may be missed counts",
        "If the file has a column for visibility, {:pass}.",
        fixes=[Fix({"missed_when": {"HEADING": Placeholder("VALUE")}})],
        runs_low=True,
    ),
    "rough-pattern": caution("The daily pattern is poorly known"),
    "missed-hours": None,
}
FILLED_ENDS = caution(
    "Blank days at the ends of the season were filled in",
    "They were given the level of the nearest counted day, which is little more than a guess. If "
    "the tower was not meant to be open, delete those rows.",
)
TOO_WIDE = serious(UNBOUNDED, "Look for other evidence of the fish in the missed hours.")
OTHER_MINUTES = serious(
    "The file gives other minutes than the ones stated",
    "If that column is the length of each count, the estimate is wrong. Correct the minutes. If "
    "they vary, expand each count to an hour in the file, and {:pass}.",
    fixes=[Fix({"minutes_counted": 60})],
)


class Passage(NamedTuple):
    days: pd.DataFrame
    """The strata of `tower_passage`."""
    hours_missed: int


def analyse(result: Result[Passage], given: Settings) -> None:
    rows, made = result.rows, result.rows.dropna(subset="count")
    if made.empty:
        raise InputError(_passage.ALL_BLANK)
    if (twice := rows.duplicated(["date", "hour"])).any():
        raise Code("repeated-hour").error(
            f"An hour has more than one row on {listed(rows['date'][twice].unique(), day)}.",
            Phrase(
                "Remove the repeat or, if the file is a log, {:pass}. If the rows are of two "
                "banks, name them in a column headed Site.",
                Fix({"tally": True}),
            ),
        )
    first, last = made["date"].min(), made["date"].max()
    too_long = max(first - rows["date"].min(), rows["date"].max() - last).days > LONGEST_GAP
    _passage.check_blank_ends(result, made, LEFT_OUT_ENDS if too_long else FILLED_ENDS)
    if too_long:
        rows = made
    passage = tower_passage(
        rows["count"].to_numpy(),
        dates=rows["date"].to_numpy(),
        hours=rows["hour"].to_numpy(),
        **{each.name: given[each.name] for each in SETTINGS if given[each.name] is not None},
    )
    passage.notes = ()  # the sentence and the methods say the same
    days = passage.strata
    assert days is not None
    hours = int(np.ptp((rows["date"] - first).dt.days * 24 + rows["hour"])) + 1
    missed, filled = hours - len(made), days["filled"].sum()
    result.conclude(passage, Passage(days, missed))
    result.facts = {"Hours counted": len(made), "Hours missed": missed, "Filled in": round(filled)}
    which = f"{len(made):,} of the" if missed else "each of"
    result.sentence = (
        f"From {date_range(rows['date'].min(), rows['date'].max())}, we counted for "
        f"{given['minutes_counted']:g} minutes in {which} {hours:,} hours, and estimated a net "
        f"passage of {with_interval(passage, result.limits)}."
    )
    if missed:
        result.sentence += (
            f" Of these, {filled:,.0f} ({filled / max(passage.value, 1):.0%}) were filled in for "
            f"{plural(missed, 'missed hour')}."
        )
        _passage.check_bounded(result, passage, TOO_WIDE)
    _passage.check_filling(
        result, days, f"{missed:,} of {hours:,} hours were missed." if missed else ""
    )
    _passage.check_ends(result, days[days["hours_counted"] > 0])
    _passage.check_downstream(result)
    stated_minutes = given["minutes_counted"]
    for heading, minutes in _passage.remarked(result, "min|dur").items():
        other = minutes[(minutes > 0) & (minutes != stated_minutes) & result.rows["count"].notna()]
        found = listed(np.unique(other), "{:g}".format) if other.size else ""
        detail = f"Column {heading!r} has {found}, and {stated_minutes:g} was used."
        result.check(OTHER_MINUTES, found and stated_minutes < 60, detail)


def _are_banks(results: Sequence[Result[Passage]]) -> bool:
    return "site" in results[0].keys and len({each.keys.get("stream") for each in results}) == 1


def total(results: Sequence[Result[Passage]], given: Settings) -> Estimate | None:
    sites = [result.estimate for result in results if result.estimate and result.limits]
    return total_of_sites(sites) if _are_banks(results) and len(sites) == len(results) else None


def _how(results: Sequence[Result[Passage]], given: Settings) -> str:
    """The filling, the variance and the limits, each with its author."""
    missed = any(result.details.hours_missed for result in estimated(results))
    if not any(result.limits for result in results):
        return " Filling was by salmonbook's own method, and has no interval." if missed else ""
    text = (
        " The sampling variance was V5, from differences of five hours in a row (Wolter 1984, as "
        "advised by Reynolds et al. 2007)."
        if given["variance"] == "v5"
        else " The sampling variance was V2, from differences between successive hours of each "
        "day (Tyers 2015)."
    )
    if given["method"] == "tyers":
        return text + (
            " Missed counts were filled as in Tyers (2015), but with days that began at midnight. "
            "A day was scaled up if its counted hours usually carried a quarter of its fish, and "
            "otherwise took the mean of nearby days and the largest of their variances. The 95% "
            "interval is normal. It allows for sampling within the hours, and only by those rules "
            "for the filling."
            if missed
            else " The 95% interval is normal, and allows for sampling within the hours alone."
        )
    return text + (
        " The rest is salmonbook's own method, which has had no peer review. A missed hour was "
        "filled from its day's level and that hour's usual share of a day, and a day with too few "
        "counts by a straight line between its neighbours. The sampling variance was taken from "
        "the counted hours, and scaled up with their day. The standard error and 95% interval add "
        "to it the errors of filling hours and of filling days, each measured by hiding counts "
        "elsewhere in the season. Fish in hours that were counted on under two days, in effect, "
        "were given a CV of 100%. Limits for the filled fish were set on the square-root scale."
        if missed
        else " The 95% interval allows for sampling within the hours alone. By salmonbook's own "
        "choice it is lognormal, unless the standard error exceeds the estimate."
    )


def describe(results: Sequence[Result[Passage]], given: Settings) -> Methods:
    minutes = given["minutes_counted"]
    methods = (
        f"Fish were counted for {minutes:g} minutes of each hour, and each count was multiplied by "
        f"{60 / minutes:.3g} (Cousens et al. 1982).{_how(results, given)}"
    )
    assumptions = [
        "The crew saw every fish, and named its species rightly, in the minutes that it counted.",
        "Nothing is added for fish that passed before the tower opened or after it closed.",
    ]
    if any(result.details.hours_missed for result in estimated(results)):
        if given["filled_cv"]:
            methods += f" We gave the filled fish a further CV of {given['filled_cv']:.0%}."
        assumptions.append("Fish moved in the missed hours as they did in the counted ones.")
    if "shift" in results[0].headings:
        assumptions.append("Where the file gives its shifts no times, the first began at midnight.")
    if _are_banks(results):
        assumptions.append(
            "In a total, no fish passed two sites. Their errors add in full, which errs wide."
        )
    return Methods(
        methods, assumptions, ["cousens", "reynolds" if given["variance"] == "v5" else "tyers"]
    )


def draw(results: Sequence[Result[Passage]]) -> Iterator[Drawing]:
    for result, whose in drawing.in_detail(results):
        days = result.details.days
        figure, (left, right) = drawing.panels(1, 2, width_ratios=[5, 2])
        seen = days["estimate"] - days["filled"]
        drawing.daily_bars(left, days["date"], seen, days["filled"], "hours")
        drawing.date_axis(left, days["date"], most=5)
        by_hour = result.rows.groupby("hour")["count"].mean()
        right.bar(by_hour.index, by_hour, color=COLOURS["grey"])
        right.set(xlabel="Hour of the day", ylabel="Mean count (fish)", xticks=[0, 6, 12, 18])
        yield Drawing(
            figure,
            f"{whose}A fully counted run starts and ends with few fish (left). A missed hour "
            "matters most on a busy day, and at a busy time of day (right).",
            "Bars of estimated fish by day, with any filled part hatched, beside bars of the mean "
            "count by hour of the day.",
        )


KIND = Kind(
    title="Passage at a counting tower",
    about="counts of part of each hour",
    layouts=[LAYOUT],
    example={"minutes_counted": "10"},
    settings=SETTINGS,
    analyse=analyse,
    describe=describe,
    draw=draw,
    checks=CHECKS,
    own_bounds=True,
    total=total,
)
