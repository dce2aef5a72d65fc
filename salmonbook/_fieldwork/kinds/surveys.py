"""Repeated counts of live fish in one stream or many: the area under the curve."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._core import COLOURS, Code, Estimate, Fix, InputError, Notice, Phrase, blank, checks
from ..._core.groups import parts_of_streams
from ..._surveys import area_errors, many_streams
from ..._surveys.many_streams import StreamArea
from ..._surveys.survey_series import LONGEST_LIFE
from .. import drawing
from ..design import Drawing, Kind, Methods, Result, Settings, caution, estimated, serious
from ..settings import Setting
from ..tables.layout import Layout
from ..tables.table import Field
from ..wording import date_range, plural, with_interval
from . import _walks
from ._fields import COUNT, DATED, spellings
from ._passage import ALL_BLANK, check_zeros

_LIVE = Field(tallies=True, usual=(*spellings("live count, live, live fish, number live"), *COUNT))
LAYOUT = Layout("surveys", {**DATED, "count": _LIVE}, remarks=_walks.HOW_SURVEYED)
_BY_NAME = ("stream_life", "observer_efficiency", "stream_life_se", "observer_efficiency_se")
_ERRORS = ("stream_life_se", "observer_efficiency_se", "count_cv")
_MOST_GUESSED = 0.4
_MOST_DRAWN = 12

SETTINGS = (
    Setting(
        "stream_life",
        "Stream life",
        "The mean number of days that a fish is alive in the surveyed water.",
        "by name",
        required=True,
        placeholder="DAYS",
        limits=(0, LONGEST_LIFE),
        positive=True,
    ),
    Setting(
        "observer_efficiency",
        "Observer efficiency",
        "The share of the live fish, or of the redds, that the observer counts, as in 0.75. "
        "Without it, nothing is added for those unseen.",
        "by name",
        placeholder="SHARE",
        positive=True,
    ),
    Setting(
        "stream_life_se",
        "SE of stream life",
        "In days. For a value borrowed from other streams or years, give the standard deviation "
        "among them.",
        "by name",
        placeholder="DAYS",
    ),
    Setting(
        "observer_efficiency_se",
        "SE of observer efficiency",
        "As a share, such as 0.1. For a borrowed value, give the standard deviation.",
        "by name",
        placeholder="SHARE",
    ),
    Setting(
        "count_cv",
        "CV of one count",
        "How much repeated counts of the same water would vary, as in 0.3 for 30%. Live pink "
        "salmon have shown 0.2 to 0.4 on foot, and 0.5 to 0.9 from the air.",
        placeholder="CV",
    ),
    Setting(
        "repeats",
        "Counts that share a date",
        "How to combine them: mean or max if they are of the same water, and sum if not.",
        "text",
        choices=("mean", "max", "sum"),
    ),
)

NO_EFFICIENCY = serious(
    "No observer efficiency was given",
    "Nothing was added for the fish that the observer missed, so report the estimate as a minimum. "
    "To allow for them, {:pass}.",
    fixes=[blank("observer_efficiency", "SHARE")],
    runs_low=True,
)
NO_ERRORS = caution(
    "The estimate has no interval",
    "Counts cannot show how wrong the assumptions may be. State that with {}, {} and {}.",
    fixes=[
        blank("stream_life_se", "DAYS"),
        blank("observer_efficiency_se", "SHARE"),
        blank("count_cv", "CV"),
    ],
)
ONE_LIFE = caution(
    "One stream life was used for several species",
    "Give each its own, {:as in}, with your own names and days.",
    fixes=[Fix({"stream_life": {"chum": 10, "pink": 12}})],
)
ONE_EFFICIENCY = caution(
    "Surveys of several kinds share one observer efficiency",
    "An observer in the air sees a different share from one on foot. Work up each kind apart, or "
    "give each stream its own efficiency.",
)
_ENDS = (
    "Part of the run fell outside the surveys, and had to be guessed. If the counts were still "
    "rising, the estimate is far too low."
)
_WHOLE = "The first and last counts are each under a quarter of the peak."
MOSTLY_GUESSED = serious("The surveys missed much of the run", _ENDS, _WHOLE, runs_low=True)
CUT_SHORT = caution("Many fish were present on the first or last survey", _ENDS, _WHOLE)
LONG_GAP = caution(
    "A gap between surveys is longer than the stream life",
    "Fish could have come and died in it unseen.",
    "No gap with fish present is longer than the stream life.",
)
NO_FISH = caution("No fish were seen", "Report that, and not an escapement of zero.", runs_low=True)
CHECKS = {
    "repeated-rows": None,
    "large-end-corrections": None,
    "blank-counts": caution(
        "Blank counts were skipped",
        "If the stream was surveyed and held no fish, enter 0.",
        replaces_remedy=True,
    ),
    "below-peak": serious(
        "The estimate is below the peak count",
        "Check whether the stream life is too long, or that count too high.",
        runs_low=True,
        replaces_remedy=True,
    ),
    "two-seasons": serious("The surveys may span more than one run"),
}


class Stream(NamedTuple):
    area: StreamArea
    notices: list[Notice]
    species_in_file: int
    methods_in_file: list[str]


def prepare(results: Sequence[Result[Stream]], given: Settings) -> None:
    """Estimate every stream in one pass, which is far quicker than one at a time."""
    ready, values = [], []
    for result in results:
        own = {name: result.own(given[name]) for name in _BY_NAME if given[name] is not None}
        if lacking := [s for s in SETTINGS if s.name in own and own[s.name] is None]:
            names = checks.listed(list(given[lacking[0].name]))
            problem = f"{lacking[0].label} was given for {names}, but not for this one."
            result.refusal = Notice("no-value-for-name", problem)
        elif np.isnan(result.rows["count"].to_numpy()).all():
            result.refusal = ALL_BLANK
        else:
            ready.append(result)
            values.append(own)
    if not ready:
        return
    rows = pd.concat([result.rows for result in ready], ignore_index=True)
    numbers = np.repeat(np.arange(len(ready)), [len(result.rows) for result in ready])
    table = rows[["date", "count", *parts_of_streams(rows)]].assign(stream=numbers, season=0)
    by_number = pd.DataFrame(values)
    life, seen, life_se, seen_se = (
        by_number[name] if isinstance(given[name], Mapping) else given[name] for name in _BY_NAME
    )
    _, areas, doubts = many_streams.estimated(
        table,
        life,
        1 if seen is None else seen,
        life_se,
        seen_se,
        given["count_cv"],
        given["repeats"],
    )
    of_file = (
        len({result.labels.get("species") for result in results}),
        _walks.methods_used(results),
    )
    notices = many_streams.notices_by_row(doubts, len(ready))
    for result, row, raised in zip(ready, areas.to_dict("records"), notices, strict=True):
        result.details = Stream(StreamArea(**row), raised, *of_file)


def _refusal(result: Result[Stream]) -> InputError:
    """Why a stream has no estimate, in the terms of a workup."""
    code, problem, *_ = result.details.notices[0]
    if code == "repeated-date":
        remedy = Phrase(
            "If the dates are right, {:pass} for counts of the same water, or {} for separate "
            "reaches.",
            Fix({"repeats": "mean"}),
            Fix({"repeats": "sum"}),
        )
        return Code(code).error(problem, remedy)
    if result.details.area.reaches == 1:
        problem = "It was counted only once, and a curve needs two counts."
        return Code(code).error(problem, "Use the count as an index.")
    once = next(
        rows
        for rows in _walks.reaches_of(result).values()
        if rows.dropna(subset="count")["date"].nunique() < 2
    )
    name = " and ".join(f"{part} {once[part].iloc[0]!r}" for part in parts_of_streams(once))
    problem = f"Its {name} was counted only once, or never, and a curve needs two counts."
    return Code(code).error(problem, "Leave out those rows, and report them apart.")


def analyse(result: Result[Stream], given: Settings) -> None:
    area, notices, species, methods = result.details
    result.facts = {"Surveys": area.surveys, "Peak count": area.peak_count}
    if np.isnan(area.escapement):
        raise _refusal(result)
    estimate = area.estimate()
    result.conclude(estimate, result.details)
    result.facts["Fish-days"] = round(area.fish_days)
    for notice in notices:
        notice.warn()
    result.check(NO_EFFICIENCY, given["observer_efficiency"] is None)
    result.check(NO_ERRORS, all(given[name] is None for name in _ERRORS))
    result.check(ONE_LIFE, species > 1 and not isinstance(given["stream_life"], Mapping))
    result.check(NO_FISH, not estimate.value)
    _check_cover(result, area, given)
    _walks.check_methods(result, result.rows["count"])
    if methods[1:] and not isinstance(given["observer_efficiency"], Mapping):
        result.check(ONE_EFFICIENCY, True, f"The file has {checks.listed(methods)}.")

    surveys = plural(area.surveys, "survey")
    if area.reaches > 1:
        result.facts["Reaches"] = area.reaches
        surveys = f"surveys of {area.reaches} reaches"
    outcome = f"we estimated an escapement of {with_interval(estimate, result.limits)}"
    result.sentence = (
        f"From {surveys} ({date_range(area.first, area.last)}), "
        f"{outcome if estimate.value else 'we saw no fish'}."
    )
    if estimate.value < area.fewest - 0.5:
        result.sentence += _walks.NO_LIMITS
    if given["observer_efficiency"] is None and estimate.value:
        result.sentence += " This makes no allowance for fish that the observer missed."
    if any(check is MOSTLY_GUESSED for check, _ in result.failed):
        result.sentence += " The surveys missed much of the run, so the estimate is rough."


def _check_cover(result: Result[Stream], area: StreamArea, given: Settings) -> None:
    """Whether the surveys caught the whole run, in every reach."""
    end = gap = 0.0
    for rows in _walks.reaches_of(result).values():
        dates, counts = rows["date"].to_numpy("datetime64[D]"), rows["count"].to_numpy()
        made = np.flatnonzero(~np.isnan(counts))
        made = made[np.argsort(dates[made], kind="stable")]
        dates, counts = dates[made], counts[made]
        if not given["repeats"]:
            check_zeros(result, dates, counts)
        end = max(end, max(counts[0], counts[-1]) / max(counts.max(), 1))
        gap = max(gap, np.max(np.diff(dates).astype(int) * (counts[1:] + counts[:-1] > 0)))
    guessed = area.end_share > _MOST_GUESSED or end == 1  # no peak was seen to pass
    result.check(
        MOSTLY_GUESSED if guessed else CUT_SHORT,
        guessed or end > 0.25,
        f"The first or last count is {end:.0%} of the peak, and {area.end_share:.0%} of the "
        "fish-days are guessed.",
    )
    result.check(LONG_GAP, gap > area.stream_life, f"The longest gap is {gap:.0f} days.")


def total(results: Sequence[Result[Stream]], given: Settings) -> Estimate:
    return many_streams.total([result.details.area for result in results])


def describe(results: Sequence[Result[Stream]], given: Settings) -> Methods:
    life, efficiency = _walks.assumed(given, "stream_life", " days"), given["observer_efficiency"]
    methods = (
        "We estimated escapement by the area under the curve (Bue et al. 1998). Counts of live "
        "fish were joined by straight lines. For the days before the first survey and after the "
        "last, we added half a stream life for each fish seen on those two surveys. We divided "
        f"these fish-days by a stream life of {life}"
    )
    assumptions = [f"Stream life is {life}. If it is longer, the estimate is too high."]
    if efficiency is None:
        methods += ", and made no correction for observer efficiency."
        assumptions.append("No fish were added for those that the observer missed.")
    else:
        seen = _walks.assumed(given, "observer_efficiency")
        methods += f" and an observer efficiency of {seen}."
        assumptions.append(f"Observer efficiency is {seen}. If it is lower, the estimate is low.")
    methods += _walks.how_repeats_combined(given)
    if any(result.details.area.reaches > 1 for result in estimated(results)):
        methods += " Each reach had its own curve, and the reaches were added."
    errors = [given[name] for name in _ERRORS]
    if sources := area_errors.errors_given(*errors):
        methods += (
            " Bue et al. give no variance, and the lognormal 95% interval is salmonbook's own."
        )
        methods += _walks.of_schedule(sources)
        if given["count_cv"] is not None:
            methods += f" Each count was given a CV of {given['count_cv']:.0%}."
        if len({result.keys.get("stream") for result in results}) > 1:
            assumptions.append(
                "In a total, errors in stream life and observer efficiency are shared by all the "
                "streams. Errors in their counts and schedules are taken as independent."
            )
        assumptions.append(
            "No limit is below the peak count, unless the stated errors allow an overcount."
        )
    assumptions.append("The surveys covered all the water in which fish spawned.")
    assumptions += area_errors.assumption_notes(np.nan, *errors)
    return Methods(methods, assumptions, ["bue"])


def _panel(ax: Any, result: Result[Stream], across: int) -> None:
    for rows in _walks.reaches_of(result).values():
        made = rows.dropna(subset="count").sort_values("date")
        (line,) = ax.plot(made["date"], made["count"], "o-", markersize=3, clip_on=False)
        ax.fill_between(made["date"], made["count"], color=line.get_color(), alpha=0.15, lw=0)
    blank = result.rows["date"][result.rows["count"].isna()]
    if len(blank):
        ax.plot(blank, [0] * len(blank), "x", color=COLOURS["red"], clip_on=False)
    ax.set_ylim(0, max(ax.get_ylim()[1], 5))
    drawing.title(ax, result.name, [60, 28, 16][across - 1])
    drawing.date_axis(ax, result.rows["date"], most=[7, 4, 3][across - 1], narrow=across == 3)
    drawing.whole_numbers(ax.yaxis)


def draw(results: Sequence[Result[Stream]]) -> Iterator[Drawing]:
    ranked = sorted(results, key=lambda r: -r.value if r.estimate else 1)[:_MOST_DRAWN]
    across = 3 if len(ranked) in (3, 5, 6) or len(ranked) > 6 else min(len(ranked), 2)
    down = -(-len(ranked) // across)
    figure, panels = drawing.panels(down, across, height=0.9 + 1.7 * down, squeeze=False)
    for ax, result in zip(panels.flat, ranked, strict=False):
        _panel(ax, result, across)
    for ax in panels.flat[len(ranked) :]:
        ax.set_visible(False)
    figure.supxlabel("Survey date", fontsize="medium")
    figure.supylabel("Live fish counted", fontsize="medium")
    caption = "Each curve should rise from near zero and return to it."
    if any(result.rows["count"].isna().any() for result in ranked):
        caption += " A cross marks a blank count, which the line passes over."
    if any(result.details.area.reaches > 1 for result in estimated(ranked)):
        caption += " Each reach has its own curve."
    if len(results) > len(ranked):
        caption += f" These are the {len(ranked)} largest of {len(results):,}."
    yield Drawing(figure, caption, "Counts of live fish joined by lines, with the area shaded.")


KIND = Kind(
    title="Escapement from stream surveys",
    about="repeated counts of live fish",
    layouts=[LAYOUT],
    example={"stream_life": "12", "observer_efficiency": "0.75", "count_cv": "0.2"},
    settings=SETTINGS,
    prepare=prepare,
    analyse=analyse,
    describe=describe,
    draw=draw,
    adds_reaches=True,
    checks=CHECKS,
    total=total,
)
