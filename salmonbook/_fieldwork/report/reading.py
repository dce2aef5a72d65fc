"""How a workup's files were read: the fate of each row, the unused columns and the table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..tables.account import EMPTY, NOT_CHOSEN, USED
from ..tables.layout import Reading
from ..wording import plural

_IN_WORDS = {NOT_CHOSEN: "that you did not choose"}
_MOST_RUNS, _LONGEST_VALUE = 3, 30


def _rows(lines: Sequence[int]) -> str:
    """Such as "rows 2 to 9, 14 and others"."""
    runs = np.split(lines, np.flatnonzero(np.diff(lines) > 1)[:_MOST_RUNS] + 1)
    named = [f"{run[0]} to {run[-1]}" if run[1:].size else str(run[0]) for run in runs[:_MOST_RUNS]]
    more = " and others" * (len(runs) > _MOST_RUNS)
    return f"{'rows' if lines[1:] else 'row'} {', '.join(named)}{more}"


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE - 3]}..."


@dataclass(frozen=True)
class AsRead:
    reading: Reading

    @cached_property
    def table(self) -> pd.DataFrame:
        """A matrix is laid out as its template is."""
        if isinstance(table := self.reading.table, pd.DataFrame):
            return table
        rows = pd.concat(
            [table.recaptured.assign(marked=table.marked), table.examined.to_frame().T]
        )
        return rows.rename_axis(index="release", columns=None).reset_index()

    @cached_property
    def _accounts(self) -> list[pd.DataFrame]:
        return [each.account.frame().assign(file=each.origin.name) for each in self.reading.tables]

    @property
    def account(self) -> pd.DataFrame:
        frame = pd.concat(self._accounts, ignore_index=True)
        return frame if self._accounts[1:] else frame.drop(columns="file")

    @cached_property
    def unused(self) -> dict[str, dict[str, int]]:
        found: dict[str, dict[str, int]] = {}
        for number, table in enumerate(self.reading.tables, start=1):
            for heading, values in table.unused().items():
                found[heading + f" (file {number})" * (heading in found)] = values
        return found

    @property
    def paragraphs(self) -> list[str]:
        """For each file, what became of its rows."""
        said = []
        for table, fates in zip(self.reading.tables, self._accounts, strict=True):
            (_, used, _, name), *rest = fates.itertuples(index=False)
            every = plural(fates["rows"].sum(), "row")
            left = [f"{n:,} {_IN_WORDS.get(fate, fate)} ({_rows(at)})" for fate, n, at, _ in rest]
            start = f"Of the {every} in {name}, we used {used:,}. Left out: {'; '.join(left)}."
            said.append(
                " ".join(
                    [
                        start if left else f"We used the {every} of {name}, and left none out.",
                        *table.account.steps,
                    ]
                )
            )
        return said

    def unused_values(self, most: int) -> dict[str, str]:
        """For each unused column, its commonest values with their numbers of rows."""
        return {
            heading: ", ".join(f"{_short(v)} ({n:,})" for v, n in list(values.items())[:most])
            + ", ..." * (len(values) > most)
            for heading, values in self.unused.items()
        }

    @property
    def omitted(self) -> str:
        """Such as "2 rows and 1 column", or nothing if all was used."""
        rows = self.account["rows"][~self.account["fate"].isin([USED, EMPTY])].sum()
        counts = {"row": rows, "column": len(self.unused)}
        return " and ".join(plural(count, noun) for noun, count in counts.items() if count)
