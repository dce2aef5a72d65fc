"""Escapement from counts of redds."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri, stdtrit

from .._core import ArrayLike, Code, Estimate, Floats, Interval, about, checks
from . import area_errors, gaussian_curve, survey_series
from .survey_series import Surveys
from .trapezoids import areas

_METHODS = {"new": ["sum", "gaussian"], "visible": ["trapezoid", "gaussian"]}
_MOST_PER_REDD = 20
_MOST_GUESSED = 0.4  # the share of an area that may lie outside the surveys without a warning
_STILL_DIGGING = 0.2  # the share of the new redds that the last survey may hold without one
_MOST_UNEVEN = 1.5  # the longest gap over the shortest, for a curve through new redds


class ReddEstimate(Estimate):
    """An estimate from redds, with what is needed to add it to those of other reaches."""

    _own_variance: float = 0.0
    """The part of the variance that comes from its counts, and not from the factors."""
    _shared_notes: Sequence[str] = ()
    """The notes that hold for a total too."""


class _Factor(NamedTuple):
    """One term of the product. Its CV is None where no error was given."""

    name: str
    value: float
    cv: float | None
    df: float = np.inf


@checks.takes_columns("date", "count")
def redd_escapement(
    dates: Any,
    counts: ArrayLike,
    *,
    counted: str = "new",
    method: str | None = None,
    redd_life: float | None = None,
    redd_life_se: float | None = None,
    observer_efficiency: float = 1,
    observer_efficiency_se: float | None = None,
    fish_per_redd: float | None = None,
    fish_per_redd_se: float | None = None,
    female_share: float | None = None,
    female_share_se: float | None = None,
    females_per_redd: float | None = None,
    females_per_redd_se: float | None = None,
    unspawned: float = 0,
    unspawned_se: float | None = None,
    count_cv: float | None = None,
    repeats: str | None = None,
) -> ReddEstimate:
    """Estimate escapement from a season's counts of redds.

    New redds are added up, or the area under visible ones is divided by redd life (Cousens et al.
    1982). Escapement is redds / observer efficiency × fish per redd / (1 − unspawned). The squared
    CVs add, as in Millar, McKechnie and Jordan (2012), cited in the R package UCSthdReddObsErr.
    The lognormal interval is this book's own, and so is the error that trapezoids add for the
    schedule. The book's Formulas page has the equations.

    With neither ``fish_per_redd`` nor ``female_share``, the result is in redds. For a value
    borrowed from other streams or years, give the standard deviation among them as its standard
    error. ``dates``, ``counts`` and ``repeats`` are as in `fish_days`.

    Parameters
    ----------
    counted
        ``"new"`` if each redd was flagged and counted once. ``"visible"`` if each survey counted
        every redd that showed.
    method
        By default, ``"sum"`` for new redds and ``"trapezoid"`` for visible ones. Both suit a run
        with any number of peaks. ``"gaussian"`` fits a bell-shaped curve, which needs one peak,
        and reaches beyond the first and last surveys. For visible redds it is that of
        `auc_escapement`. For new redds the surveys must be about evenly spaced, and its variance
        is the quasi-Poisson one of Millar et al.
    redd_life
        L, the mean days for which a redd can be seen. It is for visible redds only.
    observer_efficiency
        v, redds reported over true redds. False redds can put it above 1.
    fish_per_redd
        Spawners of both sexes for each true redd.
    female_share, females_per_redd
        In place of ``fish_per_redd``, which is then females per redd (1 by default) over the
        share of the spawners that are female.
    unspawned
        The share of the escapement that dies without spawning.
    count_cv
        For sums and trapezoids: the CV of one survey's count. Leave it out if
        ``observer_efficiency_se`` is the error of a whole season's total, which includes it.

    Examples
    --------
    >>> days, new = [0, 7, 14, 21, 28], [5, 30, 45, 18, 2]
    >>> fish = redd_escapement(
    ...     days, new, female_share=0.5, female_share_se=0.02, unspawned=0.1, unspawned_se=0.01
    ... )
    >>> round(fish.value, 1), round(fish.se, 1)
    (222.2, 9.2)
    >>> days, visible = [0, 14, 28, 42, 56], [0, 40, 80, 30, 0]
    >>> redd_escapement(days, visible, counted="visible", redd_life=21, fish_per_redd=2.5).value
    250.0
    """
    checks.choice("counted", counted, _METHODS)
    method = _METHODS[counted][0] if method is None else method
    checks.choice("method", method, _METHODS[counted])
    if method == "gaussian":
        gaussian_curve.refuse_stated_errors(count_cv=count_cv)
    life = _life(counted, redd_life, redd_life_se)
    seen = _observer(observer_efficiency, observer_efficiency_se)
    to_fish = _per_redd(
        (fish_per_redd, fish_per_redd_se),
        (female_share, female_share_se),
        (females_per_redd, females_per_redd_se),
    )
    to_fish += _unspawned(unspawned, unspawned_se, in_fish=bool(to_fish))
    surveys = survey_series.checked(
        dates, counts, repeats, curve=life is not None or method == "gaussian"
    )

    strata = None
    schedule: list[_Factor] = []
    if method == "gaussian":
        F, strata = _curve(surveys, counted)
    elif life is None:
        F = _sum(surveys, count_cv)
    else:
        F, life, schedule = _trapezoids(surveys, life, count_cv)
    divisors = [seen] if life is None else [life, seen]
    redds = F.value / math.prod(each.value for each in divisors)
    value = redds * math.prod(each.value for each in to_fish)

    factors = [F, *divisors, *to_fish]
    notes, expansion = _notes(counted, seen, bool(to_fish)), []
    if to_fish and value:
        expansion = [
            f"The estimate stands for {redds:,.0f} redds, at {value / redds:.2f} fish each."
        ]
    parts: dict[str, Any] = {"name": "Redd estimate", "unit": "fish" if to_fish else "redds"}
    fewest = _fewest(surveys.counts, counted, F, seen, count_cv) if method != "gaussian" else 0.0
    if to_fish and value <= redds:  # a redd shows a fish, unless each is said to dig several
        fewest = 0.0
    parts["floor"] = min(fewest, value)
    given, caveats = [each for each in factors if each.cv is not None], []
    if not value or not given:
        reason = "no error was given for the counts or for any factor"
        parts["no_variance"] = reason if value else "no redds were seen"
    elif value < fewest - 0.5:
        parts["no_variance"] = area_errors.BELOW_THE_COUNT
    else:
        # A season's error in observer efficiency includes that of the counts behind it.
        covered = [F] if method == "sum" and seen.cv else []
        if left_out := [each.name for each in factors if each.cv is None and each not in covered]:
            caveats = [f"The interval leaves out error in {checks.listed(left_out, str)}."]
        variance, interval = _errors(value, schedule + given)
        parts |= {"variance": variance, "intervals": {"lognormal": interval}, "strata": strata}
    estimate = ReddEstimate._of(value, notes=notes + expansion + caveats, **parts)
    estimate._shared_notes = notes + caveats
    if F.cv is not None:
        estimate._own_variance = _errors(value, [*schedule, F])[0]
    return estimate


def _fewest(counts: Floats, counted: str, F: _Factor, seen: _Factor, count_cv: Any) -> float:
    """The redds known to be there. False ones may raise the efficiency by twice its SE."""
    count, cv = (F.value, F.cv) if counted == "new" else (counts.max(), count_cv)
    return float(area_errors.fewest(count, seen.value * (1 + 2 * (seen.cv or 0)), cv or 0))


def total_of_redds(parts: Sequence[ReddEstimate]) -> ReddEstimate:
    """Add reaches or streams. Errors in the factors add in full, and their own partly cancel."""
    if len(parts) == 1:
        return parts[0]
    largest, own = max(parts, key=lambda part: part.value), sum(p._own_variance for p in parts)
    shared = sum(np.sqrt(max((part.variance or 0) - part._own_variance, 0)) for part in parts)
    lacking = [part for part in parts if part.variance is None and (part.value or part is largest)]
    total = ReddEstimate._of(
        sum(part.value for part in parts),
        None if lacking else own + shared**2,
        name=largest.name,
        unit=largest.unit,
        default="lognormal",
        floor=sum(part._floor for part in parts),
        no_variance="a part of it has none",
        notes=largest._shared_notes,
    )
    total._own_variance, total._shared_notes = own, largest._shared_notes
    return total


def _errors(value: float, factors: list[_Factor]) -> tuple[float, Interval]:
    """The variance of a product, and its limits. A CV measured from few counts takes a t."""
    squares = np.array([each.cv for each in factors], dtype=np.float64) ** 2
    df = np.array([each.df for each in factors])

    def limits(level: float) -> tuple[float, float]:
        tail = (1 + level) / 2
        multipliers = np.where(np.isinf(df), ndtri(tail), stdtrit(np.minimum(df, 1e6), tail))
        with np.errstate(over="ignore"):
            factor = np.exp(np.sqrt(multipliers**2 @ np.log1p(squares)))
        return value / factor, value * factor

    shape = "lognormal" if np.isinf(df).all() else "lognormal with Student's t"
    sources = checks.listed([each.name for each in factors], str)
    return value**2 * squares.sum(), Interval(f"{shape}, for error in {sources}", limits)


def _notes(counted: str, seen: _Factor, in_fish: bool) -> list[str]:
    notes = [
        "Each redd was taken to be counted once, when new."
        if counted == "new"
        else "Each count was taken to be of all the redds then visible."
    ]
    if seen.value == 1 and seen.cv is None:
        notes.append("The observer is assumed to find every redd, and no false ones.")
    if not in_fish:
        notes.append("For an escapement, give the fish per redd or the share of females.")
    return notes


def _sum(surveys: Surveys, count_cv: Any) -> _Factor:
    counts, total = surveys.counts, float(surveys.counts.sum())
    if counts.size == 1:
        Code("one-survey").warn(
            "There is only one survey.",
            "It misses the redds that had faded by then, and those that were dug later.",
        )
    elif counts[-1] > _STILL_DIGGING * total:
        Code("still-digging").warn(
            f"The last survey found {counts[-1] / total:.0%} of the new redds.",
            "If fish were still digging, the estimate is too low. If these are running totals, "
            "give each survey's new redds alone.",
        )
    cv = area_errors.count_cv(count_cv) * float(np.linalg.norm(counts)) / (total or 1)
    return _Factor("the counts", total, None if count_cv is None else cv)


def _trapezoids(
    surveys: Surveys, life: _Factor, count_cv: Any
) -> tuple[_Factor, _Factor, list[_Factor]]:
    """The area, redd life with the error that reaches the estimate, and the schedule's error."""
    between, beyond = (float(part[0]) for part in areas(surveys, life.value))
    area = between + beyond
    if beyond > _MOST_GUESSED * area:
        Code("large-end-corrections").warn(
            f"The end corrections supply {beyond / area:.0%} of the area, because many redds were "
            "visible on the first or last survey.",
            "Treat the estimate as rough, and survey earlier and later if you can.",
        )
    if area / life.value < surveys.counts.max() - 0.5:
        Code("below-peak").warn(
            f"The curve gives {area / life.value:,.0f} redds, but one survey counted "
            f"{surveys.counts.max():,.0f}.",
            "Check whether the redd life is too long, or that count too high.",
        )
    counting, schedule = (
        float(np.sqrt(variance[0])) / (area or 1)
        for variance in (
            area_errors.of_counts(surveys, life.value, area_errors.count_cv(count_cv)),
            area_errors.of_schedule(surveys, life.value),
        )
    )
    if life.cv and area:  # redd life cancels out of the end corrections
        life = life._replace(cv=life.cv * between / area)
    F = _Factor("the counts", area, None if count_cv is None else counting)
    return F, life, [_Factor("the schedule", 1, schedule)]


def _curve(surveys: Surveys, counted: str) -> tuple[_Factor, pd.DataFrame]:
    counts, times, gaps = surveys.counts, surveys.days.numbers, surveys.gaps[:-1]
    instead = _METHODS[counted][0]
    if counted == "new":
        if gaps.max() > _MOST_UNEVEN * gaps.min():
            raise Code("uneven-surveys").error(
                f"The surveys are {gaps.min():g} to {gaps.max():g} days apart. A longer gap holds "
                "more new redds, so a curve needs even ones.",
                f"Use method={instead!r}, which fits no curve.",
            )
        times = np.arange(counts.size, dtype=np.float64)
    curve = gaussian_curve.fit(times, counts, instead)
    variance, df = curve.variance, curve.df
    if counted == "new":
        variance, df = _quasi_poisson(counts, curve.fitted), counts.size - 3
    gaussian_curve.refuse_poor_fit(variance, instead)
    when = {"date" if surveys.days.calendar else "day": surveys.days.as_given()}
    strata = pd.DataFrame(when | {"count": counts, "fitted": curve.fitted})
    return _Factor("the counts", curve.area, variance**0.5, df), strata


def _quasi_poisson(counts: Floats, fitted: Floats) -> float:
    """The squared CV of a bell's area, if a count's variance is in proportion to its mean."""
    t = np.arange(counts.size) - np.argmax(fitted)
    highest = np.argsort(fitted)[-3:]  # any three points of the curve give back its coefficients
    b2, b1, _ = np.polyfit(t[highest], np.log(fitted[highest]), 2)
    peak = -b1 / (2 * b2)
    gradient = np.array([1, peak, peak**2 - 1 / (2 * b2)])
    design = np.vander(t, 3, increasing=True)
    pearson = np.sum((counts - fitted) ** 2 / np.maximum(fitted, checks.SMALLEST))
    inverse = np.linalg.pinv(design.T * fitted @ design)
    return float(pearson / (counts.size - 3) * gradient @ inverse @ gradient)


def _factor(name: str, words: str, value: Any, se: Any, maximum: float) -> _Factor:
    if value is None:
        raise Code("needs-partner").error(
            f"{name}_se is {checks.shown(se)}, but {name} is missing.", "Give both."
        )
    checked = checks.numbers(name, value, ndim=0, exclusive=True, maximum=maximum)
    cv = np.sqrt(np.expm1(area_errors.log_variance(f"{name}_se", se, checked)))
    return _Factor(words, float(checked), None if se is None else float(cv))


def _life(counted: str, days: Any, se: Any) -> _Factor | None:
    if counted == "visible":
        if days is None:
            raise Code("no-redd-life").error(
                "redd_life is missing.",
                "A visible redd is counted on many surveys, so give the mean days for which one "
                "can be seen.",
            )
        return _factor("redd_life", "redd life", days, se, survey_series.LONGEST_LIFE)
    if days is not None or se is not None:
        raise Code("needless-option").error(
            "redd_life is only for counts of visible redds, and these were given as new ones.",
            "Leave it out, or say that each survey counted every redd that showed.",
            in_python="In Python, pass counted='visible'.",
        )
    return None


def _observer(share: Any, se: Any) -> _Factor:
    v = checks.number("observer_efficiency", share, exclusive=True)
    remedy = f"If you mean {checks.shown(v)}%, pass {checks.shown(v / 100)}."
    checks.at_most("observer_efficiency", np.float64(v), "the limit", 5, remedy)
    return _factor("observer_efficiency", "observer efficiency", v, se, 5)


def _per_redd(
    fish: tuple[Any, Any], share: tuple[Any, Any], females: tuple[Any, Any]
) -> list[_Factor]:
    """The factors that turn redds into spawners, from each value and its standard error."""
    by_fish, by_share, by_females = (
        any(each is not None for each in pair) for pair in (fish, share, females)
    )
    if by_fish and (by_share or by_females):
        raise Code("conflict").error(
            "fish_per_redd already counts both sexes.",
            "Give it alone, or give female_share and females_per_redd in its place.",
        )
    if by_fish:
        return [_factor("fish_per_redd", "fish per redd", *fish, _MOST_PER_REDD)]
    if by_females and not by_share:
        raise Code("needs-partner").error(
            "females_per_redd leaves out the males.", "Give female_share too."
        )
    if not by_share:
        return []
    female = _factor("female_share", "the share of females", *share, 1)
    number = 1 if females[0] is None else females[0]
    return [
        _factor("females_per_redd", "females per redd", number, females[1], _MOST_PER_REDD),
        female._replace(value=1 / female.value),
    ]


def _unspawned(share: Any, se: Any, *, in_fish: bool) -> list[_Factor]:
    spawned = 1 - checks.number("unspawned", share, maximum=1)
    if spawned == 1 and se is None:
        return []
    if spawned < checks.SMALLEST:
        raise Code("out-of-range").error(
            about("unspawned", "is 1, so no fish dug a redd."), "If you mean 1%, pass 0.01."
        )
    if not in_fish:
        raise Code("needs-partner").error(
            about("unspawned", "is a share of fish."), "Give fish_per_redd or female_share too."
        )
    cv = None if se is None else checks.number("unspawned_se", se, maximum=1) / spawned
    return [_Factor("deaths before spawning", 1 / spawned, cv)]
