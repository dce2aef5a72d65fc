"""Chapter 17's explorer: the marks and scales that give the fish of one age and sex."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._core import Floats, checks
from .._marking.planning import FEWEST_RECAPTURES
from .._marking.two_event.estimators import chapman_value
from ._explorer import Explorer
from ._model import Axis, Control, Mark, View

_STUDIES = 10_000
_FEWEST = 20  # fish in any sample


class _Run(NamedTuple):
    fish: int
    share: float  # of the fish, that are of the age and sex
    readable: float


@lru_cache(maxsize=64)
def _totals(fish: int, marked: int, examined: int) -> Floats:
    """Chapman's estimate over the truth, in each simulated study."""
    recaptured = np.random.default_rng(17).hypergeometric(marked, fish - marked, examined, _STUDIES)
    M, C, R = (np.asarray(each, np.float64) for each in (marked, examined, recaptured))
    return chapman_value(M, C, R) / fish


@lru_cache(maxsize=256)
def _shares(run: _Run, scales: int) -> Floats:
    """The class's share of the readable scales over its true share, in each simulated study."""
    random, in_class = np.random.default_rng(18), max(round(run.share * run.fish), 1)
    read = np.maximum(random.binomial(scales, run.readable, _STUDIES), 1)
    return random.hypergeometric(in_class, run.fish - in_class, read) / read * run.fish / in_class


def _margin(ratios: Floats) -> int:
    """The percent error that 95% of the studies stay within, rounded up."""
    return math.ceil(round(100 * np.quantile(np.abs(ratios - 1), 0.95), 6))


@lru_cache(maxsize=4_096)
def _try(run: _Run, marked: int, examined: int, scales: int) -> int:
    return _margin(_totals(run.fish, marked, examined) * _shares(run, scales))


@lru_cache(maxsize=64)
def _cheapest(
    run: _Run, target: float, mark_cost: float, scale_cost: float
) -> tuple[int, int, int] | None:
    """The fish to mark, examine and take scales from, or None if no plan will do.

    The two squared CVs add. Their sum is lowered until its cheapest plan passes in simulation.
    No sample is more than half the run, since few crews could catch more.
    """
    N = run.fish
    sizes = np.unique(np.geomspace(_FEWEST, N / 2, 250) // 10 * 10)
    examined, scales = sizes[:, None], sizes
    of_share = (1 - run.share) / run.share * (1 / (run.readable * scales) - 1 / N)
    for z in 1.96 * 1.01 ** np.arange(40):
        of_total = (target / 100 / z) ** 2 - of_share
        # The total's squared CV is (N/M − 1)(N/C − 1) / N. Solve that for M.
        marked = N / (1 + N * of_total.clip(0) / (N / examined - 1))
        marked = np.maximum(marked, FEWEST_RECAPTURES * N / examined)
        marked = np.maximum(10 * np.ceil(marked / 10), _FEWEST)
        cost = mark_cost * marked + examined + scale_cost * scales
        cost[(marked > N / 2) | (scales > examined)] = np.inf
        row, column = np.unravel_index(cost.argmin(), cost.shape)
        if np.isinf(cost[row, column]):
            break
        plan = int(marked[row, column]), int(sizes[row]), int(sizes[column])
        if _try(run, *plan) <= target:
            return plan
    return None


def _compute(
    population: int,
    share: float,
    relative_error: float,
    marked: int,
    examined: int,
    scales: int,
    readable: float,
    mark_cost: float,
    scale_cost: float,
) -> View:
    remedy = "A sample cannot be larger than the run."
    checks.at_most("marked", marked, "population", population, remedy)
    checks.at_most("examined", examined, "population", population, remedy)
    run, target = _Run(population, share, readable), round(100 * relative_error, 6)
    readout = f"Only the {examined:,} fish examined can give scales. " if scales > examined else ""
    scales = min(scales, examined)

    def cost(marked: int, examined: int, scales: int) -> str:
        return f"{mark_cost * marked + examined + scale_cost * scales:,.0f}"

    margin = _try(run, marked, examined, scales)
    of_total = _margin(_totals(population, marked, examined))
    of_share = _margin(_shares(run, scales))
    limit = f"Precision is limited more by the {'marks' if of_total > of_share else 'scales'}"
    readout += (
        f"In 95% of simulated studies, the number of this age and sex is within {margin:,}% of the "
        f"truth, which {'meets' if margin <= target else 'misses'} the target. "
        f"{'Marks and scales limit it equally' if of_total == of_share else limit}: the total "
        f"alone is within {of_total:,}%, and the share alone within {of_share:,}%. "
    )
    if marked * examined < FEWEST_RECAPTURES * population:
        readout += f"Expect under {FEWEST_RECAPTURES} recaptures, which is too few to rely on. "
    if plan := _cheapest(run, target, mark_cost, scale_cost):
        readout += (
            f"To be within {target:g}% for about the least cost, mark {plan[0]:,}, examine "
            f"{plan[1]:,} and take scales from {plan[2]:,}. That costs {cost(*plan)}, against this "
            f"plan's {cost(marked, examined, scales)}."
        )
    else:
        readout += f"No plan reaches {target:g}% without catching over half the run in one sample."

    sizes = sorted({*np.geomspace(_FEWEST, examined, 12).round().astype(int).tolist(), scales})
    more = min(2 * marked, population)
    curves = {each: [_try(run, each, examined, size) for size in sizes] for each in (marked, more)}
    marks = [
        Mark("dashed", [0, examined], [target] * 2, "black", "The target"),
        Mark("line", sizes, curves[marked], "blue", f"{marked:,} marks"),
        Mark("line", sizes, curves[more], "orange", f"{more:,} marks"),
        Mark("dots", scales, margin, "red", "This plan"),
    ]
    assumed = (
        '<p style="font-size:.85em;margin:.5em 0 0">The studies are simulated, and each total is '
        "a Chapman estimate. Working marks are those still on fish in the river. The fish "
        "examined are a fair sample, and scales come from a random part of it. Every readable "
        "scale is read rightly. Costs are multiples of the cost of examining one fish.</p>"
    )
    across = Axis("Fish sampled for scales", 0, examined)
    up = Axis("95% margin of error (%)", 0, 1.6 * max(margin, target))
    return View(readout, marks, across, up, assumed)


def marks_and_scales() -> Explorer:
    """The error in the number of one age and sex, what limits it, and a cheap plan for a target.

    Each plan is tried on 10,000 simulated studies, which multiply `salmonbook.chapman`'s total by
    a share as `salmonbook.composition` does. The gear is taken to favour no fish, and the opening
    numbers are hypothetical. The search for a plan is this book's own.

    Examples
    --------
    >>> marks_and_scales().readout(scales=100)
    "In 95% of simulated studies, ... misses the target. Precision is limited ..."
    """
    fish, percent, limits = "{:,.0f}", "{:.0%}", (_FEWEST, 10_000_000)
    runs, errors = [3_000, 10_000, 50_000], [0.15, 0.25, 0.4]
    marks, samples, scales = [200, 400, 800, 1_600], [800, 1_600, 3_000], [100, 200, 400, 800]
    controls = [
        Control("population", "Size of the run", runs, 10_000, fish, (100, 1e7), whole=True),
        Control(
            "share", "Share of this age and sex", [0.1, 0.25, 0.5], 0.25, percent, (0.01, 0.99)
        ),
        Control("relative_error", "Target error", errors, 0.25, percent, (0.05, 1)),
        Control("marked", "Working marks", marks, 400, fish, limits, whole=True),
        Control("examined", "Fish examined", samples, 800, fish, limits, whole=True),
        Control("scales", "Fish sampled for scales", scales, 400, fish, limits, whole=True),
        Control("readable", "Readable scales", [], 0.8, percent, (0.2, 1)),
        Control("mark_cost", "Cost of a working mark", [], 3, "{:g}", (0.01, 1_000)),
        Control("scale_cost", "Cost of a fish's scales", [], 2, "{:g}", (0.01, 1_000)),
    ]
    alt = "The margin of error against the fish sampled for scales, for two numbers of marks"
    return Explorer("More marks, or more scales?", controls, _compute, alt)
