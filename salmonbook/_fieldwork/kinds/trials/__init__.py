"""A smolt trap, with a trial of its efficiency in each period."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...._core import COLOURS, Code, Fix, Phrase, joined
from ...._core.checks import listed
from ...._marking.smolts import smolt_abundance
from ...._marking.smolts.inputs import check_sites_for_setting_aside
from ...._marking.smolts.thin_periods import groups_to_join, span
from ...._marking.two_event.estimators import FEW_RECAPTURES
from ... import drawing
from ...design import Drawing, Kind, Methods, Result, Settings, caution, estimated, serious
from ...settings import Setting
from ...wording import plural, with_interval
from . import sharing
from .layouts import LAYOUT, PARTS, read_trap_log
from .sharing import Trap

COUNTS = ["released", "recaptured", "unmarked"]
_SURVIVAL = ["held", "survived"]
_LARGE_SHARE = 0.25
_SAFE_RECAPTURES = 25  # with these, a period's CV is about 20%

SETTINGS = (
    Setting(
        "sites",
        "Trapping sites",
        "1 if the smolts for marking came from this trap, or 2 if from another site upstream.",
        "integer",
        default=1,
        choices=(1, 2),
    ),
    Setting(
        "efficiency",
        "Trap efficiency",
        "With separate, each period has its own, and thin periods are joined. With shared, the "
        "periods borrow from each other, and one with no catch is filled in.",
        "text",
        default="separate",
        choices=("separate", "shared"),
    ),
    Setting(
        "hatchery_after",
        "Periods before a hatchery release",
        "The last period before each release reached the trap. It goes with a shared efficiency.",
        "list",
        default=(),
        placeholder="PERIOD",
    ),
    Setting(
        "set_aside",
        "Trials to set aside",
        "A period whose trial you know to have failed. Its catch is kept, and takes an efficiency "
        "from other periods.",
        "list",
        default=(),
        placeholder="PERIOD",
    ),
    Setting(
        "nightly_cv",
        "Nightly CV of trap efficiency",
        "How much efficiency changes from night to night, as in 0.3 for 30%. Take it from a "
        "season with trials on many nights. Without it, the interval is too narrow.",
        placeholder="CV",
        limits=(0, 1),
    ),
    Setting(
        "trial_nights",
        "Nights in a trial",
        "The nights over which one release passes the trap. It goes with the nightly CV.",
        default=1,
        placeholder="NIGHTS",
        limits=(1, 366),
    ),
    Setting(
        "period_nights",
        "Nights in a period",
        "The length of a period. It goes with the nightly CV.",
        default=7,
        placeholder="NIGHTS",
        limits=(1, 366),
    ),
)

NO_CATCH = serious(
    "Periods with no catch recorded are left out",
    "The estimate holds none of the smolts that left in them. If the trap fished and caught "
    "nothing, enter 0. To fill them in from the shape of the run, {:pass}.",
    "Every period has a catch.",
    fixes=[Fix({"efficiency": "shared"})],
)
JOINED = caution(
    "Thin or untried periods were joined to their neighbours",
    f"A period with no trial, or with fewer than {FEW_RECAPTURES} recaptures, cannot stand alone. "
    "Joining supposes that the trap worked equally well in both: check the flows.",
    f"Every period has a trial with {FEW_RECAPTURES} or more recaptures.",
)
BORROWED = serious(
    "Much of the estimate rests on a borrowed efficiency",
    "The interval does not allow for the trap having worked differently in those periods.",
)
HEAVY = serious(
    "A period carries much of the estimate on few recaptures",
    "Read the field notes for that trial. If the marks died or were missed, the estimate is far "
    "too high. If the trap really caught so few, it stands.",
    f"No period carries over a quarter of the estimate on under {_SAFE_RECAPTURES} recaptures.",
)
ROUGH = caution(
    "Much of the estimate rests on few recaptures",
    "The interval allows for that. Larger releases would narrow it.",
    HEAVY.otherwise,
)
NO_RELEASE = serious(
    "Recaptures with no release were left out",
    "Add them to the row of the trial that released them, or the estimate may be far too high.",
)
FEW = serious(
    f"The whole season has fewer than {FEW_RECAPTURES} recaptures",
    "The estimate may run low, and its standard error is a poor guide. Report the interval.",
)


def _periods(result: Result[Trap], set_aside: Sequence[str]) -> pd.DataFrame:
    """Every period. One with no usable trial has no releases."""
    rows = result.rows.reindex(columns=["stratum", *COUNTS, *_SURVIVAL])
    rows = rows.assign(stratum=rows["stratum"].astype(str))
    strays = rows["stratum"][rows["released"].isna() & (rows["recaptured"] > 0)]
    if len(strays):
        result.check(NO_RELEASE, True, f"They are in {listed(strays.array, str)}.")
    untried = rows[["released", "recaptured"]].isna().any(axis=1) | rows["stratum"].isin(set_aside)
    rows.loc[untried, ["released", "recaptured"]] = 0
    rows.loc[untried | rows[_SURVIVAL].isna().any(axis=1), _SURVIVAL] = 0
    return rows


def _with_catch(result: Result[Trap], rows: pd.DataFrame) -> pd.DataFrame:
    blank = rows["unmarked"].isna()
    result.check(NO_CATCH, blank.any(), f"They are {listed(rows['stratum'][blank].array, str)}.")
    if not rows["released"][~blank].sum():
        raise Code("no-trial").error(
            "No period has both a trial and a catch, so the efficiency is unknown."
        )
    return rows[~blank]


def _survival(pooled: pd.DataFrame) -> dict[str, Any]:
    """Each period's own test of mark survival, or else the season's tests as one."""
    if pooled["held"].all():
        return dict(pooled[_SURVIVAL])
    return dict(pooled[_SURVIVAL].sum()) if pooled["held"].any() else {}


def analyse(result: Result[Trap], given: Settings) -> None:
    periods = _periods(result, given["set_aside"])
    trap = {name: given[name] for name in ("sites", "nightly_cv", "trial_nights", "period_nights")}
    if given["efficiency"] == "shared":
        survival: dict[str, Any] = {name: np.asarray(n) for name, n in _survival(periods).items()}
        sharing.analyse(result, periods, given["hatchery_after"], trap | survival)
        return
    periods = _with_catch(result, periods)
    groups = groups_to_join(*periods[COUNTS].to_numpy(np.float64).T)
    sizes = np.array([len(group) for group in groups])
    number = np.repeat(np.arange(sizes.size), sizes)
    names = pd.Index(periods["stratum"])
    labels = pd.Index([span(group, names) for group in groups], name="Period")
    pooled = periods[[*COUNTS, *_SURVIVAL]].groupby(number).sum().set_axis(labels)
    survival = _survival(pooled)
    smolts = smolt_abundance(**pooled[COUNTS], **survival, **trap)
    result.conclude(smolts, Trap(bool(survival), joined=len(pooled) < len(periods)))
    assert smolts.strata is not None
    M, R, u = pooled[COUNTS].to_numpy(np.float64).T
    each = smolts.strata["estimate"].to_numpy()
    shares = each / max(each.sum(), 1)
    columns = {"Released": M, "Recaptured": R, "Unmarked": u, "Recaptured (%)": R / M}
    columns |= {"Estimate": each, "SE": smolts.strata["se"].to_numpy(), "Of season (%)": shares}
    result.table = pd.DataFrame(columns, pooled.index)
    result.facts = {"Released": M.sum(), "Recaptured": R.sum(), "Unmarked": u.sum()}

    spans = "; ".join(labels[sizes > 1])
    result.check(JOINED, spans, f"The joined periods are {spans}.")
    result.check(FEW, R.sum() < FEW_RECAPTURES, f"It has {R.sum():.0f}.")
    untried = periods["released"].to_numpy() == 0
    borrowed = (periods["unmarked"] * (shares / np.maximum(u, 1))[number])[untried].sum()
    result.check(
        BORROWED,
        borrowed > _LARGE_SHARE,
        f"There is no trial for {listed(periods['stratum'][untried].array, str)}, with "
        f"{borrowed:.0%} of the estimate.",
    )
    result.sentence = (
        f"In {plural((~untried).sum(), 'trial')} we released {M.sum():,.0f} marked smolts and "
        f"recaptured {R.sum():,.0f}, and the trap caught {u.sum():,.0f} unmarked smolts. We "
        f"estimated a migration of {with_interval(smolts, result.limits)}."
    )
    if len(pooled) > 1:
        _check_weight(result, pooled, shares, periods["stratum"])
    if lacking := len(result.rows) - len(periods):
        result.sentence += f" This leaves out {plural(lacking, 'period')} with no catch recorded."


def _check_weight(
    result: Result[Trap], periods: pd.DataFrame, shares: Any, names: pd.Series
) -> None:
    M, R, _ = periods[COUNTS].to_numpy(np.float64).T
    heavy = np.flatnonzero((shares > _LARGE_SHARE) & (R < _SAFE_RECAPTURES))
    details, low = [], False
    for row in heavy:
        name = periods.index[row]
        period = f"Period {name}" if name[:1].isdigit() else name
        carries = f"{shares[row]:.0%} of the estimate, on {plural(R[row], 'recapture')}"
        others = np.median(np.delete(R / M, row))
        details.append(
            f"{period} carries {carries} of {M[row]:,.0f} marks: {R[row] / M[row]:.1%}, "
            f"against a median of {others:.1%} in the other periods."
        )
        low |= R[row] / M[row] < 0.75 * others
        if name in names.array and R[row] / M[row] < others / 2:
            details.append(Phrase("To do without that trial, {:pass}.", Fix({"set_aside": name})))
        result.sentence += f" {period} supplies {carries}."
    result.check(HEAVY if low else ROUGH, heavy.size, joined(*details))


def prepare(results: Sequence[Result[Trap]], given: Settings) -> None:
    names = dict.fromkeys(str(name) for result in results for name in result.rows["stratum"])
    for setting, use in {"set_aside": "to set aside", "hatchery_after": "for a release"}.items():
        if absent := [period for period in given[setting] if period not in names]:
            raise Code("no-such-period").error(
                f"There is no period {absent[0]!r} {use}.", f"The file has {listed(list(names))}."
            )
    if given["hatchery_after"] and given["efficiency"] != "shared":
        raise Code("needless-option").error(
            "A hatchery release matters only where the periods share an efficiency.",
            Phrase("Leave it out, or {:pass}.", Fix({"efficiency": "shared"})),
        )
    if given["set_aside"]:
        check_sites_for_setting_aside(given["sites"])


def describe(results: Sequence[Result[Trap]], given: Settings) -> Methods:
    design = "one-site" if given["sites"] == 1 else "two-site"
    methods = (
        f"We estimated each period's smolts from its catch and its trial of trap efficiency, by "
        f"the {design} method of Carlson et al. (1998), and added the periods. The 95% interval "
        "combines their exact limits, by a rule of salmonbook's own."
    )
    shared = given["efficiency"] == "shared"
    if shared:
        methods = sharing.methods(design, given["hatchery_after"])
    assumptions = [
        "The smolts for marking came from this trap, and are counted among its unmarked catch."
        if given["sites"] == 1
        else "The smolts for marking came from another site, and are added to the estimate.",
        "Marked smolts were caught as readily as others.",
        "Marks that pass the trap in a later period are not modelled. If such recaptures were left "
        "out, the estimate is too high.",
    ]
    traps = [result.details for result in estimated(results)]
    if any(trap.joined for trap in traps):
        methods += (
            f" A period with no trial, or with fewer than {FEW_RECAPTURES} recaptures, was joined "
            "to the neighbour with fewer marks, by salmonbook's own rule."
        )
    if given["nightly_cv"] and shared:
        methods += " By salmonbook's own rule, nightly changes gave each trial less weight."
    elif given["nightly_cv"]:
        methods += (
            " The estimate was reduced for the bias that nightly changes in efficiency cause, by "
            "a formula of salmonbook's own."
        )
    if given["set_aside"]:
        methods += f" We set aside the trial for {listed(given['set_aside'])}."
    errors = ["chance in which smolts were caught"]
    if shared:
        errors += ["doubt about the model's parameters"]
    if given["nightly_cv"]:
        errors += [f"a nightly CV of {given['nightly_cv']:.0%} in efficiency"]
    if any(trap.survival_tested for trap in traps):
        methods += " Releases were reduced by the losses among marked smolts held back as a test."
        errors += ["error in mark survival"]
    methods += f" The interval allows for {listed(errors, str)}."
    if not all(trap.survival_tested for trap in traps):
        assumptions.append("Where no marked smolts were held as a test, all marks survived.")
    return Methods(methods, assumptions, ["bonner" if shared else "carlson"])


def draw(results: Sequence[Result[Trap]]) -> Iterator[Drawing]:
    for result, whose in drawing.in_detail(results):
        periods = result.table
        assert periods is not None
        if result.details.shared:
            yield sharing.drawn(periods, whose)
            continue
        figure, (top, bottom) = drawing.panels(2, 1, height=4.2, sharex=True)
        places, p = np.arange(len(periods)), periods["Recaptured (%)"]
        error = np.sqrt(p * (1 - p) / periods["Released"])
        top.errorbar(places, 100 * p, 100 * error, fmt="o", color=COLOURS["grey"])
        top.set(ylabel="Recaptured (%)", ylim=(0, None))
        bottom.bar(places, periods["Estimate"], yerr=periods["SE"], color=COLOURS["blue"])
        bottom.set(xlabel="Period", ylabel="Estimated smolts")
        drawing.whole_numbers(bottom.yaxis)
        drawing.name_axis(bottom, periods.index)
        yield Drawing(
            figure,
            f"{whose}A large estimate from a very low efficiency may mean a failed trial. "
            "Lines reach one standard error each way.",
            "The share of marks recaptured in each period, above bars of the estimated smolts.",
        )


KIND = Kind(
    title="Smolt abundance at a trap",
    about="a smolt trap's catch and its efficiency trials",
    layouts=[LAYOUT],
    parts=PARTS,
    read=read_trap_log,
    settings=SETTINGS,
    prepare=prepare,
    analyse=analyse,
    describe=describe,
    draw=draw,
    unit="smolts",
    escapement=False,
    checks=dict.fromkeys(["thin-periods", "dominant-trial", "few-recaptures", "no-recaptures"])
    | sharing.CHECKS,
)
