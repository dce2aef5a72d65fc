"""This season's escapement from its index, by regression on past seasons."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from .._core import ArrayLike, Code, Estimate, Floats, Interval, checks


@checks.takes_columns("index", "escapement")
def predict_escapement(
    past_index: ArrayLike, past_escapement: ArrayLike, *, index: float, scale: str = "auto"
) -> Estimate:
    """Predict a season's escapement from its index, with a prediction interval.

    A least-squares line is fitted to past seasons, as Cousens et al. (1982) describe for the
    Fraser and Columbia test fisheries. For n seasons that scatter about the line with variance
    s², the variance of the prediction is s²[1 + 1/n + (I − mean)² / Σ(Iᵢ − mean)²], and the
    interval uses Student's t with n − 2 degrees of freedom. It assumes that the new season
    behaves as the old ones did.

    Parameters
    ----------
    past_index, past_escapement
        One pair for each of three or more seasons. The index may be a test-fishing total, a
        peak count or a carcass count, taken in the same way and to the same date each year.
    index
        I, the new season's index.
    scale
        ``"linear"`` is the textbook line above, with the same scatter in every season. Real runs
        often scatter more when they are large, and its interval is then too narrow for a big one.
        ``"auto"`` keeps that line, but also works out the variance for a scatter in proportion to
        the index. It takes the larger variance, unless a likelihood ratio of 20 favours the other
        kind of scatter, or an index is zero. ``"log"`` fits the line to the logarithms of
        both, which suits such scatter best. The estimate is then a median, as likely to be high
        as low.

    Examples
    --------
    >>> found = predict_escapement([10, 20, 30, 40], [1_100, 1_900, 3_100, 3_900], index=25)
    >>> round(found.value), round(found.se)
    (2500, 158)
    """
    checks.choice("scale", scale, ["auto", "linear", "log"])
    logged = scale == "log"
    x = checks.numbers("past_index", past_index, exclusive=logged, ndim=1)
    y = checks.numbers("past_escapement", past_escapement, exclusive=logged, ndim=1)
    checks.same_rows(past_index=past_index, past_escapement=past_escapement)
    new = checks.number("index", index, exclusive=logged)
    _refuse_too_little_history(x)

    constant = _line(np.log(x), np.log(y), np.log(new)) if logged else _line(x, y, new)
    line = constant
    if scale == "auto" and min(x.min(), new) > checks.SMALLEST:
        line = _safer(constant, _line(x, y, new, power=1))
    fit, se = line.fit, line.se
    scatter = "grows" if logged or line is not constant else "does not grow"
    if not (fit <= np.log(checks.LARGEST) if logged else 0 <= fit <= checks.LARGEST):
        raise Code("impossible-estimate").error(
            f"At an index of {checks.shown(new)} the line gives an impossible number of fish. The "
            "past seasons say little about such an index.",
            "Check the entry." if logged else 'Check the entry, or try scale="log".',
        )
    if not x.min() <= new <= x.max():
        Code("extrapolation").warn(
            f"The index, {checks.shown(new)}, is outside the range of past seasons ({x.min():,.6g} "
            f"to {x.max():,.6g}), where the line is untested.",
            "Say so when you report the estimate.",
        )

    def limits(level: float) -> Floats:
        ends = fit + stdtrit(x.size - 2, (1 + level) / 2) * se * np.array([-1, 1])
        with np.errstate(over="ignore"):
            return np.exp(ends) if logged else ends

    N = np.exp(fit) if logged else fit
    return Estimate._of(
        N,
        (N * se) ** 2 if logged else se**2,
        name=f"Regression on {x.size:,} past seasons",
        intervals={"prediction": Interval("prediction", lambda at: tuple(limits(at)))},
        notes=[
            "This assumes that this season is like the past ones, and that their scatter "
            f"{scatter} with the size of the run."
        ],
    )


class _Line(NamedTuple):
    fit: float
    se: float  # of one new point
    support: float  # the restricted log-likelihood of the scatter's form


def _line(x: Floats, y: Floats, new: float, power: int = 0) -> _Line:
    """The least-squares line at ``new``, where the scatter's SD goes as x to the ``power``."""
    dx = x - x.mean()
    pull = 1 / x.size + dx * (new - x.mean()) / (dx @ dx)  # of each season on the fit

    # The scatter is measured about the line that is best for its own form.
    w = x ** (-2.0 * power)
    wx, wy = x - np.average(x, weights=w), y - np.average(y, weights=w)
    misfit = wy - wx * (w * wx @ wy) / (w @ wx**2)
    scatter = w @ misfit**2 / (x.size - 2)
    variance = scatter * (new ** (2 * power) + np.sum(pull**2 / w))
    spread = (x.size - 2) * np.log(scatter + np.finfo(float).tiny) - np.log(w).sum()
    support = -(spread + np.log(w.sum() * (w @ wx**2))) / 2
    return _Line(y.mean() + pull @ (y - y.mean()), np.sqrt(variance), support)


def _safer(*lines: _Line) -> _Line:
    """The wider of the lines that the past seasons do not rule out."""
    best = max(line.support for line in lines)
    likely = [line for line in lines if line.support >= best - np.log(20)]
    return max(likely, key=lambda line: line.se)


def _refuse_too_little_history(x: Floats) -> None:
    if x.size < 3:
        raise Code("too-few-seasons").error(
            f"A line and its scatter need three past seasons, but past_index has {x.size}.",
            "With fewer, multiply the index by a base year's fish per index point.",
        )
    if np.ptp(x) <= checks.SMALLEST * max(x.max(), 1):
        raise Code("constant-index").error(
            f"past_index is {checks.shown(x[0])} in every season, so no line can be fitted.",
            "Add seasons with a different index.",
        )
