"""What a tower's estimate assumed, and warnings of seasons in which that is unsafe."""

import numpy as np

from .._core import Code, checks
from .hourly import Hours
from .missed_days import spells_of
from .missed_hours import Fill

FEW_DAYS = 3
"""A pattern that rests on fewer days than this, in effect, gives only a rough interval."""
_UNDER_WAY = 0.1
"""The run is under way on a day that has this share of the busiest day's fish."""
_TOO_MANY_TO_MISS = 7
"""Where this many hours should have shown fish, luck leaves all empty about once in 1,000."""


def assumptions(
    season: Hours, fill: Fill, total: float, filled_cv: float, method: str
) -> list[str]:
    notes = []
    shortest, longest = np.nanmin(season.minutes), np.nanmax(season.minutes)
    if shortest < longest:
        notes.append(f"Counts of {shortest:g} to {longest:g} minutes were scaled up to the hour.")
    elif shortest < 60:
        notes.append(f"Each {shortest:g}-minute count was multiplied by {60 / shortest:.3g}.")
    if (season.in_season & np.isnan(season.counts)).any():
        stated = f", with a further CV of {filled_cv:.0%} as stated" if filled_cv else ""
        rule = "Tyers's rule" if method == "tyers" else "this book's own rule"
        notes.append(
            f"Missed hours were filled with {_filled_fish(fill, total)} by {rule}{stated}."
        )
    return [*notes, "Fish that the observer could not see are left out."]


def _filled_fish(fill: Fill, total: float) -> str:
    added = fill.fish.sum()
    part = f" ({added / total:.0%} of the estimate)" if total >= 1 else ""
    return f"{added:,.0f} fish{part}"


def warn_of_doubts(season: Hours, fill: Fill, total: float, pattern_days: float) -> None:
    _warn_of_blind_zeros(season)
    _warn_of_gaps(season, fill)
    _warn_of_missed_hours(season, fill, total, pattern_days)
    if not np.nan_to_num(season.counts).any() and np.nanmin(season.minutes) < 60:
        Code("all-zero").warn(
            "Every count is zero, so the standard error is too, but fish may have passed between "
            "the counts.",
            "Report that none were seen, and give no interval.",
        )


def _named(season: Hours, spells: list[tuple[int, int]]) -> str:
    def name(spell: tuple[int, int]) -> str:
        first, last = season.days.label(spell[0]), season.days.label(spell[1] - 1)
        return first if first == last else f"{first} to {last}"

    return checks.listed(spells, name)


def _warn_of_blind_zeros(season: Hours) -> None:
    seen = np.nansum(np.abs(season.counts), axis=1)
    hours_with_fish = np.count_nonzero(np.nan_to_num(season.counts), axis=1)
    doubtful = []
    for start, end in spells_of(seen == 0):
        around = min(seen[:start][-3:].max(initial=0), seen[end : end + 3].max(initial=0))
        zeros = np.count_nonzero(season.counts[start:end] == 0)
        # A small run can have one empty day by chance.
        busy = max(50 if end - start == 1 else 10, _UNDER_WAY * seen.max())
        # So can a run whose fish come in a few big schools.
        nearby = np.r_[hours_with_fish[:start][-3:], hours_with_fish[end : end + 3]]
        if around >= busy and zeros >= 12 and nearby.mean() * zeros / 24 >= _TOO_MANY_TO_MISS:
            doubtful.append((start, end))
    if doubtful:
        Code("blind-zeros").warn(
            f"Every count is zero for {_named(season, doubtful)}, in the midst of the run. The "
            "zeros were believed.",
            "If nobody could see the fish, mark those hours as missed.",
        )


def _warn_of_gaps(season: Hours, fill: Fill) -> None:
    under_way = fill.level > _UNDER_WAY * fill.level.max()
    gaps = [
        (start, end)
        for start, end in spells_of(fill.share < 0.1 * fill.share.max())
        if end - start >= 3
        and under_way[start:end].any()
        and np.isnan(season.counts[start:end]).all(axis=1).sum() >= 3
    ]
    if gaps:
        Code("gap-in-run").warn(
            f"Little or nothing was counted for {_named(season, gaps)}, while the run was under "
            "way. Those days took their level from the nearest counted days, and the interval "
            "allows only for the usual change from day to day.",
            "If a flood hid a peak, the estimate is far too low. If those days are blank only "
            "because the season was over, leave them out.",
        )


def _warn_of_missed_hours(season: Hours, fill: Fill, total: float, pattern_days: float) -> None:
    counted = ~np.isnan(season.counts)
    missed = season.in_season & ~counted
    if not missed.any():
        return
    message = (
        f"Missed hours: {missed.sum():,} of {season.in_season.sum():,}. They were filled with "
        f"{_filled_fish(fill, total)}. Each missed hour got its usual share of that day's total."
    )
    if not fill.alone.all():
        message += (
            " Days with too few counts, which took their level from the days on "
            f"either side: {np.sum(~fill.alone):,}."
        )
    code, remedy = "missed-hours", "Report the filled fish with the estimate."
    never = missed.any(axis=0) & ~counted.any(axis=0)
    if never.any():
        message += f" Hours of the clock never counted, which were taken as average: {never.sum()}."
        code, remedy = "rough-pattern", f"Count some whole days to check that. {remedy}"
    elif pattern_days < FEW_DAYS:
        message += (
            f" Those shares rest mostly on fewer than {FEW_DAYS} days, so the interval is rough."
        )
        code, remedy = "rough-pattern", f"Count more whole days at the height of the run. {remedy}"
    Code(code).warn(message, remedy)
