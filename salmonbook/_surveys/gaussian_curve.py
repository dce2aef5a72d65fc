"""The area under a bell-shaped curve fitted to survey counts."""

from typing import NamedTuple

import numpy as np

from .._core import Code, Floats, checks
from .area_errors import HIGHEST_CV

_MOST_STEPS = 100
_INSTEAD = "Use method={!r}, which fits no curve."
CAUTION = (
    "The curve mistakes pulses of fish for counting errors. If the counts were careful and the "
    "run came in pulses, the standard error can be two or three times too large."
)


class Curve(NamedTuple):
    """A fitted curve, with the variance of the log of its area on ``df`` degrees of freedom."""

    area: float
    variance: float
    df: float
    fitted: Floats


def _poisson_fit(design: Floats, counts: Floats, remedy: str) -> Floats:
    """Maximise the Poisson likelihood by Newton's method, halving any step that overshoots."""

    def likelihood(b: Floats) -> float:
        with np.errstate(over="ignore"):
            return float(counts @ (design @ b) - np.exp(design @ b).sum())

    b = np.array([np.log(counts.mean()), 0, 0])
    for _ in range(_MOST_STEPS):
        mean = np.exp(design @ b)
        step = np.linalg.lstsq(design.T * mean @ design, design.T @ (counts - mean))[0]
        if np.abs(step).max() < 1e-9:
            return b
        now = likelihood(b)
        while likelihood(b + step) < now - 1e-12 * abs(now):
            step /= 2
        b = b + step
    raise Code("not-converged").error("No bell-shaped curve settles on these counts.", remedy)


def fit(days: Floats, counts: Floats, instead: str) -> Curve:
    """Fit log(count) = b0 + b1 t + b2 t^2 by quasi-Poisson regression, and integrate it."""
    remedy = _INSTEAD.format(instead)  # the method to use where no curve fits
    with_fish = np.count_nonzero(counts)
    if counts.size < 4 or with_fish < 3:
        raise Code("too-few-counts").error(
            f"There are {counts.size:,} counts, {with_fish:,} of them above zero. A Gaussian curve "
            "needs four or more, with three above zero.",
            remedy,
        )
    centre = np.average(days, weights=counts)
    scale = max(np.sqrt(np.average((days - centre) ** 2, weights=counts)), checks.SMALLEST)
    design = np.vander((days - centre) / scale, 3, increasing=True)
    b0, b1, b2 = b = _poisson_fit(design, counts, remedy)
    if b2 > -1e-8:
        raise Code("no-peak").error(
            "The counts have no peak: the curve that fits them best never turns down.", remedy
        )
    peak = -b1 / (2 * b2)
    log_area = np.log(scale * np.sqrt(-np.pi / b2)) + b0 + b1 * peak / 2
    peak_day = centre + scale * peak
    if not days[0] <= peak_day <= days[-1] or log_area > 3 * np.log(checks.LARGEST):
        raise Code("peak-outside").error(
            "The counts have no peak between the first survey and the last, so most of the curve "
            "would be guesswork.",
            remedy,
        )

    fitted = np.exp(design @ b)
    gradient = np.array([1, peak, peak**2 - 1 / (2 * b2)])  # of the log area, by b0, b1 and b2
    variance, df = _variance(design, counts, fitted, gradient)
    return Curve(float(np.exp(log_area)), variance, df, fitted)


def _variance(
    design: Floats, counts: Floats, fitted: Floats, gradient: Floats
) -> tuple[float, float]:
    """The variance of the log area, and its degrees of freedom.

    Quasi-Poisson regression takes a count's variance to be in proportion to its mean, m. Observers
    err by a percentage, so here it is in proportion to m (m + a tenth of the peak), scaled to
    explain the weighted residuals. Only the large counts say much about that scale, so the degrees
    of freedom are Satterthwaite's, and fewer than n - 3.
    """
    inverse = np.linalg.pinv(design.T * fitted @ design)
    influence = design @ inverse @ gradient  # of each count on the log area
    padded = fitted + fitted.max() / 10
    shape = fitted * padded
    leftover = np.eye(counts.size) - fitted[:, None] * (design @ inverse @ design.T)
    loadings = leftover * np.sqrt(shape) / np.sqrt(padded)[:, None]
    misses = loadings @ loadings.T  # the covariance of the weighted residuals, at a scale of 1
    scale = np.sum((counts - fitted) ** 2 / padded) / np.trace(misses)
    return float(scale * shape @ influence**2), float(np.trace(misses) ** 2 / np.sum(misses**2))


def refuse_stated_errors(**errors: float | None) -> None:
    for name, given in errors.items():
        if given is not None:
            raise Code("needless-option").error(
                f"{name} is {checks.shown(given)}, but the Gaussian curve measures the scatter of "
                "the counts for itself.",
                f"Leave {name} out.",
            )


def refuse_poor_fit(variance: float, instead: str) -> None:
    if not variance <= HIGHEST_CV**2:
        raise Code("poor-curve").error(
            "The counts lie too far from any bell-shaped curve for its area to mean anything.",
            f"Check for a stray count or a second peak, or use method={instead!r}.",
        )
