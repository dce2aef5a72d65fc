"""Mark-recapture recorded fish by fish, which allows tests of selection by size and sex."""

from collections.abc import Iterator, Sequence

import pandas as pd

from ...._core import COLOURS, Code, Estimate, Fix, Phrase
from ...._core.checks import listed
from ...._core.notices import collected
from ...._marking.contingency import best_p, p_value
from ...._marking.two_event.estimators import chapman
from ...._marking.two_event.selectivity import Selectivity, sex_selectivity, size_selectivity
from ... import drawing
from ...design import Check, Drawing, Kind, Methods, Result, Settings, caution, serious
from ...settings import Setting
from ...wording import plural, with_interval
from .. import _two_event
from .._fields import DOUBTFUL_TAGS
from .._two_event import EVENTS, Estimates
from .layouts import LAYOUT, PARTS

TRAITS = ("length", "sex")

SETTINGS = (
    Setting(
        "stratify",
        "Estimate apart by",
        "Estimate each sex, or the small and the large fish, apart, and add the estimates.",
        "text",
        choices=TRAITS,
    ),
    Setting(
        "length_break",
        "Length that starts the large class",
        "In the units of the file. Without it, the median length of all the fish is used.",
        placeholder="LENGTH",
        positive=True,
    ),
)
UNTESTED = caution(
    "Selection could not be tested",
    "If both events favoured the same fish, the estimate is too low. Judge that from the gear.",
)
UNCLASSED = serious(
    "Fish with no class are left out",
    "The stratified estimate is too low without them. Compare it with the pooled one.",
)


def _selection(trait: str, matters: bool) -> Check:
    return Check(
        "serious" if matters else "caution",
        f"The gear appears to select by {trait}",
        Phrase(
            "The sum of the separate estimates is {} than one standard error from the pooled "
            "estimate. To report the sum, {:pass}.",
            "more" if matters else "less",
            Fix({"stratify": trait}),
        ),
        f"Tests by {trait} give no reason to stratify.",
    )


def _test(fish: pd.DataFrame, trait: str) -> Selectivity | None:
    known = fish.reindex(columns=[trait, *EVENTS]).dropna()
    if known["recaptured"].sum() < 2:
        return None
    with collected():
        if trait == "length":
            return size_selectivity(*(known["length"][known[event]] for event in EVENTS))
        sexes = known.groupby("sex").sum().query("marked > 0 and examined > 0")
        if len(sexes) < 2 or not sexes["recaptured"].any():
            return None
        return sex_selectivity(*sexes.to_numpy().T, draws=2_000, rng=1)


def _classes(fish: pd.DataFrame, trait: str, length_break: float | None) -> pd.DataFrame:
    if trait not in fish or fish[trait].isna().all():
        raise Code("no-trait").error(
            f"The file gives no {trait} for these fish, so they cannot be split by it."
        )
    labels = fish[trait]
    if trait == "length":
        cut = length_break or labels.median()
        names = {False: f"Under {cut:g}", True: f"{cut:g} or more"}
        labels = (labels >= cut).map(names).where(labels.notna())
    return fish.groupby(labels)[EVENTS].sum()


def _apart(classes: pd.DataFrame) -> Estimate:
    if (empty := (classes[["marked", "examined"]] == 0).any(axis=1)).any():
        raise Code("empty-stratum").error(
            f"One event has no fish of the class {listed(classes.index[empty])}, so the classes "
            "cannot be estimated apart."
        )
    with collected():
        return chapman(*classes.to_numpy().T)


def analyse(result: Result[Estimates], given: Settings) -> None:
    fish, chosen = result.rows, given["stratify"]
    pooled = _two_event.pool(result, *fish[EVENTS].sum())
    estimates, findings, untested = {"Pooled": pooled}, [], []
    if chosen:
        classes = _classes(fish, chosen, given["length_break"])
        apart = _apart(classes)
        estimates[f"{chosen.capitalize()}-stratified"] = apart.total()
        result.table = classes.assign(Estimate=apart.value, SE=apart.se)
        lost = fish[chosen].isna().sum()
        result.check(UNCLASSED, lost, f"There is no {chosen} for {plural(lost, 'fish', 'fish')}.")
    for trait in TRAITS:
        if (test := _test(fish, trait)) is None:
            untested.append(trait)
            continue
        second, both = map(p_value, best_p(test.tests))
        found = (
            f"We compared the {trait} of marked fish with that of recaptured fish ({second}) and "
            f"of examined fish ({both}), which gave Case {test.case}."
        )
        findings.append(found)
        if trait == chosen:
            continue
        selective, matters = test.case in ("III", "IV"), True
        if selective:
            try:
                classes = _classes(fish, trait, given["length_break"])
                other = _apart(classes).total()
            except ValueError as reason:
                found += f" {reason}"
            else:
                estimates[f"{trait.capitalize()}-stratified"] = other
                matters = abs(other.value - pooled.value) > pooled.se
                separate = f"Separate estimates for {listed(classes.index)}"
                found += f" {separate} add up to {with_interval(other)}."
                if lost := fish[trait].isna().sum():
                    found += f" That leaves out {lost:,} fish with no {trait}."
        result.check(_selection(trait, matters), selective, found)
    result.check(UNTESTED, untested, f"Too few recaptures have a {' or a '.join(untested)}.")
    _two_event.conclude(
        result, estimates, f"{chosen.capitalize()}-stratified" if chosen else "Pooled"
    )
    result.sentence = " ".join([result.sentence, *findings])


def describe(results: Sequence[Result[Estimates]], given: Settings) -> Methods:
    methods = f"We estimated abundance by {_two_event.CHAPMAN}"
    if given["stratify"]:
        methods += (
            f", for each class of {given['stratify']} apart, and added the estimates. "
            f"{_two_event.COMBINED}"
        )
        alike = "Within each class, one of the two events caught all fish alike."
    else:
        methods += f". {_two_event.EXACT}"
        alike = "One of the two events caught all fish alike, or the marks mixed completely."
    methods += (
        f" {_two_event.CHANCE} Where the records allowed, we tested for selection by length "
        "(Kolmogorov-Smirnov) and by sex (chi-square) at the 0.10 level, and assigned the cases of "
        "Clark et al. (2006)."
    )
    return Methods(methods, [alike, *_two_event.ASSUMPTIONS], ["carlson", "clark"])


def draw(results: Sequence[Result[Estimates]]) -> Iterator[Drawing]:
    for result, whose in drawing.in_detail(results):
        yield _two_event.comparison(result, whose)
        sizes = result.rows.reindex(columns=["length", *EVENTS]).dropna()
        if sizes.empty:
            continue
        figure, ax = drawing.panels()
        styles = zip(EVENTS, ["grey", "orange", "blue"], ["-", "--", ":"], strict=True)
        for event, colour, line in styles:
            if len(lengths := sizes["length"][sizes[event]]):
                label = f"{event.capitalize()} ({len(lengths):,} fish)"
                ax.ecdf(lengths, color=COLOURS[colour], linestyle=line, label=label)
        ax.set(xlabel="Length (in the file's units)", ylabel="Share this long or shorter")
        ax.legend(loc="lower right")
        yield Drawing(
            figure,
            f"{whose}If size plays no part in capture, the curves differ only by chance.",
            "Cumulative curves of length for marked, examined and recaptured fish.",
        )


KIND = Kind(
    title="Abundance by mark-recapture",
    about="a mark-recapture study with a row for each fish",
    layouts=[LAYOUT],
    parts=PARTS,
    checks={"doubtful-tags": DOUBTFUL_TAGS},
    settings=SETTINGS,
    analyse=analyse,
    describe=describe,
    draw=draw,
)
