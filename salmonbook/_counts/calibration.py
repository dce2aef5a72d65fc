"""Passage from a camera or machine whose counts are checked by eye for part of the time."""

import numpy as np
import pandas as pd

from .._core import ArrayLike, Code, Estimate, Floats, NDArray, checks, survey_dates
from .._core.intervals import student
from .._core.seasons import warn_of_two_seasons

_TERMS = {"ratio": 1, "parabola": 3}
FEW_CHECKS = 10


@checks.takes_columns("count", "visual")
def calibrated_passage(counts: ArrayLike, visual: ArrayLike, *, method: str = "ratio") -> Estimate:
    """Estimate passage from a camera, counter or sonar, corrected by visual counts.

    A period that was checked keeps its visual count. Every other count c is multiplied by a
    factor k, fitted to the checked periods (Cousens et al. 1982, on time-lapse photography and
    electronic counters). The review gives no variance. This one is a jackknife's, from how far
    each check falls from a fit to the others.

    Parameters
    ----------
    counts
        The fish photographed, or the machine's count, in each period of the season. Periods
        should be of one length, such as an hour. Net downstream movement is negative.
    visual
        The full count for the same periods, by eye, video or oscilloscope, and NaN for the
        periods that were not checked. It is taken to be right.
    method
        ``"ratio"`` uses one factor, k = Σ visual / Σ c. Spread the checks over the season without
        regard to the counts. ``"parabola"`` lets the factor change with the rate of passage,
        k = a + bc + dc². Spread the checks evenly from the lowest rate to the highest, and
        plot them against the curve. For either, make a separate call for each setting of the
        machine.

    Returns
    -------
    Estimate
        Its ``strata`` have one row a period, with ``count``, ``visual``, ``factor`` and
        ``estimate``. The default interval uses Student's t.

    Examples
    --------
    >>> photographed = [4, 10, 6, 0, 12, 8] * 10
    >>> seen = [38, None, 64, None, None, 78] * 10
    >>> calibrated_passage(photographed, seen).value
    4000.0
    """
    checks.choice("method", method, _TERMS)
    c = checks.numbers("counts", counts, minimum=-checks.LARGEST, ndim=1)
    seen = checks.numbers("visual", visual, minimum=-checks.LARGEST, missing=True, ndim=1)
    checks.same_rows(counts=counts, visual=visual)
    checked = ~np.isnan(seen)
    if isinstance(times := checks.labels(counts), pd.DatetimeIndex) and times.notna().any():
        warn_of_two_seasons(survey_dates.days("The dates of counts", times.dropna()))

    # The factor is terms @ coefficients. It is fitted so that the errors sum to zero against each
    # term, which for the single term 1 gives the ratio of the sums.
    terms = np.vander(c / max(np.abs(c).max(), 1), _TERMS[method])
    weights = _weights(terms[checked], c[checked], method)
    factor = terms @ (weights @ seen[checked])
    passage = np.where(checked, seen, factor * c)
    _refuse_impossible(c, factor, passage, checked)
    _warn_of_zeros(c, seen)
    _warn_of_doubts(c, checked, method)

    # Each check stands for `pull` unchecked fish for every one of its own.
    pull = (c[~checked] @ terms[~checked]) @ weights
    spare = 1 - c[checked] * np.einsum("ij,ji->i", terms[checked], weights)
    variance, intervals = None, {}
    total, df = passage.sum(), checked.sum() - _TERMS[method]
    if df > 0 and np.abs(spare).min() > checks.SMALLEST:
        left_out = (seen - factor * c)[checked] / spare
        variance = np.sum((pull**2 + np.abs(pull)) * left_out**2)
        intervals["t"] = student(total, np.sqrt(variance), df)
    return Estimate._of(
        total,
        variance,
        name="Calibrated count",
        floor=np.clip(seen[checked].sum(), 0, total),
        intervals=intervals,
        strata=pd.DataFrame(
            {"count": c, "visual": seen, "factor": factor, "estimate": passage},
            checks.labels(counts),
        ),
        no_variance="too few checks had fish in them to show how the factor varies",
        notes=[
            f"This assumes that the {checked.sum():,} checks were right, and that their {method} "
            "held in the other periods."
        ],
    )


def _weights(terms: Floats, c: Floats, method: str) -> Floats:
    """The matrix that turns the visual counts into the factor's coefficients."""
    if c.size == 0:
        raise Code("no-checks").error(
            "visual is all missing.", "Give the full count for the checked periods."
        )
    moments = terms.T @ (terms * c[:, None])
    sizes = np.linalg.svd(moments, compute_uv=False)
    if c.sum() <= 0 or sizes.min() <= 1e-12 * max(sizes.max(), 1):
        need = "at three or more well-spread rates" if method == "parabola" else "going upstream"
        raise Code("too-few-checks").error(
            f"The {c.size:,} checked periods, whose counts add to {checks.shown(c.sum())}, cannot "
            f"fix a {method}.",
            f"Check more periods, with fish {need}.",
        )
    return np.asarray(np.linalg.solve(moments, terms.T), dtype=np.float64)


def _refuse_impossible(
    c: Floats, factor: Floats, passage: Floats, checked: NDArray[np.bool_]
) -> None:
    backwards = ~checked & (c > 0) & (factor < 0)
    if backwards.any():
        index = checks.first(backwards)
        raise Code("negative-factor").error(
            f"The fitted factor is {factor[index]:.3g} for the count of "
            f"{checks.shown(c[index])}{checks.place(index)}.",
            "Check some periods like that one, and the signs of the counts.",
        )
    if passage.sum() < 0:
        raise Code("net-downstream").error(
            f"The counts come to {checks.shown(passage.sum())} fish: more went down than up.",
            "Record upstream as positive, and pass the whole season.",
        )


def _warn_of_zeros(c: Floats, seen: Floats) -> None:
    with_fish = seen[(c > 0) & ~np.isnan(seen)]
    if (zeros := np.sum(with_fish == 0)) > with_fish.size / 2:
        Code("zero-checks").warn(
            f"visual is 0 in {zeros:,} of the {with_fish.size:,} checked periods with a count.",
            "If those periods were not checked, leave them blank.",
        )


def _warn_of_doubts(c: Floats, checked: NDArray[np.bool_], method: str) -> None:
    if checked.all():
        return
    with_fish = np.count_nonzero(c[checked])
    if with_fish < FEW_CHECKS:
        Code("few-checks").warn(
            f"Checked periods with fish in them: {with_fish}. The factor and its standard error "
            "are both unsure.",
            f"Check at least {FEW_CHECKS}.",
        )
    if method == "parabola" and c.max() > 1.25 * c[checked].max():
        Code("extrapolation").warn(
            f"The counts reach {checks.shown(c.max())}, but the checks only "
            f"{checks.shown(c[checked].max())}. Beyond them the parabola is a guess.",
            "Check some of the busiest periods.",
        )
    busier = np.abs(c[checked]).mean() / np.abs(c).mean()
    if method == "ratio" and not 1 / 2.5 < busier < 2.5:
        Code("unusual-checks").warn(
            f"The checked periods' counts are {busier:.2g} times the season's average, and their "
            "factor may not hold for the rest.",
            "Check periods at a fixed interval or at random.",
        )
