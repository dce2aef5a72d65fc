"""Chapter 6's planner: the error budget of a season of surveys, and what would shrink it."""

from .._surveys.precision import SurveyPrecision, survey_precision
from ._explorer import Explorer
from ._model import Axis, Control, Mark, View

_ROWS = ["Schedule", "Counting", "Lost surveys", "Stream life", "Efficiency", "All together"]


def _about(fish: float) -> str:
    return f"{float(f'{fish:.2g}'):,.0f}"


def _purchases(plan: SurveyPrecision) -> str:
    rows = "".join(
        f'<tr><td style="text-align:left">{name}</td>'
        f'<td style="text-align:right">{cv:.0%}</td></tr>'
        for name, cv in plan.purchases["cv"].items()
    )
    return (
        '<table style="margin-top:.8em;width:100%"><thead><tr>'
        '<th style="text-align:left">One purchase, the best first</th>'
        f'<th style="text-align:right">CV afterwards</th></tr></thead><tbody>{rows}</tbody></table>'
    )


def _compute(
    every: float,
    lost: float,
    count_cv: float,
    life_cv: float,
    observer_cv: float,
    stream_life: float,
    run_days: float,
    fish: int,
) -> View:
    plan = survey_precision(
        every,
        run_days=run_days,
        lost=lost,
        count_cv=count_cv,
        stream_life=stream_life,
        stream_life_se=life_cv * stream_life,
        observer_efficiency=1,  # only its CV affects the precision
        observer_efficiency_se=observer_cv,
    )
    factor, best = plan.factor(), plan.purchases.iloc[0]
    readout = (
        f"Expect a CV of {plan.cv:.0%}. An estimate of {fish:,} fish would have a 95% interval of "
        f"about {_about(fish / factor)} to {_about(fish * factor)}. The best improvement "
        f"is to {str(best.name).lower()}, which would leave a CV of {best['cv']:.0%}."
    )
    if every > stream_life:
        readout += " With gaps longer than the stream life, the real error may be larger."
    if any(0 < share < 0.01 for share in (lost, count_cv, life_cv, observer_cv)):
        readout += " One of your percents is below 1. If you meant 40%, type 40 and not 0.4."
    cvs = [100 * cv for cv in [*plan.budget["cv"], plan.cv]]
    colours = ["blue" if cv == max(cvs[:-1]) else "sky" for cv in cvs[:-1]] + ["black"]
    marks = [
        Mark(
            "band", [0, cv], [-row, -row], colour, "The largest source" if colour == "blue" else ""
        )
        for row, (cv, colour) in enumerate(zip(cvs, colours, strict=True))
    ]
    across = Axis("CV that it gives the estimate (%)", 0, max(100, 1.05 * cvs[-1]))
    names = {-row: name for row, name in enumerate(_ROWS)}
    return View(readout, marks, across, Axis("Source", -5.6, 0.6, ticks=names), _purchases(plan))


def survey_planner() -> Explorer:
    """The precision to expect of a season of surveys, by source, and what would improve it most.

    It shows `survey_precision`. It opens on chapter 6's hypothetical coho creek, whose borrowed
    stream life and efficiency are as uncertain as those of Bue et al. (1998) were variable.

    Examples
    --------
    >>> survey_planner().readout()
    'Expect a CV of 65%. An estimate of 1,200 fish would have a 95% interval of about 370 to ...'
    """
    percent = "{:.0%}"
    controls = [
        Control("every", "Time between surveys", [3, 5, 7, 10, 14], 7, "{:g} days", (1, 60)),
        Control("lost", "Surveys lost to weather", [0, 0.2, 0.4], 0.2, percent, (0, 0.6)),
        Control("count_cv", "CV of one count", [0.3, 0.6, 1], 0.6, percent, (0, 2)),
        Control("life_cv", "CV of the stream life", [0.03, 0.1, 0.29], 0.29, percent, (0, 2)),
        Control("observer_cv", "CV of the efficiency", [0.1, 0.2, 0.47], 0.47, percent, (0, 2)),
        Control("stream_life", "Stream life", [], 11, "{:g} days", (2, 60)),
        Control("run_days", "Time for 95% of the run to arrive", [], 56, "{:g} days", (5, 365)),
        Control("fish", "Fish expected", [], 1_200, "{:,.0f}", (100, 1e7), whole=True),
    ]
    alt = "Bars for the CV from each of five sources of error, and from all of them together"
    return Explorer("How precise will your surveys be?", controls, _compute, alt)
