"""What the three ways of recording a two-event mark-recapture study share."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..._core import Code, Estimate, Fix
from ..._core.notices import collected
from ..._marking.two_event.estimators import FEW_RECAPTURES, chapman
from .. import drawing
from ..design import Drawing, Result, caution, estimated, serious
from ..settings import Setting
from ..wording import plural, with_interval

ALPHA = 0.10

EVENTS = ["marked", "examined", "recaptured"]

POOLED = Setting(
    "pooled",
    "Pool the strata",
    "Add the strata together, and make one estimate from the totals.",
    "flag",
    default=False,
)
FEW = serious(
    f"Fewer than {FEW_RECAPTURES} recaptures",
    "The estimate may run low, and its standard error is a poor guide. Report the interval.",
    f"There are {FEW_RECAPTURES} or more recaptures.",
)
UNSAFE_POOLING = serious(
    "The strata were pooled, though their capture rates differ",
    "Fish were caught unevenly in both events, so the pooled estimate is likely to be biased, and "
    "its interval does not allow for that.",
    "The tests give no reason against pooling. With few recaptures they would miss much.",
)
MAY_POOL = caution(
    "The strata may not be needed",
    "The tests do not show uneven capture in both events. If the fieldwork also gives reason to "
    "think one event even, {} gives a simpler estimate, usually with a narrower interval.",
    "The tests show uneven capture, so it was right to stratify.",
    fixes=[Fix({"pooled": True})],
)
ASSUMPTIONS = (
    "No marks were lost or overlooked, and marking did not change a fish's survival or its chance "
    "of capture. Nothing in this file can test that, and most failures make the estimate too high.",
)
CHAPMAN = "Chapman's form of the Petersen estimate, with Seber's variance (Carlson et al. 1998)"
EXACT = "The 95% interval is the exact hypergeometric one."
COMBINED = "The 95% interval combines their exact limits, by a rule of salmonbook's own."
CHANCE = "It allows only for chance in which fish were caught."


class Estimates(NamedTuple):
    by_method: Mapping[str, Estimate]
    chosen: str


def pool(result: Result[Estimates], M: float, C: float, R: float) -> Estimate:
    """Record the study's totals, and return the estimate from them."""
    result.facts = {"Marked": M, "Examined": C, "Recaptured": R}
    result.sentence = (
        f"We marked {M:,.0f} fish and examined {C:,.0f}, of which {R:,.0f} had a mark."
    )
    if not M or not C:
        raise Code("no-fish").error(f"No fish were {'examined' if M else 'marked'}.")
    result.check(FEW, R < FEW_RECAPTURES, f"The study has {plural(R, 'recapture')}.")
    with collected():
        return chapman(M, C, R)


def conclude(result: Result[Estimates], estimates: Mapping[str, Estimate], chosen: str) -> None:
    """Report one of the estimates, and keep all of them to draw."""
    result.conclude(estimates[chosen], Estimates(estimates, chosen))
    result.facts["Method"] = chosen
    outcome = with_interval(estimates[chosen], result.limits)
    result.sentence += f" The {chosen.lower()} estimate was {outcome}."


def comparison(result: Result[Estimates], whose: str) -> Drawing:
    estimates = result.details.by_method
    figure, ax = drawing.panels(height=0.9 + 0.4 * len(estimates))
    limits = [each.interval() if each.methods else None for each in estimates.values()]
    drawing.side_by_side(ax, list(estimates), [each.value for each in estimates.values()], limits)
    ax.set_xlabel("Estimated fish")
    point = "Where the estimates are close, the choice matters little. " if limits[1:] else ""
    caption = f"{whose}{point}Bars are 95% intervals, cut off at ten times the estimate."
    return Drawing(figure, caption, "Each estimate as a dot, on a bar for its interval.")


def chosen(results: Sequence[Result[Estimates]]) -> set[str]:
    return {result.details.chosen for result in estimated(results)}
