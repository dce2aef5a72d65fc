"""A season's smolts where the periods share an efficiency: the result, and what to say of it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from ..._core import Code, Estimate, Floats, Interval, NDArray, naming
from ..two_event.estimators import FEW_RECAPTURES
from .inputs import HoldingTest, working_marks
from .odd_trials import odd_trials
from .shared_fit import fit
from .thin_periods import named

MOST_PERIODS = 120  # time grows as the cube of this, and memory as its square
_FEW_TRIALS = 4
_MIDDLE_AND_LIMITS = (0.5, 0.025, 0.975)


def shared_estimate(
    marks: Floats,
    R: Floats,
    u: Floats,
    test: HoldingTest | None,
    names: pd.Index,
    hatchery: NDArray[np.bool_],
    *,
    sites: int,
    v: float,
    notes: list[str],
) -> Estimate:
    """``hatchery`` marks the periods before a release. ``v`` is a trial's further squared CV."""
    starts = [0, *(np.flatnonzero(hatchery[:-1]) + 1).tolist()]
    _check(marks, R, u, names, starts)
    M = working_marks(marks, R, test, names)
    # A trial on unusual nights tells as much as a smaller one on usual nights.
    worth = 1 / (1 + v * M * R.sum() / max((M - R).sum(), 1))
    fitted, odd = fit(worth * M, worth * R, u, starts), odd_trials(worth * M, worth * R)
    added = M if sites == 2 else np.zeros_like(M)
    handled = np.nan_to_num(u) + added
    smolts, weights = fitted.smolts + added, fitted.weights
    if test is not None:
        luck = np.random.default_rng(1).standard_normal((weights.size, test.share.size))
        smolts = np.maximum(smolts * np.exp(luck * test.se / test.share), handled)
    totals = smolts.sum(axis=1)
    total, low, high = _quantiles(totals, weights, _MIDDLE_AND_LIMITS)

    def credible(level: float) -> tuple[float, float]:
        return tuple(_quantiles(totals, weights, [(1 - level) / 2, (1 + level) / 2]))

    def strata() -> pd.DataFrame:
        each, lows, highs = np.transpose(
            [_quantiles(period, weights, _MIDDLE_AND_LIMITS) for period in smolts.T]
        )
        columns: dict[str, Any] = {"released": marks} | ({} if test is None else {"adjusted": M})
        columns |= {"recaptured": R, "unmarked": u}
        columns["trap_efficiency"] = [_quantiles(p, weights, 0.5) for p in fitted.efficiency.T]
        columns |= {"estimate": each, "se": _se(lows, highs), "low": lows, "high": highs}
        return pd.DataFrame(columns | {"odd_trial": odd}, index=names)

    if not fitted.converged:
        notes = ["The fit did not converge, so do not rely on it.", *notes]
        Code("not-converged").warn(
            "The shared fit did not converge, so do not rely on its estimate or interval.",
            "Look for a mistyped count or an undeclared hatchery release, or join thin periods "
            "instead.",
        )
    _warn_of_doubts(M, R, u, names, odd, starts)
    return Estimate._of(
        total,
        _se(low, high) ** 2,
        name=("One-site" if sites == 1 else "Two-site") + " estimate with a shared efficiency",
        unit="smolts",
        floor=handled.sum(),
        intervals={"credible": Interval("credible", credible)},
        strata=strata,
        notes=[*_notes(M, u, names, odd, hatchery), *notes],
    )


def _quantiles(draws: Floats, weights: Floats, shares: Any) -> Any:
    order = np.argsort(draws)
    return np.interp(shares, weights[order].cumsum() - weights[order] / 2, draws[order])


def _se(low: Any, high: Any) -> Any:
    """From the 95% limits. With few trials, a handful of far draws would set the draws' own SD."""
    return (high - low) / (2 * ndtri(0.975))


def _check(marks: Floats, R: Floats, u: Floats, names: pd.Index, starts: list[int]) -> None:
    if R.size > MOST_PERIODS:
        raise Code("too-large").error(
            f"There are {R.size:,} periods, and a shared efficiency takes at most {MOST_PERIODS}.",
            "Add the days up into weeks, and give one season at a time.",
        )
    if (trials := np.count_nonzero(marks)) < 2 or not R.any():
        raise Code("too-few-trials").error(
            "A shared efficiency needs trials in 2 or more periods, and a recapture. The periods "
            f"with a trial number {trials}, and the recaptures {R.sum():,.0f}.",
            "Join the periods into one instead.",
        )
    for first, end in zip(starts, [*starts[1:], R.size], strict=True):
        if np.isnan(u[first:end]).all():
            raise Code("no-catch").error(
                f"No catch is recorded from {naming.row_name(first, names)} to "
                f"{naming.row_name(end - 1, names)}, so nothing shows the size of that part of the "
                "run.",
                "Leave those periods out, and say that the total lacks them.",
            )


def _notes(
    M: Floats, u: Floats, names: pd.Index, odd: NDArray[np.bool_], hatchery: NDArray[np.bool_]
) -> Iterator[str]:
    if (untried := (M == 0) & ~np.isnan(u)).any():
        yield (
            f"With no trial in {named(untried, names)}, the trap's efficiency then is taken to be "
            "within the range of the other periods."
        )
    if np.isnan(u).any():
        yield (
            f"With no catch recorded in {named(np.isnan(u), names)}, those smolts are filled in "
            "from the shape of the run."
        )
    if hatchery.any():
        yield f"Hatchery fish are taken to arrive after {named(hatchery, names)}."
    if odd.any():
        yield f"It includes an odd trial in {named(odd, names)}."


def _warn_of_doubts(
    M: Floats, R: Floats, u: Floats, names: pd.Index, odd: NDArray[np.bool_], starts: list[int]
) -> None:
    for i in np.flatnonzero(odd).tolist():
        others = (M > 0) & (np.arange(M.size) != i)
        Code("odd-trial").warn(
            f"The trial in {naming.row_name(i, names)} is odd: {R[i]:,.0f} of {M[i]:,.0f} marks "
            f"came back, or {R[i] / M[i]:.1%}, where {np.median(R[others] / M[others]):.1%} is "
            f"usual. That period has {np.nan_to_num(u[i]) / max(np.nansum(u), 1):.0%} of the "
            "catch.",
            "If the field notes show that the trial failed, set it aside. If the trap really "
            "changed, keep it.",
            in_python="In Python, use set_aside.",
        )
    if (trials := np.count_nonzero(M)) < _FEW_TRIALS:
        Code("few-trials").warn(
            f"With only {trials} trials, the counts say little of how much the efficiency varies. "
            "The interval rests largely on the model's own allowance for that."
        )
    if R.sum() < FEW_RECAPTURES:
        Code("few-in-season").warn(
            f"The whole season has fewer than {FEW_RECAPTURES} recaptures ({R.sum():.0f}), so the "
            "estimate is rough and its upper limit may be too low."
        )
    ends = np.zeros(M.size, dtype=bool)
    ends[starts] = ends[np.subtract(starts, 1)] = True
    if (beyond := ends & np.isnan(u)).any():
        Code("blank-at-end").warn(
            f"No catch is recorded in {named(beyond, names)}, at an end of the season or beside a "
            "hatchery release. The curve has a catch on one side only, so the filled value is "
            "little more than a guess."
        )
    if pd.api.types.is_integer_dtype(names):
        steps = np.diff(names.to_numpy(np.float64))
        if (skips := steps > max(np.median(steps), 1)).any():
            Code("skipped-periods").warn(
                f"The periods skip ahead after {named(np.append(skips, False), names)}.",
                "If the trap was out, give each lost period a row with a blank catch, or its "
                "smolts are left out.",
            )
