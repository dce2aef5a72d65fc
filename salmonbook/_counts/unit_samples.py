"""An area's total from a random sample of its streams or reaches, in one stratum or several."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from .._core import ArrayLike, Code, Estimate, Floats, Interval, checks
from .._core.intervals import student

FEW_UNITS = 10
"""Below this, a sample of patchy counts often misses the crowded units altogether."""
MOST_UNITS = 1_000_000_000


class _Sample(NamedTuple):
    counts: Floats
    units: int

    def expand(self, *imagined: float) -> tuple[float, float]:
        """The total and its variance. Imagined counts bear only on the units not visited."""
        n, unseen = self.counts.size, self.units - self.counts.size
        c = np.append(self.counts, imagined)
        variance = self.units * unseen * c.var(ddof=1) / n if unseen and n > 1 else 0.0
        return float(self.counts.sum() + unseen * c.mean()), float(variance)


@checks.takes_columns("count")
def expand_units(
    counts: ArrayLike, *, total_units: int | Mapping[Any, int], strata: ArrayLike | None = None
) -> Estimate:
    """Expand counts on a random sample of survey units to all the units of an area.

    The estimate is the mean count times ``total_units``: the coverage expansion of Cousens et al.
    (1982). A unit may be a stream, a mile of stream or a strip across one. With n of the U units
    counted, the variance is U²(1 − n/U)s²/n. It holds only if chance chose the units, and it
    does not allow for fish that were missed within them.

    Parameters
    ----------
    counts
        One season's count for each unit in the sample.
    total_units
        U. With ``strata``, it maps each stratum's name to its number of units.
    strata
        The stratum of each count, such as "large" or "small", settled before the survey. Each
        stratum is expanded alone, and the totals and variances add. Count at least two units in
        each, or all that it has.

    Returns
    -------
    Estimate
        With strata, its ``strata`` have ``units``, ``counted``, ``mean``, ``estimate`` and ``se``.

    Notes
    -----
    A sample that misses the few crowded units has both a low mean and a small standard error. So
    the default interval, ``"skewed"``, uses Student's t on the log scale, and takes its upper
    limit from the sample with one more unit as large as its largest. That is this book's own rule,
    tried on its coverage page. ``"log-t"`` leaves out the extra unit, and ``"t"`` is symmetric.
    No interval can allow for a giant unlike any that was counted: make such units a stratum, and
    count them all.

    Examples
    --------
    >>> expand_units([12, 0, 31, 8, 55, 4, 19, 23, 2, 46], total_units=200).value
    4000.0
    >>> sizes = ["large"] * 2 + ["small"] * 10
    >>> counts = [900, 1_400, 12, 0, 31, 8, 55, 4, 19, 23, 2, 46]
    >>> expand_units(counts, strata=sizes, total_units={"large": 2, "small": 200}).value
    6300.0
    """
    c = checks.numbers("counts", counts, ndim=1)
    samples = _samples(c, counts, strata, total_units)
    _warn_of_repeats(checks.labels(counts), strata)
    totals, variances = np.transpose([sample.expand() for sample in samples.values()])
    units = np.array([float(sample.units) for sample in samples.values()])
    n = np.array([sample.counts.size for sample in samples.values()])
    N, variance = totals.sum(), variances.sum()
    known = bool((n == units).all() or (variance > 0 and (n >= np.minimum(units, 2)).all()))

    table = None
    if strata is not None:
        columns = {"units": units.astype(np.int64), "counted": n, "mean": totals / units}
        columns |= {"estimate": totals} | ({"se": np.sqrt(variances)} if known else {})
        table = pd.DataFrame(columns, pd.Index(list(samples), name="stratum"))
    intervals, notes = {}, ["Fish missed within a unit are left out."]
    if (n < units).any():
        notes.insert(0, "The units were taken to be chosen at random.")
    if known and variance:
        df = 1 / np.sum((variances / variance) ** 2 / np.maximum(n - 1, 1))  # Satterthwaite's
        _warn_of_doubts(samples, variances / variance)
        intervals = _intervals(list(samples.values()), totals, variances, df)
    return Estimate._of(
        N,
        variance if known else None,
        name=f"Expansion of {c.size:,} of {units.sum():,.0f} units",
        floor=c.sum(),
        intervals=intervals,
        strata=table,
        no_variance="it takes two counts that differ"
        + ("" if strata is None else " in each stratum"),
        notes=notes,
    )


def _intervals(
    samples: list[_Sample], totals: Floats, variances: Floats, df: float
) -> dict[str, Interval]:
    N, variance = totals.sum(), variances.sum()
    # The extra unit is tried in each stratum in turn, and the highest limit is kept.
    more, more_variance = np.transpose([each.expand(each.counts.max()) for each in samples])
    raised = N - totals + more, variance - variances + more_variance

    def limit(total: Any, variance: Any, tail: float) -> float:
        with np.errstate(over="ignore"):
            return float(np.max(total * np.exp(stdtrit(df, tail) * np.sqrt(variance) / total)))

    def log_t(level: float) -> tuple[float, float]:
        return limit(N, variance, (1 - level) / 2), limit(N, variance, (1 + level) / 2)

    def skewed(level: float) -> tuple[float, float]:
        low, high = log_t(level)
        return low, max(high, limit(*raised, (1 + level) / 2))

    return {
        "skewed": Interval(
            "Student's t on the log scale, allowing for unsampled big units", skewed
        ),
        "log-t": Interval("Student's t on the log scale", log_t),
        "t": student(N, np.sqrt(variance), df),
    }


def _samples(c: Floats, counts: Any, strata: Any, total_units: Any) -> dict[Any, _Sample]:
    by_name = isinstance(total_units, Mapping | pd.Series)
    if by_name != (strata is not None):
        raise Code("needs-partner").error(
            "With strata, and only then, total_units gives the units in each stratum, as in "
            "strata=['large', 'small', ...], total_units={'large': 20, 'small': 180}."
        )
    if strata is None:
        return {None: _sample(c, total_units, "")}
    names = np.asarray(strata, dtype=object)
    if names.ndim != 1 or pd.isna(names).any():
        raise Code("missing-value").error(
            "strata must name one stratum for every count, with no blanks."
        )
    checks.same_rows(counts=counts, strata=strata)
    sizes = dict(total_units.items())
    found = pd.unique(names).tolist()
    if unsized := [name for name in found if name not in sizes]:
        raise Code("no-value-for-name").error(
            f"total_units has no number for {checks.listed(unsized)}.", "Add it."
        )
    if uncounted := [name for name in sizes if name not in found]:
        raise Code("empty-stratum").error(
            f"No unit was counted in {checks.listed(uncounted)}.",
            "Count some, or join that stratum to a similar one.",
        )
    return {name: _sample(c[names == name], sizes[name], _within(name)) for name in sizes}


def _within(stratum: Any) -> str:
    return "" if stratum is None else f" in {checks.shown(stratum)}"


def _sample(c: Floats, units: Any, where: str) -> _Sample:
    U = checks.integer(f"total_units{where}", units, minimum=1, maximum=MOST_UNITS)
    remedy = "Give one count for each unit."
    checks.at_most(f"The number of counts{where}", c.size, "total_units", U, remedy)
    return _Sample(c, U)


def _warn_of_repeats(names: pd.Index | None, strata: Any) -> None:
    if names is None or names.inferred_type != "string":
        return
    units = names if strata is None else pd.MultiIndex.from_arrays([names, np.asarray(strata)])
    if units.has_duplicates:
        Code("repeated-unit").warn(
            "There are two or more counts for "
            f"{checks.listed(names[units.duplicated()].unique())}, and each was taken as another "
            "unit.",
            "Give one season and species at a time.",
        )


def _warn_of_doubts(samples: dict[Any, _Sample], shares: Floats) -> None:
    """``shares`` are of the variance. A stratum with little of it is no cause for doubt."""
    for (name, (c, units)), share in zip(samples.items(), shares, strict=True):
        if c.size < units and np.ptp(c) == 0:
            Code("equal-counts").warn(
                f"Every count{_within(name)} is {checks.shown(c[0])}, so the units not visited "
                "there add nothing to the standard error.",
                "Count more of them.",
            )
        elif share < 0.5:
            continue
        elif c.size < FEW_UNITS:
            Code("few-units").warn(
                f"Only {c.size} units were counted{_within(name)}: with fewer than {FEW_UNITS}, "
                "the interval is often too narrow.",
                "Count more units, or report the estimate as rough.",
            )
        elif _too_skewed(c / c.max()):
            Code("skewed-counts").warn(
                f"The counts{_within(name)} are skewed: the largest of {c.size:,} holds "
                f"{c.max() / c.sum():.0%} of the fish. A sample of this size can miss units with "
                "even more fish, and then the upper limit is too low as well.",
                "Put the big units in a group of their own (a stratum). Count most or all of them.",
            )


def _too_skewed(c: Floats) -> bool:
    """Whether patchy counts are fewer than 25 times their squared skewness, a rule of thumb."""
    skewness = np.mean((c - c.mean()) ** 3) / c.std() ** 3
    return bool(c.std() > 0.8 * c.mean() and skewness > max(1, np.sqrt(c.size / 25)))
