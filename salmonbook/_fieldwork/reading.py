"""Opening a reader's own file."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from .._core import Code, checks
from .._core.files import shipped
from .._core.notices import Fix, InputError, Notice, Question, collected
from .design import Kind
from .kinds import KINDS, kind_named
from .sheets.cells import Sheet
from .sheets.opening import open_file
from .tables import verbs
from .tables.checking import handed_over
from .tables.headings import given_headings
from .tables.layout import Options, Reading, merged
from .tables.stages import Opener, read_parts, table_of, values_of, wanted_in

_SAMPLE = 3_000  # rows
_OF_SPELLING = ("date-order", "no-year", "decimal-mark")
"""Questions about a column that do not show it to be the wrong one."""
File: TypeAlias = str | os.PathLike[str] | pd.DataFrame


def template(kind: str) -> Path:
    """Return the path of a small example file of one kind, to copy and fill in.

    A file filled in from a template will open in every later release. The kinds are those of
    `read`. The numbers in every template are simulated.

    Examples
    --------
    >>> template("surveys").read_text().splitlines()[0]
    'stream,date,count'
    """
    return shipped("data") / "templates" / f"{kind_named(kind).name}.csv"


def _read(path: Any, kind: Kind[Any], options: Options, opened: Opener, tolerant: bool) -> Reading:
    for files, which in ((3, "third"), (2, "second")):
        if all(getattr(options, f"{which}_{name}") is None for name in ("file", "sheet")):
            continue
        able = [k.name for k in KINDS.values() if k.parts and len(k.parts.layouts) >= files]
        if not kind.parts or kind.name not in able:
            problem = f"A {which} file goes with {checks.listed(able)}, not with {kind.name!r}."
            raise Code("needless-option").error(problem, "Put all the rows in one table.")
        if options.second_file is None and options.second_sheet is None:
            raise Code("needs-partner").error("A third file needs a second.", "Give both.")
        return read_parts(path, kind.layouts, kind.parts, options, opened)
    if options.second_columns or options.third_columns:
        raise Code("needs-partner").error("Another file's columns were named.", "Give that file.")
    layouts = [layout.for_log() if options.is_log else layout for layout in kind.layouts]
    given = given_headings(options.columns, layouts)
    sheets = opened(path, options.sheet, options.encoding)
    wanted = wanted_in(sheets, layouts, given, options, "columns")
    table = table_of(sheets, wanted, options)
    verbs.check_recoded([table], options.recode)
    if kind.read and (reading := kind.read(sheets, table, wanted, options)):
        return reading
    if tolerant and kind.tolerant and not table.rows_may_repeat and not options.is_log:
        table = replace(table, faults={})
    return handed_over(values_of(table, wanted, options), wanted)


class _Trial:
    """Tries a notice's fixes on the first rows of the files, so that none leads to a dead end."""

    def __init__(self, path: Any, kind: Kind[Any], keywords: Mapping[str, Any]) -> None:
        self.path, self.kind, self.keywords = path, kind, keywords
        self.samples: dict[tuple[Any, ...], list[Sheet]] = {}
        self.cut_short = False

    def _opened(self, file: Any, *how: Any) -> list[Sheet]:
        if (name := (id(file), *how)) not in self.samples:
            self.samples[name] = [sheet.head(_SAMPLE) for sheet in open_file(file, *how)]
            self.cut_short |= any(len([*s.rows(None)]) >= _SAMPLE for s in self.samples[name])
        return self.samples[name]

    def _leads_on(self, fix: Fix, asked: Notice) -> bool:
        """To a table, to another question, or to a cell of another column that can be mended."""
        try:
            with collected():
                options = Options(**merged(self.keywords, fix.options))
                _read(self.path, self.kind, options, self._opened, tolerant=True)
        except InputError as error:
            met = error.notice
            named = {
                f"columns.{n}" for o, each in fix.options.items() if "columns" in o for n in each
            }
            if met == asked or (met.field in named and met.code not in _OF_SPELLING):
                return False
            return bool(met.fixes or met.field or self.cut_short)
        return True

    def tried(self, notice: Notice) -> Notice:
        fixes = [fix for fix in notice.fixes if self._leads_on(fix, notice)]
        return notice._replace(fixes=fixes)


def read_in_full(path: Any, name: str, *, tolerant: bool = False, **keywords: Any) -> Reading:
    """`read`, with where each row and column came from, and what became of the rest.

    If ``tolerant``, a bad count in a dated table or a stratum is left blank and noted in
    ``faults``, so that only its own series need fail.
    """
    kind = kind_named(name)
    options, trial = Options(**keywords), _Trial(path, kind, keywords)
    try:
        with collected() as doubts:
            reading = _read(path, kind, options, open_file, tolerant)
    except Question as asked:
        raise Question(trial.tried(asked.notice)) from None
    for doubt in doubts:
        trial.tried(doubt).warn()
    return reading._replace(options=options)


def read(
    path: File,
    kind: str,
    *,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    date_order: str | None = None,
    year: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    where: Mapping[str, Any] | None = None,
    missing: Any = None,
    missed_when: Mapping[str, Any] | None = None,
    cumulative: bool | Iterable[str] | None = None,
    across: str | None = None,
    recaptures_included: bool | None = None,
    tally: bool = False,
    skipped: str | None = None,
    subtract: Mapping[str, Any] | None = None,
    once: str | None = None,
    recode: Mapping[str, Mapping[Any, Any]] | None = None,
    second_file: File | None = None,
    second_sheet: str | None = None,
    second_columns: Mapping[str, str | None] | None = None,
    third_file: File | None = None,
    third_sheet: str | None = None,
    third_columns: Mapping[str, str | None] | None = None,
) -> Any:
    """Read your own CSV, TSV, xlsx, xls or ods file, and return it checked and tidy.

    Titles, notes, empty rows, totals and extra columns are left out, with a warning if a row has a
    count that is not the sum of others. `workup` accounts for every row and column. A blank count
    is missing (NaN), never zero. A bad cell is named by its row and column. Where the file could be
    read in two ways, the error names the argument that settles it.

    Parameters
    ----------
    path
        The file, or a pandas table. Messages number its rows as if it had been saved, from 2.
    kind
        What the file holds, such as ``"surveys"`` or ``"weir"``. The page on file formats lists
        the kinds and their columns, and `template` gives an example of each.
    columns
        Your headings, where they differ from these: ``{"count": "Live fish"}``. None in place of
        a heading leaves out an optional column. A count may be a sum or difference of headings:
        ``{"passed": "Up - Down"}``.
    sheet
        The name of the sheet, where more than one holds such a table.
    date_order
        ``"dmy"``, ``"mdy"`` or ``"ymd"``, for dates such as 03/04/2024.
    year
        The year in which the season began, for dates that have none.
    decimal
        The decimal mark, ``"."`` or ``","``, for numbers such as 1.234.
    encoding
        The encoding of a text file, such as ``"cp1251"``, where names come out garbled.
    where
        The rows to read, by any heading of the file: ``{"Species": "Coho"}``. Give a value, a
        list, or a limit such as ``">4"``. Other rows are left out before their cells are judged.
    missing
        Codes that stand for no count, such as ``[9999]``.
    missed_when
        Rows whose counts are to be taken as missed, written as for ``where``: ``{"Clarity": 5}``.
    cumulative
        True if a weir's, tower's or trap's counts are running totals, or a list of the columns
        that are. False says that they are not, though they never fall.
    across
        ``"stream"``, ``"species"``, ``"reach"`` or ``"site"``, if each has a column of counts.
        Dates, hours and shifts across the columns are recognised without it.
    recaptures_included
        False if a matrix's margins, or the fish examined in strata, leave out the recaptures.
        Headings such as "unmarked" and "never seen" say so without it.
    tally, skipped
        True if the file is a log, whose rows are to be added by day, hour, survey or stratum. With
        no column of counts, each row is one. A day with no row is then ``"zero"`` or ``"missed"``.
    subtract
        Rows to subtract, written as for ``where``: ``{"Direction": "down"}``.
    once
        The heading of an identifier, such as ``"Redd ID"``. Each is counted once in its season and
        place, at its first date, and the rows are then tallied.
    recode
        Our words for the file's, by heading: ``{"Fate": {"Not chopped": "put back"}}``.
    second_file, second_sheet, second_columns, third_file, third_sheet, third_columns
        More files that make up the table, such as the fish examined to go with the tags released.
        Each may have its own headings.

    Returns
    -------
    DataFrame
        The kind's columns, with the rows in the file's order. Before them come
        ``stream``, ``season``, ``species``, ``reach`` and ``site``, where the file has more than
        one. ``"fish"`` gives one row a fish, and adds the true-or-false columns ``marked``,
        ``examined`` and ``recaptured``.
        ``"carcasses"`` gives ``history`` and ``frequency``, and ``"composition"`` a row a stratum.
        ``"matrix"`` instead gives the named tuple ``(marked, examined, recaptured)``: two labelled
        columns and a table, in the order that `darroch` takes them.

    Examples
    --------
    >>> strata = read(template("strata"), "strata")
    >>> list(strata.columns)
    ['stratum', 'marked', 'examined', 'recaptured']
    >>> marked, examined, recaptured = read(template("matrix"), "matrix")
    >>> recaptured.shape == (len(marked), len(examined))
    True
    """
    options = {name: value for name, value in locals().items() if name not in ("path", "kind")}
    return read_in_full(path, kind, **options).table
