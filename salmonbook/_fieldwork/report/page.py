"""A workup as HTML. All text passes through `escape`, and nothing is loaded from elsewhere.

A `Voice` that is given here must return HTML.
"""

import base64
import re
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from typing import Any

import pandas as pd

from ..._core.files import csv_text
from ..._core.notices import Voice, as_python, worded
from ..._core.reporting import as_words, html_table
from .. import goals
from ..commands import as_option
from ..wording import WORKS, plural
from . import tables
from .findings import MOST_SENTENCES, Report

_MOST_UNFOLDED = 4
_MOST_UNSCROLLED = 50
_MOST_VALUES = 5
_MOST_LISTED = 30
_MOST_CELLS_SAVED = 100_000
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_TOTALS = "The sum of the estimates. Compare it only with totals for the same places."
_NO_MATHS = "tex2jax_ignore mathjax_ignore"


def _each(tag: str, texts: Iterable[str]) -> str:
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts if text)


def _folded(summary: str, content: str) -> str:
    return f"<details><summary>{escape(summary)}</summary>{content}</details>"


def _in_python(part: Any, verb: str) -> str:
    return escape(as_python(part, verb))


def in_command(part: Any, verb: str) -> str:
    """The command's wording, with each option kept whole on its line."""
    return re.sub(r"(?<!\S)--[a-z][a-z-]*", r"<code>\g<0></code>", escape(as_option(part, verb)))


def _checks(report: Report, voice: Voice) -> str:
    items = []
    for number, finding in enumerate(report.findings, start=1):
        level, _, advice, *_ = finding.check
        lines = report.lines(finding, whole=True)
        found = "".join(f"<p>{worded(line, voice, escape)}</p>" for line in lines)
        if max(len(lines), finding.groups) > _MOST_UNFOLDED:
            found = _folded("Which, and why", found)
        advice = f'<p class="advice">{worded(advice, voice, escape)}</p>' if advice else ""
        items.append(
            f'<li class="{level}"><p><span class="level">{number}. {level.capitalize()}</span> '
            f"<strong>{escape(report.heading(finding))}</strong></p>{found}{advice}</li>"
        )
    if report.passed:
        passed = escape(" ".join(report.passed))
        items.append(f'<li class="passed"><p><span class="level">Passed</span> {passed}</p></li>')
    return f'<ul class="checks">{"".join(items)}</ul>' if items else ""


def _figures(report: Report, voice: Voice) -> str:
    return "".join(
        f'<figure><img src="{picture.address}" alt="{escape(picture.alt)}">'
        f"<figcaption>Figure {number}. {escape(picture.caption)}</figcaption></figure>"
        for number, picture in enumerate(report.pictures, start=1)
    )


def _headline_tables(report: Report, voice: Voice) -> str:
    label = " Simulated data." if report.provenance.simulated else ""
    words = tables.of_estimates(report, report.results, facts=True)
    numbers = " The numbers under Checks refer to the list of checks." if report.findings else ""
    content = html_table(words, f"Estimated {report.kind.unit}.{numbers}{label}")
    if len(words) > _MOST_UNSCROLLED:
        content = f'<div class="long">{content}</div>'
    if report.has_classes:
        content += html_table(tables.of_classes(report), f"The run by class.{label}")
    if report.totals:
        words = tables.of_estimates(report, report.totals, facts=True)
        content += html_table(words, f"{_TOTALS}{label}")
    if report.compared and len(report.results) > 1:
        content += html_table(tables.of_goals(report), f"Beside the goals.{label}")
    return content


def _details(report: Report, voice: Voice) -> str:
    content, label = "", " Simulated data." if report.provenance.simulated else ""
    for result in report.made:
        if result.table is None:
            continue
        if len(report.results) == 1:
            content += html_table(tables.of_parts(result.table), f"In detail.{label}")
        else:
            content += _folded(
                f"{result.name}, in detail", html_table(tables.of_parts(result.table))
            )
    return content


def _estimates(report: Report, voice: Voice) -> str:
    return _headline_tables(report, voice) + _details(report, voice)


def first_rows(table: pd.DataFrame, most: int, caption: str) -> str:
    shown = f"the first {most} of " * (len(table) > most) + plural(len(table), "row")
    formats = {name: str for name in ("season", "survey") if name in table}
    return html_table(as_words(table.head(most), formats), f"{caption}: {shown}.")


def _counts(report: Report) -> str:
    """The records, where they are few enough to read, and the strata in detail do not list them."""
    table = report.as_read.table
    if "marked" in table and all(result.table is not None for result in report.results):
        return ""
    label = "Simulated data, as read" if report.provenance.simulated else "As read"
    return first_rows(table, _MOST_LISTED, label) if len(table) <= _MOST_LISTED else ""


def _account(report: Report, voice: Voice) -> str:
    as_read = report.as_read
    content = _each("p", as_read.paragraphs)
    if unused := as_read.unused_values(_MOST_VALUES):
        words = as_words(
            pd.DataFrame(unused.items(), columns=["Column", "Commonest values (rows)"])
        )
        table = html_table(words, "Columns that were not used. Does any of them change the count?")
        many = len(unused) > 2 * _MOST_UNFOLDED
        content += _folded(f"Not used: {', '.join(unused)}", table) if many else table
    rows = first_rows(as_read.table, _MOST_UNSCROLLED, "As read")
    return content + _folded("The table as read", f'<div class="long">{rows}</div>')


def _download(report: Report) -> str:
    if report.as_read.table.size > _MOST_CELLS_SAVED:
        return "<p>To save the table as read, add <code>--table</code> table.csv.</p>"
    text = base64.b64encode(csv_text(report.as_read.table).encode("utf-8-sig")).decode()
    link = f'<a download="as-read.csv" href="data:text/csv;base64,{text}">'
    return f"<p>{link}Download the table as read (CSV)</a></p>"


def _results(report: Report, voice: Voice) -> str:
    label = ["These data are simulated."] if report.provenance.simulated else []
    content = f"<blockquote>{_each('p', [*report.sentences, *label])}</blockquote>"
    if len(report.made) > MOST_SENTENCES:
        content += _folded("A sentence for each", _each("p", map(report.sentence, report.made)))
    return content


def _methods(report: Report, voice: Voice) -> str:
    works = _each("li", sorted(WORKS[key] for key in report.methods.works))
    paragraph = _each("p", [report.paragraph])
    return f'<blockquote>{paragraph}</blockquote><ul class="works">{works}</ul>'


def _assumptions(report: Report, voice: Voice) -> str:
    return f"<ul>{_each('li', report.assumptions)}</ul>"


def _source(report: Report, voice: Voice) -> str:
    from ... import __version__

    source = report.provenance
    place = "In the file’s folder" if source.saved else "With your table saved under this name"
    pairs = source.headings.items()
    columns = "; ".join(f"{ours} from “{theirs}”" for ours, theirs in pairs if ours != theirs)
    return (
        f"<p>Made by salmonbook {__version__}. {place}, this command repeats it:</p>"
        f"<pre>{escape(source.command)}</pre>"
        f'<div class="small">{_each("p", [columns and f"Columns read: {columns}."])}'
        f"{_each('p', (f'SHA-256 of {name}: {sha}' for name, sha in source.files.items()))}</div>"
    )


PARTS = {
    "estimates": ("Estimates", _estimates),
    "account": ("How the file was read", _account),
    "checks": ("Checks", _checks),
    "figures": ("Figures", _figures),
    "results": ("Results, for a report", _results),
    "methods": ("Methods, for a report", _methods),
    "assumptions": ("Assumptions", _assumptions),
    "source": ("To repeat this workup", _source),
}


def _header(report: Report, tag: str) -> str:
    source, unit = report.provenance, report.kind.unit
    about = [report.kind.title] * bool(report.title)
    about += [*map(str, source.shared.values()), *source.files]
    if source.simulated:
        about.append("simulated data")
    lone = report.results if len(report.results) == 1 else report.totals
    if len(lone) == 1 and (estimate := lone[0].estimate):
        figure = f"{estimate.value:,.0f} {unit}"
        beside = [f"95% interval {tables.interval(lone[0].limits)}"] if lone[0].limits else []
        if report.totals:
            added = report.totals[0].details
            beside.insert(
                0, f"{lone[0].name} total of {added:,} of {len(report.results):,}".strip()
            )
    else:
        figure = plural(len(report.made), "estimate") if report.made else "No estimate"
        absent = len(report.results) - len(report.made)
        beside = [f"and {absent:,} more with none"] if absent and report.made else []
    beside += [f"from {report.scope}"] * bool(report.scope)
    goal = [goals.comparison(lone[0])] if len(lone) == 1 and lone[0].goal else []
    goal += [report.goal_tally] * (len(report.results) > 1)
    caveat = f'<p class="small">{escape(report.goal_caveat)}</p>' * bool(report.compared)
    level = report.findings[0].check.level if report.findings else "passed"
    return (
        f"<header><{tag}>{escape(report.title or report.kind.title)}</{tag}>"
        f'<p class="small">{escape(" · ".join(about))}</p>'
        f'<p class="headline"><strong>{figure}</strong> {escape("; ".join(beside))}</p>'
        f"{_each('p', goal)}{caveat}"
        f'<p class="verdict {level}">{report.verdict}</p></header>'
    )


def whole(report: Report, voice: Voice, top: int, download: str = "") -> str:
    """The estimates in detail wait until after the figures, so that the checks come early."""
    parts = PARTS | {"estimates": ("Estimates", _headline_tables)}
    sections = [
        (title, write(report, voice) + download * (write is _account))
        for title, write in parts.values()
    ]
    after = list(parts).index("figures") + 1
    sections[after:after] = [
        ("In detail", _details(report, voice)),
        ("The counts", _counts(report)),
    ]
    return _header(report, f"h{top}") + "\n".join(
        f"<section><h{top + 1}>{title}</h{top + 1}>{content}</section>"
        for title, content in sections
        if content
    )


def style(name: str) -> str:
    css = files(__package__).joinpath(name).read_text("utf-8")
    return f"<style>{' '.join(re.sub(r'/[*].*?[*]/', '', css, flags=re.S).split())}</style>"


def caption(text: str) -> str:
    css = "font-size:0.9em;font-style:italic"
    return f'<p class="sb-caption {_NO_MATHS}" style="{css}">{escape(text)}</p>'


def fragment(report: Report, part: str | None = None) -> str:
    """One part or the whole, for a notebook, where advice stays in Python."""
    content = PARTS[part][1](report, _in_python) if part else whole(report, _in_python, top=3)
    return f'{style("parts.css")}<div class="sb-workup {_NO_MATHS}">{content}</div>'


def document(report: Report) -> str:
    """The page to save and send."""
    title = escape(report.title or f"{report.kind.title}: {next(iter(report.provenance.files))}")
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<title>{title}</title>\n{style('page.css')}\n{style('parts.css')}</head>\n"
        f'<body><main class="sb-workup">{whole(report, in_command, 1, _download(report))}</main>'
        "</body></html>\n"
    )
