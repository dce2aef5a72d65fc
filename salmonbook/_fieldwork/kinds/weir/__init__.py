"""Daily counts at a weir, a fishway or a sonar, with or without carcasses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...._core import Code, InputError, Phrase, blank
from ...._core.checks import listed
from ...._core.notices import Fix
from ...._counts.hourly import LONGEST_GAP
from ...._counts.missed_days import UNBOUNDED, filled_in, spells_of, weir_total
from ...._surveys.weir_counts import weir_stream_life
from ... import drawing
from ...design import Drawing, Kind, Methods, Result, Settings, caution, estimated, serious
from ...wording import date_range, day, plural, with_interval
from .. import _passage
from .layouts import LAYOUT

CARCASSES = caution(
    "Carcasses and the weir count disagree",
    "Every fish that passes should be found dead. Too many carcasses suggest a leaking weir, and "
    "too few suggest scavengers or surveys that ended early.",
    "The carcasses agree with the weir count.",
)
ALREADY_FILLED = caution(
    "Some counts lie on a straight line",
    "They were taken as counted. If somebody filled them in, make them blank, so that the report "
    "says so and the interval allows for them.",
)
TOO_WIDE = serious(
    UNBOUNDED, "Report the fish counted as a minimum, and look for other evidence of the rest."
)
CHECKS = dict.fromkeys(["repeated-rows", "skipped-days"]) | dict.fromkeys(
    ["missing-carcasses", "excess-carcasses", "carcass-mismatch"],
    caution("The stream life is doubtful"),
)


class Passage(NamedTuple):
    days: pd.DataFrame
    """Each date, with its estimate and the part of that which was filled in."""
    days_missed: int
    stream_life: float | None = None


def analyse(result: Result[Passage], given: Settings) -> None:
    rows = result.rows.dropna(subset="passed")
    if rows.empty:
        raise InputError(_passage.ALL_BLANK)
    if (twice := rows["date"].duplicated()).any():
        raise Code("repeated-date").error(
            f"There is more than one count for {listed(rows['date'][twice].unique(), day)}.",
            Phrase(
                "If the file is a log, {:pass}. If not, give each day one row, or choose some of "
                "the rows with {}.",
                Fix({"tally": True}),
                blank("where"),
            ),
        )
    passed = rows.set_index("date")["passed"].sort_index().asfreq("D")
    dates, seen = passed.index, passed.to_numpy(np.float64)
    missed = np.isnan(seen)
    gaps = spells_of(missed)
    for start, end in gaps:
        if (length := end - start) > LONGEST_GAP:
            raise Code("gap-too-long").error(
                f"There is no count for {length:,} days from {day(dates[start])}, and at most "
                f"{LONGEST_GAP} can be filled.",
                "Check the dates.",
            )
    daily = filled_in(seen)
    count, filled = seen[~missed].sum(), daily[missed].sum()
    if daily.sum() < 0:
        raise Code("net-downstream").error(
            "More fish went down than up.", "Record upstream as positive."
        )

    days = pd.DataFrame({"date": dates, "estimate": daily, "filled": daily * missed})
    result.conclude(passage := weir_total(seen), Passage(days, int(missed.sum())))
    result.facts = {"Days": seen.size, "Days missed": missed.sum(), "Counted": count}
    result.sentence = f"From {date_range(dates[0], dates[-1])}, we counted {count:,.0f} fish"
    if gaps:
        result.sentence += (
            f" and missed {plural(missed.sum(), 'day')}. With {filled:,.0f} fish filled in by a "
            f"straight line, we estimated a passage of {with_interval(passage, result.limits)}."
        )
        _passage.check_bounded(result, passage, TOO_WIDE)
    else:
        result.sentence += ". The table has a count for every day."
    detail = f"{count:,.0f} fish were counted, and {plural(missed.sum(), 'day')} missed."
    _passage.check_filling(result, days, detail if gaps else "")
    _passage.check_ends(result, days)
    _passage.check_blank_ends(result, rows, _passage.LEFT_OUT_ENDS)
    _passage.check_zeros(result, dates[~missed], seen[~missed])
    _passage.check_downstream(result)
    _check_for_lines(result, passed)
    _check_carcasses(result, pd.Series(daily, dates))


def _check_for_lines(result: Result[Passage], passed: pd.Series) -> None:
    """Real counts of dozens of fish do not keep within a fish of one line for five days."""
    straight = (passed.diff().diff().shift(-1).abs() <= 1) & (passed >= 30)
    dates = passed.index
    lines = [
        date_range(dates[a - 1], dates[b]) for a, b in spells_of(straight.to_numpy()) if b - a >= 3
    ]
    result.check(ALREADY_FILLED, lines, f"See {listed(lines, str)}.")


def _check_carcasses(result: Result[Passage], passed: pd.Series) -> None:
    if "dead" not in result.rows or not result.rows["dead"].sum() or passed.sum() < 1:
        return
    dead = result.rows.groupby("date")["dead"].sum()
    result.facts["Carcasses"] = dead.sum()
    agree = 0.8 * dead.sum() <= passed.sum() <= 1.25 * dead.sum()
    result.check(CARCASSES, not agree, f"{dead.sum():,.0f} against {passed.sum():,.0f} passed.")
    if agree:
        both = pd.concat([passed, dead], axis=1, sort=True).asfreq("D").fillna(0)
        life = result.facts["Stream life (days)"] = weir_stream_life(both[0], both["dead"])
        result.details = result.details._replace(stream_life=life)
        result.sentence += (
            f" The {dead.sum():,.0f} carcasses found give a mean stream life of {life:.1f} days."
        )


def describe(results: Sequence[Result[Passage]], given: Settings) -> Methods:
    methods = "We added the daily counts of fish passing upstream (Cousens et al. 1982)."
    assumptions = [
        "Every fish that passed on a counted day was counted, and only once.",
        "Nothing is added for fish that passed before the first count or after the last.",
    ]
    sources = ["cousens"]
    if any(result.details.days_missed for result in estimated(results)):
        methods += " A missed day was filled by a straight line between the counts on either side."
        if any(result.limits for result in results):
            methods += (
                " The standard error and 95% interval allow for the error of those lines, and for "
                "nothing else. They come from salmonbook's own method, which has had no peer "
                "review: it hides other stretches of the season, scales the lines' misses to the "
                "level of the run at each gap, and sets limits on the square-root scale."
            )
        assumptions.append(
            "A day with a blank count, or with no row, was missed. Fish moved on those days as "
            "they did on either side, which may be untrue in a flood."
        )
    else:
        methods += " Every day had a count, so the total has no sampling error and no interval."
    if any(result.details.stream_life is not None for result in estimated(results)):
        methods += " Stream life is the fish-days above the weir per fish passed (Bue et al. 1998)."
        sources.append("bue")
    return Methods(methods, assumptions, sources)


def draw(results: Sequence[Result[Passage]]) -> Iterator[Drawing]:
    for result, whose in drawing.in_detail(results):
        days = result.details.days
        figure, ax = drawing.panels(height=3)
        seen = days["estimate"] - days["filled"]
        drawing.daily_bars(ax, days["date"], seen, days["filled"], "days")
        drawing.date_axis(ax, days["date"])
        caption = f"{whose}Daily passage. A fully counted run starts and ends with few fish."
        yield Drawing(figure, caption, "Bars of the fish passing each day.")


KIND = Kind(
    title="Passage at a weir",
    about="daily counts at a weir, fishway or sonar",
    layouts=[LAYOUT],
    analyse=analyse,
    describe=describe,
    draw=draw,
    checks=CHECKS,
    own_bounds=True,
)
