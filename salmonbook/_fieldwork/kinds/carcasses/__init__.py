"""Carcasses tagged and found again over three or more surveys."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from ...._core import COLOURS, Code, Floats, about, blank, checks
from ...._core.notices import collected
from ...._marking.carcasses import goodness_of_fit
from ...._marking.carcasses.doubts import POOR_FIT, surveys_named
from ...._marking.carcasses.estimator import jolly_seber
from ...._marking.contingency import p_value
from ... import drawing
from ...design import Drawing, Kind, Methods, Result, Settings, caution, serious
from ...settings import Setting
from ...sheets.numerals import value
from ...tables.layout import Reading
from ...wording import plural, with_interval
from .._fields import DOUBTFUL_TAGS
from .layouts import LAYOUTS, PARTS

_DRAWS = 1_000
_HEADINGS = {
    "handled": "Handled",
    "recaptured": "Recaptured",
    "released": "Put back",
    "abundance": "Carcasses present",
    "share_found": "Found (%)",
    "survival": "Still there next time (%)",
    "entrants": "Arrivals by next time",
}

RATES = Setting(
    "rates",
    "Rates of staying and of being found",
    "By survey lets them change. Constant is California's standard model: it needs surveys of "
    "equal effort, and helps where recaptures are few. Neither has a model for sex or length, nor "
    "for handling only every nth carcass.",
    "text",
    default="by survey",
    choices=("by survey", "constant"),
)
INTERVALS = Setting(
    "intervals",
    "Gaps between surveys",
    "For constant rates, the time from each survey to the next, in any one unit. Without it, the "
    "gaps come from the file's dates, or else are taken as even.",
    "list",
    default=(),
    placeholder="GAP",
)

NO_CHOPS = caution(
    "Every carcass in the file was tagged",
    "If the crew also chopped carcasses without tagging them, add those, or the total is too low. "
    "With histories or a column for each survey, give their tally as {}.",
    fixes=[blank("second_file")],
)
UNDATED = caution(
    "Gaps between surveys were taken to be even",
    "More carcasses vanish in a longer gap. If the gaps differ, {:pass}.",
    fixes=[blank("intervals")],
)
OLD_TAGS = serious(
    "Old tags were found again at a different rate from new ones",
    "Carcasses may decay unequally, and the total may be biased. If sizes, sexes or reaches "
    "differ, estimate each apart.",
    "Old and new tags were found again at rates that do not clearly differ.",
)
CHECKS = {
    "made-up-histories": caution("The fit could not be fully tested"),
    "doubtful-tags": DOUBTFUL_TAGS,
    "unequal-decay": None,
    "poor-fit": serious("The model fits poorly"),
    "run-cut-short": serious("The surveys missed part of the run", runs_low=True),
    "below-found": serious("The formula gives fewer carcasses than were found", runs_low=True),
    "washout": serious("The tags may have washed out", runs_low=True),
    "few-in-season": serious("The season has few recaptures"),
    "thin-surveys": caution("Some surveys have few recaptures"),
}


def analyse(result: Result[pd.DataFrame], given: Settings) -> None:
    rows, rates, gaps = result.rows, given["rates"], given["intervals"]
    first_found = rows["history"].str.len() - rows["history"].str.lstrip("0").str.len()
    if rates == "constant" and gaps is None:
        gaps = _gaps(result, first_found)
    with collected() as notices:
        total = jolly_seber(
            rows["history"], rows["frequency"], rates=rates, intervals=gaps, draws=_DRAWS, rng=1
        )
    for notice in notices:
        if notice.code != "poor-fit" or "z" not in result.headings:  # those were dealt at random
            notice.warn()
    assert total.strata is not None
    surveys = total.strata[list(_HEADINGS)].round({"abundance": 0, "entrants": 0})
    result.conclude(total, surveys)
    result.table = surveys.rename(columns=_HEADINGS).rename_axis("Survey")
    found, again = rows["frequency"].sum(), surveys["recaptured"].sum()
    tagged = rows["frequency"][rows["history"].str.contains("1")].sum()
    result.facts = {"Surveys": len(surveys), "Found": found, "Recaptures": again}
    result.sentence = f"In {len(surveys)} surveys we found {found:,.0f} carcasses"
    if "handled" not in result.headings:  # single tags were followed
        result.sentence += f", tagged {tagged:,.0f},"
        result.check(NO_CHOPS, tagged == found)
        if not np.isnan(p := total.fit["p"][goodness_of_fit.NEW_AND_OLD]):
            result.check(OLD_TAGS, p < POOR_FIT, f"The test gave {p_value(p)}.")
    result.sentence += (
        f" and made {plural(again, 'recapture')}. We estimated an escapement of "
        f"{with_interval(total, result.limits)}."
    )
    if "survey" in rows and (start := (rows["survey"] - first_found).iloc[0]) != 1:
        result.sentence += f" The surveys are numbered from 1, which is the file's {start}."
    if gaps is not None:
        result.table["Gap to next"] = [*gaps, np.nan]


def _gaps(result: Result[pd.DataFrame], first_found: pd.Series) -> Floats | None:
    """The days from each survey to the next. A survey is dated by its first new carcass."""
    rows = result.rows
    if "date" in rows:
        begun = rows["date"].groupby(first_found).min().reindex(range(len(rows["history"].iloc[0])))
        days = (begun - begun.min()).dt.days
        gaps = days.interpolate(limit_area="inside").diff()[1:]
        if gaps.min() > 0:
            undated = surveys_named(days.index[days.isna()] + 1)
            result.check(UNDATED, days.isna().any(), f"No new carcass gives a date to {undated}.")
            return gaps.fillna(gaps.median()).to_numpy()
    result.check(UNDATED, True, "The file does not give each survey a date of its own.")
    return None


def complete(reading: Reading, given: Settings) -> Settings:
    """The gaps as numbers. On the command line they may be one text, as in 1,1,2,1."""
    words = " ".join(given["intervals"]).replace(",", " ").split()
    gaps = [value(word) for word in words]
    if not all(0 < gap < np.inf for gap in gaps):
        problem = about("intervals", f"has {checks.listed(words)}.")
        raise Code("not-a-number").error(problem, "Give each gap as a number above 0.")
    return {**given, "intervals": gaps or None}


def describe(results: Sequence[Result[pd.DataFrame]], given: Settings) -> Methods:
    if given["rates"] == "by survey":
        methods = (
            "We estimated the carcasses present at each survey, and the share that stayed until "
            "the next, by the Jolly-Seber method (Jolly 1965). Any survey whose tags gave no rate "
            "borrowed the season's, by a rule of salmonbook's own."
        )
    else:
        methods = (
            "We fitted one chance that a carcass stayed, and one that it was found, by maximum "
            "likelihood. This is California's standard Cormack-Jolly-Seber model with no "
            "covariates (Bergman et al. 2012)."
        )
    if any("Gap to next" in result.table for result in results if result.table is not None):
        whence = "that we stated" if given["intervals"] else "between the surveys' dates"
        methods += f" Survival was raised to the power of each gap {whence}."
    methods += (
        " The total is that of Bergman et al. (2012), which allows for carcasses that came and "
        "went between surveys. Sex, length and the handling of only every nth carcass were not "
        f"modelled. The 95% interval is salmonbook's own, from {_DRAWS:,} bootstrap resamples of "
        "the capture histories, with blank ones for the carcasses estimated never to have been "
        "found. It allows only for chance in which carcasses stayed and were found."
    )
    assumptions = [
        "Each survey searched the same water, and took little time beside the gap to the next.",
        "Every carcass found is in the file, and a chopped one was never counted again.",
    ]
    works = ["bergman", "jolly"] if given["rates"] == "by survey" else ["bergman"]
    return Methods(methods, assumptions, works)


def draw(results: Sequence[Result[pd.DataFrame]]) -> Iterator[Drawing]:
    for result, whose in drawing.in_detail(results):
        surveys = result.details
        figure, ax = drawing.panels()
        again, places = surveys["recaptured"], surveys.index
        new = surveys["handled"] - again
        ax.bar(places, new, color=COLOURS["blue"], label="Found, untagged")
        style = {"color": COLOURS["orange"], "hatch": "////", "linewidth": 0}
        ax.bar(places, again, bottom=new, label="Found with a tag", **style)
        present = surveys["abundance"]
        ax.plot(places, present, "o-", color=COLOURS["grey"], label="Estimated present")
        ax.set(xlabel="Survey", ylabel="Carcasses")
        drawing.whole_numbers(ax.xaxis, 12)
        drawing.whole_numbers(ax.yaxis)
        figure.legend(loc="outside upper left", ncols=3)
        yield Drawing(
            figure,
            f"{whose}Surveys that cover the run start and end with few untagged carcasses. Beware "
            "of a high estimate from a survey that found few tags.",
            "Bars of the carcasses found on each survey, under a line of those estimated present.",
        )


KIND = Kind(
    title="Escapement from carcass surveys",
    about="carcasses tagged or chopped, over three or more surveys",
    layouts=LAYOUTS,
    parts=PARTS,
    tolerant=False,
    settings=(RATES, INTERVALS),
    complete=complete,
    analyse=analyse,
    describe=describe,
    draw=draw,
    checks=CHECKS,
)
