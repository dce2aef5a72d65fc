"""All that a workup found, gathered over its groups for a page, a console or a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._core import joined, naming
from ..._core.checks import all_of
from ..._core.notices import Voice, as_python, worded
from .. import drawing, goals
from ..commands import as_option
from ..design import LEVELS, Check, Kind, Methods, Result, estimated
from ..tables.account import NOT_CHOSEN
from ..tables.layout import as_list
from ..wording import plural
from .reading import AsRead

MOST_SENTENCES = 6
_MOST_NAMED = 4
_OF_FISH = {"fish": "estimate", "fish_se": "se", "fish_low": "low", "fish_high": "high"}
_SHARES = ["share", "share_se", "share_low", "share_high"]


class Provenance(NamedTuple):
    """What is needed to repeat a workup. ``files`` maps each name to its SHA-256."""

    files: Mapping[str, str]
    command: str
    headings: Mapping[str, Any]
    shared: Mapping[str, Any]
    where: Mapping[str, Any]
    simulated: bool
    saved: bool
    """False if a pandas table stood for a file."""


class Finding(NamedTuple):
    """A check that failed: each thing found, with the groups of which it is true."""

    check: Check
    details: dict[str, list[str]]

    @property
    def groups(self) -> int:
        return len({name for names in self.details.values() for name in names})


@dataclass(frozen=True)
class Report:
    kind: Kind[Any]
    provenance: Provenance
    as_read: AsRead
    results: Sequence[Result]
    totals: Sequence[Result[int]]
    """The details of each are the number of estimates added."""
    methods: Methods
    doubts: Sequence[tuple[Check, str]]
    """Checks that the file as a whole failed."""
    title: str = ""
    """The reader's own name for the page."""

    @property
    def made(self) -> list[Result]:
        return estimated(self.results)

    @cached_property
    def scope(self) -> str:
        """Such as "only the rows where Reach is Index", or nothing if all were chosen."""
        if NOT_CHOSEN not in set(self.as_read.account["fate"]):
            return ""
        tests = [
            f"{heading} is {' or '.join(naming.label(each) or 'blank' for each in as_list(values))}"
            for heading, values in self.provenance.where.items()
        ]
        return f"only the rows where {all_of(tests)}"

    @property
    def compared(self) -> list[Result]:
        """The estimates and totals that have a goal."""
        return [result for result in (*self.results, *self.totals) if result.goal]

    @property
    def goal_tally(self) -> str:
        compared = [result for result in self.results if result.goal]
        return goals.tally(compared) if compared else ""

    @property
    def goal_caveat(self) -> str:
        return goals.caveat(self.compared, self.kind.unit) if self.compared else ""

    @property
    def provisos(self) -> list[str]:
        """What must go with the results, wherever they are quoted."""
        part = self.scope and f"These results are for part of the file: {self.scope}."
        return [text for text in (part, self.goal_caveat) if text]

    @cached_property
    def findings(self) -> list[Finding]:
        """The most serious first. Within a level the file's own come first."""
        found: dict[Check, dict[str, list[str]]] = {}
        for check, detail in self.doubts:
            found.setdefault(check, {})[detail] = []
        for result in self.results:
            for check, detail in result.failed:
                found.setdefault(check, {}).setdefault(detail, []).append(result.name)
        ranked = sorted(found, key=lambda check: LEVELS.index(check.level))
        return [Finding(check, found[check]) for check in ranked]

    @property
    def passed(self) -> list[str]:
        """What is true of every group that has an estimate."""
        said = [[check.otherwise for check in result.passed] for result in self.made]
        common = set.intersection(*map(set, said)) if said else set()
        return [text for text in dict.fromkeys(said[0] if said else ()) if text and text in common]

    def lines(self, finding: Finding, *, whole: bool = False) -> list[str]:
        """A finding's details, each after the groups that it concerns."""
        lines = []
        for detail, names in finding.details.items():
            most = len(names) if whole else _MOST_NAMED
            shown = "; ".join(names[:most]) + (
                f"; and {len(names) - most:,} more" if names[most:] else ""
            )
            named = 0 < len(names) < len(self.results)
            lines.append(joined(shown, detail, by=": ") if named else detail)
        return [line for line in lines if line]

    def heading(self, finding: Finding) -> str:
        if len(self.results) == 1 or not finding.groups:
            return finding.check.title
        return f"{finding.check.title} (in {finding.groups:,} of {len(self.results):,} estimates)"

    @cached_property
    def _shared_notes(self) -> list[str]:
        notes = [result.estimate.notes for result in self.results if result.estimate is not None]
        common = set.intersection(*map(set, notes)) if notes else set()
        return [note for note in (notes[0] if notes else ()) if note in common]

    @property
    def paragraph(self) -> str:
        from ... import __version__

        chance = (
            " The chance of a shortfall was read from the interval's own distribution, so that it "
            "is 2.5% for a goal at the lower 95% limit. That reading is salmonbook's own."
        ) * any(map(goals.gives_chance, self.compared))
        return (
            f"{self.methods.paragraph}{chance} The Formulas page of salmonbook {__version__} "
            "gives the equations, and marks those that are its own and have had no peer review."
        )

    @property
    def assumptions(self) -> list[str]:
        return list(dict.fromkeys([*self.methods.assumptions, *self._shared_notes]))

    def sentence(self, result: Result) -> str:
        """A group's result, under its name, with whatever it alone assumed."""
        assert result.estimate is not None
        own = [note for note in result.estimate.notes if note not in self._shared_notes]
        name = f"{result.name}:" if result.name else ""
        goal = [goals.comparison(result)] if result.goal else []
        if goal and (result.serious or any(c.level == "serious" for c, _ in self.doubts)):
            goal.append("A serious check failed, so treat that comparison with care.")
        return " ".join([name, result.sentence, *own, *goal]).strip()

    @property
    def sentences(self) -> list[str]:
        """The results for a report: each group's if they are few, and then any totals."""
        made = self.made
        if not made:
            return ["These data gave no estimate."]
        lines = [self.sentence(result) for result in made[: MOST_SENTENCES + 1]]
        if len(made) > MOST_SENTENCES:
            least, *_, most = sorted(made, key=lambda result: result.value)
            lines = [
                f"The {len(made):,} estimates ranged from {least.value:,.0f} {self.kind.unit} "
                f"({least.name}) to {most.value:,.0f} ({most.name})."
            ]
            lines += [self.goal_tally] * bool(self.goal_tally)
        if absent := len(self.results) - len(made):
            lines.append(f"Another {absent:,} could not be estimated.")
        return [*lines, *map(self.sentence, self.totals), *self.provisos]

    @property
    def verdict(self) -> str:
        serious = sum(finding.check.level == "serious" for finding in self.findings)
        cautions, omitted = len(self.findings) - serious, self.as_read.omitted
        if serious:
            said = (
                f"Read the {plural(serious, 'serious check').removeprefix('1 ')} before reporting."
            )
        elif cautions:
            said = (
                f"No check is serious. Read the {plural(cautions, 'caution').removeprefix('1 ')}."
            )
        elif omitted:
            said = "No check failed."
        else:
            said = "The checks found nothing amiss. They can see only what is in the file."
        return said + f" We left out {omitted}: see how the file was read." * bool(omitted)

    def frame(
        self, results: Sequence[Result], keys: Sequence[str], voice: Voice = as_python
    ) -> pd.DataFrame:
        """One row for each result: its keys, then estimate, se, low, high and note."""
        table = pd.DataFrame({key: [result.keys[key] for result in results] for key in keys})
        numbers = [
            (r.value, r.estimate and r.estimate.se, *(r.limits or (None, None))) for r in results
        ]
        columns = np.array(numbers, dtype=np.float64).reshape(-1, 4).T
        named = dict(zip(("estimate", "se", "low", "high"), columns, strict=True))
        return table.assign(**named, note=[self._note(result, voice) for result in results])

    @property
    def has_classes(self) -> bool:
        return any(result.classes is not None for result in self.results)

    def classes(self, voice: Voice = as_python) -> pd.DataFrame:
        """A row for each class of each group. If any has classes, one with none keeps a row."""
        rows: list[dict[Any, Any]] = []
        for result in self.results if self.has_classes else ():
            own = pd.DataFrame(index=[None]) if result.classes is None else result.classes
            for name, row in own.rename(columns=_OF_FISH).iterrows():
                rows.append(
                    {**result.keys, "class": name, **row, "note": self._note(result, voice)}
                )
        columns = [*self.results[0].keys, "class", *_OF_FISH.values(), *_SHARES, "note"]
        return pd.DataFrame(rows, columns=columns)

    def for_spreadsheet(self) -> pd.DataFrame:
        """The estimates or classes for a CSV: to a tenth of a fish, with no Python in the notes."""
        table = self.classes(as_option)
        if table.empty:
            table = self.frame(self.results, list(self.results[0].keys), as_option)
        return table.round(dict.fromkeys(_OF_FISH.values(), 1) | dict.fromkeys(_SHARES, 4))

    def _note(self, result: Result, voice: Voice) -> str:
        if result.rows is None:
            return result.sentence
        failed = sorted([*self.doubts, *result.failed], key=lambda f: LEVELS.index(f[0].level))
        return " ".join(joined(f"{check.title}.", worded(text, voice)) for check, text in failed)

    @cached_property
    def pictures(self) -> list[drawing.Picture]:
        def drawings() -> Any:
            own = self.kind.draw(self.results)
            overview = drawing.overview(self.results, self.totals, self.kind.unit)
            return [*overview, *own] if self.compared else [*own, *overview]

        label = " Simulated data." if self.provenance.simulated else ""
        return [each._replace(caption=each.caption + label) for each in drawing.pictures(drawings)]
