"""What a kind of file declares, and what it hands back for each group of a file."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeVar

import pandas as pd

from .._core import Estimate, Notice
from .._core.groups import value_for
from .._core.notices import Fix, Phrase
from .settings import GOAL, TITLE, Goal, Setting
from .sheets.cells import Sheet
from .tables.headings import Wanted
from .tables.layout import Layout, Options, Reading
from .tables.stages import Parts
from .tables.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Level = Literal["serious", "caution", "passed"]
LEVELS: tuple[Level, ...] = ("serious", "caution", "passed")
Details = TypeVar("Details")
Settings = Mapping[str, Any]
"""A kind's settings by name. One that was left out has its default, or else None."""


class Check(NamedTuple):
    """Something that can be wrong with a group: what, why it matters, and what to do."""

    level: Level
    title: str
    advice: str = ""
    otherwise: str = ""
    """What to say if no group fails it."""
    replaces_remedy: bool = False
    """Whether its advice stands in place of the remedy of the notice that raises it."""
    runs_low: bool = False
    """Whether an estimate that fails it is a minimum, and so cannot show that a goal was missed."""


def serious(
    title: str, advice: str = "", *more: Any, fixes: Sequence[Fix] = (), **named: Any
) -> Check:
    """A check whose advice has a pair of braces for each of the fixes, as in a `Phrase`."""
    return Check("serious", title, Phrase(advice, *fixes), *more, **named)


def caution(*parts: Any, **named: Any) -> Check:
    return serious(*parts, **named)._replace(level="caution")


@dataclass
class Result(Generic[Details]):
    """One group of a file, such as a stream in one season, and all that was found of it."""

    keys: dict[str, Any]
    rows: Any
    labels: dict[str, Any] = field(default_factory=dict)
    """Its keys, and the stream, season or species that the whole file shares."""
    remarks: dict[str, Any] = field(default_factory=dict)
    """By heading, the cells of unused columns that matter, such as a survey's type."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """The file's own heading for each field that it has."""
    refusal: Notice | None = None
    """Why it can have no estimate, where that is known before it is analysed."""
    estimate: Estimate | None = None
    limits: tuple[float, float] | None = None
    sentence: str = ""
    failed: list[tuple[Check, str]] = field(default_factory=list)
    passed: list[Check] = field(default_factory=list)
    facts: dict[str, Any] = field(default_factory=dict)
    """Figures to show beside the estimate, under their headings."""
    table: pd.DataFrame | None = None
    """Its periods or strata, under headings fit to show. A heading with % holds shares."""
    classes: pd.DataFrame | None = None
    """Its ages, sexes or origins, as `composition` gives them."""
    goal: Goal | None = None
    lacks: list[str] = field(default_factory=list)
    """Why it may be too low, apart from its own checks: the faults of its file or its parts."""
    details: Details = field(init=False, repr=False, compare=False)
    """What its kind needs for figures, methods and totals. Only one with an estimate has them."""

    @property
    def name(self) -> str:
        return ", ".join(str(value) for value in self.keys.values() if not pd.isna(value))

    @property
    def value(self) -> float:
        return math.nan if self.estimate is None else self.estimate.value

    @property
    def serious(self) -> bool:
        return any(check.level == "serious" for check, _ in self.failed)

    @property
    def reasons_low(self) -> list[str]:
        """The reasons to take the estimate as a minimum."""
        return [*self.lacks, *dict.fromkeys(c.title for c, _ in self.failed if c.runs_low)]

    def own(self, value: Any, **more: str) -> Any:
        """A setting's value for this group, or for the part of it that ``more`` names."""
        return value_for(value, self.labels | more) if isinstance(value, Mapping) else value

    def check(self, check: Check, fails: Any, detail: str = "") -> None:
        if fails:
            self.failed.append((check, detail))
        else:
            self.passed.append(check)

    def conclude(self, estimate: Estimate, details: Details) -> None:
        self.estimate, self.details = estimate, details
        self.limits = estimate.interval() if estimate.methods else None


def estimated(results: Sequence[Result[Details]]) -> list[Result[Details]]:
    """The results that have an estimate."""
    return [result for result in results if result.estimate is not None]


class Drawing(NamedTuple):
    figure: "Figure"
    caption: str
    alt: str


class Methods(NamedTuple):
    """How the estimates were made. ``works`` are those cited, as keys of `wording.WORKS`."""

    paragraph: str
    assumptions: Sequence[str]
    works: Sequence[str]


@dataclass(frozen=True)
class Kind(Generic[Details]):
    """One kind of file. `read`, `workup`, the command and the form are all built from this."""

    title: str
    about: str
    """What its file holds, in a few words."""
    layouts: Sequence[Layout]
    """The ways in which it is kept. The template's comes first."""
    analyse: Callable[[Result[Details], Settings], None]
    """Fills in one group's result. A ValueError leaves that group alone with no estimate."""
    describe: Callable[[Sequence[Result[Details]], Settings], Methods]
    draw: Callable[[Sequence[Result[Details]]], Iterable[Drawing]]
    settings: Sequence[Setting] = ()
    example: Mapping[str, str] = field(default_factory=dict)
    """The settings that its template was simulated with. Every required setting needs one."""
    parts: Parts | None = None
    read: Callable[[list[Sheet], Table, Wanted, Options], Reading | None] | None = None
    """Reads a table that the usual stages cannot, or else returns None."""
    tolerant: bool = True
    """Whether a bad count need spoil only its own group."""
    unit: str = "fish"
    own_bounds: bool = False
    """Whether `analyse` judges, by a rule of its own, if an interval is too wide to use."""
    escapement: bool = True
    """Whether its estimate can be set beside an escapement goal."""
    adds_reaches: bool = False
    """Whether `analyse` takes a whole stream, and adds up its reaches and sites."""
    checks: Mapping[str, Check | None] = field(default_factory=dict)
    """The check for each code of a warning, from the reader or the estimator. None is for one
    that `analyse` deals with itself."""
    complete: Callable[[Reading, Settings], Settings] | None = None
    """Adds to the settings what the file itself shows, or raises a `Question`."""
    prepare: Callable[[Sequence[Result[Details]], Settings], None] | None = None
    """Work on all groups at once. A ValueError here stops the whole workup."""
    total: Callable[[Sequence[Result[Details]], Settings], Estimate | None] | None = None
    """Adds up the streams or sites of one season and species, if they can be added."""

    @property
    def name(self) -> str:
        return self.layouts[0].name

    @property
    def page_settings(self) -> Sequence[Setting]:
        """Those that change the page, and no estimate."""
        return (GOAL, TITLE) if self.escapement else (TITLE,)

    @property
    def all_settings(self) -> Sequence[Setting]:
        return (*self.settings, *self.page_settings)
