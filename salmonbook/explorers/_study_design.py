"""Chapter 13's game: spend a budget on a hypothetical river, then learn what the river hid."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._core import Floats
from ..simulate._run import lognormal_errors
from ._explorer import Explorer
from ._model import Axis, Control, Mark, View

_SEASONS = 2_000
_TARGET, _HOW_OFTEN = 0.25, 0.9
_RESULT, _SECRET = "The crew's report", "The river's secret"

# What one crew-day buys. The prices are invented, and chapter 13 lists them.
_RADIO_TAGS, _MINUTES_AN_HOUR, _SURVEYS, _FISH_HANDLED = 2, 1 / 6, 1 / 5, 30

_SCHOOL = 4  # fish that pass the tower together
_SURVEY_DAYS, _PEAK_DAY, _WEEKS = 80, 36, np.arange(1.0, 13)
_COUNT_CV, _LIFE_CV = 0.6, 0.3  # among surveys, and among fish
_BORROWED = 11 * 0.44, 0.29**2 + 0.47**2  # chapter 6's stream life times efficiency, and its CV^2


class _River(NamedTuple):
    """What the planner cannot know, for every season."""

    run: Any
    visible: Floats  # the share of the fish that can be seen through the silt
    stay: Floats  # the share of the tagged fish that stay in the river
    life: Floats
    peak_day: Floats


class _Study(NamedTuple):
    bought: str
    estimate: Floats
    squared_cv: Floats  # as the crew would work it out
    weeks: Floats
    counts: Any  # the crew's notebook: a row for each of those weeks, and a column for each season


@lru_cache(maxsize=1)
def _river() -> _River:
    draw = np.random.default_rng(2)
    ranges = [(0.2, 0.6), (0.65, 0.9), (9, 15), (_PEAK_DAY - 5, _PEAK_DAY + 5)]
    return _River(
        draw.integers(10_000, 30_001, _SEASONS),
        *(draw.uniform(low, high, _SEASONS) for low, high in ranges),
    )


def _one_in(trials: Any, hits: Any) -> tuple[Floats, Floats]:
    """Trials for each hit, and its squared CV, by Bailey's formulas. With no trials it is 1."""
    return (trials + 1.0) / (hits + 1), (trials - hits) / (trials + 1.0) / (hits + 2)


def _by_week(totals: Any, peak_day: Floats, luck: np.random.Generator) -> Any:
    """Scatter each season's total among its weeks, in a hump around the peak."""
    hump = np.exp(-(((7 * _WEEKS - 3.5 - peak_day[:, None]) / 8) ** 2) / 2)
    return luck.multinomial(totals, hump / hump.sum(axis=1, keepdims=True)).T


def _tower(days: float, radios: int, luck: np.random.Generator) -> _Study:
    """Radio tags that pass during a count show what share of the fish can be seen."""
    river, minutes = _river(), min(round(days * _MINUTES_AN_HOUR), 60)
    watched = minutes / 60
    schools = luck.binomial(river.run // _SCHOOL, river.visible * watched)
    passing = luck.binomial(radios, river.stay * watched)
    unseen, doubt = _one_in(passing, luck.binomial(passing, river.visible))
    return _Study(
        f"tower counts for {minutes} minutes of every hour",
        _SCHOOL * schools / watched * unseen,
        (1 - watched) / schools + doubt,
        _WEEKS,
        _SCHOOL * _by_week(schools, river.peak_day - river.life / 2, luck),
    )


def _surveys(days: float, radios: int, luck: np.random.Generator) -> _Study:
    """Radio tags measure stream life and efficiency. Without them, both are borrowed."""
    river, surveys = _river(), round(days * _SURVEYS)
    gap, width = _SURVEY_DAYS / surveys, np.sqrt(8**2 + 0.13 * river.life**2)
    dates = gap * (np.arange(surveys) + 0.5)
    z = (dates[:, None] - river.peak_day) / width
    shares = gap * np.exp(-(z**2) / 2) / (width * np.sqrt(2 * np.pi))  # of the true area
    counted = shares * lognormal_errors(luck, _COUNT_CV, shares.size).reshape(shares.shape)
    counts = river.run * river.life * river.visible * counted / gap
    days_seen: Any = _BORROWED[0]
    doubt: Any = _BORROWED[1]
    if radios:
        followed = np.maximum(luck.binomial(radios, river.stay), 1)
        life = river.life * luck.gamma(followed / _LIFE_CV**2, _LIFE_CV**2 / followed)
        chances = luck.poisson(followed * life / gap)
        unseen, doubt = _one_in(chances, luck.binomial(chances, river.visible))
        days_seen, doubt = life / unseen, doubt + _LIFE_CV**2 / followed
    counting = _COUNT_CV**2 * np.sum(shares**2, axis=0)
    estimate = gap * counts.sum(axis=0) / days_seen
    return _Study(f"{surveys} foot surveys", estimate, counting + doubt, dates / 7 + 0.5, counts)


def _tagging(days: float, radios: int, luck: np.random.Generator) -> _Study:
    """Radio tags show what share of the tagged fish leave the river."""
    river, marked = _river(), round(days * _FISH_HANDLED / 2)
    stayed = luck.binomial(marked, river.stay)
    recaptured = luck.hypergeometric(stayed, river.run - stayed, marked)
    fish_a_tag, sampling = _one_in(marked, recaptured)
    leaving, doubt = _one_in(radios, luck.binomial(radios, river.stay))
    return _Study(
        f"marks for {marked:,} fish, a second sample of the same size",
        marked / leaving * fish_a_tag,
        sampling + doubt,
        _WEEKS,
        _by_week(recaptured, river.peak_day, luck),
    )


_METHODS = {"Tower": _tower, "Foot surveys": _surveys, "Mark-recapture": _tagging}
_COUNTED = {
    "Tower": "Fish counted from the tower each week",
    "Foot surveys": "Live fish counted on each survey",
    "Mark-recapture": "Marked fish recaptured each week",
}


@lru_cache(maxsize=128)
def _study(method: str, budget: float, on_radios: float) -> _Study:
    radios = round(budget * on_radios * _RADIO_TAGS)
    study = _METHODS[method](budget * (1 - on_radios), radios, np.random.default_rng(3))
    return study._replace(bought=f"{study.bought}, and {radios or 'no'} radio tags")


def _report(method: str, study: _Study, season: int) -> View:
    estimate, counts = study.estimate[season - 1], study.counts[:, season - 1]
    factor = np.exp(1.96 * np.sqrt(np.log1p(study.squared_cv[season - 1])))
    low, high = estimate / factor, estimate * factor
    readout = (
        f"Simulated season {season:,} on the Greywater. Your budget bought {study.bought}. The "
        f"counts peaked in week {study.weeks[counts.argmax()]:.0f}. When the last coho has "
        f"spawned, you hand in an estimate of {round(estimate, -2):,.0f} fish, with a 95% interval "
        f"of {round(low, -2):,.0f} to {round(high, -2):,.0f}. Do you believe it?"
    )
    marks = [Mark("line", study.weeks, counts, "sky"), Mark("dots", study.weeks, counts)]
    up = Axis(_COUNTED[method], 0, max(5, 1.1 * counts.max()))
    return View(readout, marks, Axis("Week of the season", 0.5, 12.5), up)


def _secret(method: str, study: _Study, season: int) -> View:
    """The truth, and only that part of the river's secret which bears on this method."""
    river, this = _river(), season - 1
    secret = {
        "Tower": f"The silt hid {1 - river.visible[this]:.0%} of the passing fish from the tower.",
        "Foot surveys": "Stream life times observer efficiency was "
        f"{river.life[this] * river.visible[this]:.1f} days, where borrowed values would give "
        f"{_BORROWED[0]:.1f}.",
        "Mark-recapture": f"About {1 - river.stay[this]:.0%} of your marked fish left the river.",
    }[method]
    errors = study.estimate / river.run - 1
    # Rounded down, so that a design that just misses is never shown as 90%.
    within = 100 * int(np.sum(np.abs(errors) <= _TARGET)) // _SEASONS
    readout = (
        f"The true run was {river.run[this]:,}, so your error was {errors[this]:+z.0%}. {secret} "
        f"One season can be luck, so we replayed your design in {_SEASONS:,} seasons. Its mean "
        f"error was {errors.mean():+z.0%}, and it came within {_TARGET:.0%} of the truth in "
        f"{within}% of them. It {'meets' if within >= 100 * _HOW_OFTEN else 'misses'} the target."
    )
    shown = np.minimum(100 * errors, 99)
    seasons, edges = np.histogram(shown, np.arange(-100, 101, 5))
    heights, edge = 100 * seasons / _SEASONS, 100 * _TARGET
    top = max(25, 1.1 * heights.max())
    marks = [
        Mark("area", np.repeat(edges, 2)[1:-1], np.repeat(heights, 2), "blue", "All seasons"),
        Mark("dashed", [-edge, -edge, np.nan, edge, edge], [0, top, 0, 0, top], "black", "Target"),
        Mark("dots", shown[this], 0, "red", "This season"),
    ]
    across = Axis("Error (%). Errors above 100% are in the last bar", -100, 100)
    return View(readout.replace("-", "−"), marks, across, Axis("Seasons (%)", 0, top))


def _compute(method: str, budget: float, on_radios: float, season: int, show: str) -> View:
    view = _secret if show == _SECRET else _report
    return view(method, _study(method, budget, on_radios), season)


def design_a_study() -> Explorer:
    """Spend a budget on a hypothetical coho river, follow a season, and then see the truth.

    The river, its seasons and the prices are all invented. Every design meets the same seasons.

    Examples
    --------
    >>> design_a_study().readout()
    'Simulated season 1 on the Greywater. Your budget bought tower counts for 20 minutes ...'
    """
    budgets, shares = [60, 120, 180, 240], [0, 0.1, 0.25, 0.4, 0.6]
    controls = [
        Control("method", "Method", list(_METHODS), "Tower"),
        Control("budget", "Budget", budgets, 120, "{:g} crew-days", (60, 400)),
        Control("on_radios", "Share spent on radio tags", shares, 0, "{:.0%}", (0, 0.6)),
        Control("season", "Season", [1, 2, 3, 4, 5], 1, "{:,.0f}", (1, _SEASONS), whole=True),
        Control("show", "Show", [_RESULT, _SECRET], _RESULT),
    ]
    alt = "The crew's counts week by week or, with the secret shown, the errors of all seasons"
    return Explorer("Design a study", controls, _compute, alt)
