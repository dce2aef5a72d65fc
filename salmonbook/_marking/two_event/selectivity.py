"""Whether the gear of either event favoured fish of one size or sex, and what to do about it."""

import html
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._core import ArrayLike, Code, Floats, Seed, checks, reporting
from ..contingency import chi_square_tests, p_value
from .estimators import FEW_RECAPTURES

_TESTS = ("marked_vs_recaptured", "marked_vs_examined")
_CASES = {(False, False): "I", (False, True): "II", (True, False): "III", (True, True): "IV"}
_COMPARE = (
    "If one estimate for all the fish gives much the same total, you may report that. You may "
    "still need the separate estimates to find the shares of ages and sexes."
)
_ADVICE = {
    "I": "Neither event shows selection by {trait}. One estimate will do for all the fish, and "
    "both samples can describe the run's ages, sexes and lengths.",
    "II": "The first event appears to select by {trait}, but the second does not. One estimate "
    "will do for all the fish. Describe the run's ages, sexes and lengths from the second sample.",
    "III": "Both events appear to select by {trait}. Estimate each {group} apart and add the "
    "estimates. Take the run's ages and lengths from both samples, weighting each {group} by its "
    "estimated number of fish. " + _COMPARE,
    "IV": "The second event appears to select by {trait}, and the first may too. Estimate each "
    "{group} apart and add the estimates. Take the run's ages and lengths from the second sample, "
    "weighting each {group} by its estimated number of fish. " + _COMPARE,
}
_MOST_EXACT_PAIRS = 1_000_000
"""The exact Kolmogorov-Smirnov P-value takes time in proportion to the pairs of fish."""


@dataclass(frozen=True, eq=False, repr=False)
class Selectivity:
    """The two tests of selectivity, the case that they give, and its advice."""

    case: str
    advice: str
    tests: pd.DataFrame

    def _parts(self) -> tuple[str, pd.DataFrame]:
        tests = self.tests.rename(index=lambda test: test.replace("_vs_", " against ").capitalize())
        formats = dict.fromkeys(["p", "p_simulated"], lambda p: p_value(p).lstrip("P ="))
        return f"Case {self.case}. {self.advice}", reporting.as_words(tests, formats)

    def __repr__(self) -> str:
        sentence, words = self._parts()
        return f"{sentence}\n{words.to_string(index=False)}"

    def _repr_html_(self) -> str:
        sentence, words = self._parts()
        return f'{reporting.html_table(words)}<p class="sb-result">{html.escape(sentence)}</p>'


@checks.takes_columns("marked", "examined", "recaptured")
def size_selectivity(
    marked: ArrayLike, examined: ArrayLike, recaptured: ArrayLike, *, alpha: float = 0.10
) -> Selectivity:
    """Compare lengths by two Kolmogorov-Smirnov tests, as in Appendix A2 of Clark et al. (2006).

    Marked against recaptured fish tests the second event. Marked against examined fish tests
    whether the two events caught the same sizes. Lengths rounded to a few values, and fish that
    are in both samples, make the P-values somewhat too large.

    Parameters
    ----------
    marked, examined, recaptured
        The length of each fish, in any one unit. The recaptured fish are in all three.
    alpha
        A test rejects where its P-value is below this.

    Returns
    -------
    Selectivity
        ``case`` is ``"I"`` (neither test rejects), ``"II"`` (only the second), ``"III"`` (only the
        first) or ``"IV"`` (both), and ``advice`` says what follows. ``tests`` has the rows
        ``marked_vs_recaptured`` and ``marked_vs_examined``, and the columns ``d`` and ``p``.

    Examples
    --------
    >>> marked = range(600, 700)
    >>> size_selectivity(marked, examined=range(500, 700), recaptured=marked[::10]).case
    'II'
    """
    M, C, R = (
        checks.numbers(f"{name} (the length of each fish)", lengths, exclusive=True, ndim=1)
        for name, lengths in (
            ("marked", marked),
            ("examined", examined),
            ("recaptured", recaptured),
        )
    )
    if R.size > min(M.size, C.size):
        raise Code("more-than-whole").error(
            f"recaptured has {R.size:,} lengths, marked {M.size:,} and examined {C.size:,}.",
            "The order is marked, examined, recaptured, and the first two include the recaptures.",
        )
    alpha = _checked_alpha(alpha)
    medians = [np.median(lengths) for lengths in (M, C, R)]
    if max(medians) > 2 * min(medians):
        Code("mixed-units").warn(
            f"The median lengths are {', '.join(map(checks.shown, medians))}.",
            "Check that all three samples were measured in one unit.",
        )
    tests = pd.DataFrame(
        [_kolmogorov_smirnov(M, R), _kolmogorov_smirnov(M, C)],
        index=pd.Index(_TESTS, name="test"),
        columns=["d", "p"],
    )
    return _judged(tests, alpha, R.size, trait="size", group="size class")


@checks.takes_columns("marked", "examined", "recaptured")
def sex_selectivity(
    marked: ArrayLike,
    examined: ArrayLike,
    recaptured: ArrayLike,
    *,
    alpha: float = 0.10,
    draws: int = 10_000,
    rng: Seed = None,
) -> Selectivity:
    """Compare the sexes by two chi-square tests, as in Tables 6 and 7 of Clark et al. (2006).

    The first asks whether marked fish of each sex were recaptured at one rate, and the second
    whether the two events had one sex ratio. Any other classes, such as ages, work the same way.

    Parameters
    ----------
    marked, examined, recaptured
        A count for each sex, as `chapman` takes them.
    alpha
        A test rejects where its P-value is below this. That is the simulated P-value where
        expected counts are small, so one close to ``alpha`` needs a seed or more draws.
    draws, rng
        As in `chi_square_test`, for small expected counts.

    Returns
    -------
    Selectivity
        As from `size_selectivity`, but ``tests`` has the columns of `consistency_tests`.

    Examples
    --------
    >>> sex_selectivity(marked=[370, 428], examined=[257, 410], recaptured=[4, 14]).case
    'IV'
    """
    M = checks.numbers("marked", marked, ndim=1)
    C = checks.numbers("examined", examined, whole=True, ndim=1)
    R = checks.numbers("recaptured", recaptured, whole=True, ndim=1)
    checks.same_rows(marked=marked, examined=examined, recaptured=recaptured)
    order = "The order is marked, examined, recaptured, and examined includes the recaptures."
    checks.at_most("recaptured", R, "marked", M, order)
    checks.at_most("recaptured", R, "examined", C, order)
    alpha = _checked_alpha(alpha)
    if np.count_nonzero(M + C) < 2:
        raise Code("too-few-classes").error(
            "There are fish of fewer than two sexes.", "Give a count for each sex."
        )
    if not R.any():
        raise Code("no-recaptures").error(
            "recaptured is 0 for every sex, so the second event cannot be tested.",
            "Compare the sex ratios of the two events.",
            in_python="In Python, use chi_square_test.",
        )
    tables = (np.column_stack([R, M - R]), np.column_stack([M, C]))
    tests = chi_square_tests(dict(zip(_TESTS, tables, strict=True)), draws, rng)
    return _judged(tests, alpha, R.sum(), trait="sex", group="sex")


def _checked_alpha(alpha: float) -> float:
    alpha = checks.number("alpha", alpha, maximum=1, exclusive=True)
    if alpha > 0.5:
        raise Code("out-of-range").error(
            f"alpha is {checks.shown(alpha)}, which would reject most of the time.",
            "It is the chance of a false alarm, not a confidence level: try 0.10 or 0.05.",
        )
    return alpha


def _kolmogorov_smirnov(first: Floats, second: Floats) -> tuple[float, float]:
    from scipy.stats import ks_2samp

    exact = first.size * second.size <= _MOST_EXACT_PAIRS
    with warnings.catch_warnings():
        # Where the exact sum fails numerically, scipy says so and uses the large-sample formula.
        warnings.filterwarnings("ignore", "ks_2samp: Exact calculation", RuntimeWarning)
        result = ks_2samp(first, second, method="exact" if exact else "asymp")
    return float(result.statistic), float(result.pvalue)


def _judged(tests: pd.DataFrame, alpha: float, recaptures: float, **words: str) -> Selectivity:
    second_selects, events_differ = tests.get("p_simulated", tests["p"]) < alpha
    if recaptures < FEW_RECAPTURES and not second_selects:
        Code("few-recaptures").warn(
            f"With only {recaptures:.0f} recaptured, the test would miss even strong selection in "
            "the second event.",
            "Judge that event from its gear as well.",
        )
    case = _CASES[second_selects, events_differ]
    return Selectivity(case, _ADVICE[case].format(**words), tests)
