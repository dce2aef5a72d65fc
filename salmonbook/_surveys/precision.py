"""How precise a season of surveys will be, and what would improve it most."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from .._core import Code, about, checks, reporting
from .._core.survey_dates import Days
from . import area_errors, survey_series
from .survey_series import Surveys
from .trapezoids import areas

_SEASONS = 2_000
_MOST_LOST = 0.6
_LIFE_SPREAD = 0.13  # the variance in time that a stream life adds, over its square (a CV of 0.3)
_SOURCES = ["Schedule", "Counting", "Lost surveys", "Stream life", "Observer efficiency"]


class _Plan(NamedTuple):
    every: float
    run_days: float
    life: float
    lost: float
    count_cv: float
    life_cv: float
    observer_cv: float

    @property
    def width(self) -> float:
        """The standard deviation, in days, of the curve of live fish."""
        return float(np.sqrt((self.run_days / 4) ** 2 + _LIFE_SPREAD * self.life**2))


@lru_cache(maxsize=256)
def _area_errors(every: float, width: float, life: float, lost: float) -> tuple[float, float]:
    """The squared CV from the schedule, and from counts with a CV of 1, on a bell curve."""
    # Past about 30 surveys to a standard deviation, more only cost time: the errors scale.
    gap = max(every, width / 30)
    each_side = int(4 * width / gap) + 2
    steps = np.arange(-each_side, each_side + 1)
    days = gap * np.add.outer((np.arange(_SEASONS) + 0.5) / _SEASONS, steps)
    made = np.random.default_rng(0).random(days.shape) >= lost
    made[:, [0, -1]] = True  # the crew starts before the fish, and outlasts them
    alive = np.exp(-((days[made] / width) ** 2) / 2) / (width * np.sqrt(2 * np.pi))
    surveys = Surveys(Days(days[made], False), alive, np.nonzero(made)[0])

    finer = every / gap
    off_the_bell = np.mean((areas(surveys, life)[0] - 1) ** 2)
    schedule = finer**2 * (off_the_bell + area_errors.of_pulses(surveys, life).mean())
    squares = np.sum(area_errors.count_parts(surveys, life) ** 2) / _SEASONS
    return float(schedule), float(finer * squares)


def _area_variances(plan: _Plan) -> tuple[float, float]:
    """The log variances from the schedule and the counts, over many schedules."""
    schedule, counting = _area_errors(plan.every, plan.width, plan.life, plan.lost)
    return float(np.log1p(schedule)), float(np.log1p(plan.count_cv**2 * counting))


def _variances(plan: _Plan) -> list[float]:
    """The variance of the log of the estimate, from each of the five sources."""
    planned = _area_variances(plan._replace(lost=0))
    from_losses = max(sum(_area_variances(plan)) - sum(planned), 0) if plan.lost else 0.0
    return [*planned, from_losses, np.log1p(plan.life_cv**2), np.log1p(plan.observer_cv**2)]


def _cv(log_variance: Any) -> Any:
    return np.sqrt(np.expm1(log_variance))


@dataclass(frozen=True, repr=False, eq=False)
class SurveyPrecision:
    """The error budget of a survey plan, from `survey_precision`."""

    cv: float
    budget: pd.DataFrame
    purchases: pd.DataFrame

    def factor(self, level: float = 0.95) -> float:
        """Return what the estimate will be divided and multiplied by, to give its limits."""
        return float(np.exp(ndtri((1 + checks.level(level)) / 2) * np.sqrt(np.log1p(self.cv**2))))

    def sentence(self, level: float = 0.95) -> str:
        """Return the precision as you would tell a manager."""
        factor, largest = self.factor(level), self.budget["share"].idxmax()
        return (
            f"Expect a CV of {self.cv:.0%}, and a {100 * level:.10g}% interval from "
            f"{1 - 1 / factor:.0%} below the estimate to {factor - 1:.0%} above it. The largest "
            f"source of error is {largest.lower()}, with {self.budget['share'].max():.0%} of the "
            f"variance. The best improvement is to {self.purchases.index[0].lower()}, "
            f"which would leave a CV of {self.purchases['cv'].iloc[0]:.0%}."
        )

    def _words(self) -> pd.DataFrame:
        return self.budget.map(lambda share: f"{share:.0%}")

    def __repr__(self) -> str:
        return reporting.as_text(self.sentence(), self._words())

    def _repr_html_(self) -> str:
        return reporting.as_html(self.sentence(), self._words())


def survey_precision(
    every: float,
    *,
    run_days: float,
    stream_life: float,
    stream_life_se: float,
    observer_efficiency: float,
    observer_efficiency_se: float,
    count_cv: float,
    lost: float = 0,
) -> SurveyPrecision:
    """Return the precision to expect of `auc_escapement`, and where its error will come from.

    The settings are those of `auc_escapement`, and so is the model of the errors. The run is
    taken to be one hump, in pulses, with surveys from before the first fish until after the last.
    Starting late, stopping early, floods that stop several surveys in a row and a run of only a
    few dozen fish all make matters worse. So does a borrowed value that is biased for your creek.

    Parameters
    ----------
    every
        The planned days between surveys.
    run_days
        The days over which the middle 95% of the fish arrive.
    lost
        The share of the surveys that weather will stop, each independently of the others.

    Returns
    -------
    SurveyPrecision
        It has the whole ``cv``, and ``sentence(level)``. ``factor(level)`` is what the estimate
        will be divided and multiplied by to give its limits. ``budget`` has a row for each source
        of error, with its ``cv`` and its ``share`` of the variance on the log scale.
        ``purchases`` has the whole ``cv`` after each of five improvements, the best first. It
        knows nothing of their prices.

    Examples
    --------
    >>> plan = survey_precision(
    ...     7, run_days=42, count_cv=0.6, lost=0.2, stream_life=11, stream_life_se=3,
    ...     observer_efficiency=0.5, observer_efficiency_se=0.2,
    ... )  # fmt: skip
    >>> round(plan.cv, 1), plan.purchases.index[0]
    (0.6, 'Halve the error in observer efficiency')
    """
    life = survey_series.stream_life(stream_life)
    seen = survey_series.efficiency(observer_efficiency)
    errors = {"stream_life_se": stream_life_se, "observer_efficiency_se": observer_efficiency_se}
    life_cv, observer_cv = (
        float(_cv(area_errors.log_variance(name, checks.number(name, se), value)))
        for (name, se), value in zip(errors.items(), (life, seen), strict=True)
    )
    plan = _Plan(
        every=checks.number("every", every, minimum=1, maximum=365),
        run_days=checks.number("run_days", run_days, minimum=1, maximum=365),
        life=float(life),
        lost=checks.number("lost", lost, maximum=_MOST_LOST),
        count_cv=area_errors.count_cv(checks.number("count_cv", count_cv)),
        life_cv=life_cv,
        observer_cv=observer_cv,
    )
    if plan.every > 3 * plan.width:
        raise Code("gap-too-long").error(
            about(
                "every",
                f"is {checks.shown(every)}, so the whole run could pass between two surveys.",
            ),
            f"Plan on a gap of {int(3 * plan.width):,} days at the very most.",
        )
    changes = {
        "Survey twice as often": plan._replace(every=max(plan.every / 2, 1)),
        "Halve the error of each count": plan._replace(count_cv=plan.count_cv / 2),
        "Make up every lost survey": plan._replace(lost=0),
        "Halve the error in stream life": plan._replace(life_cv=life_cv / 2),
        "Halve the error in observer efficiency": plan._replace(observer_cv=observer_cv / 2),
    }
    parts = pd.Series(_variances(plan), pd.Index(_SOURCES, name="source"))
    after = pd.Series({name: sum(_variances(changed)) for name, changed in changes.items()})
    return SurveyPrecision(
        float(_cv(parts.sum())),
        pd.DataFrame({"cv": _cv(parts), "share": parts / parts.sum()}),
        _cv(after).sort_values(kind="stable").rename_axis("purchase").to_frame("cv"),
    )
