"""The rows of data that the reader asked for, with their counts as the reader described them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._core import GROUPS, blank, checks
from ..._core.groups import Places
from ..._core.notices import Phrase
from ..sheets.calendar import looks_like_date
from ..sheets.numerals import is_missing
from ..wording import plural
from . import verbs
from .account import NOT_CHOSEN
from .headings import key
from .layout import Options
from .left_out import warn_of_lost_counts
from .matching import chosen, matcher, matching, needed_position, position_of
from .rows import Rows, data_rows, filled_down, refuse_split_cells
from .table import Column, Columns, Flags, Table

_STEPS = {
    "missed_when": "Taken as missed: {} where {} is {}.",
    "subtract": "Subtracted: {} where {} is {}.",
}


def _unmerged(table: Table, columns: Columns) -> Columns:
    """Fill in the dates and names that are written once at the head of their rows."""
    columns = dict(columns)
    groups = [name for name in columns if name in (*GROUPS, "year")]
    if table.lists_fish:
        for name in {"survey", "date", "stratum"} & set(columns):
            columns[name] = filled_down(columns[name], np.ones_like(columns[name].blank))
    elif "hour" in columns and not columns["hour"].blank.all():
        columns["date"] = filled_down(columns["date"], ~columns["hour"].blank)
    elif "date" in columns and groups and columns["date"].blank.any():
        named = np.any([~columns[name].blank for name in groups], axis=0)
        dates = filled_down(columns["date"], named, mostly_blank=True)
        records = pd.DataFrame({name: columns[name].codes for name in groups} | {"": dates.codes})
        if not np.any(records.duplicated() & columns["date"].blank & named):
            columns["date"] = dates
    lead = columns[table.lead]
    for name in (name for name in groups if columns[name].blank.any()):
        belongs = lead.where(looks_like_date) if "date" in columns else ~lead.blank
        columns[name] = filled_down(columns[name], belongs | (table.lead_holds == "aid"))
    return columns


def choose_rows(table: Table, options: Options) -> Rows:
    """The rows of data that were asked for, with the counts that were missed left blank."""
    selection = options.where or {}
    where = {
        heading: needed_position(table, "where", heading, values)
        for heading, values in selection.items()
        # The dates can give a season, once they are parsed.
        if position_of(table, heading) is not None
        or not ("date" in table.found and key(heading) in ("season", "year"))
    }
    _, columns, says_total, _ = data_rows(table, asked=set(where.values()))
    columns = _unmerged(table, columns)

    def column_at(position: int) -> Column:
        ours = (each for each in columns.values() if each.position == position)
        return next(ours, None) or table.column(position, columns[table.lead].rows)

    def picked(option: str) -> Flags:
        found = np.zeros(len(says_total), dtype=bool)
        for heading, values in (getattr(options, option) or {}).items():
            column = column_at(needed_position(table, option, heading, values))
            found |= matching(column, values, option)
            column.flag(column.where(is_missing) & (option == "subtract"), "no-direction").warn(
                ", so its row was added, and not taken off.",
                Phrase("To leave such rows out, choose the others with {}.", blank("where")),
            )
            rows = plural(int(column.where(matcher(values)).sum()), "row")
            table.account.steps.append(
                _STEPS[option].format(rows, column.heading, checks.listed(values, str))
            )
        return found

    def wanted(rows: Places) -> Flags:
        tests = [(table.column(at, rows), matcher(selection[h])) for h, at in where.items()]
        return np.all([np.ones(len(rows), bool), *(c.blank | c.where(t) for c, t in tests)], axis=0)

    warn_of_lost_counts(table, columns, wanted)
    for heading, position in where.items():
        keep = chosen(column_at(position), heading, selection[heading])
        columns[table.lead].record(~keep, NOT_CHOSEN)
        columns, says_total = {n: each[keep] for n, each in columns.items()}, says_total[keep]
    numeric = [name for name in columns if table.fields[name].holds == "number"]
    refuse_split_cells(table, [columns[name] for name in numeric], columns[table.lead].rows)
    if options.is_log:
        columns |= verbs.ones(table, columns)
    missed, down = picked("missed_when"), picked("subtract") if options.subtract else None
    columns = {
        name: column
        for name, column in columns.items()
        if table.fields[name].required or table.fields[name].stays or not column.blank.all()
    }

    def counted(column: Column) -> Column:
        codes = column.where(matcher(options.missing)) if options.missing else False
        return replace(column, codes=np.where(missed | codes, 0, column.codes).astype(np.int32))

    for name in (name for name in columns if table.fields[name].holds == "number"):
        terms = [
            (sign, counted(table.column(at, columns[name].rows)))
            for sign, at in table.terms.get(name, ())
        ]
        columns[name] = verbs.summed(terms, name, options) if terms else counted(columns[name])
    return Rows(table, columns, says_total, down)
