"""Periods at a smolt trap whose own trial says too little, and which neighbours to join them to."""

from typing import Any

import numpy as np
import pandas as pd

from ..._core import Code, Floats, checks, naming
from ..two_event.estimators import FEW_RECAPTURES, warn_of_few_recaptures

_HOW = "In Python, pass join_thin=True."
_FAR_BELOW = 5  # times less than the median efficiency


def period_names(count: int, *columns: Any) -> pd.Index:
    """The caller's own names for the periods, or else numbers from one."""
    names = naming.own_labels(columns)
    if names is None:
        return pd.RangeIndex(1, count + 1, name="period")
    return names.to_flat_index().rename(names.name or "period")


def named(which: Any, names: pd.Index) -> str:
    """The periods where ``which`` is true, as in "week 9 and week 41"."""
    return checks.listed(np.flatnonzero(which), lambda i: naming.row_name(i, names))


def groups_to_join(M: Floats, R: Floats, u: Floats) -> list[range]:
    """Runs of neighbouring periods, each with enough recaptures if the season has that many.

    A thin period joins the neighbour with fewer marks, or else the smaller catch. Choosing by the
    neighbour's recaptures would favour the trials that came out low.
    """
    if R.min() >= FEW_RECAPTURES:
        return [range(i, i + 1) for i in range(R.size)]
    periods = np.column_stack([M, u, R])
    starts: list[int] = []
    sums: list[Floats] = []
    for i, counts in enumerate(periods):
        open_run = bool(sums) and sums[-1][2] < FEW_RECAPTURES
        if open_run and (len(sums) == 1 or tuple(counts[:2]) <= tuple(sums[-2][:2])):
            sums[-1] = sums[-1] + counts
            continue
        if open_run:
            starts.pop()
            sums[-2:] = [sums[-2] + sums[-1]]
        starts.append(i)
        sums.append(counts)
    if len(sums) > 1 and sums[-1][2] < FEW_RECAPTURES:
        starts.pop()
    return [range(*ends) for ends in zip(starts, [*starts[1:], R.size], strict=True)]


def span(group: range, names: pd.Index) -> str:
    """The name of a run of periods: "9", "9 and 10" or "9 to 12"."""
    first, last = naming.label(names[group[0]]), naming.label(names[group[-1]])
    return first if len(group) == 1 else f"{first} {'and' if len(group) == 2 else 'to'} {last}"


def _joins(groups: list[range], names: pd.Index) -> str:
    joined = [group for group in groups if len(group) > 1]
    spans = [f"periods {span(group, names)}" for group in joined[:6]]
    if len(joined) > len(spans):
        spans.append(f"{len(joined) - len(spans):,} more runs")
    return "; ".join(spans)


def said_joined(groups: list[range], names: pd.Index) -> str:
    return (
        "Periods with few recaptures or no trial were joined to a neighbour, and taken to share "
        f"its trap efficiency: {_joins(groups, names)}."
    )


def check_trials(M: Floats, R: Floats, u: Floats, names: pd.Index) -> None:
    """Refuse a period with no trial, whose smolts would otherwise be left out or not expanded."""
    untried = M < 1
    if untried.all():
        raise Code("no-trial").error(
            f"released must be at least 1, but it is {checks.shown(M.max())}.",
            "Without a trial, trap efficiency is unknown.",
        )
    if untried.any():
        which = named(untried, names)
        share = u[untried].sum() / max(u.sum(), 1)
        raise Code("untried-period").error(
            f"No marked smolts were released in {which}, which had {share:.0%} of the catch.",
            f"Do not leave that catch out. Join {_joins(groups_to_join(M, R, u), names)}.",
            in_python=_HOW,
        )


def advise(M: Floats, R: Floats, u: Floats, names: pd.Index) -> None:
    """Warn of thin periods, and of one poor trial on which most of the season rests."""
    if R.size == 1:
        warn_of_few_recaptures(R[0])
        return
    if R.min() < FEW_RECAPTURES:
        thin = checks.listed(
            np.flatnonzero(R < FEW_RECAPTURES),
            lambda i: f"{naming.row_name(i, names)} ({R[i]:.0f} of {M[i]:,.0f})",
        )
        harm = (
            "With none, the season has no upper limit."
            if R.min() == 0
            else "The estimate may be biased, and its upper limit far too high."
        )
        Code("thin-periods").warn(
            f"There are fewer than {FEW_RECAPTURES} recaptures in {thin}. {harm} You can join "
            f"{_joins(groups_to_join(M, R, u), names)}, if the trap fished alike in those periods.",
            in_python=_HOW,
        )
    efficiency = (R + 1) / (M + 1)
    smolts = u / efficiency
    top, usual = int(smolts.argmax()), np.median(efficiency)
    odd = R[top] >= FEW_RECAPTURES and _FAR_BELOW * efficiency[top] < usual
    if odd and 2 * smolts[top] > smolts.sum():
        Code("dominant-trial").warn(
            f"The trial in {naming.row_name(top, names)} gives {smolts[top] / smolts.sum():.0%} of "
            f"the estimate, from a trap efficiency of {R[top] / M[top]:.2%} where {usual:.1%} is "
            "usual.",
            "Check the field notes for a failed release or a stopped trap.",
        )
