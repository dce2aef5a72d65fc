"""The options of a workup, described once for the function, the command and the form."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from .._core import Code, InputError, Notice, about, blank, checks
from .._core.naming import label
from .sheets.calendar import ORDERS
from .tables.layout import ACROSS, SKIPPED, as_list

NEEDED = "setting-needed"
Type = Literal[
    "number",
    "integer",
    "text",
    "file",
    "flag",
    "yes or no",
    "list",
    "pairs",
    "selection",
    "words",
    "by name",
    "range",
]
"""``yes or no`` is a flag that may also be left unsaid. ``pairs`` maps a name to one text, and
``selection`` to a list of them, and ``words`` to pairs. ``by name`` is one number for all groups,
or a mapping from a stream, species or season to its own. ``range`` is the same for a `Goal`."""
_FISH = r"([1-9]\d{0,2}(?:,\d{3})+|\d+)"
_RANGE = re.compile(rf"(?:at least )?{_FISH}(?: *(?:-|–|to) *{_FISH}| or more)?")


@dataclass(frozen=True)
class Goal:
    """An escapement goal. A lower bound alone has an infinite ``high``."""

    low: float
    high: float

    @property
    def words(self) -> str:
        return f"{self.low:,.0f}" + ("" if math.isinf(self.high) else f" to {self.high:,.0f}")

    def __str__(self) -> str:
        """As it is typed."""
        return self.words.replace(",", "").replace(" to ", "-")


@dataclass(frozen=True)
class Setting:
    name: str
    label: str
    help: str
    type: Type = "number"
    required: bool = False
    default: Any = None
    choices: tuple[Any, ...] = ()
    placeholder: str = "NUMBER"
    """Stands for the value in a command that the reader must complete."""
    limits: tuple[float, float] = (0, checks.LARGEST)
    positive: bool = False

    @property
    def is_share(self) -> bool:
        """Whether it may be typed as a percent."""
        return self.placeholder in ("SHARE", "CV")

    @property
    def request(self) -> Notice:
        """What to say where the workup needs this setting, and was not given it."""
        problem = f"The workup needs the {self.label.lower()}. {self.help}"
        return Notice(NEEDED, problem, fixes=[blank(self.name, self.placeholder)], field=self.name)

    def checked(self, value: Any) -> Any:
        """Refuse a value that would spoil every group, before any is worked up."""
        if value is None:
            return self.default
        if self.choices:
            checks.choice(self.name, value, self.choices)
        elif self.type == "flag" and not isinstance(value, bool):
            raise Code("bad-option").error(
                about(self.name, f"is {checks.shown(value)}."), "Pass True or False."
            )
        elif self.type == "list":
            return [str(item) for item in as_list(value)]
        elif self.type in ("number", "by name", "range"):
            one = self._goal if self.type == "range" else self._number
            if self.type != "number" and hasattr(value, "items"):
                return {label(key): one(f" for {key}", item) for key, item in value.items()}
            return one("", value)
        return value

    def _goal(self, whose: str, value: Any) -> Goal:
        if isinstance(value, str):
            typed = _RANGE.fullmatch(value.strip())
            ends = [int(end.replace(",", "")) for end in typed.groups() if end] if typed else []
        else:
            ends = list(value) if np.iterable(value) else [value]
        if len(ends) == 2 and (ends[1] is None or ends[1] == math.inf):
            ends.pop()
        fish = [round(self._number(whose, end)) for end in ends]
        if len(fish) not in (1, 2) or fish != sorted(set(fish)):
            raise Code("bad-goal").error(
                f"{self.label}{whose} is {checks.shown(value)}.",
                "Give a lower bound, such as 3000, or a range from low to high, such as 3000-6000.",
                in_python="In Python, a range may be a pair: (3000, 6000).",
                field=self.name,
            )
        return Goal(fish[0], fish[1] if fish[1:] else math.inf)

    def _number(self, whose: str, value: Any) -> float:
        low, high = self.limits
        name = f"{self.label}{whose}"
        try:
            return checks.number(name, value, minimum=low, maximum=high, exclusive=self.positive)
        except InputError as error:
            raise InputError(error.notice._replace(field=self.name)) from None


def _other_file(which: str, about: str) -> Iterator[Setting]:
    for noun, text, kind, placeholder in (
        ("file", about, "file", "FILE"),
        ("sheet", f"The sheet that holds that {which} list.", "text", "NAME"),
        ("columns", f"The headings of that {which} list.", "pairs", "COLUMN=HEADING"),
    ):
        how: Any = {"type": kind, "placeholder": placeholder}
        yield Setting(f"{which}_{noun}", f"{which.title()} {noun}", text, **how)


GOAL = Setting(
    "goal",
    "Escapement goal",
    "A range, as in 3000-6000, or a lower bound alone. It must be in the units of the estimate: a "
    "goal for a peak count or other index will not do.",
    "range",
    placeholder="LOW-HIGH",
    positive=True,
)
TITLE = Setting(
    "title",
    "Title",
    "A name for the page, as in Bear Creek coho, 2024.",
    "text",
    placeholder="TEXT",
)
READING = (
    Setting(
        "columns",
        "Columns",
        "Your heading for one of the usual columns, as in count=Live fish. A count may be a sum or "
        "difference, as in passed=Up - Down.",
        "pairs",
        placeholder="COLUMN=HEADING",
    ),
    Setting(
        "where",
        "Rows to use",
        "Use only the rows with this value under this heading, as in Species=Coho.",
        "selection",
        placeholder="HEADING=VALUE",
    ),
    Setting(
        "tally",
        "Add up the rows",
        "For a log, with several rows to a day, hour, survey or stratum. With no column of "
        "counts, each row is one.",
        "flag",
    ),
    Setting(
        "skipped",
        "A day with no row is",
        "Zero if somebody was counting, and missed if not.",
        "text",
        choices=SKIPPED,
    ),
    Setting(
        "subtract",
        "Rows to subtract",
        "Subtract the rows with this value under this heading, as in Direction=down.",
        "selection",
        placeholder="HEADING=VALUE",
    ),
    Setting(
        "once",
        "Count once each",
        "The heading of an identifier, such as Redd ID. Each is counted at its first date.",
        "text",
        placeholder="HEADING",
    ),
    Setting(
        "recode",
        "Your words for ours",
        "Under this heading, read your word as ours, as in Fate=Not chopped=put back.",
        "words",
        placeholder="HEADING=YOURS=OURS",
    ),
    Setting(
        "missing",
        "Codes for a missed count",
        "A code, such as 9999, that means that nobody counted.",
        "list",
        placeholder="CODE",
    ),
    Setting(
        "missed_when",
        "Rows that were missed",
        "Take a count as missed where this heading has this value, as in clarity=5 or clarity=>4.",
        "selection",
        placeholder="HEADING=VALUE",
    ),
    Setting(
        "cumulative",
        "Counts are running totals",
        "Whether each count is the total so far.",
        "yes or no",
    ),
    Setting(
        "across",
        "The headings are names of",
        "What the headings name, where each has its own column of counts.",
        "text",
        choices=ACROSS,
    ),
    Setting(
        "recaptures_included",
        "Totals include the recaptures",
        "Whether the numbers marked and examined include the recaptured fish.",
        "yes or no",
    ),
    Setting("sheet", "Sheet", "The sheet of a workbook.", "text", placeholder="NAME"),
    *_other_file(
        "second",
        "The fish examined, to go with a list of tags; the trials, to go with a daily catch; the "
        "untagged chops, to go with carcass histories; or each stratum's abundance, to go with "
        "the fish sampled.",
    ),
    *_other_file("third", "The recaptures, to go with a daily catch and a list of releases."),
    Setting(
        "date_order",
        "Order of dates",
        "The order of day, month and year in dates such as 03/04/2024.",
        "text",
        choices=ORDERS,
    ),
    Setting(
        "year",
        "Year",
        "The year in which the season began, for dates that have none.",
        "integer",
        placeholder="YEAR",
    ),
    Setting(
        "decimal",
        "Decimal mark",
        "The decimal mark, for numbers such as 1.234.",
        "text",
        choices=(".", ","),
        placeholder="MARK",
    ),
    Setting(
        "encoding",
        "Encoding",
        "The encoding of a text file, such as cp1257, where names come out garbled.",
        "text",
        placeholder="NAME",
    ),
)
