"""Chapter 3's explorer: a tower crew's schedule against the error in a season's total."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._core import Floats, checks
from .._counts.missed_days import filled_in
from .._counts.missed_hours import LEAST_SHARE
from ..reproduce._tables import load
from ..simulate._passage import _SURGE_MINUTES, _SURGE_SD, _usual_day
from ._explorer import Explorer
from ._model import Axis, Control, Mark, View

_SEASONS = 400
_NIGHT_SD = 1.3  # that of the chapter's restless river
_DAWN, _DAYLIGHT = 6, 16  # the simulated night is from 22:00 to 06:00
_SHIFTS = {8: "orange", 12: "blue", 16: "green"}
_TWO_TECHNICIANS = 2 * 8 * 7  # hours a week
_CLEAR_GAIN = 0.85  # a smaller gain than this may be the luck of the simulation
_WIDEST = 100  # percent
_ASSUMED = (
    '<p style="font-size:.85em;margin:.5em 0 0">The seasons are simulated. Shifts start at 06:00, '
    "and a night's work covers every hour outside the shift. Lost days fall at the peak, no fish "
    "passes unseen during a count, and gaps are filled by this book's own rule. The margin comes "
    "from comparing estimates with the truth. With few nights, the interval that you calculate "
    "from your own counts will often reach twice as far as this margin. We also tried "
    "these schedules on real counts. The error stayed within the margin on the Gulkana River, but "
    "exceeded it about one time in four at Akalura Creek, where a few days brought much of the "
    "run. If your river is like that, set pulses to 1.5.</p>"
)


class _River(NamedTuple):
    minutes: int
    total: int
    school: int
    night_share: float
    days: int
    pulses: float


@lru_cache(maxsize=2)
def _seasons(river: _River) -> tuple[Floats, Floats]:
    """The expanded counts so far, by season, day and hour from dawn, and each season's truth.

    This is `salmonbook.simulate.passage` by the hour, which is quick enough for many seasons.
    """
    random = np.random.default_rng(3)
    z = np.linspace(-3, 3, 2 * round(0.75 * river.days) + 1)

    def in_spells(sd: float) -> Floats:
        noise = random.standard_normal((_SEASONS, z.size + 2, 1))
        return np.exp(sd * (noise[:, 2:] + noise[:, 1:-1] + noise[:, :-2]) / 3**0.5)

    daily = np.exp(-(z[:, None] ** 2) / 2) * in_spells(river.pulses)
    daily *= river.total / daily.sum(axis=1, keepdims=True)
    shares = np.roll(_usual_day(river.night_share)[::60], -_DAWN)
    shares = shares * random.lognormal(0, _SURGE_SD, (_SEASONS, z.size, 24))
    shares[..., _DAYLIGHT:] *= in_spells(_NIGHT_SD)
    school = np.minimum(river.school + 1 - 1 / river.school, daily)  # that of the average fish
    schools = daily / school * shares / shares.sum(axis=2, keepdims=True)

    watched = river.minutes / 60
    drift = _SURGE_SD * (1 - watched) * (10 / _SURGE_MINUTES) ** 0.5  # of a surge within its hour
    surge = random.lognormal(-(drift**2) / 2, drift, schools.shape)
    seen = school * random.poisson(schools * watched * surge)
    unseen = school * random.poisson(daily / school * (1 - watched))
    so_far = seen.cumsum(axis=2)
    return so_far / watched, np.maximum((so_far[..., -1:] + unseen).sum(axis=(1, 2)), 1)


@lru_cache(maxsize=1_024)
def _margin(river: _River, hours: int, nights: int, lost: int) -> float:
    """The percent error that 95% of seasons stay within, as it is shown.

    The gaps are filled as `salmonbook.tower_passage` fills them, for all the seasons at once.
    """
    so_far, truth = _seasons(river)
    shift, all_day = so_far[..., hours - 1], so_far[..., -1]
    day = np.arange(shift.shape[1])
    first_lost = (day.size - lost) // 2
    counted = (day < first_lost) | (day >= first_lost + lost)
    whole = counted & ((day + np.arange(_SEASONS)[:, None]) * nights % 7 < nights)
    in_shift, in_all = ((each * whole).sum(axis=1, keepdims=True) for each in (shift, all_day))
    share = in_shift / np.maximum(in_all, checks.SMALLEST)
    scaled_up = counted & (share >= (LEAST_SHARE if nights > 3 else 0.5))
    daily = np.where(scaled_up, shift / np.maximum(share, LEAST_SHARE), np.nan)
    daily = filled_in(np.where(whole, all_day, daily).ravel()).reshape(daily.shape)
    # A day that takes its level from its neighbours still keeps the fish of its own shift.
    daily = np.where(counted & ~whole, shift + (1 - share) * daily, daily)
    margin = 100 * float(np.quantile(np.abs(daily.sum(axis=1) / truth - 1), 0.95))
    return min(round(margin, 1 if margin < 10 else 0), _WIDEST)


def _weekly(hours: int, nights: int) -> int:
    return 7 * hours + nights * (24 - hours)


def _plan(hours: int, nights: int) -> str:
    if _weekly(hours, nights) == 7 * 24:
        return "round the clock"
    if not nights:
        return f"{hours} hours a day and no nights"
    return f"{hours} hours a day and {nights} night{'' if nights == 1 else 's'} a week"


def _percent(margin: float) -> str:
    return f"{margin:g}%{' or more' if margin == _WIDEST else ''}"


def _compute(
    minutes: int,
    total: int,
    school: int,
    hours: int,
    nights: int,
    lost: int,
    night_share: float,
    days: int,
    pulses: float,
) -> View:
    river = _River(minutes, total, school, night_share, days, pulses)
    nights = 7 if hours == 24 else nights
    effort, week = _weekly(hours, nights), range(1, 8)
    margins = {(h, n): _margin(river, h, n, lost) for h in _SHIFTS for n in week}
    margin = _margin(river, hours, nights, lost) if nights else np.inf

    readout = f"Counting {_plan(hours, nights)} takes {effort} staffed hours a week. "
    if not nights:
        readout += "Nothing measures the other hours, so no margin of error can be given."
    elif margin == _WIDEST:
        readout += f"Over 5% of simulated seasons are out by {_percent(margin)}."
    elif margin:
        readout += f"In 95% of simulated seasons the total is within {margin:g}% of the run."
    else:
        readout += "That leaves no sampling error to speak of."
    affordable = [plan for plan in margins if _weekly(*plan) <= effort]
    best = min(affordable, key=margins.__getitem__, default=None)
    if best and margins[best] < min(_CLEAR_GAIN * margin, _WIDEST):
        gives = f"gives a margin of {_percent(margins[best])}"
        readout += f" Without more staff, counting {_plan(*best)} {gives}."
    if nights < 7:
        readout += f" Round the clock, the margin is {_percent(_margin(river, 24, 7, lost))}."
    if lost:
        readout += " If a flood brings a rush of fish on the lost days, the total will be too low."

    top = 1.1 * max(10, *margins.values(), margin if nights else 0)
    marks = [
        Mark(
            "line",
            [_weekly(h, n) for n in week],
            [margins[h, n] for n in week],
            colour,
            f"{h} hours a day, 1 to 7 nights",
        )
        for h, colour in _SHIFTS.items()
    ]
    marks.append(Mark("dashed", [_TWO_TECHNICIANS] * 2, [0, top], "black", "Two technicians"))
    if nights:
        marks.append(Mark("dots", effort, margin, "red", "This plan"))
    across = Axis("Staffed hours a week", 40, 170)
    return View(readout, marks, across, Axis("95% margin of error (%)", 0, top), _ASSUMED)


def tower_minutes() -> Explorer:
    """How a tower's crew should spend its hours, and the error to expect in the season's total.

    Each schedule is tried on 400 simulated seasons, with its gaps filled by this book's own rule,
    as in `salmonbook.tower_passage`. It opens on a plan for two technicians, and a run the size of
    the Kvichak River's in 1959. The schools and the night's share of the fish are hypothetical.

    Examples
    --------
    >>> tower_minutes().readout(hours=24)
    'Counting round the clock takes 168 staffed hours a week. In 95% of simulated seasons ...'
    """
    printed = load("cousens1982/text", as_printed=True).set_index("key")["printed"]
    kvichak = int(printed["kvichak_total"])
    lengths, totals = [5, 10, 20, 60], [1_000, 5_000, 20_000, kvichak]
    controls = [
        Control("minutes", "Minutes counted each hour", lengths, 10, "{}", (1, 60), whole=True),
        Control("total", "Fish in the run", totals, kvichak, "{:,.0f}", (100, 1e8), whole=True),
        Control("school", "Fish in a school", [4, 20, 100], 20, "{}", (1, 5_000), whole=True),
        Control("hours", "Hours staffed each day", [*_SHIFTS, 24], 12, "{}", (6, 24), whole=True),
        Control("nights", "Nights counted a week", [0, 1, 2, 3, 5], 2, "{}", (0, 7), whole=True),
        Control("lost", "Days lost", [0, 3, 7], 0, "{}", (0, 10), whole=True),
        Control("night_share", "Fish passing from 22:00 to 06:00", [], 0.3, "{:.0%}", (0.01, 0.9)),
        Control("days", "Days for 95% of the run to pass", [], 32, "{}", (14, 90), whole=True),
        Control("pulses", "Pulses (0 is smooth, 1.5 very bursty)", [], 0.4, "{:g}", (0, 1.5)),
    ]
    alt = "The margin of error against the staffed hours a week, for three lengths of working day"
    return Explorer("How should a tower's crew spend its hours?", controls, _compute, alt)
